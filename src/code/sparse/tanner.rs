//! The Tanner graph of a sparse matrix.

use mindist_kernels::Arena;

use crate::matrix::SparseView;

/// A sparse matrix, by rows and by columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tanner<'a> {
    /// For each check, its columns.
    pub rows: SparseView<'a>,
    /// The transpose: for each column, its checks.
    pub columns: SparseView<'a>,
    /// The most entries in a row, and in a column.
    pub heaviest_row: usize,
    pub heaviest_column: usize,
}

impl<'a> Tanner<'a> {
    /// The arena words for a matrix over a field of this order.
    pub const fn arena_words(order: u32, columns: usize, entries: usize) -> usize {
        let values = if order == 2 { 0 } else { entries };
        Arena::sum(&[
            Arena::words::<u32>(columns.saturating_add(1)),
            Arena::words::<u32>(entries),
            Arena::words::<u32>(values),
        ])
    }

    pub fn new(rows: SparseView<'a>, arena: &mut Arena<'a>) -> Self {
        let (field, n) = (rows.field(), rows.columns());
        let starts = arena.take::<u32>(n + 1);
        let indices = arena.take::<u32>(rows.entries());
        let values = arena.take::<u32>(if field.order() == 2 { 0 } else { rows.entries() });
        starts.fill(0);
        for row in 0..rows.rows() {
            for &column in rows.support(row) {
                starts[column as usize] += 1;
            }
        }
        let heaviest_column = starts.iter().max().map_or(0, |&weight| weight as usize);
        for column in 0..n {
            starts[column + 1] += starts[column];
        }
        // Each column is filled from its end, which leaves its start behind.
        for row in (0..rows.rows()).rev() {
            for (column, value) in rows.row(row) {
                starts[column] -= 1;
                let entry = starts[column] as usize;
                indices[entry] = row as u32;
                if let Some(slot) = values.get_mut(entry) {
                    *slot = value.into();
                }
            }
        }
        Self {
            rows,
            columns: SparseView::trusted(field, rows.rows(), starts, indices, values),
            heaviest_row: (0..rows.rows()).map(|row| rows.span(row).len()).max().unwrap_or(0),
            heaviest_column,
        }
    }

    /// The number of checks.
    pub fn checks(&self) -> usize {
        self.rows.rows()
    }

    /// The number of columns.
    pub fn length(&self) -> usize {
        self.rows.columns()
    }

    /// Whether moving each column c to `images[c]` turns every row into a row of `target`.
    ///
    /// `scratch` has an entry for each column, and is zero before and after.
    pub fn maps_into(&self, target: &Tanner, images: &[u32], scratch: &mut [u64]) -> bool {
        (0..self.checks()).all(|row| {
            let moved =
                || self.rows.row(row).map(|(column, value)| (images[column] as usize, value));
            let rarest = moved()
                .map(|(column, _)| target.columns.support(column))
                .min_by_key(|rows| rows.len());
            let Some(candidates) = rarest else {
                return true;
            };
            moved().for_each(|(column, value)| scratch[column] = value.into());
            let is_found = candidates.iter().any(|&other| {
                let mut entries = target.rows.row(other as usize);
                target.rows.span(other as usize).len() == self.rows.span(row).len()
                    && entries.all(|(column, value)| scratch[column] == u64::from(value))
            });
            moved().for_each(|(column, _)| scratch[column] = 0);
            is_found
        })
    }
}
