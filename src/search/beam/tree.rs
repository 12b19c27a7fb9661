//! The partial words that one beam has met, and the codewords that two of them make.

use mindist_kernels::Arena;

use super::chains::Chains;
use crate::code::sparse::tanner::Tanner;
use crate::search::collector::Collector;

/// The most columns that a beam chooses for one partial word.
pub(super) const MAX_DEPTH: usize = 128;
/// Room for the checks of two partial words. Words that need more are passed over.
const MAX_CHECKS: usize = 4096;

const EMPTY: u32 = u32::MAX;

/// A partial word: its parent's columns and one more. Node 0 has no columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub parent: u32,
    pub column: u32,
    /// A hash of the checks that it leaves failed.
    pub syndrome: u64,
    /// A hash of its tags or, in a classical code, of its columns.
    pub tag: u64,
}

pub(super) struct Tree<'a> {
    nodes: &'a mut [[u64; 3]],
    /// An open-addressed table of nodes, by syndrome.
    slots: &'a mut [u32],
    columns: &'a mut [u32],
    checks: &'a mut [u32],
}

impl<'a> Tree<'a> {
    const fn slot_count(nodes: usize) -> usize {
        (nodes + nodes / 2).next_power_of_two()
    }

    pub const fn arena_words(nodes: usize) -> usize {
        Arena::sum(&[
            Arena::words::<u64>(3 * nodes),
            Arena::words::<u32>(Self::slot_count(nodes)),
            Arena::words::<u32>(2 * MAX_DEPTH + 2),
            Arena::words::<u32>(MAX_CHECKS),
        ])
    }

    pub fn lay_out(nodes: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            nodes: arena.take(3 * nodes).as_chunks_mut().0,
            slots: arena.take(Self::slot_count(nodes)),
            columns: arena.take(2 * MAX_DEPTH + 2),
            checks: arena.take(MAX_CHECKS),
        }
    }

    /// Leaves node 0 alone in the tree.
    pub fn clear(&mut self) {
        self.slots.fill(EMPTY);
        self.insert(0, Node { parent: 0, column: 0, syndrome: 0, tag: 0 });
    }

    #[inline]
    pub fn node(&self, id: u32) -> Node {
        let [link, syndrome, tag] = self.nodes[id as usize];
        Node { parent: (link >> 32) as u32, column: link as u32, syndrome, tag }
    }

    /// Stores a node under this number. If another has its syndrome, that one is returned, and
    /// the number may be used again.
    #[inline]
    pub fn insert(&mut self, id: u32, node: Node) -> Option<u32> {
        let link = u64::from(node.parent) << 32 | u64::from(node.column);
        self.nodes[id as usize] = [link, node.syndrome, node.tag];
        let mask = self.slots.len() - 1;
        let mut slot = node.syndrome as usize & mask;
        while self.slots[slot] != EMPTY {
            if self.node(self.slots[slot]).syndrome == node.syndrome {
                return Some(self.slots[slot]);
            }
            slot = (slot + 1) & mask;
        }
        self.slots[slot] = id;
        None
    }

    /// The columns of a node, last first.
    #[inline]
    pub fn columns_of(&self, id: u32) -> impl Iterator<Item = u32> {
        lineage(self.nodes, id)
    }

    /// Offers the sum of two nodes with different tags, if links mend every check that it fails.
    ///
    /// The checks are recomputed from the columns, so a clash of hashes cannot make a false word.
    pub fn offer_sum(
        &mut self,
        pair: [u32; 2],
        graph: &Tanner,
        chains: &Chains,
        collector: &mut Collector,
    ) {
        let both = lineage(self.nodes, pair[0]).chain(lineage(self.nodes, pair[1]));
        let Some(columns) = odd_ones(both, self.columns) else { return };
        if columns.is_empty() || columns.len() as u32 > collector.limit() {
            return;
        }
        let checks = columns.iter().flat_map(|&column| graph.columns.support(column as usize));
        let positions = checks.map(|&check| chains.position(check));
        let Some(failed) = odd_ones(positions, self.checks) else { return };
        let (pairs, unpaired) = failed.as_chunks();
        let paths = pairs.iter().map(|&[from, to]| chains.between(from, to));
        if unpaired.is_empty() && paths.clone().all(|path| path.is_some()) {
            let weight = columns.len() + paths.clone().flatten().map(<[u32]>::len).sum::<usize>();
            collector.offer_support(columns.iter().chain(paths.flatten().flatten()), weight as u32);
        }
    }
}

#[inline]
fn lineage(nodes: &[[u64; 3]], mut id: u32) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let link = (id != 0).then(|| nodes[id as usize][0])?;
        id = (link >> 32) as u32;
        Some(link as u32)
    })
}

/// The numbers that occur an odd number of times, in order, unless they outgrow the room.
fn odd_ones(numbers: impl Iterator<Item = u32>, room: &mut [u32]) -> Option<&[u32]> {
    let mut length = 0;
    for number in numbers {
        *room.get_mut(length)? = number;
        length += 1;
    }
    room[..length].sort_unstable();
    let mut kept = 0;
    for index in 0..length {
        if kept > 0 && room[kept - 1] == room[index] {
            kept -= 1;
        } else {
            room[kept] = room[index];
            kept += 1;
        }
    }
    Some(&room[..kept])
}
