//! A code held as the Tanner graph of its checks.

mod check;
mod echelon;
pub(crate) mod lanes;
pub(crate) mod tags;
pub(crate) mod tanner;
#[cfg(test)]
mod tests;
mod triangle;

use mindist_kernels::{Arena, Backend, Field, Kernels};

use crate::error::Error;
use crate::information_set::size::Size;
use crate::matrix::{SparseMatrix, SparseView};
use echelon::{Bench, Echelon};
use lanes::Lanes;
use tags::Tags;
use tanner::Tanner;

/// The codewords that do not count, in terms of a sparse matrix `M`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Excluded<'a, M = Tanner<'a>> {
    Nothing,
    /// The row space of a matrix: the stabilizers of a quantum code.
    Subcode(M),
    /// The kernel of a matrix: the words that flip no observable.
    Unobserved(SparseView<'a>),
}

/// The kernel of a sparse matrix, ready for searches and proofs. It never has a dense form.
///
/// ```
/// use mindist::{Backend, Field, SparseCode, SparseMatrix};
///
/// let checks = SparseMatrix::<&[u32]>::new(Field::GF2, 3, &[0, 2, 4], &[0, 1, 1, 2], &[])?;
/// let mut workspace = [0; 256];
/// let code = SparseCode::new(&checks, Backend::default(), &mut workspace)?;
/// assert_eq!((code.dimension(), code.check(&[1, 1, 1])), (1, Ok(3)));
/// # Ok::<(), mindist::Error>(())
/// ```
#[derive(Debug)]
pub struct SparseCode<'a> {
    pub(crate) kernels: Kernels<'a>,
    pub(crate) checks: Tanner<'a>,
    pub(crate) excluded: Excluded<'a>,
    pub(crate) tags: Tags<'a>,
    /// A word that counts, unless the dimension is zero.
    pub(crate) first_word: &'a [u16],
    /// Permutations of the columns, end to end, that passed [`SparseCode::is_symmetry`].
    pub(crate) generators: &'a [u32],
    /// Sets of columns, one to a row, that the caller expects light words to lie in.
    pub(crate) windows: Option<SparseView<'a>>,
    echelon: Echelon<'a>,
}

impl<'a> SparseCode<'a> {
    /// The least `u64` words of workspace for checks of this size. A subcode takes as many again,
    /// for its own size.
    ///
    /// Rows that cannot be brought to triangular form take more, and so do the tags of a subcode.
    /// [`Error::Workspace`] then states a greater need, which a second try may raise again.
    pub const fn workspace_words(
        field: Field,
        rows: usize,
        columns: usize,
        entries: usize,
    ) -> usize {
        Arena::sum(&[
            Arena::OVERHEAD,
            Kernels::words(field),
            Arena::words::<u16>(columns),
            Arena::words::<u64>(columns),
            Tanner::arena_words(field.order(), columns, entries),
            Echelon::least_words(rows, columns),
        ])
    }

    /// The kernel of `checks`, whose rows may be dependent or zero.
    pub fn new<S: AsRef<[u32]>>(
        checks: &'a SparseMatrix<S>,
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Self::build(checks.view(), Excluded::Nothing, backend, workspace, &|| false)
    }

    /// The kernel of `checks`, of which only the words outside the row space of `subcode` count.
    pub fn outside<S: AsRef<[u32]>>(
        checks: &'a SparseMatrix<S>,
        subcode: &'a SparseMatrix<S>,
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Self::build(checks.view(), Excluded::Subcode(subcode.view()), backend, workspace, &|| false)
    }

    /// The kernel of `checks`, of which only the words that fail a row of `observables` count.
    pub fn observed<S: AsRef<[u32]>>(
        checks: &'a SparseMatrix<S>,
        observables: &'a SparseMatrix<S>,
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let excluded = Excluded::Unobserved(observables.view());
        Self::build(checks.view(), excluded, backend, workspace, &|| false)
    }

    /// The least workspace for [`SparseCode::build`].
    pub(crate) fn least_words(checks: SparseView, excluded: Excluded<SparseView>) -> usize {
        let words = |matrix: SparseView| {
            Self::workspace_words(matrix.field(), matrix.rows(), matrix.columns(), matrix.entries())
        };
        match excluded {
            Excluded::Subcode(subcode) => words(checks).saturating_add(words(subcode)),
            _ => words(checks),
        }
    }

