//! Min-sum belief propagation on many trials side by side, in integers.
//!
//! The loops over lanes compile to one vector instruction each, and give the same numbers on
//! every back end.

use core::ops::Range;

use mindist_kernels::Task;

use crate::matrix::SparseView;

/// The trials in a batch: one cache line of 16-bit numbers.
pub(super) const LANES: usize = 32;

/// A signed number for each trial, stored as its bits. Positive means "this column is zero".
pub(super) type Line = [u16; LANES];

/// The belief of a column before noise.
pub(super) const UNIT: i16 = 16;
/// The belief of a column that is forced to one.
pub(super) const FORCED: i16 = -1000 * UNIT;
/// The largest message, which leaves room for the sum of a column's messages.
const MAX_MESSAGE: i16 = 150 * UNIT;

/// Updates some checks in turn, each from the latest beliefs.
pub(super) struct Sweep<'a> {
    pub checks: SparseView<'a>,
    pub rows: Range<usize>,
    /// For each column, and for each entry of the matrix.
    pub beliefs: &'a mut [Line],
    pub messages: &'a mut [Line],
}

impl Task for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        for row in self.rows {
            let messages = &mut self.messages[self.checks.span(row)];
            update_check(self.checks.support(row), self.beliefs, messages);
        }
    }
}

#[inline(always)]
fn update_check(columns: &[u32], beliefs: &mut [Line], messages: &mut [Line]) {
    let (mut least, mut second) = ([MAX_MESSAGE; LANES], [MAX_MESSAGE; LANES]);
    let mut parity = [0; LANES];
    for (&column, message) in columns.iter().zip(&*messages) {
        let (mut belief, old) = (beliefs[column as usize], *message);
        for lane in 0..LANES {
            // For now the column holds what it believes without this check.
            let rest = (belief[lane] as i16).saturating_sub(old[lane] as i16).max(-i16::MAX);
            let size = rest.wrapping_abs();
            belief[lane] = rest as u16;
            parity[lane] ^= rest;
            second[lane] = second[lane].min(least[lane].max(size));
            least[lane] = least[lane].min(size);
        }
        beliefs[column as usize] = belief;
    }
    for (&column, message) in columns.iter().zip(messages) {
        let (mut belief, mut line) = (beliefs[column as usize], *message);
        for lane in 0..LANES {
            let rest = belief[lane] as i16;
            // This is the least size among the other columns, without a branch.
            let size = least[lane]
                .wrapping_add(second[lane])
                .wrapping_sub(rest.wrapping_abs().min(second[lane]));
            let sign = (parity[lane] ^ rest) >> 15;
            let new = (size ^ sign).wrapping_sub(sign);
            // Keeping a quarter of the old message damps the oscillation that short cycles cause.
            let new = new.wrapping_add((line[lane] as i16).wrapping_sub(new) >> 2);
            (line[lane], belief[lane]) = (new as u16, rest.saturating_add(new) as u16);
        }
        (*message, beliefs[column as usize]) = (line, belief);
    }
}

/// Adds the beliefs to their totals. Beliefs oscillate, and their sum is the better guide.
pub(super) struct Accumulate<'a> {
    pub beliefs: &'a [Line],
    pub totals: &'a mut [Line],
}

/// No belief counts as more than this, so that the totals of a batch seldom saturate.
const MAX_BELIEF: i16 = 128 * UNIT;

impl Task for Accumulate<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        for (belief, total) in self.beliefs.iter().zip(self.totals) {
            let (belief, mut line) = (*belief, *total);
            for lane in 0..LANES {
                let share = (belief[lane] as i16).clamp(-MAX_BELIEF, MAX_BELIEF);
                line[lane] = (line[lane] as i16).saturating_add(share) as u16;
            }
            *total = line;
        }
    }
}
