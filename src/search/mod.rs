//! Searches for light codewords.

mod collector;
mod collision;
mod exhaust;
pub(crate) mod genetic;
pub(crate) mod planner;
mod portfolio;
mod subcode;
mod walk;
pub(crate) mod worker;

use mindist_kernels::Arena;

use crate::schedule::jobs::Solo;
use crate::{Code, Error, Size};
use planner::SearchPlanner;
use worker::SearchWorker;

/// How a [`Search`] looks for light words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Shares its work among the others and structured subcodes, by what each is finding.
    /// It enumerates a tiny code outright.
    #[default]
    Auto,
    /// The guided walk by single pivot exchanges: best on sparse and structured codes.
    Walk,
    /// Collision search: best on dense codes that look random.
    Collision,
}

/// The options of a [`Search`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchOptions {
    pub(crate) strategy: Strategy,
    pub(crate) seed: u64,
    pub(crate) evaluations: u64,
    pub(crate) target: u32,
    pub(crate) words: usize,
}

impl SearchOptions {
    /// [`Strategy::Auto`] with seed 1, for one word and without end.
    pub const fn new() -> Self {
        Self { strategy: Strategy::Auto, seed: 1, evaluations: u64::MAX, target: 1, words: 1 }
    }

    /// The strategy.
    #[must_use]
    pub const fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// The seed of every random choice.
    #[must_use]
    pub const fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after examining this many information sets.
    #[must_use]
    pub const fn evaluations(self, evaluations: u64) -> Self {
        Self { evaluations, ..self }
    }

    /// Stops at a word of this weight or less.
    #[must_use]
    pub const fn target(self, weight: u32) -> Self {
        Self { target: if weight == 0 { 1 } else { weight }, ..self }
    }
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// A search by walk, by collisions, or by whatever pays. The caller steps it.
///
/// The same code, options and workspace size give the same word on every back end and target.
#[derive(Debug)]
pub struct Search<'a> {
    code: &'a Code<'a>,
    solo: Solo<SearchPlanner<'a>, SearchWorker<'a>>,
    scratch: &'a mut [u16],
}

impl<'a> Search<'a> {
    /// The least `u64` words of workspace that a search needs.
    ///
    /// Anything beyond goes to tables, for collisions and subcodes. Gains level off at about 2 MiB.
    pub const fn workspace_words(size: Size, options: &SearchOptions) -> usize {
        Arena::sum(&[
            Arena::OVERHEAD,
            Arena::words::<u16>(size.length),
            SearchPlanner::words(size, options),
            SearchWorker::words(size, options),
            SearchWorker::least_tables(size),
        ])
    }

    /// A search that has not yet stepped. It starts from the lightest row of the echelon form.
    pub fn new(
        code: &'a Code<'a>,
        options: &SearchOptions,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let size = code.size();
        Error::unless_room(Self::workspace_words(size, options), workspace.len())?;
        let mut arena = Arena::new(workspace);
        let scratch = arena.take(size.length);
        let tables = arena.capacity()
            - SearchPlanner::words(size, options)
            - SearchWorker::words(size, options);
        let planner = SearchPlanner::new(code, options, tables, &mut arena);
        let worker = SearchWorker::new(code, options, planner.generators.clone(), arena);
        Ok(Self { code, solo: Solo::new(planner, worker), scratch })
    }

    /// Does a bounded piece of work, and says whether the search goes on.
    pub fn step(&mut self) -> bool {
        self.solo.step()
    }

    /// The least weight so far: an upper bound on the distance. `None` if the dimension is zero.
    pub fn weight(&self) -> Option<u32> {
        self.solo.lightest(self.solo.planner.lightest.first()).map(|(_, weight)| weight)
    }

    /// A word of that weight in the matrix's column order, checked against the matrix.
    pub fn codeword(&mut self) -> Result<Option<&[u16]>, Error> {
        let lightest = self.solo.lightest(self.solo.planner.lightest.first());
        lightest.map(|(word, weight)| self.code.confirm(word, weight, self.scratch)).transpose()
    }

    /// The information sets examined so far.
    pub fn evaluations(&self) -> u64 {
        let pending = self.solo.pending().map_or(0, |report| report.tally.evaluations);
        self.solo.planner.tally.evaluations + pending
    }

    /// The evaluation at which the word appeared, or 0 for the word that the search started from.
    pub fn best_evaluation(&self) -> u64 {
        let folded = &self.solo.planner.tally;
        match self.solo.pending() {
            Some(report) if self.weight() < folded.weight => {
                folded.evaluations + report.tally.found_at
            }
            _ => folded.found_at,
        }
    }

    /// Whether every codeword was examined, so that the weight is the distance.
    pub fn is_exact(&self) -> bool {
        self.solo.planner.is_exhaustive || self.weight() == Some(1)
    }

    /// An **estimate**, and no bound, of the chance that a lighter word would have been missed.
    ///
    /// It counts only the unguided rounds of collision search, and takes each to be a uniformly
    /// random information set.
    pub fn miss_chance(&self) -> f64 {
        self.solo.planner.miss_chance()
    }
}
