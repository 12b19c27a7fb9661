//! Breadth-first search for the shortest cycle that counts through each source.
//!
//! A *unit* of the stage is one source with one block of tags.

use core::ops::Range;

use mindist_kernels::Arena;

use super::network::Network;
#[cfg(feature = "std")]
use crate::prove::description::Description;
use crate::prove::graph::{Entry, Graph};
use crate::prove::shard::Shard;
use crate::schedule::work;

/// The work of following an edge.
const EDGE_WORK: u64 = 30;
/// The units that are tried to predict the work of all.
const SAMPLES: u64 = 4;
/// The depth of a vertex that has not been reached, and the edges of the source.
const NONE: u32 = u32::MAX;

/// Where a search hands in its cycles.
pub(crate) trait Cycles {
    /// Only cycles shorter than this are wanted.
    fn upper(&self) -> u32;
    fn take(&mut self, length: u32, entries: &mut dyn Iterator<Item = Entry>);
}

/// A number keeps the length alone.
impl Cycles for u32 {
    fn upper(&self) -> u32 {
        *self
    }

    fn take(&mut self, length: u32, _: &mut dyn Iterator<Item = Entry>) {
        *self = length;
    }
}

/// Shards take the units in turn.
fn owner(unit: u64, shard: Shard) -> u32 {
    (unit % u64::from(shard.count)) as u32
}

#[derive(Debug)]
pub(crate) struct CycleSearch<'a> {
    pub network: Network<'a>,
    shard: Shard,
    units: Range<u64>,
    /// The unit in hand: the rank of its source, and its block.
    rank: u32,
    block: usize,
    /// The vertices reached, of which those in `waiting` are still to be left.
    queue: &'a mut [u32],
    waiting: Range<usize>,
    /// For each vertex, its path from the source: the length, the first and last edge, and the tags.
    depths: &'a mut [u32],
    first_edges: &'a mut [u32],
    last_edges: &'a mut [u32],
    tags: &'a mut [u64],
    /// The work done so far.
    work: u64,
}

impl<'a> CycleSearch<'a> {
    pub fn words(graph: &Graph) -> usize {
        let vertices = graph.checks.checks() + 1;
        4 * Arena::words::<u32>(vertices) + Arena::words::<u64>(vertices)
    }

    pub fn new(network: Network<'a>, shard: Shard, arena: &mut Arena<'a>) -> Self {
        let vertices = network.vertices();
        let [queue, depths, first_edges, last_edges] = [(); 4].map(|()| arena.take(vertices));
        depths.fill(NONE);
        Self {
            network,
            shard,
            units: 0..0,
            rank: 0,
            block: 0,
            queue,
            waiting: 0..0,
            depths,
            first_edges,
            last_edges,
            tags: arena.take(vertices),
            work: 0,
        }
    }

    pub fn unit_count(&self) -> u64 {
        self.network.sources.len() as u64 * self.network.blocks() as u64
    }

    /// The predicted work of all units, given a word of weight `upper`.
    pub fn forecast(&mut self, mut upper: u32) -> f64 {
        let (units, start) = (self.unit_count(), self.work);
        let samples = SAMPLES.min(units);
        for sample in 0..samples {
            self.begin(0..0);
            self.start(units * sample / samples);
            while self.step(&mut upper) {}
        }
        (self.work - start) as f64 * units as f64 / samples as f64
    }

    /// What decides the units and their division.
    #[cfg(feature = "std")]
    pub fn describe(&self, shard: Shard) -> Description {
        let Network { graph, sources, .. } = &self.network;
        let tags =
            graph.tags.iter().flat_map(|tags| (0..graph.length()).map(|c| tags.of_column(c)));
        Description::new("shortest cycles".into())
            .standing_alone()
            .with("sources", sources.iter().copied())
            .with("tags", tags.flatten().copied())
            .with("owners", (0..self.unit_count()).map(|unit| owner(unit, shard)))
    }

    pub fn begin(&mut self, units: Range<u64>) {
        self.units = units;
        self.waiting.start = self.waiting.end;
    }

    /// Does bounded work, and says whether the job goes on.
    pub fn step(&mut self, cycles: &mut impl Cycles) -> bool {
        let end = self.work + work::STEP;
        while self.work < end {
            self.work += EDGE_WORK;
            // Any cycle not seen yet has two paths as long as this one, and an edge between them.
            let next = self.waiting.next().map(|place| self.queue[place]);
            match next.filter(|&vertex| 2 * self.depths[vertex as usize] + 1 < cycles.upper()) {
                Some(vertex) => self.leave(vertex, cycles),
                None => {
                    let is_own = |&unit: &u64| owner(unit, self.shard) == self.shard.index;
                    let Some(unit) = self.units.find(is_own) else {
                        return false;
                    };
                    self.start(unit);
                }
            }
        }
        true
    }

    fn start(&mut self, unit: u64) {
        for &vertex in &self.queue[..self.waiting.end] {
            self.depths[vertex as usize] = NONE;
        }
        let blocks = self.network.blocks() as u64;
        (self.rank, self.block) = ((unit / blocks) as u32, (unit % blocks) as usize);
        self.waiting = 0..0;
        self.reach(self.network.sources[self.rank as usize], 0, [NONE, NONE], 0);
    }

    fn reach(&mut self, vertex: u32, depth: u32, [first, last]: [u32; 2], tags: u64) {
        self.queue[self.waiting.end] = vertex;
        self.waiting.end += 1;
        let vertex = vertex as usize;
        (self.depths[vertex], self.tags[vertex]) = (depth, tags);
        (self.first_edges[vertex], self.last_edges[vertex]) = (first, last);
    }

    /// Follows the edges of a vertex. Cycles through earlier sources belong to earlier units.
    fn leave(&mut self, from: u32, cycles: &mut impl Cycles) {
        let (depth, edges) = (self.depths[from as usize], self.network.edges(from));
        self.work += EDGE_WORK * edges.len() as u64;
        for &column in edges {
            let (to, entry) = self.network.cross(from, column);
            if self.network.rank(to) < self.rank || column == self.last_edges[from as usize] {
                continue;
            }
            let tags = self.network.add_tags(self.tags[from as usize], entry, self.block);
            let first = if depth == 0 { column } else { self.first_edges[from as usize] };
            if self.depths[to as usize] == NONE {
                self.reach(to, depth + 1, [first, column], tags);
                continue;
            }
            // Paths that begin alike make a cycle that misses the source. Its own unit finds it.
            let length = depth + 1 + self.depths[to as usize];
            if length < cycles.upper()
                && first != self.first_edges[to as usize]
                && self.network.differ(tags, self.tags[to as usize])
            {
                let tables = self.network.graph.kernels.tables();
                let out = self.way_back(from).map(|(column, value)| (column, tables.neg(value)));
                cycles.take(length, &mut out.chain([entry]).chain(self.way_back(to)));
            }
        }
    }

    /// The entries that carry a unit of flow from a vertex to the source.
    fn way_back(&self, mut vertex: u32) -> impl Iterator<Item = Entry> {
        (0..self.depths[vertex as usize]).map(move |_| {
            let entry;
            (vertex, entry) = self.network.cross(vertex, self.last_edges[vertex as usize]);
            entry
        })
    }
}
