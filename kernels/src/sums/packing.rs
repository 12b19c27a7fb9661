//! Elements of any field, packed densely into words.

use crate::Field;

/// How a field's elements sit in a word: *symbols* of equal width, from the low end.
///
/// A symbol holds the element's base-p digits. For odd p each digit has a spare top bit, so that
/// whole words can be added modulo p. Equal elements have equal symbols, so two words differ in a
/// column exactly where their XOR is nonzero, in every characteristic.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    characteristic: u32,
    digit_bits: u32,
    symbol_bits: u32,
    /// The top bit of every digit.
    digit_tops: u64,
    /// What carries a digit of p or more into its top bit.
    excess: u64,
    /// The top bit of every symbol.
    pub(super) symbol_tops: u64,
    /// The other bits of every symbol.
    pub(super) symbol_rests: u64,
}

/// The lowest bit of each whole field of this width.
const fn every(bits: u32) -> u64 {
    (u64::MAX >> (64 % bits)) / ((1 << bits) - 1)
}

impl Packing {
    /// The packing of a field.
    pub const fn new(field: Field) -> Self {
        let p = field.characteristic();
        let digit_bits = if p == 2 { 1 } else { p.ilog2() + 2 };
        let symbol_bits = digit_bits * field.degree();
        let symbol_tops = every(symbol_bits) << (symbol_bits - 1);
        Self {
            characteristic: p,
            digit_bits,
            symbol_bits,
            digit_tops: every(digit_bits) << (digit_bits - 1),
            excess: every(digit_bits) * (1u64 << (digit_bits - 1)).saturating_sub(p as u64),
            symbol_tops,
            symbol_rests: symbol_tops - every(symbol_bits),
        }
    }

    /// The width of a symbol.
    #[inline]
    pub const fn symbol_bits(&self) -> u32 {
        self.symbol_bits
    }

    /// The symbols in a word.
    #[inline]
    pub const fn per_word(&self) -> usize {
        (64 / self.symbol_bits) as usize
    }

    pub(super) const fn is_xor(&self) -> bool {
        self.characteristic == 2
    }

    /// The symbol of an element.
    #[inline]
    pub fn symbol(&self, element: u16) -> u64 {
        if self.characteristic == 2 {
            return u64::from(element);
        }
        let (mut symbol, mut rest, mut shift) = (0, u32::from(element), 0);
        while rest >= self.characteristic {
            symbol |= u64::from(rest % self.characteristic) << shift;
            (rest, shift) = (rest / self.characteristic, shift + self.digit_bits);
        }
        symbol | u64::from(rest) << shift
    }

    /// The sum of two words, symbol by symbol.
    #[inline(always)]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        if self.characteristic == 2 {
            return a ^ b;
        }
        let sum = a + b;
        let reached = ((sum + self.excess) & self.digit_tops) >> (self.digit_bits - 1);
        sum - reached * u64::from(self.characteristic)
    }

    /// The number of symbols in which two words differ.
    #[inline(always)]
    pub fn distance(&self, a: u64, b: u64) -> u32 {
        let difference = a ^ b;
        let nonzero = ((difference & self.symbol_rests) + self.symbol_rests) | difference;
        (nonzero & self.symbol_tops).count_ones()
    }
}
