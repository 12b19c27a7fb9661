//! From a permutation of the columns to the information set of its RREF.

use mindist_kernels::{Arena, Kernels, ON_HOST};
use rand_core::Rng;

use crate::Size;
use crate::information_set::tableau::Tableau;
use crate::random::scale;

/// An entry of a permutation of the columns.
#[cfg(not(target_os = "none"))]
pub(crate) type Gene = u32;
#[cfg(target_os = "none")]
pub(crate) type Gene = u16;

/// Moves a tableau to the information set of the RREF of the permuted matrix.
///
/// That set is the greedy one: each column, in turn, that is independent of those before it. A
/// column that is already in the tableau's set needs no work, so this takes about half the
/// eliminations of a fresh RREF, each on half the matrix.
///
/// It starts on the guess that the first k columns are independent, and visits only those of them
/// that must enter. From the first that proves the guess wrong, it looks at every column.
#[derive(Debug)]
pub(crate) struct Pivoter<'a> {
    /// The inverse of the tableau's column list.
    places: &'a mut [u32],
    /// The rows whose columns are neither among the first k nor chosen. They are evicted first.
    late: &'a mut [u64],
    /// The same as a byte for each place, while it is being worked out.
    marks: &'a mut [u8],
    /// While guessing, the positions below k whose columns have yet to enter. Afterwards, the rows
    /// whose columns have not been chosen.
    pending: &'a mut [u64],
    is_guessing: bool,
    /// Once the guess is over, the next position and the columns chosen before it.
    position: usize,
    chosen: usize,
}

/// The exchanges that are handed to the kernels at once. They may rearrange a small matrix for each
/// batch, so on a host one holds all that such a matrix needs.
const BATCH: usize = if ON_HOST { 96 } else { 16 };

#[inline]
fn clear(bits: &mut [u64], index: usize) {
    bits[index / 64] &= !(1 << (index % 64));
}

/// Updates a list of columns and its inverse, after a column has entered at a row.
#[inline]
fn record(places: &mut [u32], columns: &mut [u32], column: Gene, row: usize) {
    let place = core::mem::replace(&mut places[column as usize], row as u32);
    let evicted = columns[row];
    places[evicted as usize] = place;
    columns.swap(row, place as usize);
}

impl<'a> Pivoter<'a> {
    pub const fn words(size: Size) -> usize {
        Arena::words::<u32>(size.length)
            + Arena::words::<u8>(size.length)
            + 2 * Arena::words::<u64>(size.dimension.div_ceil(64))
    }

    pub fn new(size: Size, arena: &mut Arena<'a>) -> Self {
        let masks = size.dimension.div_ceil(64);
        let (places, late, pending) =
            (arena.take(size.length), arena.take(masks), arena.take(masks));
        let marks = arena.take(size.length.next_multiple_of(64));
        Self { places, late, marks, pending, is_guessing: false, position: 0, chosen: 0 }
    }

    /// Starts on a permutation of the tableau's columns.
    pub fn begin(&mut self, tableau: &Tableau, order: &[Gene]) {
        self.follow(tableau);
        self.begin_again(tableau, order);
    }

    /// Notes where the tableau's columns are.
    pub fn follow(&mut self, tableau: &Tableau) {
        tableau.invert_columns(self.places);
    }

