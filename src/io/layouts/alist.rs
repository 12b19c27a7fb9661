//! MacKay's alist: sizes, greatest weights, weights, then the lists of columns and of rows.

use core::cell::OnceCell;
use std::format;
use std::vec::Vec;

use super::layout::{Cell, Extent, Layout, Sink, check_sparse_claim};
use super::numeric::{data_lines, fields, natural};
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::io::text::element;
use crate::message::setting;

pub struct Alist<'a> {
    text: &'a str,
    /// For the q-ary kind: whether its values are exponents, if that is known.
    pub exponents: Option<bool>,
    /// Parsed once, for both walks.
    edges: OnceCell<Result<(Header, Vec<Edge>)>>,
}

/// Row, column, value and line.
type Edge = (u32, u32, u32, u32);

struct Header {
    rows: usize,
    columns: usize,
    is_valued: bool,
    heaviest_column: u64,
}

impl<'a> Alist<'a> {
    pub fn new(text: &'a str, exponents: Option<bool>) -> Self {
        Self { text, exponents, edges: OnceCell::new() }
    }

    /// The lines from the first that starts with a digit: a title may come before it.
    fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + Clone {
        data_lines(self.text).skip_while(|(_, line)| {
            fields(line).any(|field| {
                field.contains(char::is_alphabetic) && element::number(field).is_none()
            })
        })
    }

    /// The q of the q-ary kind, and its line.
    pub fn order(&self) -> Option<(u64, usize)> {
        let (line, text) = self.lines().next()?;
        Some((natural(fields(text).nth(2)?, line).ok()?, line))
    }

    /// Whether the file is an alist, sound or not, rather than a matrix of two columns.
    pub fn is_likely(&self, has_field: bool) -> bool {
        let widths = self.lines().map(|(_, line)| fields(line).take(4).count());
        let is_numeric = self
            .lines()
            .take(2)
            .all(|(line, text)| fields(text).take(4).all(|field| natural(field, line).is_ok()));
        let is_bracketed = || {
            (self.text.contains(']') || self.text.contains('}'))
                && self.lines().any(|(_, line)| line.contains([']', '}']))
        };
        if !is_numeric
            || !matches!(widths.clone().take(2).collect::<Vec<_>>()[..], [2 | 3, 2])
            || is_bracketed()
        {
            return false;
        }
        let is_binary =
            self.lines().all(|(_, line)| fields(line).all(|field| matches!(field, "0" | "1")));
        match widths.clone().all(|width| width == 2) {
            true => !is_binary && !has_field && self.edges().is_ok(),
            false => (!is_binary && widths.clone().nth(2).is_some()) || self.edges().is_ok(),
        }
    }

    fn header(&self) -> Result<Header> {
        let mut lines = self.lines();
        let mut numbers = |what: &str| {
            let (line, text) = lines.next().ok_or_else(|| self.truncated(what))?;
            Ok::<_, ReadError>((
                line,
                fields(text)
                    .take(4)
                    .map(|field| natural(field, line))
                    .collect::<Result<Vec<_>>>()?,
            ))
        };
        let ((line, size), (second, heaviest)) =
            (numbers("its size")?, numbers("its greatest weights")?);
        let ([columns, rows] | [columns, rows, _]) = size[..] else {
            return Err(ReadError::at(
                line,
                "an alist starts with its numbers of columns and rows",
            ));
        };
        let (rows, columns) = check_sparse_claim(rows, columns, line)?;
        let [heaviest_column, _] = heaviest[..] else {
            return Err(ReadError::at(
                second,
                "the second line of an alist holds its two greatest weights",
            ));
        };
        Ok(Header { rows, columns, is_valued: size.len() == 3, heaviest_column })
    }

    fn truncated(&self, what: &str) -> ReadError {
        ReadError::at(self.text.trim_end().lines().count(), format!("the alist ends before {what}"))
    }

    fn edges(&self) -> Result<&(Header, Vec<Edge>)> {
        self.edges.get_or_init(|| self.parse()).as_ref().map_err(Clone::clone)
    }

    fn parse(&self) -> Result<(Header, Vec<Edge>)> {
        let header = self.header()?;
        let lists = self
            .with_weights(&header)
            .or_else(|error| self.without_weights(&header).unwrap_or(Err(error)))?;
        let [mut by_column, mut by_row] = lists;
        by_column.sort_unstable();
        by_row.sort_unstable();
        if let Some(pair) =
            by_column.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        {
            return Err(ReadError::at(
                pair[1].3 as usize,
                format!("row {} is listed twice for one column", pair[1].0 + 1),
            ));
        }
        let entry = |edge: &Edge| (edge.0, edge.1, edge.2);
        if !by_row.is_empty() && !by_row.iter().map(entry).eq(by_column.iter().map(entry)) {
            let differing = by_row
                .iter()
                .zip(&by_column)
                .find(|(a, b)| entry(a) != entry(b))
                .map(|(a, b)| a.min(b));
            let edge = differing
                .or(by_row.get(by_column.len()))
                .or(by_column.get(by_row.len()))
                .copied()
                .unwrap_or_default();
            let place = format!("row {}, column {}", edge.0 + 1, edge.1 + 1);
            return Err(ReadError::at(
                edge.3 as usize,
                format!("the lists of rows and of columns disagree about {place}"),
            ));
        }
        Ok((header, by_column))
    }

