//! Whose turn it is, the search's or the proof's, and when both stop.
//!
//! Turns are measured in work and grow geometrically. The clock only interrupts them, so it has no
//! say in what is found.

use std::time::{Duration, Instant};

use super::{FIRST_TURN, Session};
use crate::host::outcome::Stop;
use crate::host::pool::Threads;
use crate::host::proof_run::ProofRun;
use crate::host::search_run::View;
use crate::prove::shard::Shard;
use crate::schedule::jobs::Planner;
use crate::schedule::work::{self, SECOND};

/// Threads take longer to start than many codes take to solve.
const ALONE: Duration = Duration::from_millis(2);
/// The estimated chance of a missed word below which searching stops.
const NEGLIGIBLE: f64 = 1e-9;
/// A proof that was not asked for is finished if it is predicted to take no more than this.
const CHEAP_PROOF: f64 = 1.2 * SECOND as f64;
/// Otherwise it gets this much at most, for a modest lower bound.
const TOKEN_PROOF: f64 = 0.1 * SECOND as f64;
/// A proof that was asked for gets this many times the work of the search, if it can end in a day.
/// That grows up to eightfold as a missed word becomes unlikely.
const PROOF_SHARE: f64 = 16.0;
const DAY: f64 = 86_400.0 * SECOND as f64;
/// The least doubt by which that share is divided.
const LEAST_DOUBT: f64 = 0.125;
/// A token proof gets one part in so many of the search's work.
const TOKEN_RATIO: f64 = 20.0;
/// Setting a prover up takes about this much work, and so many restarts.
const SETUP_WORK: u64 = 1_000_000;
const SETUP_RESTARTS: u64 = 8;
/// A search for a target goes on for so many setups before it tries a proof that was not asked for.
const TARGET_SETUPS: u64 = 50;
/// Once the answer is known, the search for further words of its weight stops at this much work.
const MORE_WORDS: u64 = 10 * SECOND;

