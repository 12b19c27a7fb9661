//! Disjoint sets of numbers.

use std::vec::Vec;

pub(crate) struct UnionFind {
    parents: Vec<u32>,
    /// For a root, the size of its set.
    sizes: Vec<u32>,
}

impl UnionFind {
    /// Each number below `count` in a set of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count as u32).collect(), sizes: std::vec![1; count] }
    }

    /// The least member of a number's set.
    #[inline]
    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents[a.max(b) as usize] = a.min(b);
            self.sizes[a.min(b) as usize] += self.sizes[a.max(b) as usize];
        }
    }

    /// The size of a number's set.
    pub fn size(&mut self, member: u32) -> usize {
        let root = self.root(member);
        self.sizes[root as usize] as usize
    }

    /// Whether all of these are in one set.
    pub fn holds_together(&mut self, members: &[u32]) -> bool {
        members.windows(2).all(|pair| self.root(pair[0]) == self.root(pair[1]))
    }
}
