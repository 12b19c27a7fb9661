//! Block-cyclic symmetries of a code, detected on its matrix.

use mindist_kernels::Arena;

use super::orbits::Orbits;
use crate::matrix::{SparseView, block, matrix_words};
use crate::random::{below, stream};
use crate::{Code, Size};

pub(crate) const MAX_GENERATORS: usize = 6;

/// The symmetries that generate the group in use.
pub(crate) type Generators = heapless::Vec<Symmetry, MAX_GENERATORS>;

/// A permutation of the columns.
///
/// The first `moved` columns are read as an array `[..][cycle][stride]`, and the middle index x
/// goes to `factor * x + shift` modulo `cycle`. That covers cyclic and extended cyclic codes,
/// quasi-cyclic ones in blocks or interleaved, both shifts of a bivariate code, and multipliers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symmetry {
    moved: u32,
    cycle: u32,
    stride: u32,
    factor: u32,
    shift: u32,
}

impl Symmetry {
    pub fn apply(self, column: u32) -> u32 {
        if column >= self.moved {
            return column;
        }
        let x = column / self.stride % self.cycle;
        let image = match self.factor {
            1 => (x + self.shift) % self.cycle,
            factor => (u64::from(x) * u64::from(factor) % u64::from(self.cycle)) as u32,
        };
        column - x * self.stride + image * self.stride
    }

    /// A column and its images, in turn.
    pub fn orbit(self, column: u32) -> impl Iterator<Item = u32> {
        let next = move |&last: &u32| Some(self.apply(last)).filter(|&image| image != column);
        core::iter::successors(Some(column), next)
    }

    pub fn power(self, exponent: u32) -> Self {
        let times = |a: u32, b: u32| (u64::from(a) * u64::from(b) % u64::from(self.cycle)) as u32;
        let factor = (0..u32::BITS).rev().fold(1, |power, bit| {
            times(times(power, power), if exponent >> bit & 1 == 1 { self.factor } else { 1 })
        });
        Self { factor, shift: times(self.shift, exponent), ..self }
    }

    pub fn order(self) -> u32 {
        if self.factor == 1 {
            return self.cycle / gcd(self.cycle, self.shift);
        }
        let next = |&power: &u64| Some(power * u64::from(self.factor) % u64::from(self.cycle));
        core::iter::successors(Some(u64::from(self.factor)), next)
            .take_while(|&power| power != 1)
            .count() as u32
            + 1
    }

    /// Whether it maps the code to itself, and the excluded subcode too. This test is exact.
    pub fn preserves(self, code: &Code, arena: &mut Arena) -> bool {
        let (base, size, arena) = (&code.base, code.size(), &mut arena.scope());
        let (mut syndrome, places) =
            (block(size.field, 1, size.width(), arena), arena.take::<u32>(size.length));
        base.invert_columns(places);
        let mut image_is_in = |entries: &mut dyn Iterator<Item = (u32, u16)>, is_subcode: bool| {
            syndrome.reset(1, size.width());
            for (column, value) in entries.filter(|&(_, value)| value != 0) {
                base.add_syndrome(
                    &code.kernels,
                    &mut syndrome,
                    0,
                    places[self.apply(column) as usize] as usize,
                    value,
                );
            }
            code.kernels
                .weight(syndrome.row(0), if is_subcode { size.width() } else { size.redundancy() })
                == 0
        };
        let basis_holds = base.information().iter().enumerate().all(|(row, &pivot)| {
            let others = base
                .redundant()
                .iter()
                .enumerate()
                .map(|(slot, &column)| (column, base.matrix.get(row, slot)));
            image_is_in(&mut others.chain([(pivot, 1)]), false)
        });
        basis_holds
            && code.subcode.is_none_or(|subcode| {
                let entries = |row| {
                    (0..size.length).map(move |column| (column as u32, subcode.get(row, column)))
                };
                (0..subcode.rows()).all(|row| image_is_in(&mut entries(row), true))
            })
    }
}

/// The arena words that [`detect`] and [`Symmetry::preserves`] borrow.
pub(crate) const fn scratch_words(size: Size) -> usize {
    matrix_words(size.field, 1, size.width()) + Arena::words::<u32>(size.length)
}

/// Beyond so many tests times the dimension, long codes would spend more on detection than on the search.
pub(super) const MAX_TEST_WORK: usize = 10_000_000;
const SAMPLED_CHECKS: usize = 48;

/// A random codeword, whose image under a symmetry must pass the checks.
pub(super) struct Probe<'a> {
    code: &'a Code<'a>,
    pub word: &'a [u16],
}

impl<'a> Probe<'a> {
    pub fn new(code: &'a Code<'a>, arena: &mut Arena<'a>) -> Self {
        let (base, size, mut rng) = (&code.base, code.size(), stream(0, 0));
        let mut sum = block(size.field, 1, size.width(), arena);
        let word = arena.take::<u16>(size.length);
        for (row, &column) in base.information().iter().enumerate() {
            word[column as usize] = below(&mut rng, size.field.order() as usize) as u16;
            code.kernels.add_multiple(&mut sum, 0, word[column as usize], base.matrix.row(row));
        }
        for (slot, &column) in base.redundant().iter().enumerate() {
            word[column as usize] = sum.get(0, slot);
        }
        Self { code, word }
    }

