//! What every way of counting provides.

use core::ops::Range;
use std::boxed::Box;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::harvest::Harvest;
use crate::prove::description::Description;
use crate::prove::shard::Shard;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    /// The greatest weight to count. It lies between the distance and the length.
    pub top: u32,
    /// The least weight. A count is right only if no word is lighter.
    pub distance: u32,
    /// So many words of the least weight are to be listed. Each must then be met, not only its orbit.
    pub listed: usize,
    pub shard: Shard,
    /// The table words of each counter.
    pub tables: usize,
}

/// Numbered units of one window of one stage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Piece {
    pub stage: usize,
    pub window: u32,
    pub first: u64,
    pub end: u64,
    pub work: f64,
}

/// Whose words a census meets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// The shard's share of those up to the top weight.
    Light,
    /// All of the code's, or of its dual's, whatever the shard.
    Code,
    Dual,
}

/// A list of pieces in which each word is met once, up to a scalar, or with others of its orbit.
pub(crate) trait Census<'a>: Send + Sync {
    fn pieces(&self) -> Vec<Piece>;

    /// What it covers and how shards divide that. Its name is the method's in a result.
    fn describe(&self) -> Description;

    /// What else gives the units their meaning. Shards may differ in this; a resumed run may not.
    fn layout(&self) -> Vec<u64> {
        Vec::new()
    }

    fn scope(&self) -> Scope {
        Scope::Light
    }

    /// The arena words of one counter.
    fn counter_words(&self) -> usize;

    fn counter(&self, arena: Arena<'a>) -> Box<dyn Counter + 'a>;
}

pub(crate) trait Counter: Send + Sync {
    fn begin(&mut self, piece: &Piece);

    /// Does bounded work, and says whether the piece goes on.
    fn step(&mut self, harvest: &mut Harvest) -> bool;
}

impl Piece {
    /// All units of a stage that has no windows.
    pub fn whole(stage: usize, units: u64, work: f64) -> Self {
        Self { stage, window: 0, first: 0, end: units, work }
    }

    pub fn units(&self) -> Range<u64> {
        self.first..self.end
    }
}
