//! From a layout to a packed matrix, in two walks: one learns the size and the field, and the
//! other fills the matrix. Nothing else is stored, so memory is the file plus the matrix.

use std::format;

use super::builder::Builder;
use super::contents::ParsedMatrix;
use super::error::{ReadError, Result};
use super::field::evaluator::Evaluator;
use super::field::survey::Survey;
use super::field::value::Value;
use super::format::Format;
use super::layouts::grid::too_long;
use super::layouts::layout::Cell;
use super::layouts::unspaced::{Unspaced, is_unspaced};
use super::recognise::Recognised;
use super::settings::Settings;
use super::text::element;
use crate::Role;
use crate::limits::MAX_LENGTH;
use crate::message::{Message, setting};

/// Walks the first row of a file's beginning, for the sake of any error about the limits.
pub fn preview(recognised: &Recognised) -> Result<()> {
    let is_too_long = |cell: &Cell| matches!(cell.value, Value::Text(text) if text.len() > MAX_LENGTH && element::unspaced(text).nth(MAX_LENGTH).is_some());
    let walked = recognised.layout.walk(&mut |cell| match cell.row {
        _ if is_too_long(&cell) => Err(too_long(cell.line)),
        0 if recognised.is_dense_text => Ok(()),
        _ => Err(ReadError::new("enough")),
    });
    walked.map(drop)
}

pub fn assemble(settings: &Settings, recognised: &Recognised) -> Result<ParsedMatrix> {
    let Recognised { layout, declared, .. } = recognised;
    if let Some((line, order)) = declared.ring {
        let cause = format!(
            "the integers modulo {order} are no field, and codes over rings are not supported"
        );
        return Err(ReadError::at(line, cause));
    }
    let unspaced = Unspaced(&**layout);
    let layout = if layout.may_be_unspaced()
        && is_unspaced(&**layout, declared.likely_order(settings.field))?
    {
        &unspaced
    } else {
        &**layout
    };

    let mut survey = Survey::new(declared.generator);
    let mut extent = layout.walk(&mut |cell| survey.note(cell.value, cell.line))?;
    if extent.columns == 0 || (extent.rows == 0 && recognised.is_dense_text) {
        return Err(ReadError::new("no matrix was found"));
    }
    let scale = extent.scale.map(Value::Text);
    scale.map_or(Ok(()), |scale| {
        survey.note(scale, extent.last_line).map_err(|error| error.on(extent.last_line))
    })?;
    let mut evaluator = Evaluator::new(
        settings.field,
        settings.modulus.as_ref(),
        declared,
        extent.last_line,
        &survey,
    )?;
    let field = evaluator.field;
    let scale = scale
        .map_or(Ok(1), |scale| evaluator.evaluate(scale))
        .map_err(|error| error.on(extent.last_line))?;
    let format =
        if survey.is_gap() && settings.format.is_none() { Format::Gap } else { recognised.format };
    if field.degree() > 1 && survey.greatest >= field.characteristic().into() {
        let (p, greatest) = (field.characteristic(), survey.greatest);
        if extent.scale.is_some() || survey.is_gap() {
            return Err(ReadError::at(
                extent.last_line,
                format!("GAP would reduce the integer {greatest} modulo {p}; write it with Z(q)"),
            ));
        }
        let is_literal = matches!(format, Format::Magma | Format::Sage);
        extent.notes.extend(is_literal.then(|| Message::new(format!("integers are polynomials in base-{p} digits here, though Magma and Sage would reduce them modulo {p}"))));
    }

    let source = declared.field(extent.last_line).filter(|named| {
        named.is_aside
            && settings.field.is_none()
            && named.order > 2
            && named.order == u64::from(field.order())
    });
    extent.notes.extend(source.map(|named| {
        Message::new(format!(
            "the field is from the remark on line {}; {} overrides that",
            named.line,
            setting("field")
        ))
    }));
    let aside = declared
        .fields
        .iter()
        .find(|named| named.is_aside && named.order != u64::from(field.order()));
    extent.notes.extend(aside.map(|named| {
        Message::new(format!(
            "line {} mentions GF({}), which was not used",
            named.line, named.order
        ))
    }));
    if let Some((n, k)) =
        declared.parameters.filter(|&size| size != (extent.columns as i64, extent.rows as i64))
    {
        extent.notes.push(Message::new(format!(
            "a header says [{n}, {k}], which is not the size of the matrix"
        )));
    }

    let (rows, columns) = settings.oriented(extent.rows, extent.columns);
    if columns == 0 {
        return Err(ReadError::new("no matrix was found: transposed, it has no columns"));
    }
    let mut builder = if layout.is_sparse() {
        Builder::sparse(field, rows, columns, 0)?
    } else {
        Builder::dense(field, rows, columns)?
    };
    let role = settings.role.map_or_else(|| implied_role(recognised, format), Ok)?;
    let is_alist_of_checks =
        recognised.format == Format::Alist && role == Role::ParityCheck && declared.role.is_none();
    if is_alist_of_checks
        && !settings.transpose
        && settings.format != Some(Format::Alist)
        && rows > columns
    {
        return Err(tall_alist(rows, columns));
    }
    layout.walk(&mut |cell| {
        let element = evaluator.evaluate(cell.value)?;
        let (row, column) = settings.oriented(cell.row, cell.column);
        builder.set(row, column, if scale == 1 { element } else { field.mul(scale, element) })
    })?;
    extent.notes.extend(settings.transpose.then(|| Message::new("transposed")));
    Ok(ParsedMatrix { matrix: builder.finish()?, role, format, notes: extent.notes })
}

/// No syntax tells an alist that lists rows first from one with more checks than columns.
fn tall_alist(rows: usize, columns: usize) -> ReadError {
    let (transpose, as_it_is) = (setting("transpose"), setting("format").to("alist"));
    ReadError::new(format!(
        "this alist has {rows} checks on only {columns} columns; if it lists rows first, as \
         Python's ldpc does, give {transpose}, and if not, {as_it_is}"
    ))
}

fn implied_role(recognised: &Recognised, format: Format) -> Result<Role> {
    let declared = &recognised.declared;
    let choose = |cause: &str| {
        let (generator, checks) = (setting("generator"), setting("parity_check"));
        Err(ReadError::new(format!("{cause}; say which it is with {generator} or {checks}")))
    };
    match (declared.role, format) {
        (Some(role), _) => Ok(role),
        (None, Format::Alist | Format::Challenge) => Ok(Role::ParityCheck),
        (None, Format::MatrixMarket) => {
            choose("a Matrix Market file may hold either kind of matrix")
        }
        _ => match (recognised.named, declared.mentions_generator, declared.mentions_checks) {
            (Some(Role::Generator), _, _) | (None, _, false) => Ok(Role::Generator),
            (None, false, true) if declared.alludes_to_checks => {
                choose("the text mentions a check matrix, which may be another than this")
            }
            (_, false, true) => Ok(Role::ParityCheck),
            (Some(_), _, _) => choose("the matrix has the name of a parity-check matrix"),
            (None, true, true) => choose("the text mentions both a generator and a check matrix"),
        },
    }
}
