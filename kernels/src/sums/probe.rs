//! The sweep of a bucket: the inner loop of collision search and of the prover.

use super::{Buckets, MAX_SKETCH_WORDS, OnMatch, Packing, Sums};
use crate::isa::Isa;
use crate::matrix::TILE;
use crate::with_length;

/// The lines that share one comparison with the limit. A rare success sweeps them again.
const RUN: usize = 64;
/// The words of a table that stay in the first-level cache while every sum sweeps them.
const BLOCK: usize = 2048;

pub(super) fn probe<I: Isa>(isa: I, table: &Buckets, sums: Sums, mut limit: u32, on: &mut OnMatch) {
    // All sums sweep the same slots if there is one bucket, so those are taken a block at a time.
    let (filled, block) = match &*table.spans {
        [[_, filled]] if table.capacity == 0 => {
            (*filled, (BLOCK / table.sketch).next_multiple_of(TILE) as u32)
        }
        _ => (1, u32::MAX),
    };
    for first in (0..filled).step_by(block as usize) {
        limit = probe_block(isa, table, sums, (first, block), limit, on);
    }
}

/// Sweeps `block.1` slots of each bucket at most, from its slot `block.0`. Returns the new limit.
fn probe_block<I: Isa>(
    isa: I,
    table: &Buckets,
    sums: Sums,
    block: (u32, u32),
    limit: u32,
    on: &mut OnMatch,
) -> u32 {
    with_length!(table.unrolled_sketch(), 4, [0, 1, 2, 3, 4], |N| {
        if table.packing.symbol_bits() == 1 {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, true>(isa, table, sums, block, limit, on),
            )
        } else {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, false>(isa, table, sums, block, limit, on),
            )
        }
    })
}

/// The number of nonzero symbols in each lane.
#[inline(always)]
fn weights<I: Isa, const BINARY: bool>(isa: I, packing: &Packing, x: I::Vector) -> I::Vector {
    if BINARY {
        return isa.popcount(x);
    }
    let rests = isa.splat(packing.symbol_rests);
    let nonzero = isa.or(isa.add(isa.and(x, rests), rests), x);
    isa.popcount(isa.and(nonzero, isa.splat(packing.symbol_tops)))
}

/// One probing sum against a run of slots. `N` is the sketch length, or zero for any.
struct Sweep<'a, I, const N: usize, const BINARY: bool> {
    isa: I,
    packing: &'a Packing,
    words: &'a [u64],
    pitch: usize,
    probe: &'a [u64],
}

impl<I: Isa, const N: usize, const BINARY: bool> Sweep<'_, I, N, BINARY> {
    #[inline(always)]
    fn distance(&self, word: usize, stored: I::Vector) -> I::Vector {
        let difference = self.isa.xor(stored, self.isa.splat(self.probe[word]));
        weights::<I, BINARY>(self.isa, self.packing, difference)
    }

    /// The distances to a vector of slots.
    #[inline(always)]
    fn distances(&self, slot: usize) -> I::Vector {
        let mut sum = self.isa.splat(0);
        for word in 0..self.probe.len() {
            let stored = self.isa.load(self.words, word * self.pitch + slot);
            sum = self.isa.add(sum, self.distance(word, stored));
        }
        sum
    }

    /// The least distance in each lane, over so many lines of slots.
    #[inline(always)]
    fn least(&self, first: usize, lines: usize) -> I::Vector {
        // A short sketch takes so few instructions that those of the loop count.
        match lines {
            RUN if N <= 2 && N > 0 && I::PARTS <= 2 => {
                self.least_of::<{ 8 * TILE }>(first, RUN / 8)
            }
            _ => self.least_of::<TILE>(first, lines),
        }
    }

    /// The same over so many pieces of `SLOTS` slots.
    #[inline(always)]
    fn least_of<const SLOTS: usize>(&self, first: usize, pieces: usize) -> I::Vector {
        let isa = self.isa;
        // Slices of one known length let the loop run without bounds checks.
        let mut runs: [&[[u64; SLOTS]]; N] = [&[]; N];
        for (word, run) in runs.iter_mut().enumerate() {
            *run = &self.words[word * self.pitch + first..].as_chunks().0[..pieces];
        }
        let mut least = isa.splat(i16::MAX as u64);
        for piece in 0..pieces {
            for at in (0..SLOTS / I::LANES).map(|part| part * I::LANES) {
                let mut sum =
                    if N == 0 { self.distances(first + piece * SLOTS + at) } else { isa.splat(0) };
                for (word, run) in runs.iter().enumerate() {
                    sum = isa.add(sum, self.distance(word, isa.load(&run[piece], at)));
                }
                least = isa.min_small(least, sum);
            }
        }
        least
    }
}

#[inline(always)]
fn sweep<I: Isa, const N: usize, const BINARY: bool>(
    isa: I,
    table: &Buckets,
    sums: Sums,
    (skipped, most): (u32, u32),
    limit: u32,
    on_match: &mut OnMatch,
) -> u32 {
    let sketch = if N == 0 { table.sketch.min(MAX_SKETCH_WORDS) } else { N };
    let (packing, hash, pitch, capacity) = (table.packing, table.hash, table.pitch, table.capacity);
    let (words, spans) = (&*table.words, &*table.spans);
    let add = |a, b| if BINARY { a ^ b } else { packing.add(a, b) };
    let offset = &sums.offset[..=sketch];
    let mut limit = limit.min(i16::MAX as u32 - 1);
    let mut probe = [0; MAX_SKETCH_WORDS];
    let (mut rest, mut index) = (sums.entries, usize::MAX);
    assert!(sums.stride > sketch);
    while let Some((entry, later)) = rest.split_at_checked(sums.stride) {
        (rest, index) = (later, index.wrapping_add(1));
        let bucket = hash.bucket(add(entry[0], offset[0]));
        // Lossy buckets are swept whole; stale slots are ruled out only after a match.
        let [start, length] = match capacity {
            0 => spans[bucket],
            _ => [bucket as u32 * capacity, capacity],
        };
        if length == 0 {
            continue;
        }
        for word in 0..sketch {
            probe[word] = add(entry[1 + word], offset[1 + word]);
        }
        let sweep =
            Sweep::<I, N, BINARY> { isa, packing: &packing, words, pitch, probe: &probe[..sketch] };
        let (mut first, mut lines) =
            ((start + skipped) as usize, (most.min(length - skipped) as usize).div_ceil(TILE));
        while lines > 0 {
            let run = lines.min(RUN);
            if isa.at_most(sweep.least(first, run), isa.splat(u64::from(limit))) != 0 {
                let filled = (first + run * TILE).min(start as usize + spans[bucket][1] as usize);
                let mut slot = first;
                while slot < filled {
                    let lanes = isa.at_most(sweep.distances(slot), isa.splat(u64::from(limit)));
                    // Going on from the slot after a match, with its new limit, keeps the reports
                    // the same for every vector length.
                    slot += if lanes == 0 { I::LANES } else { lanes.trailing_zeros() as usize + 1 };
                    if lanes != 0 && slot <= filled {
                        limit = on_match(index, table.ids[slot - 1]).min(limit);
                    }
                }
            }
            (first, lines) = (first + run * TILE, lines - run);
        }
    }
    limit
}
