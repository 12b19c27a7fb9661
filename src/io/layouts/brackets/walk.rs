//! The walk over a bracketed matrix.

use std::format;
use std::string::ToString;

use super::find::{find_start, next_item, next_solid, opens_matrix, skip_universe};
use super::shape::{Brackets, Rows};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::not_an_element;
use crate::io::layouts::gaps::{Gaps, second_matrix};
use crate::io::layouts::grid::{Grid, elided};
use crate::io::layouts::layout::{Extent, Layout, Sink};
use crate::io::layouts::numeric::naturals;
use crate::io::layouts::prose::Prose;
use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;
use crate::message::setting;

/// The state of one walk.
struct Walk<'s, 'a> {
    rows: Rows,
    lexer: Lexer<'a>,
    grid: Grid<'s, 'a>,
    gaps: Gaps,
    depth: usize,
    /// Where the current list starts, and its line.
    list_start: (usize, usize),
    /// The factor of the whole or of each row, and how many rows had it.
    scale: Option<&'a str>,
    scaled_rows: usize,
    /// Those between the rows of a nested list.
    semicolons: usize,
    /// The length of the first entry, which may be an unspaced row.
    first_length: usize,
}

impl<'a> Walk<'_, 'a> {
    fn fault(&self, cause: impl ToString) -> ReadError {
        ReadError::at(self.lexer.line, cause)
    }

    /// How many brackets are open around an entry.
    fn row_depth(&self) -> usize {
        if self.rows == Rows::Nested { 2 } else { 1 }
    }

    /// Reads through the closing bracket of the matrix.
    fn run(&mut self) -> Result<()> {
        let is_by_lines = self.rows == Rows::ByLines;
        let mut previous = Token::Newline;
        while let Some(token) = self.lexer.next() {
            match token {
                _ if token.is_open() => self.open()?,
                _ if token.is_close() => {
                    self.close()?;
                    if self.depth == 0 && !self.has_next_list() {
                        return Ok(());
                    }
                }
                Token::Word(text)
                    if self.depth == self.row_depth() && !element::is_unspaced(text) =>
                {
                    return Err(not_an_element(text).on(self.lexer.line));
                }
                Token::Entry(text) | Token::Word(text) if self.depth == self.row_depth() => {
                    self.entry(text)?
                }
                // MATLAB's continuation.
                Token::Ellipsis
                    if is_by_lines
                        && previous != Token::Newline
                        && self.lexer.peek() == Some(Token::Newline) =>
                {
                    self.lexer.next();
                }
                Token::Ellipsis => return Err(elided(self.lexer.line)),
                Token::Mark(b';') | Token::Newline if is_by_lines => self.grid.end_row()?,
                Token::Mark(b',') if previous == token => {
                    return Err(self.fault("an entry is missing between two commas"));
                }
                Token::Newline | Token::Mark(b',' | b'\t' | b'|' | b'\'') => {}
                Token::Mark(b';')
                    if matches!(self.rows, Rows::Words | Rows::Counted(_))
                        && self.grid.column == 0 => {}
                Token::Mark(b';') if self.depth < self.row_depth() => self.semicolons += 1,
                _ => {
                    return Err(self.fault(format!(
                        "{} does not belong in a matrix",
                        quote(self.lexer.spelling())
                    )));
                }
            }
            previous = token;
        }
        Err(self.fault("the file ends before the matrix's closing bracket"))
    }

    fn open(&mut self) -> Result<()> {
        if self.depth == self.row_depth() {
            let error = self.fault("brackets are nested too deeply for a matrix");
            return Err(error.advising(format!("for a list of matrices give {}", setting("each"))));
        }
        self.depth += 1;
        self.list_start = (self.lexer.start, self.lexer.line);
        skip_universe(&mut self.lexer);
        Ok(())
    }

    fn entry(&mut self, text: &'a str) -> Result<()> {
        if self.first_length == 0 {
            self.first_length = text.len();
        }
        self.grid.push(text, self.lexer.line)?;
        if self.rows == Rows::Words || self.rows == Rows::Counted(self.grid.column) {
            self.grid.end_row()?;
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if self.rows == Rows::Successive && self.grid.column > 0 {
            let (start, line) = self.list_start;
            self.gaps.add_row(self.lexer.text, start..self.lexer.position, line);
        }
        self.grid.end_row().map_err(|error| self.gaps.explain(error))?;
        let is_row =
            self.depth == self.row_depth() && matches!(self.rows, Rows::Nested | Rows::Successive);
        self.depth = self.depth.saturating_sub(1);
        if let Some(factor) = self.factor()? {
            self.scaled_rows += usize::from(is_row);
            if *self.scale.get_or_insert(factor) != factor {
                return Err(self.fault("lists are multiplied by different factors"));
            }
        }
        Ok(())
    }

    /// GAP's `* Z(q)` or `* One(GF(q))` after a list. `One` changes nothing, so it counts as 1.
    fn factor(&mut self) -> Result<Option<&'a str>> {
        let mut rest = Scanner(self.lexer.rest());
        if !rest.eat("*") {
            return Ok(None);
        }
        // What a name after the whole matrix means is for the scan of the source code.
        let is_name = rest.0.trim_start_matches(' ').starts_with(char::is_alphabetic)
            && !rest.sees("Z(")
            && !rest.sees("Mod(");
        if is_name && self.depth == 0 && self.rows == Rows::Nested {
            return Ok(None);
        }
        self.lexer.catch_up(rest);
        if rest.eat("One") && rest.skip_group('(', ')') {
            self.lexer.catch_up(rest);
            return Ok(Some("1"));
        }
        match next_solid(&mut self.lexer) {
            Some(Token::Entry(factor)) if is_factor(factor) => Ok(Some(factor)),
            _ => Err(self.fault("the list is multiplied by something that is not a field element")),
        }
    }

    /// Whether another row follows a list that is closed.
    fn has_next_list(&self) -> bool {
        let mut inside = self.lexer;
        matches!(self.rows, Rows::Successive | Rows::Counted(_))
            && next_item(&mut inside).is_some_and(Token::is_open)
            && (opens_matrix(inside, false)
                || inside.next().is_some_and(Token::is_close)
                || inside.peek() == Some(Token::Ellipsis))
    }
}

