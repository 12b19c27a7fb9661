//! Row operations over GF(2), on tiles of eight rows.

mod exchange;
mod panel;
mod product;
#[cfg(x86_simd)]
mod strips;

use core::ops::Range;

use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, Row, Shape, TILE};
use crate::operations::{Context, Elimination, Hit, RowOperations, Scan};
use exchange::{exchange, rows_having};

/// A bit for each row of two tiles.
const TWO_TILES: u64 = (1 << (2 * TILE)) - 1;

pub(crate) struct Bits<I>(pub I);

impl<I: Isa> RowOperations for Bits<I> {
    fn eliminate(&self, _: &Context, shape: &Shape, lines: &mut [Line], out: Elimination) -> usize {
        self.0.run(
            #[inline(always)]
            || panel::eliminate(self.0, shape, lines, out),
        )
    }

    fn exchange(&self, _: &Context, shape: &Shape, lines: &mut [Line], row: usize, column: usize) {
        self.0.run(
            #[inline(always)]
            || exchange(self.0, shape, lines, row, column, 0..shape.blocks()),
        );
    }

    fn add_multiple(
        &self,
        _: &Context,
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
        _: &Context,
        shape: &Shape,
        lines: &mut [Line],
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        // A copy, so that the compiler sees that stores to the matrix leave it alone.
        let shape = &{ *shape };
        let isa = self.0;
        #[cfg(x86_simd)]
        if let Some(isa) = isa.shuffles().filter(|_| strips::suit(shape, places.len())) {
            return strips::exchange_each(isa, shape, lines, places, among);
        }
        isa.run(
            #[inline(always)]
            || {
                crate::operations::exchange_each(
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
            // The first rows of the first and the last tile that hold a candidate.
            let first = rest.trailing_zeros() as usize / TILE * TILE;
            let last = rest.ilog2() as usize / TILE * TILE;
            let mut found = 0;
            for place in [first, (first + TILE).min(last)] {
                let tile = (chunk * 64 + place) / TILE;
                let line = &lines[tile * shape.stride + column / BLOCK];
                found |= u64::from(rows_having(isa, line, bit)) << place;
            }
            if found & rest != 0 {
                return Some(chunk * 64 + (found & rest).trailing_zeros() as usize);
            }
            rest &= !(TWO_TILES << first);
        }
    }
    None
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
            // Where there are no tags, every row counts.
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
