//! The hash table of sums.

use super::list::{MAX_SKETCH_WORDS, Sums};
use super::packing::Packing;
use crate::arena::Arena;
use crate::backend::Backend;
use crate::matrix::TILE;
use crate::{ON_HOST, with_length};

/// 2^64 over the golden ratio, the multiplier of Fibonacci hashing.
const GOLDEN_MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Sketches grouped by key, each with an id of the caller's choosing.
///
/// Word j of every sketch is stored in one array, so a vector holds that word of several sketches.
/// Different keys may share a bucket: that adds candidates and loses none.
#[derive(Debug)]
pub struct Buckets<'a> {
    pub(super) packing: Packing,
    pub(super) backend: Backend,
    pub(super) sketch: usize,
    /// The length of each word's array. Its last line is spare, so a sweep may overrun a bucket.
    pub(super) pitch: usize,
    pub(super) sketches: &'a mut [u64],
    pub(super) ids: &'a mut [u32],
    /// The first slot and the fill of each bucket.
    pub(super) spans: &'a mut [[u32; 2]],
    /// The slots of every bucket, or zero if each was sized to fit.
    pub(super) capacity: u32,
    pub(super) hash: Hash,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Hash {
    multiplier: u64,
    shift: u32,
}

impl Hash {
    #[inline(always)]
    pub fn bucket(self, key: u64) -> usize {
        (key.wrapping_mul(self.multiplier) >> self.shift) as usize
    }
}

const fn pitch(slots: usize) -> usize {
    // An odd number of lines keeps the arrays out of each other's cache sets.
    (slots.div_ceil(TILE).saturating_add(1) | 1).saturating_mul(TILE)
}

/// The dimensions of a [`Buckets`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    /// The sums that it can hold.
    pub slots: usize,
    /// The words of a sketch, from 1 to [`MAX_SKETCH_WORDS`].
    pub sketch: usize,
    /// The logarithm of the number of buckets.
    pub bucket_bits: u32,
    /// The width of a key.
    pub key_bits: u32,
    /// Whether every bucket has the same room, and **drops** what overflows. That suits a search:
    /// it saves counting, and sweeps of equal length are predictable. Otherwise nothing is lost:
    /// [`Buckets::count`] every sum, [`Buckets::allot`], and then insert them.
    pub lossy: bool,
}

impl Layout {
    /// The arena words that the table takes.
    pub const fn words(&self) -> usize {
        Arena::sum(&[
            pitch(self.slots).saturating_mul(self.sketch),
            Arena::words::<u32>(self.slots),
            Arena::words::<u64>(1 << self.bucket_bits),
        ])
    }
}

impl<'a> Buckets<'a> {
    /// Lays a table over the arena.
    ///
    /// Nothing is cleared, so a second call with the same layout and memory finds the table as it
    /// was left. To start afresh, use [`Buckets::clear`].
    pub fn over(packing: Packing, backend: Backend, layout: Layout, arena: &mut Arena<'a>) -> Self {
        let Layout { slots, sketch, bucket_bits, key_bits, lossy } = layout;
        assert!((1..=MAX_SKETCH_WORDS).contains(&sketch) && bucket_bits < 32);
        assert!(!lossy || slots >> bucket_bits > 0);
        let multiplier = match bucket_bits {
            0 => 0,
            // A key that is this short is its own bucket.
            _ if key_bits <= bucket_bits => 1 << (64 - bucket_bits),
            _ => GOLDEN_MULTIPLIER,
        };
        Self {
            packing,
            backend,
            sketch,
            pitch: pitch(slots),
            sketches: arena.take(pitch(slots) * sketch),
            ids: arena.take(slots),
            spans: arena.take(2 << bucket_bits).as_chunks_mut().0,
            capacity: if lossy { (slots >> bucket_bits) as u32 } else { 0 },
            hash: Hash { multiplier, shift: (64 - bucket_bits).min(63) },
        }
    }

    /// Empties the table.
    pub fn clear(&mut self) {
        for (bucket, span) in (0..).zip(&mut *self.spans) {
            *span = [bucket * self.capacity, 0];
        }
    }

    /// Reserves room for sums.
    pub fn count(&mut self, sums: Sums) {
        for entry in sums.entries.chunks_exact(sums.stride) {
            self.spans[self.hash.bucket(self.packing.add(entry[0], sums.offset[0]))][1] += 1;
        }
    }

    /// Gives each bucket the room reserved for it.
    pub fn allot(&mut self) {
        let mut start = 0;
        for span in &mut *self.spans {
            let room = span[1];
            *span = [start, 0];
            start += room;
        }
        assert!(start as usize <= self.ids.len());
    }

    /// Stores sums under consecutive ids.
    pub fn insert(&mut self, sums: Sums, first_id: u32) {
        with_length!(self.unrolled_sketch(), 4, [0, 1, 2, 3, 4], |N| {
            match self.packing.is_xor() {
                true => self.insert_unrolled::<N, true>(sums, first_id),
                false => self.insert_unrolled::<N, false>(sums, first_id),
            }
        });
    }

    fn insert_unrolled<const N: usize, const XOR: bool>(&mut self, sums: Sums, first_id: u32) {
        let sketch = if N == 0 { self.sketch } else { N };
        let (packing, hash, pitch) = (self.packing, self.hash, self.pitch);
        let (sketches, ids, spans) = (&mut *self.sketches, &mut *self.ids, &mut *self.spans);
        let add = |a, b| if XOR { a ^ b } else { packing.add(a, b) };
        let room = if self.capacity == 0 { u32::MAX } else { self.capacity };
        let offset = &sums.offset[..=sketch];
        let (mut rest, mut id) = (sums.entries, first_id);
        assert!(sums.stride > sketch);
        while let Some((entry, later)) = rest.split_at_checked(sums.stride) {
            rest = later;
            let [start, fill] = &mut spans[hash.bucket(add(entry[0], offset[0]))];
            // A full bucket has its last sum replaced, which needs no branch.
            *fill = room.min(*fill + 1);
            let slot = (*start + *fill - 1) as usize;
            ids[slot] = id;
            id = id.wrapping_add(1);
            for word in 0..sketch {
                sketches[word * pitch + slot] = add(entry[1 + word], offset[1 + word]);
            }
        }
    }

    /// The sketch length if loops are specialised for it, or else zero.
    pub(super) fn unrolled_sketch(&self) -> usize {
        if ON_HOST && self.sketch <= 4 { self.sketch } else { 0 }
    }
}
