//! What the entries of a matrix reveal about their field.

use std::collections::HashSet;
use std::format;
use std::vec::Vec;

use super::modulus::field_of;
use super::names::is_prime;
use super::value::{REMEMBERED, Value, not_an_element};
use crate::Field;
use crate::code::symmetry::gcd;
use crate::io::error::{ReadError, Result, quote, ring};
use crate::io::text::element;
use crate::io::text::formula::Base;

/// Each finding has its first line.
#[derive(Default)]
pub struct Survey<'a> {
    generator: Option<&'a str>,
    pub beyond_binary: Option<(Value<'a>, usize)>,
    pub symbol: Option<(&'a str, usize)>,
    /// The least field that holds every `Z(q)` and `Mod(a, p)`.
    pub conway: Option<(Field, usize)>,
    /// The greatest integer.
    pub greatest: i64,
    has_powers: bool,
    seen: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub fn new(generator: Option<&'a str>) -> Self {
        Self { generator, ..Self::default() }
    }

    /// Whether every entry is written as 0 or 1.
    pub fn is_binary(&self) -> bool {
        self.beyond_binary.is_none()
            && self.seen.is_empty()
            && self.symbol.is_none()
            && !self.has_powers
    }

    #[inline]
    pub fn note(&mut self, value: Value<'a>, line: usize) -> Result<()> {
        match (value.integer()?, value) {
            (Some(0 | 1), _) => {}
            (Some(integer), _) => {
                self.greatest = self.greatest.max(integer);
                self.beyond_binary.get_or_insert((value, line));
            }
            (None, Value::Text(text)) if !self.seen.contains(text) => {
                self.note_formula(text, line)?
            }
            (None, Value::Power(_)) => self.has_powers = true,
            (None, _) => {}
        }
        Ok(())
    }

    fn note_formula(&mut self, text: &'a str, line: usize) -> Result<()> {
        if self.seen.len() < REMEMBERED {
            self.seen.insert(text);
        }
        let mut bases = Vec::new();
        if !element::bases(text, self.generator, &mut |base| bases.push(base)) {
            return Err(not_an_element(text));
        }
        bases.into_iter().try_for_each(|base| self.note_base(base, text, line))
    }

    pub fn note_base(&mut self, base: Base<'a>, text: &'a str, line: usize) -> Result<()> {
        match base {
            Base::Symbol(name) => match *self.symbol.get_or_insert((name, line)) {
                (first, _) if first != name => {
                    let (first, name) = (quote(first), quote(name));
                    Err(ReadError::new(format!(
                        "{first} and {name} are both used as the generator; write every entry with one of them"
                    )))
                }
                _ => Ok(()),
            },
            Base::Subfield { .. } => {
                self.symbol.get_or_insert((text, line));
                Ok(())
            }
            Base::Conway { order } => self.note_field(field_of(order)?, text, line),
            Base::Residue { modulus, .. } if !is_prime(modulus) => Err(ring(modulus)),
            Base::Residue { modulus, .. } => self.note_field(field_of(modulus)?, text, line),
        }
    }

    /// Widens the least field that holds the entries.
    fn note_field(&mut self, field: Field, text: &str, line: usize) -> Result<()> {
        let (known, first_line) = self.conway.unwrap_or((field, line));
        if known.characteristic() != field.characteristic() {
            let text = quote(text);
            return Err(ReadError::new(format!(
                "{text} is in {field}, but earlier entries are in {known}"
            )));
        }
        let degree = known.degree() / gcd(known.degree(), field.degree()) * field.degree();
        let least = field_of(u64::from(field.characteristic()).saturating_pow(degree))?;
        self.conway = Some((least, first_line));
        Ok(())
    }
}
