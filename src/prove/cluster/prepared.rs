//! What cluster search works out about a code once, for all its stages and threads.

use mindist_kernels::Arena;

use super::cover::bits::Rows;
use super::cover::{counts, fill_prices};
use super::cuts::Cuts;
use super::group::Group;
use super::lookup::Lookup;
use super::orbits::Orbits;
use super::trivial;
use crate::code::sparse::tanner::Tanner;
use crate::prove::graph::Graph;

#[derive(Clone, Debug)]
pub(crate) struct Clusters<'a> {
    pub graph: Graph<'a>,
    /// The cuts that were asked for, apply to this code and fit the memory.
    pub cuts: Cuts,
    pub(super) orbits: Orbits<'a>,
    /// The price of a check, by its greatest cover.
    pub(super) prices: &'a [u32],
    pub(super) rows: Option<Rows<'a>>,
    pub(super) lookup: Option<Lookup<'a>>,
    pub(super) trivial: Option<Tanner<'a>>,
    pub(super) group: Option<Group<'a>>,
}

/// Whether the code has the trivial words of the cuts `half` and `ties`.
fn has_halves(graph: &Graph) -> bool {
    graph.is_binary() && graph.tags.is_some()
}

impl<'a> Clusters<'a> {
    /// The arena words without which there is no search. `None` if a column is too heavy.
    pub fn least_words(graph: &Graph) -> Option<usize> {
        let heaviest = graph.checks.heaviest_column;
        (heaviest <= counts::MAX_COLUMN_WEIGHT)
            .then(|| Orbits::words(graph.length()) + Arena::words::<u32>(heaviest + 2))
    }

    /// The arena words with which every cut has its full strength. More change nothing.
    pub fn useful_words(graph: &Graph) -> Option<usize> {
        Some(Arena::sum(&[
            Self::least_words(graph)?,
            Rows::words(graph).unwrap_or(0),
            if graph.is_binary() { Lookup::words(graph.length()) } else { 0 },
            if has_halves(graph) { trivial::words(graph, true) } else { 0 },
            Group::useful_words(graph),
        ]))
    }

    /// For each column, the root of its orbit. Every word of the tree begins with such a root.
    #[cfg(feature = "std")]
    pub fn roots(&self) -> &'a [u32] {
        self.orbits.roots
    }

    /// The most trivial words that it lists.
    pub fn most_trivial_words(graph: &Graph) -> usize {
        if has_halves(graph) { trivial::capacity(graph, true).0 } else { 0 }
    }

    /// The arena must have the least words. Tables for which it has no room are left out.
    pub fn new(graph: Graph<'a>, cuts: Cuts, arena: &mut Arena<'a>) -> Self {
        let orbits = Orbits::new(&graph, cuts.symmetry, arena);
        let prices = arena.take(graph.checks.heaviest_column.max(1) + 1);
        fill_prices(prices, cuts.cover);
        let rows = Rows::words(&graph).filter(|&words| words <= arena.capacity());
        let rows = rows.and_then(|_| Rows::new(&graph, arena));
        let lookup = (graph.is_binary() && Lookup::words(graph.length()) <= arena.capacity())
            .then(|| Lookup::new(&graph, arena));
        let trivial =
            (cuts.half && has_halves(&graph)).then(|| list_trivial(&graph, lookup, arena));
        let trivial = trivial.flatten().filter(|list| list.checks() > 0);
        let group = cuts.images.then(|| Group::new(&graph, &orbits, arena)).flatten();
        let lookup = lookup.filter(|_| cuts.lookup);
        let cuts = Cuts {
            cover: cuts.cover,
            lookup: lookup.is_some(),
            half: trivial.is_some(),
            ties: cuts.ties && trivial.is_some(),
            symmetry: orbits.count() < graph.length(),
            images: group.is_some(),
        };
        Self { graph, cuts, orbits, prices, rows, lookup, trivial, group }
    }
}

/// The trivial words that are given and those that are found, or the former alone if memory is short.
fn list_trivial<'a>(
    graph: &Graph,
    lookup: Option<Lookup>,
    arena: &mut Arena<'a>,
) -> Option<Tanner<'a>> {
    let fits =
        |lookup: &Option<Lookup>| trivial::words(graph, lookup.is_some()) <= arena.capacity();
    let lookup = [lookup, None].into_iter().find(fits)?;
    Some(trivial::list(graph, lookup, arena))
}
