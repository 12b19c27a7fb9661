//! The loop that drives the sessions of a run.

use core::cell::Cell;
use core::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::{Duration, Instant};
use std::vec;
use std::vec::Vec;

use super::budget::Budget;
use super::checkpoint::Checkpoint;
use super::duality::Duality;
use super::memory::{Memory, zeros};
use super::outcome::{Outcome, Stop};
use super::pool::Threads;
use super::prepare::{Preparation, Prepared, Storage};
use super::problem::Problem;
use super::progress::Progress;
use super::session::Session;
use super::solver::Solver;
use crate::Error;
use crate::random::substream;
use crate::sorting::sort_by_number;

/// How often the observer is called.
const TICK: Duration = Duration::from_millis(50);

impl Solver {
    /// Solves one problem.
    pub fn solve(&self, problem: Problem) -> Result<Outcome, Error> {
        Ok(self.run(&[problem], None, |_| ControlFlow::Continue(()))?.swap_remove(0))
    }

    /// Solves problems side by side, such as the two of a CSS code, perhaps from a checkpoint.
    ///
    /// They share the time, the evaluations and the memory, and all stop when one meets the target.
    /// The observer can show progress, save checkpoints, and end the run with `Break`.
    pub fn run(
        &self,
        problems: &[Problem],
        resume: Option<&Checkpoint>,
        mut observer: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<Vec<Outcome>, Error> {
        self.run_observed(problems, resume, &mut observer, &|| false)
    }

    /// `is_cancelled` stands in for the observer during set-up, when there is nothing to observe.
    pub(crate) fn run_observed(
        &self,
        problems: &[Problem],
        resume: Option<&Checkpoint>,
        observer: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Vec<Outcome>, Error> {
        self.validate(problems.len(), resume)?;
        let (start, was_cancelled) = (Instant::now(), Cell::new(false));
        let is_cancelled = || {
            was_cancelled.set(was_cancelled.get() || (start.elapsed() > TICK && is_cancelled()));
            was_cancelled.get()
        };
        // A stage of a proof must find the same forms and symmetries when it is resumed or shared.
        let must_repeat = resume.is_some() || !self.shard.is_whole();
        let limit = self.time_limit().filter(|_| !must_repeat);
        let is_late =
            || is_cancelled() || limit.is_some_and(|limit| start.elapsed() > limit.max(TICK));
        let mut memory = Memory::new(self.memory / 8);
        memory.charge(problems.iter().map(Problem::storage_words).max().unwrap_or(0))?;
        let mut preparation = Preparation {
            solver: self,
            memory,
            is_resumed: resume.is_some(),
            is_cancelled: &is_cancelled,
            is_late: &is_late,
        };
        let mut storage: Vec<Storage> = problems.iter().map(|_| Storage::default()).collect();
        let mut codes: Vec<Prepared> = Vec::new();
        for (problem, storage) in problems.iter().zip(&mut storage) {
            let sibling = codes.last().and_then(|code| code.forms().sparse());
            codes.push(preparation.prepare(problem, storage, sibling)?);
        }
        let duality = match &codes[..] {
            [one, other] if self.must_prove() => {
                Duality::find([one.forms(), other.forms()], &is_late)
            }
            _ => None,
        };
        if was_cancelled.get() && must_repeat {
            return Err(Error::Interrupted);
        }

        let saved = |index: usize| resume.map(|checkpoint| &checkpoint.0.problems[index]);
        let mut budgets = Vec::new();
        for (index, code) in codes.iter().enumerate() {
            let has_proof = saved(index).is_some_and(|saved| saved.proof.is_some());
            let free = preparation.memory.free / codes.len();
            let budget = Budget::new(code.forms(), self, has_proof, free, self.thread_count());
            budgets.push(budget.map_err(|error| match error {
                Error::Workspace { needed, .. } => {
                    preparation.memory.shortage(needed.saturating_mul(codes.len()))
                }
                other => other,
            })?);
        }
        let threads = Threads::new(budgets.iter().map(|budget| budget.threads).max().unwrap_or(1));
        let memories = budgets.iter().map(|budget| zeros(budget.words()));
        let mut memories = memories.collect::<Result<Vec<_>, _>>()?;
        let mut sessions = Vec::new();
        for (index, memory) in memories.iter_mut().enumerate() {
            let options = self.search_options(codes.len(), index);
            let resumed = saved(index).map_or(0, |saved| saved.search.evaluations);
            let mut session = Session::new(
                (problems[index], codes[index].forms()),
                self,
                options,
                resumed,
                budgets[index],
                memory,
            )?;
            if let Some(saved) = saved(index) {
                session.restore(saved)?;
            }
            session.has_company = codes.len() > 1;
            sessions.push(session);
        }
        if let (Some(duality), Some(sides)) = (&duality, sessions.first_chunk_mut()) {
            Session::share_work(sides, duality)?;
        }
        let stop = match was_cancelled.get() {
            true => Stop::Interrupted,
            false => self.drive(&mut sessions, &threads, start, observer),
        };
        let _ = observer(&Progress::new(self, &mut sessions, start, true));
        let outcomes = sessions.iter_mut().map(|session| session.outcome(stop));
        let mut outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;
        if let (Some(duality), Some(idle)) = (duality, sessions.iter().position(|one| one.is_idle))
        {
            let (worked, side) = (&outcomes[1 - idle], codes[idle].forms());
            outcomes[idle] = duality.reflect(worked, &outcomes[idle], side)?;
        }
        Ok(outcomes)
    }

    /// Makes `runs` runs on independent random streams, in parallel.
    ///
    /// The first run is the one that [`Solver::run`] makes. The observer is told how many have
    /// finished; after a `Break`, only those that were begun are returned.
    pub fn repeat(
        &self,
        problems: &[Problem],
        runs: u32,
        observer: impl Fn(u32) -> ControlFlow<()> + Sync,
    ) -> Result<Vec<Vec<Outcome>>, Error> {
        let each = (8 * 8 * problems.iter().map(Problem::storage_words).sum::<usize>())
            .saturating_add(self.memory / 32);
        let threads =
            Threads::new(self.thread_count().min(self.memory / each.max(1)).min(runs as usize));
        let (next, finished, is_stopped) =
            (AtomicU32::new(0), AtomicU32::new(0), AtomicBool::new(false));
        let outcomes = Mutex::new(Vec::new());
        threads.each(&mut vec![(); threads.start()], |()| {
            let take =
                |run| Some(run + 1).filter(|_| run < runs && !is_stopped.load(Ordering::Relaxed));
            while let Ok(run) = next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take) {
                let solver = self.clone().threads(1).seed(substream(self.seed, run.into()));
                let outcome = solver.run(problems, None, |progress| {
                    let done = u32::from(progress.is_last());
                    let flow = observer(finished.fetch_add(done, Ordering::Relaxed) + done);
                    is_stopped.fetch_or(flow.is_break(), Ordering::Relaxed);
                    flow
                });
                is_stopped.fetch_or(outcome.is_err(), Ordering::Relaxed);
                if let Ok(mut outcomes) = outcomes.lock() {
                    outcomes.push((run, outcome));
                }
            }
        });
        let mut outcomes = outcomes.into_inner().unwrap_or_default();
        sort_by_number(&mut outcomes, |&(run, _)| run.into());
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    fn drive(
        &self,
        sessions: &mut [Session],
        threads: &Threads,
        start: Instant,
        observer: &mut dyn FnMut(&Progress) -> ControlFlow<()>,
    ) -> Stop {
        let end = self.time_limit().and_then(|limit| start.checked_add(limit));
        let (mut turn, mut tick) = (0, start + TICK);
        loop {
            let mut order = (0..sessions.len()).map(|step| (turn + step) % sessions.len());
            let Some(index) = order.find(|&index| sessions[index].has_work()) else {
                return Stop::Proven;
            };
            let is_over = sessions[index].advance(threads, end.map_or(tick, |end| end.min(tick)));
            turn = index + usize::from(is_over);
            if let Some(stop) = sessions[index].stop_for_all() {
                return stop;
            }
            let now = Instant::now();
            if end.is_some_and(|end| now >= end) {
                return Stop::Time;
            }
            if now >= tick {
                if observer(&Progress::new(self, sessions, start, false)).is_break() {
                    return Stop::Interrupted;
                }
                tick = Instant::now() + TICK;
            }
        }
    }

    fn validate(&self, problems: usize, resume: Option<&Checkpoint>) -> Result<(), Error> {
        if let Some(options) = self.genetic_options() {
            options.validate()?;
        }
        if self.shard.index >= self.shard.count {
            return Err(Error::Option(
                "a shard's index counts from 0 and must be below the number of shards",
            ));
        }
        if self.codewords == 0 || self.threads == Some(0) {
            return Err(Error::Option("the numbers of words and of threads must be at least 1"));
        }
        match resume {
            Some(Checkpoint(saved)) if saved.problems.len() != problems => {
                Err(Error::ForeignCheckpoint("code, or other sides of it"))
            }
            Some(Checkpoint(saved)) if saved.shard != [self.shard.index, self.shard.count] => {
                Err(Error::ForeignCheckpoint("shard"))
            }
            _ => Ok(()),
        }
    }
}
