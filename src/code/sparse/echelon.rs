//! The rank, the pivots and the kernel of a sparse matrix, without its dense form.
//!
//! Reducing the gap's rows by the [`Triangle`] would give a dense matrix S, as wide as the code.
//! It is never stored: a pass over the graph yields a few of its rows or columns. Only the *core*
//! is eliminated, which is `[S_C | I]` for a set C of columns no larger than the gap. Its rows
//! that are zero on C name sums of the gap's rows, and C grows until those sums vanish everywhere.

use mindist_kernels::{Arena, BLOCK, Field, Kernels};

use super::lanes::{Lanes, Span};
use super::tanner::Tanner;
use super::triangle::{Triangle, status};
use crate::error::Error;
use crate::matrix::{Block, block, matrix_words};

/// What setting up a sparse code works with.
pub(super) struct Bench<'a, 'b> {
    pub kernels: Kernels<'a>,
    pub lanes: Lanes<'a>,
    /// A word for each column: as many vectors as there are lanes.
    pub vectors: &'b mut [u64],
    pub stop: &'b dyn Fn() -> bool,
}

impl Bench<'_, '_> {
    /// Begins a pass over the graph with zero vectors, unless the caller wants to stop.
    pub fn clear(&mut self) -> Result<(), Error> {
        self.vectors.fill(0);
        if (self.stop)() { Err(Error::Interrupted) } else { Ok(()) }
    }
}

#[derive(Debug)]
pub(super) struct Echelon<'a> {
    triangle: Triangle<'a>,
    /// The [`status`] of each column.
    columns: &'a mut [u8],
    core: Block<'a>,
    /// The set C, of which the first `core_rank` are the pivots of the core's rows.
    chosen: &'a mut [u32],
    core_rank: usize,
}

impl<'a> Echelon<'a> {
    /// The arena words that it keeps or borrows, if the gap is empty.
    pub const fn least_words(rows: usize, columns: usize) -> usize {
        Arena::sum(&[
            Arena::words::<u8>(columns),
            Triangle::arena_words(rows),
            Triangle::scratch_words(rows, columns),
        ])
    }

    const fn core_words(field: Field, gap: usize) -> usize {
        matrix_words(field, gap, Self::identity_start(gap) + gap)
            .saturating_add(2 * Arena::words::<u32>(gap))
    }

    /// The column of the core where I begins.
    const fn identity_start(gap: usize) -> usize {
        gap.next_multiple_of(BLOCK)
    }

    /// The echelon form of the matrix on the columns that are `present`.
    pub fn new(
        graph: &Tanner<'a>,
        present: &dyn Fn(usize) -> bool,
        bench: &mut Bench,
        arena: &mut Arena<'a>,
    ) -> Result<Self, Error> {
        Error::unless_room(Self::least_words(graph.checks(), graph.length()), arena.capacity())?;
        let columns = arena.take::<u8>(graph.length());
        for (column, status) in columns.iter_mut().enumerate() {
            *status = if present(column) { status::FREE } else { status::ABSENT };
        }
        let triangle = Triangle::new(graph, columns, arena);
        let (field, gap) = (graph.rows.field(), triangle.gap.len());
        Error::unless_room(Self::core_words(field, gap), arena.capacity())?;
        let core = block(field, gap, Self::identity_start(gap) + gap, arena);
        let mut echelon = Self { triangle, columns, core, chosen: arena.take(gap), core_rank: 0 };
        let pivots = arena.take::<u32>(gap);
        let mut count = 0;
        loop {
            echelon.eliminate(count, pivots, bench)?;
            count = echelon.choose_columns(bench)?;
            if count == echelon.core_rank {
                return Ok(echelon);
            }
        }
    }

    pub fn rank(&self) -> usize {
        self.triangle.pivots() + self.core_rank
    }

    pub fn is_free(&self, column: usize) -> bool {
        self.columns[column] == status::FREE
    }

