//! Enumeration by blocks of columns, for stabilizer and additive codes.
//!
//! Such a code comes as a row of simplex words, all of the same weight unless they are zero. Here
//! each is one *symbol*, whose b coordinates are the digits of an element of GF(q^b). A *row* of an
//! information set is then b rows of the tableau, and a *scalar* is a combination of them. Stages,
//! tables and windows only ever add symbols, so they work unchanged.

use mindist_kernels::Field;

use crate::code::Code;
use crate::code::symmetry::Symmetry;
use crate::information_set::pivoter::Gene;
use crate::information_set::size::Size;

/// The size of a code in symbols. For a linear code they are its columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SymbolSize {
    pub field: Field,
    pub length: usize,
    /// The symbols that hold an information set.
    pub dimension: usize,
    /// A symbol's coordinates, its columns, and its weight unless it is zero.
    pub block: usize,
    pub width: usize,
    pub scale: u32,
}

impl SymbolSize {
    pub fn linear(size: Size) -> Self {
        let Size { field, length, dimension, .. } = size;
        Self { field, length, dimension, block: 1, width: 1, scale: 1 }
    }

    /// With the least dimension that there could be.
    pub fn of(code: &Code) -> Self {
        let (size, q, block) = (code.size(), code.field().order(), code.block);
        let order = q.checked_pow(block as u32).filter(|_| block > 1);
        let Some(field) = order.and_then(|order| Field::new(order).ok()) else {
            return Self::linear(size);
        };
        let width = ((field.order() - 1) / (q - 1)) as usize;
        let (length, dimension) = (size.length / width, size.dimension.div_ceil(block));
        Self { field, length, dimension, block, width, scale: field.order() / q }
    }

    /// Whether the multiples of a word by the field of the symbols are words too.
    pub fn is_linear(self) -> bool {
        self.block == 1
    }

    pub fn redundancy(self) -> usize {
        self.length - self.dimension
    }

    /// A linear code that is about as much work to eliminate.
    pub fn for_costs(self) -> Size {
        Size::new(self.field, self.length, self.dimension)
    }

    /// Turns a list of symbols, at the front, into that of their columns.
    pub fn expand(self, order: &mut [Gene]) {
        for place in (0..order.len()).rev() {
            let first = order[place / self.width] as usize * self.width;
            order[place] = (first + place % self.width) as Gene;
        }
    }

    /// The reverse of [`SymbolSize::expand`].
    pub fn contract(self, order: &mut [Gene]) {
        for place in 0..self.length {
            order[place] = (order[place * self.width] as usize / self.width) as Gene;
        }
    }

    /// Whether a permutation of the columns moves whole symbols.
    pub fn is_kept_by(self, symmetry: Symmetry) -> bool {
        let image = |column: usize| symmetry.apply(column as u32) as usize / self.width;
        (0..self.length * self.width).all(|at| image(at) == image(at - at % self.width))
    }
}
