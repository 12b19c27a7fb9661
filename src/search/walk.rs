//! The guided walk: simulated annealing on codewords, by single pivot exchanges.
//!
//! The current word is always a row of the tableau. An exchange outside its support leaves it
//! alone and changes the other rows, which are the moves on offer.

use mindist_kernels::{Arena, BLOCK, Hit, Kernels};
use rand_core::Rng;

use super::collector::Collector;
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, block, matrix_words};
use crate::random::{below, set_bit};
use crate::schedule::work;
use crate::{DefaultRng, Size};

/// Up to this order, every multiple of the current word is tried against every row.
const SMALL_FIELD: u32 = 16;

/// The exchanges in a step. One leaves half of the rows as they were, and more in a sparse code, so
/// weighing after each would mostly see the same moves again.
const EXCHANGES: u64 = 5;

/// The steps without a gain after which a walk starts afresh.
pub(super) const PATIENCE: u32 = 3000;
/// The same in a sparse code, where a walk soon settles into the basin of one word.
pub(super) const SPARSE_PATIENCE: u32 = 800;

#[derive(Debug)]
pub(super) struct Walk<'a> {
    /// Each nonzero multiple of the current row, in a small field.
    multiples: Block<'a>,
    current: Hit,
    /// The least weight of this walk, and the steps since it was reached.
    least: u32,
    idle: u32,
    patience: u32,
}

const fn multiples(size: Size) -> usize {
    if size.field.order() <= SMALL_FIELD { size.field.order() as usize - 1 } else { 0 }
}

/// The work of one step.
pub(super) const fn step_work(size: Size) -> u64 {
    let exchanges = EXCHANGES + if multiples(size) == 0 { 1 } else { 0 };
    100 + exchanges * (work::exchange(size) + 50) + (multiples(size) as u64 + 1) * work::scan(size)
}

impl<'a> Walk<'a> {
    pub const fn arena_words(size: Size) -> usize {
        matrix_words(size.field, multiples(size), size.width())
    }

    pub fn new(size: Size, arena: &mut Arena<'a>) -> Self {
        let multiples = block(size.field, multiples(size), size.width(), arena);
        Self { multiples, current: Hit { row: 0, weight: 0 }, least: 0, idle: 0, patience: 0 }
    }

    /// Starts from the lightest row, and returns its weight. The walk will go on for `patience`
    /// steps without a gain.
    pub fn begin(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        patience: u32,
        collector: &mut Collector,
    ) -> u32 {
        (self.least, self.patience) = (u32::MAX, patience);
        collector.offer_rows(kernels, tableau);
        if let Some(lightest) = tableau.lightest_row(kernels, u32::MAX) {
            self.move_to(kernels, tableau, lightest, collector);
        }
        self.least
    }

    /// Examines one more information set, and says whether the walk is still worth pursuing.
    pub fn step(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        rng: &mut DefaultRng,
        collector: &mut Collector,
    ) -> bool {
        for _ in 0..EXCHANGES {
            self.exchange_outside(kernels, tableau, rng);
        }
        // Drawing the tolerated increase first lets the scans skip nearly every row. Each unit is
        // accepted a quarter as often as the one before: a temperature of 0.72.
        let limit = self.current.weight + rng.next_u64().trailing_zeros() / 2;
        if self.multiples.rows() > 0 {
            self.try_sums(kernels, tableau, limit, collector);
            self.try_rows(kernels, tableau, self.current.weight - 1, collector);
        } else {
            self.try_cancelling(kernels, tableau, limit, rng, collector);
        }
        self.idle += 1;
        self.idle < self.patience
    }

