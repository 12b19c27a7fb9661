//! The sweep of a bucket: the inner loop of collision search and of the prover.

use super::{Buckets, MAX_SKETCH_WORDS, OnMatch, Packing, Sums};
use crate::isa::Isa;
use crate::with_length;

/// The slots that share one comparison with the limit. A rare success sweeps them again.
const RUN: usize = 256;

pub(super) fn probe<I: Isa>(isa: I, table: &Buckets, sums: Sums, limit: u32, on: &mut OnMatch) {
    with_length!(table.unrolled_sketch(), 4, [0, 1, 2, 3, 4], |N| {
        if table.packing.symbol_bits() == 1 {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, true>(isa, table, sums, limit, on),
            )
        } else {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, false>(isa, table, sums, limit, on),
            )
        }
    });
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

/// `N` is the sketch length, or zero for any.
#[inline(always)]
fn sweep<I: Isa, const N: usize, const BINARY: bool>(
    isa: I,
    table: &Buckets,
    sums: Sums,
    limit: u32,
    on_match: &mut OnMatch,
) {
    let sketch = if N == 0 { table.sketch.min(MAX_SKETCH_WORDS) } else { N };
    let (packing, hash, pitch, capacity) = (table.packing, table.hash, table.pitch, table.capacity);
    let (words, spans) = (&*table.words, &*table.spans);
    let add = |a, b| if BINARY { a ^ b } else { packing.add(a, b) };
    let offset = &sums.offset[..=sketch];
    let mut limit = limit.min(i16::MAX as u32);
    let mut probe = [0; MAX_SKETCH_WORDS];
    for (index, entry) in sums.entries.chunks_exact(sums.stride).enumerate() {
        let entry = &entry[..=sketch];
        let bucket = hash.bucket(add(entry[0], offset[0]));
        // Even buckets are swept whole; stale slots are ruled out only after a match.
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
        let distances = {
            #[inline(always)]
            |slot: usize| {
                let mut sum = isa.splat(0);
                for (word, &probe) in probe[..sketch].iter().enumerate() {
                    let stored = isa.load(words, word * pitch + slot);
                    let difference = isa.xor(stored, isa.splat(probe));
                    sum = isa.add(sum, weights::<I, BINARY>(isa, &packing, difference));
                }
                sum
            }
        };
        let (mut first, end) = (start as usize, start as usize + length as usize);
        while first < end {
            let stop = end.min(first + RUN);
            let mut least = distances(first);
            let mut slot = first + I::LANES;
            while slot < stop {
                least = isa.min_small(least, distances(slot));
                slot += I::LANES;
            }
            if isa.at_most(least, isa.splat(u64::from(limit))) != 0 {
                let filled = stop.min(start as usize + spans[bucket][1] as usize);
                for base in (first..filled).step_by(I::LANES) {
                    let mut lanes = isa.at_most(distances(base), isa.splat(u64::from(limit)));
                    while lanes != 0 {
                        let slot = base + lanes.trailing_zeros() as usize;
                        lanes &= lanes - 1;
                        if slot < filled {
                            limit = on_match(index, table.ids[slot]).min(limit);
                            // The limit may have fallen; no back end may report more than another.
                            lanes &= isa.at_most(distances(base), isa.splat(u64::from(limit)));
                        }
                    }
                }
            }
            first = stop;
        }
    }
}
