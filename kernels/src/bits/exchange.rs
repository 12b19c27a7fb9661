//! One pivot over GF(2), applied to a *strip* of blocks at a time that is held in registers.

use core::ops::Range;

use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, Shape, TILE};
use crate::{ON_HOST, with_length};

/// The lines that stay in a first-level cache: a little under the 48 KiB of CPUs with AVX-512.
const CACHED_LINES: usize = 700;
/// The shortest strip whose stores cost more than a test that may skip them. A tuned value.
const LEAST_SKIPPED_BLOCKS: usize = 4;

/// Bit i in lane i.
const LANE_BITS: Line = [1, 2, 4, 8, 16, 32, 64, 128];

/// A bit for each row of a line that contains `bit`.
#[inline(always)]
pub(super) fn rows_having<I: Isa>(isa: I, line: &Line, bit: I::Vector) -> u32 {
    let mut rows = 0;
    for at in (0..I::PARTS).map(|part| part * I::LANES) {
        rows |= isa.mask_bits(isa.having(isa.load(line, at), bit)) << at;
    }
    rows
}

/// Pivot exchange on a range of blocks that includes the pivot's.
#[inline(always)]
pub(super) fn exchange<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &mut [Line],
    row: usize,
    column: usize,
    blocks: Range<usize>,
) {
    // The pivot column stays as it is, so the strips can go in any order.
    let mut first = blocks.start;
    while first < blocks.end {
        let length = (blocks.end - first).min(I::BIT_STRIP);
        with_length!(length, I::BIT_STRIP, [1, 2, 3, 4, 5, 6, 7, 8], |N| {
            exchange_strip::<I, N>(isa, shape.stride, lines, row, column, first)
        });
        first += length;
    }
}

#[inline(always)]
fn exchange_strip<I: Isa, const N: usize>(
    isa: I,
    stride: usize,
    lines: &mut [Line],
    row: usize,
    column: usize,
    first: usize,
) {
    let (block, bit) = (column / BLOCK, 1 << (column % BLOCK));
    let own = row / TILE * stride + first;
    let mut pivot = [isa.splat(0); N];
    for (index, line) in lines[own..][..N].iter().enumerate() {
        let kept = isa.splat(if first + index == block { !bit } else { !0 });
        pivot[index] = isa.and(isa.splat_lane(line, row % TILE), kept);
    }
    cancel(isa, stride, lines, column, first, &pivot);
    // The pivot row cancelled itself along with the others. Restoring it by whole vectors lets the
    // next loads take their data straight from these stores.
    for (line, &pivot) in lines[own..][..N].iter_mut().zip(&pivot) {
        xor_lane(isa, line, row % TILE, pivot);
    }
}

/// Adds `pivot` to the blocks from `first` on of every row that is nonzero in a column.
#[inline(always)]
pub(super) fn cancel<I: Isa, const N: usize>(
    isa: I,
    stride: usize,
    mut lines: &mut [Line],
    column: usize,
    first: usize,
    pivot: &[I::Vector; N],
) {
    let (block, bit) = (column / BLOCK, isa.splat(1 << (column % BLOCK)));
    assert!(block < stride && first < stride && N <= stride - first);
    // Skipping pays on small cores, which have no branch to mispredict, and on sparse matrices that
    // are past the first-level cache. On dense ones the branch is predictable.
    let is_skipping =
        !ON_HOST || (N >= LEAST_SKIPPED_BLOCKS && I::LANES == TILE && lines.len() > CACHED_LINES);
    while let Some((tile, later)) = lines.split_at_mut_checked(stride) {
        lines = later;
        for at in (0..I::PARTS).map(|part| part * I::LANES) {
            let chosen = isa.having(isa.load(&tile[block], at), bit);
            if is_skipping && isa.mask_bits(chosen) == 0 {
                continue;
            }
            let strip = &mut tile[first..][..N];
            for index in 0..N {
                let sum = isa.xor_where(chosen, isa.load(&strip[index], at), pivot[index]);
                isa.store(&mut strip[index], at, sum);
            }
        }
    }
}

/// Adds the word in every lane of `value` to one row of a line.
#[inline(always)]
pub(super) fn xor_lane<I: Isa>(isa: I, line: &mut Line, lane: usize, value: I::Vector) {
    let at = lane / I::LANES * I::LANES;
    let chosen = isa.having(isa.load(&LANE_BITS, at), isa.splat(1 << lane));
    let sum = isa.xor_where(chosen, isa.load(line, at), value);
    isa.store(line, at, sum);
}