    /// `stop` is asked between passes over the graph.
    pub(crate) fn build(
        checks: SparseView<'a>,
        excluded: Excluded<'a, SparseView<'a>>,
        backend: Backend,
        workspace: &'a mut [u64],
        stop: &dyn Fn() -> bool,
    ) -> Result<Self, Error> {
        if let Excluded::Subcode(other) | Excluded::Unobserved(other) = excluded {
            if other.field() != checks.field() {
                return Err(Error::DifferentFields {
                    code: checks.field(),
                    subcode: other.field(),
                });
            }
            Error::unless_length(checks.columns(), other.columns())?;
        }
        let total = workspace.len();
        Error::unless_room(Self::least_words(checks, excluded), total)?;
        Self::build_in(checks, excluded, backend, &mut Arena::new(workspace), stop).map_err(
            |error| {
                match error {
                    // The parts count from what was left for them.
                    Error::Workspace { needed, given } => Error::Workspace {
                        needed: total.saturating_add(needed - given),
                        given: total,
                    },
                    other => other,
                }
            },
        )
    }

    fn build_in(
        checks: SparseView<'a>,
        excluded: Excluded<'a, SparseView<'a>>,
        backend: Backend,
        arena: &mut Arena<'a>,
        stop: &dyn Fn() -> bool,
    ) -> Result<Self, Error> {
        let n = checks.columns();
        let kernels = Kernels::new(checks.field(), backend, arena);
        let (lanes, first_word) = (Lanes::new(*kernels.tables()), arena.take::<u16>(n));
        let bench = &mut Bench { kernels, lanes, vectors: arena.take(n), stop };
        let checks = Tanner::new(checks, arena);
        let excluded = match excluded {
            Excluded::Nothing => Excluded::Nothing,
            Excluded::Unobserved(observables) => Excluded::Unobserved(observables),
            Excluded::Subcode(subcode) => {
                check_subcode(&kernels, &checks, subcode, arena.scope().take(checks.checks()))?;
                Excluded::Subcode(Tanner::new(subcode, arena))
            }
        };
        let echelon = Echelon::new(&checks, &|_| true, bench, arena)?;
        let tags = match &excluded {
            Excluded::Nothing => Tags::none(lanes),
            Excluded::Subcode(subcode) => Tags::of_subcode(&echelon, subcode, bench, arena)?,
            Excluded::Unobserved(rows) => Tags::of_observables(&echelon, *rows, bench, arena)?,
        };
        Error::unless_room(Arena::words::<u64>(echelon.scratch_words()), arena.capacity())?;
        let scratch = arena.take(echelon.scratch_words());
        if let Excluded::Nothing = excluded {
            let mut free = (0..n).filter(|&column| echelon.is_free(column));
            write_lightest(&echelon, &mut free, bench, scratch, first_word)?;
        } else {
            let mut logical = tags.logical.iter().map(|&column| column as usize);
            write_lightest(&echelon, &mut logical, bench, scratch, first_word)?;
        }
        Ok(Self {
            kernels,
            checks,
            excluded,
            tags,
            first_word,
            generators: &[],
            windows: None,
            echelon,
        })
    }

    /// The `u64` words of scratch that [`SparseCode::with_symmetries`] needs.
    pub fn symmetry_words(&self) -> usize {
        self.length() + self.echelon.scratch_words()
    }

    /// Supplies symmetries, which speed up searches and proofs. A host finds them by itself.
    ///
    /// `generators` holds permutations end to end, each listing the image of every column. Each
    /// must turn every check into a check, and every row of a subcode into such a row, or keep the
    /// words that no observable sees. That is verified here.
    pub fn with_symmetries(
        self,
        generators: &'a [u32],
        scratch: &mut [u64],
    ) -> Result<Self, Error> {
        let n = self.length();
        Error::unless_room(self.symmetry_words(), scratch.len())?;
        Error::unless_length(
            generators.len().checked_next_multiple_of(n).unwrap_or(0),
            generators.len(),
        )?;
        let mut permutations = generators.chunks(n.max(1));
        match permutations.position(|images| !self.is_symmetry(images, scratch)) {
            Some(generator) => Err(Error::NotSymmetry { generator }),
            None => Ok(Self { generators, ..self }),
        }
    }

