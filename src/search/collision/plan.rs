//! The cost model that chooses the parameters of a collision search.

use libm::{exp, log2, pow, sqrt};
use mindist_kernels::{Arena, Layout, MAX_SKETCH_WORDS, Packing};

use super::filter::{Filter, best_filter};
use super::voting::Halves;
use super::voting_plan;
use crate::Size;
use crate::schedule::distributions::ln_choose;
use crate::schedule::work;

// These amounts of work were fitted to timings on a core with AVX-512.
/// Starting a round, and starting a window.
const ROUND_WORK: u64 = 100;
const WINDOW_WORK: f64 = 300.0;
/// Weighing a candidate in full, and each word of it.
const FOLLOW_UP_WORK: u64 = 90;
const FOLLOW_UP_WORD_WORK: u64 = 8;
/// Writing a word of a packed multiple.
const PACK_WORD_WORK: f64 = 4.0;
/// Outside GF(2), scaling an entry of a row that is kept once.
const SCALE_WORK: f64 = 12.0;
/// The same if all its multiples are kept, and what each degree of the field adds to that.
const MULTIPLES_WORK: f64 = 6.0;
const MULTIPLES_DEGREE_WORK: f64 = 5.0;
/// Cutting a window's key from one multiple.
const KEY_WORK: f64 = 5.0;
/// Starting on the pairs that one multiple is in.
const PAIRS_WORK: f64 = 60.0;
/// Storing one sum and probing with another, apart from the memory that they touch.
const SUM_WORK: f64 = 12.0;
/// A word of a slot, in a table that fits the first cache, the second, or neither.
const L1_WORK: f64 = 2.0;
const L2_WORK: f64 = 5.0;
const MEMORY_WORK: f64 = 12.0;
/// The largest tables that stay in those caches on that core.
const L1_BYTES: usize = 40_000;
const L2_BYTES: usize = 1_600_000;

// These shape the table and the round, and were tuned on the same timings.
/// The fewest sums that a bucket gets on average.
const LEAST_LOAD: f64 = 3.0;
/// Keys of odd fields are hashed, and this many more bits of buckets than of keys keep them apart.
const HASH_BITS: f64 = 1.9;
/// How much keys that are hashed to one bucket add to its load.
const HASH_CROWDING: f64 = 1.2;
/// Windows stop growing at this many keys for each sum.
const MOST_KEYS_PER_SUM: f64 = 8.0;
/// Searching takes about this many times the work of the exchanges before it.
const SEARCH_PER_EXCHANGE: u64 = 3;
const LEAST_EXCHANGES: u64 = 4;
/// A round counts as independent of the last once it replaces one in so many of the pivots.
const PIVOTS_PER_EXCHANGE: f64 = 4.0;

/// The longest list, and the numbers of windows in a round, that are considered.
const MOST_SUMS: f64 = (1 << 24) as f64;
pub(super) const WINDOW_COUNTS: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64];
/// A bucket is swept in vectors of this many slots.
const VECTOR_SLOTS: usize = 8;
/// Keeps a logarithm that should be whole from being rounded down.
const LOG_SLACK: f64 = 0.01;
/// A bucket whose mean load equals its s slots loses 1 / sqrt(2 pi s) of its sums.
const OVERFLOW_LOSS: f64 = 0.4;

/// The parameters of a round: one information set, and a few windows on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Plan {
    /// The most rows in a sum from each half. Zero leaves only the rows themselves.
    pub depth: usize,
    /// The rows in each half.
    pub half: usize,
    /// The columns of a key. Outside GF(2) one more, the last of A, fixes the scalar.
    pub window: usize,
    pub windows: usize,
    /// The words of a sketch, and the greatest distance between two that is followed up.
    pub sketch: usize,
    pub threshold: u32,
    pub bucket_bits: u32,
    pub bucket_slots: usize,
    /// The lists of a round that votes. It has no use for the sizes above but `windows`, and its
    /// `threshold` counts votes.
    pub voting: Option<Halves>,
    /// The exchanges between rounds.
    pub exchanges: u64,
    pub work: u64,
    /// The chance that a round finds a given word of the weight planned for, or a lighter one.
    pub chance: f64,
}

