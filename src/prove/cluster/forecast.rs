//! Predicts the work of a stage, and where among its positions that work lies.
//!
//! This is Knuth's estimate of the size of a tree, with many descents made together: each node
//! shares its descents among its children, and its work counts divided by the chance of reaching it.
//! The forecast decides how jobs are cut, and never which words are covered.

use rand_core::Rng;

use super::positions::{POSITIONS, Span};
use super::tree::Tree;
use crate::prove::graph::Entry;
use crate::random::{DefaultRng, below, stream};

const BINS: usize = 32;
const BIN_WIDTH: u64 = POSITIONS / BINS as u64;
/// The descents of a first forecast, which takes a fraction of a millisecond.
const FIRST_DESCENTS: u64 = 64;
/// A closer forecast takes up to this share of the work that it predicts.
const EFFORT: f64 = 0.01;
/// This share of the work is spread evenly, for the places that no descent reached.
const UNSEEN: f64 = 0.1;

/// The work in each of some equal ranges of positions.
#[derive(Clone, Debug)]
pub(crate) struct Forecast {
    pub weight: u32,
    bins: [f64; BINS],
}

impl Forecast {
    /// Spends about `effort` work at most, beyond a first few descents. It is the same on every run.
    pub fn new(tree: &mut Tree, weight: u32, effort: f64) -> Self {
        let start = tree.work;
        let rough = Self::sample(tree, weight, FIRST_DESCENTS);
        let factor = effort.min(EFFORT * rough.work()) / (tree.work - start) as f64;
        match (FIRST_DESCENTS as f64 * factor) as u64 {
            descents if descents > 2 * FIRST_DESCENTS => Self::sample(tree, weight, descents),
            _ => rough,
        }
    }

    fn sample(tree: &mut Tree, weight: u32, descents: u64) -> Self {
        let (orbits, mut rng) = (tree.clusters.orbits.count(), stream(0, 0));
        let spacing = POSITIONS / descents;
        let mut position = rng.next_u64() % spacing;
        let mut sampler = Sampler { tree, rng, bins: [0.0; BINS] };
        while position < POSITIONS {
            let orbit = Span::root_at(position, orbits);
            let span = Span::of_root(orbit, orbits);
            let count = (span.end - position).div_ceil(spacing);
            let chance = ((span.end - span.start) as f64 / spacing as f64).min(1.0);
            let root = sampler.tree.plant(orbit, weight);
            sampler.descend(root, span, count, 1.0 / chance);
            position += count * spacing;
        }
        let even = UNSEEN * sampler.bins.iter().sum::<f64>() / BINS as f64;
        Self { weight, bins: sampler.bins.map(|work| (1.0 - UNSEEN) * work + even) }
    }

    pub fn work(&self) -> f64 {
        self.bins.iter().sum()
    }

    /// The share of the work that lies before a position.
    pub fn share_before(&self, position: u64) -> f64 {
        let covered = |bin: usize| position.saturating_sub(bin as u64 * BIN_WIDTH).min(BIN_WIDTH);
        let work = (0..BINS).map(|bin| self.bins[bin] * covered(bin) as f64 / BIN_WIDTH as f64);
        work.sum::<f64>() / self.work()
    }

    /// The position before which a share of the work lies.
    pub fn position_after(&self, share: f64) -> u64 {
        let mut left = share * self.work();
        for (bin, &work) in (0..).zip(&self.bins) {
            if left < work {
                return bin * BIN_WIDTH + (left / work * BIN_WIDTH as f64) as u64;
            }
            left -= work;
        }
        POSITIONS
    }
}

struct Sampler<'s, 'a> {
    tree: &'s mut Tree<'a>,
    rng: DefaultRng,
    bins: [f64; BINS],
}

impl Sampler<'_, '_> {
    /// Makes some descents through a node, which stands for `scale` nodes like it.
    fn descend(&mut self, entry: Entry, mut span: Span, mut descents: u64, scale: f64) {
        let start = self.tree.work;
        self.tree.enter(entry);
        self.bins[(span.start / BIN_WIDTH) as usize] += scale * (self.tree.work - start) as f64;
        // The descents lie one apart, from a random start, on a line that the branches divide.
        let (mut line, mut next) =
            (descents as f64, f64::from(self.rng.next_u32()) / (1u64 << 32) as f64);
        while descents > 0
            && let Some(column) = self.tree.next_branch()
        {
            let (part, whole) = self.tree.branch_sizes();
            let (branch, length) = (span.take((part, whole)), line * part as f64 / whole as f64);
            let count = (libm::ceil(length - next).max(0.0) as u64).min(descents);
            (line, next, descents) =
                (line - length, next + count as f64 - length, descents - count);
            if count > 0 {
                self.try_values(column, branch, count, scale / length.min(1.0));
            }
        }
        self.tree.leave();
    }

    /// Shares the descents of a branch among as many of its values as they reach.
    fn try_values(&mut self, column: u32, span: Span, descents: u64, scale: f64) {
        let values = u64::from(self.tree.clusters.graph.kernels.field().order() - 1);
        let (tried, first) = (descents.min(values), below(&mut self.rng, values as usize) as u64);
        for index in 0..tried {
            let value = (first + index) % values;
            let mut rest = span;
            rest.take((value, values));
            let (entry, span) = ((column, value as u16 + 1), rest.take((1, values - value)));
            let scale = scale * values as f64 / tried as f64;
            self.descend(entry, span, (descents + index) / tried, scale);
        }
    }
}
