//! A matrix on the heap, kept in the form in which it came.

use std::vec::Vec;

use mindist_kernels::Field;

use super::dense::Matrix;
use super::sparse::SparseMatrix;
use crate::error::Error;

/// A [`Matrix`] or a [`SparseMatrix`] on the heap. Make one with `into()`.
#[derive(Clone, Debug)]
pub struct AnyMatrix(pub(crate) Storage);

#[derive(Clone, Debug)]
pub(crate) enum Storage {
    Dense(Matrix<Vec<u64>>),
    Sparse(SparseMatrix<Vec<u32>>),
}

impl From<Matrix<Vec<u64>>> for AnyMatrix {
    fn from(matrix: Matrix<Vec<u64>>) -> Self {
        Self(Storage::Dense(matrix))
    }
}

impl From<SparseMatrix<Vec<u32>>> for AnyMatrix {
    fn from(matrix: SparseMatrix<Vec<u32>>) -> Self {
        Self(Storage::Sparse(matrix))
    }
}

impl AnyMatrix {
    /// The field of the entries.
    pub fn field(&self) -> Field {
        match &self.0 {
            Storage::Dense(matrix) => matrix.field(),
            Storage::Sparse(matrix) => matrix.field(),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        match &self.0 {
            Storage::Dense(matrix) => matrix.rows(),
            Storage::Sparse(matrix) => matrix.rows(),
        }
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        match &self.0 {
            Storage::Dense(matrix) => matrix.columns(),
            Storage::Sparse(matrix) => matrix.columns(),
        }
    }

    /// The column and the value of each nonzero entry of a row.
    pub(crate) fn row(&self, row: usize) -> Vec<(usize, u16)> {
        match &self.0 {
            Storage::Dense(matrix) => (0..matrix.columns())
                .map(|column| (column, matrix.0.get(row, column)))
                .filter(|&(_, value)| value != 0)
                .collect(),
            Storage::Sparse(matrix) => matrix.row(row).collect(),
        }
    }

    /// A copy in sparse form, if that is within the limits.
    pub(crate) fn to_sparse(&self) -> Result<SparseMatrix<Vec<u32>>, Error> {
        if let Storage::Sparse(matrix) = &self.0 {
            return Ok(matrix.clone());
        }
        let placed =
            |row| self.row(row).into_iter().map(move |(column, value)| (row, column, value));
        let entries = (0..self.rows()).flat_map(placed);
        SparseMatrix::from_entries(self.field(), self.rows(), self.columns(), entries)
    }

    /// The matrix in packed form, if that is within the limits.
    pub fn into_dense(self) -> Result<Matrix<Vec<u64>>, Error> {
        let sparse = match self.0 {
            Storage::Dense(matrix) => return Ok(matrix),
            Storage::Sparse(matrix) => matrix,
        };
        let mut dense = Matrix::zeros(sparse.field(), sparse.rows(), sparse.columns())?;
        for row in 0..sparse.rows() {
            for (column, value) in sparse.row(row) {
                dense.0.set(row, column, value);
            }
        }
        Ok(dense)
    }
}
