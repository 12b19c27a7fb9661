//! What the planner of a search hands to its workers.

use super::collision::Plan;
use super::impulse::Walks;
use super::subcode::family::SubcodeFamily;

/// A stretch of one method, on its own random stream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub(super) number: u64,
    pub(super) arm: usize,
    pub(super) task: Task,
    /// The job ends with this many evaluations, or when it has done this much work.
    pub(super) evaluations: u64,
    pub(super) work: u64,
    /// The least weight that was known when the job was planned.
    pub(super) best: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    Exhaust,
    Walk,
    Collide(Plan),
    WalkIn(SubcodeFamily),
    Beam,
    Impulse(Walks),
}

/// A method that takes a share of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Walk,
    Collision,
    Subcodes(SubcodeFamily),
    Beam,
    Impulse(Walks),
}
