//! A row on each line: plain text, CSV, GAP's `Display`, MATLAB's display, and LaTeX.

use std::format;
use std::string::ToString;
use std::vec::Vec;

use super::prose::{Makeup, Prose, damaged};
use super::{Extent, Grid, Layout, Sink, elided, too_long};
use crate::io::element::{self, Scanner};
use crate::io::error::{ReadError, Result, quote};
use crate::io::lexer::{Lexer, Token};
use crate::matrix::MAX_LENGTH;
use crate::random::mix;

pub(in crate::io) struct Lines<'a> {
    lexer: Lexer<'a>,
    /// Whether `;` ends a row, as in MATLAB, or an entry, as in a European CSV.
    semicolon_ends_row: bool,
    /// Whether only `\\` ends a row. The text around the environment is kept to be checked.
    latex: Option<[Lexer<'a>; 2]>,
    /// The field's order as far as it is known, unless a first row of 0, 1, 2... must be kept.
    header_order: Option<u64>,
}

/// One line, or one LaTeX row.
#[derive(Default)]
struct Line<'a> {
    makeup: Makeup<'a>,
    /// Its entries and words.
    cells: Vec<&'a str>,
    text: &'a str,
    /// The empty cells before the first, and a hash of where any others are.
    leading: usize,
    gaps: u64,
    is_delimited: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut lexer: Lexer<'a>, header_order: Option<u64>) -> Self {
        let (decimal_comma, semicolon_ends_row) = separators(lexer);
        lexer.decimal_comma = decimal_comma;
        Self { lexer, semicolon_ends_row, latex: None, header_order }
    }

    /// The layout of the first `array` or `matrix` environment, if there is one.
    pub fn latex(lexer: Lexer<'a>) -> Result<Option<Self>> {
        let mut environments = lexer.text.match_indices("\\begin{").filter_map(|(start, _)| {
            let name = lexer.text[start..].split_inclusive('}').next()?;
            ["matrix", "array", "tabular"]
                .iter()
                .any(|kind| name.contains(kind))
                .then_some((start, name))
        });
        let Some((start, name)) = environments.next() else {
            return Ok(None);
        };
        let mut body = lexer;
        if let Some((second, _)) = environments.next() {
            body.skip_to(second);
            return Err(ReadError::at(
                body.line,
                "a second matrix starts here; keep only one in the file",
            ));
        }
        let mut scanner = Scanner(&lexer.text[start + name.len()..]);
        for (open, close) in [("[", ']'), ("{", '}')] {
            if (open == "[" || !name.contains("matrix")) && scanner.eat(open) {
                // A column specification may nest, as in `{*{7}{c}}`.
                let mut depth = 1;
                let end = scanner.0.find(|c: char| {
                    depth += i32::from(open.starts_with(c)) - i32::from(c == close);
                    depth == 0
                });
                scanner.0 = end.map_or("", |end| &scanner.0[end + 1..]);
            }
        }
        body.skip_to(lexer.text.len() - scanner.0.len());
        let end = body
            .rest()
            .find("\\end{")
            .ok_or_else(|| ReadError::at(body.line, "this environment has no \\end"))?;
        let mut after = body;
        after.skip_to(body.position + end);
        let latex = Some([lexer.until(start), after]);
        Ok(Some(Self {
            lexer: body.until(after.position),
            semicolon_ends_row: false,
            latex,
            header_order: None,
        }))
    }

    /// Reads the next line, and says whether there was one.
    fn read(&self, lexer: &mut Lexer<'a>, line: &mut Line<'a>) -> Result<bool> {
        line.cells.clear();
        (line.leading, line.gaps, line.is_delimited) = (0, 0, false);
        let (start, mut separators, mut tabs) = (lexer.position, 0, 0);
        let mut makeup = None;
        while let Some(token) = lexer.next() {
            match token {
                Token::Newline if self.latex.is_some() => continue,
                Token::Newline => break,
                Token::Mark(b';') if self.semicolon_ends_row => break,
                Token::RowBreak => {
                    // `\\[2pt]` adds space.
                    let space = lexer
                        .rest()
                        .strip_prefix('[')
                        .and_then(|rest| rest.bytes().take(16).position(|byte| byte == b']'));
                    lexer.skip_to(lexer.position + space.map_or(0, |length| length + 2));
                    break;
                }
                Token::Ellipsis
                    if makeup.is_none_or(|makeup: Makeup| makeup.first_word.is_none()) =>
                {
                    return Err(elided(lexer.line));
                }
                Token::Mark(b',' | b';' | b'&') => separators += 1,
                Token::Mark(b'\t') => tabs += usize::from(self.latex.is_none()),
                Token::Entry(text) | Token::Word(text) => {
                    let passed = if separators > 0 { separators } else { tabs };
                    if line.cells.is_empty() {
                        line.leading = passed;
                    } else if passed > 1 {
                        line.gaps = mix(line.gaps, (line.cells.len() << 20 | passed) as u64);
                    }
                    line.is_delimited |= passed > 0 && !line.cells.is_empty();
                    (separators, tabs) = (0, 0);
                    line.cells.push(text);
                    if line.cells.len() > MAX_LENGTH + 1 {
                        return Err(too_long(lexer.line));
                    }
                }
                _ => {}
            }
            makeup
                .get_or_insert(Makeup::new(lexer.line))
                .add(token, &lexer.text[lexer.start..lexer.position]);
        }
        line.makeup = makeup.unwrap_or_default();
        line.leading *= usize::from(line.is_delimited);
        line.text = lexer.text[start..lexer.position].trim();
        Ok(lexer.position > start)
    }
}

