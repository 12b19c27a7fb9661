//! Binary elimination, one block of columns (a *panel*) at a time.
//!
//! Pivot exchanges confined to the panel leave in its pivot columns the coefficients T with which
//! each row takes in the panel's old pivot rows P. The other blocks then get `T * P` in one pass
//! instead of 64.

use core::ops::Range;

use super::exchange::{cancel, exchange, rows_having, xor_lane};
use super::product::{Update, add_product};
use crate::ON_HOST;
use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, Shape, TILE};
use crate::operations::Elimination;

/// Whether the other blocks wait for the end of the panel. That keeps kilobytes on the stack, which
/// a microcontroller cannot spare.
const fn defers<I: Isa>() -> bool {
    I::LANES > 1 && ON_HOST
}

#[inline(always)]
pub(super) fn eliminate<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    mut out: Elimination,
) -> usize {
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
            if const { defers::<I>() } {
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
        if const { defers::<I>() } {
            set_pivots(lines);
            for blocks in [first_block..panel, panel + 1..shape.blocks()] {
                update(isa, shape.stride, lines, blocks, first_row, pivots);
            }
        }
        if out.origins.is_none() {
            for tile in lines.chunks_exact_mut(shape.stride) {
                for word in &mut tile[panel] {
                    *word &= !found;
                }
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
        tile += 2;
        wanted = !0;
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
        add_product(isa, Update { lines, stride, panel, blocks, sources: &sources });
    }
}
