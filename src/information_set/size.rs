//! The numbers on which workspaces depend.

use mindist_kernels::{BLOCK, Field};

use crate::limits::MAX_LENGTH;

/// The parameters of a code, for sizing a workspace at compile time. See also [`Code::size`].
///
/// [`Code::size`]: crate::Code::size
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub(crate) field: Field,
    pub(crate) length: usize,
    pub(crate) dimension: usize,
    /// The dimension modulo the excluded subcode, or zero if none is excluded.
    pub(crate) tags: usize,
}

const fn min(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

impl Size {
    /// An `[n, k]` code. Values that no code can have are lowered to ones that a code can.
    pub const fn new(field: Field, length: usize, dimension: usize) -> Self {
        let length = min(length, MAX_LENGTH);
        Self { field, length, dimension: min(dimension, length), tags: 0 }
    }

    /// The same code, less a subcode of this dimension.
    pub const fn outside(self, subcode_dimension: usize) -> Self {
        let tags = self.dimension.saturating_sub(subcode_dimension);
        Self { tags: if subcode_dimension == 0 { 0 } else { tags }, ..self }
    }

    pub(crate) const fn redundancy(self) -> usize {
        self.length - self.dimension
    }

    /// The column of a tableau where tags begin.
    pub(crate) const fn first_tag(self) -> usize {
        self.redundancy().next_multiple_of(BLOCK)
    }

    /// The columns of a tableau.
    pub(crate) const fn width(self) -> usize {
        if self.tags == 0 { self.redundancy() } else { self.first_tag() + self.tags }
    }
}
