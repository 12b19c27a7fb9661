//! Chooses the layout of a text by its content.

use std::boxed::Box;
use std::format;

use super::error::{ReadError, Result};
use super::field::declarations::{Declarations, Integers};
use super::field::modulus::{Modulus, field_of};
use super::field::names::{Names, Rank};
use super::format::Format;
use super::layouts::alist::{self, Alist};
use super::layouts::brackets::Brackets;
use super::layouts::challenge::Challenge;
use super::layouts::coordinates::{self, Coordinates};
use super::layouts::latex::Latex;
use super::layouts::layout::Layout;
use super::layouts::lines::Lines;
use super::layouts::market::{self, Market};
use super::layouts::qc::Qc;
use super::settings::Settings;
use super::text::lexer::{Lexer, Mode};
use crate::message::setting;

pub struct Recognised<'a> {
    pub layout: Box<dyn Layout<'a> + 'a>,
    pub format: Format,
    pub declared: Declarations<'a>,
    /// The whole text. A binary file has none.
    pub text: &'a str,
    /// The size of the circulants, if the entries are their shifts.
    pub circulant: Option<usize>,
}

pub fn recognise<'a>(text: &'a str, settings: &Settings) -> Result<Recognised<'a>> {
    let mut declared = Declarations::find(text);
    let is = |format, is_likely: &dyn Fn() -> bool| {
        settings.format.map_or_else(is_likely, |given| given == format)
    };
    let mut circulant = settings.circulant;
    let challenge = Challenge { text };
    let (layout, format): (Box<dyn Layout>, _) =
        if is(Format::MatrixMarket, &|| market::banner(text).is_some()) {
            (Box::new(market(text, settings, &mut declared)?), Format::MatrixMarket)
        } else if is(Format::Challenge, &|| challenge.is_likely()) {
            (Box::new(challenge), Format::Challenge)
        } else if is(Format::Coordinates, &|| coordinates::is_likely(text)) {
            (Box::new(Coordinates::new(text)?), Format::Coordinates)
        } else if let Some(alist) = alist(text, settings, &mut declared)? {
            (Box::new(alist), Format::Alist)
        } else if let Some(table) = shift_table(text, settings, &declared)? {
            circulant = Some(table.size);
            (Box::new(table), Format::Qc)
        } else {
            let (layout, guess) = dense_text(text, settings, &declared)?;
            (layout, settings.format.unwrap_or(guess))
        };
    Ok(Recognised { layout, format, declared, text, circulant })
}

/// QDistRnd's `Field:` line makes the values residues, or in an extension field exponents, and the
/// modulus Conway's unless it gives another.
fn market<'a>(
    text: &'a str,
    settings: &Settings,
    declared: &mut Declarations,
) -> Result<Market<'a>> {
    let stated = declared.candidates().find(|named| !named.is_aside());
    if let Some(named) = stated {
        let is_extension = field_of(named.order).is_ok_and(|field| field.degree() > 1);
        declared.integers.get_or_insert(if is_extension {
            Integers::Exponents
        } else {
            Integers::Residues
        });
        if declared.moduli.is_empty() && settings.modulus.is_none() {
            declared.moduli.push((Some(Modulus::Conway), named.line));
        }
    }
    Market::new(text, declared.integers == Some(Integers::Exponents))
}

fn alist(text: &str, settings: &Settings, declared: &mut Declarations) -> Result<Option<Alist>> {
    let has_field = settings.field.is_some() || !declared.names.fields.is_empty();
    let alist = match settings.format {
        Some(Format::Alist | Format::AlistPowers | Format::AlistIntegers) => Some(Alist::new(text)),
        // Two columns of shifts must not be taken for an alist.
        _ if settings.format.is_some() || settings.circulant.is_some() => None,
        _ if declared.integers.is_some() => Some(Alist::new(text)),
        _ => alist::recognise(text, has_field),
    };
    let Some(mut alist) = alist.transpose()? else { return Ok(None) };
    let Some((order, line)) = alist.order() else {
        // The primes in the comments of a binary alist are those of its construction.
        let mut fields = core::mem::take(&mut declared.names.fields);
        fields.retain(|named| named.rank > Rank::Parameter);
        declared.names = Names::of(fields);
        return Ok(Some(alist));
    };
    alist.has_exponents = match (settings.format, declared.integers) {
        (Some(Format::AlistPowers), _) => true,
        (Some(Format::AlistIntegers), _) => false,
        (_, Some(integers)) => integers == Integers::Exponents,
        (_, None) => {
            let [powers, integers] =
                ["alist-powers", "alist-integers"].map(|name| setting("format").to(name));
            let cause = "the values of a q-ary alist are exponents in some collections and integers in others";
            return Err(ReadError::at(line, format!("{cause}; choose {powers} or {integers}")));
        }
    };
    declared.add_field(order, line, Rank::Applied);
    Ok(Some(alist))
}

