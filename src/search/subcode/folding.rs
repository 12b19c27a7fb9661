//! From classes of columns to the systematic form of their subcode.

use mindist_kernels::{Arena, Kernels};

use super::classes::{Classes, OUTSIDE};
use crate::code::Code;
use crate::code::sparse::SparseCode;
use crate::code::sparse::lanes::{Lanes, lane_count};
use crate::information_set::size::Size;
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, matrix_words, nonzero_columns};
use crate::schedule::work;

/// The elimination that finds a subcode's systematic form, a few exchanges at a time.
///
/// Its matrix has a row for each class, holding the syndrome and the tags of the word that is one
/// on that class. Exchanging a syndrome column with a row makes that class depend on the others.
/// The first classes are the first to be made dependent.
#[derive(Debug)]
pub(crate) struct Folding {
    /// The shape of that matrix, as if it were a tableau.
    shape: Size,
    column: usize,
    dependent: usize,
}

/// The arrays of a [`Folding`], laid over the same arena at every step.
struct Parts<'a> {
    matrix: &'a mut [u64],
    /// The rows that are still independent.
    open: &'a mut [u64],
    /// The class that each syndrome column now stands for, or `OUTSIDE`.
    owners: &'a mut [u32],
}

impl<'a> Parts<'a> {
    fn lay_out(shape: Size, arena: &mut Arena<'a>) -> Self {
        Self {
            matrix: arena.take(matrix_words(shape.field, shape.dimension, shape.width())),
            open: arena.take(shape.dimension.div_ceil(64)),
            owners: arena.take(shape.redundancy()),
        }
    }
}

/// The shape for so many classes and checks of a code of this size.
pub(crate) const fn shape_for(size: Size, classes: usize, checks: usize) -> Size {
    Size { length: classes + checks, dimension: classes, ..size }
}

/// The size of a sparse code with as many tags as its subcodes get: one word of digests.
pub(crate) fn with_digests(size: Size) -> Size {
    Size { tags: size.tags.min(lane_count(size.field)), ..size }
}

impl Folding {
    /// The arena words for a matrix of this shape.
    pub const fn arena_words(shape: Size) -> usize {
        Arena::sum(&[
            matrix_words(shape.field, shape.dimension, shape.width()),
            Arena::words::<u64>(shape.dimension.div_ceil(64)),
            Arena::words::<u32>(shape.redundancy()),
        ])
    }

    /// The work of eliminating a matrix of this shape.
    pub fn work(shape: Size) -> u64 {
        let pivots = shape.dimension.min(shape.redundancy()) as u64;
        pivots * (2 * shape.dimension as u64 + work::exchange(shape))
    }

    pub fn shape(&self) -> Size {
        self.shape
    }

