//! What a file holds.

use std::string::{String, ToString};
use std::vec::Vec;

use super::error::ReadError;
use super::error_model::ErrorModel;
use super::format::Format;
use crate::{AnyMatrix, Matrix, Message, Role};

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Contents {
    /// One matrix.
    Matrix(MatrixFile),
    /// A quantum CSS code.
    Css(CssFile),
}

/// A matrix, and how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MatrixFile {
    /// The matrix.
    pub matrix: Matrix<Vec<u64>>,
    /// Its role, as given, stated or implied by the format.
    pub role: Role,
    /// The format. Among those that share a layout it is a best guess, which changes nothing.
    pub format: Format,
    /// What the user should be told, such as which lines were taken for text.
    pub notes: Vec<String>,
}

/// A CSS code from one file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CssFile {
    /// The X checks.
    pub hx: Matrix<Vec<u64>>,
    /// The Z checks.
    pub hz: Matrix<Vec<u64>>,
    /// What the file claims about dX.
    pub x_claim: Option<Claim>,
    /// What the file claims about dZ.
    pub z_claim: Option<Claim>,
}

/// A file's claim about a distance. Nothing about it has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Claim {
    /// The weight claimed.
    pub weight: Option<u32>,
    /// The qubits, from 0, of the logical operator offered as witness.
    pub support: Option<Vec<u64>>,
}

impl Contents {
    /// The matrix, or an error if the file holds something else.
    pub fn into_matrix(self) -> Result<MatrixFile, ReadError> {
        match self {
            Self::Matrix(file) => Ok(file),
            Self::Css(_) => {
                Err(ReadError::new("the file holds a CSS code, where one matrix is needed"))
            }
        }
    }
}

/// What a file holds, with each matrix as sparse as it came.
#[derive(Clone, Debug)]
pub(crate) enum Parsed {
    Matrix(ParsedMatrix),
    Css(ParsedCss),
    Paulis(ParsedPaulis),
    /// The generators of an additive code.
    Additive(ParsedMatrix),
    Model(ErrorModel),
    /// A circuit of Stim, which only Stim can turn into a model.
    Circuit,
}

/// Pauli operators as [X | Z].
#[derive(Clone, Debug)]
pub(crate) struct ParsedPaulis {
    pub file: ParsedMatrix,
    pub is_gauge: bool,
}

/// A [`MatrixFile`] that may be sparse.
#[derive(Clone, Debug)]
pub(crate) struct ParsedMatrix {
    pub matrix: AnyMatrix,
    pub role: Role,
    pub format: Format,
    pub notes: Vec<Message>,
    /// What the user must see even if the notes are not shown.
    pub warnings: Vec<Message>,
}

impl ParsedMatrix {
    pub(super) fn new(matrix: AnyMatrix, role: Role, format: Format, notes: Vec<Message>) -> Self {
        Self { matrix, role, format, notes, warnings: Vec::new() }
    }

    /// Adds notes that are also warnings.
    pub(super) fn warn(&mut self, warnings: Vec<Message>) {
        self.notes.extend_from_slice(&warnings);
        self.warnings.extend(warnings);
    }
}

/// A [`CssFile`] that may be sparse.
#[derive(Clone, Debug)]
pub(crate) struct ParsedCss {
    pub hx: AnyMatrix,
    pub hz: AnyMatrix,
    pub format: Format,
    pub notes: Vec<Message>,
    pub x_claim: Option<Claim>,
    pub z_claim: Option<Claim>,
}

impl Parsed {
    pub(super) fn into_dense(self) -> Result<Contents, ReadError> {
        let noted = |mut file: ParsedMatrix, note: &str| {
            file.notes.push(Message::new(note));
            Self::Matrix(file).into_dense()
        };
        Ok(match self {
            Self::Paulis(paulis) => noted(paulis.file, "the rows are Pauli operators [X | Z]")?,
            Self::Additive(file) => noted(file, "the rows span an additive code")?,
            Self::Model(_) | Self::Circuit => {
                return Err(ReadError::new("the file is one of Stim's, and holds no matrix"));
            }
            Self::Matrix(file) => Contents::Matrix(MatrixFile {
                matrix: file.matrix.into_dense()?,
                role: file.role,
                format: file.format,
                notes: file.notes.iter().map(Message::to_string).collect(),
            }),
            Self::Css(file) => Contents::Css(CssFile {
                hx: file.hx.into_dense()?,
                hz: file.hz.into_dense()?,
                x_claim: file.x_claim,
                z_claim: file.z_claim,
            }),
        })
    }
}
