//! A sparse matrix as SciPy, MATLAB and Octave print it, or as Octave saves it.

use core::ops::Range;
use std::format;
use std::vec::Vec;

use super::array::Triples;
use super::gaps::second_matrix;
use super::grid::elided;
use super::layout::{Extent, Layout, Sink};
use super::numeric::naturals;
use super::prose::Prose;
use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::io::text::lexer::Lexer;
use crate::io::text::scanner::{Scanner, after};
use crate::message::Message;

/// The first entry is within so many lines.
const MOST_HEADINGS: usize = 20;
const OCTAVE_TYPE: &str = "# type: sparse";

pub struct Coordinates {
    triples: Triples,
    body: Range<usize>,
    has_shape: bool,
}

/// The row, the column and the value of `(0, 3)  1` or `(1, 4) -> 1`.
fn printed_entry(line: &str) -> Option<(i64, i64, i64)> {
    let mut rest = Scanner(line);
    let row = rest.eat("(").then(|| rest.integer())??;
    let column = rest.eat(",").then(|| rest.integer())??;
    rest.eat(")").then(|| rest.eat("->"))?;
    Some((row, column, Value::Text(rest.0.trim()).integer().ok()??))
}

fn saved_entry(line: &str) -> Option<(i64, i64, i64)> {
    let (place, value) = line.trim().rsplit_once(' ')?;
    let [row, column] = naturals(place)?;
    Some((row as i64, column as i64, Value::Text(value).integer().ok()??))
}

pub fn is_likely(text: &str) -> bool {
    text.lines()
        .take(MOST_HEADINGS)
        .any(|line| printed_entry(line).is_some() || line.starts_with(OCTAVE_TYPE))
}

/// What the lines before the entries say.
struct Heading {
    shape: Option<[u64; 2]>,
    count: Option<u64>,
    is_scipy: bool,
}

impl Heading {
    fn read(text: &str) -> Self {
        let number = |keys: &[&'static str]| {
            keys.iter()
                .flat_map(|key| after(text, key))
                .find_map(|mut rest| Some(rest.integer()? as u64))
        };
        let scipy = after(text, "shape (")
            .find_map(|mut rest| Some([rest.integer()?, rest.eat(",").then(|| rest.integer())??]));
        let octave = number(&["rows =", "rows:"]).zip(number(&["cols =", "columns:"]));
        // MATLAB's `3×7 sparse double matrix`.
        let matlab = text.lines().filter(|line| line.contains("sparse")).find_map(|line| {
            let mut rest = Scanner(line);
            Some([rest.integer()?, rest.eat_any(&["×", "x"]).then(|| rest.integer())??])
        });
        Self {
            shape: scipy
                .or(matlab)
                .map(|sides| sides.map(|side| side as u64))
                .or(octave.map(<[u64; 2]>::from)),
            count: number(&["nnz =", "nnz:"])
                .or(number(&["with"]).filter(|_| text.contains("stored"))),
            is_scipy: scipy.is_some(),
        }
    }
}

impl Coordinates {
    pub fn new(text: &str) -> Result<Self> {
        let entry = if text.contains(OCTAVE_TYPE) { saved_entry } else { printed_entry };
        let (mut entries, mut body, mut position) = (Vec::new(), None::<Range<usize>>, 0);
        for (number, line) in (1..).zip(text.split_inclusive('\n')) {
            let span = position..position + line.trim_end().len();
            position += line.len();
            if let Some(entry) = entry(line) {
                let body = body.get_or_insert(span.start..span.start);
                if !text[body.end..span.start].trim().is_empty() {
                    return Err(second_matrix(number));
                }
                body.end = span.end;
                entries.push(entry);
            } else if line.trim_start().starts_with(':') {
                return Err(elided(number));
            } else if Scanner(line).sees("(") {
                return Err(ReadError::at(number, "this is not an entry such as (0, 3) 1"));
            }
        }
        let body = body.ok_or_else(|| ReadError::new("no matrix was found"))?;
        let heading = Heading::read(&text[..body.start]);
        if let Some(count) = heading.count.filter(|&count| count != entries.len() as u64) {
            return Err(ReadError::new(format!(
                "{count} entries are announced, but {} are listed",
                entries.len()
            )));
        }
        let mut prose = Prose::default();
        let mut later = Lexer::new(text, None);
        later.skip_to(body.end);
        prose.push_all(later)?;
        prose.check(3, 0)?;
        // SciPy counts from 0, and puts a tab before the value.
        let has_zero = entries.iter().any(|&(row, column, _)| row == 0 || column == 0);
        if !(heading.is_scipy || has_zero || text[body.clone()].contains(")\t")) {
            entries.iter_mut().for_each(|entry| (entry.0, entry.1) = (entry.0 - 1, entry.1 - 1));
        }
        let least = |side: fn(&(i64, i64, i64)) -> i64| {
            entries.iter().map(side).max().map_or(0, |last| last as u64 + 1)
        };
        let shape = heading.shape.unwrap_or([least(|entry| entry.0), least(|entry| entry.1)]);
        Ok(Self {
            triples: Triples::new(shape, entries)?,
            body,
            has_shape: heading.shape.is_some(),
        })
    }
}

impl<'a> Layout<'a> for Coordinates {
    fn is_sparse(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut extent =
            Extent { body: self.body.clone(), last_line: usize::MAX, ..self.triples.walk(sink)? };
        if !self.has_shape {
            let warning = format!(
                "no size is given, so the last entries make it {} x {}",
                extent.rows, extent.columns
            );
            extent.warnings.push(Message::new(warning));
        }
        Ok(extent)
    }
}
