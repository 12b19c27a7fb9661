//! A packed matrix, with every access checked.

use mindist_kernels::{self as kernels, Arena, BLOCK, Backend, Field, Kernels};

use crate::error::Error;
use crate::limits::{MAX_LENGTH, MAX_MATRIX_BYTES};

pub(crate) type View<'a> = kernels::Matrix<&'a [u64]>;
pub(crate) type Block<'a> = kernels::Matrix<&'a mut [u64]>;

/// A packed matrix over a finite field, in storage `S`: a `Vec<u64>`, an array or a slice.
///
/// It has at most 1,048,576 columns (65,536 on bare metal) and takes at most 2 GiB.
#[derive(Clone, Debug)]
pub struct Matrix<S>(pub(crate) kernels::Matrix<S>);

/// The `u64` words of storage that [`Matrix::new_in`] needs.
pub const fn matrix_words(field: Field, rows: usize, columns: usize) -> usize {
    kernels::Matrix::words(field, rows, columns)
}

/// The `u64` words of workspace that [`Matrix::rref`] needs.
pub const fn rref_words(field: Field) -> usize {
    Arena::OVERHEAD + Kernels::words(field)
}

pub(crate) const fn check_limits(field: Field, rows: usize, columns: usize) -> Result<(), Error> {
    if columns > MAX_LENGTH || matrix_words(field, rows, columns) as u64 > MAX_MATRIX_BYTES / 8 {
        return Err(Error::TooLarge { rows, columns });
    }
    Ok(())
}

/// A zero matrix in an arena.
pub(crate) fn block<'a>(
    field: Field,
    rows: usize,
    columns: usize,
    arena: &mut Arena<'a>,
) -> Block<'a> {
    Block::zeros(field, rows, columns, arena.take(matrix_words(field, rows, columns)))
}

/// Calls `visit` with the column and the value of each nonzero entry of a row, in order.
#[cfg(feature = "std")]
pub(crate) fn visit_nonzero(matrix: &View, row: usize, mut visit: impl FnMut(usize, u16)) {
    if matrix.field().order() > 2 {
        let entries = (0..matrix.columns()).map(|column| (column, matrix.get(row, column)));
        return entries
            .filter(|&(_, value)| value != 0)
            .for_each(|(column, value)| visit(column, value));
    }
    let workspace = &mut [0; rref_words(Field::GF2)];
    let kernels = Kernels::new(Field::GF2, Backend::portable(), &mut Arena::new(workspace));
    nonzero_columns(&kernels, matrix, row).for_each(|column| visit(column, 1));
}

/// The columns in which a row is not zero, in order.
pub(crate) fn nonzero_columns<'m>(
    kernels: &'m Kernels,
    matrix: &'m kernels::Matrix<impl AsRef<[u64]>>,
    row: usize,
) -> impl Iterator<Item = usize> + 'm {
    let row = matrix.row(row);
    (0..matrix.columns().div_ceil(BLOCK)).flat_map(move |block| {
        let mut bits = kernels.support(row, block);
        core::iter::from_fn(move || {
            let column = (bits != 0).then(|| block * BLOCK + bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(column)
        })
    })
}

impl<S: AsRef<[u64]>> Matrix<S> {
    /// The field of the entries.
    pub fn field(&self) -> Field {
        self.0.field()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.0.columns()
    }

    /// An entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<u16> {
        (row < self.rows() && column < self.columns()).then(|| self.0.get(row, column))
    }
}

impl<S: AsRef<[u64]> + AsMut<[u64]>> Matrix<S> {
    /// The zero matrix, in at least [`matrix_words`] words of storage.
    pub fn new_in(field: Field, rows: usize, columns: usize, storage: S) -> Result<Self, Error> {
        check_limits(field, rows, columns)?;
        Error::unless_room(matrix_words(field, rows, columns), storage.as_ref().len())?;
        Ok(Self(kernels::Matrix::zeros(field, rows, columns, storage)))
    }

    /// Sets an entry.
    pub fn set(&mut self, row: usize, column: usize, value: u16) -> Result<(), Error> {
        if row >= self.rows() || column >= self.columns() {
            return Err(Error::Position { row, column });
        }
        if u32::from(value) >= self.field().order() {
            return Err(Error::Entry { row, column, value, field: self.field() });
        }
        self.0.set(row, column, value);
        Ok(())
    }

    /// Brings the matrix to reduced row echelon form and returns its rank.
    ///
    /// `pivots` receives the pivot column of each nonzero row, and must be as long as the lesser
    /// of rows and columns. The workspace holds the field's tables: see [`rref_words`].
    pub fn rref(
        &mut self,
        pivots: &mut [u32],
        backend: Backend,
        workspace: &mut [u64],
    ) -> Result<usize, Error> {
        let expected = self.rows().min(self.columns());
        Error::unless_length(expected, pivots.len().min(expected))?;
        Error::unless_room(rref_words(self.field()), workspace.len())?;
        let kernels = Kernels::new(self.field(), backend, &mut Arena::new(workspace));
        Ok(kernels.rref(&mut self.0, pivots))
    }
}

#[cfg(feature = "std")]
impl Matrix<std::vec::Vec<u64>> {
    /// The zero matrix, on the heap.
    pub fn zeros(field: Field, rows: usize, columns: usize) -> Result<Self, Error> {
        check_limits(field, rows, columns)?;
        // Fresh zero pages cost nothing until they are written.
        let storage = std::vec![0; matrix_words(field, rows, columns)];
        Ok(Self(kernels::Matrix::over(field, rows, columns, storage)))
    }

    /// A matrix on the heap, from rows of equal length.
    pub fn from_rows(field: Field, rows: &[impl AsRef<[u16]>]) -> Result<Self, Error> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        let mut matrix = Self::zeros(field, rows.len(), columns)?;
        for (row, entries) in rows.iter().enumerate() {
            Error::unless_length(columns, entries.as_ref().len())?;
            for (column, &value) in entries.as_ref().iter().enumerate() {
                matrix.set(row, column, value)?;
            }
        }
        Ok(matrix)
    }
}

impl<S: AsRef<[u64]>, T: AsRef<[u64]>> PartialEq<Matrix<T>> for Matrix<S> {
    fn eq(&self, other: &Matrix<T>) -> bool {
        (self.field(), self.rows(), self.columns())
            == (other.field(), other.rows(), other.columns())
            && self.0.packed() == other.0.packed()
    }
}

impl<S: AsRef<[u64]>> Eq for Matrix<S> {}
