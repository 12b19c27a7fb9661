//! Cuts the stages of a proof into jobs, and keeps the bounds.

use mindist_kernels::Arena;

use super::shard::Shard;
use super::stage::{Engine, Stage};
use super::state::ProofState;
use super::worker::Job;
use crate::schedule::jobs::{Planner, Report};
use crate::schedule::lightest::LightestWords;
use crate::{Code, Size};

/// A job is a small part of its stage, so that threads finish together, within these limits.
const JOBS_PER_STAGE: f64 = 200.0;
const JOB_WORK: (f64, f64) = (1e6, 1e8);
/// A stage starts again only if a new plan takes less than this share of the work that is left.
const RESTART_GAIN: f64 = 0.9;
/// A window is shared among jobs only if it takes this many times as long as its tables.
const SHARED_WINDOW: f64 = 4.0;

/// A place in a stage: everything before it is done, or issued.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cursor {
    pub window: u32,
    pub unit: u64,
}

#[derive(Debug)]
pub(crate) struct ProofPlanner<'a> {
    pub state: ProofState<'a>,
    pub lightest: LightestWords<'a>,
    /// The proof ends when the bound reaches this, or a word is lighter than it.
    pub at_least: Option<u32>,
    /// The stage under way.
    pub stage: Option<Stage>,
    pub done: Cursor,
    pub issued: Cursor,
    /// The predicted work of the jobs issued. No more are issued once it reaches the allowance.
    pub work: f64,
    pub allowance: f64,
    /// Whether the next stage is too large to number, so that the bound will rise no further.
    pub is_stalled: bool,
    /// The upper bound that the engine was chosen for, the engine, and its work from the start of
    /// the current stage.
    outlook: Option<(u32, Engine, f64)>,
}

impl<'a> ProofPlanner<'a> {
    pub const fn words(size: Size) -> usize {
        LightestWords::arena_words(size.length, 1).saturating_add(ProofState::words(size))
    }

    pub fn new(code: &'a Code<'a>, shard: Shard, tables: usize, mut arena: Arena<'a>) -> Self {
        let mut lightest = LightestWords::new(code.length(), 1, &mut arena);
        lightest.seed(crate::code::forms::Forms::Dense(code), arena.scope().take(code.length()));
        Self {
            state: ProofState::new(code, shard, tables, arena),
            lightest,
            at_least: None,
            stage: None,
            done: Cursor::default(),
            issued: Cursor::default(),
            work: 0.0,
            allowance: f64::INFINITY,
            is_stalled: false,
            outlook: None,
        }
    }

    /// The proven lower bound; for a shard, what all shards prove if they get as far.
    pub fn lower(&self) -> Option<u32> {
        self.lightest.weight().map(|upper| upper.min(self.state.bound()))
    }

    /// The bound that is to be proven. No stage needs to find a word of this weight or more.
    pub fn aim(&self) -> Option<u32> {
        let enough =
            self.at_least.and_then(|bound| bound.checked_next_multiple_of(self.state.divisor));
        self.lightest.weight().map(|upper| upper.min(enough.unwrap_or(u32::MAX)))
    }

    /// Takes a checked and normalised word from elsewhere.
    pub fn offer(&mut self, word: &[u16], weight: u32) {
        let is_record = self.lightest.add(word, weight);
        if is_record && self.aim() == Some(weight) && self.issued == self.done {
            // A lighter word may allow a plan so much better that the stage is worth restarting.
            let left =
                self.stage.map_or(0.0, |stage| stage.work() * (1.0 - self.fraction_done(&stage)));
            let (engine, _) = self.outlook(weight);
            let is_same_engine = self.stage.is_some_and(|stage| stage.engine() == engine);
            if !is_same_engine
                || self
                    .state
                    .next(engine, weight)
                    .is_some_and(|stage| stage.work() < RESTART_GAIN * left)
            {
                self.clear_stage();
            }
            self.is_stalled = false;
        }
    }

