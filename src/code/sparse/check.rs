//! The independent check of a word against the user's sparse matrices.
//!
//! As for a dense code, the tags only suggest a functional that separates the word from the
//! subcode. Schoolbook arithmetic on the user's own entries decides.

use mindist_kernels::Field;

use super::{Excluded, SparseCode};
use crate::code::check::weigh;
use crate::error::Error;
use crate::matrix::SparseView;

impl SparseCode<'_> {
    /// The weight of a nonzero codeword that counts, or why this is not one.
    pub fn check(&self, word: &[u16]) -> Result<u32, Error> {
        let weight = weigh(self.field(), self.length(), word)?;
        let entry = |column: usize| word[column];
        if !is_orthogonal(self.field(), self.checks.rows, &entry) {
            return Err(Error::NotInCode);
        }
        let counts = match self.excluded {
            Excluded::Nothing => true,
            Excluded::Subcode(subcode) => self.is_separated(word, subcode.rows),
            Excluded::Unobserved(observables) => !is_orthogonal(self.field(), observables, &entry),
        };
        if counts { Ok(weight) } else { Err(Error::InSubcode) }
    }

    fn is_separated(&self, word: &[u16], subcode: SparseView) -> bool {
        let entries = word.iter().copied().enumerate().filter(|&(_, value)| value != 0);
        self.tags.first_nonzero(entries.clone()).is_some_and(|tag| {
            let functional = |column| self.tags.get(column, tag);
            dot(self.field(), entries, &functional) != 0
                && is_orthogonal(self.field(), subcode, &functional)
        })
    }
}

fn is_orthogonal(field: Field, matrix: SparseView, vector: &dyn Fn(usize) -> u16) -> bool {
    (0..matrix.rows()).all(|row| dot(field, matrix.row(row), vector) == 0)
}

fn dot(
    field: Field,
    entries: impl Iterator<Item = (usize, u16)>,
    vector: &dyn Fn(usize) -> u16,
) -> u16 {
    entries.fold(0, |sum, (column, value)| match vector(column) {
        0 => sum,
        1 => field.add(sum, value),
        factor => field.add(sum, field.mul(factor, value)),
    })
}
