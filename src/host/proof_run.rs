//! The proof of a session, on a pool.

use std::time::{Duration, Instant};
use std::vec::Vec;

use mindist_kernels::Arena;

use super::budget::Part;
use super::finished::ListingPlanner;
use super::outcome::{FinishedStage, InformationSet, Proof, Share};
use super::pool::{Pool, Threads};
use super::saved::{SavedCursor, SavedFinished, SavedLevel, SavedProof, SavedStage};
use crate::prove::cluster;
use crate::prove::enumerate::stage::LevelStage;
use crate::prove::planner::{Cursor, ProofPlanner};
use crate::prove::shard::Shard;
use crate::prove::stage::{Engine, Stage};
use crate::prove::state::ProofState;
use crate::prove::worker::ProofWorker;
use crate::random::mix;
use crate::schedule::work;
use crate::{Code, Error};

/// So much work at the nominal rate steadies the measured rate while that is young.
const NOMINAL_SECONDS: f64 = 0.1;

pub(super) struct ProofRun<'a> {
    pool: Pool<'a, ListingPlanner<'a>, ProofWorker<'a>>,
    /// The time that the planner's work has taken, which calibrates predictions.
    spent: Duration,
}

impl<'a> ProofRun<'a> {
    pub fn new(code: &'a Code<'a>, shard: Shard, part: Part, memory: &'a mut [u64]) -> Self {
        let (own, workers) = memory.split_at_mut(part.planner);
        let mut planner = ProofPlanner::new(code, shard, part.tables, Arena::new(own));
        planner.allowance = 0.0;
        let planner = ListingPlanner { planner, finished: Vec::new() };
        Self { pool: Pool::new(planner, workers, part.worker), spent: Duration::ZERO }
    }

