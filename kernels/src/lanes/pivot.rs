//! One pivot, or a pair, applied to a *strip* of vectors at a time that is held in registers.

use super::arithmetic::{Arithmetic, Planes};
use super::{factors, rows};
use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, Shape, TILE};
use crate::operations::Context;
use crate::{ON_HOST, with_length};

/// One arithmetic on one instruction set.
pub(crate) struct Lanes<I, A>(pub I, pub A);

/// Two pivots in adjacent rows and columns.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub row: usize,
    pub column: usize,
    /// The inverse of their 2 x 2 block.
    pub inverse: [[u16; 2]; 2],
}

/// The steps of an elimination. Behind this trait, one copy of its loop serves every back end.
pub(super) trait Pivoting {
    /// The columns in a vector.
    fn width(&self) -> usize;

    /// Whether [`Pivoting::pivot_pair`] exists.
    fn has_pairs(&self) -> bool;

    /// Scales the pivot row and clears the pivot column, or, for an exchange, replaces it with
    /// what becomes of the row's unit column. Without an exchange, earlier columns must be zero in
    /// the pivot row.
    fn pivot(
        &self,
        on: &Context,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        column: usize,
        is_exchange: bool,
    );

    /// Two pivots without exchange, in one pass over the rows.
    fn pivot_pair(&self, on: &Context, shape: &Shape, lines: &mut [Line], pair: &Pair);
}

impl<I: Isa, A: Arithmetic<I>> Pivoting for Lanes<I, A> {
    fn width(&self) -> usize {
        Self::WIDTH
    }

    fn has_pairs(&self) -> bool {
        Self::HAS_PAIRS
    }

    fn pivot(
        &self,
        on: &Context,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        column: usize,
        is_exchange: bool,
    ) {
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || {
                // A copy, so that the compiler sees that stores to the matrix leave it alone.
                let on = *on;
                let entry = A::element(&on, Self::stored(&lines[row * shape.stride..], column));
                let inverse = on.tables.inv(entry);
                for (first, length) in Self::strips(shape, column, is_exchange) {
                    let strip = Strip { row, column, first, inverse, is_exchange };
                    with_length!(length, I::BYTE_STRIP, [1, 2, 3, 4], |N| {
                        Self::pivot_strip::<N>(isa, &on, shape.stride, lines, strip)
                    });
                }
            },
        );
    }

    fn pivot_pair(&self, on: &Context, shape: &Shape, lines: &mut [Line], pair: &Pair) {
        if !Self::HAS_PAIRS {
            unreachable!();
        }
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || {
                let (on, pair) = (*on, *pair);
                for (first, length) in Self::strips(shape, pair.column, false) {
                    with_length!(length, I::BYTE_STRIP, [1, 2, 3, 4], |N| {
                        Self::pair_strip::<N>(isa, &on, shape.stride, lines, pair, first)
                    });
                }
            },
        );
    }
}

/// One pivot, and the vectors of each row that it is being applied to.
struct Strip {
    row: usize,
    column: usize,
    first: usize,
    /// The inverse of the pivot entry.
    inverse: u16,
    is_exchange: bool,
}

/// The first vector and the length of each strip of the vectors `start..end`.
///
/// Every strip reads the pivot column, so the one that rewrites it must come last. They therefore
/// begin after that one, and wrap round.
struct Strips {
    start: usize,
    end: usize,
    length: usize,
    /// The first vector of the strip that has the pivot column.
    last: usize,
    /// The first vector of the strip before the next one, until all are done.
    previous: Option<usize>,
}

impl Iterator for Strips {
    type Item = (usize, usize);

    #[inline(always)]
    fn next(&mut self) -> Option<(usize, usize)> {
        let mut first = self.previous? + self.length;
        if first >= self.end {
            first = self.start;
        }
        self.previous = if first == self.last { None } else { Some(first) };
        Some((first, self.length.min(self.end - first)))
    }
}

impl<I: Isa, A: Arithmetic<I>> Lanes<I, A> {
    /// The columns in a vector.
    pub(super) const WIDTH: usize = 8 * I::LANES;
    /// Pairs double the code, so they go with unrolling.
    const HAS_PAIRS: bool = I::BYTE_STRIP > 1;

    #[inline(always)]
    fn stored(row: &[Line], column: usize) -> usize {
        rows::stored(A::PLANES, row, column)
    }

    #[inline(always)]
    pub(super) fn load(isa: I, row: &[Line], vector: usize) -> Planes<I> {
        rows::load(isa, A::PLANES, row, vector)
    }

    #[inline(always)]
    pub(super) fn store(isa: I, row: &mut [Line], vector: usize, value: Planes<I>) {
        let (line, at) = (vector / I::PARTS * A::PLANES, vector % I::PARTS * I::LANES);
        isa.store(&mut row[line], at, value[0]);
        if A::PLANES == 2 {
            isa.store(&mut row[line + 1], at, value[1]);
        }
    }

