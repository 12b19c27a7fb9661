//! What the entries of a matrix reveal about their field.

use std::collections::HashSet;
use std::format;

use super::modulus::field_of;
use super::value::{REMEMBERED, Value, not_an_element};
use crate::Field;
use crate::code::symmetry::gcd;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::element::{self, Base};

/// Each finding has its first line.
#[derive(Default)]
pub struct Survey<'a> {
    pub generator: Option<&'a str>,
    pub beyond_binary: Option<(Value<'a>, usize)>,
    pub symbol: Option<(&'a str, usize)>,
    /// The least field that holds every `Z(q)`.
    pub conway: Option<(Field, usize)>,
    /// The greatest integer.
    pub greatest: i64,
    seen: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub fn new(generator: Option<&'a str>) -> Self {
        Self { generator, ..Self::default() }
    }

    pub fn is_gap(&self) -> bool {
        self.conway.is_some()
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
                self.seen.extend((self.seen.len() < REMEMBERED).then_some(text));
                let mut outcome = Ok(());
                let is_element = element::terms(text, self.generator, |term| {
                    if let (Some((base, _)), true) = (term.power, outcome.is_ok()) {
                        outcome = self.note_base(base, text, line);
                    }
                });
                return if is_element { outcome } else { Err(not_an_element(text)) };
            }
            (None, _) => {}
        }
        Ok(())
    }

    fn note_base(&mut self, base: Base<'a>, text: &'a str, line: usize) -> Result<()> {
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
            Base::Conway { order } => {
                let field = field_of(order)?;
                let (known, first_line) = self.conway.unwrap_or((field, line));
                if known.characteristic() != field.characteristic() {
                    return Err(ReadError::new(format!(
                        "{} is in {field}, but earlier entries are in {known}",
                        quote(text)
                    )));
                }
                let degree = known.degree() / gcd(known.degree(), field.degree()) * field.degree();
                self.conway = Some((
                    field_of(u64::from(field.characteristic()).saturating_pow(degree))?,
                    first_line,
                ));
                Ok(())
            }
        }
    }
}
