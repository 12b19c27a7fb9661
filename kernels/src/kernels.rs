//! Row operations bound to one field and one back end.

use core::fmt;

use crate::arena::Arena;
use crate::backend::{Backend, with_suite};
use crate::field::{Field, Tables};
use crate::lanes::factors;
use crate::matrix::{BLOCK, Matrix, Row};
use crate::operations::{Context, Elimination, Hit, RowOperations, Scan};

/// Row operations for one field on one back end. Every matrix given must be over that field.
#[derive(Clone, Copy)]
pub struct Kernels<'a> {
    context: Context<'a>,
    backend: Backend,
    operations: &'static dyn RowOperations,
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
        let operations = with_suite!(backend, |suite| suite.operations(field.encoding()));
        Self { context: Context { tables, factors }, backend, operations }
    }

    /// The field.
    #[inline]
    pub fn field(&self) -> Field {
        self.context.tables.field()
    }

    /// Scalar arithmetic.
    #[inline]
    pub fn tables(&self) -> &Tables<'a> {
        &self.context.tables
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
        self.operations.eliminate(
            &self.context,
            shape,
            lines,
            Elimination { pivots, origins: None },
        )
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
        self.operations.eliminate(&self.context, shape, lines, out)
    }

    /// Pivot exchange on a nonzero entry of A, where `[I | A]` is a systematic matrix.
    ///
    /// The column of A and the row's column of I trade places, and A becomes the part outside the
    /// identity of the new systematic form.
    #[inline]
    pub fn exchange<S: Storage>(&self, matrix: &mut Matrix<S>, row: usize, column: usize) {
        debug_assert_ne!(matrix.get(row, column), 0);
        let (shape, lines) = matrix.parts();
        self.operations.exchange(&self.context, shape, lines, row, column);
    }

    /// Exchanges each of some distinct columns, in turn, with the row that [`Kernels::pivot_row`]
    /// gives, and takes that row out of `among`. It stops at a column that has none, and returns
    /// how many it did. Each of those is replaced in the list by its row.
    #[inline]
    pub fn exchange_each<S: Storage>(
        &self,
        matrix: &mut Matrix<S>,
        places: &mut [u32],
        among: &mut [u64],
    ) -> usize {
        let (shape, lines) = matrix.parts();
        self.operations.exchange_each(&self.context, shape, lines, places, among)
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
        self.operations.add_multiple(&self.context, shape, lines, row, factor, source);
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
        (0..columns.div_ceil(BLOCK)).map(|block| self.support(row, block).count_ones()).sum()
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
