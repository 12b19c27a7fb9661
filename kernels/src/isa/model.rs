//! A software model of the AVX-512 primitives, so that any CPU can test the algorithms that need
//! eight lanes or GFNI. Each is written from its definition, a lane or a byte at a time.

use core::array;

use super::Isa;
use crate::matrix::{Line, TILE};

type V = Line;

#[derive(Clone, Copy)]
pub(crate) struct Model;

fn lanewise(a: V, b: V, operation: fn(u64, u64) -> u64) -> V {
    array::from_fn(|lane| operation(a[lane], b[lane]))
}

fn byte(vector: &V, place: usize) -> u8 {
    vector[place / 8].to_le_bytes()[place % 8]
}

fn from_bytes(byte_at: impl Fn(usize) -> u8) -> V {
    let mut vector = [0; TILE];
    for place in 0..8 * TILE {
        vector[place / 8] |= u64::from(byte_at(place)) << (8 * (place % 8));
    }
    vector
}

fn from_bits(count: usize, is_set: impl Fn(usize) -> bool) -> u64 {
    (0..count).map(|place| u64::from(is_set(place)) << place).sum()
}

/// Defines trait methods that are never inlined, which keeps the model quick to compile.
macro_rules! outlined {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(never)]
        fn $name(self, $($argument: $type),*) -> $result $body
    )*};
}

impl Isa for Model {
    type Vector = V;
    type Mask = u32;
    type Table = [u64; 2];

    const NAME: &'static str = "avx512-model";
    const LANES: usize = TILE;
    const AFFINE: bool = true;

    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    outlined! {
        fn load(words: &[u64], at: usize) -> V { array::from_fn(|lane| words[at + lane]) }
        fn store(words: &mut [u64], at: usize, value: V) -> () {
            words[at..][..TILE].copy_from_slice(&value)
        }
        fn splat(word: u64) -> V { [word; TILE] }
        fn xor(a: V, b: V) -> V { lanewise(a, b, |a, b| a ^ b) }
        fn and(a: V, b: V) -> V { lanewise(a, b, |a, b| a & b) }
        fn or(a: V, b: V) -> V { lanewise(a, b, |a, b| a | b) }
        fn add(a: V, b: V) -> V { lanewise(a, b, u64::wrapping_add) }
        fn shift_left(a: V, bits: u32) -> V { a.map(|word| word << bits) }
        fn shift_right(a: V, bits: u32) -> V { a.map(|word| word >> bits) }
        fn popcount(a: V) -> V { a.map(|word| word.count_ones().into()) }
        fn min_small(a: V, b: V) -> V {
            assert!(a.iter().chain(&b).all(|&lane| lane < 1 << 15));
            lanewise(a, b, u64::min)
        }
        fn at_most(a: V, b: V) -> u32 { from_bits(TILE, |lane| a[lane] <= b[lane]) as u32 }
        fn having(a: V, bit: V) -> u32 {
            from_bits(TILE, |lane| a[lane] & bit[lane] == bit[lane]) as u32
        }
        fn mask_bits(mask: u32) -> u32 { mask }
        fn xor_where(mask: u32, a: V, b: V) -> V {
            array::from_fn(|lane| if mask >> lane & 1 == 1 { a[lane] ^ b[lane] } else { a[lane] })
        }
        fn reduce_bytes(a: V, b: V) -> V {
            from_bytes(|place| {
                let (a, b) = (byte(&a, place), byte(&b, place));
                if a >= b { a - b } else { a }
            })
        }
        fn differing_bytes(a: V, b: V) -> u64 {
            from_bits(8 * TILE, |place| byte(&a, place) != byte(&b, place))
        }
        fn table(bytes: [u64; 2]) -> [u64; 2] { bytes }
        fn xor_tables(a: [u64; 2], b: [u64; 2]) -> [u64; 2] { [a[0] ^ b[0], a[1] ^ b[1]] }
        fn lookup(table: [u64; 2], indices: V) -> V {
            // An index of 16 or more is a caller's mistake, and panics here.
            from_bytes(|place| {
                let index = usize::from(byte(&indices, place));
                table[index / 8].to_le_bytes()[index % 8]
            })
        }
        fn affine(matrices: V, bytes: V) -> V {
            from_bytes(|place| {
                let (rows, x) = (matrices[place / 8].to_le_bytes(), byte(&bytes, place));
                from_bits(8, |bit| (rows[7 - bit] & x).count_ones() % 2 == 1) as u8
            })
        }
        fn permute_bytes(order: &Line, bytes: V) -> V {
            from_bytes(|place| byte(&bytes, byte(order, place).into()))
        }
    }
}

