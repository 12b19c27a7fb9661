//! The orbits of a group of permutations of the columns.

/// A union-find forest, in which every column points to a lesser one of its orbit or to itself.
pub(crate) struct Orbits<'a>(&'a mut [u32]);

impl<'a> Orbits<'a> {
    /// Every column alone.
    pub fn new(parents: &'a mut [u32]) -> Self {
        (0..).zip(&mut *parents).for_each(|(column, parent)| *parent = column);
        Self(parents)
    }

    /// Goes on from what [`Orbits::finish`] gave.
    pub fn resume(least_members: &'a mut [u32]) -> Self {
        Self(least_members)
    }

    fn root(&mut self, mut column: u32) -> u32 {
        while self.0[column as usize] != column {
            self.0[column as usize] = self.0[self.0[column as usize] as usize];
            column = self.0[column as usize];
        }
        column
    }

    /// Adds a generator to the group.
    pub fn join_cycles(&mut self, image: impl Fn(u32) -> u32) {
        for column in 0..self.0.len() as u32 {
            let (a, b) = (self.root(column), self.root(image(column)));
            self.0[a.max(b) as usize] = a.min(b);
        }
    }

    /// Leaves the least column of each column's orbit in its place.
    pub fn finish(mut self) {
        for column in 0..self.0.len() {
            self.0[column] = self.root(column as u32);
        }
    }
}
