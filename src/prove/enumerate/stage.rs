//! The plan for one level of one information set, and the cost model that chooses it.

use libm::{log, log2, pow};
use mindist_kernels::{Arena, Layout, MAX_SKETCH_WORDS, Packing};

use super::counting::{Combinations, MAX_LEVEL};
use super::sets::{Levels, Sets};
use crate::chances::random_weight;
use crate::prove::shard::Shard;
use crate::{Size, work};

const MAX_HEADS: u64 = 1 << 15;
const MAX_TAILS: u64 = 1 << 20;
/// The rows that decide which shard a combination belongs to.
const CORE: usize = 3;
/// The work of decoding a candidate and weighing it in full.
const FOLLOW_UP: f64 = 1500.0;

/// Every combination of `level` rows, cut into its lowest rows (a *head*), a *middle* and its
/// highest rows (a *tail*). Heads are a list, tails a hash table, and middles are counted through.
///
/// It is part of checkpoint format 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "std", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Stage {
    pub set: usize,
    pub level: usize,
    pub head: usize,
    pub tail: usize,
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
/// Shards must agree on this, so it depends on the code and the level alone.
fn limits(size: Size, level: usize, shard: Shard) -> (usize, usize) {
    if shard.is_whole() {
        return (level - 1, level - 1);
    }
    // Every shard builds the whole table, so it must stay a small part of a shard's work.
    let is_small = |&tail: &usize| {
        let stage = Stage { level, tail, ..Stage::default() };
        let [probes, tails, pairs] = stage.counts(size);
        tails <= MAX_TAILS as f64 && 30.0 * f64::from(shard.count) * tails <= probes + pairs / 256.0
    };
    let tail = (1..level.saturating_sub(1)).take_while(is_small).count();
    ((level - tail).saturating_sub(CORE), tail)
}

impl Stage {
    fn combinations(size: Size, depth: usize, normalised: bool) -> Combinations {
        Combinations { depth, scalars: (size.field.order() - 1) as u16, normalised }
    }

    /// The heads, of the lowest [`Stage::head_rows`] rows.
    pub(super) fn heads(&self, size: Size) -> Combinations {
        Self::combinations(size, self.head, true)
    }

    /// The middles, of [`Stage::middle_rows`] rows from row `head` on.
    pub(super) fn middles(&self, size: Size) -> Combinations {
        Self::combinations(size, self.level - self.head - self.tail, self.head == 0)
    }

    /// The tails, of the highest [`Stage::tail_rows`] rows, which are numbered downwards.
    pub(super) fn tails(&self, size: Size) -> Combinations {
        Self::combinations(size, self.tail, false)
    }

    /// A tail without its lowest row.
    pub(super) fn rests(&self, size: Size) -> Combinations {
        Self::combinations(size, self.tail.saturating_sub(1), false)
    }

    pub fn head_rows(&self, size: Size) -> usize {
        size.dimension - (self.level - self.head)
    }

    pub fn middle_rows(&self, size: Size) -> usize {
        size.dimension - self.head - self.tail
    }

    pub fn tail_rows(&self, size: Size) -> usize {
        size.dimension - (self.level - self.tail)
    }

    /// The units of one window: its middles.
    pub fn units(&self, size: Size) -> u64 {
        self.middles(size).count(self.middle_rows(size))
    }

    /// The places in a middle, highest row first, of the rows that decide its shard.
    pub fn core(&self, size: Size, shard: Shard) -> core::ops::Range<usize> {
        let (head, tail) = limits(size, self.level, shard);
        if shard.is_whole() { 0..0 } else { tail - self.tail..self.level - head - self.tail }
    }

    pub fn layout(&self, size: Size) -> Layout {
        Layout {
            slots: self.tails(size).count(self.tail_rows(size)) as usize,
            sketch: self.sketch,
            bucket_bits: self.bucket_bits,
            key_bits: self.window as u32 * Packing::new(size.field).symbol_bits(),
            lossy: false,
        }
    }

