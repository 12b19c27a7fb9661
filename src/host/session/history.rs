//! The bounds of a session over time.

use std::time::Duration;
use std::vec::Vec;

use crate::host::outcome::Milestone;
use crate::host::saved::SavedMilestone;

/// Sums of durations up to this many seconds cannot overflow.
const MAX_SECONDS: f64 = 1e15;

/// A milestone for each change of a bound, oldest first.
#[derive(Default)]
pub(super) struct History(Vec<Milestone>);

impl History {
    /// Notes a word's weight, if it is a record.
    pub fn note_weight(&mut self, when: Duration, weight: u32) {
        let last = self.0.last();
        if last.is_none_or(|last| weight < last.upper_bound) {
            self.note_bounds(when, last.map_or(1, |last| last.lower_bound), weight);
        }
    }

    /// Notes the bounds, if they have changed.
    pub fn note_bounds(&mut self, when: Duration, lower_bound: u32, upper_bound: u32) {
        let last = self.0.last().map(|last| (last.lower_bound, last.upper_bound));
        if last != Some((lower_bound, upper_bound)) {
            self.0.push(Milestone { seconds: when.as_secs_f64(), lower_bound, upper_bound });
        }
    }

    /// The milestones, without those of lighter words that came from jobs that do not count.
    pub fn down_to(&self, weight: u32) -> Vec<Milestone> {
        self.0.iter().filter(|milestone| milestone.upper_bound >= weight).copied().collect()
    }

    /// When a word this light was first met.
    pub fn first_time(&self, weight: u32) -> Duration {
        let first = self.0.iter().find(|milestone| milestone.upper_bound <= weight);
        first.map_or(Duration::ZERO, |milestone| duration(milestone.seconds))
    }

    pub fn save(&self) -> Vec<SavedMilestone> {
        let save = |&Milestone { seconds, lower_bound, upper_bound }| SavedMilestone {
            seconds,
            lower_bound,
            upper_bound,
        };
        self.0.iter().map(save).collect()
    }

    pub fn restore(saved: &[SavedMilestone]) -> Self {
        let restore = |&SavedMilestone { seconds, lower_bound, upper_bound }| Milestone {
            seconds,
            lower_bound,
            upper_bound,
        };
        Self(saved.iter().map(restore).collect())
    }
}

/// The duration of seconds that may come from a file, and so be anything.
pub(super) fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.min(MAX_SECONDS)).unwrap_or_default()
}
