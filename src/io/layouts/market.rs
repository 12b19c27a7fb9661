//! Matrix Market, with QDistRnd's extension to finite fields.

use std::collections::HashSet;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::layout::{Cell, Extent, Layout, Sink, check_claim, check_sparse_claim};
use super::numeric::{data_lines, fields, natural};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;

const BANNER: &str = "%matrixmarket";
/// The banner is within so many lines of the top, and no longer than this.
const BANNER_LINES: usize = 20;
const LONGEST_BANNER: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Symmetry {
    General,
    Symmetric,
    /// The mirror image of an entry is its negative, and the diagonal is not stored.
    Skew,
}

pub struct Market<'a> {
    text: &'a str,
    banner_line: usize,
    is_dense: bool,
    is_pattern: bool,
    /// Whether the real parts are X and the imaginary parts Z, which makes the matrix [X | Z].
    is_complex: bool,
    symmetry: Symmetry,
    /// Whether values are exponents, with -1 for zero.
    exponents: bool,
}

/// The banner's line and its lower-case text.
pub fn banner(text: &str) -> Option<(usize, String)> {
    let lower = |line: &str| {
        line.trim_start_matches([' ', '\t', '"'])
            .chars()
            .take(LONGEST_BANNER)
            .collect::<String>()
            .to_lowercase()
    };
    let mut lines = (1..).zip(text.lines().take(BANNER_LINES).map(lower));
    lines.find(|(_, line)| {
        line.starts_with(BANNER)
            || line.strip_prefix('%').is_some_and(|rest| rest.starts_with(BANNER))
    })
}

impl<'a> Market<'a> {
    pub fn new(text: &'a str, exponents: bool) -> Result<Self> {
        let (banner_line, banner) =
            banner(text).ok_or_else(|| ReadError::at(1, "there is no %%MatrixMarket line"))?;
        let words: Vec<&str> = fields(banner.trim_start_matches('%')).skip(1).collect();
        let unsupported = || {
            let supported = "coordinate or array; integer, real, pattern or complex; general, symmetric or skew-symmetric";
            ReadError::at(
                banner_line,
                format!("{} is not supported; these are: {supported}", quote(&words.join(" "))),
            )
        };
        let [
            "matrix",
            storage @ ("coordinate" | "array"),
            kind @ ("integer" | "unsigned-integer" | "real" | "double" | "pattern" | "complex"),
            symmetry,
        ] = words[..]
        else {
            return Err(unsupported());
        };
        let symmetry = match symmetry {
            "general" => Symmetry::General,
            "symmetric" => Symmetry::Symmetric,
            "skew-symmetric" if !exponents => Symmetry::Skew,
            _ => return Err(unsupported()),
        };
        let (is_dense, is_complex) = (storage == "array", kind == "complex");
        Ok(Self {
            text,
            banner_line,
            is_dense,
            is_pattern: kind == "pattern" && !is_dense,
            is_complex,
            symmetry,
            exponents,
        })
    }

    /// The numbers of rows, columns and stored entries.
    fn sizes(&self, text: &str, line: usize) -> Result<(usize, usize, u64)> {
        let numbers =
            fields(text).take(4).map(|field| natural(field, line)).collect::<Result<Vec<_>>>()?;
        let ((rows, columns), count) = match (self.is_dense, &numbers[..]) {
            (true, &[rows, columns]) => (check_claim(rows, columns, line)?, None),
            (false, &[rows, columns, count]) => {
                (check_sparse_claim(rows, columns, line)?, Some(count))
            }
            _ => {
                let cause = "this should give the numbers of rows and columns and, for coordinates, of entries";
                return Err(ReadError::at(line, cause));
            }
        };
        if self.symmetry != Symmetry::General && rows != columns {
            return Err(ReadError::at(line, "a symmetric matrix must be square"));
        }
        let all = (rows as u64).saturating_mul(columns as u64);
        let stored = match self.symmetry {
            Symmetry::General => all,
            Symmetry::Symmetric => (all + rows as u64) / 2,
            Symmetry::Skew => (all - rows as u64) / 2,
        };
        Ok((rows, columns, count.unwrap_or(stored)))
    }

