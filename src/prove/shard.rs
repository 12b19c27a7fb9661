//! One job's part of a run that is spread over a cluster.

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
        self.owner(hash) == self.index
    }

    /// The index of the shard that gets the piece of work with this hash.
    pub fn owner(self, hash: u64) -> u32 {
        (((hash >> 32) * u64::from(self.count)) >> 32) as u32
    }
}
