//! Row operations over every field but GF(2), with one element in each byte lane.

pub(crate) mod arithmetic;
mod echelon;
pub(crate) mod factors;

use crate::isa::Isa;
use crate::kernels::{Elimination, Hit, Kernels, RowOperations, Scan};
use crate::matrix::{BLOCK, Line, Row, Shape, TILE, byte};
use crate::{UNROLL, with_length};
use arithmetic::{Arithmetic, Planes};

/// The most vectors of a pivot row that are held in registers.
const STRIP: usize = if UNROLL { 4 } else { 1 };

pub(crate) struct Lanes<I, A>(pub I, pub A);

impl<I: Isa, A: Arithmetic<I>> RowOperations for Lanes<I, A> {
    fn eliminate(
        &self,
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        out: Elimination,
    ) -> usize {
        self.echelon(on, shape, lines, out)
    }

    fn exchange(&self, on: &Kernels, shape: &Shape, lines: &mut [Line], row: usize, column: usize) {
        self.pivot(on, shape, lines, row, column, true);
    }

    fn add_multiple(
        &self,
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        factor: u16,
        source: Row,
    ) {
        let isa = self.0;
        let target = &mut lines[row * shape.stride..][..shape.stride];
        isa.run(
            #[inline(always)]
            || {
                let factor = Self::adding(isa, on, factor);
                for vector in 0..shape.columns.div_ceil(Self::WIDTH) {
                    let x = Self::load(isa, source.lines, vector);
                    let sum = A::subtract(isa, on, Self::load(isa, target, vector), factor, x);
                    Self::store(isa, target, vector, sum);
                }
            },
        );
    }

    fn pivot_row(
        &self,
        shape: &Shape,
        lines: &[Line],
        column: usize,
        among: &[u64],
    ) -> Option<usize> {
        for (chunk, &candidates) in among.iter().enumerate() {
            let mut rest = candidates;
            while rest != 0 {
                let row = chunk * 64 + rest.trailing_zeros() as usize;
                if Self::stored(&lines[row * shape.stride..], column) != 0 {
                    return Some(row);
                }
                rest &= rest - 1;
            }
        }
        None
    }

    fn support(&self, row: Row, block: usize) -> u64 {
        self.0.run(
            #[inline(always)]
            || Self::differing::<false>(self.0, &row.lines[block * A::PLANES..], &[]),
        )
    }

    fn scan(&self, shape: &Shape, lines: &[Line], request: &Scan) -> Option<Hit> {
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || match (request.offset, UNROLL && shape.blocks() == 1 && request.weighed > 0) {
                (Some(_), true) => Self::scan::<true, true>(isa, shape, lines, request),
                (Some(_), false) => Self::scan::<true, false>(isa, shape, lines, request),
                (None, true) => Self::scan::<false, true>(isa, shape, lines, request),
                (None, false) => Self::scan::<false, false>(isa, shape, lines, request),
            },
        )
    }
}

/// One pivot, and the vectors of each row that it is being applied to.
struct Strip {
    row: usize,
    column: usize,
    first: usize,
    /// The inverse of the pivot entry.
    inverse: u16,
    exchange: bool,
}

impl<I: Isa, A: Arithmetic<I>> Lanes<I, A> {
    /// Columns in a vector.
    const WIDTH: usize = 8 * I::LANES;

    /// The stored form of an entry of the row that `row` starts with.
    #[inline(always)]
    fn stored(row: &[Line], column: usize) -> usize {
        let plane = |plane| usize::from(byte(&row[column / BLOCK * A::PLANES + plane], column));
        if A::PLANES == 1 { plane(0) } else { plane(0) | plane(1) << 8 }
    }

    /// Makes the bounds checks of a loop over the rows once, ahead of it.
    #[inline(always)]
    fn check_strip<const N: usize>(on: &Kernels, stride: usize, column: usize, first: usize) {
        assert!(column / BLOCK * A::PLANES + A::PLANES - 1 < stride);
        assert!(!UNROLL || on.factors.len() >= factors::LEAST_WORDS);
        for index in 0..N {
            assert!((first + index) / I::PARTS * A::PLANES + A::PLANES - 1 < stride);
        }
    }

    #[inline(always)]
    fn load(isa: I, row: &[Line], vector: usize) -> Planes<I> {
        let (line, at) = (vector / I::PARTS * A::PLANES, vector % I::PARTS * I::LANES);
        [isa.load(&row[line], at), isa.load(&row[line + A::PLANES - 1], at)]
    }

    #[inline(always)]
    fn store(isa: I, row: &mut [Line], vector: usize, value: Planes<I>) {
        let (line, at) = (vector / I::PARTS * A::PLANES, vector % I::PARTS * I::LANES);
        for plane in 0..A::PLANES {
            isa.store(&mut row[line + plane], at, value[plane]);
        }
    }

    /// The factor with which `subtract` adds `scalar * x`.
    #[inline(always)]
    fn adding(isa: I, on: &Kernels, scalar: u16) -> A::Factor {
        A::factor(isa, on, A::stored(on, on.tables.neg(scalar)))
    }

