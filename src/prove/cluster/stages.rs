//! The stages of cluster search, and their predicted work.

use mindist_kernels::Arena;

use super::cuts::MAX_WEIGHT;
use super::forecast::Forecast;
#[cfg(feature = "std")]
use super::positions::POSITIONS;
use super::prepared::Clusters;
use super::tree::Tree;
#[cfg(feature = "std")]
use crate::prove::description::Description;
use crate::prove::graph::Graph;
#[cfg(feature = "std")]
use crate::prove::shard::Shard;

/// The most work that goes into predicting a stage still to come, and one that is to begin.
const OUTLOOK_EFFORT: f64 = 1e7;
const STAGE_EFFORT: f64 = 1e9;
/// A heavier stage is not predicted once one for a multiple of this weight is past all hope.
const HOPE_STEP: usize = 8;
const HOPELESS: f64 = 1e22;
/// The stages before the last are left out once it takes only this many times as long as the next.
/// They would add up to half to the time, since a column more costs as little as three times.
const LEAP: f64 = 30.0;

/// Its methods give the same answers in any order: what it keeps only saves time.
#[derive(Debug)]
pub(crate) struct ClusterStages<'a> {
    tree: Tree<'a>,
    /// The bits of the work for each weight, or zero if it has not been predicted.
    outlooks: &'a mut [u64],
    forecast: Option<Forecast>,
}

impl<'a> ClusterStages<'a> {
    pub fn words(graph: &Graph) -> usize {
        Tree::words(graph) + Arena::words::<u64>(MAX_WEIGHT + 1)
    }

    pub fn new(clusters: &Clusters<'a>, arena: &mut Arena<'a>) -> Self {
        let outlooks = arena.take(MAX_WEIGHT + 1);
        outlooks.fill(0);
        Self { tree: Tree::new(clusters, arena), outlooks, forecast: None }
    }

    pub fn clusters(&self) -> &Clusters<'a> {
        &self.tree.clusters
    }

    /// The work of the whole stage for a weight, to within a small factor.
    pub fn outlook(&mut self, weight: u32) -> f64 {
        let mut lighter = (0..weight).step_by(HOPE_STEP).skip(1);
        if weight as usize > MAX_WEIGHT || lighter.any(|weight| self.predict(weight) > HOPELESS) {
            return f64::INFINITY;
        }
        self.predict(weight)
    }

    fn predict(&mut self, weight: u32) -> f64 {
        let work = &mut self.outlooks[weight as usize];
        if *work == 0 {
            *work = Forecast::new(&mut self.tree, weight, OUTLOOK_EFFORT).work().to_bits();
        }
        f64::from_bits(*work)
    }

    /// Whether to go from the stage for the weight `next` straight to that for `last`.
    pub fn leaps(&mut self, next: u32, last: u32) -> bool {
        next < last
            && last as usize <= MAX_WEIGHT
            && self.outlook(last) <= LEAP * self.outlook(next)
    }

    /// Where the work of the stage for a weight lies. `None` if there is no such stage.
    pub fn forecast(&mut self, weight: u32) -> Option<&Forecast> {
        if !(1..=MAX_WEIGHT).contains(&(weight as usize)) {
            return None;
        }
        self.forecast.take_if(|forecast| forecast.weight != weight);
        let tree = &mut self.tree;
        Some(self.forecast.get_or_insert_with(|| Forecast::new(tree, weight, STAGE_EFFORT)))
    }

    /// What decides the tree and its division, and the nodes at some positions as a sample of both.
    #[cfg(feature = "std")]
    pub fn describe(&self, weight: u32, shard: Shard) -> Description {
        const SAMPLES: u64 = 64;
        // A sample can miss a small change to the cuts. A test pins some trees, and says when this must rise.
        const TREE_VERSION: u32 = 1;
        let Clusters { cuts, orbits, trivial, group, .. } = self.tree.clusters.clone();
        let trivial = trivial.iter().flat_map(|list| {
            (0..list.checks()).flat_map(|word| list.rows.support(word).iter().chain(&[u32::MAX]))
        });
        let positions = (0..SAMPLES).map(|sample| crate::random::mix(0, sample) % POSITIONS);
        let words = Tree::words(&self.clusters().graph);
        let mut memory = std::vec![0; Arena::OVERHEAD + words];
        let mut tree = Tree::new(self.clusters(), &mut Arena::new(&mut memory));
        let mut paths = std::vec::Vec::new();
        for position in positions.clone() {
            super::grower::trace(&mut tree, weight, position, &mut |(column, value)| {
                paths.push(u64::from(column) << 16 | u64::from(value));
            });
        }
        Description::new(std::format!("clusters of up to {weight} columns"))
            .standing_alone()
            .with("version", [TREE_VERSION])
            .with("cuts", cuts.names().flat_map(str::bytes))
            .with("roots", orbits.roots.iter().copied())
            .with("trivial", trivial.copied())
            .with("group", group.iter().flat_map(|group| group.entries).copied())
            .with("paths", paths)
            .with(
                "owners",
                positions.map(|position| super::positions::owner(position, shard.count)),
            )
    }
}
