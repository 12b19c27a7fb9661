//! A lower bound from smaller problems, which are solved before the real one.

use std::format;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::host::outcome::{Outcome, Proof, Stop};
use crate::host::solver::Solver;
use crate::message::Message;
use crate::prove::shard::Shard;
use crate::subject::reduction::Relaxation;

/// A relaxation gets one part in so many of the time: a close one, and any other.
const CLOSE_SHARE: u32 = 2;
const LOOSE_SHARE: u32 = 10;
/// What the latter gets if there is no limit.
const LOOSE_TIME: Duration = Duration::from_secs(1);

pub(super) struct Floor {
    /// The user's, with the bound so far.
    solver: Solver,
    start: Instant,
    /// The relaxation that gave the bound, and its proof.
    source: Option<(&'static str, Option<Proof>)>,
    elapsed: Duration,
    is_interrupted: bool,
}

impl Floor {
    pub fn new(solver: Solver) -> Self {
        let (start, elapsed) = (Instant::now(), Duration::ZERO);
        Self { solver, start, source: None, elapsed, is_interrupted: false }
    }

    /// `None` if the run has no use for a higher bound.
    pub fn solver_for(&self, relaxation: &Relaxation) -> Option<Solver> {
        let user = &self.solver;
        let wants_bound = user.must_prove() || (user.proves_when_cheap() && user.target.is_none());
        if !wants_bound || self.is_interrupted || user.at_least.is_some_and(|d| d <= user.floor) {
            return None;
        }
        // Every shard would repeat this work, so none of them gives it long.
        let time = match relaxation.is_close && user.shard.is_whole() {
            true => user.time_limit().map(|limit| limit / CLOSE_SHARE),
            false => Some(user.time_limit().map_or(LOOSE_TIME, |limit| limit / LOOSE_SHARE)),
        };
        let Solver { at_least, floor, seed, threads, memory, backend, .. } = *user;
        let kept = Solver { at_least, floor, seed, threads, memory, backend, ..Solver::new() };
        Some(Solver { prove: true, time, shard: Shard::WHOLE, ..kept })
    }

    pub fn raise(&mut self, relaxation: &Relaxation, outcome: &Outcome) {
        self.elapsed += outcome.elapsed;
        self.is_interrupted |= outcome.stop == Stop::Interrupted;
        if let Some(bound) = outcome.lower_bound.filter(|&bound| bound > self.solver.floor) {
            self.solver.floor = bound;
            self.source = Some((relaxation.name, outcome.proof.clone()));
        }
    }

    /// The solver for the real problem, with the time that is left.
    pub fn final_solver(&self) -> Solver {
        let left = self.solver.time_limit().map(|limit| limit.saturating_sub(self.start.elapsed()));
        let time = match self.is_interrupted {
            true => Some(Duration::ZERO),
            false if self.elapsed.is_zero() => self.solver.time,
            false => left,
        };
        Solver { time, ..self.solver.clone() }
    }

    /// Adds this work to the real problem's outcome, and says so if the bound rests on it.
    pub fn credit(self, outcome: &mut Outcome) -> Option<Message> {
        outcome.elapsed += self.elapsed;
        if self.is_interrupted {
            outcome.stop = Stop::Interrupted;
        }
        let (name, proof) =
            self.source.filter(|_| outcome.lower_bound == Some(self.solver.floor))?;
        let own = outcome.proof.take();
        let seconds_left = own.as_ref().map_or(0.0, |own| own.seconds_left);
        // A shard's own proof is what `merge` needs.
        let share = own.filter(|own| own.share.is_some());
        outcome.proof = share.or(proof.map(|proof| Proof { seconds_left, ..proof }));
        Some(Message::new(format!("(the lower bound was proven on the model with {name})")))
    }
}

/// The file in which the proof of a relaxation is saved, beside the real problem's.
pub(super) fn relaxed_checkpoint(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_os_string();
    name.push(".reduced");
    name.into()
}
