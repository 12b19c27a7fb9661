//! Quasi-cyclic LDPC codes, given by a table of the shifts of their circulants.

use std::format;
use std::vec::Vec;

use super::error::{ReadError, Result};
use super::layouts::Layout;
use crate::{Field, Matrix};

/// Expands each shift s to the identity turned s places to the right, and -1 to a zero block.
pub(super) fn from_shifts(
    layout: &dyn Layout,
    field: Field,
    size: usize,
    transpose: bool,
) -> Result<Matrix<Vec<u64>>> {
    let extent = layout.walk(&mut |_| Ok(()))?;
    if extent.rows == 0 || size == 0 {
        return Err(ReadError::new("no matrix of shifts was found, or the circulant size is 0"));
    }
    let oriented = |row, column| if transpose { (column, row) } else { (row, column) };
    let (rows, columns) = oriented(extent.rows, extent.columns);
    let mut matrix = Matrix::zeros(field, rows.saturating_mul(size), columns.saturating_mul(size))?;
    layout.walk(&mut |cell| match cell.value.integer()? {
        Some(-1) => Ok(()),
        Some(shift) if (0..size as i64).contains(&shift) => {
            let (row, column) = oriented(cell.row, cell.column);
            (0..size).try_for_each(|place| {
                Ok(matrix.set(
                    row * size + place,
                    column * size + (place + shift as usize) % size,
                    1,
                )?)
            })
        }
        _ => Err(ReadError::new(format!(
            "a shift must be from 0 to {}, or -1 for a zero block; check --circulant",
            size - 1
        ))),
    })?;
    Ok(matrix)
}
