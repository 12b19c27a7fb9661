//! Cuts the stages of a proof into jobs, and keeps the bounds.

use mindist_kernels::Arena;

use super::ladder::{Engine, Ladder, Stage};
use super::shard::Shard;
use super::worker::Job;
use crate::schedule::jobs::{Planner, Report};
use crate::schedule::lightest::LightestWords;
use crate::{Code, Size};

/// A job is a small part of its stage, so that threads finish together, within these limits.
const JOBS_PER_STAGE: f64 = 200.0;
const JOB_WORK: (f64, f64) = (1e6, 1e8);

/// A place in a stage: everything before it is done, or issued.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "std", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Cursor {
    pub window: u32,
    pub unit: u64,
}

#[derive(Debug)]
pub(crate) struct ProofPlanner<'a> {
    pub ladder: Ladder<'a>,
    pub lightest: LightestWords<'a>,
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
        LightestWords::words(size.length, 1).saturating_add(Ladder::words(size))
    }

    pub fn new(code: &'a Code<'a>, shard: Shard, tables: usize, mut arena: Arena<'a>) -> Self {
        let mut lightest = LightestWords::new(code.length(), 1, &mut arena);
        lightest.seed(code, arena.scope().take(code.length()));
        Self {
            ladder: Ladder::new(code, shard, tables, arena),
            lightest,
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
        self.lightest.weight().map(|upper| upper.min(self.ladder.bound()))
    }

    /// Takes a checked and normalised word from elsewhere.
    pub fn offer(&mut self, word: &[u16], weight: u32) {
        if self.lightest.add(word, weight) && self.issued == self.done {
            // A lighter word may allow a plan so much better that the stage is worth restarting.
            let left =
                self.stage.map_or(0.0, |stage| stage.work() * (1.0 - self.fraction_done(&stage)));
            let (engine, _) = self.outlook(weight);
            let is_same_engine =
                matches!(self.stage, Some(Stage::Clusters(_))) == (engine == Engine::Clusters);
            if !is_same_engine
                || self.ladder.next(engine, weight).is_some_and(|stage| stage.work() < 0.9 * left)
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
            |stage: &Stage| done.window < stage.windows() && done.unit < self.ladder.units(stage);
        if let Some(stage) = stage.filter(|stage| self.ladder.can_run(stage) && is_inside(stage)) {
            (self.stage, self.done, self.issued) = (Some(stage), done, done);
        }
    }

    /// The predicted work until the bounds meet.
    #[cfg(feature = "std")]
    pub fn remaining_work(&mut self) -> f64 {
        let Some(upper) = self.lightest.weight().filter(|_| !self.is_settled()) else {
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
                let (engine, work) = self.ladder.cheapest(upper);
                self.outlook = Some((upper, engine, work));
                (engine, work)
            }
        }
    }

    fn fraction_done(&self, stage: &Stage) -> f64 {
        let within = self.done.unit as f64 / self.ladder.units(stage) as f64;
        (f64::from(self.done.window) + within) / f64::from(stage.windows())
    }

    fn clear_stage(&mut self) {
        (self.stage, self.done, self.issued) = (None, Cursor::default(), Cursor::default());
    }

    fn after(&self, job: &Job) -> Cursor {
        match job.end == self.ladder.units(&job.stage) {
            true => Cursor { window: job.window + 1, unit: 0 },
            false => Cursor { window: job.window, unit: job.end },
        }
    }
}

impl Planner for ProofPlanner<'_> {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        let upper = self.lightest.weight()?;
        if self.work >= self.allowance || self.is_stalled {
            return None;
        }
        if self.stage.is_none() {
            let (engine, _) = self.outlook(upper);
            self.stage = self.ladder.next(engine, upper);
            self.is_stalled = self.stage.is_none();
        }
        let stage = self.stage.filter(|stage| self.issued.window < stage.windows())?;
        let (units, window_work) =
            (self.ladder.units(&stage), stage.work() / f64::from(stage.windows()));
        let job_work = match stage {
            // Each worker that touches a window builds its tables, so a short one is not shared.
            Stage::Level(level) if window_work < 4.0 * level.preparation && level.windows > 1 => {
                window_work
            }
            _ => (stage.work() / JOBS_PER_STAGE).clamp(JOB_WORK.0, JOB_WORK.1),
        };
        let count = (libm::ceil(units as f64 * job_work / window_work) as u64)
            .clamp(1, units - self.issued.unit);
        let Cursor { window, unit: first } = self.issued;
        let job =
            Job { stage, window, first, end: first + count, upper, floor: self.ladder.bound() };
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
        if self.done.window == job.stage.windows() {
            self.ladder.complete(&job.stage);
            self.clear_stage();
            if let Some((_, _, work)) = &mut self.outlook {
                *work = (*work - job.stage.work()).max(0.0);
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.lower() == self.lightest.weight()
    }
}
