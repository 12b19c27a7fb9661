//! Cuts a text into lines, and each line into cells.

use core::ops::Range;
use std::vec::Vec;

use crate::io::error::Result;
use crate::io::layouts::grid::{elided, too_long};
use crate::io::layouts::prose::Makeup;
use crate::io::text::element;
use crate::io::text::lexer::{Lexer, Token};
use crate::io::text::scanner::Scanner;
use crate::limits::MAX_LENGTH;
use crate::random::mix;

/// The lines, and the tokens of each, from which the separators are learnt.
const SAMPLE_LINES: usize = 50;
const SAMPLE_TOKENS: usize = 10_000;
/// The most bytes in a heading such as `Columns 1 through 13`.
const LONGEST_HEADING: usize = 60;

pub struct Lines<'a> {
    pub lexer: Lexer<'a>,
    /// Whether `;` ends a row, as in MATLAB, or an entry, as in a European CSV.
    pub semicolon_ends_row: bool,
    has_ampersands: bool,
    /// Whether only `\\` ends a row.
    pub(super) is_latex: bool,
    /// The field's order as far as it is known, unless a first row of 0, 1, 2... must be kept.
    pub(super) header_order: Option<u64>,
}

/// One line, or one LaTeX row.
#[derive(Default)]
pub struct Line<'a> {
    pub makeup: Makeup<'a>,
    /// Its entries and words.
    pub cells: Vec<&'a str>,
    /// From its first token to its last.
    pub span: Range<usize>,
    pub text: &'a str,
    /// The empty cells before the first, and a hash of where any others are.
    pub(super) leading: usize,
    pub(super) gaps: u64,
    /// The cells that separators set apart. Each may hold several words.
    pub(super) fields: usize,
    /// Whether two commas or the like have nothing between them. Tabs may only be for alignment.
    pub(super) has_hole: bool,
    /// Whether a separator follows the last cell.
    pub(super) ends_empty: bool,
}

impl<'a> Lines<'a> {
    pub fn new(mut lexer: Lexer<'a>, header_order: Option<u64>) -> Self {
        let (decimal_comma, semicolon_ends_row) =
            separators(lexer, header_order.is_some_and(|order| order <= 10));
        lexer.decimal_comma = decimal_comma;
        let has_ampersands = lexer.text.contains('&') && lexer.text.contains("\\\\");
        Self { lexer, semicolon_ends_row, has_ampersands, is_latex: false, header_order }
    }

    /// The inside of an environment.
    pub fn latex(lexer: Lexer<'a>) -> Self {
        let has_ampersands = lexer.rest().contains('&');
        Self {
            lexer,
            semicolon_ends_row: false,
            has_ampersands,
            is_latex: true,
            header_order: None,
        }
    }

    /// Reads the next line, and says whether there was one.
    pub fn read(&self, lexer: &mut Lexer<'a>, line: &mut Line<'a>) -> Result<bool> {
        let start = lexer.position;
        line.clear();
        let (mut separators, mut tabs, mut cell_start) = (0, 0, start);
        while let Some(token) = lexer.next() {
            match token {
                Token::Newline if self.is_latex => continue,
                Token::Newline => break,
                Token::Mark(b';') if self.semicolon_ends_row => break,
                Token::RowBreak => {
                    // `\\[2pt]` adds space.
                    let mut rest = Scanner(lexer.rest());
                    if rest.0.starts_with('[') && rest.skip_group('[', ']') {
                        lexer.catch_up(rest);
                    }
                    break;
                }
                Token::Ellipsis if line.makeup.first_word.is_none() => {
                    return Err(elided(lexer.line));
                }
                Token::Mark(b',' | b';' | b'&') => separators += 1,
                Token::Mark(b'\t') => tabs += usize::from(!self.is_latex),
                // Between ampersands, `2 a + 1` is one entry.
                Token::Entry(_)
                    if self.has_ampersands && separators == 0 && !line.cells.is_empty() =>
                {
                    line.cells.pop();
                    line.cells.push(&lexer.text[cell_start..lexer.position]);
                }
                Token::Entry(text) | Token::Word(text) => {
                    line.push(text, separators, tabs).map_err(|error| error.on(lexer.line))?;
                    (separators, tabs, cell_start) = (0, 0, lexer.start);
                }
                _ => {}
            }
            if line.span.is_empty() {
                (line.makeup.line, line.span.start) = (lexer.line, lexer.start);
            }
            line.span.end = lexer.position;
            line.makeup.add(token, lexer.spelling());
        }
        line.ends_empty = separators > 0 && line.is_delimited();
        if !line.is_delimited() {
            line.leading = 0;
        }
        line.text = lexer.text[line.span.clone()].trim();
        Ok(lexer.position > start)
    }

