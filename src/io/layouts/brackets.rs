//! Rows in brackets: what NumPy, GAP, Magma, Sage, MATLAB and codetables.de print or accept.

use std::format;

use super::expression;
use super::grid::{Grid, elided};
use super::layout::{Extent, Layout, Sink, check_claim};
use super::prose::Prose;
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::not_an_element;
use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;
use crate::message::{Message, setting};

pub struct Brackets<'a> {
    whole: Lexer<'a>,
    /// Just before the matrix's first bracket.
    start: Lexer<'a>,
    /// Whether a line end inside a single list ends a row, if the dialect says.
    newline_ends_row: Option<bool>,
    is_transposed: bool,
}

fn is_open(token: Token) -> bool {
    matches!(token, Token::Mark(b'[' | b'{' | b'('))
}

fn is_close(token: Token) -> bool {
    matches!(token, Token::Mark(b']' | b'}' | b')'))
}

fn is_space(token: &Token) -> bool {
    matches!(token, Token::Newline | Token::Mark(b'\t'))
}

/// Skips Magma's `F |` or `GF(4) |` just inside a bracket.
fn skip_universe(lexer: &mut Lexer) {
    let length = lexer.rest().bytes().take(24).position(|byte| b"|,]\n".contains(&byte));
    if let Some(length) = length.filter(|&length| lexer.rest().as_bytes()[length] == b'|') {
        let name = lexer.rest()[..length].trim();
        if name.starts_with(|c: char| c.is_ascii_uppercase())
            && !name.contains(' ')
            && !name.starts_with("Z(")
        {
            lexer.skip_to(lexer.position + length + 1);
        }
    }
}

/// Finds the next bracket that opens a matrix, and not a header such as `[7, 4, 3] Linear Code`.
fn find_start<'a>(mut lexer: Lexer<'a>) -> Option<Lexer<'a>> {
    let (mut previous, mut line_has_text) = (Token::Newline, false);
    let mut assigns = false;
    loop {
        let before = lexer;
        let token = lexer.next()?;
        let is_placed = match (token, previous) {
            (Token::Mark(b'('), _) => !line_has_text,
            (Token::Mark(b'[' | b'{'), Token::Word(word)) => word.ends_with('*'),
            (Token::Mark(b'[' | b'{'), Token::Entry(_) | Token::Mark(b')' | b']' | b'}')) => false,
            (Token::Mark(b'[' | b'{'), _) => true,
            _ => false,
        };
        if is_placed && opens_matrix(lexer, line_has_text && !assigns) {
            return Some(before);
        }
        assigns = token != Token::Newline && (assigns || matches!(token, Token::Mark(b'=' | b'(')));
        line_has_text = token != Token::Newline && (line_has_text || !is_space(&token));
        previous = if token == Token::Mark(b'\t') { previous } else { token };
    }
}

fn opens_matrix(mut inside: Lexer, follows_text: bool) -> bool {
    skip_universe(&mut inside);
    match { inside }.find(|token| !is_space(token)) {
        Some(token) if is_open(token) => return true,
        Some(Token::Entry(_)) => {}
        Some(Token::Word(word)) if element::is_unspaced(word) => {}
        _ => return false,
    }
    // A header is a short list on one line, in the midst of text.
    let mut entries = 0;
    for token in inside.by_ref() {
        match token {
            Token::Entry(_) if entries < 4 => entries += 1,
            Token::Mark(b',') => {}
            // Pandas ends with `[2 rows x 3 columns]`.
            Token::Word(word) if follows_text || word == "rows" => return false,
            _ if is_close(token) => break,
            _ => return true,
        }
    }
    let precedes_text = match inside.peek() {
        Some(Token::Word(word)) => {
            !word.eq_ignore_ascii_case("where") && !word.starts_with(['*', '.'])
        }
        next => matches!(next, Some(Token::Mark(b':') | Token::Entry(_))),
    };
    !follows_text && !precedes_text
}

impl<'a> Brackets<'a> {
    /// The layout of the first bracketed matrix, if there is one.
    pub fn find(
        lexer: Lexer<'a>,
        newline_ends_row: Option<bool>,
        is_transposed: bool,
    ) -> Option<Self> {
        let start = lexer.text.contains(['[', '{', '(']).then(|| find_start(lexer))??;
        Some(Self { whole: lexer, start, newline_ends_row, is_transposed })
    }

