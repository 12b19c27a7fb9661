//! Which field a file means, from the settings, its declarations and a survey of its entries.

use std::format;

use super::declarations::Declarations;
use super::modulus::{Modulus, field_of, matlab_modulus, modulus_text, spell};
use super::subfield::contains;
use super::survey::Survey;
use super::value::Value;
use crate::Field;
use crate::io::error::{ReadError, Result};
use crate::message::setting;

/// The field that the entries are written in, and that of the matrix, which a flag may make larger.
pub fn settle(
    flag: Option<Field>,
    modulus_flag: Option<&Modulus>,
    declared: &Declarations,
    last_line: usize,
    survey: &Survey,
) -> Result<(Field, Field)> {
    let (named, line) = match named_field(flag, declared, last_line, survey)? {
        Some(named) => named,
        None => (flag.map_or_else(|| binary_by_default(survey, modulus_flag), Ok)?, 0),
    };
    let conway = flag.unwrap_or(named);
    if !contains(conway, named) {
        return Err(ReadError::at(
            line,
            format!(
                "the file is over {named}, which contradicts {}",
                setting("field").to(conway.order())
            ),
        ));
    }
    let flagged = modulus_flag.map(|modulus| modulus.apply(conway)).transpose()?;
    let stated = stated_modulus(named, declared, flagged.is_some())?
        .or(survey.conway.map(|(_, line)| (named, line)));
    let written = match (stated, flagged.filter(|_| named == conway)) {
        (Some((stated, line)), Some(flagged)) if stated != flagged => {
            let modulus = modulus_text(stated).unwrap_or_default();
            return Err(ReadError::at(
                line,
                format!(
                    "the file's modulus is {modulus}, which contradicts {}",
                    setting("modulus")
                ),
            ));
        }
        (Some((field, _)), _) | (None, Some(field)) => field,
        (None, None) => default_modulus(named, declared, survey)?,
    };
    let field = if named == conway { written } else { flagged.unwrap_or(conway) };
    Ok((written, field))
}

/// The field that the file names or that its `Z(q)` need, with the line that says so.
fn named_field(
    flag: Option<Field>,
    declared: &Declarations,
    last_line: usize,
    survey: &Survey,
) -> Result<Option<(Field, usize)>> {
    let named = declared.field(last_line);
    let doubt = match named {
        Some(named) if declared.has_rival(named) => {
            Some((named.line, "the file mentions several fields; choose one"))
        }
        _ => declared
            .unreadable_field
            .filter(|_| named.is_none_or(|named| named.is_aside))
            .map(|line| (line, "the field here cannot be read; give it")),
    };
    let is_settled = flag.is_some() || survey.conway.is_some();
    if let Some((line, cause)) = doubt.filter(|_| !is_settled) {
        return Err(ReadError::at(line, format!("{cause} with {}", setting("field"))));
    }
    let named = named.filter(|named| doubt.is_none() && !(named.is_aside && is_settled));
    let Some(named) = named else {
        // A flag that holds every Z(q) also gives meaning to any integers and symbols beside them.
        return Ok(survey.conway.map(|(least, line)| {
            (
                flag.filter(|&flag| contains(flag, least) && survey.symbol.is_some())
                    .unwrap_or(least),
                line,
            )
        }));
    };
    let field = field_of(named.order).map_err(|error| error.on(named.line))?;
    match survey.conway {
        Some((least, line)) if !contains(field, least) => Err(ReadError::at(
            line,
            format!("the entries need {least}, but line {} names {field}", named.line),
        )),
        _ => Ok(Some((field, named.line))),
    }
}

fn binary_by_default(survey: &Survey, modulus_flag: Option<&Modulus>) -> Result<Field> {
    let symbol = survey.symbol.map(|(name, line)| (Value::Text(name), line));
    match [survey.beyond_binary, symbol].into_iter().flatten().min_by_key(|&(_, line)| line) {
        Some((value, line)) => Err(ReadError::at(
            line,
            format!(
                "{} is neither 0 nor 1, and the file names no field; give it with {}",
                value.quoted(),
                setting("field")
            ),
        )),
        None if modulus_flag.is_some() => {
            let (modulus, field) = (setting("modulus"), setting("field"));
            Err(ReadError::new(format!("{modulus} needs {field}, since the file names no field")))
        }
        None => Ok(Field::GF2),
    }
}

/// The field with the modulus that the file states, and the line.
fn stated_modulus(
    conway: Field,
    declared: &Declarations,
    has_flag: bool,
) -> Result<Option<(Field, usize)>> {
    let mut stated: Option<(Field, usize)> = None;
    for (modulus, line) in declared.moduli.iter().filter(|_| conway.degree() > 1) {
        let field = match modulus {
            Some(modulus) => modulus.apply(conway).map_err(|error| error.on(*line))?,
            None if has_flag => continue,
            None => {
                return Err(ReadError::at(
                    *line,
                    format!("the modulus here cannot be read; give it with {}", setting("modulus")),
                ));
            }
        };
        if stated.get_or_insert((field, *line)).0 != field {
            return Err(ReadError::at(*line, "this modulus differs from one named earlier"));
        }
    }
    Ok(stated)
}

/// Conway's, unless the text holds another or bare integers could as well be meant with MATLAB's.
fn default_modulus(conway: Field, declared: &Declarations, survey: &Survey) -> Result<Field> {
    for (polynomial, line) in declared.polynomials.iter().filter(|_| conway.degree() > 1) {
        if let Some(other) =
            polynomial.apply(conway).ok().filter(|&other| other != conway).and_then(modulus_text)
        {
            return Err(ReadError::at(
                *line,
                format!(
                    "{other} may be meant as the modulus; give {} or {}",
                    setting("modulus").to(&other),
                    setting("modulus").to("conway")
                ),
            ));
        }
    }
    match (matlab_modulus(conway), survey.beyond_binary) {
        (Some(matlab), Some((_, line))) => {
            let (ours, theirs) = (modulus_text(conway).unwrap_or_default(), spell(matlab, 2, "x"));
            let choices = format!(
                "{} ({ours}: GAP, Magma, Sage, galois) or {} ({theirs})",
                setting("modulus").to("conway"),
                setting("modulus").to("matlab")
            );
            Err(ReadError::at(
                line,
                format!(
                    "integers in {conway} depend on the modulus, and so may the distance; choose {choices}"
                ),
            ))
        }
        _ => Ok(conway),
    }
}
