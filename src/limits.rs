//! The largest inputs, which are checked before anything is allocated.

/// The columns of a dense matrix. Bare metal stores a permutation in 16 bits an entry.
pub(crate) const MAX_LENGTH: usize = if cfg!(target_os = "none") { 1 << 16 } else { 1 << 20 };
/// The rows, and the columns, of a sparse matrix.
pub(crate) const MAX_SPARSE_LENGTH: usize =
    if cfg!(target_os = "none") { 1 << 16 } else { 1 << 24 };
/// The storage of a matrix of either kind.
pub(crate) const MAX_MATRIX_BYTES: u64 = 1 << 31;
/// A file, and all that it unpacks to.
#[cfg(feature = "std")]
pub(crate) const MAX_FILE_BYTES: u64 = 1 << 30;
