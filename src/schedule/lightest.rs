//! The lightest words seen so far.

use mindist_kernels::{Arena, Kernels};

use crate::Code;

/// Distinct words of the least weight seen, each scaled to begin with a one.
#[derive(Debug)]
pub(crate) struct LightestWords<'a> {
    length: usize,
    words: &'a mut [u16],
    filled: usize,
    weight: u32,
}

impl<'a> LightestWords<'a> {
    pub const fn words(length: usize, capacity: usize) -> usize {
        Arena::words::<u16>(length.saturating_mul(capacity))
    }

    pub fn new(length: usize, capacity: usize, arena: &mut Arena<'a>) -> Self {
        Self { length, words: arena.take(length * capacity), filled: 0, weight: u32::MAX }
    }

    pub fn clear(&mut self) {
        (self.filled, self.weight) = (0, u32::MAX);
    }

    /// Starts from the lightest row of the code's own systematic form, so a word is always at hand.
    pub fn seed(&mut self, code: &Code, scratch: &mut [u16]) {
        if let Some(hit) =
            code.base.lightest_row(&code.kernels, u32::MAX).filter(|_| code.dimension() > 0)
        {
            code.base.write_word(&code.kernels, &[(hit.row, 1)], scratch);
            normalise(&code.kernels, scratch);
            self.add(scratch, hit.weight);
        }
    }

    pub fn weight(&self) -> Option<u32> {
        (self.filled > 0).then_some(self.weight)
    }

    pub fn is_full(&self) -> bool {
        self.filled == self.words.len()
    }

    /// The words, end to end.
    pub fn all(&self) -> &[u16] {
        &self.words[..self.filled]
    }

    pub fn first(&self) -> Option<(&[u16], u32)> {
        self.weight().map(|weight| (&self.words[..self.length], weight))
    }

    /// Whether a new word of this weight would be kept.
    pub fn would_take(&self, weight: u32) -> bool {
        weight < self.weight || (weight == self.weight && !self.is_full())
    }

    /// Takes normalised words of one weight, end to end, and says whether that weight is a record.
    pub fn add(&mut self, words: &[u16], weight: u32) -> bool {
        let record = weight < self.weight && !words.is_empty();
        if record {
            (self.filled, self.weight) = (0, weight);
        }
        for word in words.chunks_exact(self.length.max(1)) {
            let known = || self.all().chunks_exact(self.length).any(|kept| kept == word);
            if weight == self.weight && !self.is_full() && !known() {
                self.words[self.filled..][..self.length].copy_from_slice(word);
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