    /// Builds and reduces the core on the first `count` chosen columns, and keeps its pivots.
    fn eliminate(
        &mut self,
        count: usize,
        pivots: &mut [u32],
        bench: &mut Bench,
    ) -> Result<(), Error> {
        let (gap, lanes) = (self.triangle.gap, bench.lanes);
        let identity = Self::identity_start(gap.len());
        self.core.reset(gap.len(), identity + gap.len());
        for first in (0..count).step_by(lanes.count()) {
            bench.clear()?;
            for (lane, &column) in self.chosen[first..count].iter().take(lanes.count()).enumerate()
            {
                bench.vectors[column as usize] = lanes.only(lane, 1);
                self.columns[column as usize] = status::FREE;
            }
            self.triangle.solve(&lanes, bench.vectors);
            for (place, &row) in gap.iter().enumerate() {
                for (lane, value) in
                    lanes.nonzero(self.triangle.syndrome(&lanes, row, bench.vectors))
                {
                    self.core.set(place, first + lane, value);
                }
            }
        }
        (0..gap.len()).for_each(|place| self.core.set(place, identity + place, 1));
        self.core_rank = 0;
        if count > 0 {
            bench.kernels.rref(&mut self.core, pivots);
            self.core_rank = pivots.partition_point(|&pivot| (pivot as usize) < identity);
        }
        for (place, &pivot) in pivots[..self.core_rank].iter().enumerate() {
            self.chosen[place] = self.chosen[pivot as usize];
            self.columns[self.chosen[place] as usize] = status::PIVOT;
        }
        Ok(())
    }

    /// Chooses columns on which the sums that vanish on C do not, and returns the new size of C.
    fn choose_columns(&mut self, bench: &mut Bench) -> Result<usize, Error> {
        let (gap, lanes) = (self.triangle.gap.len(), bench.lanes);
        let mut count = self.core_rank;
        for first in (self.core_rank..gap).step_by(lanes.count()) {
            bench.clear()?;
            let sums = first..gap.min(first + lanes.count());
            let factors = |sum: usize| lanes.only(sum - first, 1);
            self.add_sums(sums.clone(), &factors, bench);
            self.triangle.reduce(&lanes, bench.vectors);
            let (mut span, most) = (Span::new(lanes), count + sums.len());
            for (column, status) in self.columns.iter_mut().enumerate() {
                if count == most {
                    break;
                }
                if *status == status::FREE && span.insert(bench.vectors[column]) {
                    // Marking it makes the next sums choose other columns.
                    (self.chosen[count], *status) = (column as u32, status::PIVOT);
                    count += 1;
                }
            }
        }
        Ok(count)
    }

    /// The coefficient of the gap's row at `place` in a row of the core.
    fn coefficient(&self, sum: usize, place: usize) -> u16 {
        self.core.get(sum, Self::identity_start(self.triangle.gap.len()) + place)
    }

    /// Adds to each vector its own multiples of the sums that some rows of the core name.
    fn add_sums(
        &self,
        sums: core::ops::Range<usize>,
        factors: &dyn Fn(usize) -> u64,
        bench: &mut Bench,
    ) {
        let lanes = bench.lanes;
        for (place, &row) in self.triangle.gap.iter().enumerate() {
            let mut total = 0;
            for sum in sums.clone() {
                total = lanes.add_multiple(total, self.coefficient(sum, place), factors(sum));
            }
            self.triangle.add_row(&lanes, row, total, bench.vectors);
        }
    }

    /// The words of scratch for [`Echelon::reduce`] and [`Echelon::solve`].
    pub fn scratch_words(&self) -> usize {
        self.triangle.gap.len()
    }

    /// Adds multiples of the rows to the vectors, until they are zero in every pivot column.
    pub fn reduce(&self, bench: &mut Bench, scratch: &mut [u64]) {
        let lanes = bench.lanes;
        self.triangle.reduce(&lanes, bench.vectors);
        for (factors, &column) in scratch.iter_mut().zip(&self.chosen[..self.core_rank]) {
            *factors = lanes.cancelling(bench.vectors[column as usize], 1);
        }
        self.add_sums(0..self.core_rank, &|sum| scratch[sum], bench);
        self.triangle.reduce(&lanes, bench.vectors);
    }

    /// Completes vectors that are zero in the pivot columns to vectors of the kernel.
    pub fn solve(&self, bench: &mut Bench, scratch: &mut [u64]) {
        let (lanes, gap) = (bench.lanes, self.triangle.gap);
        self.triangle.solve(&lanes, bench.vectors);
        for (syndrome, &row) in scratch.iter_mut().zip(gap) {
            *syndrome = self.triangle.syndrome(&lanes, row, bench.vectors);
        }
        for (sum, &column) in self.chosen[..self.core_rank].iter().enumerate() {
            let mut total = 0;
            for (place, &syndrome) in scratch[..gap.len()].iter().enumerate() {
                total = lanes.add_multiple(total, self.coefficient(sum, place), syndrome);
            }
            bench.vectors[column as usize] = lanes.cancelling(total, 1);
        }
        self.triangle.solve(&lanes, bench.vectors);
    }
}
