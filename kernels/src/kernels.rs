//! Row operations bound to one field and one back end.

use core::fmt;
use core::ops::Range;

use crate::backend::with_suite;
use crate::bits::Bits;
use crate::field::{Family, ODD_FIELDS, WIDE_FIELDS};
use crate::isa::Isa;
use crate::isa::portable::Portable;
use crate::lanes::arithmetic::{General, Narrow, Prime, Square, Wide};
use crate::lanes::{Lanes, factors};
use crate::matrix::{Line, Shape};
use crate::{Arena, Backend, Field, Matrix, Row, Tables};

/// Row operations for one field on one back end. Every matrix given must be over that field.
#[derive(Clone, Copy)]
pub struct Kernels<'a> {
    pub(crate) tables: Tables<'a>,
    /// Multiplication tables, in the form that the back end wants.
    pub(crate) factors: &'a [u64],
    backend: Backend,
    operations: &'static dyn RowOperations,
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

/// What each storage layout implements, for each instruction set.
pub(crate) trait RowOperations: Sync {
    fn eliminate(&self, on: &Kernels, shape: &Shape, lines: &mut [Line], out: Elimination)
    -> usize;
    fn exchange(&self, on: &Kernels, shape: &Shape, lines: &mut [Line], row: usize, column: usize);
    fn add_multiple(
        &self,
        on: &Kernels,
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
        on: &Kernels,
        shape: &Shape,
        lines: &mut [Line],
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        exchange_each(lines, places, among, |lines, column, among| {
            self.pivot_row(shape, lines, column, among)
                .inspect(|&row| self.exchange(on, shape, lines, row, column))
        })
    }
    fn support(&self, row: Row, block: usize) -> u64;
    fn scan(&self, shape: &Shape, lines: &[Line], scan: &Scan) -> Option<Hit>;
}

/// The loop of [`Kernels::exchange_each`], around one search and exchange.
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

/// The row operations of every family of fields on one instruction set.
pub(crate) struct Suite<I> {
    bits: Bits<I>,
    narrow: Lanes<I, Narrow>,
    wide: Lanes<I, Wide>,
    small_prime: Lanes<I, Prime<true>>,
    prime: Lanes<I, Prime<false>>,
    square: Lanes<I, Square>,
}

impl<I: Isa> Suite<I> {
    pub const fn new(isa: I) -> Self {
        Self {
            bits: Bits(isa),
            narrow: Lanes(isa, Narrow),
            wide: Lanes(isa, Wide),
            small_prime: Lanes(isa, Prime),
            prime: Lanes(isa, Prime),
            square: Lanes(isa, Square),
        }
    }

    pub fn isa(&self) -> I {
        self.bits.0
    }

    pub fn name(&self) -> &'static str {
        I::NAME
    }

    fn operations(&'static self, family: Family) -> &'static dyn RowOperations {
        // The guards keep the families that were not asked for out of the binary.
        match family {
            Family::Binary => &self.bits,
            Family::Wide if WIDE_FIELDS => &self.wide,
            Family::SmallPrime if ODD_FIELDS => &self.small_prime,
            Family::Prime if ODD_FIELDS => &self.prime,
            Family::Square if ODD_FIELDS => &self.square,
            Family::General if ODD_FIELDS => &Lanes(Portable, General),
            _ => &self.narrow,
        }
    }

    fn has_affine(&self) -> bool {
        I::AFFINE
    }
}

impl<'a> Kernels<'a> {
    /// The arena words that the field's tables take, on any back end.
    pub const fn words(field: Field) -> usize {
        Tables::words(field) + Arena::words::<u64>(factors::words(field))
    }

    /// Builds the field's tables.
    pub fn new(field: Field, backend: Backend, arena: &mut Arena<'a>) -> Self {
        let tables = Tables::new(field, arena);
        let factors = arena.take(factors::words(field));
        factors::fill(factors, &tables, with_suite!(backend, |suite| suite.has_affine()));
        let operations = with_suite!(backend, |suite| suite.operations(field.family()));
        Self { tables, factors, backend, operations }
    }

    /// The field.
    #[inline]
    pub fn field(&self) -> Field {
        self.tables.field()
    }

