//! Elimination over fields other than GF(2).
//!
//! Its speed is that of the stores, so it saves them in two ways. It takes pivots in pairs where it
//! can, and it moves the rows to the ends of their vectors, where finished columns drop out of the
//! work a whole vector sooner.

use super::pivot::{Pair, Pivoting};
use super::rows::stored;
use crate::ON_HOST;
use crate::matrix::{BLOCK, Line, Shape, decode};
use crate::operations::{Context, Elimination};

pub(super) fn eliminate<const PLANES: usize>(
    pivoting: &dyn Pivoting,
    on: &Context,
    shape: &Shape,
    lines: &mut [Line],
    mut out: Elimination,
) -> usize {
    let may_save_stores = ON_HOST && out.origins.is_none();
    let may_pair = may_save_stores && pivoting.has_pairs();
    let may_shift = may_save_stores && PLANES == 1 && shape.columns > BLOCK;
    let row_words = shape.columns.div_ceil(8);
    let mut shift = 0;
    if may_shift {
        // The spare whole words of a row's last vector.
        shift = (shape.columns.next_multiple_of(pivoting.width()) - shape.columns) / 8;
    }
    if shift > 0 {
        for row in lines.chunks_exact_mut(shape.stride) {
            row.as_flattened_mut().copy_within(..row_words, shift);
        }
    }
    // The columns before `start` now hold stale entries, which are never pivots.
    let start = 8 * shift;
    let shape = &shape.widened(start);
    let (mut rank, mut column) = (0, start);
    while column < shape.columns && rank < shape.rows {
        let is_nonzero = |row: &usize| stored(PLANES, &lines[row * shape.stride..], column) != 0;
        let Some(row) = (rank..shape.rows).find(is_nonzero) else {
            column += 1;
            continue;
        };
        if row != rank {
            shape.swap_rows(lines, rank, row);
        }
        if let Some(origins) = &mut out.origins {
            origins.swap(rank, row);
        }
        let mut taken = 1;
        if may_pair && let Some(pair) = find_pair::<PLANES>(on, shape, lines, rank, column) {
            pivoting.pivot_pair(on, shape, lines, &pair);
            taken = 2;
        } else {
            pivoting.pivot(on, shape, lines, rank, column, out.origins.is_some());
        }
        for _ in 0..taken {
            out.pivots[rank] = (column - start) as u32;
            rank += 1;
            column += 1;
        }
    }
    if shift > 0 {
        for row in lines.chunks_exact_mut(shape.stride) {
            let row = row.as_flattened_mut();
            row.copy_within(shift..shift + row_words, 0);
            row[row_words..row_words + shift].fill(0);
        }
    }
    rank
}

/// Brings a second pivot row next to the first, unless the next column has no pivot.
#[inline(always)]
fn find_pair<const PLANES: usize>(
    on: &Context,
    shape: &Shape,
    lines: &mut [Line],
    row: usize,
    column: usize,
) -> Option<Pair> {
    if column + 1 == shape.columns {
        return None;
    }
    let tables = &on.tables;
    let entry = |lines: &[Line], row: usize, column: usize| {
        decode(on.field(), stored(PLANES, &lines[row * shape.stride..], column) as u16)
    };
    let (a, b) = (entry(lines, row, column), entry(lines, row, column + 1));
    for other in row + 1..shape.rows {
        let (c, d) = (entry(lines, other, column), entry(lines, other, column + 1));
        let determinant = tables.add(tables.mul(a, d), tables.neg(tables.mul(b, c)));
        if determinant != 0 {
            if other != row + 1 {
                shape.swap_rows(lines, row + 1, other);
            }
            let scale = tables.inv(determinant);
            let inverse = [
                [tables.mul(d, scale), tables.mul(tables.neg(b), scale)],
                [tables.mul(tables.neg(c), scale), tables.mul(a, scale)],
            ];
            return Some(Pair { row, column, inverse });
        }
    }
    None
}
