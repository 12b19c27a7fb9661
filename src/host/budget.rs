//! Divides the memory of one problem among its search, its proof and their threads.

use mindist_kernels::Arena;

use super::solver::Solver;
use crate::code::forms::Forms;
use crate::prove::graph::Graph;
use crate::prove::planner::ProofPlanner;
use crate::prove::sparse::SparseWords;
use crate::prove::worker::ProofWorker;
use crate::search::planner::SearchPlanner;
use crate::search::structure;
use crate::search::worker::SearchWorker;
use crate::{Error, Genetic, Size};

/// The tables of one worker get a fixed fraction of the memory. If their size followed the number
/// of threads, so would the results.
const SEARCH_FRACTION: usize = 96;
const PROOF_FRACTION: usize = 64;
/// The fraction for codes so long that subcodes need more than collisions do.
const LONG_FRACTION: usize = 8;
const MOST_PROOF_TABLES: usize = 1 << 23;
/// More words than a table spends on an entry, beyond one for each symbol.
const ENTRY_OVERHEAD: usize = 8;

/// Sizes in words.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Part {
    pub planner: usize,
    /// The words of a proof's planner that go to its engine for sparse checks.
    pub sparse: usize,
    /// One worker, with its tables.
    pub worker: usize,
    pub tables: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub search: Part,
    /// `None` if no proof is wanted, or an optional one does not fit.
    pub proof: Option<Part>,
    pub threads: usize,
    /// The words of a count.
    pub count: usize,
}

impl Part {
    /// A proof without tables. Its engine for sparse checks is cut down to fit `free`, or left out
    /// if there is another. Shards must all grow the same trees, so theirs never is.
    fn of_proof(forms: Forms, is_shard: bool, free: usize) -> Self {
        let part = |sparse: usize, worker: usize| Self {
            planner: Arena::sum(&[Arena::OVERHEAD, ProofPlanner::words_for(forms), sparse]),
            sparse,
            worker: Arena::sum(&[Arena::OVERHEAD, ProofWorker::words_for(forms), worker]),
            tables: 0,
        };
        let Some(words) = forms.sparse().and_then(|code| SparseWords::of(&Graph::of_sparse(code)))
        else {
            return part(0, 0);
        };
        match free.checked_sub(part(words.least, words.worker).words(1)) {
            _ if is_shard => part(words.useful, words.worker),
            None if forms.dense().is_some() => part(0, 0),
            spare => part(words.own_words(spare.unwrap_or(0) / 2), words.worker),
        }
    }

    fn with_tables(self, tables: usize) -> Self {
        let tables = (tables / 8 * 8).max(self.tables);
        Self { worker: self.worker - self.tables + tables, tables, ..self }
    }

    pub fn words(self, threads: usize) -> usize {
        self.planner.saturating_add(self.worker.saturating_mul(threads))
    }
}

impl Budget {
    /// On failure, the error holds the words needed and `free`.
    pub fn new(
        forms: Forms,
        solver: &Solver,
        has_proof: bool,
        free: usize,
        threads: usize,
    ) -> Result<Self, Error> {
        let (size, options) = (forms.size(), solver.search_options(1, 0));
        let search = match solver.genetic_options() {
            Some(options) => {
                Part { planner: Genetic::workspace_words(size, &options), ..Part::default() }
            }
            None => {
                structure::check_strategy(forms, options.strategy)?;
                let tables = SearchWorker::least_tables(forms, options.strategy);
                Part {
                    planner: SearchPlanner::arena_words(forms, &options)
                        .saturating_add(Arena::OVERHEAD),
                    worker: Arena::sum(&[
                        Arena::OVERHEAD,
                        SearchWorker::arena_words(forms, &options),
                        tables,
                    ]),
                    tables,
                    sparse: 0,
                }
            }
        };
        let with = |proof: Part| search.words(1).saturating_add(proof.words(1));
        let is_required = solver.must_prove() || has_proof;
        let is_shard = solver.must_prove() && !solver.shard.is_whole();
        let proof = (is_required || solver.proves_when_cheap())
            .then(|| Part::of_proof(forms, is_shard, free.saturating_sub(search.words(1))))
            .filter(|&part| is_required || with(part) <= free);
        let least = with(proof.unwrap_or_default());
        Error::unless_room(least, free)?;

        let (useful, half) =
            (structure::useful_tables(forms, options.strategy), (free - least) / 2);
        let half = half.min(every_word(size));
        let fraction =
            if useful > structure::COLLISION_TABLES { LONG_FRACTION } else { SEARCH_FRACTION };
        let search = match search.worker {
            0 => search,
            _ => search.with_tables(useful.min(free / fraction).min(half)),
        };
        let tables = forms.dense().map_or(0, |_| MOST_PROOF_TABLES.min(free / PROOF_FRACTION));
        let proof = proof.map(|proof| proof.with_tables(tables.min(half)));
        let other = proof.unwrap_or_default();
        let room =
            (free - search.planner - other.planner).checked_div(search.worker + other.worker);
        let mut budget = Self { search, proof, threads: threads.min(room.unwrap_or(1)), count: 0 };
        if solver.count.is_some() {
            // A count's workers are as large as a proof's, and come on top of them.
            budget.threads = threads.min(room.unwrap_or(1).div_ceil(2));
            budget.count = free - budget.words();
        }
        Ok(budget)
    }

    pub fn words(&self) -> usize {
        self.search.words(self.threads)
            + self.proof.map_or(0, |proof| proof.words(self.threads))
            + self.count
    }
}

/// Room to list every codeword, which no table exceeds. Clearing more would take longer than a
/// small code does.
fn every_word(size: Size) -> usize {
    let count = (size.field.order() as usize).saturating_pow(size.dimension as u32);
    count.saturating_mul(size.length + ENTRY_OVERHEAD)
}
