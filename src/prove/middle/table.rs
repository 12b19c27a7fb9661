//! A hash table from keys to short codes, which may also give codes of other keys.

use mindist_kernels::Arena;

use super::side::Sum;

/// The most sums that are looked up together.
pub(super) const BATCH: usize = u128::BITS as usize;
/// The rest of a slot tells keys apart.
pub(super) const MAX_CODE_BITS: u32 = 48;
const CODE: u64 = (1 << MAX_CODE_BITS) - 1;
const TAKEN: u64 = 1 << 63;
/// The filter has 2^this bits for each slot, so at most one absent key in 32 passes it.
const FILTER_BITS: u32 = 4;
/// 2^64 over the golden ratio.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Open addressing behind a filter of bits. Laid over the same arena at every step.
pub(super) struct Table<'a> {
    bits: u32,
    slots: &'a mut [u64],
    filter: &'a mut [u64],
}

const fn filter_words(bits: u32) -> usize {
    1 << (bits + FILTER_BITS - u64::BITS.ilog2())
}

impl<'a> Table<'a> {
    pub const fn words(bits: u32) -> usize {
        Arena::words::<u64>(1 << bits) + Arena::words::<u64>(filter_words(bits))
    }

    /// The most entries that may be inserted.
    pub const fn capacity(bits: u32) -> usize {
        1 << (bits - 1)
    }

    pub fn over(bits: u32, arena: &mut Arena<'a>) -> Self {
        Self { bits, slots: arena.take(1 << bits), filter: arena.take(filter_words(bits)) }
    }

    pub fn clear(&mut self) {
        self.slots.fill(0);
        self.filter.fill(0);
    }

    /// A key's bit in the filter, and its mark in a slot.
    #[inline(always)]
    fn hash(&self, key: u64) -> (usize, u64) {
        let hash = key.wrapping_mul(MULTIPLIER);
        (
            (hash >> (u64::BITS - self.bits - FILTER_BITS)) as usize,
            hash << self.bits & !CODE | TAKEN,
        )
    }

    /// Returns the number of slots that it passed over.
    pub fn insert(&mut self, sums: &[Sum]) -> u64 {
        self.fetch(sums);
        let mut passed = 0;
        for sum in sums {
            let (bit, mark) = self.hash(sum.key);
            self.filter[bit / 64] |= 1 << (bit % 64);
            let mut slot = bit >> FILTER_BITS;
            while self.slots[slot] != 0 {
                (slot, passed) = ((slot + 1) & (self.slots.len() - 1), passed + 1);
            }
            self.slots[slot] = mark | sum.code;
        }
        passed
    }

    /// Those of a batch whose keys pass the filter.
    pub fn sift<'s>(&self, sums: &'s mut [Sum]) -> &'s [Sum] {
        // No read of the filter waits for another.
        let mut passing = sums.iter().rfold(0u128, |passing, sum| {
            let (bit, _) = self.hash(sum.key);
            passing << 1 | u128::from(self.filter[bit / 64] >> (bit % 64) & 1)
        });
        let count = passing.count_ones() as usize;
        for place in 0..count {
            sums[place] = sums[passing.trailing_zeros() as usize];
            passing &= passing - 1;
        }
        self.fetch(&sums[..count]);
        &sums[..count]
    }

    /// Brings the slots of some sums into the cache, all at once.
    fn fetch(&self, sums: &[Sum]) {
        let slots = sums.iter().map(|sum| self.slots[self.hash(sum.key).0 >> FILTER_BITS]);
        core::hint::black_box(slots.fold(0, |all, slot| all ^ slot));
    }

    /// Every code that was inserted under this key, among a few others.
    #[inline(always)]
    pub fn codes(&self, key: u64) -> impl Iterator<Item = u64> {
        let (bit, mark) = self.hash(key);
        let slots = (bit >> FILTER_BITS..).map(|slot| self.slots[slot & (self.slots.len() - 1)]);
        let marked = slots.take_while(|&slot| slot != 0).filter(move |slot| slot & !CODE == mark);
        marked.map(|slot| slot & CODE)
    }
}
