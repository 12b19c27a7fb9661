//! Matrices [X | Z], whose rows are Pauli operators.

use std::vec;
use std::vec::Vec;

use super::sparse::SparseMatrix;
use crate::sorting::sort_by_number;

type Sparse = SparseMatrix<Vec<u32>>;

/// The entries of (Z | -X), whose dot product with an operator is zero if the two commute.
pub(crate) fn twisted_row(rows: &Sparse, row: usize) -> impl Iterator<Item = (usize, u16)> {
    let (field, n) = (rows.field(), rows.columns() / 2);
    rows.row(row).map(move |(column, value)| match column.checked_sub(n) {
        Some(qudit) => (qudit, value),
        None => (n + column, field.sub(0, value)),
    })
}

/// Each pair of rows that do not commute, the earlier first, with their symplectic product.
pub(crate) fn products(rows: &Sparse) -> impl Iterator<Item = (usize, usize, u16)> {
    let field = rows.field();
    // The earlier rows that are nonzero in each column.
    let mut columns = vec![Vec::<(u32, u16)>::new(); rows.columns()];
    let mut sums = vec![0; rows.rows()];
    (0..rows.rows()).flat_map(move |row| {
        for (column, value) in twisted_row(rows, row) {
            for &(earlier, entry) in &columns[column] {
                let term = if value == 1 { entry } else { field.mul(value, entry) };
                sums[earlier as usize] = field.add(sums[earlier as usize], term);
            }
        }
        let mut found = Vec::new();
        for (column, _) in twisted_row(rows, row) {
            for &(earlier, _) in &columns[column] {
                let sum = core::mem::take(&mut sums[earlier as usize]);
                found.extend((sum != 0).then_some((earlier as usize, row, sum)));
            }
        }
        rows.row(row).for_each(|(column, value)| columns[column].push((row as u32, value)));
        sort_by_number(&mut found, |&(earlier, ..)| earlier as u64);
        found
    })
}

pub(crate) fn anticommuting_pair(rows: &Sparse) -> Option<(usize, usize)> {
    products(rows).next().map(|(first, second, _)| (first, second))
}
