//! The tree of partitions: each child gives one more vertex a cell of its own, and refines.
//!
//! One path is followed to a leaf, where every cell is a vertex. Any other path on which the
//! refinement takes the same steps ends in a leaf that may be its image under an automorphism.

use std::vec;
use std::vec::Vec;

use super::graph::{Colour, Graph};
use super::partition::{Meter, Partition};
use crate::host::union_find::UnionFind;
use crate::random::{DefaultRng, below, shuffle, stream};

/// The levels whose orbits are worked out. Deeper trees come from many equal parts. There each
/// generator permutes the lower levels at random, so that a few do the work of thousands.
const LEVELS: usize = 16;
/// A level is given up when this fraction of the budget has passed with no generator.
const PATIENCE: u64 = 16;
/// Or sooner, when vertices that failed have cost this much in a row. That is the fate of a long
/// regular graph with no symmetry, where every vertex looks alike until a cycle closes.
const FRUITLESS_WORK: u64 = 1 << 20;

/// A node of the first path, and its step to the next.
struct Level {
    /// The number of cells at the node.
    cell_count: usize,
    cell: u32,
    vertex: u32,
    /// The steps of the refinement that followed.
    steps: core::ops::Range<usize>,
}

/// A node of another path.
struct Branch {
    first_tried: u32,
    /// The other vertices of the cell. They are listed only once the first has failed.
    untried: Option<Vec<u32>>,
}

pub(super) struct Tree<'a> {
    graph: &'a Graph,
    partition: Partition<'a>,
    meter: Meter<'a>,
    rng: DefaultRng,
    levels: Vec<Level>,
    /// The hash of every step on the first path, starting with those that refined the root.
    steps: Vec<u32>,
    leaf: Vec<u32>,
    /// The work that may pass with nothing found.
    patience: u64,
}

impl<'a> Tree<'a> {
    /// Follows the first path. `None` if the work runs out.
    pub fn new(graph: &'a Graph, mut meter: Meter<'a>) -> Option<Self> {
        let mut partition = Partition::new(graph, &graph.colours);
        let (mut levels, mut steps) = (Vec::<Level>::new(), Vec::new());
        let mut refine = |partition: &mut Partition| {
            let start = steps.len();
            let record = |step| {
                steps.push(step);
                true
            };
            partition.refine(&mut meter, record).then_some(start..steps.len())
        };
        refine(&mut partition)?;
        let mut leftmost = 0;
        while !partition.is_discrete() {
            let size = |cell: &u32| partition.members(*cell).len();
            leftmost = partition.cells_from(leftmost).find(|cell| size(cell) > 1)?;
            // A large cell makes a shallow tree, but finding it takes a pass over all of them.
            let cell = match levels.len() {
                ..LEVELS => partition.cells_from(leftmost).max_by_key(size)?,
                _ => leftmost,
            };
            let (cell_count, vertex) = (partition.cell_count(), partition.members(cell)[0]);
            partition.individualise(vertex);
            levels.push(Level { cell_count, cell, vertex, steps: refine(&mut partition)? });
        }
        let leaf = partition.order().to_vec();
        let patience = meter.budget / PATIENCE + 2 * meter.spent;
        Some(Self { graph, partition, meter, rng: stream(0, 0), levels, steps, leaf, patience })
    }

    /// Generators as permutations of the columns, and the order of the group if it is known.
    ///
    /// From the bottom up, it finds the orbit of each level's vertex under the automorphisms that
    /// fix the vertices above. The order is the product of the sizes of those orbits.
    pub fn generators(mut self) -> (Vec<Vec<u32>>, Option<u64>) {
        let (mut orbits, mut generators) = (Orbits::new(self.graph.vertices()), Vec::new());
        let mut order = (self.levels.len() <= LEVELS).then_some(1u64);
        for level in (0..self.levels.len().min(LEVELS)).rev() {
            let size = self.complete_orbit(level, &mut orbits, &mut generators);
            order = order.zip(size).and_then(|(order, size)| order.checked_mul(size));
        }
        (generators, order)
    }

    /// A permutation of the columns that turns the graph's colours into `colours`.
    pub fn isomorphism(mut self, colours: &[Colour]) -> Option<Vec<u32>> {
        self.partition = Partition::new(self.graph, colours);
        self.meter.allow(self.patience);
        let root_steps = self.levels.first().map_or(self.steps.len(), |level| level.steps.start);
        if !self.repeats(0..root_steps) || !self.has_shape_of(0) {
            return None;
        }
        Some(self.graph.on_columns(&self.descend(0, colours)?))
    }

