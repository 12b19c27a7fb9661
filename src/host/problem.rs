//! What is to be minimised.

use std::vec;
use std::vec::Vec;

use mindist_kernels::BLOCK;

use crate::matrix::View;
use crate::random::mix;
use crate::{Backend, Code, Error, Matrix, Role};

/// A code, given by a matrix, and perhaps a subcode whose words do not count.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    matrix: View<'a>,
    role: Role,
    subcode: Option<View<'a>>,
}

/// The memory behind a [`Code`].
#[derive(Default)]
pub(super) struct Storage {
    code: Vec<u64>,
    quotient: Vec<u64>,
}

impl<'a> Problem<'a> {
    /// The code of a matrix.
    pub fn new<S: AsRef<[u64]>>(matrix: &'a Matrix<S>, role: Role) -> Self {
        Self { matrix: matrix.0.view(), role, subcode: None }
    }

    /// Counts only the words outside the row space of `subcode`, which must lie in the code.
    ///
    /// dZ of a CSS code is `Problem::new(&hx, Role::ParityCheck).outside(&hz)`.
    #[must_use]
    pub fn outside<S: AsRef<[u64]>>(self, subcode: &'a Matrix<S>) -> Self {
        Self { subcode: Some(subcode.0.view()), ..self }
    }

    /// Builds the [`Code`] on the heap and lends it, for instance to [`Code::check`] a word.
    pub fn with_code<T>(&self, work: impl FnOnce(&Code) -> T) -> Result<T, Error> {
        let mut unlimited = usize::MAX;
        Ok(work(&self.build(Backend::default(), &mut Storage::default(), &mut unlimited, 0)?))
    }

    /// The words of the matrices themselves.
    pub(super) fn words(&self) -> usize {
        self.matrix.packed().len() + self.subcode.map_or(0, |subcode| subcode.packed().len())
    }

    /// Takes what it allocates out of `free`, of a `total` that only errors mention.
    pub(super) fn build<'s>(
        &self,
        backend: Backend,
        storage: &'s mut Storage,
        free: &mut usize,
        total: usize,
    ) -> Result<Code<'s>, Error>
    where
        'a: 's,
    {
        let mut allocate = |words: usize| {
            let needed = total.saturating_sub(*free).saturating_add(words);
            *free = free.checked_sub(words).ok_or(Error::Workspace { needed, given: total })?;
            zeros(words)
        };
        let matrix = self.matrix;
        storage.code = allocate(Code::workspace_words(
            matrix.field(),
            self.role,
            matrix.rows(),
            matrix.columns(),
        ))?;
        let code = Code::of_view(matrix, self.role, backend, &mut storage.code)?;
        let Some(subcode) = self.subcode else {
            return Ok(code);
        };
        storage.quotient = allocate(Code::outside_words(code.size(), subcode.rows()))?;
        code.outside_view(subcode, &mut storage.quotient)
    }
}

/// Memory whose pages are touched only when they are used.
pub(super) fn zeros(words: usize) -> Result<Vec<u64>, Error> {
    // No zeroed allocation can fail gracefully, so an unfilled one tries the size first.
    let mut trial = Vec::<u64>::new();
    trial.try_reserve_exact(words).map_err(|_| Error::Allocation { words })?;
    drop(core::hint::black_box(trial));
    Ok(vec![0; words])
}

/// A hash of the field, the role and the matrices. Saved files hold it, so it must never change.
pub(super) fn fingerprint(code: &Code) -> u64 {
    let field = code.field();
    let header =
        [field.order(), field.modulus().unwrap_or(0), u32::from(code.role == Role::ParityCheck)];
    let mut hash = header.into_iter().fold(0, |hash, value| mix(hash, value.into()));
    for matrix in [code.matrix].into_iter().chain(code.subcode) {
        hash = mix(mix(hash, matrix.rows() as u64), matrix.columns() as u64);
        for row in 0..matrix.rows() {
            if field.order() == 2 {
                let blocks = 0..matrix.columns().div_ceil(BLOCK);
                hash = blocks.fold(hash, |hash, block| {
                    mix(hash, code.kernels.support(matrix.row(row), block))
                });
            } else {
                hash = (0..matrix.columns())
                    .fold(hash, |hash, column| mix(hash, matrix.get(row, column).into()));
            }
        }
    }
    hash
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_that_the_system_refuses_is_an_error() {
        let words = isize::MAX as usize / 8;
        assert_eq!(zeros(words), Err(Error::Allocation { words }));
    }
}
