//! From a subject and settings to a record: what the command line and the bindings call.

mod checkpoint_file;
mod each;
mod floor;
mod settings;
mod solve;
mod update;

pub use each::Answer;
pub use settings::{Settings, Side};
pub use update::Update;
