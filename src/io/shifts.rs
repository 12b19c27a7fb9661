//! Quasi-cyclic LDPC codes, given by a table of the shifts of their circulants.

use std::vec::Vec;
use std::{format, vec};

use super::builder::Builder;
use super::contents::ParsedMatrix;
use super::context::Context;
use super::error::{ReadError, Result};
use super::field::value::Value;
use super::format::Format;
use super::recognise::Recognised;
use super::settings::Settings;
use crate::message::{Message, setting};
use crate::{Field, Role};

pub fn needs_dense_shifts() -> ReadError {
    ReadError::new(format!("{} needs a dense matrix of shifts", setting("circulant")))
}

/// Expands each shift s to the identity turned s places to the right, and -1 to a zero block.
pub fn from_shifts(
    settings: &Settings,
    recognised: &Recognised,
    size: usize,
) -> Result<ParsedMatrix> {
    if recognised.layout.is_sparse()
        || matches!(recognised.format, Format::MatrixMarket | Format::Challenge)
    {
        return Err(needs_dense_shifts());
    }
    let mut blocks = Vec::new();
    let mut extent = recognised.layout.walk(&mut |cell| {
        blocks.extend(
            shift(cell.value)?.map(|shift| (settings.oriented(cell.row, cell.column), shift)),
        );
        Ok(())
    })?;
    if extent.rows == 0 || size == 0 {
        return Err(ReadError::new("no matrix of shifts was found, or the circulant size is 0"));
    }
    Context::read(settings, recognised, &mut extent)?;
    if blocks.iter().any(|&(_, shift)| shift >= size) {
        let warning =
            format!("shifts were taken modulo {size}, as in 5G; 802.16e would scale them");
        extent.warnings.push(Message::new(warning));
    }
    let conway = settings.field.unwrap_or(Field::GF2);
    let field = settings.modulus.as_ref().map_or(Ok(conway), |modulus| modulus.apply(conway))?;
    let (rows, columns) = settings.oriented(extent.rows, extent.columns);
    let [rows, columns, entries] =
        [rows, columns, blocks.len()].map(|count| count.saturating_mul(size));
    let mut builder = Builder::sparse(field, rows, columns, entries)?;
    for ((row, column), shift) in blocks {
        for place in 0..size {
            builder.set(row * size + place, column * size + (place + shift % size) % size, 1)?;
        }
    }
    let notes =
        vec![Message::new(format!("its entries are the shifts of {size} x {size} circulants"))];
    let mut file = ParsedMatrix::new(
        builder.finish()?,
        settings.role.unwrap_or(Role::ParityCheck),
        recognised.format,
        notes,
    );
    file.warn(extent.warnings);
    Ok(file)
}

/// `None` for a zero block.
fn shift(value: Value) -> Result<Option<usize>> {
    match (value, value.integer()?) {
        (Value::Text("-"), _) | (_, Some(-1)) => Ok(None),
        (_, Some(shift @ 0..=0xffff_ffff)) => Ok(Some(shift as usize)),
        _ => Err(ReadError::new(format!(
            "{} is neither a shift nor the -1 of a zero block",
            value.quoted()
        ))),
    }
}
