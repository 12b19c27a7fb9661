//! Finds the close pairs between two long lists of row sums.
//!
//! A sum is a *key* word, which packs the columns on which a pair must agree, followed by a
//! *sketch* of a few words, which packs other columns. One list goes into [`Buckets`] by key. Each
//! sum of the other list then sweeps its own bucket for sketches within a given distance.

mod buckets;
mod list;
mod packing;
mod probe;

pub use buckets::{Buckets, Layout};
pub use list::{MAX_SKETCH_WORDS, OnMatch, Sums};
pub use packing::Packing;
