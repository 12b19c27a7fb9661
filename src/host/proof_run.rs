//! The proof of a session, on a pool.

use std::format;
use std::time::{Duration, Instant};
use std::vec::Vec;

use mindist_kernels::Arena;

use super::budget::Part;
use super::finished::ListingPlanner;
use super::outcome::{FinishedStage, InformationSet, Proof, Share};
use super::pool::{Pool, Threads};
use super::saved::{SavedCursor, SavedFinished, SavedLevel, SavedProof, SavedStage};
use crate::code::forms::Forms;
use crate::error::Error;
use crate::prove::enumerate::stage::LevelStage;
use crate::prove::enumerate::stages::LevelStages;
use crate::prove::graph::Graph;
use crate::prove::middle::plan::MiddleStage;
use crate::prove::planner::{Cursor, ProofPlanner};
use crate::prove::shard::Shard;
use crate::prove::sparse::SparseEngine;
use crate::prove::stage::{Engine, Stage};
use crate::prove::state::{Equipment, ProofState};
use crate::prove::worker::ProofWorker;
use crate::random::mix;
use crate::schedule::jobs::Planner;
use crate::schedule::work;

/// So much work at the nominal rate steadies the measured rate while that is young.
const NOMINAL_SECONDS: f64 = 0.1;
/// The cluster stage whose description stands for all in a share's scheme.
const SAMPLE_WEIGHT: u32 = 8;

pub(super) struct ProofRun<'a> {
    pool: Pool<'a, ListingPlanner<'a>, ProofWorker<'a>>,
    /// The time that the planner's work has taken, which calibrates predictions.
    spent: Duration,
    /// Whether the stage that a checkpoint had in progress began again.
    has_restarted: bool,
}

