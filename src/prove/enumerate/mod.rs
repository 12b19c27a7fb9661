//! Brouwer-Zimmermann enumeration. `docs/proofs.md` gives the argument.

mod blocks;
mod chooser;
pub(crate) mod counting;
mod cover;
mod filter;
mod lists;
mod order;
mod preserved;
pub(crate) mod receiver;
pub(crate) mod rotation;
#[cfg(test)]
mod rotation_tests;
pub(crate) mod sets;
mod spread;
pub(crate) mod stage;
pub(crate) mod stages;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;

use core::cmp::Reverse;
use core::ops::Range;

use mindist_kernels::{Arena, ON_HOST, Sums};

use super::shard::Shard;
use crate::information_set::pivoter::{Gene, Pivoter};
use crate::information_set::tableau::Tableau;
use crate::schedule::work;
use crate::{Code, Size};
use blocks::Blocks;
use counting::{Odometer, Terms, digits};
use lists::Lists;
use receiver::{Receiver, Windows};
use sets::Sets;
use stage::{LevelStage, core_hash};

/// The fixed work of passing over another shard's core, of a run of probes, and of weighing a word.
/// They only size the steps.
const SKIP_WORK: u64 = 40;
const RUN_WORK: u64 = 100;
const WEIGHING_WORK: u64 = 100;
/// A run that makes bit planes may have this many heads however long it takes, to repay them.
const PLANE_RUN: u64 = 512;
/// The most that a run grows over the last, when few of its pairs passed the sketch.
const MOST_GROWTH: u64 = 32;

/// Examines ranges of the middles of a stage. It keeps its tableau and tables from job to job.
#[derive(Debug)]
pub(crate) struct Enumerator<'a> {
    code: &'a Code<'a>,
    sets: Sets<'a>,
    shard: Shard,
    tableau: Tableau<'a>,
    pivoter: Pivoter<'a>,
    order: &'a mut [Gene],
    /// The tableau's rows in the order of [`Sets::row_key`], and then its nonzero columns of A
    /// by falling group. With these, the numbering of the work does not depend on how the tableau
    /// was reached.
    places: &'a mut [u32],
    /// The set that the tableau is at, or on its way to.
    set: Option<usize>,
    is_settled: bool,
    /// The stage and window that the tables hold, and the rows whose tails are in them.
    prepared: Option<(LevelStage, u32)>,
    tail_rows: usize,
    /// The mean number of tails in a bucket.
    load: u64,
    /// The most heads in a run. It falls when far more pairs pass the sketch than random ones would.
    pace: usize,
    stage: LevelStage,
    window: u32,
    core: Range<usize>,
    middle: Odometer,
    end: Odometer,
    /// The leading terms of the middle whose partial sums are up to date.
    summed: usize,
    /// The cosets already tried with this middle, and the heads with this coset.
    coset: u32,
    head: usize,
}

impl<'a> Enumerator<'a> {
    pub const fn words(size: Size) -> usize {
        let lists = Arena::words::<Gene>(size.length) + Arena::words::<u32>(size.length);
        Arena::sum(&[Tableau::words(size), Pivoter::words(size), lists])
    }

    pub fn new(code: &'a Code<'a>, sets: Sets<'a>, shard: Shard, arena: &mut Arena<'a>) -> Self {
        let size = code.size();
        let mut tableau = Tableau::new(size, arena);
        tableau.copy_from(&code.base);
        Self {
            code,
            sets,
            shard,
            tableau,
            pivoter: Pivoter::new(size, arena),
            order: arena.take(size.length),
            places: arena.take(size.length),
            set: None,
            is_settled: false,
            prepared: None,
            tail_rows: 0,
            load: 0,
            pace: 1,
            stage: LevelStage::default(),
            window: 0,
            core: 0..0,
            middle: Odometer::default(),
            end: Odometer::default(),
            summed: 0,
            coset: 0,
            head: 0,
        }
    }

    /// To be called when something else has used the table memory.
    pub fn forget_tables(&mut self) {
        self.prepared = None;
    }

    pub fn begin(&mut self, stage: &LevelStage, window: u32, units: Range<u64>) {
        let size = self.sets.size;
        if self.set != Some(stage.set) {
            self.sets.order(stage.set, self.order);
            self.pivoter.begin(&self.tableau, self.order);
            (self.set, self.is_settled) = (Some(stage.set), false);
        }
        let at = |unit| Odometer::at(stage.middles(size), stage.middle_rows(size), unit);
        (self.middle, self.end) = (at(units.start), at(units.end));
        (self.stage, self.window, self.core) = (*stage, window, stage.core(size, self.shard));
        (self.summed, self.coset, self.head, self.pace) = (0, 0, 0, 1);
        // The table only grows, so it is of no use for a middle that comes earlier.
        if self.prepared != Some((*stage, window)) || self.tail_rows > self.rows_above_middle() {
            self.prepared = None;
        }
    }

