//! The fixed-capacity front, for firmware.

use mindist_kernels::{Arena, Backend, Field};

use crate::{Code, Error, Genetic, GeneticOptions, Matrix, Role, matrix_words};

/// All the memory of a search in one value: `WORDS` words, for codes of length up to `N`.
///
/// [`Fixed::new`] is `const`, so it can be a `static`. [`fixed_words`] gives the capacity that the
/// genetic algorithm needs.
///
/// ```
/// use mindist::{Field, Fixed, GeneticOptions, Role, fixed_words};
///
/// const OPTIONS: GeneticOptions = GeneticOptions::new().population(5).generations(20);
/// const WORDS: usize = fixed_words(Field::GF2, Role::Generator, 4, 7, &OPTIONS);
///
/// // The Hamming code: shifts of 1 + x + x^3.
/// let entry = |row: usize, column: usize| (0b1011 << row >> column) & 1;
/// let mut memory = Fixed::<7, WORDS>::new();
/// let word = memory.genetic(Field::GF2, Role::Generator, (4, 7), entry, &OPTIONS, 1)?;
/// assert_eq!(word.unwrap().iter().sum::<u16>(), 3);
/// # Ok::<(), mindist::Error>(())
/// ```
#[derive(Debug)]
pub struct Fixed<const N: usize, const WORDS: usize> {
    word: heapless::Vec<u16, N>,
    workspace: [u64; WORDS],
}

/// The `WORDS` that [`Fixed::genetic`] needs for a matrix of this size, whatever its rank.
pub const fn fixed_words(
    field: Field,
    role: Role,
    rows: usize,
    columns: usize,
    options: &GeneticOptions,
) -> usize {
    let (mut search, mut rank) = (0, 0);
    while rank <= rows && rank <= crate::Size::new(field, columns, 0).length {
        let words = Genetic::workspace_words(Code::size_for(field, role, rank, columns), options);
        search = if words > search { words } else { search };
        rank += 1;
    }
    Arena::sum(&[
        matrix_words(field, rows, columns),
        Code::workspace_words(field, role, rows, columns),
        search,
    ])
}

impl<const N: usize, const WORDS: usize> Fixed<N, WORDS> {
    /// Unused memory.
    pub const fn new() -> Self {
        Self { word: heapless::Vec::new(), workspace: [0; WORDS] }
    }

    /// Runs the genetic algorithm to its last generation on the matrix `entry(row, column)`, and
    /// returns the lightest word, checked. `None` if the dimension is zero.
    pub fn genetic(
        &mut self,
        field: Field,
        role: Role,
        (rows, columns): (usize, usize),
        entry: impl FnMut(usize, usize) -> u16,
        options: &GeneticOptions,
        seed: u64,
    ) -> Result<Option<&[u16]>, Error> {
        Error::unless_length(N, columns.max(N))?;
        Error::unless_room(fixed_words(field, role, rows, columns, options), WORDS)?;
        let kept = &mut self.word;
        kept.clear();
        with_code(&mut self.workspace, field, role, (rows, columns), entry, |code, workspace| {
            let mut search = Genetic::new(code, options, seed, workspace)?;
            while search.step() {}
            kept.extend(search.codeword()?.into_iter().flatten().copied());
            Ok(())
        })?;
        Ok(Some(kept.as_slice()).filter(|word| !word.is_empty()))
    }

    /// Builds the code of the matrix `entry(row, column)`, and lends it and the rest of the memory
    /// to `work`: for stepping by hand, or for a [`Search`](crate::Search) or a
    /// [`Prover`](crate::Prover).
    pub fn with_code<T>(
        &mut self,
        field: Field,
        role: Role,
        size: (usize, usize),
        entry: impl FnMut(usize, usize) -> u16,
        work: impl FnOnce(&Code, &mut [u64]) -> Result<T, Error>,
    ) -> Result<T, Error> {
        with_code(&mut self.workspace, field, role, size, entry, work)
    }
}

impl<const N: usize, const WORDS: usize> Default for Fixed<N, WORDS> {
    fn default() -> Self {
        Self::new()
    }
}

fn with_code<T>(
    workspace: &mut [u64],
    field: Field,
    role: Role,
    (rows, columns): (usize, usize),
    mut entry: impl FnMut(usize, usize) -> u16,
    work: impl FnOnce(&Code, &mut [u64]) -> Result<T, Error>,
) -> Result<T, Error> {
    let [packed, reduced] =
        [matrix_words(field, rows, columns), Code::workspace_words(field, role, rows, columns)];
    Error::unless_room(packed.saturating_add(reduced), workspace.len())?;
    let (storage, workspace) = workspace.split_at_mut(packed);
    let mut matrix = Matrix::new_in(field, rows, columns, storage)?;
    for row in 0..rows {
        for column in 0..columns {
            matrix.set(row, column, entry(row, column))?;
        }
    }
    let (own, rest) = workspace.split_at_mut(reduced);
    work(&Code::new(&matrix, role, Backend::default(), own)?, rest)
}
