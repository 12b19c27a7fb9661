//! The stages of a proof: which are complete, what they prove, and which comes next.

use mindist_kernels::Arena;

use super::cluster::positions::POSITIONS;
use super::cluster::stages::ClusterStages;
#[cfg(feature = "std")]
use super::description::Description;
use super::enumerate::sets::Sets;
use super::enumerate::stages::LevelStages;
use super::graph::Graph;
use super::middle::stages::MiddleStages;
use super::shard::Shard;
use super::sparse::SparseEngine;
use super::stage::{Engine, Stage};
use super::weights::Weights;
use crate::code::Code;
use crate::code::forms::Forms;
use crate::code::symmetry;
use crate::information_set::size::Size;
use crate::matrix::matrix_words;

/// The work, about an hour's, and the table words with which engines are compared in the abstract.
const HORIZON: f64 = 1e13;
pub(crate) const NOMINAL_TABLES: usize = 1 << 19;

/// A code, with the memory of the engines that are to prove its distance.
#[derive(Debug)]
pub(crate) struct Equipment<'a> {
    pub code: Forms<'a>,
    pub shard: Shard,
    /// The table words of every worker, for enumeration.
    pub tables: usize,
    /// Whether enumeration looks for a rotation. Sparse checks are often proven in less time.
    pub rotates: bool,
    /// The graph of sparse checks, if it is to be used, with at least its least words.
    pub sparse: Option<(Graph<'a>, Arena<'a>)>,
}

#[derive(Debug)]
pub(crate) struct ProofState<'a> {
    pub code: Forms<'a>,
    pub shard: Shard,
    pub tables: usize,
    pub weights: Weights,
    /// A lower bound that has been proven in another way.
    pub floor: u32,
    /// A code with no dense form has no enumeration.
    pub enumeration: Option<LevelStages<'a>>,
    pub middle: Option<MiddleStages>,
    pub sparse: Option<SparseEngine<'a>>,
    /// Meeting in the middle has left no word of up to this weight.
    pub middle_weight: u32,
    /// Cluster search has covered the words up to this weight.
    pub cluster_weight: u32,
    /// No cycle that counts is shorter than this.
    pub cycle_length: u32,
    /// Stages that aimed at a bound below the lightest word have skipped words of this weight and
    /// more, so they prove no more than this.
    pub skipped_from: u32,
    /// The only engine, or that of every shard: they cannot choose by their best words, which differ.
    pub fixed_engine: Option<Engine>,
}

impl<'a> ProofState<'a> {
    /// The arena words that it needs for a dense form.
    pub const fn words(size: Size) -> usize {
        // Whatever else studies the code borrows a row, and words that the sets do not keep.
        Arena::sum(&[Sets::words(size), matrix_words(size.field, 1, size.width())])
    }

    /// Studies the code. The arena is for its dense form.
    pub fn new(equipment: Equipment<'a>, mut arena: Arena<'a>) -> Self {
        let Equipment { code, shard, tables, rotates, sparse } = equipment;
        let symmetries = code.dense().map(|code| symmetry::proven(code, &mut arena));
        let symmetries = symmetries.unwrap_or_default();
        let rotations = if rotates { &symmetries[..] } else { &[] };
        let enumeration = code.dense().map(|code| {
            let weights = Weights::of(code, &mut arena);
            let sets = Sets::choose(code, &symmetries, rotations, &mut arena);
            // Both are powers of the characteristic.
            let scale = Weights::multiples_of(sets.size.scale);
            let weights = if scale.divisor > weights.divisor { scale } else { weights };
            LevelStages { code, shard, weights, levels: sets.start(), sets }
        });
        let by_checks = sparse.as_ref().map_or(1, |(graph, _)| graph.divisor());
        let weights =
            enumeration.as_ref().map_or(Weights::multiples_of(by_checks), |one| one.weights);
        let middle =
            code.dense().and_then(|code| MiddleStages::new(code, shard, weights, &mut arena));
        let sparse = sparse.filter(|_| code.dimension() > 0);
        let mut state = Self {
            code,
            shard,
            tables,
            weights,
            floor: 1,
            middle,
            middle_weight: 0,
            enumeration,
            sparse: sparse.map(|(graph, arena)| SparseEngine::new(graph, &symmetries, arena)),
            cluster_weight: 0,
            cycle_length: 1,
            skipped_from: u32::MAX,
            fixed_engine: None,
        };
        state.fixed_engine = match (&state.enumeration, &state.sparse) {
            (_, None) if middle.is_none() => Some(Engine::Enumeration),
            (_, Some(SparseEngine::Cycles(_))) => Some(Engine::Cycles),
            (None, Some(SparseEngine::Clusters(_))) => Some(Engine::Clusters),
            _ => (!shard.is_whole()).then(|| state.furthest_engine()),
        };
        state
    }

