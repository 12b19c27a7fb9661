//! A matrix held as the nonzero entries of each row.

use mindist_kernels::Field;

use crate::error::Error;
use crate::limits::{MAX_MATRIX_BYTES, MAX_SPARSE_LENGTH};

pub(crate) type SparseView<'a> = SparseMatrix<&'a [u32]>;

/// A matrix in compressed sparse rows, in storage `S`: a `Vec<u32>` or a slice.
///
/// It has at most 16,777,216 rows and as many columns (65,536 on bare metal).
#[derive(Clone, Copy, Debug)]
pub struct SparseMatrix<S> {
    field: Field,
    columns: usize,
    starts: S,
    indices: S,
    values: S,
}

/// Refuses a sparse matrix past the limits, before it is built.
pub(crate) const fn check_sparse_limits(
    rows: usize,
    columns: usize,
    entries: usize,
) -> Result<(), Error> {
    // An entry takes an index and a value.
    let most_entries = MAX_MATRIX_BYTES / 8;
    if rows > MAX_SPARSE_LENGTH || columns > MAX_SPARSE_LENGTH || entries as u64 > most_entries {
        return Err(Error::SparseTooLarge { rows, columns, entries });
    }
    Ok(())
}

impl<S: AsRef<[u32]>> SparseMatrix<S> {
    /// The matrix whose row r has entries in the columns `indices[starts[r]..starts[r + 1]]`,
    /// which must increase. `values` holds those entries, or is empty if they are all one.
    ///
    /// ```
    /// use mindist::{Field, SparseMatrix};
    ///
    /// // The rows 1 1 0 and 0 1 1.
    /// let matrix = SparseMatrix::<&[u32]>::new(Field::GF2, 3, &[0, 2, 4], &[0, 1, 1, 2], &[])?;
    /// assert!(matrix.row(1).eq([(1, 1), (2, 1)]));
    /// # Ok::<(), mindist::Error>(())
    /// ```
    pub fn new(
        field: Field,
        columns: usize,
        starts: S,
        indices: S,
        values: S,
    ) -> Result<Self, Error> {
        let matrix = Self { field, columns, starts, indices, values };
        matrix.view().validate()?;
        Ok(matrix)
    }

    /// For arrays that are in order by construction.
    pub(crate) fn trusted(field: Field, columns: usize, starts: S, indices: S, values: S) -> Self {
        let matrix = Self { field, columns, starts, indices, values };
        debug_assert_eq!(matrix.view().validate(), Ok(()));
        matrix
    }

    /// The field of the entries.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.starts.as_ref().len() - 1
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The column and the value of each nonzero entry of a row. There are none outside the matrix.
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, u16)> + Clone {
        let view = self.view();
        let span = if row < view.rows() { view.span(row) } else { 0..0 };
        span.map(move |entry| view.entry(entry))
    }

    /// The number of nonzero entries.
    pub(crate) fn entries(&self) -> usize {
        self.indices.as_ref().len()
    }

    pub(crate) fn view(&self) -> SparseView<'_> {
        SparseMatrix {
            field: self.field,
            columns: self.columns,
            starts: self.starts.as_ref(),
            indices: self.indices.as_ref(),
            values: self.values.as_ref(),
        }
    }
}

impl<'a> SparseView<'a> {
    /// The numbers of a row's entries, among those of the whole matrix.
    #[inline]
    pub(crate) fn span(&self, row: usize) -> core::ops::Range<usize> {
        self.starts[row] as usize..self.starts[row + 1] as usize
    }

