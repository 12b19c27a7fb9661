//! The options of a search.

/// How a [`Search`](crate::Search) looks for light words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Shares its work among the others and structured subcodes, by what each is finding.
    /// It enumerates a tiny code outright.
    #[default]
    Auto,
    /// The guided walk by single pivot exchanges: best on sparse and structured codes.
    Walk,
    /// Collision search: best on dense codes that look random.
    Collision,
    /// Beam search on syndromes, for binary sparse checks: best where columns of weight two or
    /// small trapping sets make light words.
    Beam,
    /// Belief propagation proposes the information sets, for binary sparse checks: best on codes
    /// whose graph has no short cycles.
    Impulse,
}

/// The options of a [`Search`](crate::Search).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchOptions {
    pub(crate) strategy: Strategy,
    pub(crate) seed: u64,
    pub(crate) evaluations: u64,
    pub(crate) target: u32,
    pub(crate) codewords: usize,
}

impl SearchOptions {
    /// [`Strategy::Auto`] with seed 1, for one word and without end.
    pub const fn new() -> Self {
        Self { strategy: Strategy::Auto, seed: 1, evaluations: u64::MAX, target: 1, codewords: 1 }
    }

    /// The strategy.
    #[must_use]
    pub const fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// The seed of every random choice.
    #[must_use]
    pub const fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after examining this many information sets.
    #[must_use]
    pub const fn evaluations(self, evaluations: u64) -> Self {
        Self { evaluations, ..self }
    }

    /// Stops at a word of this weight or less.
    #[must_use]
    pub const fn target(self, weight: u32) -> Self {
        Self { target: if weight == 0 { 1 } else { weight }, ..self }
    }
}

impl Default for SearchOptions {
    fn default() -> Self {
        Self::new()
    }
}
