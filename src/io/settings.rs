//! What the user has said about a file.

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
