//! The front for hosts. It adds memory, a clock, threads and checkpoints to the stepped engine.
//!
//! Imports run one way: `drive`, `progress`, `session`, then `search_run` and `proof_run`, `budget`
//! and `pool`, and last `solver` and the plain data of `outcome` and `saved`.

#[allow(dead_code)]
mod automorphisms;
mod budget;
mod checkpoint;
mod count_run;
mod drive;
mod duality;
mod fingerprint;
mod finished;
mod memory;
pub(crate) mod outcome;
mod pool;
mod prepare;
pub(crate) mod problem;
pub(crate) mod progress;
mod proof_run;
mod saved;
mod search_run;
mod session;
pub(crate) mod solver;
pub(crate) mod union_find;

pub use checkpoint::{Checkpoint, CheckpointError};
pub use outcome::{Evolution, InformationSet, Milestone, Outcome, Proof, Share, Status, Stop};
pub use problem::Problem;
pub use progress::Progress;
pub use solver::{Method, Solver};
