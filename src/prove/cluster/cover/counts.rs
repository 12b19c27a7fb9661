//! Covers as a counter for each column. The cost does not depend on the length.

use super::Covers;
use crate::prove::cluster::partial::Partial;
use crate::prove::cluster::syndrome::Syndrome;
use crate::prove::graph::Graph;

/// The heaviest column that a counter can hold.
pub(in crate::prove::cluster) const MAX_COLUMN_WEIGHT: usize = u16::MAX as usize;

pub(in crate::prove::cluster) struct Counts<'a> {
    graph: &'a Graph<'a>,
    prices: &'a [u32],
    /// The cover of each column that is free, and zero for the others.
    covers: &'a mut [u16],
}

impl<'a> Counts<'a> {
    /// `covers` is all zero, and [`Counts::clear`] makes it so again.
    #[inline(always)]
    pub fn new(
        graph: &'a Graph<'a>,
        prices: &'a [u32],
        covers: &'a mut [u16],
        syndrome: &Syndrome,
        partial: &Partial,
    ) -> Self {
        let mut counts = Self { graph, prices, covers };
        syndrome.failed().iter().for_each(|&check| counts.count(check, true, partial));
        counts
    }

    #[inline(always)]
    pub fn clear(self, syndrome: &Syndrome) {
        for &check in syndrome.failed() {
            self.graph.columns_of(check).iter().for_each(|&c| self.covers[c as usize] = 0);
        }
    }

    /// Takes note that a check has begun or ceased to fail.
    #[inline(always)]
    fn count(&mut self, check: u32, fails: bool, partial: &Partial) {
        let step = if fails { 1 } else { u16::MAX };
        for &column in self.graph.columns_of(check) {
            let cover = &mut self.covers[column as usize];
            *cover = cover.wrapping_add(if partial.is_free(column) { step } else { 0 });
        }
    }
}

impl Covers for Counts<'_> {
    #[inline(always)]
    fn price(&self, check: u32) -> u32 {
        let covers = self.graph.columns_of(check).iter().map(|&c| self.covers[c as usize]);
        self.prices[usize::from(covers.fold(0, u16::max))]
    }

    #[inline(always)]
    fn admits(&mut self, column: u32, budget: u64, syndrome: &Syndrome, partial: &Partial) -> bool {
        let checks = self.graph.checks_of(column);
        checks.iter().for_each(|&check| self.count(check, !syndrome.fails(check), partial));
        let own = core::mem::take(&mut self.covers[column as usize]);
        let broken = checks.iter().filter(|&&check| !syndrome.fails(check));
        let kept = syndrome.failed().iter().filter(|check| !checks.contains(check));
        let mut need = 0;
        let is_within = broken.chain(kept).all(|&check| {
            need += u64::from(self.price(check));
            need <= budget
        });
        self.covers[column as usize] = own;
        checks.iter().for_each(|&check| self.count(check, syndrome.fails(check), partial));
        is_within
    }

    fn work(&self, failed: usize) -> u64 {
        let checks = &self.graph.checks;
        let row = 16 + 4 * checks.rows.entries() / checks.checks().max(1);
        ((failed + checks.heaviest_column) * row) as u64
    }
}
