//! Why input was refused.

use core::fmt;
use std::format;
use std::string::{String, ToString};

use crate::message::{Message, inert};

/// Why input was refused. The message names the cause and, where one would settle it, the
/// setting; [`Reader`](super::Reader) has a method for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    message: Message,
    pub(super) is_limit: bool,
}

pub(super) type Result<T> = core::result::Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(message: impl ToString) -> Self {
        Self { line: None, message: Message::new(message), is_limit: false }
    }

    pub(super) fn at(line: usize, message: impl ToString) -> Self {
        Self::new(message).on(line)
    }

    pub(super) fn limit(message: impl ToString) -> Self {
        Self { is_limit: true, ..Self::new(message) }
    }

    /// Places the error on a line, unless it has one. Line 0 stands for none.
    pub(super) fn on(self, line: usize) -> Self {
        if self.line.is_some() || line == 0 {
            return self;
        }
        Self { line: Some(line), ..self.within(format_args!("line {line}")) }
    }

    /// The same error, about a place that is not a line.
    pub(super) fn within(self, place: impl fmt::Display) -> Self {
        Self { message: self.message.within(place), ..self }
    }

    /// The same error, with more to try.
    pub(super) fn advising(self, advice: impl fmt::Display) -> Self {
        Self { message: self.message.followed_by(advice), ..self }
    }

    /// The whole text, with its line, for a front that spells settings in its own way.
    pub fn message(&self) -> &Message {
        &self.message
    }

    /// The line of the fault, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl From<crate::Error> for ReadError {
    fn from(error: crate::Error) -> Self {
        Self { is_limit: matches!(error, crate::Error::TooLarge { .. }), ..Self::new(error) }
    }
}

impl From<ReadError> for Message {
    fn from(error: ReadError) -> Self {
        error.message
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl core::error::Error for ReadError {}

/// For the integers modulo a number that is not prime, or for another ring if that is 0.
pub(super) fn ring(modulus: u64) -> ReadError {
    let cause = match modulus {
        0 => "this names a ring".to_string(),
        _ => format!("the integers modulo {modulus} are no field"),
    };
    ReadError::new(format!("{cause}, and codes over rings are not supported"))
}

/// The user's text for a message: short, and with nothing that a terminal would obey.
pub(super) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown = inert(&text.chars().take(LONGEST).collect::<String>());
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
