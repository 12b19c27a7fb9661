//! Codes given by polynomials, as tables and papers give them.

use std::format;
use std::string::String;
use std::vec;
use std::vec::Vec;

use super::builder::Builder;
use super::error::{ReadError, Result, quote};
use super::field::declarations::Declarations;
use super::field::evaluator::Evaluator;
use super::field::survey::Survey;
use super::field::value::Value;
use super::settings::Settings;
use super::text::scanner::Scanner;
use crate::matrix::check_sparse_limits;
use crate::{AnyMatrix, Field};

/// A sparse entry takes 32 bits, so a binary matrix with fewer than one in 32 is smaller so.
const SPARSE_RATIO: usize = 32;

/// The exponent, sign and coefficient of each term of `a^2*x^3 + (a+1)x - 1`.
pub(super) fn terms(text: &str) -> Result<Vec<(usize, bool, &str)>> {
    let malformed = || {
        ReadError::new(format!("{} is not a polynomial in x, such as x^3 + a*x + 1", quote(text)))
    };
    let (mut terms, mut rest) = (Vec::new(), text.trim());
    while !rest.is_empty() || terms.is_empty() {
        let mut scanner = Scanner(rest);
        let is_negative = scanner.sign() == Some(-1);
        let (mut depth, mut previous) = (0, ' ');
        let end = scanner.0.find(|c: char| {
            depth += i32::from("({".contains(c)) - i32::from(")}".contains(c));
            let is_in_exponent = core::mem::replace(&mut previous, c) == '^';
            "+-".contains(c) && depth == 0 && !is_in_exponent
        });
        let (term, later) = scanner.0.split_at(end.unwrap_or(scanner.0.len()));
        let (coefficient, exponent) = match term.rsplit_once(['x', 'X']) {
            Some((coefficient, power)) => {
                // GAP calls its variable x_1.
                let mut power = Scanner(power.strip_prefix("_1").unwrap_or(power));
                let exponent = power
                    .exponent()
                    .filter(|_| power.is_done())
                    .and_then(|exponent| usize::try_from(exponent).ok());
                (
                    Some(coefficient.trim().trim_end_matches('*').trim())
                        .filter(|text| !text.is_empty())
                        .unwrap_or("1"),
                    exponent.ok_or_else(malformed)?,
                )
            }
            None => (term.trim(), 0),
        };
        let coefficient = coefficient
            .strip_prefix('(')
            .and_then(|inner| inner.strip_suffix(')'))
            .unwrap_or(coefficient)
            .trim();
        if coefficient.is_empty()
            || coefficient.contains(['x', 'X'])
            || (coefficient.len() > 1 && coefficient.starts_with('0') && !coefficient.contains('*'))
        {
            return Err(malformed());
        }
        terms.push((exponent, is_negative, coefficient));
        rest = later;
    }
    Ok(terms)
}

/// Whether a nonzero polynomial, lowest coefficient first, divides `x^n - a`.
fn divides(field: Field, divisor: &[u16], n: usize, constant: u16) -> bool {
    let degree = divisor.len() - 1;
    let inverse = field.inv(divisor[degree]).unwrap_or(0);
    let terms: Vec<(usize, u16)> =
        divisor.iter().copied().enumerate().filter(|&(_, value)| value != 0).collect();
    let mut remainder = vec![0; n + 1];
    (remainder[0], remainder[n]) = (field.sub(0, constant), 1);
    for shift in (0..=n - degree).rev() {
        let factor = field.mul(remainder[shift + degree], inverse);
        for &(place, value) in terms.iter().filter(|_| factor != 0) {
            remainder[shift + place] =
                field.sub(remainder[shift + place], field.mul(factor, value));
        }
    }
    remainder.iter().all(|&value| value == 0)
}

pub fn from_polynomials(
    settings: &Settings,
    length: usize,
    constant: &str,
    generators: &[impl AsRef<str>],
) -> Result<AnyMatrix> {
    let spelt =
        generators.iter().map(|row| row.as_ref().split(',').map(terms).collect::<Result<Vec<_>>>());
    let spelt = spelt.collect::<Result<Vec<_>>>()?;
    let blocks = spelt.first().map_or(0, Vec::len);
    if length == 0 || blocks == 0 || spelt.iter().any(|row| row.len() != blocks) {
        return Err(ReadError::new(
            "give a length of at least 1, and the same number of polynomials in every generator",
        ));
    }
    let mut texts = generators.iter().map(AsRef::as_ref);
    if !texts.any(|text| text.contains(['x', 'X']) || text.trim().len() == 1) {
        let text = quote(generators[0].as_ref());
        return Err(ReadError::new(format!(
            "{text} has no x; write a polynomial like x^3+x+1, not its coefficients"
        )));
    }
    let mut survey = Survey::new(None);
    let coefficients = spelt.iter().flatten().flatten().map(|&(_, _, coefficient)| coefficient);
    coefficients.chain([constant]).try_for_each(|text| survey.note(Value::Text(text), 0))?;
    let mut evaluator = Evaluator::new(
        settings.field,
        settings.modulus.as_ref(),
        &Declarations::default(),
        0,
        &survey,
    )?;
    let (field, twist) = (evaluator.field, evaluator.evaluate(Value::Text(constant))?);
    if twist == 0 {
        return Err(ReadError::new("the constant of x^n - a must not be zero"));
    }
    check_sparse_limits(1, length.saturating_mul(blocks), 0)?;
    let is_cyclic = blocks == 1 && spelt.len() == 1;
    let mut polynomials = Vec::new();
    for terms in spelt.iter().flatten() {
        let mut polynomial = vec![0; length + 1];
        for &(exponent, is_negative, coefficient) in terms {
            let Some(slot) = polynomial[..length + usize::from(is_cyclic)].get_mut(exponent) else {
                return Err(ReadError::new(format!(
                    "x^{exponent} is too high a power for the length {length}"
                )));
            };
            let value = evaluator.evaluate(Value::Text(coefficient))?;
            *slot = if is_negative { field.sub(*slot, value) } else { field.add(*slot, value) };
        }
        polynomial.truncate(
            polynomial.iter().rposition(|&value| value != 0).map_or(0, |degree| degree + 1),
        );
        polynomials.push(polynomial);
    }
    let shifts = if is_cyclic { length + 1 - polynomials[0].len().max(1) } else { length };
    let (rows, columns) = (shifts.saturating_mul(spelt.len()), length * blocks);
    let terms = polynomials.iter().flatten().filter(|&&value| value != 0).count();
    let mut matrix = if terms * SPARSE_RATIO <= columns * spelt.len() {
        Builder::sparse(field, rows, columns, terms.saturating_mul(shifts))?
    } else {
        Builder::dense(field, rows, columns)?
    };
    if is_cyclic && (polynomials[0].is_empty() || !divides(field, &polynomials[0], length, twist)) {
        let modulus: String = format!("x^{length} - {}", quote(constant).trim_matches('`'));
        return Err(ReadError::new(format!(
            "{} does not divide {modulus} over {field}",
            quote(generators[0].as_ref())
        )));
    }
    for (index, polynomial) in polynomials.iter().enumerate() {
        for (place, &value) in polynomial.iter().enumerate().filter(|(_, value)| **value != 0) {
            for shift in 0..shifts {
                let value = if place + shift < length { value } else { field.mul(twist, value) };
                matrix.set(
                    index / blocks * shifts + shift,
                    index % blocks * length + (place + shift) % length,
                    value,
                )?;
            }
        }
    }
    matrix.finish()
}
