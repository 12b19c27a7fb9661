//! Walks one job's part of the tree, a bounded piece at a time.

use core::ops::Range;

use mindist_kernels::Arena;

use super::cuts::MAX_WEIGHT;
use super::positions::{Selection, Span};
use super::prepared::Clusters;
use super::stack::{Item, Stack};
use super::tree::Tree;
use crate::prove::graph::{Entry, Graph};
use crate::prove::shard::Shard;
use crate::schedule::work;

/// The work of passing over a child.
const CHILD_WORK: u64 = 20;

/// The progress through the children of a node.
#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// The current branch, and the number of its values still to try.
    column: u32,
    values: u32,
    /// Whether the job has all of this node. The spans are then not kept up.
    is_whole: bool,
    /// The positions of those values, and of the later branches.
    branch: Span,
    later: Span,
}

impl Item<7> for Visit {
    #[inline(always)]
    fn pack(self) -> [u64; 7] {
        let Self { column, values, is_whole, branch, later } = self;
        [
            column.into(),
            values.into(),
            is_whole.into(),
            branch.start,
            branch.end,
            later.start,
            later.end,
        ]
    }

    #[inline(always)]
    fn unpack(words: [u64; 7]) -> Self {
        Self {
            column: words[0] as u32,
            values: words[1] as u32,
            is_whole: words[2] != 0,
            branch: Span { start: words[3], end: words[4] },
            later: Span { start: words[5], end: words[6] },
        }
    }
}

#[derive(Debug)]
pub(crate) struct Grower<'a> {
    tree: Tree<'a>,
    selection: Selection,
    weight: u32,
    /// The orbits whose roots are still to try.
    orbits: Range<usize>,
    visits: Stack<'a, Visit, 7>,
}

impl<'a> Grower<'a> {
    pub fn words(graph: &Graph) -> usize {
        Tree::words(graph) + Stack::<Visit, 7>::WORDS
    }

    pub fn new(clusters: &Clusters<'a>, shard: Shard, arena: &mut Arena<'a>) -> Self {
        let (tree, visits) = (Tree::new(clusters, arena), Stack::new(arena));
        let selection = Selection { range: 0..0, shard };
        Self { tree, selection, weight: 0, orbits: 0..0, visits }
    }

    /// Starts on some positions, at least one, of the tree for words of up to this weight.
    pub fn begin(&mut self, weight: u32, positions: Range<u64>) {
        let root_at = |position| Span::root_at(position, self.tree.clusters.orbits.count());
        self.orbits = root_at(positions.start)..root_at(positions.end - 1) + 1;
        (self.weight, self.selection.range) = (weight, positions);
        self.visits.clear();
        self.tree.work = 0;
    }

    /// Does bounded work, and says whether the job goes on. `meet` gets the words that count.
    pub fn step(&mut self, meet: &mut dyn FnMut(&[Entry])) -> bool {
        let end = self.tree.work + work::STEP;
        while self.tree.work < end {
            self.tree.work += CHILD_WORK;
            let Some((entry, span)) = self.next_child() else {
                if self.visits.pop().is_none() {
                    return false;
                }
                self.tree.leave();
                continue;
            };
            if span.is_some_and(|span| !self.selection.meets(span)) {
                continue;
            }
            let is_whole = span.is_none_or(|span| self.selection.holds(span));
            let later = span.unwrap_or_default();
            self.visits.push(Visit { is_whole, later, ..Visit::default() });
            // Several jobs may enter a node. Its word goes to the one with its first position.
            let is_own = span.is_none_or(|span| self.selection.meets(Span { end: 0, ..span }));
            let tree = &mut self.tree;
            if tree.enter(entry) && is_own && tree.clusters.graph.is_outside(tree.word()) {
                meet(&tree.word().collect::<heapless::Vec<_, MAX_WEIGHT>>());
            }
        }
        true
    }

    /// The next child of the current node, or else the next root. It comes with its span, unless
    /// the job has all of its parent.
    fn next_child(&mut self) -> Option<(Entry, Option<Span>)> {
        let Some(mut visit) = self.visits.top() else {
            let orbit = self.orbits.next()?;
            let span = Span::of_root(orbit, self.tree.clusters.orbits.count());
            return Some((self.tree.plant(orbit, self.weight), Some(span)));
        };
        let order = self.tree.clusters.graph.kernels.field().order();
        if visit.values == 0 {
            if !visit.is_whole && !self.selection.meets(visit.later) {
                return None;
            }
            (visit.column, visit.values) = (self.tree.next_branch()?, order - 1);
            if !visit.is_whole {
                visit.branch = visit.later.take(self.tree.branch_sizes());
            }
        }
        let span = (!visit.is_whole).then(|| visit.branch.take((1, visit.values.into())));
        visit.values -= 1;
        self.visits.replace_top(visit);
        Some(((visit.column, (order - 1 - visit.values) as u16), span))
    }

    /// The work of the job so far.
    pub fn work(&self) -> u64 {
        self.tree.work
    }
}

/// Visits the entries of the nodes on the way down to one position.
#[cfg(feature = "std")]
pub(super) fn trace(tree: &mut Tree, weight: u32, position: u64, visit: &mut dyn FnMut(Entry)) {
    let orbits = tree.clusters.orbits.count();
    let orbit = Span::root_at(position, orbits);
    let (mut entry, mut span) = (tree.plant(orbit, weight), Span::of_root(orbit, orbits));
    loop {
        visit(entry);
        tree.enter(entry);
        loop {
            let Some(column) = tree.next_branch() else { return };
            let branch = span.take(tree.branch_sizes());
            if position < branch.end {
                (entry, span) = ((column, 1), branch);
                break;
            }
        }
    }
}
