//! Issues the jobs of a search and gathers what they find.

use mindist_kernels::Arena;

use super::collision::Plan;
use super::portfolio::{Kind, Portfolio};
use super::subcode::{Family, Folding};
use super::worker::{Job, Task};
use super::{SearchOptions, Strategy, exhaust, walk};
use crate::finds::Finds;
use crate::jobs::{Planner, Report, Tally};
use crate::symmetry::{self, Generators};
use crate::{Code, Size, work};

/// Jobs start this small, so that an easy code is done before a slow method has had a long turn.
const FIRST_JOB: u64 = 150_000;
/// They grow to this much work or this many steps of a walk, whichever is more.
const FULL_JOB: u64 = 20_000_000;
const FULL_WALK: u64 = 40_000;
/// The most jobs between two reviews of the portfolio, and so the most that can run at once.
const MAX_BATCH: u64 = 256;

#[derive(Debug)]
pub(crate) struct SearchPlanner<'a> {
    code: &'a Code<'a>,
    options: SearchOptions,
    pub generators: Generators,
    /// The table words of every worker.
    tables: usize,
    portfolio: Portfolio,
    pub finds: Finds<'a>,
    /// The sums over the jobs that are back. `found_at` counts all evaluations.
    pub tally: Tally,
    /// The number of the next job, which names its random stream.
    pub next_job: u64,
    /// No batch starts once this much work is done.
    pub allowance: u64,
    pub is_exhaustive: bool,
    batch: Batch,
}

#[derive(Debug, Default)]
struct Batch {
    /// The jobs of all batches so far.
    jobs: u64,
    unissued: u64,
    outstanding: u64,
    /// The evaluations that the budget has left for it.
    evaluations: u64,
    job_work: u64,
    /// The collision plan, and the weight that it seeks.
    plan: Option<(Plan, u32)>,
}

impl<'a> SearchPlanner<'a> {
    pub const fn words(size: Size, options: &SearchOptions) -> usize {
        Finds::words(size.length, options.words).saturating_add(symmetry::scratch_words(size))
    }

    /// The table words beyond which collisions gain little: they outgrow the cache.
    #[cfg(feature = "std")]
    pub const COLLISION_TABLES: usize = 1 << 18;

    /// The table words beyond which a search gains little.
    #[cfg(feature = "std")]
    pub const fn useful_tables(size: Size) -> usize {
        let folding = Folding::words(size, size.length / 2 + size.length / 16);
        if folding > Self::COLLISION_TABLES { folding } else { Self::COLLISION_TABLES }
    }

    pub fn new(
        code: &'a Code<'a>,
        options: &SearchOptions,
        tables: usize,
        arena: &mut Arena<'a>,
    ) -> Self {
        let size = code.size();
        let mut finds = Finds::new(size.length, options.words, arena);
        finds.seed(code, arena.scope().take(size.length));
        let is_auto = options.strategy == Strategy::Auto && !exhaust::is_tiny(size);
        let generators = if is_auto { symmetry::detect(code, arena) } else { Generators::new() };
        arena.take::<u64>(symmetry::scratch_words(size));
        let fits = |family: &Family| {
            is_auto && Folding::words(size, size.length / family.shrinkage()) <= tables
        };
        let whole = match options.strategy {
            Strategy::Auto => &[Kind::Walk, Kind::Collision][..],
            Strategy::Walk => &[Kind::Walk],
            Strategy::Collision => &[Kind::Collision],
        };
        let subcodes = Family::all(size.length, &generators).filter(fits).map(Kind::Subcodes);
        Self {
            code,
            options: *options,
            tables,
            portfolio: Portfolio::new(whole.iter().copied().chain(subcodes)),
            generators,
            tally: Tally { weight: finds.weight(), hits: 1, ..Tally::default() },
            finds,

            next_job: 0,
            allowance: u64::MAX,
            is_exhaustive: false,
            batch: Batch::default(),
        }
    }

    /// Takes normalised words of one weight from elsewhere.
    #[cfg(feature = "std")]
    pub fn offer(&mut self, words: &[u16], weight: u32) {
        if self.finds.add(words, weight) {
            self.tally.absorb(&Tally { weight: Some(weight), hits: 1, ..Tally::default() });
        }
    }