    /// The text that leads up to the matrix.
    pub fn lead(&self) -> &'a str {
        self.whole.text[..self.start.position].trim_end()
    }

    /// The text after the first list.
    pub fn after_first_list(&self) -> &'a str {
        self.start.rest().split_once(']').map_or("", |(_, rest)| rest)
    }

    /// Whether the first list holds lists.
    fn is_nested(&self) -> bool {
        let mut lexer = self.start;
        lexer.find(|&token| is_open(token));
        skip_universe(&mut lexer);
        lexer.find(|token| !is_space(token)).is_some_and(is_open)
    }

    /// The r and c of `Matrix(F, r, c, [` or `MatrixSpace(F, r, c)![`.
    fn stated_size(&self) -> Result<Option<(usize, usize)>> {
        let lead = self.lead();
        let arguments = lead
            .strip_suffix(',')
            .or(lead.strip_suffix(['!', '(']).and_then(|lead| lead.trim_end().strip_suffix(')')));
        let mut numbers = arguments
            .unwrap_or("")
            .rsplitn(3, [',', '('])
            .map(|argument| argument.trim().parse::<u64>().ok());
        match (numbers.next().flatten(), numbers.next().flatten()) {
            (Some(columns), Some(rows)) => check_claim(rows, columns, self.start.line).map(Some),
            (Some(_), None) if !self.is_nested() => Err(ReadError::at(
                self.start.line,
                "Magma and Sage read a single size differently; write Matrix(F, rows, columns, [...])",
            )),
            _ => Ok(None),
        }
    }

    /// Whether line ends in the first list end rows, as in MATLAB, or only wrap one.
    fn has_rows_on_lines(&self) -> Result<bool> {
        let (mut counts, mut count, mut is_even, mut has_commas) = ((0, 0), 0, true, false);
        let mut lexer = self.start;
        let mut previous = lexer.find(|token| is_open(*token));
        while let Some(token) = lexer.next().filter(|&token| !is_open(token)) {
            match token {
                Token::Mark(b';') => return Ok(true),
                Token::Ellipsis
                    if lexer.peek() == Some(Token::Newline) && self.lead().ends_with('=') =>
                {
                    return Ok(true);
                }
                Token::Entry(_) => count += 1,
                _ if count > 0 && (token == Token::Newline || is_close(token)) => {
                    is_even &= counts.0 == 0 || counts.1 == count;
                    has_commas |= previous == Some(Token::Mark(b','));
                    (counts, count) = ((counts.0 + 1, count), 0);
                }
                _ => {}
            }
            if is_close(token) {
                break;
            }
            previous = Some(token);
        }
        let is_followed = lexer
            .find(|token| !is_space(token) && *token != Token::Mark(b','))
            .is_some_and(is_open);
        let is_matlab = self.lead().ends_with('=') && !self.lead().ends_with(":=") && !has_commas;
        match self.newline_ends_row {
            _ if counts.0 <= 1 || is_followed => Ok(false),
            Some(known) => Ok(known),
            None if is_matlab || self.lead().ends_with("gf(") => Ok(true),
            None if is_even => Err(ReadError::at(
                self.start.line,
                format!(
                    "this list could be one wrapped row or a row on each line; say which with {} or {}",
                    setting("format").to("magma"),
                    setting("format").to("matlab")
                ),
            )),
            None => Ok(false),
        }
    }

    /// Checks what follows the matrix, and returns the lines around it.
    fn surroundings(&self, after: Lexer<'a>, is_flat: bool) -> Result<Prose<'a>> {
        let line_end = after.rest().lines().next().unwrap_or("");
        if let Some(mut second) = find_start(after) {
            second.next();
            return Err(ReadError::at(
                second.line,
                "a second matrix starts here; keep only one in the file",
            ));
        }
        let checked =
            expression::check_literal(self.lead(), after.rest(), is_flat, self.is_transposed);
        checked.map_err(|error| error.on(after.line))?;
        let mut prose = Prose::default();
        let line_start = self.whole.text[..self.start.position].rfind('\n').unwrap_or(0);
        prose.push_all(self.whole.until(line_start))?;
        let mut later = after;
        later.skip_to(after.position + line_end.len());
        prose.push_all(later)?;
        Ok(prose)
    }
}

/// GAP's `* Z(q)` or `* One(GF(q))` after a list. `One` changes nothing, so it counts as 1.
fn scale_after<'a>(lexer: &mut Lexer<'a>) -> Result<Option<&'a str>> {
    let mut scanner = Scanner(lexer.rest());
    if !scanner.eat("*") {
        return Ok(None);
    }
    lexer.skip_to(lexer.text.len() - scanner.0.len());
    match lexer.find(|token| !is_space(token)) {
        Some(Token::Entry(scale)) => Ok(Some(scale)),
        Some(Token::Word("One")) => {
            let mut depth = 0;
            lexer.find(|&token| {
                depth += i32::from(is_open(token)) - i32::from(is_close(token));
                depth <= 0
            });
            Ok(Some("1"))
        }
        _ => Err(ReadError::at(
            lexer.line,
            "the list is multiplied by something that is not a field element",
        )),
    }
}

