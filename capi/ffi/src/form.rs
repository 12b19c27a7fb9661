//! The two forms of a code behind one handle.

use mindist::{Code, Error, SparseCode};

use crate::status::*;

/// A build without the feature `sparse` has only the first, so that it links nothing of the second.
#[allow(clippy::large_enum_variant, reason = "it never moves, and there is no heap to box it on")]
pub(crate) enum Form {
    Dense(Code<'static>),
    #[cfg(feature = "sparse")]
    Sparse(&'static SparseCode<'static>),
}

impl Form {
    #[cfg(feature = "sparse")]
    pub fn sparse(code: &'static SparseCode<'static>) -> Result<Self> {
        Ok(Self::Sparse(code))
    }

    #[cfg(not(feature = "sparse"))]
    pub fn sparse(_: &SparseCode) -> Result<Self> {
        Err(Failure(MINDIST_UNSUPPORTED))
    }

    pub fn is_dense(&self) -> bool {
        matches!(self, Self::Dense(_))
    }

    pub fn is_binary_graph(&self) -> bool {
        match self {
            Self::Dense(_) => false,
            #[cfg(feature = "sparse")]
            Self::Sparse(code) => code.field().order() == 2,
        }
    }

    pub fn length(&self) -> usize {
        match self {
            Self::Dense(code) => code.length(),
            #[cfg(feature = "sparse")]
            Self::Sparse(code) => code.length(),
        }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Dense(code) => code.dimension(),
            #[cfg(feature = "sparse")]
            Self::Sparse(code) => code.dimension(),
        }
    }

    pub fn check(&self, word: &[u16], scratch: &mut [u16]) -> core::result::Result<u32, Error> {
        match self {
            Self::Dense(code) => code.check(word, scratch),
            #[cfg(feature = "sparse")]
            Self::Sparse(code) => code.check(word),
        }
    }
}
