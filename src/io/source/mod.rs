//! The titles, comments and source code around a matrix.
//!
//! Nothing is run. Code is accepted only if all that it does with the matrix is understood.

mod calls;
mod fields;
pub mod flow;
mod place;
pub mod signs;
mod statements;
pub mod surroundings;
pub mod symbols;
