//! The cut `images`: a finished cluster lies in no lightest word, and nor does any image of it.
//!
//! Images are not listed in full. A *pattern* is an image that holds a root. When a column joins
//! the word, one symmetry carries the root of that column to it, with all the patterns of that root.

use mindist_kernels::Arena;

use super::group::Group;
use super::partial::Partial;

/// The largest finished clusters that are remembered. Five saves 1% more of the tree.
const BINARY_CLUSTER: usize = 4;
/// Over other fields a cluster is finished for given values, which patterns do not hold. A pair is
/// finished for all: the first is one by scaling, and every second one has been tried.
const OTHER_CLUSTER: usize = 2;
/// Every node reads all patterns, so more would cost more than they save.
const MOST_PATTERNS: usize = 128;

/// A root, then the other columns in increasing order, then that root again to fill the array.
type Pattern = [u32; BINARY_CLUSTER];

#[derive(Debug)]
pub(super) struct Images<'a> {
    group: Group<'a>,
    roots: &'a [u32],
    largest: usize,
    patterns: &'a mut [Pattern],
    /// Patterns are added at the end, and forgotten by lowering this.
    pub count: usize,
}

impl<'a> Images<'a> {
    pub const WORDS: usize = Arena::words::<u32>(MOST_PATTERNS * BINARY_CLUSTER);

    pub fn new(group: Group<'a>, roots: &'a [u32], is_binary: bool, arena: &mut Arena<'a>) -> Self {
        let largest = if is_binary { BINARY_CLUSTER } else { OTHER_CLUSTER };
        let (patterns, _) = arena.take(MOST_PATTERNS * BINARY_CLUSTER).as_chunks_mut();
        Self { group, roots, largest, patterns, count: 0 }
    }

    /// Remembers that the partial word with one more column is finished, if that is a small
    /// cluster, and bans what would complete an image of it.
    #[inline(always)]
    pub fn finish(&mut self, last: u32, partial: &mut Partial) {
        if partial.weight() < self.largest {
            self.remember(last, partial);
        }
    }

    fn remember(&mut self, last: u32, partial: &mut Partial) {
        let (known, weight) = (self.count, partial.weight());
        let mut cluster = [last; BINARY_CLUSTER];
        cluster.iter_mut().zip(partial.entries()).for_each(|(slot, entry)| *slot = entry.0);
        let cluster = &cluster[..=weight];
        for (place, &column) in cluster.iter().enumerate() {
            for images in self.group.carrying_to_root(column) {
                let mut pattern = [self.roots[column as usize]; BINARY_CLUSTER];
                (0..=weight).for_each(|at| pattern[at] = images[cluster[at] as usize]);
                pattern.swap(0, place);
                pattern[1..=weight].sort_unstable();
                self.insert(pattern, known);
            }
        }
        // The word is smaller than these patterns, so it cannot hold one.
        for &column in &cluster[..weight] {
            self.apply(known, column, partial);
        }
    }

    fn insert(&mut self, pattern: Pattern, first: usize) {
        if self.count < MOST_PATTERNS && !self.patterns[first..self.count].contains(&pattern) {
            self.patterns[self.count] = pattern;
            self.count += 1;
        }
    }

    /// Bans the columns that would complete an image through a column of the word, for the
    /// patterns from `first` on. Says whether the word itself holds no such image.
    #[inline(always)]
    pub fn apply(&self, first: usize, column: u32, partial: &mut Partial) -> bool {
        let Some(images) = self.group.carrying_root_to(column) else {
            return true;
        };
        let root = self.roots[column as usize];
        for pattern in self.patterns[first..self.count].iter().filter(|pattern| pattern[0] == root)
        {
            let (mut missing, mut absent) = (0, column);
            for &other in &pattern[1..] {
                let image = images[other as usize];
                let is_missing = !partial.is_member(image);
                missing += usize::from(is_missing);
                absent = if is_missing { image } else { absent };
            }
            match missing {
                0 => return false,
                1 => partial.ban(absent),
                _ => {}
            }
        }
        true
    }
}
