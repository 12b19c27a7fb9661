//! Chooses further sets whose groups a rotation preserves: a power of a multiplier or of a shift.
//!
//! Such a group is a union of orbits, so its stages are up to as many times smaller as the rotation's
//! order. The choice changes the time and never the argument.

use libm::pow;

use super::chooser::Chooser;
use super::rotation::{Rotation, number_slices};
use super::sets::{MAX_SETS, SetFamily};
use super::spread::Spread;
use crate::code::symmetry::{MAX_GENERATORS, Symmetry};
use crate::information_set::pivoter::Gene;
use crate::schedule::work;

/// Stairs are counted row by row, and codes of a greater dimension only reach their first levels.
const MAX_DIMENSION: usize = 256;
/// The random choices of orbits for one group, of which about one in six is independent, and the work
/// of them all.
const TRIES: u64 = 32;
const TRIAL_WORK: u64 = 20_000_000;
/// Families are compared at about this level, where a new one must be so many times cheaper.
const TYPICAL_LEVEL: f64 = 8.0;
const LEAST_GAIN: f64 = 2.0;
/// Up to this order of the field, a single column beside the orbits is left free. That lowers the
/// density, which spares a quadratic residue code its whole last level.
const FREE_COLUMN_FIELD: u32 = 4;

/// A rotation under trial.
struct Trial<'t, 's> {
    symmetry: Symmetry,
    order: usize,
    slices: &'t [u32],
    /// The full orbits in the code.
    full: usize,
    spread: &'t mut Spread<'s>,
    tries: &'t mut u64,
}

