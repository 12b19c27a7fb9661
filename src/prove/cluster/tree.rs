//! The search tree of connected clusters.
//!
//! A node is a partial word. While it fails a check, any codeword that extends it is nonzero in a
//! free column of that check. Each such column is a *branch*, with a child for each value. Once a
//! branch is finished, its column is banned from the later ones.
//!
//! The tree depends on the code, the cuts and the weight alone. In particular it is the same
//! whichever children a caller enters, so several callers can share it out.

use mindist_kernels::{Arena, Task};

use super::branch::Node;
use super::cover::bits::{Bits, Rows};
use super::cover::counts::Counts;
use super::cuts::MAX_WEIGHT;
use super::half::Halves;
use super::images::Images;
use super::partial::{Partial, appeal};
use super::prepared::Clusters;
use super::stack::{Item, Stack};
use super::syndrome::Syndrome;
use crate::prove::graph::{Entry, Graph};

/// The work of a node apart from its covers, and the more for each trivial word and each pattern.
const NODE_WORK: u64 = 500;
const TRIVIAL_WORK: u64 = 20;
const PATTERN_WORK: u64 = 6;

/// A node on the way from the root.
#[derive(Clone, Copy, Debug)]
struct Frame {
    /// The check whose free columns are its branches, if it has any.
    check: Option<u32>,
    /// The number of that check's columns up to and with the current branch. It is zero at first.
    passed: usize,
    /// The number of patterns before it was entered.
    patterns: usize,
}

impl Frame {
    /// The column of the current branch, and the columns after it.
    #[inline(always)]
    fn columns<'a>(self, graph: &Graph<'a>) -> (Option<u32>, &'a [u32]) {
        let row = self.check.map_or(&[][..], |check| graph.columns_of(check));
        let (passed, later) = row.split_at(self.passed);
        (passed.last().copied(), later)
    }
}

impl Item<3> for Frame {
    #[inline(always)]
    fn pack(self) -> [u64; 3] {
        [self.check.map_or(u64::MAX, u64::from), self.passed as u64, self.patterns as u64]
    }

    #[inline(always)]
    fn unpack([check, passed, patterns]: [u64; 3]) -> Self {
        Self { check: check.try_into().ok(), passed: passed as usize, patterns: patterns as usize }
    }
}

#[derive(Debug)]
pub(crate) struct Tree<'a> {
    pub(super) clusters: Clusters<'a>,
    /// The weight up to which words are sought.
    limit: usize,
    /// The orbits before this one are banned.
    orbit: usize,
    frames: Stack<'a, Frame, 3>,
    partial: Partial<'a>,
    syndrome: Syndrome<'a>,
    halves: Option<Halves<'a>>,
    images: Option<Images<'a>>,
    /// Scratch for a node. The counters are zero between nodes.
    prices: &'a mut [u32],
    hopeless: &'a mut [u32],
    counters: &'a mut [u16],
    /// The work done so far.
    pub(super) work: u64,
}

impl<'a> Tree<'a> {
    pub fn words(graph: &Graph) -> usize {
        let (checks, n) = (graph.checks.checks(), graph.length());
        Arena::sum(&[
            Stack::<Frame, 3>::WORDS,
            Partial::words(checks, n),
            Syndrome::words(checks),
            Halves::words(Clusters::most_trivial_words(graph)),
            Images::WORDS,
            Arena::words::<u32>(checks),
            Arena::words::<u32>(graph.checks.heaviest_row),
            Arena::words::<u16>(n),
        ])
    }

    pub fn new(clusters: &Clusters<'a>, arena: &mut Arena<'a>) -> Self {
        let (graph, roots) = (&clusters.graph, clusters.orbits.roots);
        let tree = Self {
            clusters: clusters.clone(),
            limit: 0,
            orbit: 0,
            frames: Stack::new(arena),
            partial: Partial::new(graph, arena),
            syndrome: Syndrome::new(graph.checks.checks(), arena),
            halves: clusters.trivial.map(|list| Halves::new(list, clusters.cuts.ties, arena)),
            images: clusters.group.map(|group| Images::new(group, roots, graph.is_binary(), arena)),
            prices: arena.take(graph.checks.checks()),
            hopeless: arena.take(graph.checks.heaviest_row),
            counters: arena.take(graph.length()),
            work: 0,
        };
        tree.prices.fill(0);
        tree.counters.fill(0);
        tree
    }

    /// Empties the word, bans the orbits before this one, and returns the orbit's root as an entry.
    ///
    /// Going through the orbits in order costs one pass over the graph in all.
    pub(super) fn plant(&mut self, orbit: usize, limit: u32) -> Entry {
        (0..self.frames.height()).for_each(|_| self.leave());
        if orbit < self.orbit {
            self.partial.lift_bans();
            self.orbit = 0;
        }
        let orbits = self.clusters.orbits;
        for &column in (self.orbit..orbit).flat_map(|earlier| orbits.members(earlier)) {
            self.partial.ban(column);
        }
        (self.orbit, self.limit) = (orbit, MAX_WEIGHT.min(limit as usize));
        (orbits.members(orbit)[0], 1)
    }

