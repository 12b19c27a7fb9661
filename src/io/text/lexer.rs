//! The one tokeniser behind every text layout, and behind the source code around a matrix.

use super::comment::is_operator;
use super::element;
use super::formula::{BARS, RESIDUE_CALLS};
use super::scanner::{Scanner, is_listed, is_name_character};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// Something spelt like a field element, or that stands where one should.
    Entry(&'a str),
    /// Any other run of characters.
    Word(&'a str),
    /// The inside of a string, in source code.
    Quoted(&'a str),
    Newline,
    /// LaTeX's `\\`.
    RowBreak,
    /// `...`, and LaTeX's dots.
    Ellipsis,
    /// A bracket, a separator, a tab or another mark.
    Mark(u8),
}

impl Token<'_> {
    pub fn is_open(self) -> bool {
        matches!(self, Token::Mark(b'[' | b'{' | b'('))
    }

    pub fn is_close(self) -> bool {
        matches!(self, Token::Mark(b']' | b'}' | b')'))
    }

    pub fn is_space(self) -> bool {
        matches!(self, Token::Newline | Token::Mark(b'\t'))
    }
}

/// Where one token ends and the next begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `a + 1` is one entry.
    Sums,
    /// Every space separates, as in a table of numbers.
    Fields,
    /// Names, integers, strings and single marks. `:=` is `=`, and a comparison is `?`.
    Source,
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
    pub mode: Mode,
    /// Whether `1,0` is one number.
    pub decimal_comma: bool,
    /// A name that the file gives to the field's generator.
    pub generator: Option<&'a str>,
    after_newline: bool,
}

/// The length of what comes next, and its token unless it is skipped.
type Piece<'a> = (usize, Option<Token<'a>>);

/// The most bytes between the brackets within one entry, or between the quotes of one number.
const LONGEST_GROUP: usize = 32;
/// LaTeX's rules, with those of booktabs.
const RULES: &str =
    "\\hline \\toprule \\midrule \\bottomrule \\cline \\cmidrule \\hdashline \\addlinespace";

const fn is_mark(byte: u8) -> bool {
    matches!(byte, b'[' | b']' | b'(' | b')' | b'{' | b'}' | b'<' | b'>')
        || matches!(byte, b',' | b';' | b'&' | b'\t' | b'=' | b':' | b'|' | b'!' | b'\'')
}

fn ends_run(rest: &[u8]) -> bool {
    match rest {
        [] | [b' ' | b'\n' | b'"' | b'#' | b'%', ..] => true,
        [b'\\', b'\\', ..] | [b'/', b'/' | b'*', ..] | [b'.', b'.', b'.', ..] => true,
        [byte, ..] => is_mark(*byte),
    }
}

