//! What can go wrong.

use core::fmt;

use mindist_kernels::{Field, FieldError};

use crate::limits::{MAX_LENGTH, MAX_MATRIX_BYTES, MAX_SPARSE_LENGTH};

/// Why a call failed. Rows and columns count from 0 here, and from 1 in the messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The field could not be made.
    Field(FieldError),
    /// The memory lent is too small.
    Workspace {
        /// The `u64` words needed.
        needed: usize,
        /// The words given.
        given: usize,
    },
    /// The system refused memory that the limit allows.
    Allocation {
        /// The `u64` words asked for.
        words: usize,
    },
    /// The matrix is past the limits on length or packed size.
    TooLarge {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
    },
    /// A place outside the matrix.
    Position {
        /// The row asked for.
        row: usize,
        /// The column asked for.
        column: usize,
    },
    /// An entry that is not an element of the field.
    Entry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
        /// Its value.
        value: u16,
        /// The field.
        field: Field,
    },
    /// A row, a word or a subcode of the wrong length.
    Length {
        /// The length wanted.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A subcode over another field, or another modulus, than the code.
    DifferentFields {
        /// The code's field.
        code: Field,
        /// The subcode's field.
        subcode: Field,
    },
    /// A row of the subcode is not in the code. For a CSS code, two checks do not commute.
    NotSubcode {
        /// The subcode's row.
        row: usize,
        /// A parity check that it fails, if the code was given by its checks.
        check: Option<usize>,
    },
    /// The word is zero.
    ZeroWord,
    /// The word is not in the code.
    NotInCode,
    /// The word lies in the subcode.
    InSubcode,
    /// An option is out of range. The text states the rule.
    Option(&'static str),
    /// The checkpoint was saved for another code, method or shard. The text says which.
    ForeignCheckpoint(&'static str),
    /// A word that the engine found failed the independent check: a bug, or faulty hardware.
    Unverified,
    /// The sparse matrix is past the limits on rows, columns or entries.
    SparseTooLarge {
        /// Its rows.
        rows: usize,
        /// Its columns.
        columns: usize,
        /// Its nonzero entries, or as many as were seen.
        entries: usize,
    },
    /// The starts of a sparse matrix do not rise from zero, or the columns of a row do not increase.
    Unordered {
        /// The first such row.
        row: usize,
    },
    /// A permutation that was given is no symmetry of the code's graph.
    NotSymmetry {
        /// Its number.
        generator: usize,
    },
    /// The run was cancelled during set-up, before there was a result.
    Interrupted,
    /// A sparse matrix lists an entry that is zero.
    StoredZero {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
    },
}

impl Error {
    /// Refuses a workspace that is smaller than the stated need.
    pub(crate) const fn unless_room(needed: usize, given: usize) -> Result<(), Self> {
        if given < needed { Err(Self::Workspace { needed, given }) } else { Ok(()) }
    }

    pub(crate) const fn unless_length(expected: usize, found: usize) -> Result<(), Self> {
        if found == expected { Ok(()) } else { Err(Self::Length { expected, found }) }
    }
}

impl From<FieldError> for Error {
    fn from(error: FieldError) -> Self {
        Self::Field(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ordinal = |index: usize| index.saturating_add(1);
        match *self {
            Self::Field(error) => error.fmt(f),
            Self::Workspace { needed, given } => write!(
                f,
                "this needs at least {} bytes of memory but has {}",
                needed.saturating_mul(8),
                given.saturating_mul(8)
            ),
            Self::Allocation { words } => {
                write!(f, "the system cannot provide {} bytes of memory", words.saturating_mul(8))
            }
            Self::TooLarge { rows, columns } => write!(
                f,
                "a {rows} x {columns} matrix is past the limit of {MAX_LENGTH} columns and {} GiB",
                MAX_MATRIX_BYTES >> 30
            ),
            Self::Position { row, column } => {
                write!(f, "row {}, column {} is outside the matrix", ordinal(row), ordinal(column))
            }
            Self::Entry { row, column, value, field } => write!(
                f,
                "{value} in row {}, column {} is not an element of {field}",
                ordinal(row),
                ordinal(column)
            ),
            Self::Length { expected, found } => {
                write!(f, "the length is {found} where {expected} was expected")
            }
            Self::DifferentFields { code, subcode } if code.order() == subcode.order() => {
                write!(f, "the code and the subcode use different moduli for {code}")
            }
            Self::DifferentFields { code, subcode } => {
                write!(f, "the code is over {code} but the subcode is over {subcode}")
            }
            Self::NotSubcode { row, check: Some(check) } => {
                write!(f, "row {} of the subcode fails check {}", ordinal(row), ordinal(check))
            }
            Self::NotSubcode { row, check: None } => {
                write!(f, "row {} of the subcode is not in the code", ordinal(row))
            }
            Self::ZeroWord => f.write_str("the word is zero"),
            Self::NotInCode => f.write_str("the word is not in the code"),
            Self::InSubcode => f.write_str("the word lies in the subcode"),
            Self::Option(rule) => f.write_str(rule),
            Self::ForeignCheckpoint(what) => write!(f, "the checkpoint belongs to another {what}"),
            Self::Unverified => f.write_str(
                "a word that was found failed the independent check; please report this as a bug",
            ),
            Self::SparseTooLarge { rows, columns, .. } if rows.max(columns) > MAX_SPARSE_LENGTH => {
                write!(
                    f,
                    "a {rows} x {columns} matrix is past the limit of {MAX_SPARSE_LENGTH} rows and columns"
                )
            }
            Self::SparseTooLarge { rows, columns, entries } => write!(
                f,
                "a {rows} x {columns} matrix with {entries} entries is past the limit of {} GiB",
                MAX_MATRIX_BYTES >> 30
            ),
            Self::Unordered { row } => {
                write!(
                    f,
                    "the entries of row {} of the sparse matrix are out of order",
                    ordinal(row)
                )
            }
            Self::NotSymmetry { generator } => {
                write!(f, "permutation {} is not a symmetry of the code", ordinal(generator))
            }
            Self::Interrupted => {
                f.write_str("interrupted during set-up, before there was a result")
            }
            Self::StoredZero { row, column } => write!(
                f,
                "the sparse matrix lists a zero in row {}, column {}",
                ordinal(row),
                ordinal(column)
            ),
        }
    }
}

impl core::error::Error for Error {}
