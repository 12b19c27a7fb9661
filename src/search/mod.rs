//! Searches for light codewords.

mod beam;
mod collector;
mod collision;
mod exhaust;
pub(crate) mod genetic;
mod impulse;
mod job;
pub(crate) mod options;
pub(crate) mod planner;
mod portfolio;
mod sizing;
pub(crate) mod structure;
mod subcode;
mod walk;
pub(crate) mod worker;

use mindist_kernels::Arena;

use crate::code::Code;
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::error::Error;
use crate::information_set::size::Size;
use crate::schedule::jobs::Solo;
use options::SearchOptions;
use planner::SearchPlanner;
use worker::SearchWorker;

/// A search by walk, by collisions, or by whatever pays. The caller steps it.
///
/// The same code, options and workspace size give the same word on every back end and target.
#[derive(Debug)]
pub struct Search<'a> {
    forms: Forms<'a>,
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
            SearchPlanner::dense_words(size, options),
            SearchWorker::dense_words(size, options),
        ])
    }

    /// The least `u64` words of workspace that [`Search::sparse`] needs.
    ///
    /// Anything beyond goes to tables. `Strategy::Auto` runs the methods whose tables fit: a beam
    /// takes 4 bytes a column and from 0.1 to 3 MiB, and impulse 64 bytes an entry and 140 a column.
    pub fn sparse_words(code: &SparseCode, options: &SearchOptions) -> usize {
        let forms = Forms::Sparse(code);
        Self::fixed_words(forms, options)
            .saturating_add(SearchWorker::least_tables(forms, options.strategy))
    }

    /// The words that are not tables.
    fn fixed_words(forms: Forms, options: &SearchOptions) -> usize {
        Arena::sum(&[
            Arena::OVERHEAD,
            Arena::words::<u16>(forms.size().length),
            SearchPlanner::arena_words(forms, options),
            SearchWorker::arena_words(forms, options),
        ])
    }

    /// A search that has not yet stepped. It starts from the lightest row of the echelon form.
    pub fn new(
        code: &'a Code<'a>,
        options: &SearchOptions,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Error::unless_room(Self::workspace_words(code.size(), options), workspace.len())?;
        Self::of_forms(Forms::Dense(code), options, workspace)
    }

    /// A search of a code that has no dense form: by beam, by impulse, and by walks in windows and
    /// in the subcodes that its symmetries fix.
    pub fn sparse(
        code: &'a SparseCode<'a>,
        options: &SearchOptions,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Error::unless_room(Self::sparse_words(code, options), workspace.len())?;
        Self::of_forms(Forms::Sparse(code), options, workspace)
    }

    fn of_forms(
        forms: Forms<'a>,
        options: &SearchOptions,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        structure::check_strategy(forms, options.strategy)?;
        let mut arena = Arena::new(workspace);
        let tables = arena.capacity() + Arena::OVERHEAD - Self::fixed_words(forms, options);
        let scratch = arena.take(forms.size().length);
        let planner = SearchPlanner::new(forms, options, tables, &mut arena);
        let worker = SearchWorker::new(planner.structure.clone(), options, arena);
        Ok(Self { forms, solo: Solo::new(planner, worker), scratch })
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
        lightest.map(|(word, weight)| self.forms.confirm(word, weight, self.scratch)).transpose()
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
    /// random information set. On a [`SparseCode`] they are not, and the estimate stays at one.
    pub fn miss_chance(&self) -> f64 {
        self.solo.planner.miss_chance()
    }
}
