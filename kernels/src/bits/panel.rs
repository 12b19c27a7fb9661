//! Binary elimination, one block of columns (a *panel*) at a time.
//!
//! Pivot exchanges confined to the panel leave in its pivot columns the coefficients T with which
//! each row takes in the panel's old pivot rows P. The other blocks then get `T * P` in one pass
//! instead of 64.

use core::ops::Range;

use super::{STRIP, cancel, exchange, rows_having, xor_lane};
use crate::isa::Isa;
use crate::kernels::Elimination;
use crate::matrix::{BLOCK, Line, Shape, TILE};

/// A request to add `T * P` to at most eight blocks of every row.
pub(crate) struct Update<'a> {
    lines: &'a mut [Line],
    stride: usize,
    /// The block that holds T.
    panel: usize,
    blocks: Range<usize>,
    /// P: the blocks of the pivot row for each column of the panel, or zero if it has none.
    sources: &'a [Line; BLOCK],
}

#[inline(always)]
pub(super) fn eliminate<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    mut out: Elimination,
) -> usize {
    // The deferred update keeps kilobytes on the stack, which a microcontroller cannot spare.
    let deferred = I::LANES > 1 && STRIP == TILE;
    let mut rank = 0;
    for panel in 0..shape.blocks() {
        let first_block = if out.origins.is_some() { 0 } else { panel };
        let first_row = rank;
        let mut found = 0u64;
        for column in panel * BLOCK..shape.columns.min((panel + 1) * BLOCK) {
            if rank == shape.rows {
                break;
            }
            let Some(row) = first_having(isa, shape, lines, column, rank) else {
                continue;
            };
            if let Some(origins) = &mut out.origins {
                origins.swap(rank, row);
            }
            if deferred {
                pivot_in_panel(isa, shape, lines, [rank, row], column);
            } else {
                shape.swap_rows(lines, rank, row);
                exchange(isa, shape, lines, rank, column, first_block..shape.blocks());
            }
            out.pivots[rank] = column as u32;
            found |= 1 << (column % BLOCK);
            rank += 1;
        }
        if found == 0 {
            continue;
        }
        let pivots = &out.pivots[first_row..rank];
        let set_pivots = |lines: &mut [Line]| {
            for (row, column) in (first_row..).zip(pivots) {
                lines[row / TILE * shape.stride + panel][row % TILE] ^= 1 << (column % 64);
            }
        };
        if deferred {
            set_pivots(lines);
            for blocks in [first_block..panel, panel + 1..shape.blocks()] {
                update(isa, shape.stride, lines, blocks, first_row, pivots);
            }
        }
        if out.origins.is_none() {
            for tile in lines.chunks_exact_mut(shape.stride) {
                tile[panel].iter_mut().for_each(|word| *word &= !found);
            }
            set_pivots(lines);
        }
    }
    rank
}

/// Moves the second row to the place of the first, and exchanges on it within the panel.
///
/// Its own pivot bit is left flipped, for the caller to flip back after the panel: without the bit
/// it does not cancel itself. The panel is written by whole vectors, because a load of a line that
/// was just written in part would wait for the store.
#[inline(always)]
fn pivot_in_panel<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    rows: [usize; 2],
    column: usize,
) {
    let (panel, bit) = (column / BLOCK, isa.splat(1 << (column % BLOCK)));
    let [to, from] = rows.map(|row| row / TILE * shape.stride + panel);
    let pivot = isa.splat_lane(&lines[from], rows[1] % TILE);
    let change = isa.xor(pivot, isa.splat_lane(&lines[to], rows[0] % TILE));
    xor_lane(isa, &mut lines[from], rows[1] % TILE, change);
    xor_lane(isa, &mut lines[to], rows[0] % TILE, isa.xor(change, bit));
    cancel(isa, shape.stride, lines, column, panel, &[isa.xor(pivot, bit)]);
    let [a, b] = rows.map(|row| row / TILE * shape.stride * TILE + row % TILE);
    for block in (0..shape.blocks()).filter(|&block| block != panel) {
        lines.as_flattened_mut().swap(a + block * TILE, b + block * TILE);
    }
}

