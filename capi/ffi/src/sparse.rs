//! Codes from sparse checks.

use core::ffi::c_void;

use mindist::{Backend, Error, Field, SparseCode, SparseMatrix};

use crate::code::mindist_code;
use crate::field::mindist_field;
use crate::form::Form;
use crate::memory::{Buffer, Output, Span, array_words, bytes_for, handle, input, sized, words_of};
use crate::status::*;

/// A matrix in compressed sparse rows.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mindist_rows {
    /// The number of rows.
    pub count: usize,
    /// `count + 1` numbers, from 0. Row r has the entries from `starts[r]` up to `starts[r + 1]`.
    pub starts: *const u32,
    /// The column, from 0, of each of the `starts[count]` entries. They increase along a row.
    pub indices: *const u32,
    /// The nonzero value of each entry, or null if all are 1.
    pub values: *const u32,
}

/// A code by its sparse checks. Zero what you do not use. Later releases add fields at the end.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct mindist_sparse {
    /// The size of this struct as the caller knows it.
    pub size: u32,
    /// The length n, which is the number of columns of each matrix.
    pub length: usize,
    /// The code is the kernel of these rows.
    pub checks: *const mindist_rows,
    /// Unless it is null, only words outside this row space count.
    pub subcode: *const mindist_rows,
    /// Unless it is null, only words that fail one of these rows count. Not with a subcode.
    pub observables: *const mindist_rows,
    /// Permutations end to end, each listing the images of the n columns. Each must turn checks
    /// into checks and the subcode's rows into such rows, and keep the words that count.
    pub symmetries: *const u32,
    /// The number of those permutations.
    pub symmetry_count: usize,
}

type Matrix<'a> = SparseMatrix<&'a [u32]>;

/// An array that may be null if it is empty.
///
/// # Safety
/// *Pointers*: unless it is null, `count` values can be read there.
unsafe fn array<'a>(pointer: *const u32, count: usize, busy: &[Span]) -> Result<&'a [u32]> {
    // SAFETY: the caller vouches for `count` values.
    if count == 0 { Ok(&[]) } else { unsafe { input(pointer, count, busy) } }
}

/// The starts, indices and values of the caller's matrix.
struct Arrays<'a>([&'a [u32]; 3]);

impl<'a> Arrays<'a> {
    /// # Safety
    /// *Pointers*, for `rows` and for its arrays at the lengths that its fields state.
    unsafe fn new(rows: *const mindist_rows, busy: &[Span]) -> Result<Self> {
        // SAFETY: *Pointers*: `rows` is one value.
        let rows = unsafe { input(rows, 1, busy) }?[0];
        // SAFETY: *Pointers*: `starts` holds one more than `count`. No array has `usize::MAX` values.
        let starts = unsafe { input(rows.starts, rows.count.saturating_add(1), busy) }?;
        let entries = starts[rows.count] as usize;
        let values = if rows.values.is_null() { 0 } else { entries };
        // SAFETY: *Pointers*: `indices` and `values` hold as many as the last start says.
        let (indices, values) =
            unsafe { (array(rows.indices, entries, busy)?, array(rows.values, values, busy)?) };
        Ok(Self([starts, indices, values]))
    }

    fn matrix(&self, field: Field, length: usize) -> Result<Matrix<'a>> {
        let [starts, indices, values] = self.0;
        Ok(Matrix::new(field, length, starts, indices, values)?)
    }

    /// The words that [`Arrays::copy`] takes.
    fn words(&self) -> usize {
        words_of::<Matrix>() + self.0.into_iter().map(array_words).sum::<usize>()
    }

    /// The least words of workspace for its graph.
    fn graph_words(&self, field: Field, length: usize) -> usize {
        let [starts, indices, _] = self.0;
        SparseCode::workspace_words(field, starts.len() - 1, length, indices.len())
    }

    fn copy(
        &self,
        field: Field,
        length: usize,
        buffer: &mut Buffer,
    ) -> Result<&'static Matrix<'static>> {
        let matrix = Arrays(self.0.map(|array| buffer.copy(array))).matrix(field, length)?;
        Ok(buffer.reserve().write(matrix))
    }
}

/// The checked arguments of a sparse code, whose matrices are of type `M`.
struct Recipe<'a, M> {
    field: Field,
    length: usize,
    checks: M,
    subcode: Option<M>,
    observables: Option<M>,
    symmetries: &'a [u32],
}

