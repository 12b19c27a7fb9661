//! The linear algebra that reductions need.

use std::vec;
use std::vec::Vec;

use crate::host::problem::Problem;
use crate::matrix::{AnyMatrix, rref_words};
use crate::{Backend, Error, SparseMatrix};

pub(super) type Sparse = SparseMatrix<Vec<u32>>;

pub(super) fn rank(matrix: &Sparse) -> Result<usize, Error> {
    Problem::of_checks(matrix.view(), None)
        .with_any_form(|code| matrix.columns() - code.dimension())
}

/// A basis of the kernel. It goes by way of the dense form.
pub(super) fn kernel_basis(matrix: Sparse) -> Result<Sparse, Error> {
    let (field, length) = (matrix.field(), matrix.columns());
    let (mut reduced, mut pivots) = (AnyMatrix::from(matrix).into_dense()?, vec![0; length]);
    let rank = reduced.rref(&mut pivots, Backend::default(), &mut vec![0; rref_words(field)])?;
    let pivots = &pivots[..rank];
    let free = (0..length).filter(|&column| pivots.binary_search(&(column as u32)).is_err());
    let reduced = &reduced.0;
    let entries = free.enumerate().flat_map(|(word, column)| {
        let solved = pivots.iter().enumerate().map(move |(row, &pivot)| {
            (word, pivot as usize, field.sub(0, reduced.get(row, column)))
        });
        solved.chain([(word, column, 1)])
    });
    Sparse::from_entries(field, length - rank, length, entries)
}

/// The matrix with as many rows, each made from the row's number.
pub(super) fn map_rows<I: Iterator<Item = (usize, u16)>>(
    matrix: &Sparse,
    columns: usize,
    entries: impl Fn(usize) -> I,
) -> Result<Sparse, Error> {
    let placed = |row| entries(row).map(move |(column, value)| (row, column, value));
    Sparse::from_entries(
        matrix.field(),
        matrix.rows(),
        columns,
        (0..matrix.rows()).flat_map(placed),
    )
}
