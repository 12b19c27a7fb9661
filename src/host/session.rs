//! One problem's search and proof, taking turns.
//!
//! Turns are measured in work and grow geometrically. The clock only interrupts them, so it has no
//! say in what is found.

use std::time::{Duration, Instant};
use std::vec;
use std::vec::Vec;

use super::budget::Budget;
use super::checkpoint::{SavedMilestone, SavedSession};
use super::outcome::{Milestone, Outcome, Stop};
use super::pool::Threads;
use super::problem::fingerprint;
use super::progress::Status;
use super::prover::Proving;
use super::searcher::{Searching, View};
use super::solver::Solver;
use crate::prove::shard::Shard;
use crate::schedule::jobs::Planner;
use crate::schedule::lightest::normalise;
use crate::schedule::work::{self, SECOND};
use crate::{Code, Error, SearchOptions};

const FIRST_TURN: u64 = 300_000;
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

pub(super) struct Session<'a> {
    code: &'a Code<'a>,
    solver: &'a Solver,
    budget: Budget,
    fingerprint: u64,
    search: Searching<'a>,
    proof: Option<Proving<'a>>,
    proof_memory: Option<&'a mut [u64]>,
    pub has_company: bool,
    is_proving: bool,
    /// The search's work when it was resumed, and the work up to which it may now go.
    resumed_work: u64,
    allowance: u64,
    /// The lightest row of the echelon form, for when nothing else has given a word yet.
    first_word: Option<(Vec<u16>, u32)>,
    elapsed: Duration,
    history: Vec<Milestone>,
    pub stop: Option<Stop>,
}

impl<'a> Session<'a> {
    pub fn new(
        code: &'a Code<'a>,
        solver: &'a Solver,
        options: SearchOptions,
        saved: Option<&SavedSession>,
        budget: Budget,
        memory: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (start, fingerprint) = (Instant::now(), fingerprint(code));
        let (search_memory, proof_memory) =
            memory.split_at_mut(budget.search.words(budget.threads));
        let resumed = saved.map_or(0, |saved| saved.search.evaluations);
        let lightest =
            code.base.lightest_row(&code.kernels, u32::MAX).filter(|_| code.dimension() > 0);
        let first_word = lightest.map(|row| {
            let mut word = vec![0; code.length()];
            code.base.write_word(&code.kernels, &[(row.row, 1)], &mut word);
            (word, row.weight)
        });
        let mut session = Self {
            code,
            solver,
            budget,
            fingerprint,
            search: Searching::new(code, solver, options, resumed, budget.search, search_memory)?,
            proof: None,
            proof_memory: Some(proof_memory),
            has_company: false,
            is_proving: false,
            resumed_work: 0,
            allowance: FIRST_TURN,
            stop: first_word.is_none().then_some(Stop::Proven),
            first_word,
            elapsed: Duration::ZERO,
            history: Vec::new(),
        };
        if let Some(saved) = saved {
            session.restore(saved)?;
        }
        session.elapsed += start.elapsed();
        session.note_bounds();
        Ok(session)
    }

    /// Works until the deadline or the end of a turn, and says whether it was the turn.
    pub fn advance(&mut self, threads: &Threads, deadline: Instant) -> bool {
        let start = Instant::now();
        let (workers, deadline) = match ALONE.checked_sub(self.elapsed) {
            Some(left) => (1, deadline.min(start + left)),
            None if self.budget.threads > 1 => (threads.start().min(self.budget.threads), deadline),
            None => (1, deadline),
        };
        let (is_over, records) = match &mut self.proof {
            Some(proof) if self.is_proving => {
                (proof.run(workers, threads, deadline), proof.pool.take_records())
            }
            _ => (
                self.search.run(self.allowance, workers, threads, deadline),
                self.search.take_records(),
            ),
        };
        let upper = self.upper(View::Latest).unwrap_or(0);
        for (when, weight) in records.into_iter().filter(|&(_, weight)| weight >= upper) {
            self.note(self.elapsed + when.saturating_duration_since(start), weight);
        }
        if is_over {
            self.next_turn();
        }
        self.elapsed += start.elapsed();
        self.note_bounds();
        is_over
    }

