//! Rows written without spaces, as in `1011` or `10w1`.

use std::format;

use super::grid::{ragged, too_long};
use super::layout::{Cell, Extent, Layout, Sink};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::value::Value;
use crate::io::text::element;
use crate::limits::MAX_LENGTH;

/// A layout whose rows are each one run of characters, taken apart.
pub struct Unspaced<'l, 'a>(pub &'l dyn Layout<'a>);

impl<'a> Layout<'a> for Unspaced<'_, 'a> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut first = None;
        let extent = self.0.walk(&mut |cell| {
            let Value::Text(text) = cell.value else { return sink(cell) };
            let length = element::unspaced(text).take(MAX_LENGTH + 1).count();
            match *first.get_or_insert((length, cell.line)) {
                _ if length > MAX_LENGTH => Err(too_long(cell.line)),
                (width, line) if width != length => Err(ragged(cell.line, length, line, width)),
                _ => element::unspaced(text).enumerate().try_for_each(|(column, entry)| {
                    sink(Cell { column, value: Value::Text(entry), ..cell })
                }),
            }
        })?;
        Ok(Extent { columns: first.map_or(0, |(width, _)| width), ..extent })
    }
}

/// Whether every row is one run of digits or symbols. It stops at the first row that is not.
pub fn is_unspaced(layout: &dyn Layout, order: u64) -> Result<bool> {
    let (mut is_run, mut is_plural, mut is_certain, mut doubt) = (true, false, false, None);
    let walked = layout.walk(&mut |cell| {
        let Value::Text(text) = cell.value else { return Ok(()) };
        // Dots are GAP's zeros, but never beside a real zero: `1.0` is a number.
        let is_decimal = text.contains('.') && (text.contains('0') || text == "1.");
        // Exponents of one digit are enough only in a small field.
        let is_power = order > 11 && text.contains('^');
        is_run &= cell.column == 0 && !is_decimal && !is_power;
        if element::unspaced(text).nth(1).is_some() {
            (is_plural, is_run) = (true, is_run && element::is_unspaced(text));
            // In a large field, `12` could be one entry or two.
            match element::number(text).is_some_and(|value| value < order as f64)
                && !text.starts_with('0')
            {
                true => doubt = doubt.or(Some((text, cell.line))),
                false => is_certain = true,
            }
        }
        if is_run && text.len() <= 3 * MAX_LENGTH { Ok(()) } else { Err(ReadError::new("enough")) }
    });
    match doubt.filter(|_| walked.is_ok() && !is_certain) {
        Some((text, line)) => Err(ReadError::at(
            line,
            format!(
                "in a field this large, {} could be one entry or several; put spaces between entries",
                quote(text)
            ),
        )),
        None => Ok(is_run && is_plural),
    }
}
