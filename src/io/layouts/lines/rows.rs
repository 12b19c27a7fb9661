//! Sorts the lines into rows, headers, blocks of columns and text.

use core::ops::Range;
use std::format;

use super::header::Header;
use super::line::{Line, Lines};
use crate::io::error::{ReadError, Result, quote};
use crate::io::layouts::gaps::Gaps;
use crate::io::layouts::grid::Grid;
use crate::io::layouts::layout::{Extent, Layout, Sink};
use crate::io::layouts::prose::{Makeup, Prose, damaged};
use crate::io::text::element;
use crate::io::text::lexer::Lexer;
use crate::message::{Message, setting};

/// The state of one walk.
struct Walk<'s, 'a> {
    grid: Grid<'s, 'a>,
    gaps: Gaps,
    prose: Prose<'a>,
    /// With its line.
    header: Option<(Header, usize)>,
    /// Whether a line of numbers has been seen, so that no later one is a header.
    has_numbers: bool,
    /// The first line of text after a row.
    interruption: Option<Makeup<'a>>,
    /// Whether the first column so far counts up from 0, and from 1.
    counts: [bool; 2],
    /// Whether every row so far ends in an empty cell.
    ends_empty: bool,
    /// The empty cells of the first row.
    pattern: Option<(usize, u64)>,
    /// The length of the first row in characters, if it is one cell.
    unspaced: usize,
    /// The end of the current block of columns, and the rows of the first block.
    block: Option<(usize, Option<usize>)>,
    body: Option<Range<usize>>,
}

impl<'a> Walk<'_, 'a> {
    fn has_index(&self) -> bool {
        self.header.is_some_and(|(header, _)| header.has_index())
    }

    /// `ahead` is just past the line.
    fn read(&mut self, lines: &Lines<'a>, line: &Line<'a>, ahead: Lexer<'a>) -> Result<()> {
        let number = line.makeup.line;
        if let Some(columns) = line.announced_columns() {
            self.begin_block(columns, number)?;
        } else if let Some(header) = lines.ruled_header(line, ahead).filter(|_| self.body.is_none())
        {
            self.header = Some((header, number));
        } else if line.is_row(self.has_index()) {
            let is_first = !core::mem::replace(&mut self.has_numbers, true);
            match if is_first { lines.number_header(line, &lines.peek(ahead)?)? } else { None } {
                Some(header) => self.header = Some((header, number)),
                None => self.row(line, ahead.text)?,
            }
        } else if lines.is_latex {
            return Err(damaged(&line.makeup));
        } else if self.pattern.is_some() {
            self.interruption.get_or_insert(line.makeup);
            return self.prose.push(line.makeup);
        } else {
            let next = if line.is_delimited() { lines.peek(ahead)? } else { Line::default() };
            let is_before_rows = next.is_row(true) && !next.cells.is_empty();
            match lines.word_header(line, &next).filter(|_| is_before_rows) {
                Some(header) => self.header = Some((header, number)),
                None => self.prose.push(line.makeup)?,
            }
            return Ok(());
        }
        self.body.get_or_insert(line.span.clone()).end = line.span.end;
        Ok(())
    }

    fn row(&mut self, line: &Line<'a>, text: &str) -> Result<()> {
        let number = line.makeup.line;
        if let Some(interruption) = self.interruption {
            self.prose.check(self.grid.extent().columns, self.unspaced)?;
            let word = quote(interruption.first_word.unwrap_or(""));
            let advice = format!(
                "put # before any remark, or give {} if they are several codes",
                setting("each")
            );
            return Err(ReadError::at(
                interruption.line,
                format!("the text {word} lies between rows; {advice}"),
            ));
        }
        if self.pattern.is_none() && line.cells.len() == 1 {
            self.unspaced = line.width();
        }
        if *self.pattern.get_or_insert((line.leading, line.gaps)) != (line.leading, line.gaps)
            || line.has_hole
        {
            return Err(ReadError::at(
                number,
                "this row has empty cells; write every entry, zeros too",
            ));
        }
        for (first, counts) in self.counts.iter_mut().enumerate() {
            *counts &= element::number(line.cells[0]) == Some((first + self.grid.row) as f64);
        }
        self.ends_empty &= line.ends_empty;
        if self.block.is_none() {
            self.gaps.add_row(text, line.span.clone(), number);
        }
        for cell in &line.cells[usize::from(self.has_index())..] {
            self.grid.push(cell, number)?;
        }
        self.grid.end_row().map_err(|error| self.gaps.explain(error))
    }

    /// Ends a block of columns, and checks it against its heading and the first block.
    fn end_block(&mut self, line: usize) -> Result<()> {
        let extent = self.grid.extent();
        let Some((end, rows)) = &mut self.block else { return Ok(()) };
        if *end != extent.columns || *rows.get_or_insert(extent.rows) != extent.rows {
            let cause =
                "the block of columns that ends here has too few or too many rows or columns";
            return Err(ReadError::at(line, cause));
        }
        Ok(())
    }

    fn begin_block(&mut self, columns: Range<usize>, line: usize) -> Result<()> {
        self.end_block(line)?;
        let expected = self.grid.extent().columns;
        if columns.start != expected {
            let (found, next) = (columns.start + 1, expected + 1);
            return Err(ReadError::at(
                line,
                format!("this block starts at column {found}, but column {next} comes next"),
            ));
        }
        (self.grid.offset, self.grid.row, self.grid.width) = (expected, 0, None);
        self.block = Some((columns.end, self.block.and_then(|(_, rows)| rows)));
        Ok(())
    }

    fn finish(self, lines: &Lines) -> Result<Extent<'a>> {
        let mut extent = self.grid.extent();
        if extent.rows == 0 {
            return self.prose.likeliest_row().map_or(Ok(extent), Err);
        }
        self.prose.check(extent.columns, self.unspaced)?;
        if !lines.is_latex {
            self.gaps.check(&mut extent);
        }
        if self.ends_empty && self.header.is_none() {
            extent
                .warnings
                .push(Message::new("every row ends in an empty cell, which is no column"));
        }
        if let Some((header, line)) = self.header {
            header.check(
                line,
                &mut extent,
                (lines.is_latex || lines.header_order.is_some()) && self.counts.contains(&true),
            )?;
            extent.notes.push(Message::new(format!("line {line} is a header")));
        }
        extent.notes.extend(self.has_index().then(|| Message::new("the first column is an index")));
        extent.notes.extend(self.prose.note().map(Message::new));
        Ok(Extent { body: self.body.unwrap_or_default(), ..extent })
    }
}

impl<'a> Layout<'a> for Lines<'a> {
    fn may_be_unspaced(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut walk = Walk {
            grid: Grid::new(sink),
            gaps: Gaps::default(),
            prose: Prose::default(),
            header: None,
            has_numbers: false,
            interruption: None,
            counts: [true; 2],
            ends_empty: true,
            pattern: None,
            unspaced: 0,
            block: None,
            body: None,
        };
        let (mut lexer, mut line) = (self.lexer, Line::default());
        while self.read(&mut lexer, &mut line)? {
            if !line.is_blank() {
                walk.read(self, &line, lexer)?;
            }
        }
        walk.end_block(lexer.line)?;
        walk.finish(self)
    }
}
