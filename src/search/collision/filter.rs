//! The choice of how far apart two sketches may be for their pair to be weighed in full.

use mindist_kernels::Packing;

use super::plan::{Plan, follow_up_work};
use crate::Size;
use crate::schedule::distributions::{random_weight, sampled_weight};

#[derive(Clone, Copy)]
pub(super) struct Filter {
    pub sketch: usize,
    pub threshold: u32,
    /// The share of the words sought that pass.
    pub kept: f64,
    /// The work for each pair.
    pub work: f64,
}

/// The threshold that passes the most words of this weight per unit of work. `shares` are in
/// proportion to how often such a word is a sum of 2, 3 and 4 rows.
pub(super) fn best_filter(size: Size, weight: usize, shares: [f64; 3], sketch: usize) -> Filter {
    let (r, q) = (size.redundancy(), size.field.order());
    let columns = r.min(sketch * Packing::new(size.field).per_word());
    let sweep = sketch as f64 * if q == 2 { 0.27 } else { 0.45 };
    let (follow_up, total) =
        (follow_up_work(Plan::stride(size)) as f64, shares.iter().sum::<f64>());
    let mut sought =
        [2, 3, 4].map(|inside| sampled_weight(columns, r, weight.saturating_sub(inside).min(r)));
    let mut best = Filter { sketch, threshold: 0, kept: 0.0, work: 1.0 };
    for (threshold, passed) in (0..=columns.min(weight) as u32).zip(random_weight(columns, q)) {
        let kept = sought
            .iter_mut()
            .zip(shares)
            .map(|(chances, share)| chances.next().unwrap_or(1.0) * share);
        let (kept, work) =
            (kept.sum::<f64>() / total.max(f64::MIN_POSITIVE), sweep + passed * follow_up);
        // The lists cost about as much again as the sweep, whatever the threshold.
        if kept / (work + sweep) > best.kept / (best.work + sweep) {
            best = Filter { sketch, threshold, kept, work };
        }
    }
    best
}