/// The work of weighing a candidate in full.
pub(super) fn follow_up_work(stride: usize) -> u64 {
    FOLLOW_UP_WORK + FOLLOW_UP_WORD_WORK * stride as u64
}

/// The chance that a word of this weight has `inside` nonzero entries, in given places, in the
/// information set.
pub(super) fn split_chance(size: Size, weight: usize, inside: usize) -> f64 {
    weight.checked_sub(inside).map_or(0.0, |outside| {
        exp(ln_choose(size.redundancy(), outside) - ln_choose(size.length, weight))
    })
}

impl Plan {
    /// The words of a packed row: key, redundant columns and tags.
    pub fn stride(size: Size) -> usize {
        let per_word = Packing::new(size.field).per_word();
        1 + size.redundancy().div_ceil(per_word) + size.tags.div_ceil(per_word)
    }

    /// The multiples kept of each row.
    pub fn scalars(&self, size: Size) -> u16 {
        if self.depth == 2 { (size.field.order() - 1) as u16 } else { 1 }
    }

    pub fn layout(&self, packing: &Packing) -> Layout {
        Layout {
            slots: self.bucket_slots << self.bucket_bits,
            sketch: self.sketch,
            bucket_bits: self.bucket_bits,
            key_bits: self.window as u32 * packing.symbol_bits(),
            lossy: true,
        }
    }

    /// The words of the packed multiples of both halves.
    pub fn multiples_words(&self, size: Size) -> usize {
        (2 * self.half * usize::from(self.scalars(size))).saturating_mul(Self::stride(size))
    }

    fn words(&self, size: Size) -> usize {
        Arena::sum(&[
            Arena::words::<u32>(size.dimension),
            Arena::words::<u64>(Self::stride(size)),
            Arena::words::<u64>(self.multiples_words(size)),
            self.layout(&Packing::new(size.field)).words(),
        ])
    }

    /// The plan that finds a word of this weight with the least work in so many arena words.
    pub fn best(size: Size, weight: u32, memory: usize) -> Self {
        let (k, r) = (size.dimension, size.redundancy());
        let weight = (weight as usize).clamp(1, size.length);
        let exchanges = k.min(r) as u64;
        let mut best = Self {
            exchanges,
            work: ROUND_WORK + exchanges * work::exchange(size) + work::scan(size),
            chance: (k as f64 * split_chance(size, weight, 1)).min(1.0),
            ..Self::default()
        };
        let rows_alone = best;
        if k < 2 || r < 2 {
            return best;
        }
        for depth in [1, 2] {
            let shares = Self { depth, half: k / 2, ..rows_alone }.splits(size, weight);
            let sketches = [1, 2, 3, 4, 6, 12, 24, MAX_SKETCH_WORDS].into_iter();
            let sketches =
                sketches.filter(|sketch| (sketch - 1) * Packing::new(size.field).per_word() < r);
            for filter in sketches.map(|sketch| best_filter(size, weight, shares, sketch)) {
                let mut plan = Self {
                    depth,
                    half: k / 2,
                    sketch: filter.sketch,
                    threshold: filter.threshold,
                    ..rows_alone
                };
                while plan.half > 0
                    && !Lists::new(plan, size, weight, filter).try_windows(memory, &mut best)
                {
                    plan.half = plan.half * 3 / 4;
                }
            }
        }
        voting_plan::each_plan(rows_alone, size, weight, memory, |plan| best.keep_better(plan));
        best
    }

    /// The chances that a word is a sum of 2, 3 and 4 rows that the lists hold.
    fn splits(&self, size: Size, weight: usize) -> [f64; 3] {
        let half = self.half as f64;
        let pairs = if self.depth == 2 { half * (half - 1.0) / 2.0 } else { 0.0 };
        [(2, half * half), (3, 2.0 * half * pairs), (4, pairs * pairs)]
            .map(|(inside, ways)| ways * split_chance(size, weight, inside))
    }

