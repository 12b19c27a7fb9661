//! AFF3CT's `.qc`: a line `columns rows Z`, the shifts, and perhaps which blocks are sent.

use std::format;

use super::grid::Grid;
use super::layout::{Extent, Layout, Sink};
use super::numeric::{fields, lines_after_title, naturals};
use crate::io::error::{ReadError, Result};
use crate::io::field::names::is_prime_power;
use crate::io::field::value::Value;
use crate::message::Message;

pub struct Qc<'a> {
    text: &'a str,
    pub line: usize,
    pub columns: usize,
    rows: usize,
    /// The size of the circulants.
    pub size: usize,
}

impl<'a> Qc<'a> {
    /// The table, if the text has the shape of one.
    pub fn find(text: &'a str) -> Option<Self> {
        let mut lines = lines_after_title(text);
        let (line, first) = lines.next()?;
        let [columns, rows, size] =
            naturals(first)?.map(|number| usize::try_from(number).unwrap_or(usize::MAX));
        let mut count = 0;
        for (_, row) in lines {
            count += 1;
            if fields(row).count() != columns || count > rows.saturating_add(1) {
                return None;
            }
        }
        (count >= rows && rows > 0 && size > 0).then_some(Self { text, line, columns, rows, size })
    }

    /// The least and the greatest shift, with -1 for a zero block.
    pub fn range(&self) -> (i64, i64) {
        let shifts = lines_after_title(self.text).skip(1).flat_map(|(_, row)| fields(row));
        let shifts = shifts.map(|shift| {
            Value::Text(shift).integer().ok().flatten().unwrap_or(if shift == "-" { -1 } else { 0 })
        });
        shifts.fold((0, 0), |(least, greatest), shift| (least.min(shift), greatest.max(shift)))
    }

    /// Whether the first line cannot be `n k d` or `n k q` over a matrix of field elements.
    pub fn is_certain(&self) -> bool {
        let could_be_matrix = self.size <= self.columns || is_prime_power(self.size as u64);
        match self.range() {
            (..0, 2..) => true,
            (0.., ..2) => false,
            _ => !could_be_matrix,
        }
    }
}

impl<'a> Layout<'a> for Qc<'a> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut lines = lines_after_title(self.text).skip(1);
        let mut grid = Grid::new(sink);
        for (line, row) in lines.by_ref().take(self.rows) {
            fields(row).try_for_each(|shift| grid.push(shift, line))?;
            grid.end_row()?;
        }
        let mut extent = grid.extent();
        let Some((line, sent)) = lines.next() else { return Ok(extent) };
        if fields(sent).any(|block| block != "0" && block != "1") {
            let cause = format!("this is one row more than the {} that are announced", self.rows);
            return Err(ReadError::at(line, cause));
        }
        let punctured =
            fields(sent).filter(|&block| block == "0").count().saturating_mul(self.size);
        if punctured > 0 {
            extent.warnings.push(Message::new(format!(
                "line {line} punctures {punctured} columns, which was not done: the result is for the \
                 whole code, and the punctured one may have a smaller distance"
            )));
        }
        Ok(extent)
    }
}
