//! How searches and proofs are cut into jobs, so that threads do not change their results.
//!
//! A planner issues numbered jobs and takes their reports back in the same order. A job depends on
//! nothing but its own description, and a planner decides nothing from a report until every job
//! issued before that decision is back. One worker or many then give the same answer.

/// What a job did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tally {
    /// The least weight met, if any.
    pub weight: Option<u32>,
    /// The independent trials that met it.
    pub hits: u64,
    /// The job's evaluations up to the first of those.
    pub found_at: u64,
    pub evaluations: u64,
    pub work: u64,
    /// How often the job's unguided rounds would be expected to find any one lighter word.
    pub exposure: f64,
}

impl Tally {
    /// Adds the tally of a later job, and says whether its weight is a record.
    pub fn absorb(&mut self, later: &Self) -> bool {
        let is_record =
            later.weight.is_some_and(|weight| self.weight.is_none_or(|least| weight < least));
        if is_record {
            (self.weight, self.hits) = (later.weight, 0);
            self.found_at = self.evaluations.saturating_add(later.found_at);
        }
        if later.weight == self.weight {
            self.hits = self.hits.saturating_add(later.hits);
        }
        self.evaluations = self.evaluations.saturating_add(later.evaluations);
        self.work = self.work.saturating_add(later.work);
        self.exposure += later.exposure;
        is_record
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Report<'a> {
    pub tally: Tally,
    /// Words of that weight, end to end.
    pub codewords: &'a [u16],
}

pub(crate) trait Planner {
    type Job: Copy + Send;

    /// The next job. `None` with jobs outstanding means "wait"; with none, "nothing to do".
    fn issue(&mut self) -> Option<Self::Job>;
    /// Takes the report of the oldest outstanding job.
    fn fold(&mut self, job: &Self::Job, report: Report);
    /// Whether the goal is reached, so that outstanding jobs no longer matter.
    fn is_settled(&self) -> bool;
    /// Whether it takes no more reports for now. Outstanding jobs keep until it does.
    #[cfg(feature = "std")]
    fn is_paused(&self) -> bool {
        false
    }
}

pub(crate) trait Worker {
    type Job;

    fn begin(&mut self, job: &Self::Job);
    /// Does bounded work, and says whether the job goes on.
    fn step(&mut self) -> bool;
    fn report(&self) -> Report<'_>;
}

/// A planner with one worker.
#[derive(Debug)]
pub(crate) struct Solo<P: Planner, W> {
    pub planner: P,
    pub worker: W,
    job: Option<P::Job>,
}

impl<P: Planner, W: Worker<Job = P::Job>> Solo<P, W> {
    pub fn new(planner: P, worker: W) -> Self {
        Self { planner, worker, job: None }
    }

    pub fn step(&mut self) -> bool {
        if self.planner.is_settled() {
            return false;
        }
        if self.job.is_none() {
            self.job = self.planner.issue().inspect(|job| self.worker.begin(job));
        }
        let Some(job) = self.job else {
            return false;
        };
        if !self.worker.step() {
            self.planner.fold(&job, self.worker.report());
            self.job = None;
        }
        !self.planner.is_settled()
    }

    /// What the unfinished job has done so far.
    pub fn pending(&self) -> Option<Report<'_>> {
        self.job.map(|_| self.worker.report())
    }

    /// The lighter of a folded word and the unfinished job's, with its weight.
    pub fn lightest<'s>(&'s self, folded: Option<(&'s [u16], u32)>) -> Option<(&'s [u16], u32)> {
        let (word, weight) = folded?;
        let pending = self.pending().and_then(|report| {
            Some((
                report.codewords.get(..word.len())?,
                report.tally.weight.filter(|&w| w < weight)?,
            ))
        });
        pending.or(folded)
    }
}
