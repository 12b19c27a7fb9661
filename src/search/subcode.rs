//! Structured subcodes, where light words hide from a plain search.
//!
//! Each is the set of codewords that are constant on some classes of columns and zero outside
//! them. With one column for each class it is a much shorter code, which a walk soon exhausts.

use mindist_kernels::{Arena, Kernels};

use crate::code::symmetry::{Generators, divisors, gcd, label_orbits};
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, matrix_words};
use crate::random::below;
use crate::schedule::work;
use crate::{Code, DefaultRng, Size};

/// The class of a column on which the subcode is zero.
pub(super) const OUTSIDE: u32 = u32::MAX;

/// A family of subcodes. Each job draws one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// Fixed by a symmetry of this order.
    Fixed { order: u32 },
    /// Supported on one of so many consecutive blocks.
    Block { parts: u32 },
    /// Supported on one residue class of the column numbers.
    Interleaved { parts: u32 },
    /// Supported on a random half of the orbits of the symmetries.
    Orbits,
}

pub(super) const MAX_FAMILIES: usize = 24;

impl Family {
    /// The families worth trying on a code of this length.
    pub fn all(length: usize, generators: &Generators) -> impl Iterator<Item = Self> {
        let n = length as u32;
        let is_order = |&order: &u32| {
            generators.iter().fold(order, |rest, generator| rest / gcd(rest, generator.order()))
                == 1
        };
        let fixed = (2..=(n / 3).min(1024)).filter(is_order).map(|order| Self::Fixed { order });
        let parts = divisors(n).filter(move |&parts| parts > 1 && 4 * parts <= n).take(3);
        let supports = parts.flat_map(|parts| [Self::Block { parts }, Self::Interleaved { parts }]);
        let orbits = (!generators.is_empty()).then_some(Self::Orbits);
        supports.chain(orbits).chain(fixed).take(MAX_FAMILIES)
    }

    /// About how many times shorter its members are.
    pub fn shrinkage(self) -> usize {
        match self {
            Self::Fixed { order } => order as usize,
            Self::Block { parts } | Self::Interleaved { parts } => parts as usize,
            Self::Orbits => 2,
        }
    }

    /// Labels each column with its class, and counts the classes. `scratch` is as long.
    fn draw(
        self,
        generators: &Generators,
        rng: &mut DefaultRng,
        classes: &mut [u32],
        scratch: &mut [u32],
    ) -> usize {
        let n = classes.len() as u32;
        let support = |classes: &mut [u32], inside: &dyn Fn(u32) -> bool| {
            let mut count = 0;
            for (column, class) in (0..).zip(classes) {
                *class = if inside(column) { count } else { OUTSIDE };
                count += u32::from(*class != OUTSIDE);
            }
            count as usize
        };
        match self {
            Self::Fixed { order } => fixed_classes(order, generators, rng, classes, scratch),
            Self::Block { parts } => {
                let chosen = below(rng, parts as usize) as u32;
                support(classes, &|column| column / (n / parts) == chosen)
            }
            Self::Interleaved { parts } => {
                let chosen = below(rng, parts as usize) as u32;
                support(classes, &|column| column % parts == chosen)
            }
            Self::Orbits => {
                label_orbits(generators, scratch);
                // An orbit's label is its least column, so it is decided before its other members.
                for column in 0..scratch.len() {
                    let label = scratch[column] as usize;
                    scratch[column] =
                        if label == column { below(rng, 2) as u32 } else { scratch[label] };
                }
                support(classes, &|column| scratch[column as usize] == 1)
            }
        }
    }
}

/// The orbits of a random symmetry of the given order, or no classes if none turns up.
fn fixed_classes(
    order: u32,
    generators: &Generators,
    rng: &mut DefaultRng,
    classes: &mut [u32],
    images: &mut [u32],
) -> usize {
    for _ in 0..8 {
        (0..).zip(&mut *images).for_each(|(column, image)| *image = column);
        for generator in generators {
            // Leaving generators out reaches the small subgroups that a random product misses.
            if below(rng, 4) != 0 {
                let power = generator.power(below(rng, generator.order() as usize) as u32);
                images.iter_mut().for_each(|image| *image = power.apply(*image));
            }
        }
        let cycle = |start: usize| {
            let images = &*images;
            core::iter::successors(Some(start), move |&at| {
                Some(images[at] as usize).filter(|&next| next != start)
            })
        };
        classes.fill(OUTSIDE);
        let mut period = 1u32;
        for start in 0..classes.len() {
            if classes[start] == OUTSIDE {
                let length = cycle(start).map(|column| classes[column] = 0).count() as u32;
                period = (period / gcd(period, length)).saturating_mul(length);
            }
        }
        if !period.is_multiple_of(order) {
            continue;
        }
        // The power of that order splits a cycle of length c into gcd(c, period / order) cycles.
        classes.fill(OUTSIDE);
        let mut count = 0;
        for start in 0..classes.len() {
            if classes[start] == OUTSIDE {
                let parts = gcd(cycle(start).count() as u32, period / order);
                (0..)
                    .zip(cycle(start))
                    .for_each(|(place, column)| classes[column] = count + place % parts);
                count += parts;
            }
        }
        return count as usize;
    }
    0
}

