//! From a generator polynomial to its zeros, the bound that they give, and words that may meet it.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Tables;

use super::certificate::{Certificate, Extension, Pattern, Zeros};
use super::patterns::best_pattern;
use super::polynomial::Polynomials;
use super::roots::Root;
use crate::code::shifts::Shifts;
use crate::code::symmetry::divisors;

/// A shortened code is taken for part of a constacyclic one of up to so many times its length.
const MAX_SHORTENING: usize = 16;
/// The most that the period times the generator's degree may be: a few tenths of a second.
const MAX_WORK: usize = 1 << 26;

/// The roots of x^period - a. They are the powers `offset + twist * i`, for i below the period.
struct Roots<'a> {
    root: Root<'a>,
    period: usize,
    offset: usize,
    twist: usize,
}

/// The certificate, and codewords that may be as light as its bound.
pub(super) fn study(tables: &Tables, shifts: &Shifts) -> Option<(Certificate, Vec<Vec<u16>>)> {
    let (ring, generator, length) = (Polynomials(tables), shifts.generator, shifts.columns.len());
    let limit = Some(MAX_WORK / generator.len()).filter(|&limit| limit >= length)?;
    let period = ring.period(generator, limit.min(MAX_SHORTENING * length));
    // With a shorter period, there is a word of weight two.
    let (period, constant) = period.filter(|&(period, _)| period >= length)?;
    let roots = Roots::new(ring, period, constant)?;
    let is_zero = roots.root.zeros(generator, roots.exponents());
    let mut is_zero: Vec<bool> = roots.exponents().map(|exponent| is_zero[exponent]).collect();
    let pattern = roots.pattern(tables, &is_zero)?;
    let extension = match (shifts.extension, ring.sum(generator)) {
        (None, _) => None,
        (Some((column, 0)), _) => Some(Extension { column, factor: 0, pattern }),
        (Some(_), 0) => return None,
        (Some((column, entry)), sum) => {
            is_zero[0] |= roots.twist == 1;
            let pattern = roots.pattern(tables, &is_zero).unwrap_or(pattern);
            Some(Extension { column, factor: tables.mul(entry, tables.inv(sum)), pattern })
        }
    };
    let (modulus, root) = (roots.root.modulus.clone(), roots.root.power(1, 1).clone());
    let zeros = Zeros { modulus, root, order: roots.root.order() as u32, pattern, extension };
    let words = if period == length { roots.words(ring, shifts, &zeros) } else { Vec::new() };
    Some((Certificate::Zeros(zeros), words))
}

impl<'a> Roots<'a> {
    fn new(ring: Polynomials<'a>, period: usize, constant: u16) -> Option<Self> {
        let field = ring.0.field();
        let twist = divisors(field.order() - 1).find(|&order| field.pow(constant, order) == 1)?;
        let twist = twist as usize;
        let root = Root::new(ring, period.checked_mul(twist)?)?;
        let offset = (0..twist).find(|&offset| root.power(offset, period)[..] == [constant])?;
        Some(Self { root, period, offset, twist })
    }

    fn exponents(&self) -> impl Iterator<Item = usize> + use<> {
        (self.offset..self.root.order()).step_by(self.twist)
    }

    /// The best pattern of exponents, given a flag for each of these roots.
    fn pattern(&self, tables: &Tables, is_zero: &[bool]) -> Option<Pattern> {
        let (pattern, twist) = (best_pattern(is_zero, tables.field().order())?, self.twist as u32);
        Some(Pattern {
            first: self.offset as u32 + twist * pattern.first,
            step: twist * pattern.step,
            stride: twist * pattern.stride,
            ..pattern
        })
    }

    /// The codewords among the constructions that give BCH codes their designed distance.
    fn words(&self, ring: Polynomials, shifts: &Shifts, zeros: &Zeros) -> Vec<Vec<u16>> {
        let (q, bound) = (ring.0.field().order() as usize, zeros.pattern.bound() as usize);
        let mut words = Vec::from_iter(self.comb(zeros.pattern));
        if let Some(dimension) = (0..self.root.degree()).find(|&h| q.pow(h as u32) >= bound) {
            // A run may have been found from either end.
            let steps = [zeros.pattern.step, zeros.order - zeros.pattern.step];
            for (step, h) in steps.into_iter().flat_map(|s| [(s, dimension), (s, dimension + 1)]) {
                words.extend(self.flat(step, |point| point.len() <= h));
                words.extend(self.flat(step, |point| point.get(h..) == Some(&[1])));
            }
        }
        words.retain(|word| ring.remainder(word.clone(), shifts.generator).is_empty());
        if let Some(Extension { column, factor, .. }) = zeros.extension {
            for word in &mut words {
                word.insert(column, ring.0.mul(factor, ring.sum(word)));
            }
        }
        words
    }

    /// Equally spaced entries in geometric progression. If there are as many as the bound, that sum
    /// vanishes at a whole run of zeros, and not at the power before it.
    fn comb(&self, pattern: Pattern) -> Option<Vec<u16>> {
        let (weight, order) = (pattern.run as usize + 1, self.root.order());
        let spacing = self.period.is_multiple_of(weight).then_some(self.period / weight)?;
        let inverse = (order + pattern.step as usize - pattern.first as usize) % order;
        let mut word = vec![0; self.period];
        for column in (0..self.period).step_by(spacing) {
            let &[entry] = &self.root.power(inverse, column)[..] else {
                return None;
            };
            word[column] = entry;
        }
        Some(word)
    }

    /// Ones in the columns whose locators lie in a subspace of the extension field, or in a coset of
    /// one. Their low power sums vanish, if the locators are all the field's units.
    fn flat(&self, step: u32, holds: impl Fn(&[u16]) -> bool) -> Option<Vec<u16>> {
        let locator = |column| self.root.power(step as usize, column);
        let word: Vec<u16> = (0..self.period).map(|column| holds(locator(column)).into()).collect();
        word.contains(&1).then_some(word)
    }
}
