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
    for (&column, message) in columns.iter().zip(&mut *messages) {
        let (belief, mut line) = (beliefs[column as usize], *message);
        for lane in 0..LANES {
            // What the column believes without this check waits in the message's place.
            let rest = (belief[lane] as i16).saturating_sub(line[lane] as i16).max(-i16::MAX);
            let size = rest.wrapping_abs();
            line[lane] = rest as u16;
            parity[lane] ^= rest;
            second[lane] = second[lane].min(least[lane].max(size));
            least[lane] = least[lane].min(size);
        }
        *message = line;
    }
    for (&column, message) in columns.iter().zip(messages) {
        let (mut belief, mut line) = ([0; LANES], *message);
        for lane in 0..LANES {
            let rest = line[lane] as i16;
            // This is the least size among the other columns, without a branch.
            let size = least[lane]
                .wrapping_add(second[lane])
                .wrapping_sub(rest.wrapping_abs().min(second[lane]));
            let sign = (parity[lane] ^ rest) >> 15;
            let new = (size ^ sign).wrapping_sub(sign);
            (line[lane], belief[lane]) = (new as u16, rest.saturating_add(new) as u16);
        }
        (*message, beliefs[column as usize]) = (line, belief);
    }
}

/// Adds the beliefs to their totals, scaled so that every round counts the same.
pub(super) struct Accumulate<'a> {
    pub beliefs: &'a [Line],
    pub totals: &'a mut [Line],
}

/// A round adds about this much to a total, and no belief counts as more than `MAX_BELIEF`.
const ROUND_SHARE: u32 = 96;
const MAX_BELIEF: i16 = 100 * UNIT;
/// The beliefs that are sampled for the scale.
const SAMPLE: usize = 256;

impl Task for Accumulate<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        let (mut sums, mut count) = ([1u32; LANES], 0);
        for belief in self.beliefs.iter().step_by(self.beliefs.len().div_ceil(SAMPLE).max(1)) {
            for lane in 0..LANES {
                sums[lane] += u32::from(clamped(belief[lane]).unsigned_abs());
            }
            count += 1;
        }
        // The high half of a product is one instruction, so both factors are scaled up for it.
        let scales =
            sums.map(|sum| (((ROUND_SHARE * count) << 12) / sum).min(i16::MAX as u32) as i16);
        for (belief, total) in self.beliefs.iter().zip(self.totals) {
            let (belief, mut line) = (*belief, *total);
            for lane in 0..LANES {
                let share = (i32::from(clamped(belief[lane]) << 4) * i32::from(scales[lane])) >> 16;
                line[lane] = (line[lane] as i16).saturating_add(share as i16) as u16;
            }
            *total = line;
        }
    }
}

#[inline(always)]
fn clamped(belief: u16) -> i16 {
    (belief as i16).clamp(-MAX_BELIEF, MAX_BELIEF)
}
