//! The stages of a proof: which are complete, what they prove, and which comes next.

use mindist_kernels::Arena;

use super::cluster::{self, graph::Graph};
#[cfg(feature = "std")]
use super::description::Description;
use super::divisor::divisor;
use super::enumerate::order::first_step;
use super::enumerate::sets::{Levels, Sets};
use super::enumerate::stage::LevelStage;
use super::shard::Shard;
use super::stage::{Engine, Stage};
use crate::code::symmetry::{self, Generators};
use crate::{Code, Size};

/// Work that will never be done: centuries on a large cluster.
const HOPELESS: f64 = 1e24;
/// The work, about an hour's, and the table words with which engines are compared in the abstract.
const HORIZON: f64 = 1e13;
const NOMINAL_TABLES: usize = 1 << 19;

/// Beyond this much work, neither engine is expected to finish.
const OUT_OF_REACH: f64 = 1e3 * HORIZON;
/// The work of cluster search up to a weight, over that of its last stage. The earlier stages form a
/// geometric series whose ratio is about 1/4.
const WITH_EARLIER_WEIGHTS: f64 = 1.3;

const ENGINES: [Engine; 2] = [Engine::Enumeration, Engine::Clusters];

#[derive(Debug)]
pub(crate) struct ProofState<'a> {
    pub code: &'a Code<'a>,
    pub shard: Shard,
    /// The table words of every worker.
    pub tables: usize,
    /// It divides every weight.
    pub divisor: u32,
    pub sets: Sets<'a>,
    pub graph: Option<Graph<'a>>,
    pub levels: Levels,
    /// Cluster search has covered every word up to this weight.
    pub cluster_weight: u32,
    /// Stages that aimed at a bound below the lightest word have skipped words of this weight and
    /// more, so they prove no more than this.
    pub skipped_from: u32,
    /// Shards cannot choose by their best words, which may differ.
    pub fixed_engine: Option<Engine>,
    furthest: Option<Engine>,
    scratch: Arena<'a>,
}

impl<'a> ProofState<'a> {
    /// The arena words that it needs without cluster search.
    pub const fn words(size: Size) -> usize {
        Arena::sum(&[Sets::words(size), Sets::scratch_words(size), symmetry::scratch_words(size)])
    }

    /// The further words that cluster search needs, and the table words of each worker for it.
    pub fn cluster_words(code: &Code) -> Option<(usize, usize)> {
        let tables = cluster::table_words(code);
        Graph::words(code).map(|graph| (graph.saturating_add(tables), tables))
    }

    /// Studies the code. Cluster search is available if the arena and the tables have room for it.
    pub fn new(code: &'a Code<'a>, shard: Shard, tables: usize, mut arena: Arena<'a>) -> Self {
        let size = code.size();
        let has_room = Self::cluster_words(code).is_some_and(|(own, each)| {
            own <= arena.capacity() - Self::words(size) && each <= tables
        });
        let groups = arena.take(size.length);
        let detected = symmetry::detect(code, &mut arena);
        let proven: Generators =
            detected.into_iter().filter(|symmetry| symmetry.preserves(code, &mut arena)).collect();
        let graph = has_room.then(|| Graph::new(code, &proven, &mut arena)).flatten();
        let divisor = divisor(code, &mut arena);
        let sets = Sets::choose(code, &proven, groups, &mut arena.scope());
        // Both are powers of the characteristic.
        let divisor = divisor.max(sets.size.scale);
        let mut state = Self {
            code,
            shard,
            tables,
            divisor,
            levels: sets.start(),
            sets,
            graph,
            cluster_weight: 0,
            skipped_from: u32::MAX,
            fixed_engine: graph.is_none().then_some(Engine::Enumeration),
            furthest: None,
            scratch: arena,
        };
        if !shard.is_whole() && graph.is_some() && code.dimension() > 0 {
            state.fixed_engine = Some(state.furthest_engine());
        }
        state
    }

    /// The least weight of a word that no complete stage covers. For a shard, that is on
    /// condition that the other shards complete the same stages.
    pub fn bound(&self) -> u32 {
        let bound = self.bound_by(Engine::Enumeration).max(self.bound_by(Engine::Clusters));
        bound.min(self.skipped_from)
    }

    pub fn bound_by(&self, engine: Engine) -> u32 {
        match engine {
            Engine::Enumeration => self.sets.bound(&self.levels),
            Engine::Clusters => self.cluster_weight + 1,
        }
        .next_multiple_of(self.divisor)
    }

    pub fn complete(&mut self, stage: &Stage) {
        match stage {
            Stage::Level(stage) => self.levels[stage.set] = stage.level as u8 + 1,
            Stage::Clusters(stage) => self.cluster_weight = stage.weight,
        }
    }

    /// Whether a saved stage is a next step here, and fits the workers' memory.
    #[cfg(feature = "std")]
    pub fn can_run(&self, stage: &Stage) -> bool {
        match stage {
            Stage::Level(stage) => {
                stage.set == self.next_set()
                    && stage.level == usize::from(self.levels[stage.set])
                    && stage.free == self.sets.free(stage.set)
                    && stage.is_valid(self.sets.size, self.shard, self.tables)
            }
            Stage::Clusters(stage) => {
                self.graph.is_some_and(|graph| stage.is_valid(self.code, &graph))
            }
        }
    }

