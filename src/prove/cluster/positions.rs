//! How the tree is shared among jobs and shards.
//!
//! The roots divide the *positions* from 0 to [`POSITIONS`] among themselves, and each node divides
//! its span among its children. A job enters the nodes whose spans meet its own positions. A
//! child's span lies within its parent's, so any jobs that have all positions between them enter
//! every node.

use core::ops::Range;

use crate::prove::shard::Shard;

/// A stored position is exact as a JSON number.
pub(crate) const POSITIONS: u64 = 1 << 52;
/// Shards take cells of positions in turn. So many for each even out their work.
const CELLS_PER_SHARD: u64 = 4096;

/// The positions of a node. If the range is empty, the node has the one position `start`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub start: u64,
    pub end: u64,
}

impl Span {
    /// Early roots get more positions, since their trees have fewer columns banned.
    pub fn of_root(orbit: usize, orbits: usize) -> Self {
        let start = |orbit| ((1 << 62) / orbits as u64 * orbit as u64).isqrt() * (POSITIONS >> 31);
        let end = if orbit + 1 == orbits { POSITIONS } else { start(orbit + 1) };
        Self { start: start(orbit), end }
    }

    /// The orbit whose root has a position.
    pub fn root_at(position: u64, orbits: usize) -> usize {
        let (mut low, mut high) = (0, orbits);
        while high - low > 1 {
            let middle = low.midpoint(high);
            match Self::of_root(middle, orbits).start <= position {
                true => low = middle,
                false => high = middle,
            }
        }
        low
    }

    /// Cuts the share `part / whole` off the front. Only the whole leaves nothing behind.
    pub fn take(&mut self, (part, whole): (u64, u64)) -> Self {
        let width = u128::from(self.end - self.start) * u128::from(part) / u128::from(whole);
        let start = self.start;
        self.start += width as u64;
        Self { start, end: self.start }
    }

    fn last(self) -> u64 {
        self.end.max(self.start + 1) - 1
    }
}

fn cell(position: u64, shards: u32) -> u64 {
    position / (POSITIONS / CELLS_PER_SHARD / u64::from(shards))
}

/// The index of the shard that has a position.
pub(super) fn owner(position: u64, shards: u32) -> u32 {
    (cell(position, shards) % u64::from(shards)) as u32
}

/// The positions of one job: those of a range that belong to its shard.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    pub range: Range<u64>,
    pub shard: Shard,
}

impl Selection {
    pub fn meets(&self, span: Span) -> bool {
        let (first, last) = (span.start.max(self.range.start), span.last().min(self.range.end - 1));
        let Shard { index, count } = self.shard;
        let to_next_own =
            (u64::from(index) + u64::from(count - owner(first, count))) % u64::from(count);
        first <= last && cell(first, count) + to_next_own <= cell(last, count)
    }

    /// Whether a span that it meets is all its own.
    pub fn holds(&self, span: Span) -> bool {
        let count = self.shard.count;
        self.range.contains(&span.start)
            && self.range.contains(&span.last())
            && (self.shard.is_whole() || cell(span.start, count) == cell(span.last(), count))
    }
}
