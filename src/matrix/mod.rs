//! The user's matrices, dense and sparse.

#[cfg(feature = "std")]
mod any;
mod dense;
mod sparse;
#[cfg(feature = "std")]
pub(crate) mod symplectic;

#[cfg(feature = "std")]
pub use any::AnyMatrix;
#[cfg(feature = "std")]
pub(crate) use any::Storage;
pub(crate) use dense::{Block, View, block, nonzero_columns};
pub use dense::{Matrix, matrix_words, rref_words};
#[cfg(feature = "std")]
pub(crate) use dense::{check_limits, visit_nonzero};
pub use sparse::SparseMatrix;
pub(crate) use sparse::{SparseView, check_sparse_limits};
