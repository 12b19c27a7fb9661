//! The genetic algorithm of Gómez-Torrecillas, Lobillo and Navarro: their Procedure 1 and
//! Algorithm 1, unrolled into a state that yields after every fitness evaluation.

pub(crate) mod fixed;
mod options;
mod population;
#[cfg(test)]
mod tests;

use mindist_kernels::Arena;
use rand_core::{Rng, SeedableRng};

use crate::information_set::pivoter::{Gene, Pivoter};
use crate::information_set::tableau::Tableau;
use crate::random::Chance;
use crate::schedule::work;
use crate::{Code, DefaultRng, Error, Size};
pub use options::GeneticOptions;
use options::MAX_PARENTS;
use population::{Population, ordering};

/// A fitness is seldom further than this above the one before.
const FITNESS_SLACK: u32 = 4;

/// The paper's genetic algorithm, or its baseline of random permutations.
///
/// A chromosome is a permutation of the columns. Its fitness is the weight of the lightest row in
/// the reduced row echelon form of the permuted generator matrix.
#[derive(Debug)]
pub struct Genetic<'a, R = DefaultRng> {
    code: &'a Code<'a>,
    options: GeneticOptions,
    crossover: Chance,
    mutation: Chance,
    rng: R,
    tableau: Tableau<'a>,
    pivoter: Pivoter<'a>,
    population: Population<'a>,
    phase: Phase,
    /// Whether the candidate's evaluation is under way.
    evaluating: bool,
    /// Fitness and rank of the best compositions of the group being crossed, best first.
    offspring: heapless::Vec<(u32, u32), MAX_PARENTS>,
    generation: u64,
    evaluations: u64,
    last_fitness: u32,
    best: Best<'a>,
    scratch: &'a mut [u16],
}

#[derive(Debug)]
struct Best<'a> {
    weight: u32,
    word: &'a mut [u16],
    permutation: &'a mut [Gene],
    generation: u64,
    evaluation: u64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Ending {
    Target,
    Generations,
    Evaluations,
}

/// What happens next. `seat` is the first seat of the current group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    Random { member: usize },
    Group { seat: usize },
    Crossing { seat: usize, rank: u32 },
    Mutating { seat: usize, place: usize },
    Finished,
}

impl<'a> Genetic<'a> {
    /// The `u64` words of workspace that a search needs.
    pub const fn workspace_words(size: Size, options: &GeneticOptions) -> usize {
        Arena::sum(&[
            Arena::OVERHEAD,
            Tableau::words(size),
            Pivoter::words(size),
            Population::words(size.length, options.population as usize, options.parents as usize),
            2 * Arena::words::<u16>(size.length),
            Arena::words::<Gene>(size.length),
        ])
    }

    /// A search with the default random generator.
    pub fn new(
        code: &'a Code<'a>,
        options: &GeneticOptions,
        seed: u64,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Self::with_rng(code, options, DefaultRng::seed_from_u64(seed), workspace)
    }
}

impl<'a, R: Rng> Genetic<'a, R> {
    /// A search with any random generator.
    pub fn with_rng(
        code: &'a Code<'a>,
        options: &GeneticOptions,
        rng: R,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (crossover, mutation) = options.validate()?;
        let (size, n) = (code.size(), code.length());
        Error::unless_room(Genetic::workspace_words(size, options), workspace.len())?;
        let arena = &mut Arena::new(workspace);
        let mut tableau = Tableau::new(size, arena);
        tableau.copy_from(&code.base);
        let mut pivoter = Pivoter::new(size, arena);
        pivoter.follow(&tableau);
        Ok(Self {
            code,
            options: *options,
            crossover,
            mutation,
            rng,
            tableau,
            pivoter,
            population: Population::new(
                n,
                options.population as usize,
                options.parents as usize,
                arena,
            ),
            phase: if code.dimension() == 0 {
                Phase::Finished
            } else {
                Phase::Random { member: 0 }
            },
            evaluating: false,
            offspring: heapless::Vec::new(),
            generation: 0,
            evaluations: 0,
            last_fitness: u32::MAX,
            best: Best {
                weight: u32::MAX,
                word: arena.take(n),
                permutation: arena.take(n),
                generation: 0,
                evaluation: 0,
            },
            scratch: arena.take(n),
        })
    }