    /// Goes on with a saved stage, or starts it afresh if it does not suit this memory.
    #[cfg(feature = "std")]
    pub fn resume(&mut self, stage: Option<Stage>, done: Cursor) {
        self.clear_stage();
        self.outlook = None;
        let is_inside =
            |stage: &Stage| done.window < stage.windows() && done.unit < self.state.units(stage);
        if let Some(stage) = stage.filter(|stage| self.state.can_run(stage) && is_inside(stage)) {
            (self.stage, self.done, self.issued) = (Some(stage), done, done);
        }
    }

    /// The predicted work until the bounds meet.
    #[cfg(feature = "std")]
    pub fn remaining_work(&mut self) -> f64 {
        let Some(upper) = self.aim().filter(|_| !self.is_settled()) else {
            return 0.0;
        };
        let done = self.stage.map_or(0.0, |stage| stage.work() * self.fraction_done(&stage));
        let left = self.stage.map_or(0.0, |stage| stage.work() - done);
        (self.outlook(upper).1 - done).max(left)
    }

    fn outlook(&mut self, upper: u32) -> (Engine, f64) {
        match self.outlook {
            Some((planned, engine, work)) if planned == upper => (engine, work),
            _ => {
                let (engine, work) = self.state.cheapest(upper);
                self.outlook = Some((upper, engine, work));
                (engine, work)
            }
        }
    }

    fn fraction_done(&self, stage: &Stage) -> f64 {
        let within = self.done.unit as f64 / self.state.units(stage) as f64;
        (f64::from(self.done.window) + within) / f64::from(stage.windows())
    }

    fn clear_stage(&mut self) {
        (self.stage, self.done, self.issued) = (None, Cursor::default(), Cursor::default());
    }

    pub fn is_last_of_stage(&self, job: &Job) -> bool {
        self.after(job).window == job.stage.windows()
    }

    fn after(&self, job: &Job) -> Cursor {
        match job.end == self.state.units(&job.stage) {
            true => Cursor { window: job.window + 1, unit: 0 },
            false => Cursor { window: job.window, unit: job.end },
        }
    }
}

impl Planner for ProofPlanner<'_> {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        let upper = self.aim()?;
        if self.work >= self.allowance || self.is_stalled {
            return None;
        }
        if Some(upper) < self.lightest.weight() {
            self.state.skipped_from = self.state.skipped_from.min(upper);
        }
        if self.stage.is_none() {
            let (engine, _) = self.outlook(upper);
            self.stage = self.state.next(engine, upper);
            self.is_stalled = self.stage.is_none();
        }
        let stage = self.stage.filter(|stage| self.issued.window < stage.windows())?;
        let (units, window_work) =
            (self.state.units(&stage), stage.work() / f64::from(stage.windows()));
        let job_work = match stage {
            // Each worker that touches a window builds its tables, so a short one is not shared.
            Stage::Level(level)
                if window_work < SHARED_WINDOW * level.preparation && level.windows > 1 =>
            {
                window_work
            }
            _ => (stage.work() / JOBS_PER_STAGE).clamp(JOB_WORK.0, JOB_WORK.1),
        };
        let count = (libm::ceil(units as f64 * job_work / window_work) as u64)
            .clamp(1, units - self.issued.unit);
        let Cursor { window, unit: first } = self.issued;
        let floor = self.state.bound().max(self.at_least.unwrap_or(0).saturating_sub(1));
        let job = Job { stage, window, first, end: first + count, upper, floor };
        self.issued = self.after(&job);
        self.work += window_work * count as f64 / units as f64;
        Some(job)
    }

    fn fold(&mut self, job: &Job, report: Report) {
        if let Some(weight) = report.tally.weight
            && self.lightest.add(report.words, weight)
        {
            // The engine is chosen now, or it would depend on when progress is next asked for.
            self.outlook(weight);
        }
        // A job that met the lower bound stopped there, with its units unfinished.
        if self.is_settled() {
            return;
        }
        self.done = self.after(job);
        if self.is_last_of_stage(job) {
            self.state.complete(&job.stage);
            self.clear_stage();
            if let Some((_, _, work)) = &mut self.outlook {
                *work = (*work - job.stage.work()).max(0.0);
            }
        }
    }

    fn is_settled(&self) -> bool {
        let is_refuted = self.lightest.weight() < self.at_least;
        is_refuted || self.lower() >= self.aim()
    }
}