    /// Some columns of the systematic form, each of which is a check.
    pub fn sampled_checks(&self) -> impl Iterator<Item = usize> {
        let r = self.code.size().redundancy();
        let sampled = r.min(SAMPLED_CHECKS);
        (0..sampled).map(move |sample| sample * r / sampled)
    }

    fn passes_all(&self, checks: SparseView, vector: &impl Fn(u32) -> u16) -> bool {
        let tables = self.code.kernels.tables();
        (0..checks.rows()).all(|row| {
            let terms = checks.row(row).map(|(at, entry)| tables.mul(entry, vector(at as u32)));
            terms.fold(0, |sum, term| tables.add(sum, term)) == 0
        })
    }

    /// What one check makes of a vector: zero if it passes.
    pub fn syndrome(&self, slot: usize, vector: &impl Fn(u32) -> u16) -> u16 {
        let (base, tables) = (&self.code.base, self.code.kernels.tables());
        let mut sum = tables.neg(vector(base.redundant()[slot]));
        for (row, &column) in base.information().iter().enumerate() {
            let entry = base.matrix.get(row, slot);
            if entry != 0 {
                sum = tables.add(sum, tables.mul(entry, vector(column)));
            }
        }
        sum
    }
}

/// Symmetries under which one random codeword passes a sample of the parity checks.
///
/// That is enough for a search, whose subcodes are subcodes whatever the permutation. A proof
/// must also ask [`Symmetry::preserves`]. Sparse `checks` of the code make the test much cheaper.
pub(crate) fn detect(code: &Code, checks: Option<SparseView>, arena: &mut Arena) -> Generators {
    let (size, n, probe) =
        (code.size(), code.length() as u32, Probe::new(code, &mut arena.scope()));
    let holds = |symmetry: &Symmetry| {
        let image = |column| probe.word[symmetry.apply(column) as usize];
        match checks {
            Some(checks) => probe.passes_all(checks, &image),
            None => probe.sampled_checks().all(|slot| probe.syndrome(slot, &image) == 0),
        }
    };
    let mut found = Generators::new();
    let mut tests = 0..MAX_TEST_WORK / (size.dimension + 1);
    for moved in [n, n.saturating_sub(1)] {
        // Within one span, every shorter shift that holds is a power of the longest.
        for span in divisors(moved).rev() {
            let shift =
                |cycle| Symmetry { moved, cycle, stride: span / cycle, factor: 1, shift: 1 };
            let candidates = divisors(span).rev().filter(|&cycle| cycle > 1).map(shift);
            if let Some(shift) = candidates.take_while(|_| tests.next().is_some()).find(holds) {
                let _ = found.push(shift);
            }
        }
    }
    let multiplier_of = |shift: &Symmetry| {
        let factors = (2..shift.cycle.min(16)).chain([code.field().order() % shift.cycle]);
        let factors = factors.filter(|&factor| factor > 1 && gcd(factor, shift.cycle) == 1);
        let multipliers = factors.map(|factor| Symmetry { factor, shift: 0, ..*shift });
        // A test that passes is slow, so only a multiplier of a higher order is put to it.
        let higher = |best: Option<Symmetry>, next: Symmetry| {
            if next.order() > best.map_or(1, Symmetry::order) && holds(&next) {
                Some(next)
            } else {
                best
            }
        };
        multipliers.fold(None, higher)
    };
    // A shift of all columns differs from that of an extended cyclic code in two places, so it passes
    // whenever the probe has equal entries there.
    let longest = found.iter().max_by_key(|shift| shift.cycle);
    let extended = found.iter().find(|&shift| shift.cycle + 1 == n && Some(shift) != longest);
    if let Some(multiplier) = longest.into_iter().chain(extended).find_map(multiplier_of) {
        let _ = found.push(multiplier);
    }
    found
}

/// The detected symmetries that pass the exact test.
pub(crate) fn proven(code: &Code, arena: &mut Arena) -> Generators {
    let detected = detect(code, None, arena);
    detected.into_iter().filter(|symmetry| symmetry.preserves(code, arena)).collect()
}

/// Labels each column with the least column of its orbit under the group.
pub(crate) fn label_orbits(generators: &[Symmetry], labels: &mut [u32]) {
    let mut orbits = Orbits::new(labels);
    for generator in generators {
        orbits.join_cycles(|column| generator.apply(column));
    }
    orbits.finish();
}

/// The divisors of a number, in increasing order.
pub(crate) fn divisors(number: u32) -> impl DoubleEndedIterator<Item = u32> {
    let small = (1..=number.isqrt()).filter(move |&divisor| number.is_multiple_of(divisor));
    let large = small.clone().rev().map(move |divisor| number / divisor);
    small.chain(large.filter(move |&divisor| u64::from(divisor).pow(2) != u64::from(number)))
}

pub(crate) fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
