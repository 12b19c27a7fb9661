//! Random choices that come out the same on every target.

use rand_core::{Rng, SeedableRng};

/// The random generator that searches use unless given another.
pub type DefaultRng = rand_xoshiro::Xoshiro256PlusPlus;

/// Folds a value into a hash, with the finaliser of SplitMix64.
///
/// Shards of a proof and saved fingerprints depend on it, so it must never change.
pub(crate) const fn mix(hash: u64, value: u64) -> u64 {
    let mut x = (hash ^ value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    x = (x ^ (x >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ (x >> 31)
}

/// The seed of one of a seed's independent streams. Stream 0 is the seed itself.
pub(crate) const fn substream(seed: u64, index: u64) -> u64 {
    if index == 0 { seed } else { mix(mix(0, seed), index) }
}

pub(crate) fn stream(seed: u64, index: u64) -> DefaultRng {
    DefaultRng::seed_from_u64(substream(seed, index))
}

/// A number below `bound`, which is far below 2^32, so the bias is immaterial.
#[inline]
pub(crate) fn below(rng: &mut impl Rng, bound: usize) -> usize {
    scale(rng.next_u32(), bound)
}

/// Turns random bits into a number below `bound`.
#[inline]
pub(crate) fn scale(bits: u32, bound: usize) -> usize {
    ((u64::from(bits) * bound as u64) >> 32) as usize
}

pub(crate) fn shuffle<T>(rng: &mut impl Rng, items: &mut [T]) {
    let mut bits = 0;
    for last in 1..items.len() {
        // One draw serves two places.
        bits = if last % 2 == 1 { rng.next_u64() } else { bits >> 32 };
        items.swap(last, scale(bits as u32, last + 1));
    }
}

/// The place of one of the set bits, of which there is at least one.
#[inline]
pub(crate) fn set_bit(rng: &mut impl Rng, bits: u64) -> usize {
    let turn = rng.next_u32() % 64;
    ((bits.rotate_right(turn).trailing_zeros() + turn) % 64) as usize
}

/// A probability, in units of 2^-32, so that drawing needs no floating point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Chance(u64);

impl Chance {
    /// `None` unless the probability is from 0 to 1. It is read from the bits, which keeps
    /// software floating point out of firmware.
    pub const fn new(probability: f64) -> Option<Self> {
        let bits = probability.to_bits();
        if bits << 1 == 0 {
            return Some(Self(0));
        }
        if bits > 1f64.to_bits() {
            return None;
        }
        let (significand, shift) = (bits & ((1 << 52) - 1) | 1 << 52, 1043 - (bits >> 52));
        Some(Self(if shift < 64 { significand >> shift } else { 0 }))
    }

    pub const fn is_never(self) -> bool {
        self.0 == 0
    }

    pub fn draw(self, rng: &mut impl Rng) -> bool {
        u64::from(rng.next_u32()) < self.0
    }
}
