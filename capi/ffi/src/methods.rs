//! The library's methods behind one interface. Only those that are built get linked.

use mindist::{Code, Error, Genetic, GeneticOptions, Prover, Search, SearchOptions, Strategy};

use crate::memory::{Buffer, Output, words_of};
use crate::search::*;
use crate::status::*;

pub(crate) trait Method {
    fn step(&mut self) -> bool;
    /// Fills in what this method knows.
    fn describe(&self, result: &mut mindist_result);
    fn codeword(&mut self) -> core::result::Result<Option<&[u16]>, Error>;

    fn permutation(&self, _output: Output<u32>) -> Result {
        Err(Failure(MINDIST_UNSUPPORTED))
    }

    fn offer(&mut self, _word: &[u16]) -> Result {
        Err(Failure(MINDIST_UNSUPPORTED))
    }
}

pub(crate) enum Choice {
    Genetic(GeneticOptions),
    Search(SearchOptions),
    Prove,
}

const SEARCH: bool = cfg!(feature = "search");
const PROVE: bool = cfg!(feature = "prove");

impl Choice {
    pub fn new(options: &mindist_options) -> Result<Self> {
        let genetic = GeneticOptions::new()
            .population(options.population)
            .generations(options.generations)
            .parents(options.parents)
            .crossover(options.crossover)
            .mutation(options.mutation)
            .evaluations(options.evaluations)
            .target(options.target);
        let search = SearchOptions::new()
            .seed(options.seed)
            .evaluations(options.evaluations)
            .target(options.target);
        Ok(match options.method {
            MINDIST_METHOD_GA => Self::Genetic(genetic),
            MINDIST_METHOD_RANDOM => Self::Genetic(genetic.random_baseline(true)),
            MINDIST_METHOD_AUTO if SEARCH => Self::Search(search),
            MINDIST_METHOD_WALK if SEARCH => Self::Search(search.strategy(Strategy::Walk)),
            MINDIST_METHOD_COLLISION if SEARCH => {
                Self::Search(search.strategy(Strategy::Collision))
            }
            MINDIST_METHOD_PROVE if PROVE => Self::Prove,
            MINDIST_METHOD_AUTO..=MINDIST_METHOD_PROVE => return Err(Failure(MINDIST_UNSUPPORTED)),
            _ => return Err(Failure(MINDIST_UNKNOWN_VALUE)),
        })
    }

    /// The least words of its state and workspace.
    pub fn words(&self, code: &Code) -> usize {
        match self {
            Self::Genetic(options) => {
                Genetic::workspace_words(code.size(), options).saturating_add(words_of::<Genetic>())
            }
            Self::Search(options) if SEARCH => {
                Search::workspace_words(code.size(), options).saturating_add(words_of::<Search>())
            }
            Self::Prove if PROVE => {
                Prover::workspace_words(code.size()).saturating_add(words_of::<Prover>())
            }
            _ => 0,
        }
    }

    pub fn start(
        &self,
        code: &'static Code<'static>,
        options: &mindist_options,
        buffer: &mut Buffer,
    ) -> Result<&'static mut dyn Method> {
        Ok(match self {
            Self::Genetic(genetic) => {
                buffer.reserve().write(Genetic::new(code, genetic, options.seed, buffer.rest())?)
            }
            Self::Search(options) if SEARCH => {
                buffer.reserve().write(Search::new(code, options, buffer.rest())?)
            }
            Self::Prove if PROVE => buffer.reserve().write(Prover::new(code, buffer.rest())?),
            _ => return Err(Failure(MINDIST_UNSUPPORTED)),
        })
    }
}

impl Method for Genetic<'static> {
    fn step(&mut self) -> bool {
        Genetic::step(self)
    }

    fn describe(&self, result: &mut mindist_result) {
        result.upper_bound = self.weight().unwrap_or(0);
        result.lower_bound = result.upper_bound.min(1);
        (result.evaluations, result.best_evaluation) = (self.evaluations(), self.best_evaluation());
        (result.generation, result.best_generation) = (self.generation(), self.best_generation());
    }

    fn codeword(&mut self) -> core::result::Result<Option<&[u16]>, Error> {
        Genetic::codeword(self)
    }

    fn permutation(&self, output: Output<u32>) -> Result {
        require(self.weight().is_some(), MINDIST_NO_WORD)?;
        output.write_all(Genetic::permutation(self).map(|column| column as u32))
    }
}

impl Method for Search<'static> {
    fn step(&mut self) -> bool {
        Search::step(self)
    }

    fn describe(&self, result: &mut mindist_result) {
        result.upper_bound = self.weight().unwrap_or(0);
        result.lower_bound =
            if self.is_exact() { result.upper_bound } else { result.upper_bound.min(1) };
        (result.evaluations, result.best_evaluation) = (self.evaluations(), self.best_evaluation());
        result.miss_chance_estimate = self.miss_chance();
    }

    fn codeword(&mut self) -> core::result::Result<Option<&[u16]>, Error> {
        Search::codeword(self)
    }
}

impl Method for Prover<'static> {
    fn step(&mut self) -> bool {
        Prover::step(self)
    }

    fn describe(&self, result: &mut mindist_result) {
        (result.lower_bound, result.upper_bound) =
            (self.lower_bound().unwrap_or(0), self.upper_bound().unwrap_or(0));
    }

    fn codeword(&mut self) -> core::result::Result<Option<&[u16]>, Error> {
        Prover::codeword(self)
    }

    fn offer(&mut self, word: &[u16]) -> Result {
        Ok(Prover::offer(self, word)?)
    }
}
