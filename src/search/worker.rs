//! Runs one job of a search.

use mindist_kernels::Arena;
use rand_core::Rng;

use super::beam::Beam;
use super::collector::Collector;
use super::collision::Round;
use super::exhaust;
use super::impulse::{self, Batch, Walks};
use super::job::{Job, Task};
use super::options::{SearchOptions, Strategy};
use super::structure::{self, Structure, draw_work};
use super::subcode::family::SubcodeFamily;
use super::subcode::folding::Folding;
use super::subcode::window;
use super::walk::{self, Walk};
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::information_set::pivoter::{Gene, Pivoter, random_order};
use crate::information_set::size::Size;
use crate::information_set::tableau::Tableau;
use crate::random::{DefaultRng, stream};
use crate::schedule::jobs::{Report, Worker};
use crate::schedule::work;

#[derive(Debug)]
enum Phase {
    Exhausting,
    Folding(Folding),
    /// On the way to the information set of `order`.
    Pivoting,
    Walking,
    Colliding(Round),
    Beaming(Beam),
    /// Passing messages, or about to take the next permutation of the batch.
    Proposing,
    Done,
}

#[derive(Debug)]
pub(crate) struct SearchWorker<'a> {
    structure: Structure<'a>,
    options: SearchOptions,
    job: Job,
    phase: Phase,
    /// The trials of an impulse job, which outlast the phases that weigh them.
    batch: Option<Batch>,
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
    const fn words_for(tableau: Size, length: usize, options: &SearchOptions) -> usize {
        Arena::sum(&[
            Tableau::words(tableau),
            Pivoter::words(tableau),
            Arena::words::<Gene>(tableau.length),
            Walk::arena_words(tableau),
            Collector::arena_words(length, options.codewords),
        ])
    }

    /// The arena words that it needs for a dense code, with its least tables.
    pub const fn dense_words(size: Size, options: &SearchOptions) -> usize {
        Self::words_for(size, size.length, options).saturating_add(exhaust::scratch_words(size))
    }

    /// The arena words that it needs besides its tables.
    pub fn arena_words(forms: Forms, options: &SearchOptions) -> usize {
        Self::words_for(structure::tableau_size(forms), forms.size().length, options)
    }

    /// The table words without which it cannot run.
    pub fn least_tables(forms: Forms, strategy: Strategy) -> usize {
        exhaust::scratch_words(structure::tableau_size(forms))
            .max(structure::least_sparse_tables(forms, strategy))
    }

    pub fn new(structure: Structure<'a>, options: &SearchOptions, mut arena: Arena<'a>) -> Self {
        let (size, length) =
            (structure::tableau_size(structure.forms), structure.forms.size().length);
        Self {
            structure,
            options: *options,
            job: Job { number: 0, arm: 0, task: Task::Walk, evaluations: 0, work: 0, best: 0 },
            phase: Phase::Done,
            batch: None,
            rng: stream(0, 0),
            tableau: Tableau::new(size, &mut arena),
            pivoter: Pivoter::new(size, &mut arena),
            order: arena.take(size.length),
            walk: Walk::new(size, &mut arena),
            collector: Collector::new(length, options.codewords, &mut arena),
            tables: arena,
        }
    }

    fn is_spent(&self) -> bool {
        let tally = &self.collector.tally;
        tally.evaluations >= self.job.evaluations
            || tally.work >= self.job.work
            || self.is_on_target()
    }

    /// A walk from a proposed word may outlast the job's work, which one proposal can use up.
    fn is_spent_walking(&self) -> bool {
        match self.job.task {
            Task::Impulse(_) => {
                self.collector.tally.evaluations >= self.job.evaluations || self.is_on_target()
            }
            _ => self.is_spent(),
        }
    }

    fn is_on_target(&self) -> bool {
        self.collector.has_reached(self.options.target)
    }

    /// Sets out for a random information set.
    fn restart(&mut self) -> Phase {
        random_order(&mut self.rng, &mut self.order[..self.tableau.size.length]);
        self.set_out()
    }

    /// Sets out for the information set of `order`.
    fn set_out(&mut self) -> Phase {
        self.pivoter.begin(&self.tableau, &self.order[..self.tableau.size.length]);
        self.collector.tally.work += work::restart(self.tableau.size);
        Phase::Pivoting
    }

    /// What follows a walk that has run its course, or a subcode that had nothing to walk on.
    fn next_trial(&mut self, can_restart: bool) -> Phase {
        match self.job.task {
            _ if self.is_spent() => Phase::Done,
            Task::Impulse(_) => Phase::Proposing,
            _ if can_restart => self.restart(),
            _ => Phase::Done,
        }
    }

    /// Draws a subcode, unless it is hardly shorter or does not fit.
    fn draw(&mut self, family: SubcodeFamily) -> Phase {
        let (forms, group) = (self.structure.forms, &self.structure.group);
        let (classes, tables) = (&mut self.collector.classes, &mut self.tables.scope());
        let drawing = family.draw(forms, group, &mut self.rng, classes, tables);
        self.collector.tally.work += drawing + draw_work(forms);
        let count = self.collector.classes.count;
        if count > self.structure.most_classes()
            || (!family.is_window() && 4 * count > 3 * forms.size().length)
        {
            return Phase::Done;
        }
        self.fold()
    }

    /// Starts on the subcode of the collector's classes.
    fn fold(&mut self) -> Phase {
        let (forms, classes) = (self.structure.forms, &self.collector.classes);
        let (slots, mut arena) = folding_tables(forms, self.job.task, &mut self.tables);
        let folding = match forms.sparse() {
            Some(code) => Folding::of_sparse(code, classes, self.rng.next_u64(), slots, &mut arena),
            None => forms.dense().and_then(|code| Folding::of_dense(code, classes, &mut arena)),
        };
        let Some(folding) = folding else {
            return self.next_trial(false);
        };
        self.collector.is_lifting = true;
        self.collector.tally.work += Folding::work(folding.shape());
        Phase::Folding(folding)
    }

    fn go_on_folding(&mut self, mut folding: Folding) -> Phase {
        let (forms, kernels) = (self.structure.forms, self.structure.forms.kernels());
        let (_, mut arena) = folding_tables(forms, self.job.task, &mut self.tables);
        if !folding.advance(kernels, &mut arena.scope()) {
            return Phase::Folding(folding);
        }
        let needs_excess = matches!(self.job.task, Task::WalkIn(family) if family.needs_excess());
        let is_plain =
            needs_excess && forms.sparse().is_none() && folding.rank() == forms.size().redundancy();
        if is_plain || !folding.finish(kernels, &mut self.tableau, &mut arena) {
            return self.next_trial(false);
        }
        match self.job.task {
            Task::Impulse(walks) => self.weigh_proposal(walks),
            // A walk would find no exchange to make, and try at length.
            _ if exhaust::is_tiny(self.tableau.size) => Phase::Exhausting,
            _ => self.restart(),
        }
    }

    fn go_on_pivoting(&mut self) -> Phase {
        let (kernels, size) = (self.structure.forms.kernels(), self.tableau.size);
        let (order, exchanges) = (&self.order[..size.length], work::exchanges_per_step(size));
        if !self.pivoter.advance(kernels, &mut self.tableau, order, exchanges) {
            return Phase::Pivoting;
        }
        match self.job.task {
            Task::Collide(plan) => Phase::Colliding(Round::new(plan, true)),
            Task::Impulse(walks) => self.weigh_proposal(walks),
            _ => {
                self.collector.tally.evaluations += 1;
                self.collector.begin_trial();
                let is_sparse = self.structure.forms.sparse().is_some();
                let patience = if is_sparse { walk::SPARSE_PATIENCE } else { walk::PATIENCE };
                self.walk.begin(kernels, &self.tableau, patience, &mut self.collector);
                Phase::Walking
            }
        }
    }

    fn go_on_walking(&mut self) -> Phase {
        let (kernels, step) = (self.structure.forms.kernels(), walk::step_work(self.tableau.size));
        for _ in 0..work::STEP.div_ceil(step) {
            if self.is_spent_walking() {
                return Phase::Done;
            }
            self.collector.tally.evaluations += 1;
            self.collector.tally.work += step;
            if !self.walk.step(kernels, &mut self.tableau, &mut self.rng, &mut self.collector) {
                return self.next_trial(true);
            }
        }
        Phase::Walking
    }

    fn go_on_colliding(&mut self, mut round: Round) -> Phase {
        let (kernels, tables) = (self.structure.forms.kernels(), &mut self.tables.scope());
        let goes_on =
            round.step(kernels, &mut self.tableau, &mut self.rng, &mut self.collector, tables);
        if let (false, Task::Collide(plan)) = (goes_on, self.job.task) {
            self.collector.tally.exposure += plan.chance;
            return if self.is_spent() {
                Phase::Done
            } else {
                Phase::Colliding(Round::new(plan, false))
            };
        }
        let has_overrun = self.collector.tally.work / 2 > self.job.work;
        if self.is_on_target() || has_overrun { Phase::Done } else { Phase::Colliding(round) }
    }

    fn go_on_beaming(&mut self, mut beam: Beam) -> Phase {
        let (Some(code), Some(chains)) = (self.structure.forms.sparse(), &self.structure.chains)
        else {
            return Phase::Done;
        };
        beam.step(code, chains, &mut self.rng, &mut self.collector, &mut self.tables.scope());
        let is_over = self.is_on_target() || (beam.is_between_roots() && self.is_spent());
        if is_over { Phase::Done } else { Phase::Beaming(beam) }
    }

    /// Passes messages until the batch has permutations, and then sets out for the next of them.
    fn go_on_proposing(&mut self, code: &SparseCode) -> Phase {
        let (graph, arena) = (&code.checks, &mut self.tables.scope());
        let Some(batch) = self.batch.as_mut().filter(|batch| !batch.is_used_up()) else {
            self.batch = Some(Batch::begin(graph, &mut self.rng, arena));
            return Phase::Proposing;
        };
        if batch.is_propagating() {
            self.collector.tally.work += batch.propagate(code, arena);
            return Phase::Proposing;
        }
        let (order, sorting) = batch.propose(graph, arena);
        self.collector.tally.work += sorting;
        self.collector.tally.evaluations += 1;
        if self.structure.forms.dense().is_some() {
            self.order.copy_from_slice(order);
            return self.set_out();
        }
        // The likeliest ones make a window. Folding leaves those at its front out of the
        // information set, as the whole permutation would.
        let columns = self.structure.most_classes();
        let (counts, list) = (arena.take(graph.checks()), arena.take::<u32>(columns));
        for (slot, &column) in list.iter_mut().zip(order.iter().rev()) {
            *slot = column as _;
        }
        window::open(graph, list, counts, &mut self.collector.classes);
        self.collector.tally.work += draw_work(self.structure.forms);
        self.fold()
    }

    /// Takes the fitness of a proposed permutation, and walks on from a promising word.
    fn weigh_proposal(&mut self, walks: Walks) -> Phase {
        let (kernels, k) = (self.structure.forms.kernels(), self.tableau.size.dimension);
        self.collector.begin_trial();
        let pairs = impulse::paired_rows(self.tableau.size);
        if self.collector.is_lifting {
            (0..pairs).for_each(|row| self.collector.offer_pairs(kernels, &self.tableau, row));
        } else {
            let rows = self.order.iter().rev().map(|&column| self.pivoter.row_of(column));
            for row in rows.filter(|&row| row < k).take(pairs) {
                self.collector.offer_pairs(kernels, &self.tableau, row);
            }
        }
        self.collector.tally.work += pairs as u64 * work::scan(self.tableau.size);
        let weight =
            self.walk.begin(kernels, &self.tableau, impulse::PATIENCE, &mut self.collector);
        let best = self.job.best.min(self.collector.tally.weight.unwrap_or(u32::MAX));
        if walks.start_from(weight, best) { Phase::Walking } else { self.next_trial(false) }
    }
}

