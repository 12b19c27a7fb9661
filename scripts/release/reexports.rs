//! Uses, as released, the types that `mindist` takes from `mindist-kernels`. It must keep compiling.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use mindist::{Backend, BackendError, Field, FieldError};

pub const FIELDS: [Result<Field, FieldError>; 2] = [Field::new(8), Field::with_modulus(8, 11)];
const F: Field = Field::GF2;
pub const SIZES: [u32; 3] = [F.order(), F.characteristic(), F.degree()];
pub const MODULUS: Option<u32> = F.modulus();
pub const INVERSE: Option<u16> = F.inv(1u16);
pub const ELEMENTS: [u16; 4] = [F.add(1, 1), F.sub(1, 1), F.mul(1, 1), F.primitive_element()];
pub const POWER: fn(Field, u16, u32) -> u16 = Field::pow;

pub const FIELD_ERRORS: [FieldError; 5] = [
    FieldError::NotPrimePower(6u32),
    FieldError::TooLarge(6u32),
    FieldError::NotBuilt(6u32),
    FieldError::WrongDegree { modulus: 6u32, degree: 6u32 },
    FieldError::Reducible { modulus: 6u32, factor: 6u32 },
];
pub const BACKEND_ERRORS: [BackendError; 2] =
    [BackendError::Unknown, BackendError::Unsupported("neon")];

fn is_value<T: Copy + Debug + Eq + Send + Sync + Unpin + 'static>(_: T) {}
fn is_error<T: Error>(_: T) {}
fn is_key<T: Display + Hash>(_: T) {}

pub fn uses() -> Result<Vec<&'static str>, BackendError> {
    is_value((F, FIELD_ERRORS, BACKEND_ERRORS));
    is_value([Backend::portable(), Backend::default(), "auto".parse()?]);
    is_error(FIELD_ERRORS[0]);
    is_error(BACKEND_ERRORS[0]);
    is_key(F);
    Ok(Backend::available().map(Backend::name).collect())
}
