//! The work at one node: bound it, choose the check to branch on, and ban its hopeless columns.

use core::hint::select_unpredictable;

use super::cover::{Covers, ONE};
use super::lookup::Lookup;
use super::partial::Partial;
use super::syndrome::Syndrome;
use crate::prove::graph::Graph;

/// The columns still to come when a lookup takes over from the cover bound.
const LOOKED_UP: u64 = 2;

/// A partial word that fails some check.
pub(super) struct Node<'n, 'a> {
    pub graph: &'n Graph<'a>,
    pub lookup: Option<Lookup<'a>>,
    pub syndrome: &'n Syndrome<'a>,
    pub partial: &'n mut Partial<'a>,
    /// The most columns that may be added. It is at least one.
    pub left: u64,
    /// Scratch with an entry for each check, and for each column of a check.
    pub prices: &'n mut [u32],
    pub hopeless: &'n mut [u32],
    pub work: &'n mut u64,
}

impl Node<'_, '_> {
    /// The check whose free columns are the node's branches, or `None` if it has none.
    #[inline(always)]
    pub fn branch(&mut self, covers: &mut impl Covers) -> Option<u32> {
        let pass = covers.work(self.syndrome.failed().len());
        *self.work += 2 * pass;
        let (check, need) = self.choose_check(covers);
        let slack = (self.left * u64::from(ONE)).checked_sub(need)?;
        let (mut hopeless, mut is_alive) = (0, false);
        for &column in self.graph.columns_of(check) {
            if !self.partial.is_free(column) {
                continue;
            }
            let is_viable = self.is_worth_its_cost(column, slack) && self.may_end(column) && {
                *self.work += pass;
                let budget = (self.left - 1) * u64::from(ONE);
                covers.admits(column, budget, self.syndrome, self.partial)
            };
            self.hopeless[hopeless] = column;
            hopeless += usize::from(!is_viable);
            is_alive |= is_viable;
        }
        if is_alive {
            self.hopeless[..hopeless].iter().for_each(|&column| self.partial.ban(column));
        }
        is_alive.then_some(check)
    }

    /// Prices the failed checks. Returns the one that promises the smallest tree, and the need.
    ///
    /// A cheap check is preferred: most of its columns use up slack, so their trees end sooner.
    #[inline(always)]
    fn choose_check(&mut self, covers: &impl Covers) -> (u32, u64) {
        // The estimate has at most 22 + 17 bits, above the 24 of a check's number.
        const CHECK_BITS: u32 = 24;
        const MOST_APPEAL: u32 = (1 << 22) - 1;
        let (mut best, mut need) = (u64::MAX, 0);
        for &check in self.syndrome.failed() {
            let price = covers.price(check);
            self.prices[check as usize] = price;
            need += u64::from(price);
            let appeal = self.partial.appeal_of_check(check).min(MOST_APPEAL);
            let estimate = u64::from(appeal) * u64::from(price + ONE / 3);
            best = best.min(estimate << CHECK_BITS | u64::from(check));
        }
        (best as u32 & ((1 << CHECK_BITS) - 1), need)
    }

    /// A column costs one and pays the prices of its failed checks. The rest comes out of the slack.
    #[inline(always)]
    fn is_worth_its_cost(&self, column: u32, slack: u64) -> bool {
        let mut paid = 0;
        for &check in self.graph.checks_of(column) {
            paid +=
                select_unpredictable(self.syndrome.fails(check), self.prices[check as usize], 0);
        }
        u64::from(paid) + slack >= u64::from(ONE)
    }

    /// False only if the few columns that may follow this one cannot make a codeword.
    #[inline(always)]
    fn may_end(&mut self, column: u32) -> bool {
        let (Some(lookup), after @ ..=LOOKED_UP) = (self.lookup, self.left - 1) else {
            return true;
        };
        let members = self.partial.entries();
        let hash = members.fold(lookup.hash(column), |hash, entry| hash ^ lookup.hash(entry.0));
        match after {
            0 => hash == 0,
            1 => lookup.may_take_one_column(hash),
            _ => {
                // A check that this column breaks needs one of the two that follow.
                let mut checks = self.graph.checks_of(column).iter();
                checks.find(|&&check| !self.syndrome.fails(check)).is_none_or(|&check| {
                    let row = self.graph.columns_of(check);
                    *self.work += 4 * row.len() as u64;
                    row.iter().any(|&next| {
                        lookup.may_take_one_column(hash ^ lookup.hash(next))
                            && next != column
                            && self.partial.is_free(next)
                    })
                })
            }
        }
    }
}
