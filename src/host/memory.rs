//! The memory of a run, within its limit.

use std::vec;
use std::vec::Vec;

use crate::error::Error;

/// What is left of a limit, in `u64` words.
#[derive(Clone, Copy, Debug)]
pub(super) struct Memory {
    pub free: usize,
    total: usize,
}

impl Memory {
    pub const UNLIMITED: Self = Self::new(usize::MAX);

    pub const fn new(total: usize) -> Self {
        Self { free: total, total }
    }

    /// The error for wanting so many words beyond those in use.
    pub fn shortage(&self, words: usize) -> Error {
        Error::Workspace {
            needed: (self.total - self.free).saturating_add(words),
            given: self.total,
        }
    }

    /// Counts words that are allocated elsewhere.
    pub fn charge(&mut self, words: usize) -> Result<(), Error> {
        self.free = self.free.checked_sub(words).ok_or(self.shortage(words))?;
        Ok(())
    }

    pub fn allocate(&mut self, words: usize) -> Result<Vec<u64>, Error> {
        self.charge(words)?;
        zeros(words)
    }
}

/// Memory whose pages are touched only when they are used.
pub(super) fn zeros(words: usize) -> Result<Vec<u64>, Error> {
    // No zeroed allocation can fail gracefully, so an unfilled one tries the size first.
    let mut trial = Vec::<u64>::new();
    trial.try_reserve_exact(words).map_err(|_| Error::Allocation { words })?;
    // After freeing a large block, glibc takes the next from its heap and clears it by hand.
    trial = core::hint::black_box(trial);
    trial.shrink_to(1);
    drop(core::hint::black_box(trial));
    Ok(vec![0; words])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_that_the_system_refuses_is_an_error() {
        let words = isize::MAX as usize / 8;
        assert_eq!(zeros(words), Err(Error::Allocation { words }));
    }
}
