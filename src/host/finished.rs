//! The list of the stages that a shard has finished.

use std::vec::Vec;

use super::outcome::FinishedStage;
use crate::prove::description::Description;
use crate::prove::planner::ProofPlanner;
use crate::prove::stage::Stage;
use crate::prove::worker::Job;
use crate::random::mix;
use crate::schedule::jobs::{Planner, Report};

/// A planner that lists its finished stages, if it is a shard's. The engine has no memory for that.
pub(super) struct ListingPlanner<'a> {
    pub planner: ProofPlanner<'a>,
    pub finished: Vec<FinishedStage>,
}

impl ListingPlanner<'_> {
    /// Lists a stage that has just been completed, as it was described before that.
    pub fn list(&mut self, stage: &Stage, description: Description) {
        let earlier = self.finished.last().filter(|_| !description.stands_alone);
        let state = &self.planner.state;
        let aim = self.planner.aim().unwrap_or(u32::MAX);
        self.finished.push(FinishedStage {
            digest: mix(earlier.map_or(0, |earlier| earlier.digest), description.digest),
            name: description.name,
            bound: state.bound_by(stage.engine()).min(state.skipped_from).min(aim),
        });
    }
}

impl Planner for ListingPlanner<'_> {
    type Job = Job;

    fn issue(&mut self) -> Option<Job> {
        self.planner.issue()
    }

    fn fold(&mut self, job: &Job, report: Report) {
        let state = &self.planner.state;
        let is_due = !state.shard.is_whole() && self.planner.is_last_of_stage(job);
        let description = is_due.then(|| state.describe(&job.stage));
        self.planner.fold(job, report);
        // A job that settles the proof with a word leaves its stage unfinished.
        if let Some(description) = description.filter(|_| self.planner.stage.is_none()) {
            self.list(&job.stage, description);
        }
    }

    fn is_settled(&self) -> bool {
        self.planner.is_settled()
    }
}
