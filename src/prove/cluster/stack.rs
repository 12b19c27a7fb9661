//! A stack with an item for each column of a partial word, in lent memory.
//!
//! The C interface keeps a prover in its caller's buffer, so the prover itself must stay small.

use core::marker::PhantomData;

use mindist_kernels::Arena;

use super::cuts::MAX_WEIGHT;

/// A value that is stored as `N` words.
pub(super) trait Item<const N: usize> {
    fn pack(self) -> [u64; N];
    fn unpack(words: [u64; N]) -> Self;
}

#[derive(Debug)]
pub(super) struct Stack<'a, T, const N: usize> {
    items: &'a mut [[u64; N]],
    height: usize,
    kind: PhantomData<T>,
}

impl<'a, T: Item<N>, const N: usize> Stack<'a, T, N> {
    pub const WORDS: usize = Arena::words::<u64>(MAX_WEIGHT * N);

    pub fn new(arena: &mut Arena<'a>) -> Self {
        Self { items: arena.take(MAX_WEIGHT * N).as_chunks_mut().0, height: 0, kind: PhantomData }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.height
    }

    pub fn clear(&mut self) {
        self.height = 0;
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items[self.height] = item.pack();
        self.height += 1;
    }

    #[inline(always)]
    pub fn top(&self) -> Option<T> {
        self.items[..self.height].last().copied().map(T::unpack)
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        self.top().inspect(|_| self.height -= 1)
    }

    /// Replaces the top item, of which there is one.
    #[inline(always)]
    pub fn replace_top(&mut self, item: T) {
        self.items[self.height - 1] = item.pack();
    }

    /// The items, from the bottom.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = T> + Clone {
        self.items[..self.height].iter().copied().map(T::unpack)
    }
}