    /// The least weight of a word that no complete stage covers. For a shard, that is on
    /// condition that the other shards complete the same stages.
    pub fn bound(&self) -> u32 {
        self.bound_by(self.leading_engine())
            .min(self.skipped_from)
            .max(self.weights.round_up(self.floor))
    }

    /// The engine with the highest bound.
    pub fn leading_engine(&self) -> Engine {
        let later = [Engine::Middle, Engine::Clusters, Engine::Cycles].into_iter();
        later.fold(Engine::Enumeration, |best, next| {
            if self.bound_by(next) > self.bound_by(best) { next } else { best }
        })
    }

    pub fn bound_by(&self, engine: Engine) -> u32 {
        self.weights.round_up(match engine {
            Engine::Enumeration => {
                self.enumeration.as_ref().map_or(1, |one| one.bound(&one.levels))
            }
            Engine::Clusters => self.cluster_weight + 1,
            Engine::Cycles => self.cycle_length,
            Engine::Middle => self.middle_weight + 1,
        })
    }

    /// Takes note of a stage that has left no word lighter than `upper` in its class.
    pub fn complete(&mut self, stage: &Stage, upper: u32) {
        match (*stage, &mut self.enumeration) {
            (Stage::Level(stage), Some(stages)) => stages.levels[stage.set] = stage.level as u8 + 1,
            (Stage::Level(_), None) => {}
            (Stage::Middle(stage), _) => self.middle_weight = stage.weight,
            (Stage::Clusters { weight, .. }, _) => self.cluster_weight = weight,
            (Stage::Cycles { .. }, _) => self.cycle_length = upper,
        }
    }

    /// A saved stage as it would run here, if it can.
    #[cfg(feature = "std")]
    pub fn adopt(&mut self, stage: Stage, upper: u32) -> Option<Stage> {
        match stage {
            Stage::Level(level) => {
                self.enumeration.as_ref()?.adopt(level, self.tables).map(Stage::Level)
            }
            Stage::Clusters { weight, .. } => {
                let is_due = (self.bound_by(Engine::Clusters)..upper).contains(&weight);
                is_due.then(|| self.cluster_stage(weight))?
            }
            Stage::Middle(_) => self.next(Engine::Middle, upper),
            Stage::Cycles { .. } => self.next(Engine::Cycles, upper),
        }
    }

    /// What the next stage covers and how shards divide it.
    #[cfg(feature = "std")]
    pub fn describe(&self, stage: &Stage) -> Description {
        let description = match (stage, &self.enumeration, &self.sparse) {
            (Stage::Level(stage), Some(stages), _) => {
                stage.describe(&stages.sets, &stages.levels, self.shard)
            }
            (&Stage::Clusters { weight, .. }, _, Some(SparseEngine::Clusters(stages))) => {
                stages.describe(weight, self.shard)
            }
            (Stage::Middle(stage), ..) => stage.describe(self.code.size(), self.shard),
            (Stage::Cycles { .. }, _, Some(SparseEngine::Cycles(search))) => {
                search.describe(self.shard)
            }
            _ => unreachable!("a stage is planned or adopted by its engine"),
        };
        description.with("shards", [self.shard.count])
    }

    /// The units in each window of a stage.
    pub fn units(&self, stage: &Stage) -> u64 {
        match (stage, &self.enumeration, &self.sparse) {
            (Stage::Level(stage), Some(stages), _) => stage.units(stages.sets.size),
            (Stage::Middle(stage), ..) => stage.units(self.code.size()),
            (.., Some(SparseEngine::Cycles(search))) => search.unit_count(),
            _ => POSITIONS,
        }
    }

    /// The share of a window's work that lies before a unit.
    pub fn share_before(&mut self, stage: &Stage, unit: u64) -> f64 {
        let even = unit as f64 / self.units(stage) as f64;
        match (stage, self.clusters()) {
            (&Stage::Clusters { weight, .. }, Some(stages)) => {
                stages.forecast(weight).map_or(even, |forecast| forecast.share_before(unit))
            }
            _ => even,
        }
    }

    /// The end of a job that begins at a unit and is to have some share of its window's work.
    pub fn end_of_job(&mut self, stage: &Stage, first: u64, share: f64) -> u64 {
        let (units, before) = (self.units(stage), self.share_before(stage, first));
        let even = first.saturating_add(libm::ceil(units as f64 * share) as u64);
        let end = match (stage, self.clusters()) {
            (&Stage::Clusters { weight, .. }, Some(stages)) => {
                stages.forecast(weight).map_or(even, |one| one.position_after(before + share))
            }
            _ => even,
        };
        end.clamp(first + 1, units)
    }

