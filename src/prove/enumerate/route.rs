//! The order of the stages: each rise of the bound goes by the family that needs the least work.
//!
//! Shards must agree on this order, so it depends on the code alone. It knows nothing of the upper
//! bound or of the memory, and has its own rough costs, apart from those that choose a stage's plan.

use libm::{pow, sqrt};

use super::counting::{Combinations, MAX_LEVEL};
use super::sets::{Family, Levels, MAX_SETS, Sets};
use crate::work;

/// The work of planning a stage and packing its rows.
const STAGE: f64 = 100_000.0;

impl Sets<'_> {
    /// The set whose next level comes next. `bound` is the present one, rounded up by the divisor.
    pub fn next(&self, levels: &Levels, bound: u32) -> usize {
        first_step(levels, &self.climb(levels, bound)).unwrap_or(0)
    }

    /// The cheapest levels that raise the bound above `bound`.
    pub fn climb(&self, levels: &Levels, bound: u32) -> Levels {
        let mut cheapest = (f64::INFINITY, *levels);
        for &family in &self.families {
            cheapest = self.climb_by(family, levels, bound, cheapest.0).unwrap_or(cheapest);
        }
        // Once the climbs have cost as much as all that is left of the first set, finish that.
        let k = self.size.dimension;
        if k <= MAX_LEVEL {
            let cost = |set, levels: core::ops::Range<u8>| {
                levels.map(|level| self.cost(set, level, bound)).sum::<f64>()
            };
            let spent: f64 = (0..self.ranks.len()).map(|set| cost(set, 1..levels[set])).sum();
            if spent + cheapest.0 >= cost(0, levels[0]..k as u8 + 1) {
                let mut finished = *levels;
                finished[0] = k as u8 + 1;
                return finished;
            }
        }
        cheapest.1
    }

    /// The work and the levels of a climb with one family, if the work is below `limit`.
    fn climb_by(
        &self,
        family: Family,
        levels: &Levels,
        bound: u32,
        limit: f64,
    ) -> Option<(f64, Levels)> {
        let needed = u64::from(bound) * u64::from(family.part) / u64::from(family.whole) + 1;
        let (mut levels, mut work, mut costs) = (*levels, 0.0, [f64::INFINITY; MAX_SETS]);
        family.members().for_each(|set| costs[set] = self.cost(set, levels[set], bound));
        for _ in family.sum(&levels)..needed {
            let set = family.members().min_by(|&a, &b| costs[a].total_cmp(&costs[b]))?;
            work += costs[set];
            if work >= limit {
                return None;
            }
            levels[set] += 1;
            if u32::from(levels[set]) > self.ranks[set] {
                break;
            }
            costs[set] = self.cost(set, levels[set], bound);
        }
        Some((work, levels))
    }

    /// Roughly the work of a stage that must find every word of weight up to `weight`.
    fn cost(&self, set: usize, level: u8, weight: u32) -> f64 {
        if usize::from(level) > MAX_LEVEL {
            return f64::INFINITY;
        }
        let (size, q) = (self.size, f64::from(self.size.field.order()));
        let combinations =
            Combinations { depth: level.into(), scalars: (q - 1.0) as u16, normalised: true };
        let words = combinations.estimate(self.ranks[set] as usize) * pow(q, self.free(set) as f64);
        let overhead = STAGE + work::restart(size) as f64;
        if level == 0 {
            return overhead + 200.0 * words;
        }
        // Windows cut the pairs to sweep, but each takes its own table and probes.
        let windows = weight.saturating_sub(level.into()) as usize + 1;
        let sweep = 0.3 * words;
        let window = sweep / pow(q, (size.redundancy() / windows) as f64)
            + (200.0 * sqrt(words)).max(words / 120.0);
        overhead + sweep.min(windows as f64 * window)
    }
}

/// The set with the lowest level of those that are short of their goal.
pub(crate) fn first_step(levels: &Levels, goal: &Levels) -> Option<usize> {
    (0..MAX_SETS).filter(|&set| levels[set] < goal[set]).min_by_key(|&set| levels[set])
}
