//! The minimum distance of a linear code.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(any(feature = "std", test))]
extern crate std;

mod chances;
mod code;
mod error;
mod finds;
mod fixed;
mod greedy;
#[cfg(feature = "std")]
mod host;
#[cfg(feature = "std")]
pub mod io;
mod jobs;
mod matrix;
mod multiples;
mod prove;
mod random;
mod search;
mod symmetry;
mod tableau;
#[cfg(test)]
mod testing;
mod work;

pub use code::{Code, Role, Size};
pub use error::Error;
pub use fixed::{Fixed, fixed_words};
#[cfg(feature = "std")]
pub use host::*;
pub use matrix::{Matrix, matrix_words, rref_words};
pub use mindist_kernels::{Backend, BackendError, Field, FieldError};
pub use prove::Prover;
pub use random::DefaultRng;
pub use search::genetic::{Genetic, GeneticOptions};
pub use search::{Search, SearchOptions, Strategy};
