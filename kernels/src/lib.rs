//! Finite-field arithmetic and SIMD row operations behind the `mindist` crate.
//!
//! This crate is an implementation detail: depend on `mindist`, which pins its exact version.
//!
//! Each algorithm is written once, in safe code, over the vector primitives of the private `Isa`
//! trait. [`Kernels`] binds them to a field and a [`Backend`], once, and then dispatches on
//! operations that touch a whole matrix.

#![no_std]
#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod arena;
mod backend;
mod bits;
mod field;
#[allow(unsafe_code)]
mod isa;
mod kernels;
mod lanes;
mod matrix;
mod sums;
mod task;

pub use arena::{Arena, Plain};
pub use backend::{Backend, BackendError};
pub use field::{Field, FieldError, Tables};
pub use kernels::{Hit, Kernels, Scan};
pub use matrix::{BLOCK, Matrix, Row};
pub use sums::{Buckets, Layout, MAX_SKETCH_WORDS, OnMatch, Packing, Sums};
pub use task::Task;

/// Whether to specialise loops by length. Bare metal would rather keep its flash.
const UNROLL: bool = cfg!(not(target_os = "none"));

/// Evaluates `$body` with `$name` bound to `$value` as a constant, so that the loops it bounds
/// unroll and their state stays in registers. Lengths above `$max` are left out of the build.
macro_rules! with_length {
    ($value:expr, $max:expr, [$($length:literal),*], |$name:ident| $body:expr) => {
        match $value {
            $($length if const { $length <= $max } => {
                const $name: usize = $length;
                $body
            })*
            _ => unreachable!(),
        }
    };
}
use with_length;
