//! The functionals that tell the words that count from those that do not.

use mindist_kernels::Arena;

use super::echelon::{Bench, Echelon};
use super::lanes::Lanes;
use super::tanner::Tanner;
use crate::error::Error;
use crate::matrix::{SparseView, block, matrix_words};
use crate::random::mix;

/// Functionals that are independent on the code. A word counts if one of them is not zero on it.
///
/// They are zero in the pivot columns of the checks. Tag i is one in the i-th *logical* column and
/// zero in the others.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tags<'a> {
    lanes: Lanes<'a>,
    /// For each column, `stride` words of its coefficients, a tag to a lane.
    coefficients: &'a [u64],
    stride: usize,
    pub(super) logical: &'a [u32],
}

impl<'a> Tags<'a> {
    /// Those of a classical code, where every word counts.
    pub(super) fn none(lanes: Lanes<'a>) -> Self {
        Self { lanes, coefficients: &[], stride: 0, logical: &[] }
    }

    /// A basis of the functionals on the code that vanish on the rows of `subcode`.
    ///
    /// A codeword is fixed by its free columns, so this is the kernel of the subcode on those.
    pub(super) fn of_subcode(
        checks: &Echelon,
        subcode: &Tanner<'a>,
        bench: &mut Bench<'a, '_>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let (n, lanes) = (subcode.length(), bench.lanes);
        let echelon = Echelon::new(subcode, &|column| checks.is_free(column), bench, arena)?;
        let count = n - checks.rank() - echelon.rank();
        let (logical, coefficients) = Self::take(n, count, &lanes, echelon.scratch_words(), arena)?;
        for (slot, column) in logical.iter_mut().zip((0..n).filter(|&c| echelon.is_free(c))) {
            *slot = column as u32;
        }
        let stride = count.div_ceil(lanes.count());
        let scratch = arena.scope().take(echelon.scratch_words());
        for (index, columns) in logical.chunks(lanes.count()).enumerate() {
            bench.clear()?;
            for (lane, &column) in columns.iter().enumerate() {
                bench.vectors[column as usize] = lanes.only(lane, 1);
            }
            echelon.solve(bench, scratch);
            for (column, &word) in bench.vectors.iter().enumerate() {
                coefficients[column * stride + index] = word;
            }
        }
        Ok(Self { lanes, coefficients, stride, logical })
    }

    /// A basis of the span of `observables`, as functionals on the code.
    pub(super) fn of_observables(
        checks: &Echelon,
        observables: SparseView,
        bench: &mut Bench<'a, '_>,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        let (field, rows, n) = (observables.field(), observables.rows(), observables.columns());
        let lanes = bench.lanes;
        let borrowed = matrix_words(field, rows, n)
            .saturating_add(Arena::words::<u64>(checks.scratch_words()));
        let (logical, coefficients) = Self::take(n, rows, &lanes, borrowed, arena)?;
        let arena = &mut arena.scope();
        let (mut reduced, scratch) =
            (block(field, rows, n, arena), arena.take(checks.scratch_words()));
        for first in (0..rows).step_by(lanes.count()) {
            bench.clear()?;
            for lane in 0..lanes.count() {
                for (column, value) in observables.row(first + lane) {
                    bench.vectors[column] |= lanes.only(lane, value);
                }
            }
            checks.reduce(bench, scratch);
            for (column, &word) in bench.vectors.iter().enumerate() {
                lanes
                    .nonzero(word)
                    .for_each(|(lane, value)| reduced.set(first + lane, column, value));
            }
        }
        let count = bench.kernels.rref(&mut reduced, logical);
        let stride = count.div_ceil(lanes.count());
        coefficients.fill(0);
        for tag in 0..count {
            let (index, lane) = (tag / lanes.count(), tag % lanes.count());
            for column in 0..n {
                coefficients[column * stride + index] |= lanes.only(lane, reduced.get(tag, column));
            }
        }
        Ok(Self { lanes, coefficients, stride, logical: &logical[..count] })
    }

    /// Takes the room for so many tags, if there is that and `borrowed` words more.
    fn take(
        length: usize,
        count: usize,
        lanes: &Lanes,
        borrowed: usize,
        arena: &mut Arena<'a>,
    ) -> Result<(&'a mut [u32], &'a mut [u64]), Error> {
        let words = length.saturating_mul(count.div_ceil(lanes.count()));
        let needed =
            [Arena::words::<u32>(count), Arena::words::<u64>(words), Arena::words::<u64>(borrowed)];
        Error::unless_room(Arena::sum(&needed), arena.capacity())?;
        Ok((arena.take(count), arena.take(words)))
    }

    /// The number of tags.
    pub fn count(&self) -> usize {
        self.logical.len()
    }

    /// A column's coefficients: 64 to a word over GF(2), and four of 16 bits otherwise.
    #[inline]
    pub fn of_column(&self, column: usize) -> &'a [u64] {
        &self.coefficients[column * self.stride..][..self.stride]
    }

    /// A column's coefficients in one word of random sums of the tags, which `salt` chooses.
    ///
    /// A word on which these are not all zero counts. Few that count have them all zero.
    #[inline]
    pub fn digest(&self, column: usize, salt: u64) -> u64 {
        let mut words = self.of_column(column).iter();
        let mut digest = words.next().copied().unwrap_or(0);
        for (index, &word) in words.enumerate() {
            digest = self.lanes.add_scrambled(digest, word, mix(salt, index as u64));
        }
        digest
    }

    /// The coefficient of one tag in one column.
    pub fn get(&self, column: usize, tag: usize) -> u16 {
        let per_word = self.lanes.count();
        self.lanes.get(self.of_column(column)[tag / per_word], tag % per_word)
    }

    /// The first tag that is not zero on the vector with these entries.
    #[inline]
    pub fn first_nonzero(
        &self,
        entries: impl Iterator<Item = (usize, u16)> + Clone,
    ) -> Option<usize> {
        (0..self.stride).find_map(|index| {
            let mut sum = 0;
            for (column, value) in entries.clone() {
                sum = self.lanes.add_multiple(sum, value, self.of_column(column)[index]);
            }
            self.lanes.nonzero(sum).next().map(|(lane, _)| index * self.lanes.count() + lane)
        })
    }

    /// Whether moving each column c to `images[c]` keeps the span of the tags, modulo the checks.
    pub(super) fn are_kept_by(
        &self,
        images: &[u32],
        checks: &Echelon,
        bench: &mut Bench,
        scratch: &mut [u64],
    ) -> bool {
        let lanes = self.lanes;
        (0..self.stride).all(|index| {
            for (column, &image) in images.iter().enumerate() {
                bench.vectors[image as usize] = self.of_column(column)[index];
            }
            checks.reduce(bench, scratch);
            // A sum of tags shows its factors in the logical columns.
            (0..images.len()).all(|column| {
                let mut sum = 0;
                for (index, &word) in self.of_column(column).iter().enumerate() {
                    for (lane, value) in lanes.nonzero(word) {
                        let logical = self.logical[index * lanes.count() + lane];
                        sum = lanes.add_multiple(sum, value, bench.vectors[logical as usize]);
                    }
                }
                sum == bench.vectors[column]
            })
        })
    }
}
