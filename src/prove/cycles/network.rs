//! The graph whose cycles are the codewords.
//!
//! Its vertices are the checks, and one more for the *boundary*. A column is an edge between its two
//! checks, from its one check to the boundary, or a loop at the boundary.

use mindist_kernels::Arena;

use crate::code::sparse::lanes::Lanes;
use crate::prove::graph::{Entry, Graph};

/// The rank of a vertex that is no source.
const LAST: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Network<'a> {
    pub graph: Graph<'a>,
    /// The columns at the boundary.
    outer: &'a [u32],
    /// For each column, the value that carries a unit of flow away from its first check.
    flows: &'a [u16],
    /// Vertices that between them lie on every cycle that counts, and the place of each in that list.
    pub sources: &'a [u32],
    ranks: &'a [u32],
}

impl<'a> Network<'a> {
    pub fn applies(graph: &Graph) -> bool {
        graph.checks.heaviest_column <= 2
    }

    /// The arena words that it keeps or borrows.
    pub fn words(graph: &Graph) -> usize {
        let (n, vertices) = (graph.length(), graph.checks.checks() + 1);
        let kept = [Arena::words::<u32>(n), Arena::words::<u16>(n)];
        Arena::sum(&kept) + 4 * Arena::words::<u32>(vertices) + Arena::words::<u64>(vertices)
    }

    /// `None` if no scaling of the checks makes the entries of each column add up to zero. That
    /// cannot happen over GF(2). The arena is then as it was.
    pub fn new(graph: Graph<'a>, arena: &mut Arena<'a>) -> Option<Self> {
        let (n, vertices) = (graph.length(), graph.checks.checks() + 1);
        let mut trial = arena.scope();
        fill_flows(&graph, trial.take(n), &mut trial)?;
        let (flows, outer) = (arena.take::<u16>(n), arena.take::<u32>(n));
        let columns = (0..n as u32).filter(|&column| graph.checks_of(column).len() < 2);
        let count = outer.iter_mut().zip(columns).map(|(slot, column)| *slot = column).count();
        let (sources, ranks) = (arena.take::<u32>(vertices), arena.take::<u32>(vertices));
        let mut network = Self { graph, outer: &outer[..count], flows, sources: &[], ranks: &[] };
        let count = network.choose_sources(sources, ranks, &mut arena.scope());
        (network.sources, network.ranks) = (&sources[..count], ranks);
        Some(network)
    }

    pub fn vertices(&self) -> usize {
        self.graph.checks.checks() + 1
    }

    fn boundary(&self) -> u32 {
        self.graph.checks.checks() as u32
    }

    /// Tags are followed a word at a time. A classical code has one block, with no tags in it.
    pub fn blocks(&self) -> usize {
        self.graph.tags.map_or(1, |tags| tags.of_column(0).len())
    }

    #[inline]
    pub fn rank(&self, vertex: u32) -> u32 {
        self.ranks[vertex as usize]
    }

    #[inline]
    pub fn edges(&self, vertex: u32) -> &'a [u32] {
        if vertex == self.boundary() { self.outer } else { self.graph.columns_of(vertex) }
    }

    /// The other end of an edge, and the entry that carries a unit of flow there.
    #[inline]
    pub fn cross(&self, from: u32, column: u32) -> (u32, Entry) {
        let (checks, flow) = (self.graph.checks_of(column), self.flows[column as usize]);
        let [first, second] = [0, 1].map(|end| checks.get(end).copied().unwrap_or(self.boundary()));
        match from == first {
            true => (second, (column, flow)),
            false => (first, (column, self.graph.kernels.tables().neg(flow))),
        }
    }

    /// One block of the tags of a path, once an entry is added to it.
    #[inline]
    pub fn add_tags(&self, sum: u64, (column, value): Entry, block: usize) -> u64 {
        let lanes = Lanes::new(*self.graph.kernels.tables());
        let add = |coefficients: &[u64]| lanes.add_multiple(sum, value, coefficients[block]);
        self.graph.tags.map_or(0, |tags| add(tags.of_column(column as usize)))
    }

    /// Whether the cycle made by two different paths between the same vertices counts.
    #[inline]
    pub fn differ(&self, tags: u64, other_tags: u64) -> bool {
        self.graph.tags.is_none() || tags != other_tags
    }

    /// Takes the boundary, and an end of each edge that closes a cycle that counts in a spanning
    /// forest of the rest. Any other cycle is a sum of those of the other edges, so it does not count.
    fn choose_sources(&self, sources: &mut [u32], ranks: &mut [u32], arena: &mut Arena) -> usize {
        const UNSEEN: u32 = u32::MAX;
        const START: u32 = u32::MAX - 1;
        let [queue, parents] = [(); 2].map(|()| arena.take::<u32>(self.vertices()));
        let tags = arena.take::<u64>(self.vertices());
        ranks.fill(LAST);
        (sources[0], ranks[self.boundary() as usize]) = (self.boundary(), 0);
        let mut count = 1;
        for block in 0..self.blocks() {
            parents.fill(UNSEEN);
            for start in 0..self.boundary() {
                if parents[start as usize] != UNSEEN {
                    continue;
                }
                (queue[0], parents[start as usize], tags[start as usize]) = (start, START, 0);
                let (mut head, mut tail) = (0, 1);
                while head < tail {
                    let from = queue[head];
                    head += 1;
                    for &column in self.edges(from) {
                        let (to, entry) = self.cross(from, column);
                        if to == self.boundary() || column == parents[from as usize] {
                            continue;
                        }
                        let sum = self.add_tags(tags[from as usize], entry, block);
                        let is_met = ranks[from as usize] != LAST || ranks[to as usize] != LAST;
                        if parents[to as usize] == UNSEEN {
                            (queue[tail], parents[to as usize], tags[to as usize]) =
                                (to, column, sum);
                            tail += 1;
                        } else if !is_met && self.differ(sum, tags[to as usize]) {
                            (sources[count], ranks[from as usize]) = (from, count as u32);
                            count += 1;
                        }
                    }
                }
            }
        }
        count
    }
}

/// Scales the checks so that the two entries of each column are opposite, if that can be done.
/// Each scaled check then says that as much flows into it as out.
fn fill_flows(graph: &Graph, flows: &mut [u16], arena: &mut Arena) -> Option<()> {
    flows.fill(1);
    if graph.is_binary() {
        return Some(());
    }
    let (tables, checks) = (graph.kernels.tables(), graph.checks.checks());
    let (scales, stack) = (arena.take::<u16>(checks), arena.take::<u32>(checks));
    scales.fill(0);
    for start in 0..checks {
        if scales[start] != 0 {
            continue;
        }
        (scales[start], stack[0]) = (1, start as u32);
        let mut height = 1;
        while height > 0 {
            height -= 1;
            let check = stack[height] as usize;
            for (column, entry) in graph.checks.rows.row(check) {
                let scaled = tables.mul(scales[check], entry);
                if graph.checks_of(column as u32)[0] as usize == check {
                    flows[column] = tables.inv(scaled);
                }
                let others = graph.checks.columns.row(column).filter(|&(other, _)| other != check);
                for (other, entry) in others {
                    let wanted = tables.mul(tables.neg(scaled), tables.inv(entry));
                    if scales[other] == 0 {
                        (scales[other], stack[height]) = (wanted, other as u32);
                        height += 1;
                    } else if scales[other] != wanted {
                        return None;
                    }
                }
            }
        }
    }
    Some(())
}
