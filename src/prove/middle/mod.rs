//! Meet in the middle on the columns of a parity-check matrix. `docs/algebraic.md` gives the argument.

pub(crate) mod matcher;
pub(crate) mod plan;
mod side;
pub(crate) mod stages;
mod table;
pub(crate) mod terms;
#[cfg(test)]
mod tests;
