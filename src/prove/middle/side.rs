//! Counts through the sums of a fixed number of terms that lie in one class.

use core::ops::Range;

use super::terms::Terms;

/// The most terms on one side of a word.
pub(super) const MAX_SIDE: usize = 8;

/// A sum's key, and its *code*: the numbers of its terms, with the first in the lowest bits.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sum {
    pub key: u64,
    pub code: u64,
}

/// Sums of terms in rising columns. All but the last are the *prefix*, which is counted through. The
/// last is looked up, so that the sum falls in the class.
#[derive(Clone, Debug, Default)]
pub(super) struct Side {
    size: usize,
    /// What is added to a sum to bring it to class zero.
    offset: u64,
    /// The range of the first term, and the step through it. If it is also the last term, only the
    /// start of the range holds.
    first: Range<u32>,
    first_step: u32,
    prefix: [u32; MAX_SIDE],
    /// The sum before each term.
    sums: [Sum; MAX_SIDE],
    /// The last terms that have been given with this prefix.
    given: usize,
    is_going: bool,
}

impl Side {
    /// Every sum starts from the key `base`.
    pub fn new(
        terms: &Terms,
        size: usize,
        [base, offset]: [u64; 2],
        first: Range<u32>,
        first_step: u32,
    ) -> Self {
        let mut side = Self { size, offset, first, first_step, is_going: true, ..Self::default() };
        side.sums[0].key = base;
        if size > 1 {
            side.is_going = side.settle(terms, 0, side.first.start);
        }
        side
    }

    pub fn is_going(&self) -> bool {
        self.is_going
    }

    /// Puts a term at a place of the prefix, and the least possible ones after it. If they do not
    /// fit, it moves on at an earlier place. Says whether any prefix was left.
    #[inline(always)]
    fn settle(&mut self, terms: &Terms, mut place: usize, mut term: u32) -> bool {
        loop {
            let later = (self.size - 1 - place) as u32 * terms.scalars;
            if term + later < terms.keys.len() as u32 && (place > 0 || term < self.first.end) {
                self.prefix[place] = term;
                self.sums[place + 1] =
                    extended(terms, self.sums[place], place, term, terms.keys[term as usize]);
                if place + 2 == self.size {
                    return true;
                }
                (place, term) = (place + 1, terms.after(term));
            } else if place == 0 {
                return false;
            } else {
                place -= 1;
                term = self.successor(place);
            }
        }
    }

    #[inline(always)]
    fn successor(&self, place: usize) -> u32 {
        self.prefix[place] + if place == 0 { self.first_step } else { 1 }
    }

    /// Writes the next sums, from at most as many prefixes as the batch has room, and returns them.
    ///
    /// A batch lets the table's cache misses overlap, which the branches here would prevent.
    pub fn next_batch<'b>(&mut self, terms: &Terms, batch: &'b mut [Sum]) -> &'b mut [Sum] {
        let Some(depth) = self.size.checked_sub(1) else {
            batch[0] = self.sums[0];
            return &mut batch[..usize::from(core::mem::take(&mut self.is_going))];
        };
        let (mut count, mut prefixes) = (0, 0..batch.len());
        while self.is_going && prefixes.next().is_some() {
            let sum = self.sums[depth];
            let least =
                if depth == 0 { self.first.start } else { terms.after(self.prefix[depth - 1]) };
            let mut places = terms.cancelling(terms.packing.add(sum.key, self.offset));
            places.start += self.given;
            let lasts = terms.sorted[places.clone()].iter().zip(&terms.sorted_keys[places]);
            let before = count;
            for (&last, &key) in lasts.take_while(|&(&last, _)| last >= least) {
                let Some(slot) = batch.get_mut(count) else {
                    self.given += count - before;
                    return batch;
                };
                (*slot, count) = (extended(terms, sum, depth, last, key), count + 1);
            }
            self.given = 0;
            self.is_going = depth > 0 && self.settle(terms, depth - 1, self.successor(depth - 1));
        }
        &mut batch[..count]
    }
}

/// A sum with one more term, at a place.
#[inline(always)]
fn extended(terms: &Terms, sum: Sum, place: usize, term: u32, key: u64) -> Sum {
    let code = sum.code | u64::from(term) << (place as u32 * terms.index_bits);
    Sum { key: terms.packing.add(sum.key, key), code }
}
