//! The plan for one level of one information set, and the cost model that chooses it.

use libm::pow;
use mindist_kernels::{
    Arena, Layout, MAX_BOUNDED_LIMIT, MAX_SKETCH_WORDS, Packing, bounded_chunks,
};

use super::counting::{Combinations, MAX_LEVEL};
use super::filter::{Filter, filters};
use super::rotation::{Flight, Stairs};
use super::sets::{Levels, Sets};
use super::symbols::SymbolSize;
use crate::Size;
#[cfg(feature = "std")]
use crate::prove::description::Description;
use crate::prove::shard::Shard;
use crate::random::mix;
use crate::schedule::work;

const MAX_HEADS: u64 = 1 << 15;
/// The same where tails are compared as bit planes, since all heads share the making of those.
const MAX_PLANE_HEADS: u64 = 1 << 18;
const MAX_TAILS: u64 = 1 << 20;
/// The rows that decide which shard a combination belongs to.
const CORE: usize = 3;
/// The work of decoding a candidate and weighing it in full.
const FOLLOW_UP: f64 = 1500.0;
/// The probes that each entry of a table must save a shard, since every shard builds all of it.
const PROBES_PER_ENTRY: f64 = 8.0;
/// The most rows in a head that plans are tried for, and the most bits in a bucket's number.
const MAX_HEAD_ROWS: usize = 4;
const MAX_HEAD_ROWS_ON_STAIRS: usize = 7;
const MAX_BUCKET_BITS: u32 = 24;

// The cost model, in the units of `schedule::work`. It was fitted to timings, and only ranks plans.
/// The bytes of table that stay in the second-level cache.
const CACHE_BYTES: f64 = 1.5e6;
/// The work of storing one word of a tail in a table that fits that cache, and in one that does not.
const INSERTION: [f64; 2] = [10.0, 22.0];
/// The work of copying one symbol of a row into a sketch, and the extra for each of its digits.
const GATHER: f64 = 8.0;
const GATHER_DIGIT: f64 = 5.0;
/// The work of writing one word of a list, and of clearing one bucket.
const LIST_WORD: f64 = 8.0;
const CLEAR_BUCKET: f64 = 2.0;
/// The work of looking a bucket up, of entering one that is not empty, and of each word of the probe.
const LOOKUP: f64 = 4.0;
const ENTER_BUCKET: f64 = 12.0;
const PROBE_WORD: f64 = 4.0;
/// How much longer it takes to enter a bucket outside the cache.
const CACHE_MISS: f64 = 1.5;
/// The work of comparing one word of a sketch, over GF(2) and over other fields.
const SWEEP: [f64; 2] = [0.22, 0.4];
/// The work of moving on to the next middle.
const MIDDLE: f64 = 90.0;
/// With bit planes, the work for each chunk of a pair, and for each probe, tail and middle.
const PLANE_CHUNK: f64 = 0.014;
const PLANE_PROBE: f64 = 60.0;
const PLANE_TAIL: f64 = 6.0;
const PLANE_MIDDLE: f64 = 2500.0;
/// How much longer the plain sweep takes without AVX-512. Planes take about as long, so they are
/// given that much preference.
const NARROW_SWEEP: f64 = 3.5;

/// Every combination of `level` rows of a set's group, plus every combination of its free rows.
///
/// The first is cut into its lowest rows (a *head*), a *middle* and its highest rows (a *tail*).
/// Heads are a list, tails a hash table, and middles are counted through. The table holds each tail
/// with every combination of some free rows; a combination of the others is a *coset*.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LevelStage {
    pub set: usize,
    pub level: usize,
    pub head: usize,
    pub tail: usize,
    /// The free rows, and how many of them are in the table.
    pub free: usize,
    pub tabled: usize,
    /// If a rotation preserves the group, the only combinations that are made.
    pub stairs: Option<Stairs>,
    /// A word that matters is zero on one of these windows, each of `window` columns.
    pub windows: u32,
    pub window: usize,
    /// The words of a sketch. Zero means no tables: each combination is summed and weighed.
    pub sketch: usize,
    pub bucket_bits: u32,
    /// The predicted work of the whole stage, and of preparing one window.
    pub work: f64,
    pub preparation: f64,
}