impl Session<'_> {
    pub fn has_work(&self) -> bool {
        self.stop.is_none() && !self.is_idle
    }

    /// Works until the deadline or the end of a turn, and says whether it was the turn.
    pub fn advance(&mut self, threads: &Threads, deadline: Instant) -> bool {
        let start = Instant::now();
        let (workers, deadline) = match ALONE.checked_sub(self.elapsed) {
            Some(left) => (1, deadline.min(start + left)),
            None if self.budget.threads > 1 => (threads.start().min(self.budget.threads), deadline),
            None => (1, deadline),
        };
        if self.advance_count(workers, threads, deadline) {
            self.elapsed += start.elapsed();
            return true;
        }
        let (is_over, records) = match &mut self.proof {
            Some(proof) if self.is_proving => {
                (proof.run(workers, threads, deadline), proof.take_records())
            }
            _ => (
                self.search.run(self.allowance, workers, threads, deadline),
                self.search.take_records(),
            ),
        };
        let upper = self.upper(View::Latest).unwrap_or(0);
        for (when, weight) in records.into_iter().filter(|&(_, weight)| weight >= upper) {
            self.history.note_weight(self.elapsed + when.saturating_duration_since(start), weight);
        }
        if is_over {
            self.next_turn();
            self.begin_count();
        }
        self.elapsed += start.elapsed();
        self.note_bounds();
        is_over
    }

    fn next_turn(&mut self) {
        if let Some((word, weight)) = self.proof.as_ref().and_then(ProofRun::lightest) {
            self.search.offer(word, weight);
        }
        self.offer_to_prover();
        if !self.is_proving && self.verdict(true).is_none() {
            self.is_proving = self.grant_proof();
            if self.is_proving {
                return;
            }
        }
        let is_proof_going = self.is_proving && self.is_proof_to_finish();
        self.stop = self.verdict(is_proof_going);
        // A search that has ended or is confident passes its turn at once.
        let done = self.search.work() - self.resumed_work;
        let turn = if is_proof_going && self.is_confident() { 0 } else { self.turn_after(done) };
        (self.is_proving, self.allowance) = (false, self.search.work().saturating_add(turn));
    }

    /// Turns double, since threads wait for each other at the end of a proof's. Beside another problem
    /// they soon grow more slowly, so that the two stay about level.
    fn turn_after(&self, work: u64) -> u64 {
        let longest =
            if self.has_company { (SECOND / 4).max(work / 8) } else { (4 * SECOND).max(work / 4) };
        work.clamp(FIRST_TURN, longest)
    }

    /// The reason to stop now, if any.
    fn verdict(&self, is_proof_going: bool) -> Option<Stop> {
        let upper = self.upper(View::Folded)?;
        let is_patient =
            self.search.work() < MORE_WORDS && !self.is_confident() && self.search.end().is_none();
        let has_words = self.search.has_all_codewords() || !is_patient;
        if self.lower() >= upper {
            return has_words.then_some(Stop::Proven);
        }
        if let Some(bound) = self.solver.at_least {
            if upper < bound {
                return has_words.then_some(Stop::Lighter);
            }
            if self.lower() >= bound {
                return Some(Stop::AtLeast);
            }
        }
        if self.solver.target.is_some_and(|target| upper <= target) && has_words {
            return Some(Stop::Target);
        }
        if self.proof.as_ref().is_some_and(|proof| proof.planner().is_settled()) {
            return Some(Stop::Share);
        }
        let is_stalled = self.solver.must_prove()
            && self.proof.as_ref().is_some_and(|proof| proof.planner().is_stalled);
        let is_content = (self.solver.stops_when_confident() || is_stalled) && self.is_confident();
        self.search.end().or(is_content.then_some(Stop::Confident)).filter(|_| !is_proof_going)
    }

    /// The reason for the other problems to stop as well, if this one has ended with a word that
    /// decides the question about their minimum.
    pub fn stop_for_all(&self) -> Option<Stop> {
        self.stop?;
        let upper = self.upper(View::Folded)?;
        if self.solver.at_least.is_some_and(|bound| upper < bound) {
            return Some(Stop::Lighter);
        }
        self.solver.target.is_some_and(|target| upper <= target).then_some(Stop::Target)
    }

    fn is_confident(&self) -> bool {
        self.search.miss_chance().is_some_and(|chance| chance < NEGLIGIBLE)
    }

    /// Whether the proof should go on even if the search has ended.
    pub(super) fn is_proof_to_finish(&mut self) -> bool {
        let Some(planner) = self.proof.as_mut().map(|proof| proof.planner_mut()) else {
            return false;
        };
        let is_wanted = self.solver.must_prove()
            || (self.search.end().is_none() && planner.remaining_work() <= CHEAP_PROOF);
        is_wanted && !planner.is_stalled && !planner.is_settled()
    }

    /// Gives the proof its next turn, if it is to have one.
    fn grant_proof(&mut self) -> bool {
        let (searched, has_target) =
            (self.search.work() - self.resumed_work, self.solver.target.is_some());
        let is_search_over = self.search.end().is_some();
        let setup = (SETUP_WORK + SETUP_RESTARTS * work::restart(self.forms.size()))
            * if has_target { TARGET_SETUPS } else { 1 };
        let is_due = self.solver.proves_when_cheap()
            && !is_search_over
            && (searched >= setup || self.is_confident());
        if !self.solver.must_prove() && !is_due {
            return false;
        }
        self.start_prover(if self.solver.must_prove() { self.solver.shard } else { Shard::WHOLE });
        let (is_to_finish, is_alone) =
            (self.is_proof_to_finish(), is_search_over || self.is_confident());
        let turn =
            self.turn_after(self.proof.as_ref().map_or(0, |proof| proof.planner().work as u64));
        let Some(planner) = self.proof.as_mut().map(|proof| proof.planner_mut()) else {
            return false;
        };
        // Any shard that lacks the lightest word holds up the rest.
        let doubt = self.search.miss_chance().unwrap_or(1.0) * f64::from(self.solver.shard.count);
        let (searched, doubt) = (searched as f64, doubt.clamp(LEAST_DOUBT, 1.0));
        planner.allowance = match is_to_finish {
            true if is_alone => planner.work + turn as f64,
            true if has_target || planner.remaining_work() > DAY => searched,
            true => PROOF_SHARE * searched / doubt,
            false if has_target => 0.0,
            false if is_alone => TOKEN_PROOF / 4.0,
            false => TOKEN_PROOF.min(searched / TOKEN_RATIO),
        };
        true
    }
}
