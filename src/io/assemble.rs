//! From a layout to a packed matrix, in two walks: one learns the size and the field, and the
//! other fills the matrix. Nothing else is stored, so memory is the file plus the matrix.

use std::format;
use std::string::ToString;
use std::vec;
use std::vec::Vec;

use super::element;
use super::entries::{Evaluator, Value};
use super::error::{ReadError, Result, quote};
use super::layouts::{Cell, Extent, Layout, Sink, ragged, too_long};
use super::recognise::Recognised;
use super::survey::Survey;
use super::{Format, MatrixFile, Reader};
use crate::limits::MAX_LENGTH;
use crate::{Backend, Matrix, Role, rref_words};

/// A layout whose rows are each one run of characters, taken apart.
struct Unspaced<'l, 'a>(&'l dyn Layout<'a>);

impl<'a> Layout<'a> for Unspaced<'_, 'a> {
    fn walk(&self, sink: Sink<'_, 'a>) -> Result<Extent<'a>> {
        let mut first = None;
        let extent = self.0.walk(&mut |cell| {
            let Value::Text(text) = cell.value else { return sink(cell) };
            let length = element::unspaced(text).take(MAX_LENGTH + 1).count();
            match *first.get_or_insert((length, cell.line)) {
                _ if length > MAX_LENGTH => Err(too_long(cell.line)),
                (width, line) if width != length => Err(ragged(cell.line, length, line, width)),
                _ => element::unspaced(text).enumerate().try_for_each(|(column, entry)| {
                    sink(Cell { column, value: Value::Text(entry), ..cell })
                }),
            }
        })?;
        Ok(Extent { columns: first.map_or(0, |(width, _)| width), ..extent })
    }
}

/// Whether every row is one run of digits or symbols. It stops at the first row that is not.
fn is_unspaced(layout: &dyn Layout, order: u64) -> Result<bool> {
    let (mut is_run, mut is_plural, mut is_certain, mut doubt) = (true, false, false, None);
    let walked = layout.walk(&mut |cell| {
        let Value::Text(text) = cell.value else { return Ok(()) };
        // Dots are GAP's zeros, but never beside a real zero: `1.0` is a number.
        let is_decimal = text.contains('.') && (text.contains('0') || text == "1.");
        // Exponents of one digit are enough only in a small field.
        let is_power = order > 11 && text.contains('^');
        is_run &= cell.column == 0 && !is_decimal && !is_power;
        if element::unspaced(text).nth(1).is_some() {
            (is_plural, is_run) = (true, is_run && element::is_unspaced(text));
            // In a large field, `12` could be one entry or two.
            match element::number(text).is_some_and(|value| value < order as f64)
                && !text.starts_with('0')
            {
                true => doubt = doubt.or(Some((text, cell.line))),
                false => is_certain = true,
            }
        }
        if is_run && text.len() <= 3 * MAX_LENGTH { Ok(()) } else { Err(ReadError::new("enough")) }
    });
    match doubt.filter(|_| walked.is_ok() && !is_certain) {
        Some((text, line)) => Err(ReadError::at(
            line,
            format!(
                "in a field this large, {} could be one entry or several; put spaces between entries",
                quote(text)
            ),
        )),
        None => Ok(is_run && is_plural),
    }
}

/// Walks the first row of a file's beginning, for the sake of any error about the limits.
pub(super) fn preview(recognised: &Recognised) -> Result<()> {
    let is_too_long = |cell: &Cell| matches!(cell.value, Value::Text(text) if text.len() > MAX_LENGTH && element::unspaced(text).nth(MAX_LENGTH).is_some());
    let walked = recognised.layout.walk(&mut |cell| match cell.row {
        _ if is_too_long(&cell) => Err(too_long(cell.line)),
        0 if recognised.is_dense_text => Ok(()),
        _ => Err(ReadError::new("enough")),
    });
    walked.map(drop)
}