/// A table of shifts under its sizes, unless it is a matrix under `n k d` or `n k q`.
fn shift_table<'a>(
    text: &'a str,
    settings: &Settings,
    declared: &Declarations,
) -> Result<Option<Qc<'a>>> {
    let is_given = settings.format == Some(Format::Qc);
    let Some(table) = (is_given || settings.format.is_none()).then(|| Qc::find(text)).flatten()
    else {
        let cause = "the file is not a line `columns rows Z` followed by so many shifts";
        return if is_given { Err(ReadError::new(cause)) } else { Ok(None) };
    };
    // With three columns, the first line could be a row.
    let could_be_row = table.columns == 3 && !is_given;
    match settings.circulant {
        Some(size) if size == table.size => return Ok(Some(table)),
        Some(_) if could_be_row => return Ok(None),
        Some(size) => {
            let given = setting("circulant").to(size);
            return Err(ReadError::at(
                table.line,
                format!("the circulants have size {}, which contradicts {given}", table.size),
            ));
        }
        None => {}
    }
    let is_named_so = settings
        .file_name
        .as_ref()
        .is_some_and(|name| name.to_lowercase().split('.').skip(1).any(|part| part == "qc"));
    let has_field = declared.likely_order(settings.field) > 2;
    if is_given || is_named_so || (!has_field && table.is_certain()) {
        return Ok(Some(table));
    } else if has_field || table.range() == (0, 0) || table.range() == (0, 1) {
        return Ok(None);
    }
    let (shifts, field) = (setting("format").to("qc"), setting("field"));
    let circulant = setting("circulant").to(table.size);
    Err(ReadError::at(
        table.line,
        format!(
            "if the entries below are shifts, give {shifts} or {circulant}, and if not, {field}"
        ),
    ))
}

/// The layout of a text that spells out every entry, and a guess at whose format it is.
fn dense_text<'a>(
    text: &'a str,
    settings: &Settings,
    declared: &Declarations<'a>,
) -> Result<(Box<dyn Layout<'a> + 'a>, Format)> {
    if text.contains("GF2 vector of length") || text.contains("matrix over GF2>") {
        return Err(ReadError::new("GAP did not print the entries; use its Display or Print"));
    }
    let (mut lexer, mut order) =
        (Lexer::new(text, declared.generator), declared.likely_order(settings.field));
    let mut format = settings.format;
    if settings.circulant.is_some() {
        (lexer.mode, order) = (Mode::Fields, u64::MAX);
        format = format.or((!text.contains(['[', '{'])).then_some(Format::Plain));
    }
    if matches!(format, None | Some(Format::Latex))
        && let Some(latex) = Latex::find(lexer, settings.transpose)?
    {
        return Ok((Box::new(latex), Format::Latex));
    }
    let newline_ends_row =
        format.map(|format| format == Format::Matlab).or(declared.is_magma.then_some(false));
    if !matches!(format, Some(Format::Plain | Format::Csv))
        && let Some(brackets) = Brackets::find(lexer, newline_ends_row, order)?
    {
        let guess = guess_bracketed(text, brackets.lead(), declared);
        return Ok((Box::new(brackets), guess));
    }
    let header_order =
        (format != Some(Format::Plain) && settings.circulant.is_none()).then_some(order);
    Ok((Box::new(Lines::new(lexer, header_order)), guess_lines(text)))
}

fn guess_bracketed(text: &str, lead: &str, declared: &Declarations) -> Format {
    let is_nested = text.contains("[[") || text.contains("],");
    if declared.is_magma || text.contains("$.1") {
        Format::Magma
    } else if lead.ends_with("gf(") || (lead.ends_with('=') && !lead.ends_with(":=") && !is_nested)
    {
        Format::Matlab
    } else if (is_nested || text.contains("array(")) && !lead.contains("atrix(") {
        Format::Numpy
    } else {
        Format::Sage
    }
}

fn guess_lines(text: &str) -> Format {
    let last = text.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("");
    if text.contains("Columns ") || text.contains("Array elements") {
        Format::Matlab
    } else if text.contains("z = Z(") || text.contains(" . ") {
        Format::Gap
    } else if last.contains([',', ';']) {
        Format::Csv
    } else {
        Format::Plain
    }
}
