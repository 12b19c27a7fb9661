//! From spelt entries to field elements.

use std::collections::HashMap;
use std::format;

use super::declarations::Declarations;
use super::modulus::{Modulus, field_of};
use super::settle::settle;
use super::subfield::{contains, embed, root_in};
use super::survey::Survey;
use super::value::{REMEMBERED, Value, not_an_element};
use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::element::{self, Base};
use crate::message::setting;

/// Turns entries into elements of the matrix's field.
pub struct Evaluator<'a> {
    /// The field that the entries are written in.
    written: Field,
    /// The field of the matrix, which a flag may have made larger.
    pub field: Field,
    /// The root there of the modulus of `written`.
    root: u16,
    generator: Option<&'a str>,
    known: HashMap<&'a str, u16>,
}

impl<'a> Evaluator<'a> {
    pub fn for_field(field: Field) -> Self {
        Self { written: field, field, root: 0, generator: None, known: HashMap::new() }
    }

    /// Settles the field from the flags, the declarations and the entries.
    pub fn new(
        flag: Option<Field>,
        modulus_flag: Option<&Modulus>,
        declared: &Declarations,
        last_line: usize,
        survey: &Survey<'a>,
    ) -> Result<Self> {
        let (written, field) = settle(flag, modulus_flag, declared, last_line, survey)?;
        Ok(Self {
            written,
            root: root_in(field, written),
            generator: survey.generator,
            ..Self::for_field(field)
        })
    }

    #[inline]
    pub fn evaluate(&mut self, value: Value<'a>) -> Result<u16> {
        let field = self.written;
        let element = match (value.integer()?, value) {
            (Some(integer @ (0 | 1)), _) => return Ok(integer as u16),
            (Some(integer), _) => self.integer(integer, field.order()).ok_or_else(|| {
                let (value, last) = (value.quoted(), field.order() - 1);
                ReadError::new(format!("{value} is not an element of {field}, whose integers are 0 to {last}; check {}", setting("field")))
            })?,
            (None, Value::Text(text)) => match self.known.get(text) {
                Some(&element) => element,
                None => {
                    let element = self.sum(text)?;
                    self.known.extend((self.known.len() < REMEMBERED).then_some((text, element)));
                    element
                }
            },
            (None, Value::Power(exponent) | Value::Integer(exponent)) => self.power(Base::Symbol("x"), exponent)?,
        };
        Ok(if self.field == field { element } else { embed(self.field, self.root, element.into()) })
    }

    /// An integer below `bound`, or the negative of one in the prime field.
    fn integer(&self, integer: i64, bound: u32) -> Option<u16> {
        let p = i64::from(self.written.characteristic());
        (1 - p..i64::from(bound)).contains(&integer).then_some(if integer < 0 {
            p + integer
        } else {
            integer
        } as u16)
    }

    fn sum(&self, text: &str) -> Result<u16> {
        let (field, mut sum) = (self.written, Ok(0));
        let is_element = element::terms(text, self.generator, |term| {
            sum = sum.clone().and_then(|sum| {
                let coefficient =
                    self.integer(term.coefficient, field.characteristic()).ok_or_else(|| {
                        ReadError::new(format!(
                            "{} has a coefficient outside GF({})",
                            quote(text),
                            field.characteristic()
                        ))
                    })?;
                let power =
                    term.power.map_or(Ok(1), |(base, exponent)| self.power(base, exponent))?;
                Ok(field.add(sum, field.mul(coefficient, power)))
            });
        });
        if is_element { sum } else { Err(not_an_element(text)) }
    }

    fn power(&self, base: Base, exponent: i64) -> Result<u16> {
        let (field, p) = (self.written, self.written.characteristic());
        let subfield = match base {
            Base::Symbol(name) if field.degree() == 1 => {
                return Err(ReadError::new(format!(
                    "{} means nothing in the prime field {field}; check {}",
                    quote(name),
                    setting("field")
                )));
            }
            Base::Symbol(_) => field,
            Base::Conway { order } => field_of(order)?,
            Base::Subfield { degree } => field_of(u64::from(p).saturating_pow(degree))?,
        };
        // Only Conway's moduli say which element of a field generates each subfield.
        if !contains(field, subfield)
            || (subfield.order() != field.order()
                && subfield.degree() > 1
                && Field::new(field.order()) != Ok(field))
        {
            return Err(ReadError::new(format!(
                "an entry lies in {subfield}, which does not fit {field}; check {} and {}",
                setting("field"),
                setting("modulus")
            )));
        }
        let generator = match subfield.degree() {
            1 => subfield.primitive_element(),
            _ => field.pow(p as u16, (field.order() - 1) / (subfield.order() - 1)),
        };
        Ok(field.pow(generator, exponent.rem_euclid(i64::from(field.order() - 1)) as u32))
    }
}