    fn rows_above_middle(&self) -> usize {
        let highest = self.middle.terms.first().map_or(0, |&(row, _)| self.stage.head + row);
        self.stage.rank(self.sets.size) - 1 - highest
    }

    /// Does bounded work, and says whether the job goes on.
    pub fn step(&mut self, receiver: &mut dyn Receiver, arena: &mut Arena) -> bool {
        let (size, kernels) = (self.sets.size, &self.code.kernels);
        if !self.is_settled {
            self.settle();
            return true;
        }
        let cosets = self.stage.cosets(size) as u32;
        if self.stage.level == 0 {
            // These few words have no middle to hash, so the first shard takes them.
            if self.coset > 0 && self.shard.index == 0 {
                self.weigh(Terms::new(), receiver);
            }
            self.coset += 1;
            return self.coset < cosets;
        }
        let mut lists =
            (self.stage.sketch > 0).then(|| Lists::over(kernels, size, &self.stage, arena));
        if let (Some(lists), None) = (&mut lists, self.prepared) {
            let entry = |row, scalar, place| self.entry(row, scalar, place);
            lists.prepare((size, self.sets.redundancy), &self.stage, self.window, entry);
            (self.prepared, self.tail_rows) = (Some((self.stage, self.window)), 0);
            return true;
        }
        let (middles, mut spent) = (self.stage.middles(size), 0);
        while spent < 4 * work::STEP && self.middle.is_before(&self.end) && !receiver.is_final() {
            let core = self.middle.terms[self.core.clone()].iter();
            let hash = core_hash(core.map(|&(row, scalar)| (self.stage.head + row, scalar)));
            let mut place = middles.depth - 1;
            if !self.shard.owns(hash) {
                (place, spent) = (self.core.end - 1, spent + SKIP_WORK);
            } else {
                spent += match &mut lists {
                    Some(lists) => self.probe(lists, receiver),
                    None => self.weigh(Terms::new(), receiver),
                };
                self.coset += u32::from(self.head == 0);
                if self.coset < cosets {
                    continue;
                }
                self.coset = 0;
            }
            self.summed = self.summed.min(self.middle.advance(middles, place));
        }
        self.middle.is_before(&self.end) && !receiver.is_final()
    }

