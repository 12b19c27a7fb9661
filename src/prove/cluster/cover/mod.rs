//! The cut `cover`: a lower bound on the columns that a partial word still needs.
//!
//! The *cover* of a free column is the number of failed checks that it is in. A failed check has
//! the *price* 1/c, where c is the greatest cover among its free columns. The checks of any one
//! column then cost at most 1 together, and every failed check needs a column. So the sum of the
//! prices, the *need*, is at most the number of columns to come.

pub(super) mod bits;
pub(super) mod counts;

use super::partial::Partial;
use super::syndrome::Syndrome;

/// The unit of prices. Every cover up to 12 divides it; other prices are rounded down.
pub(super) const ONE: u32 = 55_440;

/// Writes the price for each greatest cover. Without `is_exact`, it is the price of the heaviest
/// column for all.
///
/// A check with no free column cannot be mended, so any price would do. It gets that of cover one.
pub(super) fn fill_prices(prices: &mut [u32], is_exact: bool) {
    let heaviest = prices.len() - 1;
    for (cover, price) in prices.iter_mut().enumerate() {
        *price = ONE / if is_exact { cover } else { heaviest }.max(1) as u32;
    }
}

/// The covers of all columns at one node.
pub(super) trait Covers {
    /// The price of a failed check.
    fn price(&self, check: u32) -> u32;

    /// Whether the need is at most `budget` once a free column has joined the word.
    ///
    /// The column is taken to mend all its failed checks. Over larger fields it may not, and then
    /// this is the need of only some of the failed checks, which is a bound too.
    fn admits(&mut self, column: u32, budget: u64, syndrome: &Syndrome, partial: &Partial) -> bool;

    /// The work of one pass over so many failed checks.
    fn work(&self, failed: usize) -> u64;
}
