//! Where the entries of a matrix are, in each kind of file.
//!
//! A layout only walks over entries. What they mean is decided elsewhere, in the same way for all.

pub(super) mod alist;
pub(super) mod brackets;
pub(super) mod challenge;
pub(super) mod expression;
pub(super) mod lines;
pub(super) mod market;
pub(super) mod npy;
mod prose;
pub(super) mod qldpc;

use std::format;
use std::string::String;
use std::vec::Vec;

use super::entries::Value;
use super::error::{ReadError, Result};
use crate::Field;
use crate::limits::MAX_LENGTH;
use crate::matrix::check_limits;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cell<'a> {
    pub row: usize,
    pub column: usize,
    pub value: Value<'a>,
    /// From 1; 0 in a binary file.
    pub line: usize,
}

pub(super) type Sink<'s, 'a> = &'s mut dyn FnMut(Cell<'a>) -> Result<()>;

/// What a walk over a whole matrix found.
#[derive(Clone, Debug, Default)]
pub(super) struct Extent<'a> {
    pub rows: usize,
    pub columns: usize,
    pub last_line: usize,
    /// GAP's `* Z(q)` on a list of integers.
    pub scale: Option<&'a str>,
    /// What the user should know about the reading, such as lines that were left out.
    pub notes: Vec<String>,
}

pub(super) trait Layout<'a> {
    /// Visits the entries, or at least those that are not zero. A second walk visits the same.
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>>;

    /// Whether a row may be written as one run of digits.
    fn may_be_unspaced(&self) -> bool {
        false
    }
}

/// Refuses a size that a header claims, if no field and no transposing would make it fit.
fn check_claim(rows: u64, columns: u64, line: usize) -> Result<(usize, usize)> {
    let [rows, columns] = [rows, columns].map(|count| usize::try_from(count).unwrap_or(usize::MAX));
    let fits = check_limits(Field::GF2, rows, columns)
        .or_else(|error| check_limits(Field::GF2, columns, rows).map_err(|_| error));
    fits.map(|()| (rows, columns)).map_err(|error| ReadError::from(error).on(line))
}

/// Passes on the entries of a dense layout, and insists on rows of one length.
struct Grid<'s, 'a> {
    sink: Sink<'s, 'a>,
    row: usize,
    column: usize,
    /// The column where rows start, in one of MATLAB's blocks of columns.
    offset: usize,
    /// The length of the first row, and its line.
    width: Option<(usize, usize)>,
    /// The line where the current row starts, and the last line with an entry.
    row_line: usize,
    last_line: usize,
}

impl<'s, 'a> Grid<'s, 'a> {
    fn new(sink: Sink<'s, 'a>) -> Self {
        Self { sink, row: 0, column: 0, offset: 0, width: None, row_line: 0, last_line: 0 }
    }

    #[inline]
    fn push(&mut self, text: &'a str, line: usize) -> Result<()> {
        if self.column == 0 {
            self.row_line = line;
        }
        let column = self.offset + self.column;
        if column >= MAX_LENGTH {
            return Err(too_long(line));
        }
        (self.column, self.last_line) = (self.column + 1, line);
        (self.sink)(Cell { row: self.row, column, value: Value::Text(text), line })
            .map_err(|error| error.on(line))
    }

    /// Ends the row, if one was begun.
    fn end_row(&mut self) -> Result<()> {
        let length = core::mem::take(&mut self.column);
        if length == 0 {
            return Ok(());
        }
        self.row += 1;
        match *self.width.get_or_insert((length, self.row_line)) {
            (width, line) if width != length => Err(ragged(self.row_line, length, line, width)),
            _ => Ok(()),
        }
    }

    fn extent(&self) -> Extent<'a> {
        let columns = self.offset + self.width.map_or(0, |(width, _)| width);
        Extent { rows: self.row, columns, last_line: self.last_line, ..Extent::default() }
    }
}

pub(super) fn too_long(line: usize) -> ReadError {
    ReadError::limit(format!("this row is past the limit of {MAX_LENGTH} columns")).on(line)
}

pub(super) fn ragged(line: usize, length: usize, first_line: usize, width: usize) -> ReadError {
    let hint =
        if width <= 3 && length > 3 { "; if that one is a header, put # before it" } else { "" };
    ReadError::at(
        line,
        format!(
            "this row has {length} entries, but the row on line {first_line} has {width}{hint}"
        ),
    )
}

fn elided(line: usize) -> ReadError {
    let advice =
        "save all of it, in NumPy with numpy.savetxt(name, matrix, fmt='%d') or numpy.save";
    ReadError::at(line, format!("`...` stands for entries that were not printed; {advice}"))
}

/// The lines of a numeric format, without blank lines and comments, numbered from 1.
fn data_lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let data = text
        .lines()
        .map(|line| line.split(['#', '%']).next().unwrap_or("").trim_matches(is_separator));
    (1..).zip(data).filter(|(_, line)| !line.is_empty())
}

fn is_separator(character: char) -> bool {
    matches!(character, ' ' | '\t' | ',' | ';' | '"')
}

fn fields(line: &str) -> impl Iterator<Item = &str> + Clone {
    line.split(is_separator).filter(|field| !field.is_empty())
}

/// A count or an index in a numeric format.
fn natural(text: &str, line: usize) -> Result<u64> {
    let value = text.parse().ok().or(Value::Text(text)
        .integer()
        .ok()
        .flatten()
        .and_then(|value| u64::try_from(value).ok()));
    value.ok_or_else(|| {
        ReadError::at(line, format!("{} is not a count or an index", super::error::quote(text)))
    })
}
