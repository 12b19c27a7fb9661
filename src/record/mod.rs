//! The result of a run: its JSON, its report, and the merging of several.

mod build;
pub(crate) mod counts;
pub(crate) mod fields;
mod json;
pub(crate) mod kind;
mod merge;
mod natural;
mod report;
mod shares;
pub(crate) mod text;
pub(crate) mod word;

pub use fields::Record;