    /// Scales the pivot row and clears the pivot column, or, for an exchange, replaces it with
    /// what becomes of the row's unit column. Without an exchange, earlier columns must be zero in
    /// the pivot row.
    fn pivot(
        &self,
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        column: usize,
        exchange: bool,
    ) {
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || {
                // A copy, so that the compiler sees that stores to the matrix leave it alone.
                let on = *on;
                let inverse = on
                    .tables
                    .inv(A::element(&on, Self::stored(&lines[row * shape.stride..], column)));
                for (first, length) in Self::strips(shape, column, exchange) {
                    let strip = Strip { row, column, first, inverse, exchange };
                    with_length!(length, STRIP, [1, 2, 3, 4], |N| {
                        Self::pivot_strip::<N>(isa, &on, shape.stride, lines, strip)
                    });
                }
            },
        );
    }

    /// The first vector and the length of each strip, from the start of the row or else from a
    /// pivot column on. Every strip reads that column, so the one that rewrites it comes last.
    #[inline(always)]
    fn strips(
        shape: &Shape,
        column: usize,
        is_whole: bool,
    ) -> impl Iterator<Item = (usize, usize)> {
        let (own, end) = (column / Self::WIDTH, shape.columns.div_ceil(Self::WIDTH));
        let (start, last) = if is_whole { (0, own / STRIP * STRIP) } else { (own, own) };
        let mut previous = None;
        core::iter::from_fn(move || {
            let after =
                if previous == Some(last) { return None } else { previous.unwrap_or(last) + STRIP };
            let first = *previous.insert(if after < end { after } else { start });
            Some((first, (end - first).min(STRIP)))
        })
    }

    #[inline(always)]
    fn pivot_strip<const N: usize>(
        isa: I,
        on: &Kernels,
        stride: usize,
        lines: &mut [Line],
        strip: Strip,
    ) {
        let zero = [isa.splat(0); 2];
        let scale = Self::adding(isa, on, strip.inverse);
        let mut scaled = [zero; N];
        let mut pivot = [zero; N];
        for index in 0..N {
            let vector = strip.first + index;
            let old = Self::load(isa, &lines[strip.row * stride..], vector);
            scaled[index] = A::subtract(isa, on, zero, scale, old);
            pivot[index] = scaled[index];
            if strip.exchange && vector == strip.column / Self::WIDTH {
                // With 1 + 1/a in the pivot's place, an entry e of that column becomes -e/a.
                let unit =
                    [isa.load(&UNITS[strip.column % 8], Self::unit_offset(strip.column)), zero[1]];
                pivot[index] = A::subtract(isa, on, scaled[index], scale, unit);
                let one = A::factor(isa, on, 1);
                scaled[index] = A::subtract(isa, on, pivot[index], one, unit);
            }
        }
        Self::check_strip::<N>(on, stride, strip.column, strip.first);
        let mut rest = &mut *lines;
        while let Some((row, later)) = rest.split_at_mut_checked(stride) {
            rest = later;
            let stored = Self::stored(row, strip.column);
            if I::LANES == 1 && stored == 0 {
                continue;
            }
            let factor = A::factor(isa, on, stored);
            for (index, &x) in pivot.iter().enumerate() {
                let vector = strip.first + index;
                let difference = A::subtract(isa, on, Self::load(isa, row, vector), factor, x);
                Self::store(isa, row, vector, difference);
            }
        }
        for (vector, x) in (strip.first..).zip(scaled) {
            Self::store(isa, &mut lines[strip.row * stride..], vector, x);
        }
    }

    /// Where to load from [`UNITS`] to get a one in the column's place in its vector.
    #[inline(always)]
    fn unit_offset(column: usize) -> usize {
        TILE - 1 - column % Self::WIDTH / 8
    }

    /// A bit for each column where the first blocks of two rows differ, or where one is nonzero.
    #[inline(always)]
    fn differing<const OFFSET: bool>(isa: I, row: &[Line], offset: &[Line]) -> u64 {
        let zero = isa.splat(0);
        let mut columns = 0;
        for part in 0..I::PARTS {
            let a = Self::load(isa, row, part);
            let b = if OFFSET { Self::load(isa, offset, part) } else { [zero; 2] };
            let bytes = match A::PLANES {
                1 => isa.differing_bytes(a[0], b[0]),
                _ => isa.differing_bytes(isa.or(isa.xor(a[0], b[0]), isa.xor(a[1], b[1])), zero),
            };
            columns |= bytes << (part * Self::WIDTH);
        }
        columns
    }

    /// `SINGLE` says that a row is one weighed block, the common case for codes from tables.
    #[inline(always)]
    fn scan<const OFFSET: bool, const SINGLE: bool>(
        isa: I,
        shape: &Shape,
        lines: &[Line],
        request: &Scan,
    ) -> Option<Hit> {
        let (weighed, blocks, stride) = match SINGLE {
            true => (1, 1, A::PLANES),
            false => (request.weighed.div_ceil(BLOCK), shape.blocks(), shape.stride),
        };
        let offset = match request.offset {
            Some(row) => &row.lines[..stride],
            None => lines.get(..stride)?,
        };
        let rows = lines.get(request.rows.start * stride..request.rows.end * stride)?;
        for (row, entries) in request.rows.clone().zip(rows.chunks_exact(stride)) {
            let mut weight = 0;
            for at in (0..weighed).map(|block| block * A::PLANES) {
                weight +=
                    Self::differing::<OFFSET>(isa, &entries[at..], &offset[at..]).count_ones();
            }
            if weight <= request.limit {
                let mut tags = u64::from(weighed == blocks);
                for at in (weighed..blocks).map(|block| block * A::PLANES) {
                    tags |= Self::differing::<OFFSET>(isa, &entries[at..], &offset[at..]);
                }
                if tags != 0 {
                    return Some(Hit { row, weight });
                }
            }
        }
        None
    }
}

/// For each byte of a word, that byte set to one, with seven zero words on either side.
static UNITS: [[u64; 2 * TILE - 1]; 8] = {
    let mut units = [[0; 2 * TILE - 1]; 8];
    let mut place = 0;
    while place < 8 {
        units[place][TILE - 1] = 1 << (8 * place);
        place += 1;
    }
    units
};
