//! The codes of a file that holds several, each read on its own.

use std::format;
use std::string::String;
use std::vec::Vec;

#[cfg(feature = "containers")]
use super::containers::{self, Members};
use super::contents::Parsed;
use super::error::{ReadError, Result};
use super::field::declarations::Declarations;
use super::layouts::npy;
use super::load::{inflated, load};
use super::parse::parse_text;
use super::settings::Settings;
use super::several::{Section, Sections};
use super::text::decode::decode;
use crate::Field;
use crate::message::setting;

pub(crate) struct Parts {
    settings: Settings,
    store: Store,
}

enum Store {
    Text(Sections),
    #[cfg(feature = "containers")]
    Members(Members),
    /// A binary file of one code.
    Whole(Vec<u8>),
}

impl Parts {
    pub(super) fn new(settings: Settings, bytes: &[u8]) -> Result<Self> {
        let bytes = inflated(&settings, bytes)?;
        #[cfg(feature = "containers")]
        if let Some(members) = containers::unpack(&bytes)? {
            let is_one = members.matrices.is_empty() || members.css().is_some();
            let store =
                if is_one { Store::Whole(bytes.into_owned()) } else { Store::Members(members) };
            return Ok(Self { settings, store });
        }
        let store = match bytes.starts_with(npy::MAGIC) {
            true => Store::Whole(bytes.into_owned()),
            false => Store::Text(Sections::new(decode(&bytes)?.into_owned())),
        };
        Ok(Self { settings, store })
    }

    /// The name of each code: its variable, its title, or its line.
    pub fn names(&self) -> Vec<String> {
        let name = |section: &Section| match section.name.as_str() {
            "" => format!("line {}", section.line),
            name => name.into(),
        };
        match &self.store {
            Store::Text(text) => text.sections.iter().map(name).collect(),
            #[cfg(feature = "containers")]
            Store::Members(members) => {
                members.matrices.iter().map(|member| member.name.clone()).collect()
            }
            Store::Whole(_) => Vec::from([String::new()]),
        }
    }

    /// The code at an index of the names.
    pub fn parse(&self, index: usize) -> Result<Parsed> {
        match &self.store {
            Store::Text(sections) => self.parse_section(sections, &sections.sections[index]),
            #[cfg(feature = "containers")]
            Store::Members(members) => members.parse_one(&members.matrices[index], &self.settings),
            Store::Whole(bytes) => load(&self.settings, bytes),
        }
    }

    /// A field in the first title may be meant for all, so no later code is binary by default.
    fn parse_section(&self, sections: &Sections, section: &Section) -> Result<Parsed> {
        let text = sections.text(section);
        let parsed = parse_text(&self.settings, &text)?;
        let is_default = || {
            let names = Declarations::find(&text).names;
            self.settings.field.is_none()
                && names.fields.is_empty()
                && names.binary.is_none()
                && !text.contains("Z(")
        };
        if let Parsed::Matrix(file) = &parsed
            && file.matrix.field() == Field::GF2
            && let Some(named) = Declarations::find(sections.heading()).field(usize::MAX)
            && named.order > 2
            && is_default()
        {
            let cause = format!(
                "this code names no field, and line {} names GF({})",
                named.line, named.order
            );
            return Err(ReadError::at(
                section.line,
                format!("{cause}; name it, or give {}", setting("field")),
            ));
        }
        Ok(parsed)
    }
}
