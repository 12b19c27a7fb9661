//! Belief propagation proposes permutations, over GF(2).
//!
//! A trial forces up to three columns to one and decodes a noisy zero word, after Berrou, and Hu,
//! Fossorier and Eleftheriou. The columns that it then believes most to be zero make an information
//! set on which a light word through the forced columns is likely to be a single row.

mod min_sum;

use mindist_kernels::Arena;
use rand_core::Rng;

use crate::code::sparse::SparseCode;
use crate::code::sparse::tanner::Tanner;
use crate::information_set::pivoter::Gene;
use crate::information_set::size::Size;
use crate::random::{DefaultRng, below};
use crate::schedule::work;
use min_sum::{Accumulate, FORCED, LANES, Line, Sweep, UNIT};

// These were fitted on random (3, 6) codes and on quantum codes of the qldpc-challenge. Results
// change little within a factor of two of each.
/// The noise on a belief is up to this much either way.
const SPREAD: i16 = 3;
/// A batch runs for a random number of rounds in this range.
const ROUNDS: core::ops::Range<usize> = 4..30;
/// A trial forces its root and then, so many times with an even chance, a neighbour of the last.
const NEIGHBOURS: usize = 2;

/// The work of updating one entry in every lane.
const ENTRY_WORK: u64 = 10;
/// The work of sorting, for each column.
const SORT_WORK: u64 = 12;

/// The steps without a gain after which a walk from a trial's word gives way to the next trial.
pub(super) const PATIENCE: u32 = 200;

/// How many of the least sure rows of an information set are tried in pairs with every other.
/// That doubles the hits, and costs about half as much as reaching the set.
pub(super) fn paired_rows(size: Size) -> usize {
    (size.dimension / 3).min(size.redundancy())
}

/// Which words a walk carries on from. The portfolio finds out which of the two pays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Walks {
    /// Those within an eighth of the best weight: for codes whose light words are isolated.
    Few,
    /// Those within five eighths: for codes whose words shrink step by step, as by stabilizers.
    Many,
}

impl Walks {
    pub fn start_from(self, weight: u32, best: u32) -> bool {
        let eighths = if self == Self::Few { 1 } else { 5 };
        u64::from(weight) * 8 <= u64::from(best) * (8 + eighths)
    }
}

/// The progress of one batch of trials. Its arrays are laid over the same arena at every step.
#[derive(Debug)]
pub(super) struct Batch {
    rounds: usize,
    /// The next check of this round.
    row: usize,
    /// The trials whose permutations were handed out.
    proposed: usize,
}

struct Arrays<'a> {
    beliefs: &'a mut [Line],
    totals: &'a mut [Line],
    messages: &'a mut [Line],
    keys: &'a mut [u16],
    half_sorted: &'a mut [Gene],
    order: &'a mut [Gene],
}

impl<'a> Arrays<'a> {
    fn lay_out(graph: &Tanner, arena: &mut Arena<'a>) -> Self {
        let n = graph.length();
        let mut lines = |count: usize| arena.take::<u16>(count * LANES).as_chunks_mut().0;
        let (beliefs, totals, messages) = (lines(n), lines(n), lines(graph.rows.entries()));
        let (keys, half_sorted, order) = (arena.take(n), arena.take(n), arena.take(n));
        Self { beliefs, totals, messages, keys, half_sorted, order }
    }
}

/// The table words of a batch.
pub(super) fn table_words(graph: &Tanner) -> usize {
    let (n, entries) = (graph.length(), graph.rows.entries());
    Arena::sum(&[
        Arena::words::<u16>(LANES).saturating_mul(2 * n + entries),
        Arena::words::<u16>(n),
        2 * Arena::words::<Gene>(n),
    ])
}

/// The average work of passing the messages of a batch.
pub(super) fn propagation_work(graph: &Tanner) -> u64 {
    (ROUNDS.start + ROUNDS.end) as u64 / 2 * ENTRY_WORK * graph.rows.entries() as u64
}