/// The elimination that finds a subcode's systematic form, a few exchanges at a time.
///
/// Its matrix has a row for each class, holding the syndrome and the tags of the word that is one
/// on that class. Exchanging a syndrome column with a row makes that class depend on the others.
#[derive(Debug)]
pub(super) struct Folding {
    family: Family,
    classes: usize,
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
    fn new(size: Size, classes: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            matrix: arena.take(matrix_words(size.field, classes, size.width())),
            open: arena.take(classes.div_ceil(64)),
            owners: arena.take(size.redundancy()),
        }
    }
}

impl Folding {
    /// The arena words for a subcode of so many classes.
    pub const fn words(size: Size, classes: usize) -> usize {
        Arena::sum(&[
            matrix_words(size.field, classes, size.width()),
            Arena::words::<u64>(classes.div_ceil(64)),
            Arena::words::<u32>(size.length),
        ])
    }

    /// The work of the elimination.
    pub fn work(size: Size, classes: usize) -> u64 {
        let rows = Size { length: classes + size.redundancy(), dimension: classes, ..size };
        let pivots = classes.min(size.redundancy()) as u64;
        300 * size.length as u64 + 2 * pivots * classes as u64 + pivots * work::exchange(rows)
    }

    /// Draws a subcode into `classes`, unless it is hardly shorter or does not fit the arena.
    pub fn begin(
        code: &Code,
        family: Family,
        generators: &Generators,
        rng: &mut DefaultRng,
        classes: &mut [u32],
        arena: &mut Arena,
    ) -> Option<Self> {
        let (size, kernels, base) = (code.size(), &code.kernels, &code.base);
        if arena.capacity() < Self::words(size, 0) {
            return None;
        }
        let count = family.draw(generators, rng, classes, arena.scope().take(size.length));
        if count == 0 || 4 * count > 3 * size.length || arena.capacity() < Self::words(size, count)
        {
            return None;
        }
        let parts = Parts::new(size, count, arena);
        let mut matrix = Block::zeros(size.field, count, size.width(), parts.matrix);
        for (place, &column) in base.columns().iter().enumerate() {
            if classes[column as usize] != OUTSIDE {
                base.add_syndrome(
                    kernels,
                    &mut matrix,
                    classes[column as usize] as usize,
                    place,
                    1,
                );
            }
        }
        parts.open.fill(0);
        (0..count).for_each(|row| parts.open[row / 64] |= 1 << (row % 64));
        Some(Self { family, classes: count, column: 0, dependent: 0 })
    }

    /// Does bounded work, and says whether the elimination is complete.
    pub fn advance(&mut self, code: &Code, arena: &mut Arena) -> bool {
        let (size, kernels) = (code.size(), &code.kernels);
        let parts = Parts::new(size, self.classes, arena);
        let mut matrix = Block::over(size.field, self.classes, size.width(), parts.matrix);
        let end = size.redundancy().min(self.column + work::exchanges_per_step(size) as usize);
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
        end == size.redundancy()
    }

    /// Writes the subcode's tableau, and says whether it is worth searching.
    pub fn finish(
        &self,
        code: &Code,
        kernels: &Kernels,
        tableau: &mut Tableau,
        arena: &mut Arena,
    ) -> bool {
        let size = code.size();
        let folded =
            Size { length: self.classes, dimension: self.classes - self.dependent, ..size };
        // Any code has subcodes on part of its columns. Only one that is larger than chance would
        // make it is a sign of structure.
        let is_plain =
            !matches!(self.family, Family::Fixed { .. }) && self.dependent == size.redundancy();
        if folded.dimension == 0 || is_plain {
            return false;
        }
        let parts = Parts::new(size, self.classes, arena);
        let matrix = Block::over(size.field, self.classes, size.width(), parts.matrix);
        let rows = (0..self.classes).filter(|row| parts.open[row / 64] >> (row % 64) & 1 == 1);
        let slots = (0..size.redundancy()).filter(|&slot| parts.owners[slot] != OUTSIDE);
        let classes =
            rows.clone().map(|row| row as u32).chain(slots.clone().map(|slot| parts.owners[slot]));
        tableau.reset(folded).iter_mut().zip(classes).for_each(|(column, class)| *column = class);
        for (to, from) in rows.enumerate() {
            let tags = (0..size.tags).map(|tag| (folded.first_tag() + tag, size.first_tag() + tag));
            for (column, source) in slots.clone().enumerate().chain(tags) {
                tableau.matrix.set(to, column, matrix.get(from, source));
            }
        }
        tableau.scan(kernels, 0, None, u32::MAX).is_some()
    }
}
