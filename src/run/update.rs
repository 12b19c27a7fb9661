//! What a front is told while a run goes on.

use std::format;
use std::string::String;
use std::vec::Vec;

use crate::host::{Progress, Status};
use crate::message::Message;
use crate::record::kind::Part;
use crate::record::text::{bounds, counted, duration};

/// The state of a run, about twenty times a second and once at its end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Update {
    /// One line for a progress bar, with the bounds and the work so far.
    pub text: String,
    /// How much of the nearest limit is used, if there is one.
    pub fraction: Option<f64>,
    /// The proven lower bound, on the least of the distances that are solved. `None` if it is not
    /// known yet, and for several runs or codes.
    pub lower_bound: Option<u32>,
    /// The same for the weight of the lightest word.
    pub upper_bound: Option<u32>,
    /// Something that went wrong and does not end the run, such as a checkpoint that was not saved.
    pub warning: Option<Message>,
}

impl Update {
    /// `scale` is that of the reduction.
    pub(super) fn of_run(parts: &[Part], scale: u32, progress: &Progress) -> Self {
        let statuses = progress.statuses();
        let mut items = Vec::new();
        for (part, status) in parts.iter().zip(statuses) {
            let [lower, upper] = [status.lower_bound, status.upper_bound]
                .map(|bound| bound.map(|bound| bound.div_ceil(scale)));
            items.push(bounds(part.symbol(), lower, upper));
        }
        let proof_seconds = statuses.iter().filter_map(|status| status.proof_seconds);
        let count_seconds = statuses.iter().filter_map(|status| status.count_seconds);
        items.push(
            match (count_seconds.reduce(|a, b| a + b), proof_seconds.reduce(|a, b| a + b)) {
                (Some(seconds), _) => format!("count predicted to end in {}", duration(seconds)),
                (_, Some(seconds)) => format!("proof predicted to end in {}", duration(seconds)),
                _ => counted(statuses.iter().map(|status| status.evaluations).sum(), "evaluation"),
            },
        );
        if let Some(generation) = statuses[0].generation {
            items.push(format!("generation {generation}"));
        }
        let least = |bound: fn(&Status) -> Option<u32>| {
            statuses.iter().filter_map(bound).min().map(|bound| bound.div_ceil(scale))
        };
        Self {
            lower_bound: least(|status| status.lower_bound),
            upper_bound: least(|status| status.upper_bound),
            ..Self::new(items.join(", "), progress.fraction())
        }
    }

    fn new(text: String, fraction: Option<f64>) -> Self {
        Self { text, fraction, lower_bound: None, upper_bound: None, warning: None }
    }

    pub(super) fn of_setup() -> Self {
        Self::new("setting up".into(), None)
    }

    pub(super) fn of_codes(finished: usize, codes: usize) -> Self {
        let fraction = Some(finished as f64 / codes as f64);
        Self::new(format!("{finished} of {codes} codes"), fraction)
    }

    pub(super) fn of_runs(finished: u32, runs: u32) -> Self {
        let fraction = Some(f64::from(finished) / f64::from(runs));
        Self::new(format!("{finished} of {runs} runs"), fraction)
    }
}
