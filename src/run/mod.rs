//! From a subject and settings to a record: what the command line and the bindings call.

mod checkpoint_file;
mod floor;
mod settings;
mod solve;
mod update;

pub use settings::{Settings, Side};
pub use update::Update;
