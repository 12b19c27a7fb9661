//! The product `T * P` that brings other blocks up to date with a panel.

use core::ops::Range;

use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, TILE};

/// The 8 x 8 identity matrix as GFNI stores it: the row for output bit i is byte 7 - i.
const IDENTITY: u64 = 0x0102_0408_1020_4080;
/// Byte j is the place in a line of the first byte of lane j.
const LANE_STARTS: u64 = 0x3830_2820_1810_0800;
/// Byte j of lane i comes from byte i of lane j.
const TRANSPOSE: Line = byte_order(LANE_STARTS, 0, 1);
/// Byte j of lane i comes from byte i of lane 7 - j.
const TRANSPOSE_REVERSED: Line = byte_order(LANE_STARTS.swap_bytes(), 0, 1);

/// An order for [`Isa::permute_bytes`]: lane i takes the places `starts`, plus `first + i * step`.
#[inline(always)]
const fn byte_order(starts: u64, first: u64, step: u64) -> Line {
    let mut order = [starts; TILE];
    let mut lane = 0;
    while lane < TILE {
        order[lane] += (first + lane as u64 * step) * u64::from_ne_bytes([1; 8]);
        lane += 1;
    }
    order
}

/// A request to add `T * P` to at most eight blocks of every row.
pub(super) struct Update<'a> {
    pub lines: &'a mut [Line],
    pub stride: usize,
    /// The block that holds T.
    pub panel: usize,
    pub blocks: Range<usize>,
    /// P: the blocks of the pivot row for each column of the panel, or zero if it has none.
    pub sources: &'a [Line; BLOCK],
}

#[inline(always)]
pub(super) fn add_product<I: Isa>(isa: I, update: Update) {
    if I::AFFINE { affine_products(isa, update) } else { four_russians(isa, update) }
}

/// The product by the method of the Four Russians: a table of sums for every four pivots.
#[inline(always)]
fn four_russians<I: Isa>(isa: I, update: Update) {
    let mut tables = [[[0; TILE]; 16]; BLOCK / 4];
    for (table, sources) in tables.iter_mut().zip(update.sources.as_chunks::<4>().0) {
        for index in 1..16usize {
            let (rest, source) = (index & (index - 1), &sources[index.trailing_zeros() as usize]);
            for at in (0..I::PARTS).map(|part| part * I::LANES) {
                let sum = isa.xor(isa.load(&table[rest], at), isa.load(source, at));
                isa.store(&mut table[index], at, sum);
            }
        }
    }
    for tile in update.lines.chunks_exact_mut(update.stride) {
        let mut products = [[0; TILE]; TILE];
        for (product, coefficients) in products.iter_mut().zip(tile[update.panel]) {
            let mut sums = [isa.splat(0); TILE];
            for (nibble, table) in tables.iter().enumerate() {
                let entry = &table[(coefficients >> (4 * nibble)) as usize & 15];
                for (part, sum) in sums[..I::PARTS].iter_mut().enumerate() {
                    *sum = isa.xor(*sum, isa.load(entry, part * I::LANES));
                }
            }
            for (part, sum) in sums[..I::PARTS].iter().enumerate() {
                isa.store(product, part * I::LANES, *sum);
            }
        }
        isa.xor_transposed(&mut tile[update.blocks.clone()], &products);
    }
}

/// The product as 8 x 8 bit matrices, for an instruction set whose vector is a whole line.
#[inline(always)]
fn affine_products<I: Isa>(isa: I, update: Update) {
    let unit_bytes = isa.splat(IDENTITY);

    // Lane b of `matrices[block][group]` maps eight coefficients to byte b of the block's product.
    let mut matrices = [[isa.splat(0); TILE]; TILE];
    for (block, matrices) in matrices[..update.blocks.len()].iter_mut().enumerate() {
        for (matrix, sources) in matrices.iter_mut().zip(update.sources.as_chunks::<TILE>().0) {
            let mut words = [0; TILE];
            for (word, source) in words.iter_mut().zip(sources) {
                *word = source[block];
            }
            let bytes = isa.permute_bytes(&TRANSPOSE_REVERSED, isa.load(&words, 0));
            *matrix = isa.affine(bytes, unit_bytes);
        }
    }
    for tile in update.lines.chunks_exact_mut(update.stride) {
        let panel = isa.load(&tile[update.panel], 0);
        let mut coefficients = [panel; TILE];
        for (group, bytes) in coefficients.iter_mut().enumerate() {
            *bytes = isa.permute_bytes(&byte_order(LANE_STARTS, group as u64, 0), panel);
        }
        for (line, matrices) in tile[update.blocks.clone()].iter_mut().zip(&matrices) {
            let mut product = isa.splat(0);
            for (matrix, bytes) in matrices.iter().zip(coefficients) {
                product = isa.xor(product, isa.affine(*matrix, bytes));
            }
            let sum = isa.xor(isa.load(line, 0), isa.permute_bytes(&TRANSPOSE, product));
            isa.store(line, 0, sum);
        }
    }
}