impl<'a> ProofRun<'a> {
    pub fn new(
        code: Forms<'a>,
        shard: Shard,
        rotates: bool,
        part: Part,
        memory: &'a mut [u64],
    ) -> Self {
        let (own, workers) = memory.split_at_mut(part.planner);
        let mut arena = Arena::new(own);
        let graph = code.sparse().filter(|_| part.sparse > 0).map(Graph::of_sparse);
        let sparse = graph.map(|graph| (graph, arena.split(part.sparse)));
        let equipment = Equipment { code, shard, tables: part.tables, rotates, sparse };
        let mut planner = ProofPlanner::new(equipment, arena);
        planner.allowance = 0.0;
        let pool =
            Pool::new(ListingPlanner { planner, finished: Vec::new() }, workers, part.worker);
        Self { pool, spent: Duration::ZERO, has_restarted: false }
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
            false => {
                let start =
                    state.enumeration.as_ref().map_or(1, |one| one.bound(&one.sets.start()));
                state.weights.round_up(start.max(state.floor))
            }
        }
    }

    /// The lightest word, with those of unfinished jobs.
    pub fn lightest(&self) -> Option<(&[u16], u32)> {
        let mut lightest = self.planner().lightest.first()?;
        for report in self.pool.pending() {
            if let Some(weight) = report.tally.weight.filter(|&weight| weight < lightest.1) {
                lightest = (report.codewords, weight);
            }
        }
        Some(lightest)
    }

    /// The predicted seconds until the bounds meet, on the threads at work, if it had them alone.
    pub fn remaining_seconds(&mut self) -> f64 {
        let seconds = self.spent.as_secs_f64() + NOMINAL_SECONDS;
        let planner = self.planner_mut();
        planner.remaining_work() * seconds
            / (planner.work_done + NOMINAL_SECONDS * work::SECOND as f64)
    }

    /// A hash of the way that shards divide the work.
    fn scheme(&self) -> u64 {
        let state = self.state();
        let sample = match state.fixed_engine {
            Some(Engine::Clusters) => Stage::Clusters { weight: SAMPLE_WEIGHT, work: 0.0 },
            Some(Engine::Cycles) => Stage::Cycles { work: 0.0 },
            // Release 0.1.0 merges by the scheme alone, and must not mix these shares with its own.
            _ => return mix(state.enumeration.as_ref().map_or(0, format_1_scheme), 2),
        };
        state.describe(&sample).digest
    }

    /// The levels of the information sets, of which a code with no dense form has none.
    fn levels(&self) -> &[u8] {
        self.state().enumeration.as_ref().map_or(&[], |one| &one.levels[..one.sets.ranks.len()])
    }

    fn groups(&self) -> Vec<u32> {
        self.state().enumeration.iter().flat_map(|stages| stages.sets.holders()).collect()
    }

    pub fn describe(&mut self) -> Proof {
        let seconds_left = self.remaining_seconds();
        let state = self.state();
        let (enumeration, engine) = (state.enumeration.as_ref(), state.leading_engine());
        let family = enumeration.and_then(|stages| stages.sets.best_family(&stages.levels));
        let sets = family.iter().flat_map(|family| family.members()).filter_map(|set| {
            let level = self.levels()[set].checked_sub(1)?.into();
            Some(InformationSet { rank: enumeration?.sets.ranks[set], level })
        });
        let symmetric = family.filter(|family| family.whole > 1);
        let levels: u32 = self.levels().iter().map(|&level| u32::from(level)).sum();
        let cuts = match &state.sparse {
            Some(SparseEngine::Clusters(stages)) => stages.clusters().cuts.names().collect(),
            _ => Vec::new(),
        };
        // Before its first stage, a proof is named after the only engine that it has.
        let engine = match (engine, enumeration) {
            (Engine::Enumeration, None) => state.fixed_engine.unwrap_or(engine),
            _ => engine,
        };
        Proof {
            divisor: state.weights.divisor,
            odd_residue: state.weights.odd_residue,
            middle_weight: (engine == Engine::Middle).then_some(state.middle_weight),
            is_anchored: engine == Engine::Middle
                && state.middle.is_some_and(|one| one.is_anchored),
            sets: sets.collect(),
            overlap: family.filter(|family| family.whole == 1).map_or(1, |family| family.part),
            orbit_density: symmetric.map(|family| (family.part, family.whole)),
            cluster_weight: (engine == Engine::Clusters).then_some(state.cluster_weight),
            cuts: if engine == Engine::Clusters { cuts } else { Vec::new() },
            cycle_length: (engine == Engine::Cycles).then_some(state.cycle_length),
            by_duality: false,
            share: (!state.shard.is_whole()).then(|| Share {
                bound: self.planner().lower().unwrap_or(0),
                progress: levels + state.middle_weight + state.cluster_weight + state.cycle_length
                    - 1,
                scheme: self.scheme(),
            }),
            structure_bound: None,
            seconds_left,
            finished: self.pool.planner().finished.clone(),
            has_restarted: self.has_restarted,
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
            groups: self.groups(),
            levels: self.levels().to_vec(),
            middle_weight: Some(state.middle_weight).filter(|&weight| weight > 0),
            cluster_weight: state.cluster_weight,
            cycle_length: Some(state.cycle_length).filter(|&length| length > 1),
            stage: planner.stage.map(save_stage),
            done: SavedCursor { window: planner.done.window, unit: planner.done.unit },
            stage_digest: planner.stage.map(|stage| state.describe(&stage).digest),
            finished: Some(finished.collect()),
            skipped_from: Some(state.skipped_from).filter(|&weight| weight < u32::MAX),
        }
    }

    /// The saved word must have been offered already: the stage was planned for its weight.
    pub fn restore(&mut self, saved: &SavedProof) -> Result<(), Error> {
        // Whether a long code has a dense form depends on the memory, which may have changed.
        let has_levels = !saved.groups.is_empty() && self.state().enumeration.is_some();
        if saved.shards != self.state().shard.count || (has_levels && !self.has_sets_of(saved)) {
            return Err(Error::ForeignCheckpoint("division of the proof"));
        }
        // Stages that aimed lower have skipped words that now matter.
        if Some(saved.skipped_from.unwrap_or(u32::MAX)) < self.planner().aim() {
            return Ok(());
        }
        // A shard that began without a rotation goes on so, as its fellows do, and keeps its work.
        if let Some(stages) = &mut self.planner_mut().state.enumeration
            && !stages.shard.is_whole()
            && (1..stages.sets.ranks.len()).contains(&saved.levels.len())
        {
            stages.sets = stages.sets.without_rotation();
        }
        match saved.finished.is_none() && !self.state().shard.is_whole() {
            true if saved.cluster_weight > 0 => self.list_format_1_clusters(saved),
            true => self.list_format_1_levels(saved),
            false => self.restore_finished(saved, has_levels),
        }
        let stage = saved.stage.and_then(|stage| self.adopt(restore_stage(stage), saved));
        let done = Cursor { window: saved.done.window, unit: saved.done.unit };
        let goes_on = self.planner_mut().resume(stage, done);
        self.has_restarted |= saved.stage.is_some() && !goes_on && !self.planner().is_settled();
        Ok(())
    }

    /// Whether the saved levels are those of today's sets, or of all but the sets of a rotation.
    fn has_sets_of(&self, saved: &SavedProof) -> bool {
        let Some(sets) = self.state().enumeration.as_ref().map(|stages| &stages.sets) else {
            return false;
        };
        [sets, &sets.without_rotation()].iter().any(|sets| {
            saved.levels.len() == sets.ranks.len()
                && saved.groups.iter().copied().eq(sets.holders())
        })
    }

    fn restore_finished(&mut self, saved: &SavedProof, has_levels: bool) {
        let listing = self.pool.planner_mut();
        let finished = saved.finished.iter().flatten().cloned().map(
            |SavedFinished { stage, digest, bound }| FinishedStage { name: stage, digest, bound },
        );
        listing.finished = finished.collect();
        let state = &mut listing.planner.state;
        if let Some(stages) = state.enumeration.as_mut().filter(|_| has_levels) {
            stages.levels[..saved.levels.len()].copy_from_slice(&saved.levels);
        }
        let length = state.code.size().length as u32;
        state.middle_weight = saved.middle_weight.unwrap_or(0).min(length);
        state.cluster_weight = saved.cluster_weight.min(length);
        state.cycle_length = saved.cycle_length.unwrap_or(1).clamp(1, length.max(1));
        state.skipped_from = saved.skipped_from.unwrap_or(u32::MAX);
    }

    /// A saved stage, if its units still mean what they did. Otherwise it starts again.
    fn adopt(&mut self, stage: Stage, saved: &SavedProof) -> Option<Stage> {
        let planner = self.planner_mut();
        let stage = planner.state.adopt(stage, planner.aim()?)?;
        let is_same = match saved.stage_digest {
            Some(digest) => digest == self.state().describe(&stage).digest,
            // Format 1 had another tree of clusters.
            None => {
                stage.engine() == Engine::Enumeration && self.levels().starts_with(&saved.levels)
            }
        };
        is_same.then_some(stage)
    }

    /// A shard of format 1 did its share of another tree. Those stages keep digests of their own, so
    /// they count only if every shard did them. Later stages do not rest on them.
    fn list_format_1_clusters(&mut self, saved: &SavedProof) {
        let listing = self.pool.planner_mut();
        let (Some(scheme), Some(aim)) = (saved.scheme, listing.planner.aim()) else {
            return;
        };
        let state = &mut listing.planner.state;
        if !matches!(state.fixed_engine, Some(Engine::Clusters | Engine::Cycles)) {
            self.has_restarted = true;
            return;
        }
        let finished = saved.cluster_weight.min(state.code.size().length as u32);
        for weight in (1..=finished).filter(|&weight| state.weights.allow(weight)) {
            let bound = state.weights.round_up(weight + 1).min(aim);
            listing.finished.push(FinishedStage {
                name: format!("clusters of up to {weight} columns, as 0.1.0 divided them"),
                digest: mix(scheme, weight.into()),
                bound,
            });
            // Other shards may have yet to do the last stage, in today's tree. So that theirs adds
            // up with this one's, it does that stage in both.
            if bound < aim {
                state.cluster_weight = weight;
            }
        }
    }

    /// Format 1 has no list of finished stages. Its levels were ordered and divided as today's are
    /// without a rotation, which a test pins, so they can be listed again.
    fn list_format_1_levels(&mut self, saved: &SavedProof) {
        if saved.scheme != self.state().enumeration.as_ref().map(format_1_scheme) {
            return;
        }
        let listing = self.pool.planner_mut();
        while let Some(stages) = &listing.planner.state.enumeration {
            let set = stages.next_set();
            if saved.levels.get(set).is_none_or(|&level| stages.levels[set] >= level) {
                return;
            }
            let state = &mut listing.planner.state;
            let Some(stage) = state.next(Engine::Enumeration, 1) else {
                return;
            };
            let description = state.describe(&stage);
            state.complete(&stage, 1);
            listing.list(&stage, description);
        }
    }
}

/// The hash by which format 1 told whether shards of an enumeration agree. It must never change.
fn format_1_scheme(stages: &LevelStages) -> u64 {
    let families = stages.sets.families.iter();
    let families = families.flat_map(|family| [family.sets, family.part, family.whole]);
    let header = [1, stages.shard.count, stages.weights.divisor].into_iter().chain(families);
    header.chain(stages.sets.holders()).fold(0, |hash, value| mix(hash, value.into()))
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
        Stage::Clusters { weight, work } => SavedStage::Clusters { weight, work },
        Stage::Middle(stage) => SavedStage::Middle { weight: stage.weight },
        Stage::Cycles { work } => SavedStage::Cycles { work },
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
            stairs: None,
            windows: saved.windows,
            window: saved.window,
            sketch: saved.sketch,
            bucket_bits: saved.bucket_bits,
            work: saved.work,
            preparation: saved.preparation,
        }),
        SavedStage::Clusters { weight, work } => Stage::Clusters { weight, work },
        SavedStage::Middle { weight } => Stage::Middle(MiddleStage::unplanned(weight)),
        SavedStage::Cycles { work } => Stage::Cycles { work },
    }
}