impl<'a> Recipe<'a, Arrays<'a>> {
    /// # Safety
    /// *Pointers*, for `sparse` and all that it points to.
    unsafe fn new(field: Field, sparse: *const mindist_sparse, busy: &[Span]) -> Result<Self> {
        require(cfg!(feature = "sparse"), MINDIST_UNSUPPORTED)?;
        // SAFETY: *Pointers*: `sparse` starts with its size, and holds that many bytes.
        let sparse = unsafe { sized(sparse) }?;
        require(sparse.subcode.is_null() || sparse.observables.is_null(), MINDIST_BAD_OPTION)?;
        let required = |rows| {
            // SAFETY: *Pointers*, for each matrix that `sparse` points to.
            let arrays = unsafe { Arrays::new(rows, busy) }?;
            arrays.matrix(field, sparse.length).map(|_| arrays)
        };
        let optional =
            |rows: *const mindist_rows| (!rows.is_null()).then(|| required(rows)).transpose();
        let images = sparse.symmetry_count.saturating_mul(sparse.length);
        Ok(Self {
            field,
            length: sparse.length,
            checks: required(sparse.checks)?,
            subcode: optional(sparse.subcode)?,
            observables: optional(sparse.observables)?,
            // SAFETY: *Pointers*: each permutation has an image for every column.
            symmetries: unsafe { array(sparse.symmetries, images, busy) }?,
        })
    }

    fn least_bytes(&self) -> Result<usize> {
        let with_graph =
            |rows: &Arrays| rows.words().saturating_add(rows.graph_words(self.field, self.length));
        let parts = [
            words_of::<SparseCode>(),
            with_graph(&self.checks),
            self.subcode.as_ref().map_or(0, with_graph),
            self.observables.as_ref().map_or(0, Arrays::words),
            array_words(self.symmetries),
        ];
        bytes_for::<mindist_code>(parts.into_iter().fold(0, usize::saturating_add))
    }

    /// The same with its arrays in the buffer, so that the caller's are free.
    fn copy(&self, buffer: &mut Buffer) -> Result<Recipe<'static, &'static Matrix<'static>>> {
        let mut copy = |rows: &Arrays| rows.copy(self.field, self.length, buffer);
        Ok(Recipe {
            field: self.field,
            length: self.length,
            checks: copy(&self.checks)?,
            subcode: self.subcode.as_ref().map(&mut copy).transpose()?,
            observables: self.observables.as_ref().map(&mut copy).transpose()?,
            symmetries: buffer.copy(self.symmetries),
        })
    }
}

impl Recipe<'static, &'static Matrix<'static>> {
    fn build<'w>(&self, workspace: &'w mut [u64]) -> core::result::Result<SparseCode<'w>, Error> {
        if self.symmetries.is_empty() {
            return self.without_symmetries(workspace);
        }
        // Only a code can tell how much scratch its symmetries take, and it keeps all of its
        // workspace. That held as much scratch, so the split is inside it.
        let scratch = self.without_symmetries(workspace)?.symmetry_words();
        let (scratch, workspace) = workspace.split_at_mut(scratch);
        self.without_symmetries(workspace)?.with_symmetries(self.symmetries, scratch)
    }

    fn without_symmetries<'w>(
        &self,
        workspace: &'w mut [u64],
    ) -> core::result::Result<SparseCode<'w>, Error> {
        let (checks, backend) = (self.checks, Backend::default());
        match (self.subcode, self.observables) {
            (Some(subcode), _) => SparseCode::outside(checks, subcode, backend, workspace),
            (_, Some(observables)) => SparseCode::observed(checks, observables, backend, workspace),
            _ => SparseCode::new(checks, backend, workspace),
        }
    }
}

/// The least bytes that a sparse code needs. `mindist_sparse_code_init` may find that it needs more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_sparse_code_size(
    field: *const mindist_field,
    sparse: *const mindist_sparse,
    bytes: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `field`.
        let field = unsafe { handle(field) }?;
        // SAFETY: *Pointers*, for `sparse` and its arrays.
        let least = unsafe { Recipe::new(field.field, sparse, &[]) }?.least_bytes()?;
        // SAFETY: *Pointers*: `bytes` has room for one value.
        unsafe { Output::new(bytes, &field.header.spans) }?.write(least)
    })
}

/// Makes a code that never has a dense form. It copies the field and every array.
///
/// With `MINDIST_SHORT_BUFFER`, and only then, `needed` receives a greater size to try. That try may
/// raise it again. Auto, walk and prove work on the code, and over GF(2) beam and impulse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_sparse_code_init(
    buffer: *mut c_void,
    bytes: usize,
    field: *const mindist_field,
    sparse: *const mindist_sparse,
    needed: *mut usize,
    code: *mut *mut mindist_code,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `field`.
        let mindist_field { header, field } = unsafe { handle(field) }?;
        let busy = [Span::of(buffer.cast::<u8>(), bytes)?.avoid(&header.spans)?, header.spans[0]];
        // SAFETY: *Pointers*, for `sparse` and its arrays. `needed` and `code` each have room for one
        // value, and are written only after the last use of the arrays.
        let (recipe, needed, output) = unsafe {
            (
                Recipe::new(*field, sparse, &busy)?,
                Output::new(needed, &busy)?,
                Output::new(code, &busy)?,
            )
        };
        let least = recipe.least_bytes()?;
        if bytes < least {
            return needed.write(least).and(Err(Failure(MINDIST_SHORT_BUFFER)));
        }
        // SAFETY: *Pointers*: `buffer` has `bytes` bytes. *Buffers*: they stay ours afterwards.
        let mut buffer = unsafe { Buffer::lend(buffer, bytes, least, Default::default()) }?;
        let (header, place) = (buffer.header::<mindist_code>(), buffer.reserve());
        let (inner, recipe) = (buffer.reserve(), recipe.copy(&mut buffer)?);
        let built = recipe.build(buffer.rest());
        if let Err(Error::Workspace { needed: words, given }) = built {
            needed.write(bytes_for::<()>((bytes / 8).saturating_add(words - given))?)?;
        }
        let code = Form::sparse(inner.write(built?))?;
        output.write(place.write(mindist_code { header, code }))
    })
}
