//! Which field a file means, and which element each entry is.

pub mod declarations;
pub mod evaluator;
pub mod modulus;
pub mod names;
pub mod polynomial;
pub mod settle;
pub mod subfield;
pub mod survey;
pub mod value;
