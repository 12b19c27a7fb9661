//! The search tree of connected clusters.
//!
//! A node is a partial word. While it fails a check, any codeword that extends it is nonzero in
//! another column of that check, so the children try each such column and value. Once a column
//! has been tried, its later siblings may assume that it is zero.

use bitvec::prelude::{BitSlice, Lsb0};
use bitvec::view::BitView;
use mindist_kernels::{Arena, Tables};

use super::graph::Graph;

/// The heaviest words that cluster search looks for.
pub(crate) const MAX_WEIGHT: usize = 96;

/// One column of the partial word, and the progress through the children of that node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub column: u32,
    pub value: u16,
    /// The failed check that the children mend, and which of its columns were free to try.
    check: u32,
    choices: u64,
    /// The columns still to try, and the next value for the first of them.
    untried: u64,
    next_value: u16,
}

/// The part of the tree's state that is not in its arrays.
#[derive(Clone, Debug, Default)]
pub(super) struct Path {
    pub frames: heapless::Vec<Frame, MAX_WEIGHT>,
    failed: usize,
}

pub(super) struct Tree<'a> {
    graph: Graph<'a>,
    tables: Tables<'a>,
    /// The weight up to which words are sought.
    limit: usize,
    pub path: &'a mut Path,
    syndrome: &'a mut [u16],
    /// The columns that are in the word or are known to be zero.
    taken: &'a mut BitSlice<u32, Lsb0>,
    /// For each check, the number of its columns that are not taken.
    free: &'a mut [u8],
}

impl<'a> Tree<'a> {
    pub const fn words(checks: usize, length: usize) -> usize {
        Arena::words::<u16>(checks)
            + Arena::words::<u32>(length.div_ceil(32))
            + Arena::words::<u8>(checks)
    }

    /// Lays the arrays over an arena, where they keep what they held.
    pub fn over(
        graph: Graph<'a>,
        tables: Tables<'a>,
        limit: usize,
        path: &'a mut Path,
        arena: &mut Arena<'a>,
    ) -> Self {
        let syndrome = arena.take(graph.check_count());
        let taken = arena.take::<u32>(graph.orbits.len().div_ceil(32)).view_bits_mut();
        Self { graph, tables, limit, path, syndrome, taken, free: arena.take(graph.check_count()) }
    }

    /// Empties the word, and rules out the orbits before the root's: their words have been seen.
    pub fn plant(&mut self, root: u32) {
        *self.path = Path::default();
        self.syndrome.fill(0);
        self.taken.fill(false);
        for (check, free) in (0..).zip(&mut *self.free) {
            *free = self.graph.columns_of(check).len() as u8;
        }
        for (column, &orbit) in (0..).zip(self.graph.orbits) {
            if orbit < root || column == root {
                self.set_taken(column, true);
            }
        }
    }

    #[inline]
    fn set_taken(&mut self, column: u32, taken: bool) {
        self.taken.set(column as usize, taken);
        for (check, _) in self.graph.checks_of(column) {
            let free = &mut self.free[check as usize];
            *free = if taken { *free - 1 } else { *free + 1 };
        }
    }

    #[inline]
    fn sum(&self, check: u32, entry: u16, value: u16) -> u16 {
        let old = self.syndrome[check as usize];
        if self.tables.field().order() == 2 {
            old ^ 1
        } else {
            self.tables.add(old, self.tables.mul(entry, value))
        }
    }

    /// The checks that would fail with one more entry.
    #[inline]
    fn failed_with(&self, column: u32, value: u16) -> usize {
        self.graph.checks_of(column).fold(self.path.failed, |failed, (check, entry)| {
            failed + usize::from(self.sum(check, entry, value) != 0)
                - usize::from(self.syndrome[check as usize] != 0)
        })
    }

    #[inline]
    fn add(&mut self, column: u32, value: u16) {
        for (check, entry) in self.graph.checks_of(column) {
            let sum = self.sum(check, entry, value);
            let old = core::mem::replace(&mut self.syndrome[check as usize], sum);
            self.path.failed = self.path.failed + usize::from(sum != 0) - usize::from(old != 0);
        }
    }