    /// The engine with less to do before the bound reaches `upper`, and that work.
    pub fn cheapest(&mut self, upper: u32) -> (Engine, f64) {
        if let Some(engine) = self.fixed_engine {
            return (engine, self.work_to_reach(engine, upper, f64::INFINITY));
        }
        let clusters = self.work_to_reach(Engine::Clusters, upper, f64::INFINITY);
        let middle = self.work_to_reach(Engine::Middle, upper, f64::INFINITY);
        let levels = self.work_to_reach(Engine::Enumeration, upper, clusters.min(middle));
        least_work(levels, middle, clusters)
    }

    /// The next stage of an engine, or `None` if it is too large even to number.
    pub fn next(&mut self, engine: Engine, upper: u32) -> Option<Stage> {
        match (engine, &mut self.sparse) {
            (Engine::Enumeration, _) => {
                self.enumeration.as_ref()?.next(upper, self.tables).map(Stage::Level)
            }
            (Engine::Clusters, _) => {
                let weight = self.next_weight(upper);
                self.cluster_stage(weight)
            }
            (Engine::Cycles, Some(SparseEngine::Cycles(search))) => {
                Some(Stage::Cycles { work: search.forecast(upper) / f64::from(self.shard.count) })
            }
            (Engine::Middle, _) => self.middle?.plan(self.bound(), self.tables).map(Stage::Middle),
            (Engine::Cycles, _) => None,
        }
    }

    fn clusters(&mut self) -> Option<&mut ClusterStages<'a>> {
        match &mut self.sparse {
            Some(SparseEngine::Clusters(stages)) => Some(stages),
            _ => None,
        }
    }

    fn cluster_stage(&mut self, weight: u32) -> Option<Stage> {
        let work = self.clusters()?.forecast(weight)?.work() / f64::from(self.shard.count);
        Some(Stage::Clusters { weight, work })
    }

    /// The weight of the next cluster stage. Shards take every weight in turn, so that they have
    /// stages in common whatever their best words and their memory.
    fn next_weight(&mut self, upper: u32) -> u32 {
        if !self.shard.is_whole() {
            return self.bound_by(Engine::Clusters);
        }
        let (next, last) = (self.bound(), self.weights.below(upper));
        if self.clusters().is_some_and(|stages| stages.leaps(next, last)) { last } else { next }
    }

    /// The work of one shard. It may be infinite if it is more than `limit`.
    fn work_to_reach(&mut self, engine: Engine, upper: u32, limit: f64) -> f64 {
        if self.bound_by(engine) >= upper {
            return 0.0;
        }
        match (engine, &self.enumeration) {
            (Engine::Enumeration, Some(stages)) => {
                stages.work_to_reach(stages.levels, upper, self.tables, limit)
            }
            (Engine::Middle, _) => self.middle_work(self.bound(), upper, self.tables),
            (Engine::Clusters, _) => self.last_cluster_work(upper),
            _ => self.next(engine, upper).map_or(f64::INFINITY, |stage| stage.work()),
        }
    }

    fn middle_work(&self, bound: u32, upper: u32, tables: usize) -> f64 {
        self.middle.map_or(f64::INFINITY, |stages| stages.work_to_reach(bound, upper, tables))
    }

    /// The work of the last cluster stage for a bound, beside which the earlier ones are small.
    fn last_cluster_work(&mut self, upper: u32) -> f64 {
        let (weight, shards) = (self.weights.below(upper), f64::from(self.shard.count));
        self.clusters().map_or(f64::INFINITY, |stages| stages.outlook(weight) / shards)
    }

    /// The engine that proves the higher bound within a fixed budget. It depends on the code alone.
    fn furthest_engine(&mut self) -> Engine {
        let mut engine = Engine::Enumeration;
        let row = |code: &Code| code.base.lightest_row(&code.kernels, u32::MAX);
        let greatest = self.code.dense().and_then(row).map_or(0, |row| row.weight);
        let weights = self.weights;
        for upper in (1..=greatest).filter(|&weight| weights.allow(weight)).skip(1) {
            let clusters = self.last_cluster_work(upper);
            let middle = self.middle_work(1, upper, NOMINAL_TABLES);
            let levels = self.enumeration.as_ref().map_or(f64::INFINITY, |stages| {
                let limit = clusters.min(middle).min(HORIZON);
                stages.work_to_reach(stages.sets.start(), upper, NOMINAL_TABLES, limit)
            });
            match least_work(levels, middle, clusters) {
                (_, work) if work > HORIZON => break,
                (cheapest, _) => engine = cheapest,
            }
        }
        engine
    }
}

/// The first engine with the least of these works.
fn least_work(levels: f64, middle: f64, clusters: f64) -> (Engine, f64) {
    let others = [(Engine::Middle, middle), (Engine::Clusters, clusters)].into_iter();
    others
        .fold((Engine::Enumeration, levels), |best, next| if next.1 < best.1 { next } else { best })
}