pub(super) fn assemble(reader: &Reader, recognised: &Recognised) -> Result<MatrixFile> {
    let Recognised { layout, declared, .. } = recognised;
    if let Some((line, order)) = declared.ring {
        let cause = format!(
            "the integers modulo {order} are no field, and codes over rings are not supported"
        );
        return Err(ReadError::at(line, cause));
    }
    let unspaced = Unspaced(&**layout);
    let layout = if layout.may_be_unspaced()
        && is_unspaced(&**layout, declared.likely_order(reader.field))?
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
    let mut evaluator =
        Evaluator::new(reader.field, reader.modulus.as_ref(), declared, extent.last_line, &survey)?;
    let field = evaluator.field;
    let scale = scale
        .map_or(Ok(1), |scale| evaluator.evaluate(scale))
        .map_err(|error| error.on(extent.last_line))?;
    let format =
        if survey.is_gap() && reader.format.is_none() { Format::Gap } else { recognised.format };
    if field.degree() > 1 && survey.greatest >= field.characteristic().into() {
        let (p, greatest) = (field.characteristic(), survey.greatest);
        if extent.scale.is_some() || survey.is_gap() {
            return Err(ReadError::at(
                extent.last_line,
                format!("GAP would reduce the integer {greatest} modulo {p}; write it with Z(q)"),
            ));
        }
        let is_literal = matches!(format, Format::Magma | Format::Sage);
        extent.notes.extend(is_literal.then(|| format!("integers are polynomials in base-{p} digits here, though Magma and Sage would reduce them modulo {p}")));
    }

    let source = declared.field(extent.last_line).filter(|named| {
        named.is_aside
            && reader.field.is_none()
            && named.order > 2
            && named.order == u64::from(field.order())
    });
    extent.notes.extend(source.map(|named| {
        format!("the field is from the remark on line {}; --field overrides that", named.line)
    }));
    let aside = declared
        .fields
        .iter()
        .find(|named| named.is_aside && named.order != u64::from(field.order()));
    extent.notes.extend(aside.map(|named| {
        format!("line {} mentions GF({}), which was not used", named.line, named.order)
    }));
    if let Some((n, k)) =
        declared.parameters.filter(|&size| size != (extent.columns as i64, extent.rows as i64))
    {
        extent.notes.push(format!("a header says [{n}, {k}], which is not the size of the matrix"));
    }

    let oriented = |row, column| if reader.transpose { (column, row) } else { (row, column) };
    let (rows, columns) = oriented(extent.rows, extent.columns);
    if columns == 0 {
        return Err(ReadError::new("no matrix was found: transposed, it has no columns"));
    }
    let mut matrix = Matrix::zeros(field, rows, columns)?;
    let role = reader.role.map_or_else(|| implied_role(recognised, format), Ok)?;
    layout.walk(&mut |cell| {
        let element = evaluator.evaluate(cell.value)?;
        if element != 0 {
            let (row, column) = oriented(cell.row, cell.column);
            matrix.set(
                row,
                column,
                if scale == 1 { element } else { field.mul(scale, element) },
            )?;
        }
        Ok(())
    })?;
    let is_alist_of_checks =
        recognised.format == Format::Alist && role == Role::ParityCheck && declared.role.is_none();
    if is_alist_of_checks
        && !reader.transpose
        && rows > columns
        && has_full_column_rank(matrix.clone())?
    {
        let cause = format!("as {rows} checks on {columns} columns this alist gives the zero code");
        return Err(ReadError::new(format!(
            "{cause}; if it lists rows first, as Python's ldpc does, give --transpose"
        )));
    }
    extent.notes.extend(reader.transpose.then(|| "transposed".to_string()));
    Ok(MatrixFile { matrix, role, format, notes: extent.notes })
}

fn implied_role(recognised: &Recognised, format: Format) -> Result<Role> {
    let declared = &recognised.declared;
    let choose = |cause: &str| {
        Err(ReadError::new(format!("{cause}; say which it is with --generator or --parity-check")))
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

fn has_full_column_rank(mut matrix: Matrix<Vec<u64>>) -> Result<bool> {
    let (mut pivots, mut workspace) =
        (vec![0; matrix.columns()], vec![0; rref_words(matrix.field())]);
    Ok(matrix.rref(&mut pivots, Backend::default(), &mut workspace)? == matrix.columns())
}
