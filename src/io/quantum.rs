//! Matrices whose rows are Pauli operators, or span an additive code.

use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::builder::Builder;
use super::contents::{Parsed, ParsedMatrix, ParsedPaulis};
use super::error::{ReadError, Result};
use super::field::subfield::{embed, root_in};
use super::layouts::market;
use super::settings::Settings;
use super::text::lexer::without_comment;
use super::text::scanner::Scanner;
use crate::matrix::{AnyMatrix, symplectic};
use crate::message::{Message, setting};
use crate::{Field, Role};

/// A title is looked for in so many lines at the top, and this far into each.
const TITLE_LINES: usize = 100;
const TITLE_WIDTH: usize = 200;

/// What the rows of a matrix are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    Linear,
    Additive,
    /// Pauli operators as [X | Z].
    Halves,
    /// Pauli operators as x1 z1 x2 z2 and so on.
    Interleaved,
    /// Pauli operators as x + wz over GF(q^2), which is how Magma prints them.
    Compact,
}

/// What the text around a matrix says about its rows.
#[derive(Default)]
pub struct Signs {
    is_complex: bool,
    is_magma_quantum: bool,
    mentions_stabilizers: bool,
    /// The n of a title's `[[n, k]]`.
    qudits: Option<usize>,
    /// Whether the last row has a bar in its middle.
    has_bar: bool,
    /// A line that declares an additive code.
    additive: Option<usize>,
}

impl Signs {
    pub fn find(text: &str) -> Self {
        let is_complex = market::banner(text).is_some_and(|(_, line)| line.contains(" complex"));
        let mut signs = Self { is_complex, has_bar: has_bar(text), ..Self::default() };
        for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| text.contains("dditive")) {
            let code = without_comment(text);
            let is_declared = code.contains("AdditiveCode") || code.contains("Additive Code over");
            signs.additive = signs.additive.or(is_declared.then_some(line));
        }
        for line in text.lines().take(TITLE_LINES) {
            let line = line.chars().take(TITLE_WIDTH).collect::<String>().to_lowercase();
            let line = line.replace("stabiliser", "stabilizer");
            let phrases =
                ["stabilizer matrix", "stabilizer gen", "stabilizer code", "quantum code"];
            signs.mentions_stabilizers |= phrases.iter().any(|phrase| line.contains(phrase));
            signs.is_magma_quantum |= line.contains("]] quantum code over");
            if let Some((_, rest)) = line.split_once("[[")
                && rest.contains("]]")
                && line.contains(char::is_alphabetic)
            {
                let n = Scanner(rest).integer().and_then(|n| usize::try_from(n).ok());
                signs.qudits = signs.qudits.or(n);
            }
        }
        signs
    }

    /// What the rows are, as far as that is known before the matrix is read.
    pub fn rows(&self, settings: &Settings) -> Result<Rows> {
        let is_quantum = settings.is_quantum();
        let fault = match self.additive {
            _ if settings.additive && (is_quantum || self.is_complex) => {
                format!("{} is for classical codes", setting("additive"))
            }
            _ if settings.additive && settings.role == Some(Role::ParityCheck) => {
                format!("{} needs a generator matrix", setting("additive"))
            }
            _ if settings.additive => return Ok(Rows::Additive),
            _ if self.is_complex && (settings.interleaved || settings.transpose) => {
                "a complex matrix has a row for each operator and a column for each qudit".into()
            }
            _ if settings.interleaved => return Ok(Rows::Interleaved),
            _ if self.is_magma_quantum && (is_quantum || settings.role.is_none()) => {
                return Ok(Rows::Compact);
            }
            _ if is_quantum || self.is_complex => return Ok(Rows::Halves),
            Some(line) if settings.role.is_none() => {
                let (additive, linear) = (setting("additive"), setting("generator"));
                let fault = format!(
                    "this is an additive code; give {additive} for the span of its rows over the \
                     prime field, or {linear} for their linear span"
                );
                return Err(ReadError::at(line, fault));
            }
            _ => return Ok(Rows::Linear),
        };
        Err(ReadError::new(fault))
    }

    /// Whether a title says that the rows are [X | Z], and the bar or its n bears that out. A
    /// title alone may be that of one half of a CSS code.
    pub fn has_title_for(&self, settings: &Settings, columns: Option<usize>) -> bool {
        let fits = self.qudits.zip(columns).map(|(n, columns)| n.checked_mul(2) == Some(columns));
        settings.role.is_none() && self.mentions_stabilizers && fits.unwrap_or(self.has_bar)
    }

    /// What a file holds, given its matrix as it is written.
    pub fn interpret(&self, settings: &Settings, mut file: ParsedMatrix) -> Result<Parsed> {
        let columns = file.matrix.columns();
        let rows = match self.rows(settings)? {
            Rows::Linear if self.has_title_for(settings, Some(columns)) => Rows::Halves,
            // Magma's heading may also stand over its extended format.
            Rows::Compact if self.qudits.is_some_and(|n| n == columns / 2 && n != columns) => {
                Rows::Halves
            }
            rows => rows,
        };
        match rows {
            Rows::Additive => return Ok(Parsed::Additive(file)),
            Rows::Linear => {
                file.warn(self.notice(settings, &file.matrix).into_iter().collect());
                return Ok(Parsed::Matrix(file));
            }
            Rows::Compact => file.matrix = expand(&file.matrix)?,
            _ if columns % 2 == 1 => {
                let fault = format!(
                    "Pauli operators need two columns for each qudit, not {columns} in all"
                );
                return Err(ReadError::new(fault));
            }
            Rows::Interleaved => file.matrix = separate(&file.matrix)?,
            Rows::Halves => {}
        }
        Ok(Parsed::Paulis(ParsedPaulis { file, is_gauge: settings.gauge }))
    }

    /// For a classical reading of what may well be a stabilizer matrix.
    fn notice(&self, settings: &Settings, matrix: &AnyMatrix) -> Option<Message> {
        let is_possible = settings.role.is_none() && matrix.columns().is_multiple_of(2);
        let is_hinted = is_possible && (self.has_bar || self.mentions_stabilizers);
        (is_hinted && symplectic::anticommuting_pair(&matrix.to_sparse().ok()?).is_none()).then(
            || {
                Message::new(format!(
                    "read as a classical code; as [X | Z] the rows commute, so if they are the \
                 generators of a quantum code, give {}",
                    setting("stabilizer")
                ))
            },
        )
    }
}

