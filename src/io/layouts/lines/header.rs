//! The line before the rows: the labels of a spreadsheet's columns, or the sizes of the matrix.

use std::format;

use super::line::{Line, Lines};
use crate::io::error::{ReadError, Result};
use crate::io::field::names::is_prime_power;
use crate::io::layouts::layout::Extent;
use crate::io::layouts::numeric::natural;
use crate::io::source::signs::Parameters;
use crate::io::text::element;
use crate::io::text::lexer::Lexer;
use crate::io::text::scanner::{Scanner, is_listed};
use crate::message::setting;

/// Labels of a first column that only numbers the rows.
const INDEX_LABELS: &str = "id idx index row no nr i name label";

#[derive(Clone, Copy, Debug)]
pub enum Header {
    /// One for each column, unless it may be a title with commas in it.
    Labels { count: usize, is_certain: bool, has_index: bool, names_index: bool },
    /// `rows columns`, `n k` or `n k d`: the length, and the other of the first two. The last of
    /// `k n 3` may be q.
    Sizes { length: u64, other: u64, may_have_order: bool },
}

impl Header {
    /// Whether the first cell of each row is a label.
    pub fn has_index(self) -> bool {
        matches!(self, Self::Labels { has_index: true, .. })
    }

    /// Compares a header on a line with the rows. `counts` says whether the first column counts them.
    pub fn check(self, line: usize, extent: &mut Extent, counts: bool) -> Result<()> {
        let (rows, columns) = (extent.rows as u64, extent.columns);
        match self {
            Self::Labels { count, is_certain: true, .. } if count != columns => {
                let cause = format!("this header has {count} columns, but the rows have {columns}");
                Err(ReadError::at(
                    line,
                    format!("{cause}; write every entry, zeros too, or delete the header"),
                ))
            }
            Self::Labels { count, has_index: false, names_index, .. }
                if count == columns && counts && (rows > 2 || names_index) =>
            {
                let advice = format!(
                    "delete it if it is an index, or give {} if it holds entries",
                    setting("format").to("plain")
                );
                Err(ReadError::at(
                    extent.last_line,
                    format!("the first column counts the rows; {advice}"),
                ))
            }
            Self::Sizes { length, other, .. } if other != rows => {
                // The rows may be the checks of an [n, k] code.
                if length.checked_sub(other) != Some(rows) {
                    let cause = format!(
                        "as a header this says {other} rows of length {length}, but there are {rows}"
                    );
                    return Err(ReadError::at(line, cause));
                }
                extent.stated = Some(Parameters { n: length, k: other, line });
                Ok(())
            }
            Self::Sizes { may_have_order, .. } => {
                (extent.division, extent.field_hint) = (None, may_have_order.then_some(line));
                Ok(())
            }
            Self::Labels { .. } => Ok(()),
        }
    }
}

impl<'a> Lines<'a> {
    /// The header that a line of words is, if it is delimited like one.
    pub(super) fn word_header(&self, line: &Line<'a>, next: &Line<'a>) -> Option<Header> {
        let is_text = line.makeup.entries == 0 || line.makeup.first_word.is_none();
        let is_numbered =
            line.cells.iter().skip(1).all(|cell| cell.ends_with(|c: char| c.is_ascii_digit()));
        // `Column 1,Column 2` has two words in each label, the second a count.
        let is_in_pairs = line.cells.len() == 2 * line.fields
            && line.cells.chunks(2).all(|pair| pair[0] == line.cells[0])
            && line.makeup.words == line.fields;
        if !line.is_delimited() || line.text.starts_with(['[', '(']) || !(is_text || is_in_pairs) {
            return None;
        }
        // A title has commas of its own, unlike those of the rows.
        let is_like_rows = (next.is_delimited() || next.width() == 1)
            && (next.text.contains(", ")
                || !line.text.contains(", ")
                || (is_numbered && line.fields > 2));
        let is_listing = line.cells.len() == line.fields
            && (is_numbered || line.fields > next.cells.len().min(3));
        let names_index = is_listed(line.cells[0], INDEX_LABELS);
        let has_labels = names_index && line.leading == 0 && !next.is_row(false);
        Some(Header::Labels {
            count: line.fields - usize::from(has_labels),
            is_certain: has_labels || (is_like_rows && (is_in_pairs || is_listing)),
            has_index: has_labels
                || (line.leading > next.leading && next.cells.len() == line.fields + 1),
            names_index,
        })
    }

    /// The labels of the columns, above the `\midrule` that `ahead` is at.
    pub(super) fn ruled_header(&self, line: &Line<'a>, ahead: Lexer) -> Option<Header> {
        if !self.is_latex || !Scanner(ahead.rest()).sees("\\midrule") {
            return None;
        }
        let is_text =
            !line.is_row(false) && line.cells.iter().all(|cell| element::number(cell).is_none());
        is_text.then_some(Header::Labels {
            count: line.fields,
            is_certain: true,
            has_index: false,
            names_index: false,
        })
    }

    /// The header that the first line of numbers is, if it cannot be a row.
    pub(super) fn number_header(&self, line: &Line<'a>, next: &Line<'a>) -> Result<Option<Header>> {
        let counted = self.counting_header(line, next)?;
        Ok(counted.or(self.sizes(line, next)))
    }

    /// `3 7`, `7 3` or `7,3,4` before a row of seven.
    pub fn sizes(&self, line: &Line<'a>, next: &Line<'a>) -> Option<Header> {
        let ([first, second] | [first, second, _]) = line.cells[..] else { return None };
        let (first, second) = (natural(first, 0).ok()?, natural(second, 0).ok()?);
        let length = next.width() as u64;
        let could_be_row = next.cells.len() == line.cells.len()
            && self.header_order.is_none_or(|order| length < order);
        let other = if first == length { second } else { first };
        let is_header = !self.is_latex
            && next.is_row(false)
            && !could_be_row
            && (first == length || second == length);
        let third = line.cells.get(2).and_then(|cell| natural(cell, 0).ok());
        let may_have_order = first != length && third.is_some_and(|q| q > 2 && is_prime_power(q));
        (is_header && length > 1 && other > 0).then_some(Header::Sizes {
            length,
            other,
            may_have_order,
        })
    }

    /// The `0,1,2` that pandas writes.
    fn counting_header(&self, line: &Line<'a>, next: &Line<'a>) -> Result<Option<Header>> {
        let is_from_zero = line.counts_from(0);
        let Some(order) = self.header_order.filter(|_| is_from_zero || line.counts_from(1)) else {
            return Ok(None);
        };
        let count = line.cells.len();
        let labels = |has_index| {
            Some(Header::Labels { count, is_certain: true, has_index, names_index: false })
        };
        let is_indexed = next.cells.len() == count + 1
            && (line.leading > next.leading || is_from_zero && next.cells[0] == "0");
        if is_indexed && (line.leading > 0 || count > 2) {
            return Ok(labels(true));
        }
        if !is_from_zero || !line.is_delimited() || count < 3 || next.cells.is_empty() {
            return Ok(None);
        }
        if count as u64 > order {
            let is_binary = next
                .cells
                .iter()
                .all(|cell| element::number(cell).is_some_and(|value| value <= 1.0));
            return Ok(labels(false).filter(|_| order > 2 || is_binary));
        }
        let advice = format!(
            "delete it if it is a header, or give {} if it is a row",
            setting("format").to("plain")
        );
        Err(ReadError::at(
            line.makeup.line,
            format!("this line counts up from 0 like a pandas header; {advice}"),
        ))
    }
}
