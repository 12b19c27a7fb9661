//! Where the entries of a matrix are, in each kind of file.
//!
//! A layout only walks over entries. What they mean is decided elsewhere, in the same way for all.

pub mod alist;
pub mod array;
pub mod brackets;
pub mod challenge;
pub mod coordinates;
pub mod gaps;
pub mod grid;
pub mod held;
pub mod latex;
pub mod layout;
pub mod lines;
pub mod market;
pub mod npy;
mod numeric;
pub mod pauli;
pub mod prose;
pub mod qc;
pub mod qldpc;
pub mod stim;
pub mod unspaced;
