//! A systematic form of a code, and the moves between such forms.

use mindist_kernels::{Arena, BLOCK, Field, Hit, Kernels, Row, Scan};
use rand_core::Rng;

use crate::information_set::size::Size;
use crate::matrix::{Block, matrix_words};
use crate::random::below;

/// The part A of a generator matrix `[I | A]` whose columns are in some order.
///
/// Row i is the codeword that is one in the i-th column of the information set and zero in the
/// others. If a subcode is excluded, further blocks hold each row's *tags*, its coordinates modulo
/// the subcode. They take part in row operations but are never pivots and carry no weight.
#[derive(Debug)]
pub(crate) struct Tableau<'a> {
    pub matrix: Block<'a>,
    /// The code's column for each row, and then for each column of A.
    pub columns: &'a mut [u32],
    pub size: Size,
}

impl<'a> Tableau<'a> {
    pub const fn words(size: Size) -> usize {
        let matrix = matrix_words(size.field, size.dimension, size.width());
        matrix.saturating_add(Arena::words::<u32>(size.length))
    }

    /// A zero tableau, which can later hold any that is no larger.
    pub fn new(size: Size, arena: &mut Arena<'a>) -> Self {
        Self::with_columns(size, arena.take(size.length), arena)
    }

    pub fn with_columns(size: Size, columns: &'a mut [u32], arena: &mut Arena<'a>) -> Self {
        let matrix = crate::matrix::block(size.field, size.dimension, size.width(), arena);
        Self { matrix, columns, size }
    }

    pub fn copy_from(&mut self, source: &Tableau) {
        self.matrix.copy_from(&source.matrix);
        self.size = source.size;
        self.columns[..source.size.length].copy_from_slice(source.columns());
    }

    /// Becomes a zero tableau of a smaller size, and lends its column list to be filled.
    pub fn reset(&mut self, size: Size) -> &mut [u32] {
        self.matrix.reset(size.dimension, size.width());
        self.size = size;
        &mut self.columns[..size.length]
    }

    pub fn field(&self) -> Field {
        self.size.field
    }

    pub fn columns(&self) -> &[u32] {
        &self.columns[..self.size.length]
    }

    /// The information set, row by row.
    pub fn information(&self) -> &[u32] {
        &self.columns[..self.size.dimension]
    }

    /// The other columns, in the order of A.
    pub fn redundant(&self) -> &[u32] {
        &self.columns()[self.size.dimension..]
    }

    /// Writes each column's place in [`Tableau::columns`].
    pub fn invert_columns(&self, places: &mut [u32]) {
        (0..).zip(self.columns()).for_each(|(place, &column)| places[column as usize] = place);
    }

    /// Adds to a row of `sums` the syndrome and the tags of the vector that has this value in one
    /// place and zero elsewhere. The syndrome of a codeword is zero.
    pub fn add_syndrome(
        &self,
        kernels: &Kernels,
        sums: &mut Block,
        row: usize,
        place: usize,
        value: u16,
    ) {
        let tables = kernels.tables();
        match place.checked_sub(self.size.dimension) {
            None => kernels.add_multiple(sums, row, value, self.matrix.row(place)),
            Some(slot) => sums.set(row, slot, tables.add(sums.get(row, slot), tables.neg(value))),
        }
    }

    /// Trades a row's column of the information set for a column of A, on a nonzero entry.
    #[inline]
    pub fn exchange(&mut self, kernels: &Kernels, row: usize, column: usize) {
        kernels.exchange(&mut self.matrix, row, column);
        self.columns.swap(row, self.size.dimension + column);
    }

    /// Whether a column of A is zero, and so that column of every word.
    pub fn is_zero_column(&self, slot: usize) -> bool {
        (0..self.size.dimension).all(|row| self.matrix.get(row, slot) == 0)
    }

    /// Exchanges on a random entry unless it is zero. The chain of such moves is symmetric, so in
    /// the long run every information set is equally likely.
    pub fn try_random_exchange(&mut self, kernels: &Kernels, rng: &mut impl Rng) -> bool {
        let (row, column) = (below(rng, self.size.dimension), below(rng, self.size.redundancy()));
        let possible = self.size.redundancy() > 0 && self.matrix.get(row, column) != 0;
        if possible {
            self.exchange(kernels, row, column);
        }
        possible
    }

    /// The first row from `start` on that, less the offset, is outside the subcode and has at most
    /// `limit` nonzero entries in A.
    #[inline]
    pub fn scan(
        &self,
        kernels: &Kernels,
        start: usize,
        offset: Option<Row>,
        limit: u32,
    ) -> Option<Hit> {
        let (rows, weighed) = (start..self.size.dimension, self.size.redundancy());
        kernels.scan(&self.matrix, &Scan { rows, offset, weighed, limit })
    }

    /// Calls `visit` with each row outside the subcode that weighs at most `limit` as a codeword,
    /// and that weight. `visit` returns the limit for the remaining rows.
    #[inline]
    pub fn light_rows(
        &self,
        kernels: &Kernels,
        mut limit: u32,
        mut visit: impl FnMut(usize, u32) -> u32,
    ) {
        let mut start = 0;
        while let Some(hit) =
            limit.checked_sub(1).and_then(|rest| self.scan(kernels, start, None, rest))
        {
            limit = visit(hit.row, hit.weight + 1);
            start = hit.row + 1;
        }
    }

    /// The first of the lightest rows outside the subcode, if it weighs at most `limit`.
    pub fn lightest_row(&self, kernels: &Kernels, limit: u32) -> Option<Hit> {
        let mut lightest = None;
        self.light_rows(kernels, limit, |row, weight| {
            lightest = Some(Hit { row, weight });
            weight - 1
        });
        lightest
    }

    /// Whether a row shaped like those of A has a tag that is not zero, or the code has no tags.
    pub fn is_outside(&self, kernels: &Kernels, row: Row) -> bool {
        let mut blocks = self.size.first_tag() / BLOCK..self.size.width().div_ceil(BLOCK);
        self.size.tags == 0 || blocks.any(|block| kernels.support(row, block) != 0)
    }

    /// The weight of a combination of distinct rows, whose part in A and tags it leaves in `sum`.
    #[inline]
    pub fn weigh_sum(&self, kernels: &Kernels, terms: &[(usize, u16)], sum: &mut Block) -> u32 {
        sum.reset(1, self.size.width());
        for &(row, scalar) in terms {
            kernels.add_multiple(sum, 0, scalar, self.matrix.row(row));
        }
        terms.len() as u32 + kernels.weight(sum.row(0), self.size.redundancy())
    }

    /// Writes the sum of `factor * row` over distinct rows, in the code's column order.
    pub fn write_word(&self, kernels: &Kernels, terms: &[(usize, u16)], word: &mut [u16]) {
        let tables = kernels.tables();
        word[..self.size.length].fill(0);
        for &(row, factor) in terms {
            word[self.columns[row] as usize] = factor;
            for (slot, &column) in self.redundant().iter().enumerate() {
                let entry = &mut word[column as usize];
                *entry = tables.add(*entry, tables.mul(factor, self.matrix.get(row, slot)));
            }
        }
    }
}
