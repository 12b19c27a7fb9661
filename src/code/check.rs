//! The independent check of a word against the user's matrix.
//!
//! The fast paths only suggest a certificate: a message that encodes to the word, or a functional
//! that separates it from the subcode. Schoolbook arithmetic on the user's own entries decides, so
//! a fault in a kernel can reject a good word but cannot accept a bad one.

use mindist_kernels::Field;

use super::{Code, Role};
use crate::Error;

impl Code<'_> {
    /// The weight of a nonzero codeword outside the excluded subcode, or why this is not one.
    ///
    /// `scratch` must be at least as long as the word.
    pub fn check(&self, word: &[u16], scratch: &mut [u16]) -> Result<u32, Error> {
        Error::unless_length(self.length(), word.len())?;
        Error::unless_length(word.len(), scratch.len().min(word.len()))?;
        let weight = weigh(self.field(), self.length(), word)?;
        let in_code = match self.role {
            Role::Generator => self.is_encoded(word, scratch),
            Role::ParityCheck => self.failed_check(|column| word[column]).is_none(),
        };
        if !in_code {
            return Err(Error::NotInCode);
        }
        if self.subcode_dimension > 0 && !self.is_separated(word) {
            return Err(Error::InSubcode);
        }
        Ok(weight)
    }

    /// Passes on a word that the engine found, if it is what the engine says.
    pub(crate) fn confirm<'w>(
        &self,
        word: &'w [u16],
        weight: u32,
        scratch: &mut [u16],
    ) -> Result<&'w [u16], Error> {
        if self.check(word, scratch) == Ok(weight) { Ok(word) } else { Err(Error::Unverified) }
    }

    /// The first row of a parity-check matrix that a word fails.
    pub(super) fn failed_check(&self, word: impl Fn(usize) -> u16) -> Option<usize> {
        let syndrome =
            |row| dot(self.field(), self.length(), &word, |column| self.matrix.get(row, column));
        (0..self.matrix.rows()).find(|&row| syndrome(row) != 0)
    }

    fn is_encoded(&self, word: &[u16], message: &mut [u16]) -> bool {
        let (field, pivots) = (self.field(), self.base.information());
        for (coefficient, &column) in message.iter_mut().zip(pivots) {
            let transform = |row| self.reduced.get(row, column as usize);
            *coefficient = dot(field, pivots.len(), |row| word[pivots[row] as usize], transform);
        }
        word.iter().enumerate().all(|(column, &entry)| {
            let generator = |row: usize| self.matrix.get(self.origins[row] as usize, column);
            dot(field, pivots.len(), |row| message[row], generator) == entry
        })
    }

    fn is_separated(&self, word: &[u16]) -> bool {
        let (Some(subcode), size) = (self.subcode, self.size()) else {
            return true;
        };
        let information = self.base.information();
        let apply = |tag: usize, vector: &dyn Fn(usize) -> u16| {
            let functional = |row| self.base.matrix.get(row, size.first_tag() + tag);
            dot(size.field, size.dimension, |row| vector(information[row] as usize), functional)
        };
        (0..size.tags).find(|&tag| apply(tag, &|column| word[column]) != 0).is_some_and(|tag| {
            (0..subcode.rows()).all(|row| apply(tag, &|column| subcode.get(row, column)) == 0)
        })
    }
}

/// An inner product that reads `b` only where `a` is nonzero.
fn dot(field: Field, length: usize, a: impl Fn(usize) -> u16, b: impl Fn(usize) -> u16) -> u16 {
    (0..length).fold(0, |sum, index| match a(index) {
        0 => sum,
        1 => field.add(sum, b(index)),
        factor => field.add(sum, field.mul(factor, b(index))),
    })
}

/// The weight of a nonzero vector of this length over the field, or why it is not one.
pub(super) fn weigh(field: Field, length: usize, word: &[u16]) -> Result<u32, Error> {
    Error::unless_length(length, word.len())?;
    if let Some(column) = word.iter().position(|&value| u32::from(value) >= field.order()) {
        return Err(Error::Entry { row: 0, column, value: word[column], field });
    }
    match word.iter().filter(|&&value| value != 0).count() {
        0 => Err(Error::ZeroWord),
        weight => Ok(weight as u32),
    }
}
