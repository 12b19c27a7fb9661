//! MacKay's alist: sizes, greatest weights, weights, then the lists of columns and of rows.
//!
//! Non-binary collections may leave out the greatest weights and the lists of columns.

use std::vec::Vec;
use std::{format, vec};

use super::layout::{Cell, Extent, Layout, Sink, check_sparse_claim};
use super::numeric::{fields, lines_after_title, natural, naturals};
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::sorting::{pair, sort_by_number};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    row: u32,
    column: u32,
    value: u32,
    line: u32,
}

/// Whose list is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Column,
    Row,
}

/// The first line.
#[derive(Clone, Copy)]
struct Sizes {
    rows: usize,
    columns: usize,
    /// The q of the q-ary kind.
    order: Option<u64>,
    line: usize,
}

pub struct Alist {
    sizes: Sizes,
    edges: Vec<Edge>,
    /// For the q-ary kind: whether its values are exponents.
    pub has_exponents: bool,
}

/// Each number with its line.
type Number<'a> = (usize, &'a str);
/// Each weight with its line.
type Weights = Vec<(usize, u64)>;

/// The alist, sound or not, if the text is one and not a narrow matrix or a matrix under its sizes.
pub fn recognise(text: &str, has_field: bool) -> Option<Result<Alist>> {
    let lines = lines_after_title(text);
    let mut first = lines.clone().map(|(_, line)| line);
    let (sizes, heaviest) = (first.next()?, first.next()?);
    let is_valued = naturals::<3>(sizes).is_some();
    let is_bracketed = || {
        (text.contains(']') || text.contains('}'))
            && lines
                .clone()
                .flat_map(|(_, line)| fields(line))
                .any(|field| matches!(field, "]" | "}"))
    };
    if !(is_valued || naturals::<2>(sizes).is_some()) || is_bracketed() {
        return None;
    }
    let width = |(_, line): (usize, &str)| fields(line).count();
    let is_rectangle = lines.clone().skip(2).all(|line| width(line) == fields(heaviest).count());
    if naturals::<2>(heaviest).is_none() {
        return (is_valued && !is_rectangle).then(|| Alist::new(text).ok()).flatten().map(Ok);
    }
    let is_binary = |skipped| {
        lines
            .clone()
            .skip(skipped)
            .flat_map(|(_, line)| fields(line))
            .all(|field| matches!(field, "0" | "1"))
    };
    let is_narrow = is_rectangle && !is_valued;
    if is_narrow && (has_field || is_binary(0)) {
        return None;
    }
    let alist = Alist::new(text);
    let could_be_nothing_else =
        !is_narrow && first.next().is_some() && !is_binary(usize::from(is_rectangle));
    (alist.is_ok() || could_be_nothing_else).then_some(alist)
}

impl Alist {
    pub fn new(text: &str) -> Result<Self> {
        let (line, first) =
            lines_after_title(text).next().ok_or_else(|| truncated(text, "its size"))?;
        let numbers =
            fields(first).take(4).map(|field| natural(field, line)).collect::<Result<Vec<_>>>()?;
        let ([columns, rows] | [columns, rows, _]) = numbers[..] else {
            return Err(ReadError::at(
                line,
                "an alist starts with its numbers of columns and rows",
            ));
        };
        let (rows, columns) = check_sparse_claim(rows, columns, line)?;
        let sizes = Sizes { rows, columns, order: numbers.get(2).copied(), line };
        let parser = Parser { text, sizes };
        let edges = parser
            .both_lists()
            .or_else(|error| parser.rows_alone(2).or(parser.rows_alone(1)).ok_or(error))?;
        Ok(Self { sizes, edges, has_exponents: false })
    }

    /// The q of the q-ary kind, and its line.
    pub fn order(&self) -> Option<(u64, usize)> {
        self.sizes.order.map(|order| (order, self.sizes.line))
    }
}

fn truncated(text: &str, what: &str) -> ReadError {
    ReadError::at(text.trim_end().lines().count(), format!("the alist ends before {what}"))
}

struct Parser<'a> {
    text: &'a str,
    sizes: Sizes,
}