impl<'a> Layout<'a> for Brackets<'a> {
    fn may_be_unspaced(&self) -> bool {
        self.stated_size() == Ok(None)
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let (size, mut lexer) = (self.stated_size()?, self.start);
        let row_depth = if self.is_nested() { 2 } else { 1 };
        let by_lines = row_depth == 1 && size.is_none() && self.has_rows_on_lines()?;
        let prefix = self
            .lead()
            .strip_suffix('*')
            .and_then(|lead| lead.trim_end().rsplit([' ', '=', '\n']).next());
        let mut scale = prefix.map(|factor| if factor.starts_with("One(") { "1" } else { factor });
        let (mut grid, mut depth, mut previous) = (Grid::new(sink), 0, Token::Newline);
        let (mut first_length, mut scaled_rows, mut semicolons) = (0, 0, 0);
        loop {
            let Some(token) = lexer.next() else {
                return Err(ReadError::at(
                    lexer.line,
                    "the file ends before the matrix's closing bracket",
                ));
            };
            match token {
                _ if is_open(token) && depth < row_depth => {
                    depth += 1;
                    skip_universe(&mut lexer);
                }
                _ if is_open(token) => {
                    return Err(ReadError::at(
                        lexer.line,
                        "brackets are nested too deeply for a matrix",
                    ));
                }
                _ if is_close(token) => {
                    grid.end_row()?;
                    depth -= 1;
                    if let Some(factor) = scale_after(&mut lexer)? {
                        scaled_rows +=
                            usize::from(depth + 1 == row_depth && !by_lines && size.is_none());
                        if *scale.get_or_insert(factor) != factor {
                            return Err(ReadError::at(
                                lexer.line,
                                "lists are multiplied by different factors",
                            ));
                        }
                    }
                    let mut ahead = lexer;
                    let next = ahead.find(|token| !is_space(token) && *token != Token::Mark(b','));
                    let is_row = |mut inside: Lexer| {
                        opens_matrix(inside, false)
                            || inside.next().is_some_and(is_close)
                            || inside.peek() == Some(Token::Ellipsis)
                    };
                    if depth == 0
                        && !(row_depth == 1
                            && !by_lines
                            && next.is_some_and(is_open)
                            && is_row(ahead))
                    {
                        break;
                    }
                }
                Token::Entry(text) | Token::Word(text) if depth == row_depth => {
                    if token == Token::Word(text) && !element::is_unspaced(text) {
                        return Err(not_an_element(text).on(lexer.line));
                    }
                    first_length = if first_length == 0 { text.len() } else { first_length };
                    grid.push(text, lexer.line)?;
                    if row_depth == 1 && size.is_some_and(|(_, columns)| grid.column == columns) {
                        grid.end_row()?;
                    }
                }
                Token::Ellipsis
                    if by_lines
                        && lexer.peek() == Some(Token::Newline)
                        && previous != Token::Newline =>
                {
                    _ = lexer.next()
                }
                Token::Ellipsis => return Err(elided(lexer.line)),
                Token::Mark(b';') | Token::Newline if by_lines => grid.end_row()?,
                Token::Mark(b',') if previous == token => {
                    return Err(ReadError::at(
                        lexer.line,
                        "an entry is missing between two commas",
                    ));
                }
                Token::Newline | Token::Mark(b',' | b'\t' | b'|' | b'\'') => {}
                Token::Mark(b';') if depth < row_depth => semicolons += 1,
                _ => {
                    let text = quote(&lexer.text[lexer.start..lexer.position]);
                    return Err(ReadError::at(
                        lexer.line,
                        format!("{text} does not belong in a matrix"),
                    ));
                }
            }
            previous = token;
        }
        let has_statements = lexer
            .rest()
            .lines()
            .skip(1)
            .any(|line| line.contains('(') && expression::assigned_name(line).is_some());
        let notes = has_statements.then(|| {
            Message::new(format!("the statements after line {} were not run", lexer.line))
        });
        let extent = Extent { scale, notes: notes.into_iter().collect(), ..grid.extent() };
        if scaled_rows > 0 && scaled_rows < extent.rows {
            return Err(ReadError::at(
                lexer.line,
                "only some of the rows are multiplied by a factor",
            ));
        }
        if semicolons > 0 && semicolons + 1 < extent.rows {
            return Err(ReadError::at(
                lexer.line,
                "this is a matrix of blocks; print the finished matrix, and use that",
            ));
        }
        if let Some((rows, columns)) = size.filter(|&size| size != (extent.rows, extent.columns)) {
            let found = extent.rows * extent.columns;
            return Err(ReadError::at(
                self.start.line,
                format!(
                    "the matrix is declared as {rows} x {columns}, but has {found} entries in {} rows",
                    extent.rows
                ),
            ));
        }
        self.surroundings(lexer, row_depth == 1 && size.is_none() && extent.rows == 1)?
            .check(extent.columns, if extent.columns == 1 { first_length } else { 0 })?;
        Ok(extent)
    }
}
