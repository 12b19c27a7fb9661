//! The proof of a session, on a pool.

use std::time::{Duration, Instant};

use mindist_kernels::Arena;

use super::budget::Part;
use super::checkpoint::SavedProof;
use super::outcome::{InformationSet, Proof, Share};
use super::pool::{Pool, Threads};
use crate::prove::ladder::{Engine, Ladder, Stage};
use crate::prove::planner::ProofPlanner;
use crate::prove::shard::{DIVISION, Shard};
use crate::prove::worker::ProofWorker;
use crate::random::mix;
use crate::schedule::work;
use crate::{Code, Error};

pub(super) struct Proving<'a> {
    pub pool: Pool<'a, ProofPlanner<'a>, ProofWorker<'a>>,
    /// The time that the planner's work has taken, which calibrates predictions.
    spent: Duration,
}

impl<'a> Proving<'a> {
    pub fn new(code: &'a Code<'a>, shard: Shard, part: Part, memory: &'a mut [u64]) -> Self {
        let (own, workers) = memory.split_at_mut(part.planner);
        let mut planner = ProofPlanner::new(code, shard, part.tables, Arena::new(own));
        planner.allowance = 0.0;
        Self { pool: Pool::new(planner, workers, part.worker), spent: Duration::ZERO }
    }

    fn ladder(&self) -> &Ladder<'a> {
        &self.pool.planner().ladder
    }

    /// Works until the deadline, and says whether it reached the allowance or its end before that.
    pub fn run(&mut self, workers: usize, threads: &Threads, deadline: Instant) -> bool {
        let start = Instant::now();
        self.pool.hire(workers, |planner, arena| ProofWorker::new(&planner.ladder, arena));
        let is_idle = self.pool.run(threads, deadline);
        self.spent += start.elapsed();
        is_idle
    }

    /// The bound that holds without any other shard.
    pub fn lower(&self) -> u32 {
        let ladder = self.ladder();
        match ladder.shard.is_whole() {
            true => ladder.bound(),
            false => ladder.sets.bound(&ladder.sets.start()).next_multiple_of(ladder.divisor),
        }
    }

    /// The lightest word, with those of unfinished jobs.
    pub fn lightest(&self) -> Option<(&[u16], u32)> {
        let pending =
            self.pool.pending().filter_map(|report| Some((report.words, report.tally.weight?)));
        self.pool
            .planner()
            .lightest
            .first()
            .into_iter()
            .chain(pending)
            .min_by_key(|&(_, weight)| weight)
    }

    /// The predicted seconds until the bounds meet, on the threads at work, if it had them alone.
    pub fn remaining_seconds(&mut self) -> f64 {
        // A tenth of a second at the nominal rate steadies the measured one while it is young.
        let seconds = self.spent.as_secs_f64() + 0.1;
        let planner = self.pool.planner_mut();
        planner.remaining_work() * seconds / (planner.work + 0.1 * work::SECOND as f64)
    }

    /// Everything on which shards must agree.
    fn scheme(&self) -> u64 {
        let ladder = self.ladder();
        let families =
            ladder.sets.families.iter().flat_map(|family| [family.sets, family.part, family.whole]);
        let header = [DIVISION, ladder.shard.count, ladder.divisor].into_iter().chain(families);
        let hash = header.fold(0, |hash, value| mix(hash, value.into()));
        match ladder.fixed_engine {
            Some(Engine::Clusters) => mix(hash, self.orbits()),
            _ => ladder.sets.groups.iter().fold(hash, |hash, &group| mix(hash, group.into())),
        }
    }

    /// A hash of the orbits, by which the units of cluster search are numbered.
    fn orbits(&self) -> u64 {
        let orbits = self.ladder().graph.iter().flat_map(|graph| graph.orbits);
        orbits.fold(u64::MAX, |hash, &orbit| mix(hash, orbit.into()))
    }

    pub fn describe(&mut self) -> Proof {
        let seconds_left = self.remaining_seconds();
        let ladder = self.ladder();
        let family = ladder.sets.best_family(&ladder.levels);
        let sets = family.iter().flat_map(|family| family.members()).filter_map(|set| {
            let level = ladder.levels[set].checked_sub(1)?.into();
            Some(InformationSet { rank: ladder.sets.ranks[set], level })
        });
        let symmetric = family.filter(|family| family.whole > 1);
        let progress = ladder.levels.iter().map(|&level| u32::from(level)).sum::<u32>()
            + ladder.cluster_weight;
        let by_clusters = ladder.bound_by(Engine::Clusters) > ladder.bound_by(Engine::Enumeration);
        let bound = self.pool.planner().lower().unwrap_or(0);
        Proof {
            divisor: ladder.divisor,
            sets: sets.collect(),
            overlap: family.filter(|family| family.whole == 1).map_or(1, |family| family.part),
            orbit_density: symmetric.map(|family| (family.part, family.whole)),
            cluster_weight: by_clusters.then_some(ladder.cluster_weight),
            share: (!ladder.shard.is_whole()).then(|| Share {
                bound,
                progress,
                scheme: self.scheme(),
            }),
            seconds_left,
        }
    }

    pub fn save(&self) -> SavedProof {
        let (planner, ladder) = (self.pool.planner(), self.ladder());
        SavedProof {
            word: self.lightest().map(|(word, _)| word.to_vec()),
            shards: ladder.shard.count,
            scheme: self.scheme(),
            orbits: self.orbits(),
            groups: ladder.sets.groups.to_vec(),
            levels: ladder.levels[..ladder.sets.ranks.len()].to_vec(),
            cluster_weight: ladder.cluster_weight,
            stage: planner.stage,
            done: planner.done,
        }
    }

    /// The saved word must have been offered already: the stage was planned for its weight.
    pub fn restore(&mut self, saved: &SavedProof) -> Result<(), Error> {
        if saved.scheme != self.scheme() || saved.levels.len() != self.ladder().sets.ranks.len() {
            return Err(Error::ForeignCheckpoint("division of the proof"));
        }
        let is_renumbered =
            matches!(saved.stage, Some(Stage::Clusters(_))) && saved.orbits != self.orbits();
        let planner = self.pool.planner_mut();
        planner.ladder.levels[..saved.levels.len()].copy_from_slice(&saved.levels);
        planner.ladder.cluster_weight =
            saved.cluster_weight.min(planner.ladder.code.length() as u32);
        planner.resume(saved.stage.filter(|_| !is_renumbered), saved.done);
        Ok(())
    }
}
