//! The automorphisms of a Tanner graph, in any order of its columns.
//!
//! The method is individualisation and refinement with orbit pruning (McKay). It is written here
//! because a run must be able to bound it by counted work, interrupt it and keep what it has
//! found, and must build with `cargo` alone. The bindings to nauty and Traces need a C toolchain
//! with libclang, and bliss is under the LGPL.

mod graph;
mod partition;
#[cfg(test)]
mod tests;
mod tree;

use std::vec::Vec;

use self::graph::Graph;
use self::partition::Meter;
use self::tree::Tree;
use crate::matrix::SparseView;

/// The work that any graph is worth: some tens of milliseconds.
const BASE_BUDGET: u64 = 1 << 22;
/// A generator costs about ten units for each entry, and few groups need more than twenty.
const BUDGET_PER_ENTRY: u64 = 256;

/// A group of permutations of the columns.
///
/// Equal columns move together and keep their order. The permutations that only exchange them are
/// left out, since there can be as many of those generators as columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Group {
    /// Each sends column c to `generator[c]`, and has been checked on every entry.
    pub generators: Vec<Vec<u32>>,
    /// The order, if the generators are known to be complete and it fits.
    pub order: Option<u64>,
}

/// A budget that is enough for the codes in use. A graph with no symmetry spends a small part.
pub(crate) fn usual_budget(matrices: &[SparseView]) -> u64 {
    let entries: u64 = matrices.iter().map(|matrix| matrix.entries() as u64).sum();
    BASE_BUDGET + BUDGET_PER_ENTRY * entries
}

/// The permutations of the columns that map the set of rows of each matrix onto itself.
///
/// The matrices have the same number of columns. When the budget, which counts edges visited, runs
/// out or `stop` says so, the result is the subgroup found so far.
pub(crate) fn automorphisms(
    matrices: &[SparseView],
    budget: u64,
    stop: &dyn Fn() -> bool,
) -> Group {
    let find = || {
        let graph = Graph::new(matrices, stop)?;
        Some(Tree::new(&graph, Meter::new(budget, stop))?.generators())
    };
    let (generators, order) = find().unwrap_or_default();
    Group { generators, order }
}

/// A permutation of the columns that maps the rows of `hx` onto those of `hz`, and those of `hz`
/// onto those of `hx`. It need not be its own inverse.
pub(crate) fn duality(
    hx: SparseView,
    hz: SparseView,
    budget: u64,
    stop: &dyn Fn() -> bool,
) -> Option<Vec<u32>> {
    let graph = Graph::new(&[hx, hz], stop)?;
    let exchanged = graph.colours_with_matrices_exchanged()?;
    Tree::new(&graph, Meter::new(budget, stop))?.isomorphism(&exchanged)
}
