//! How a bracketed matrix is cut into rows.

use std::format;

use super::find::{find_start, nesting, next_item};
use crate::io::error::{ReadError, Result};
use crate::io::layouts::layout::check_claim;
use crate::io::text::lexer::{Lexer, Token, without_comment};
use crate::io::text::scanner::{Scanner, is_name_character, names};
use crate::message::setting;

/// A number with so many digits is no element of a field of ten or fewer.
const SHORTEST_WORD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rows {
    /// A list of rows.
    Nested,
    /// Lists one after another.
    Successive,
    /// One list, in which `;` or a line end ends a row.
    ByLines,
    /// One list, whose rows have the stated length.
    Counted(usize),
    /// One list of unspaced rows, as in `['101', '011']`.
    Words,
}

pub struct Brackets<'a> {
    pub(super) whole: Lexer<'a>,
    /// Just before the matrix's first bracket.
    pub(super) start: Lexer<'a>,
    pub(super) rows: Rows,
    /// The numbers of rows and columns that a call states.
    pub(super) size: Option<(usize, usize)>,
}

impl<'a> Brackets<'a> {
    /// The layout of the first bracketed matrix, if there is one. `newline_ends_row` is for a single
    /// list, if the dialect says, and `order` is the field's as far as it is known.
    pub fn find(
        whole: Lexer<'a>,
        newline_ends_row: Option<bool>,
        order: u64,
    ) -> Result<Option<Self>> {
        let has_bracket = ['[', '{', '('].iter().any(|&bracket| whole.text.contains(bracket));
        let Some(start) = has_bracket.then(|| find_start(whole)).flatten() else { return Ok(None) };
        let is_nested = nesting(start) > 1;
        let mut brackets = Self { whole, start, rows: Rows::Nested, size: None };
        brackets.size = brackets.stated_size(is_nested)?;
        brackets.rows = match brackets.size {
            _ if is_nested => Rows::Nested,
            Some((_, columns)) => Rows::Counted(columns),
            None if brackets.holds_words(order) => Rows::Words,
            None if brackets.has_rows_on_lines(newline_ends_row)? => Rows::ByLines,
            None => Rows::Successive,
        };
        Ok(Some(brackets))
    }

    /// The text that leads up to the matrix.
    pub fn lead(&self) -> &'a str {
        self.whole.text[..self.start.position].trim_end()
    }

    /// The r and c of `Matrix(F, r, c, [`, of `MatrixSpace(F, r, c)![`, or of `M![` with such an `M`.
    fn stated_size(&self, is_nested: bool) -> Result<Option<(usize, usize)>> {
        let lead = self.lead();
        let arguments = match lead.strip_suffix(['!', '(']).map(str::trim_end) {
            Some(space) => space.strip_suffix(')').or_else(|| matrix_space_arguments(space)),
            None => lead.strip_suffix(','),
        };
        let mut numbers = arguments
            .unwrap_or("")
            .rsplitn(3, [',', '('])
            .map(|argument| size_in(argument.trim(), lead));
        match (numbers.next().flatten(), numbers.next().flatten()) {
            (Some(columns), Some(rows)) => check_claim(rows, columns, self.start.line).map(Some),
            (Some(size), None) if !is_nested => self.single_size(size),
            _ => Ok(None),
        }
    }

    /// The size of `Matrix(F, size, [`, which counts columns in Magma and rows in Sage.
    fn single_size(&self, size: u64) -> Result<Option<(usize, usize)>> {
        let line = self.lead().rsplit('\n').next().unwrap_or("");
        let Some((target, arguments)) = line.rsplit_once("atrix") else { return Ok(None) };
        let mut rest = Scanner(arguments);
        let has_field = rest.eat("(") && !rest.name().is_empty();
        rest.skip_group('(', ')');
        let is_alone = has_field && rest.0.matches(',').count() == 2 && size > 0;
        let list = self.start.take_while(|token| !token.is_close());
        let entries = list.filter(|token| matches!(token, Token::Entry(_))).count() as u64;
        let (rows, columns) = if is_alone && target.contains(":=") {
            (entries / size, size)
        } else if is_alone && (target.contains('=') || target.ends_with('m')) {
            (size, entries / size)
        } else {
            let cause = "Magma and Sage read a single size differently";
            return Err(ReadError::at(
                self.start.line,
                format!("{cause}; write Matrix(F, rows, columns, [...])"),
            ));
        };
        check_claim(rows, columns, self.start.line).map(Some)
    }

    /// Whether the first list starts with a string of digits, or a number too long for the field.
    fn holds_words(&self, order: u64) -> bool {
        let mut inside = Scanner(self.start.rest());
        inside.eat_any(&["[", "(", "{"]);
        let is_quoted = inside.eat_any(&["'", "\""]);
        let digits = inside.take(|c| c.is_ascii_digit()).len();
        inside.eat_any(&["'", "\""]);
        let is_word = if is_quoted { digits > 1 } else { digits >= SHORTEST_WORD };
        is_word && order <= 10 && inside.eat_any(&[",", ";"])
    }

    /// Whether line ends in the first list end rows, as in MATLAB, or only wrap one.
    fn has_rows_on_lines(&self, newline_ends_row: Option<bool>) -> Result<bool> {
        let lead = self.lead();
        let list = FirstList::read(self.start, lead.ends_with('='));
        // Julia puts a type before the bracket, and Oscar a field.
        let is_typed = self.start.rest().starts_with('[')
            && self.whole.text[..self.start.position].ends_with(is_name_character);
        let is_assigned = lead.ends_with('=') && !lead.ends_with(":=");
        let is_argument = lead.ends_with(['(', ',']) && !lead.ends_with("array(");
        let is_matlab =
            (is_assigned || is_argument && !list.has_commas) && !list.has_commas_at_line_ends;
        match newline_ends_row {
            _ if list.is_matlab => Ok(true),
            _ if list.lines <= 1 || list.is_followed => Ok(false),
            Some(known) => Ok(known),
            None if is_matlab || is_typed || lead.ends_with("gf(") => Ok(true),
            None if list.is_even => {
                let [wrapped, by_lines] =
                    ["magma", "matlab"].map(|name| setting("format").to(name));
                let cause = "this list could be one wrapped row or a row on each line";
                Err(ReadError::at(
                    self.start.line,
                    format!("{cause}; say which with {wrapped} or {by_lines}"),
                ))
            }
            None => Ok(false),
        }
    }
}

