//! The settings of a run, as every front takes them.

use std::format;
use std::path::PathBuf;
use std::string::String;
use std::time::Duration;

use mindist_kernels::Backend;

use crate::host::solver::CountGoal;
use crate::host::{Method, Solver};
use crate::message::{Message, setting};
use crate::record::text::safe;
use crate::search::genetic::GeneticOptions;

/// How to run. Start from `Settings::default()`; whatever is not set is as in [`Solver::new`].
///
/// A [`Message`] names a setting as its field is named here.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The one side of a CSS code to solve, or both.
    pub side: Option<Side>,
    /// `auto`, `walk`, `collision`, `beam`, `impulse`, `ga` or `random`. Any of the paper's parameters implies `ga`.
    pub method: Option<String>,
    /// See [`Solver::prove`].
    pub prove: bool,
    /// See [`Solver::seed`].
    pub seed: Option<u64>,
    /// See [`Solver::threads`].
    pub threads: Option<usize>,
    /// See [`Solver::memory`].
    pub memory: Option<usize>,
    /// See [`Solver::backend`].
    pub backend: Backend,
    /// See [`Solver::time`].
    pub time: Option<Duration>,
    /// See [`Solver::evaluations`].
    pub evaluations: Option<u64>,
    /// See [`Solver::target`].
    pub target: Option<u32>,
    /// See [`Solver::at_least`]. It concerns the minimum over the sides that are solved.
    pub at_least: Option<u32>,
    /// Proves the distance, and counts the words of that weight. It is for linear and CSS codes.
    pub count: bool,
    /// The same for each weight up to this one.
    pub count_to: Option<u32>,
    /// See [`GeneticOptions::population`].
    pub population: Option<u32>,
    /// See [`GeneticOptions::generations`]. With `time` or `evaluations`, the default is no limit.
    pub generations: Option<u64>,
    /// See [`GeneticOptions::parents`].
    pub parents: Option<u32>,
    /// See [`GeneticOptions::crossover`].
    pub crossover: Option<f64>,
    /// See [`GeneticOptions::mutation`].
    pub mutation: Option<f64>,
    /// Repeats the run on so many independent random streams.
    pub runs: Option<u32>,
    /// Lists up to so many words of the least weight. With a count of that weight, it misses none.
    pub words: Option<usize>,
    /// Saves the run in this file every five seconds, and resumes it if the file exists. `{shard}`
    /// stands for the shard's index.
    pub checkpoint: Option<PathBuf>,
    /// The index and the count of [`Solver::shard`].
    pub shard: Option<(u32, u32)>,
    /// How the notes in the record name a setting: see [`Message::spell`].
    pub spelling: Option<Spelling>,
}

type Spelling = fn(&str, Option<&str>) -> String;

/// The distances of a CSS code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// dX, from the kernel of Hz.
    X,
    /// dZ, from the kernel of Hx.
    Z,
    /// Both, and so their minimum.
    Both,
}

impl Settings {
    fn has_paper_parameters(&self) -> bool {
        self.population.is_some()
            || self.generations.is_some()
            || self.parents.is_some()
            || self.crossover.is_some()
            || self.mutation.is_some()
    }

    pub(super) fn method_name(&self) -> &str {
        self.method.as_deref().unwrap_or(if self.has_paper_parameters() { "ga" } else { "auto" })
    }

    /// The solver for a reduced problem, whose weights are `scale` times the user's.
    pub(super) fn solver(&self, scale: u32) -> Result<Solver, Message> {
        let has_company = self.checkpoint.is_some() || self.shard.is_some() || self.words.is_some();
        if self.runs.is_some() && has_company {
            let [runs, checkpoint, shard, words] =
                ["runs", "checkpoint", "shard", "words"].map(setting);
            return Err(Message::new(format!(
                "{runs} cannot be used with {checkpoint}, {shard} or {words}"
            )));
        }
        let count_goal = self.count_goal()?;
        let defaults = Solver::new();
        let (index, count) = self.shard.unwrap_or((0, 1));
        let solver = Solver {
            method: self.search_method()?,
            prove: self.prove || count_goal.is_some(),
            count: count_goal,
            target: self.target.map(|weight| weight.saturating_mul(scale)),
            // Anything above the weight before the bound rounds up to it.
            at_least: self
                .at_least
                .map(|bound| bound.saturating_sub(1).saturating_mul(scale).saturating_add(1)),
            // A certificate speaks of the reduced problem's weights.
            uses_structure: scale == 1,
            seed: self.seed.unwrap_or(defaults.seed),
            time: self.time,
            evaluations: self.evaluations,
            codewords: self.words.filter(|_| count_goal.is_none()).unwrap_or(defaults.codewords),
            threads: self.threads,
            memory: self.memory.unwrap_or(defaults.memory),
            backend: self.backend,
            ..defaults
        };
        Ok(solver.shard(index, count))
    }

    /// The setting that asks for a count, if one does.
    pub(super) fn count_setting(&self) -> Option<&'static str> {
        if self.count_to.is_some() { Some("count_to") } else { self.count.then_some("count") }
    }

    fn count_goal(&self) -> Result<Option<CountGoal>, Message> {
        let Some(count) = self.count_setting().map(setting) else {
            return Ok(None);
        };
        if self.target.or(self.at_least).or(self.runs).is_some() {
            let [target, at_least, runs] = ["target", "at_least", "runs"].map(setting);
            return Err(Message::new(format!(
                "{count} cannot be used with {target}, {at_least} or {runs}"
            )));
        }
        Ok(Some(CountGoal { top: self.count_to, listed: self.words.unwrap_or(0) }))
    }

    fn search_method(&self) -> Result<Method, Message> {
        let option = setting("method");
        let method = match self.method_name() {
            "auto" => Method::Auto,
            "walk" => Method::Walk,
            "collision" => Method::Collision,
            "beam" => Method::Beam,
            "impulse" => Method::Impulse,
            "ga" => Method::Genetic(self.genetic_options()),
            "random" => Method::Genetic(self.genetic_options().random_baseline(true)),
            other => return Err(Message::new(format!("there is no {}", option.to(safe(other))))),
        };
        let is_genetic = matches!(method, Method::Genetic(_));
        if is_genetic && self.words > Some(1) {
            return Err(Message::new(format!(
                "{} needs {}, walk or collision: the paper's methods keep one word",
                setting("words"),
                option.to("auto")
            )));
        }
        if !is_genetic && self.has_paper_parameters() {
            let [population, generations, parents, crossover, mutation] =
                ["population", "generations", "parents", "crossover", "mutation"].map(setting);
            return Err(Message::new(format!(
                "{population}, {generations}, {parents}, {crossover} and {mutation} are for {} or random",
                option.to("ga")
            )));
        }
        Ok(method)
    }

    fn genetic_options(&self) -> GeneticOptions {
        // The paper's Algorithm 1 runs for a number of generations or for a time.
        let has_other_limit = self.time.is_some() || self.evaluations.is_some();
        let generations = if has_other_limit { u64::MAX } else { GeneticOptions::GENERATIONS };
        GeneticOptions::new()
            .population(self.population.unwrap_or(GeneticOptions::POPULATION))
            .generations(self.generations.unwrap_or(generations))
            .parents(self.parents.unwrap_or(GeneticOptions::PARENTS))
            .crossover(self.crossover.unwrap_or(GeneticOptions::CROSSOVER))
            .mutation(self.mutation.unwrap_or(GeneticOptions::MUTATION))
    }
}
