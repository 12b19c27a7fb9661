//! Where the methods put the light words they meet during one job.

use mindist_kernels::{Arena, Kernels};

use super::subcode::OUTSIDE;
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
    /// For each column of the code, the tableau's column that it copies, or `OUTSIDE`.
    pub sources: &'a mut [u32],
    /// Whether the tableau is that of a subcode, so that `sources` applies.
    pub lifting: bool,
    short: &'a mut [u16],
    word: &'a mut [u16],
}

impl<'a> Collector<'a> {
    pub const fn words(length: usize, capacity: usize) -> usize {
        let buffers = Arena::words::<u32>(length) + 2 * Arena::words::<u16>(length);
        LightestWords::words(length, capacity).saturating_add(buffers)
    }

    pub fn new(length: usize, capacity: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            tally: Tally::default(),
            lightest: LightestWords::new(length, capacity, arena),
            level: u32::MAX,
            fresh: true,
            sources: arena.take(length),
            lifting: false,
            short: arena.take(length),
            word: arena.take(length),
        }
    }

    pub fn begin_job(&mut self) {
        self.lightest.clear();
        (self.tally, self.level, self.lifting) = (Tally::default(), u32::MAX, false);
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
        if self.lifting {
            tableau.write_word(kernels, terms, self.short);
            for (entry, &source) in self.word.iter_mut().zip(&*self.sources) {
                *entry = if source == OUTSIDE { 0 } else { self.short[source as usize] };
            }
        } else {
            tableau.write_word(kernels, terms, self.word);
        }
        let true_weight = normalise(kernels, self.word);
        if self.lightest.add(self.word, true_weight) {
            let found_at = self.tally.evaluations;
            self.tally = Tally { weight: Some(true_weight), hits: 1, found_at, ..self.tally };
        } else if self.fresh && self.tally.weight == Some(true_weight) {
            self.tally.hits += 1;
        }
        (self.level, self.fresh) = (weight, false);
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
        Report { tally: self.tally, words: self.lightest.all() }
    }
}
