//! A census, on a pool.

use std::boxed::Box;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::vec::Vec;

use mindist_kernels::Arena;

use super::pool::{Pool, Threads};
use super::saved::SavedCount;
use crate::code::forms::Forms;
use crate::count::census::{Counter, Piece, Request};
use crate::count::choice::{AnyCensus, choose, useful_words};
use crate::count::harvest::Harvest;
use crate::prove::description::Description;
use crate::prove::planner::{JOB_WORK, JOBS_PER_STAGE};
use crate::schedule::jobs::{Planner, Report, Tally, Worker};
use crate::schedule::work;

/// So much work at the nominal rate steadies the measured rate while that is young.
const NOMINAL_SECONDS: f64 = 0.1;

/// The index of a piece, and a unit. All before it is done, or issued.
type Cursor = (usize, u64);
/// The harvests of finished jobs, by where they began, until the planner takes them in order.
type Inbox = Arc<Mutex<BTreeMap<Cursor, Harvest>>>;

pub(super) struct CountRun<'a> {
    pub census: AnyCensus<'a>,
    /// Shards that divide a count alike have the same.
    pub description: Description,
    /// Equal in two runs only if a cursor means the same to both.
    layout: u64,
    pool: Pool<'a, CountPlanner, CountWorker<'a>>,
    /// The time and the work of this run, which calibrate predictions.
    spent: Duration,
    resumed_work: f64,
}

#[derive(Clone, Copy)]
struct Job {
    index: usize,
    piece: Piece,
    /// The words that it is to list, at most.
    room: usize,
}

struct CountPlanner {
    pieces: Vec<Piece>,
    job_work: f64,
    distance: u32,
    done: Cursor,
    issued: Cursor,
    harvest: Harvest,
    inbox: Inbox,
}

struct CountWorker<'a> {
    counter: Box<dyn Counter + 'a>,
    distance: u32,
    start: Cursor,
    harvest: Harvest,
    inbox: Inbox,
}

impl<'a> CountRun<'a> {
    /// `None` if no way of counting applies and fits the memory.
    pub fn new(code: Forms<'a>, request: Request, memory: &'a mut [u64]) -> Option<Self> {
        let own = (Arena::OVERHEAD + useful_words(code)).min(memory.len() / 2);
        let (own, workers) = memory.split_at_mut(own);
        let census = choose(code, request, Arena::new(own))?;
        let each =
            Some(Arena::OVERHEAD + census.counter_words()).filter(|&each| each <= workers.len())?;
        let Request { top, distance, listed, shard, .. } = request;
        let description = census.describe().with("request", [top, distance, shard.count]);
        let pieces = census.pieces();
        let layout =
            description.clone().with("layout", census.layout()).with("listed", [listed as u64]);
        let layout = layout.with("pieces", pieces.iter().map(|piece| piece.end)).digest;
        let work: f64 = pieces.iter().map(|piece| piece.work).sum();
        let planner = CountPlanner {
            pieces,
            job_work: (work / JOBS_PER_STAGE).clamp(JOB_WORK.0, JOB_WORK.1),
            distance,
            done: (0, 0),
            issued: (0, 0),
            harvest: Harvest::listing(distance, listed),
            inbox: Inbox::default(),
        };
        let pool = Pool::new(planner, workers, each);
        Some(Self { census, description, layout, pool, spent: Duration::ZERO, resumed_work: 0.0 })
    }

    pub fn run(&mut self, workers: usize, threads: &Threads, deadline: Instant) {
        let start = Instant::now();
        self.pool.hire(workers, |planner, arena| CountWorker {
            counter: self.census.counter(arena),
            distance: planner.distance,
            start: (0, 0),
            harvest: Harvest::default(),
            inbox: planner.inbox.clone(),
        });
        self.pool.run(threads, deadline);
        self.spent += start.elapsed();
    }

    pub fn is_finished(&self) -> bool {
        self.pool.planner().is_settled()
    }

    pub fn harvest(&self) -> &Harvest {
        &self.pool.planner().harvest
    }

    pub fn workers(&self) -> usize {
        self.pool.workers()
    }

    pub fn remaining_seconds(&self) -> f64 {
        let planner = self.pool.planner();
        let (done, all) = (planner.work_before(planner.done), planner.work_before((usize::MAX, 0)));
        let measured = done - self.resumed_work + NOMINAL_SECONDS * work::SECOND as f64;
        (all - done) * (self.spent.as_secs_f64() + NOMINAL_SECONDS) / measured
    }

    pub fn save(&self) -> SavedCount {
        let CountPlanner { done: (piece, unit), ref harvest, .. } = *self.pool.planner();
        let (portions, words) = (harvest.portions().collect(), harvest.words.clone());
        SavedCount { layout: self.layout, piece, unit, portions, words }
    }

    /// Goes on from a saved count, unless that was laid out in another way.
    pub fn restore(&mut self, saved: &SavedCount) {
        let planner = self.pool.planner_mut();
        let is_inside = match planner.pieces.get(saved.piece) {
            Some(piece) => piece.units().contains(&saved.unit),
            None => saved.piece == planner.pieces.len(),
        };
        if saved.layout == self.layout && is_inside {
            planner.done = (saved.piece, saved.unit);
            planner.issued = planner.done;
            saved.portions.iter().for_each(|&portion| planner.harvest.add(portion));
            saved.words.iter().for_each(|word| planner.harvest.list(word));
            self.resumed_work = planner.work_before(planner.done);
        }
    }
}

impl CountPlanner {
    fn after(&self, job: &Job) -> Cursor {
        match job.piece.end == self.pieces[job.index].end {
            true => (job.index + 1, self.pieces.get(job.index + 1).map_or(0, |next| next.first)),
            false => (job.index, job.piece.end),
        }
    }

    fn work_before(&self, (index, unit): Cursor) -> f64 {
        let part =
            |one: &Piece| one.work * (unit - one.first) as f64 / (one.end - one.first) as f64;
        let earlier: f64 = self.pieces.iter().take(index).map(|piece| piece.work).sum();
        earlier + self.pieces.get(index).map_or(0.0, part)
    }
}

impl Planner for CountPlanner {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        let (index, first) = self.issued;
        let whole = *self.pieces.get(index)?;
        let units = (whole.end - whole.first) as f64 * self.job_work / whole.work;
        let end = first + (units as u64).clamp(1, whole.end - first);
        let job = Job { index, piece: Piece { first, end, ..whole }, room: self.harvest.room() };
        self.issued = self.after(&job);
        Some(job)
    }

    fn fold(&mut self, job: &Job, _: Report) {
        let mut inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
        let harvest =
            inbox.remove(&self.done).expect("a worker posts its harvest before it reports");
        self.harvest.absorb(&harvest);
        self.done = self.after(job);
    }

    fn is_settled(&self) -> bool {
        self.done.0 == self.pieces.len()
    }
}

impl Worker for CountWorker<'_> {
    type Job = Job;

    fn begin(&mut self, job: &Job) {
        self.start = (job.index, job.piece.first);
        self.harvest = Harvest::listing(self.distance, job.room);
        self.counter.begin(&job.piece);
    }

    fn step(&mut self) -> bool {
        let is_going = self.counter.step(&mut self.harvest);
        if !is_going {
            let mut inbox = self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
            inbox.insert(self.start, core::mem::take(&mut self.harvest));
        }
        is_going
    }

    fn report(&self) -> Report<'_> {
        Report { tally: Tally::default(), codewords: &[] }
    }
}