    /// The entries in the lists of multiples, partial sums, heads and rests.
    pub fn list_lengths(&self, size: Size) -> [usize; 4] {
        [
            size.dimension.saturating_mul(size.field.order() as usize - 1),
            self.level + 1,
            self.heads(size).count(self.head_rows(size)) as usize,
            self.rests(size).count(self.tail_rows(size).saturating_sub(1)).max(1) as usize,
        ]
    }

    /// Whether a worker with so many table words can run it for this shard.
    pub fn is_valid(&self, size: Size, shard: Shard, memory: usize) -> bool {
        if !(1..=size.dimension.min(MAX_LEVEL)).contains(&self.level) {
            return false;
        }
        let (head, tail) = limits(size, self.level, shard);
        let is_cut = self.head <= head && self.tail <= tail && self.head + self.tail < self.level;
        if !is_cut || self.windows == 0 || self.units(size) == u64::MAX {
            return false;
        }
        if self.sketch == 0 {
            return self.head + self.tail == 0;
        }
        let is_bounded = self.sketch <= MAX_SKETCH_WORDS
            && self.bucket_bits <= 24
            && self.window <= Packing::new(size.field).per_word()
            && self.window.saturating_mul(self.windows as usize) <= size.redundancy()
            && self.heads(size).count(self.head_rows(size)) <= MAX_HEADS
            && self.tails(size).count(self.tail_rows(size)) <= MAX_TAILS;
        is_bounded && self.words(size) <= memory
    }

