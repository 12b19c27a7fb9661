//! The value of a formula in a field: a polynomial, which for an element is a constant.

use std::collections::BTreeMap;
use std::format;
use std::vec::Vec;

use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::formula::{self, Grammar, Leaf, Step};

/// The most pairs of terms in one product, so that a short text cannot ask for hours of work.
const MOST_PAIRS: usize = 1 << 22;

/// The nonzero coefficients, by exponent.
#[derive(Clone, Debug, Default)]
pub struct Polynomial(BTreeMap<usize, u16>);

impl Polynomial {
    /// The value of a formula, whose integers and named elements have the values that `leaf` gives.
    pub fn evaluate(
        text: &str,
        grammar: Grammar,
        field: Field,
        leaf: &dyn Fn(Leaf) -> Result<u16>,
    ) -> Result<Self> {
        let fault = |what: &str| ReadError::new(format!("{} {what}", quote(text)));
        let mut steps = Vec::new();
        if !formula::parse(text, grammar, &mut |step| steps.push(step)) {
            return Err(fault("cannot be read"));
        }
        let mut stack: Vec<Self> = Vec::new();
        for step in steps {
            let mut pop = || stack.pop().unwrap_or_default();
            let value = match step {
                Step::Leaf(value) => Some(Self::term(0, leaf(value)?)),
                Step::Variable => Some(Self::term(1, 1)),
                Step::Negate => pop().times(&Self::term(0, field.sub(0, 1)), field),
                Step::Power(exponent) => pop().power(exponent, field),
                Step::Conjugate if field.order() == 4 => pop().power(2, field),
                Step::Conjugate => {
                    return Err(fault("is a conjugate, which is read only in GF(4)"));
                }
                Step::Add => Some(pop().plus(pop(), field)),
                Step::Multiply => pop().times(&pop(), field),
            };
            stack.push(value.ok_or_else(|| fault("has a power that is negative or too high"))?);
        }
        Ok(stack.pop().unwrap_or_default())
    }

    fn term(exponent: usize, coefficient: u16) -> Self {
        Self((coefficient != 0).then_some((exponent, coefficient)).into_iter().collect())
    }

    /// Each exponent with its coefficient, lowest first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, u16)> {
        self.0.iter().map(|(&exponent, &coefficient)| (exponent, coefficient))
    }

    pub fn coefficient(&self, exponent: usize) -> u16 {
        self.0.get(&exponent).copied().unwrap_or(0)
    }

    /// The zero polynomial has none.
    pub fn degree(&self) -> Option<usize> {
        self.0.last_key_value().map(|(&exponent, _)| exponent)
    }

    pub fn add_term(&mut self, exponent: usize, coefficient: u16, field: Field) {
        match field.add(self.coefficient(exponent), coefficient) {
            0 => self.0.remove(&exponent),
            sum => self.0.insert(exponent, sum),
        };
    }

    fn plus(self, mut sum: Self, field: Field) -> Self {
        for (exponent, coefficient) in self.terms() {
            sum.add_term(exponent, coefficient, field);
        }
        sum
    }

    fn times(&self, other: &Self, field: Field) -> Option<Self> {
        if self.0.len().saturating_mul(other.0.len()) > MOST_PAIRS {
            return None;
        }
        let mut product = Self::default();
        for (exponent, coefficient) in self.terms() {
            for (shift, factor) in other.terms() {
                product.add_term(
                    exponent.checked_add(shift)?,
                    field.mul(coefficient, factor),
                    field,
                );
            }
        }
        Some(product)
    }

    fn power(&self, exponent: i64, field: Field) -> Option<Self> {
        if self.degree() == Some(0) {
            let exponent = exponent.rem_euclid(i64::from(field.order() - 1));
            return Some(Self::term(0, field.pow(self.coefficient(0), exponent as u32)));
        }
        let exponent = u64::try_from(exponent).ok()?;
        let mut power = Self::term(0, 1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, field)?;
            if exponent >> bit & 1 == 1 {
                power = power.times(self, field)?;
            }
        }
        Some(power)
    }
}
