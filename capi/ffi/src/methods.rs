//! The library's methods behind one interface. Only those that are built get linked.

use mindist::{Error, Genetic, GeneticOptions, Prover, Search, SearchOptions, Strategy};

use crate::form::Form;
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
    /// Refuses a method that is not built, or that does not work on this form of code.
    pub fn new(options: &mindist_options, code: &Form) -> Result<Self> {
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
        let by = |strategy| Self::Search(search.strategy(strategy));
        let (is_dense, is_binary_graph) = (code.is_dense(), code.is_binary_graph());
        Ok(match options.method {
            MINDIST_METHOD_GA if is_dense => Self::Genetic(genetic),
            MINDIST_METHOD_RANDOM if is_dense => Self::Genetic(genetic.random_baseline(true)),
            MINDIST_METHOD_AUTO if SEARCH => by(Strategy::Auto),
            MINDIST_METHOD_WALK if SEARCH => by(Strategy::Walk),
            MINDIST_METHOD_COLLISION if SEARCH && is_dense => by(Strategy::Collision),
            MINDIST_METHOD_PROVE if PROVE => Self::Prove,
            MINDIST_METHOD_BEAM if SEARCH && is_binary_graph => by(Strategy::Beam),
            MINDIST_METHOD_IMPULSE if SEARCH && is_binary_graph => by(Strategy::Impulse),
            ..=MINDIST_METHOD_IMPULSE => return Err(Failure(MINDIST_UNSUPPORTED)),
            _ => return Err(Failure(MINDIST_UNKNOWN_VALUE)),
        })
    }

    /// The least words of its state and workspace.
    pub fn words(&self, code: &Form) -> usize {
        let (state, workspace) = match (self, code) {
            (Self::Genetic(options), Form::Dense(code)) => {
                (words_of::<Genetic>(), Genetic::workspace_words(code.size(), options))
            }
            (Self::Search(options), Form::Dense(code)) if SEARCH => {
                (words_of::<Search>(), Search::workspace_words(code.size(), options))
            }
            (Self::Prove, Form::Dense(code)) if PROVE => {
                (words_of::<Prover>(), Prover::workspace_words(code.size()))
            }
            #[cfg(feature = "sparse")]
            (Self::Search(options), Form::Sparse(code)) if SEARCH => {
                (words_of::<Search>(), Search::sparse_words(code, options))
            }
            #[cfg(feature = "sparse")]
            (Self::Prove, Form::Sparse(code)) if PROVE => {
                (words_of::<Prover>(), Prover::sparse_words(code))
            }
            _ => (0, 0),
        };
        workspace.saturating_add(state)
    }

    pub fn start(
        &self,
        code: &'static Form,
        options: &mindist_options,
        buffer: &mut Buffer,
    ) -> Result<&'static mut dyn Method> {
        Ok(match (self, code) {
            (Self::Genetic(genetic), Form::Dense(code)) => {
                buffer.reserve().write(Genetic::new(code, genetic, options.seed, buffer.rest())?)
            }
            (Self::Search(options), Form::Dense(code)) if SEARCH => {
                buffer.reserve().write(Search::new(code, options, buffer.rest())?)
            }
            (Self::Prove, Form::Dense(code)) if PROVE => {
                buffer.reserve().write(Prover::new(code, buffer.rest())?)
            }
            #[cfg(feature = "sparse")]
            (Self::Search(options), Form::Sparse(code)) if SEARCH => {
                buffer.reserve().write(Search::sparse(code, options, buffer.rest())?)
            }
            #[cfg(feature = "sparse")]
            (Self::Prove, Form::Sparse(code)) if PROVE => {
                buffer.reserve().write(Prover::sparse(code, buffer.rest())?)
            }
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
