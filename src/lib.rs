//! The minimum distance of a linear code over any finite field, with a codeword as evidence.
//!
//! On a host, `Solver` takes care of memory, clock and threads:
//!
//! ```
//! # #[cfg(feature = "std")] {
//! use mindist::{Problem, Solver, io::Reader};
//!
//! let file = Reader::new().read(b"1101000\n0110100\n0011010\n0001101")?.into_matrix()?;
//! let outcome = Solver::new().solve(Problem::new(&file.matrix, file.role))?;
//! assert_eq!((outcome.lower_bound, outcome.upper_bound), (Some(3), Some(3)));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `Settings::run` does all that the command line does: it takes a `Subject`, which is a code of any
//! kind, and gives a `Record`, which has the report and the JSON and can be merged and verified.
//!
//! Without the default features the crate is `no_std` and never allocates. [`Fixed`] holds all the
//! memory of the genetic algorithm. For the other methods, lend memory to a [`Matrix`], a [`Code`],
//! and a [`Genetic`], [`Search`] or [`Prover`], and step it.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(feature = "std")]
mod algebra;
mod code;
#[cfg(feature = "std")]
mod count;
mod error;
#[cfg(feature = "std")]
mod host;
mod information_set;
#[cfg(feature = "std")]
pub mod io;
mod limits;
mod matrix;
#[cfg(feature = "std")]
mod message;
mod prove;
mod random;
#[cfg(feature = "std")]
mod record;
#[cfg(feature = "std")]
mod run;
mod schedule;
mod search;
#[cfg(feature = "std")]
mod sorting;
#[cfg(feature = "std")]
mod subject;
#[cfg(test)]
mod testing;

pub use code::sparse::SparseCode;
pub use code::{Code, Role};
pub use error::Error;
#[cfg(feature = "std")]
pub use host::{
    Checkpoint, CheckpointError, Evolution, InformationSet, Method, Milestone, Outcome, Problem,
    Progress, Proof, Share, Solver, Status, Stop,
};
pub use information_set::size::Size;
#[cfg(feature = "std")]
pub use matrix::AnyMatrix;
pub use matrix::{Matrix, SparseMatrix, matrix_words, rref_words};
#[cfg(feature = "std")]
pub use message::Message;
pub use mindist_kernels::{Backend, BackendError, Field, FieldError};
pub use prove::Prover;
/// The traits of the generators that [`Genetic::with_rng`] takes.
pub use rand_core;
pub use random::DefaultRng;
#[cfg(feature = "std")]
pub use record::Record;
#[cfg(feature = "std")]
pub use run::{Answer, Settings, Side, Update};
pub use search::Search;
pub use search::genetic::fixed::{Fixed, fixed_words};
pub use search::genetic::{Genetic, GeneticOptions};
pub use search::options::{SearchOptions, Strategy};
#[cfg(feature = "std")]
pub use subject::{Collection, Subject, verify::Verdict};