    fn blocks(&self) -> Option<Blocks<'_>> {
        let (size, tableau, places) = (self.sets.size, &self.tableau, &*self.places);
        (!size.is_linear()).then_some(Blocks { size, tableau, places })
    }

    /// An entry of a multiple of a row, with both numbered in the order of the proof.
    fn entry(&self, row: usize, scalar: u16, place: usize) -> u16 {
        if let Some(blocks) = self.blocks() {
            return blocks.entry(&self.code.kernels, row, scalar, place);
        }
        let (rows, slots) = self.places.split_at(self.sets.size.dimension);
        let entry = self.tableau.matrix.get(rows[row] as usize, slots[place] as usize);
        if scalar == 1 { entry } else { self.code.kernels.tables().mul(scalar, entry) }
    }

    fn settle(&mut self) {
        let size = self.code.size();
        self.is_settled = self.pivoter.advance(
            &self.code.kernels,
            &mut self.tableau,
            self.order,
            work::exchanges_per_step(size),
        );
        if self.is_settled && !self.sets.size.is_linear() {
            // The order has served its purpose, and lends its room.
            Blocks::locate(&self.sets, self.stage.set, &self.tableau, self.order, self.places);
        } else if self.is_settled {
            let (information, redundant) = (self.tableau.information(), self.tableau.redundant());
            let (rows, slots) = self.places.split_at_mut(size.dimension);
            (0..).zip(&mut *rows).for_each(|(row, place)| *place = row);
            // A zero column would be a window that tells nothing.
            let nonzero = (0..slots.len()).filter(|&slot| !self.tableau.is_zero_column(slot));
            let slots = &mut slots[..self.sets.redundancy];
            nonzero.zip(&mut *slots).for_each(|(slot, place)| *place = slot as u32);
            rows.sort_unstable_by_key(|&row| {
                self.sets.row_key(self.stage.set, information[row as usize] as usize)
            });
            slots.sort_unstable_by_key(|&slot| {
                let column = redundant[slot as usize];
                (Reverse(self.sets.owner(column as usize)), column)
            });
        }
    }

    /// Tries a run of heads with the current middle and coset against every tail above, and returns
    /// the work. `self.head` comes back to zero after the last run.
    fn probe(&mut self, lists: &mut Lists, receiver: &mut dyn Receiver) -> u64 {
        let (size, stage, stride) = (self.sets.size, self.stage, lists.multiples.stride);
        let above = self.rows_above_middle().max(1);
        if self.tail_rows < above {
            lists.insert(size, &stage, self.tail_rows..above);
            self.tail_rows = above;
            self.load = (stage.tails(size).count(above) * stage.span(size)) >> stage.bucket_bits;
        }
        let terms = &self.middle.terms;
        for (place, &(row, scalar)) in terms.iter().enumerate().skip(self.summed) {
            let (done, sum) = lists.partials.split_at_mut((place + 1) * stride);
            lists::add(
                &lists.multiples.packing,
                sum,
                &done[place * stride..],
                lists.multiples.get(stage.head + row, scalar),
            );
        }
        self.summed = terms.len();
        let (middle, offset) = lists.partials[terms.len() * stride..].split_at_mut(stride);
        offset[..stride].copy_from_slice(middle);
        for (row, scalar) in self.coset_terms() {
            for (word, &term) in offset.iter_mut().zip(lists.multiples.get(row, scalar)) {
                *word = lists.multiples.packing.add(*word, term);
            }
        }
        let heads = lists.heads_below[stage.head + terms[terms.len() - 1].0] as usize;
        let limit = |receiver: &dyn Receiver| {
            (receiver.ceiling() / size.scale).saturating_sub(stage.level as u32)
        };
        let each = 4 + self.load * stride as u64 / 8;
        // Bare metal follows a host's plan, so as to find the same word, but has no planes.
        let has_planes = ON_HOST && stage.uses_planes(size, limit(receiver));
        let least = if has_planes { PLANE_RUN } else { 0 };
        let budget = (4 * work::STEP).max(least * each);
        let (first, end) =
            (self.head, heads.min(self.head + self.pace.min(1 + (budget / each) as usize)));
        let sums = Sums { entries: &lists.heads[first * stride..end * stride], stride, offset };
        let mut weighing = 0;
        lists.tails.probe(sums, limit(receiver), &mut |head, id| {
            let (rank, span) = (stage.rank(size), stage.span(size) as u32);
            let mut terms = Terms::new();
            let head = (first + head) as u64;
            stage.heads(size).rising(rank, head, |row, scalar| terms.extend([(row, scalar)]));
            // The two sides agree, so it is their difference that is light.
            stage.tails(size).rising(rank, u64::from(id / span), |row, scalar| {
                terms.extend([(rank - 1 - row, size.field.sub(0, scalar))])
            });
            let tabled = digits(rank, id % span, size.field.order());
            terms.extend(tabled.map(|(row, scalar)| (row, size.field.sub(0, scalar))));
            weighing += 10 * self.weigh(terms, receiver);
            limit(receiver)
        });
        self.head = if end == heads { 0 } else { end };
        let growth = (budget / weighing.max(1)).clamp(2, MOST_GROWTH) as usize;
        self.pace = if weighing > budget { 1 } else { self.pace.max(growth * (end - first)) };
        RUN_WORK + each * (end - first) as u64 + weighing
    }

    fn coset_terms(&self) -> impl Iterator<Item = (usize, u16)> {
        let size = self.sets.size;
        digits(self.stage.rank(size) + self.stage.tabled, self.coset, size.field.order())
    }

    /// Offers the current middle and coset plus other terms, and returns the work.
    fn weigh(&self, mut terms: Terms, receiver: &mut dyn Receiver) -> u64 {
        terms.extend(self.coset_terms());
        terms
            .extend(self.middle.terms.iter().map(|&(row, scalar)| (self.stage.head + row, scalar)));
        match self.blocks() {
            Some(blocks) => blocks.offer(&terms, receiver),
            None => {
                terms.iter_mut().for_each(|(row, _)| *row = self.places[*row] as usize);
                let (slots, width) =
                    (&self.places[self.tableau.size.dimension..], self.stage.window);
                let windows =
                    Windows { slots: &slots[..(self.window as usize + 1) * width], width };
                receiver.offer_sum(&self.tableau, &terms, windows);
            }
        }
        WEIGHING_WORK + self.code.length() as u64 / 4
    }
}
