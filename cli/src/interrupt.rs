//! Ctrl-C and SIGTERM.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, process, thread};

use mindist::Update;
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::{status, terminal};

/// How long a signal waits for the search to begin, and so for a result to print.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Default)]
pub struct Interrupt {
    is_raised: Arc<AtomicBool>,
    has_begun: Arc<AtomicBool>,
}

impl Interrupt {
    pub fn catch() -> io::Result<Self> {
        let interrupt = Self::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&interrupt.is_raised))?;
        }
        let watcher = interrupt.clone();
        // Without this thread a signal still works, only later.
        let _ = thread::Builder::new().spawn(move || watcher.watch_setup());
        Ok(interrupt)
    }

    /// Nothing polls while a large matrix is first reduced, which can take minutes.
    fn watch_setup(&self) {
        while !self.has_begun.load(Ordering::Relaxed) {
            let is_raised = self.is_raised.load(Ordering::Relaxed);
            thread::sleep(if is_raised { GRACE } else { GRACE / 20 });
            if is_raised && !self.has_begun.load(Ordering::Relaxed) {
                terminal::warn("interrupted before the search began");
                process::exit(status::INTERRUPTED.into());
            }
        }
    }

    /// The answer to an update. One from the set-up has no bounds, and may be the last for long.
    pub fn answer(&self, update: &Update) -> ControlFlow<()> {
        match update.lower_bound.is_none() && update.fraction.is_none() {
            true => self.flow(),
            false => self.poll(),
        }
    }

    pub fn poll(&self) -> ControlFlow<()> {
        self.has_begun.store(true, Ordering::Relaxed);
        self.flow()
    }

    fn flow(&self) -> ControlFlow<()> {
        match self.is_raised.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}
