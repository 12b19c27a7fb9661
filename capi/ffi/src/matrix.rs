//! Matrices, and their row reduction.

use core::cell::Cell;
use core::ffi::c_void;

use mindist::{Backend, Error, Matrix, matrix_words, rref_words};

use crate::field::mindist_field;
use crate::memory::{
    Buffer, Handle, Header, Output, bytes_for, change, handle, handle_output, input,
};
use crate::status::*;

/// A packed matrix. It keeps its own copy of its field.
#[repr(C)]
pub struct mindist_matrix {
    pub(crate) header: Header,
    /// Set once a code borrows the matrix, which is then only ever read.
    pub(crate) is_in_use: Cell<bool>,
    pub(crate) matrix: Matrix<&'static mut [u64]>,
}

// SAFETY: it is `repr(C)` and starts with its header.
unsafe impl Handle for mindist_matrix {
    const TAG: u32 = u32::from_be_bytes(*b"MDma");
}

/// # Safety
/// *Handles*, *Buffers* and *Threads*.
unsafe fn change_matrix(
    matrix: *mut mindist_matrix,
    body: impl FnOnce(&mut mindist_matrix) -> Result,
) -> Result {
    // SAFETY: *Handles* and *Buffers*. The shared look comes first, as a code may hold a reference.
    require(!unsafe { handle(matrix) }?.is_in_use.get(), MINDIST_MATRIX_IN_USE)?;
    // SAFETY: those and *Threads*, and no code borrows the matrix.
    unsafe { change(matrix, body) }
}

fn size(field: &mindist_field, rows: usize, columns: usize) -> Result<usize> {
    // The limits are checked before the storage is.
    match Matrix::new_in(field.field, rows, columns, &mut [][..]) {
        Err(error @ Error::TooLarge { .. }) => Err(error.into()),
        _ => bytes_for::<mindist_matrix>(matrix_words(field.field, rows, columns)),
    }
}

/// The bytes that a matrix needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_size(
    field: *const mindist_field,
    rows: usize,
    columns: usize,
    bytes: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `field`.
        let field = unsafe { handle(field) }?;
        // SAFETY: *Pointers*: `bytes` has room for one value.
        unsafe { Output::new(bytes, &field.header.spans) }?.write(size(field, rows, columns)?)
    })
}

/// Makes a zero matrix.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_init(
    buffer: *mut c_void,
    bytes: usize,
    field: *const mindist_field,
    rows: usize,
    columns: usize,
    matrix: *mut *mut mindist_matrix,
) -> mindist_status {
    status(|| {
        // SAFETY: *Pointers*: `matrix` has room for one handle. *Handles* and *Buffers*, for `field`.
        let (output, field) =
            unsafe { (handle_output(matrix, buffer, bytes, &[])?, handle(field)?) };
        let (needed, field) = (size(field, rows, columns)?, field.field);
        // SAFETY: *Pointers*: `buffer` has `bytes` bytes. *Buffers*: they stay ours afterwards.
        // The field was copied, so its buffer may even be this one.
        let mut buffer = unsafe { Buffer::lend(buffer, bytes, needed, Default::default()) }?;
        let (header, place) = (buffer.header::<mindist_matrix>(), buffer.reserve());
        let matrix = Matrix::new_in(field, rows, columns, buffer.rest())?;
        output.write(place.write(mindist_matrix { header, is_in_use: Cell::new(false), matrix }))
    })
}

/// Sets a row from `count` elements, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_set_row(
    matrix: *mut mindist_matrix,
    row: usize,
    entries: *const u16,
    count: usize,
) -> mindist_status {
    let body = |matrix: &mut mindist_matrix| {
        let mindist_matrix { header, matrix, .. } = matrix;
        require(row < matrix.rows() && count == matrix.columns(), MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `entries` holds `count` values.
        let entries = unsafe { input(entries, count, &header.spans) }?;
        require(
            entries.iter().all(|&entry| u32::from(entry) < matrix.field().order()),
            MINDIST_BAD_ELEMENT,
        )?;
        for (column, &entry) in entries.iter().enumerate() {
            matrix.set(row, column, entry)?;
        }
        Ok(())
    };
    // SAFETY: *Handles*, *Buffers* and *Threads*, for `matrix`.
    status(|| unsafe { change_matrix(matrix, body) })
}

/// Copies a row to `count` elements, one for each column.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_get_row(
    matrix: *const mindist_matrix,
    row: usize,
    entries: *mut u16,
    count: usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `matrix`.
        let mindist_matrix { header, matrix, .. } = unsafe { handle(matrix) }?;
        require(row < matrix.rows() && count == matrix.columns(), MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `entries` has room for `count` values.
        unsafe { Output::array(entries, count, &header.spans) }?
            .write_all((0..).map_while(|column| matrix.get(row, column)))
    })
}

/// The bytes of scratch that `mindist_matrix_rref` needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_rref_size(
    matrix: *const mindist_matrix,
    bytes: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `matrix`.
        let mindist_matrix { header, matrix, .. } = unsafe { handle(matrix) }?;
        // SAFETY: *Pointers*: `bytes` has room for one value.
        unsafe { Output::new(bytes, &header.spans) }?.write(8 * rref_words(matrix.field()))
    })
}

/// Brings a matrix to reduced row echelon form. `pivots` receives the pivot column of each nonzero
/// row; `count` must be at least the lesser of rows and columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_matrix_rref(
    matrix: *mut mindist_matrix,
    scratch: *mut c_void,
    bytes: usize,
    pivots: *mut u32,
    count: usize,
    rank: *mut usize,
) -> mindist_status {
    let body = |matrix: &mut mindist_matrix| {
        let mindist_matrix { header, matrix, .. } = matrix;
        let most = matrix.rows().min(matrix.columns());
        require(count >= most, MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `pivots` has room for `count >= most` values, and `rank` for one.
        let (pivots, rank) = unsafe {
            (Output::array(pivots, most, &header.spans)?, Output::new(rank, &header.spans)?)
        };
        let busy = [header.spans[0], pivots.span(), rank.span()];
        // SAFETY: *Pointers*: `scratch` has `bytes` bytes. Nothing taken from it outlives the call.
        let mut scratch =
            unsafe { Buffer::lend(scratch, bytes, 8 * rref_words(matrix.field()), busy) }?;
        rank.write(matrix.rref(pivots.filled(0), Backend::default(), scratch.rest())?)
    };
    // SAFETY: *Handles*, *Buffers* and *Threads*, for `matrix`.
    status(|| unsafe { change_matrix(matrix, body) })
}
