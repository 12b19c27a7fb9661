//! Finds the close pairs between two long lists of row sums.
//!
//! A sum is a *key* word, which packs the columns on which a pair must agree, followed by a
//! *sketch* of a few words, which packs other columns. One list goes into [`Buckets`] by key. Each
//! sum of the other list then sweeps its own bucket for sketches within a given distance.
//!
//! Over GF(2), long buckets are compared as bit planes instead: `bounds` loses no pair, and `votes`
//! serves a search, which may.

mod bounds;
mod buckets;
mod list;
mod packing;
mod planes;
mod probe;
mod votes;

pub use bounds::{MAX_BOUNDED_LIMIT, bounded_chunks};
pub use buckets::{Buckets, Layout};
pub use list::{MAX_SKETCH_WORDS, OnMatch, Sums};
pub use packing::Packing;
pub use planes::{CHUNK_BITS, MAX_PLANE_LIMIT, PLANE_SLOTS};
pub use votes::{OnLight, Poll, RowPair, Votes};
