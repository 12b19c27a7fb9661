//! The instances of decodingchallenge.org: H is the identity, then one column on each line.

use std::format;
use std::string::String;

use super::grid::ragged;
use super::layout::{Cell, Extent, Layout, Sink, check_claim};
use super::numeric::{data_lines, fields, natural};
use crate::Message;
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::io::text::element;

pub struct Challenge<'a> {
    pub text: &'a str,
}

/// The lower-case headings with their lines.
fn headings(text: &str) -> impl Iterator<Item = (usize, String)> {
    let heading = |line: &str| {
        Some(
            line.trim_start_matches([' ', '\t', '"'])
                .strip_prefix('#')?
                .trim()
                .chars()
                .take(80)
                .collect::<String>()
                .to_lowercase(),
        )
    };
    (1..).zip(text.lines()).filter_map(move |(number, line)| Some((number, heading(line)?)))
}

impl Challenge<'_> {
    fn section(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        headings(self.text)
            .take(100)
            .find(|(_, heading)| is_wanted(heading.trim_end_matches([',', ';', '"'])))
            .map(|(line, _)| line)
    }

    fn matrix_line(&self) -> Option<usize> {
        self.section(|heading| heading.starts_with("h^transpose"))
    }

    pub fn is_likely(&self) -> bool {
        self.text.contains('#') && self.matrix_line().is_some()
    }
}

impl<'a> Layout<'a> for Challenge<'a> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let missing =
            |heading: &str| ReadError::new(format!("the challenge has no `# {heading}` section"));
        let after =
            |heading: usize| data_lines(self.text).skip_while(move |&(line, _)| line <= heading);
        let start = self.matrix_line().ok_or_else(|| missing("H^transpose"))?;
        let (size_line, length) = self
            .section(|heading| heading == "n")
            .and_then(|line| after(line).next())
            .ok_or_else(|| missing("n"))?;
        let (_, length) =
            check_claim(1, natural(fields(length).next().unwrap_or(""), size_line)?, size_line)?;
        let syndrome =
            self.section(|heading| heading.starts_with("s^transpose")).filter(|&line| line > start);
        let (mut first, mut column, mut last_line) = (None, 0, start);
        for (line, text) in
            after(start).take_while(|&(line, _)| syndrome.is_none_or(|end| line < end))
        {
            let entries = fields(text).flat_map(element::unspaced);
            let count = entries.clone().count();
            let (rows, first_line) = *first.get_or_insert((count, line));
            if count != rows {
                return Err(ragged(line, count, first_line, rows));
            }
            if rows + column >= length {
                return Err(ReadError::at(
                    line,
                    format!("the matrix has more than n = {length} columns"),
                ));
            }
            for (row, entry) in entries.enumerate() {
                sink(Cell { row, column: rows + column, value: Value::Text(entry), line })
                    .map_err(|error| error.on(line))?;
            }
            (column, last_line) = (column + 1, line);
        }
        let rows = first.map_or(0, |(rows, _)| rows);
        if rows + column != length {
            return Err(ReadError::at(
                last_line,
                format!("the matrix ends after {} of its n = {length} columns", rows + column),
            ));
        }
        (0..rows).try_for_each(|row| {
            sink(Cell { row, column: row, value: Value::Integer(1), line: start })
        })?;
        let notes =
            syndrome.map(|_| Message::new("the syndrome is not used")).into_iter().collect();
        Ok(Extent { rows, columns: length, last_line, notes, ..Extent::default() })
    }
}