    /// The next line that is not blank, or else an empty one.
    pub fn peek(&self, mut lexer: Lexer<'a>) -> Result<Line<'a>> {
        let mut next = Line::default();
        while self.read(&mut lexer, &mut next)? && next.is_blank() {}
        Ok(next)
    }
}

/// Whether a comma is a decimal point, and whether a semicolon ends a row, from the first rows.
/// `has_digits` says that each entry is one digit, so that `110;011` is two rows.
fn separators(mut lexer: Lexer, has_digits: bool) -> (bool, bool) {
    lexer.decimal_comma = true;
    let (mut decimal_comma, mut semicolon_ends_row) = (None, None);
    for _ in 0..SAMPLE_LINES {
        let (mut entries, mut in_cell, mut is_crowded, mut is_unspaced) = (0, 0, false, has_digits);
        let (mut has_comma, mut has_semicolon, mut has_word) = (false, false, false);
        for token in lexer.by_ref().take_while(|token| *token != Token::Newline).take(SAMPLE_TOKENS)
        {
            match token {
                Token::Entry(entry) => {
                    is_crowded |= in_cell > 0;
                    is_unspaced &=
                        entry.len() > 1 && entry.bytes().all(|byte| byte.is_ascii_digit());
                    entries += 1;
                    in_cell += 1;
                }
                Token::Mark(b',') => has_comma = true,
                Token::Mark(b';') => (has_semicolon, in_cell) = (true, 0),
                Token::Word(_) => has_word = true,
                _ => {}
            }
        }
        if !has_word && (entries > 1 || has_comma) {
            let is_decimal = !(has_comma || (has_semicolon && is_crowded));
            decimal_comma = Some(is_decimal && decimal_comma.unwrap_or(true));
            semicolon_ends_row =
                semicolon_ends_row.or(has_semicolon.then_some(is_crowded || is_unspaced));
        }
    }
    (decimal_comma.unwrap_or(false), semicolon_ends_row.unwrap_or(true))
}

impl<'a> Line<'a> {
    fn clear(&mut self) {
        self.cells.clear();
        *self = Self { cells: core::mem::take(&mut self.cells), ..Self::default() };
    }

    /// Adds a cell that follows so many separators and tabs.
    #[inline]
    fn push(&mut self, text: &'a str, separators: usize, tabs: usize) -> Result<()> {
        let passed = if separators > 0 { separators } else { tabs };
        if self.cells.is_empty() {
            self.leading = passed;
        } else if passed > 1 {
            self.has_hole |= separators > 1;
            self.gaps = mix(mix(self.gaps, self.cells.len() as u64), passed as u64);
        }
        self.fields += usize::from(passed > 0 || self.cells.is_empty());
        self.cells.push(text);
        // One more cell may be an index.
        if self.cells.len() > MAX_LENGTH + 1 { Err(too_long(0)) } else { Ok(()) }
    }

    pub(super) fn is_delimited(&self) -> bool {
        self.fields > 1
    }

    pub fn is_blank(&self) -> bool {
        self.cells.is_empty()
            && (self.makeup.first_word.is_none()
                || self.text.bytes().all(|byte| b"|-+:= \t".contains(&byte)))
    }

    /// Its entries, if it is a row.
    pub fn width(&self) -> usize {
        match self.cells[..] {
            [only] => element::unspaced(only).count(),
            _ => self.cells.len(),
        }
    }

    /// Whether its cells are all entries, but for a label at the start if there `is_indexed`.
    pub fn is_row(&self, is_indexed: bool) -> bool {
        match (self.makeup.first_word, &self.cells[..]) {
            (None, _) => !self.is_label(),
            (Some(word), [only]) => {
                word == *only
                    && element::is_unspaced(only)
                    && self.text.trim_matches([',', ';', '"']) == word
            }
            (Some(word), cells) => {
                is_indexed && self.makeup.words == 1 && cells.first() == Some(&word)
            }
        }
    }

    /// Whether it is a lone capital, `n,k,d` or `a,b,c`, though each letter could be an entry.
    fn is_label(&self) -> bool {
        let letters: Vec<u8> = self
            .cells
            .iter()
            .map_while(|cell| match *cell.as_bytes() {
                [letter] if letter.is_ascii_alphabetic() => Some(letter),
                _ => None,
            })
            .collect();
        let is_alphabet =
            letters.len() > 2 && letters.windows(2).all(|pair| pair[0] + 1 == pair[1]);
        letters.len() == self.cells.len()
            && (is_alphabet
                || matches!(letters[..], [b'A'..=b'Z'] | [b'n', b'k'] | [b'n', b'k', b'd']))
    }

    /// Whether its cells count up from `first`.
    pub(super) fn counts_from(&self, first: usize) -> bool {
        self.cells
            .iter()
            .zip(first..)
            .all(|(cell, expected)| element::number(cell) == Some(expected as f64))
    }

    /// The columns, from 0, that a line such as `Columns 1 through 13` announces.
    pub fn announced_columns(&self) -> Option<Range<usize>> {
        let lower = self.text.get(..self.text.len().min(LONGEST_HEADING))?.to_ascii_lowercase();
        let mut rest = Scanner(lower.strip_prefix("column")?);
        rest.eat("s");
        let first = usize::try_from(rest.integer()?).ok()?.checked_sub(1)?;
        let last = if rest.eat_any(&["through", "and", "to"]) {
            rest.integer()?.try_into().ok()?
        } else {
            first + 1
        };
        rest.eat(":");
        rest.is_done().then_some(first..last)
    }
}
