//! Sorts the lines into rows, headers, blocks of columns and text.

use std::format;
use std::string::ToString;
use std::vec::Vec;

use super::{Line, Lines};
use crate::io::error::{ReadError, Result, quote};
use crate::io::layouts::grid::Grid;
use crate::io::layouts::layout::{Extent, Layout, Sink};
use crate::io::layouts::prose::{Makeup, Prose, damaged};
use crate::io::text::element;
use crate::io::text::lexer::Lexer;
use crate::message::{Message, setting};

/// The state of one walk.
struct Walk<'s, 'a> {
    grid: Grid<'s, 'a>,
    prose: Prose<'a>,
    notes: Vec<std::string::String>,
    /// The first line of text after a row.
    interruption: Option<Makeup<'a>>,
    /// The cells of the last line of text before the rows, if it was delimited like a header.
    header_cells: usize,
    /// Whether the first cell of each row is a label.
    has_index: bool,
    /// Whether the first column so far counts up from 0, and from 1.
    counts: [bool; 2],
    /// The empty cells of the first row, and its length in characters if it is one cell.
    pattern: Option<(usize, u64, usize)>,
    /// The first lines that a gap divides from the row before.
    after_gaps: heapless::Vec<usize, 2>,
    /// The end of the current block of columns, and the rows of the first block.
    block: Option<(usize, Option<usize>)>,
}

impl<'a> Walk<'_, 'a> {
    fn row(&mut self, line: &Line<'a>) -> Result<()> {
        let number = line.makeup.line;
        if let Some(text) = self.interruption {
            self.prose
                .check(self.grid.extent().columns, self.pattern.map_or(0, |pattern| pattern.2))?;
            let word = quote(text.first_word.unwrap_or(""));
            return Err(ReadError::at(
                text.line,
                format!(
                    "the text {word} lies between rows; keep one matrix in the file, and put # before any remark"
                ),
            ));
        }
        if self.grid.last_line + 1 < number && self.grid.row > 0 {
            let _ = self.after_gaps.push(number);
        }
        let unspaced =
            if line.cells.len() == 1 { element::unspaced(line.cells[0]).count() } else { 0 };
        let (leading, gaps, _) = *self.pattern.get_or_insert((line.leading, line.gaps, unspaced));
        if (leading, gaps) != (line.leading, line.gaps) || line.has_hole {
            return Err(ReadError::at(
                number,
                "this row has empty cells; write every entry, zeros too",
            ));
        }
        for (first, counts) in self.counts.iter_mut().enumerate() {
            *counts &= element::number(line.cells[0]) == Some((first + self.grid.row) as f64);
        }
        for cell in &line.cells[usize::from(self.has_index)..] {
            self.grid.push(cell, number)?;
        }
        self.grid.end_row()
    }

    /// Ends a block of columns, and checks it against its heading and the first block.
    fn end_block(&mut self, line: usize) -> Result<()> {
        let extent = self.grid.extent();
        let Some((end, rows)) = &mut self.block else { return Ok(()) };
        if *end != extent.columns || *rows.get_or_insert(extent.rows) != extent.rows {
            return Err(ReadError::at(
                line,
                "the block of columns that ends here has too few or too many rows or columns",
            ));
        }
        Ok(())
    }

    fn begin_block(&mut self, columns: core::ops::Range<usize>, line: usize) -> Result<()> {
        self.end_block(line)?;
        let expected = self.grid.extent().columns;
        if columns.start != expected {
            return Err(ReadError::at(
                line,
                format!(
                    "this block starts at column {}, but column {} comes next",
                    columns.start + 1,
                    expected + 1
                ),
            ));
        }
        (self.grid.offset, self.grid.row, self.grid.width) = (expected, 0, None);
        self.block = Some((columns.end, self.block.and_then(|(_, rows)| rows)));
        Ok(())
    }
}