    /// Does at most one fitness evaluation, and says whether the search goes on.
    ///
    /// On a large code an evaluation takes several steps.
    pub fn step(&mut self) -> bool {
        if self.ending().is_some() {
            return false;
        }
        if !self.evaluating && self.propose() {
            self.pivoter.begin_again(&self.tableau, self.population.candidate());
            self.evaluating = true;
        }
        if self.evaluating {
            let (order, exchanges) =
                (self.population.candidate(), work::exchanges_per_step(self.code.size()));
            if self.pivoter.advance(&self.code.kernels, &mut self.tableau, order, exchanges) {
                self.evaluating = false;
                let fitness = self.weigh();
                self.accept(fitness);
            }
        }
        self.ending().is_none()
    }

    /// Why it will do nothing more, if that is so.
    pub(crate) fn ending(&self) -> Option<Ending> {
        if self.weight().is_some_and(|weight| weight <= self.options.target) {
            Some(Ending::Target)
        } else if self.phase == Phase::Finished {
            Some(Ending::Generations)
        } else {
            (self.evaluations >= self.options.evaluations).then_some(Ending::Evaluations)
        }
    }

    /// Advances to the next chromosome that needs evaluating, unless a group needs none.
    fn propose(&mut self) -> bool {
        let (parents, size) = (self.options.parents, self.code.size());
        if let Phase::Group { seat } = self.phase {
            self.offspring.clear();
            self.phase = match self.crossover.draw(&mut self.rng) {
                true => Phase::Crossing { seat, rank: 0 },
                false => Phase::Mutating { seat, place: 0 },
            };
        }
        match self.phase {
            Phase::Random { .. } => self.population.randomise(&mut self.rng),
            Phase::Crossing { seat, rank } => {
                self.population.compose(0, seat, &ordering(parents, rank))
            }
            Phase::Mutating { seat, place } => {
                if !self.mutation.draw(&mut self.rng) || size.redundancy() == 0 {
                    self.next_mutation(seat, place);
                    return false;
                }
                let member = self.population.seated(seat + place);
                self.population.mutate(member, size.dimension, &mut self.rng);
            }
            Phase::Group { .. } | Phase::Finished => return false,
        }
        true
    }

    /// The fitness of the candidate, whose information set the tableau has reached.
    fn weigh(&mut self) -> u32 {
        let kernels = &self.code.kernels;
        // A scan stops at each row that is the lightest so far, so a likely limit saves most stops.
        let lightest = |limit| self.tableau.lightest_row(kernels, limit).map(|hit| hit.weight);
        let likely = self.last_fitness.saturating_add(FITNESS_SLACK);
        let fitness = lightest(likely).or_else(|| lightest(u32::MAX)).unwrap_or(u32::MAX);
        self.last_fitness = fitness;
        self.evaluations += 1;
        if fitness < self.best.weight {
            // The tableau's rows are in no particular order; take the first as the RREF has them.
            let order = self.population.candidate();
            let mut rows = order.iter().map(|&column| self.pivoter.row_of(column));
            let is_lightest = |&row: &usize| {
                row < self.code.size().dimension && {
                    let entries = self.tableau.matrix.row(row);
                    kernels.weight(entries, self.code.size().redundancy()) + 1 == fitness
                        && self.tableau.is_outside(kernels, entries)
                }
            };
            if let Some(row) = rows.find(is_lightest) {
                self.tableau.write_word(kernels, &[(row, 1)], self.best.word);
            }
            self.best.permutation.copy_from_slice(order);
            self.best.weight = fitness;
            (self.best.generation, self.best.evaluation) = (self.generation, self.evaluations);
        }
        fitness
    }

