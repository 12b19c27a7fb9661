//! Covers of a short code as bit planes: one vector operation counts for hundreds of columns.
//!
//! The loops are over arrays of a fixed size, which the compiler turns into vector instructions.

use core::array::from_fn;

use mindist_kernels::Arena;

use super::Covers;
use crate::prove::cluster::partial::{Partial, WIDEST};
use crate::prove::cluster::syndrome::Syndrome;
use crate::prove::graph::Graph;

/// The most planes, which limits the weight of a column.
const MOST_PLANES: usize = 4;

/// The columns of each check, as bits.
#[derive(Clone, Copy, Debug)]
pub(in crate::prove::cluster) struct Rows<'a> {
    words: &'a [u64],
    /// For each bit, a word with that bit between runs of `width - 1` zero words. The set of one
    /// column is a window of this: setting a bit by its index would take the sets out of vectors.
    singles: &'a [u64],
    /// The words of one check: 4, 8 or 16.
    pub width: usize,
}

impl<'a> Rows<'a> {
    /// `None` if the code is too long for bit planes to pay, or a column is too heavy.
    fn width(graph: &Graph) -> Option<usize> {
        let width = graph.length().div_ceil(64).next_power_of_two().max(4);
        (width <= WIDEST && graph.checks.heaviest_column < 1 << MOST_PLANES).then_some(width)
    }

    const fn singles(width: usize) -> usize {
        65 * width
    }

    pub fn words(graph: &Graph) -> Option<usize> {
        Self::width(graph).map(|width| {
            Arena::words::<u64>(width * graph.checks.checks())
                + Arena::words::<u64>(Self::singles(width))
        })
    }

    pub fn new(graph: &Graph, arena: &mut Arena<'a>) -> Option<Self> {
        let width = Self::width(graph)?;
        let words = arena.take::<u64>(width * graph.checks.checks());
        words.fill(0);
        for (check, row) in (0..).zip(words.chunks_exact_mut(width)) {
            graph.columns_of(check).iter().for_each(|&c| row[c as usize / 64] |= 1 << (c % 64));
        }
        let singles = arena.take::<u64>(Self::singles(width));
        singles.fill(0);
        (0..64).for_each(|bit| singles[(bit + 1) * width] = 1 << bit);
        Some(Self { words, singles, width })
    }
}

/// A set of up to `64 N` columns.
type Set<const N: usize> = [u64; N];

/// A counter for each column: plane i holds the bits of value 2^i.
#[derive(Clone, Copy)]
struct Planes<const N: usize, const P: usize>([Set<N>; P]);

impl<const N: usize, const P: usize> Planes<N, P> {
    /// Adds one to the counters of a set, or takes one from them.
    #[inline(always)]
    fn count(&mut self, set: &Set<N>, is_up: bool) {
        let (mut carry, invert) = (*set, if is_up { 0 } else { u64::MAX });
        for plane in &mut self.0 {
            let next = from_fn(|i| carry[i] & (plane[i] ^ invert));
            *plane = from_fn(|i| plane[i] ^ carry[i]);
            carry = next;
        }
    }

    /// The columns of `among` whose counter is at least `least`, which is below 2^P.
    #[inline(always)]
    fn at_least(&self, least: usize, among: &Set<N>) -> Set<N> {
        // Going up from the lowest plane, this compares ever more bits of the two numbers.
        let mut set = [u64::MAX; N];
        for (bit, plane) in self.0.iter().enumerate() {
            set = match least >> bit & 1 {
                1 => from_fn(|i| set[i] & plane[i]),
                _ => from_fn(|i| set[i] | plane[i]),
            };
        }
        from_fn(|i| set[i] & among[i])
    }
}

#[inline(always)]
fn meet<const N: usize>(a: &Set<N>, b: &Set<N>) -> bool {
    a.iter().zip(b).fold(0, |common, (a, b)| common | a & b) != 0
}

