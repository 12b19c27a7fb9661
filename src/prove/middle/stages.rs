//! The stages of meeting in the middle: one for each weight.

use mindist_kernels::Arena;

use super::matcher::can_anchor;
use super::plan::MiddleStage;
use crate::code::Code;
use crate::information_set::size::Size;
use crate::prove::shard::Shard;
use crate::prove::weights::Weights;

/// With fewer information columns than this for each check, enumeration is the faster method.
const LEAST_RATIO: usize = 2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct MiddleStages {
    size: Size,
    shard: Shard,
    weights: Weights,
    pub is_anchored: bool,
}

impl MiddleStages {
    /// `None` unless the code has a high rate.
    pub fn new(code: &Code, shard: Shard, weights: Weights, arena: &mut Arena) -> Option<Self> {
        let size = code.size();
        let is_high_rate =
            code.dimension() > 0 && size.dimension >= LEAST_RATIO * size.redundancy();
        is_high_rate.then(|| Self { size, shard, weights, is_anchored: can_anchor(code, arena) })
    }

    pub fn plan(&self, weight: u32, tables: usize) -> Option<MiddleStage> {
        MiddleStage::plan(self.size, weight, self.is_anchored, self.shard, tables)
    }

    /// The work of raising a bound to `upper`.
    pub fn work_to_reach(&self, bound: u32, upper: u32, tables: usize) -> f64 {
        let possible = (bound..upper).filter(|&weight| self.weights.allow(weight));
        let work: Option<f64> = possible.map(|weight| Some(self.plan(weight, tables)?.work)).sum();
        work.unwrap_or(f64::INFINITY)
    }
}