impl Chooser<'_, '_> {
    /// Adds sets for the rotation of the highest order that betters all `families`, and returns the
    /// family of those sets.
    pub(super) fn add_preserved<'r>(
        &mut self,
        symmetries: &[Symmetry],
        families: &[SetFamily],
        spread: &mut Spread,
        slices: &'r mut [u32],
    ) -> Option<(Rotation<'r>, SetFamily)> {
        let (k, first_set) = (self.size.dimension, self.ranks.len());
        if k > MAX_DIMENSION || !self.size.is_linear() {
            return None;
        }
        let works = families.iter().map(|&family| self.rough_work(family));
        let to_beat = LEAST_GAIN.recip() * works.fold(f64::INFINITY, f64::min);
        // A small code is not worth more work than weighing all its words.
        let words = u64::from(self.size.field.order()).saturating_pow(k as u32);
        let mut tries = TRIAL_WORK.min(words) / work::restart(self.code.size());
        let orders: heapless::Vec<u32, MAX_GENERATORS> =
            symmetries.iter().map(|one| one.order()).collect();
        for order in (3..=k as u32).rev() {
            let generators = symmetries.iter().zip(&orders);
            for (generator, whole) in generators.filter(|(_, whole)| whole.is_multiple_of(order)) {
                let symmetry = generator.power(whole / order);
                let full = number_slices(symmetry, order, slices);
                let tries = &mut tries;
                let mut trial =
                    Trial { symmetry, order: order as usize, slices, full, spread, tries };
                if let Some((orbits, family)) = self.preserved_family(&mut trial)
                    && self.rough_work(family) / f64::from(order) <= to_beat
                {
                    return Some((Rotation { symmetry, order, orbits, first_set, slices }, family));
                }
                self.keep_sets(first_set);
            }
        }
        None
    }

    /// The work of a family at a typical level, where one set of the least density takes one.
    fn rough_work(&self, family: SetFamily) -> f64 {
        let (size, q) = (self.size, f64::from(self.size.field.order()));
        let (n, k) = (size.length as f64, size.dimension as f64);
        let cosets = family.members().map(|set| pow(q, k - f64::from(self.ranks[set])));
        let pace = f64::from(family.sets.count_ones() * family.whole) / f64::from(family.part);
        let growth = (q - 1.0) * (k / TYPICAL_LEVEL - 1.0).max(2.0);
        cosets.sum::<f64>() * pow(growth, TYPICAL_LEVEL * (n / k / pace - 1.0))
    }

    /// One set that takes evenly from the orbits of all symmetries, or disjoint sets if they raise the
    /// bound faster. Also the full orbits in each.
    fn preserved_family(&mut self, trial: &mut Trial) -> Option<(u32, SetFamily)> {
        let (size, order) = (self.size, trial.order);
        let short = size.length - trial.full * order;
        // Free rows must cost less than the rotation saves.
        let most_free = (order - 1).ilog(size.field.order() as usize) as usize;
        let fewest = size.dimension.saturating_sub(short + most_free).div_ceil(order).max(1);
        let choices = fewest..(size.dimension / order).min(trial.full) + 1;
        let (orbits, rank) = self.find_group(trial, choices, most_free, 0)?;
        let (part, whole) = trial.spread.density(&self.order[..rank]);
        let alone = SetFamily { sets: self.add_set(rank), part, whole };
        let mut sets = alone.sets;
        while (trial.full / orbits) as u32 * part > whole
            && let Some((_, rank)) = self.find_group(trial, orbits..orbits + 1, most_free, sets)
        {
            sets |= self.add_set(rank);
        }
        if sets.count_ones() * part > whole {
            return Some((orbits as u32, SetFamily { sets, part: 1, whole: 1 }));
        }
        self.keep_sets(alone.sets.ilog2() as usize + 1);
        (part < whole).then_some((orbits as u32, alone))
    }

    /// Looks for independent orbits outside the groups of the sets `taken`. Their columns are put at
    /// the front of `order`. It returns the number of full orbits, one of `choices`, and the rank.
    fn find_group(
        &mut self,
        trial: &mut Trial,
        choices: core::ops::Range<usize>,
        most_free: usize,
        taken: u32,
    ) -> Option<(usize, usize)> {
        if self.ranks.len() == MAX_SETS {
            return None;
        }
        let k = self.size.dimension;
        let leaves_one = self.size.field.order() <= FREE_COLUMN_FIELD && most_free > 0;
        let mut best: Option<(u64, usize, usize)> = None;
        for (attempt, orbits) in (0..TRIES.min(*trial.tries)).zip(choices.rev().cycle()) {
            *trial.tries -= 1;
            let is_one_short = leaves_one && orbits * trial.order + 1 == k;
            let rank = self.try_orbits(trial, attempt, orbits, !is_one_short, taken);
            if rank == k || (rank > 0 && is_one_short) {
                return Some((orbits, rank));
            }
            if rank + most_free >= k && best.is_none_or(|(.., most)| rank > most) {
                best = Some((attempt, orbits, rank));
            }
        }
        let (attempt, orbits, _) = best?;
        Some((orbits, self.try_orbits(trial, attempt, orbits, true, taken)))
    }

    /// Takes random full orbits, and perhaps the short ones that are independent of them. It returns
    /// the rank, or zero if the full ones are dependent, too few or copied.
    fn try_orbits(
        &mut self,
        trial: &mut Trial,
        attempt: u64,
        orbits: usize,
        takes_short: bool,
        taken: u32,
    ) -> usize {
        let Trial { symmetry, order, slices, .. } = *trial;
        let (n, mark) = (self.size.length, 1 << self.ranks.len());
        let Spread { labels, sizes, counts } = trial.spread;
        self.shuffle(attempt);
        counts.fill(0);
        let mut left = orbits;
        for least in self.shuffled.iter().map(|&at| at as usize).filter(|&at| slices[at] == 1) {
            let label = labels[least] as usize;
            let is_even = (counts[label] as usize) < (orbits * sizes[label] as usize).div_ceil(n);
            if left > 0 && self.groups[least] & taken == 0 && (is_even || taken != 0) {
                (left, counts[label]) = (left - 1, counts[label] + 1);
                symmetry.orbit(least as u32).for_each(|at| self.groups[at as usize] |= mark);
            }
        }
        // A column that no symmetry moves would make the density one.
        let tier = |column: usize, groups: u32| match groups & (mark | taken) {
            0 if takes_short && slices[column] == 0 && sizes[labels[column] as usize] > 1 => 1,
            held if held == mark => 0,
            _ => 2,
        };
        let (groups, shuffled) = (&*self.groups, &*self.shuffled);
        let of_tier = |wanted| {
            shuffled.iter().filter(move |&&at| tier(at as usize, groups[at as usize]) == wanted)
        };
        self.order.iter_mut().zip((0..3).flat_map(of_tier)).for_each(|(gene, &at)| *gene = at);
        self.pivot();

        let is_pivot = counts;
        is_pivot.fill(0);
        self.tableau.information().iter().for_each(|&column| is_pivot[column as usize] = 1);
        let members = (0..n).filter(|&column| {
            tier(column, self.groups[column]) < 2
                && symmetry.orbit(column as u32).all(|at| is_pivot[at as usize] == 1)
        });
        let rank = self.order.iter_mut().zip(members).map(|(gene, at)| *gene = at as Gene).count();
        self.keep_sets(self.ranks.len());
        let in_full = self.order[..rank].iter().filter(|&&column| slices[column as usize] > 0);
        if in_full.count() == orbits * order && !self.has_copied_orbit(order) { rank } else { 0 }
    }

    /// Whether an orbit's worth of other columns are copies of pivots. They would fill whole windows,
    /// on which most combinations are then zero.
    fn has_copied_orbit(&self, order: usize) -> bool {
        let (size, matrix) = (self.code.size(), &self.tableau.matrix);
        let is_copy = |&slot: &usize| {
            (0..size.dimension).filter(|&row| matrix.get(row, slot) != 0).take(2).count() == 1
        };
        (0..size.redundancy()).filter(is_copy).count() >= order
    }

    /// Forgets all sets but the first few.
    fn keep_sets(&mut self, count: usize) {
        self.ranks.truncate(count);
        let kept = ((1u64 << count) - 1) as u32;
        self.groups.iter_mut().for_each(|groups| *groups &= kept);
    }
}
