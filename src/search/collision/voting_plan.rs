//! The cost model of a round that votes.

use libm::{pow, sqrt};
use mindist_kernels::{CHUNK_BITS, MAX_PLANE_LIMIT, PLANE_SLOTS, Votes};

use super::plan::{Plan, WINDOW_COUNTS, split_chance, stored_share};
use super::voting::Halves;
use crate::Size;
use crate::schedule::distributions::random_weight;

// These amounts of work were fitted to timings on a core with AVX-512.
/// Packing a row, besides its words, and each of those.
const ROW_WORK: f64 = 250.0;
const WORD_WORK: f64 = 12.0;
/// Putting a pair in its bucket.
const PAIR_WORK: f64 = 6.0;
/// Tabling the votes on a bucket, and counting them for one probe.
const BUCKET_WORK: f64 = 8000.0;
const PROBE_WORK: f64 = 100.0;
/// Weighing a sum, and every 64 columns of it.
const WEIGHING_WORK: u64 = 28;
const WEIGHING_WORD_WORK: u64 = 1;

/// The mean load of a stored bucket, at which it loses one pair in 70 and is seldom far from full.
const STORED_LOAD: f64 = 250.0;
/// More probes than this hardly lower their share of the tables' cost, and make a step long.
const MOST_PROBES: f64 = 1000.0;
/// A bucket of probes has room for so many standard deviations above its mean load.
const SPARE_DEVIATIONS: f64 = 2.0;
/// Keys, like places, are 16-bit numbers. This keeps the places far below that.
const MOST_WINDOW: usize = 16;

pub(super) fn weighing_work(size: Size) -> u64 {
    WEIGHING_WORK + WEIGHING_WORD_WORK * size.redundancy().div_ceil(64) as u64
}

/// The sums of random rows that a pair of full buckets has weighed.
pub(super) fn most_weighed(halves: Halves, threshold: u32) -> u64 {
    let passing = random_weight(Votes::CHUNKS, 2).nth(threshold as usize).unwrap_or(1.0);
    (passing * (PLANE_SLOTS * halves.probes) as f64) as u64
}

/// The chances of at most 0, 1, 2... successes in so many trials.
fn binomial(trials: usize, chance: f64) -> impl Iterator<Item = f64> {
    let (mut ways, mut sum) = (1.0, 0.0);
    (0..=trials).map(move |count| {
        let (successes, failures) = (count as f64, (trials - count) as f64);
        sum += ways * pow(chance, successes) * pow(1.0 - chance, failures);
        ways *= failures / (successes + 1.0);
        f64::min(sum, 1.0)
    })
}

/// Visits the plans that fit the memory. `rows_alone` is the plan that only scans the rows.
pub(super) fn each_plan(
    rows_alone: Plan,
    size: Size,
    weight: usize,
    memory: usize,
    mut visit: impl FnMut(Plan),
) {
    let (k, r) = (size.dimension, size.redundancy());
    if size.field.order() != 2 || k < 4 {
        return;
    }
    for window in 1..=MOST_WINDOW.min(r.saturating_sub(Votes::COLUMNS)) {
        let buckets = f64::from(1u32 << window);
        let rows_for = |load: f64| sqrt(2.0 * load * buckets) as usize;
        let stored = rows_for(STORED_LOAD).min(2 * k / 3);
        let rows = [stored, rows_for(MOST_PROBES).min(k - stored)];
        let [a, b] = rows.map(|rows| rows as f64);
        let [a_pairs, b_pairs] = [a, b].map(|rows| rows * (rows - 1.0) / 2.0);
        let loads = [(a + a_pairs) / buckets, (b + b_pairs) / buckets];
        let probes = (loads[1] + SPARE_DEVIATIONS * sqrt(loads[1])) as usize + 1;
        let halves = Halves { places: rows.map(|rows| rows + 1), probes, window };
        if halves.words(size) > memory {
            return;
        }
        let ways = [(2, a * b), (3, a * b_pairs + a_pairs * b), (4, a_pairs * b_pairs)];
        let splits = ways.map(|(inside, ways)| (inside, ways * split_chance(size, weight, inside)));
        let split: f64 = splits.iter().map(|(_, chance)| chance).sum();
        let inside: f64 = splits.iter().map(|&(inside, chance)| inside as f64 * chance).sum();
        let outside = weight as f64 - inside / split.max(f64::MIN_POSITIVE);
        let density = |columns: usize| (outside / columns as f64).min(1.0);
        // The chance that the word is zero on a window, and that both its pairs find a slot.
        let hit = (0..window).map(|zeros| 1.0 - density(r - zeros)).product::<f64>()
            * stored_share(PLANE_SLOTS, loads[0])
            * stored_share(probes, loads[1]);
        let majority = binomial(CHUNK_BITS, density(r - window)).nth(CHUNK_BITS / 2);
        let kept = binomial(Votes::CHUNKS, 1.0 - majority.unwrap_or(0.0));
        let packing = halves.total() as f64 * (ROW_WORK + WORD_WORK * r.div_ceil(64) as f64);
        let listing = BUCKET_WORK + PAIR_WORK * (loads[0] + loads[1]) + PROBE_WORK * loads[1];
        let weighing = loads[0] * loads[1] * weighing_work(size) as f64;
        let chances = kept.zip(random_weight(Votes::CHUNKS, 2));
        for (threshold, (kept, passing)) in (0..=MAX_PLANE_LIMIT).zip(chances) {
            let each = buckets * (listing + passing * weighing);
            let most = (r - Votes::COLUMNS) / window;
            for windows in WINDOW_COUNTS.into_iter().filter(|&count| count <= most) {
                let plan =
                    Plan { depth: 2, voting: Some(halves), windows, threshold, ..rows_alone };
                let found = split * kept * (1.0 - pow(1.0 - hit, windows as f64));
                visit(plan.with_round(size, (packing + windows as f64 * each) as u64, found));
            }
        }
    }
}
