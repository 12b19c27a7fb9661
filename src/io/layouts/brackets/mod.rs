//! Rows in brackets: what NumPy, GAP, Magma, Sage, MATLAB, Julia and PARI print or accept.

pub mod find;
mod shape;
mod walk;

pub use shape::Brackets;
