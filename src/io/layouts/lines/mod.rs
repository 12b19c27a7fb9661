//! A row on each line: plain text, CSV, GAP's `Display`, MATLAB's display, and LaTeX.

mod rows;

use std::vec::Vec;

use crate::io::error::{ReadError, Result};
use crate::io::layouts::expression;
use crate::io::layouts::grid::{elided, too_long};
use crate::io::layouts::prose::Makeup;
use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;
use crate::limits::MAX_LENGTH;
use crate::random::mix;

pub struct Lines<'a> {
    lexer: Lexer<'a>,
    /// Whether `;` ends a row, as in MATLAB, or an entry, as in a European CSV.
    semicolon_ends_row: bool,
    has_ampersands: bool,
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
    /// Whether two commas or the like have nothing between them. Tabs may only be for alignment.
    has_hole: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut lexer: Lexer<'a>, header_order: Option<u64>) -> Self {
        let (decimal_comma, semicolon_ends_row) = separators(lexer);
        lexer.decimal_comma = decimal_comma;
        let has_ampersands = lexer.text.contains('&') && lexer.text.contains("\\\\");
        Self { lexer, semicolon_ends_row, has_ampersands, latex: None, header_order }
    }

    /// The layout of the first `array` or `matrix` environment, if there is one.
    pub fn latex(lexer: Lexer<'a>, is_transposed: bool) -> Result<Option<Self>> {
        let mut environments = lexer.text.match_indices("\\begin{").filter_map(|(start, _)| {
            let length = lexer.text[start..].bytes().take(40).position(|byte| byte == b'}')?;
            let name = &lexer.text[start..=start + length];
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
        expression::check_latex(&lexer.text[..start], after.rest(), is_transposed)
            .map_err(|error| error.on(after.line))?;
        let latex = Some([lexer.until(start), after]);
        Ok(Some(Self {
            lexer: body.until(after.position),
            semicolon_ends_row: false,
            has_ampersands: body.until(after.position).rest().contains('&'),
            latex,
            header_order: None,
        }))
    }

    /// Reads the next line, and says whether there was one.
    fn read(&self, lexer: &mut Lexer<'a>, line: &mut Line<'a>) -> Result<bool> {
        line.cells.clear();
        (line.leading, line.gaps, line.is_delimited) = (0, 0, false);
        let (start, mut separators, mut tabs) = (lexer.position, 0, 0);
        let (mut makeup, mut cell_start) = (None, start);
        line.has_hole = false;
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
                // Between ampersands, `2 a + 1` is one entry.
                Token::Entry(_)
                    if self.has_ampersands && separators == 0 && !line.cells.is_empty() =>
                {
                    line.cells.pop();
                    line.cells.push(&lexer.text[cell_start..lexer.position]);
                }
                Token::Entry(text) | Token::Word(text) => {
                    cell_start = lexer.start;
                    line.has_hole |= separators > 1 && !line.cells.is_empty();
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
            let is_decimal = !(has_comma || (has_semicolon && crowded));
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
                || (self.cells.len() > 2
                    && self
                        .cells
                        .windows(2)
                        .all(|pair| pair[0].as_bytes()[0] + 1 == pair[1].as_bytes()[0])));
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
