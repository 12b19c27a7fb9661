//! `mindist._native`: the library's `Subject`, `Settings` and `Record`, for the Python package.
//!
//! Whatever knows of NumPy, Sage or Stim is in `python/mindist/`.

#![forbid(unsafe_code)]

mod errors;
mod keywords;
mod matrix;
mod record;
mod subject;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::keywords::{Reader, Settings};
    #[pymodule_export]
    use crate::matrix::Matrix;
    #[pymodule_export]
    use crate::record::Record;
    #[pymodule_export]
    use crate::subject::Subject;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command-line program, and gives its exit status.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| mindist_cli::main(arguments))
    }
}
