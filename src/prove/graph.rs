//! What the proofs for sparse checks need to know of a code.

use core::slice::ChunksExact;

use mindist_kernels::{Arena, BLOCK, Kernels};

use crate::code::orbits::Orbits;
use crate::code::sparse::tags::Tags;
use crate::code::sparse::tanner::Tanner;
use crate::code::sparse::{Excluded, SparseCode};
use crate::code::symmetry::Symmetry;
use crate::code::{Code, Role};
use crate::error::Error;
use crate::matrix::{SparseView, View, check_sparse_limits};

/// A dense matrix with a heavier check branches too widely for clusters to beat enumeration.
const MAX_CHECK_WEIGHT: usize = 40;

/// A column and its nonzero value.
pub(crate) type Entry = (u32, u16);

#[derive(Clone, Debug)]
pub(crate) struct Graph<'a> {
    pub kernels: Kernels<'a>,
    pub checks: Tanner<'a>,
    /// Codewords that do not count, if some were given.
    pub subcode: Option<SparseView<'a>>,
    /// `None` if every nonzero codeword counts.
    pub tags: Option<Tags<'a>>,
    /// Permutations of the columns that are proven to keep the words that count.
    pub generators: ChunksExact<'a, u32>,
}

impl<'a> Graph<'a> {
    pub fn of_sparse(code: &SparseCode<'a>) -> Self {
        Self {
            kernels: code.kernels,
            checks: code.checks,
            subcode: code.subcode().map(|subcode| subcode.rows),
            tags: (!matches!(code.excluded, Excluded::Nothing)).then_some(code.tags),
            generators: code.generators(),
        }
    }

    /// The graph of a code given by light checks in a dense matrix, if the arena has room for it.
    /// Otherwise the arena may have lost some words.
    pub fn of_dense(code: &Code, arena: &mut Arena<'a>) -> Option<Self> {
        let weight = |row| code.kernels.weight(code.matrix.row(row), code.length()) as usize;
        if code.role != Role::ParityCheck
            || (0..code.matrix.rows()).any(|row| weight(row) > MAX_CHECK_WEIGHT)
        {
            return None;
        }
        let checks = compress(&code.kernels, code.matrix, arena)?;
        let excluded = match code.subcode {
            Some(subcode) => Excluded::Subcode(compress(&code.kernels, subcode, arena)?),
            None => Excluded::Nothing,
        };
        // Only building the code shows how much it needs, so it is built on trial first.
        let (backend, mut words) =
            (code.kernels.backend(), SparseCode::least_words(checks, excluded));
        loop {
            Error::unless_room(Arena::words::<u64>(words), arena.capacity()).ok()?;
            let trial = arena.scope().take(words);
            match SparseCode::build(checks, excluded, backend, trial, &|| false) {
                Ok(_) => break,
                Err(Error::Workspace { needed, .. }) => words = needed,
                Err(_) => return None,
            }
        }
        let code =
            SparseCode::build(checks, excluded, backend, arena.take(words), &|| false).ok()?;
        Some(Self::of_sparse(&code))
    }

    /// The arena words for [`Graph::add_symmetries`] with so many.
    pub fn symmetry_words(&self, added: usize) -> usize {
        Arena::words::<u32>(self.length().saturating_mul(self.generators.len() + added))
    }

    /// Adds proven symmetries of the code, if they join some orbits. They need not keep the graph.
    pub fn add_symmetries(&mut self, symmetries: &[Symmetry], arena: &mut Arena<'a>) {
        let n = self.length();
        if symmetries.is_empty() {
            return;
        }
        let roots = arena.scope().take::<u32>(n);
        self.label_orbits(roots);
        let joins = |symmetry: &Symmetry| {
            (0..n).any(|column| roots[symmetry.apply(column as u32) as usize] != roots[column])
        };
        if symmetries.iter().any(joins) {
            let all = arena.take::<u32>(n * (self.generators.len() + symmetries.len()));
            let added = symmetries.iter().flat_map(|one| (0..n as u32).map(|c| one.apply(c)));
            let images = self.generators.clone().flatten().copied().chain(added);
            all.iter_mut().zip(images).for_each(|(slot, image)| *slot = image);
            self.generators = all.chunks_exact(n);
        }
    }

    /// Labels each column with the least column of its orbit.
    pub fn label_orbits(&self, roots: &mut [u32]) {
        let mut orbits = Orbits::new(roots);
        for images in self.generators.clone() {
            orbits.join_cycles(|column| images[column as usize]);
        }
        orbits.finish();
    }

    pub fn length(&self) -> usize {
        self.checks.length()
    }

    pub fn is_binary(&self) -> bool {
        self.kernels.field().order() == 2
    }

    #[inline(always)]
    pub fn checks_of(&self, column: u32) -> &'a [u32] {
        self.checks.columns.support(column as usize)
    }

    #[inline(always)]
    pub fn columns_of(&self, check: u32) -> &'a [u32] {
        self.checks.rows.support(check as usize)
    }

    /// Whether the nonzero codeword with these entries counts.
    pub fn is_outside(&self, entries: impl Iterator<Item = Entry> + Clone) -> bool {
        let entries = entries.map(|(column, value)| (column as usize, value));
        self.tags.is_none_or(|tags| tags.first_nonzero(entries).is_some())
    }

    /// Two if the checks show that every weight is even, and otherwise one.
    ///
    /// Over GF(2), if every column is in an odd number of checks, they add up to the all-ones word.
    pub fn divisor(&self) -> u32 {
        let is_odd = |column| self.checks_of(column).len() % 2 == 1;
        if self.is_binary() && (0..self.length() as u32).all(is_odd) { 2 } else { 1 }
    }
}

/// The nonzero entries of a dense matrix, if the arena has room for them.
fn compress<'a>(kernels: &Kernels, matrix: View, arena: &mut Arena<'a>) -> Option<SparseView<'a>> {
    let (field, rows, n) = (matrix.field(), matrix.rows(), matrix.columns());
    let weights = (0..rows).map(|row| u64::from(kernels.weight(matrix.row(row), n)));
    let entries = usize::try_from(weights.sum::<u64>()).ok()?;
    check_sparse_limits(rows, n, entries).ok()?;
    let lengths = [rows + 1, entries, if field.order() == 2 { 0 } else { entries }];
    Error::unless_room(Arena::sum(&lengths.map(Arena::words::<u32>)), arena.capacity()).ok()?;
    let [starts, indices, values] = lengths.map(|length| arena.take::<u32>(length));
    let mut entry = 0;
    starts[0] = 0;
    for row in 0..rows {
        for block in 0..n.div_ceil(BLOCK) {
            let mut support = kernels.support(matrix.row(row), block);
            while support != 0 {
                let column = block * BLOCK + support.trailing_zeros() as usize;
                indices[entry] = column as u32;
                if let Some(value) = values.get_mut(entry) {
                    *value = matrix.get(row, column).into();
                }
                (support, entry) = (support & (support - 1), entry + 1);
            }
        }
        starts[row + 1] = entry as u32;
    }
    Some(SparseView::trusted(field, n, starts, indices, values))
}
