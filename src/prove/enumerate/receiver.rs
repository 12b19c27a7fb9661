//! What takes the words that an enumeration comes across.

use crate::information_set::tableau::Tableau;

pub(crate) trait Receiver {
    /// The greatest weight of a word that it needs.
    fn ceiling(&self) -> u32;

    /// Whether it needs no more words.
    fn is_final(&self) -> bool;

    /// Takes a combination of distinct rows, which may be heavier, and may come in several windows.
    fn offer_sum(&mut self, tableau: &Tableau, terms: &[(usize, u16)], windows: Windows);
}

/// The windows of a stage, up to the one that is being searched.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only a count reads them"))]
pub(crate) struct Windows<'a> {
    /// Their columns in the tableau, end to end.
    pub(super) slots: &'a [u32],
    pub(super) width: usize,
}

#[cfg(feature = "std")]
impl Windows<'_> {
    /// Whether the last is the first on which a word is zero. Each word that a stage must meet is
    /// offered exactly once when this holds.
    pub fn is_first_zero(&self, entry: impl Fn(usize) -> u16) -> bool {
        let is_zero = |window: &[u32]| window.iter().all(|&slot| entry(slot as usize) == 0);
        self.width == 0
            || self.slots.chunks(self.width).position(is_zero)
                == Some(self.slots.len() / self.width - 1)
    }
}
