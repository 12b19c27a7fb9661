//! What an observer sees of a run.

use std::time::Instant;
use std::vec::Vec;

use super::checkpoint::{Checkpoint, Saved};
use super::session::Session;
use super::solver::Solver;
use crate::prove::shard::Shard;

/// A run, as its observer sees it about twenty times a second and once at the end.
pub struct Progress<'s, 'a> {
    sessions: &'s [Session<'a>],
    statuses: Vec<Status>,
    shard: Shard,
    fraction: Option<f64>,
    is_last: bool,
}

/// The state of one problem during a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The proven lower bound.
    pub lower_bound: Option<u32>,
    /// The least weight so far.
    pub upper_bound: Option<u32>,
    /// The information sets examined.
    pub evaluations: u64,
    /// The current generation of the paper's methods.
    pub generation: Option<u64>,
    /// The predicted seconds until a proof that is under way ends. It may be infinite.
    pub proof_seconds: Option<f64>,
}

impl Progress<'_, '_> {
    /// One status for each problem.
    pub fn statuses(&self) -> &[Status] {
        &self.statuses
    }

    /// How much of the nearest limit on time, evaluations or generations is used, if there is one.
    pub fn fraction(&self) -> Option<f64> {
        self.fraction
    }

    /// Whether the run has ended.
    pub fn is_last(&self) -> bool {
        self.is_last
    }

    /// The state from which [`Solver::run`] can go on.
    pub fn checkpoint(&self) -> Checkpoint {
        let problems = self.sessions.iter().map(Session::save).collect();
        Checkpoint(Saved { shard: [self.shard.index, self.shard.count], problems })
    }
}

impl Solver {
    pub(super) fn progress<'s, 'a>(
        &self,
        sessions: &'s mut [Session<'a>],
        start: Instant,
        is_last: bool,
    ) -> Progress<'s, 'a> {
        let statuses: Vec<Status> = sessions.iter_mut().map(Session::status).collect();
        let evaluations = statuses.iter().map(|status| status.evaluations as f64).sum::<f64>();
        let generation = statuses.iter().filter_map(|status| status.generation).min();
        let generations = self
            .genetic_options()
            .map(|options| options.generations)
            .filter(|&last| last < u64::MAX);
        let fractions = [
            self.time_limit().map(|limit| start.elapsed().as_secs_f64() / limit.as_secs_f64()),
            self.evaluations.filter(|_| !self.prove).map(|limit| evaluations / limit as f64),
            generation
                .zip(generations)
                .filter(|_| !self.prove)
                .map(|(now, last)| now as f64 / last as f64),
        ];
        let fraction =
            fractions.into_iter().flatten().reduce(f64::max).map(|fraction| fraction.min(1.0));
        Progress { sessions, statuses, shard: self.shard, fraction, is_last }
    }
}
