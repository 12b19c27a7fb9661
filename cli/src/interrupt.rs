//! Ctrl-C and SIGTERM.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{io, process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::{status, terminal};

/// How long a signal waits for the search to begin, and so for a result to print.
const GRACE: Duration = Duration::from_secs(2);

#[derive(Clone, Default)]
pub struct Interrupt {
    is_raised: Arc<AtomicBool>,
    is_polled: Arc<AtomicBool>,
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
        while !self.is_polled.load(Ordering::Relaxed) {
            let is_raised = self.is_raised.load(Ordering::Relaxed);
            thread::sleep(if is_raised { GRACE } else { GRACE / 20 });
            if is_raised && !self.is_polled.load(Ordering::Relaxed) {
                terminal::warn("interrupted before the search began");
                process::exit(status::INTERRUPTED.into());
            }
        }
    }

    pub fn poll(&self) -> ControlFlow<()> {
        self.is_polled.store(true, Ordering::Relaxed);
        match self.is_raised.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}
