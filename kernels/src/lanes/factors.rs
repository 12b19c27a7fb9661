//! The tables that multiply a vector of bytes by a scalar.
//!
//! The entry for c is the map `x -> -c * x`, since elimination subtracts. It is linear over the
//! prime field, so it is a sum over the nibbles of x, each a 16-byte lookup, and in characteristic
//! two it is also a bit matrix. Entries are indexed by the stored form of c.
//!
//! ```text
//! one plane    lookup:  [low nibble, high nibble]                            4 words
//!              affine:  [matrix]                                             1 word
//! two planes   lookup:  [nibbles 0..4 to the low byte, the same to the high] 16 words
//!              affine:  [low to low, high to low, low to high, high to high] 4 words
//! ```
//!
//! Primes below 8 have no high nibble, so that table reduces a sum modulo p instead.
//! With two planes the entry for c is the sum of entries `c % 256` and `256 + c / 256`.

use crate::field::{Encoding, Field, Tables};
use crate::matrix::{decode, encode};

const fn entries(field: Field) -> usize {
    match field.encoding() {
        Encoding::Binary | Encoding::General => 0,
        Encoding::Narrow | Encoding::SmallPrime | Encoding::Prime => field.order() as usize,
        Encoding::Square => 16 * field.characteristic() as usize,
        Encoding::Wide => 256 + field.order() as usize / 256,
    }
}

/// On a host, any byte is a valid index, which spares the inner loops a bounds check.
pub(super) const LEAST_WORDS: usize = 256 * 4;

/// The room for the larger of the two forms.
pub(crate) const fn words(field: Field) -> usize {
    let words = entries(field) * 4 * field.encoding().planes().pow(2);
    if crate::ON_HOST && words < LEAST_WORDS && field.order() > 2 { LEAST_WORDS } else { words }
}

pub(crate) fn fill(words: &mut [u64], tables: &Tables, has_affine: bool) {
    let field = tables.field();
    let planes = field.encoding().planes();
    let is_affine = has_affine && field.characteristic() == 2;
    let words_per_plane = if is_affine { planes } else { 4 * planes };
    let element = |stored: usize| {
        let value = decode(field, stored as u16);
        // Bytes that store no element are never looked up.
        if u32::from(value) < field.order() { value } else { 0 }
    };
    let mut words = words.iter_mut();
    for index in 0..entries(field) {
        let stored = if index < 256 { index } else { (index - 256) << 8 };
        let scalar = tables.neg(element(stored));
        for plane in 0..planes {
            let image = |x| (encode(field, tables.mul(scalar, element(x))) >> (8 * plane)) as u8;
            for (part, word) in (0..words_per_plane).zip(&mut words) {
                *word = if is_affine {
                    bit_matrix(|bit| image(1 << (8 * part + bit)))
                } else if field.encoding() == Encoding::SmallPrime && part >= 2 {
                    half_table(part % 2, |sum| (sum as u32 % field.order()) as u8)
                } else {
                    half_table(part % 2, |nibble| image(nibble << (part / 2 * 4)))
                };
            }
        }
    }
}

/// The first or the second eight entries of a lookup table.
fn half_table(half: usize, entry: impl Fn(usize) -> u8) -> u64 {
    let mut word = 0;
    for place in 0..8 {
        word |= u64::from(entry(8 * half + place)) << (8 * place);
    }
    word
}

/// The matrix with these images of the eight bits. GFNI keeps the row for output bit i in byte 7 - i.
fn bit_matrix(image: impl Fn(usize) -> u8) -> u64 {
    let mut matrix = 0;
    for input in 0..8 {
        let column = image(input);
        for output in 0..8 {
            matrix |= u64::from(column >> output & 1) << (8 * (7 - output) + input);
        }
    }
    matrix
}
