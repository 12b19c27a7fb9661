//! From a problem to the forms that its methods need.
//!
//! Sparse checks get a Tanner graph, whichever form they came in. A dense form is built for any
//! other code, and beside the graph if a method needs it or it is cheap.

mod dense;
mod sparse;

use std::vec;

use mindist_kernels::Backend;

use super::memory::Memory;
use super::problem::{Given, Problem};
use super::solver::{Method, Solver};
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::code::{Code, Role};
use crate::error::Error;
use crate::schedule::work::SECOND;
use dense::DenseStorage;
use sparse::SparseStorage;
pub(super) use sparse::is_other_side;

/// Checks are sparse if the column of an average entry is in at most one in so many of them.
/// A cyclic or systematic matrix of a dense code has a quarter or a half.
const SPARSE_RATIO: u64 = 6;
/// A dense form that no method needs is built if it takes no more work than this, and at most
/// one part in so many of the memory. That is a binary code of about 8,000 columns.
const CHEAP_DENSE_WORK: u64 = SECOND / 8;
const DENSE_FRACTION: usize = 4;
/// Shortest cycles solve a graphlike circuit sooner than a larger dense form is built.
const GRAPHLIKE_DENSE_WORK: u64 = SECOND / 1000;
/// Past this length, the subcodes that symmetries fix are too long or too heavy for a search.
const MAX_SYMMETRIC_LENGTH: usize = 1 << 14;

/// The memory behind the forms of one problem.
#[derive(Default)]
pub(super) struct Storage {
    dense: DenseStorage,
    sparse: SparseStorage,
}

#[expect(clippy::large_enum_variant, reason = "a run has one or two, which stay in place")]
pub(super) enum Prepared<'a> {
    Dense(Code<'a>),
    Sparse(SparseCode<'a>),
    Both(Code<'a>, SparseCode<'a>),
}

impl Prepared<'_> {
    pub fn forms(&self) -> Forms<'_> {
        match self {
            Self::Dense(code) => Forms::Dense(code),
            Self::Sparse(code) => Forms::Sparse(code),
            Self::Both(dense, sparse) => Forms::Both(dense, sparse),
        }
    }
}

/// What the problems of one run share while they are prepared.
pub(super) struct Preparation<'p> {
    pub solver: &'p Solver,
    pub memory: Memory,
    /// Whether there is a checkpoint, whose finished stages may be those of a dense form.
    pub is_resumed: bool,
    /// Whether the user has cancelled the run.
    pub is_cancelled: &'p dyn Fn() -> bool,
    /// Whether it is cancelled or out of time, so that whatever can be left out should be.
    pub is_late: &'p dyn Fn() -> bool,
}

impl Preparation<'_> {
    /// `sibling` is the problem before this one, whose symmetries may serve again.
    pub fn prepare<'s>(
        &mut self,
        problem: &Problem<'s>,
        storage: &'s mut Storage,
        sibling: Option<&SparseCode>,
    ) -> Result<Prepared<'s>, Error> {
        let (solver, Storage { dense, sparse }) = (self.solver, storage);
        let is_paper = solver.genetic_options().is_some();
        let needs_dense = is_paper || solver.method == Method::Collision;
        let needs_graph =
            matches!(solver.method, Method::Beam | Method::Impulse) || problem.is_observed;
        let dense_words = dense::arena_words(problem);
        let is_too_long =
            matches!(problem.matrix, Given::Sparse(_)) && dense_words > self.memory.free;
        if problem.role == Role::Generator
            || !(needs_graph || is_too_long || is_sparse(problem.matrix))
        {
            return dense.build(problem, solver.backend, &mut self.memory).map(Prepared::Dense);
        }
        let (graph, generators) =
            sparse.build(problem, solver.backend, &mut self.memory, self.is_cancelled)?;
        // Shortest cycles prove such a code sooner than its other forms could be built, but
        // they count nothing.
        let is_network = graph.field().order() == 2 && graph.checks.heaviest_column <= 2;
        let only_proves = solver.must_prove() && solver.count.is_none();
        if is_network && only_proves && !needs_dense && !self.is_resumed {
            return Ok(Prepared::Sparse(graph));
        }
        let wants_symmetries = solver.must_prove()
            || (solver.method == Method::Auto && graph.length() <= MAX_SYMMETRIC_LENGTH);
        let graph = match wants_symmetries {
            true => sparse::with_symmetries(graph, sibling, generators, self.is_late),
            false => graph,
        };
        let work = dense::work(problem);
        let is_graphlike = problem.is_observed && graph.checks.heaviest_column <= 2;
        let most_work = if is_graphlike { GRAPHLIKE_DENSE_WORK } else { CHEAP_DENSE_WORK };
        let is_cheap = work <= most_work && dense_words <= self.memory.free / DENSE_FRACTION;
        if !needs_dense && (!is_cheap || (self.is_late)()) {
            return Ok(Prepared::Sparse(graph));
        }
        let seconds = work as f64 / SECOND as f64;
        if !is_cheap
            && dense_words <= self.memory.free
            && solver.time_limit().is_some_and(|limit| seconds > limit.as_secs_f64().max(1.0))
        {
            return Err(Error::Option(
                "this method needs a dense matrix, which would take longer to build than the time allows",
            ));
        }
        Ok(Prepared::Both(dense.build(problem, solver.backend, &mut self.memory)?, graph))
    }
}

/// Whether the checks are better read as a graph.
pub(super) fn is_sparse(matrix: Given) -> bool {
    let (rows, columns) = matrix.shape();
    let most_entries = rows.saturating_mul(columns) as u64 / SPARSE_RATIO;
    let (mut weights, mut entries) = (vec![0u32; columns], 0u64);
    for row in 0..rows {
        matrix.visit_row(row, |column, _| {
            weights[column] += 1;
            entries += 1;
        });
        if entries > most_entries {
            return false;
        }
    }
    let squares: u64 = weights.iter().map(|&weight| u64::from(weight).pow(2)).sum();
    entries > 0 && squares / entries * SPARSE_RATIO <= rows as u64
}

impl Problem<'_> {
    /// Builds the [`Code`] on the heap and lends it, for instance to [`Code::check`] a word.
    pub fn with_code<T>(&self, work: impl FnOnce(&Code) -> T) -> Result<T, Error> {
        let (mut storage, mut memory) = (DenseStorage::default(), Memory::UNLIMITED);
        Ok(work(&storage.build(self, Backend::default(), &mut memory)?))
    }

    /// Builds and lends whichever form is the cheapest for checking words.
    pub(crate) fn with_any_form<T>(&self, work: impl FnOnce(Forms) -> T) -> Result<T, Error> {
        let is_graph = self.role == Role::ParityCheck && matches!(self.matrix, Given::Sparse(_));
        if !is_graph && !self.is_observed {
            return self.with_code(|code| work(Forms::Dense(code)));
        }
        let (mut storage, mut memory) = (SparseStorage::default(), Memory::UNLIMITED);
        let (code, _) = storage.build(self, Backend::default(), &mut memory, &|| false)?;
        Ok(work(Forms::Sparse(&code)))
    }
}
