//! Several field elements in one word, so that one pass over a graph serves several vectors.

use mindist_kernels::{Field, Tables};

/// Arithmetic on words of 64 elements of GF(2), or of four elements of any other field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes<'a> {
    tables: Tables<'a>,
    /// The bits of a lane.
    bits: usize,
}

/// The lanes in a word.
pub(crate) const fn lane_count(field: Field) -> usize {
    if field.order() == 2 { 64 } else { 4 }
}

impl<'a> Lanes<'a> {
    pub fn new(tables: Tables<'a>) -> Self {
        Self { tables, bits: 64 / lane_count(tables.field()) }
    }

    pub fn count(&self) -> usize {
        64 / self.bits
    }

    #[inline]
    pub fn get(&self, word: u64, lane: usize) -> u16 {
        (word >> (lane * self.bits) & ((1 << self.bits) - 1)) as u16
    }

    /// The word with this value in one lane and zero in the others.
    #[inline]
    pub fn only(&self, lane: usize, value: u16) -> u64 {
        u64::from(value) << (lane * self.bits)
    }

    /// The lanes that are not zero, with their values.
    #[inline]
    pub fn nonzero(&self, mut word: u64) -> impl Iterator<Item = (usize, u16)> {
        core::iter::from_fn(move || {
            let lane = (word != 0).then(|| word.trailing_zeros() as usize / self.bits)?;
            let value = self.get(word, lane);
            word ^= self.only(lane, value);
            Some((lane, value))
        })
    }

    /// `sum + factor * word`.
    #[inline]
    pub fn add_multiple(&self, sum: u64, factor: u16, word: u64) -> u64 {
        if self.bits == 1 {
            return sum ^ (word * u64::from(factor));
        }
        self.add_multiple_by_lane(sum, factor, word)
    }

    fn add_multiple_by_lane(&self, sum: u64, factor: u16, word: u64) -> u64 {
        let mut result = 0;
        for lane in 0..self.count() {
            let term = self.tables.mul(factor, self.get(word, lane));
            result |= self.only(lane, self.tables.add(self.get(sum, lane), term));
        }
        result
    }

    /// Adds the image of `word` under a linear map that `dice` chooses.
    #[inline]
    pub fn add_scrambled(&self, sum: u64, word: u64, dice: u64) -> u64 {
        let turn = (dice as usize % self.count() * self.bits) as u32;
        let factor = 1 + (dice >> 32) as u32 % (self.tables.field().order() - 1);
        self.add_multiple(sum, factor as u16, word.rotate_left(turn))
    }

    /// `-word / divisor`: the multiple of an entry `divisor` that cancels `word`.
    #[inline]
    pub fn cancelling(&self, word: u64, divisor: u16) -> u64 {
        if self.bits == 1 {
            return word;
        }
        self.add_multiple_by_lane(0, self.tables.neg(self.tables.inv(divisor)), word)
    }
}

/// The span of some words, each taken as a vector of its lanes.
pub(super) struct Span<'a> {
    lanes: Lanes<'a>,
    /// For each lane, a word that begins with -1 there, or zero.
    basis: [u64; 64],
}

impl<'a> Span<'a> {
    pub fn new(lanes: Lanes<'a>) -> Self {
        Self { lanes, basis: [0; 64] }
    }

    /// Takes in a word, and says whether the span grew.
    pub fn insert(&mut self, mut word: u64) -> bool {
        loop {
            let Some((lane, value)) = self.lanes.nonzero(word).next() else {
                return false;
            };
            if self.basis[lane] == 0 {
                self.basis[lane] = self.lanes.cancelling(word, value);
                return true;
            }
            word = self.lanes.add_multiple(word, value, self.basis[lane]);
        }
    }
}