    /// The columns in which a row is nonzero.
    #[inline]
    pub(crate) fn support(&self, row: usize) -> &'a [u32] {
        &self.indices[self.span(row)]
    }

    #[inline]
    pub(crate) fn value(&self, entry: usize) -> u16 {
        self.values.get(entry).map_or(1, |&value| value as u16)
    }

    /// The column and the value of an entry.
    #[inline]
    pub(crate) fn entry(&self, entry: usize) -> (usize, u16) {
        (self.indices[entry] as usize, self.value(entry))
    }

    fn validate(&self) -> Result<(), Error> {
        let (Some(0), Some(&end)) = (self.starts.first(), self.starts.last()) else {
            return Err(Error::Unordered { row: 0 });
        };
        check_sparse_limits(self.rows(), self.columns, self.indices.len())?;
        Error::unless_length(end as usize, self.indices.len())?;
        if !self.values.is_empty() {
            Error::unless_length(self.indices.len(), self.values.len())?;
        }
        (0..self.rows()).try_for_each(|row| self.validate_row(row))
    }

    fn validate_row(&self, row: usize) -> Result<(), Error> {
        let support = self.indices.get(self.span(row)).ok_or(Error::Unordered { row })?;
        if !support.is_sorted_by(|a, b| a < b) {
            return Err(Error::Unordered { row });
        }
        for (entry, &column) in self.span(row).zip(support) {
            let column = column as usize;
            if column >= self.columns {
                return Err(Error::Position { row, column });
            }
            match self.values.get(entry).copied().unwrap_or(1) {
                0 => return Err(Error::StoredZero { row, column }),
                value if value >= self.field.order() => {
                    let value = u16::try_from(value).unwrap_or(u16::MAX);
                    return Err(Error::Entry { row, column, value, field: self.field });
                }
                _ => {}
            }
        }
        Ok(())
    }
}

#[cfg(feature = "std")]
impl SparseMatrix<std::vec::Vec<u32>> {
    /// A matrix on the heap, from `(row, column, value)` in any order. Entries in one place add up.
    pub fn from_entries(
        field: Field,
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, u16)>,
    ) -> Result<Self, Error> {
        Self::gather(field, rows, columns, &mut entries.into_iter())
    }

    /// This is compiled once, and not for every kind of iterator.
    fn gather(
        field: Field,
        rows: usize,
        columns: usize,
        entries: &mut dyn Iterator<Item = (usize, usize, u16)>,
    ) -> Result<Self, Error> {
        use std::vec::Vec;

        // An entry is sorted as one number: 24 bits of row, 24 of column and 16 of value.
        const _: () = assert!(MAX_SPARSE_LENGTH <= 1 << 24);
        check_sparse_limits(rows, columns, 0)?;
        let mut sorted = Vec::new();
        for (row, column, value) in entries {
            if row >= rows || column >= columns {
                return Err(Error::Position { row, column });
            }
            if u32::from(value) >= field.order() {
                return Err(Error::Entry { row, column, value, field });
            }
            if value != 0 {
                check_sparse_limits(rows, columns, sorted.len() + 1)?;
                sorted.push((row as u64) << 40 | (column as u64) << 16 | u64::from(value));
            }
        }
        sorted.sort_unstable();
        let (mut starts, mut indices, mut values) =
            (std::vec![0; rows + 1], Vec::new(), Vec::new());
        for place in sorted.chunk_by(|a, b| a >> 16 == b >> 16) {
            let (row, column) = (place[0] >> 40, (place[0] >> 16) as u32 % (1 << 24));
            let sum = place.iter().fold(0, |sum, &entry| field.add(sum, entry as u16));
            if sum != 0 {
                starts[row as usize + 1] += 1;
                indices.push(column);
                if field.order() > 2 {
                    values.push(sum.into());
                }
            }
        }
        for row in 0..rows {
            starts[row + 1] += starts[row];
        }
        Ok(Self::trusted(field, columns, starts, indices, values))
    }
}

impl<S: AsRef<[u32]>, T: AsRef<[u32]>> PartialEq<SparseMatrix<T>> for SparseMatrix<S> {
    fn eq(&self, other: &SparseMatrix<T>) -> bool {
        (self.field, self.rows(), self.columns) == (other.field, other.rows(), other.columns)
            && (0..self.rows()).all(|row| self.row(row).eq(other.row(row)))
    }
}

impl<S: AsRef<[u32]>> Eq for SparseMatrix<S> {}
