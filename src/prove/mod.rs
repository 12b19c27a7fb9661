//! Proofs of lower bounds.

pub(crate) mod cluster;
mod cycles;
#[cfg(feature = "std")]
pub(crate) mod description;
pub(crate) mod enumerate;
pub(crate) mod graph;
pub(crate) mod middle;
pub(crate) mod planner;
#[cfg(test)]
mod samples;
pub(crate) mod shard;
pub(crate) mod sparse;
pub(crate) mod stage;
pub(crate) mod state;
pub(crate) mod weights;
mod witness;
pub(crate) mod worker;

use mindist_kernels::Arena;

use crate::code::Code;
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::error::Error;
use crate::information_set::size::Size;
use crate::schedule::jobs::Solo;
use crate::schedule::lightest::normalise;
use graph::Graph;
use planner::ProofPlanner;
use shard::Shard;
use sparse::{LINE, SparseWords};
use state::Equipment;
use worker::ProofWorker;

/// Raises a proven lower bound until it meets the lightest word. The caller steps it.
///
/// It finds that word by itself, but a proof is far quicker when [`Prover::offer`] has given it one
/// from a search.
#[derive(Debug)]
pub struct Prover<'a> {
    code: Forms<'a>,
    solo: Solo<ProofPlanner<'a>, ProofWorker<'a>>,
    scratch: &'a mut [u16],
}

impl<'a> Prover<'a> {
    /// The least `u64` words of workspace that a proof needs.
    ///
    /// Anything beyond goes to tables, without which it is hundreds of times slower, and to the
    /// graph of sparse checks. Gains level off at about 4 MiB.
    pub const fn workspace_words(size: Size) -> usize {
        let scratch = Arena::words::<u16>(size.length);
        Arena::sum(&[Arena::OVERHEAD, scratch, ProofPlanner::words(size), ProofWorker::words(size)])
    }

    /// Chooses information sets, and looks for symmetry and for a divisor of all weights.
    pub fn new(code: &'a Code<'a>, workspace: &'a mut [u64]) -> Result<Self, Error> {
        Error::unless_room(Self::workspace_words(code.size()), workspace.len())?;
        let spare = workspace.len() - Self::workspace_words(code.size());
        let mut arena = Arena::new(workspace);
        // The graph is built on trial, since it is of no use without room for its engine.
        let graph_words = {
            let mut trial = arena.scope().split(spare / LINE * LINE);
            let before = trial.capacity();
            let words = Graph::of_dense(code, &mut trial).and_then(|graph| SparseWords::of(&graph));
            let fits = words.is_some_and(|words| words.least + words.worker <= trial.capacity());
            fits.then(|| before - trial.capacity())
        };
        let graph = graph_words.and_then(|words| Graph::of_dense(code, &mut arena.split(words)));
        Ok(Self::in_arena(Forms::Dense(code), graph, arena))
    }

    /// The least `u64` words of workspace for [`Prover::sparse`].
    ///
    /// More lets it use all its cuts, which can be hundreds of times faster. They take up to 16 MiB
    /// for symmetries, and 700 bytes for each column.
    pub fn sparse_words(code: &SparseCode) -> usize {
        let words = SparseWords::of(&Graph::of_sparse(code)).unwrap_or_default();
        Arena::sum(&[
            Arena::OVERHEAD,
            Self::base_words(Forms::Sparse(code)),
            words.least,
            words.worker,
        ])
    }

    /// Proves by shortest cycles if no column is in more than two checks, and otherwise by connected
    /// clusters, with the code's symmetries.
    pub fn sparse(code: &'a SparseCode<'a>, workspace: &'a mut [u64]) -> Result<Self, Error> {
        Error::unless_room(Self::sparse_words(code), workspace.len())?;
        Ok(Self::in_arena(Forms::Sparse(code), Some(Graph::of_sparse(code)), Arena::new(workspace)))
    }

    fn base_words(code: Forms) -> usize {
        let scratch = Arena::words::<u16>(code.size().length);
        Arena::sum(&[scratch, ProofPlanner::words_for(code), ProofWorker::words_for(code)])
    }

    /// The arena has the base words, and the least words of the graph's engine.
    fn in_arena(code: Forms<'a>, graph: Option<Graph<'a>>, mut arena: Arena<'a>) -> Self {
        let mut tables = arena.capacity() - Self::base_words(code);
        let sparse = graph.and_then(|graph| {
            let words = SparseWords::of(&graph)?;
            // Enumeration keeps half of what is to spare, for its tables.
            let spare = (tables - words.least - words.worker) >> u32::from(code.dense().is_some());
            let own = words.own_words(spare);
            tables -= own + words.worker;
            Some((graph, arena.split(own)))
        });
        let scratch = arena.take(code.size().length);
        let equipment =
            Equipment { code, shard: Shard::WHOLE, tables, rotates: sparse.is_none(), sparse };
        let planner = ProofPlanner::new(equipment, arena.split(ProofPlanner::words_for(code)));
        let worker = ProofWorker::new(&planner.state, arena);
        Self { code, solo: Solo::new(planner, worker), scratch }
    }

    /// Checks a word and, if it is lighter than the best so far, makes it the upper bound.
    pub fn offer(&mut self, word: &[u16]) -> Result<(), Error> {
        let weight = self.code.check(word, self.scratch)?;
        self.scratch.copy_from_slice(word);
        normalise(self.code.kernels(), self.scratch);
        self.solo.planner.offer(self.scratch, weight);
        Ok(())
    }

    /// Does a bounded piece of work, and says whether the proof goes on.
    ///
    /// It ends when the bounds meet, or when the next stage is too large for any computer.
    pub fn step(&mut self) -> bool {
        self.solo.step()
    }

    /// The proven lower bound on the distance. `None` if the dimension is zero.
    pub fn lower_bound(&self) -> Option<u32> {
        self.solo.planner.lower()
    }

    /// The weight of the lightest word so far.
    pub fn upper_bound(&self) -> Option<u32> {
        self.solo.lightest(self.solo.planner.lightest.first()).map(|(_, weight)| weight)
    }

    /// That word in the matrix's column order, checked against the matrix.
    pub fn codeword(&mut self) -> Result<Option<&[u16]>, Error> {
        let lightest = self.solo.lightest(self.solo.planner.lightest.first());
        lightest.map(|(word, weight)| self.code.confirm(word, weight, self.scratch)).transpose()
    }
}
