//! Structured subcodes, where light words hide from a plain search.
//!
//! Each is the set of codewords that follow a fixed pattern on some classes of columns and are zero
//! outside them. With one column for each class it is a much shorter code, which a walk soon exhausts.

pub(super) mod classes;
pub(super) mod family;
pub(super) mod folding;
pub(super) mod group;
pub(super) mod window;
