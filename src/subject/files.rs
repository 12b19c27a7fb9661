//! A subject from files, and back into one.

use std::boxed::Box;
use std::io::Write;
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::Subject;
use super::css::Css;
use super::describe::{checks_text, matrix_text};
use crate::io::{Format, Parsed, ParsedMatrix, Reader};
use crate::message::Message;
use crate::record::text::safe;
use crate::{AnyMatrix, Field, Role, SparseMatrix};

/// A longer file is not looked at to see whether it is blank.
const LONGEST_BLANK: u64 = 1024;

impl Subject {
    /// Whatever a file holds. The path `-` is standard input.
    pub fn open(reader: &Reader, path: &Path) -> Result<Self, Message> {
        match parse(reader, path)? {
            Parsed::Matrix(file) => {
                Ok(Self { account: account(path, &file), ..Self::linear(file.matrix, file.role) })
            }
            Parsed::Css(file) => {
                let checks = checks_text(&file.hx, &file.hz);
                let line = format!("{}: {} format, {checks}", name(path), file.format);
                let mut css = Css::new(file.hx, file.hz, ["Hx", "Hz"])?;
                css.claims = [file.x_claim, file.z_claim];
                Ok(Self { reduction: Box::new(css), account: vec![Message::new(line)] })
            }
        }
    }

    /// The CSS code whose checks are in two files. A blank file has no checks.
    pub fn open_css(reader: &Reader, hx: &Path, hz: &Path) -> Result<Self, Message> {
        let (reader, names) = (reader.clone().role(Role::ParityCheck), [name(hx), name(hz)]);
        let mut account = Vec::new();
        let hx = read_checks(&reader, hx, &mut account)?;
        let hz = read_checks(&reader, hz, &mut account)?;
        let (hx, hz) = match (hx, hz) {
            (Some(hx), Some(hz)) => (hx, hz),
            (None, Some(hz)) => (without_rows(&hz), hz),
            (Some(hx), None) => {
                let hz = without_rows(&hx);
                (hx, hz)
            }
            (None, None) => {
                return Err(Message::new(format!(
                    "no matrix was found in {}",
                    names.join(" or in ")
                )));
            }
        };
        Ok(Self { reduction: Box::new(Css::new(hx, hz, [&names[0], &names[1]])?), account })
    }

    /// The code of the matrix that [`Reader::polynomials`] makes.
    pub fn polynomials(
        reader: &Reader,
        length: usize,
        constant: &str,
        generators: &[String],
        role: Role,
    ) -> Result<Self, Message> {
        let matrix = reader.parse_polynomials(length, constant, generators)?;
        let constant = match constant.contains(['+', '-']) {
            true => format!("({})", safe(constant)),
            false => safe(constant),
        };
        let line = format!(
            "the shifts of the polynomials modulo x^{length} - {constant}: {}",
            matrix_text(&matrix, role)
        );
        Ok(Self { account: vec![Message::new(line)], ..Self::linear(matrix, role) })
    }

    /// Writes the matrix of a linear code, and returns what the user should be told about that.
    pub fn write(&self, format: Format, mut out: &mut dyn Write) -> Result<Vec<Message>, Message> {
        let Some((matrix, role)) = self.reduction.matrix() else {
            let noun = self.reduction.kind().noun();
            return Err(Message::new(format!("convert takes one matrix, not {noun}")));
        };
        matrix.write(role, format, &mut out).map_err(Message::new)?;
        // The first line only describes the matrix; the others say what was left out or assumed.
        let mut notes = self.account[1..].to_vec();
        if format == Format::Alist && role == Role::Generator {
            notes.push(Message::new(
                "this alist holds a generator matrix, as its comment says; other programs expect parity checks",
            ));
        }
        if format == Format::Gap && Field::new(matrix.field().order()) != Ok(matrix.field()) {
            notes.push(Message::new(
                "GAP has only Conway's modulus, so this is an isomorphic code with the same weights",
            ));
        }
        Ok(notes)
    }
}

fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_string() } else { safe(path.display()) }
}

fn parse(reader: &Reader, path: &Path) -> Result<Parsed, Message> {
    let parsed = match is_standard_input(path) {
        true => reader.parse_stream(std::io::stdin().lock()),
        false => reader.parse_path(path),
    };
    parsed.map_err(|error| error.message().within(name(path)))
}

/// The matrix in a file, unless it is blank.
fn read_checks(
    reader: &Reader,
    path: &Path,
    lines: &mut Vec<Message>,
) -> Result<Option<AnyMatrix>, Message> {
    let is_small = path.metadata().is_ok_and(|file| file.is_file() && file.len() < LONGEST_BLANK);
    if is_small && std::fs::read(path).is_ok_and(|bytes| bytes.trim_ascii().is_empty()) {
        lines.push(Message::new("empty, so no checks").within(name(path)));
        return Ok(None);
    }
    let Parsed::Matrix(file) = parse(reader, path)? else {
        let fault = "the file holds a whole code, where one matrix is needed";
        return Err(Message::new(fault).within(name(path)));
    };
    lines.extend(account(path, &file));
    Ok(Some(file.matrix))
}

fn without_rows(like: &AnyMatrix) -> AnyMatrix {
    SparseMatrix::trusted(like.field(), like.columns(), vec![0], Vec::new(), Vec::new()).into()
}

fn account(path: &Path, file: &ParsedMatrix) -> Vec<Message> {
    let summary = format!("{} format, {}", file.format, matrix_text(&file.matrix, file.role));
    let mut lines = vec![Message::new(summary).within(name(path))];
    lines.extend(file.notes.iter().map(Message::in_brackets));
    lines
}