    fn start<'a>(shape: Size, arena: &mut Arena<'a>) -> Option<(Self, Block<'a>)> {
        if shape.dimension == 0 || arena.capacity() < Self::arena_words(shape) {
            return None;
        }
        let parts = Parts::lay_out(shape, arena);
        parts.open.fill(0);
        (0..shape.dimension).for_each(|row| parts.open[row / 64] |= 1 << (row % 64));
        let matrix = Block::zeros(shape.field, shape.dimension, shape.width(), parts.matrix);
        Some((Self { shape, column: 0, dependent: 0 }, matrix))
    }

    /// Takes the syndromes from a systematic form, if they fit the arena.
    pub fn of_dense(code: &Code, classes: &Classes, arena: &mut Arena) -> Option<Self> {
        let shape = shape_for(code.size(), classes.count, code.size().redundancy());
        let (folding, mut matrix) = Self::start(shape, arena)?;
        for (place, &column) in code.base.columns().iter().enumerate() {
            if let Some((class, scale)) = classes.get(column as usize) {
                code.base.add_syndrome(&code.kernels, &mut matrix, class, place, scale);
            }
        }
        Some(folding)
    }

    /// Takes the syndromes from the checks that the classes meet, if they fit the arena.
    /// `slots` has an entry for each check, and `salt` chooses the digest of the tags.
    pub fn of_sparse(
        code: &SparseCode,
        classes: &Classes,
        salt: u64,
        slots: &mut [u32],
        arena: &mut Arena,
    ) -> Option<Self> {
        let (graph, tables) = (&code.checks, code.kernels.tables());
        let members =
            || (0..code.length()).filter_map(|column| Some((column, classes.get(column)?)));
        slots.fill(OUTSIDE);
        let mut checks = 0;
        for (column, _) in members() {
            for &check in graph.columns.support(column) {
                if slots[check as usize] == OUTSIDE {
                    slots[check as usize] = checks;
                    checks += 1;
                }
            }
        }
        let shape = shape_for(with_digests(code.size()), classes.count, checks as usize);
        let (folding, mut matrix) = Self::start(shape, arena)?;
        let lanes = Lanes::new(*tables);
        for (column, (class, scale)) in members() {
            let syndrome =
                graph.columns.row(column).map(|(check, value)| (slots[check] as usize, value));
            let digest = lanes.nonzero(code.tags.digest(column, salt));
            let tags = digest.map(|(tag, value)| (shape.first_tag() + tag, value));
            for (slot, value) in syndrome.chain(tags) {
                matrix.set(
                    class,
                    slot,
                    tables.add(matrix.get(class, slot), tables.mul(scale, value)),
                );
            }
        }
        Some(folding)
    }

    /// Does bounded work, and says whether the elimination is complete.
    pub fn advance(&mut self, kernels: &Kernels, arena: &mut Arena) -> bool {
        let shape = self.shape;
        let parts = Parts::lay_out(shape, arena);
        let mut matrix = Block::over(shape.field, shape.dimension, shape.width(), parts.matrix);
        let end = shape.redundancy().min(self.column + work::exchanges_per_step(shape) as usize);
        for column in self.column..end {
            parts.owners[column] = OUTSIDE;
            if let Some(row) = kernels.pivot_row(&matrix, column, parts.open) {
                kernels.exchange(&mut matrix, row, column);
                parts.open[row / 64] &= !(1 << (row % 64));
                parts.owners[column] = row as u32;
                self.dependent += 1;
            }
        }
        self.column = end;
        end == shape.redundancy()
    }

    /// The rank of the classes' syndromes.
    pub fn rank(&self) -> usize {
        self.dependent
    }

    /// Writes the subcode's tableau, and says whether any of its words counts.
    pub fn finish(&self, kernels: &Kernels, tableau: &mut Tableau, arena: &mut Arena) -> bool {
        let (shape, classes) = (self.shape, self.shape.dimension);
        let folded = Size { length: classes, dimension: classes - self.dependent, ..shape };
        if folded.dimension == 0 {
            return false;
        }
        let parts = Parts::lay_out(shape, arena);
        let matrix = Block::over(shape.field, classes, shape.width(), parts.matrix);
        let rows = (0..classes).filter(|row| parts.open[row / 64] >> (row % 64) & 1 == 1);
        let columns = tableau.reset(folded);
        columns.iter_mut().zip(rows.clone()).for_each(|(column, row)| *column = row as u32);
        // From here on, `owners` holds the column of the tableau that each slot goes to.
        let used = parts.owners.iter_mut().filter(|owner| **owner != OUTSIDE);
        for (target, owner) in used.enumerate() {
            columns[folded.dimension + target] = core::mem::replace(owner, target as u32);
        }
        for (to, from) in rows.enumerate() {
            for slot in nonzero_columns(kernels, &matrix, from) {
                let target = match slot.checked_sub(shape.first_tag()) {
                    Some(tag) => folded.first_tag() + tag,
                    None => parts.owners[slot] as usize,
                };
                tableau.matrix.set(to, target, matrix.get(from, slot));
            }
        }
        tableau.scan(kernels, 0, None, u32::MAX).is_some()
    }
}