    pub fn planner(&self) -> &ProofPlanner<'a> {
        &self.pool.planner().planner
    }

    pub fn planner_mut(&mut self) -> &mut ProofPlanner<'a> {
        &mut self.pool.planner_mut().planner
    }

    pub fn workers(&self) -> usize {
        self.pool.workers()
    }

    pub fn take_records(&mut self) -> Vec<(Instant, u32)> {
        self.pool.take_records()
    }

    fn state(&self) -> &ProofState<'a> {
        &self.planner().state
    }

    /// Works until the deadline, and says whether it reached the allowance or its end before that.
    pub fn run(&mut self, workers: usize, threads: &Threads, deadline: Instant) -> bool {
        let start = Instant::now();
        self.pool.hire(workers, |listing, arena| ProofWorker::new(&listing.planner.state, arena));
        let is_idle = self.pool.run(threads, deadline);
        self.spent += start.elapsed();
        is_idle
    }

    /// The bound that holds without any other shard.
    pub fn lower(&self) -> u32 {
        let state = self.state();
        match state.shard.is_whole() {
            true => state.bound(),
            false => state.sets.bound(&state.sets.start()).next_multiple_of(state.divisor),
        }
    }

    /// The lightest word, with those of unfinished jobs.
    pub fn lightest(&self) -> Option<(&[u16], u32)> {
        let mut lightest = self.planner().lightest.first()?;
        for report in self.pool.pending() {
            if let Some(weight) = report.tally.weight.filter(|&weight| weight < lightest.1) {
                lightest = (report.words, weight);
            }
        }
        Some(lightest)
    }

    /// The predicted seconds until the bounds meet, on the threads at work, if it had them alone.
    pub fn remaining_seconds(&mut self) -> f64 {
        let seconds = self.spent.as_secs_f64() + NOMINAL_SECONDS;
        let planner = self.planner_mut();
        planner.remaining_work() * seconds / (planner.work + NOMINAL_SECONDS * work::SECOND as f64)
    }

    /// The hash by which format 1 told whether shards agree. It must never change.
    fn format_1_scheme(&self) -> u64 {
        let state = self.state();
        let families =
            state.sets.families.iter().flat_map(|family| [family.sets, family.part, family.whole]);
        let header = [1, state.shard.count, state.divisor].into_iter().chain(families);
        let hash = header.fold(0, |hash, value| mix(hash, value.into()));
        match state.fixed_engine {
            Some(Engine::Clusters) => mix(hash, self.orbits()),
            _ => state.sets.groups.iter().fold(hash, |hash, &group| mix(hash, group.into())),
        }
    }

    /// A hash of the orbits, by which the units of cluster search are numbered.
    fn orbits(&self) -> u64 {
        let orbits = self.state().graph.iter().flat_map(|graph| graph.orbits);
        orbits.fold(u64::MAX, |hash, &orbit| mix(hash, orbit.into()))
    }

    pub fn describe(&mut self) -> Proof {
        let seconds_left = self.remaining_seconds();
        let state = self.state();
        let family = state.sets.best_family(&state.levels);
        let sets = family.iter().flat_map(|family| family.members()).filter_map(|set| {
            let level = state.levels[set].checked_sub(1)?.into();
            Some(InformationSet { rank: state.sets.ranks[set], level })
        });
        let symmetric = family.filter(|family| family.whole > 1);
        let progress =
            state.levels.iter().map(|&level| u32::from(level)).sum::<u32>() + state.cluster_weight;
        let by_clusters = state.bound_by(Engine::Clusters) > state.bound_by(Engine::Enumeration);
        let bound = self.planner().lower().unwrap_or(0);
        Proof {
            divisor: state.divisor,
            sets: sets.collect(),
            overlap: family.filter(|family| family.whole == 1).map_or(1, |family| family.part),
            orbit_density: symmetric.map(|family| (family.part, family.whole)),
            cluster_weight: by_clusters.then_some(state.cluster_weight),
            share: (!state.shard.is_whole()).then(|| Share {
                bound,
                progress,
                // Release 0.1.0 merges by this alone, and must not mix these shares with its own.
                scheme: mix(self.format_1_scheme(), 2),
            }),
            structure_bound: None,
            seconds_left,
            finished: self.pool.planner().finished.clone(),
        }
    }

    pub fn save(&self) -> SavedProof {
        let (planner, state) = (self.planner(), self.state());
        let finished = self.pool.planner().finished.iter().map(|stage| SavedFinished {
            stage: stage.name.clone(),
            digest: stage.digest,
            bound: stage.bound,
        });
        SavedProof {
            word: self.lightest().map(|(word, _)| word.to_vec()),
            shards: state.shard.count,
            scheme: None,
            orbits: None,
            groups: state.sets.groups.to_vec(),
            levels: state.levels[..state.sets.ranks.len()].to_vec(),
            cluster_weight: state.cluster_weight,
            stage: planner.stage.map(save_stage),
            done: SavedCursor { window: planner.done.window, unit: planner.done.unit },
            stage_digest: planner.stage.map(|stage| state.describe(&stage).digest),
            finished: Some(finished.collect()),
            skipped_from: Some(state.skipped_from).filter(|&weight| weight < u32::MAX),
        }
    }

    /// The saved word must have been offered already: the stage was planned for its weight.
    pub fn restore(&mut self, saved: &SavedProof) -> Result<(), Error> {
        let state = self.state();
        if saved.shards != state.shard.count
            || saved.groups != state.sets.groups
            || saved.levels.len() != state.sets.ranks.len()
        {
            return Err(Error::ForeignCheckpoint("division of the proof"));
        }
        // Stages that aimed lower have skipped words that now matter.
        let skipped_from = saved.skipped_from.unwrap_or(u32::MAX);
        if Some(skipped_from) < self.planner().aim() {
            return Ok(());
        }
        let is_format_1_shard = saved.finished.is_none() && !state.shard.is_whole();
        if is_format_1_shard {
            self.list_format_1_levels(saved);
        } else {
            let listing = self.pool.planner_mut();
            let finished = saved.finished.iter().flatten().cloned().map(
                |SavedFinished { stage, digest, bound }| FinishedStage {
                    name: stage,
                    digest,
                    bound,
                },
            );
            listing.finished = finished.collect();
            let state = &mut listing.planner.state;
            state.levels[..saved.levels.len()].copy_from_slice(&saved.levels);
            state.cluster_weight = saved.cluster_weight.min(state.code.length() as u32);
            state.skipped_from = skipped_from;
        }
        let stage = saved.stage.map(restore_stage).filter(|stage| self.can_resume(stage, saved));
        let done = Cursor { window: saved.done.window, unit: saved.done.unit };
        self.planner_mut().resume(stage, done);
        Ok(())
    }

    /// Whether the units of a saved stage still mean what they did. Otherwise it starts again.
    fn can_resume(&self, stage: &Stage, saved: &SavedProof) -> bool {
        let state = self.state();
        state.can_run(stage)
            && match (saved.stage_digest, stage) {
                (Some(digest), _) => digest == state.describe(stage).digest,
                (None, Stage::Level(_)) => state.levels.starts_with(&saved.levels),
                (None, Stage::Clusters(_)) => {
                    state.shard.is_whole() && saved.orbits == Some(self.orbits())
                }
            }
    }

    /// Format 1 has no list of finished stages. Its levels were ordered and divided as today's are,
    /// which a test pins, so they can be listed again. A shard's cluster search starts afresh.
    fn list_format_1_levels(&mut self, saved: &SavedProof) {
        if saved.scheme != Some(self.format_1_scheme()) {
            return;
        }
        let listing = self.pool.planner_mut();
        while !listing.planner.state.levels.starts_with(&saved.levels) {
            let state = &mut listing.planner.state;
            let set = state.next_set();
            if saved.levels.get(set).is_none_or(|&level| state.levels[set] >= level) {
                return;
            }
            let Some(stage) = state.next(Engine::Enumeration, 1) else {
                return;
            };
            let description = state.describe(&stage);
            state.complete(&stage);
            listing.list(&stage, description);
        }
    }
}

fn save_stage(stage: Stage) -> SavedStage {
    match stage {
        Stage::Level(stage) => SavedStage::Level(SavedLevel {
            set: stage.set,
            level: stage.level,
            head: stage.head,
            tail: stage.tail,
            free: stage.free,
            tabled: stage.tabled,
            windows: stage.windows,
            window: stage.window,
            sketch: stage.sketch,
            bucket_bits: stage.bucket_bits,
            work: stage.work,
            preparation: stage.preparation,
        }),
        Stage::Clusters(cluster::Stage { weight, depth, work }) => {
            SavedStage::Clusters { weight, depth, work }
        }
    }
}

fn restore_stage(saved: SavedStage) -> Stage {
    match saved {
        SavedStage::Level(saved) => Stage::Level(LevelStage {
            set: saved.set,
            level: saved.level,
            head: saved.head,
            tail: saved.tail,
            free: saved.free,
            tabled: saved.tabled,
            windows: saved.windows,
            window: saved.window,
            sketch: saved.sketch,
            bucket_bits: saved.bucket_bits,
            work: saved.work,
            preparation: saved.preparation,
        }),
        SavedStage::Clusters { weight, depth, work } => {
            Stage::Clusters(cluster::Stage { weight, depth, work })
        }
    }
}
