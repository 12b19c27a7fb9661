//! A probe of one long binary bucket that rules out nearly every pair by a lower bound.
//!
//! The bound is the sum, over the first chunks of a sketch, of each one's distance capped at three.
//! It never exceeds the distance, so no close pair is lost, and a capped distance takes two planes.

use core::ops::Range;

use super::buckets::Buckets;
use super::list::{OnMatch, Sums};
use super::planes::{
    CHUNK_BITS, CHUNK_VALUES, PLANE_SLOTS, PLANE_WORDS, Plane, add_all, add_one, add_two, any,
    counter, each_distance, parts, transpose, vacant, with_planes,
};
use crate::backend::Backend;
use crate::isa::Isa;
use crate::{ON_HOST, unrolled, with_length};

/// The greatest limit that a bound is of use for. It lets one random pair in 170 pass.
pub const MAX_BOUNDED_LIMIT: u32 = 27;
/// The fewest probes, and stored sums, that repay the tables. Found by timing.
const LEAST_BOUNDED: usize = 32;
const MAX_CHUNKS: usize = 16;
/// The probes that are bounded before any is followed up, which keeps branches out of that loop.
const BATCH: usize = 64;
/// The probes that share the tables. Filling those costs about as much as 30.
const GROUP: usize = 1024;

/// The chunks with which about one random pair in a thousand passes a limit, or fewer.
pub const fn bounded_chunks(limit: u32) -> usize {
    match limit {
        ..=17 => 12,
        18..=21 => 14,
        _ => MAX_CHUNKS,
    }
}

/// The words of the two digits of a capped distance, and of those for every value of a chunk.
const VALUE_WORDS: usize = 2 * PLANE_WORDS;
const CHUNK_WORDS: usize = CHUNK_VALUES * VALUE_WORDS;

/// The capped distances, by chunk and value. With the spare words, no byte of a [`Probe`] can lead
/// out of bounds.
#[repr(align(64))]
struct Capped([u64; MAX_CHUNKS * CHUNK_WORDS + VALUE_WORDS]);

/// For each chunk, the word at which the digits for a probe's value start.
type Probe = [u8; MAX_CHUNKS];

/// What a batch of probes is compared with.
struct Block {
    capped: Capped,
    chunks: usize,
    vacant: Plane,
}

