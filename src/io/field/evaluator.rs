//! From spelt entries to field elements.

use std::collections::HashMap;
use std::format;

use super::declarations::Integers;
use super::modulus::field_of;
use super::polynomial::Polynomial;
use super::settle::Evidence;
use super::subfield::{contains, embed, has_primitive_root, root_in};
use super::value::{REMEMBERED, Value};
use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::formula::{Base, Grammar, Leaf};
use crate::message::setting;

/// Numbers are read as `f64`, which is exact below this.
const EXACT_INTEGERS: u64 = 1 << f64::MANTISSA_DIGITS;

/// Turns entries into elements of the matrix's field.
pub struct Evaluator<'a> {
    /// The field that the entries are written in.
    pub written: Field,
    /// The field of the matrix, which a setting may have made larger.
    pub field: Field,
    /// The root there of the modulus of `written`.
    root: u16,
    integers: Integers,
    generator: Option<&'a str>,
    known: HashMap<&'a str, u16>,
}

impl<'a> Evaluator<'a> {
    /// Settles the field. `generator` is the name that the file gives to the root of the modulus.
    pub fn new(evidence: &Evidence, generator: Option<&'a str>) -> Result<Self> {
        let (written, field) = evidence.settle()?;
        let integers = evidence.declared.integers.unwrap_or_default();
        if integers == Integers::Exponents && written.degree() > 1 && !has_primitive_root(written) {
            return Err(ReadError::new(
                "the values are exponents, but the modulus is not primitive",
            ));
        }
        Ok(Self {
            written,
            field,
            root: root_in(field, written),
            integers,
            generator,
            known: HashMap::new(),
        })
    }

    #[inline]
    pub fn evaluate(&mut self, value: Value<'a>) -> Result<u16> {
        let element = match (value.integer()?, value) {
            (Some(integer @ (0 | 1)), _) => return Ok(integer as u16),
            (Some(integer), _) => self.integer(integer).ok_or_else(|| self.out_of_range(value))?,
            (None, Value::Text(text)) => self.formula(text)?,
            (None, Value::Power(exponent) | Value::Integer(exponent)) => {
                let exponent = exponent.rem_euclid(i64::from(self.written.order() - 1));
                self.written.pow(self.written.primitive_element(), exponent as u32)
            }
        };
        Ok(if self.field == self.written {
            element
        } else {
            embed(self.field, self.root, element.into())
        })
    }

    /// A polynomial whose coefficients are entries.
    pub fn polynomial(&self, text: &str, variable: char) -> Result<Polynomial> {
        Polynomial::evaluate(text, Grammar::Polynomial(variable), self.field, &|leaf| {
            let element = match leaf {
                Leaf::Integer(integer) => self
                    .integer(integer)
                    .ok_or_else(|| self.out_of_range(Value::Integer(integer)))?,
                Leaf::Base(base) => self.base(base)?,
            };
            Ok(embed(self.field, self.root, element.into()))
        })
    }

    fn out_of_range(&self, value: Value) -> ReadError {
        let (value, field, last) = (value.quoted(), self.written, self.written.order() - 1);
        let advice = format!("check {}", setting("field"));
        ReadError::new(format!(
            "{value} is not an element of {field}, whose integers are 0 to {last}; {advice}"
        ))
    }

    fn integer(&self, integer: i64) -> Option<u16> {
        let p = i64::from(self.written.characteristic());
        let is_residue = match self.integers {
            Integers::Residues => true,
            Integers::Vectors => integer < 0,
            Integers::Digits | Integers::Exponents => (1 - p..0).contains(&integer),
        };
        if is_residue {
            return (integer.unsigned_abs() < EXACT_INTEGERS)
                .then_some(integer.rem_euclid(p) as u16);
        }
        (0..i64::from(self.written.order())).contains(&integer).then_some(integer as u16)
    }

    fn formula(&mut self, text: &'a str) -> Result<u16> {
        if let Some(&element) = self.known.get(text) {
            return Ok(element);
        }
        let p = self.written.characteristic();
        let leaf = |leaf: Leaf| match leaf {
            Leaf::Base(base) => self.base(base),
            Leaf::Integer(integer) => {
                self.integer(integer).filter(|&value| u32::from(value) < p).ok_or_else(|| {
                    ReadError::new(format!("{} has a coefficient outside GF({p})", quote(text)))
                })
            }
        };
        let element =
            Polynomial::evaluate(text, Grammar::Element(self.generator), self.written, &leaf)?
                .coefficient(0);
        if self.known.len() < REMEMBERED {
            self.known.insert(text, element);
        }
        Ok(element)
    }

    fn base(&self, base: Base) -> Result<u16> {
        let (field, p) = (self.written, self.written.characteristic());
        let subfield = match base {
            Base::Symbol(name) if field.degree() == 1 => {
                let (name, advice) = (quote(name), setting("field"));
                return Err(ReadError::new(format!(
                    "{name} means nothing in the prime field {field}; check {advice}"
                )));
            }
            Base::Symbol(_) => field,
            Base::Residue { value, .. } => return Ok(value.rem_euclid(p.into()) as u16),
            Base::Conway { order } => field_of(order)?,
            Base::Subfield { degree } => field_of(u64::from(p).saturating_pow(degree))?,
        };
        // Only Conway's moduli say which element of a field generates each subfield.
        let needs_conway = subfield.order() != field.order() && subfield.degree() > 1;
        if !contains(field, subfield) || (needs_conway && Field::new(field.order()) != Ok(field)) {
            let advice = format!("check {} and {}", setting("field"), setting("modulus"));
            return Err(ReadError::new(format!(
                "an entry lies in {subfield}, which does not fit {field}; {advice}"
            )));
        }
        Ok(match subfield.degree() {
            1 => subfield.primitive_element(),
            _ => field.pow(p as u16, (field.order() - 1) / (subfield.order() - 1)),
        })
    }
}
