//! The checks of a binary code, laid out along its paths of columns of weight two.
//!
//! The accumulator of an LDPC standard is such a path. Two failed checks on it are mended by the
//! columns between them, so the beam need only choose the other columns.

use mindist_kernels::Arena;

use crate::code::sparse::SparseCode;
use crate::code::sparse::tanner::Tanner;
use crate::random::{DefaultRng, below};

const NONE: u32 = u32::MAX;
/// After so many links, a column is drawn by its entries, which favours the heavy ones.
const DRAWS: usize = 16;

/// The bits of a column's number. An entry keeps the column's weight above them.
pub(super) const COLUMN_BITS: u32 = 24;

/// Each check has a *position*. Neighbouring positions in one *chain* share a *link*: a column
/// that is in those two checks alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chains<'a> {
    /// The position of each check.
    positions: &'a [u32],
    /// For each position: the link to the next one, and the first and last positions of its chain.
    links: &'a [u32],
    firsts: &'a [u32],
    lasts: &'a [u32],
    /// The columns that are not links, position by position.
    starts: &'a [u32],
    entries: &'a [u32],
    link_count: usize,
}

impl<'a> Chains<'a> {
    pub fn arena_words(graph: &Tanner) -> usize {
        6 * Arena::words::<u32>(graph.checks() + 1) + Arena::words::<u32>(graph.rows.entries())
    }

    pub fn new(code: &SparseCode, arena: &mut Arena<'a>) -> Self {
        let (graph, m) = (&code.checks, code.checks.checks());
        let [positions, links, firsts, lasts, starts, checks] =
            core::array::from_fn(|_| arena.take::<u32>(m + 1));
        let entries = arena.take::<u32>(graph.rows.entries());
        positions.fill(NONE);
        // The beam follows the tags of the columns that it chooses, and of no others.
        let may_link = code.tags.count() == 0;
        let mut placed = 0;
        for check in 0..m {
            if positions[check] != NONE {
                continue;
            }
            let first = placed;
            (checks[first], positions[check]) = (check as u32, first as u32);
            placed += 1;
            if may_link {
                // The check may be in the middle of its chain: grow one end, turn round, grow again.
                placed = extend(graph, placed, checks, links, positions);
                checks[first..placed].reverse();
                links[first..placed - 1].reverse();
                placed = extend(graph, placed, checks, links, positions);
            }
            links[placed - 1] = NONE;
            for position in first..placed {
                positions[checks[position] as usize] = position as u32;
                (firsts[position], lasts[position]) = (first as u32, placed as u32 - 1);
            }
        }
        let mut count = 0;
        for position in 0..m {
            starts[position] = count as u32;
            for &column in graph.rows.support(checks[position] as usize) {
                if column != links[position] && (position == 0 || column != links[position - 1]) {
                    let weight = graph.columns.span(column as usize).len().min(255) as u32;
                    entries[count] = weight << COLUMN_BITS | column;
                    count += 1;
                }
            }
        }
        starts[m] = count as u32;
        let link_count = links[..m].iter().filter(|&&link| link != NONE).count();
        Self { positions, links, firsts, lasts, starts, entries: &entries[..count], link_count }
    }

    /// Whether any column is a link.
    pub(super) fn has_links(&self) -> bool {
        self.link_count > 0
    }

    /// A random column that is not a link, unless there is none.
    pub(super) fn draw_column(&self, graph: &Tanner, rng: &mut DefaultRng) -> Option<u32> {
        let is_link = |column: u32| {
            let checks = graph.columns.support(column as usize);
            checks.iter().take(2).any(|&check| self.links[self.position(check) as usize] == column)
        };
        for _ in 0..DRAWS {
            let column = below(rng, graph.length()) as u32;
            if !is_link(column) {
                return Some(column);
            }
        }
        self.entries.get(below(rng, self.entries.len())).map(|entry| entry % (1 << COLUMN_BITS))
    }

    #[inline]
    pub(super) fn position(&self, check: u32) -> u32 {
        self.positions[check as usize]
    }

    /// The entries of the check at a position.
    #[inline]
    pub(super) fn entries_at(&self, position: u32) -> &'a [u32] {
        let position = position as usize;
        &self.entries[self.starts[position] as usize..self.starts[position + 1] as usize]
    }

    /// The positions that are at most `reach` links away.
    #[inline]
    pub(super) fn around(&self, position: u32, reach: u32) -> core::ops::Range<u32> {
        if reach == 0 {
            return position..position + 1;
        }
        let (first, last) = (self.firsts[position as usize], self.lasts[position as usize]);
        position.saturating_sub(reach).max(first)..(position + reach).min(last) + 1
    }

    /// The links from one position to a later one, if they are in one chain.
    #[inline]
    pub(super) fn between(&self, from: u32, to: u32) -> Option<&'a [u32]> {
        (to <= self.lasts[from as usize]).then(|| &self.links[from as usize..to as usize])
    }
}

/// Lengthens the chain that ends at position `placed - 1`, and returns its new end.
fn extend(
    graph: &Tanner,
    mut placed: usize,
    checks: &mut [u32],
    links: &mut [u32],
    positions: &mut [u32],
) -> usize {
    loop {
        let here = checks[placed - 1];
        let next = graph.rows.support(here as usize).iter().find_map(|&column| {
            let &[a, b] = graph.columns.support(column as usize) else { return None };
            let other = if a == here { b } else { a };
            (positions[other as usize] == NONE).then_some((column, other))
        });
        let Some((link, check)) = next else {
            return placed;
        };
        (links[placed - 1], checks[placed], positions[check as usize]) =
            (link, check, placed as u32);
        placed += 1;
    }
}
