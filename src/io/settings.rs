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
}

impl Settings {
    /// A place or a size in the file, as it is in the matrix.
    pub fn oriented(&self, row: usize, column: usize) -> (usize, usize) {
        if self.transpose { (column, row) } else { (row, column) }
    }
}
