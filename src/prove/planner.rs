//! Cuts the stages of a proof into jobs, and keeps the bounds.

use mindist_kernels::Arena;

use super::stage::{Engine, Stage};
use super::state::{Equipment, ProofState};
use super::worker::Job;
use crate::code::forms::Forms;
use crate::information_set::size::Size;
use crate::schedule::jobs::{Planner, Report};
use crate::schedule::lightest::LightestWords;

/// A job is a small part of its stage, so that threads finish together, within these limits.
pub(crate) const JOBS_PER_STAGE: f64 = 200.0;
pub(crate) const JOB_WORK: (f64, f64) = (1e6, 1e8);
/// A stage starts again only if a new plan takes less than this share of the work that is left.
const RESTART_GAIN: f64 = 0.9;
/// A window is shared among jobs only if it takes this many times as long as its tables.
const SHARED_WINDOW: f64 = 4.0;
/// The work of a proof that may well be waited for: about an hour's.
const WITHIN_REACH: f64 = 1e13;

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
    /// The work of the jobs that are back: as counted, or else as predicted.
    pub work_done: f64,
    /// The stages given up for a lighter word. Their outstanding jobs are ignored.
    dropped: u32,
    /// Whether the next stage is too large to number, so that the bound will rise no further.
    pub is_stalled: bool,
    /// The upper bound that the engine was chosen for, the engine, and its work from the start of
    /// the current stage.
    outlook: Option<(u32, Engine, f64)>,
}

impl<'a> ProofPlanner<'a> {
    /// The arena words that it needs for a dense form.
    pub const fn words(size: Size) -> usize {
        LightestWords::arena_words(size.length, 1).saturating_add(ProofState::words(size))
    }

    pub fn words_for(code: Forms) -> usize {
        let size = code.size();
        // The first word passes through as much scratch as it takes.
        if code.dense().is_some() {
            Self::words(size)
        } else {
            2 * LightestWords::arena_words(size.length, 1)
        }
    }

