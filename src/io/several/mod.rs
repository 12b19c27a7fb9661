//! A text that holds several codes, cut into one text for each.

mod matrices;
mod sections;

pub use sections::{Section, Sections};
