//! The measure of work by which methods are scheduled and proofs are predicted.
//!
//! The unit is about a cycle of a core with AVX-512. Work is computed from sizes and counts and
//! never timed, so every decision comes out the same on every machine.

use mindist_kernels::BLOCK;

use crate::information_set::size::Size;

/// About a second.
pub(crate) const SECOND: u64 = 3_000_000_000;

/// The work after which a step returns to its caller.
pub(crate) const STEP: u64 = 100_000;

/// The cache lines of a tableau, weighted by where they fit.
const fn lines(size: Size) -> u64 {
    let (rows, blocks) = (size.dimension as u64, size.width().div_ceil(BLOCK) as u64);
    let lines = match size.field.order() {
        2 => rows.div_ceil(8),
        ..=256 => rows,
        _ => 2 * rows,
    } * blocks;
    match lines {
        ..=700 => lines,
        701..=28_000 => 3 * lines,
        _ => 8 * lines,
    }
}

/// One pivot exchange.
pub(crate) const fn exchange(size: Size) -> u64 {
    let (p, degree) = (size.field.characteristic(), size.field.degree());
    match (p, degree) {
        (2, 1) => 40 + 2 * lines(size),
        (2, _) | (..128, 1) => 60 + 5 * lines(size) / 2,
        (..8, 2) => 80 + 7 * lines(size),
        _ => 80 + 8 * size.dimension as u64 * size.width() as u64,
    }
}

/// One scan of every row.
pub(crate) const fn scan(size: Size) -> u64 {
    30 + 2 * lines(size)
}

/// The exchanges that make a step.
pub(crate) const fn exchanges_per_step(size: Size) -> u64 {
    STEP.div_ceil(exchange(size))
}

/// Reaching a random information set from another.
pub(crate) const fn restart(size: Size) -> u64 {
    let (n, k) = (size.length as u64, size.dimension as u64);
    20 * n + (k * (n - k) / (n + 1) + 1) * exchange(size)
}
