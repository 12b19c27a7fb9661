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

use crate::field::{Family, Field, Tables};
use crate::matrix::{decode, encode};

const fn entries(field: Field) -> usize {
    match field.family() {
        Family::Binary | Family::General => 0,
        Family::Narrow | Family::SmallPrime | Family::Prime => field.order() as usize,
        Family::Square => 16 * field.characteristic() as usize,
        Family::Wide => 256 + field.order() as usize / 256,
    }
}

/// On a host, any byte is a valid index, which spares the inner loops a bounds check.
pub(super) const LEAST_WORDS: usize = 256 * 4;

/// The room for the larger of the two forms.
pub(crate) const fn words(field: Field) -> usize {
    let words = entries(field) * 4 * field.family().planes().pow(2);
    if crate::UNROLL && words < LEAST_WORDS && field.order() > 2 { LEAST_WORDS } else { words }
}

pub(crate) fn fill(words: &mut [u64], tables: &Tables, has_affine: bool) {
    let field = tables.field();
    let planes = field.family().planes();
    let affine = has_affine && field.characteristic() == 2;
    let element = |stored: usize| {
        let value = decode(field, stored as u16);
        // Bytes that store no element are never looked up.
        if u32::from(value) < field.order() { value } else { 0 }
    };
    let mut words = words.iter_mut();
    for index in 0..entries(field) {
        let scalar = tables.neg(element(if index < 256 { index } else { (index - 256) << 8 }));
        for plane in 0..planes {
            let image = |x| (encode(field, tables.mul(scalar, element(x))) >> (8 * plane)) as u8;
            for (part, word) in (0..planes * if affine { 1 } else { 4 }).zip(&mut words) {
                *word = 0;
                for place in 0..8 {
                    *word |= if affine {
                        matrix_column(image(1 << (8 * part + place))) << place
                    } else if field.family() == Family::SmallPrime && part >= 2 {
                        ((part % 2 * 8 + place) as u64 % u64::from(field.order())) << (8 * place)
                    } else {
                        u64::from(image((part % 2 * 8 + place) << (part / 2 * 4))) << (8 * place)
                    };
                }
            }
        }
    }
}

/// GFNI keeps the row for output bit i in byte 7 - i.
fn matrix_column(image: u8) -> u64 {
    (0..8).fold(0, |column, bit| column | u64::from(image >> bit & 1) << (8 * (7 - bit)))
}
