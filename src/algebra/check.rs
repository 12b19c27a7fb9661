//! The independent check of a certificate against the user's matrix.
//!
//! It shares nothing with the code that finds certificates: it has its own elimination, and only
//! schoolbook arithmetic. A certificate may come from a file, and so be wrong in any way.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_kernels::Field;

use super::certificate::{Certificate, MAX_POWER_TABLE, Pattern, ReedSolomon, Zeros};
use crate::code::Role;
use crate::code::symmetry::gcd;
use crate::matrix::AnyMatrix;

/// Multiplying in a larger ring would take too long.
const MAX_DEGREE: usize = 128;

/// The column and the value of each nonzero entry.
type Word = Vec<(usize, u16)>;
type Finding = Result<(), &'static str>;

fn ensure(holds: bool, fault: &'static str) -> Finding {
    if holds { Ok(()) } else { Err(fault) }
}

impl Certificate {
    /// Whether its facts are true of the code of a matrix, or else which is not.
    pub fn check(&self, matrix: &AnyMatrix, role: Role) -> Finding {
        let rows = (0..matrix.rows()).map(|row| matrix.row(row));
        let (field, n) = (matrix.field(), matrix.columns());
        let words = match role {
            Role::Generator => rows.collect(),
            Role::ParityCheck => kernel(field, n, rows),
        };
        match self {
            Self::ReedSolomon(code) => code.check(field, n, &words),
            Self::Zeros(zeros) => zeros.check(field, n, words),
        }
    }
}

fn add_multiple(field: Field, sum: &mut [u16], factor: u16, terms: &[u16]) {
    if factor != 0 {
        for (sum, &term) in sum.iter_mut().zip(terms) {
            *sum = field.add(*sum, field.mul(factor, term));
        }
    }
}

/// Words that span the kernel of some rows.
fn kernel(field: Field, n: usize, rows: impl Iterator<Item = Word>) -> Vec<Word> {
    let mut reduced: Vec<(usize, Vec<u16>)> = Vec::new();
    for entries in rows {
        let mut row = vec![0; n];
        entries.into_iter().for_each(|(column, value)| row[column] = value);
        for (pivot, other) in &reduced {
            let factor = field.sub(0, row[*pivot]);
            add_multiple(field, &mut row, factor, other);
        }
        let first = (0..n).find_map(|column| Some((column, field.inv(row[column])?)));
        if let Some((pivot, inverse)) = first {
            row.iter_mut().for_each(|entry| *entry = field.mul(*entry, inverse));
            for (_, other) in &mut reduced {
                let factor = field.sub(0, other[pivot]);
                add_multiple(field, other, factor, &row);
            }
            reduced.push((pivot, row));
        }
    }
    let word = |free: usize| {
        let forced = reduced.iter().map(|(pivot, row)| (*pivot, field.sub(0, row[free])));
        forced.filter(|&(_, value)| value != 0).chain([(free, 1)]).collect()
    };
    (0..n).filter(|&column| reduced.iter().all(|(pivot, _)| *pivot != column)).map(word).collect()
}

fn are_elements<'a>(field: Field, mut values: impl Iterator<Item = &'a u16>) -> Finding {
    ensure(values.all(|&value| u32::from(value) < field.order()), "an element is not in the field")
}

impl ReedSolomon {
    fn check(&self, field: Field, n: usize, words: &[Word]) -> Finding {
        let Self { checks, points, multipliers } = self;
        let is_whole = points.len() == n && multipliers.len() == n && *checks as usize <= n;
        ensure(is_whole, "it is for another length")?;
        are_elements(field, points.iter().flatten().chain(multipliers))?;
        ensure(points.iter().collect::<BTreeSet<_>>().len() == n, "two points are equal")?;
        ensure(!multipliers.contains(&0), "a multiplier is zero")?;
        for word in words {
            let mut sums = vec![0; *checks as usize];
            for &(column, value) in word {
                let mut term = field.mul(value, multipliers[column]);
                let skipped =
                    if points[column].is_some() { 0 } else { sums.len().saturating_sub(1) };
                for sum in &mut sums[skipped..] {
                    *sum = field.add(*sum, term);
                    term = field.mul(term, points[column].unwrap_or(0));
                }
            }
            ensure(sums.iter().all(|&sum| sum == 0), "a codeword fails one of its checks")?;
        }
        Ok(())
    }
}

/// The powers of a root of unity, each with as many terms as the modulus has degree.
struct Powers {
    field: Field,
    list: Vec<Vec<u16>>,
}

