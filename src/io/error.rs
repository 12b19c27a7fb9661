//! Why input was refused.

use core::fmt;
use std::format;
use std::string::{String, ToString};

/// Why input was refused. The message names the cause and, where one would settle it, the
/// command-line flag; [`Reader`](super::Reader) has a method for each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    message: String,
    pub(super) is_limit: bool,
}

pub(super) type Result<T> = core::result::Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(message: impl ToString) -> Self {
        Self { line: None, message: message.to_string(), is_limit: false }
    }

    pub(super) fn at(line: usize, message: impl ToString) -> Self {
        Self::new(message).on(line)
    }

    pub(super) fn limit(message: impl ToString) -> Self {
        Self { is_limit: true, ..Self::new(message) }
    }

    /// Places the error on a line, unless it has one. Line 0 stands for none.
    pub(super) fn on(self, line: usize) -> Self {
        Self { line: self.line.or(Some(line).filter(|&line| line > 0)), ..self }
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

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl core::error::Error for ReadError {}

/// The user's text for a message: short, and with nothing that a terminal would obey.
pub(super) fn quote(text: &str) -> String {
    const LONGEST: usize = 40;
    let safe = |c: char| {
        if matches!(c, '\\' | '\'' | '"') { c.to_string() } else { c.escape_debug().to_string() }
    };
    let shown: String = text.chars().take(LONGEST).map(safe).collect();
    format!("`{shown}{}`", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
