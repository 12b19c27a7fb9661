//! Rows of one length, as every dense text layout must have.

use std::format;

use super::layout::{Cell, Extent, Sink};
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::limits::MAX_LENGTH;

/// Passes on the entries of a dense layout, and insists on rows of one length.
pub struct Grid<'s, 'a> {
    sink: Sink<'s, 'a>,
    pub row: usize,
    pub column: usize,
    /// The column where rows start, in one of MATLAB's blocks of columns.
    pub offset: usize,
    /// The length of the first row, and its line.
    pub width: Option<(usize, usize)>,
    /// The line where the current row starts, and the last line with an entry.
    row_line: usize,
    pub last_line: usize,
}

impl<'s, 'a> Grid<'s, 'a> {
    pub fn new(sink: Sink<'s, 'a>) -> Self {
        Self { sink, row: 0, column: 0, offset: 0, width: None, row_line: 0, last_line: 0 }
    }

    #[inline]
    pub fn push(&mut self, text: &'a str, line: usize) -> Result<()> {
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
    pub fn end_row(&mut self) -> Result<()> {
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

    pub fn extent(&self) -> Extent<'a> {
        let columns = self.offset + self.width.map_or(0, |(width, _)| width);
        Extent { rows: self.row, columns, last_line: self.last_line, ..Extent::default() }
    }
}

pub fn too_long(line: usize) -> ReadError {
    ReadError::limit(format!("this row is past the limit of {MAX_LENGTH} columns")).on(line)
}

pub fn ragged(line: usize, length: usize, first_line: usize, width: usize) -> ReadError {
    let hint =
        if width <= 3 && length > 3 { "; if that one is a header, put # before it" } else { "" };
    ReadError::at(
        line,
        format!(
            "this row has {length} entries, but the row on line {first_line} has {width}{hint}"
        ),
    )
}

pub fn elided(line: usize) -> ReadError {
    let advice =
        "save all of it, in NumPy with numpy.savetxt(name, matrix, fmt='%d') or numpy.save";
    ReadError::at(line, format!("`...` stands for entries that were not printed; {advice}"))
}