impl Zeros {
    fn check(&self, field: Field, n: usize, mut words: Vec<Word>) -> Finding {
        let powers = self.powers(field)?;
        let Some(extension) = self.extension else {
            return powers.check(self.pattern, n, &words, false);
        };
        are_elements(field, [extension.factor].iter())?;
        ensure(extension.column < n, "the extension is no column")?;
        for word in &mut words {
            let place = word.iter().position(|&(column, _)| column == extension.column);
            let entry = place.map_or(0, |place| word.remove(place).1);
            word.iter_mut()
                .for_each(|(column, _)| *column -= usize::from(*column > extension.column));
            let sum = word.iter().fold(0, |sum, &(_, value)| field.add(sum, value));
            ensure(entry == field.mul(extension.factor, sum), "the extension is not that sum")?;
        }
        powers.check(self.pattern, n - 1, &words, false)?;
        powers.check(extension.pattern, n - 1, &words, extension.factor != 0)
    }

    /// The modulus need not be irreducible: what holds modulo it holds at each of its roots.
    fn powers(&self, field: Field) -> Result<Powers, &'static str> {
        are_elements(field, self.modulus.iter().chain(&self.root))?;
        let (degree, order) = (self.modulus.len().saturating_sub(1), self.order as usize);
        let is_monic = (1..=MAX_DEGREE).contains(&degree) && self.modulus[degree] == 1;
        ensure(is_monic && self.root.len() <= degree, "the modulus or the root is malformed")?;
        ensure((1..=MAX_POWER_TABLE / degree).contains(&order), "the order is out of range")?;
        let mut list = vec![vec![0; degree]];
        list[0][0] = 1;
        for exponent in 0..order {
            let mut product = vec![0; degree];
            for &term in self.root.iter().rev() {
                product.insert(0, 0);
                let factor = field.sub(0, product[degree]);
                add_multiple(field, &mut product, factor, &self.modulus);
                product.pop();
                add_multiple(field, &mut product, term, &list[exponent]);
            }
            list.push(product);
        }
        let returns = list.pop().as_ref() == list.first();
        let powers = Powers { field, list };
        // Were the power order / p one, its p powers would add up to p, which is not zero.
        let mut parts = (2..=order).filter(|&parts| order.is_multiple_of(parts));
        let is_least =
            parts.all(|p| powers.vanishes(&Vec::from_iter((0..p).map(|i| (i, 1))), order / p));
        let is_coprime = !self.order.is_multiple_of(field.characteristic());
        ensure(returns && is_least && is_coprime, "the root has another order")?;
        Ok(powers)
    }
}

impl Powers {
    fn vanishes(&self, word: &Word, exponent: usize) -> bool {
        let mut sum = vec![0; self.list[0].len()];
        for &(column, value) in word {
            let power = column as u64 * exponent as u64 % self.list.len() as u64;
            add_multiple(self.field, &mut sum, value, &self.list[power as usize]);
        }
        sum.iter().all(|&term| term == 0)
    }

    /// With `has_zero_sum`, only those words matter that vanish at the exponent zero.
    fn check(
        &self,
        pattern: Pattern,
        length: usize,
        words: &[Word],
        has_zero_sum: bool,
    ) -> Finding {
        let Pattern { first, step, run, stride, runs } = pattern;
        let order = self.list.len() as u32;
        let order_of = |exponent: u32| (order / gcd(order, exponent)) as usize;
        let is_sized = [run, runs].iter().all(|&count| (1..=length).contains(&(count as usize)));
        ensure(is_sized, "the pattern is empty or longer than the code")?;
        ensure(order_of(step) >= length, "the step gives two columns the same locator")?;
        let shared = length.div_ceil(order_of(stride));
        ensure(runs == 1 || shared <= run as usize, "the stride tells too few columns apart")?;
        let mut is_known = vec![false; order as usize];
        is_known[0] = has_zero_sum;
        for (i, j) in (0..runs).flat_map(|j| (0..run).map(move |i| (u64::from(i), u64::from(j)))) {
            let exponent = u64::from(first) + i * u64::from(step) + j * u64::from(stride);
            let exponent = (exponent % u64::from(order)) as usize;
            let is_zero =
                is_known[exponent] || words.iter().all(|one| self.vanishes(one, exponent));
            ensure(is_zero, "a codeword does not vanish at one of its zeros")?;
            is_known[exponent] = true;
        }
        Ok(())
    }
}
