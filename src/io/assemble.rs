//! From a layout to a matrix, in two walks: one learns the size and the field, and the other fills
//! the matrix. Nothing else is stored, so memory is the file plus the matrix.

use std::format;

use super::builder::Builder;
use super::contents::ParsedMatrix;
use super::context::Context;
use super::error::{ReadError, Result};
use super::field::declarations::{Declarations, Integers};
use super::field::evaluator::Evaluator;
use super::field::settle::Evidence;
use super::field::survey::Survey;
use super::field::value::Value;
use super::format::Format;
use super::layouts::grid::too_long;
use super::layouts::layout::{Extent, Layout};
use super::layouts::unspaced::{Unspaced, is_unspaced};
use super::recognise::Recognised;
use super::role::{assumption, compare_size, implied_role};
use super::settings::Settings;
use super::source::symbols::check_symbol;
use super::text::element;
use crate::limits::MAX_LENGTH;
use crate::message::{Message, setting};
use crate::{AnyMatrix, Field, Role};

/// Walks the first row of a file's beginning, for the sake of any error about the limits.
pub fn preview(recognised: &Recognised) -> Result<()> {
    let is_too_long =
        |text: &str| text.len() > MAX_LENGTH && element::unspaced(text).nth(MAX_LENGTH).is_some();
    let walked = recognised.layout.walk(&mut |cell| match cell.value {
        Value::Text(text) if is_too_long(text) => Err(too_long(cell.line)),
        _ if cell.row == 0 && recognised.layout.may_be_unspaced() => Ok(()),
        _ => Err(ReadError::new("enough")),
    });
    walked.map(drop)
}

pub fn assemble(settings: &Settings, recognised: &Recognised) -> Result<ParsedMatrix> {
    let mut layout = &*recognised.layout;
    let unspaced = Unspaced(layout);
    if layout.may_be_unspaced()
        && is_unspaced(layout, recognised.declared.likely_order(settings.field))?
    {
        layout = &unspaced;
    }
    let mut survey = Survey::new(recognised.declared.generator);
    let mut extent = layout.walk(&mut |cell| survey.note(cell.value, cell.line))?;
    if extent.columns == 0 || (extent.rows == 0 && layout.may_be_unspaced()) {
        return Err(ReadError::new("no matrix was found"));
    }
    if let Some(scale) = extent.scale {
        survey
            .note(Value::Text(scale), extent.last_line)
            .map_err(|error| error.on(extent.last_line))?;
    }
    let mut context = Context::read(settings, recognised, &mut extent)?;
    let mut evaluator = evaluator(settings, &mut context, &survey, &extent)?;
    note_fields(settings, &context.declared, evaluator.field, &mut extent);

    let is_gap =
        survey.conway.is_some() && settings.format.is_none() && recognised.text.contains("Z(");
    let format = if is_gap { Format::Gap } else { recognised.format };
    let role = match settings.role.or(context.declared.role) {
        None => implied_role(format, &context.usage, &context.signs)?,
        given => given,
    };
    if format == Format::Alist && role == Some(Role::ParityCheck) && context.declared.role.is_none()
    {
        refuse_tall_alist(settings, &extent)?;
    }
    let matrix = fill(settings, layout, &extent, &mut evaluator)?;
    extent.warnings.extend(compare_size(&context.signs.parameters, &matrix, role)?);
    extent.notes.extend(settings.transpose.then(|| Message::new("transposed")));
    let mut file = ParsedMatrix::new(matrix, role.unwrap_or(Role::Generator), format, extent.notes);
    file.warn(extent.warnings);
    file.warnings
        .extend(role.is_none().then(|| assumption(&file.matrix, settings.file_name.as_deref())));
    Ok(file)
}

/// Settles the field, and refuses entries that the file's own system would read otherwise.
fn evaluator<'a>(
    settings: &Settings,
    context: &mut Context<'a>,
    survey: &Survey,
    extent: &Extent,
) -> Result<Evaluator<'a>> {
    let declared = &mut context.declared;
    // GAP and PARI take an integer beside a field element, or times `One(F)`, into that field.
    if survey.conway.is_some() || extent.scale == Some("1") {
        declared.integers = Some(Integers::Residues);
    }
    let (field, modulus, last_line) = (settings.field, settings.modulus.as_ref(), extent.last_line);
    let evaluator = Evaluator::new(
        &Evidence { field, modulus, declared, last_line, survey },
        declared.generator,
    )?;
    let (written, greatest) = (evaluator.written, survey.greatest);
    let p = written.characteristic();
    if context.is_source
        && declared.integers == Some(Integers::Residues)
        && written.degree() > 1
        && greatest >= p.into()
    {
        let cause = format!("Magma, Sage and GAP would reduce the integer {greatest} modulo {p}");
        let advice = format!(
            "write it with the generator of {written}, or keep only the rows in the file and give {}",
            setting("field")
        );
        return Err(ReadError::at(last_line, format!("{cause}; {advice}")));
    }
    if let Some((symbol, _)) = survey.symbol {
        check_symbol(&context.around, symbol, written)?;
    }
    Ok(evaluator)
}

/// Notes a field that came from a remark, and one in a remark that was passed over.
fn note_fields(settings: &Settings, declared: &Declarations, field: Field, extent: &mut Extent) {
    let order = u64::from(field.order());
    if let Some(named) = declared.field(extent.last_line)
        && named.is_aside()
        && named.order == order
        && order > 2
        && settings.field.is_none()
    {
        let note = format!(
            "the field is from the remark on line {}; {} overrides that",
            named.line,
            setting("field")
        );
        extent.notes.push(Message::new(note));
    }
    if let Some(named) =
        declared.names.fields.iter().find(|named| named.is_aside() && named.order != order)
    {
        extent.notes.push(Message::new(format!(
            "line {} mentions GF({}), which was not used",
            named.line, named.order
        )));
    }
}

/// No syntax tells an alist that lists rows first from one with more checks than columns.
fn refuse_tall_alist(settings: &Settings, extent: &Extent) -> Result<()> {
    let (rows, columns) = (extent.rows, extent.columns);
    if rows <= columns || settings.transpose || settings.format == Some(Format::Alist) {
        return Ok(());
    }
    let (transpose, as_it_is) = (setting("transpose"), setting("format").to("alist"));
    Err(ReadError::new(format!(
        "this alist has {rows} checks on only {columns} columns; if it lists rows first, as \
         Python's ldpc does, give {transpose}, and if not, {as_it_is}"
    )))
}

fn fill<'a>(
    settings: &Settings,
    layout: &dyn Layout<'a>,
    extent: &Extent<'a>,
    evaluator: &mut Evaluator<'a>,
) -> Result<AnyMatrix> {
    let (field, (rows, columns)) =
        (evaluator.field, settings.oriented(extent.rows, extent.columns));
    if columns == 0 {
        return Err(ReadError::new("no matrix was found: transposed, it has no columns"));
    }
    let scale = match extent.scale {
        Some(scale) => {
            evaluator.evaluate(Value::Text(scale)).map_err(|error| error.on(extent.last_line))?
        }
        None => 1,
    };
    let mut builder = match layout.is_sparse() {
        true => Builder::sparse(field, rows, columns, 0)?,
        false => Builder::dense(field, rows, columns)?,
    };
    layout.walk(&mut |cell| {
        let element = evaluator.evaluate(cell.value)?;
        let (row, column) = settings.oriented(cell.row, cell.column);
        builder.set(row, column, if scale == 1 { element } else { field.mul(scale, element) })
    })?;
    builder.finish()
}