impl<'a> Parser<'a> {
    /// The numbers after so many lines, as one stream, however they are wrapped.
    fn numbers(&self, skipped: usize) -> impl Iterator<Item = Number<'a>> + Clone + use<'a> {
        let lines = lines_after_title(self.text).skip(skipped);
        lines.flat_map(|(line, text)| fields(text).map(move |field| (line, field)))
    }

    /// The usual alist. The lists of rows may be missing, and then the weights too.
    fn both_lists(&self) -> Result<Vec<Edge>> {
        let (line, second) = lines_after_title(self.text)
            .nth(1)
            .ok_or_else(|| truncated(self.text, "its greatest weights"))?;
        let [heaviest_column, _] = naturals(second).ok_or_else(|| {
            ReadError::at(line, "the second line of an alist holds its two greatest weights")
        })?;
        let [mut by_column, mut by_row] = self
            .with_weights()
            .or_else(|error| self.without_weights(heaviest_column).unwrap_or(Err(error)))?;
        sort(&mut by_column)?;
        sort_by_place(&mut by_row);
        let entry = |edge: Option<&Edge>| edge.map(|edge| (edge.row, edge.column, edge.value));
        let pairs = (0..by_column.len().max(by_row.len()))
            .map(|index| (by_column.get(index), by_row.get(index)));
        match pairs
            .filter(|_| !by_row.is_empty())
            .find(|&(first, second)| entry(first) != entry(second))
        {
            Some((first, second)) => {
                let edge = first.into_iter().chain(second).min().copied().unwrap_or_default();
                let place = format!("row {}, column {}", edge.row + 1, edge.column + 1);
                Err(ReadError::at(
                    edge.line as usize,
                    format!("the lists of rows and of columns disagree about {place}"),
                ))
            }
            None => Ok(by_column),
        }
    }

    fn with_weights(&self) -> Result<[Vec<Edge>; 2]> {
        let numbers = &mut self.numbers(2);
        let (column_weights, row_weights) =
            (self.weights(numbers, self.sizes.columns)?, self.weights(numbers, self.sizes.rows)?);
        let by_column = self.lists(numbers, Side::Column, &column_weights)?;
        let has_rows = numbers.clone().any(|(_, field)| field != "0");
        let by_row =
            if has_rows { self.lists(numbers, Side::Row, &row_weights)? } else { Vec::new() };
        check_end(numbers)?;
        check_weights(&by_column, Side::Row, &row_weights)?;
        Ok([by_column, by_row])
    }

    /// The non-binary kind with only the lists of rows, whose weights follow so many lines.
    fn rows_alone(&self, skipped: usize) -> Option<Vec<Edge>> {
        self.sizes.order?;
        let numbers = &mut self.numbers(skipped);
        let column_weights = self.weights(numbers, self.sizes.columns).ok()?;
        let row_weights = self.weights(numbers, self.sizes.rows).ok()?;
        let mut edges = self.lists(numbers, Side::Row, &row_weights).ok()?;
        check_end(numbers)
            .and(check_weights(&edges, Side::Column, &column_weights))
            .and(sort(&mut edges))
            .ok()?;
        Some(edges)
    }

    /// Without weights each list is a line. `None` if the lines do not fit that reading.
    fn without_weights(&self, heaviest_column: u64) -> Option<Result<[Vec<Edge>; 2]>> {
        let (lines, Sizes { rows, columns, order, .. }) =
            (lines_after_title(self.text).skip(2), self.sizes);
        let most_fields = heaviest_column.saturating_mul(if order.is_some() { 2 } else { 1 });
        let fits = [columns, columns + rows].contains(&lines.clone().count())
            && lines
                .clone()
                .take(columns)
                .all(|(_, text)| fields(text).count() as u64 <= most_fields);
        fits.then(|| {
            let mut lists = [Vec::new(), Vec::new()];
            for (index, (line, text)) in lines.enumerate() {
                let (side, own) = index
                    .checked_sub(columns)
                    .map_or((Side::Column, index), |row| (Side::Row, row));
                let mut numbers = fields(text).map(|field| (line, field));
                while let Some(edge) = self.next_edge(&mut numbers, side, own)? {
                    lists[side as usize].push(edge);
                }
            }
            Ok(lists)
        })
    }