/// The tables of a folding: a slot for each sparse check, and the rest. An impulse job keeps its
/// batch before them.
fn folding_tables<'t>(
    forms: Forms,
    task: Task,
    tables: &'t mut Arena,
) -> (&'t mut [u32], Arena<'t>) {
    let mut arena = tables.scope();
    if let (Task::Impulse(_), Some(code)) = (task, forms.sparse()) {
        arena.split(impulse::table_words(&code.checks));
    }
    (arena.take(forms.sparse().map_or(0, |code| code.checks.checks())), arena)
}

impl Worker for SearchWorker<'_> {
    type Job = Job;

    fn begin(&mut self, job: &Job) {
        let forms = self.structure.forms;
        (self.job, self.rng, self.batch) = (*job, stream(self.options.seed, job.number), None);
        // Writing out a word of a long code is slow, so heavier ones are only noted.
        self.collector.begin_job(if forms.dense().is_some() { u32::MAX } else { job.best });
        if let (Some(code), false) =
            (forms.dense(), matches!(job.task, Task::WalkIn(_) | Task::Beam))
        {
            self.tableau.copy_from(&code.base);
        }
        self.phase = match job.task {
            Task::Exhaust => Phase::Exhausting,
            Task::Walk | Task::Collide(_) => self.restart(),
            Task::WalkIn(family) => self.draw(family),
            Task::Beam => {
                Phase::Beaming(Beam::begin(forms.size().length, job.best, &mut self.tables.scope()))
            }
            Task::Impulse(_) => Phase::Proposing,
        };
    }

    fn step(&mut self) -> bool {
        let forms = self.structure.forms;
        self.phase = match core::mem::replace(&mut self.phase, Phase::Done) {
            Phase::Exhausting => {
                self.collector.tally.evaluations += 1;
                self.collector.tally.work += exhaust::work(self.tableau.size);
                self.collector.begin_trial();
                let tables = &mut self.tables.scope();
                exhaust::enumerate(forms.kernels(), &self.tableau, &mut self.collector, tables);
                Phase::Done
            }
            Phase::Folding(folding) => self.go_on_folding(folding),
            Phase::Pivoting => self.go_on_pivoting(),
            Phase::Walking => self.go_on_walking(),
            Phase::Colliding(round) => self.go_on_colliding(round),
            Phase::Beaming(beam) => self.go_on_beaming(beam),
            Phase::Proposing => {
                forms.sparse().map_or(Phase::Done, |code| self.go_on_proposing(code))
            }
            Phase::Done => Phase::Done,
        };
        let is_done = matches!(self.phase, Phase::Done);
        if is_done && matches!(self.job.task, Task::WalkIn(family) if family.is_window()) {
            // An empty window counts too, since a run may have nothing else to count.
            self.collector.tally.evaluations = self.collector.tally.evaluations.max(1);
        }
        !is_done
    }

    fn report(&self) -> Report<'_> {
        self.collector.report()
    }
}
