//! Status numbers. Each is fixed forever; new ones are only added.

use core::ffi::c_char;

use mindist::{Error, FieldError};

/// What every function returns: `MINDIST_OK`, or why it failed.
pub type mindist_status = i32;

/// Success.
pub const MINDIST_OK: mindist_status = 0;
/// A pointer is null.
pub const MINDIST_NULL_POINTER: mindist_status = 1;
/// A buffer is shorter than its `_size` function said, or than a sparse code turned out to need.
pub const MINDIST_SHORT_BUFFER: mindist_status = 2;
/// A buffer or another pointer is not aligned.
pub const MINDIST_MISALIGNED: mindist_status = 3;
/// A handle is not of the kind expected, or its buffer was moved.
pub const MINDIST_BAD_HANDLE: mindist_status = 4;
/// Memory that is to be written overlaps memory that is in use.
pub const MINDIST_OVERLAP: mindist_status = 5;
/// The order is no prime power up to 65536.
pub const MINDIST_BAD_FIELD: mindist_status = 6;
/// The modulus is reducible, or not monic of the field's degree.
pub const MINDIST_BAD_MODULUS: mindist_status = 7;
/// An element is outside the field, or zero was to be inverted or is listed in a sparse row.
pub const MINDIST_BAD_ELEMENT: mindist_status = 8;
/// A size is past the limits, or overflows.
pub const MINDIST_TOO_LARGE: mindist_status = 9;
/// A row index or a length does not fit the matrix.
pub const MINDIST_BAD_SHAPE: mindist_status = 10;
/// A role or a method is unknown.
pub const MINDIST_UNKNOWN_VALUE: mindist_status = 11;
/// An option, or the size of a struct, is out of range.
pub const MINDIST_BAD_OPTION: mindist_status = 12;
/// The field or method was left out of this build, or the method has no such operation or does not
/// work on this kind of code.
pub const MINDIST_UNSUPPORTED: mindist_status = 13;
/// The matrix belongs to a code, and can no longer be changed.
pub const MINDIST_MATRIX_IN_USE: mindist_status = 14;
/// The subcode is not inside the code.
pub const MINDIST_NOT_SUBCODE: mindist_status = 15;
/// The word is zero, outside the code, or inside the excluded subcode.
pub const MINDIST_NOT_CODEWORD: mindist_status = 16;
/// There is no word: none was found yet, or the dimension is zero.
pub const MINDIST_NO_WORD: mindist_status = 17;
/// A word that was found failed its independent check: a bug, or faulty hardware.
pub const MINDIST_UNVERIFIED: mindist_status = 18;
/// The call met a bug in the library. A handle that it was changing is no longer valid.
pub const MINDIST_INTERNAL_ERROR: mindist_status = 19;
/// The starts of sparse rows do not rise from 0, or the columns of a row do not increase.
pub const MINDIST_UNORDERED: mindist_status = 20;
/// A permutation is no symmetry of the code.
pub const MINDIST_NOT_SYMMETRY: mindist_status = 21;

/// A static text for any status.
#[unsafe(no_mangle)]
pub extern "C" fn mindist_status_text(status: mindist_status) -> *const c_char {
    match status {
        MINDIST_OK => c"success",
        MINDIST_NULL_POINTER => c"a pointer is null",
        MINDIST_SHORT_BUFFER => c"the buffer is too short",
        MINDIST_MISALIGNED => c"a pointer is misaligned",
        MINDIST_BAD_HANDLE => c"the handle is of the wrong kind",
        MINDIST_OVERLAP => c"the memory overlaps memory in use",
        MINDIST_BAD_FIELD => c"the order is no prime power up to 65536",
        MINDIST_BAD_MODULUS => c"the modulus is not monic and irreducible of the field's degree",
        MINDIST_BAD_ELEMENT => c"an element is outside the field, or must not be zero",
        MINDIST_TOO_LARGE => c"a size is past the limits",
        MINDIST_BAD_SHAPE => c"an index or a length does not fit the matrix",
        MINDIST_UNKNOWN_VALUE => c"the role or the method is unknown",
        MINDIST_BAD_OPTION => c"an option or a struct's size is out of range",
        MINDIST_UNSUPPORTED => c"this build or this method does not support that",
        MINDIST_MATRIX_IN_USE => c"the matrix belongs to a code",
        MINDIST_NOT_SUBCODE => c"the subcode is not inside the code",
        MINDIST_NOT_CODEWORD => c"the word is zero, outside the code or inside the subcode",
        MINDIST_NO_WORD => c"there is no word",
        MINDIST_UNVERIFIED => c"a word failed its independent check",
        MINDIST_INTERNAL_ERROR => c"a bug in the library",
        MINDIST_UNORDERED => c"sparse rows are out of order",
        MINDIST_NOT_SYMMETRY => c"a permutation is no symmetry",
        _ => c"unknown status",
    }
    .as_ptr()
}

pub(crate) struct Failure(pub mindist_status);

pub(crate) type Result<T = ()> = core::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::Field(FieldError::NotBuilt(_)) => MINDIST_UNSUPPORTED,
            Error::Field(FieldError::Reducible { .. } | FieldError::WrongDegree { .. }) => {
                MINDIST_BAD_MODULUS
            }
            Error::Field(_) => MINDIST_BAD_FIELD,
            Error::Workspace { .. } => MINDIST_SHORT_BUFFER,
            Error::TooLarge { .. } | Error::SparseTooLarge { .. } => MINDIST_TOO_LARGE,
            Error::Position { .. } | Error::Length { .. } => MINDIST_BAD_SHAPE,
            Error::Entry { .. } | Error::StoredZero { .. } => MINDIST_BAD_ELEMENT,
            Error::DifferentFields { .. } | Error::NotSubcode { .. } => MINDIST_NOT_SUBCODE,
            Error::ZeroWord | Error::NotInCode | Error::InSubcode => MINDIST_NOT_CODEWORD,
            Error::Option(_) => MINDIST_BAD_OPTION,
            Error::Unordered { .. } => MINDIST_UNORDERED,
            Error::NotSymmetry { .. } => MINDIST_NOT_SYMMETRY,
            Error::Unverified => MINDIST_UNVERIFIED,
            // The others come from a host's solver, which is not called here.
            _ => MINDIST_INTERNAL_ERROR,
        })
    }
}

pub(crate) fn require(holds: bool, otherwise: mindist_status) -> Result {
    if holds { Ok(()) } else { Err(Failure(otherwise)) }
}

/// Runs the body of a C function. On a host, a panic ends here and never reaches C.
pub(crate) fn status(body: impl FnOnce() -> Result) -> mindist_status {
    // No half-changed state can be seen afterwards: `memory::change` leaves its handle invalid.
    #[cfg(feature = "std")]
    let result = std::panic::catch_unwind(core::panic::AssertUnwindSafe(body))
        .unwrap_or(Err(Failure(MINDIST_INTERNAL_ERROR)));
    #[cfg(not(feature = "std"))]
    let result = body();
    match result {
        Ok(()) => MINDIST_OK,
        Err(Failure(status)) => status,
    }
}