impl Buckets<'_> {
    /// Whether [`Buckets::probe_bounded`] can serve a table of one bucket, and is worth it.
    pub(super) fn is_worth_bounding(&self, sums: Sums, filled: usize, limit: u32) -> bool {
        // Bare metal has no stack for the tables.
        ON_HOST
            && self.packing.symbol_bits() == 1
            && limit <= MAX_BOUNDED_LIMIT
            && filled >= LEAST_BOUNDED
            && sums.entries.len() >= LEAST_BOUNDED * sums.stride
    }

    /// [`Buckets::probe`] on the first `filled` slots, a planeful at a time.
    #[inline(never)]
    pub(super) fn probe_bounded(
        &self,
        sums: Sums,
        filled: usize,
        mut limit: u32,
        on_match: &mut OnMatch,
    ) {
        assert!(sums.stride > self.sketch && sums.offset.len() > self.sketch);
        let block = &mut Block { capped: Capped([0; _]), chunks: 0, vacant: vacant(0) };
        let (probes, far) = (&mut [[0; MAX_CHUNKS]; GROUP], &mut [vacant(0); BATCH]);
        let count = sums.entries.len() / sums.stride;
        let size = count.div_ceil(count.div_ceil(GROUP));
        for first in (0..count).step_by(size) {
            let probes = &mut probes[..size.min(count - first)];
            for (index, probe) in (first..).zip(&mut *probes) {
                *probe = self.chunk_values(sums, index);
            }
            for start in (0..filled).step_by(PLANE_SLOTS) {
                let slots = start..filled.min(start + PLANE_SLOTS);
                (block.chunks, block.vacant) = (bounded_chunks(limit), vacant(slots.len()));
                with_planes!(self.backend, |isa| fill(isa, self, slots, block));
                for (batch, probes) in probes.chunks(BATCH).enumerate() {
                    let mut passed = block.bound(self.backend, probes, limit, far);
                    while passed != 0 {
                        let place = passed.trailing_zeros() as usize;
                        passed &= passed - 1;
                        let index = first + batch * BATCH + place;
                        limit = self.follow_up(sums, index, start, far[place], limit, on_match);
                    }
                }
            }
        }
    }

    /// A word of the sketch of a sum.
    #[inline]
    fn probing_word(sums: Sums, index: usize, word: usize) -> u64 {
        sums.entries[index * sums.stride + 1 + word] ^ sums.offset[1 + word]
    }

    #[inline]
    fn chunk_values(&self, sums: Sums, index: usize) -> Probe {
        let second = if self.sketch > 1 { Self::probing_word(sums, index, 1) } else { 0 };
        let bits = u128::from(Self::probing_word(sums, index, 0)) | u128::from(second) << 64;
        core::array::from_fn(|chunk| {
            ((bits >> (chunk * CHUNK_BITS)) as usize % CHUNK_VALUES * VALUE_WORDS) as u8
        })
    }

    /// Reports the close slots, of those from `start` on that are not `far`. Returns the new limit.
    fn follow_up(
        &self,
        sums: Sums,
        index: usize,
        start: usize,
        far: Plane,
        mut limit: u32,
        on_match: &mut OnMatch,
    ) -> u32 {
        let mut bits = !far.iter().fold(u64::MAX, |all, word| all & word);
        while bits != 0 {
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            let mut words = (0..PLANE_WORDS).fold(0, |near, at| near | (!far[at] >> bit & 1) << at);
            while words != 0 {
                let slot = start + bit * PLANE_WORDS + words.trailing_zeros() as usize;
                words &= words - 1;
                let distance = |word: usize| {
                    let stored = self.sketches[word * self.pitch + slot];
                    (stored ^ Self::probing_word(sums, index, word)).count_ones()
                };
                if (0..self.sketch).map(distance).sum::<u32>() <= limit {
                    limit = on_match(index, self.ids[slot]).min(limit);
                }
            }
        }
        limit
    }
}

impl Block {
    /// Writes the slots that are too far from each probe. Returns a bit for each that has others.
    fn bound(&self, backend: Backend, probes: &[Probe], limit: u32, far: &mut [Plane]) -> u64 {
        // AVX-512 does a full adder in two steps rather than five, and here that is worth a copy.
        #[cfg(x86_simd)]
        if let crate::backend::Detected::Avx512(suite) = backend.0 {
            return suite.isa().run(
                #[inline(always)]
                || self.bound_with(suite.isa().avx2(), probes, limit, far),
            );
        }
        with_planes!(backend, |isa| self.bound_with(isa, probes, limit, far))
    }

    #[inline(always)]
    fn bound_with<I: Isa>(&self, isa: I, probes: &[Probe], limit: u32, far: &mut [Plane]) -> u64 {
        let (start, mut passed) = (counter(isa, limit), 0);
        with_length!(self.chunks, MAX_CHUNKS, [12, 14, 16], |N| {
            for (probe, far) in probes.iter().zip(far).rev() {
                let mut near = 0;
                for at in parts::<I>() {
                    let beyond = overflows::<I, N>(isa, &self.capped, probe, at, start);
                    let beyond = isa.or(beyond, isa.load(&self.vacant, at));
                    near |= isa.differing_bytes(beyond, isa.splat(u64::MAX));
                    isa.store(far, at, beyond);
                }
                passed = 2 * passed + u64::from(near != 0);
            }
        });
        passed
    }
}

