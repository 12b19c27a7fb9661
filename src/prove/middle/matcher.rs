//! Runs one job of a stage, a bounded piece at a time.

use core::ops::Range;

use mindist_kernels::Arena;

use super::plan::{INSERTION_WORK, MiddleStage};
use super::side::{MAX_SIDE, Side, Sum};
use super::table::{BATCH, Table};
use super::terms::{Terms, pack};
use crate::code::Code;
use crate::code::shifts::Shifts;
use crate::information_set::size::Size;
use crate::matrix::{Block, block, matrix_words};
use crate::prove::graph::Entry;
use crate::prove::shard::Shard;
use crate::schedule::work;

/// The work of a step, of a batch and of examining a match. They only size the steps.
const STEP_WORK: u64 = 4 * work::STEP;
const BATCH_WORK: u64 = 20 * BATCH as u64;
const MATCH_WORK: u64 = 400;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Phase {
    /// About to start on the class of the next unit.
    Between,
    Filling,
    Probing,
}

/// It keeps its terms and its table from job to job.
#[derive(Debug)]
pub(crate) struct Matcher<'a> {
    code: &'a Code<'a>,
    shard: Shard,
    syndrome: Block<'a>,
    stage: MiddleStage,
    has_terms: bool,
    /// The class that the table holds whole, if any.
    held: Option<u64>,
    phase: Phase,
    /// The job's units after the class in hand, those in it, and those of it that are still to
    /// probe this filling of the table.
    later: Range<u64>,
    current: Range<u64>,
    unprobed: Range<u64>,
    tabled: Side,
    probing: Side,
    /// The entries of this filling, and whether it is the first of its class.
    filled: usize,
    is_first_filling: bool,
}

/// Whether every word that counts, moved down to the first column, is such a word too.
pub(crate) fn can_anchor(code: &Code, arena: &mut Arena) -> bool {
    code.size().tags == 0
        && Shifts::find(code, &mut arena.scope()).is_some_and(|shifts| shifts.extension.is_none())
}

impl<'a> Matcher<'a> {
    pub const fn words(size: Size) -> usize {
        matrix_words(size.field, 1, size.width())
    }

    pub fn new(code: &'a Code<'a>, shard: Shard, arena: &mut Arena<'a>) -> Self {
        Self {
            code,
            shard,
            syndrome: block(code.field(), 1, code.size().width(), arena),
            stage: MiddleStage::default(),
            has_terms: false,
            held: None,
            phase: Phase::Between,
            later: 0..0,
            current: 0..0,
            unprobed: 0..0,
            tabled: Side::default(),
            probing: Side::default(),
            filled: 0,
            is_first_filling: true,
        }
    }

    /// To be called when something else has used the table memory.
    pub fn forget_tables(&mut self) {
        (self.has_terms, self.held) = (false, None);
    }

    pub fn begin(&mut self, stage: &MiddleStage, units: Range<u64>) {
        if self.stage != *stage {
            self.forget_tables();
        }
        (self.stage, self.later, self.phase) = (*stage, units, Phase::Between);
    }

    /// Does bounded work, and says whether the job goes on. `meet` gets each word that counts once,
    /// scaled to begin with a one, by rising column.
    pub fn step(&mut self, meet: &mut dyn FnMut(&[Entry]), arena: &mut Arena) -> bool {
        let mut terms = Terms::over(self.code.size(), self.stage.class_symbols, arena);
        let mut table = Table::over(self.stage.slot_bits, arena);
        if !core::mem::replace(&mut self.has_terms, true) {
            terms.fill(self.code);
            return true;
        }
        match self.phase {
            Phase::Between if self.later.is_empty() => return false,
            Phase::Between => self.start_class(&terms),
            Phase::Filling => self.fill(&terms, &mut table),
            Phase::Probing if self.probing.is_going() => self.probe(&terms, &table, meet),
            Phase::Probing => self.next_probes(&terms),
        }
        true
    }

    fn class(&self) -> u64 {
        self.current.start / self.stage.units_per_class(self.code.size())
    }

    /// The key whose first symbols are the digits of the class's number.
    fn offset(&self, terms: &Terms) -> u64 {
        let q = u64::from(self.code.field().order());
        let digits =
            (0..self.stage.class_symbols).map(|place| (self.class() / q.pow(place) % q) as u16);
        pack(&terms.packing, digits)
    }

    fn is_own(&self, unit: u64) -> bool {
        self.stage.owner(self.code.size(), self.shard, unit) == self.shard.index
    }

