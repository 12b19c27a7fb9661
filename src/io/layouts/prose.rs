//! Lines of text around a matrix. One that might be a row is never dropped in silence.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::io::error::{ReadError, Result, quote};
use crate::io::text::lexer::{Lexer, Token};

/// What one line is made of. Entries and words within brackets do not count.
#[derive(Clone, Copy, Debug, Default)]
pub struct Makeup<'a> {
    pub line: usize,
    pub entries: usize,
    pub words: usize,
    /// The most entries with nothing but separators between them, within brackets or not.
    longest_run: usize,
    /// The same outside brackets.
    longest_bare_run: usize,
    run: usize,
    depth: usize,
    assigns: bool,
    /// Whether the last token was a name, and whether this is its argument, as in `GF(127)`.
    follows_name: bool,
    is_argument: bool,
    starts_with_number: bool,
    /// The most digits in a word that is mostly digits, as a damaged unspaced row would be.
    digits: usize,
    pub first_word: Option<&'a str>,
}

impl<'a> Makeup<'a> {
    pub fn new(line: usize) -> Self {
        Self { line, ..Self::default() }
    }

    /// `text` is the token as it is written.
    #[inline]
    pub fn add(&mut self, token: Token<'a>, text: &'a str) {
        let follows_name =
            core::mem::replace(&mut self.follows_name, matches!(token, Token::Word(_)));
        if !matches!(token, Token::Entry(_)) {
            self.is_argument = follows_name && token == Token::Mark(b'(');
        }
        match token {
            Token::Entry(entry) => {
                self.entries += usize::from(self.depth == 0);
                self.run += 1;
                self.longest_run = self.longest_run.max(self.run);
                if self.depth == 0 {
                    self.longest_bare_run = self.longest_bare_run.max(self.run);
                }
                self.starts_with_number |= self.first_word.is_none()
                    && self.run == 1
                    && entry.starts_with(|c: char| c.is_ascii_digit());
                self.count_digits(entry);
                return;
            }
            Token::Mark(b',' | b';' | b'\t' | b'&' | b'|') => return,
            Token::Word(word) => {
                self.words += usize::from(self.depth == 0);
                self.count_digits(word);
            }
            Token::Mark(b'[' | b'(' | b'{' | b'<') => self.depth += 1,
            Token::Mark(b']' | b')' | b'}' | b'>') => self.depth = self.depth.saturating_sub(1),
            Token::Mark(b'=') => self.assigns = true,
            _ => {}
        }
        self.run = 0;
        self.first_word.get_or_insert(text);
    }

    fn count_digits(&mut self, text: &str) {
        if text.len() > 1 && !(self.is_argument && text.len() <= 5) {
            let digits = text.bytes().filter(u8::is_ascii_digit).count();
            self.digits = self.digits.max(if 2 * digits >= text.len() { text.len() } else { 0 });
        }
    }

    /// `unspaced` is the length of a row that is one run of digits, or else 0.
    pub fn might_be_row(&self, width: usize, unspaced: usize) -> bool {
        if unspaced > 1 {
            let is_alone = self.entries + self.words <= 2;
            return self.longest_run >= unspaced.max(4)
                || (self.digits >= unspaced.div_ceil(2).max(2) && (is_alone || self.digits >= 8));
        }
        if self.longest_run >= width.max(4) || self.assigns {
            return self.longest_run >= width.max(4) || self.longest_bare_run >= width.max(2);
        }
        // In a sentence, `A` and `F_3` are no entries.
        if self.words > 1 && self.longest_run < 2 && !self.starts_with_number {
            return false;
        }
        let is_as_long = 2 * self.entries >= width && self.entries + self.words + 1 >= width;
        self.entries >= self.words.max(1)
            && (is_as_long || (self.starts_with_number && self.entries > 1))
    }
}

/// The lines that were not read as rows.
#[derive(Debug, Default)]
pub struct Prose<'a> {
    lines: Vec<Makeup<'a>>,
}

/// A file with more text than this is not a matrix with a title.
const MOST_LINES: usize = 10_000;

impl<'a> Prose<'a> {
    pub fn push(&mut self, makeup: Makeup<'a>) -> Result<()> {
        if self.lines.len() == MOST_LINES {
            return Err(ReadError::at(
                makeup.line,
                format!("no matrix: {MOST_LINES} lines are text"),
            ));
        }
        self.lines.push(makeup);
        Ok(())
    }

    /// Takes every line that a lexer has left.
    pub fn push_all(&mut self, mut lexer: Lexer<'a>) -> Result<()> {
        let mut makeup = None;
        while let Some(token) = lexer.next() {
            match token {
                Token::Newline => makeup.take().map_or(Ok(()), |makeup| self.push(makeup))?,
                token => makeup.get_or_insert(Makeup::new(lexer.line)).add(token, lexer.spelling()),
            }
        }
        makeup.map_or(Ok(()), |makeup| self.push(makeup))
    }

    /// Refuses any line that could be a row of this width, or of so many unspaced digits.
    pub fn check(&self, width: usize, unspaced: usize) -> Result<()> {
        self.lines
            .iter()
            .find(|makeup| makeup.might_be_row(width, unspaced))
            .map_or(Ok(()), |makeup| Err(damaged(makeup)))
    }

    /// The first line that has an entry, for when no line is a clean row.
    pub fn likeliest_row(&self) -> Option<ReadError> {
        self.lines
            .iter()
            .find(|makeup| makeup.might_be_row(2, 0) || makeup.might_be_row(1, 4))
            .map(damaged)
    }

    /// A note that names the lines, up to a few.
    pub fn note(&self) -> Option<String> {
        let numbers: Vec<String> =
            self.lines.iter().take(6).map(|makeup| makeup.line.to_string()).collect();
        match self.lines.len() {
            0 => None,
            1 => Some(format!("line {} is text, not a row", numbers[0])),
            2..=6 => Some(format!("lines {} are text, not rows", numbers.join(", "))),
            count => Some(format!(
                "lines {} and {} more are text, not rows",
                numbers.join(", "),
                count - 6
            )),
        }
    }
}

pub fn damaged(makeup: &Makeup) -> ReadError {
    let fault = match makeup.first_word {
        Some(word) => format!("{} is not a field element", quote(word)),
        None => "it is outside the matrix".to_string(),
    };
    ReadError::at(
        makeup.line,
        format!("this line might be a row, but {fault}; mend it, or put # before it if it is text"),
    )
}