#[cfg(all(test, x86_simd))]
mod tests {
    extern crate std;

    use std::io::Write;
    use std::vec::Vec;

    use mindist_reference::Dice;

    use super::*;
    use crate::isa::avx512::Avx512;

    /// The result of every primitive, on operands that are first cut down to its domain.
    fn results<I: Isa>(isa: I, lines: &[Line; 2], lane: usize) -> Vec<(&'static str, Line)> {
        let (a, b) = (isa.load(&lines[0], 0), isa.load(&lines[1], 0));
        let masked = |x, mask| isa.and(x, isa.splat_byte(mask));
        let (small_a, small_b) = (isa.popcount(a), isa.popcount(b));
        let chosen = isa.having(a, isa.splat(1 << (lines[1][0] % 64)));
        let tables = lines.map(|line| isa.table([line[0], line[1]]));
        let order = lines[1].map(|word| word & u64::from_ne_bytes([63; 8]));
        let vectors = [
            ("xor", isa.xor(a, b)),
            ("and", isa.and(a, b)),
            ("or", isa.or(a, b)),
            ("add", isa.add(a, b)),
            ("popcount", small_a),
            ("min_small", isa.min_small(small_a, small_b)),
            ("at_most", isa.splat(isa.at_most(small_a, small_b).into())),
            ("having", isa.splat(isa.mask_bits(chosen).into())),
            ("xor_where", isa.xor_where(chosen, a, b)),
            ("splat_lane", isa.splat_lane(&lines[0], lane)),
            ("reduce_bytes", isa.reduce_bytes(masked(a, 127), isa.splat_byte(67))),
            ("shift_left", isa.shift_left(a, 9 * lane as u32)),
            ("shift_right", isa.shift_right(a, 9 * lane as u32)),
            ("differing_bytes", isa.splat(isa.differing_bytes(masked(a, 129), masked(b, 129)))),
            ("lookup", isa.lookup(isa.xor_tables(tables[0], tables[1]), masked(b, 15))),
            ("affine", isa.affine(a, b)),
            ("permute_bytes", isa.permute_bytes(&order, a)),
        ];
        let stored = |(name, vector)| {
            let mut line = [0; TILE];
            isa.store(&mut line, 0, vector);
            (name, line)
        };
        vectors.into_iter().map(stored).collect()
    }

    #[test]
    fn the_model_equals_the_hardware() {
        assert_eq!((Model::BIT_STRIP, Model::BYTE_STRIP), (Avx512::BIT_STRIP, Avx512::BYTE_STRIP));
        if !Avx512::is_available() {
            // Written directly, because the test harness hides `eprintln!`.
            writeln!(std::io::stderr(), "SKIPPED: no AVX-512 to compare its model with").unwrap();
            return;
        }
        // SAFETY: `is_available` has just returned true.
        let hardware = unsafe { Avx512::unchecked() };
        let mut dice = Dice(1);
        for round in 0..200 {
            let mut word = |_| u64::from_le_bytes(array::from_fn(|_| dice.below(256) as u8));
            let lines = [array::from_fn(&mut word), array::from_fn(&mut word)];
            let expected = results(hardware, &lines, round % TILE);
            for (modelled, real) in results(Model, &lines, round % TILE).iter().zip(&expected) {
                assert_eq!(modelled, real);
            }
        }
    }
}
