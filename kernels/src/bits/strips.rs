//! Many exchanges on a small matrix, four at a time.
//!
//! The matrix is first cut into *strips* of eight columns, a byte for each row. What four exchanges
//! add to a row depends only on its *nibble*, its entries in their four columns. So one byte shuffle
//! looks that up for a whole vector of a strip. Their pivots are found beforehand, with each of the
//! four columns in an integer.

use core::array;
use core::hint::select_unpredictable;

use crate::isa::Shuffles;
use crate::matrix::{Line, Shape, TILE};
use crate::unrolled;

/// The rows whose bytes fill a line, and the lines of a strip.
const BAND: usize = 8 * TILE;
const BANDS: usize = u128::BITS as usize / BAND;
const MAX_STRIPS: usize = 32;
/// The fewest exchanges that repay the cutting. Found by timing.
const LEAST_EXCHANGES: usize = 16;
/// The exchanges that are applied at once.
const GROUP: usize = 4;

/// Every 16 bytes count from 0 to 15.
const NIBBLES: Line = repeated([0x0706_0504_0302_0100, 0x0f0e_0d0c_0b0a_0908]);
/// For each bit, all ones where `NIBBLES` has it.
const HAVING: [Line; GROUP] = [
    repeated([0xff00_ff00_ff00_ff00; 2]),
    repeated([0xffff_0000_ffff_0000; 2]),
    repeated([0xffff_ffff_0000_0000; 2]),
    repeated([0, u64::MAX]),
];

const fn repeated([low, high]: [u64; 2]) -> Line {
    [low, high, low, high, low, high, low, high]
}

/// List b holds, from word `WORDS - w` on, the strip whose only nonzero byte is byte b of word w.
static LONE_BYTES: [[u64; 2 * WORDS]; 8] = {
    let (mut lists, mut byte) = ([[0; _]; _], 0);
    while byte < 8 {
        (lists[byte][WORDS], byte) = (0xff << (8 * byte), byte + 1);
    }
    lists
};

/// The words of a strip.
const WORDS: usize = BANDS * TILE;

type Strip = [u64; WORDS];

/// Keeps every vector of its strips within one cache line.
#[repr(align(64))]
struct Aligned<const N: usize>([Strip; N]);

/// Whether strips can hold a matrix, and pay for so many exchanges. Half-empty ones do not.
#[inline]
pub(super) fn suit(shape: &Shape, exchanges: usize) -> bool {
    shape.rows.div_ceil(BAND) == BANDS
        && shape.columns <= 8 * MAX_STRIPS
        && exchanges >= LEAST_EXCHANGES
}

/// `Kernels::exchange_each` on a matrix that strips suit.
pub(super) fn exchange_each<I: Shuffles>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    places: &mut [u32],
    among: &mut [u64],
) -> usize {
    isa.run(
        #[inline(always)]
        || exchange_in_strips(isa, &{ *shape }, lines, places, among),
    )
}

#[inline(always)]
fn exchange_in_strips<I: Shuffles>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    places: &mut [u32],
    among: &mut [u64],
) -> usize {
    // Clearing strips that a narrow matrix never uses would take as long as two exchanges.
    let (mut half, mut all);
    let strips: &mut [Strip] = if shape.columns <= 8 * MAX_STRIPS / 2 {
        half = Aligned([[0; WORDS]; MAX_STRIPS / 2]);
        &mut half.0
    } else {
        all = Aligned([[0; WORDS]; MAX_STRIPS]);
        &mut all.0
    };
    let blocks = &mut strips.as_chunks_mut().0[..shape.blocks()];
    for (block, strips) in blocks.iter_mut().enumerate() {
        cut(isa, shape, &lines[block..], strips);
    }
    let mut open = among.iter().take(BANDS).rev().fold(0, |rows, &x| rows << BAND | u128::from(x));
    let (mut flips, mut done) = ([isa.splat(0); MAX_STRIPS], 0);
    for group in places.chunks_mut(GROUP) {
        let strips = &mut strips[..shape.columns.div_ceil(8)];
        let count = exchange_group(isa, strips, &mut flips, group, &mut open);
        done += count;
        if count < group.len() {
            break;
        }
    }
    among.iter_mut().zip([open as u64, (open >> BAND) as u64]).for_each(|(old, new)| *old = new);
    for (block, strips) in strips.as_chunks().0[..shape.blocks()].iter().enumerate() {
        join(isa, shape, &mut lines[block..], strips);
    }
    done
}

/// The first word of each vector of a strip.
#[inline(always)]
fn parts<I: Shuffles>() -> impl Iterator<Item = usize> {
    (0..WORDS / I::LANES).map(|part| part * I::LANES)
}

/// Cuts the first block of some lines into strips.
#[inline(always)]
fn cut<I: Shuffles>(isa: I, shape: &Shape, lines: &[Line], strips: &mut [Strip; 8]) {
    for first in parts::<I>() {
        // A vector for each row of a tile, with a word from each of four tiles.
        let mut rows = [isa.splat(0); TILE];
        for (half, rows) in rows.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for (tile, row) in (first..).zip(&mut *rows) {
                if tile * TILE < shape.rows {
                    *row = isa.load(&lines[tile * shape.stride], 4 * half);
                }
            }
            *rows = isa.transpose_words(*rows);
        }
        isa.transpose_cells::<8>(&mut rows);
        for (strip, bytes) in strips.iter_mut().zip(rows) {
            isa.store(strip, first, bytes);
        }
    }
}

