//! The sweep of a bucket: the inner loop of collision search and of the prover.

use super::buckets::Buckets;
use super::list::{MAX_SKETCH_WORDS, OnMatch, Sums};
use super::packing::Packing;
use crate::backend::with_suite;
use crate::isa::Isa;
use crate::matrix::TILE;
use crate::with_length;

/// The lines that share one comparison with the limit. A rare success sweeps them again. Tuned: a
/// longer run saves comparisons, and makes a success cost more.
const RUN: usize = 64;
/// The lines of a whole run that one turn of its loop takes, if the sketch is short.
const LINES_PER_TURN: usize = 8;
/// The words of a table that every sum sweeps before the next are read: 16 KiB, half of a common
/// first-level cache.
const CACHED_WORDS: usize = 2048;
/// More than any distance, and the most that [`Isa::min_small`] takes.
const FAR: u32 = i16::MAX as u32;

/// The slots of each bucket that one pass sweeps.
#[derive(Clone, Copy)]
struct Window {
    skipped: u32,
    most: u32,
}

impl Buckets<'_> {
    /// Reports every pair of a given and a stored sum with equal keys whose sketches differ in at
    /// most `limit` symbols, once each and in the same order on every back end. Pairs whose keys
    /// merely share a bucket are reported too.
    pub fn probe(&self, sums: Sums, mut limit: u32, on_match: &mut OnMatch) {
        if let ([[_, filled]], 0) = (&*self.spans, self.capacity)
            && self.is_worth_bounding(sums, *filled as usize, limit)
        {
            return self.probe_bounded(sums, *filled as usize, limit, on_match);
        }
        let mut pass = |window| {
            limit = with_suite!(self.backend, |suite| {
                probe_window(suite.isa(), self, sums, window, limit, on_match)
            });
        };
        match *self.spans {
            // All sums sweep the same slots, so those are taken a cacheful at a time.
            [[_, filled]] if self.capacity == 0 => {
                let most = (CACHED_WORDS / self.sketch).next_multiple_of(TILE);
                for skipped in (0..filled).step_by(most) {
                    pass(Window { skipped, most: most as u32 });
                }
            }
            _ => pass(Window { skipped: 0, most: u32::MAX }),
        }
    }
}

/// Returns the new limit.
fn probe_window<I: Isa>(
    isa: I,
    table: &Buckets,
    sums: Sums,
    window: Window,
    limit: u32,
    on_match: &mut OnMatch,
) -> u32 {
    with_length!(table.unrolled_sketch(), 4, [0, 1, 2, 3, 4], |N| {
        if table.packing.symbol_bits() == 1 {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, true>(isa, table, sums, window, limit, on_match),
            )
        } else {
            isa.run(
                #[inline(always)]
                || sweep::<I, N, false>(isa, table, sums, window, limit, on_match),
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
    sketches: &'a [u64],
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
            let stored = self.isa.load(self.sketches, word * self.pitch + slot);
            sum = self.isa.add(sum, self.distance(word, stored));
        }
        sum
    }

    /// The least distance in each lane, over so many lines of slots.
    #[inline(always)]
    fn least(&self, first: usize, lines: usize) -> I::Vector {
        // A short sketch takes so few instructions that those of the loop count. Long runs of one
        // binary word go by planes instead.
        if const { (N == 1 && !BINARY || N == 2) && I::PARTS <= 2 } && lines == RUN {
            return self.least_of::<{ LINES_PER_TURN * TILE }>(first, RUN / LINES_PER_TURN);
        }
        self.least_of::<TILE>(first, lines)
    }

    /// The same over so many pieces of `SLOTS` slots.
    #[inline(always)]
    fn least_of<const SLOTS: usize>(&self, first: usize, pieces: usize) -> I::Vector {
        let isa = self.isa;
        // Slices of one known length let the loop run without bounds checks.
        let mut runs: [&[[u64; SLOTS]]; N] = [&[]; N];
        for (word, run) in runs.iter_mut().enumerate() {
            *run = &self.sketches[word * self.pitch + first..].as_chunks().0[..pieces];
        }
        let mut least = isa.splat(FAR.into());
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
    Window { skipped, most }: Window,
    limit: u32,
    on_match: &mut OnMatch,
) -> u32 {
    let sketch = if N == 0 { table.sketch.min(MAX_SKETCH_WORDS) } else { N };
    let (packing, hash, pitch, capacity) = (table.packing, table.hash, table.pitch, table.capacity);
    let (sketches, spans) = (&*table.sketches, &*table.spans);
    let add = |a, b| if BINARY { a ^ b } else { packing.add(a, b) };
    let offset = &sums.offset[..=sketch];
    let mut limit = limit.min(FAR - 1);
    let mut probe = [0; MAX_SKETCH_WORDS];
    let (mut rest, mut taken) = (sums.entries, 0);
    assert!(sums.stride > sketch);
    while let Some((entry, later)) = rest.split_at_checked(sums.stride) {
        let index = taken;
        taken += 1;
        rest = later;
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
        let sweep = Sweep::<I, N, BINARY> {
            isa,
            packing: &packing,
            sketches,
            pitch,
            probe: &probe[..sketch],
        };
        let mut first = (start + skipped) as usize;
        let mut lines = (most.min(length - skipped) as usize).div_ceil(TILE);
        while lines > 0 {
            let run = lines.min(RUN);
            if isa.at_most(sweep.least(first, run), isa.splat(u64::from(limit))) != 0 {
                let filled = (first + run * TILE).min(start as usize + spans[bucket][1] as usize);
                let mut slot = first;
                while slot < filled {
                    let lanes = isa.at_most(sweep.distances(slot), isa.splat(u64::from(limit)));
                    if lanes == 0 {
                        slot += I::LANES;
                        continue;
                    }
                    slot += lanes.trailing_zeros() as usize;
                    if slot < filled {
                        limit = on_match(index, table.ids[slot]).min(limit);
                    }
                    // Going on from the slot after a match, with its new limit, keeps the reports
                    // the same for every vector length.
                    slot += 1;
                }
            }
            first += run * TILE;
            lines -= run;
        }
    }
    limit
}
