//! Carves typed slices out of a workspace that the caller lends.

use core::{mem, slice};

const LINE_WORDS: usize = 8;

/// An integer type that may live in a workspace.
pub trait Plain: Copy + sealed::Sealed {}

mod sealed {
    pub trait Sealed {}
}

macro_rules! plain {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {}
        impl Plain for $integer {}
    )*};
}
plain!(u8, u16, u32, u64);

/// The bytes of a line, in memory order.
#[inline(always)]
pub(crate) fn bytes_of(line: &[u64; LINE_WORDS]) -> &[u8; 8 * LINE_WORDS] {
    // SAFETY: the two arrays have the same size, and bytes need no alignment and take any value.
    unsafe { &*line.as_ptr().cast() }
}

/// The unused part of a workspace. Every slice it hands out starts on a cache line.
///
/// Sizes are counted in `u64` words, with saturating arithmetic, so that an absurd request asks
/// for `usize::MAX` words and is refused.
#[derive(Debug)]
pub struct Arena<'a> {
    free: &'a mut [u64],
}

impl<'a> Arena<'a> {
    /// The words that [`Arena::new`] gives up for alignment.
    pub const OVERHEAD: usize = LINE_WORDS - 1;

    /// The words that a slice of `count` values takes.
    pub const fn words<T: Plain>(count: usize) -> usize {
        count.div_ceil(LINE_WORDS * 8 / size_of::<T>()).saturating_mul(LINE_WORDS)
    }

    /// The sum of several sizes.
    pub const fn sum(mut sizes: &[usize]) -> usize {
        let mut total = 0usize;
        while let [size, rest @ ..] = sizes {
            total = total.saturating_add(*size);
            sizes = rest;
        }
        total
    }

    /// Takes over a workspace. The capacity does not depend on its address, so neither do results.
    pub fn new(workspace: &'a mut [u64]) -> Self {
        let Some(capacity) = workspace.len().checked_sub(Self::OVERHEAD) else {
            return Self { free: &mut [] };
        };
        let skip = workspace.as_ptr().addr().wrapping_neg() / 8 % LINE_WORDS;
        Self { free: &mut workspace[skip..][..capacity / LINE_WORDS * LINE_WORDS] }
    }

    /// The words still free.
    pub fn capacity(&self) -> usize {
        self.free.len()
    }

    /// An arena over the free words whose slices come back when it is dropped.
    pub fn scope(&mut self) -> Arena<'_> {
        Arena { free: self.free }
    }

    /// Takes so many words as an arena of their own.
    pub fn split(&mut self, words: usize) -> Self {
        Self { free: self.take(words) }
    }

    /// Takes `count` values with whatever they held before.
    ///
    /// # Panics
    /// If the arena is too small: callers compare it with their stated need first.
    pub fn take<T: Plain>(&mut self, count: usize) -> &'a mut [T] {
        let (taken, free) = mem::take(&mut self.free).split_at_mut(Self::words::<T>(count));
        self.free = free;
        // SAFETY: `taken` is borrowed exclusively for 'a and spans at least `count` values. `T` is
        // an integer no more aligned than `u64`, and every bit pattern is valid for both.
        unsafe { slice::from_raw_parts_mut(taken.as_mut_ptr().cast(), count) }
    }
}
