//! Files that hold other files or several arrays: gzip, `.npz`, `.mat` and `.xlsx`.

mod budget;
mod mat;
mod members;
mod npz;
mod unpack;
mod xlsx;
mod zip;

pub use members::Members;
pub use unpack::{gunzip, unpack};