/// A bare letter is likelier to be another matrix, and a sum is a factor only in part.
fn is_factor(text: &str) -> bool {
    !text.contains('+') && (text.contains('(') || element::number(text).is_some())
}

impl<'a> Brackets<'a> {
    /// The factor of GAP's `Z(q) * [`, and where it starts.
    fn factor_before(&self) -> Option<(&'a str, usize)> {
        let lead = self.lead().strip_suffix('*')?.trim_end();
        let factor = lead.rsplit([' ', '=', '\n']).next().filter(|factor| is_factor(factor))?;
        let value = if factor.starts_with("One(") { "1" } else { factor };
        element::is_element(value, None).then_some((value, lead.len() - factor.len()))
    }

    fn check_shape(&self, walk: &Walk, extent: &Extent) -> Result<()> {
        if walk.scaled_rows > 0 && walk.scaled_rows < extent.rows {
            return Err(walk.fault("only some of the rows are multiplied by a factor"));
        }
        if walk.semicolons > 0 && walk.semicolons + 1 < extent.rows {
            return Err(
                walk.fault("this is a matrix of blocks; print the finished matrix, and use that")
            );
        }
        if let Some((rows, columns)) =
            self.size.filter(|&size| size != (extent.rows, extent.columns))
        {
            let found = format!("{} entries in {} rows", extent.rows * extent.columns, extent.rows);
            return Err(ReadError::at(
                self.start.line,
                format!("the matrix is declared as {rows} x {columns}, but has {found}"),
            ));
        }
        Ok(())
    }

    /// The end of the lines before the matrix, without a last one that gives its sizes.
    fn end_of_title(&self, extent: &Extent) -> usize {
        let before = &self.whole.text[..self.start.position];
        let title = before[..before.rfind('\n').unwrap_or(0)].trim_end();
        let last = title.rsplit('\n').next().unwrap_or("");
        let sizes = naturals(last).or(naturals(last).map(|[n, k, _]| [n, k]));
        let (rows, columns) = (extent.rows as u64, extent.columns as u64);
        let is_sizes =
            columns > 3 && (sizes == Some([rows, columns]) || sizes == Some([columns, rows]));
        title.len() - if is_sizes { last.len() } else { 0 }
    }

    /// Refuses another matrix, and whatever might be a row outside this one.
    fn check_outside(&self, walk: &Walk, extent: &Extent) -> Result<()> {
        let mut after = walk.lexer;
        if let Some(mut second) = find_start(after) {
            second.next();
            return Err(second_matrix(second.line));
        }
        let tail = after.rest().lines().next().unwrap_or("");
        let is_in_call = tail.contains([')', '>']);
        if Scanner(tail.trim_start_matches([';', ',', ' '])).integer().is_some() && !is_in_call {
            return Err(
                walk.fault("entries follow the matrix's closing bracket; put them in a row")
            );
        }
        let mut prose = Prose::default();
        prose.push_all(self.whole.until(self.end_of_title(extent)))?;
        after.skip_to(after.position + tail.len());
        prose.push_all(after)?;
        prose.check(extent.columns, if extent.columns == 1 { walk.first_length } else { 0 })
    }
}

impl<'a> Layout<'a> for Brackets<'a> {
    fn may_be_unspaced(&self) -> bool {
        self.size.is_none()
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let factor = self.factor_before();
        let mut walk = Walk {
            rows: self.rows,
            lexer: self.start,
            grid: Grid::new(sink),
            gaps: Gaps::default(),
            depth: 0,
            list_start: (0, 0),
            scale: factor.map(|(factor, _)| factor),
            scaled_rows: 0,
            semicolons: 0,
            first_length: 0,
        };
        walk.run()?;
        let mut extent = walk.grid.extent();
        self.check_shape(&walk, &extent)?;
        self.check_outside(&walk, &extent)?;
        walk.gaps.check(&mut extent);
        let mut first = self.start;
        next_solid(&mut first);
        extent.body = factor.map_or(first.start, |(_, start)| start)..walk.lexer.position;
        extent.is_flat = self.rows != Rows::Nested && self.size.is_none() && extent.rows == 1;
        extent.scale = walk.scale;
        Ok(extent)
    }
}
