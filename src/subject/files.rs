//! A subject from files, and back into one.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::Subject;
use super::css::Css;
use super::describe::{checks_text, matrix_text};
use crate::io::crc::Crc;
use crate::io::{Format, Parsed, ParsedMatrix, Reader, Span};
use crate::message::Message;
use crate::record::kind::Kind;
use crate::record::text::safe;
use crate::{AnyMatrix, Field, Role, SparseMatrix};

/// A longer file is not looked at to see whether it is blank.
const LONGEST_BLANK: u64 = 1024;

impl Subject {
    /// Whatever a file holds. The path `-` is standard input.
    pub fn open(reader: &Reader, path: &Path) -> Result<Self, Message> {
        Self::of_file(parse(reader, path)?, path)
    }

    /// Whatever the contents of a file hold. `name` stands for the file in messages.
    pub fn read(reader: &Reader, name: &Path, bytes: &[u8]) -> Result<Self, Message> {
        let parsed = reader.parse(bytes).map_err(|error| error.message().within(self::name(name)));
        Self::of_file(parsed?, name)
    }

    pub(super) fn of_file(parsed: Parsed, path: &Path) -> Result<Self, Message> {
        let introduce = |subject: Result<Self, Message>, format: Format, notes: &[Message]| {
            let mut subject = subject.map_err(|error| error.within(name(path)))?;
            let summary = Message::new(format!("{format} format, {}", subject.account[0]));
            let notes = notes.iter().map(Message::in_brackets);
            subject.account.splice(..1, [summary.within(name(path))].into_iter().chain(notes));
            Ok(subject)
        };
        match parsed {
            Parsed::Paulis(paulis) => {
                let (warnings, file) = (warnings(path, &paulis.file), paulis.file);
                let subject = Self::of_paulis(file.matrix, paulis.is_gauge);
                Ok(Self { warnings, ..introduce(subject, file.format, &file.notes)? })
            }
            Parsed::Additive(file) => {
                let (warnings, subject) = (warnings(path, &file), Self::additive(file.matrix));
                Ok(Self { warnings, ..introduce(subject, file.format, &file.notes)? })
            }
            Parsed::Model(model) => introduce(Self::of_model(model), Format::Dem, &[]),
            Parsed::Circuit => Err(needs_analysis(path)),
            Parsed::Matrix(file) => Ok(Self {
                account: account(path, &file),
                warnings: warnings(path, &file),
                ..Self::linear(file.matrix, file.role)
            }),
            Parsed::Css(file) => {
                let checks = checks_text(&file.hx, &file.hz);
                let line = format!("{}: {} format, {checks}", name(path), file.format);
                let mut css = Css::new(file.hx, file.hz, ["Hx", "Hz"])?;
                css.claims = [file.x_claim, file.z_claim];
                let notes = file.notes.iter().map(Message::in_brackets);
                Ok(Self::new(css, [Message::new(line)].into_iter().chain(notes).collect()))
            }
        }
    }

    /// The CSS code whose checks are in two files. A blank file has no checks.
    pub fn open_css(reader: &Reader, hx: &Path, hz: &Path) -> Result<Self, Message> {
        let names = [name(hx), name(hz)];
        let ([hx, hz], Remarks { account, warnings }) = read_pair(reader, [hx, hz])?;
        Ok(Self { warnings, ..Self::new(Css::new(hx, hz, [&names[0], &names[1]])?, account) })
    }

