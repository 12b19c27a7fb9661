//! What is to be minimised.

use crate::code::Role;
use crate::matrix::{AnyMatrix, Matrix, SparseView, Storage, View};

/// A code, given by a matrix, and perhaps a subcode whose words do not count.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub(super) matrix: Given<'a>,
    pub(super) role: Role,
    /// The words that do not count are the row space of this, or its kernel if `is_observed`.
    pub(super) other: Option<Given<'a>>,
    pub(super) is_observed: bool,
    pub(super) windows: Option<SparseView<'a>>,
    pub(super) block: usize,
}

/// A matrix in the form in which it came.
#[derive(Clone, Copy, Debug)]
pub(super) enum Given<'a> {
    Dense(View<'a>),
    Sparse(SparseView<'a>),
}

impl<'a> Problem<'a> {
    fn of_given(matrix: Given<'a>, role: Role) -> Self {
        Self { matrix, role, other: None, is_observed: false, windows: None, block: 1 }
    }

    /// The code of a matrix.
    pub fn new<S: AsRef<[u64]>>(matrix: &'a Matrix<S>, role: Role) -> Self {
        Self::of_given(Given::Dense(matrix.0.view()), role)
    }

    /// Counts only the words outside the row space of `subcode`, which must lie in the code.
    ///
    /// dZ of a CSS code is `Problem::new(&hx, Role::ParityCheck).outside(&hz)`.
    #[must_use]
    pub fn outside<S: AsRef<[u64]>>(self, subcode: &'a Matrix<S>) -> Self {
        Self { other: Some(Given::Dense(subcode.0.view())), is_observed: false, ..self }
    }

    pub(crate) fn of_any(matrix: &'a AnyMatrix, role: Role) -> Self {
        Self::of_given(matrix.into(), role)
    }

    /// The kernel of sparse checks, perhaps outside a subcode.
    pub(crate) fn of_checks(checks: SparseView<'a>, subcode: Option<SparseView<'a>>) -> Self {
        let kernel = Self::of_given(Given::Sparse(checks), Role::ParityCheck);
        Self { other: subcode.map(Given::Sparse), ..kernel }
    }

    /// See [`Code::block`](crate::Code::block). A proof relies on it.
    pub(crate) fn in_blocks(self, block: usize) -> Self {
        Self { block, ..self }
    }

    pub(crate) fn outside_any(self, subcode: &'a AnyMatrix) -> Self {
        Self { other: Some(subcode.into()), is_observed: false, ..self }
    }

    /// Counts only the words that fail a row of `observables`. The code must be given by checks.
    pub(crate) fn observed_by(self, observables: &'a AnyMatrix) -> Self {
        Self { other: Some(observables.into()), is_observed: true, ..self }
    }

    /// Sets of columns, one to a row, that the search is to try as windows.
    pub(crate) fn with_windows(self, windows: SparseView<'a>) -> Self {
        Self { windows: Some(windows), ..self }
    }

    pub(super) fn matrices(&self) -> impl Iterator<Item = Given<'a>> + use<'a> {
        [self.matrix].into_iter().chain(self.other)
    }

    /// The `u64` words of the matrices themselves.
    pub(super) fn storage_words(&self) -> usize {
        self.matrices().map(Given::storage_words).sum()
    }
}

impl<'a> From<&'a AnyMatrix> for Given<'a> {
    fn from(matrix: &'a AnyMatrix) -> Self {
        match &matrix.0 {
            Storage::Dense(matrix) => Self::Dense(matrix.0.view()),
            Storage::Sparse(matrix) => Self::Sparse(matrix.view()),
        }
    }
}

impl Given<'_> {
    pub fn field(self) -> mindist_kernels::Field {
        match self {
            Self::Dense(matrix) => matrix.field(),
            Self::Sparse(matrix) => matrix.field(),
        }
    }

    /// The rows and the columns.
    pub fn shape(self) -> (usize, usize) {
        match self {
            Self::Dense(matrix) => (matrix.rows(), matrix.columns()),
            Self::Sparse(matrix) => (matrix.rows(), matrix.columns()),
        }
    }

    /// Calls `visit` with the column and the value of each nonzero entry of a row.
    pub fn visit_row(self, row: usize, mut visit: impl FnMut(usize, u16)) {
        match self {
            Self::Dense(matrix) => crate::matrix::visit_nonzero(&matrix, row, visit),
            Self::Sparse(matrix) => {
                matrix.row(row).for_each(|(column, value)| visit(column, value))
            }
        }
    }

    fn storage_words(self) -> usize {
        match self {
            Self::Dense(matrix) => matrix.packed().len(),
            Self::Sparse(matrix) => {
                let arrays = if matrix.field().order() == 2 { 1 } else { 2 };
                (matrix.rows() + arrays * matrix.entries()) / 2
            }
        }
    }
}