    /// What the next stage covers and how shards divide it.
    #[cfg(feature = "std")]
    pub fn describe(&self, stage: &Stage) -> Description {
        let description = match stage {
            Stage::Level(stage) => stage.describe(&self.sets, &self.levels, self.shard),
            Stage::Clusters(stage) => {
                let graph = self.graph.iter();
                Description::new(std::format!("clusters of up to {} columns", stage.weight))
                    .standing_alone()
                    .with("depth", [stage.depth])
                    .with("units", [self.units(&Stage::Clusters(*stage))])
                    .with("roots", graph.clone().flat_map(|graph| graph.roots).copied())
                    .with("orbits", graph.flat_map(|graph| graph.orbits).copied())
                    .with(
                        "owners",
                        (0..64).map(|unit| self.shard.owner(crate::random::mix(0, unit))),
                    )
            }
        };
        description.with("shards", [self.shard.count])
    }

    /// The units in each window of a stage.
    pub fn units(&self, stage: &Stage) -> u64 {
        match stage {
            Stage::Level(stage) => stage.units(self.sets.size),
            Stage::Clusters(stage) => self.graph.map_or(0, |graph| stage.units(self.code, &graph)),
        }
    }

    /// The engine with less to do before the bound reaches `upper`, and that work.
    ///
    /// If neither can finish, it is the one that gets further.
    pub fn cheapest(&mut self, upper: u32) -> (Engine, f64) {
        if let Some(engine) = self.fixed_engine {
            return (engine, self.work_to_reach(engine, upper, self.tables));
        }
        let [levels, clusters] =
            ENGINES.map(|engine| self.work_to_reach(engine, upper, self.tables));
        match levels.min(clusters) {
            work if work > OUT_OF_REACH => (self.furthest_engine(), work),
            work if clusters < levels => (Engine::Clusters, work),
            work => (Engine::Enumeration, work),
        }
    }

    /// The next stage of an engine, or `None` if it is too large even to number.
    pub fn next(&mut self, engine: Engine, upper: u32) -> Option<Stage> {
        match engine {
            Engine::Enumeration => {
                self.plan(&self.levels, self.next_set(), upper, self.tables).map(Stage::Level)
            }
            Engine::Clusters => self.clusters(self.bound_by(Engine::Clusters)).map(Stage::Clusters),
        }
    }

    pub fn next_set(&self) -> usize {
        self.sets.next(&self.levels, self.bound_by(Engine::Enumeration))
    }

    fn plan(&self, levels: &Levels, set: usize, upper: u32, tables: usize) -> Option<LevelStage> {
        let ceiling = upper.saturating_sub(self.divisor);
        LevelStage::plan(&self.sets, levels, set, ceiling, self.shard, tables)
    }

    fn clusters(&mut self, weight: u32) -> Option<cluster::Stage> {
        cluster::Stage::plan(self.code, &self.graph?, weight, self.shard, &mut self.scratch)
    }

    fn work_to_reach(&mut self, engine: Engine, upper: u32, tables: usize) -> f64 {
        if self.bound_by(engine) >= upper {
            return 0.0;
        }
        if engine == Engine::Clusters {
            let is_last = self.bound_by(engine) + self.divisor >= upper;
            let earlier = if is_last { 1.0 } else { WITH_EARLIER_WEIGHTS };
            return self
                .clusters(upper - self.divisor)
                .map_or(f64::INFINITY, |stage| earlier * stage.work);
        }
        let (mut levels, mut work) = (self.levels, 0.0);
        // Planning is slow, so stages of the same shape are taken to cost the same.
        let mut known = heapless::LinearMap::<(u32, u8), f64, 128>::new();
        loop {
            let bound = self.sets.bound(&levels).next_multiple_of(self.divisor);
            if bound >= upper {
                return work;
            }
            let goal = self.sets.climb(&levels, bound);
            if goal == levels || work > HOPELESS {
                return f64::INFINITY;
            }
            while let Some(set) = first_step(&levels, &goal) {
                let shape = (self.sets.ranks[set], levels[set]);
                let cost = known.get(&shape).copied().unwrap_or_else(|| {
                    self.plan(&levels, set, upper, tables).map_or(f64::INFINITY, |stage| stage.work)
                });
                let _ = known.insert(shape, cost);
                (work, levels[set]) = (work + cost, levels[set] + 1);
            }
        }
    }

    /// The engine that proves the higher bound within a fixed budget. It depends on the code alone.
    fn furthest_engine(&mut self) -> Engine {
        if let Some(engine) = self.furthest {
            return engine;
        }
        let progress = (
            core::mem::replace(&mut self.levels, self.sets.start()),
            core::mem::take(&mut self.cluster_weight),
        );
        let mut engine = Engine::Enumeration;
        let greatest =
            self.code.base.lightest_row(&self.code.kernels, u32::MAX).map_or(0, |row| row.weight);
        for upper in (0..=greatest).step_by(self.divisor as usize).skip(2) {
            let [levels, clusters] =
                ENGINES.map(|engine| self.work_to_reach(engine, upper, NOMINAL_TABLES));
            if levels.min(clusters) > HORIZON {
                break;
            }
            engine = if clusters < levels { Engine::Clusters } else { Engine::Enumeration };
        }
        (self.levels, self.cluster_weight) = progress;
        *self.furthest.insert(engine)
    }
}