    /// Brings a column where the current word is zero into the information set.
    fn exchange_outside(&self, kernels: &Kernels, tableau: &mut Tableau, rng: &mut DefaultRng) {
        let blocks = tableau.size.redundancy().div_ceil(BLOCK);
        // A sparse tableau needs several draws; a degenerate one may have no such entry at all.
        for _ in 0..16 * blocks {
            let row = below(rng, tableau.size.dimension);
            let block = below(rng, tableau.size.redundancy()) / BLOCK;
            let support = |row| kernels.support(tableau.matrix.row(row), block);
            let columns = support(row) & !support(self.current.row);
            if columns != 0 {
                return tableau.exchange(kernels, row, block * BLOCK + set_bit(rng, columns));
            }
        }
    }

    /// Moves to the lightest `row - c * current` that weighs at most `limit`.
    fn try_sums(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        limit: u32,
        collector: &mut Collector,
    ) {
        let mut best = None;
        // Two entries of such a sum are in the information set.
        let mut rest = limit.checked_sub(2);
        for multiple in 0..self.multiples.rows() {
            let (offset, mut start) = (Some(self.multiples.row(multiple)), 0);
            while let Some(hit) = rest.and_then(|rest| tableau.scan(kernels, start, offset, rest)) {
                start = hit.row + 1;
                if hit.row == self.current.row {
                    continue;
                }
                if let Some(column) = self.cancelled_column(kernels, tableau, hit.row, multiple) {
                    best = Some((hit, column));
                    rest = hit.weight.checked_sub(1);
                }
            }
        }
        if let Some((hit, column)) = best {
            // Pivoting where the two cancel turns the current row into their difference.
            tableau.exchange(kernels, hit.row, column);
            self.move_to(
                kernels,
                tableau,
                Hit { weight: hit.weight + 2, ..self.current },
                collector,
            );
        }
    }

    fn cancelled_column(
        &self,
        kernels: &Kernels,
        tableau: &Tableau,
        row: usize,
        multiple: usize,
    ) -> Option<usize> {
        for block in 0..tableau.size.redundancy().div_ceil(BLOCK) {
            let mut shared = kernels.support(tableau.matrix.row(row), block)
                & kernels.support(self.multiples.row(multiple), block);
            while shared != 0 {
                let column = block * BLOCK + shared.trailing_zeros() as usize;
                if tableau.matrix.get(row, column) == self.multiples.get(multiple, column) {
                    return Some(column);
                }
                shared &= shared - 1;
            }
        }
        None
    }

    /// In a large field nearly every multiple cancels nothing. An exchange on the current row
    /// itself turns each other row into the one sum that cancels in that column.
    fn try_cancelling(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        limit: u32,
        rng: &mut DefaultRng,
        collector: &mut Collector,
    ) {
        let (row, r) = (self.current.row, tableau.size.redundancy());
        if r > 0 {
            let block = below(rng, r) / BLOCK;
            let columns = kernels.support(tableau.matrix.row(row), block);
            if columns != 0 {
                tableau.exchange(kernels, row, block * BLOCK + set_bit(rng, columns));
            }
        }
        self.try_rows(kernels, tableau, limit, collector);
    }

    /// Moves to the lightest other row that weighs at most `limit`.
    fn try_rows(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        mut limit: u32,
        collector: &mut Collector,
    ) {
        let (mut best, row) = (None, self.current.row);
        tableau.light_rows(kernels, limit, |other, weight| {
            if other != row {
                (best, limit) = (Some(Hit { row: other, weight }), weight - 1);
            }
            limit
        });
        if let Some(best) = best {
            self.move_to(kernels, tableau, best, collector);
        }
    }

    fn move_to(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        hit: Hit,
        collector: &mut Collector,
    ) {
        self.current = hit;
        if hit.weight < self.least {
            (self.least, self.idle) = (hit.weight, 0);
        }
        collector.offer(kernels, tableau, &[(hit.row, 1)], hit.weight);
        self.multiples.reset(self.multiples.rows(), tableau.size.width());
        for multiple in 0..self.multiples.rows() {
            let row = tableau.matrix.row(hit.row);
            kernels.add_multiple(&mut self.multiples, multiple, multiple as u16 + 1, row);
        }
    }
}
