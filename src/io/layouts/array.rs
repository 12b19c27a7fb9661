//! Arrays of binary numbers, as NumPy and MATLAB store them.

use std::borrow::Cow;
use std::format;
use std::vec::Vec;

use super::layout::{Cell, Extent, Layout, Sink, check_claim, check_sparse_claim};
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::sorting::{pair, sort_by_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// Numbers of 1, 2, 4 or 8 bytes each, and floats of 4 or 8.
#[derive(Clone, Debug)]
pub struct Numbers<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub kind: Kind,
    pub width: usize,
    pub is_big_endian: bool,
}

impl Numbers<'_> {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<i64>> {
        let integers = self.bytes.chunks_exact(self.width).map(|bytes| self.integer(bytes));
        integers.map(|integer| integer.ok_or_else(|| ReadError::new("the entry is not an integer")))
    }

    fn integer(&self, bytes: &[u8]) -> Option<i64> {
        let shift = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = match self.is_big_endian {
            true => bytes.iter().fold(0, shift),
            false => bytes.iter().rev().fold(0, shift),
        };
        let spare = 64 - 8 * self.width;
        let real = match (self.kind, self.width) {
            (Kind::Float, 4) => f64::from(f32::from_bits(bits as u32)),
            (Kind::Float, _) => f64::from_bits(bits),
            (Kind::Signed, _) => return Some((bits << spare) as i64 >> spare),
            (Kind::Unsigned, _) => return Some(bits.min(i64::MAX as u64) as i64),
        };
        (real as i64 as f64 == real).then_some(real as i64)
    }
}

fn visit(sink: Sink, row: usize, column: usize, value: Result<i64>) -> Result<()> {
    let visited =
        value.and_then(|value| sink(Cell { row, column, value: Value::Integer(value), line: 0 }));
    visited.map_err(|error| error.within(format_args!("row {}, column {}", row + 1, column + 1)))
}

/// Every entry of a matrix.
#[derive(Clone, Debug)]
pub struct Dense<'a> {
    numbers: Numbers<'a>,
    rows: usize,
    columns: usize,
    is_column_major: bool,
}

impl<'a> Dense<'a> {
    pub fn new(numbers: Numbers<'a>, shape: &[u64], is_column_major: bool) -> Result<Self> {
        let (rows, columns) = match *shape {
            [columns] => check_claim(1, columns, 0)?,
            [rows, columns] => check_claim(rows, columns, 0)?,
            _ => {
                return Err(ReadError::new(format!(
                    "the array has {} dimensions, and a matrix has 2",
                    shape.len()
                )));
            }
        };
        let length = numbers.bytes.len();
        if rows.checked_mul(columns).and_then(|count| count.checked_mul(numbers.width))
            != Some(length)
        {
            return Err(ReadError::new(format!(
                "a {rows} x {columns} array does not match the {length} bytes of data"
            )));
        }
        Ok(Self { numbers, rows, columns, is_column_major })
    }
}

impl<'a> Layout<'a> for Dense<'_> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        for (index, value) in self.numbers.iter().enumerate() {
            match self.is_column_major {
                true => visit(sink, index % self.rows, index / self.rows, value)?,
                false => visit(sink, index / self.columns, index % self.columns, value)?,
            }
        }
        Ok(Extent { rows: self.rows, columns: self.columns, ..Extent::default() })
    }
}

/// The entries of a matrix that are listed with their places.
#[derive(Clone, Debug)]
pub struct Triples {
    rows: usize,
    columns: usize,
    entries: Vec<(i64, i64, i64)>,
}

impl Triples {
    /// Each entry is a row and a column, from 0, and a value.
    pub fn new([rows, columns]: [u64; 2], mut entries: Vec<(i64, i64, i64)>) -> Result<Self> {
        let (rows, columns) = check_sparse_claim(rows, columns, 0)?;
        let fault = |(row, column, _): (i64, i64, i64), what: &str| {
            Err(ReadError::new(format!(
                "row {}, column {} {what}",
                row.saturating_add(1),
                column.saturating_add(1)
            )))
        };
        let is_inside = |&(row, column, _): &(i64, i64, i64)| {
            (0..rows as i64).contains(&row) && (0..columns as i64).contains(&column)
        };
        if let Some(&entry) = entries.iter().find(|entry| !is_inside(entry)) {
            return fault(entry, "is outside the matrix");
        }
        sort_by_number(&mut entries, |&(row, column, _)| pair(row as u32, column as u32));
        if let Some(pair) =
            entries.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        {
            return fault(pair[0], "has a duplicate entry; tools disagree on whether those add up");
        }
        Ok(Self { rows, columns, entries })
    }
}

impl<'a> Layout<'a> for Triples {
    fn is_sparse(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        for &(row, column, value) in &self.entries {
            visit(sink, row as usize, column as usize, Ok(value))?;
        }
        Ok(Extent { rows: self.rows, columns: self.columns, ..Extent::default() })
    }
}
