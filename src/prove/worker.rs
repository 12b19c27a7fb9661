//! Runs one job of a proof.

use mindist_kernels::Arena;

use super::cluster::Grower;
use super::enumerate::Enumerator;
use super::stage::Stage;
use super::state::ProofState;
use super::witness::Witness;
use crate::Size;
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
}

#[derive(Debug)]
pub(crate) struct ProofWorker<'a> {
    enumerator: Enumerator<'a>,
    grower: Option<Grower<'a>>,
    is_growing: bool,
    witness: Witness<'a>,
    tables: Arena<'a>,
}

impl<'a> ProofWorker<'a> {
    /// The arena words that it needs besides its tables.
    pub const fn words(size: Size) -> usize {
        Enumerator::words(size).saturating_add(Witness::words(size))
    }

    pub fn new(state: &ProofState<'a>, mut arena: Arena<'a>) -> Self {
        let (code, shard) = (state.code, state.shard);
        Self {
            enumerator: Enumerator::new(code, state.sets.clone(), shard, &mut arena),
            grower: state.graph.map(|graph| Grower::new(code, graph, shard)),
            is_growing: false,
            witness: Witness::new(code, state.divisor, &mut arena),
            tables: arena,
        }
    }
}

impl Worker for ProofWorker<'_> {
    type Job = Job;

    fn begin(&mut self, job: &Job) {
        self.witness.begin(job.upper, job.floor);
        self.is_growing = matches!(job.stage, Stage::Clusters(_));
        match (&job.stage, &mut self.grower) {
            (Stage::Level(stage), _) => {
                self.enumerator.begin(stage, job.window, job.first..job.end)
            }
            (Stage::Clusters(stage), Some(grower)) => {
                self.enumerator.forget_tables();
                grower.begin(stage, job.first..job.end);
            }
            (Stage::Clusters(_), None) => unreachable!("cluster stages are planned from the graph"),
        }
    }

    fn step(&mut self) -> bool {
        let arena = &mut self.tables.scope();
        match &mut self.grower {
            Some(grower) if self.is_growing => grower.step(&mut self.witness, arena),
            _ => self.enumerator.step(&mut self.witness, arena),
        }
    }

    fn report(&self) -> Report<'_> {
        self.witness.report()
    }
}
