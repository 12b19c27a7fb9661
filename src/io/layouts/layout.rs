//! What every layout offers: a walk over the entries.

use core::ops::Range;
use std::vec::Vec;

use crate::io::error::{ReadError, Result};
use crate::io::field::value::Value;
use crate::io::source::signs::Parameters;
use crate::matrix::{check_limits, check_sparse_limits};
use crate::{Field, Message};

#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    pub row: usize,
    pub column: usize,
    pub value: Value<'a>,
    /// From 1; 0 in a binary file.
    pub line: usize,
}

pub type Sink<'s, 'a> = &'s mut dyn FnMut(Cell<'a>) -> Result<()>;

/// What a walk over a whole matrix found.
#[derive(Clone, Debug, Default)]
pub struct Extent<'a> {
    pub rows: usize,
    pub columns: usize,
    pub last_line: usize,
    /// GAP's `* Z(q)` on a list of integers.
    pub scale: Option<&'a str>,
    /// What the user should know about the reading, such as lines that were left out.
    pub notes: Vec<Message>,
    /// Notes that must be seen even if the report is not.
    pub warnings: Vec<Message>,
    /// The question about a gap, which stands unless the text states a size that counts every row.
    pub division: Option<ReadError>,
    /// A line of sizes whose last number may be the order of the field.
    pub field_hint: Option<usize>,
    /// Where the matrix is in its text, if source code may surround it.
    pub body: Range<usize>,
    /// Whether it is one list, which a call could cut into rows.
    pub is_flat: bool,
    /// What a header says of the code, if that is not simply the size of the matrix.
    pub stated: Option<Parameters>,
}

pub trait Layout<'a> {
    /// Visits the entries, or at least those that are not zero. A second walk visits the same.
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>>;

    /// Whether a row may be written as one run of digits.
    fn may_be_unspaced(&self) -> bool {
        false
    }

    /// Whether it lists only the nonzero entries, so that the matrix is kept sparse.
    fn is_sparse(&self) -> bool {
        false
    }
}

/// Refuses a size that a header claims, if no field and no transposing would make it fit.
pub fn check_claim(rows: u64, columns: u64, line: usize) -> Result<(usize, usize)> {
    let [rows, columns] = [rows, columns].map(|count| usize::try_from(count).unwrap_or(usize::MAX));
    let fits = check_limits(Field::GF2, rows, columns)
        .or_else(|error| check_limits(Field::GF2, columns, rows).map_err(|_| error));
    fits.map(|()| (rows, columns)).map_err(|error| ReadError::from(error).on(line))
}

/// Refuses a size that the header of a sparse format claims.
pub fn check_sparse_claim(rows: u64, columns: u64, line: usize) -> Result<(usize, usize)> {
    let [rows, columns] = [rows, columns].map(|count| usize::try_from(count).unwrap_or(usize::MAX));
    check_sparse_limits(rows, columns, 0).map_err(|error| ReadError::from(error).on(line))?;
    Ok((rows, columns))
}