/// The text without what would mislead the search for a matrix: the parameters in Magma's headings,
/// which look like a row, and the bar between two unspaced halves.
pub fn without_decoys<'a>(text: &'a str, settings: &Settings) -> Cow<'a, str> {
    let has_digits = settings.field.is_none_or(|field| field.order() <= 10);
    let is_unspaced = |half: &str| half.len() > 2 && half.bytes().all(|byte| byte.is_ascii_digit());
    let mend = |line: &str| {
        let inner = line.trim().trim_matches(['[', ']']);
        if let Some((x, z)) = inner.split_once('|').map(|(x, z)| (x.trim(), z.trim())) {
            return (has_digits && x.len() == z.len() && is_unspaced(x) && is_unspaced(z))
                .then(|| format!("{x}{z}\n"));
        }
        let (_, heading) = line.trim_start().strip_prefix('[')?.split_once("] ")?;
        ["Quantum code", "Additive Code"]
            .iter()
            .any(|kind| heading.contains(kind))
            .then(|| heading.into())
    };
    let lines = text.split_inclusive('\n');
    if lines.clone().take(TITLE_LINES).all(|line| mend(line).is_none()) {
        return Cow::Borrowed(text);
    }
    lines.map(|line| mend(line).unwrap_or_else(|| line.into())).collect()
}

/// Whether the last line with a bar has as many entries before it as after.
fn has_bar(text: &str) -> bool {
    let Some(bar) = text.rfind('|') else {
        return false;
    };
    let entries = |half: &str| {
        let words = half.split([' ', '\t', ',', ';', '&', '[', ']', '(', ')', '\r']);
        match words.filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
            [unspaced] => unspaced.len(),
            ref words => words.len(),
        }
    };
    let before = text[..bar].rsplit(['\n', '[']).next().unwrap_or("");
    let after = text[bar + 1..].split(['\n', ']']).next().unwrap_or("");
    entries(before) == entries(after) && entries(after) > 0
}

/// From x1 z1 x2 z2 to [X | Z].
fn separate(matrix: &AnyMatrix) -> Result<AnyMatrix> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    let mut builder = Builder::sparse(matrix.field(), rows, columns, 0)?;
    for row in 0..rows {
        for (column, value) in matrix.row(row) {
            builder.set(row, column % 2 * (columns / 2) + column / 2, value)?;
        }
    }
    builder.finish()
}

/// From x + wz over GF(q^2), where w is the root of the modulus, to [X | Z] over GF(q).
fn expand(matrix: &AnyMatrix) -> Result<AnyMatrix> {
    let (large, n) = (matrix.field(), matrix.columns());
    if large.degree() % 2 == 1 {
        let fault =
            format!("Magma writes a quantum code over a field GF(q^2), which {large} is not");
        return Err(ReadError::new(fault));
    }
    let small = Field::new(large.order().isqrt()).map_err(crate::Error::from)?;
    let (root, w) = (root_in(large, small), large.characteristic() as u16);
    let images: Vec<u16> = (0..small.order()).map(|value| embed(large, root, value)).collect();
    let mut parts = vec![(0, 0); large.order() as usize];
    for (x, &first) in (0..).zip(&images) {
        for (z, &second) in (0..).zip(&images) {
            parts[usize::from(large.add(first, large.mul(w, second)))] = (x, z);
        }
    }
    let mut builder = Builder::sparse(small, matrix.rows(), 2 * n, 0)?;
    for row in 0..matrix.rows() {
        for (column, value) in matrix.row(row) {
            let (x, z) = parts[usize::from(value)];
            builder.set(row, column, x)?;
            builder.set(row, n + column, z)?;
        }
    }
    builder.finish()
}
