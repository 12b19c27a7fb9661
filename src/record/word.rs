//! A word in the user's terms.

use std::string::String;
use std::vec::Vec;

use super::kind::Kind;

/// One that was read from a result may be wrong in any way.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Word {
    /// Wider than an element, so that `verify` can read a wrong one and say no.
    pub entries: Option<Vec<i64>>,
    /// Its positions, from 0 and rising.
    pub support: Vec<usize>,
    /// Its Pauli string.
    pub operator: Option<String>,
}

impl Word {
    /// The word with these entries: `n` of them, or `2 n` for [X | Z].
    pub fn new(entries: &[u16], n: usize) -> Self {
        let entries: Vec<i64> = entries.iter().map(|&entry| entry.into()).collect();
        Self { support: support(&entries, n), entries: Some(entries), operator: None }
    }

    pub fn weight(&self) -> u32 {
        self.support.len() as u32
    }

    /// Whether its entries and its support fit each other, and a word of this kind and length.
    pub fn is_consistent(&self, kind: Kind, n: usize) -> bool {
        match &self.entries {
            Some(entries) => {
                n.checked_mul(kind.entries_per_position()) == Some(entries.len())
                    && self.support == support(entries, n)
            }
            None => {
                kind.entries_per_position() == 0
                    && self.support.is_sorted_by(|a, b| a < b)
                    && self.support.last().is_none_or(|&last| last < n)
            }
        }
    }
}

/// The positions, of `n`, at which some entry is nonzero.
pub(super) fn support(entries: &[i64], n: usize) -> Vec<usize> {
    let is_used =
        |&position: &usize| entries[position..].iter().step_by(n).any(|&entry| entry != 0);
    (0..n.min(entries.len())).filter(is_used).collect()
}