    pub fn is_out_of_evaluations(&self) -> bool {
        self.tally.evaluations >= self.options.evaluations
    }

    pub fn is_on_target(&self) -> bool {
        self.finds.weight().is_some_and(|weight| weight <= self.options.target)
            && self.finds.is_full()
    }

    /// The estimated chance that a lighter word exists and was missed.
    pub fn miss_chance(&self) -> f64 {
        if self.is_exhaustive { 0.0 } else { libm::exp(-self.tally.exposure) }
    }

    fn begin_batch(&mut self, best: u32) {
        let size = self.code.size();
        self.portfolio.review(best);
        let full = FULL_JOB.max(FULL_WALK * walk::step_work(size));
        let jobs = (self.batch.jobs / 8 * 2).clamp(2, MAX_BATCH);
        self.batch = Batch {
            unissued: jobs,
            evaluations: self.options.evaluations - self.tally.evaluations,
            job_work: (self.tally.work / 24).clamp(FIRST_JOB, full),
            ..self.batch
        };
        // A list of the lightest words needs ties as well.
        let sought = if self.options.words > 1 { best } else { best - 1 };
        if self.options.strategy != Strategy::Walk
            && self.batch.plan.is_none_or(|(_, old)| old != sought)
        {
            self.batch.plan = Some((Plan::best(size, sought, self.tables), sought));
        }
    }

    /// The task, evaluations and work of a job of this batch.
    fn describe(size: Size, batch: &Batch, kind: Kind) -> (Task, u64, u64) {
        let (task, setup, each) = match (kind, batch.plan) {
            (Kind::Collision, Some((plan, _))) => {
                (Task::Collide(plan), work::restart(size), plan.work)
            }
            (Kind::Subcodes(family), _) => {
                let shrink = |count: usize| count.div_ceil(family.shrinkage());
                let folded =
                    Size { length: shrink(size.length), dimension: shrink(size.dimension), ..size };
                (Task::WalkIn(family), Folding::work(size, folded.length), walk::step_work(folded))
            }
            _ => (Task::Walk, work::restart(size), walk::step_work(size)),
        };
        let evaluations = (batch.job_work.max(3 * setup) / each).max(1);
        (task, evaluations, setup + evaluations * each)
    }
}

impl Planner for SearchPlanner<'_> {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        let size = self.code.size();
        let is_tiny = self.options.strategy == Strategy::Auto && exhaust::is_tiny(size);
        if self.batch.unissued == 0 || self.batch.evaluations == 0 {
            if self.batch.outstanding > 0
                || self.is_out_of_evaluations()
                || self.tally.work >= self.allowance
            {
                return None;
            }
            if is_tiny {
                self.batch.outstanding = 1;
                return Some(Job {
                    number: 0,
                    arm: 0,
                    task: Task::Exhaust,
                    evaluations: 1,
                    work: 0,
                });
            }
            self.begin_batch(self.finds.weight()?);
        }
        let batch = &mut self.batch;
        let (arm, kind) = self.portfolio.pick(|kind| Self::describe(size, batch, kind).2);
        let (task, evaluations, work) = Self::describe(size, batch, kind);
        let evaluations = evaluations.min(batch.evaluations);
        batch.evaluations -= evaluations;
        (batch.jobs, batch.unissued, batch.outstanding) =
            (batch.jobs + 1, batch.unissued - 1, batch.outstanding + 1);
        self.next_job = self.next_job.wrapping_add(1);
        Some(Job { number: self.next_job, arm, task, evaluations, work })
    }

    fn fold(&mut self, job: &Job, report: Report) {
        let (tally, previous) = (report.tally, self.tally.weight.unwrap_or(u32::MAX));
        if let Some(weight) = tally.weight {
            self.finds.add(report.words, weight);
        }
        self.tally.absorb(&tally);
        self.is_exhaustive |= matches!(job.task, Task::Exhaust) && tally.evaluations > 0;
        self.portfolio.record(
            job.arm,
            job.work,
            &tally,
            previous,
            self.tally.weight.unwrap_or(previous),
        );
        self.batch.outstanding -= 1;
    }

    fn is_settled(&self) -> bool {
        self.finds.weight().is_none() || self.is_exhaustive || self.is_on_target()
    }
}
