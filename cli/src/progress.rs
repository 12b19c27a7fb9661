//! The progress bar, on standard error and only on a terminal.

use indicatif::{ProgressBar, ProgressStyle};
use mindist::{Progress, Status};

use crate::input::Part;
use crate::terminal::{self, bounds, counted, duration};

const STEPS: u64 = 1000;

pub struct Bar(ProgressBar);

impl Bar {
    pub fn new(is_quiet: bool) -> Self {
        Self(if is_quiet { ProgressBar::hidden() } else { ProgressBar::new(STEPS) })
    }

    fn update(&self, fraction: Option<f64>, message: String) {
        let template = if fraction.is_some() {
            "[{bar:16}] {wide_msg}"
        } else {
            "{elapsed_precise} {wide_msg}"
        };
        self.0.set_style(
            ProgressStyle::with_template(template)
                .map_or(ProgressStyle::default_bar(), |style| style.progress_chars("=> ")),
        );
        self.0.set_position((fraction.unwrap_or(0.0) * STEPS as f64) as u64);
        self.0.set_message(message);
    }

    pub fn show(&self, parts: &[Part], progress: &Progress) {
        let statuses = progress.statuses();
        let describe = |(part, status): (&Part, &Status)| {
            bounds(part.symbol(), status.lower_bound, status.upper_bound)
        };
        let mut items: Vec<String> = parts.iter().zip(statuses).map(describe).collect();
        items.push(
            match statuses.iter().filter_map(|status| status.proof_seconds).reduce(|a, b| a + b) {
                Some(seconds) => format!("proof predicted to end in {}", duration(seconds)),
                None => {
                    counted(statuses.iter().map(|status| status.evaluations).sum(), "evaluation")
                }
            },
        );
        items.extend(statuses[0].generation.map(|generation| format!("generation {generation}")));
        self.update(progress.fraction(), items.join(", "));
    }

    pub fn show_runs(&self, finished: u32, runs: usize) {
        self.update(Some(f64::from(finished) / runs as f64), format!("{finished} of {runs} runs"));
    }

    pub fn warn(&self, message: String) {
        self.0.suspend(|| terminal::warn(message));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