impl Batch {
    pub fn begin(graph: &Tanner, rng: &mut DefaultRng, arena: &mut Arena) -> Self {
        let arrays = Arrays::lay_out(graph, arena);
        arrays.totals.fill([0; LANES]);
        arrays.messages.fill([0; LANES]);
        for belief in &mut *arrays.beliefs {
            for four in belief.as_chunks_mut::<4>().0 {
                // The difference of two random bytes is near enough to a normal deviate.
                let bytes = rng.next_u64().to_le_bytes();
                for (lane, &[a, b]) in four.iter_mut().zip(bytes.as_chunks().0) {
                    let noise = ((i16::from(a) - i16::from(b)) * SPREAD + 128) >> 8;
                    *lane = (UNIT + noise) as u16;
                }
            }
        }
        for lane in 0..LANES {
            let mut column = below(rng, graph.length());
            arrays.beliefs[column][lane] = FORCED as u16;
            for _ in 0..NEIGHBOURS {
                let checks = graph.columns.support(column);
                if !checks.is_empty() && below(rng, 2) == 0 {
                    let neighbours = graph.rows.support(checks[below(rng, checks.len())] as usize);
                    column = neighbours[below(rng, neighbours.len())] as usize;
                    arrays.beliefs[column][lane] = FORCED as u16;
                }
            }
        }
        Self { rounds: ROUNDS.start + below(rng, ROUNDS.len()), row: 0, proposed: 0 }
    }

    pub fn is_propagating(&self) -> bool {
        self.rounds > 0
    }

    pub fn is_used_up(&self) -> bool {
        self.proposed == LANES
    }

    /// Passes messages for a bounded while, and returns the work.
    pub fn propagate(&mut self, code: &SparseCode, arena: &mut Arena) -> u64 {
        let (checks, backend) = (code.checks.rows, code.kernels.backend());
        let Arrays { beliefs, totals, messages, .. } = Arrays::lay_out(&code.checks, arena);
        let rows_per_step =
            work::STEP / ENTRY_WORK * checks.rows() as u64 / (checks.entries() as u64 + 1);
        let rows = self.row..checks.rows().min(self.row + 1 + rows_per_step as usize);
        let entries = ENTRY_WORK * (checks.entries() as u64 + 1) * rows.len() as u64;
        self.row = rows.end;
        backend.run_widest(Sweep { checks, rows, beliefs, messages });
        if self.row == checks.rows() {
            backend.run_widest(Accumulate { beliefs, totals });
            (self.rounds, self.row) = (self.rounds - 1, 0);
        }
        entries / (checks.rows() as u64).max(1)
    }

    /// The next trial's columns, from the surest zero to the likeliest one, and the work.
    pub fn propose<'a>(&mut self, graph: &Tanner, arena: &mut Arena<'a>) -> (&'a [Gene], u64) {
        let Arrays { totals, keys, half_sorted, order, .. } = Arrays::lay_out(graph, arena);
        for (column, (key, total)) in keys.iter_mut().zip(&*totals).enumerate() {
            // This turns falling signed numbers into rising unsigned ones.
            *key = total[self.proposed] ^ 0x7fff;
            order[column] = column as Gene;
        }
        self.proposed += 1;
        sort_by_byte(order, half_sorted, |column| keys[column] as u8);
        sort_by_byte(half_sorted, order, |column| (keys[column] >> 8) as u8);
        (order, SORT_WORK * graph.length() as u64)
    }
}

/// One pass of a radix sort.
fn sort_by_byte(from: &[Gene], to: &mut [Gene], byte: impl Fn(usize) -> u8) {
    let mut starts = [0u32; 257];
    for &column in from {
        starts[usize::from(byte(column as usize)) + 1] += 1;
    }
    for value in 0..256 {
        starts[value + 1] += starts[value];
    }
    for &column in from {
        let start = &mut starts[usize::from(byte(column as usize))];
        to[*start as usize] = column;
        *start += 1;
    }
}
