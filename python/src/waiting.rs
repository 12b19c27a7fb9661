//! Work without the GIL, while the caller's thread answers signals and shows progress.
//!
//! Python runs its signal handlers only on the main thread, and the library cannot be stopped
//! while it reads a file or first reduces a large matrix, so such work gets a thread of its own.
//! No thread outlives its work, so a fork is safe.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use mindist::Update;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How often signals are looked at.
const POLL: Duration = Duration::from_millis(10);
/// How long a stopped run has to deliver its best result. It looks for the request every 50 ms.
const GRACE: Duration = Duration::from_millis(160);
/// The same once it is known to have a result, which is worth more than a prompt answer.
const GRACE_FOR_RESULT: Duration = Duration::from_secs(5);
/// That of a main thread on Linux.
const STACK_BYTES: usize = 8 << 20;

enum Event<T> {
    Update(Update),
    Done(T),
}

pub type Observer<'a> = &'a (dyn Fn(&Update) -> ControlFlow<()> + Sync);

/// An exception that ended the wait, and what the work gave if it stopped in time.
pub struct Stopped<T> {
    pub exception: PyErr,
    pub value: Option<T>,
}

/// Does `work` on a new thread, and calls `show` with each update that it reports.
pub fn observed<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(Observer) -> T + Send + 'static,
    show: impl Fn(Python, &Update) -> PyResult<()>,
) -> Result<T, Stopped<T>> {
    let (sender, events) = mpsc::channel();
    let is_stopped = Arc::new(AtomicBool::new(false));
    let must_stop = Arc::clone(&is_stopped);
    let finish = move || {
        let value = work(&|update| {
            let _ = sender.send(Event::Update(update.clone()));
            match must_stop.load(Ordering::Relaxed) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        });
        let _ = sender.send(Event::Done(value));
    };
    let spawned = thread::Builder::new().stack_size(STACK_BYTES).spawn(finish);
    spawned.map_err(|error| Stopped { exception: error.into(), value: None })?;
    let events = Mutex::new(events);
    let mut grace = GRACE;
    loop {
        let shown = match receive(py, &events, POLL) {
            Ok(Event::Done(value)) => return Ok(value),
            Ok(Event::Update(update)) => {
                if update.lower_bound.is_some() || update.fraction.is_some() {
                    grace = GRACE_FOR_RESULT;
                }
                show(py, &update)
            }
            Err(RecvTimeoutError::Timeout) => Ok(()),
            Err(RecvTimeoutError::Disconnected) => {
                Err(PyRuntimeError::new_err("mindist panicked, which is a bug; please report it"))
            }
        };
        if let Err(exception) = shown.and_then(|()| py.check_signals()) {
            is_stopped.store(true, Ordering::Relaxed);
            return Err(Stopped { exception, value: last_value(py, &events, grace) });
        }
    }
}

/// The same on the caller's thread, for work that is quick to begin and reports only from there.
/// It saves the start of a thread, which takes longer than a small code does.
pub fn observed_here<T: Send>(
    py: Python,
    work: impl FnOnce(Observer) -> T + Send,
    show: impl Fn(Python, &Update) -> PyResult<()> + Sync,
) -> Result<T, Stopped<T>> {
    let raised = OnceLock::new();
    let observer = |update: &Update| {
        let answer = |py: Python| show(py, update).and_then(|()| py.check_signals());
        // It cannot attach if the interpreter is shutting down.
        match raised.get().is_none().then(|| Python::try_attach(answer)).flatten() {
            Some(Ok(())) => return ControlFlow::Continue(()),
            Some(Err(exception)) => drop(raised.set(exception)),
            None => {}
        }
        ControlFlow::Break(())
    };
    let value = py.detach(|| work(&observer));
    match raised.into_inner() {
        None => Ok(value),
        Some(exception) => Err(Stopped { exception, value: Some(value) }),
    }
}

/// For work that reports nothing. After Ctrl-C it runs to its end unseen.
pub fn interruptibly<T: Send + 'static>(
    py: Python,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    observed(py, |_| work(), |_, _| Ok(())).map_err(|stopped| stopped.exception)
}

fn receive<T: Send>(
    py: Python,
    events: &Mutex<Receiver<T>>,
    patience: Duration,
) -> Result<T, RecvTimeoutError> {
    py.detach(|| events.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(patience))
}

fn last_value<T: Send>(
    py: Python,
    events: &Mutex<Receiver<Event<T>>>,
    grace: Duration,
) -> Option<T> {
    let end = Instant::now() + grace;
    loop {
        let patience = end.saturating_duration_since(Instant::now());
        if let Event::Done(value) = receive(py, events, patience).ok()? {
            return Some(value);
        }
    }
}
