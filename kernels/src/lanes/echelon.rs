//! Elimination over fields other than GF(2).
//!
//! Its speed is that of the stores, so it saves them in two ways. It takes pivots in pairs where it
//! can, and it moves the rows to the ends of their vectors, where finished columns drop out of the
//! work a whole vector sooner.

use super::arithmetic::Arithmetic;
use super::{Lanes, STRIP};
use crate::isa::Isa;
use crate::kernels::{Elimination, Kernels};
use crate::matrix::{BLOCK, Line, Shape};
use crate::{UNROLL, with_length};

/// Two pivots in adjacent rows and columns.
#[derive(Clone, Copy)]
struct Pair {
    row: usize,
    column: usize,
    /// The inverse of their 2 x 2 block.
    inverse: [[u16; 2]; 2],
}

impl<I: Isa, A: Arithmetic<I>> Lanes<I, A> {
    pub(super) fn echelon(
        &self,
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        mut out: Elimination,
    ) -> usize {
        let is_plain = UNROLL && out.origins.is_none();
        let has_vectors = is_plain && A::PLANES == 1 && shape.columns > BLOCK;
        let shift = if has_vectors { shape.columns.wrapping_neg() % Self::WIDTH / 8 } else { 0 };
        let words = shape.columns.div_ceil(8);
        for row in lines.chunks_exact_mut(shape.stride).take_while(|_| shift > 0) {
            row.as_flattened_mut().copy_within(..words, shift);
        }
        // The columns before `start` now hold stale entries, which are never pivots.
        let (start, shape) = (8 * shift, &shape.widened(8 * shift));
        let (mut rank, mut column) = (0, start);
        while column < shape.columns && rank < shape.rows {
            let nonzero = |row: &usize| Self::stored(&lines[row * shape.stride..], column) != 0;
            let Some(row) = (rank..shape.rows).find(nonzero) else {
                column += 1;
                continue;
            };
            if row != rank {
                shape.swap_rows(lines, rank, row);
            }
            if let Some(origins) = &mut out.origins {
                origins.swap(rank, row);
            }
            let is_pair = is_plain && self.try_pair(on, shape, lines, rank, column);
            if !is_pair {
                self.pivot(on, shape, lines, rank, column, out.origins.is_some());
            }
            for _ in 0..=usize::from(is_pair) {
                out.pivots[rank] = (column - start) as u32;
                (rank, column) = (rank + 1, column + 1);
            }
        }
        for row in lines.chunks_exact_mut(shape.stride).take_while(|_| shift > 0) {
            let row = row.as_flattened_mut();
            row.copy_within(shift..shift + words, 0);
            row[words..words + shift].fill(0);
        }
        rank
    }

    /// Pivots on an entry and on the next column too, unless that column has no pivot.
    fn try_pair(
        &self,
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        column: usize,
    ) -> bool {
        let isa = self.0;
        isa.run(
            #[inline(always)]
            || {
                let on = *on;
                let Some(pair) = Self::find_pair(&on, shape, lines, row, column) else {
                    return false;
                };
                for (first, length) in Self::strips(shape, column, false) {
                    with_length!(length, STRIP, [1, 2, 3, 4], |N| {
                        Self::pair_strip::<N>(isa, &on, shape.stride, lines, pair, first)
                    });
                }
                true
            },
        )
    }

    /// Brings a second pivot row next to the first.
    #[inline(always)]
    fn find_pair(
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        column: usize,
    ) -> Option<Pair> {
        let tables = &on.tables;
        let entries = |lines: &[Line], row: usize| {
            let entry = |column| A::element(on, Self::stored(&lines[row * shape.stride..], column));
            [entry(column), entry(column + 1)]
        };
        let [a, b] = (column + 1 < shape.columns).then(|| entries(lines, row))?;
        for other in row + 1..shape.rows {
            let [c, d] = entries(lines, other);
            let determinant = tables.add(tables.mul(a, d), tables.neg(tables.mul(b, c)));
            if determinant != 0 {
                if other != row + 1 {
                    shape.swap_rows(lines, row + 1, other);
                }
                let scale = tables.inv(determinant);
                let (b, c) = (tables.neg(b), tables.neg(c));
                let inverse = [
                    [tables.mul(d, scale), tables.mul(b, scale)],
                    [tables.mul(c, scale), tables.mul(a, scale)],
                ];
                return Some(Pair { row, column, inverse });
            }
        }
        None
    }

    #[inline(always)]
    fn pair_strip<const N: usize>(
        isa: I,
        on: &Kernels,
        stride: usize,
        lines: &mut [Line],
        pair: Pair,
        first: usize,
    ) {
        let mut pivots = [[[isa.splat(0); 2]; N]; 2];
        for (pivot, factors) in pivots.iter_mut().zip(pair.inverse) {
            for (row, factor) in (pair.row..).zip(factors) {
                let factor = Self::adding(isa, on, factor);
                for (vector, sum) in (first..).zip(&mut *pivot) {
                    *sum = A::subtract(
                        isa,
                        on,
                        *sum,
                        factor,
                        Self::load(isa, &lines[row * stride..], vector),
                    );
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
            for (vector, &x) in (first..).zip(pivot) {
                Self::store(isa, &mut lines[row * stride..], vector, x);
            }
        }
    }
}
