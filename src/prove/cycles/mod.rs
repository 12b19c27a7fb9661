//! Shortest cycles, for codes in which no column is in more than two checks.
//! `docs/proofs.md` gives the argument.

pub(crate) mod network;
pub(crate) mod search;
#[cfg(test)]
mod tests;
