//! Polynomials over a code's field, lowest term first and without leading zeros.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Tables;

pub(super) type Polynomial = Vec<u16>;

#[derive(Clone, Copy)]
pub(super) struct Polynomials<'a>(pub &'a Tables<'a>);

pub(super) fn trimmed(mut terms: Vec<u16>) -> Polynomial {
    terms.truncate(terms.iter().rposition(|&term| term != 0).map_or(0, |last| last + 1));
    terms
}

impl Polynomials<'_> {
    /// Adds `factor * terms` to the start of `sum`.
    pub fn add_multiple(self, sum: &mut [u16], factor: u16, terms: &[u16]) {
        if factor != 0 {
            for (sum, &term) in sum.iter_mut().zip(terms) {
                *sum = self.0.add(*sum, self.0.mul(factor, term));
            }
        }
    }

    /// The value at one.
    pub fn sum(self, terms: &[u16]) -> u16 {
        terms.iter().fold(0, |sum, &term| self.0.add(sum, term))
    }

    /// The divisor is not zero.
    pub fn remainder(self, mut terms: Vec<u16>, divisor: &[u16]) -> Polynomial {
        let degree = divisor.len() - 1;
        let scale = self.0.neg(self.0.inv(divisor[degree]));
        for top in (degree..terms.len()).rev() {
            let factor = self.0.mul(scale, terms[top]);
            self.add_multiple(&mut terms[top - degree..], factor, divisor);
        }
        trimmed(terms)
    }

    pub fn product(self, a: &[u16], b: &[u16], modulus: &[u16]) -> Polynomial {
        let mut product = vec![0; a.len() + b.len()];
        for (power, &factor) in a.iter().enumerate() {
            self.add_multiple(&mut product[power..], factor, b);
        }
        self.remainder(product, modulus)
    }

    pub fn power(self, base: &[u16], exponent: u128, modulus: &[u16]) -> Polynomial {
        (0..u128::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
            let square = self.product(&power, &power, modulus);
            if exponent >> bit & 1 == 1 { self.product(&square, base, modulus) } else { square }
        })
    }

    fn are_coprime(self, mut a: Polynomial, mut b: Polynomial) -> bool {
        while !b.is_empty() {
            let rest = self.remainder(a, &b);
            (a, b) = (b, rest);
        }
        a.len() == 1
    }

    /// Ben-Or's test: a factor of degree i would divide x^(q^i) - x.
    pub fn is_irreducible(self, terms: &[u16]) -> bool {
        let mut power = vec![0, 1];
        (0..(terms.len() - 1) / 2).all(|_| {
            power = self.power(&power, self.0.field().order().into(), terms);
            let mut difference = power.clone();
            difference.resize(power.len().max(2), 0);
            difference[1] = self.0.add(difference[1], self.0.neg(1));
            self.are_coprime(terms.to_vec(), trimmed(difference))
        })
    }

    /// The least N up to a limit for which x^N is a constant modulo these terms, and that constant.
    /// Their degree is at least one.
    pub fn period(self, terms: &[u16], limit: usize) -> Option<(usize, u16)> {
        let mut power = vec![1];
        (1..=limit).find_map(|period| {
            power.insert(0, 0);
            power = self.remainder(core::mem::take(&mut power), terms);
            (power.len() == 1).then(|| (period, power[0]))
        })
    }
}
