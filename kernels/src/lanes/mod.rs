//! Row operations over every field but GF(2), with one element in each byte lane.

pub(crate) mod arithmetic;
mod echelon;
pub(crate) mod factors;
mod pivot;
mod rows;

use crate::isa::Isa;
use crate::matrix::{Line, Row, Shape};
use crate::operations::{Context, Elimination, Hit, RowOperations, Scan};
use arithmetic::Arithmetic;
pub(crate) use pivot::Lanes;
use pivot::Pivoting;

/// Calls a function that is generic over the number of planes `P` rather than the arithmetic, so
/// that all encodings with as many planes share one copy of it.
macro_rules! with_planes {
    ($call:expr) => {
        if const { A::PLANES == 1 } {
            const P: usize = 1;
            $call
        } else {
            const P: usize = 2;
            $call
        }
    };
}

impl<I: Isa, A: Arithmetic<I>> RowOperations for Lanes<I, A> {
    fn eliminate(
        &self,
        on: &Context,
        shape: &Shape,
        lines: &mut [Line],
        out: Elimination,
    ) -> usize {
        with_planes!(echelon::eliminate::<P>(self, on, shape, lines, out))
    }

    fn exchange(&self, on: &Context, shape: &Shape, lines: &mut [Line], row: usize, column: usize) {
        self.pivot(on, shape, lines, row, column, true);
    }

    fn add_multiple(
        &self,
        on: &Context,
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
        with_planes!(rows::pivot_row::<P>(shape, lines, column, among))
    }

    fn support(&self, row: Row, block: usize) -> u64 {
        with_planes!(rows::support::<I, P>(self.0, row, block))
    }

    fn scan(&self, shape: &Shape, lines: &[Line], request: &Scan) -> Option<Hit> {
        with_planes!(rows::scan::<I, P>(self.0, shape, lines, request))
    }
}
