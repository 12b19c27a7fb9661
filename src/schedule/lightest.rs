//! The lightest words seen so far.

use mindist_kernels::{Arena, Kernels};

use crate::code::forms::Forms;

/// Distinct words of the least weight seen, each scaled to begin with a one.
#[derive(Debug)]
pub(crate) struct LightestWords<'a> {
    length: usize,
    codewords: &'a mut [u16],
    filled: usize,
    weight: u32,
}

impl<'a> LightestWords<'a> {
    pub const fn arena_words(length: usize, capacity: usize) -> usize {
        Arena::words::<u16>(length.saturating_mul(capacity))
    }

    pub fn new(length: usize, capacity: usize, arena: &mut Arena<'a>) -> Self {
        Self { length, codewords: arena.take(length * capacity), filled: 0, weight: u32::MAX }
    }

    pub fn clear(&mut self) {
        (self.filled, self.weight) = (0, u32::MAX);
    }

    /// Starts from a row of the code's own echelon form, so that a word is always at hand.
    pub fn seed(&mut self, forms: Forms, scratch: &mut [u16]) {
        if forms.first_word(scratch) {
            let weight = normalise(forms.kernels(), scratch);
            self.add(scratch, weight);
        }
    }

    pub fn weight(&self) -> Option<u32> {
        (self.filled > 0).then_some(self.weight)
    }

    pub fn is_full(&self) -> bool {
        self.filled == self.codewords.len()
    }

    /// The words, end to end.
    pub fn all(&self) -> &[u16] {
        &self.codewords[..self.filled]
    }

    pub fn first(&self) -> Option<(&[u16], u32)> {
        self.weight().map(|weight| (&self.codewords[..self.length], weight))
    }

    /// Whether a new word of this weight would be kept.
    pub fn would_take(&self, weight: u32) -> bool {
        weight < self.weight || (weight == self.weight && !self.is_full())
    }

    /// Takes normalised words of one weight, end to end, and says whether that weight is a record.
    pub fn add(&mut self, codewords: &[u16], weight: u32) -> bool {
        let record = weight < self.weight && !codewords.is_empty();
        if record {
            (self.filled, self.weight) = (0, weight);
        }
        for word in codewords.chunks_exact(self.length.max(1)) {
            let known = || self.all().chunks_exact(self.length).any(|kept| kept == word);
            if weight == self.weight && !self.is_full() && !known() {
                self.codewords[self.filled..][..self.length].copy_from_slice(word);
                self.filled += self.length;
            }
        }
        record
    }
}

/// Scales a word so that its first nonzero entry is one, and returns its weight.
pub(crate) fn normalise(kernels: &Kernels, word: &mut [u16]) -> u32 {
    let tables = kernels.tables();
    if let Some(&first) = word.iter().find(|&&entry| entry != 0).filter(|&&first| first != 1) {
        let inverse = tables.inv(first);
        word.iter_mut().for_each(|entry| *entry = tables.mul(*entry, inverse));
    }
    word.iter().filter(|&&entry| entry != 0).count() as u32
}
