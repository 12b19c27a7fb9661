//! Lower bounds from algebraic structure. `docs/algebraic.md` gives the arguments.

pub(crate) mod certificate;
pub(crate) mod check;
mod cyclic;
mod patterns;
mod polynomial;
mod reed_solomon;
mod roots;
pub(crate) mod structure;
#[cfg(test)]
mod tests;
