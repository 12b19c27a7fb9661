//! What a container holds, and which of it is the code.

use std::boxed::Box;
use std::format;
use std::string::String;
use std::vec::Vec;

use crate::Role;
use crate::io::contents::{Parsed, ParsedCss};
use crate::io::error::{ReadError, Result, quote};
use crate::io::field::modulus::field_of;
use crate::io::format::Format;
use crate::io::layouts::array::{Dense, Triples};
use crate::io::parse::{parse, parse_array};
use crate::io::settings::Settings;
use crate::io::source::signs::role_of_name;
use crate::io::text::scanner::is_listed;
use crate::message::{Message, setting};

/// A message lists so many names.
const MOST_NAMES: usize = 8;

pub enum Body {
    /// The contents of a file of any other format.
    File(Vec<u8>),
    Dense(Dense<'static>),
    Sparse(Triples),
}

/// A matrix in a container.
pub struct Member {
    pub name: String,
    pub body: Body,
}

pub struct Members {
    pub format: Format,
    pub matrices: Vec<Member>,
    /// The names of what is no matrix.
    pub others: Vec<String>,
    /// The value of a number named `q` or `field`.
    pub order: Option<i64>,
}

impl Members {
    pub fn new(format: Format) -> Self {
        Self { format, matrices: Vec::new(), others: Vec::new(), order: None }
    }

    /// The CSS code of `hx` and `hz`, or else the one matrix.
    pub fn parse(&self, settings: &Settings) -> Result<Parsed> {
        let Some(pair) = self.css() else {
            let member = self.choose(settings.role)?;
            let mut parsed = self.parse_one(member, settings)?;
            if let Parsed::Matrix(file) = &mut parsed {
                file.notes.extend(self.unused(&[member]));
            }
            return Ok(parsed);
        };
        if settings.role == Some(Role::Generator) || settings.additive || settings.is_quantum() {
            return Err(ReadError::new(
                "the file holds the checks of a CSS code, to which that option does not apply",
            ));
        }
        let settings = &Settings { role: Some(Role::ParityCheck), ..settings.clone() };
        let [Parsed::Matrix(hx), Parsed::Matrix(hz)] =
            [self.parse_one(pair[0], settings)?, self.parse_one(pair[1], settings)?]
        else {
            return Err(ReadError::new("hx and hz must each be one matrix"));
        };
        let notes = hx.notes.into_iter().chain(hz.notes).chain(self.unused(&pair)).collect();
        Ok(Parsed::Css(ParsedCss {
            hx: hx.matrix,
            hz: hz.matrix,
            format: self.format,
            notes,
            x_claim: None,
            z_claim: None,
        }))
    }

    pub fn parse_one(&self, member: &Member, settings: &Settings) -> Result<Parsed> {
        let stored = self
            .order
            .and_then(|order| field_of(order.try_into().ok()?).ok())
            .filter(|_| settings.field.is_none());
        let settings = &Settings {
            field: settings.field.or(stored),
            format: settings.format.filter(|&format| format != self.format),
            member_name: Some(member.name.clone()),
            ..settings.clone()
        };
        let parsed = match &member.body {
            Body::File(bytes) => parse(settings, bytes),
            Body::Dense(dense) => parse_array(settings, Box::new(dense.clone())),
            Body::Sparse(triples) => parse_array(settings, Box::new(triples.clone())),
        };
        let mut parsed = parsed.map_err(|error| {
            if member.name.is_empty() { error } else { error.within(quote(&member.name)) }
        })?;
        if let Parsed::Matrix(file) = &mut parsed {
            file.format = self.format;
            file.notes.extend(
                stored.map(|field| Message::new(format!("{field} is from a number in the file"))),
            );
        }
        Ok(parsed)
    }

    pub fn css(&self) -> Option<[&Member; 2]> {
        let named = |wanted: &str| {
            self.matrices
                .iter()
                .find(|member| member.name.replace('_', "").eq_ignore_ascii_case(wanted))
        };
        Some([named("hx")?, named("hz")?])
    }

    /// A note on all but the members that were read.
    fn unused(&self, read: &[&Member]) -> Option<Message> {
        let names = self.matrices.iter().map(|member| &member.name).chain(&self.others);
        let unused: Vec<&String> =
            names.filter(|&name| read.iter().all(|member| member.name != *name)).collect();
        (!unused.is_empty()).then(|| Message::new(format!("not used: {}", listed(unused))))
    }

    /// The only matrix, or the only one whose name has the role.
    fn choose(&self, role: Option<Role>) -> Result<&Member> {
        let fitting: Vec<&Member> = self
            .matrices
            .iter()
            .filter(|member| role.is_some() && role_of_name(&member.name) == role)
            .collect();
        match (&self.matrices[..], &fitting[..]) {
            ([only], _) | (_, &[only]) => Ok(only),
            ([], _) if self.others.is_empty() => Err(ReadError::new("no matrix was found")),
            ([], _) => Err(ReadError::new(format!(
                "no matrix of integers was found, only {}",
                listed(&self.others)
            ))),
            _ => {
                let names = listed(self.matrices.iter().map(|member| &member.name));
                let mut advice = format!("give {} to solve each", setting("each"));
                if role.is_none()
                    && self.matrices.iter().any(|member| role_of_name(&member.name).is_some())
                {
                    advice += &format!(
                        ", or choose by name with {} or {}",
                        setting("generator"),
                        setting("parity_check")
                    );
                }
                Err(ReadError::new(format!("the file holds the matrices {names}; {advice}")))
            }
        }
    }
}

fn listed<'n>(names: impl IntoIterator<Item = &'n String>) -> String {
    let mut names = names.into_iter().map(|name| quote(name));
    let shown = names.by_ref().take(MOST_NAMES).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Whether a number with this name is the order of the field.
pub fn names_order(name: &str) -> bool {
    is_listed(name, "q field order")
}

/// The row of each entry of compressed rows, from where each of `count` rows starts and the last
/// ends. `None` unless they rise from 0 to at most `entries`.
pub fn expand_starts(starts: &[i64], count: u64, entries: usize) -> Option<Vec<i64>> {
    let is_sound = starts.len() as u64 == count.saturating_add(1)
        && starts.first() == Some(&0)
        && starts.is_sorted()
        && *starts.last()? as u64 <= entries as u64;
    let owners =
        (0..).zip(starts.windows(2)).flat_map(|(row, pair)| (pair[0]..pair[1]).map(move |_| row));
    is_sound.then(|| owners.collect())
}