/// Whether a comma is a decimal point, and whether a semicolon ends a row, from the first rows.
fn separators(mut lexer: Lexer) -> (bool, bool) {
    lexer.decimal_comma = true;
    let (mut decimal_comma, mut semicolon_ends_row) = (None, None);
    for _ in 0..50 {
        let (mut entries, mut in_cell, mut crowded) = (0, 0, false);
        let (mut has_comma, mut has_semicolon, mut has_word) = (false, false, false);
        for token in lexer.by_ref().take_while(|token| *token != Token::Newline).take(10_000) {
            match token {
                Token::Entry(_) => {
                    (entries, in_cell, crowded) = (entries + 1, in_cell + 1, crowded || in_cell > 0)
                }
                Token::Mark(b',') => has_comma = true,
                Token::Mark(b';') => (has_semicolon, in_cell) = (true, 0),
                Token::Word(_) => has_word = true,
                _ => {}
            }
        }
        if !has_word && (entries > 1 || has_comma) {
            let is_decimal = !has_comma && !(has_semicolon && crowded);
            decimal_comma = Some(is_decimal && decimal_comma.unwrap_or(true));
            semicolon_ends_row = semicolon_ends_row.or(has_semicolon.then_some(crowded));
        }
    }
    (decimal_comma.unwrap_or(false), semicolon_ends_row.unwrap_or(true))
}

impl Line<'_> {
    fn is_blank(&self) -> bool {
        self.cells.is_empty()
            && self
                .makeup
                .first_word
                .is_none_or(|_| self.text.bytes().all(|byte| b"|-+:= \t".contains(&byte)))
    }

    /// Whether its cells from `skipped` on are all entries. Labels such as `a,b,c` or `G` are not.
    fn is_row(&self, skipped: usize) -> bool {
        let is_letter = |cell: &&str| cell.len() == 1 && cell.starts_with(char::is_alphabetic);
        let is_label = self.cells.iter().all(is_letter)
            && (self.cells == ["G"]
                || self.cells == ["H"]
                || self.cells.iter().any(|cell| *cell != self.cells[0]));
        match (self.makeup.first_word, &self.cells[..]) {
            (None, _) => !is_label,
            (Some(word), [only]) => {
                word == *only
                    && element::is_unspaced(only)
                    && self.text.trim_matches([',', ';', '"']) == word
            }
            (Some(word), cells) => {
                skipped == 1 && self.makeup.words == 1 && cells.first() == Some(&word)
            }
        }
    }

    /// Whether its cells count up from `first`.
    fn counts_from(&self, first: usize) -> bool {
        self.cells
            .iter()
            .zip(first..)
            .all(|(cell, expected)| element::number(cell) == Some(expected as f64))
    }

    /// The columns, from 0, that a line such as `Columns 1 through 13` announces.
    fn announced_columns(&self) -> Option<core::ops::Range<usize>> {
        let lower = self.text.get(..self.text.len().min(60))?.to_ascii_lowercase();
        let mut scanner = Scanner(lower.strip_prefix("column")?);
        scanner.eat("s");
        let first = usize::try_from(scanner.integer()?).ok()?.checked_sub(1)?;
        let last = if scanner.eat("through") || scanner.eat("and") {
            scanner.integer()?.try_into().ok()?
        } else {
            first + 1
        };
        scanner.eat(":");
        scanner.is_done().then_some(first..last)
    }
}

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
        let unspaced =
            if line.cells.len() == 1 { element::unspaced(line.cells[0]).count() } else { 0 };
        let (leading, gaps, _) = *self.pattern.get_or_insert((line.leading, line.gaps, unspaced));
        if (leading, gaps) != (line.leading, line.gaps) {
            return Err(ReadError::at(
                number,
                "the empty cells here differ from the first row's; write every entry, zeros too",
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
            let advice = "delete it if it is a header, or give --format plain if it is a row";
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
                && line.makeup.entries.min(line.makeup.words) == 0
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
            let advice = "delete it if it is an index, or give --format plain if it holds entries";
            return Err(ReadError::at(
                extent.last_line,
                format!("the first column counts the rows; {advice}"),
            ));
        }
        walk.notes.extend(walk.has_index.then(|| "the first column is an index".to_string()));
        walk.notes.extend(walk.prose.note().filter(|_| self.latex.is_none()));
        extent.notes = walk.notes;
        Ok(extent)
    }
}
