//! From the bytes of a file to what it holds. A kind of file that is not one matrix branches here.

use std::borrow::Cow;
use std::boxed::Box;
use std::format;

use super::assemble::{assemble, preview};
use super::contents::{Parsed, ParsedPaulis};
use super::error::{ReadError, Result};
use super::format::Format;
use super::layouts::layout::Layout;
use super::layouts::stim::{self, StimFile};
use super::layouts::{npy, pauli, qldpc};
use super::quantum::{Rows, Signs, without_decoys};
use super::recognise::{Recognised, recognise};
use super::settings::Settings;
use super::shifts::from_shifts;
use super::span::Span;
use super::text::decode::decode;
use crate::message::setting;
use crate::{Field, Role};

/// Refuses a file whose beginning shows that it is past the limits.
pub fn check_limits(settings: &Settings, beginning: &[u8]) -> Result<()> {
    let walk = || {
        if beginning.starts_with(npy::MAGIC) {
            return npy::Npy::new(beginning)?.matrix().map(drop);
        }
        let text = decode(beginning)?;
        if stim::recognise(&text).is_some() || pauli::is_likely(&text) {
            return Ok(());
        }
        preview(&recognise(&text, settings)?)
    };
    match walk() {
        Err(error) if error.is_limit => Err(error),
        _ => Ok(()),
    }
}

pub fn parse(settings: &Settings, bytes: &[u8]) -> Result<Parsed> {
    if settings.format.map_or(bytes.starts_with(npy::MAGIC), |format| format == Format::Npy) {
        return parse_array(settings, Box::new(npy::Npy::new(bytes)?.matrix()?));
    }
    if let Some(format @ (Format::Npz | Format::Mat | Format::Xlsx)) = settings.format {
        decode(bytes)?;
        return Err(ReadError::new(format!("the file is not in the format {format}")));
    }
    parse_text(settings, &decode(bytes)?)
}

/// Integers with no text around them.
pub fn parse_array<'a>(settings: &Settings, layout: Box<dyn Layout<'a> + 'a>) -> Result<Parsed> {
    let recognised = Recognised {
        layout,
        format: Format::Npy,
        declared: Default::default(),
        text: "",
        circulant: settings.circulant,
    };
    build(settings, &recognised, &Signs::default())
}

pub fn parse_text(settings: &Settings, text: &str) -> Result<Parsed> {
    if settings.format.map_or(qldpc::is_likely(text), |format| format == Format::Qldpc) {
        if matrix_option(settings).is_some() || settings.role.is_some() || settings.is_quantum() {
            return Err(ReadError::new(
                "this JSON holds a binary CSS code, to which no other input option applies",
            ));
        }
        return qldpc::read(text).map(Parsed::Css);
    }
    if let Some(parsed) = parse_quantum(settings, text) {
        return parsed;
    }
    let stated = Span::settings_for(text, settings);
    let (settings, text) = (stated.as_ref().unwrap_or(settings), &*bracket_string(text));
    build(settings, &recognise(&without_decoys(text, settings), settings)?, &Signs::find(text))
}

/// NumPy's `matrix('1 0; 0 1')` as `matrix([1 0; 0 1])`.
fn bracket_string(text: &str) -> Cow<'_, str> {
    let string = [".matrix(", ".mat("].iter().find_map(|call| {
        let (_, rest) = text.split_once(call)?;
        let quote = rest.chars().next().filter(|quote| "'\"".contains(*quote))?;
        let (rows, after) = rest[1..].split_once(quote)?;
        Some(format!("{}[{rows}]{after}", &text[..text.len() - rest.len()]))
    });
    string.map_or(Cow::Borrowed(text), Cow::Owned)
}

/// A setting that is given, and makes no sense for a binary format with a fixed layout.
fn matrix_option(settings: &Settings) -> Option<&'static str> {
    let options = [
        ("field", settings.field.is_some_and(|field| field != Field::GF2)),
        ("transpose", settings.transpose),
        ("circulant", settings.circulant.is_some()),
        ("additive", settings.additive),
        ("interleaved", settings.interleaved),
    ];
    options.into_iter().find_map(|(name, is_given)| is_given.then_some(name))
}

/// Stim's files and Pauli strings. `None` if it is neither.
fn parse_quantum(settings: &Settings, text: &str) -> Option<Result<Parsed>> {
    let is_model = match settings.format {
        Some(Format::Dem) => true,
        Some(Format::Pauli) => false,
        Some(_) => return None,
        None => match stim::recognise(text) {
            Some(StimFile::Circuit) => return Some(Ok(Parsed::Circuit)),
            Some(StimFile::Model) => true,
            // In a larger field, x or z may name its generator, but only one of them.
            None if settings.field.is_some_and(|field| field.degree() > 1) => {
                (pauli::is_likely(text) && pauli::has_several_letters(text)).then_some(false)?
            }
            None => pauli::is_likely(text).then_some(false)?,
        },
    };
    let quantum_option = || match (is_model, settings.gauge) {
        (true, true) => Some("gauge"),
        (true, false) => settings.stabilizer.then_some("stabilizer"),
        (false, _) => None,
    };
    if let Some(option) = matrix_option(settings).or_else(quantum_option) {
        let content = if is_model { "an error model" } else { "Pauli strings of qubits" };
        let fault =
            format!("the file holds {content}, to which {} does not apply", setting(option));
        return Some(Err(ReadError::new(fault)));
    }
    Some(match is_model {
        true => stim::read(text).map(Parsed::Model),
        false => pauli::read(text)
            .map(|file| Parsed::Paulis(ParsedPaulis { file, is_gauge: settings.gauge })),
    })
}

fn build(settings: &Settings, recognised: &Recognised, signs: &Signs) -> Result<Parsed> {
    // Rows of any other kind generate their code, whatever the format or the text implies.
    let is_linear = signs.rows(settings)? == Rows::Linear && !signs.has_title_for(settings, None);
    let role = if is_linear { settings.role } else { Some(Role::Generator) };
    let with_role = &Settings { role, ..settings.clone() };
    let file = match recognised.circulant {
        Some(size) => from_shifts(with_role, recognised, size)?,
        None => assemble(with_role, recognised)?,
    };
    signs.interpret(settings, file)
}