    /// The sums in one half's list.
    fn list_length(&self, size: Size) -> f64 {
        let (half, q) = (self.half as f64, f64::from(size.field.order()));
        let pairs = if self.depth == 2 { half * (half - 1.0) / 2.0 } else { 0.0 };
        if q == 2.0 { half + pairs } else { (half + pairs * (q - 1.0)) * (q - 1.0) / q }
    }

    /// The work of packing the multiples of both halves, once in a round.
    fn packing_work(&self, size: Size) -> f64 {
        let writing = PACK_WORD_WORK * self.multiples_words(size) as f64;
        let per_entry = match (size.field.order(), self.depth) {
            (2, _) => 0.0,
            (_, 2) => MULTIPLES_WORK + MULTIPLES_DEGREE_WORK * f64::from(size.field.degree()),
            _ => SCALE_WORK,
        };
        writing + (2 * self.half * size.redundancy()) as f64 * per_entry
    }

    /// The work of storing one sum and probing with another.
    fn list_work(&self) -> f64 {
        let bytes = (self.bucket_slots << self.bucket_bits) * (8 * self.sketch + 4);
        let per_word = match bytes {
            ..L1_BYTES => L1_WORK,
            L1_BYTES..L2_BYTES => L2_WORK,
            _ => MEMORY_WORK,
        };
        SUM_WORK + per_word * (self.sketch + 1) as f64
    }

    /// The windows that fit side by side. They keep clear of the sketch, unless it covers
    /// everything anyway.
    fn most_windows(&self, size: Size) -> usize {
        let covered = self.sketch * Packing::new(size.field).per_word();
        let avoided = if covered >= size.redundancy() { 0 } else { covered };
        let free = key_columns(size).saturating_sub(avoided);
        free.checked_div(self.window).unwrap_or(1).max(1)
    }

    fn chance_per_work(&self) -> f64 {
        self.chance / self.work as f64
    }

    fn keep_better(&mut self, other: Self) {
        if other.chance_per_work() > self.chance_per_work() {
            *self = other;
        }
    }

    /// Completes a plan whose exchanges and chance are still those of scanning the rows alone. Its
    /// windows take the work `searching`, and find the word with the chance `found`.
    pub(super) fn with_round(self, size: Size, searching: u64, found: f64) -> Self {
        let (exchange, pivots) = (work::exchange(size), self.exchanges);
        let exchanges =
            (searching / SEARCH_PER_EXCHANGE / exchange).clamp(pivots.min(LEAST_EXCHANGES), pivots);
        let work = searching + exchanges * exchange + work::scan(size);
        // Rounds that share most of their information set are not independent.
        let novelty = (PIVOTS_PER_EXCHANGE * exchanges as f64 / pivots as f64).min(1.0);
        Self { exchanges, work, chance: ((self.chance + found) * novelty).min(1.0), ..self }
    }
}

/// The redundant columns that a key may use. Outside GF(2), one is kept to fix the scalar.
fn key_columns(size: Size) -> usize {
    size.redundancy() - usize::from(size.field.order() > 2)
}

/// The lists of a plan whose depth, halves and sketch are chosen, and whose windows are not.
struct Lists {
    /// Its exchanges and its chance are still those of scanning the rows alone.
    plan: Plan,
    size: Size,
    filter: Filter,
    /// The sums in one list.
    sums: f64,
    /// The chance that the word is a sum from the two lists.
    split: f64,
    /// Its mean weight outside the information set if it is.
    outside: f64,
}

impl Lists {
    fn new(plan: Plan, size: Size, weight: usize, filter: Filter) -> Self {
        let [two, three, four] = plan.splits(size, weight);
        let split = two + three + four;
        let inside = (2.0 * two + 3.0 * three + 4.0 * four) / split.max(f64::MIN_POSITIVE);
        let (sums, outside) = (plan.list_length(size), weight as f64 - inside);
        Self { plan, size, filter, sums, split, outside }
    }

