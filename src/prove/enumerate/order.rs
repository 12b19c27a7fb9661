//! The order of the stages: each rise of the bound goes by the family that promises the least work.
//!
//! Shards must agree on this order, so it depends on the code alone. It knows nothing of the upper
//! bound or of the memory, and has its own rough costs, apart from those that choose a stage's plan.

use libm::{pow, sqrt};

use super::counting::{Combinations, MAX_LEVEL};
use super::rotation::Flight;
use super::sets::{Levels, MAX_SETS, SetFamily, Sets};
use crate::schedule::work;

/// The work on one word in a sweep, and on one that is summed and weighed by itself.
const SWEEP: f64 = 0.3;
const WEIGHING: f64 = 200.0;
/// The work of planning a stage, for each level.
const PLANNING: f64 = 30_000.0;
/// A window's table and probes cost `TABLE * sqrt(words)` while the table can grow, and then one unit
/// for every `WORDS_PER_PROBE` words. Like the others, these were fitted to timings.
const TABLE: f64 = 200.0;
const WORDS_PER_PROBE: f64 = 120.0;

impl Sets<'_> {
    /// The set whose next level comes next. `bound` is the present one, rounded up to a possible weight.
    pub fn next(&self, levels: &Levels, bound: u32) -> usize {
        first_step(levels, &self.climb(levels, bound)).unwrap_or(0)
    }

    /// The cheapest levels that raise the bound above `bound`, were that the last rise.
    pub fn climb(&self, levels: &Levels, bound: u32) -> Levels {
        let (mut cheapest, bound) = ((f64::INFINITY, *levels), bound / self.size.scale);
        for &family in &self.families {
            cheapest = self.climb_by(family, levels, bound, cheapest.0).unwrap_or(cheapest);
        }
        // Once the climbs have cost as much as all that is left of the first set, finish that.
        let k = self.size.dimension;
        if k <= MAX_LEVEL {
            let sweeps = |set, levels: core::ops::Range<u8>| -> f64 {
                levels.map(|level| self.overhead(level) + SWEEP * self.class(set, level)).sum()
            };
            let spent: f64 = (0..self.ranks.len()).map(|set| sweeps(set, 1..levels[set])).sum();
            if spent + cheapest.0 >= sweeps(0, levels[0]..k as u8 + 1) {
                cheapest.1 = *levels;
                cheapest.1[0] = k as u8 + 1;
            }
        }
        cheapest.1
    }

    /// A climb with one family: its work for each unit that the bound rises, if that is below
    /// `limit`, and its levels.
    fn climb_by(
        &self,
        family: SetFamily,
        levels: &Levels,
        bound: u32,
        limit: f64,
    ) -> Option<(f64, Levels)> {
        let needed = u64::from(bound) * u64::from(family.part) / u64::from(family.whole) + 1;
        // One level of a symmetric set does for as many rises as other families need sets.
        let rise =
            (needed * u64::from(family.whole)).div_ceil(family.part.into()) - u64::from(bound);
        let (mut levels, mut work, mut words) = (*levels, 0.0, [f64::INFINITY; MAX_SETS]);
        family.members().for_each(|set| words[set] = self.class(set, levels[set]));
        for _ in family.sum(&levels)..needed {
            let set = family.members().min_by(|&a, &b| words[a].total_cmp(&words[b]))?;
            work += self.cost(set, &levels, words[set], bound) / rise as f64;
            if work >= limit {
                return None;
            }
            levels[set] += 1;
            if u32::from(levels[set]) > self.ranks[set] {
                break;
            }
            words[set] = self.class(set, levels[set]);
        }
        Some((work, levels))
    }

    /// The number of words in a stage.
    fn class(&self, set: usize, level: u8) -> f64 {
        if usize::from(level) > MAX_LEVEL {
            return f64::INFINITY;
        }
        let q = self.size.field.order();
        let combinations = Combinations {
            depth: level.into(),
            scalars: (q - 1) as u16,
            normalised: self.size.is_linear(),
            flight: self.stairs(set, level.into()).map(|stairs| Flight::From(stairs, 0)),
        };
        combinations.estimate(self.ranks[set] as usize) * f64::from(q.pow(self.free(set) as u32))
    }

    /// The work of planning a stage, reaching its set and packing its rows.
    fn overhead(&self, level: u8) -> f64 {
        PLANNING * (f64::from(level) + 1.0) + work::restart(self.size.for_costs()) as f64
    }

    /// Roughly the work of a set's next stage, which must find every word of up to `weight` among
    /// its `words`.
    fn cost(&self, set: usize, levels: &Levels, words: f64, weight: u32) -> f64 {
        let (size, level) = (self.size, levels[set]);
        if level == 0 {
            return self.overhead(level) + WEIGHING * words;
        }
        // Windows cut the pairs to sweep, but each takes its own table and probes.
        let tables = (TABLE * sqrt(words)).max(words / WORDS_PER_PROBE);
        let windowed = |columns: usize, elsewhere: u32| {
            let windows = weight.saturating_sub(elsewhere) as usize + 1;
            let values = pow(size.field.order().into(), (columns / windows) as f64);
            windows as f64 * (SWEEP * words / values + tables)
        };
        let mut least = (SWEEP * words).min(windowed(self.redundancy, level.into()));
        if set < self.disjoint() {
            let left_out =
                (0..self.disjoint()).filter(|&other| other == set || self.free(other) == 0);
            let columns = left_out.clone().map(|other| self.ranks[other] as usize).sum::<usize>();
            let elsewhere = left_out.map(|other| u32::from(levels[other])).sum();
            least = least.min(windowed(size.dimension + self.redundancy - columns, elsewhere));
        }
        self.overhead(level) + least
    }
}

/// The set with the lowest level of those that are short of their goal.
pub(crate) fn first_step(levels: &Levels, goal: &Levels) -> Option<usize> {
    (0..MAX_SETS).filter(|&set| levels[set] < goal[set]).min_by_key(|&set| levels[set])
}
