//! The settings of a run on a host.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use crate::prove::shard::Shard;
use crate::random::mix;
use crate::{Backend, GeneticOptions, SearchOptions, Strategy};

/// The limit on a run that was given none.
const DEFAULT_TIME: Duration = Duration::from_secs(10);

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
    /// Beam search on syndromes alone. It needs binary parity checks.
    Beam,
    /// Information sets that belief propagation proposes, alone. It needs binary parity checks.
    Impulse,
}

/// Finds the distance of a code, with memory, clock and threads taken care of.
///
/// The paper's methods end after their generations. Any other run ends within ten seconds, unless
/// it is given a time or a number of evaluations, or told to prove. One that the clock does not end
/// gives the same words for the same seed and memory, on any back end and any number of threads.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) method: Method,
    pub(crate) prove: bool,
    pub(crate) target: Option<u32>,
    pub(crate) at_least: Option<u32>,
    /// A lower bound that has been proven elsewhere.
    pub(crate) floor: u32,
    /// Whether a proof looks for algebraic structure first.
    pub(crate) uses_structure: bool,
    /// What to count once the distance is proven.
    pub(crate) count: Option<CountGoal>,
    pub(crate) shard: Shard,
    pub(crate) seed: u64,
    pub(crate) time: Option<Duration>,
    pub(crate) evaluations: Option<u64>,
    pub(crate) codewords: usize,
    pub(crate) threads: Option<usize>,
    pub(crate) memory: usize,
    pub(crate) backend: Backend,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CountGoal {
    /// The greatest weight, if that is not the distance.
    pub top: Option<u32>,
    /// The most words of the least weight to list.
    pub listed: usize,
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
            at_least: None,
            floor: 1,
            uses_structure: true,
            count: None,
            shard: Shard::WHOLE,
            seed: 1,
            time: None,
            evaluations: None,
            codewords: 1,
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

    /// Goes on until the distance is proven to be at least `bound`, or a lighter word is found. It
    /// proves no more than that, even if told to prove.
    #[must_use]
    pub fn at_least(self, bound: u32) -> Self {
        Self { at_least: Some(bound), ..self }
    }

    /// Collects up to this many words of the least weight. The paper's methods keep one.
    #[must_use]
    pub fn words(self, words: usize) -> Self {
        Self { codewords: words, ..self }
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

    pub(super) fn thread_count(&self) -> usize {
        if cfg!(feature = "rayon") { self.threads.unwrap_or_else(cores).max(1) } else { 1 }
    }

    /// Whether a proof was asked for: of the distance, or of a bound.
    pub(crate) fn must_prove(&self) -> bool {
        self.prove || self.at_least.is_some()
    }

    /// The greatest weight of a word that ends the run.
    pub(super) fn final_weight(&self) -> Option<u32> {
        self.target.max(self.at_least.map(|bound| bound.saturating_sub(1)))
    }

    pub(crate) fn time_limit(&self) -> Option<Duration> {
        let is_unlimited =
            self.evaluations.is_none() && !self.must_prove() && self.genetic_options().is_none();
        self.time.or(is_unlimited.then_some(DEFAULT_TIME))
    }

    pub(super) fn stops_when_confident(&self) -> bool {
        self.time.is_none()
            && self.evaluations.is_none()
            && self.target.is_none()
            && !self.must_prove()
    }

    pub(crate) fn proves_when_cheap(&self) -> bool {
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
            Method::Beam => Strategy::Beam,
            Method::Impulse => Strategy::Impulse,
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
        let options = SearchOptions { codewords: self.codewords, ..SearchOptions::new() };
        options
            .strategy(strategy)
            .seed(seed)
            .evaluations(self.evaluations.map_or(u64::MAX, share))
            .target(self.final_weight().unwrap_or(1))
    }
}

/// Asking the system reads several files, which takes longer than a small code does. A lock in
/// place of the atomic could be left held by a fork.
fn cores() -> usize {
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if CORES.load(Ordering::Relaxed) == 0 {
        let count = std::thread::available_parallelism().map_or(1, usize::from);
        CORES.store(count, Ordering::Relaxed);
    }
    CORES.load(Ordering::Relaxed)
}