/// The most rows that a shard may put in a head and in a tail. Those between are its core.
///
/// Shards must agree on this, so it depends on the set, the level and their number alone.
fn limits(size: SymbolSize, stage: &LevelStage, shard: Shard) -> (usize, usize) {
    let LevelStage { level, free, .. } = *stage;
    if shard.is_whole() {
        return (level.saturating_sub(1), level.saturating_sub(1));
    }
    // Every shard builds the whole table, so a longer tail must save many probes for each entry.
    let counts = |tail| LevelStage { tail, tabled: free, ..*stage }.counts(size);
    let is_small = |&tail: &usize| {
        let ([probes, ..], [_, tails, _]) = (counts(tail - 1), counts(tail));
        tails <= MAX_TAILS as f64 && PROBES_PER_ENTRY * f64::from(shard.count) * tails <= probes
    };
    let tail = (1..level.saturating_sub(1)).take_while(is_small).count();
    ((level - tail).saturating_sub(CORE), tail)
}

/// The hash that decides the shard of a combination, from its core's rows and scalars, highest first.
pub(super) fn core_hash(core: impl Iterator<Item = (usize, u16)>) -> u64 {
    core.fold(0, |hash, (row, scalar)| mix(hash, (row as u64) << 16 | u64::from(scalar)))
}

impl LevelStage {
    /// Its windows skip words that the other sets' `levels` have covered, so it cannot stand alone.
    #[cfg(feature = "std")]
    pub fn describe(&self, sets: &Sets, levels: &Levels, shard: Shard) -> Description {
        const SAMPLES: usize = 64;
        let mut columns: std::vec::Vec<usize> = (0..sets.groups.len()).collect();
        columns.sort_unstable_by_key(|&column| sets.row_key(self.set, column));
        columns.truncate(self.rank(sets.size));
        // The places of the core in a whole combination are the same for every plan.
        let core = self.core(sets.size, shard);
        let places = [core.start + self.tail, core.end + self.tail];
        let owners = (0..SAMPLES).map(|sample| {
            let terms = core.clone().zip(1..).map(|(_, term)| (sample * term, term as u16));
            shard.owner(core_hash(terms))
        });
        let mut description =
            Description::new(std::format!("level {} of set {}", self.level, self.set))
                .with("groups", sets.holders())
                .with("levels", levels[..sets.ranks.len()].iter().copied())
                .with("rows", columns.iter().map(|&column| column as u64))
                .with("core", places.iter().filter(|_| !core.is_empty()).map(|&place| place as u64))
                .with("owners", owners);
        if let Some(stairs) = self.stairs {
            description = description.with("caps", (0..self.level).map(|at| stairs.cap(at) as u64));
        }
        description
    }

    /// The parts of combinations that have `depth` places from `first` on, with rows from `first` on.
    fn part(&self, size: SymbolSize, first: usize, depth: usize) -> Combinations {
        Combinations {
            depth,
            scalars: (size.field.order() - 1) as u16,
            normalised: first == 0 && size.is_linear(),
            flight: self.stairs.map(|stairs| Flight::From(stairs, first)),
        }
    }

    /// The heads, of the lowest [`LevelStage::head_rows`] rows.
    pub(super) fn heads(&self, size: SymbolSize) -> Combinations {
        self.part(size, 0, self.head)
    }

    /// The middles, of [`LevelStage::middle_rows`] rows from row `head` on.
    pub(super) fn middles(&self, size: SymbolSize) -> Combinations {
        self.part(size, self.head, self.level - self.head - self.tail)
    }

    /// The tails, of the highest [`LevelStage::tail_rows`] rows, which are numbered downwards.
    pub(super) fn tails(&self, size: SymbolSize) -> Combinations {
        let flight = self.stairs.map(Flight::Downwards);
        Combinations { normalised: false, flight, ..self.part(size, 0, self.tail) }
    }

    /// A tail without its lowest row.
    pub(super) fn rests(&self, size: SymbolSize) -> Combinations {
        Combinations { depth: self.tail.saturating_sub(1), ..self.tails(size) }
    }

    /// The rows of the set's group. The free rows come after them.
    pub fn rank(&self, size: SymbolSize) -> usize {
        size.dimension - self.free
    }

    /// The combinations of the free rows in the table, zero included.
    pub fn span(&self, size: SymbolSize) -> u64 {
        u64::from(size.field.order()).pow(self.tabled as u32)
    }

    pub fn cosets(&self, size: SymbolSize) -> u64 {
        u64::from(size.field.order()).pow((self.free - self.tabled) as u32)
    }

    /// The entries of the full table.
    fn slots(&self, size: SymbolSize) -> u64 {
        self.tails(size).count(self.tail_rows(size)).saturating_mul(self.span(size))
    }

    pub fn head_rows(&self, size: SymbolSize) -> usize {
        self.rank(size) - (self.level - self.head)
    }

    pub fn middle_rows(&self, size: SymbolSize) -> usize {
        self.rank(size) - self.head - self.tail
    }

    pub fn tail_rows(&self, size: SymbolSize) -> usize {
        self.rank(size) - (self.level - self.tail)
    }

