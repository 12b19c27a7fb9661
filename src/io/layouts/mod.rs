//! Where the entries of a matrix are, in each kind of file.
//!
//! A layout only walks over entries. What they mean is decided elsewhere, in the same way for all.

pub mod alist;
pub mod brackets;
pub mod challenge;
pub mod expression;
pub mod grid;
pub mod held;
pub mod layout;
pub mod lines;
pub mod market;
pub mod npy;
mod numeric;
pub mod pauli;
mod prose;
pub mod qldpc;
pub mod stim;
pub mod unspaced;
