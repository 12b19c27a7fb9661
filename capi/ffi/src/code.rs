//! Codes, and the check of a word.

use core::ffi::c_void;

use mindist::{Backend, Code, Role, Size};

use crate::form::Form;
use crate::matrix::mindist_matrix;
use crate::memory::{
    Buffer, Handle, Header, Output, Span, bytes_for, handle, handle_output, input,
};
use crate::status::*;

/// The code is the row space of the matrix.
pub const MINDIST_GENERATOR: u32 = 0;
/// The code is the kernel of the matrix.
pub const MINDIST_PARITY_CHECK: u32 = 1;

/// A linear code. It never changes, so searches on several threads may share it.
#[repr(C)]
pub struct mindist_code {
    pub(crate) header: Header,
    pub(crate) code: Form,
}

// SAFETY: it is `repr(C)` and starts with its header.
unsafe impl Handle for mindist_code {
    const TAG: u32 = u32::from_be_bytes(*b"MDco");
}

/// The checked arguments of a code.
struct Recipe {
    matrix: &'static mindist_matrix,
    role: Role,
    subcode: Option<&'static mindist_matrix>,
}

impl Recipe {
    /// # Safety
    /// *Handles* and *Buffers* for both matrices.
    unsafe fn new(
        matrix: *const mindist_matrix,
        role: u32,
        subcode: *const mindist_matrix,
    ) -> Result<Self> {
        // SAFETY: *Handles*, and *Buffers*, by which the matrices outlive the code.
        let (matrix, subcode) = unsafe {
            (handle(matrix)?, (!subcode.is_null()).then(|| handle(subcode)).transpose()?)
        };
        require(subcode.is_none() || cfg!(feature = "subcodes"), MINDIST_UNSUPPORTED)?;
        let role = match role {
            MINDIST_GENERATOR => Role::Generator,
            MINDIST_PARITY_CHECK => Role::ParityCheck,
            _ => return Err(Failure(MINDIST_UNKNOWN_VALUE)),
        };
        Ok(Self { matrix, role, subcode: subcode.filter(|_| cfg!(feature = "subcodes")) })
    }

    fn borrowed(&self) -> [Span; 3] {
        let own = |matrix: &mindist_matrix| matrix.header.spans[0];
        [own(self.matrix), self.subcode.map(own).unwrap_or_default(), Span::default()]
    }

    /// The words of the code itself.
    fn own_words(&self) -> usize {
        let matrix = &self.matrix.matrix;
        Code::workspace_words(matrix.field(), self.role, matrix.rows(), matrix.columns())
    }

    fn bytes(&self) -> Result<usize> {
        let (matrix, n) = (&self.matrix.matrix, self.matrix.matrix.columns());
        let quotient = self.subcode.filter(|_| cfg!(feature = "subcodes")).and_then(|subcode| {
            // The rank is not known yet.
            let dimensions = (0..=matrix.rows().min(n))
                .map(|rank| if self.role == Role::Generator { rank } else { n - rank });
            dimensions
                .map(|k| {
                    Code::outside_words(Size::new(matrix.field(), n, k), subcode.matrix.rows())
                })
                .max()
        });
        bytes_for::<mindist_code>(self.own_words().saturating_add(quotient.unwrap_or(0)))
    }
}

/// The bytes that a code needs. The arguments are those of `mindist_code_init`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_code_size(
    matrix: *const mindist_matrix,
    role: u32,
    subcode: *const mindist_matrix,
    bytes: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `matrix` and `subcode`.
        let recipe = unsafe { Recipe::new(matrix, role, subcode) }?;
        // SAFETY: *Pointers*: `bytes` has room for one value.
        unsafe { Output::new(bytes, &recipe.borrowed()) }?.write(recipe.bytes()?)
    })
}

/// Makes the code of a matrix, whose `role` is `MINDIST_GENERATOR` or `MINDIST_PARITY_CHECK`.
///
/// Unless `subcode` is null, only words outside its row space count. For dZ of a CSS code, pass
/// Hx as parity checks and Hz as the subcode. The code borrows both matrices, which can no longer
/// be changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_code_init(
    buffer: *mut c_void,
    bytes: usize,
    matrix: *mut mindist_matrix,
    role: u32,
    subcode: *mut mindist_matrix,
    code: *mut *mut mindist_code,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `matrix` and `subcode`. By *Threads* no other call
        // reads their `is_in_use`, which is set below.
        let recipe = unsafe { Recipe::new(matrix, role, subcode) }?;
        let borrowed = recipe.borrowed();
        // SAFETY: *Pointers*: `code` has room for one handle, and `buffer` has `bytes` bytes.
        // *Buffers*: they stay ours afterwards.
        let (output, mut buffer) = unsafe {
            (
                handle_output(code, buffer, bytes, &borrowed)?,
                Buffer::lend(buffer, bytes, recipe.bytes()?, borrowed)?,
            )
        };
        let (header, place) = (buffer.header::<mindist_code>(), buffer.reserve());
        let mut code = Code::new(
            &recipe.matrix.matrix,
            recipe.role,
            Backend::default(),
            buffer.take(recipe.own_words()),
        )?;
        if let Some(subcode) = recipe.subcode.filter(|_| cfg!(feature = "subcodes")) {
            code = code.outside(&subcode.matrix, buffer.rest())?;
            subcode.is_in_use.set(true);
        }
        recipe.matrix.is_in_use.set(true);
        output.write(place.write(mindist_code { header, code: Form::Dense(code) }))
    })
}

/// The length n, and the dimension k less that of the excluded subcode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_code_parameters(
    code: *const mindist_code,
    length: *mut usize,
    dimension: *mut usize,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `code`.
        let mindist_code { header, code } = unsafe { handle(code) }?;
        // SAFETY: *Pointers*: `length` and `dimension` each have room for one value.
        let (length, dimension) = unsafe {
            (Output::new(length, &header.spans)?, Output::new(dimension, &header.spans)?)
        };
        length.write(code.length()).and(dimension.write(code.dimension()))
    })
}

/// Gives the weight of a word if it is a nonzero codeword outside the subcode, by arithmetic that
/// shares nothing with the searches. `word` and `scratch` each have `count` elements, the length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mindist_code_check(
    code: *const mindist_code,
    word: *const u16,
    scratch: *mut u16,
    count: usize,
    weight: *mut u32,
) -> mindist_status {
    status(|| {
        // SAFETY: *Handles* and *Buffers*, for `code`.
        let mindist_code { header, code } = unsafe { handle(code) }?;
        require(count == code.length(), MINDIST_BAD_SHAPE)?;
        // SAFETY: *Pointers*: `scratch` has room for `count` values, and `weight` for one.
        let (scratch, weight) = unsafe {
            (Output::array(scratch, count, &header.spans)?, Output::new(weight, &header.spans)?)
        };
        // SAFETY: *Pointers*: `word` holds `count` values.
        let word = unsafe { input(word, count, &[scratch.span()]) }?;
        weight.write(code.check(word, scratch.filled(0))?)
    })
}
