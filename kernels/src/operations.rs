//! The row operations that every encoding offers, and their arguments.

use core::ops::Range;

use crate::field::{Field, Tables};
use crate::matrix::{Line, Row, Shape};

/// The tables that a row operation computes with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub tables: Tables<'a>,
    /// Multiplication tables, in the form that the back end wants.
    pub factors: &'a [u64],
}

impl Context<'_> {
    #[inline(always)]
    pub fn field(&self) -> Field {
        self.tables.field()
    }
}

/// A request for the first row that is close to a given one.
#[derive(Clone, Debug)]
pub struct Scan<'a> {
    /// The rows to look at.
    pub rows: Range<usize>,
    /// The row to subtract from each, if any. It has the same number of columns.
    pub offset: Option<Row<'a>>,
    /// The leading columns that carry weight. Any blocks after theirs hold *tags*, and then a
    /// difference counts only if its tags are not all zero. The columns between must be zero.
    pub weighed: usize,
    /// The greatest weight wanted.
    pub limit: u32,
}

/// A row that a [`Scan`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    /// The row.
    pub row: usize,
    /// The weight of its difference from the offset.
    pub weight: u32,
}

/// Where an elimination writes its findings.
pub(crate) struct Elimination<'a> {
    pub pivots: &'a mut [u32],
    /// The original index of each row. If present, pivot columns keep the row operations.
    pub origins: Option<&'a mut [u32]>,
}

/// What each encoding implements, for each instruction set. `Kernels` documents the operations.
pub(crate) trait RowOperations: Sync {
    fn eliminate(&self, on: &Context, shape: &Shape, lines: &mut [Line], out: Elimination)
    -> usize;
    fn exchange(&self, on: &Context, shape: &Shape, lines: &mut [Line], row: usize, column: usize);
    fn add_multiple(
        &self,
        on: &Context,
        shape: &Shape,
        lines: &mut [Line],
        row: usize,
        factor: u16,
        source: Row,
    );
    fn pivot_row(
        &self,
        shape: &Shape,
        lines: &[Line],
        column: usize,
        among: &[u64],
    ) -> Option<usize>;
    fn exchange_each(
        &self,
        on: &Context,
        shape: &Shape,
        lines: &mut [Line],
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        exchange_each(lines, places, among, |lines, column, among| {
            let row = self.pivot_row(shape, lines, column, among)?;
            self.exchange(on, shape, lines, row, column);
            Some(row)
        })
    }
    fn support(&self, row: Row, block: usize) -> u64;
    fn scan(&self, shape: &Shape, lines: &[Line], scan: &Scan) -> Option<Hit>;
}

/// The loop of `Kernels::exchange_each`, around one search and exchange.
#[inline(always)]
pub(crate) fn exchange_each(
    lines: &mut [Line],
    places: &mut [u32],
    among: &mut [u64],
    exchange: impl Fn(&mut [Line], usize, &[u64]) -> Option<usize>,
) -> usize {
    for (done, place) in places.iter_mut().enumerate() {
        let Some(row) = exchange(lines, *place as usize, among) else { return done };
        among[row / 64] &= !(1 << (row % 64));
        *place = row as u32;
    }
    places.len()
}
