//! From the input options to matrices.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use mindist::io::{Claim, Contents, MatrixFile, Reader, modulus_text};
use mindist::{Error, Field, Problem, Role};

use crate::args::Input;

pub type Matrix = mindist::Matrix<Vec<u64>>;

pub struct Loaded {
    pub subject: Subject,
    /// What was read and assumed, a line each.
    pub account: Vec<String>,
}

pub enum Subject {
    Classical {
        matrix: Matrix,
        role: Role,
    },
    /// The claims are a file's, about dX and dZ.
    Css {
        hx: Matrix,
        hz: Matrix,
        claims: [Option<Claim>; 2],
    },
}

/// One of the distances of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    X,
    Z,
}

impl Part {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Whole => "d",
            Self::X => "dX",
            Self::Z => "dZ",
        }
    }
}

impl Subject {
    fn matrix(&self) -> &Matrix {
        let (Self::Classical { matrix, .. } | Self::Css { hx: matrix, .. }) = self;
        matrix
    }

    pub fn field(&self) -> Field {
        self.matrix().field()
    }

    pub fn length(&self) -> usize {
        self.matrix().columns()
    }

    pub fn problem(&self, part: Part) -> Problem<'_> {
        match self {
            Self::Classical { matrix, role } => Problem::new(matrix, *role),
            Self::Css { hx, hz, .. } if part == Part::X => {
                Problem::new(hz, Role::ParityCheck).outside(hx)
            }
            Self::Css { hx, hz, .. } => Problem::new(hx, Role::ParityCheck).outside(hz),
        }
    }
}

/// Puts a library error in the terms of the command line. `part` is the first one that was built.
pub fn explain(error: Error, part: Part) -> anyhow::Error {
    match error {
        Error::NotSubcode { row, check: Some(check) } => {
            let (x, z) = if part == Part::X { (row, check) } else { (check, row) };
            anyhow!(
                "row {} of Hx and row {} of Hz do not commute (rows count from 1)",
                x + 1,
                z + 1
            )
        }
        Error::Workspace { .. } => anyhow!("{error}; raise the limit with --memory"),
        other => other.into(),
    }
}

pub fn load(input: &Input) -> Result<Loaded> {
    let role = match (input.generator, input.parity_check || input.hx.is_some()) {
        (true, _) => Some(Role::Generator),
        (_, true) => Some(Role::ParityCheck),
        _ => None,
    };
    let reader = reader(input, role)?;
    if let (Some(hx), Some(hz)) = (&input.hx, &input.hz) {
        return load_css(&reader, [hx, hz]);
    }
    if let Some(length) = input.length {
        let constant = input.constant.as_deref().unwrap_or("1");
        let (matrix, role) = (
            reader.polynomials(length, constant, &input.polynomial)?,
            role.unwrap_or(Role::Generator),
        );
        let is_compound = constant.contains(['+', '-']);
        let constant = if is_compound { format!("({constant})") } else { constant.to_string() };
        let account = vec![format!(
            "the shifts of the polynomials modulo x^{length} - {constant}: {}",
            describe(&matrix, role)
        )];
        return Ok(Loaded { subject: Subject::Classical { matrix, role }, account });
    }
    let Some(path) = &input.file else {
        bail!(
            "no matrix was given: name a FILE, or use --hx and --hz, or --polynomial (see --help)"
        );
    };
    match open(&reader, path)? {
        Contents::Css(file) => {
            let sizes = format!(
                "{} X checks and {} Z checks on {} qubits",
                file.hx.rows(),
                file.hz.rows(),
                file.hx.columns()
            );
            let subject =
                Subject::Css { hx: file.hx, hz: file.hz, claims: [file.x_claim, file.z_claim] };
            Ok(Loaded { subject, account: vec![format!("{}: qldpc format, {sizes}", name(path))] })
        }
        contents => {
            let file = contents.into_matrix()?;
            Ok(Loaded {
                account: account(path, &file),
                subject: Subject::Classical { matrix: file.matrix, role: file.role },
            })
        }
    }
}

fn reader(input: &Input, role: Option<Role>) -> Result<Reader> {
    let mut reader = Reader::new().transpose(input.transpose);
    if let Some(field) = &input.field {
        reader = reader.field(field)?;
    }
    if let Some(modulus) = &input.modulus {
        reader = reader.modulus(modulus)?;
    }
    reader = role.into_iter().fold(reader, Reader::role);
    reader = input.format.into_iter().fold(reader, Reader::format);
    Ok(input.circulant.into_iter().fold(reader, Reader::circulant))
}

fn load_css(reader: &Reader, paths: [&Path; 2]) -> Result<Loaded> {
    // A file without a single character of content is a matrix without checks.
    let is_blank = |path: &Path| {
        let is_small =
            path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() < 1024);
        is_small && std::fs::read(path).is_ok_and(|bytes| bytes.trim_ascii().is_empty())
    };
    let read = |path: &Path| match is_blank(path) {
        true => Ok(None),
        false => open(reader, path)?.into_matrix().map(Some).with_context(|| name(path)),
    };
    let files = [read(paths[0])?, read(paths[1])?];
    let describe = |(path, file): (&&Path, &Option<MatrixFile>)| match file {
        Some(file) => account(path, file),
        None => vec![format!("{}: empty, so no checks", name(path))],
    };
    let account = paths.iter().zip(&files).flat_map(describe).collect();
    let empty = |like: &Matrix| Matrix::zeros(like.field(), 0, like.columns());
    let (hx, hz) = match files.map(|file| file.map(|file| file.matrix)) {
        [Some(hx), Some(hz)] => (hx, hz),
        [None, Some(hz)] => (empty(&hz)?, hz),
        [Some(hx), None] => (hx.clone(), empty(&hx)?),
        [None, None] => bail!("no matrix was found in {} or in {}", name(paths[0]), name(paths[1])),
    };
    if hx.columns() != hz.columns() {
        bail!(
            "Hx and Hz have different lengths: {} has {} columns and {} has {}",
            name(paths[0]),
            hx.columns(),
            name(paths[1]),
            hz.columns()
        );
    }
    if hx.field() != hz.field() {
        bail!(
            "Hx is over {} but Hz is over {}; give one field for both with --field",
            field_text(hx.field()),
            field_text(hz.field())
        );
    }
    Ok(Loaded { subject: Subject::Css { hx, hz, claims: [None, None] }, account })
}

fn open(reader: &Reader, path: &Path) -> Result<Contents> {
    let contents = if path == Path::new("-") {
        reader.read_from(std::io::stdin().lock())
    } else {
        reader.open(path)
    };
    contents.with_context(|| name(path))
}

fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

fn account(path: &Path, file: &MatrixFile) -> Vec<String> {
    let summary =
        format!("{}: {} format, {}", name(path), file.format, describe(&file.matrix, file.role));
    let notes = file.notes.iter().map(|note| format!("({})", note.replace("`field`", "--field")));
    [summary].into_iter().chain(notes).collect()
}

fn describe(matrix: &Matrix, role: Role) -> String {
    let role = if role == Role::Generator { "generator" } else { "parity-check" };
    format!(
        "{} x {} {role} matrix over {}",
        matrix.rows(),
        matrix.columns(),
        field_text(matrix.field())
    )
}

fn field_text(field: Field) -> String {
    modulus_text(field)
        .map_or(field.to_string(), |modulus| format!("{field} with modulus {modulus}"))
}