/// Tables the capped distances of some slots.
#[inline(always)]
fn fill<I: Isa>(isa: I, table: &Buckets, slots: Range<usize>, block: &mut Block) {
    let Block { ref mut capped, chunks, .. } = *block;
    let mut squares = [[[0; PLANE_WORDS]; 64]; 2];
    let bits = chunks * CHUNK_BITS;
    for (word, square) in squares.iter_mut().enumerate().take(table.sketch.min(bits.div_ceil(64))) {
        let stored = &table.sketches[word * table.pitch..][slots.clone()];
        square.as_flattened_mut()[..stored.len()].copy_from_slice(stored);
        transpose(isa, square, bits - 64 * word);
    }
    let planes: &mut [Plane] = capped.0.as_chunks_mut().0;
    let capped = &mut planes.as_chunks_mut::<2>().0.as_chunks_mut::<CHUNK_VALUES>().0[..chunks];
    let all = isa.splat(u64::MAX);
    for (values, chunk) in capped.iter_mut().zip(squares.as_flattened().as_chunks().0) {
        for at in parts::<I>() {
            each_distance(
                isa,
                chunk,
                at,
                #[inline(always)]
                |value, [ones, twos, fours]| {
                    let several = isa.or(twos, fours);
                    isa.store(&mut values[value][0], at, isa.or(ones, fours));
                    isa.store(&mut values[value][1], at, several);
                    // Distances of 0 to 5 leave the complement with 3, 3, 3, 2, 1 and 0.
                    let complement = &mut values[CHUNK_VALUES - 1 - value];
                    isa.store(&mut complement[0], at, isa.xor(isa.and(ones, several), all));
                    isa.store(&mut complement[1], at, isa.xor(fours, all));
                },
            );
        }
    }
}

/// The slots where a probe's bound over `N` chunks overflows a counter.
#[inline(always)]
fn overflows<I: Isa, const N: usize>(
    isa: I,
    capped: &Capped,
    probe: &Probe,
    at: usize,
    [mut ones, mut twos, mut fours, mut eights, mut sixteens]: [I::Vector; 5],
) -> I::Vector {
    let digits = |chunk: usize| &capped.0[chunk * CHUNK_WORDS + usize::from(probe[chunk])..];
    // Carries are added as soon as two wait, so that few are held at a time.
    let (mut to_fours, mut to_eights) = ([isa.splat(0); 5], [isa.splat(0); 6]);
    unrolled!([0, 1, 2, 3], |four| {
        if 4 * four < N {
            let (a, b) = (digits(4 * four), digits(4 * four + 1));
            let early = add_digits(isa, [&mut ones, &mut twos], a, b, at);
            if 4 * four + 2 < N {
                let (c, d) = (digits(4 * four + 2), digits(4 * four + 3));
                let late = add_digits(isa, [&mut ones, &mut twos], c, d, at);
                to_fours[four] = add_two(isa, &mut twos, early[0], late[0]);
                to_eights[four] = add_two(isa, &mut fours, early[1], late[1]);
            } else {
                (to_fours[four], to_fours[four + 1]) =
                    (add_one(isa, &mut twos, early[0]), early[1]);
            }
        }
    });
    let count = add_all(isa, &mut fours, &mut to_fours, N / 4 + N % 4);
    to_eights[N / 4..][..count].copy_from_slice(&to_fours[..count]);
    let count = add_all(isa, &mut eights, &mut to_eights, N / 4 + count);
    let count = add_all(isa, &mut sixteens, &mut to_eights, count);
    any(isa, &to_eights[..count])
}

/// Adds two capped distances, digit by digit, and returns the carry of each digit.
#[inline(always)]
fn add_digits<I: Isa>(
    isa: I,
    [ones, twos]: [&mut I::Vector; 2],
    a: &[u64],
    b: &[u64],
    at: usize,
) -> [I::Vector; 2] {
    [
        add_two(isa, ones, isa.load(a, at), isa.load(b, at)),
        add_two(isa, twos, isa.load(a, PLANE_WORDS + at), isa.load(b, PLANE_WORDS + at)),
    ]
}
