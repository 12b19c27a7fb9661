//! Proofs of lower bounds.

pub(crate) mod cluster;
#[cfg(feature = "std")]
pub(crate) mod description;
mod divisor;
pub(crate) mod enumerate;
pub(crate) mod planner;
pub(crate) mod shard;
pub(crate) mod stage;
pub(crate) mod state;
mod witness;
pub(crate) mod worker;

use mindist_kernels::Arena;

use crate::schedule::jobs::Solo;
use crate::schedule::lightest::normalise;
use crate::{Code, Error, Size};
use planner::ProofPlanner;
use shard::Shard;
use state::ProofState;
use worker::ProofWorker;

/// Raises a proven lower bound until it meets the lightest word. The caller steps it.
///
/// It finds that word by itself, but a proof is far quicker when [`Prover::offer`] has given it one
/// from a search.
#[derive(Debug)]
pub struct Prover<'a> {
    code: &'a Code<'a>,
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
        let size = code.size();
        Error::unless_room(Self::workspace_words(size), workspace.len())?;
        let mut arena = Arena::new(workspace);
        let scratch = arena.take(size.length);
        let spare = arena.capacity() - ProofPlanner::words(size) - ProofWorker::words(size);
        let graph = ProofState::cluster_words(code)
            .filter(|(own, each)| own.saturating_add(*each) <= spare);
        let graph = graph.map_or(0, |(own, _)| own);
        let own = arena.split(ProofPlanner::words(size) + graph);
        let planner = ProofPlanner::new(code, Shard::WHOLE, spare - graph, own);
        let worker = ProofWorker::new(&planner.state, arena);
        Ok(Self { code, solo: Solo::new(planner, worker), scratch })
    }

    /// Checks a word and, if it is lighter than the best so far, makes it the upper bound.
    pub fn offer(&mut self, word: &[u16]) -> Result<(), Error> {
        let weight = self.code.check(word, self.scratch)?;
        self.scratch.copy_from_slice(word);
        normalise(&self.code.kernels, self.scratch);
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
