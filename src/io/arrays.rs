//! Matrices from a program's arrays of integers, which mean what they would in a file.

use std::boxed::Box;

use super::contents::Parsed;
use super::error::ReadError;
use super::layouts::held::Held;
use super::parse::parse_array;
use super::reader::Reader;
use super::shifts::needs_dense_shifts;
use crate::matrix::AnyMatrix;

impl Reader {
    /// The matrix with these rows of integers. Their field is settled as that of a file would be.
    /// With [`Reader::interleaved`], the columns come back as [X | Z].
    ///
    /// ```
    /// use mindist::io::Reader;
    ///
    /// let values: [i8; 4] = [1, 0, -1, 2];
    /// assert!(Reader::new().dense(2, 2, &values).is_err());
    /// let matrix = Reader::new().field("5")?.dense(2, 2, &values)?.into_dense()?;
    /// assert_eq!(matrix.get(1, 0), Some(4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn dense<T: Copy + Into<i64>>(
        &self,
        rows: usize,
        columns: usize,
        values: &[T],
    ) -> Result<AnyMatrix, ReadError> {
        if rows.checked_mul(columns) != Some(values.len()) {
            return Err(ReadError::new("the number of values is not that of rows times columns"));
        }
        // A shift of zero is no zero block.
        let needs_zeros = self.settings.circulant.is_some();
        let entries = values.iter().map(|&value| value.into()).enumerate();
        let entries = entries.filter(|&(_, value)| value != 0 || needs_zeros);
        let entries = entries.map(|(place, value)| (place / columns, place % columns, value));
        self.held(Held { rows, columns, entries, is_sparse: false })
    }

    /// The same for `(row, column, value)` in any order, kept sparse. Entries in one place add up.
    pub fn sparse(
        &self,
        rows: usize,
        columns: usize,
        entries: impl Iterator<Item = (usize, usize, i64)> + Clone,
    ) -> Result<AnyMatrix, ReadError> {
        if self.settings.circulant.is_some() {
            return Err(needs_dense_shifts());
        }
        self.held(Held { rows, columns, entries, is_sparse: true })
    }

    fn held(
        &self,
        layout: Held<impl Iterator<Item = (usize, usize, i64)> + Clone>,
    ) -> Result<AnyMatrix, ReadError> {
        match parse_array(&self.settings, Box::new(layout))? {
            Parsed::Matrix(file) | Parsed::Additive(file) => Ok(file.matrix),
            Parsed::Paulis(paulis) => Ok(paulis.file.matrix),
            _ => Err(ReadError::new("the array is not one matrix")),
        }
    }
}
