//! A planner with a worker on each thread.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Instant;
use std::vec::Vec;

use mindist_kernels::Arena;

use crate::schedule::jobs::{Planner, Report, Tally, Worker};

/// Threads, started when they are first needed.
pub(super) struct Threads {
    #[cfg(feature = "rayon")]
    helpers: std::sync::OnceLock<Option<rayon::ThreadPool>>,
    #[cfg(feature = "rayon")]
    count: usize,
}

impl Threads {
    #[cfg_attr(not(feature = "rayon"), expect(unused_variables))]
    pub fn new(count: usize) -> Self {
        Self {
            #[cfg(feature = "rayon")]
            helpers: std::sync::OnceLock::new(),
            #[cfg(feature = "rayon")]
            count: count.max(1),
        }
    }

    #[cfg(feature = "rayon")]
    fn helpers(&self) -> Option<&rayon::ThreadPool> {
        let start = || rayon::ThreadPoolBuilder::new().num_threads(self.count - 1).build().ok();
        self.helpers.get_or_init(|| if self.count > 1 { start() } else { None }).as_ref()
    }

    /// How many can run at once, now that they are needed.
    pub fn start(&self) -> usize {
        #[cfg(feature = "rayon")]
        if self.helpers().is_some() {
            return self.count;
        }
        1
    }

    /// Runs `work` on every item at once. There are at most as many as [`Threads::start`] said.
    pub fn each<T: Send>(&self, items: &mut [T], work: impl Fn(&mut T) + Sync) {
        #[cfg(feature = "rayon")]
        if let [first, others @ ..] = items
            && !others.is_empty()
            && let Some(helpers) = self.helpers()
        {
            return helpers.in_place_scope(|scope| {
                others.iter_mut().for_each(|item| scope.spawn(|_| work(item)));
                work(first);
            });
        }
        items.iter_mut().for_each(work);
    }
}

pub(super) struct Pool<'a, P: Planner, W> {
    shared: Shared<P>,
    seats: Vec<Seat<W>>,
    /// The memory of the workers that do not exist yet.
    spare: core::slice::ChunksExactMut<'a, u64>,
}

/// The tally and the words of a finished job.
type OwnedReport = (Tally, Vec<u16>);

struct Shared<P: Planner> {
    planner: P,
    /// The outstanding jobs, oldest first, with the reports of those that have finished.
    queue: VecDeque<(P::Job, Option<OwnedReport>)>,
    folded: u64,
    /// Each new least weight, when a worker met it.
    records: Vec<(Instant, u32)>,
}

/// The alignment keeps two threads out of one cache line.
#[repr(align(128))]
struct Seat<W> {
    worker: W,
    /// The number of the job in hand.
    ticket: Option<u64>,
    least: u32,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'a, P: Planner + Send, W: Worker<Job = P::Job> + Send> Pool<'a, P, W> {
    /// `memory` holds a whole number of workspaces of `each` words.
    pub fn new(planner: P, memory: &'a mut [u64], each: usize) -> Self {
        let shared = Shared { planner, queue: VecDeque::new(), folded: 0, records: Vec::new() };
        Self { shared, seats: Vec::new(), spare: memory.chunks_exact_mut(each) }
    }

    pub fn planner(&self) -> &P {
        &self.shared.planner
    }

    pub fn planner_mut(&mut self) -> &mut P {
        &mut self.shared.planner
    }

    pub fn workers(&self) -> usize {
        self.seats.len()
    }

    /// Makes workers until there are so many, or the memory is used up.
    pub fn hire(&mut self, count: usize, make: impl Fn(&P, Arena<'a>) -> W) {
        for memory in self.spare.by_ref().take(count.saturating_sub(self.seats.len())) {
            let worker = make(&self.shared.planner, Arena::new(memory));
            self.seats.push(Seat { worker, ticket: None, least: u32::MAX });
        }
    }

    /// Works until the deadline, and says whether the planner ran out of jobs or paused before it.
    pub fn run(&mut self, threads: &Threads, deadline: Instant) -> bool {
        self.shared.fold_finished();
        if self.shared.is_halted() {
            return true;
        }
        let (shared, changed, idle) =
            (Mutex::new(&mut self.shared), Condvar::new(), AtomicBool::new(false));
        threads.each(&mut self.seats, |seat| {
            while !idle.load(Ordering::Relaxed) {
                if seat.ticket.is_none() {
                    let mut state = lock(&shared);
                    let job = if state.is_halted() { None } else { state.planner.issue() };
                    if let Some(job) = job {
                        seat.ticket = Some(state.folded + state.queue.len() as u64);
                        state.queue.push_back((job, None));
                        drop(state);
                        seat.worker.begin(&job);
                    } else if state.queue.is_empty() || state.is_halted() {
                        idle.store(true, Ordering::Relaxed);
                        changed.notify_all();
                    } else {
                        drop(changed.wait_timeout(
                            state,
                            deadline.saturating_duration_since(Instant::now()),
                        ));
                    }
                }
                if let Some(ticket) = seat.ticket {
                    let is_going = seat.worker.step();
                    let report = seat.worker.report();
                    if let Some(weight) = report.tally.weight.filter(|&weight| weight < seat.least)
                    {
                        seat.least = weight;
                        lock(&shared).records.push((Instant::now(), weight));
                    }
                    if !is_going {
                        seat.ticket = None;
                        lock(&shared).finish(ticket, report);
                        changed.notify_all();
                    }
                }
                if Instant::now() >= deadline {
                    break;
                }
            }
        });
        idle.into_inner() || self.shared.is_halted()
    }

    /// What the jobs that are not yet folded have done. Once the planner is settled they do not
    /// count, because one thread would not have run them.
    pub fn pending(&self) -> impl Iterator<Item = Report<'_>> {
        let finished = self.shared.queue.iter().filter_map(|(_, report)| report.as_ref());
        let finished = finished.map(|(tally, codewords)| Report { tally: *tally, codewords });
        let running =
            self.seats.iter().filter(|seat| seat.ticket.is_some()).map(|seat| seat.worker.report());
        finished.chain(running).filter(|_| !self.shared.planner.is_settled())
    }

    /// The new least weights since the last call.
    pub fn take_records(&mut self) -> Vec<(Instant, u32)> {
        core::mem::take(&mut self.shared.records)
    }
}

impl<P: Planner> Shared<P> {
    fn finish(&mut self, ticket: u64, report: Report) {
        self.queue[(ticket - self.folded) as usize].1 =
            Some((report.tally, report.codewords.to_vec()));
        self.fold_finished();
    }

    fn is_halted(&self) -> bool {
        self.planner.is_settled() || self.planner.is_paused()
    }

    fn fold_finished(&mut self) {
        while let Some((job, Some((tally, codewords)))) = self.queue.front() {
            if self.is_halted() {
                break;
            }
            self.planner.fold(job, Report { tally: *tally, codewords });
            self.queue.pop_front();
            self.folded += 1;
        }
    }
}