/// The first row from `start` on that is nonzero in a column.
#[inline(always)]
fn first_having<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &[Line],
    column: usize,
    start: usize,
) -> Option<usize> {
    let bit = isa.splat(1 << (column % BLOCK));
    let last = (shape.rows - 1) / TILE;
    let mut wanted = !0 << (start % TILE);
    let mut tile = start / TILE;
    while tile <= last {
        let line = &lines[tile * shape.stride + column / BLOCK];
        let mut rows = rows_having(isa, line, bit);
        // Looking at two tiles at once makes the branch below predictable.
        if tile < last {
            rows |= rows_having(isa, &lines[(tile + 1) * shape.stride + column / BLOCK], bit) << 8;
        }
        if rows & wanted != 0 {
            return Some(tile * TILE + (rows & wanted).trailing_zeros() as usize);
        }
        (tile, wanted) = (tile + 2, !0);
    }
    None
}

/// Brings `blocks` up to date with a panel whose pivot rows start at `first_row`.
#[inline(always)]
fn update<I: Isa>(
    isa: I,
    stride: usize,
    lines: &mut [Line],
    blocks: Range<usize>,
    first_row: usize,
    pivots: &[u32],
) {
    let panel = pivots[0] as usize / BLOCK;
    for first in blocks.clone().step_by(TILE) {
        let blocks = first..blocks.end.min(first + TILE);
        let mut sources = [[0; TILE]; BLOCK];
        for (row, &column) in (first_row..).zip(pivots) {
            let tile = &mut lines[row / TILE * stride..][blocks.clone()];
            for (source, line) in sources[column as usize % BLOCK].iter_mut().zip(tile) {
                *source = core::mem::take(&mut line[row % TILE]);
            }
        }
        isa.update(Update { lines, stride, panel, blocks, sources: &sources });
    }
}

/// The product by the method of the Four Russians: a table of sums for every four pivots.
#[inline(always)]
pub(crate) fn four_russians<I: Isa>(isa: I, update: Update) {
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
///
/// `permute` gathers the bytes of a vector in the order that a line lists.
#[cfg(x86_simd)]
#[inline(always)]
pub(crate) fn affine_products<I: Isa>(
    isa: I,
    update: Update,
    permute: impl Fn(&Line, I::Vector) -> I::Vector,
) {
    /// Byte j of lane i comes from byte `first + i * lane_step` of lane j, or of lane 7 - j.
    const fn gather(first: u64, lane_step: u64, reversed: bool) -> Line {
        let lanes: u64 = 0x3830_2820_1810_0800;
        let mut order = [if reversed { lanes.swap_bytes() } else { lanes }; TILE];
        let mut lane = 0;
        while lane < TILE {
            order[lane] += (first + lane as u64 * lane_step) * 0x0101_0101_0101_0101;
            lane += 1;
        }
        order
    }
    let transpose = const { gather(0, 1, false) };
    let unit_bytes = isa.splat(0x0102_0408_1020_4080);

    // Lane b of `matrices[block][group]` maps eight coefficients to byte b of the block's product.
    let mut matrices = [[isa.splat(0); TILE]; TILE];
    for (block, matrices) in matrices[..update.blocks.len()].iter_mut().enumerate() {
        for (matrix, sources) in matrices.iter_mut().zip(update.sources.as_chunks::<TILE>().0) {
            let mut words = [0; TILE];
            for (word, source) in words.iter_mut().zip(sources) {
                *word = source[block];
            }
            let bytes = permute(&const { gather(0, 1, true) }, isa.load(&words, 0));
            *matrix = isa.affine(bytes, unit_bytes);
        }
    }
    for tile in update.lines.chunks_exact_mut(update.stride) {
        let panel = isa.load(&tile[update.panel], 0);
        let mut coefficients = [panel; TILE];
        for (group, bytes) in coefficients.iter_mut().enumerate() {
            *bytes = permute(&gather(group as u64, 0, false), panel);
        }
        for (line, matrices) in tile[update.blocks.clone()].iter_mut().zip(&matrices) {
            let mut product = isa.splat(0);
            for (matrix, bytes) in matrices.iter().zip(coefficients) {
                product = isa.xor(product, isa.affine(*matrix, bytes));
            }
            let sum = isa.xor(isa.load(line, 0), permute(&transpose, product));
            isa.store(line, 0, sum);
        }
    }
}
