//! The windows and sketches with which a stage may skip words, and still miss none that matters.

use libm::{log, log2, pow};
use mindist_kernels::{MAX_SKETCH_WORDS, Packing};

use super::sets::{Levels, Sets};
use super::symbols::SymbolSize;
use crate::schedule::distributions::random_weight;

#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    /// A word that matters is zero on one of these windows, each of `window` columns.
    pub windows: u32,
    pub window: usize,
    /// The words of a sketch, and the columns in it and in a window together.
    pub sketch: usize,
    pub symbols: usize,
    /// The most bucket bits that a window's values can use.
    pub key_bits: u32,
    /// The chances that a random pair agrees on a window, and that it passes the sketch.
    pub agreeing: f64,
    pub passing: f64,
    /// The greatest distance between two sketches that passes.
    pub limit: u32,
}

/// Up to six filters for a set's next level. None loses a word of weight up to `ceiling`.
pub(super) fn filters(
    sets: &Sets,
    levels: &Levels,
    set: usize,
    ceiling: u32,
) -> impl Iterator<Item = Filter> {
    let (size, limit) = (sets.size, ceiling.saturating_sub(levels[set].into()));
    let (per_word, q) = (Packing::new(size.field).per_word(), f64::from(size.field.order()));
    let spread = if size.field.characteristic() == 2 { 0.01 } else { 2.0 };
    let pigeonholes = pigeonholes(sets, levels, set, ceiling).filter(|&(_, width)| width > 0);
    [(1, 0)].into_iter().chain(pigeonholes).flat_map(move |(windows, width)| {
        let window = width.min(per_word);
        sketches(size, sets.redundancy - window, limit).map(move |(sketch, passing)| Filter {
            windows,
            window,
            sketch,
            symbols: window + sets.redundancy.min(sketch * per_word),
            key_bits: if window == 0 { 0 } else { (window as f64 * log2(q) + spread) as u32 },
            agreeing: pow(q, -(window as f64)),
            passing,
            limit,
        })
    })
}

/// The best number of windows and their width, from cutting a *region* into one more block than a
/// word that matters can have nonzero entries there.
///
/// The redundant columns are ordered by their falling group in the partition, and a region is the
/// groups from some index up. The word is heavy on those below, or an earlier stage has found it.
fn pigeonholes(
    sets: &Sets,
    levels: &Levels,
    set: usize,
    ceiling: u32,
) -> impl Iterator<Item = (u32, usize)> {
    let cut = |region: usize, elsewhere: u32| {
        let windows = ceiling.saturating_sub(elsewhere) + 1;
        (windows, region / windows as usize)
    };
    let gain = |(windows, width): (u32, usize)| {
        width.min(20) as f64 * log(f64::from(sets.size.field.order())) - log(f64::from(windows))
    };
    let mut elsewhere = u32::from(levels[set]);
    let whole = cut(sets.redundancy, elsewhere);
    let mut best = whole;
    // Free columns come from group 0, which is the first to be left out.
    let mut region = sets.redundancy + sets.free(set);
    for other in (0..sets.disjoint()).filter(|&other| other != set && set < sets.disjoint()) {
        region -= sets.ranks[other] as usize;
        elsewhere += u32::from(levels[other]);
        let candidate = cut(region, elsewhere);
        if gain(candidate) > gain(best) {
            best = candidate;
        }
    }
    [whole].into_iter().chain((best != whole).then_some(best))
}

/// Sketch lengths worth trying, each with the chance that a random pair passes it.
fn sketches(size: SymbolSize, columns: usize, limit: u32) -> impl Iterator<Item = (usize, f64)> {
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
