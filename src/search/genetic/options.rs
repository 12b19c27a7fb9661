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
}

impl GeneticOptions {
    /// A population of 20, 1,000 generations, r = 2, p_c = 0.7 and p_m = 1.
    pub const fn new() -> Self {
        Self {
            population: 20,
            generations: 1000,
            parents: 2,
            crossover: Chance::new(0.7),
            mutation: Chance::new(1.0),
            baseline: false,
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
