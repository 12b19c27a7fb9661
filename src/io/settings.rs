//! What the user has said about a file.

use std::string::String;

use super::field::modulus::Modulus;
use super::format::Format;
use crate::{Field, Role};

/// Each is described at its method of `Reader`.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub field: Option<Field>,
    pub modulus: Option<Modulus>,
    pub role: Option<Role>,
    pub format: Option<Format>,
    pub transpose: bool,
    pub circulant: Option<usize>,
    pub stabilizer: bool,
    pub interleaved: bool,
    pub gauge: bool,
    pub additive: bool,
    pub coefficients: Option<Coefficients>,
    /// These two are not the user's settings, but hints: the file's name, and that of the array or
    /// the sheet in a container.
    pub file_name: Option<String>,
    pub member_name: Option<String>,
}

/// The order in which a list gives the coefficients of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coefficients {
    /// The constant first, as in GAP, Magma and Sage.
    Ascending,
    /// The highest power first, as in NumPy and `galois`.
    Descending,
}

impl Settings {
    /// Whether the rows are said to be Pauli operators.
    pub fn is_quantum(&self) -> bool {
        self.stabilizer || self.interleaved || self.gauge
    }

    /// A place or a size in the file, as it is in the matrix.
    pub fn oriented(&self, row: usize, column: usize) -> (usize, usize) {
        if self.transpose { (column, row) } else { (row, column) }
    }
}
