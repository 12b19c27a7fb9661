//! NumPy's `.npy`, in either order and either byte order.

use std::format;
use std::vec::Vec;

use super::array::{Dense, Kind, Numbers};
use crate::io::error::{ReadError, Result, quote};

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub struct Npy<'a> {
    /// The type, such as `<i8`.
    descriptor: &'a str,
    pub shape: Vec<u64>,
    is_column_major: bool,
    pub data: &'a [u8],
}

impl<'a> Npy<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        Self::parse(bytes).ok_or_else(|| ReadError::new("the .npy header is damaged"))
    }

    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let (length, rest) = match bytes.strip_prefix(MAGIC)? {
            [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return None,
        };
        let (header, data) = rest.split_at_checked(length as usize)?;
        let header = str::from_utf8(header).ok()?;
        let entry = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
        let (sides, _) = entry("shape")?.strip_prefix('(')?.split_once(')')?;
        let sides = sides.split(',').map(str::trim).filter(|side| !side.is_empty());
        Some(Self {
            descriptor: entry("descr")?.split(['\'', '"']).nth(1)?,
            // Python 2 ends a long integer with L.
            shape: sides
                .map(|side| side.trim_end_matches('L').parse().ok())
                .collect::<Option<_>>()?,
            is_column_major: entry("fortran_order")?.starts_with("True"),
            data,
        })
    }

    pub fn numbers(&self) -> Result<Numbers<'a>> {
        let (order, kind, width) = match *self.descriptor.as_bytes() {
            [order, b'b' | b'u', width @ (b'1' | b'2' | b'4' | b'8')] => {
                (order, Kind::Unsigned, width)
            }
            [order, b'i', width @ (b'1' | b'2' | b'4' | b'8')] => (order, Kind::Signed, width),
            [order, b'f', width @ (b'4' | b'8')] => (order, Kind::Float, width),
            _ => {
                return Err(ReadError::new(format!(
                    "the array's type is {}; save it as integers",
                    quote(self.descriptor)
                )));
            }
        };
        Ok(Numbers {
            bytes: self.data.into(),
            kind,
            width: usize::from(width - b'0'),
            is_big_endian: order == b'>',
        })
    }

    pub fn matrix(&self) -> Result<Dense<'a>> {
        Dense::new(self.numbers()?, &self.shape, self.is_column_major)
    }
}
