//! Runs one job of a proof.

use mindist_kernels::Arena;

use super::cluster::grower::Grower;
use super::cycles::search::CycleSearch;
use super::enumerate::Enumerator;
use super::enumerate::receiver::Receiver;
use super::middle::matcher::Matcher;
use super::sparse::SparseEngine;
use super::stage::{Engine, Stage};
use super::state::ProofState;
use super::witness::Witness;
use crate::code::forms::Forms;
use crate::information_set::size::Size;
use crate::schedule::jobs::{Report, Worker};

/// A range of the numbered units of one window of a stage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub stage: Stage,
    pub(super) window: u32,
    pub(super) first: u64,
    pub(super) end: u64,
    /// The bounds when it was issued.
    pub(super) upper: u32,
    pub(super) floor: u32,
    /// Its predicted work, and that of all jobs before it.
    pub(super) work: f64,
    pub(super) work_before: f64,
    /// The number of stages that had been dropped when it was issued.
    pub(super) dropped: u32,
}

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "there is no heap to box a variant on")]
enum SparseWorker<'a> {
    Clusters(Grower<'a>),
    Cycles(CycleSearch<'a>),
}

#[derive(Debug)]
pub(crate) struct ProofWorker<'a> {
    enumerator: Option<Enumerator<'a>>,
    matcher: Option<Matcher<'a>>,
    sparse: Option<SparseWorker<'a>>,
    /// The engine of the job in hand.
    engine: Engine,
    witness: Witness<'a>,
    tables: Arena<'a>,
}

impl<'a> ProofWorker<'a> {
    /// The arena words that it needs for a dense form, besides its tables.
    pub const fn words(size: Size) -> usize {
        Arena::sum(&[Enumerator::words(size), Matcher::words(size), Witness::words(size)])
    }

    /// The arena words that it needs besides its tables and its sparse engine.
    pub fn words_for(code: Forms) -> usize {
        if code.dense().is_some() { Self::words(code.size()) } else { Witness::words(code.size()) }
    }

    pub fn new(state: &ProofState<'a>, mut arena: Arena<'a>) -> Self {
        let (enumeration, shard) = (state.enumeration.as_ref(), state.shard);
        let sparse = state.sparse.as_ref().map(|engine| match engine {
            SparseEngine::Clusters(stages) => {
                SparseWorker::Clusters(Grower::new(stages.clusters(), shard, &mut arena))
            }
            SparseEngine::Cycles(search) => {
                SparseWorker::Cycles(CycleSearch::new(search.network.clone(), shard, &mut arena))
            }
        });
        Self {
            enumerator: enumeration
                .map(|stages| Enumerator::new(stages.code, stages.sets.clone(), shard, &mut arena)),
            matcher: state.code.dense().map(|code| Matcher::new(code, shard, &mut arena)),
            sparse,
            engine: Engine::Enumeration,
            witness: Witness::new(state.code, state.weights, &mut arena),
            tables: arena,
        }
    }
}

impl Worker for ProofWorker<'_> {
    type Job = Job;

    fn begin(&mut self, job: &Job) {
        self.witness.begin(job.upper, job.floor);
        self.engine = job.stage.engine();
        let units = job.first..job.end;
        // These two engines take turns with the tables.
        if let (Some(enumerator), Some(matcher)) = (&mut self.enumerator, &mut self.matcher) {
            if let Stage::Middle(stage) = &job.stage {
                enumerator.forget_tables();
                return matcher.begin(stage, units);
            }
            matcher.forget_tables();
        }
        match (&job.stage, &mut self.enumerator, &mut self.sparse) {
            (Stage::Level(stage), Some(enumerator), _) => {
                enumerator.begin(stage, job.window, units)
            }
            (&Stage::Clusters { weight, .. }, _, Some(SparseWorker::Clusters(grower))) => {
                grower.begin(weight, units)
            }
            (Stage::Cycles { .. }, _, Some(SparseWorker::Cycles(cycles))) => cycles.begin(units),
            _ => unreachable!("a stage is planned or adopted by its engine"),
        }
    }

    fn step(&mut self) -> bool {
        let witness = &mut self.witness;
        let is_going = match (self.engine, &mut self.enumerator, &mut self.sparse) {
            (Engine::Enumeration, Some(enumerator), _) => {
                enumerator.step(witness, &mut self.tables.scope())
            }
            (Engine::Middle, ..) => self.matcher.as_mut().is_some_and(|matcher| {
                let meet = &mut |word: &[_]| witness.offer(word.len() as u32, word.iter().copied());
                matcher.step(meet, &mut self.tables.scope())
            }),
            (Engine::Clusters, _, Some(SparseWorker::Clusters(grower))) => {
                grower.step(&mut |word| witness.offer(word.len() as u32, word.iter().copied()))
            }
            (Engine::Cycles, _, Some(SparseWorker::Cycles(cycles))) => cycles.step(witness),
            _ => false,
        };
        is_going && !witness.is_final()
    }

    fn report(&self) -> Report<'_> {
        let mut report = self.witness.report();
        if let (Engine::Clusters, Some(SparseWorker::Clusters(grower))) =
            (self.engine, &self.sparse)
        {
            report.tally.work = grower.work();
        }
        report
    }
}
