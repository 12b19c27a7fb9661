//! Issues the jobs of a search and gathers what they find.

use mindist_kernels::Arena;

use super::collision::Plan;
use super::exhaust;
use super::job::{Job, Kind, Task};
use super::options::{SearchOptions, Strategy};
use super::portfolio::Portfolio;
use super::sizing::Sizing;
use super::structure::Structure;
use crate::code::forms::Forms;
use crate::information_set::size::Size;
use crate::schedule::jobs::{Planner, Report, Tally};
use crate::schedule::lightest::LightestWords;

/// Jobs start this small, so that an easy code is done before a slow method has had a long turn.
const FIRST_JOB: u64 = 150_000;
/// A job is this fraction of the work so far, and a batch that fraction of the jobs so far.
const JOB_FRACTION: u64 = 24;
const BATCH_FRACTION: usize = 6;
/// The most jobs between two reviews of the portfolio.
const MAX_BATCH: usize = 128;

#[derive(Debug)]
pub(crate) struct SearchPlanner<'a> {
    pub structure: Structure<'a>,
    options: SearchOptions,
    /// The table words of every worker.
    tables: usize,
    portfolio: Portfolio,
    pub lightest: LightestWords<'a>,
    /// The sums over the jobs that are back. `found_at` counts all evaluations.
    pub tally: Tally,
    /// The number of the next job, which names its random stream.
    pub next_job: u64,
    /// The search pauses once this much work is back.
    #[cfg(feature = "std")]
    pub allowance: u64,
    /// Whether the code is enumerated outright, and whether that is done.
    is_tiny: bool,
    pub is_exhaustive: bool,
    batches: heapless::Deque<Batch, 2>,
    /// The jobs of all batches so far.
    planned: usize,
    /// The last collision plan, and the weight that it seeks.
    plan: Option<(Plan, u32)>,
    /// A job that found a word but ran past the limit on evaluations, cut down to run again, and
    /// whether it is issued.
    ///
    /// Where the limit falls in a job is known only when all before it are back, and threads would
    /// stand idle if they waited for that.
    last: Option<(Job, bool)>,
}

/// Jobs that are decided together.
///
/// The next batch is planned when the oldest is all back, while another still runs. Threads then
/// never wait for a decision, and yet no decision depends on which of them was quicker.
#[derive(Debug)]
struct Batch {
    /// The arm of each job.
    arms: heapless::Vec<u8, MAX_BATCH>,
    issued: usize,
    folded: usize,
    sizing: Sizing,
    /// The estimated work of all its jobs, and of the longest.
    work: u64,
    longest: u64,
}

impl<'a> SearchPlanner<'a> {
    /// The arena words that it needs for a dense code.
    pub const fn dense_words(size: Size, options: &SearchOptions) -> usize {
        LightestWords::arena_words(size.length, options.codewords)
            .saturating_add(Structure::dense_words(size))
    }

    pub fn arena_words(forms: Forms, options: &SearchOptions) -> usize {
        LightestWords::arena_words(forms.size().length, options.codewords)
            .saturating_add(Structure::arena_words(forms))
    }

    pub fn new(
        forms: Forms<'a>,
        options: &SearchOptions,
        tables: usize,
        arena: &mut Arena<'a>,
    ) -> Self {
        let (size, strategy) = (forms.size(), options.strategy);
        let arena = &mut arena.split(Self::arena_words(forms, options));
        let mut lightest = LightestWords::new(size.length, options.codewords, arena);
        lightest.seed(forms, arena.scope().take(size.length));
        let is_tiny =
            strategy == Strategy::Auto && forms.dense().is_some() && exhaust::is_tiny(size);
        // Enumeration has no use for structure, and nor has a walk.
        let structure =
            Structure::new(forms, if is_tiny { Strategy::Walk } else { strategy }, arena);
        let subcodes =
            structure.subcodes(tables).filter(|_| strategy == Strategy::Auto && !is_tiny);
        Self {
            portfolio: Portfolio::new(
                structure.methods(strategy, tables).into_iter(),
                subcodes,
                forms.sparse().is_some(),
            ),
            structure,
            options: *options,
            tables,
            tally: Tally { weight: lightest.weight(), hits: 1, ..Tally::default() },
            lightest,
            next_job: 0,
            #[cfg(feature = "std")]
            allowance: u64::MAX,
            is_tiny,
            is_exhaustive: false,
            batches: heapless::Deque::new(),
            planned: 0,
            plan: None,
            last: None,
        }
    }

    /// Takes normalised words of one weight from elsewhere.
    #[cfg(feature = "std")]
    pub fn offer(&mut self, words: &[u16], weight: u32) {
        if self.lightest.add(words, weight) {
            self.tally.absorb(&Tally { weight: Some(weight), hits: 1, ..Tally::default() });
        }
    }

    /// Whether there is nothing more to find, or the target is met.
    pub fn is_satisfied(&self) -> bool {
        let is_on_target = |weight| weight <= self.options.target && self.lightest.is_full();
        self.is_exhaustive || self.lightest.weight().is_none_or(is_on_target)
    }

