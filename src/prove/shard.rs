//! One job's part of a run that is spread over a cluster.

/// The version of the way that a proof's work is numbered and divided: the order of the stages, the
/// core of a middle, the cut of the cluster tree, and the constants behind them. Shares of two
/// versions do not add up, so any change there must raise this. A test pins the division.
#[cfg(feature = "std")]
pub(crate) const DIVISION: u32 = 1;

/// Part `index` of `count`. The parts of a proof are the same whatever each shard's seed, memory,
/// threads and best word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub fn is_whole(self) -> bool {
        self.count == 1
    }

    /// Whether the piece of work with this hash is this shard's.
    pub fn owns(self, hash: u64) -> bool {
        ((hash >> 32) * u64::from(self.count)) >> 32 == u64::from(self.index)
    }
}
