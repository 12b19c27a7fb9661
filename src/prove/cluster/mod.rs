//! Connected-cluster search for sparse checks, after Dumer, Kovalev and Pryadko.
//! `docs/proofs.md` gives the argument.

mod branch;
mod cover;
pub(crate) mod cuts;
mod forecast;
mod group;
pub(crate) mod grower;
mod half;
mod images;
mod lookup;
mod orbits;
mod partial;
pub(crate) mod positions;
pub(crate) mod prepared;
mod stack;
pub(crate) mod stages;
mod syndrome;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
mod trivial;
