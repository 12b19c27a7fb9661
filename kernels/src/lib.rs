//! Finite-field arithmetic and SIMD row operations behind the `mindist` crate.
//!
//! This crate is an implementation detail: depend on `mindist`, which pins its exact version.
//!
//! Each algorithm is written once, in safe code, over the vector primitives of the private `Isa`
//! trait. [`Kernels`] binds them to a field and a [`Backend`], once. After that an operation costs
//! one indirect call, whether it touches a whole matrix or a single row.
//!
//! Imports run one way. Each line uses only those above it:
//!
//! ```text
//! arena, field, matrix     storage and scalars
//! isa, operations          vector primitives; the interface of the row operations
//! bits, lanes              the row operations over GF(2), and over every other field
//! suite, backend           those for one instruction set; the choice of the set
//! kernels, sums, task      what callers use
//! ```
//!
//! A *word* is always a `u64` here: this crate knows nothing of codewords.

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
mod operations;
mod suite;
mod sums;
mod task;

pub use arena::{Arena, Plain};
pub use backend::{Backend, BackendError};
pub use field::{Field, FieldError, Tables};
pub use kernels::Kernels;
pub use matrix::{BLOCK, Matrix, Row};
pub use operations::{Hit, Scan};
pub use sums::{
    Buckets, CHUNK_BITS, Layout, MAX_BOUNDED_LIMIT, MAX_PLANE_LIMIT, MAX_SKETCH_WORDS, OnLight,
    OnMatch, PLANE_SLOTS, Packing, Poll, RowPair, Sums, Votes, bounded_chunks,
};
pub use task::Task;

/// Whether there is an operating system. Bare metal has little flash, stack and RAM to trade for
/// speed.
pub const ON_HOST: bool = cfg!(not(target_os = "none"));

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

/// Repeats a block for each value, where the compiler would not unroll a loop: one with a long body,
/// or with an `Isa::pin`.
macro_rules! unrolled {
    ([$($value:literal),*], |$name:ident| $body:block) => {$({
        let $name: usize = $value;
        $body
    })*};
}
use unrolled;