    /// Tries every window length, and says whether the memory allowed any.
    fn try_windows(&self, memory: usize, best: &mut Plan) -> bool {
        if self.sums > MOST_SUMS {
            return false;
        }
        let (columns, q) = (key_columns(self.size), f64::from(self.size.field.order()));
        // The chance that the word is zero on the window, and not zero on one half's scaling column.
        let mut clear =
            if q > 2.0 { (q - 1.0) / q * self.zero_chance(self.size.redundancy()) } else { 1.0 };
        let mut fitted = false;
        for window in 0..=columns.min(Packing::new(self.size.field).per_word()) {
            let keys = pow(q, window as f64);
            let (plan, load) = self.with_table(window, keys);
            if plan.words(self.size) <= memory {
                fitted = true;
                self.try_counts(plan, clear * stored_share(plan.bucket_slots, load), best);
            }
            if keys > MOST_KEYS_PER_SUM * self.sums {
                break;
            }
            clear *= self.zero_chance(columns - window);
        }
        fitted
    }

    /// The chance that the word is zero in a given one of the columns that hold its outside weight.
    fn zero_chance(&self, columns: usize) -> f64 {
        (1.0 - self.outside / columns.max(1) as f64).max(0.0)
    }

    /// The plan with a table for this window, and the mean load of a bucket that is in use.
    fn with_table(&self, window: usize, keys: f64) -> (Plan, f64) {
        let is_hashed = self.size.field.characteristic() != 2 && window > 0;
        let key_bits = log2(keys) + if is_hashed { HASH_BITS } else { 0.0 };
        let bucket_bits = (key_bits + LOG_SLACK).min(log2(self.sums / LEAST_LOAD)).max(0.0) as u32;
        let buckets = (1u64 << bucket_bits) as f64;
        let load =
            if keys < buckets { HASH_CROWDING * self.sums / keys } else { self.sums / buckets };
        let nearest_vectors = (load + VECTOR_SLOTS as f64 / 2.0) as usize / VECTOR_SLOTS;
        let bucket_slots = nearest_vectors.max(1) * VECTOR_SLOTS;
        (Plan { window, bucket_bits, bucket_slots, ..self.plan }, load)
    }

    /// Tries each number of windows in a round. One finds a word that splits with the chance `hit`.
    fn try_counts(&self, plan: Plan, hit: f64, best: &mut Plan) {
        let (packing, each) = (plan.packing_work(self.size), self.window_work(&plan));
        let most = plan.most_windows(self.size);
        for windows in WINDOW_COUNTS.into_iter().filter(|&count| count <= most) {
            let searching = (packing + windows as f64 * each) as u64;
            let missed = (0..windows).fold(1.0, |missed, _| missed * (1.0 - hit));
            let found = self.split * (1.0 - missed) * self.filter.kept;
            best.keep_better(Plan { windows, ..plan }.with_round(self.size, searching, found));
        }
    }

    /// The work of filling and probing the table for one window.
    fn window_work(&self, plan: &Plan) -> f64 {
        let multiples = 2.0 * plan.half as f64 * f64::from(plan.scalars(self.size));
        let clearing = (1u64 << plan.bucket_bits) as f64;
        let each_sum = plan.list_work() + plan.bucket_slots as f64 * self.filter.work;
        let pairs = if plan.depth == 2 { PAIRS_WORK * multiples } else { 0.0 };
        WINDOW_WORK + KEY_WORK * multiples + clearing + self.sums * each_sum + pairs
    }
}

/// The share of the sums that find a slot, in buckets of this mean load.
pub(super) fn stored_share(slots: usize, load: f64) -> f64 {
    let slots = slots as f64;
    (slots / load).min(1.0) * (1.0 - OVERFLOW_LOSS / sqrt(slots) * (load / slots).min(1.0))
}
