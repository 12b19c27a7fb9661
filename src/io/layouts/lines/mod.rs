//! A row on each line: plain text, CSV, GAP's `Display`, MATLAB's display, and the inside of LaTeX.

mod header;
mod line;
mod rows;

pub use line::{Line, Lines};