    pub fn new(equipment: Equipment<'a>, mut arena: Arena<'a>) -> Self {
        let (code, length) = (equipment.code, equipment.code.size().length);
        let mut lightest = LightestWords::new(length, 1, &mut arena);
        lightest.seed(code, arena.scope().take(length));
        Self {
            state: ProofState::new(equipment, arena),
            lightest,
            at_least: None,
            stage: None,
            done: Cursor::default(),
            issued: Cursor::default(),
            work: 0.0,
            allowance: f64::INFINITY,
            work_done: 0.0,
            dropped: 0,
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
        let enough = self.at_least.map(|bound| self.state.weights.round_up(bound));
        self.lightest.weight().map(|upper| upper.min(enough.unwrap_or(u32::MAX)))
    }

    /// Takes a checked and normalised word from elsewhere.
    pub fn offer(&mut self, word: &[u16], weight: u32) {
        let is_record = self.lightest.add(word, weight);
        if is_record && self.aim() == Some(weight) && self.issued == self.done {
            if !self.is_settled() && !self.is_stage_worth_finishing(weight) {
                self.clear_stage();
            }
            self.is_stalled = false;
        }
    }

    /// A lighter word may allow a plan so much better that the stage is worth restarting.
    fn is_stage_worth_finishing(&mut self, upper: u32) -> bool {
        let Some(stage) = self.stage else {
            return false;
        };
        let (left, engine) = (self.work_left(&stage), self.engine(upper));
        match stage {
            _ if stage.engine() != engine => false,
            Stage::Level(_) => {
                self.state.next(engine, upper).is_none_or(|next| next.work() >= RESTART_GAIN * left)
            }
            Stage::Middle(stage) => stage.weight < upper,
            Stage::Clusters { weight, .. } => weight < upper,
            Stage::Cycles { .. } => true,
        }
    }

    /// Goes on with a stage that the state has adopted, if the cursor lies in it and it is still
    /// worth finishing, and says whether it does.
    #[cfg(feature = "std")]
    pub fn resume(&mut self, stage: Option<Stage>, done: Cursor) -> bool {
        self.clear_stage();
        self.outlook = None;
        let is_inside =
            |stage: &Stage| done.window < stage.windows() && done.unit < self.state.units(stage);
        if let Some(stage) = stage.filter(is_inside) {
            (self.stage, self.done, self.issued) = (Some(stage), done, done);
            let left = self.work_left(&stage);
            if let (Stage::Level(level), Some(stages)) = (stage, &self.state.enumeration)
                && !stages.is_worth_finishing(&level, left, self.state.tables)
            {
                self.clear_stage();
            }
        }
        self.stage.is_some()
    }

    /// The predicted work until the bounds meet.
    #[cfg(feature = "std")]
    pub fn remaining_work(&mut self) -> f64 {
        let Some(upper) = self.aim().filter(|_| !self.is_settled()) else {
            return 0.0;
        };
        let Some(stage) = self.stage else {
            return self.outlook(upper).1;
        };
        let left = self.work_left(&stage);
        match stage {
            Stage::Level(_) | Stage::Middle(_) => {
                (self.outlook(upper).1 - (stage.work() - left)).max(left)
            }
            Stage::Clusters { weight, .. } if weight < self.state.weights.below(upper) => {
                left + self.outlook(upper).1
            }
            Stage::Clusters { .. } | Stage::Cycles { .. } => left,
        }
    }

    /// The engine that ends the proof sooner or, if neither is likely to, that raises the bound sooner.
    fn engine(&mut self, upper: u32) -> Engine {
        match self.outlook(upper) {
            (engine, work) if work <= WITHIN_REACH || self.state.fixed_engine.is_some() => engine,
            _ => self.state.cheapest(self.state.weights.round_up(self.state.bound() + 1)).0,
        }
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

    fn work_left(&mut self, stage: &Stage) -> f64 {
        let done = f64::from(self.done.window) + self.state.share_before(stage, self.done.unit);
        stage.work() * (1.0 - done / f64::from(stage.windows()))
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
            let engine = self.engine(upper);
            self.stage = self.state.next(engine, upper);
            self.is_stalled = self.stage.is_none();
        }
        let stage = self.stage.filter(|stage| self.issued.window < stage.windows())?;
        let window_work = stage.work() / f64::from(stage.windows());
        let job_work = match stage {
            // Each worker that touches a window builds its tables, so a short one is not shared.
            Stage::Level(level)
                if window_work < SHARED_WINDOW * level.preparation && level.windows > 1 =>
            {
                window_work
            }
            _ => (stage.work() / JOBS_PER_STAGE).clamp(JOB_WORK.0, JOB_WORK.1),
        };
        let Cursor { window, unit: first } = self.issued;
        let end = self.state.end_of_job(&stage, first, job_work / window_work);
        let share = self.state.share_before(&stage, end) - self.state.share_before(&stage, first);
        let job = Job {
            stage,
            window,
            first,
            end,
            upper,
            floor: self.state.bound().max(self.at_least.unwrap_or(0).saturating_sub(1)),
            work: window_work * share,
            work_before: self.work,
            dropped: self.dropped,
        };
        self.issued = self.after(&job);
        self.work += job.work;
        Some(job)
    }

    fn fold(&mut self, job: &Job, report: Report) {
        if job.dropped != self.dropped {
            return;
        }
        self.work_done += if report.tally.work > 0 { report.tally.work as f64 } else { job.work };
        let record =
            report.tally.weight.filter(|&weight| self.lightest.add(report.codewords, weight));
        // A job that met the lower bound stopped there, with its units unfinished.
        let Some(upper) = self.aim().filter(|_| !self.is_settled()) else {
            return;
        };
        if record.is_some() {
            // The engine is chosen now, or it would depend on when progress is next asked for.
            self.outlook(upper);
        }
        self.done = self.after(job);
        if self.is_last_of_stage(job) {
            self.state.complete(&job.stage, upper);
            self.clear_stage();
            if let (Stage::Level(_) | Stage::Middle(_), Some((_, _, work))) =
                (job.stage, &mut self.outlook)
            {
                *work = (*work - job.stage.work()).max(0.0);
            }
        } else if matches!(job.stage, Stage::Clusters { weight, .. } if weight >= upper) {
            // A smaller tree will do. All is put as if one thread had issued no later job.
            (self.dropped, self.work) = (self.dropped + 1, job.work_before + job.work);
            self.clear_stage();
        }
    }

    fn is_settled(&self) -> bool {
        let is_refuted = self.lightest.weight() < self.at_least;
        is_refuted || self.lower() >= self.aim()
    }
}