    pub(super) fn word(&self) -> impl Iterator<Item = Entry> + Clone {
        self.partial.entries()
    }

    /// Descends to the root, or to a child in the current branch. Says whether it is a codeword.
    ///
    /// A codeword has no children. If it is part of a longer one, the rest is a codeword too, and
    /// one of the two counts whenever their sum does.
    pub(super) fn enter(&mut self, entry: Entry) -> bool {
        let patterns = self.images.as_ref().map_or(0, |images| images.count);
        self.partial.push(entry);
        self.syndrome.add(&self.clusters.graph, entry);
        self.work += NODE_WORK + PATTERN_WORK * patterns as u64;
        let mut is_alive = true;
        if let Some(halves) = &mut self.halves {
            self.work += TRIVIAL_WORK * halves.through(entry.0).len() as u64;
            is_alive = halves.add(entry.0, &mut self.partial);
        }
        if let Some(images) = &self.images {
            is_alive = is_alive && images.apply(0, entry.0, &mut self.partial);
        }
        let is_codeword = self.syndrome.failed().is_empty();
        let may_grow = is_alive && !is_codeword && self.partial.weight() < self.limit;
        let check = if may_grow { self.branch() } else { None };
        self.frames.push(Frame { check, passed: 0, patterns });
        is_alive && is_codeword
    }

    /// Returns to the parent.
    pub(super) fn leave(&mut self) {
        let (Some(frame), Some(entry)) = (self.frames.pop(), self.partial.pop()) else {
            unreachable!("every node that is left was entered");
        };
        self.syndrome.subtract(&self.clusters.graph, entry);
        if let Some(halves) = &mut self.halves {
            halves.remove(entry.0);
        }
        if let Some(images) = &mut self.images {
            images.count = frame.patterns;
        }
    }

    /// Takes the node's current branch to be finished, and moves on to the next.
    pub(super) fn next_branch(&mut self) -> Option<u32> {
        let (frame, partial) = (self.frames.top()?, &mut self.partial);
        let (current, later) = frame.columns(&self.clusters.graph);
        let mut next = later.iter().position(|&column| partial.is_free(column))?;
        if let Some(finished) = current {
            partial.ban(finished);
            if let Some(images) = &mut self.images {
                images.finish(finished, partial);
            }
            next += later[next..].iter().position(|&column| partial.is_free(column))?;
        }
        self.frames.replace_top(Frame { passed: frame.passed + next + 1, ..frame });
        Some(later[next])
    }

    /// A guess at the size of the current branch, and at its size together with the later ones.
    pub(super) fn branch_sizes(&self) -> (u64, u64) {
        let columns = self.frames.top().map(|frame| frame.columns(&self.clusters.graph));
        let Some((Some(current), later)) = columns else {
            return (1, 1);
        };
        let size = |column: u32| {
            let checks = self.clusters.graph.checks_of(column);
            let broken = checks.iter().filter(|&&check| !self.syndrome.fails(check)).count();
            u64::from(appeal(broken + 1)).pow(2)
        };
        let later = later.iter().filter(|&&column| self.partial.is_free(column));
        (size(current), size(current) + later.map(|&column| size(column)).sum::<u64>())
    }

    fn branch(&mut self) -> Option<u32> {
        let clusters = &self.clusters;
        let (graph, backend) = (&clusters.graph, clusters.graph.kernels.backend());
        let mut node = Node {
            graph,
            lookup: clusters.lookup,
            syndrome: &self.syndrome,
            left: (self.limit - self.partial.weight()) as u64,
            partial: &mut self.partial,
            prices: self.prices,
            hopeless: self.hopeless,
            work: &mut self.work,
        };
        let prices = clusters.prices;
        let Some(rows) = clusters.rows else {
            let mut counts = Counts::new(graph, prices, self.counters, node.syndrome, node.partial);
            let check = node.branch(&mut counts);
            counts.clear(&self.syndrome);
            return check;
        };
        let node = &mut node;
        match (rows.width, graph.checks.heaviest_column) {
            (4, ..4) => backend.run(OnBits::<4, 2> { node, prices, rows }),
            (4, _) => backend.run(OnBits::<4, 4> { node, prices, rows }),
            (8, ..4) => backend.run_widest(OnBits::<8, 2> { node, prices, rows }),
            (8, _) => backend.run_widest(OnBits::<8, 4> { node, prices, rows }),
            (_, ..4) => backend.run_widest(OnBits::<16, 2> { node, prices, rows }),
            (_, _) => backend.run_widest(OnBits::<16, 4> { node, prices, rows }),
        }
    }
}

/// A node's work on [`Bits`], compiled for each set of CPU features.
struct OnBits<'t, 'n, 'a, const N: usize, const P: usize> {
    node: &'t mut Node<'n, 'a>,
    prices: &'a [u32],
    rows: Rows<'a>,
}

impl<const N: usize, const P: usize> Task for OnBits<'_, '_, '_, N, P> {
    type Output = Option<u32>;

    #[inline(always)]
    fn run(self) -> Option<u32> {
        let Self { node, prices, rows } = self;
        node.branch(&mut Bits::<N, P>::new(node.graph, prices, rows, node.syndrome, node.partial))
    }
}
