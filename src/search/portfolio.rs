//! Shares the work of a search among its methods, by what each has found for its cost.

use super::subcode::{Family, MAX_FAMILIES};
use crate::schedule::jobs::Tally;
use crate::schedule::work::SECOND;

/// What a word is worth against one that is lighter by one.
const DISCOUNT: f64 = 0.5;
/// The share of the method that has paid less, within the work on the whole code.
const TRAILING_SHARE: f64 = 0.12;
/// The most that subcodes get together, and that one family gets.
const SUBCODES_SHARE: f64 = 0.55;
const FAMILY_SHARE: f64 = 0.25;
/// Subcodes keep their full share for this much work, plus twice what their last gain took. They
/// are soon exhausted, and many families that each fade slowly would starve the whole code.
const SUBCODES_PATIENCE: f64 = 0.5 * SECOND as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Walk,
    Collision,
    Subcodes(Family),
}

#[derive(Clone, Debug)]
struct Arm {
    kind: Kind,
    share: f64,
    /// The work that its share entitles it to and it has not had.
    owed: f64,
    /// What its finished jobs took beyond their estimates, to be settled at the next review.
    overrun: f64,
    work: f64,
    /// The worth of its jobs' lightest words, where one as light as the best counts one.
    credit: f64,
    least: Option<u32>,
    /// Grows with each job that only meets `least` again, or finds no subcode.
    staleness: f64,
}

#[derive(Debug)]
pub(super) struct Portfolio {
    arms: heapless::Vec<Arm, { MAX_FAMILIES + 2 }>,
    /// The work on subcodes when one of them last lowered the best weight.
    subcodes_gain: f64,
}

impl Portfolio {
    pub fn new(kinds: impl Iterator<Item = Kind>) -> Self {
        let arm = |kind| Arm {
            kind,
            share: 0.0,
            owed: 0.0,
            overrun: 0.0,
            work: 0.0,
            credit: 0.0,
            least: None,
            staleness: 0.0,
        };
        Self { arms: kinds.map(arm).collect(), subcodes_gain: 0.0 }
    }

    /// Sets the shares from the reports so far.
    pub fn review(&mut self, best: u32) {
        let mut subcodes = 0.0;
        let mut top_yield = 0.0f64;
        let yield_of = |arm: &Arm| arm.credit / arm.work.max(1.0);
        for arm in &mut self.arms {
            arm.owed -= core::mem::take(&mut arm.overrun);
            if let Kind::Subcodes(_) = arm.kind {
                // A family fades as it repeats itself, and the further it stays from the best.
                let nearness = arm.least.map_or(1.0, |least| f64::from(best) / f64::from(least));
                arm.share = FAMILY_SHARE * libm::pow(nearness, 4.0)
                    / libm::pow(1.0 + arm.staleness / 4.0, 2.0);
                subcodes += arm.share;
            } else {
                top_yield = top_yield.max(yield_of(arm));
            }
        }
        let mut whole = 0.0;
        for arm in self.arms.iter_mut().filter(|arm| !matches!(arm.kind, Kind::Subcodes(_))) {
            let ratio =
                if top_yield > 0.0 && arm.work > 0.0 { yield_of(arm) / top_yield } else { 1.0 };
            arm.share = (ratio * ratio).max(TRAILING_SHARE);
            whole += arm.share;
        }
        let patience =
            (SUBCODES_PATIENCE + 2.0 * self.subcodes_gain) / self.subcodes_work().max(1.0);
        let most = (SUBCODES_SHARE * patience).clamp(TRAILING_SHARE, SUBCODES_SHARE);
        for arm in &mut self.arms {
            arm.share *= match arm.kind {
                Kind::Subcodes(_) => (most / subcodes).min(1.0),
                _ => (1.0 - subcodes.min(most)) / whole,
            };
        }
    }

    /// The arm whose next job is due soonest. `cost` gives the work of such a job.
    pub fn pick(&mut self, cost: impl Fn(Kind) -> u64) -> usize {
        let wait = |arm: &Arm| (cost(arm.kind) as f64 - arm.owed) / arm.share.max(1e-12);
        let waits = self.arms.iter().map(wait).enumerate();
        let index = waits.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        let work = cost(self.arms[index].kind) as f64;
        self.arms.iter_mut().for_each(|arm| arm.owed += arm.share * work);
        self.arms[index].owed -= work;
        index
    }

    pub fn kind(&self, arm: usize) -> Kind {
        self.arms[arm].kind
    }

    fn subcodes_work(&self) -> f64 {
        self.arms
            .iter()
            .filter(|arm| matches!(arm.kind, Kind::Subcodes(_)))
            .map(|arm| arm.work)
            .sum()
    }

    /// Takes a report. `previous` and `best` are the search's least weights before and after it.
    pub fn record(&mut self, index: usize, estimate: u64, tally: &Tally, previous: u32, best: u32) {
        let worth = |excess: u32| libm::pow(DISCOUNT, f64::from(excess));
        if best < previous {
            self.arms.iter_mut().for_each(|arm| arm.credit *= worth(previous - best));
        }
        self.arms[index].work += tally.work as f64;
        if best < previous && matches!(self.kind(index), Kind::Subcodes(_)) {
            self.subcodes_gain = self.subcodes_work();
        }
        let arm = &mut self.arms[index];

        arm.overrun += tally.work as f64 - estimate as f64;
        let Some(weight) = tally.weight else {
            arm.staleness += if arm.least.is_none() { 4.0 } else { 0.25 };
            return;
        };
        arm.credit += worth(weight - best);
        match arm.least {
            Some(least) if weight > least => {}
            Some(least) if weight == least => arm.staleness += 1.0,
            _ => (arm.least, arm.staleness) = (Some(weight), 0.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subcodes_that_gain_nothing_give_way_to_the_whole_code() {
        let families = (2..20).map(|order| Kind::Subcodes(Family::Fixed { order }));
        let mut portfolio = Portfolio::new([Kind::Walk].into_iter().chain(families));
        let report = |weight, work| Tally { weight: Some(weight), work, ..Tally::default() };
        // Each family was lucky once, and never meets that weight again.
        (1..19).for_each(|arm| portfolio.record(arm, 1, &report(64, 1), 64, 64));
        portfolio.review(64);
        assert!(portfolio.arms[0].share < 0.5);
        (1..19).for_each(|arm| portfolio.record(arm, SECOND, &report(66, SECOND), 64, 64));
        portfolio.review(64);
        assert!(portfolio.arms[0].share > 0.85);
    }
}
