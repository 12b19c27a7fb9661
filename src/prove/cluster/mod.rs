//! Connected-cluster search for sparse checks, after Dumer, Kovalev and Pryadko.
//! `docs/proofs.md` gives the argument.

pub(crate) mod graph;
#[cfg(test)]
mod tests;
mod tree;

use core::ops::Range;

use mindist_kernels::Arena;

use super::shard::Shard;
use super::witness::Witness;
use crate::Code;
use crate::random::{below, mix, stream};
use crate::schedule::work;
use graph::Graph;
use tree::{MAX_WEIGHT, Path, Tree};

/// The work of a node, and the more for each column of the word and of its check.
const NODE: f64 = 60.0;
const NODE_PER_COLUMN: f64 = 5.0;
/// The mean work that a unit is cut to.
const UNIT: f64 = 500_000.0;

/// The search for every word of up to some weight.
///
/// A unit is a root and the numbers of the children taken on the way down to a fixed depth, read
/// as the digits of one number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stage {
    pub weight: u32,
    pub depth: u32,
    /// The predicted work.
    pub work: f64,
}

/// The most children of a node.
fn radix(code: &Code, graph: &Graph) -> u64 {
    (graph.check_weight as u64).saturating_sub(1).max(1) * u64::from(code.field().order() - 1)
}

pub(super) fn table_words(code: &Code) -> usize {
    Tree::words(code.matrix.rows(), code.length())
}

impl Stage {
    /// Plans a stage, in the same way on every run, by Knuth's estimate of the size of a tree: the
    /// mean, over random descents, of the products of the numbers of children.
    pub fn plan(
        code: &Code,
        graph: &Graph,
        weight: u32,
        shard: Shard,
        arena: &mut Arena,
    ) -> Option<Self> {
        const DESCENTS: usize = 256;
        if weight as usize > MAX_WEIGHT {
            return None;
        }
        let (mut rng, mut path, mut total) = (stream(0, 0), Path::default(), 0.0);
        let mut arena = arena.scope();
        let tree =
            &mut Tree::over(*graph, *code.kernels.tables(), weight as usize, &mut path, &mut arena);
        // A large field is sampled by a few of its values.
        let sampled = (code.field().order() as usize - 1).min(8);
        let scale = f64::from(code.field().order() - 1) / sampled as f64;
        for descent in 0..DESCENTS {
            let root = graph.roots[descent / 16 * graph.roots.len() / (DESCENTS / 16)];
            if descent % 16 == 0 {
                tree.plant(root);
            }
            let mut nodes = graph.roots.len() as f64;
            let mut next = tree.is_viable(root, 1).then_some((root, 1));
            while let Some((column, value)) = next {
                tree.push(column, value);
                let columns = (tree.path.frames.len() * graph.column_weight) as f64 / 2.0
                    + 4.0 * radix(code, graph) as f64;
                total += nodes * (NODE + NODE_PER_COLUMN * columns);
                let viable = tree.viable_children(sampled as u16);
                nodes *= viable as f64 * scale;
                next = (viable > 0)
                    .then(|| tree.viable_child(below(&mut rng, viable), sampled as u16))
                    .flatten();
            }
            (0..tree.path.frames.len()).for_each(|_| tree.pop());
        }
        let planting = graph.roots.len() as f64 * 10.0 * code.length() as f64;
        let work = total / DESCENTS as f64 + planting;
        let mut stage = Self { weight, depth: 0, work: work / f64::from(shard.count) };
        while stage.depth + 1 < weight
            && radix(code, graph) > 1
            && stage.units(code, graph) as f64 * UNIT < total / DESCENTS as f64
        {
            stage.depth += 1;
            if stage.units(code, graph) == u64::MAX {
                return None;
            }
        }
        Some(stage)
    }

    pub fn units(&self, code: &Code, graph: &Graph) -> u64 {
        radix(code, graph).saturating_pow(self.depth).saturating_mul(graph.roots.len() as u64)
    }

    #[cfg(feature = "std")]
    pub fn is_valid(&self, code: &Code, graph: &Graph) -> bool {
        self.depth < self.weight
            && self.weight as usize <= MAX_WEIGHT
            && self.units(code, graph) < u64::MAX
    }
}

/// Explores ranges of the units of a stage.
#[derive(Debug)]
pub(super) struct Grower<'a> {
    code: &'a Code<'a>,
    graph: Graph<'a>,
    shard: Shard,
    stage: Stage,
    units: Range<u64>,
    /// The root that the arrays are set up for.
    root: Option<u32>,
    path: Path,
}

impl<'a> Grower<'a> {
    pub fn new(code: &'a Code<'a>, graph: Graph<'a>, shard: Shard) -> Self {
        Self {
            code,
            graph,
            shard,
            stage: Stage::default(),
            units: 0..0,
            root: None,
            path: Path::default(),
        }
    }

    pub fn begin(&mut self, stage: &Stage, units: Range<u64>) {
        (self.stage, self.units, self.root, self.path) = (*stage, units, None, Path::default());
    }

    /// Does bounded work, and says whether the job goes on.
    pub fn step(&mut self, witness: &mut Witness, arena: &mut Arena) -> bool {
        let (graph, radix, depth) = (self.graph, radix(self.code, &self.graph), self.stage.depth);
        let mut arena = arena.scope();
        let tree = &mut Tree::over(
            graph,
            *self.code.kernels.tables(),
            self.stage.weight as usize,
            &mut self.path,
            &mut arena,
        );
        let mut descend = |tree: &mut Tree, column, value| {
            let viable = tree.is_viable(column, value);
            if viable && tree.push(column, value) {
                let entries =
                    tree.path.frames.iter().map(|frame| (frame.column as usize, frame.value));
                witness.offer_entries(entries, graph.places);
            }
            viable
        };
        for _ in 0..work::STEP / 25 {
            // Above the unit's own node there is nothing to do but climb out.
            if tree.path.frames.len() > depth as usize {
                match tree.next_child() {
                    Some((column, value)) => _ = descend(tree, column, value),
                    None => tree.pop(),
                }
                continue;
            }
            (0..tree.path.frames.len()).for_each(|_| tree.pop());
            let Some(unit) = self.units.next() else {
                return false;
            };
            if !self.shard.owns(mix(0, unit)) {
                continue;
            }
            let root = graph.roots[(unit / radix.pow(depth)) as usize];
            if self.root.replace(root) != Some(root) {
                tree.plant(root);
            }
            let digits = (0..depth).rev().map(|place| unit / radix.pow(place) % radix);
            let mut is_open = descend(tree, root, 1);
            for digit in digits {
                let child = is_open
                    .then(|| (0..=digit).map(|_| tree.next_child()).last().flatten())
                    .flatten();
                is_open = child.is_some_and(|(column, value)| descend(tree, column, value));
            }
        }
        !witness.is_final()
    }
}
