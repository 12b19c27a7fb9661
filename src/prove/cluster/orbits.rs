//! The orbits of the columns, in the order in which clusters grow from them.

use core::cmp::Reverse;

use mindist_kernels::Arena;

use crate::prove::graph::Graph;

#[derive(Clone, Copy, Debug)]
pub(super) struct Orbits<'a> {
    /// The *root* of each column: the least column of its orbit.
    pub roots: &'a [u32],
    /// The columns of orbit i are `members[starts[i]..starts[i + 1]]`, with the root first.
    members: &'a [u32],
    starts: &'a [u32],
}

impl<'a> Orbits<'a> {
    pub const fn words(length: usize) -> usize {
        3 * Arena::words::<u32>(length + 1)
    }

    /// Without `symmetry`, each column is an orbit.
    pub fn new(graph: &Graph, symmetry: bool, arena: &mut Arena<'a>) -> Self {
        let n = graph.length();
        let [roots, members, starts] = [n, n, n + 1].map(|length| arena.take::<u32>(length));
        (0..).zip(&mut *members).for_each(|(column, member)| *member = column);
        match symmetry {
            true => graph.label_orbits(roots),
            false => roots.copy_from_slice(members),
        }
        // Heavy columns weaken the cover bound most, and a finished orbit is out of all later trees.
        members.sort_unstable_by_key(|&column| {
            let root = roots[column as usize];
            (Reverse(graph.checks_of(root).len()), root, column)
        });
        let mut count = 0;
        for (place, &column) in (0..).zip(&*members) {
            if roots[column as usize] == column {
                starts[count] = place;
                count += 1;
            }
        }
        starts[count] = n as u32;
        Self { roots, members, starts: &starts[..=count] }
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The columns of an orbit, with the root first.
    pub fn members(&self, orbit: usize) -> &'a [u32] {
        &self.members[self.starts[orbit] as usize..self.starts[orbit + 1] as usize]
    }
}
