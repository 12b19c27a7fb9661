//! The C interface of mindist. `capi/include/mindist.h` is generated from this crate.
//!
//! # Safety
//!
//! Every function has the same contract, which the header states once. Each `SAFETY` comment names
//! the parts that it relies on:
//!
//! - **Pointers**: a pointer is null, or valid during the call for the length given with it, which
//!   is one value if none is given.
//! - **Handles**: a handle that is not null came from an `_init` function, if perhaps the wrong one.
//! - **Buffers**: the buffer of a handle is left alone, and where it is, while that handle or one
//!   made from it is in use.
//! - **Threads**: a call that takes a handle that is not const has that handle to itself.

#![no_std]
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

#[cfg(feature = "std")]
extern crate std;

mod code;
mod field;
mod form;
mod matrix;
mod memory;
mod methods;
mod search;
mod sparse;
mod status;

pub use code::*;
pub use field::*;
pub use matrix::*;
pub use memory::{MINDIST_ALIGNMENT, mindist_alignment};
pub use search::*;
pub use sparse::*;
pub use status::*;
