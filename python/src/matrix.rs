//! Matrices, from the bytes of NumPy's arrays.

use mindist::AnyMatrix;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::refusal;
use crate::keywords::Reader;

/// A matrix over a field.
#[pyclass(frozen, module = "mindist._native")]
pub struct Matrix(pub AnyMatrix);

fn integers(bytes: &[u8]) -> impl Iterator<Item = i64> + Clone {
    bytes.as_chunks().0.iter().map(|&chunk| i64::from_ne_bytes(chunk))
}

#[pymethods]
impl Matrix {
    /// From the rows of an array of `uint8` or of `int64`.
    #[staticmethod]
    fn dense(py: Python, reader: &Reader, shape: (usize, usize), values: &[u8]) -> PyResult<Self> {
        let (reader, (rows, columns)) = (&reader.0, shape);
        let read = || match rows.checked_mul(columns) == Some(values.len()) {
            true => reader.dense(rows, columns, values),
            false => reader.dense(rows, columns, &Vec::from_iter(integers(values))),
        };
        py.detach(read).map(Self).map_err(refusal)
    }

    /// From three arrays of `int64`.
    #[staticmethod]
    fn sparse(
        py: Python,
        reader: &Reader,
        shape: (usize, usize),
        rows: &[u8],
        columns: &[u8],
        values: &[u8],
    ) -> PyResult<Self> {
        let entries = integers(rows).zip(integers(columns)).zip(integers(values));
        let entries = entries.map(|((row, column), value)| (row as usize, column as usize, value));
        py.detach(|| reader.0.sparse(shape.0, shape.1, entries)).map(Self).map_err(refusal)
    }

    #[getter]
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    /// The order and the modulus.
    #[getter]
    fn field(&self) -> (u32, Option<u32>) {
        (self.0.field().order(), self.0.field().modulus())
    }

    /// The rows, as an array of `uint16`.
    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let dense = self.0.clone().into_dense();
        let matrix = dense.map_err(|error| PyValueError::new_err(error.to_string()))?;
        let columns = matrix.columns();
        PyBytes::new_with(py, 2 * matrix.rows() * columns, |bytes| {
            for (place, chunk) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
                *chunk = matrix.get(place / columns, place % columns).unwrap_or(0).to_ne_bytes();
            }
            Ok(())
        })
    }
}
