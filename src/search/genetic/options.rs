//! The parameters of the paper's algorithm.

use crate::Error;
use crate::random::Chance;

/// AX_8 already costs 40,320 evaluations a group.
pub(super) const MAX_PARENTS: usize = 8;

/// The parameters of [`Genetic`](crate::Genetic), with those of the paper's experiments as defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GeneticOptions {
    pub(crate) population: u32,
    pub(crate) generations: u64,
    pub(super) parents: u32,
    crossover: Option<Chance>,
    mutation: Option<Chance>,
    pub(crate) baseline: bool,
    pub(crate) evaluations: u64,
    pub(crate) target: u32,
}

impl GeneticOptions {
    /// The default of [`GeneticOptions::population`].
    pub const POPULATION: u32 = 20;
    /// The default of [`GeneticOptions::generations`].
    pub const GENERATIONS: u64 = 1000;
    /// The default of [`GeneticOptions::parents`].
    pub const PARENTS: u32 = 2;
    /// The default of [`GeneticOptions::crossover`].
    pub const CROSSOVER: f64 = 0.7;
    /// The default of [`GeneticOptions::mutation`].
    pub const MUTATION: f64 = 1.0;

    /// The defaults, with no target and no limit on evaluations.
    pub const fn new() -> Self {
        Self {
            population: Self::POPULATION,
            generations: Self::GENERATIONS,
            parents: Self::PARENTS,
            crossover: Chance::new(Self::CROSSOVER),
            mutation: Chance::new(Self::MUTATION),
            baseline: false,
            evaluations: u64::MAX,
            target: 0,
        }
    }

    /// The number of chromosomes, p. The paper uses from 5 to 150.
    #[must_use]
    pub const fn population(self, population: u32) -> Self {
        Self { population, ..self }
    }

    /// The paper's c: the number of populations, the initial one included.
    #[must_use]
    pub const fn generations(self, generations: u64) -> Self {
        Self { generations, ..self }
    }

    /// The r of the crossover AX_r, from 2 to 8.
    #[must_use]
    pub const fn parents(self, parents: u32) -> Self {
        Self { parents, ..self }
    }

    /// The probability p_c that a group is crossed.
    #[must_use]
    pub const fn crossover(self, probability: f64) -> Self {
        Self { crossover: Chance::new(probability), ..self }
    }

    /// The probability p_m that a member of a group that was not crossed mutates.
    #[must_use]
    pub const fn mutation(self, probability: f64) -> Self {
        Self { mutation: Chance::new(probability), ..self }
    }

    /// Runs the paper's baseline instead: every generation is p fresh random permutations.
    #[must_use]
    pub const fn random_baseline(self, baseline: bool) -> Self {
        Self { baseline, ..self }
    }

    /// Stops after this many fitness evaluations.
    #[must_use]
    pub const fn evaluations(self, evaluations: u64) -> Self {
        Self { evaluations, ..self }
    }

    /// Stops at a word of this weight or less. No word is lighter than 1, so 0 counts as 1.
    #[must_use]
    pub const fn target(self, weight: u32) -> Self {
        Self { target: if weight == 0 { 1 } else { weight }, ..self }
    }

    /// The chances of crossover and of mutation, if every option is in range.
    pub(crate) const fn validate(&self) -> Result<(Chance, Chance), Error> {
        let rule = match (self.crossover, self.mutation) {
            (None, _) => "the crossover probability must be from 0 to 1",
            (_, None) => "the mutation probability must be from 0 to 1",
            _ if self.parents < 2 || self.parents as usize > MAX_PARENTS => {
                "the number of parents must be from 2 to 8"
            }
            _ if self.population == 0 || (self.population < self.parents && !self.baseline) => {
                "the population must be at least the number of parents"
            }
            _ if self.generations == 0 => "the number of generations must be at least 1",
            (Some(crossover), Some(mutation)) => return Ok((crossover, mutation)),
        };
        Err(Error::Option(rule))
    }
}

impl Default for GeneticOptions {
    fn default() -> Self {
        Self::new()
    }
}
