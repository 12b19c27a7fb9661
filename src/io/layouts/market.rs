//! Matrix Market, with QDistRnd's extension to finite fields.

use std::collections::HashSet;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::layout::{Cell, Extent, Layout, Sink, check_claim, check_sparse_claim};
use super::numeric::{data_lines, fields, natural};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;

const BANNER: &str = "%%matrixmarket";

pub struct Market<'a> {
    text: &'a str,
    /// The line of the banner.
    banner_line: usize,
    is_dense: bool,
    is_pattern: bool,
    /// Whether the real parts are X and the imaginary parts Z, which makes the matrix [X | Z].
    is_complex: bool,
    is_symmetric: bool,
    /// Whether values are exponents, with -1 for zero.
    exponents: bool,
}

/// The banner's line and its lower-case text. It is near the top, if anywhere.
pub fn banner(text: &str) -> Option<(usize, String)> {
    let lines = text.lines().take(20).map(|line| {
        line.trim_start_matches([' ', '\t', '"'])
            .chars()
            .take(200)
            .collect::<String>()
            .to_lowercase()
    });
    (1..).zip(lines).find(|(_, line)| line.starts_with(BANNER) || line.starts_with(&BANNER[1..]))
}

impl<'a> Market<'a> {
    pub fn new(text: &'a str, exponents: bool) -> Result<Self> {
        let (banner_line, banner) =
            banner(text).ok_or_else(|| ReadError::at(1, "there is no %%MatrixMarket line"))?;
        let words: Vec<&str> = fields(&banner).skip(1).collect();
        let [
            "matrix",
            storage @ ("coordinate" | "array"),
            kind @ ("integer" | "unsigned-integer" | "real" | "double" | "pattern" | "complex"),
            symmetry @ ("general" | "symmetric"),
        ] = words[..]
        else {
            let supported =
                "coordinate or array; integer, real, pattern or complex; general or symmetric";
            return Err(ReadError::at(
                banner_line,
                format!("{} is not supported; these are: {supported}", quote(&words.join(" "))),
            ));
        };
        let (is_dense, is_pattern) = (storage == "array", kind == "pattern" && storage != "array");
        Ok(Self {
            text,
            banner_line,
            is_dense,
            is_pattern,
            is_complex: kind == "complex",
            is_symmetric: symmetry == "symmetric",
            exponents,
        })
    }

    /// An entry's value, and its imaginary part.
    fn values(
        &self,
        mut numbers: impl Iterator<Item = &'a str>,
    ) -> Result<(Value<'a>, Option<Value<'a>>)> {
        match (numbers.next(), numbers.next(), numbers.next()) {
            (None, ..) if self.is_pattern => Ok((Value::Integer(1), None)),
            (Some(x), Some(z), None) if self.is_complex => {
                Ok((self.value(x)?, Some(self.value(z)?)))
            }
            (Some(value), None, _) if !self.is_pattern && !self.is_complex => {
                Ok((self.value(value)?, None))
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
}

impl<'a> Layout<'a> for Market<'a> {
    fn is_sparse(&self) -> bool {
        !self.is_dense
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut lines = data_lines(self.text).skip_while(|&(line, _)| line <= self.banner_line);
        let (mut last_line, size) = lines
            .next()
            .ok_or_else(|| ReadError::at(self.banner_line, "no matrix follows this line"))?;
        let size = fields(size)
            .take(4)
            .map(|field| natural(field, last_line))
            .collect::<Result<Vec<_>>>()?;
        let (rows, columns, count) = match (self.is_dense, &size[..]) {
            (true, &[rows, columns]) if self.is_symmetric => {
                (rows, columns, rows.saturating_mul(columns.saturating_add(1)) / 2)
            }
            (true, &[rows, columns]) => (rows, columns, rows.saturating_mul(columns)),
            (false, &[rows, columns, count]) => (rows, columns, count),
            _ => {
                return Err(ReadError::at(
                    last_line,
                    "this should give the numbers of rows and columns and, for coordinates, of entries",
                ));
            }
        };
        let (rows, columns) = if self.is_dense {
            check_claim(rows, columns, last_line)?
        } else {
            check_sparse_claim(rows, columns, last_line)?
        };
        if self.is_symmetric && rows != columns {
            return Err(ReadError::at(last_line, "a symmetric matrix must be square"));
        }
        let (mut seen, mut next, mut read) = (HashSet::new(), (0, 0), 0);
        for (line, text) in lines {
            (last_line, read) = (line, read + 1);
            if read > count {
                return Err(ReadError::at(
                    line,
                    format!("there are more than the {count} entries announced"),
                ));
            }
            let mut numbers = fields(text);
            let mut index =
                |name: &str, count: usize| match natural(numbers.next().unwrap_or(""), line)? {
                    index if (1..=count as u64).contains(&index) => Ok(index as usize - 1),
                    index => Err(ReadError::at(
                        line,
                        format!("there is no {name} {index}: they count from 1 to {count}"),
                    )),
                };
            let (row, column) =
                if self.is_dense { next } else { (index("row", rows)?, index("column", columns)?) };
            next = if row + 1 < rows {
                (row + 1, column)
            } else {
                (if self.is_symmetric { column + 1 } else { 0 }, column + 1)
            };
            let (value, imaginary) = self.values(numbers).map_err(|error| error.on(line))?;
            let mirrored = (self.is_symmetric && row != column).then_some((column, row));
            for (row, column) in [(row, column)].into_iter().chain(mirrored) {
                if !self.is_dense && !seen.insert((row as u32, column as u32)) {
                    let place = format!("row {}, column {}", row + 1, column + 1);
                    return Err(ReadError::at(
                        line,
                        format!(
                            "a duplicate entry for {place}; tools disagree on whether those add up"
                        ),
                    ));
                }
                let z = imaginary.map(|value| (columns + column, value));
                for (column, value) in [(column, value)].into_iter().chain(z) {
                    sink(Cell { row, column, value, line }).map_err(|error| error.on(line))?;
                }
            }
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