    /// The units of one window: its middles.
    pub fn units(&self, size: SymbolSize) -> u64 {
        self.middles(size).count(self.middle_rows(size))
    }

    /// The places in a middle, highest row first, of the rows that decide its shard.
    pub fn core(&self, size: SymbolSize, shard: Shard) -> core::ops::Range<usize> {
        let (head, tail) = limits(size, self, shard);
        if shard.is_whole() { 0..0 } else { tail - self.tail..self.level - head - self.tail }
    }

    pub fn layout(&self, size: SymbolSize) -> Layout {
        Layout {
            slots: self.slots(size) as usize,
            sketch: self.sketch,
            bucket_bits: self.bucket_bits,
            key_bits: self.window as u32 * Packing::new(size.field).symbol_bits(),
            lossy: false,
        }
    }

    /// The entries in the lists of multiples, partial sums, heads and rests.
    pub fn list_lengths(&self, size: SymbolSize) -> [usize; 4] {
        [
            size.dimension.saturating_mul(size.field.order() as usize - 1),
            self.level + 2,
            self.heads(size).count(self.head_rows(size)) as usize,
            (self.rests(size).count(self.tail_rows(size).saturating_sub(1)).max(1)
                * self.span(size)) as usize,
        ]
    }

    /// Whether a worker with so many table words can run it for this shard. `free` and `stairs`
    /// must be right.
    pub fn is_valid(&self, size: SymbolSize, shard: Shard, memory: usize) -> bool {
        if self.level > self.rank(size).min(MAX_LEVEL) || self.tabled > self.free {
            return false;
        }
        let (head, tail) = limits(size, self, shard);
        let is_cut =
            self.head <= head && self.tail <= tail && self.head + self.tail < self.level.max(1);
        if !is_cut || self.windows == 0 || self.units(size) == u64::MAX {
            return false;
        }
        if self.sketch == 0 || self.level == 0 {
            return self.sketch + self.head + self.tail + self.tabled == 0;
        }
        let most_heads = if self.may_use_planes(size) { MAX_PLANE_HEADS } else { MAX_HEADS };
        let is_bounded = self.sketch <= MAX_SKETCH_WORDS
            && self.bucket_bits <= MAX_BUCKET_BITS
            && self.window <= Packing::new(size.field).per_word()
            && self.window.saturating_mul(self.windows as usize) <= size.redundancy()
            && self.heads(size).count(self.head_rows(size)) <= most_heads
            && self.slots(size) <= MAX_TAILS;
        is_bounded && self.words(size) <= memory
    }

    /// Whether its table is one binary bucket, which the kernels turn into bit planes.
    fn may_use_planes(&self, size: SymbolSize) -> bool {
        size.field.order() == 2 && self.bucket_bits == 0
    }

    /// The same, given the greatest distance that passes a sketch.
    pub(super) fn uses_planes(&self, size: SymbolSize, limit: u32) -> bool {
        self.may_use_planes(size) && limit <= MAX_BOUNDED_LIMIT
    }

    fn words(&self, size: SymbolSize) -> usize {
        let lists = self
            .list_lengths(size)
            .map(|entries| Arena::words::<u64>(entries.saturating_mul(1 + self.sketch)));
        Arena::sum(&[
            Arena::sum(&lists),
            Arena::words::<u32>(size.dimension + 1),
            self.layout(size).words(),
        ])
    }

    /// The numbers of probes, of tails, and of whole combinations.
    fn counts(&self, size: SymbolSize) -> [f64; 3] {
        let (rank, span, cosets) =
            (self.rank(size), self.span(size) as f64, self.cosets(size) as f64);
        [
            self.part(size, 0, self.level - self.tail).estimate(rank - self.tail) * cosets,
            self.tails(size).estimate(self.tail_rows(size)) * span,
            self.part(size, 0, self.level).estimate(rank) * span * cosets,
        ]
    }

    /// The cheapest plan for a set's next level that misses no word of weight up to `ceiling`.
    pub fn plan(
        sets: &Sets,
        levels: &Levels,
        set: usize,
        ceiling: u32,
        shard: Shard,
        memory: usize,
    ) -> Option<Self> {
        let mut best: Option<Self> = None;
        Self::candidates(sets, levels, set, ceiling, shard, |stage| {
            if best.is_none_or(|best| stage.work < best.work)
                && stage.is_valid(sets.size, shard, memory)
            {
                best = Some(stage);
            }
        });
        best
    }