    /// Scalar arithmetic.
    #[inline]
    pub fn tables(&self) -> &Tables<'a> {
        &self.tables
    }

    /// The back end.
    #[inline]
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// Brings a matrix to reduced row echelon form and returns its rank.
    ///
    /// `pivots` receives the pivot column of each nonzero row, so it needs room for the lesser of
    /// rows and columns.
    #[inline]
    pub fn rref<S: Storage>(&self, matrix: &mut Matrix<S>, pivots: &mut [u32]) -> usize {
        let (shape, lines) = matrix.parts();
        self.operations.eliminate(self, shape, lines, Elimination { pivots, origins: None })
    }

    /// Like [`Kernels::rref`], but the pivot columns, which would be unit vectors, record how the
    /// rows were combined. `origins` needs room for every row.
    ///
    /// For i and j below the rank, the entry in row i and column `pivots[j]` is the coefficient
    /// of the original row `origins[j]` in row i of the echelon form.
    #[inline]
    pub fn rref_with_transform<S: Storage>(
        &self,
        matrix: &mut Matrix<S>,
        pivots: &mut [u32],
        origins: &mut [u32],
    ) -> usize {
        let (shape, lines) = matrix.parts();
        for (row, origin) in origins.iter_mut().enumerate() {
            *origin = row as u32;
        }
        let out = Elimination { pivots, origins: Some(origins) };
        self.operations.eliminate(self, shape, lines, out)
    }

    /// Pivot exchange on a nonzero entry of A, where `[I | A]` is a systematic matrix.
    ///
    /// The column of A and the row's column of I trade places, and A becomes the part outside the
    /// identity of the new systematic form.
    #[inline]
    pub fn exchange<S: Storage>(&self, matrix: &mut Matrix<S>, row: usize, column: usize) {
        debug_assert_ne!(matrix.get(row, column), 0);
        let (shape, lines) = matrix.parts();
        self.operations.exchange(self, shape, lines, row, column);
    }

    /// Exchanges each listed column, in turn, with the row that [`Kernels::pivot_row`] gives, and
    /// takes that row out of `among`. It stops at a column that has none, and returns how many it
    /// did. Each of those is replaced in the list by its row.
    #[inline]
    pub fn exchange_each<S: Storage>(
        &self,
        matrix: &mut Matrix<S>,
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        let (shape, lines) = matrix.parts();
        self.operations.exchange_each(self, shape, lines, places, among)
    }

    /// Adds `factor * source` to a row. `source` comes from a matrix with as many columns.
    #[inline]
    pub fn add_multiple<S: Storage>(
        &self,
        matrix: &mut Matrix<S>,
        row: usize,
        factor: u16,
        source: Row,
    ) {
        let (shape, lines) = matrix.parts();
        self.operations.add_multiple(self, shape, lines, row, factor, source);
    }

    /// The first row that is nonzero in a column, among those whose bit is set.
    #[inline]
    pub fn pivot_row(
        &self,
        matrix: &Matrix<impl AsRef<[u64]>>,
        column: usize,
        among: &[u64],
    ) -> Option<usize> {
        self.operations.pivot_row(matrix.shape(), matrix.lines(), column, among)
    }

    /// A bit for each nonzero entry in one block of a row.
    #[inline]
    pub fn support(&self, row: Row, block: usize) -> u64 {
        match self.field().order() {
            2 => row.lines[block][row.lane],
            _ => self.operations.support(row, block),
        }
    }

    /// The number of nonzero entries in the leading blocks of a row that cover `columns`.
    #[inline]
    pub fn weight(&self, row: Row, columns: usize) -> u32 {
        (0..columns.div_ceil(crate::BLOCK)).map(|block| self.support(row, block).count_ones()).sum()
    }

    /// The first row that meets a request.
    #[inline]
    pub fn scan(&self, matrix: &Matrix<impl AsRef<[u64]>>, scan: &Scan) -> Option<Hit> {
        assert!(scan.rows.end <= matrix.rows() && scan.weighed <= matrix.columns());
        self.operations.scan(matrix.shape(), matrix.lines(), scan)
    }
}

/// Storage that can be read and written.
pub trait Storage: AsRef<[u64]> + AsMut<[u64]> {}

impl<S: AsRef<[u64]> + AsMut<[u64]>> Storage for S {}

impl fmt::Debug for Kernels<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Kernels({}, {:?})", self.field(), self.backend)
    }
}