    fn weights(
        &self,
        numbers: &mut dyn Iterator<Item = Number<'a>>,
        count: usize,
    ) -> Result<Weights> {
        let mut next = || {
            let (line, field) =
                numbers.next().ok_or_else(|| truncated(self.text, "its weights"))?;
            Ok((line, natural(field, line)?))
        };
        (0..count).map(|_| next()).collect()
    }

    fn lists(
        &self,
        numbers: &mut dyn Iterator<Item = Number<'a>>,
        side: Side,
        weights: &Weights,
    ) -> Result<Vec<Edge>> {
        let mut edges = Vec::new();
        for (own, &(_, weight)) in weights.iter().enumerate() {
            for _ in 0..weight {
                let missing =
                    || truncated(self.text, &format!("the list of {} {}", side.name(), own + 1));
                edges.push(self.next_edge(numbers, side, own)?.ok_or_else(missing)?);
            }
        }
        Ok(edges)
    }

    /// The next entry in the list of a column or a row, past any padding.
    fn next_edge(
        &self,
        numbers: &mut dyn Iterator<Item = Number<'a>>,
        side: Side,
        own: usize,
    ) -> Result<Option<Edge>> {
        let (name, count) = match side {
            Side::Column => ("row", self.sizes.rows),
            Side::Row => ("column", self.sizes.columns),
        };
        while let Some((line, field)) = numbers.next() {
            let index = natural(field, line)?;
            let mut value = 1;
            if self.sizes.order.is_some() {
                let (line, field) = numbers
                    .next()
                    .ok_or_else(|| ReadError::at(line, "an index has no value after it"))?;
                value = u32::try_from(natural(field, line)?).unwrap_or(u32::MAX);
            }
            if index > count as u64 {
                return Err(ReadError::at(
                    line,
                    format!("there is no {name} {index}: the alist has {count}"),
                ));
            }
            if let Some(other) = (index as u32).checked_sub(1) {
                let (row, column) =
                    if side == Side::Column { (other, own as u32) } else { (own as u32, other) };
                return Ok(Some(Edge { row, column, value, line: line as u32 }));
            }
        }
        Ok(None)
    }
}

impl Side {
    fn name(self) -> &'static str {
        if self == Self::Row { "row" } else { "column" }
    }
}

fn sort_by_place(edges: &mut [Edge]) {
    sort_by_number(edges, |edge| pair(edge.row, edge.column));
}

/// Sorts by rows, and refuses an entry that is listed twice.
fn sort(edges: &mut [Edge]) -> Result<()> {
    sort_by_place(edges);
    match edges
        .windows(2)
        .find(|pair| (pair[0].row, pair[0].column) == (pair[1].row, pair[1].column))
    {
        Some(pair) => Err(ReadError::at(
            pair[1].line as usize,
            format!("row {} is listed twice for one column", pair[1].row + 1),
        )),
        None => Ok(()),
    }
}

/// Only padding may be left.
fn check_end<'a>(mut numbers: impl Iterator<Item = Number<'a>>) -> Result<()> {
    match numbers.find(|&(_, field)| field != "0") {
        Some((line, _)) => {
            Err(ReadError::at(line, "the alist has more numbers than its weights call for"))
        }
        None => Ok(()),
    }
}

fn check_weights(edges: &[Edge], side: Side, weights: &Weights) -> Result<()> {
    let mut counted = vec![0; weights.len()];
    for edge in edges {
        counted[if side == Side::Row { edge.row } else { edge.column } as usize] += 1;
    }
    for (index, (&(line, weight), counted)) in weights.iter().zip(counted).enumerate() {
        if weight != counted {
            let cause = format!(
                "{} {} should have weight {weight}, but the lists give it {counted}",
                side.name(),
                index + 1
            );
            return Err(ReadError::at(line, cause));
        }
    }
    Ok(())
}

impl<'a> Layout<'a> for Alist {
    fn is_sparse(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        for edge in &self.edges {
            let value = if self.has_exponents {
                Value::Power(edge.value.into())
            } else {
                Value::Integer(edge.value.into())
            };
            let line = edge.line as usize;
            sink(Cell { row: edge.row as usize, column: edge.column as usize, value, line })
                .map_err(|error| error.on(line))?;
        }
        Ok(Extent {
            rows: self.sizes.rows,
            columns: self.sizes.columns,
            last_line: usize::MAX,
            ..Extent::default()
        })
    }
}
