//! Plain integer arithmetic, one word at a time.

use super::Isa;

const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

/// Defines trait methods that are always inlined.
macro_rules! inline {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result $body
    )*};
}

impl Isa for Portable {
    type Vector = u64;
    type Mask = bool;
    type Table = [u8; 16];

    const NAME: &'static str = "portable";
    const LANES: usize = 1;
    const BYTE_STRIP: usize = 1;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    inline! {
        fn load(words: &[u64], at: usize) -> u64 { words[at] }
        fn store(words: &mut [u64], at: usize, value: u64) -> () { words[at] = value }
        fn splat(word: u64) -> u64 { word }
        fn xor(a: u64, b: u64) -> u64 { a ^ b }
        fn and(a: u64, b: u64) -> u64 { a & b }
        fn or(a: u64, b: u64) -> u64 { a | b }
        fn add(a: u64, b: u64) -> u64 { a.wrapping_add(b) }
        fn shift_left(a: u64, bits: u32) -> u64 { a << bits }
        fn shift_right(a: u64, bits: u32) -> u64 { a >> bits }
        fn popcount(a: u64) -> u64 { u64::from(a.count_ones()) }
        fn min_small(a: u64, b: u64) -> u64 { a.min(b) }
        fn at_most(a: u64, b: u64) -> u32 { u32::from(a as u32 <= b as u32) }
        fn having(a: u64, bit: u64) -> bool { a & bit != 0 }
        fn mask_bits(mask: bool) -> u32 { u32::from(mask) }
        fn xor_where(mask: bool, a: u64, b: u64) -> u64 { a ^ (b & u64::from(mask).wrapping_neg()) }
        fn reduce_bytes(a: u64, b: u64) -> u64 {
            let reached = (a + (HIGH_BITS - b)) & HIGH_BITS;
            a - (b & ((reached >> 7) * 0xff))
        }
        fn differing_bytes(a: u64, b: u64) -> u64 {
            let difference = a ^ b;
            let nonzero = (((difference & !HIGH_BITS) + !HIGH_BITS) | difference) & HIGH_BITS;
            // The product gathers the eight flags in the top byte.
            (nonzero >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
        }
        fn table(bytes: [u64; 2]) -> [u8; 16] {
            (u128::from(bytes[0]) | u128::from(bytes[1]) << 64).to_le_bytes()
        }
        fn xor_tables(a: [u8; 16], b: [u8; 16]) -> [u8; 16] {
            (u128::from_ne_bytes(a) ^ u128::from_ne_bytes(b)).to_ne_bytes()
        }
        fn lookup(table: [u8; 16], indices: u64) -> u64 {
            u64::from_le_bytes(indices.to_le_bytes().map(|index| table[usize::from(index & 15)]))
        }
    }
}
