//! Shares the work of a search among its methods, by what each has found for its cost.

use super::job::Kind;
use super::structure::MAX_METHODS;
use super::subcode::family::MAX_STRUCTURED;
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

/// The staleness at which a family's share is down to a quarter. A job that finds no subcode adds as much.
const STALE: f64 = 4.0;
/// What a record is worth against one that is lighter by one.
const RECORD_DISCOUNT: f64 = 0.7;
/// The least share of a method on a sparse code, however far it is from the best weight.
const LEAST_SHARE: f64 = 0.02;
const MAX_ARMS: usize = MAX_STRUCTURED + MAX_METHODS;

#[derive(Clone, Debug)]
struct Arm {
    kind: Kind,
    /// Whether it can reach any word. The others search subcodes, which run dry.
    is_general: bool,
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
    arms: heapless::Vec<Arm, MAX_ARMS>,
    is_sparse: bool,
    /// The work on subcodes when one of them last lowered the best weight.
    subcodes_gain: f64,
}

impl Arm {
    fn yield_rate(&self) -> f64 {
        self.credit / self.work.max(1.0)
    }

    /// Falls quickly from one as its lightest word stays further from the best.
    fn nearness(&self, best: u32) -> f64 {
        libm::pow(self.least.map_or(1.0, |least| f64::from(best) / f64::from(least)), 4.0)
    }

    /// Rises from one as it repeats itself or finds nothing.
    fn fading(&self) -> f64 {
        libm::pow(1.0 + self.staleness / STALE, 2.0)
    }

    /// Its yield against the top one, squared, or `None` until there is something to compare.
    fn standing(&self, top_yield: f64) -> Option<f64> {
        (top_yield > 0.0 && self.work > 0.0).then(|| libm::pow(self.yield_rate() / top_yield, 2.0))
    }

    /// Its share of the work on a dense code, before scaling.
    fn dense_share(&self, top_yield: f64) -> f64 {
        self.standing(top_yield).unwrap_or(1.0).max(TRAILING_SHARE)
    }

    /// The same for a sparse code. There, methods differ so widely that one far behind is all but
    /// dropped. And one may find many middling words while another finds the light ones, so a
    /// record counts as much as a yield, and meeting one weight again and again counts against both.
    fn sparse_share(&self, top_yield: f64, best: u32) -> f64 {
        let Some(standing) = self.standing(top_yield) else {
            // Methods that do not read the checks are seldom the best, so they start later.
            return if matches!(self.kind, Kind::Walk | Kind::Collision) {
                TRAILING_SHARE
            } else {
                1.0
            };
        };
        let record = self.least.map_or(2.0 * TRAILING_SHARE, |least| {
            libm::pow(RECORD_DISCOUNT, f64::from(least.saturating_sub(best)))
                .max(2.0 * TRAILING_SHARE * self.nearness(best))
        });
        (standing.max(record) / libm::sqrt(self.fading())).max(LEAST_SHARE)
    }
}

impl Portfolio {
    pub fn new(
        methods: impl Iterator<Item = Kind>,
        subcodes: impl Iterator<Item = Kind>,
        is_sparse: bool,
    ) -> Self {
        let arm = |kind, is_general| Arm {
            kind,
            is_general,
            share: 0.0,
            owed: 0.0,
            overrun: 0.0,
            work: 0.0,
            credit: 0.0,
            least: None,
            staleness: 0.0,
        };
        let arms = methods.map(|kind| arm(kind, true)).chain(subcodes.map(|kind| arm(kind, false)));
        Self { arms: arms.collect(), is_sparse, subcodes_gain: 0.0 }
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.arms.iter().any(|arm| arm.kind == kind)
    }

    /// Sets the shares from the reports so far.
    pub fn review(&mut self, best: u32) {
        let general = self.arms.iter().filter(|arm| arm.is_general);
        let top_yield = general.map(Arm::yield_rate).fold(0.0, f64::max);
        let (mut whole, mut subcodes) = (0.0, 0.0);
        for arm in &mut self.arms {
            arm.owed -= core::mem::take(&mut arm.overrun);
            if arm.is_general {
                arm.share = match self.is_sparse {
                    true => arm.sparse_share(top_yield, best),
                    false => arm.dense_share(top_yield),
                };
                whole += arm.share;
            } else {
                arm.share = FAMILY_SHARE * arm.nearness(best) / arm.fading();
                subcodes += arm.share;
            }
        }
        let patience =
            (SUBCODES_PATIENCE + 2.0 * self.subcodes_gain) / self.subcodes_work().max(1.0);
        // On a sparse code they have the full share only while one of them holds the record.
        let is_leading = self.arms.iter().any(|arm| !arm.is_general && arm.least == Some(best));
        let full =
            if self.is_sparse && !is_leading { SUBCODES_SHARE / 2.0 } else { SUBCODES_SHARE };
        let most = (full * patience).clamp(TRAILING_SHARE, full);
        for arm in &mut self.arms {
            arm.share *= match arm.is_general {
                true => (1.0 - subcodes.min(most)) / whole,
                false => (most / subcodes).min(1.0),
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
        self.arms.iter().filter(|arm| !arm.is_general).map(|arm| arm.work).sum()
    }

    /// Takes a report. `previous` and `best` are the search's least weights before and after it.
    pub fn record(&mut self, index: usize, estimate: u64, tally: &Tally, previous: u32, best: u32) {
        let worth = |excess: u32| libm::pow(DISCOUNT, f64::from(excess));
        if best < previous {
            self.arms.iter_mut().for_each(|arm| arm.credit *= worth(previous - best));
        }
        self.arms[index].work += tally.work as f64;
        if best < previous && !self.arms[index].is_general {
            self.subcodes_gain = self.subcodes_work();
        }
        let arm = &mut self.arms[index];

        arm.overrun += tally.work as f64 - estimate as f64;
        let Some(weight) = tally.weight else {
            arm.staleness += if arm.least.is_none() { STALE } else { STALE / 16.0 };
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
    use crate::search::subcode::family::SubcodeFamily;

    #[test]
    fn subcodes_that_gain_nothing_give_way_to_the_whole_code() {
        let families = (2..20).map(|order| Kind::Subcodes(SubcodeFamily::Fixed { order }));
        let mut portfolio = Portfolio::new([Kind::Walk].into_iter(), families, false);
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
