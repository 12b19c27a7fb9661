//! The one tokeniser behind every text layout.

use super::element;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Something spelt like a field element.
    Entry(&'a str),
    /// Any other run of characters.
    Word(&'a str),
    Newline,
    /// LaTeX's `\\`.
    RowBreak,
    /// `...`, and LaTeX's dots.
    Ellipsis,
    /// A bracket, a separator, a tab or another mark.
    Mark(u8),
}

/// It skips spaces, quotes, comments and rules, and can be copied to look ahead.
#[derive(Clone, Copy, Debug)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub position: usize,
    /// The line of the last token, from 1.
    pub line: usize,
    /// Where the last token starts.
    pub start: usize,
    /// Whether `1,0` is one number.
    pub decimal_comma: bool,
    /// A name that the file gives to the field's generator.
    pub generator: Option<&'a str>,
    after_newline: bool,
}

const fn is_mark(byte: u8) -> bool {
    matches!(
        byte,
        b'[' | b']'
            | b'('
            | b')'
            | b'{'
            | b'}'
            | b','
            | b';'
            | b'&'
            | b'\t'
            | b'='
            | b':'
            | b'<'
            | b'>'
            | b'|'
            | b'!'
            | b'\''
    )
}

const fn ends_run(byte: u8) -> bool {
    is_mark(byte) || matches!(byte, b' ' | b'\n' | b'"' | b'#' | b'%')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, generator: Option<&'a str>) -> Self {
        Self {
            text,
            position: 0,
            line: 1,
            start: 0,
            decimal_comma: false,
            generator,
            after_newline: false,
        }
    }

    /// A lexer that stops at a place in the text.
    pub fn until(self, end: usize) -> Self {
        Self { text: &self.text[..end], ..self }
    }

    pub fn peek(mut self) -> Option<Token<'a>> {
        self.next()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Moves forward to a place in the text.
    pub fn skip_to(&mut self, position: usize) {
        self.line += self.text[self.position..position].matches('\n').count();
        self.position = position;
    }

    /// The end of a run, with the `+`, `*` and exponents that bind more to it.
    fn run_end(&self) -> usize {
        let bytes = self.text.as_bytes();
        let (start, mut end) = (self.position, self.position + 1);
        loop {
            let breaks = |at: usize| {
                at > start
                    && matches!(
                        bytes[at..],
                        [b'\\', b'\\', ..] | [b'/', b'/' | b'*', ..] | [b'.', b'.', b'.', ..]
                    )
            };
            while end < bytes.len() && !ends_run(bytes[end]) && !breaks(end) {
                end += 1;
            }
            let closing = |close: u8| {
                bytes[end..].iter().take(24).position(|&byte| byte == close).map(|at| end + at + 1)
            };
            let is_z = matches!(
                bytes[start..end],
                [b'Z' | b'z'] | [.., b'*' | b'-' | b'+' | b' ', b'Z' | b'z']
            );
            let next = match (bytes[end - 1], &bytes[end..]) {
                (_, [b'(', b'0'..=b'9', ..]) if is_z => closing(b')'),
                (_, [b'(', b'0'..=b'9' | b'-', ..])
                    if element::is_numpy_type(&bytes[start..end]) =>
                {
                    closing(b')')
                }
                (b'^' | b'*', [b'(', b'0'..=b'9' | b'-', ..]) => closing(b')'),
                (b'^' | b'_', [b'{', ..]) => closing(b'}'),
                (b'0'..=b'9', [b',', b'0'..=b'9', ..])
                    if self.decimal_comma && !bytes[start..end].contains(&b',') =>
                {
                    Some(end + 1)
                }
                (b'+' | b'*' | b'^', [b' ', ..]) | (b'-', [b' ', ..]) if end > start + 1 => {
                    Some(end + bytes[end..].iter().take_while(|&&byte| byte == b' ').count())
                }
                (_, [b' ', b'+' | b'-', b' ', ..] | [b' ', b'*' | b'^', ..]) => Some(end + 2),
                _ => None,
            };
            match next.filter(|&next| !bytes[end..next].contains(&b'\n')) {
                Some(next) => end = next,
                None => return end,
            }
        }
    }

    fn classify(&self, run: &'a str) -> Option<Token<'a>> {
        let run = run.trim_end().trim_end_matches('$');
        let run = if run.starts_with("$.") { run } else { run.trim_start_matches('$') };
        let is_rule = run.len() >= 3 && run.bytes().all(|byte| b"-+_".contains(&byte));
        Some(match run {
            _ if element::is_element(run, self.generator) => Token::Entry(run),
            "" | "\\hline" | "\\" | "~" => return None,
            _ if is_rule => return None,
            "\\cr" => Token::RowBreak,
            _ if run.starts_with('\\') && run.ends_with("dots") => Token::Ellipsis,
            _ => Token::Word(run),
        })
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.line += usize::from(core::mem::take(&mut self.after_newline));
        loop {
            self.start = self.position;
            let (length, token) = match self.text.as_bytes()[self.position..] {
                [] => return None,
                [b' ', ..] => (1, None),
                // Nearly all of a large file is single digits.
                [b'0'..=b'9', b' ', b'0'..=b'9', ..] | [b'0'..=b'9', b'\n', ..] => {
                    (1, Some(Token::Entry(&self.rest()[..1])))
                }
                [b'\n', ..] => {
                    self.after_newline = true;
                    (1, Some(Token::Newline))
                }
                [b'%', b'{', b'\n', ..] => {
                    // MATLAB's block comment, which runs to the end of the file if it is left open.
                    self.skip_to(
                        self.rest().find("%}").map_or(self.text.len(), |end| self.position + end),
                    );
                    (0, None)
                }
                [b'#' | b'%', ..] | [b'/', b'/', ..] => {
                    (self.rest().find('\n').unwrap_or(self.rest().len()), None)
                }
                [b'/', b'*', ..] => match self.rest().find("*/") {
                    Some(end) => {
                        self.skip_to(self.position + end);
                        (2, None)
                    }
                    // An open comment must not swallow the rest of a matrix.
                    None => (self.rest().len(), Some(Token::Entry("/*"))),
                },
                [b'"', ..] => {
                    // A quoted `1,0` is one number in any file.
                    let cell = self
                        .rest()
                        .bytes()
                        .skip(1)
                        .take(32)
                        .position(|byte| byte == b'"')
                        .map(|end| &self.rest()[1..=end]);
                    let opens = self.text[..self.position].ends_with([',', ';', '\t', '\n'])
                        || self.position == 0;
                    match cell.filter(|cell| {
                        opens && cell.contains(',') && element::number(cell).is_some()
                    }) {
                        Some(cell) => (cell.len() + 2, Some(Token::Entry(cell))),
                        None => (1, None),
                    }
                }
                [b'\\', b'\\', ..] => (2, Some(Token::RowBreak)),
                [b'\\', b',' | b';' | b'!' | b':', ..] => (2, None),
                [b'.', b'.', b'.', ..] => (3, Some(Token::Ellipsis)),
                [mark, ..] if is_mark(mark) => (1, Some(Token::Mark(mark))),
                _ => {
                    let end = self.run_end();
                    (end - self.position, self.classify(&self.text[self.position..end]))
                }
            };
            self.position += length;
            if token.is_some() {
                return token;
            }
        }
    }
}