    /// Visits the plans that are worth comparing. Each is sound if it is valid.
    pub(super) fn candidates(
        sets: &Sets,
        levels: &Levels,
        set: usize,
        ceiling: u32,
        shard: Shard,
        mut visit: impl FnMut(Self),
    ) {
        let (size, level, free) = (sets.size, usize::from(levels[set]), sets.free(set));
        let stairs = sets.stairs(set, level);
        let direct = Self { set, level, free, stairs, windows: 1, ..Self::default() };
        if level > direct.rank(size).min(MAX_LEVEL) {
            return;
        }
        visit(Self { work: direct.direct_work(size) / f64::from(shard.count), ..direct });
        if level == 0 {
            return;
        }
        let (most_head, most_tail) = limits(size, &direct, shard);
        let most_head =
            most_head.min(if stairs.is_some() { MAX_HEAD_ROWS_ON_STAIRS } else { MAX_HEAD_ROWS });
        let filters: heapless::Vec<Filter, 6> =
            filters(sets, levels, set, ceiling / size.scale).collect();
        for (tail, tabled) in
            (0..=most_tail).flat_map(|tail| (0..=free).map(move |tabled| (tail, tabled)))
        {
            let cut = Self { tail, tabled, ..direct };
            let slots = cut.slots(size);
            if slots > MAX_TAILS {
                continue;
            }
            let counts = cut.counts(size);
            for head in 0..=most_head.min(level - tail - 1) {
                let cut = Self { head, ..cut };
                let heads = cut.heads(size).estimate(cut.head_rows(size));
                let middles =
                    cut.middles(size).estimate(cut.middle_rows(size)) * cut.cosets(size) as f64;
                // Each middle makes bit planes of the tails above it, if the plan has them.
                let above =
                    Combinations { normalised: false, ..cut.part(size, head, level - head) };
                let turned = above.estimate(cut.rank(size) - head)
                    * pow(size.field.order().into(), free as f64);
                for filter in &filters {
                    let Filter { windows, window, sketch, key_bits, .. } = *filter;
                    let spare_bits: &[u32] = if window == 0 { &[0] } else { &[0, 2] };
                    for &spare in spare_bits {
                        let bucket_bits = key_bits.min(slots.ilog2().saturating_sub(spare));
                        let mut stage = Self { windows, window, sketch, bucket_bits, ..cut };
                        stage.predict(size, shard, filter, counts, [heads, middles, turned]);
                        visit(stage);
                    }
                }
            }
        }
    }

    /// The work of summing and weighing every combination.
    fn direct_work(&self, size: SymbolSize) -> f64 {
        let dimension = if size.field.order() == 2 { 8 } else { 1 };
        let one_row = Size::new(size.field, size.redundancy() + 8, dimension);
        let terms = self.level + self.free / 2;
        self.counts(size)[2] * (terms + 2) as f64 * work::exchange(one_row) as f64 / 3.0
    }

    fn predict(
        &mut self,
        size: SymbolSize,
        shard: Shard,
        filter: &Filter,
        [probes, tails, pairs]: [f64; 3],
        [heads, middles, turned]: [f64; 3],
    ) {
        let (shards, q) = (f64::from(shard.count), f64::from(size.field.order()));
        let stride = (1 + self.sketch) as f64;
        let buckets = f64::from(1u32 << self.bucket_bits);
        let candidates = pairs * (1.0 / buckets).max(filter.agreeing);
        let is_cached = tails * 8.0 * stride + 8.0 * buckets < CACHE_BYTES;
        let (insertion, slowdown) =
            if is_cached { (INSERTION[0], 1.0) } else { (INSERTION[1], CACHE_MISS) };
        let symbol = GATHER + GATHER_DIGIT * f64::from(size.field.degree());
        let row = filter.symbols as f64 * symbol + LIST_WORD * q * stride;
        self.preparation = size.dimension as f64 * row
            + heads * LIST_WORD * stride
            + tails * stride * insertion
            + CLEAR_BUCKET * buckets;
        // An empty bucket costs almost nothing; any other ends in a mispredicted branch.
        let entered = (candidates / probes).min(1.0);
        let probe = LOOKUP + entered * (ENTER_BUCKET + PROBE_WORD * stride) * slowdown;
        let mut sweeps =
            candidates * self.sketch as f64 * if q == 2.0 { SWEEP[0] } else { SWEEP[1] };
        if self.uses_planes(size, filter.limit) {
            let planes = candidates * PLANE_CHUNK * bounded_chunks(filter.limit) as f64
                + PLANE_PROBE * probes
                + PLANE_TAIL * turned
                + PLANE_MIDDLE * middles;
            sweeps = planes.min(NARROW_SWEEP * sweeps);
        }
        let search =
            MIDDLE * middles + probes * probe + sweeps + candidates * filter.passing * FOLLOW_UP;
        self.work = f64::from(self.windows) * (self.preparation + search / shards);
    }
}
