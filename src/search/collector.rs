//! Where the methods put the light words they meet during one job.

use mindist_kernels::{Arena, Kernels};

use super::subcode::classes::Classes;
use crate::information_set::tableau::Tableau;
use crate::schedule::jobs::{Report, Tally};
use crate::schedule::lightest::{LightestWords, normalise};

#[derive(Debug)]
pub(super) struct Collector<'a> {
    pub tally: Tally,
    lightest: LightestWords<'a>,
    /// The least weight met, in the columns of the tableau being searched.
    level: u32,
    /// Whether the current trial has yet to meet that weight.
    fresh: bool,
    /// Heavier words are only noted, and not written out.
    ceiling: u32,
    /// The subcode of this job, and whether the tableau is that subcode's.
    pub classes: Classes<'a>,
    pub is_lifting: bool,
    short: &'a mut [u16],
    word: &'a mut [u16],
}

impl<'a> Collector<'a> {
    pub const fn arena_words(length: usize, capacity: usize) -> usize {
        let buffers = Classes::arena_words(length) + 2 * Arena::words::<u16>(length);
        LightestWords::arena_words(length, capacity).saturating_add(buffers)
    }

    pub fn new(length: usize, capacity: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            tally: Tally::default(),
            lightest: LightestWords::new(length, capacity, arena),
            level: u32::MAX,
            fresh: true,
            ceiling: u32::MAX,
            classes: Classes::new(length, arena),
            is_lifting: false,
            short: arena.take(length),
            word: arena.take(length),
        }
    }

    pub fn begin_job(&mut self, ceiling: u32) {
        self.lightest.clear();
        (self.tally, self.level, self.is_lifting) = (Tally::default(), u32::MAX, false);
        self.ceiling = ceiling;
    }

    /// Marks the start of a walk or a round that owes nothing to those before it.
    pub fn begin_trial(&mut self) {
        self.fresh = true;
    }

    /// The greatest weight worth offering.
    pub fn limit(&self) -> u32 {
        self.level - u32::from(!self.fresh && self.lightest.is_full())
    }

    /// Whether there are as many words as were asked for, of at most this weight.
    pub fn has_reached(&self, weight: u32) -> bool {
        self.tally.weight.is_some_and(|found| found <= weight) && self.lightest.is_full()
    }

    /// Takes a sum of rows that has this weight and is outside the excluded subcode.
    pub fn offer(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        terms: &[(usize, u16)],
        weight: u32,
    ) {
        if weight > self.limit() {
            return;
        }
        let is_true_weight = !self.is_lifting || self.classes.are_single;
        if is_true_weight && !self.is_worth_writing(weight) {
            return self.note(weight, weight);
        }
        if self.is_lifting {
            tableau.write_word(kernels, terms, self.short);
            self.classes.lift(kernels, self.short, self.word);
        } else {
            tableau.write_word(kernels, terms, self.word);
        }
        let true_weight = normalise(kernels, self.word);
        self.lightest.add(self.word, true_weight);
        self.note(weight, true_weight);
    }

    /// Takes a binary word that counts, by its `weight` distinct columns.
    pub fn offer_support<'c>(&mut self, support: impl Iterator<Item = &'c u32>, weight: u32) {
        if weight > self.limit() {
            return;
        }
        if self.is_worth_writing(weight) {
            self.word.fill(0);
            support.for_each(|&column| self.word[column as usize] = 1);
            self.lightest.add(self.word, weight);
        }
        self.note(weight, weight);
    }

    fn is_worth_writing(&self, weight: u32) -> bool {
        weight <= self.ceiling && self.lightest.would_take(weight)
    }

    /// Counts a word that weighs `level` in the tableau and `weight` in the code.
    fn note(&mut self, level: u32, weight: u32) {
        if self.tally.weight.is_none_or(|least| weight < least) {
            let found_at = self.tally.evaluations;
            self.tally = Tally { weight: Some(weight), hits: 1, found_at, ..self.tally };
        } else if self.fresh && self.tally.weight == Some(weight) {
            self.tally.hits += 1;
        }
        (self.level, self.fresh) = (level, false);
    }

    /// Offers every difference of this row and another that is light enough.
    pub fn offer_pairs(&mut self, kernels: &Kernels, tableau: &Tableau, row: usize) {
        let (offset, mut start) = (Some(tableau.matrix.row(row)), 0);
        // Two entries of such a word are in the information set.
        while let Some(rest) = self.limit().checked_sub(2) {
            let Some(hit) = tableau.scan(kernels, start, offset, rest) else { return };
            if hit.row != row {
                let terms = [(hit.row, 1), (row, kernels.tables().neg(1))];
                self.offer(kernels, tableau, &terms, hit.weight + 2);
            }
            start = hit.row + 1;
        }
    }

    /// Offers every row that is light enough.
    pub fn offer_rows(&mut self, kernels: &Kernels, tableau: &Tableau) {
        // Starting from the lightest spares writing out the heavier ones before it.
        if let Some(lightest) = tableau.lightest_row(kernels, self.limit()) {
            tableau.light_rows(kernels, lightest.weight, |row, weight| {
                self.offer(kernels, tableau, &[(row, 1)], weight);
                self.limit()
            });
        }
    }

    pub fn report(&self) -> Report<'_> {
        Report { tally: self.tally, codewords: self.lightest.all() }
    }
}
