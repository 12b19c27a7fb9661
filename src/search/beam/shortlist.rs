//! The best of the moves that one level of the beam offers.

use super::chains::COLUMN_BITS;
use crate::random::mix;

/// A move packs its score, bits that break ties at random, its state and its column.
const STATE_BITS: u32 = 12;
const SCORE_SHIFT: u32 = 50;
const TIE_MASK: u64 = (1 << SCORE_SHIFT) - (1 << (STATE_BITS + COLUMN_BITS));

/// The most states in a level.
pub(super) const MAX_WIDTH: usize = 1 << STATE_BITS;
const MAX_SCORE: u32 = (1 << (64 - SCORE_SHIFT)) - 1;

/// The moves kept for each state of the next level, since many lead where another has been.
const SURPLUS: usize = 3;

/// How much of the list is in use. Its room is lent at every call.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shortlist {
    kept: usize,
    length: usize,
    /// Only moves below this can still be among the best.
    bar: u64,
    salt: u64,
}

impl Shortlist {
    /// The `u64` words of room for a beam of this width.
    pub const fn room(width: usize) -> usize {
        2 * SURPLUS * width
    }

    pub fn new(width: usize, salt: u64) -> Self {
        Self { kept: SURPLUS * width, length: 0, bar: u64::MAX, salt: mix(salt, 0) | 1 }
    }

    /// The greatest score that is worth offering.
    #[inline]
    pub fn cut(&self) -> u32 {
        ((self.bar >> SCORE_SHIFT) as u32).min(MAX_SCORE - 1)
    }

    #[inline]
    pub fn offer(&mut self, room: &mut [u64], score: u32, state: usize, column: u32) {
        let name = (state as u64) << COLUMN_BITS | u64::from(column);
        let tie = name.wrapping_mul(self.salt) >> (64 - SCORE_SHIFT) & TIE_MASK;
        let packed = u64::from(score) << SCORE_SHIFT | tie | name;
        room[self.length] = packed;
        self.length += usize::from(packed < self.bar);
        if self.length == 2 * self.kept {
            self.trim(room);
        }
    }

    fn trim(&mut self, room: &mut [u64]) {
        self.bar = *room[..self.length].select_nth_unstable(self.kept).1;
        self.length = self.kept;
    }

    /// The state and the column of the best moves, in order.
    pub fn best<'r>(
        &mut self,
        room: &'r mut [u64],
    ) -> impl Iterator<Item = (usize, u32)> + use<'r> {
        if self.length > self.kept {
            self.trim(room);
        }
        let moves = &mut room[..self.length];
        moves.sort_unstable();
        moves.iter().map(|&packed| {
            ((packed >> COLUMN_BITS) as usize % MAX_WIDTH, packed as u32 % (1 << COLUMN_BITS))
        })
    }
}
