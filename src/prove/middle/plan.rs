//! How the words of one weight are cut in two, and the cost model that chooses the cut.

use libm::pow;
use mindist_kernels::{Arena, Packing};

use super::side::MAX_SIDE;
use super::table::{MAX_CODE_BITS, Table};
use super::terms::Terms;
use crate::information_set::size::Size;
#[cfg(feature = "std")]
use crate::prove::description::Description;
use crate::prove::enumerate::counting::Combinations;
use crate::prove::shard::Shard;

/// Shards must cut alike whatever their memory, so they plan for this many table words.
const SHARD_TABLES: usize = 1 << 19;
/// With so many classes for each shard, none needs to build another's tables.
const CLASSES_PER_SHARD: u64 = 16;
const MAX_CLASS_BITS: u32 = 16;
const MIN_SLOT_BITS: u32 = 4;

// The cost model, in the units of `schedule::work`. These are estimates.
const PREFIX_WORK: u64 = 24;
const PROBE_WORK: u64 = 7;
pub(super) const INSERTION_WORK: u64 = 30;
const TERM_WORK: f64 = 200.0;
/// A table of more slots leaves the second-level cache, and takes this much longer.
const CACHED_SLOT_BITS: u32 = 17;
const CACHE_MISS: f64 = 2.0;

/// The search for all words of exactly one weight.
///
/// A word's highest `tabled` entries are looked up in a table, by the syndrome of its other entries.
/// That is done once for each *class*: each value of the first few symbols of that syndrome.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MiddleStage {
    pub weight: u32,
    /// Whether only words that are nonzero in the first column are sought.
    pub is_anchored: bool,
    pub(super) tabled: usize,
    pub(super) class_symbols: u32,
    /// A class that does not fit a table of this size takes several.
    pub(super) slot_bits: u32,
    /// The predicted work of one shard.
    pub work: f64,
}

impl MiddleStage {
    /// The cheapest stage for workers with so many table words, if any fits.
    pub fn plan(
        size: Size,
        weight: u32,
        is_anchored: bool,
        shard: Shard,
        tables: usize,
    ) -> Option<Self> {
        let planned = if shard.is_whole() { tables } else { SHARD_TABLES };
        let most_symbols = MAX_CLASS_BITS / Packing::new(size.field).symbol_bits();
        let cuts = (0..MAX_SIDE.min(weight as usize)).flat_map(|tabled| {
            (0..=most_symbols.min(size.redundancy() as u32)).map(move |class_symbols| Self {
                weight,
                is_anchored,
                tabled,
                class_symbols,
                ..Self::default()
            })
        });
        let stages = cuts.filter_map(|cut| cut.fitted(size, shard, planned));
        stages.min_by(|a, b| a.work.total_cmp(&b.work))?.fitted(size, shard, tables)
    }

    /// What a checkpoint keeps of a stage, which is planned again and then compared by its digest.
    #[cfg(feature = "std")]
    pub fn unplanned(weight: u32) -> Self {
        Self { weight, ..Self::default() }
    }

    /// The entries that are counted through, apart from an anchor.
    pub(super) fn probing(&self) -> usize {
        self.weight as usize - self.tabled - usize::from(self.is_anchored)
    }

    pub(super) fn classes(&self, size: Size) -> u64 {
        u64::from(size.field.order()).pow(self.class_symbols)
    }

    /// The units of one class: the columns at which a probe can begin.
    pub(super) fn units_per_class(&self, size: Size) -> u64 {
        if self.probing() > 1 { size.length as u64 } else { 1 }
    }

    pub fn units(&self, size: Size) -> u64 {
        self.classes(size) * self.units_per_class(size)
    }

    /// Whether shards take whole classes in turn, or else single units.
    pub(super) fn is_shared_by_class(&self, size: Size, shard: Shard) -> bool {
        self.classes(size) >= CLASSES_PER_SHARD * u64::from(shard.count)
    }