    /// The places of an array's entries, column by column.
    fn places(&self, rows: usize, columns: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..columns).flat_map(move |column| {
            let first = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::Skew => column + 1,
            };
            (first..rows).map(move |row| (row, column))
        })
    }

    /// An entry's value, and its imaginary part.
    fn values(&self, mut numbers: impl Iterator<Item = &'a str>) -> Result<[Option<Value<'a>>; 2]> {
        match (numbers.next(), numbers.next(), numbers.next()) {
            (None, ..) if self.is_pattern => Ok([Some(Value::Integer(1)), None]),
            (Some(x), Some(z), None) if self.is_complex => {
                Ok([Some(self.value(x)?), Some(self.value(z)?)])
            }
            (Some(value), None, _) if !self.is_pattern && !self.is_complex => {
                Ok([Some(self.value(value)?), None])
            }
            _ => Err(ReadError::new("this entry has too few or too many numbers")),
        }
    }

    fn value(&self, text: &'a str) -> Result<Value<'a>> {
        match Value::Text(text).integer()? {
            None => Err(ReadError::new(format!("{} is not a number", quote(text)))),
            Some(-1) if self.exponents => Ok(Value::Integer(0)),
            Some(exponent @ 0..) if self.exponents => Ok(Value::Power(exponent)),
            Some(_) if self.exponents => Err(ReadError::new(format!(
                "{} is neither an exponent nor -1, which stands for zero",
                quote(text)
            ))),
            Some(_) => Ok(Value::Text(text)),
        }
    }

    fn mirrored(&self, value: Value<'a>) -> Value<'a> {
        match value.integer() {
            Ok(Some(integer)) if self.symmetry == Symmetry::Skew => {
                Value::Integer(integer.saturating_neg())
            }
            _ => value,
        }
    }
}

/// An index from 1, as one from 0.
fn index(field: Option<&str>, name: &str, count: usize) -> Result<usize> {
    match natural(field.unwrap_or(""), 0)? {
        index if (1..=count as u64).contains(&index) => Ok(index as usize - 1),
        index => {
            Err(ReadError::new(format!("there is no {name} {index}: they count from 1 to {count}")))
        }
    }
}

fn duplicate(row: usize, column: usize) -> ReadError {
    let place = format!("row {}, column {}", row + 1, column + 1);
    ReadError::new(format!("a duplicate entry for {place}; tools disagree on whether those add up"))
}

impl<'a> Layout<'a> for Market<'a> {
    fn is_sparse(&self) -> bool {
        !self.is_dense
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut lines = data_lines(self.text).skip_while(|&(line, _)| line <= self.banner_line);
        let (mut last_line, sizes) = lines
            .next()
            .ok_or_else(|| ReadError::at(self.banner_line, "no matrix follows this line"))?;
        let (rows, columns, count) = self.sizes(sizes, last_line)?;
        let (mut places, mut seen, mut read) = (self.places(rows, columns), HashSet::new(), 0);
        let mut visit = |line, text| {
            let mut numbers = fields(text);
            let (row, column) = match self.is_dense {
                true => places.next().unwrap_or_default(),
                false => {
                    (index(numbers.next(), "row", rows)?, index(numbers.next(), "column", columns)?)
                }
            };
            let is_mirrored = self.symmetry != Symmetry::General && row != column;
            let place =
                if is_mirrored { (row.max(column), row.min(column)) } else { (row, column) };
            if !self.is_dense && !seen.insert((place.0 as u32, place.1 as u32)) {
                return Err(duplicate(row, column));
            }
            for (offset, value) in [0, columns].into_iter().zip(self.values(numbers)?) {
                let Some(value) = value else { break };
                sink(Cell { row, column: offset + column, value, line })?;
                if is_mirrored {
                    sink(Cell {
                        row: column,
                        column: offset + row,
                        value: self.mirrored(value),
                        line,
                    })?;
                }
            }
            Ok(())
        };
        for (line, text) in lines {
            (last_line, read) = (line, read + 1);
            if read > count {
                return Err(ReadError::at(
                    line,
                    format!("there are more than the {count} entries announced"),
                ));
            }
            visit(line, text).map_err(|error| error.on(line))?;
        }
        if read < count {
            return Err(ReadError::at(
                last_line,
                format!("the file ends after {read} of the {count} entries announced"),
            ));
        }
        let columns = if self.is_complex { 2 * columns } else { columns };
        Ok(Extent { rows, columns, last_line, ..Extent::default() })
    }
}