/// The reverse of [`cut`].
#[inline(always)]
fn join<I: Shuffles>(isa: I, shape: &Shape, lines: &mut [Line], strips: &[Strip; 8]) {
    for first in parts::<I>() {
        let mut rows = [isa.splat(0); TILE];
        for (bytes, strip) in rows.iter_mut().zip(strips) {
            *bytes = isa.load(strip, first);
        }
        isa.transpose_cells::<8>(&mut rows);
        for (half, &rows) in rows.as_chunks::<4>().0.iter().enumerate() {
            for (tile, words) in (first..).zip(isa.transpose_words(rows)) {
                if tile * TILE < shape.rows {
                    isa.store(&mut lines[tile * shape.stride], 4 * half, words);
                }
            }
        }
    }
}

/// Exchanges up to four columns, replaces each by its row, and returns how many had a row.
/// `flips` is scratch that starts and ends as zeros.
///
/// Let S be the old pivot rows, each with its own column flipped. Every row takes in the combination
/// of S that its nibble selects, where a pivot row's nibble has its own bit flipped too.
#[inline(always)]
fn exchange_group<I: Shuffles>(
    isa: I,
    strips: &mut [Strip],
    flips: &mut [I::Vector; MAX_STRIPS],
    group: &mut [u32],
    open: &mut u128,
) -> usize {
    let columns: [usize; GROUP] = array::from_fn(|at| *group.get(at).unwrap_or(&0) as usize);
    let (old_nibbles, mut entries) = read_columns(isa, strips, columns);
    let (mut nibbles, mut rows, mut count) = (old_nibbles, [0; GROUP], 0);
    // For each nibble, what the exchanges so far make of it.
    let mut images = isa.load(&NIBBLES, 0);
    unrolled!([0, 1, 2, 3], |bit| {
        let candidates = entries[bit] & *open;
        if count == bit && bit < group.len() && candidates != 0 {
            let (row, lowest) =
                (candidates.trailing_zeros() as usize, candidates & candidates.wrapping_neg());
            for later in bit + 1..GROUP {
                entries[later] ^=
                    select_unpredictable(entries[later] & lowest != 0, entries[bit], 0);
            }
            *open ^= lowest;
            (group[bit], rows[bit], count) = (row as u32, row, bit + 1);

            let own = isa.splat_byte(1 << bit);
            let nibble = (old_nibbles[row / 8] >> (row % 8 * 8)) as u8;
            let others = isa.xor(isa.shuffle_bytes(images, isa.splat_byte(nibble)), own);
            let having = isa.shuffle_bytes(isa.load(&HAVING[bit], 0), images);
            images = isa.xor(images, isa.and(having, others));
            let lone = &LONE_BYTES[row % 8][WORDS - row / 8..];
            for at in parts::<I>() {
                let flipped = isa.xor(isa.load(&nibbles, at), isa.and(isa.load(lone, at), own));
                isa.store(&mut nibbles, at, flipped);
            }
        }
    });
    // For each pivot, a shuffle that gives its byte of a word to the nibbles that take it in.
    let mut takers = [isa.splat(u64::MAX); GROUP];
    unrolled!([0, 1, 2, 3], |bit| {
        if bit < count {
            let taking = isa.shuffle_bytes(isa.load(&HAVING[bit], 0), images);
            let place = isa.splat_byte(!(rows[bit] as u8 % 8));
            takers[bit] = isa.xor(takers[bit], isa.and(taking, place));
            let flips = &mut flips[columns[bit] / 8 % MAX_STRIPS];
            *flips = isa.xor(*flips, isa.and(taking, isa.splat_byte(1 << (columns[bit] % 8))));
        }
    });
    for (strip, flips) in strips.iter_mut().zip(flips) {
        let mut sums = core::mem::replace(flips, isa.splat(0));
        for (&row, &takers) in rows.iter().zip(&takers) {
            sums = isa.xor(sums, isa.shuffle_bytes(isa.splat(strip[row / 8 % WORDS]), takers));
        }
        for at in parts::<I>() {
            let sum = isa.xor(isa.load(strip, at), isa.shuffle_bytes(sums, isa.load(&nibbles, at)));
            isa.store(strip, at, sum);
        }
    }
    count
}

/// The entries in four columns: as a nibble for each row, and as an integer for each column.
#[inline(always)]
fn read_columns<I: Shuffles>(
    isa: I,
    strips: &[Strip],
    columns: [usize; GROUP],
) -> (Strip, [u128; GROUP]) {
    let (mut nibbles, mut entries) = ([0; WORDS], [0; GROUP]);
    for (bit, (entries, column)) in entries.iter_mut().zip(columns).enumerate() {
        let (strip, wanted) = (&strips[column / 8], isa.splat_byte(1 << (column % 8)));
        for at in parts::<I>() {
            let having = isa.equal_bytes(isa.and(isa.load(strip, at), wanted), wanted);
            *entries |= u128::from(isa.byte_signs(having)) << (8 * at);
            let sum = isa.or(isa.load(&nibbles, at), isa.and(having, isa.splat_byte(1 << bit)));
            isa.store(&mut nibbles, at, sum);
        }
    }
    (nibbles, entries)
}
