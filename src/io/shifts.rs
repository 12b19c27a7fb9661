//! Quasi-cyclic LDPC codes, given by a table of the shifts of their circulants.

use std::format;
use std::vec::Vec;

use super::builder::Builder;
use super::error::{ReadError, Result};
use super::layouts::layout::Layout;
use super::settings::Settings;
use crate::message::setting;
use crate::{AnyMatrix, Field};

/// Expands each shift s to the identity turned s places to the right, and -1 to a zero block.
pub fn from_shifts(settings: &Settings, layout: &dyn Layout, size: usize) -> Result<AnyMatrix> {
    let conway = settings.field.unwrap_or(Field::GF2);
    let field = settings.modulus.as_ref().map_or(Ok(conway), |modulus| modulus.apply(conway))?;
    let mut blocks = Vec::new();
    let extent = layout.walk(&mut |cell| match cell.value.integer()? {
        Some(-1) => Ok(()),
        Some(shift) if shift >= 0 && (size == 0 || (shift as u64) < size as u64) => {
            blocks.push((settings.oriented(cell.row, cell.column), shift as usize));
            Ok(())
        }
        _ => Err(ReadError::new(format!(
            "a shift must be from 0 to {}, or -1 for a zero block; check {}",
            size.saturating_sub(1),
            setting("circulant")
        ))),
    })?;
    if extent.rows == 0 || size == 0 {
        return Err(ReadError::new("no matrix of shifts was found, or the circulant size is 0"));
    }
    let (rows, columns) = settings.oriented(extent.rows, extent.columns);
    let [rows, columns, entries] =
        [rows, columns, blocks.len()].map(|count| count.saturating_mul(size));
    let mut builder = Builder::sparse(field, rows, columns, entries)?;
    for ((row, column), shift) in blocks {
        for place in 0..size {
            builder.set(row * size + place, column * size + (place + shift) % size, 1)?;
        }
    }
    builder.finish()
}
