//! A root of unity in an extension of the code's field, and its powers.

use core::iter::{repeat_with, successors};
use std::vec;
use std::vec::Vec;

use super::certificate::MAX_POWER_TABLE;
use super::polynomial::{Polynomial, Polynomials, trimmed};
use crate::code::symmetry::divisors;
use crate::random::{below, stream};

/// A larger extension takes longer to build than its few, scattered zeros are worth.
const MAX_DEGREE: usize = 64;

pub(super) struct Root<'a> {
    ring: Polynomials<'a>,
    /// It is monic and irreducible.
    pub modulus: Polynomial,
    /// One for each exponent below the order.
    pub powers: Vec<Polynomial>,
}

impl<'a> Root<'a> {
    /// `None` if there is no root of this order, or only in too large a field.
    pub fn new(ring: Polynomials<'a>, order: usize) -> Option<Self> {
        let q = ring.0.field().order();
        let sizes = successors(Some(u128::from(q)), |size| size.checked_mul(q.into()));
        let (degree, size) = (1..=MAX_DEGREE.min(MAX_POWER_TABLE / order))
            .zip(sizes)
            .find(|(_, size)| (size - 1).is_multiple_of(order as u128))?;
        let mut rng = stream(0, 0);
        let mut random =
            repeat_with(|| (0..degree).map(|_| below(&mut rng, q as usize) as u16).collect());
        let monic = |terms: Vec<u16>| [terms, vec![1]].concat();
        let modulus = random.by_ref().map(monic).find(|terms| ring.is_irreducible(terms))?;
        let has_order = |root: &Polynomial| {
            let is_one = |exponent: u32| ring.power(root, exponent.into(), &modulus) == [1];
            divisors(order as u32).find(|&exponent| is_one(exponent)) == Some(order as u32)
        };
        let cofactor = (size - 1) / order as u128;
        let root =
            random.map(|base| ring.power(&trimmed(base), cofactor, &modulus)).find(has_order)?;
        let powers = successors(Some(vec![1]), |power| Some(ring.product(power, &root, &modulus)));
        let powers = powers.take(order).collect();
        Some(Self { ring, modulus, powers })
    }

    pub fn order(&self) -> usize {
        self.powers.len()
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    pub fn power(&self, base: usize, exponent: usize) -> &Polynomial {
        &self.powers[(base as u64 * exponent as u64 % self.order() as u64) as usize]
    }

    /// For each exponent, whether that power is a zero of a polynomial. Only the listed exponents
    /// and their conjugates are tried.
    pub fn zeros(&self, terms: &[u16], exponents: impl Iterator<Item = usize>) -> Vec<bool> {
        let (q, order) = (u64::from(self.ring.0.field().order()), self.order());
        let mut verdicts = vec![None; order];
        for mut exponent in exponents {
            if verdicts[exponent].is_some() {
                continue;
            }
            let mut value = vec![0; self.degree()];
            for (power, &term) in terms.iter().enumerate() {
                self.ring.add_multiple(&mut value, term, self.power(exponent, power));
            }
            let is_zero = value.iter().all(|&term| term == 0);
            while verdicts[exponent].replace(is_zero).is_none() {
                exponent = (exponent as u64 * q % order as u64) as usize;
            }
        }
        verdicts.into_iter().map(|verdict| verdict == Some(true)).collect()
    }
}
