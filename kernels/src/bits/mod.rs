//! Row operations over GF(2), on tiles of eight rows.

pub(crate) mod panel;

use core::ops::Range;

use crate::isa::Isa;
use crate::kernels::{Elimination, Hit, Kernels, RowOperations, Scan};
use crate::matrix::{BLOCK, Line, Row, Shape, TILE};
use crate::{UNROLL, with_length};

/// The most blocks of a pivot row that are held in registers.
const STRIP: usize = if UNROLL { 8 } else { 2 };

const LANE_BITS: Line = [1, 2, 4, 8, 16, 32, 64, 128];

pub(crate) struct Bits<I>(pub I);

impl<I: Isa> RowOperations for Bits<I> {
    fn eliminate(&self, _: &Kernels, shape: &Shape, lines: &mut [Line], out: Elimination) -> usize {
        self.0.run(
            #[inline(always)]
            || panel::eliminate(self.0, shape, lines, out),
        )
    }

    fn exchange(&self, _: &Kernels, shape: &Shape, lines: &mut [Line], row: usize, column: usize) {
        self.0.run(
            #[inline(always)]
            || exchange(self.0, shape, lines, row, column, 0..shape.blocks()),
        );
    }

    fn add_multiple(
        &self,
        _: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        factor: u16,
        source: Row,
    ) {
        if factor != 0 {
            let tile = &mut lines[row / TILE * shape.stride..][..shape.blocks()];
            for (line, from) in tile.iter_mut().zip(source.lines) {
                line[row % TILE] ^= from[source.lane % TILE];
            }
        }
    }

    fn pivot_row(
        &self,
        shape: &Shape,
        lines: &[Line],
        column: usize,
        among: &[u64],
    ) -> Option<usize> {
        self.0.run(
            #[inline(always)]
            || pivot_row(self.0, shape, lines, column, among),
        )
    }

    /// On a small matrix, the calls would cost as much as the exchanges.
    #[cfg(any(x86_simd, neon_simd))]
    fn exchange_each(
        &self,
        _: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        let (isa, shape) = (self.0, &{ *shape });
        isa.run(
            #[inline(always)]
            || {
                crate::kernels::exchange_each(
                    lines,
                    places,
                    among,
                    #[inline(always)]
                    |lines, column, among| {
                        let row = pivot_row(isa, shape, lines, column, among)?;
                        exchange(isa, shape, lines, row, column, 0..shape.blocks());
                        Some(row)
                    },
                )
            },
        )
    }

    fn support(&self, row: Row, block: usize) -> u64 {
        row.lines[block][row.lane]
    }

    fn scan(&self, shape: &Shape, lines: &[Line], request: &Scan) -> Option<Hit> {
        self.0.run(
            #[inline(always)]
            || match request.offset {
                Some(_) => scan::<I, true>(self.0, shape, lines, request),
                None => scan::<I, false>(self.0, shape, lines, request),
            },
        )
    }
}

/// A bit for each row of a line that contains `bit`.
#[inline(always)]
fn rows_having<I: Isa>(isa: I, line: &Line, bit: I::Vector) -> u32 {
    let mut rows = 0;
    for at in (0..I::PARTS).map(|part| part * I::LANES) {
        rows |= isa.mask_bits(isa.having(isa.load(line, at), bit)) << at;
    }
    rows
}

#[inline(always)]
fn pivot_row<I: Isa>(
    isa: I,
    shape: &Shape,
    lines: &[Line],
    column: usize,
    among: &[u64],
) -> Option<usize> {
    let bit = isa.splat(1 << (column % BLOCK));
    for (chunk, &candidates) in among.iter().enumerate() {
        // Two tiles that hold candidates nearly always settle it, with a predictable branch.
        let mut rest = candidates;
        while rest != 0 {
            let first = rest.trailing_zeros() as usize & !(TILE - 1);
            let last = rest.ilog2() as usize & !(TILE - 1);
            let mut found = 0;
            for place in [first, (first + TILE).min(last)] {
                let tile = (chunk * 64 + place) / TILE;
                let line = &lines[tile * shape.stride + column / BLOCK];
                found |= u64::from(rows_having(isa, line, bit)) << place;
            }
            if found & rest != 0 {
                return Some(chunk * 64 + (found & rest).trailing_zeros() as usize);
            }
            rest &= !(0xffff << first);
        }
    }
    None
}

/// Pivot exchange on a range of blocks that includes the pivot's.
#[inline(always)]
fn exchange<I: Isa>(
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
        let length = (blocks.end - first).min(STRIP);
        with_length!(length, STRIP, [1, 2, 3, 4, 5, 6, 7, 8], |N| {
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
fn cancel<I: Isa, const N: usize>(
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
    let is_skipping = !UNROLL || (N >= 4 && I::LANES == TILE && lines.len() > 700);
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
fn xor_lane<I: Isa>(isa: I, line: &mut Line, lane: usize, value: I::Vector) {
    let at = lane / I::LANES * I::LANES;
    let chosen = isa.having(isa.load(&LANE_BITS, at), isa.splat(1 << lane));
    let sum = isa.xor_where(chosen, isa.load(line, at), value);
    isa.store(line, at, sum);
}

#[inline(always)]
fn scan<I: Isa, const OFFSET: bool>(
    isa: I,
    shape: &Shape,
    lines: &[Line],
    request: &Scan,
) -> Option<Hit> {
    let (weighed, blocks) = (request.weighed.div_ceil(BLOCK), shape.blocks());
    let Range { start, end } = request.rows;
    let (offset, lane) = match request.offset {
        Some(row) => (&row.lines[..blocks], row.lane % TILE),
        None => (lines.get(..blocks)?, 0),
    };
    let limit = isa.splat(u64::from(request.limit.min(i32::MAX as u32)));
    for index in start / TILE..end.div_ceil(TILE) {
        let tile = &lines[index * shape.stride..][..blocks];
        let mut weights = [0; TILE];
        let mut close = 0;
        for at in (0..I::PARTS).map(|part| part * I::LANES) {
            let mut sum = isa.splat(0);
            for (line, from) in tile[..weighed].iter().zip(offset) {
                let mut difference = isa.load(line, at);
                if OFFSET {
                    difference = isa.xor(difference, isa.splat(from[lane]));
                }
                sum = isa.add(sum, isa.popcount(difference));
            }
            close |= isa.at_most(sum, limit) << at;
            isa.store(&mut weights, at, sum);
        }
        while close != 0 {
            let place = close.trailing_zeros() as usize % TILE;
            close &= close - 1;
            let row = index * TILE + place;
            let mut tags = u64::from(weighed == blocks);
            for (line, from) in tile[weighed..].iter().zip(&offset[weighed..]) {
                tags |= line[place] ^ if OFFSET { from[lane] } else { 0 };
            }
            if tags != 0 && (start..end).contains(&row) {
                return Some(Hit { row, weight: weights[place] as u32 });
            }
        }
    }
    None
}
