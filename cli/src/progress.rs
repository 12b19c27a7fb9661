//! The progress bar, on standard error and only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use mindist::Update;

use crate::terminal;

const STEPS: u64 = 1000;

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(is_quiet: bool) -> Self {
        Self(if is_quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS) })
    }

    /// Takes the bar away while something is printed.
    pub fn suspend(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    pub fn show(&self, update: &Update) {
        if let Some(warning) = &update.warning {
            self.0.suspend(|| terminal::relay(warning));
        }
        if self.0.is_hidden() {
            return;
        }
        let template = match update.fraction {
            Some(_) => "[{bar:16}] {wide_msg}",
            None => "{elapsed_precise} {wide_msg}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style.progress_chars("=> "));
        }
        self.0.set_position((update.fraction.unwrap_or(0.0) * STEPS as f64) as u64);
        self.0.set_message(update.text.clone());
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