/// A line of source code up to its comment.
pub fn without_comment(line: &str) -> &str {
    let (mut lexer, mut end) = (Lexer::new(line, None).in_mode(Mode::Source), 0);
    while lexer.next().is_some() {
        end = lexer.position;
    }
    &line[..end]
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, generator: Option<&'a str>) -> Self {
        Self {
            text,
            position: 0,
            line: 1,
            start: 0,
            mode: Mode::Sums,
            decimal_comma: false,
            generator,
            after_newline: false,
        }
    }

    pub fn in_mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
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

    /// The last token as it is written.
    pub fn spelling(&self) -> &'a str {
        &self.text[self.start..self.position]
    }

    /// Moves forward to a place in the text.
    pub fn skip_to(&mut self, position: usize) {
        self.line += self.text[self.position..position].matches('\n').count();
        self.position = position;
    }

    /// Moves to where a scanner of the rest has come.
    pub fn catch_up(&mut self, scanner: Scanner) {
        self.skip_to(self.text.len() - scanner.0.len());
    }

    fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or("")
    }

    /// Kept out of line, so that `next` is small enough to be inlined.
    #[inline(never)]
    fn next_token(&mut self) -> Option<Token<'a>> {
        loop {
            self.start = self.position;
            let (length, token) = self.piece()?;
            self.position += length;
            if token.is_some() {
                return token;
            }
        }
    }

    #[inline]
    fn piece(&mut self) -> Option<Piece<'a>> {
        Some(match self.text.as_bytes()[self.position..] {
            [] => return None,
            [b' ', ..] => (1, None),
            [b'\n', ..] => {
                self.after_newline = true;
                (1, Some(Token::Newline))
            }
            [b'#', ..] if is_operator(self.text, self.position) => self.operator(1),
            [b'/', b'/', ..] if is_operator(self.text, self.position) => self.operator(2),
            [b'#', ..] => self.hash(),
            [b'%', ..] => self.percent(),
            [b'/', b'/', ..] => (self.rest_of_line().len(), None),
            [b'/', b'*', ..] => self.block_comment(),
            [b'.', b'.', b'.', ..] => (3, Some(Token::Ellipsis)),
            _ if self.mode == Mode::Source => self.source_piece(),
            [b'"', ..] => self.quoted_number().unwrap_or((1, None)),
            [b'\\', b'\\', ..] if self.starts_pari_comment() => (self.rest_of_line().len(), None),
            [b'\\', b'\\', ..] => (2, Some(Token::RowBreak)),
            [b'\\', b',' | b';' | b'!' | b':', ..] => (2, None),
            [mark, ..] if is_mark(mark) => (1, Some(Token::Mark(mark))),
            _ => self.run(),
        })
    }

    /// An operator that looks like a comment. Among entries it is a word, so that it is refused.
    fn operator(&self, length: usize) -> Piece<'a> {
        let operator = &self.rest()[..length];
        match self.mode {
            Mode::Source => (length, Some(Token::Mark(operator.as_bytes()[0]))),
            Mode::Sums | Mode::Fields => (length, Some(Token::Word(operator))),
        }
    }

    /// A comment, or a spreadsheet's `#REF!`, `#N/A` or `####`, which stands for an entry.
    fn hash(&self) -> Piece<'a> {
        let rest = self.rest();
        let is_part = |c: char| c.is_alphabetic() || "#/0!?¡¿_".contains(c);
        let (cell, later) = rest.split_at(rest.find(|c| !is_part(c)).unwrap_or(rest.len()));
        let (before, separators) = (&self.text[..self.position], [',', ';', '\t']);
        let is_digit = |c: char| c.is_ascii_digit();
        let is_beside_cell =
            later.strip_prefix(separators).is_some_and(|next| next.starts_with(is_digit))
                || (before.strip_suffix([',', ';']).is_some_and(|last| last.ends_with(is_digit))
                    && !later.starts_with(' '));
        // Each language has its own names for them, in capitals.
        let (is_capitals, is_marked) =
            (!cell.contains(char::is_lowercase), cell.ends_with(['!', '?']));
        let is_error = matches!(cell, "#N/A" | "#NV")
            || (cell.starts_with("###") && later.starts_with([',', ';']))
            || (cell.len() > 4 && is_capitals && is_marked)
            || (cell.len() > 2 && is_beside_cell && (is_capitals || is_marked));
        if is_error {
            (cell.len(), Some(Token::Entry(cell)))
        } else {
            (self.rest_of_line().len(), None)
        }
    }

    fn percent(&mut self) -> Piece<'a> {
        let line = self.rest_of_line();
        if line == "%{" {
            // MATLAB's block comment, which runs to the end of the file if it is left open.
            let end = self.rest().find("%}").map_or(self.text.len(), |end| self.position + end);
            self.skip_to(end);
            return (0, None);
        }
        let before = self.text[..self.position].trim_end_matches(' ');
        let starts_line = before.is_empty() || before.ends_with('\n');
        let mut ahead = Scanner(&line[1..]);
        let has_number = ahead.integer().is_some();
        // PARI numbers its results: `%1 = `.
        if starts_line && has_number && !line.starts_with("% ") && ahead.eat("=") {
            return (line.len() - ahead.0.len(), None);
        }
        // Python's `% 2` ends an operand, where a comment would go on with words.
        let ends_operand = ahead.is_done() || ahead.eat_any(&[")", "]", ",", "#", "+", "=="]);
        if self.mode == Mode::Source
            && has_number
            && ends_operand
            && !before.ends_with([';', '\n'])
            && self.position > 0
        {
            return (1, Some(Token::Mark(b'%')));
        }
        if self.mode == Mode::Source && is_operator(self.text, self.position) {
            return self.operator(1);
        }
        // After a string it formats what follows.
        if self.mode == Mode::Source && before.ends_with(['"', '\'']) && line.contains('(') {
            return (1, Some(Token::Mark(b'%')));
        }
        (line.len(), None)
    }

    fn block_comment(&mut self) -> Piece<'a> {
        let Some(end) = self.rest().find("*/") else {
            // An open comment must not swallow the rest of a matrix.
            return (self.rest().len(), Some(Token::Entry("/*")));
        };
        self.skip_to(self.position + end);
        (2, None)
    }

    /// `\\ text` at the start of a line. LaTeX would have an entry or a command there.
    fn starts_pari_comment(&self) -> bool {
        (self.position == 0 || self.text[..self.position].ends_with('\n'))
            && Scanner(&self.rest_of_line()[2..]).take(char::is_alphabetic).len() > 1
            && !self.rest_of_line().contains('&')
    }

    /// A quoted `1,0` is one number in any file.
    fn quoted_number(&self) -> Option<Piece<'a>> {
        let inside = &self.rest()[1..];
        let cell = &inside[..inside.bytes().take(LONGEST_GROUP).position(|byte| byte == b'"')?];
        let opens =
            self.position == 0 || self.text[..self.position].ends_with([',', ';', '\t', '\n']);
        let is_number = opens && cell.contains(',') && element::number(cell).is_some();
        is_number.then_some((cell.len() + 2, Some(Token::Entry(cell))))
    }

    fn source_piece(&self) -> Piece<'a> {
        let rest = self.rest();
        match *rest.as_bytes() {
            [b':', b'=', ..] | [b'<', b'-', b' ', ..] => (2, Some(Token::Mark(b'='))),
            [b'=' | b'!' | b'~', b'=', ..] => (2, Some(Token::Mark(b'?'))),
            [b'\\', b'\\', ..] => (self.rest_of_line().len(), None),
            [b'\t' | b'\\' | b'`', ..] => (1, None),
            [b'~', b'\n', ..] if self.text[..self.position].ends_with('\n') => (1, None),
            [quote @ (b'"' | b'\''), ..] => self.string(quote),
            [byte, ..] if byte.is_ascii_punctuation() && byte != b'_' => {
                (1, Some(Token::Mark(byte)))
            }
            [b'0'..=b'9', ..] => {
                let digits = Scanner(rest).take(|c| c.is_ascii_digit());
                (digits.len(), Some(Token::Entry(digits)))
            }
            _ => match rest.find(|c| !is_name_character(c)).unwrap_or(rest.len()) {
                0 => (rest.chars().next().map_or(1, char::len_utf8), Some(Token::Mark(b'?'))),
                length => (length, Some(Token::Word(&rest[..length]))),
            },
        }
    }

    /// A string that ends on its line, or the `'` that transposes what it follows.
    fn string(&self, quote: u8) -> Piece<'a> {
        let before = &self.text[..self.position];
        let is_formatted =
            before.strip_suffix('f').is_some_and(|rest| !rest.ends_with(is_name_character));
        if quote == b'\''
            && !is_formatted
            && before.ends_with(|c| is_name_character(c) || ")]}.'".contains(c))
        {
            return (1, Some(Token::Mark(quote)));
        }
        let inside = &self.rest()[1..];
        match inside.bytes().position(|byte| byte == quote || byte == b'\n') {
            Some(0) if inside.as_bytes()[0] == quote => (2, None),
            Some(end) if inside.as_bytes()[end] == quote => {
                (end + 2, Some(Token::Quoted(&inside[..end])))
            }
            _ => (1, None),
        }
    }

    /// A run of characters, with the `+`, `*`, exponents and arguments that bind more to it.
    fn run(&self) -> Piece<'a> {
        let bytes = self.rest().as_bytes();
        // Tables are nearly all plain integers, to which nothing binds.
        let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let is_whole = match bytes.get(digits) {
            Some(b' ') => {
                self.mode == Mode::Fields || bytes.get(digits + 1).is_some_and(u8::is_ascii_digit)
            }
            Some(b',') => !self.decimal_comma,
            next => matches!(next, None | Some(b'\n' | b'\t')),
        };
        if digits > 0 && is_whole {
            return (digits, Some(Token::Entry(&self.rest()[..digits])));
        }
        let mut end = 1;
        loop {
            while !ends_run(&bytes[end..]) {
                end += 1;
            }
            match self.bound_length(&bytes[..end], &bytes[end..]) {
                Some(more) if !bytes[end..end + more].contains(&b'\n') => end += more,
                _ => return self.classify(&self.rest()[..end]),
            }
        }
    }

    /// How much of what follows belongs to the run.
    fn bound_length(&self, run: &[u8], rest: &[u8]) -> Option<usize> {
        let through =
            |close: u8| Some(rest.iter().take(LONGEST_GROUP).position(|&byte| byte == close)? + 1);
        let spaces = || Some(rest.iter().take_while(|&&byte| byte == b' ').count());
        let ends_in_bar = || BARS.iter().any(|bar| run.ends_with(bar.as_bytes()));
        match (run[run.len() - 1], rest) {
            (b'0'..=b'9', [b',', b'0'..=b'9', ..])
                if self.decimal_comma && !run.contains(&b',') =>
            {
                Some(1)
            }
            _ if self.mode == Mode::Fields => None,
            (b'^' | b'*', [b'(', b'0'..=b'9' | b'-', ..]) => through(b')'),
            (_, [b'(', b'0'..=b'9' | b'-', ..]) if takes_arguments(run) => through(b')'),
            (b'^' | b'_', [b'{', ..]) => through(b'}'),
            (_, [b'{', ..]) if ends_in_bar() => through(b'}'),
            (b'+' | b'*' | b'^' | b'-', [b' ', ..]) if run.len() > 1 => spaces(),
            (_, [b' ', b'+' | b'-', b' ', ..] | [b' ', b'*' | b'^', ..]) => Some(2),
            (b'r' | b'e', [b' ', ..]) if ends_in_bar() => spaces(),
            _ => None,
        }
    }

    fn classify(&self, whole: &'a str) -> Piece<'a> {
        if whole.bytes().all(|byte| byte.is_ascii_digit()) {
            return (whole.len(), Some(Token::Entry(whole)));
        }
        // Magma's `V!` before a row in a list.
        let later = self.rest()[whole.len()..].trim_start_matches(' ');
        if let Some(row) = later.strip_prefix('!')
            && Scanner(row).sees("[")
            && self.text[..self.position].trim_end().ends_with([',', '['])
        {
            return (self.rest().len() - row.len(), None);
        }
        let run = whole.trim_end().trim_end_matches('$');
        let run = if run.starts_with("$.") { run } else { run.trim_start_matches('$') };
        let token = match run {
            // GAP's wrapped lines leave a `~`, which is also LaTeX's space.
            "" | "\\" | "~" => None,
            // A zero block in a table of shifts.
            "-" if self.mode == Mode::Fields => Some(Token::Entry(run)),
            _ if element::is_element(run, self.generator) => Some(Token::Entry(run)),
            _ if run.len() >= 3 && run.bytes().all(|byte| b"-+_".contains(&byte)) => None,
            _ if is_listed(run, RULES) => return (self.rule_length(run, whole.len()), None),
            "\\cr" | "\\tabularnewline" => Some(Token::RowBreak),
            _ if run.starts_with('\\') && run.ends_with("dots") => Some(Token::Ellipsis),
            _ => Some(Token::Word(run)),
        };
        (whole.len(), token)
    }

    /// The length of a rule with its arguments, as in `\cmidrule(lr){1-3}`.
    fn rule_length(&self, name: &str, length: usize) -> usize {
        let line = self.rest_of_line();
        let mut scanner = Scanner(&line[length..]);
        scanner.skip_group('[', ']');
        if name.starts_with("\\c") {
            scanner.skip_group('(', ')');
            scanner.skip_group('{', '}');
        }
        line.len() - scanner.0.len()
    }
}

/// Whether a run ends in `Z`, `Mod` or `np.int64`, whose arguments are part of the entry.
fn takes_arguments(run: &[u8]) -> bool {
    let name = run.rsplit(|byte| b"*+- ".contains(byte)).next().unwrap_or(run);
    matches!(name, b"Z" | b"z")
        || RESIDUE_CALLS.iter().any(|call| call.as_bytes() == name)
        || element::is_numpy_type(run)
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.line += usize::from(core::mem::take(&mut self.after_newline));
        // Nearly all of a large file is single digits, which are worth taking without a call.
        if let [b' ', b'0'..=b'9', b' ', b'0'..=b'9', ..] = self.text.as_bytes()[self.position..] {
            (self.start, self.position) = (self.position + 1, self.position + 2);
            return Some(Token::Entry(self.spelling()));
        }
        self.next_token()
    }
}
