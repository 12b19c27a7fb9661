//! Integers that a program holds in memory.

use super::layout::{Cell, Extent, Layout, Sink};
use crate::io::error::Result;
use crate::io::field::value::Value;

pub struct Held<I> {
    pub rows: usize,
    pub columns: usize,
    /// Row, column and value.
    pub entries: I,
    pub is_sparse: bool,
}

impl<'a, I: Iterator<Item = (usize, usize, i64)> + Clone> Layout<'a> for Held<I> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        for (row, column, value) in self.entries.clone() {
            let outcome = match row < self.rows && column < self.columns {
                true => sink(Cell { row, column, value: Value::Integer(value), line: 0 }),
                false => Err(crate::Error::Position { row, column }.into()),
            };
            outcome.map_err(|error| error.within(format_args!("entry [{row}, {column}]")))?;
        }
        Ok(Extent { rows: self.rows, columns: self.columns, ..Extent::default() })
    }

    fn is_sparse(&self) -> bool {
        self.is_sparse
    }
}
