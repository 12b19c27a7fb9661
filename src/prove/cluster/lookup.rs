//! Tells at once that a binary syndrome is not that of any one column.
//!
//! The hash of a syndrome is the exclusive or of a random word for each failed check. It is linear,
//! so equal syndromes have equal hashes however they were summed. A Bloom filter holds the hashes
//! of the columns: it may pass a stranger, and never refuses a member.

use mindist_kernels::Arena;

use crate::prove::graph::Graph;
use crate::random::mix;

#[derive(Clone, Copy, Debug)]
pub(super) struct Lookup<'a> {
    hashes: &'a [u64],
    /// A power of two of words, with three bits set in one of them for each column.
    filter: &'a [u64],
}

impl<'a> Lookup<'a> {
    /// With 32 bits or more for each column, about one stranger in 400 passes.
    const fn filter_words(length: usize) -> usize {
        (length / 2).next_power_of_two()
    }

    pub const fn words(length: usize) -> usize {
        Arena::words::<u64>(length) + Arena::words::<u64>(Self::filter_words(length))
    }

    pub fn new(graph: &Graph, arena: &mut Arena<'a>) -> Self {
        let hashes = arena.take::<u64>(graph.length());
        let filter = arena.take::<u64>(Self::filter_words(graph.length()));
        filter.fill(0);
        for (column, hash) in (0..).zip(&mut *hashes) {
            let checks = graph.checks_of(column).iter();
            *hash = checks.fold(0, |hash, &check| hash ^ mix(0, check.into()));
            filter[*hash as usize & (filter.len() - 1)] |= signature(*hash);
        }
        Self { hashes, filter }
    }

    #[inline(always)]
    pub fn hash(&self, column: u32) -> u64 {
        self.hashes[column as usize]
    }

    /// False only if no column has a syndrome with this hash.
    #[inline(always)]
    pub fn may_be_column(&self, hash: u64) -> bool {
        signature(hash) & !self.filter[hash as usize & (self.filter.len() - 1)] == 0
    }

    /// False only if a syndrome with this hash is neither zero nor that of a column.
    #[inline(always)]
    pub fn may_take_one_column(&self, hash: u64) -> bool {
        hash == 0 || self.may_be_column(hash)
    }
}

#[inline(always)]
fn signature(hash: u64) -> u64 {
    1 << (hash >> 58) | 1 << (hash >> 52 & 63) | 1 << (hash >> 46 & 63)
}