    /// Starts on a permutation, if nothing else has changed the tableau since it was followed.
    pub fn begin_again(&mut self, tableau: &Tableau, order: &[Gene]) {
        let (k, places, marks) = (tableau.size.dimension, &*self.places, &mut *self.marks);
        self.pending.fill(0);
        marks.fill(0);
        marks[..k].fill(1);
        // Which way each test goes is random, so the masks are built without branches.
        for (pending, columns) in self.pending.iter_mut().zip(order[..k].chunks(64)) {
            *pending = columns.iter().rev().fold(0, |bits, &column| {
                let place = places[column as usize] as usize;
                marks[place] = 0;
                2 * bits + u64::from(place >= k)
            });
        }
        for (late, marks) in self.late.iter_mut().zip(marks.as_chunks::<64>().0) {
            // The product gathers eight marks in its top byte.
            let gather = |eight: &[u8; 8]| {
                u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56
            };
            *late =
                marks.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight));
        }
        self.is_guessing = true;
    }

    /// Makes at most `exchanges` exchanges, and says whether the set is reached.
    pub fn advance(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        order: &[Gene],
        mut exchanges: u64,
    ) -> bool {
        let k = tableau.size.dimension;
        while self.is_guessing && self.pending.iter().any(|&bits| bits != 0) {
            if exchanges == 0 {
                return false;
            }
            let most = exchanges.min(BATCH as u64) as usize;
            exchanges -= self.enter_pending(kernels, tableau, order, most);
        }
        while !self.is_guessing && self.chosen < k && exchanges > 0 {
            let column = order[self.position];
            self.position += 1;
            let row = match self.row_of(column) {
                row if row < k => Some(row),
                _ => self.enter(kernels, tableau, column).inspect(|_| exchanges -= 1),
            };
            if let Some(row) = row {
                clear(self.pending, row);
                clear(self.late, row);
                self.chosen += 1;
            }
        }
        self.is_guessing || self.chosen == k
    }

    /// Brings in up to `most` pending columns, and returns how many it tried.
    fn enter_pending(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        order: &[Gene],
        most: usize,
    ) -> u64 {
        let (k, places) = (tableau.size.dimension, &mut *self.places);
        let (mut positions, mut batch, mut count) = ([0; BATCH], [0; BATCH], 0);
        for (chunk, pending) in self.pending.iter_mut().enumerate() {
            let mut bits = *pending;
            while bits != 0 && count < most.min(BATCH) {
                let position = 64 * chunk + bits.trailing_zeros() as usize;
                positions[count] = position as Gene;
                batch[count] = places[order[position] as usize] - k as u32;
                (bits, count) = (bits & (bits - 1), count + 1);
            }
            *pending = bits;
        }
        let done = kernels.exchange_each(&mut tableau.matrix, &mut batch[..count], self.late);
        let columns = &mut *tableau.columns;
        for (&position, &row) in positions.iter().zip(&batch[..done]) {
            record(places, columns, order[position as usize], row as usize);
        }
        if done < count {
            self.stop_guessing(order, positions[done] as usize, k);
        }
        count as u64
    }

    /// Brings a column into the set in place of a row that has not been chosen, if it can.
    fn enter(&mut self, kernels: &Kernels, tableau: &mut Tableau, column: Gene) -> Option<usize> {
        let slot = self.row_of(column) - tableau.size.dimension;
        let find = |among| kernels.pivot_row(&tableau.matrix, slot, among);
        let row = find(self.late).or_else(|| find(self.pending))?;
        kernels.exchange(&mut tableau.matrix, row, slot);
        record(self.places, tableau.columns, column, row);
        Some(row)
    }

    /// Every column before this position is in the set, and so they are independent.
    fn stop_guessing(&mut self, order: &[Gene], position: usize, k: usize) {
        self.pending.copy_from_slice(self.late);
        for &column in &order[position..k] {
            let row = self.row_of(column);
            if row < k {
                self.pending[row / 64] |= 1 << (row % 64);
            }
        }
        (self.is_guessing, self.position, self.chosen) = (false, position, position);
    }

    /// The row of a column, or a number past the last row if it is outside the set.
    pub fn row_of(&self, column: Gene) -> usize {
        self.places[column as usize] as usize
    }
}

/// Fills a slice with the order that shuffling 0, 1, 2 and so on would give, in one pass.
pub(crate) fn random_order(rng: &mut impl Rng, order: &mut [Gene]) {
    let insert = |order: &mut [Gene], last: usize, bits: u32| {
        let place = scale(bits, last + 1);
        (order[last], order[place]) = (order[place], last as Gene);
    };
    order.iter_mut().take(1).for_each(|first| *first = 0);
    let mut last = 2;
    while last < order.len() {
        let bits = rng.next_u64();
        insert(order, last - 1, bits as u32);
        insert(order, last, (bits >> 32) as u32);
        last += 2;
    }
    if last == order.len() {
        insert(order, last - 1, rng.next_u64() as u32);
    }
}

/// Fills a slice with 0, 1, 2 and so on.
pub(crate) fn identity(order: &mut [Gene]) {
    for (index, gene) in order.iter_mut().enumerate() {
        *gene = index as Gene;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{shuffle, stream};

    /// Seeds and the groups in checkpoints depend on the very order.
    #[test]
    fn a_random_order_is_the_shuffle_of_the_identity() {
        for length in 0..40 {
            let (mut direct, mut shuffled) = (std::vec![7; length], std::vec![7; length]);
            let (mut first, mut second) = (stream(1, length as u64), stream(1, length as u64));
            random_order(&mut first, &mut direct);
            identity(&mut shuffled);
            shuffle(&mut second, &mut shuffled);
            assert_eq!((direct, first.next_u64()), (shuffled, second.next_u64()));
        }
    }
}