    /// Whether a child could still become a codeword: a column mends only the checks that it is in.
    #[inline]
    pub fn is_viable(&self, column: u32, value: u16) -> bool {
        self.failed_with(column, value)
            <= (self.limit - self.path.frames.len() - 1) * self.graph.column_weight
    }

    /// Descends to a viable child, or to the root, and says whether it is a codeword.
    ///
    /// A codeword has no children. If it is part of a longer one, the rest is a codeword too, and
    /// one of the two is outside the subcode whenever their sum is.
    pub fn push(&mut self, column: u32, value: u16) -> bool {
        self.add(column, value);
        let mut frame = Frame { column, value, check: 0, choices: 0, untried: 0, next_value: 1 };
        if self.path.failed > 0 {
            // The failed check with the fewest free columns branches least.
            let mut fewest = u64::MAX;
            for member in self.path.frames.iter().chain([&frame]) {
                for (check, _) in self.graph.checks_of(member.column) {
                    let holds = u64::from(self.syndrome[check as usize] == 0);
                    fewest = fewest.min(
                        holds << 40 | u64::from(self.free[check as usize]) << 32 | u64::from(check),
                    );
                }
            }
            frame.check = fewest as u32;
            for (place, &column) in self.graph.columns_of(frame.check).iter().enumerate() {
                frame.choices |= u64::from(!self.taken[column as usize]) << place;
            }
            frame.untried = frame.choices;
        }
        self.path.frames.extend([frame]);
        self.path.failed == 0
    }

    /// Returns to the parent.
    pub fn pop(&mut self) {
        if let Some(frame) = self.path.frames.pop() {
            let begun = frame.untried
                & frame.untried.wrapping_neg()
                & u64::from(frame.next_value == 1).wrapping_sub(1);
            let mut tried = frame.choices & !frame.untried | begun;
            while tried != 0 {
                self.set_taken(
                    self.graph.columns_of(frame.check)[tried.trailing_zeros() as usize],
                    false,
                );
                tried &= tried - 1;
            }
            self.add(frame.column, self.tables.neg(frame.value));
        }
    }

    /// The current node's next child, viable or not. Its column stays taken until the node is left.
    #[inline]
    pub fn next_child(&mut self) -> Option<(u32, u16)> {
        let last_value = (self.tables.field().order() - 1) as u16;
        let frame = self.path.frames.last_mut().filter(|frame| frame.untried != 0)?;
        let column = self.graph.columns_of(frame.check)[frame.untried.trailing_zeros() as usize];
        let value = frame.next_value;
        if value == last_value {
            (frame.untried, frame.next_value) = (frame.untried & (frame.untried - 1), 1);
        } else {
            frame.next_value += 1;
        }
        if value == 1 {
            self.set_taken(column, true);
        }
        Some((column, value))
    }

    /// The number of viable children of a node just reached, among values up to `last_value`.
    pub fn viable_children(&self, last_value: u16) -> usize {
        let Some(frame) = self.path.frames.last() else { return 0 };
        let places = (0..u64::BITS as usize).filter(|place| frame.choices >> place & 1 == 1);
        let columns = places.map(|place| self.graph.columns_of(frame.check)[place]);
        columns
            .map(|column| (1..=last_value).filter(|&value| self.is_viable(column, value)).count())
            .sum()
    }

    /// Passes over the children before one of those, and returns it.
    pub fn viable_child(&mut self, mut index: usize, last_value: u16) -> Option<(u32, u16)> {
        loop {
            let (column, value) = self.next_child()?;
            if value <= last_value && self.is_viable(column, value) {
                let Some(rest) = index.checked_sub(1) else { return Some((column, value)) };
                index = rest;
            }
            if let Some(frame) =
                self.path.frames.last_mut().filter(|frame| frame.next_value > last_value)
            {
                (frame.untried, frame.next_value) = (frame.untried & (frame.untried - 1), 1);
            }
        }
    }
}
