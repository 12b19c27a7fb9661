//! NumPy's `.npy`, in either order and either byte order.

use std::format;
use std::vec::Vec;

use super::layout::{Cell, Extent, Layout, Sink, check_claim};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub struct Npy<'a> {
    data: &'a [u8],
    rows: usize,
    columns: usize,
    is_column_major: bool,
    is_big_endian: bool,
    kind: u8,
    width: usize,
}

impl<'a> Npy<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let damaged = || ReadError::new("the .npy header is damaged");
        let (length, rest) = match bytes.strip_prefix(MAGIC).ok_or_else(damaged)? {
            [1, _, a, b, rest @ ..] => (u32::from_le_bytes([*a, *b, 0, 0]), rest),
            [2 | 3, _, a, b, c, d, rest @ ..] => (u32::from_le_bytes([*a, *b, *c, *d]), rest),
            _ => return Err(damaged()),
        };
        let (header, data) = rest.split_at_checked(length as usize).ok_or_else(damaged)?;
        let header = str::from_utf8(header).map_err(|_| damaged())?;
        let entry = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
        let descriptor =
            entry("descr").and_then(|rest| rest.split(['\'', '"']).nth(1)).ok_or_else(damaged)?;
        let shape = entry("shape")
            .and_then(|rest| rest.strip_prefix('(')?.split_once(')'))
            .ok_or_else(damaged)?
            .0;
        let shape = shape
            .split(',')
            .map(str::trim)
            .filter(|side| !side.is_empty())
            .map(|side| side.trim_end_matches('L').parse());
        let (rows, columns) = match shape
            .collect::<core::result::Result<Vec<u64>, _>>()
            .map_err(|_| damaged())?[..]
        {
            [columns] => check_claim(1, columns, 0)?,
            [rows, columns] => check_claim(rows, columns, 0)?,
            ref sides => {
                return Err(ReadError::new(format!(
                    "the array has {} dimensions, and a matrix has 2",
                    sides.len()
                )));
            }
        };
        let (order, kind, width) = match *descriptor.as_bytes() {
            [order, kind @ (b'b' | b'u' | b'i'), width @ (b'1' | b'2' | b'4' | b'8')]
            | [order, kind @ b'f', width @ (b'4' | b'8')] => {
                (order, kind, usize::from(width - b'0'))
            }
            _ => {
                return Err(ReadError::new(format!(
                    "the array's type is {}; save it as integers",
                    quote(descriptor)
                )));
            }
        };
        if (rows * columns).checked_mul(width) != Some(data.len()) {
            return Err(ReadError::new(format!(
                "a {rows} x {columns} array does not match the {} bytes of data",
                data.len()
            )));
        }
        let is_column_major = entry("fortran_order").ok_or_else(damaged)?.starts_with("True");
        Ok(Self { data, rows, columns, is_column_major, is_big_endian: order == b'>', kind, width })
    }

    fn integer(&self, bytes: &[u8]) -> Option<i64> {
        let shift = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.is_big_endian {
            bytes.iter().fold(0, shift)
        } else {
            bytes.iter().rev().fold(0, shift)
        };
        let spare = 64 - 8 * self.width;
        let real = match (self.kind, self.width) {
            (b'f', 4) => f64::from(f32::from_bits(bits as u32)),
            (b'f', _) => f64::from_bits(bits),
            (b'i', _) => return Some((bits << spare) as i64 >> spare),
            _ => return Some(bits.min(i64::MAX as u64) as i64),
        };
        (real as i64 as f64 == real).then_some(real as i64)
    }
}

impl<'a> Layout<'a> for Npy<'a> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        for (index, bytes) in self.data.chunks_exact(self.width).enumerate() {
            let (row, column) = match self.is_column_major {
                true => (index % self.rows, index / self.rows),
                false => (index / self.columns, index % self.columns),
            };
            let value =
                self.integer(bytes).ok_or_else(|| ReadError::new("the entry is not an integer"));
            value
                .and_then(|value| sink(Cell { row, column, value: Value::Integer(value), line: 0 }))
                .map_err(|error| {
                    error.within(format_args!("row {}, column {}", row + 1, column + 1))
                })?;
        }
        Ok(Extent { rows: self.rows, columns: self.columns, ..Extent::default() })
    }
}
