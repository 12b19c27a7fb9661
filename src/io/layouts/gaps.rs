//! Blank lines between rows, which may divide two matrices.

use core::ops::Range;
use std::format;
use std::vec::Vec;

use super::layout::Extent;
use crate::io::error::ReadError;
use crate::message::{Message, setting};

/// The gap before each row but the first.
#[derive(Default)]
pub struct Gaps {
    previous_end: Option<usize>,
    /// The lines in each gap, and the line of the row after it.
    gaps: Vec<(usize, usize)>,
    /// The zeros that the last row starts with, and whether any row had no more than the one before.
    zeros: Option<usize>,
    steps_back: bool,
}

/// Whether a line between two rows sets them apart. A rule with a crossing, or the empty row of
/// SymPy's print, is part of a matrix.
fn divides(line: &str) -> bool {
    let line = line.trim_matches([' ', '\t', ',', ';', '"']);
    line.starts_with(['#', '%', '/']) || line.bytes().all(|byte| b"-=_".contains(&byte))
}

impl Gaps {
    pub fn add_row(&mut self, text: &str, span: Range<usize>, line: usize) {
        let digits =
            text[span.clone()].bytes().filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'.');
        let zeros = Some(digits.take_while(|byte| b"0.".contains(byte)).count());
        self.steps_back |= zeros <= core::mem::replace(&mut self.zeros, zeros);
        if let Some(end) = self.previous_end.replace(span.end) {
            let between =
                text[end..span.start].split_once('\n').and_then(|(_, rest)| rest.rsplit_once('\n'));
            let size = between
                .map_or(0, |(lines, _)| lines.split('\n').filter(|line| divides(line)).count());
            self.gaps.push((size, line));
        }
    }

    /// The rows, from 0, before which the gap is wider than the least, each with its line. A file
    /// with a gap after every row is only spaced out.
    pub fn divisions(&self) -> impl Iterator<Item = (usize, usize)> {
        let least = self.gaps.iter().map(|&(size, _)| size).min();
        let wider = (1..).zip(&self.gaps).filter(move |(_, gap)| Some(gap.0) > least);
        wider.map(|(row, &(_, line))| (row, line))
    }

    /// Whether the last row came after a gap.
    pub fn ends_divided(&self) -> bool {
        self.divisions().last().is_some_and(|(row, _)| row == self.gaps.len())
    }

    /// Warns of a gap, and doubts rows that could as well be two matrices. One staircase could not.
    pub fn check(&self, extent: &mut Extent) {
        let Some((_, line)) = self.divisions().next() else { return };
        let ends = self.divisions().map(|(row, _)| row).chain([self.gaps.len() + 1]);
        let starts = [0].into_iter().chain(self.divisions().map(|(row, _)| row));
        if self.steps_back && starts.zip(ends).filter(|(start, end)| end - start > 1).count() > 1 {
            let advice = format!(
                "give {} if they are several codes, or close the gap if they are one",
                setting("each")
            );
            let cause = format!("a gap divides these rows from those before; {advice}");
            extent.division = Some(ReadError::at(line, cause));
        }
        extent.warnings.push(Message::new(format!(
            "the rows on both sides of the gap before line {line} were read as one matrix"
        )));
    }

    /// Adds advice to an error about a row that came after a gap.
    pub fn explain(&self, error: ReadError) -> ReadError {
        match self.ends_divided() {
            true => {
                error.advising(format!("if another code starts here, give {}", setting("each")))
            }
            false => error,
        }
    }
}

pub fn second_matrix(line: usize) -> ReadError {
    let advice = format!("keep only one in the file, or give {} to solve each", setting("each"));
    ReadError::at(line, format!("a second matrix starts here; {advice}"))
}