    /// With the weights known, the numbers are one stream, however they are padded or wrapped.
    fn with_weights(&self, header: &Header) -> Result<[Vec<Edge>; 2]> {
        let mut numbers = self
            .lines()
            .skip(2)
            .flat_map(|(line, text)| fields(text).map(move |field| (line, field)));
        let mut weights = |count: usize| -> Result<Vec<(usize, u64)>> {
            let next = |_| {
                numbers
                    .next()
                    .ok_or_else(|| self.truncated("its weights"))
                    .and_then(|(line, field)| Ok((line, natural(field, line)?)))
            };
            (0..count).map(next).collect()
        };
        let weights = [weights(header.columns)?, weights(header.rows)?];
        let mut lists = [Vec::new(), Vec::new()];
        for (side, weights) in weights.iter().enumerate() {
            for (own, &(_, weight)) in weights.iter().enumerate() {
                for _ in 0..weight {
                    match header.next_edge(&mut numbers, side, own)? {
                        Some(edge) => lists[side].push(edge),
                        None if side == 1 && lists[1].is_empty() => break,
                        None => {
                            return Err(self.truncated(&format!(
                                "the list of {} {}",
                                ["column", "row"][side],
                                own + 1
                            )));
                        }
                    }
                }
            }
        }
        if let Some((line, _)) = numbers.find(|&(_, field)| field != "0") {
            return Err(ReadError::at(
                line,
                "the alist has more numbers than its weights call for",
            ));
        }
        let mut counted = std::vec![0; header.rows];
        lists[0].iter().for_each(|edge| counted[edge.0 as usize] += 1);
        match weights[1]
            .iter()
            .zip(counted)
            .enumerate()
            .find(|(_, ((_, weight), counted))| weight != counted)
        {
            Some((row, (&(line, weight), counted))) => Err(ReadError::at(
                line,
                format!(
                    "row {} should have weight {weight}, but the columns give it {counted}",
                    row + 1
                ),
            )),
            None => Ok(lists),
        }
    }

    /// Without weights each list is a line. `None` if the lines do not fit that reading.
    fn without_weights(&self, header: &Header) -> Option<Result<[Vec<Edge>; 2]>> {
        let (lines, per_edge) = (self.lines().skip(2), 1 + u64::from(header.is_valued));
        let is_list = |(_, text): (usize, &str)| {
            fields(text).count() as u64 <= header.heaviest_column.saturating_mul(per_edge)
        };
        if ![header.columns, header.columns + header.rows].contains(&lines.clone().count())
            || !lines.clone().take(header.columns).all(is_list)
        {
            return None;
        }
        let mut lists = [Vec::new(), Vec::new()];
        for (index, (line, text)) in lines.enumerate() {
            let (side, own) = index.checked_sub(header.columns).map_or((0, index), |row| (1, row));
            let mut numbers = fields(text).map(|field| (line, field));
            while let Some(edge) = header.next_edge(&mut numbers, side, own).transpose() {
                match edge {
                    Ok(edge) => lists[side].push(edge),
                    Err(error) => return Some(Err(error)),
                }
            }
        }
        Some(Ok(lists))
    }
}

impl Header {
    /// The next entry in the list of a column (side 0) or a row (side 1), past any padding.
    fn next_edge<'a>(
        &self,
        numbers: &mut impl Iterator<Item = (usize, &'a str)>,
        side: usize,
        own: usize,
    ) -> Result<Option<Edge>> {
        while let Some((line, field)) = numbers.next() {
            let index = natural(field, line)?;
            let value = match self.is_valued.then(|| numbers.next()) {
                None => 1,
                Some(Some((line, field))) => natural(field, line)?.min(u32::MAX.into()) as u32,
                Some(None) => return Err(ReadError::at(line, "an index has no value after it")),
            };
            let (name, count) = [("row", self.rows), ("column", self.columns)][side];
            if index > count as u64 {
                return Err(ReadError::at(
                    line,
                    format!("there is no {name} {index}: the alist has {count}"),
                ));
            }
            if let Some(other) = (index as u32).checked_sub(1) {
                let (row, column) =
                    if side == 0 { (other, own as u32) } else { (own as u32, other) };
                return Ok(Some((row, column, value, line as u32)));
            }
        }
        Ok(None)
    }
}

impl<'a> Layout<'a> for Alist<'a> {
    fn is_sparse(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let (header, edges) = self.edges()?;
        let exponents = match (self.order(), self.exponents) {
            (None, _) => false,
            (Some(_), Some(exponents)) => exponents,
            (Some((_, line)), None) => {
                let [powers, integers] =
                    ["alist-powers", "alist-integers"].map(|name| setting("format").to(name));
                return Err(ReadError::at(
                    line,
                    format!(
                        "the values of a q-ary alist are exponents in some collections and integers in others; choose {powers} or {integers}"
                    ),
                ));
            }
        };
        for &(row, column, value, line) in edges {
            let value =
                if exponents { Value::Power(value.into()) } else { Value::Integer(value.into()) };
            let line = line as usize;
            sink(Cell { row: row as usize, column: column as usize, value, line })
                .map_err(|error| error.on(line))?;
        }
        Ok(Extent {
            rows: header.rows,
            columns: header.columns,
            last_line: usize::MAX,
            ..Extent::default()
        })
    }
}
