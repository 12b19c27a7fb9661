//! The hash that ties results and checkpoints to their code. Saved files hold it, so it must never
//! change.

use std::vec;

use mindist_kernels::BLOCK;

use super::problem::{Given, Problem};
use crate::code::Role;
use crate::matrix::check_limits;
use crate::random::mix;

/// Past this many entries, zeros included, only the nonzero ones are hashed.
const MAX_DENSE_ENTRIES: usize = 1 << 28;

impl Problem<'_> {
    /// A hash of the field, the role and the matrices, whichever form they came in.
    pub(super) fn fingerprint(&self) -> u64 {
        let is_long =
            |matrix: Given| matrix.shape().0.saturating_mul(matrix.shape().1) > MAX_DENSE_ENTRIES;
        self.hash(if self.matrices().any(is_long) { hash_nonzero } else { hash_all })
    }

    /// Whether a saved fingerprint is this problem's. Format 1 hashed every entry of any code.
    pub(super) fn had_fingerprint(&self, saved: u64) -> bool {
        let could_be_dense = |matrix: Given| {
            let (rows, columns) = matrix.shape();
            check_limits(matrix.field(), rows, columns).is_ok()
        };
        saved == self.fingerprint()
            || (self.matrices().all(could_be_dense) && saved == self.hash(hash_all))
    }

    fn hash(&self, hash_entries: fn(u64, Given) -> u64) -> u64 {
        let field = self.matrix.field();
        let role = if self.is_observed { 2 } else { u32::from(self.role == Role::ParityCheck) };
        let mut hash = 0;
        for value in [field.order(), field.modulus().unwrap_or(0), role] {
            hash = mix(hash, value.into());
        }
        for matrix in self.matrices() {
            let (rows, columns) = matrix.shape();
            hash = hash_entries(mix(mix(hash, rows as u64), columns as u64), matrix);
        }
        hash
    }
}

/// Hashes each entry in turn or, over GF(2), each block of 64.
fn hash_all(mut hash: u64, matrix: Given) -> u64 {
    let (rows, columns) = matrix.shape();
    let per_word = if matrix.field().order() == 2 { BLOCK } else { 1 };
    let mut words = vec![0u64; columns.div_ceil(per_word)];
    for row in 0..rows {
        matrix.visit_row(row, |column, value| {
            words[column / per_word] |= u64::from(value) << (column % per_word);
        });
        for word in &mut words {
            hash = mix(hash, core::mem::take(word));
        }
    }
    hash
}

fn hash_nonzero(mut hash: u64, matrix: Given) -> u64 {
    for row in 0..matrix.shape().0 {
        matrix.visit_row(row, |column, value| {
            hash = mix(hash, (column as u64) << 16 | u64::from(value))
        });
        hash = mix(hash, u64::MAX);
    }
    hash
}