    /// The size of the orbit, unless the level was given up.
    fn complete_orbit(
        &mut self,
        level: usize,
        orbits: &mut Orbits,
        generators: &mut Vec<Vec<u32>>,
    ) -> Option<u64> {
        let Level { cell_count, cell, vertex, .. } = self.levels[level];
        self.partition.undo(cell_count);
        let mut candidates = self.partition.members(cell).to_vec();
        shuffle(&mut self.rng, &mut candidates);
        self.meter.allow(self.patience);
        let mut last_found = self.meter.spent;
        for &candidate in &candidates {
            if orbits.root(candidate) == orbits.root(vertex) || orbits.has_failed(candidate, level)
            {
                continue;
            }
            let (graph, is_alike) = (self.graph, self.step(level, candidate));
            match is_alike.then(|| self.descend(level + 1, &graph.colours)).flatten() {
                Some(images) => {
                    orbits.join(&images);
                    generators.push(graph.on_columns(&images));
                    self.meter.allow(self.patience);
                    last_found = self.meter.spent;
                }
                None if self.meter.is_out() => return None,
                None if self.meter.spent - last_found > FRUITLESS_WORK => return None,
                None => orbits.fail(candidate, level),
            }
        }
        let root = orbits.root(vertex);
        Some(candidates.iter().filter(|&&other| orbits.root(other) == root).count() as u64)
    }

    /// Searches below the present node, which is at level `top`, for an image of the first leaf.
    fn descend(&mut self, top: usize, colours: &[Colour]) -> Option<Vec<u32>> {
        let mut branches = Vec::<Branch>::new();
        let mut is_alike = true;
        while !self.meter.is_out() {
            let level = top + branches.len();
            if !is_alike {
                match self.next_sibling(level.checked_sub(1)?, branches.last_mut()?) {
                    Some(vertex) => is_alike = self.step(level - 1, vertex),
                    None => drop(branches.pop()),
                }
            } else if level < self.levels.len() {
                let members = self.partition.members(self.levels[level].cell);
                let first_tried = members[below(&mut self.rng, members.len())];
                branches.push(Branch { first_tried, untried: None });
                is_alike = self.step(level, first_tried);
            } else {
                let mut images = vec![0; self.leaf.len()];
                for (&vertex, &image) in self.leaf.iter().zip(self.partition.order()) {
                    images[vertex as usize] = image;
                }
                self.meter.spend(self.graph.size() / 4);
                if self.graph.is_kept_by(&images, colours) {
                    return Some(images);
                }
                is_alike = false;
            }
        }
        None
    }

    fn next_sibling(&mut self, level: usize, branch: &mut Branch) -> Option<u32> {
        let Level { cell_count, cell, .. } = self.levels[level];
        let untried = branch.untried.get_or_insert_with(|| {
            self.partition.undo(cell_count);
            let mut members = self.partition.members(cell).to_vec();
            self.meter.spend(members.len());
            members.retain(|&vertex| vertex != branch.first_tried);
            shuffle(&mut self.rng, &mut members);
            members
        });
        untried.pop()
    }

    /// Goes from the node at `level` of the present path to its child for `vertex`. True if that
    /// looks like the node of the first path.
    fn step(&mut self, level: usize, vertex: u32) -> bool {
        self.partition.undo(self.levels[level].cell_count);
        self.partition.individualise(vertex);
        self.repeats(self.levels[level].steps.clone()) && self.has_shape_of(level + 1)
    }

    /// Refines, for as long as the steps are the given ones of the first path.
    fn repeats(&mut self, steps: core::ops::Range<usize>) -> bool {
        let mut expected = self.steps[steps].iter();
        self.partition.refine(&mut self.meter, |step| expected.next() == Some(&step))
            && expected.next().is_none()
    }

    /// Equal hashes all but imply this. The search relies on it, so it is checked.
    fn has_shape_of(&self, level: usize) -> bool {
        self.levels.get(level).map_or(self.partition.is_discrete(), |level| {
            self.partition.cell_count() == level.cell_count && self.partition.can_split(level.cell)
        })
    }
}

/// The orbits of the generators found so far.
struct Orbits {
    sets: UnionFind,
    /// For a root: the last level at which a vertex of its orbit was tried in vain.
    failed_at: Vec<u8>,
}

impl Orbits {
    fn new(vertices: usize) -> Self {
        Self { sets: UnionFind::new(vertices), failed_at: vec![u8::MAX; vertices] }
    }

    fn root(&mut self, vertex: u32) -> usize {
        self.sets.root(vertex) as usize
    }

    fn join(&mut self, images: &[u32]) {
        for (vertex, &image) in (0..).zip(images) {
            let (a, b) = (self.root(vertex), self.root(image));
            self.sets.join(vertex, image);
            // Levels are taken in falling order.
            self.failed_at[a.min(b)] = self.failed_at[a].min(self.failed_at[b]);
        }
    }

    fn fail(&mut self, vertex: u32, level: usize) {
        let root = self.root(vertex);
        self.failed_at[root] = level as u8;
    }

    fn has_failed(&mut self, vertex: u32, level: usize) -> bool {
        let root = self.root(vertex);
        self.failed_at[root] == level as u8
    }
}