    /// The factor with which `subtract` adds `scalar * x`.
    #[inline(always)]
    pub(super) fn adding(isa: I, on: &Context, scalar: u16) -> A::Factor {
        A::factor(isa, on, A::stored(on, on.tables.neg(scalar)))
    }

    /// Makes the bounds checks of a loop over the rows once, ahead of it.
    #[inline(always)]
    fn check_strip<const N: usize>(on: &Context, stride: usize, column: usize, first: usize) {
        assert!(column / BLOCK * A::PLANES + A::PLANES - 1 < stride);
        assert!(!ON_HOST || on.factors.len() >= factors::LEAST_WORDS);
        for index in 0..N {
            assert!((first + index) / I::PARTS * A::PLANES + A::PLANES - 1 < stride);
        }
    }

    /// The strips of the whole row, or else of the part from a pivot column on.
    #[inline(always)]
    fn strips(shape: &Shape, column: usize, is_whole: bool) -> Strips {
        let own = column / Self::WIDTH;
        let start = if is_whole { 0 } else { own };
        let last = if is_whole { own / I::BYTE_STRIP * I::BYTE_STRIP } else { own };
        let end = shape.columns.div_ceil(Self::WIDTH);
        Strips { start, end, length: I::BYTE_STRIP, last, previous: Some(last) }
    }

    /// A vector that is one in a column's place and zero elsewhere.
    #[inline(always)]
    fn unit(isa: I, column: usize) -> Planes<I> {
        if I::LANES == 1 {
            // This keeps the table, of nearly a kilobyte, out of firmware.
            return [isa.splat(1 << (8 * (column % 8))), isa.splat(0)];
        }
        let word = column % Self::WIDTH / 8;
        [isa.load(&UNITS[column % 8], TILE - 1 - word), isa.splat(0)]
    }

    #[inline(always)]
    fn pivot_strip<const N: usize>(
        isa: I,
        on: &Context,
        stride: usize,
        lines: &mut [Line],
        strip: Strip,
    ) {
        let zero = [isa.splat(0); 2];
        let scale = Self::adding(isa, on, strip.inverse);
        // What the pivot row becomes, and what the other rows subtract multiples of.
        let mut scaled = [zero; N];
        let mut pivot = [zero; N];
        for index in 0..N {
            let vector = strip.first + index;
            let old = Self::load(isa, &lines[strip.row * stride..], vector);
            scaled[index] = A::subtract(isa, on, zero, scale, old);
            pivot[index] = scaled[index];
            if strip.is_exchange && vector == strip.column / Self::WIDTH {
                // With 1 + 1/a in the pivot's place, an entry e of that column becomes -e/a.
                let unit = Self::unit(isa, strip.column);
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
            // Only without vectors does a row cost more than a mispredicted branch.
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
        for (index, &x) in scaled.iter().enumerate() {
            Self::store(isa, &mut lines[strip.row * stride..], strip.first + index, x);
        }
    }

    #[inline(always)]
    fn pair_strip<const N: usize>(
        isa: I,
        on: &Context,
        stride: usize,
        lines: &mut [Line],
        pair: Pair,
        first: usize,
    ) {
        // The two new pivot rows: the inverse of the block times the two old ones.
        let mut pivots = [[[isa.splat(0); 2]; N]; 2];
        for (pivot, factors) in pivots.iter_mut().zip(&pair.inverse) {
            for (old, &factor) in factors.iter().enumerate() {
                let factor = Self::adding(isa, on, factor);
                for (index, sum) in pivot.iter_mut().enumerate() {
                    let x = Self::load(isa, &lines[(pair.row + old) * stride..], first + index);
                    *sum = A::subtract(isa, on, *sum, factor, x);
                }
            }
        }
        Self::check_strip::<N>(on, stride, pair.column, first);
        Self::check_strip::<0>(on, stride, pair.column + 1, first);
        let mut rest = &mut *lines;
        while let Some((row, later)) = rest.split_at_mut_checked(stride) {
            rest = later;
            let left = A::factor(isa, on, Self::stored(row, pair.column));
            let right = A::factor(isa, on, Self::stored(row, pair.column + 1));
            for (index, (&x, &y)) in pivots[0].iter().zip(&pivots[1]).enumerate() {
                let vector = first + index;
                let half = A::subtract(isa, on, Self::load(isa, row, vector), left, x);
                Self::store(isa, row, vector, A::subtract(isa, on, half, right, y));
            }
        }
        for (row, pivot) in (pair.row..).zip(&pivots) {
            for (index, &x) in pivot.iter().enumerate() {
                Self::store(isa, &mut lines[row * stride..], first + index, x);
            }
        }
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
