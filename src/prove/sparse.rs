//! The engine that a code's sparse checks allow, and its memory.

use mindist_kernels::Arena;

use super::cluster::cuts::Cuts;
use super::cluster::grower::Grower;
use super::cluster::prepared::Clusters;
use super::cluster::stages::ClusterStages;
use super::cycles::network::Network;
use super::cycles::search::CycleSearch;
use super::graph::Graph;
use super::shard::Shard;
use crate::code::symmetry::{MAX_GENERATORS, Symmetry};

/// An arena is split in whole cache lines of so many words.
pub(super) const LINE: usize = Arena::words::<u64>(1);

/// Shortest cycles where they apply, since they take polynomial time, and otherwise clusters.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is no heap to box a variant on")]
pub(crate) enum SparseEngine<'a> {
    Clusters(ClusterStages<'a>),
    Cycles(CycleSearch<'a>),
}

/// The arena words that a [`SparseEngine`] needs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SparseWords {
    /// The planner's, without which there is no engine, and with which it has its full strength.
    pub least: usize,
    pub useful: usize,
    pub worker: usize,
}

impl SparseWords {
    /// `None` if no engine takes this graph.
    pub fn of(graph: &Graph) -> Option<Self> {
        let (network, search) = (Network::words(graph), CycleSearch::words(graph));
        let cycles = Self { least: network + search, useful: network + search, worker: search };
        if Network::applies(graph) && graph.is_binary() {
            return Some(cycles);
        }
        let worker = Grower::words(graph);
        let own = ClusterStages::words(graph) + graph.symmetry_words(MAX_GENERATORS);
        let clusters = Self {
            least: own + Clusters::least_words(graph)?,
            useful: own + Clusters::useful_words(graph)?,
            worker,
        };
        // Over other fields, only trying shows whether the cycles are the codewords.
        Some(if Network::applies(graph) { clusters.or(cycles) } else { clusters })
    }

    /// The planner's words, if it may have so many beyond the least.
    pub fn own_words(self, spare: usize) -> usize {
        self.useful.min(self.least + spare / LINE * LINE)
    }

    fn or(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            useful: self.useful.max(other.useful),
            worker: self.worker.max(other.worker),
        }
    }
}

impl<'a> SparseEngine<'a> {
    /// The arena has at least the least words. `symmetries` must be proven ones.
    pub fn new(mut graph: Graph<'a>, symmetries: &[Symmetry], mut arena: Arena<'a>) -> Self {
        if Network::applies(&graph)
            && let Some(network) = Network::new(graph.clone(), &mut arena)
        {
            return Self::Cycles(CycleSearch::new(network, Shard::WHOLE, &mut arena));
        }
        let mut own = arena.split(ClusterStages::words(&graph));
        graph.add_symmetries(symmetries, &mut arena);
        Self::Clusters(ClusterStages::new(&Clusters::new(graph, Cuts::ALL, &mut arena), &mut own))
    }
}