    fn accept(&mut self, fitness: u32) {
        let parents = self.options.parents;
        match self.phase {
            Phase::Random { member } => {
                self.population.adopt(member, 0, fitness);
                self.phase = Phase::Random { member: member + 1 };
                if member + 1 == self.options.population as usize {
                    self.next_generation();
                }
            }
            Phase::Crossing { seat, rank } => {
                self.rank_offspring(fitness, rank);
                self.phase = Phase::Crossing { seat, rank: rank + 1 };
                if rank + 1 == (1..=parents).product::<u32>() {
                    self.replace_parents(seat);
                    self.next_group(seat);
                }
            }
            Phase::Mutating { seat, place } => {
                self.population.adopt(self.population.seated(seat + place), 0, fitness);
                self.next_mutation(seat, place);
            }
            Phase::Group { .. } | Phase::Finished => {}
        }
    }

    /// Keeps the r fittest compositions; among equals, the earliest.
    fn rank_offspring(&mut self, fitness: u32, rank: u32) {
        let place = self.offspring.iter().take_while(|(kept, _)| *kept <= fitness).count();
        if place < self.options.parents as usize {
            self.offspring.truncate(self.options.parents as usize - 1);
            // There is room, because the list was just cut below its capacity.
            let _ = self.offspring.insert(place, (fitness, rank));
        }
    }

    fn replace_parents(&mut self, seat: usize) {
        for (child, &(_, rank)) in self.offspring.iter().enumerate() {
            self.population.compose(child, seat, &ordering(self.options.parents, rank));
        }
        for (child, &(fitness, _)) in self.offspring.iter().enumerate() {
            self.population.adopt(self.population.seated(seat + child), child, fitness);
        }
    }

    fn next_mutation(&mut self, seat: usize, place: usize) {
        self.phase = Phase::Mutating { seat, place: place + 1 };
        if place + 1 == self.options.parents as usize {
            self.next_group(seat);
        }
    }

    /// Members that do not fill a group pass on unchanged.
    fn next_group(&mut self, seat: usize) {
        let parents = self.options.parents as usize;
        self.phase = Phase::Group { seat: seat + parents };
        if seat + 2 * parents > self.options.population as usize {
            self.population.end_generation();
            self.next_generation();
        }
    }

    fn next_generation(&mut self) {
        let frozen =
            self.crossover.is_never() && self.mutation.is_never() && !self.options.baseline;
        if self.generation + 1 >= self.options.generations || frozen {
            self.phase = Phase::Finished;
            return;
        }
        self.generation += 1;
        self.phase = if self.options.baseline {
            Phase::Random { member: 0 }
        } else {
            self.population.begin_generation(&mut self.rng);
            Phase::Group { seat: 0 }
        };
    }

    /// The least weight so far: an upper bound on the distance.
    pub fn weight(&self) -> Option<u32> {
        (self.best.weight != u32::MAX).then_some(self.best.weight)
    }

    /// A word of that weight in the matrix's column order, checked against the matrix.
    pub fn codeword(&mut self) -> Result<Option<&[u16]>, Error> {
        let Some(weight) = self.weight() else {
            return Ok(None);
        };
        self.code.confirm(self.best.word, weight, self.scratch).map(Some)
    }

    /// The chromosome that gave the word: the columns, from 0, in their permuted order.
    pub fn permutation(&self) -> impl ExactSizeIterator<Item = usize> {
        let length = self.weight().map_or(0, |_| self.code.length());
        self.best.permutation[..length].iter().map(|&column| column as usize)
    }

    /// The generation being made. The initial population is generation 0.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// The fitness evaluations so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The generation in which the word appeared: the paper's "loop".
    pub fn best_generation(&self) -> u64 {
        self.best.generation
    }

    /// The evaluation, counted from 1, at which the word appeared.
    pub fn best_evaluation(&self) -> u64 {
        self.best.evaluation
    }
}

#[cfg(feature = "std")]
mod saved;
#[cfg(feature = "std")]
pub(crate) use saved::SavedGenetic;
