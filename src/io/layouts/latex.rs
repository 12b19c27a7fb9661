//! A LaTeX `array`, `tabular` or `matrix` environment.

use core::ops::Range;

use super::gaps::second_matrix;
use super::layout::{Extent, Layout, Sink};
use super::lines::Lines;
use super::prose::Prose;
use crate::io::error::{ReadError, Result};
use crate::io::source::surroundings::{computed, require_transpose};
use crate::io::text::lexer::Lexer;
use crate::io::text::scanner::Scanner;

/// The most bytes in `\begin{name}`.
const LONGEST_BEGIN: usize = 40;

pub struct Latex<'a> {
    rows: Lines<'a>,
    /// The text before and after the environment.
    around: [Lexer<'a>; 2],
}

/// Where each `\begin{...}` of a matrix is.
pub fn beginnings(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.match_indices("\\begin{").filter_map(|(start, _)| {
        let end =
            start + text[start..].bytes().take(LONGEST_BEGIN).position(|byte| byte == b'}')? + 1;
        let name = &text[start..end];
        let is_matrix = ["matrix", "array", "tabular"].iter().any(|kind| name.contains(kind))
            && !name.contains("eqn");
        is_matrix.then_some(start..end)
    })
}

impl<'a> Latex<'a> {
    /// The layout of the environment, if there is one.
    pub fn find(lexer: Lexer<'a>, is_transposed: bool) -> Result<Option<Self>> {
        let mut beginnings = beginnings(lexer.text);
        let Some(begin) = beginnings.next() else { return Ok(None) };
        let mut body = lexer;
        if let Some(second) = beginnings.next() {
            body.skip_to(second.start);
            return Err(second_matrix(body.line));
        }
        let mut options = Scanner(&lexer.text[begin.end..]);
        options.skip_group('[', ']');
        if !lexer.text[begin.clone()].contains("matrix") {
            options.skip_group('{', '}');
        }
        body.catch_up(options);
        let Some(length) = body.rest().find("\\end{") else {
            return Err(ReadError::at(body.line, "this environment has no \\end"));
        };
        let mut after = body;
        after.skip_to(body.position + length);
        check_formula(&lexer.text[..begin.start], after.rest(), is_transposed)
            .map_err(|error| error.on(after.line))?;
        Ok(Some(Self {
            rows: Lines::latex(body.until(after.position)),
            around: [lexer.until(begin.start), after],
        }))
    }
}

/// Refuses an environment that is a block or a factor of the matrix meant.
fn check_formula(before: &str, after: &str, is_transposed: bool) -> Result<()> {
    let is_operator = |text: &str| {
        ["I_", "\\mid", "\\otimes", "\\oplus", "\\cdot ", "\\times"]
            .iter()
            .any(|sign| text.contains(sign))
    };
    let line = before.trim_end().rsplit('\n').next().unwrap_or("");
    let lead = line.split('%').next().unwrap_or("").rsplit(['=', '$']).next().unwrap_or("");
    if is_operator(lead) {
        return Err(computed(lead));
    }
    let mut tail = Scanner(after.split_once('}').map_or("", |(_, tail)| tail));
    if tail.eat("\\right") {
        tail.eat_any(&[")", "]", "|", "."]);
    }
    if tail.sees("^") {
        return require_transpose(is_transposed);
    }
    let next = tail.0.split_whitespace().next().unwrap_or("");
    if is_operator(next) || next == "\\cdot" || next == "+" { Err(computed(next)) } else { Ok(()) }
}

impl<'a> Layout<'a> for Latex<'a> {
    fn may_be_unspaced(&self) -> bool {
        true
    }

    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let [before, after] = self.around;
        let extent = self.rows.walk(sink)?;
        let mut prose = Prose::default();
        prose.push_all(before)?;
        prose.push_all(after)?;
        if extent.columns > 1 {
            prose.check(extent.columns, 0)?;
        }
        Ok(Extent { body: before.text.len()..after.position, ..extent })
    }
}
