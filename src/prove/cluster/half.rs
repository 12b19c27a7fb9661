//! The cuts `half` and `ties`, for binary codes.
//!
//! Adding a trivial word t to a lightest word gives a word that counts. It would be lighter if the
//! two shared more than half of t. If they share exactly half, it is another lightest word, which
//! holds the other half.

use mindist_kernels::Arena;

use super::partial::Partial;
use crate::code::sparse::tanner::Tanner;

#[derive(Debug)]
pub(super) struct Halves<'a> {
    /// The trivial words, one to a row.
    trivial: Tanner<'a>,
    breaks_ties: bool,
    /// For each of them, the columns that it shares with the partial word.
    shared: &'a mut [u8],
}

impl<'a> Halves<'a> {
    pub const fn words(trivial_words: usize) -> usize {
        Arena::words::<u8>(trivial_words)
    }

    pub fn new(trivial: Tanner<'a>, breaks_ties: bool, arena: &mut Arena<'a>) -> Self {
        let shared = arena.take(trivial.checks());
        shared.fill(0);
        Self { trivial, breaks_ties, shared }
    }

    /// The trivial words through a column.
    #[inline(always)]
    pub fn through(&self, column: u32) -> &'a [u32] {
        self.trivial.columns.support(column as usize)
    }

    /// Takes note of the word's new column, and bans the columns that would pass a limit.
    /// Says whether the word itself is within all limits.
    #[inline(always)]
    pub fn add(&mut self, column: u32, partial: &mut Partial) -> bool {
        let mut is_within = true;
        for &word in self.through(column) {
            self.shared[word as usize] += 1;
            let shared = usize::from(self.shared[word as usize]);
            let support = self.trivial.rows.support(word as usize);
            let (half, under_half) = (support.len() / 2, (support.len() - 1) / 2);
            if shared < under_half {
                continue;
            }
            // At exactly half, adding t would keep the partial word of the time of that ban, and
            // take in the banned column.
            let loses_tie =
                self.breaks_ties && under_half < half && partial.was_banned_first(support);
            let limit = if loses_tie { under_half } else { half };
            is_within &= shared <= limit;
            if shared == limit {
                support.iter().for_each(|&column| partial.ban(column));
            }
        }
        is_within
    }

    #[inline(always)]
    pub fn remove(&mut self, column: u32) {
        self.through(column).iter().for_each(|&word| self.shared[word as usize] -= 1);
    }
}
