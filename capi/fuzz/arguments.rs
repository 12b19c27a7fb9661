//! The fuzz target `capi`: any sequence of calls with any arguments that the contract allows.
//!
//! It lives here because calling C functions is unsafe. Buffers are real heap blocks, so that
//! AddressSanitizer sees any access outside them.

#![no_main]

use std::ffi::{CStr, c_void};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use mindist_ffi::*;
use mindist_fuzz::Bytes;

struct Caller<'a> {
    bytes: Bytes<'a>,
    buffers: Vec<Vec<u64>>,
    /// The latest field, matrix, earlier matrix, code and search.
    handles: [*mut c_void; 5],
    columns: usize,
}

impl Caller<'_> {
    fn is_rare(&mut self) -> bool {
        self.bytes.below(32) == 31
    }

    /// Mostly the usual value, and sometimes one at an edge.
    fn size(&mut self, usual: usize) -> usize {
        let edges = [0, usual + 1, usual.wrapping_sub(1), 1 << 21, usize::MAX / 2 + 1, usize::MAX];
        if self.is_rare() { self.bytes.pick(&edges) } else { usual }
    }

    /// Mostly the handle of this kind, and sometimes null or one of another kind.
    fn handle<T>(&mut self, kind: usize) -> *mut T {
        let kind = if self.is_rare() { self.bytes.below(6) } else { kind };
        self.handles.get(kind).map_or(null_mut(), |handle| handle.cast())
    }

    /// Memory for so many bytes, or too few, or misaligned, or none.
    fn buffer(&mut self, needed: usize) -> (*mut c_void, usize) {
        let bytes = if self.is_rare() {
            self.bytes.below(needed.min(1 << 15) + 1)
        } else {
            needed.min(1 << 20) + self.bytes.pick(&[0, 0, 5, 4000])
        };
        let shift = if self.is_rare() { self.bytes.below(8) } else { 0 };
        self.buffers.push(vec![u64::MAX; (bytes + shift).div_ceil(8)]);
        let start = self.buffers.last_mut().unwrap().as_mut_ptr().wrapping_byte_add(shift);
        (if self.is_rare() { null_mut() } else { start.cast() }, bytes)
    }

    fn elements(&mut self) -> Vec<u16> {
        let (count, bound) =
            (self.size(self.columns).min(200), self.bytes.pick(&[2, 2, 3, 8, 1 << 16]));
        (0..count).map(|_| self.bytes.below(bound) as u16).collect()
    }

    /// Asks for a size, lends a buffer, and keeps the handle if there is one.
    fn make<T>(
        &mut self,
        kind: usize,
        size: impl Fn(*mut usize) -> mindist_status,
        init: impl Fn(*mut c_void, usize, *mut *mut T) -> mindist_status,
    ) -> mindist_status {
        let (mut needed, mut handle) = (0, null_mut());
        size(&mut needed);
        let (buffer, bytes) = self.buffer(needed);
        let status = init(buffer, bytes, if self.is_rare() { null_mut() } else { &mut handle });
        assert_eq!(status == MINDIST_OK, !handle.is_null());
        assert!(status != MINDIST_OK || bytes >= needed);
        if status == MINDIST_OK {
            self.handles[2] = if kind == 1 { self.handles[1] } else { self.handles[2] };
            self.handles[kind] = handle.cast();
        }
        status
    }

    fn options(&mut self) -> mindist_options {
        let mut options = MaybeUninit::uninit();
        // SAFETY: the struct is ours, and the call fills it.
        let usual = unsafe {
            assert_eq!(
                mindist_options_init(options.as_mut_ptr(), size_of::<mindist_options>()),
                MINDIST_OK
            );
            options.assume_init()
        };
        mindist_options {
            size: self.size(usual.size as usize) as u32,
            method: self.bytes.below(9) as u32,
            evaluations: self.size(20) as u64,
            generations: self.size(3) as u64,
            crossover: self.bytes.pick(&[0.7, 0.0, 1.0, 1e-300, -0.0, 2.0, f64::NAN]),
            population: self.size(4) as u32,
            parents: self.size(2) as u32,
            target: self.size(0) as u32,
            ..usual
        }
    }

    fn sparse_code(&mut self) -> mindist_status {
        let arrays = [(); 2].map(|()| self.bytes.compressed_rows(self.columns, 3));
        let [checks, other] = arrays.each_ref().map(|[starts, indices, values]| mindist_rows {
            // The contract asks for arrays as long as the last start says.
            count: starts.iter().rposition(|&start| start as usize <= indices.len()).unwrap_or(0),
            starts: if starts[0] as usize > indices.len() { null() } else { starts.as_ptr() },
            indices: if self.is_rare() { null() } else { indices.as_ptr() },
            values: if self.bytes.below(2) == 0 { null() } else { values.as_ptr() },
        });
        let (count, shift) = (self.bytes.below(3), self.bytes.below(2));
        let images = (0..count * self.columns).map(|at| ((at + shift) % self.columns) as u32);
        let (images, length) = (images.collect::<Vec<_>>(), self.size(self.columns));
        let sparse = mindist_sparse {
            size: self.size(size_of::<mindist_sparse>()) as u32,
            length,
            checks: if self.is_rare() { null() } else { &checks },
            subcode: self.bytes.pick(&[null(), null(), &checks, &other]),
            observables: self.bytes.pick(&[null(), null(), &other]),
            symmetries: images.as_ptr(),
            symmetry_count: if length <= self.columns { count } else { 0 },
        };
        let field = self.handle(0);
        let init = |buffer, bytes, out| {
            let mut needed = 0;
            // SAFETY: as in `call`, and the arrays of `sparse` are as long as it says.
            let status = unsafe {
                mindist_sparse_code_init(buffer, bytes, field, &sparse, &mut needed, out)
            };
            assert_eq!(status == MINDIST_SHORT_BUFFER, needed > bytes);
            status
        };
        // SAFETY: the same.
        self.make(3, |size| unsafe { mindist_sparse_code_size(field, &sparse, size) }, init)
    }

    fn call(&mut self) -> mindist_status {
        let (mut word, mut scratch) = (self.elements(), vec![0; 200]);
        let (mut number, mut count, mut indices) = (0, 0, vec![0; word.len()]);
        let (row, length) = (self.bytes.below(9), word.len());
        // SAFETY: every pointer is null or spans the length given with it, handles come from their
        // `_init` functions, and no buffer is touched again until the input is used up.
        unsafe {
            match self.bytes.below(14) {
                0 => {
                    let (order, modulus) = (
                        self.bytes.pick(&[2, 2, 3, 8, 9, 512, 131, 6, 0, u32::MAX]),
                        self.size(0) as u32,
                    );
                    self.make(
                        0,
                        |size| mindist_field_size(size),
                        |buffer, bytes, out| mindist_field_init(buffer, bytes, order, modulus, out),
                    )
                }
                1 => {
                    self.columns = self.bytes.pick(&[self.columns, 5, 12, 70]);
                    let (field, rows, columns) =
                        (self.handle(0), self.size(row), self.size(self.columns));
                    self.make(
                        1,
                        |size| mindist_matrix_size(field, rows, columns, size),
                        |buffer, bytes, out| {
                            mindist_matrix_init(buffer, bytes, field, rows, columns, out)
                        },
                    )
                }
                2 => {
                    let (matrix, role) = (self.handle(1), self.bytes.pick(&[0, 1, 0, 1, 2]));
                    let subcode =
                        if self.bytes.below(3) == 2 { self.handle(2) } else { null_mut() };
                    self.make(
                        3,
                        |size| mindist_code_size(matrix, role, subcode, size),
                        |buffer, bytes, out| {
                            mindist_code_init(buffer, bytes, matrix, role, subcode, out)
                        },
                    )
                }
                3 => {
                    let (code, options) = (self.handle(3), self.options());
                    self.make(
                        4,
                        |size| mindist_search_size(code, &options, size),
                        |buffer, bytes, out| {
                            mindist_search_init(buffer, bytes, code, &options, out)
                        },
                    )
                }
                4 => mindist_matrix_set_row(self.handle(1), self.size(row), word.as_ptr(), length),
                5 => mindist_matrix_get_row(
                    self.handle(1),
                    self.size(row),
                    word.as_mut_ptr(),
                    length,
                ),
                6 => {
                    mindist_matrix_rref_size(self.handle(1), &mut count);
                    let (buffer, bytes) = self.buffer(count);
                    mindist_matrix_rref(
                        self.handle(1),
                        buffer,
                        bytes,
                        indices.as_mut_ptr(),
                        length,
                        &mut count,
                    )
                }
                7 => mindist_code_check(
                    self.handle(3),
                    word.as_ptr(),
                    scratch.as_mut_ptr(),
                    length,
                    &mut number,
                ),
                8 => mindist_search_step(self.handle(4), row as u32, &mut true),
                9 => mindist_search_codeword(self.handle(4), word.as_mut_ptr(), length),
                10 => mindist_search_permutation(self.handle(4), indices.as_mut_ptr(), length)
                    .max(mindist_search_offer(self.handle(4), word.as_ptr(), length)),
                11 => mindist_search_result(
                    self.handle(4),
                    &mut mindist_result::default(),
                    self.size(size_of::<mindist_result>()),
                ),
                12 => self.sparse_code(),
                _ => mindist_field_div(
                    self.handle(0),
                    self.size(1) as u16,
                    row as u16,
                    scratch.as_mut_ptr(),
                ),
            }
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut caller =
        Caller { bytes: Bytes(data), buffers: Vec::new(), handles: [null_mut(); 5], columns: 5 };
    while !caller.bytes.0.is_empty() && caller.buffers.len() < 24 {
        let status = caller.call();
        assert!((MINDIST_OK..=MINDIST_NOT_SYMMETRY).contains(&status));
        assert!(status != MINDIST_UNVERIFIED && status != MINDIST_INTERNAL_ERROR);
        // SAFETY: every status has a static text.
        assert!(!unsafe { CStr::from_ptr(mindist_status_text(status)) }.is_empty());
    }
});
