//! Finds the bases of a circuit, such as its X and its Z detectors, with no help from coordinates.
//!
//! A Y error flips what an X error and a Z error flip together. So rows are of one basis if they
//! are joined by columns that are no disjoint sum of two others. This is a guess that only affects
//! speed: any classes of rows give a lower bound, and whether it is exact is checked afterwards.

use std::vec;
use std::vec::Vec;

use super::columns::{ByHash, Columns, hash};
use crate::host::union_find::UnionFind;
use crate::sorting::{pair, sort_by_number};

/// A column with more detectors is not searched for a way to split it.
const MOST_SPLIT: usize = 10;

/// For each row, its basis, or `None` if that has no observable.
type Bases = Vec<Option<u32>>;

/// The bases, if every fault's part in each is a fault too. One that is not joins them.
pub(super) fn exact_bases(columns: &Columns) -> Bases {
    place_observables(columns, join_detectors(columns, |_| 0, |_, _| true))
}

/// The bases in spite of a few such faults.
///
/// Faults of one basis are lighter or likelier than those of both, so each basis is whole by the
/// time that one of the latter comes up. It may then not join two classes that hold most detectors.
pub(super) fn likely_bases(columns: &Columns, probability: impl Fn(usize) -> f32) -> Bases {
    let all = columns.detectors as usize;
    let may_join = |a: usize, b: usize| 5 * a.min(b) <= all || 4 * (a + b) <= 3 * all;
    // The bits of positive numbers sort as the numbers do.
    let unlikeliness = |column| !probability(column).to_bits();
    place_observables(columns, join_detectors(columns, unlikeliness, may_join))
}

fn place_observables(columns: &Columns, mut classes: UnionFind) -> Bases {
    let mut is_placed = vec![false; columns.rows as usize];
    // An observable belongs with the faults of one basis that flip it, or else with all that do.
    for is_last_resort in [false, true] {
        let was_placed = is_placed.clone();
        for (detectors, observables) in (0..columns.len()).map(|column| columns.split(column)) {
            if observables.is_empty() || !(is_last_resort || classes.holds_together(detectors)) {
                continue;
            }
            for &observable in observables.iter().filter(|&&row| !was_placed[row as usize]) {
                is_placed[observable as usize] = true;
                classes.join(observable, observables[0]);
                detectors.iter().for_each(|&detector| classes.join(observable, detector));
            }
        }
    }
    let mut is_observed = vec![false; columns.rows as usize];
    (columns.detectors..columns.rows)
        .for_each(|row| is_observed[classes.root(row) as usize] = true);
    let basis = |row| Some(classes.root(row)).filter(|&root| is_observed[root as usize]);
    (0..columns.rows).map(basis).collect()
}

/// `rank` orders columns of one weight, and `may_join` sees the sizes of two classes.
fn join_detectors(
    columns: &Columns,
    rank: impl Fn(usize) -> u32,
    may_join: impl Fn(usize, usize) -> bool,
) -> UnionFind {
    let mut order: Vec<u32> = (0..columns.len() as u32).collect();
    // Light columns join most of each basis, after which heavy ones split at the first try.
    sort_by_number(&mut order, |&column| {
        pair(columns.split(column as usize).0.len() as u32, rank(column as usize))
    });
    let hashes = |column: usize| (hash(columns.split(column).0), hash(columns.split(column).1));
    let observed: ByHash<u64> = (0..columns.len()).map(hashes).collect();
    let mut classes = UnionFind::new(columns.rows as usize);
    for column in order.into_iter().map(|column| column as usize) {
        let detectors = columns.split(column).0;
        if classes.holds_together(detectors) {
            continue;
        }
        let (whole, observables) = hashes(column);
        let splits_off = |part: u64| {
            let rest = |first| observed.get(&(whole ^ part)).map(|second| first ^ second);
            observed.get(&part).and_then(rest) == Some(observables)
        };
        let first = classes.root(detectors[0]);
        let with_first = detectors.iter().filter(|&&row| classes.root(row) == first);
        let likeliest = with_first.fold(0, |sum, &row| sum ^ hash(&[row]));
        if !splits_off(likeliest) && !parts(detectors).any(splits_off) {
            for &detector in detectors {
                if may_join(classes.size(first), classes.size(detector)) {
                    classes.join(first, detector);
                }
            }
        }
    }
    classes
}

/// The hash of each nonempty set of the detectors but the last, in the order of a Gray code.
fn parts(detectors: &[u32]) -> impl Iterator<Item = u64> {
    let count = if detectors.len() <= MOST_SPLIT { 1u32 << (detectors.len() - 1) } else { 0 };
    (1..count).scan(0, |sum, step| {
        *sum ^= hash(&[detectors[step.trailing_zeros() as usize]]);
        Some(*sum)
    })
}