    pub(super) fn owner(&self, size: Size, shard: Shard, unit: u64) -> u32 {
        let turn = match self.is_shared_by_class(size, shard) {
            true => unit / self.units_per_class(size),
            false => unit,
        };
        (turn % u64::from(shard.count)) as u32
    }

    /// It covers one weight, and so rests on the stages before it.
    #[cfg(feature = "std")]
    pub fn describe(&self, size: Size, shard: Shard) -> Description {
        const SAMPLES: u64 = 64;
        let units = (0..SAMPLES).map(|sample| crate::random::mix(0, sample) % self.units(size));
        Description::new(std::format!("halves of {} columns", self.weight))
            .with("cut", [self.is_anchored.into(), self.tabled as u32, self.class_symbols])
            .with("owners", units.map(|unit| self.owner(size, shard, unit)))
    }

    /// The cut with its table and its work, if it is possible in this memory.
    fn fitted(mut self, size: Size, shard: Shard, tables: usize) -> Option<Self> {
        let has_empty_side = self.tabled == 0 || self.probing() == 0;
        if self.probing() > MAX_SIDE
            || (has_empty_side && self.class_symbols > 0)
            || self.tabled as u32 * Terms::index_bits(size)? > MAX_CODE_BITS
            || self.probing() as u32 * Terms::index_bits(size)? > u64::BITS
        {
            return None;
        }
        let room = tables.checked_sub(Arena::OVERHEAD + Terms::words(size, self.class_symbols))?;
        let entries = combinations(size, self.tabled, false) / self.classes(size) as f64;
        let fitting = (MIN_SLOT_BITS..u32::BITS - 2).take_while(|&bits| Table::words(bits) <= room);
        // Classes differ in size, so there is some room to spare.
        let is_ample = |&bits: &u32| Table::capacity(bits) as f64 >= 1.1 * entries;
        self.slot_bits = fitting.clone().find(is_ample).or(fitting.last())?;
        self.work = self.predict(size, shard, entries);
        Some(self)
    }

    fn predict(&self, size: Size, shard: Shard, entries: f64) -> f64 {
        let (q, classes) = (f64::from(size.field.order()), self.classes(size) as f64);
        let miss = if self.slot_bits > CACHED_SLOT_BITS { CACHE_MISS } else { 1.0 };
        let side = |depth: usize, is_normalised: bool, each: u64| {
            let prefixes = combinations(size, depth.saturating_sub(1), is_normalised);
            let sums = combinations(size, depth, is_normalised && depth > 1);
            classes * prefixes * PREFIX_WORK as f64 + sums * each as f64 * miss
        };
        let fillings = libm::ceil(entries / Table::capacity(self.slot_bits) as f64).max(1.0);
        let tabling = side(self.tabled, false, INSERTION_WORK)
            + classes * fillings * f64::from(1u32 << self.slot_bits);
        // Halves of equal size each find themselves in the table.
        let each = if self.probing() == self.tabled && !self.is_anchored {
            INSERTION_WORK
        } else {
            PROBE_WORK
        };
        let probing = fillings * side(self.probing(), !self.is_anchored, each);
        let symbols = size.redundancy().min(Packing::new(size.field).per_word());
        let matches = combinations(size, self.tabled, false)
            * combinations(size, self.probing(), !self.is_anchored)
            / pow(q, symbols as f64);
        let shards = f64::from(shard.count);
        let terms = size.length as f64 * (q - 1.0) * (TERM_WORK + 8.0 * size.redundancy() as f64);
        terms
            + tabling / if self.is_shared_by_class(size, shard) { shards } else { 1.0 }
            + (probing + matches * INSERTION_WORK as f64) / shards
    }
}

fn combinations(size: Size, depth: usize, normalised: bool) -> f64 {
    let scalars = (size.field.order() - 1) as u16;
    Combinations { depth, scalars, normalised, flight: None }.estimate(size.length)
}