impl<'a> Lines<'a> {
    /// Whether the first line of numbers is a header such as pandas writes, and whether the rows
    /// below it then have an index.
    fn header(&self, line: &Line<'a>, mut ahead: Lexer<'a>) -> Result<Option<bool>> {
        let Some(order) = self.header_order.filter(|_| line.counts_from(0) || line.counts_from(1))
        else {
            return Ok(None);
        };
        let mut next = Line::default();
        while self.read(&mut ahead, &mut next)? && next.is_blank() {}
        let is_indexed = next.cells.len() == line.cells.len() + 1
            && (line.leading > next.leading || line.counts_from(0) && next.cells[0] == "0");
        if is_indexed && (line.leading > 0 || line.cells.len() > 2) {
            return Ok(Some(true));
        }
        let greatest = line.cells.len() as u64 - u64::from(line.counts_from(0));
        if next.cells.len() != line.cells.len() || !line.is_delimited || greatest < 2 {
            return Ok(None);
        }
        if line.counts_from(0)
            && greatest >= order
            && (order > 2
                || next
                    .cells
                    .iter()
                    .all(|cell| element::number(cell).is_some_and(|value| value <= 1.0)))
        {
            return Ok(Some(false));
        }
        if line.counts_from(0) && greatest < order {
            let advice = format!(
                "delete it if it is a header, or give {} if it is a row",
                setting("format").to("plain")
            );
            return Err(ReadError::at(
                line.makeup.line,
                format!("this line counts up from 0 like a pandas header; {advice}"),
            ));
        }
        Ok(None)
    }
}

impl<'a> Layout<'a> for Lines<'a> {
    fn may_be_unspaced(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut walk = Walk {
            grid: Grid::new(sink),
            prose: Prose::default(),
            notes: Vec::new(),
            interruption: None,
            header_cells: 0,
            has_index: false,
            counts: [true; 2],
            pattern: None,
            after_gaps: heapless::Vec::new(),
            block: None,
        };
        let (mut lexer, mut line, mut seeks_header) = (self.lexer, Line::default(), true);
        while self.read(&mut lexer, &mut line)? {
            let number = line.makeup.line;
            if line.is_blank() {
                continue;
            } else if let Some(columns) = line.announced_columns() {
                walk.begin_block(columns, number)?;
            } else if line.is_row(usize::from(walk.has_index)) {
                match if core::mem::take(&mut seeks_header) {
                    self.header(&line, lexer)?
                } else {
                    None
                } {
                    Some(has_index) => {
                        walk.has_index = has_index;
                        walk.notes.push(format!("line {number} is a header"));
                    }
                    None => walk.row(&line)?,
                }
            } else if self.latex.is_some() {
                return Err(damaged(&line.makeup));
            } else if walk.pattern.is_some() {
                walk.interruption.get_or_insert(line.makeup);
                walk.prose.push(line.makeup)?;
            } else if line.is_delimited
                && (line.makeup.entries == 0 || line.makeup.first_word.is_none())
                && line.cells.len() > 1
            {
                let mut next = Line::default();
                self.read(&mut { lexer }, &mut next)?;
                walk.has_index =
                    line.leading > next.leading && next.cells.len() == line.cells.len() + 1;
                walk.header_cells = line.cells.len();
                walk.notes.push(format!("line {number} is a header"));
            } else {
                walk.prose.push(line.makeup)?;
            }
        }
        walk.end_block(lexer.line)?;
        let mut extent = walk.grid.extent();
        if let Some(around) = self.latex {
            around.into_iter().try_for_each(|lexer| walk.prose.push_all(lexer))?;
        }
        if extent.rows == 0 {
            return walk.prose.likeliest_row().map_or(Ok(extent), Err);
        }
        walk.prose.check(extent.columns, walk.pattern.map_or(0, |pattern| pattern.2))?;
        if walk.header_cells == extent.columns
            && !walk.has_index
            && extent.rows > 2
            && walk.counts.contains(&true)
            && self.header_order.is_some()
        {
            let advice = format!(
                "delete it if it is an index, or give {} if it holds entries",
                setting("format").to("plain")
            );
            return Err(ReadError::at(
                extent.last_line,
                format!("the first column counts the rows; {advice}"),
            ));
        }
        // A file with a gap after every row is only spaced out; one gap may divide two matrices.
        if let ([line], true) = (&walk.after_gaps[..], extent.rows > 2 && self.latex.is_none()) {
            walk.notes.push(format!(
                "the rows on both sides of the gap before line {line} were read as one matrix"
            ));
        }
        walk.notes.extend(walk.has_index.then(|| "the first column is an index".to_string()));
        walk.notes.extend(walk.prose.note().filter(|_| self.latex.is_none()));
        extent.notes = walk.notes.into_iter().map(Message::new).collect();
        Ok(extent)
    }
}