    /// The subject that [`Subject::observed`] makes of two files. A blank file has no rows.
    pub fn open_observed(
        reader: &Reader,
        checks: &Path,
        observables: &Path,
    ) -> Result<Self, Message> {
        let ([checks, observables], remarks) = read_pair(reader, [checks, observables])?;
        let mut subject = Self::observed(checks, observables)?;
        subject.account.splice(..1, remarks.account);
        Ok(Self { warnings: remarks.warnings, ..subject })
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

    /// The code of a CRC on messages of so many bits. Its distance is the CRC's Hamming distance.
    ///
    /// The polynomial is written out, as in `x^16+x^12+x^5+1`, or is a number that includes the
    /// highest term, as in `0x11021`. Column j of a word is the coefficient of x^j.
    pub fn crc(polynomial: &str, data_bits: usize) -> Result<Self, Message> {
        let crc = Crc::parse(polynomial)?;
        let matrix = crc.checks(data_bits)?.into();
        let mut account =
            vec![Message::new(format!("{}, on {data_bits} data bits", crc.describe()))];
        let warnings: Vec<Message> = crc.doubt(polynomial).map(Message::new).into_iter().collect();
        account.extend(warnings.iter().map(Message::in_brackets));
        Ok(Self { account, warnings, ..Self::linear(matrix, Role::ParityCheck) })
    }

    /// Writes the one matrix of a code, and returns what the user should be told about that.
    pub fn write(&self, format: Format, out: &mut dyn Write) -> Result<Vec<Message>, Message> {
        let Some((matrix, role)) = self.reduction.matrix() else {
            let noun = self.reduction.kind().noun();
            return Err(Message::new(format!("convert takes one matrix, not {noun}")));
        };
        let span = match self.reduction.kind() {
            Kind::Stabilizer => Some(Span::Stabilizer),
            Kind::Subsystem => Some(Span::Gauge),
            Kind::Additive => Some(Span::Additive),
            _ => None,
        };
        matrix.write_as(role, span, format, out).map_err(Message::new)?;
        // The first line only describes the matrix; the others say what was left out or assumed,
        // or how a code of another kind is reduced.
        let mut notes = if span.is_none() { &self.account[1..] } else { &self.warnings }.to_vec();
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

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".to_string() } else { safe(path.display()) }
}

fn parse(reader: &Reader, path: &Path) -> Result<Parsed, Message> {
    let parsed = match is_standard_input(path) {
        true => reader.parse_stream(std::io::stdin().lock()),
        false => reader.parse_path(path),
    };
    parsed.map_err(|error| error.message().within(name(path)))
}

/// The command that turns a circuit into a model.
fn needs_analysis(path: &Path) -> Message {
    let (input, model) = match is_standard_input(path) {
        true => (String::new(), "model.dem".into()),
        false => (format!(" --in {}", for_shell(path)), for_shell(&model_path(path))),
    };
    let fault = format!(
        "this is a Stim circuit; convert it to a detector error model with\n  \
         stim analyze_errors --fold_loops --approximate_disjoint_errors{input} --out {model}"
    );
    Message::new(fault).within(name(path))
}

/// Never the circuit's own path, even if that ends in `.dem`.
fn model_path(circuit: &Path) -> PathBuf {
    let is_misnamed = circuit.extension().is_some_and(|extension| extension == "dem");
    circuit.with_extension(if is_misnamed { "model.dem" } else { "dem" })
}

fn for_shell(path: &Path) -> String {
    let text = safe(path.display());
    match text.chars().all(|c| c.is_alphanumeric() || "/._-+".contains(c)) {
        true => text,
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// What the user is told about some files.
#[derive(Default)]
struct Remarks {
    account: Vec<Message>,
    warnings: Vec<Message>,
}

/// Two matrices of checks, of which one may be blank.
fn read_pair(reader: &Reader, paths: [&Path; 2]) -> Result<([AnyMatrix; 2], Remarks), Message> {
    let (reader, mut remarks) = (reader.clone().role(Role::ParityCheck), Remarks::default());
    let first = read_checks(&reader, paths[0], &mut remarks)?;
    let second = read_checks(&reader, paths[1], &mut remarks)?;
    let Some(blank) = first.as_ref().or(second.as_ref()).map(without_rows) else {
        let names = paths.map(name).join(" or in ");
        return Err(Message::new(format!("no matrix was found in {names}")));
    };
    Ok(([first, second].map(|matrix| matrix.unwrap_or_else(|| blank.clone())), remarks))
}

/// The matrix in a file, unless it is blank.
fn read_checks(
    reader: &Reader,
    path: &Path,
    remarks: &mut Remarks,
) -> Result<Option<AnyMatrix>, Message> {
    let is_small = path.metadata().is_ok_and(|file| file.is_file() && file.len() < LONGEST_BLANK);
    if is_small && std::fs::read(path).is_ok_and(|bytes| bytes.trim_ascii().is_empty()) {
        remarks.account.push(Message::new("empty, so no checks").within(name(path)));
        return Ok(None);
    }
    let Parsed::Matrix(file) = parse(reader, path)? else {
        let fault = "the file holds a whole code, where one matrix is needed";
        return Err(Message::new(fault).within(name(path)));
    };
    remarks.account.extend(account(path, &file));
    remarks.warnings.extend(warnings(path, &file));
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

fn warnings(path: &Path, file: &ParsedMatrix) -> Vec<Message> {
    file.warnings.iter().map(|warning| warning.within(name(path))).collect()
}