/// The free columns whose cover is at least two, three, four and five.
#[derive(Clone, Copy)]
struct Levels<const N: usize, const P: usize> {
    planes: Planes<N, P>,
    free: Set<N>,
    sets: [Set<N>; LEVELS],
}

/// The levels that are kept as sets. A greater cover is rare, and is read from the planes.
const LEVELS: usize = 4;

impl<const N: usize, const P: usize> Levels<N, P> {
    #[inline(always)]
    fn new(planes: Planes<N, P>, free: Set<N>) -> Self {
        let level = |cover| planes.at_least(cover, &free);
        Self { planes, free, sets: [level(2), level(3), level(4), level(5)] }
    }

    /// The greatest cover among the free columns of a check, or one if that is more.
    #[inline(always)]
    fn greatest(&self, row: &Set<N>) -> usize {
        let [two, three, four, five] = &self.sets;
        let cover = 1 + usize::from(meet(row, two)) + usize::from(meet(row, three));
        if P == 2 {
            return cover;
        }
        if !meet(row, five) {
            return cover + usize::from(meet(row, four));
        }
        // From the highest plane down, keep the columns that have that bit if there are any.
        let (mut best, mut cover): (Set<N>, _) = (from_fn(|i| row[i] & self.free[i]), 0);
        for plane in self.planes.0.iter().rev() {
            let has_bit = meet(&best, plane);
            let spared = if has_bit { 0 } else { u64::MAX };
            best = from_fn(|i| best[i] & (plane[i] | spared));
            cover = 2 * cover + usize::from(has_bit);
        }
        cover
    }
}

/// For codes of up to `64 N` columns, each in fewer than 2^P checks.
pub(in crate::prove::cluster) struct Bits<'a, const N: usize, const P: usize> {
    graph: &'a Graph<'a>,
    prices: &'a [u32],
    rows: &'a [Set<N>],
    singles: &'a [u64],
    levels: Levels<N, P>,
}

impl<'a, const N: usize, const P: usize> Bits<'a, N, P> {
    #[inline(always)]
    pub fn new(
        graph: &'a Graph<'a>,
        prices: &'a [u32],
        rows: Rows<'a>,
        syndrome: &Syndrome,
        partial: &Partial,
    ) -> Self {
        let (singles, (rows, _)) = (rows.singles, rows.words.as_chunks::<N>());
        let mut planes = Planes([[0; N]; P]);
        for &check in syndrome.failed() {
            planes.count(&rows[check as usize], true);
        }
        let free = &partial.free_columns()[..N];
        Self { graph, prices, rows, singles, levels: Levels::new(planes, from_fn(|i| free[i])) }
    }
}

impl<const N: usize, const P: usize> Covers for Bits<'_, N, P> {
    #[inline(always)]
    fn price(&self, check: u32) -> u32 {
        self.prices[self.levels.greatest(&self.rows[check as usize])]
    }

    #[inline(always)]
    fn admits(&mut self, column: u32, budget: u64, syndrome: &Syndrome, _: &Partial) -> bool {
        let (checks, mut planes) = (self.graph.checks_of(column), self.levels.planes);
        for &check in checks {
            planes.count(&self.rows[check as usize], !syndrome.fails(check));
        }
        let (word, bit) = (column as usize / 64, column as usize % 64);
        let single = &self.singles[(bit + 1) * N - word..][..N];
        let levels = Levels::new(planes, from_fn(|i| self.levels.free[i] & !single[i]));
        // A mended check is priced in the first loop and taken off in the second, without a branch.
        let mut need = 0;
        for &check in syndrome.failed() {
            need += u64::from(self.prices[levels.greatest(&self.rows[check as usize])]);
        }
        for &check in checks {
            let price = u64::from(self.prices[levels.greatest(&self.rows[check as usize])]);
            need = if syndrome.fails(check) { need - price } else { need + price };
        }
        need <= budget
    }

    fn work(&self, failed: usize) -> u64 {
        (40 + (failed + self.graph.checks.heaviest_column) * (4 + N * P / 8)) as u64
    }
}
