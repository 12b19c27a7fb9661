//! Systematic forms of a code, and the moves between them.

pub(crate) mod multiples;
pub(crate) mod pivoter;
pub(crate) mod size;
pub(crate) mod tableau;
