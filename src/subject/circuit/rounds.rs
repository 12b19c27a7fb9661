//! The rounds of a circuit, from the order of its detectors.
//!
//! They are a guess that only affects speed. Any subset of the columns gives an upper bound, and
//! any sums of detectors a lower one.

use std::collections::{BTreeMap, HashSet};
use std::vec;
use std::vec::Vec;

use super::columns::Columns;
use crate::random::mix;

/// The most rounds in a window. Light sets of faults lie in one or two.
const WIDEST_WINDOW: usize = 3;

pub(super) struct Rounds<'a> {
    columns: &'a Columns,
    /// The first detector of each round, and then the number of detectors.
    starts: Vec<u32>,
}

impl<'a> Rounds<'a> {
    /// Cuts the detectors about once a period, where the fewest columns cross.
    pub fn of(columns: &'a Columns) -> Self {
        let mut crossing = vec![0i32; columns.detectors as usize + 1];
        for column in 0..columns.len() {
            if let &[first, .., last] = columns.split(column).0 {
                crossing[first as usize + 1] += 1;
                crossing[last as usize + 1] -= 1;
            }
        }
        (1..crossing.len()).for_each(|cut| crossing[cut] += crossing[cut - 1]);
        let period = period(columns).unwrap_or(columns.detectors);
        let next = |&start: &u32| {
            let cuts = start + period - period / 4..=start + period + period / 4;
            let rank = |&cut: &u32| (crossing[cut as usize], cut.abs_diff(start + period));
            (start + period + period / 2 < columns.detectors).then(|| cuts.min_by_key(rank))?
        };
        let starts = core::iter::successors(Some(0), next).chain([columns.detectors]).collect();
        Self { columns, starts }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    fn round(&self, detector: u32) -> usize {
        self.starts.partition_point(|&start| start <= detector) - 1
    }

    /// The columns that lie within a run of rounds, narrowest runs first. Of runs that are shifts
    /// of one another, only the first is listed.
    pub fn windows(&self) -> Vec<Vec<u32>> {
        // For each round, the columns that start in it, each with the round in which it ends.
        let mut starting = vec![Vec::new(); self.count()];
        for column in 0..self.columns.len() {
            let detectors = self.columns.split(column).0;
            if let (Some(&first), Some(&last)) = (detectors.first(), detectors.last()) {
                starting[self.round(first)].push((column as u32, self.round(last)));
            }
        }
        let (mut windows, mut seen) = (Vec::new(), HashSet::new());
        for width in 1..=WIDEST_WINDOW.min(self.count() - 1) {
            for (first, rounds) in starting.windows(width).enumerate() {
                let inside = rounds.iter().flatten().filter(|&&(_, last)| last < first + width);
                let mut window: Vec<u32> = inside.map(|&(column, _)| column).collect();
                window.sort_unstable();
                let is_observed = |&column: &u32| !self.columns.split(column as usize).1.is_empty();
                if window.iter().any(is_observed) && seen.insert(self.shape(&window, first)) {
                    windows.push(window);
                }
            }
        }
        windows
    }

    /// A hash of a window that a shift in time keeps.
    fn shape(&self, window: &[u32], first_round: usize) -> u64 {
        let column_shape = |&column: &u32| {
            let (detectors, observables) = self.columns.split(column as usize);
            let shifted = detectors.iter().map(|detector| detector - self.starts[first_round]);
            shifted.chain(observables.iter().copied()).fold(0, |hash, row| mix(hash, row.into()))
        };
        window.iter().map(column_shape).fold(0, u64::wrapping_add)
    }

    /// The model in which each detector is summed over all rounds.
    pub fn folded(&self) -> Columns {
        self.columns.fold(|detector| detector - self.starts[self.round(detector)])
    }
}

/// The detectors in a round: the distance between the two that a faulty measurement flips.
///
/// Faults of data qubits may flip neighbours as often, so the longest common distance is taken.
fn period(columns: &Columns) -> Option<u32> {
    let mut counts = BTreeMap::<u32, usize>::new();
    for column in 0..columns.len() {
        if let &[first, second] = columns.split(column).0 {
            *counts.entry(second - first).or_default() += 1;
        }
    }
    let most = *counts.values().max()?;
    counts.into_iter().rfind(|&(_, count)| 4 * count >= 3 * most).map(|(distance, _)| distance)
}
