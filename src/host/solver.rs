//! The options of a run on a host, and the loop that drives it.

use core::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::time::{Duration, Instant};
use std::vec;
use std::vec::Vec;

use super::budget::Budget;
use super::checkpoint::Checkpoint;
use super::outcome::{Outcome, Stop};
use super::pool::Threads;
use super::problem::{Problem, Storage, zeros};
use super::progress::Progress;
use super::session::Session;
use crate::prove::shard::Shard;
use crate::random::{mix, substream};
use crate::{Backend, Error, GeneticOptions, SearchOptions, Strategy};

/// The limit on a run that was given none.
const DEFAULT_TIME: Duration = Duration::from_secs(10);
/// How often the observer is called.
const TICK: Duration = Duration::from_millis(50);

/// How a [`Solver`] searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// [`Strategy::Auto`], and a proof whenever one is predicted to take about a second or less.
    #[default]
    Auto,
    /// [`Strategy::Walk`].
    Walk,
    /// [`Strategy::Collision`].
    Collision,
    /// The paper's genetic algorithm or its random baseline, on one thread.
    Genetic(GeneticOptions),
}

/// LightestWords the distance of a code, with memory, clock and threads taken care of.
///
/// The paper's methods end after their generations. Any other run ends within ten seconds, unless
/// it is given a time or a number of evaluations, or told to prove. One that the clock does not end
/// gives the same words for the same seed and memory, on any back end and any number of threads.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(super) method: Method,
    pub(super) prove: bool,
    pub(super) target: Option<u32>,
    pub(super) shard: Shard,
    seed: u64,
    time: Option<Duration>,
    pub(super) evaluations: Option<u64>,
    words: usize,
    threads: Option<usize>,
    memory: usize,
    backend: Backend,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// [`Method::Auto`] with seed 1, on all cores, in 256 MiB.
    pub fn new() -> Self {
        Self {
            method: Method::Auto,
            prove: false,
            target: None,
            shard: Shard::WHOLE,
            seed: 1,
            time: None,
            evaluations: None,
            words: 1,
            threads: None,
            memory: 256 << 20,
            backend: Backend::default(),
        }
    }

    /// The search method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Goes on until the distance is proven, however long that takes.
    #[must_use]
    pub fn prove(self, prove: bool) -> Self {
        Self { prove, ..self }
    }

    /// The seed of every random choice.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after this long. A resumed run gets all of it again.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Stops searching after this many information sets in all. A proof that was asked for goes on.
    #[must_use]
    pub fn evaluations(self, evaluations: u64) -> Self {
        Self { evaluations: Some(evaluations), ..self }
    }

    /// Stops at a word of this weight or less.
    #[must_use]
    pub fn target(self, weight: u32) -> Self {
        Self { target: Some(weight), ..self }
    }

    /// Collects up to this many words of the least weight. The paper's methods keep one.
    #[must_use]
    pub fn words(self, words: usize) -> Self {
        Self { words, ..self }
    }

    /// Uses at most this many threads; fewer if the memory does not hold a workspace for each.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// The bytes that the matrices and all workspaces may take together.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The instruction set.
    #[must_use]
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Makes this job number `index`, from 0, of `count`: it gets its own random streams and, if
    /// told to prove, its [`Share`](super::Share) of the proof.
    #[must_use]
    pub fn shard(self, index: u32, count: u32) -> Self {
        Self { shard: Shard { index, count }, ..self }
    }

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
        self.validate(problems.len(), resume)?;
        let saved = |index: usize| resume.map(|checkpoint| &checkpoint.0.problems[index]);
        let total = self.memory / 8;
        let matrices = problems.iter().map(Problem::words).max().unwrap_or(0);
        Error::unless_room(matrices, total)?;
        let mut free = total - matrices;
        let mut storage: Vec<Storage> = problems.iter().map(|_| Storage::default()).collect();
        let codes = problems
            .iter()
            .zip(&mut storage)
            .map(|(problem, storage)| problem.build(self.backend, storage, &mut free, total));
        let codes = codes.collect::<Result<Vec<_>, _>>()?;

        let mut budgets = Vec::new();
        for (index, code) in codes.iter().enumerate() {
            let has_proof = saved(index).is_some_and(|saved| saved.proof.is_some());
            let budget =
                Budget::new(code, self, has_proof, free / codes.len(), self.thread_count());
            budgets.push(budget.map_err(|error| match error {
                Error::Workspace { needed, .. } => Error::Workspace {
                    needed: needed.saturating_mul(codes.len()).saturating_add(total - free),
                    given: total,
                },
                other => other,
            })?);
        }
        let threads = Threads::new(budgets.iter().map(|budget| budget.threads).max().unwrap_or(1));
        let memories = budgets.iter().map(|budget| zeros(budget.words()));
        let mut memories = memories.collect::<Result<Vec<_>, _>>()?;
        let start = Instant::now();
        let mut sessions = Vec::new();
        for (index, memory) in memories.iter_mut().enumerate() {
            let options = self.search_options(codes.len(), index);
            let mut session =
                Session::new(&codes[index], self, options, saved(index), budgets[index], memory)?;
            session.has_company = codes.len() > 1;
            sessions.push(session);
        }
        let stop = self.drive(&mut sessions, &threads, start, &mut observer);
        let _ = observer(&self.progress(&mut sessions, start, true));
        sessions.iter_mut().map(|session| session.outcome(stop)).collect()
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
        let each = (8 * 8 * problems.iter().map(Problem::words).sum::<usize>())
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
        outcomes.sort_by_key(|(run, _)| *run);
        outcomes.into_iter().map(|(_, outcome)| outcome).collect()
    }

    fn drive(
        &self,
        sessions: &mut [Session],
        threads: &Threads,
        start: Instant,
        observer: &mut impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Stop {
        let end = self.time_limit().and_then(|limit| start.checked_add(limit));
        let (mut turn, mut tick) = (0, start + TICK);
        loop {
            let mut order = (0..sessions.len()).map(|step| (turn + step) % sessions.len());
            let Some(index) = order.find(|&index| sessions[index].stop.is_none()) else {
                return Stop::Proven;
            };
            let is_over = sessions[index].advance(threads, end.map_or(tick, |end| end.min(tick)));
            turn = index + usize::from(is_over);
            if sessions[index].has_met_target() {
                return Stop::Target;
            }
            let now = Instant::now();
            if end.is_some_and(|end| now >= end) {
                return Stop::Time;
            }
            if now >= tick {
                if observer(&self.progress(sessions, start, false)).is_break() {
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
        if self.words == 0 || self.threads == Some(0) {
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

    fn thread_count(&self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Threads::new(self.threads.unwrap_or_else(cores)).count
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        let is_unlimited =
            self.evaluations.is_none() && !self.prove && self.genetic_options().is_none();
        self.time.or(is_unlimited.then_some(DEFAULT_TIME))
    }

    pub(super) fn stops_when_confident(&self) -> bool {
        self.time.is_none() && self.evaluations.is_none() && self.target.is_none() && !self.prove
    }

    pub(super) fn proves_when_cheap(&self) -> bool {
        self.method == Method::Auto
    }

    pub(super) fn genetic_options(&self) -> Option<GeneticOptions> {
        match self.method {
            Method::Genetic(options) => Some(options),
            _ => None,
        }
    }

    /// The options for one of so many problems.
    pub(super) fn search_options(&self, problems: usize, index: usize) -> SearchOptions {
        let strategy = match self.method {
            Method::Walk => Strategy::Walk,
            Method::Collision => Strategy::Collision,
            Method::Auto | Method::Genetic(_) => Strategy::Auto,
        };
        let share =
            |all: u64| all / problems as u64 + u64::from((index as u64) < all % problems as u64);
        // The streams of shards must differ from those of repeated runs and of jobs.
        let seed = if self.shard.is_whole() {
            self.seed
        } else {
            mix(mix(u64::MAX, self.seed), self.shard.index.into())
        };
        let options = SearchOptions { words: self.words, ..SearchOptions::new() };
        options
            .strategy(strategy)
            .seed(seed)
            .evaluations(self.evaluations.map_or(u64::MAX, share))
            .target(self.target.unwrap_or(1))
    }
}