    fn start_class(&mut self, terms: &Terms) {
        let each = self.stage.units_per_class(self.code.size());
        self.current =
            self.later.start..self.later.end.min((self.later.start + 1).next_multiple_of(each));
        self.later.start = self.current.end;
        if self.held == Some(self.class()) {
            self.start_probes();
        } else if self.current.clone().any(|unit| self.is_own(unit)) {
            let all = 0..terms.keys.len() as u32;
            self.tabled = Side::new(terms, self.stage.tabled, [0, self.offset(terms)], all, 1);
            (self.phase, self.held, self.filled) = (Phase::Filling, None, 0);
            self.is_first_filling = true;
        }
    }

    fn fill(&mut self, terms: &Terms, table: &mut Table) {
        if self.filled == 0 {
            table.clear();
        }
        let (capacity, batch) =
            (Table::capacity(self.stage.slot_bits), &mut [Sum::default(); BATCH]);
        let mut spent = 0;
        while self.tabled.is_going() && self.filled < capacity && spent < STEP_WORK {
            let room = BATCH.min(capacity - self.filled);
            let sums = self.tabled.next_batch(terms, &mut batch[..room]);
            self.filled += sums.len();
            spent += BATCH_WORK + table.insert(sums);
        }
        if self.filled == capacity || !self.tabled.is_going() {
            self.held = (self.is_first_filling && !self.tabled.is_going()).then(|| self.class());
            self.start_probes();
        }
    }

    fn start_probes(&mut self) {
        (self.phase, self.unprobed) = (Phase::Probing, self.current.clone());
        self.probing = Side::default();
    }

    /// Moves on to the next units, or else to the next filling or class.
    fn next_probes(&mut self, terms: &Terms) {
        let (size, stage) = (self.code.size(), self.stage);
        let Some(unit) = self.unprobed.clone().find(|&unit| self.is_own(unit)) else {
            self.phase = if self.tabled.is_going() { Phase::Filling } else { Phase::Between };
            (self.filled, self.is_first_filling) = (0, false);
            return;
        };
        let has_all = self.shard.is_whole() || stage.is_shared_by_class(size, self.shard);
        self.unprobed.start = if has_all { self.unprobed.end } else { unit + 1 };
        let origin = self.class() * stage.units_per_class(size);
        let [start, end] =
            [unit, self.unprobed.start].map(|unit| (unit - origin) as u32 * terms.scalars);
        // The word's first scalar is one: that of the anchor, or else of the first term.
        let (base, start, step) = match stage.is_anchored {
            true => (terms.keys[0], start.max(terms.scalars), 1),
            false => (0, start, terms.scalars),
        };
        self.probing =
            Side::new(terms, stage.probing(), [base, self.offset(terms)], start..end, step);
    }

    fn probe(&mut self, terms: &Terms, table: &Table, meet: &mut dyn FnMut(&[Entry])) {
        let (batch, mut spent) = (&mut [Sum::default(); BATCH], 0);
        let (probing, tabled) = (self.stage.probing(), self.stage.tabled);
        while self.probing.is_going() && spent < STEP_WORK {
            spent += BATCH_WORK;
            for probe in table.sift(self.probing.next_batch(terms, batch)) {
                // Term zero is the anchor, if the probe has no other.
                let last = terms.decode(probe.code, probing).next_back().unwrap_or(0);
                for code in table.codes(probe.key) {
                    spent += INSERTION_WORK;
                    // Of all the ways to cut a word, only that into low and high columns is taken.
                    if terms
                        .decode(code, tabled)
                        .next()
                        .is_none_or(|first| first >= terms.after(last))
                    {
                        self.examine(terms, [probe.code, code], meet);
                        spent += MATCH_WORK;
                    }
                }
            }
        }
    }

    /// Passes on the difference of a probe and a table entry, if it is a word that counts.
    fn examine(&mut self, terms: &Terms, [low, high]: [u64; 2], meet: &mut dyn FnMut(&[Entry])) {
        let (kernels, base, stage) = (&self.code.kernels, &self.code.base, self.stage);
        let mut word = heapless::Vec::<Entry, { 2 * MAX_SIDE + 1 }>::new();
        word.extend(stage.is_anchored.then_some((0, 1)));
        word.extend(terms.decode(low, stage.probing()).map(|term| terms.entry(term)));
        let high = terms.decode(high, stage.tabled).map(|term| terms.entry(term));
        word.extend(high.map(|(column, scalar)| (column, kernels.tables().neg(scalar))));
        self.syndrome.reset(1, base.size.width());
        for &(column, value) in &word {
            let place = terms.places[column as usize] as usize;
            base.add_syndrome(kernels, &mut self.syndrome, 0, place, value);
        }
        let syndrome = self.syndrome.row(0);
        let is_codeword = kernels.weight(syndrome, base.size.redundancy()) == 0;
        if word[0].1 == 1 && is_codeword && base.is_outside(kernels, syndrome) {
            meet(&word);
        }
    }
}
