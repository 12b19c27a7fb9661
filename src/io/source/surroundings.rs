//! A text without its matrix.

use core::ops::Range;
use std::format;

use crate::io::error::{ReadError, Result, quote};
use crate::io::field::declarations::ends_of;
use crate::io::text::scanner::{is_listed, names};
use crate::message::setting;

#[derive(Clone, Debug, Default)]
pub struct Surroundings<'a> {
    pub text: &'a str,
    /// Where the matrix is.
    pub body: Range<usize>,
}

impl<'a> Surroundings<'a> {
    pub fn before(&self) -> &'a str {
        &self.text[..self.body.start]
    }

    pub fn after(&self) -> &'a str {
        &self.text[self.body.end..]
    }

    /// The lines before the matrix with their numbers. Only the ends of a long one are given.
    pub fn lines_before(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        numbered(1, self.before())
    }

    pub fn lines_after(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        numbered(1 + self.text[..self.body.end].matches('\n').count(), self.after())
    }

    pub fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.lines_before().chain(self.lines_after())
    }

    /// The capital that is last named before the matrix, as in "where P is" or `\mathbf{A} =`.
    pub fn last_capital(&self) -> Option<&'a str> {
        let is_capital =
            |name: &&str| name.len() == 1 && name.starts_with(|c: char| c.is_ascii_uppercase());
        let mut lines = self.before().lines().rev().filter(|line| !line.trim().is_empty()).take(2);
        // One in brackets is a block of the matrix named, as in `G = [I | P]:`.
        lines.find_map(|line| names(line.rsplit([']', ')']).next()?).rfind(is_capital))
    }

    /// Refuses the P of `G = [I | P]`, wherever that is said.
    pub fn refuse_block(&self, own: &str) -> Result<()> {
        let is_identity =
            |name: &str| name == "I" || name.starts_with("I_") || is_listed(name, "eye identity");
        for (line, text) in self.lines().filter(|_| !is_listed(own, "g h i")) {
            for (open, _) in text.match_indices(['[', '(']) {
                let inside = text[open + 1..].split([']', '=']).next().unwrap_or("");
                let is_matrix = text[..open].trim_end_matches("\\left").trim_end().ends_with('=');
                if is_matrix
                    && names(inside).any(is_identity)
                    && names(inside).any(|name| name == own)
                {
                    return Err(computed(text.trim()).on(line));
                }
            }
        }
        Ok(())
    }
}

fn numbered(first: usize, text: &str) -> impl Iterator<Item = (usize, &str)> {
    let parts = (first..)
        .zip(text.lines())
        .flat_map(|(number, line)| ends_of(line).map(|part| (number, part)));
    parts.filter(|(_, part)| !part.trim().is_empty())
}

/// For a literal that is not the matrix meant, because of `cause`.
pub fn computed(cause: &str) -> ReadError {
    let advice = "print the finished matrix, and use that";
    ReadError::new(format!(
        "the list is only part of an expression with {}; {advice}",
        quote(cause.trim())
    ))
}

pub fn require_transpose(is_transposed: bool) -> Result<()> {
    if is_transposed {
        return Ok(());
    }
    let transpose = setting("transpose");
    Err(ReadError::new(format!("the matrix is transposed here; give {transpose} to read it so")))
}
