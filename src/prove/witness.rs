//! The lightest word that one job of a proof comes across.

use mindist_kernels::{Arena, Kernels};

use super::cycles::search::Cycles;
use super::enumerate::receiver::{Receiver, Windows};
use super::graph::Entry;
use super::weights::Weights;
use crate::code::forms::Forms;
use crate::information_set::size::Size;
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, block, matrix_words};
use crate::schedule::jobs::{Report, Tally};
use crate::schedule::lightest::normalise;

#[derive(Debug)]
pub(super) struct Witness<'a> {
    kernels: &'a Kernels<'a>,
    weights: Weights,
    /// The least weight known, here or before the job.
    upper: u32,
    /// The greatest weight that would be an improvement.
    ceiling: u32,
    /// A word this light ends the proof.
    floor: u32,
    found: bool,
    word: &'a mut [u16],
    sum: Block<'a>,
}

impl<'a> Witness<'a> {
    pub const fn words(size: Size) -> usize {
        Arena::words::<u16>(size.length) + matrix_words(size.field, 1, size.width())
    }

    pub fn new(code: Forms<'a>, weights: Weights, arena: &mut Arena<'a>) -> Self {
        let size = code.size();
        let word = arena.take(size.length);
        let sum = block(size.field, 1, size.width(), arena);
        Self {
            kernels: code.kernels(),
            weights,
            upper: 0,
            ceiling: 0,
            floor: 0,
            found: false,
            word,
            sum,
        }
    }

    pub fn begin(&mut self, upper: u32, floor: u32) {
        (self.upper, self.floor, self.found) = (upper, floor, false);
        self.ceiling = self.weights.below(upper);
    }

    /// Takes the nonzero entries of a codeword that counts.
    pub fn offer(&mut self, weight: u32, entries: impl Iterator<Item = Entry>) {
        if weight < self.upper {
            self.word.fill(0);
            entries.for_each(|(column, value)| self.word[column as usize] = value);
            self.keep();
        }
    }

    fn keep(&mut self) {
        (self.upper, self.found) = (normalise(self.kernels, self.word), true);
        self.ceiling = self.weights.below(self.upper);
    }

    pub fn report(&self) -> Report<'_> {
        let tally = Tally { weight: self.found.then_some(self.upper), ..Tally::default() };
        Report { tally, codewords: if self.found { self.word } else { &[] } }
    }
}

impl Cycles for Witness<'_> {
    fn upper(&self) -> u32 {
        self.upper
    }

    fn take(&mut self, length: u32, entries: &mut dyn Iterator<Item = Entry>) {
        self.offer(length, entries);
    }
}

impl Receiver for Witness<'_> {
    fn ceiling(&self) -> u32 {
        self.ceiling
    }

    fn is_final(&self) -> bool {
        self.upper <= self.floor
    }

    fn offer_sum(&mut self, tableau: &Tableau, terms: &[(usize, u16)], _: Windows) {
        let kernels = self.kernels;
        let weight = tableau.weigh_sum(kernels, terms, &mut self.sum);
        if weight < self.upper && tableau.is_outside(kernels, self.sum.row(0)) {
            tableau.write_word(kernels, terms, self.word);
            self.keep();
        }
    }
}
