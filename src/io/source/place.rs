//! An expression that holds the matrix, or something that was made from it.

use core::ops::Range;

use super::statements::Statement;
use super::surroundings::computed;
use crate::io::error::{ReadError, Result};
use crate::io::text::lexer::Token;
use crate::io::text::scanner::is_listed;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// An operator or an index.
    Operator,
    UnknownCall,
    Dual,
    /// Another matrix for the same code.
    Description,
}

#[derive(Clone, Copy, Debug)]
pub struct Derived<'a> {
    pub change: Change,
    pub cause: &'a str,
    pub line: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Value<'a> {
    Matrix,
    Code,
    Derived(Derived<'a>),
}

impl<'a> Value<'a> {
    fn changed(self, change: Change, cause: &'a str, line: usize) -> Self {
        match self {
            Self::Derived(earlier) if change != Change::UnknownCall || earlier.change == change => {
                self
            }
            _ => Self::Derived(Derived { change, cause, line }),
        }
    }
}

impl Derived<'_> {
    pub fn refusal(self) -> ReadError {
        computed(self.cause).on(self.line)
    }
}

/// An expression that holds the value, and the statement that it is in.
pub struct Place<'s, 'a> {
    pub statement: &'s Statement<'a>,
    pub span: Range<usize>,
    pub value: Value<'a>,
    /// Whether it grew from the literal itself.
    pub is_literal: bool,
}

impl Place<'_, '_> {
    pub fn line(&self) -> usize {
        self.statement.items[self.span.end - 1].line
    }

    pub fn change(&mut self, change: Change, cause: Range<usize>) {
        self.value = self.value.changed(change, self.statement.spelling(cause), self.line());
    }
}

/// An operator beside the expression derives something from it, and an assignment to it edits it.
pub fn check_neighbours(place: &mut Place) -> Result<()> {
    let (statement, Range { start, end }) = (place.statement, place.span.clone());
    let is_edit = match place.value {
        Value::Derived(derived) => {
            derived.change == Change::Operator
                && statement.has_mark(end, "=")
                && statement.has_mark(end - 1, ")]}")
        }
        _ => false,
    };
    let operator = end + usize::from(statement.has_mark(end, "."));
    let is_update =
        statement.has_mark(operator, "+-*/^@%&|") && statement.has_mark(operator + 1, "=");
    if (is_edit || is_update) && !statement.is_prose {
        return Err(computed(statement.spelling(start..statement.items.len())).on(place.line()));
    }
    let is_free_before = match statement.before(start) {
        None | Some(Token::Quoted(_)) => true,
        Some(Token::Word(word)) => !is_listed(word, "cat meet join diff div mod xor"),
        _ => statement.has_mark(start - 1, "([{<,=:|"),
    };
    let is_free_after = match statement.token(end) {
        None => true,
        Some(Token::Word(word)) => is_listed(word, "where over do"),
        Some(Token::Mark(b'.')) => end + 1 == statement.items.len(),
        _ => statement.has_mark(end, ")]}>,:"),
    };
    if !is_free_before {
        place.change(Change::Operator, start - 1..start);
    } else if !is_free_after {
        place.change(Change::Operator, end..statement.items.len());
    }
    Ok(())
}

/// Whether a token is directly inside the brackets of a call or an index.
pub fn is_argument(statement: &Statement, at: usize) -> bool {
    statement.items[at].parent.is_some_and(|open| callee(statement, open).is_some())
}

/// The name of what is called by a bracket: the `f` of `f(` and of `f(x)(`.
pub fn callee(statement: &Statement, open: usize) -> Option<usize> {
    let mut name = open.checked_sub(1)?;
    if statement.has_mark(name, ")}") {
        name = statement.items[name].partner?.checked_sub(1)?;
    }
    statement
        .word(name)
        .filter(|word| !is_listed(word, "return in if and or not assert"))
        .map(|_| name)
}

/// The start of a name with its owners, as in `np.linalg.matrix_rank`.
pub fn callee_start(statement: &Statement, mut name: usize) -> usize {
    while name >= 2 && statement.has_mark(name - 1, ".") && statement.is_glued(name) {
        match callee(statement, name - 1) {
            Some(owner) => name = owner,
            None => return name - 1,
        }
    }
    name
}