    fn next_turn(&mut self) {
        if let Some((word, weight)) = self.proof.as_ref().and_then(Proving::lightest) {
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
            self.search.work() < 10 * SECOND && !self.is_confident() && self.search.end().is_none();
        let has_words = self.search.has_all_words() || !is_patient;
        if self.lower() >= upper {
            return has_words.then_some(Stop::Proven);
        }
        if self.solver.target.is_some_and(|target| upper <= target) && has_words {
            return Some(Stop::Target);
        }
        if self.proof.as_ref().is_some_and(|proof| proof.pool.planner().is_settled()) {
            return Some(Stop::Share);
        }
        let is_stalled = self.solver.prove
            && self.proof.as_ref().is_some_and(|proof| proof.pool.planner().is_stalled);
        let is_content = (self.solver.stops_when_confident() || is_stalled) && self.is_confident();
        self.search.end().or(is_content.then_some(Stop::Confident)).filter(|_| !is_proof_going)
    }

    fn is_confident(&self) -> bool {
        self.search.miss_chance().is_some_and(|chance| chance < NEGLIGIBLE)
    }

    /// Whether the proof should go on even if the search has ended.
    fn is_proof_to_finish(&mut self) -> bool {
        let Some(planner) = self.proof.as_mut().map(|proof| proof.pool.planner_mut()) else {
            return false;
        };
        let is_wanted = self.solver.prove
            || (self.search.end().is_none() && planner.remaining_work() <= CHEAP_PROOF);
        is_wanted && !planner.is_stalled && !planner.is_settled()
    }

    /// Gives the proof its next turn, if it is to have one.
    fn grant_proof(&mut self) -> bool {
        let (searched, has_target) =
            (self.search.work() - self.resumed_work, self.solver.target.is_some());
        let is_search_over = self.search.end().is_some();
        let setup =
            (1_000_000 + 8 * work::restart(self.code.size())) * if has_target { 50 } else { 1 };
        let is_due = self.solver.proves_when_cheap()
            && !is_search_over
            && (searched >= setup || self.is_confident());
        if !self.solver.prove && !is_due {
            return false;
        }
        self.start_prover(if self.solver.prove { self.solver.shard } else { Shard::WHOLE });
        let (is_to_finish, is_alone) =
            (self.is_proof_to_finish(), is_search_over || self.is_confident());
        let turn = self
            .turn_after(self.proof.as_ref().map_or(0, |proof| proof.pool.planner().work as u64));
        let Some(planner) = self.proof.as_mut().map(|proof| proof.pool.planner_mut()) else {
            return false;
        };
        // Any shard that lacks the lightest word holds up the rest.
        let doubt = self.search.miss_chance().unwrap_or(1.0) * f64::from(self.solver.shard.count);
        let (searched, doubt) = (searched as f64, doubt.clamp(0.125, 1.0));
        planner.allowance = match is_to_finish {
            true if is_alone => planner.work + turn as f64,
            true if has_target || planner.remaining_work() > DAY => searched,
            true => PROOF_SHARE * searched / doubt,
            false if has_target => 0.0,
            false if is_alone => TOKEN_PROOF / 4.0,
            false => TOKEN_PROOF.min(searched / 20.0),
        };
        true
    }

    fn start_prover(&mut self, shard: Shard) {
        if let (Some(part), Some(memory)) = (self.budget.proof, self.proof_memory.take()) {
            self.proof = Some(Proving::new(self.code, shard, part, memory));
            self.offer_to_prover();
        }
    }

    fn offer_to_prover(&mut self) {
        let (words, tally) = self.search.findings(View::Folded);
        if let (Some(proof), Some(weight)) = (&mut self.proof, tally.weight) {
            proof.pool.planner_mut().offer(&words[..self.code.length()], weight);
        }
    }

    /// The lightest words, end to end, and their weight.
    fn lightest(&self, view: View) -> Option<(&[u16], u32)> {
        let (words, tally) = self.search.findings(view);
        let found = tally.weight.map(|weight| (words, weight)).into_iter();
        let found = found
            .chain(self.proof.as_ref().and_then(Proving::lightest))
            .min_by_key(|&(_, weight)| weight);
        found.or(self.first_word.as_ref().map(|(word, weight)| (&word[..], *weight)))
    }

    fn lower(&self) -> u32 {
        if self.search.is_exhaustive() {
            u32::MAX
        } else {
            self.proof.as_ref().map_or(1, Proving::lower)
        }
    }

    fn note(&mut self, when: Duration, upper_bound: u32) {
        let last = self.history.last();
        if last.is_none_or(|last| upper_bound < last.upper_bound) {
            let lower_bound = last.map_or(1, |last| last.lower_bound);
            self.history.push(Milestone { seconds: when.as_secs_f64(), lower_bound, upper_bound });
        }
    }

    fn note_bounds(&mut self) {
        // The paper's methods know no word until their first evaluation.
        let is_blank =
            self.search.findings(View::Latest).1.weight.is_none() && self.proof.is_none();
        if let Some(upper_bound) = self.upper(View::Latest).filter(|_| !is_blank) {
            let now = Milestone {
                seconds: self.elapsed.as_secs_f64(),
                lower_bound: self.lower().min(upper_bound),
                upper_bound,
            };
            if self
                .history
                .last()
                .is_none_or(|last| Milestone { seconds: now.seconds, ..*last } != now)
            {
                self.history.push(now);
            }
        }
    }

    pub fn has_met_target(&self) -> bool {
        self.stop.is_some()
            && self.solver.target.is_some()
            && self.upper(View::Folded) <= self.solver.target
    }

    fn upper(&self, view: View) -> Option<u32> {
        self.lightest(view).map(|(_, weight)| weight)
    }

    pub fn status(&mut self) -> Status {
        let is_proving = self.is_proof_to_finish() || self.solver.prove;
        let upper_bound = self.upper(View::Latest);
        Status {
            lower_bound: upper_bound.map(|upper| upper.min(self.lower())),
            upper_bound,
            evaluations: self.search.findings(View::Latest).1.evaluations,
            generation: self.search.generation(),
            proof_seconds: self
                .proof
                .as_mut()
                .filter(|_| is_proving)
                .map(Proving::remaining_seconds),
        }
    }

    pub fn outcome(&mut self, stop: Stop) -> Result<Outcome, Error> {
        let proof = self.proof.as_mut().map(Proving::describe);
        let is_cut_short = self.stop.is_none() && matches!(stop, Stop::Time | Stop::Interrupted);
        let view = if is_cut_short { View::Latest } else { View::Folded };
        let (tally, n) = (self.search.findings(view).1, self.code.length());
        let (words, upper_bound) =
            self.lightest(view).map_or((&[][..], None), |(words, weight)| (words, Some(weight)));
        let mut scratch = vec![0; n];
        let confirm = |word| {
            self.code.confirm(word, upper_bound.unwrap_or(0), &mut scratch).map(<[u16]>::to_vec)
        };
        let lower_bound = upper_bound.map(|upper| upper.min(self.lower()));
        let mut history = self.history.clone();
        history.retain(|milestone| Some(milestone.upper_bound) >= upper_bound);
        let appeared =
            self.history.iter().find(|milestone| Some(milestone.upper_bound) <= upper_bound);
        let evolution = self.search.evolution();
        Ok(Outcome {
            dimension: self.code.dimension(),
            lower_bound,
            upper_bound,
            words: words.chunks(n.max(1)).map(confirm).collect::<Result<_, _>>()?,
            stop: if lower_bound == upper_bound && stop != Stop::Interrupted {
                Stop::Proven
            } else {
                self.stop.unwrap_or(stop)
            },
            evaluations: tally.evaluations,
            elapsed: self.elapsed,
            best_evaluation: if tally.weight == upper_bound {
                tally.found_at
            } else {
                tally.evaluations
            },
            best_elapsed: appeared.map_or(Duration::ZERO, |milestone| seconds(milestone.seconds)),
            repeats: evolution.is_none().then_some(tally.hits.saturating_sub(1)),
            miss_chance: self.search.miss_chance().filter(|_| upper_bound.is_some()),
            evolution,
            proof,
            exhaustive: self.search.is_exhaustive(),
            history,
            threads: self
                .search
                .workers()
                .max(self.proof.as_ref().map_or(1, |proof| proof.pool.workers())),
            fingerprint: self.fingerprint,
        })
    }

    pub fn save(&self) -> SavedSession {
        SavedSession {
            fingerprint: self.fingerprint,
            seconds: self.elapsed.as_secs_f64(),
            history: self.history.iter().map(SavedMilestone::new).collect(),
            search: self.search.save(),
            proof: self.proof.as_ref().map(Proving::save),
        }
    }

    fn restore(&mut self, saved: &SavedSession) -> Result<(), Error> {
        const FOREIGN: Error = Error::ForeignCheckpoint("code");
        if saved.fingerprint != self.fingerprint {
            return Err(FOREIGN);
        }
        let (code, mut scratch) = (self.code, vec![0; self.code.length()]);
        let mut weigh = |word: &[u16]| code.check(word, &mut scratch).map_err(|_| FOREIGN);
        let weights =
            saved.search.words.iter().map(|word| weigh(word)).collect::<Result<Vec<_>, _>>()?;
        if weights.iter().any(|&weight| weight != weights[0]) {
            return Err(FOREIGN);
        }
        self.search.restore(&saved.search, weights.first().copied())?;
        if let Some(proof) = &saved.proof {
            let shard = if proof.shards == 1 { Shard::WHOLE } else { self.solver.shard };
            // A token proof of the whole code gives way to a share of the real one.
            if shard == self.solver.shard || !self.solver.prove {
                self.start_prover(shard);
            }
            if let Some(proving) = &mut self.proof {
                if let Some(mut word) = proof.word.clone() {
                    let weight = weigh(&word)?;
                    normalise(&code.kernels, &mut word);
                    proving.pool.planner_mut().offer(&word, weight);
                }
                proving.restore(proof)?;
            }
        }
        self.elapsed = seconds(saved.seconds);
        self.history = saved.history.iter().map(SavedMilestone::restore).collect();
        self.resumed_work = self.search.work();
        self.allowance = self.resumed_work;
        Ok(())
    }
}

fn seconds(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.min(1e15)).unwrap_or_default()
}
