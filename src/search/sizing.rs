//! How long a job of each method is.

use super::collision::Plan;
use super::job::{Kind, Task};
use super::structure::{draw_work, folding_shape, tableau_size};
use super::subcode::folding::Folding;
use super::{beam, impulse, walk};
use crate::code::forms::Forms;
use crate::information_set::size::Size;
use crate::schedule::work;

/// Jobs grow to this much work or, for a walk, this many steps if that is more.
const FULL_JOB: u64 = 20_000_000;
const FULL_WALK: u64 = 15_000;
/// A job goes on for at least this many times the work of setting it up.
const SETUPS: u64 = 3;

/// What turns a method into a job.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sizing {
    pub job_work: u64,
    pub plan: Plan,
    /// The least weight so far.
    pub best: u32,
}

impl Sizing {
    /// The work beyond which jobs do not grow.
    pub fn full_job(forms: Forms) -> u64 {
        FULL_JOB.max(FULL_WALK * walk::step_work(tableau_size(forms)))
    }

    /// The task, evaluations and work of a job.
    pub fn describe(&self, forms: Forms, kind: Kind) -> (Task, u64, u64) {
        let size = forms.size();
        // Only a walk gains from going on for long, and threads share short jobs more evenly.
        let short = self.job_work.min(FULL_JOB);
        let (task, setup, each, work) = match kind {
            Kind::Walk => (Task::Walk, work::restart(size), walk::step_work(size), self.job_work),
            Kind::Collision => {
                (Task::Collide(self.plan), work::restart(size), self.plan.work, short)
            }
            Kind::Subcodes(family) => {
                let shrink = |count: usize| count.div_ceil(family.shrinkage(size.length));
                let folded =
                    Size { length: shrink(size.length), dimension: shrink(size.dimension), ..size };
                let shape = folding_shape(forms, family);
                let each = walk::step_work(Size { tags: shape.tags, ..folded });
                let work = self.job_work.min(FULL_JOB.max(FULL_WALK * each));
                let work = if forms.sparse().is_some() { work } else { self.job_work };
                (Task::WalkIn(family), draw_work(forms) + Folding::work(shape), each, work)
            }
            // These two end by their work alone.
            Kind::Beam => {
                return (Task::Beam, u64::MAX, short.max(beam::ROOT_WORK).max(size.length as u64));
            }
            Kind::Impulse(walks) => {
                let setup =
                    forms.sparse().map_or(0, |code| impulse::propagation_work(&code.checks));
                let least = SETUPS * setup + work::restart(tableau_size(forms));
                return (Task::Impulse(walks), u64::MAX, short.max(least));
            }
        };
        let evaluations = (work.max(SETUPS * setup) / each).max(1);
        (task, evaluations, setup + evaluations * each)
    }
}
