//! Exact numbers of light words. `docs/counting.md` gives the arguments.

pub(crate) mod census;
pub(crate) mod choice;
mod clusters;
pub(crate) mod enumerator;
mod halves;
pub(crate) mod harvest;
mod images;
mod levels;
mod rotations;
mod span;
#[cfg(test)]
mod tests;
