//! An entry as it is written, before its field is known.

use std::format;
use std::string::{String, ToString};

use crate::io::error::{ReadError, Result, quote};
use crate::io::text::element;

/// The spellings that are remembered, so that each is parsed once.
pub const REMEMBERED: usize = 1 << 17;

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Text(&'a str),
    Integer(i64),
    /// A power of the root of the modulus.
    Power(i64),
}

impl Value<'_> {
    /// The integer that it is, if it is a number. One that is not whole is an error.
    pub fn integer(self) -> Result<Option<i64>> {
        match self {
            Self::Integer(value) => Ok(Some(value)),
            Self::Power(_) => Ok(None),
            // Nearly all of a large file is single digits, which need no detour through a float.
            Self::Text(text) if matches!(text.as_bytes(), [b'0'..=b'9']) => {
                Ok(Some(i64::from(text.as_bytes()[0] - b'0')))
            }
            Self::Text(text) => match element::number(text) {
                Some(value) if value as i64 as f64 == value || value.abs() > 1e18 => {
                    Ok(Some(value as i64))
                }
                Some(_) => Err(ReadError::new(format!("{} is not an integer", quote(text)))),
                None => Ok(None),
            },
        }
    }

    pub fn quoted(self) -> String {
        match self {
            Self::Text(text) => quote(text),
            Self::Integer(value) | Self::Power(value) => value.to_string(),
        }
    }
}

pub fn not_an_element(text: &str) -> ReadError {
    ReadError::new(format!("{} is not a field element", quote(text)))
}