/// A number, or a variable that the text before gives one number and never changes.
fn size_in(argument: &str, lead: &str) -> Option<u64> {
    if !argument.starts_with(char::is_alphabetic) {
        return argument.parse().ok();
    }
    let statements = lead.lines().flat_map(|line| without_comment(line).split(';'));
    let mut definitions = statements
        .map(|statement| statement.split_once('=').unwrap_or((statement, "")))
        .filter(|(target, _)| names(target).any(|name| name == argument));
    let (target, value) = definitions.next().filter(|_| definitions.next().is_none())?;
    value.trim().parse().ok().filter(|_| target.trim_matches([':', ' ', '>']) == argument)
}

/// The arguments in `M := MatrixSpace(F, r, c)`, if the text ends with the name of such a space.
fn matrix_space_arguments(lead: &str) -> Option<&str> {
    let earlier = lead.trim_end_matches(is_name_character);
    let name = &lead[earlier.len()..];
    let definition = earlier.rsplit(['\n', ';']).find_map(|statement| {
        let (target, value) = statement.split_once('=')?;
        (target.trim_end_matches([':', ' ']).rsplit(' ').next() == Some(name)).then_some(value)
    })?;
    let is_space = definition.contains("MatrixSpace(") || definition.contains("matrix_space(");
    definition.trim_end().strip_suffix(')').filter(|_| is_space)
}

/// How the entries of the first list lie on its lines.
#[derive(Default)]
struct FirstList {
    lines: usize,
    /// Whether every line has as many entries.
    is_even: bool,
    has_commas: bool,
    has_commas_at_line_ends: bool,
    /// Whether it has a `;`, or a `...` that continues a line.
    is_matlab: bool,
    /// Whether another list comes next.
    is_followed: bool,
}

impl FirstList {
    fn read(mut lexer: Lexer, is_assigned: bool) -> Self {
        let mut list = Self { is_even: true, ..Self::default() };
        let (mut first_count, mut count) = (None, 0);
        let mut previous = lexer.find(|token| token.is_open());
        while let Some(token) = lexer.next().filter(|token| !token.is_open()) {
            let is_continuation =
                token == Token::Ellipsis && is_assigned && lexer.peek() == Some(Token::Newline);
            if token == Token::Mark(b';') || is_continuation {
                return Self { is_matlab: true, ..list };
            } else if matches!(token, Token::Entry(_)) {
                count += 1;
            } else if count > 0 && (token == Token::Newline || token.is_close()) {
                list.lines += 1;
                list.is_even &= *first_count.get_or_insert(count) == count;
                list.has_commas_at_line_ends |= previous == Some(Token::Mark(b','));
                count = 0;
            }
            list.has_commas |= token == Token::Mark(b',');
            if token.is_close() {
                break;
            }
            previous = Some(token);
        }
        Self { is_followed: next_item(&mut lexer).is_some_and(Token::is_open), ..list }
    }
}
