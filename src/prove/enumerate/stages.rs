//! The stages of enumeration: which are finished, which comes next, and the work still to do.

use super::order::first_step;
use super::sets::{Levels, Sets};
use super::stage::LevelStage;
use crate::code::Code;
use crate::prove::shard::Shard;
use crate::prove::weights::Weights;

/// Work that will never be done: centuries on a large cluster.
const HOPELESS: f64 = 1e24;

#[derive(Debug)]
pub(crate) struct LevelStages<'a> {
    pub code: &'a Code<'a>,
    pub shard: Shard,
    pub weights: Weights,
    pub sets: Sets<'a>,
    pub levels: Levels,
}

impl LevelStages<'_> {
    /// The least weight of a word that some levels do not cover.
    pub fn bound(&self, levels: &Levels) -> u32 {
        self.weights.round_up(self.sets.bound(levels))
    }

    pub fn next_set(&self) -> usize {
        self.sets.next(&self.levels, self.bound(&self.levels))
    }

    /// The next stage for workers with so many table words. `None` if it is too large to number.
    pub fn next(&self, upper: u32, tables: usize) -> Option<LevelStage> {
        self.plan(&self.levels, self.next_set(), upper, tables)
    }

    fn plan(&self, levels: &Levels, set: usize, upper: u32, tables: usize) -> Option<LevelStage> {
        let ceiling = self.weights.below(upper);
        LevelStage::plan(&self.sets, levels, set, ceiling, self.shard, tables)
    }

    /// A saved stage, if it may come next here and fits the workers' memory. Only shards have to keep
    /// to the order of the sets.
    #[cfg(feature = "std")]
    pub fn adopt(&self, stage: LevelStage, tables: usize) -> Option<LevelStage> {
        let is_due = stage.set < self.sets.ranks.len()
            && (self.shard.is_whole() || stage.set == self.next_set())
            && stage.level == usize::from(self.levels[stage.set])
            && stage.free == self.sets.free(stage.set);
        is_due
            .then(|| LevelStage { stairs: self.sets.stairs(stage.set, stage.level), ..stage })
            .filter(|stage| stage.is_valid(self.sets.size, self.shard, tables))
    }

    /// Whether a saved stage with so much work left is the quickest way to raise the bound. A
    /// checkpoint from before rotations may have a stage that is no longer the next.
    #[cfg(feature = "std")]
    pub fn is_worth_finishing(&self, stage: &LevelStage, left: f64, tables: usize) -> bool {
        let mut after = self.levels;
        after[stage.set] += 1;
        let goal = self.bound(&after).max(self.weights.round_up(self.bound(&self.levels) + 1));
        let work = |levels| self.work_to_reach(levels, goal, tables, f64::INFINITY);
        stage.set == self.next_set() || left + work(after) <= work(self.levels)
    }

    /// The work from some levels until the bound reaches `upper`. It is infinite if it passes `limit`.
    pub fn work_to_reach(&self, mut levels: Levels, upper: u32, tables: usize, limit: f64) -> f64 {
        let mut work = 0.0;
        // Planning is slow, so stages of the same shape are taken to cost the same.
        let mut known = heapless::LinearMap::<(u32, u8, bool), f64, 128>::new();
        loop {
            let bound = self.bound(&levels);
            if bound >= upper {
                return work;
            }
            let goal = self.sets.climb(&levels, bound);
            if goal == levels || work > limit.min(HOPELESS) {
                return f64::INFINITY;
            }
            while let Some(set) = first_step(&levels, &goal) {
                let shape =
                    (self.sets.ranks[set], levels[set], self.sets.rotation_of(set).is_some());
                let cost = known.get(&shape).copied().unwrap_or_else(|| {
                    self.plan(&levels, set, upper, tables).map_or(f64::INFINITY, |stage| stage.work)
                });
                let _ = known.insert(shape, cost);
                (work, levels[set]) = (work + cost, levels[set] + 1);
            }
        }
    }
}
