//! Runs one job of a search.

use mindist_kernels::Arena;

use super::collector::Collector;
use super::collision::{Plan, Round};
use super::subcode::{Family, Folding};
use super::walk::{self, Walk};
use super::{SearchOptions, exhaust};
use crate::code::symmetry::Generators;
use crate::information_set::pivoter::{Gene, Pivoter, identity};
use crate::information_set::tableau::Tableau;
use crate::random::{shuffle, stream};
use crate::schedule::jobs::{Report, Worker};
use crate::schedule::work;
use crate::{Code, DefaultRng, Size};

/// A stretch of one method, on its own random stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub(super) number: u64,
    pub(super) arm: usize,
    pub(super) task: Task,
    /// The job ends with this many evaluations, or when it has done this much work.
    pub(super) evaluations: u64,
    pub(super) work: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    Exhaust,
    Walk,
    Collide(Plan),
    WalkIn(Family),
}

#[derive(Debug)]
enum Phase {
    Exhausting,
    Folding(Folding),
    /// On the way to a random information set.
    Restarting,
    Walking,
    Colliding(Round),
    Done,
}

#[derive(Debug)]
pub(crate) struct SearchWorker<'a> {
    code: &'a Code<'a>,
    options: SearchOptions,
    generators: Generators,
    job: Job,
    phase: Phase,
    rng: DefaultRng,
    tableau: Tableau<'a>,
    pivoter: Pivoter<'a>,
    order: &'a mut [Gene],
    walk: Walk<'a>,
    collector: Collector<'a>,
    /// Whatever memory is left, for the tables of the method at hand.
    tables: Arena<'a>,
}

impl<'a> SearchWorker<'a> {
    /// The arena words that it needs besides its tables.
    pub const fn words(size: Size, options: &SearchOptions) -> usize {
        Arena::sum(&[
            Tableau::words(size),
            Pivoter::words(size),
            Arena::words::<Gene>(size.length),
            Walk::words(size),
            Collector::words(size.length, options.words),
        ])
    }

    /// The table words without which it cannot run.
    pub const fn least_tables(size: Size) -> usize {
        exhaust::scratch_words(size)
    }

    pub fn new(
        code: &'a Code<'a>,
        options: &SearchOptions,
        generators: Generators,
        mut arena: Arena<'a>,
    ) -> Self {
        let size = code.size();
        Self {
            code,
            options: *options,
            generators,
            job: Job { number: 0, arm: 0, task: Task::Walk, evaluations: 0, work: 0 },
            phase: Phase::Done,
            rng: stream(0, 0),
            tableau: Tableau::new(size, &mut arena),
            pivoter: Pivoter::new(size, &mut arena),
            order: arena.take(size.length),
            walk: Walk::new(size, &mut arena),
            collector: Collector::new(size.length, options.words, &mut arena),
            tables: arena,
        }
    }

    fn restart(&mut self) -> Phase {
        let order = &mut self.order[..self.tableau.size.length];
        identity(order);
        shuffle(&mut self.rng, order);
        self.pivoter.begin(&self.tableau, order);
        self.collector.tally.work += work::restart(self.tableau.size);
        Phase::Restarting
    }

    fn is_spent(&self) -> bool {
        let tally = &self.collector.tally;
        tally.evaluations >= self.job.evaluations
            || tally.work >= self.job.work
            || self.is_on_target()
    }

    fn is_on_target(&self) -> bool {
        self.collector.has_reached(self.options.target)
    }

    fn walk(&mut self) {
        let step = walk::step_work(self.tableau.size);
        for _ in 0..work::STEP.div_ceil(step) {
            if self.is_spent() {
                self.phase = Phase::Done;
                return;
            }
            self.collector.tally.evaluations += 1;
            self.collector.tally.work += step;
            if !self.walk.step(
                &self.code.kernels,
                &mut self.tableau,
                &mut self.rng,
                &mut self.collector,
            ) {
                self.phase = if self.is_spent() { Phase::Done } else { self.restart() };
                return;
            }
        }
    }
}

impl Worker for SearchWorker<'_> {
    type Job = Job;

    fn begin(&mut self, job: &Job) {
        (self.job, self.rng) = (*job, stream(self.options.seed, job.number));
        self.collector.begin_job();
        self.phase = match job.task {
            Task::Exhaust => {
                self.tableau.copy_from(&self.code.base);
                Phase::Exhausting
            }
            Task::Walk | Task::Collide(_) => {
                self.tableau.copy_from(&self.code.base);
                self.restart()
            }
            Task::WalkIn(family) => {
                let size = self.code.size();
                self.collector.lifting = true;
                self.collector.tally.work += Folding::work(size, size.length / family.shrinkage());
                let (classes, arena) = (&mut *self.collector.sources, &mut self.tables.scope());
                Folding::begin(self.code, family, &self.generators, &mut self.rng, classes, arena)
                    .map_or(Phase::Done, Phase::Folding)
            }
        };
    }

    fn step(&mut self) -> bool {
        let (code, kernels) = (self.code, &self.code.kernels);
        match &mut self.phase {
            Phase::Exhausting => {
                self.collector.tally.evaluations += 1;
                self.collector.tally.work += exhaust::work(self.tableau.size);
                self.collector.begin_trial();
                exhaust::enumerate(
                    kernels,
                    &self.tableau,
                    &mut self.collector,
                    &mut self.tables.scope(),
                );
                self.phase = Phase::Done;
            }
            Phase::Folding(folding) => {
                if folding.advance(code, &mut self.tables.scope()) {
                    let fertile =
                        folding.finish(code, kernels, &mut self.tableau, &mut self.tables.scope());
                    self.phase = match fertile {
                        // A walk would find no exchange to make, and try at length.
                        true if exhaust::is_tiny(self.tableau.size) => Phase::Exhausting,
                        true => self.restart(),
                        false => Phase::Done,
                    };
                }
            }
            Phase::Restarting => {
                let size = self.tableau.size;
                let (order, exchanges) =
                    (&self.order[..size.length], work::exchanges_per_step(size));
                if self.pivoter.advance(kernels, &mut self.tableau, order, exchanges) {
                    self.phase = if let Task::Collide(plan) = self.job.task {
                        Phase::Colliding(Round::new(plan, true))
                    } else {
                        self.collector.tally.evaluations += 1;
                        self.collector.begin_trial();
                        self.walk.begin(kernels, &self.tableau, &mut self.collector);
                        Phase::Walking
                    };
                }
            }
            Phase::Walking => self.walk(),
            Phase::Colliding(round) => {
                let going = round.step(
                    kernels,
                    &mut self.tableau,
                    &mut self.rng,
                    &mut self.collector,
                    &mut self.tables.scope(),
                );
                if let (false, Task::Collide(plan)) = (going, self.job.task) {
                    self.collector.tally.exposure += plan.chance;
                    self.phase = if self.is_spent() {
                        Phase::Done
                    } else {
                        Phase::Colliding(Round::new(plan, false))
                    };
                } else if self.is_on_target() || self.collector.tally.work / 2 > self.job.work {
                    self.phase = Phase::Done;
                }
            }
            Phase::Done => {}
        }
        !matches!(self.phase, Phase::Done)
    }

    fn report(&self) -> Report<'_> {
        self.collector.report()
    }
}
