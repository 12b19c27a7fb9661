//! From the bytes of a file to what it holds. A kind of file that is not one matrix branches here.

use std::boxed::Box;
use std::{format, vec};

use super::assemble::{assemble, preview};
use super::contents::{Parsed, ParsedMatrix};
use super::error::{ReadError, Result};
use super::format::Format;
use super::layouts::layout::Layout;
use super::layouts::{npy, qldpc};
use super::recognise::{Recognised, recognise};
use super::settings::Settings;
use super::shifts::from_shifts;
use super::text::decode::decode;
use crate::message::{Message, setting};
use crate::{Field, Role};

/// Refuses a file whose beginning shows that it is past the limits.
pub fn check_limits(settings: &Settings, beginning: &[u8]) -> Result<()> {
    let walk = || {
        if beginning.starts_with(npy::MAGIC) {
            return npy::Npy::new(beginning).map(drop);
        }
        preview(&recognise(&decode(beginning)?, settings)?)
    };
    match walk() {
        Err(error) if error.is_limit => Err(error),
        _ => Ok(()),
    }
}

pub fn parse(settings: &Settings, bytes: &[u8]) -> Result<Parsed> {
    if settings.format.map_or(bytes.starts_with(npy::MAGIC), |format| format == Format::Npy) {
        return parse_array(settings, Box::new(npy::Npy::new(bytes)?));
    }
    parse_text(settings, &decode(bytes)?)
}

/// Integers with no text around them.
pub fn parse_array<'a>(settings: &Settings, layout: Box<dyn Layout<'a> + 'a>) -> Result<Parsed> {
    let recognised = Recognised {
        layout,
        format: Format::Npy,
        declared: Default::default(),
        is_dense_text: false,
        named: None,
    };
    build(settings, &recognised)
}

fn parse_text(settings: &Settings, text: &str) -> Result<Parsed> {
    if settings.format.map_or(qldpc::is_likely(text), |format| format == Format::Qldpc) {
        if settings.field.is_some_and(|field| field != Field::GF2)
            || settings.role.is_some()
            || settings.transpose
            || settings.circulant.is_some()
        {
            return Err(ReadError::new(
                "this JSON holds a binary CSS code, to which no other input option applies",
            ));
        }
        return qldpc::read(text).map(Parsed::Css);
    }
    // Two columns of shifts must not be taken for an alist.
    let mut for_layout = settings.clone();
    if settings.circulant.is_some() {
        for_layout.field.get_or_insert(Field::GF2);
        if !text.contains('[') {
            for_layout.format.get_or_insert(Format::Plain);
        }
    }
    build(settings, &recognise(text, &for_layout)?)
}

pub fn needs_dense_shifts() -> ReadError {
    ReadError::new(format!("{} needs a dense matrix of shifts", setting("circulant")))
}

fn build(settings: &Settings, recognised: &Recognised) -> Result<Parsed> {
    let Some(size) = settings.circulant else {
        return assemble(settings, recognised).map(Parsed::Matrix);
    };
    if !recognised.is_dense_text && recognised.format != Format::Npy {
        return Err(needs_dense_shifts());
    }
    Ok(Parsed::Matrix(ParsedMatrix {
        matrix: from_shifts(settings, &*recognised.layout, size)?,
        role: settings.role.unwrap_or(Role::ParityCheck),
        format: recognised.format,
        notes: vec![Message::new(format!(
            "its entries are the shifts of {size} x {size} circulants"
        ))],
    }))
}
