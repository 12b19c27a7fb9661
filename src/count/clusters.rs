//! Counts by growing connected clusters, with only the cuts that keep every word or orbit.

use std::boxed::Box;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::census::{Census, Counter, Piece, Request};
use super::harvest::Harvest;
use crate::prove::cluster::cuts::{Cuts, MAX_WEIGHT};
use crate::prove::cluster::grower::Grower;
use crate::prove::cluster::positions::POSITIONS;
use crate::prove::cluster::prepared::Clusters;
use crate::prove::cluster::stages::ClusterStages;
use crate::prove::description::Description;
use crate::prove::graph::{Entry, Graph};
use crate::prove::shard::Shard;
use crate::schedule::work;

/// The tree's work is uneven, so it is cut into so many pieces of equal forecast.
const PIECES: u32 = 256;
/// The most work that may go into looking for light trivial words.
const TRIAL_WORK: f64 = work::SECOND as f64;

pub(super) struct Growth<'a> {
    request: Request,
    stages: ClusterStages<'a>,
    pieces: Vec<Piece>,
    /// For each root, the size of its orbit.
    orbit_sizes: Arc<Vec<u32>>,
}

impl<'a> Growth<'a> {
    /// `None` if the tree would miss some words, or the arena has no room for it.
    pub fn new(graph: Graph<'a>, request: Request, mut arena: Arena<'a>) -> Option<Self> {
        let Request { top, distance, listed, shard, .. } = request;
        let least = ClusterStages::words(&graph) + Clusters::least_words(&graph)?;
        if top as usize > MAX_WEIGHT || least > arena.capacity() {
            return None;
        }
        // The tree stops at a codeword, so it misses the sum of two with disjoint supports.
        if top > distance && !is_free_of_words(&graph, top - distance, arena.scope()) {
            return None;
        }
        let (half, symmetry) = (top == distance, listed == 0);
        let cuts = Cuts { half, symmetry, ties: false, images: false, ..Cuts::ALL };
        let mut stages = prepare(graph, cuts, arena);
        let forecast = stages.forecast(top)?;
        let cuts =
            (1..PIECES).map(|piece| forecast.position_after(f64::from(piece) / f64::from(PIECES)));
        let mut ends: Vec<u64> = cuts.map(|end| end.min(POSITIONS)).chain([0, POSITIONS]).collect();
        ends.sort_unstable();
        ends.dedup();
        let work = forecast.work() / f64::from(shard.count) / (ends.len() - 1) as f64;
        let pieces =
            ends.windows(2).map(|ends| Piece { first: ends[0], ..Piece::whole(0, ends[1], work) });
        let roots = stages.clusters().roots();
        let mut orbit_sizes = vec![0; roots.len()];
        roots.iter().for_each(|&root| orbit_sizes[root as usize] += 1);
        Some(Self { request, stages, pieces: pieces.collect(), orbit_sizes: Arc::new(orbit_sizes) })
    }
}

fn prepare<'a>(graph: Graph<'a>, cuts: Cuts, mut arena: Arena<'a>) -> ClusterStages<'a> {
    let mut tree = arena.split(ClusterStages::words(&graph));
    ClusterStages::new(&Clusters::new(graph, cuts, &mut arena), &mut tree)
}

/// Whether it is quickly shown that no codeword has up to this weight, be it one that counts or not.
fn is_free_of_words(graph: &Graph, weight: u32, mut arena: Arena) -> bool {
    let graph = Graph { tags: None, subcode: None, ..graph.clone() };
    let trees = ClusterStages::words(&graph) + Grower::words(&graph);
    if trees + Clusters::least_words(&graph).unwrap_or(0) > arena.capacity() {
        return false;
    }
    let mut own = arena.split(Grower::words(&graph));
    let mut stages = prepare(graph, Cuts { images: false, ..Cuts::ALL }, arena.scope());
    if stages.outlook(weight) > TRIAL_WORK {
        return false;
    }
    let mut grower = Grower::new(stages.clusters(), Shard::WHOLE, &mut own);
    let mut is_free = true;
    grower.begin(weight, 0..POSITIONS);
    while grower.step(&mut |_| is_free = false) && is_free {}
    is_free
}

impl<'a> Census<'a> for Growth<'a> {
    fn pieces(&self) -> Vec<Piece> {
        self.pieces.clone()
    }

    fn describe(&self) -> Description {
        let tree = self.stages.describe(self.request.top, self.request.shard);
        Description::new("clusters".into()).with("tree", [tree.digest])
    }

    fn counter_words(&self) -> usize {
        Grower::words(&self.stages.clusters().graph)
    }

    fn counter(&self, mut arena: Arena<'a>) -> Box<dyn Counter + 'a> {
        let clusters = self.stages.clusters();
        Box::new(ClusterCounter {
            grower: Grower::new(clusters, self.request.shard, &mut arena),
            top: self.request.top,
            roots: clusters.roots(),
            orbit_sizes: self.orbit_sizes.clone(),
        })
    }
}

struct ClusterCounter<'a> {
    grower: Grower<'a>,
    top: u32,
    roots: &'a [u32],
    orbit_sizes: Arc<Vec<u32>>,
}

impl Counter for ClusterCounter<'_> {
    fn begin(&mut self, piece: &Piece) {
        self.grower.begin(self.top, piece.units());
    }

    fn step(&mut self, harvest: &mut Harvest) -> bool {
        self.grower.step(&mut |word: &[Entry]| {
            let root = word[0].0;
            let in_orbit = word.iter().filter(|&&(column, _)| self.roots[column as usize] == root);
            harvest.meet(word, self.orbit_sizes[root as usize].into(), in_orbit.count() as u32);
        })
    }
}