    fn words(&self, size: Size) -> usize {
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
    fn counts(&self, size: Size) -> [f64; 3] {
        [
            Self::combinations(size, self.level - self.tail, true)
                .estimate(size.dimension - self.tail),
            self.tails(size).estimate(self.tail_rows(size)),
            Self::combinations(size, self.level, true).estimate(size.dimension),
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
        let (size, level) = (sets.size, usize::from(levels[set]) + 1);
        if level > size.dimension.min(MAX_LEVEL) {
            return;
        }
        let direct = Self { set, level, windows: 1, ..Self::default() };
        let mut consider = |mut stage: Self, passing: f64| {
            stage.predict(size, shard, passing);
            visit(stage);
        };
        consider(direct, 0.0);
        let (most_head, most_tail) = limits(size, level, shard);
        let (packing, q) = (Packing::new(size.field), f64::from(size.field.order()));
        let limit = ceiling.saturating_sub(level as u32);
        let pigeonholes = pigeonholes(sets, levels, set, ceiling)
            .map(|(windows, width)| (windows, width.min(packing.per_word())));
        for (windows, window) in
            [(1, 0)].into_iter().chain(pigeonholes.filter(|&(_, window)| window > 0))
        {
            for (sketch, passing) in sketches(size, size.redundancy() - window, limit) {
                for tail in 0..=most_tail {
                    let mut stage = Self { tail, windows, window, sketch, ..direct };
                    let tails = stage.tails(size).count(stage.tail_rows(size));
                    if tails > MAX_TAILS {
                        break;
                    }
                    let spread = if size.field.characteristic() == 2 { 0.01 } else { 2.0 };
                    let key_bits =
                        if window == 0 { 0 } else { (window as f64 * log2(q) + spread) as u32 };
                    for spare_bits in [0, 2] {
                        stage.bucket_bits = key_bits.min(tails.ilog2().saturating_sub(spare_bits));
                        for head in 0..=most_head.min(level - tail - 1).min(4) {
                            consider(Self { head, ..stage }, passing);
                        }
                    }
                }
            }
        }
    }

    fn predict(&mut self, size: Size, shard: Shard, passing: f64) {
        let [probes, tails, pairs] = self.counts(size);
        let (shards, q) = (f64::from(shard.count), f64::from(size.field.order()));
        if self.sketch == 0 {
            let one_row = Size {
                dimension: if q == 2.0 { 8 } else { 1 },
                length: size.redundancy() + 8,
                ..size
            };
            self.work =
                pairs * (self.level + 2) as f64 * work::exchange(one_row) as f64 / 3.0 / shards;
            return;
        }
        let stride = (1 + self.sketch) as f64;
        let buckets = pow(2.0, f64::from(self.bucket_bits));
        let candidates = pairs * (1.0 / buckets).max(pow(q, -(self.window as f64)));
        let is_cached = tails * 8.0 * stride + 8.0 * buckets < 1.5e6;
        let symbols = (self.window
            + size.redundancy().min(self.sketch * Packing::new(size.field).per_word()))
            as f64;
        let k = size.dimension as f64;
        self.preparation = k
            * (symbols * (8.0 + 5.0 * f64::from(size.field.degree())) + 8.0 * q * stride)
            + self.heads(size).estimate(self.head_rows(size)) * 8.0 * stride
            + tails * stride * if is_cached { 10.0 } else { 22.0 }
            + 2.0 * buckets;
        // An empty bucket costs almost nothing; any other ends in a mispredicted branch.
        let probe = 4.0
            + (candidates / probes).min(1.0)
                * (12.0 + 4.0 * stride)
                * if is_cached { 1.0 } else { 1.5 };
        let sweep = self.sketch as f64 * if q == 2.0 { 0.22 } else { 0.4 };
        let middles = self.middles(size).estimate(self.middle_rows(size));
        let search = 90.0 * middles + probes * probe + candidates * (sweep + passing * FOLLOW_UP);
        self.work = f64::from(self.windows) * (self.preparation + search / shards);
    }
}

/// The best number of windows and their width, from cutting a *region* into one more block than a
/// word that matters can have nonzero entries there.
///
/// The redundant columns are ordered by falling group, and a region is the groups from some index
/// up. The word is known to be heavy on the groups below, or an earlier level has found it.
fn pigeonholes(
    sets: &Sets,
    levels: &Levels,
    set: usize,
    ceiling: u32,
) -> impl Iterator<Item = (u32, usize)> {
    let (level, deficit) = (u32::from(levels[set]) + 1, sets.deficit(set) as usize);
    let cut = |region: usize, elsewhere: u32| {
        let windows = ceiling.saturating_sub(elsewhere) + 1;
        (windows, region / windows as usize)
    };
    let gain = |(windows, width): (u32, usize)| {
        width.min(20) as f64 * log(f64::from(sets.size.field.order())) - log(f64::from(windows))
    };
    let whole = cut(sets.size.redundancy(), level);
    let mut best = whole;
    // The set borrows its deficit from some group; assume the worst, that it is from the region.
    let mut region = (sets.size.length - sets.ranks[set] as usize).saturating_sub(deficit);
    let mut elsewhere = sets.contribution(set, levels);
    for other in (0..sets.ranks.len()).filter(|&other| other != set) {
        region = region.saturating_sub(sets.ranks[other] as usize);
        elsewhere += sets.contribution(other, levels);
        let candidate = cut(region, level.max(elsewhere));
        if gain(candidate) > gain(best) {
            best = candidate;
        }
    }
    [whole].into_iter().chain((best != whole).then_some(best))
}

/// Sketch lengths worth trying, each with the chance that a random pair passes it.
fn sketches(size: Size, columns: usize, limit: u32) -> impl Iterator<Item = (usize, f64)> {
    let per_word = Packing::new(size.field).per_word();
    let passing = move |sketch: usize| {
        let columns = columns.min(sketch * per_word);
        random_weight(columns, size.field.order()).nth(columns.min(limit as usize)).unwrap_or(1.0)
    };
    // The shortest that rejects nearly every pair is the longest worth having.
    let longest = columns.div_ceil(per_word).clamp(1, MAX_SKETCH_WORDS);
    let shortest = (limit as usize / per_word + 1).min(longest);
    let enough = (shortest..longest).find(|&sketch| passing(sketch) < 1e-5).unwrap_or(longest);
    (shortest.max(enough - 1)..=enough).map(move |sketch| (sketch, passing(sketch)))
}
