//! A matrix that is filled entry by entry, dense or sparse.

use std::vec::Vec;

use super::error::Result;
use crate::matrix::check_sparse_limits;
use crate::{AnyMatrix, Field, Matrix, SparseMatrix};

pub enum Builder {
    Dense(Matrix<Vec<u64>>),
    Sparse { field: Field, rows: usize, columns: usize, entries: Vec<(u32, u32, u16)> },
}

impl Builder {
    pub fn dense(field: Field, rows: usize, columns: usize) -> Result<Self> {
        Ok(Self::Dense(Matrix::zeros(field, rows, columns)?))
    }

    /// `entries` is how many are to come, if that is known, so that too many are refused at once.
    pub fn sparse(field: Field, rows: usize, columns: usize, entries: usize) -> Result<Self> {
        check_sparse_limits(rows, columns, entries)?;
        Ok(Self::Sparse { field, rows, columns, entries: Vec::with_capacity(entries) })
    }

    /// Sets an entry inside the matrix that has not been set before.
    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: u16) -> Result<()> {
        match self {
            _ if value == 0 => {}
            Self::Dense(matrix) => matrix.set(row, column, value)?,
            Self::Sparse { entries, .. } => entries.push((row as u32, column as u32, value)),
        }
        Ok(())
    }

    pub fn finish(self) -> Result<AnyMatrix> {
        match self {
            Self::Dense(matrix) => Ok(matrix.into()),
            Self::Sparse { field, rows, columns, entries } => {
                let entries = entries
                    .into_iter()
                    .map(|(row, column, value)| (row as usize, column as usize, value));
                Ok(SparseMatrix::from_entries(field, rows, columns, entries)?.into())
            }
        }
    }
}