    /// The estimated chance that a lighter word exists and was missed.
    pub fn miss_chance(&self) -> f64 {
        match self.structure.forms.sparse() {
            _ if self.is_exhaustive => 0.0,
            // The estimate takes information sets to be random, and those of a sparse code are not.
            Some(_) => 1.0,
            None => libm::exp(-self.tally.exposure),
        }
    }

    fn evaluations_left(&self) -> u64 {
        self.options.evaluations.saturating_sub(self.tally.evaluations)
    }

    /// What counts of a job's tally, the same whether or not the job knew where the limit fell.
    fn within_limit(&mut self, job: &Job, tally: Tally) -> Option<Tally> {
        if self.last.is_some_and(|(last, _)| job.number != last.number) {
            return None;
        }
        let left = self.evaluations_left();
        if tally.evaluations < left || self.is_tiny {
            return Some(tally);
        }
        if !tally.weight.is_some_and(|weight| self.lightest.would_take(weight)) {
            let exposure =
                if let Task::Collide(plan) = job.task { plan.chance * left as f64 } else { 0.0 };
            return Some(Tally { evaluations: left, work: job.work, exposure, ..Tally::default() });
        }
        if job.evaluations > left {
            self.last = Some((Job { evaluations: left, ..*job }, false));
            return None;
        }
        Some(tally)
    }

    /// Plans batches until there are two.
    fn plan_batches(&mut self) {
        while let Some(best) = self.lightest.weight().filter(|_| !self.batches.is_full()) {
            let batch = self.plan_batch(best);
            self.batches.extend([batch]);
        }
    }

    fn plan_batch(&mut self, best: u32) -> Batch {
        let forms = self.structure.forms;
        self.portfolio.review(best);
        // A list of the lightest words needs ties as well.
        let sought = if self.options.codewords > 1 { best } else { best - 1 };
        if self.portfolio.has(Kind::Collision) && self.plan.is_none_or(|(_, old)| old != sought) {
            self.plan = Some((Plan::best(forms.size(), sought, self.tables), sought));
        }
        // While one thread is on the longest job of the last batch, this one keeps another busy.
        let (under_way, to_fill) =
            self.batches.back().map_or((0, 0), |last| (last.work, last.longest));
        let job_work = self.tally.work.saturating_add(under_way) / JOB_FRACTION;
        let job_work = job_work.clamp(FIRST_JOB, Sizing::full_job(forms));
        let sizing = Sizing { job_work, plan: self.plan.unwrap_or_default().0, best };
        let mut batch =
            Batch { arms: heapless::Vec::new(), issued: 0, folded: 0, sizing, work: 0, longest: 0 };
        while (batch.arms.len() < (self.planned / BATCH_FRACTION).max(2) || batch.work < to_fill)
            && !batch.arms.is_full()
        {
            let arm = self.portfolio.pick(|kind| sizing.describe(forms, kind).2);
            let (_, _, work) = sizing.describe(forms, self.portfolio.kind(arm));
            batch.arms.extend([arm as u8]);
            (batch.work, batch.longest) = (batch.work + work, batch.longest.max(work));
        }
        self.planned += batch.arms.len();
        batch
    }
}

impl Planner for SearchPlanner<'_> {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        if self.is_tiny {
            // Its one job settles the search.
            let is_due = self.planned == 0;
            self.planned = 1;
            return is_due.then_some(Job {
                number: 0,
                arm: 0,
                task: Task::Exhaust,
                evaluations: 1,
                work: 0,
                best: u32::MAX,
            });
        }
        if let Some((job, is_issued)) = &mut self.last {
            return (!core::mem::replace(is_issued, true)).then_some(*job);
        }
        if self.batches.is_empty() {
            self.plan_batches();
        }
        let batch = self.batches.iter_mut().find(|batch| batch.issued < batch.arms.len())?;
        let arm = usize::from(batch.arms[batch.issued]);
        let (task, evaluations, work) =
            batch.sizing.describe(self.structure.forms, self.portfolio.kind(arm));
        batch.issued += 1;
        let best = batch.sizing.best;
        let evaluations = evaluations.min(self.evaluations_left());
        self.next_job = self.next_job.wrapping_add(1);
        Some(Job { number: self.next_job, arm, task, evaluations, work, best })
    }

    fn fold(&mut self, job: &Job, report: Report) {
        let Some(tally) = self.within_limit(job, report.tally) else {
            return;
        };
        let previous = self.tally.weight.unwrap_or(u32::MAX);
        if let Some(weight) = tally.weight {
            self.lightest.add(report.codewords, weight);
        }
        self.tally.absorb(&tally);
        self.is_exhaustive = self.is_tiny;
        self.portfolio.record(
            job.arm,
            job.work,
            &tally,
            previous,
            self.tally.weight.unwrap_or(previous),
        );
        if let Some(batch) = self.batches.front_mut() {
            batch.folded += 1;
            if batch.folded == batch.arms.len() && !self.is_settled() {
                self.batches.pop_front();
                self.plan_batches();
            }
        }
    }

    fn is_settled(&self) -> bool {
        self.is_satisfied() || self.evaluations_left() == 0
    }

    #[cfg(feature = "std")]
    fn is_paused(&self) -> bool {
        self.tally.work >= self.allowance
    }
}
