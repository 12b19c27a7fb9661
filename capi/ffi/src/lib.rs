//! The C interface of mindist. `capi/include/mindist.h` is generated from this crate.
//!
//! # Safety
//!
//! Every function has the same contract, which the header states once: a pointer is null or valid
//! for the length given with it; a handle came from its `_init` function; and the buffer of a
//! handle is left alone while that handle, or one made from it, is in use.

#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod code;
mod field;
mod matrix;
mod memory;
mod methods;
mod search;
mod status;

pub use code::*;
pub use field::*;
pub use matrix::*;
pub use memory::{MINDIST_ALIGNMENT, mindist_alignment};
pub use search::*;
pub use status::*;
