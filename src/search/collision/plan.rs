//! The cost model that chooses the parameters of a collision search.

use libm::{exp, log2, pow};
use mindist_kernels::{Arena, Layout, MAX_SKETCH_WORDS, Packing};

use super::filter::{Filter, best_filter};
use crate::Size;
use crate::schedule::distributions::ln_choose;
use crate::schedule::work;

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
    /// The exchanges between rounds.
    pub exchanges: u64,
    pub work: u64,
    /// The chance that a round finds a given word of the weight planned for, or a lighter one.
    pub chance: f64,
}

/// The work of weighing a candidate in full.
pub(super) fn follow_up_work(stride: usize) -> u64 {
    90 + 8 * stride as u64
}

/// The chance that a word of this weight has `inside` nonzero entries, in given places, in the
/// information set.
fn split_chance(size: Size, weight: usize, inside: usize) -> f64 {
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
            work: 100 + exchanges * work::exchange(size) + work::scan(size),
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
                while plan.half > 0 && !plan.try_windows(size, weight, filter, memory, &mut best) {
                    plan.half = plan.half * 3 / 4;
                }
            }
        }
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

    /// Tries every window length, and says whether the memory allowed any.
    fn try_windows(
        mut self,
        size: Size,
        weight: usize,
        filter: Filter,
        memory: usize,
        best: &mut Self,
    ) -> bool {
        let (r, q, packing) =
            (size.redundancy(), f64::from(size.field.order()), Packing::new(size.field));
        let (sums, half) = (self.list_length(size), self.half as f64);
        if sums > f64::from(1 << 24) {
            return false;
        }
        let splits = self.splits(size, weight);
        let (scaling, split) = (usize::from(q > 2.0), splits.iter().sum::<f64>());
        let outside = weight as f64
            - (2.0 * splits[0] + 3.0 * splits[1] + 4.0 * splits[2]) / split.max(f64::MIN_POSITIVE);
        let multiples = self.multiples_words(size) as f64;
        let packing_work = match size.field.order() {
            2 => 4.0 * multiples,
            _ => {
                4.0 * multiples
                    + (2 * self.half * r) as f64
                        * if self.depth == 2 {
                            6.0 + 5.0 * f64::from(size.field.degree())
                        } else {
                            12.0
                        }
            }
        };
        let rows_alone = self;
        // The chance that the word is zero on the window, and not zero on one half's scaling column.
        let mut clear =
            if q > 2.0 { (q - 1.0) / q * (1.0 - outside / r as f64).max(0.0) } else { 1.0 };
        let mut fitted = false;
        for window in 0..=(r - scaling).min(packing.per_word()) {
            let keys = pow(q, window as f64);
            // Keys of odd fields are hashed, and a few more buckets than keys keep them apart.
            let spread = if size.field.characteristic() == 2 || window == 0 { 0.0 } else { 1.9 };
            self.window = window;
            self.bucket_bits = (log2(keys) + spread + 0.01).min(log2(sums / 3.0)).max(0.0) as u32;
            let buckets = (1u64 << self.bucket_bits) as f64;
            let load = if keys < buckets { 1.2 * sums / keys } else { sums / buckets };
            self.bucket_slots = ((load + 4.0) as usize / 8).max(1) * 8;
            if self.words(size) <= memory {
                fitted = true;
                let slots = self.bucket_slots as f64;
                let stored = (slots / load).min(1.0)
                    * (1.0 - 0.4 / libm::sqrt(slots) * (load / slots).min(1.0));
                let window_work = 300.0
                    + 5.0 * multiples / Self::stride(size) as f64
                    + buckets
                    + sums * (self.list_work() + slots * filter.work)
                    + 60.0 * 2.0 * half * f64::from(self.scalars(size)) * (self.depth - 1) as f64;
                // Windows keep clear of the sketch, unless it covers everything anyway.
                let covered = self.sketch * packing.per_word();
                let free = (r - scaling).saturating_sub(if covered >= r { 0 } else { covered });
                let most = free.checked_div(window).unwrap_or(1).max(1);
                for windows in
                    [1, 2, 3, 4, 6, 8, 12, 16, 32, 64].into_iter().filter(|&count| count <= most)
                {
                    let searching = packing_work + windows as f64 * window_work;
                    let exchange = work::exchange(size);
                    self.windows = windows;
                    self.exchanges = (searching as u64 / 3 / exchange)
                        .clamp(rows_alone.exchanges.min(4), rows_alone.exchanges);
                    self.work = searching as u64 + self.exchanges * exchange + work::scan(size);
                    let missed =
                        (0..windows).fold(1.0, |missed, _| missed * (1.0 - clear * stored));
                    // Rounds that share most of their information set are not independent.
                    let novelty =
                        (4.0 * self.exchanges as f64 / rows_alone.exchanges as f64).min(1.0);
                    self.chance = ((rows_alone.chance + split * (1.0 - missed) * filter.kept)
                        * novelty)
                        .min(1.0);
                    if self.chance / self.work as f64 > best.chance / best.work as f64 {
                        *best = self;
                    }
                }
            }
            if keys > 8.0 * sums {
                break;
            }
            clear *= (1.0 - outside / (r - scaling - window).max(1) as f64).max(0.0);
        }
        fitted
    }

    /// The work of storing one sum and probing with another.
    fn list_work(&self) -> f64 {
        let bytes = (self.bucket_slots << self.bucket_bits) * (8 * self.sketch + 4);
        let per_line = match bytes {
            ..40_000 => 2.0,
            40_000..1_600_000 => 5.0,
            _ => 12.0,
        };
        12.0 + per_line * (self.sketch + 1) as f64
    }
}
