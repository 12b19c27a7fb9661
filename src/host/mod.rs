//! The front for hosts. It adds memory, a clock, threads and checkpoints to the stepped engine.

#[allow(dead_code)]
mod automorphisms;
mod budget;
mod checkpoint;
mod outcome;
mod pool;
mod problem;
mod progress;
mod prover;
mod searcher;
mod session;
mod solver;

pub use checkpoint::{Checkpoint, CheckpointError};
pub use outcome::{Evolution, InformationSet, Milestone, Outcome, Proof, Share, Stop};
pub use problem::Problem;
pub use progress::{Progress, Status};
pub use solver::{Method, Solver};
