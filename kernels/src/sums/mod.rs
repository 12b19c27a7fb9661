//! Finds the close pairs between two long lists of row sums.
//!
//! A sum is a *key* word, which packs the columns on which a pair must agree, followed by a
//! *sketch* of a few words, which packs other columns. One list goes into [`Buckets`] by key. Each
//! sum of the other list then sweeps its own bucket for sketches within a given distance.

mod buckets;
mod packing;
mod probe;

pub use buckets::{Buckets, Layout};
pub use packing::Packing;

/// The longest sketch.
pub const MAX_SKETCH_WORDS: usize = 64;

/// A list of sums: every entry plus one common offset.
#[derive(Clone, Copy, Debug)]
pub struct Sums<'a> {
    /// A whole number of entries, each starting with its key and sketch.
    pub entries: &'a [u64],
    /// Words from one entry to the next.
    pub stride: usize,
    /// A key and a sketch.
    pub offset: &'a [u64],
}

/// Receives the index of a probing sum and the id of a stored one, and returns the limit for the
/// rest of the probe.
pub type OnMatch<'a> = dyn FnMut(usize, u32) -> u32 + 'a;