    /// Whether these images of the columns are a permutation that keeps the graph and the words
    /// that count. The test is exact.
    pub(crate) fn is_symmetry(&self, images: &[u32], scratch: &mut [u64]) -> bool {
        let (vectors, scratch) = scratch.split_at_mut(self.length());
        vectors.fill(0);
        let is_permutation = images.iter().all(|&image| {
            vectors.get_mut(image as usize).is_some_and(|seen| core::mem::replace(seen, 1) == 0)
        });
        vectors.fill(0);
        if !is_permutation || !self.checks.maps_into(&self.checks, images, vectors) {
            return false;
        }
        match &self.excluded {
            Excluded::Nothing => true,
            Excluded::Subcode(subcode) => subcode.maps_into(subcode, images, vectors),
            Excluded::Unobserved(_) => {
                let lanes = Lanes::new(*self.kernels.tables());
                let bench = &mut Bench { kernels: self.kernels, lanes, vectors, stop: &|| false };
                self.tags.are_kept_by(images, &self.echelon, bench, scratch)
            }
        }
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.kernels.field()
    }

    /// The length, n.
    pub fn length(&self) -> usize {
        self.checks.length()
    }

    /// The dimension, less that of the words that do not count. If it is zero there is no distance.
    pub fn dimension(&self) -> usize {
        match self.excluded {
            Excluded::Nothing => self.size().dimension,
            _ => self.tags.count(),
        }
    }

    /// The size that its dense form would have.
    pub(crate) fn size(&self) -> Size {
        let (field, length) = (self.field(), self.length());
        Size { field, length, dimension: length - self.echelon.rank(), tags: self.tags.count() }
    }

    /// The stabilizers, if the words that do not count are given by their generators.
    pub(crate) fn subcode(&self) -> Option<&Tanner<'a>> {
        match &self.excluded {
            Excluded::Subcode(subcode) => Some(subcode),
            _ => None,
        }
    }

    /// The verified symmetries.
    pub(crate) fn generators(&self) -> core::slice::ChunksExact<'a, u32> {
        self.generators.chunks_exact(self.length().max(1))
    }
}

/// Refuses a subcode with a row that fails a check. `syndrome` has an entry for each check.
fn check_subcode(
    kernels: &Kernels,
    checks: &Tanner,
    subcode: SparseView,
    syndrome: &mut [u16],
) -> Result<(), Error> {
    let tables = kernels.tables();
    syndrome.fill(0);
    for row in 0..subcode.rows() {
        for (column, value) in subcode.row(row) {
            for (check, entry) in checks.columns.row(column) {
                syndrome[check] = tables.add(syndrome[check], tables.mul(value, entry));
            }
        }
        let met =
            subcode.support(row).iter().flat_map(|&column| checks.columns.support(column as usize));
        if let Some(&check) = met.filter(|&&check| syndrome[check as usize] != 0).min() {
            return Err(Error::NotSubcode { row, check: Some(check as usize) });
        }
    }
    Ok(())
}

/// Writes the lightest of the codewords that are one in a single free column, among the first few
/// of `columns`.
fn write_lightest(
    echelon: &Echelon,
    columns: &mut dyn Iterator<Item = usize>,
    bench: &mut Bench,
    scratch: &mut [u64],
    word: &mut [u16],
) -> Result<(), Error> {
    let lanes = bench.lanes;
    bench.clear()?;
    for (lane, column) in columns.take(lanes.count()).enumerate() {
        bench.vectors[column] = lanes.only(lane, 1);
    }
    echelon.solve(bench, scratch);
    let mut weights = [0u32; 64];
    for &entries in &*bench.vectors {
        lanes.nonzero(entries).for_each(|(lane, _)| weights[lane] += 1);
    }
    let lightest =
        (0..lanes.count()).filter(|&lane| weights[lane] > 0).min_by_key(|&lane| weights[lane]);
    for (entry, &entries) in word.iter_mut().zip(&*bench.vectors) {
        *entry = lanes.get(entries, lightest.unwrap_or(0));
    }
    Ok(())
}
