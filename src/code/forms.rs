//! The forms in which a code is at hand.

use mindist_kernels::Kernels;

use super::Code;
use super::sparse::SparseCode;
use crate::error::Error;
use crate::information_set::size::Size;

/// One code as a dense systematic matrix, as a Tanner graph, or as both.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Forms<'a> {
    Dense(&'a Code<'a>),
    Sparse(&'a SparseCode<'a>),
    #[cfg(any(feature = "std", test))]
    Both(&'a Code<'a>, &'a SparseCode<'a>),
}

impl<'a> Forms<'a> {
    pub fn dense(self) -> Option<&'a Code<'a>> {
        match self {
            Self::Dense(code) => Some(code),
            Self::Sparse(_) => None,
            #[cfg(any(feature = "std", test))]
            Self::Both(code, _) => Some(code),
        }
    }

    pub fn sparse(self) -> Option<&'a SparseCode<'a>> {
        match self {
            Self::Dense(_) => None,
            Self::Sparse(code) => Some(code),
            #[cfg(any(feature = "std", test))]
            Self::Both(_, code) => Some(code),
        }
    }

    /// Asks the dense form, or the sparse one if that is all there is.
    fn either<T>(
        self,
        dense: impl FnOnce(&'a Code<'a>) -> T,
        sparse: impl FnOnce(&'a SparseCode<'a>) -> T,
    ) -> T {
        match self {
            Self::Dense(code) => dense(code),
            Self::Sparse(code) => sparse(code),
            #[cfg(any(feature = "std", test))]
            Self::Both(code, _) => dense(code),
        }
    }

    pub fn kernels(self) -> &'a Kernels<'a> {
        self.either(|code| &code.kernels, |code| &code.kernels)
    }

    pub fn size(self) -> Size {
        self.either(Code::size, SparseCode::size)
    }

    /// The dimension, less that of the words that do not count.
    pub fn dimension(self) -> usize {
        self.either(Code::dimension, SparseCode::dimension)
    }

    /// The weight of a word that counts, by the independent check on the user's matrix.
    /// `scratch` is as long as the word.
    pub fn check(self, word: &[u16], scratch: &mut [u16]) -> Result<u32, Error> {
        match self.sparse() {
            Some(code) => code.check(word),
            None => self.either(|code| code.check(word, scratch), |code| code.check(word)),
        }
    }

    /// Passes on a word that the engine found, if it is what the engine says.
    pub fn confirm<'w>(
        self,
        word: &'w [u16],
        weight: u32,
        scratch: &mut [u16],
    ) -> Result<&'w [u16], Error> {
        if self.check(word, scratch) == Ok(weight) { Ok(word) } else { Err(Error::Unverified) }
    }

    /// Writes a word that counts, unless there is none: the lightest row of an echelon form.
    pub fn first_word(self, word: &mut [u16]) -> bool {
        if self.dimension() == 0 {
            return false;
        }
        match self.dense() {
            Some(code) => {
                let row = code.base.lightest_row(&code.kernels, u32::MAX);
                row.inspect(|hit| code.base.write_word(&code.kernels, &[(hit.row, 1)], word))
                    .is_some()
            }
            None => self.sparse().inspect(|code| word.copy_from_slice(code.first_word)).is_some(),
        }
    }
}
