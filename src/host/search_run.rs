//! The search of a session: the paper's algorithm on one thread, or any other on a pool.

use std::boxed::Box;
use std::time::Instant;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::budget::Part;
use super::outcome::{Evolution, Stop};
use super::pool::{Pool, Threads};
use super::saved::SavedSearch;
use super::solver::{Method, Solver};
use crate::code::forms::Forms;
use crate::random::stream;
use crate::schedule::jobs::{Planner, Tally};
use crate::schedule::work;
use crate::search::genetic::Ending;
use crate::search::planner::SearchPlanner;
use crate::search::worker::SearchWorker;
use crate::{Error, Genetic, SearchOptions};

pub(super) struct SearchRun<'a> {
    forms: Forms<'a>,
    options: SearchOptions,
    method: Method,
    engine: Engine<'a>,
}

/// Which jobs' findings count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    /// Those that one thread would have finished. Every decision rests on these.
    Folded,
    /// Also those under way, for reports and for a run that is cut short.
    Latest,
}

enum Engine<'a> {
    Genetic { search: Box<Genetic<'a>>, records: Vec<(Instant, u32)> },
    Pool(Box<Pool<'a, SearchPlanner<'a>, SearchWorker<'a>>>),
}

impl<'a> SearchRun<'a> {
    /// `resumed` counts the evaluations already made, so that a resumed run draws new numbers.
    pub fn new(
        forms: Forms<'a>,
        solver: &Solver,
        options: SearchOptions,
        resumed: u64,
        part: Part,
        memory: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (own, workers) = memory.split_at_mut(part.planner);
        let engine = match solver.genetic_options().zip(forms.dense()) {
            Some((genetic, code)) => {
                let genetic = genetic
                    .evaluations(options.evaluations.min(genetic.evaluations))
                    .target(options.target.max(genetic.target));
                let search = Genetic::with_rng(code, &genetic, stream(options.seed, resumed), own)?;
                Engine::Genetic { search: Box::new(search), records: Vec::new() }
            }
            None => {
                let planner =
                    SearchPlanner::new(forms, &options, part.tables, &mut Arena::new(own));
                Engine::Pool(Box::new(Pool::new(planner, workers, part.worker)))
            }
        };
        Ok(Self { forms, options, method: solver.method, engine })
    }

    /// The work that is complete.
    pub fn work(&self) -> u64 {
        match &self.engine {
            Engine::Genetic { search, .. } => {
                search.evaluations().saturating_mul(work::restart(self.forms.size()))
            }
            Engine::Pool(pool) => pool.planner().tally.work,
        }
    }

    /// Works until the deadline, and says whether it reached the allowance or its end before that.
    pub fn run(
        &mut self,
        allowance: u64,
        workers: usize,
        threads: &Threads,
        deadline: Instant,
    ) -> bool {
        let (size, options) = (self.forms.size(), self.options);
        match &mut self.engine {
            Engine::Genetic { search, records } => {
                let evaluations = allowance.div_ceil(work::restart(size));
                while search.ending().is_none() && search.evaluations() < evaluations {
                    let before = search.weight();
                    search.step();
                    let now = Instant::now();
                    records.extend(
                        search
                            .weight()
                            .filter(|&weight| Some(weight) != before)
                            .map(|weight| (now, weight)),
                    );
                    if now >= deadline {
                        return false;
                    }
                }
                true
            }
            Engine::Pool(pool) => {
                pool.planner_mut().allowance = allowance;
                pool.hire(workers, |planner, arena| {
                    SearchWorker::new(planner.structure.clone(), &options, arena)
                });
                pool.run(threads, deadline)
            }
        }
    }

    /// Why it will do nothing more, if that is so.
    pub fn end(&self) -> Option<Stop> {
        match &self.engine {
            Engine::Genetic { search, .. } => search.ending().map(|ending| match ending {
                Ending::Target => Stop::Target,
                Ending::Generations => Stop::Generations,
                Ending::Evaluations => Stop::Evaluations,
            }),
            Engine::Pool(pool) if pool.planner().is_satisfied() => Some(Stop::Target),
            Engine::Pool(pool) => pool.planner().is_settled().then_some(Stop::Evaluations),
        }
    }

    /// The lightest words end to end, and the tally.
    pub fn findings(&self, view: View) -> (&[u16], Tally) {
        match &self.engine {
            Engine::Genetic { search, .. } => {
                let (weight, found_at, evaluations) =
                    (search.weight(), search.best_evaluation(), search.evaluations());
                (
                    weight.map_or(&[], |_| search.word()),
                    Tally { weight, found_at, evaluations, ..Tally::default() },
                )
            }
            Engine::Pool(pool) => {
                let (mut codewords, mut tally) =
                    (pool.planner().lightest.all(), pool.planner().tally);
                for report in pool.pending().filter(|_| view == View::Latest) {
                    // Jobs under way may have run past the limit, of which they know only roughly.
                    if tally.evaluations + report.tally.evaluations > self.options.evaluations {
                        break;
                    }
                    if tally.absorb(&report.tally) {
                        codewords = report.codewords;
                    }
                }
                (codewords, tally)
            }
        }
    }

    /// Takes a normalised word from the prover.
    pub fn offer(&mut self, word: &[u16], weight: u32) {
        if let Engine::Pool(pool) = &mut self.engine {
            pool.planner_mut().offer(word, weight);
        }
    }

    pub fn take_records(&mut self) -> Vec<(Instant, u32)> {
        match &mut self.engine {
            Engine::Genetic { records, .. } => core::mem::take(records),
            Engine::Pool(pool) => pool.take_records(),
        }
    }

    fn planner(&self) -> Option<&SearchPlanner<'a>> {
        match &self.engine {
            Engine::Genetic { .. } => None,
            Engine::Pool(pool) => Some(pool.planner()),
        }
    }

    pub fn is_exhaustive(&self) -> bool {
        self.planner().is_some_and(|planner| planner.is_exhaustive)
    }

    /// Whether it has as many words as were asked for.
    pub fn has_all_codewords(&self) -> bool {
        self.planner().is_none_or(|planner| planner.lightest.is_full() || planner.is_exhaustive)
    }

    pub fn miss_chance(&self) -> Option<f64> {
        let has_rounds = self.method != Method::Walk && self.forms.sparse().is_none();
        self.planner()
            .filter(|planner| has_rounds || planner.is_exhaustive)
            .map(SearchPlanner::miss_chance)
    }

    pub fn workers(&self) -> usize {
        match &self.engine {
            Engine::Genetic { .. } => 1,
            Engine::Pool(pool) => pool.workers(),
        }
    }

    pub fn generation(&self) -> Option<u64> {
        self.genetic().map(Genetic::generation)
    }

    fn genetic(&self) -> Option<&Genetic<'a>> {
        match &self.engine {
            Engine::Genetic { search, .. } => Some(search),
            Engine::Pool(_) => None,
        }
    }

    pub fn evolution(&self) -> Option<Evolution> {
        self.genetic().map(|search| Evolution {
            generation: search.generation(),
            best_generation: search.best_generation(),
            permutation: search.permutation().collect(),
        })
    }

    pub fn save(&self) -> SavedSearch {
        let (codewords, tally) = self.findings(View::Latest);
        SavedSearch {
            words: codewords.chunks(self.forms.size().length.max(1)).map(<[u16]>::to_vec).collect(),
            evaluations: tally.evaluations,
            best_evaluation: tally.found_at,
            hits: tally.hits,
            work: tally.work,
            exposure: tally.exposure,
            jobs: self.planner().map_or(0, |planner| planner.next_job),
            genetic: self.genetic().map(Genetic::save),
        }
    }

    /// `weight` is that of the saved words, which have been checked.
    pub fn restore(&mut self, saved: &SavedSearch, weight: Option<u32>) -> Result<(), Error> {
        match (&mut self.engine, &saved.genetic) {
            (Engine::Genetic { search, .. }, Some(genetic)) => {
                let best = saved
                    .words
                    .first()
                    .zip(weight)
                    .map(|(word, weight)| (&word[..], weight, saved.best_evaluation));
                search.restore(genetic, saved.evaluations, best)
            }
            (Engine::Pool(pool), None) => {
                let planner = pool.planner_mut();
                if let Some(weight) = weight {
                    planner.offer(&saved.words.concat(), weight);
                }
                let SavedSearch {
                    evaluations,
                    best_evaluation: found_at,
                    hits,
                    work,
                    exposure,
                    ..
                } = *saved;
                planner.tally = Tally {
                    weight: planner.lightest.weight(),
                    evaluations,
                    found_at,
                    hits,
                    work,
                    exposure,
                };
                planner.next_job = saved.jobs;
                Ok(())
            }
            _ => Err(Error::ForeignCheckpoint("method")),
        }
    }
}
