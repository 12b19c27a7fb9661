//! What an observer sees of a run.

use std::time::Instant;
use std::vec::Vec;

use super::checkpoint::Checkpoint;
use super::outcome::Status;
use super::saved::Saved;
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

impl<'s, 'a> Progress<'s, 'a> {
    pub(super) fn new(
        solver: &Solver,
        sessions: &'s mut [Session<'a>],
        start: Instant,
        is_last: bool,
    ) -> Self {
        let mut statuses: Vec<Status> = sessions.iter_mut().map(Session::status).collect();
        if let Some(idle) = sessions.iter().position(|session| session.is_idle) {
            let (evaluations, worked) = (statuses[idle].evaluations, statuses[1 - idle]);
            statuses[idle] = Status { evaluations, proof_seconds: None, ..worked };
        }
        let evaluations = statuses.iter().map(|status| status.evaluations as f64).sum::<f64>();
        let generation = statuses.iter().filter_map(|status| status.generation).min();
        let generations = solver
            .genetic_options()
            .map(|options| options.generations)
            .filter(|&last| last < u64::MAX);
        let fractions = [
            solver.time_limit().map(|limit| start.elapsed().as_secs_f64() / limit.as_secs_f64()),
            solver
                .evaluations
                .filter(|_| !solver.must_prove())
                .map(|limit| evaluations / limit as f64),
            generation
                .zip(generations)
                .filter(|_| !solver.must_prove())
                .map(|(now, last)| now as f64 / last as f64),
        ];
        let fraction =
            fractions.into_iter().flatten().reduce(f64::max).map(|fraction| fraction.min(1.0));
        Self { sessions, statuses, shard: solver.shard, fraction, is_last }
    }
}
