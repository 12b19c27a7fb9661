//! What a count has met so far.

use std::collections::BTreeMap;
use std::vec::Vec;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::prove::graph::Entry;

/// So many words of one weight, up to scalars: `sum / divisor`. Stored files hold this type.
///
/// A word that stands for its orbit shares it with the others that are met, and so counts for a
/// fraction. The fractions of a finished count add up to whole numbers for each divisor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Portion {
    pub weight: u32,
    pub divisor: u32,
    pub sum: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Harvest {
    /// By weight and divisor. A sum sticks at the greatest number that it can hold.
    sums: BTreeMap<(u32, u32), u64>,
    /// The first words of one weight, as many as there is room for.
    pub words: Vec<Vec<Entry>>,
    listed_weight: u32,
    room: usize,
}

impl Harvest {
    pub fn listing(weight: u32, room: usize) -> Self {
        Self { listed_weight: weight, room, ..Self::default() }
    }

    /// The words that can still be listed.
    pub fn room(&self) -> usize {
        self.room - self.words.len()
    }

    pub fn add(&mut self, Portion { weight, divisor, sum }: Portion) {
        let total = self.sums.entry((weight, divisor.max(1))).or_default();
        *total = total.saturating_add(sum);
    }

    /// Counts a word as `sum / divisor` words.
    pub fn meet(&mut self, word: &[Entry], sum: u64, divisor: u32) {
        self.add(Portion { weight: word.len() as u32, divisor, sum });
        self.list(word);
    }

    pub fn list(&mut self, word: &[Entry]) {
        if word.len() as u32 == self.listed_weight && self.room() > 0 {
            self.words.push(word.to_vec());
        }
    }

    pub fn absorb(&mut self, later: &Self) {
        later.portions().for_each(|portion| self.add(portion));
        later.words.iter().for_each(|word| self.list(word));
    }

    pub fn portions(&self) -> impl Iterator<Item = Portion> {
        self.sums.iter().map(|(&(weight, divisor), &sum)| Portion { weight, divisor, sum })
    }

    /// Whether it can be that of a finished count: no sum has stuck, and no orbit is met in part.
    pub fn is_whole(&self) -> bool {
        self.portions().all(|one| one.sum < u64::MAX && one.sum.is_multiple_of(one.divisor.into()))
    }

    /// The number of words of each weight that has any, with all their multiples over GF(q).
    pub fn counts(&self, q: u32) -> BTreeMap<u32, BigUint> {
        let mut counts = BTreeMap::<u32, BigUint>::new();
        for Portion { weight, divisor, sum } in self.portions().filter(|one| one.sum > 0) {
            let words = u128::from(sum.div_ceil(divisor.into())) * u128::from(q.saturating_sub(1));
            *counts.entry(weight).or_default() += words;
        }
        counts
    }
}
