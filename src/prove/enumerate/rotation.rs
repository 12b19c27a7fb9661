//! A symmetry that maps groups to themselves, and the combinations that it spares their stages.
//!
//! Such a group is some *fixed* rows, which lie in short orbits, and then `order` slices with one row
//! of each full orbit. The rotation takes each slice to the next. By the cycle lemma, some rotation
//! of a word has at least its share of entries in every run of first slices. `docs/proofs.md` has
//! the argument.

use core::ops::Range;

use crate::code::symmetry::Symmetry;

/// A proven symmetry that preserves the group of every set from `first_set` on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rotation<'a> {
    #[cfg_attr(not(feature = "std"), expect(dead_code, reason = "only a count reads it"))]
    pub symmetry: Symmetry,
    pub order: u32,
    /// The full orbits in each of those groups.
    pub orbits: u32,
    pub first_set: usize,
    /// For each column, its slice from one on, or zero if its orbit is short.
    pub slices: &'a [u32],
}

/// The combinations of `level` rows that hold a rotation of every other: those with each row below
/// the cap of its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stairs {
    pub fixed: u32,
    pub orbits: u32,
    pub order: u32,
    pub level: u32,
}

/// What the stairs ask of a part of a combination.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Flight {
    /// The places from this one on, with rows that are numbered from this one too.
    From(Stairs, usize),
    /// The highest places, with places and rows numbered from the top.
    Downwards(Stairs),
}

impl Stairs {
    /// The last slice that the row at a place may be in.
    pub fn last_slice(self, place: usize) -> u32 {
        place as u32 * self.order / self.level + 1
    }

    /// One more than the highest row at a place. It is always above the place.
    pub fn cap(self, place: usize) -> usize {
        (self.fixed + self.orbits * self.last_slice(place)) as usize
    }
}

impl Flight {
    /// The rows that a place may have.
    pub fn rows(self, place: usize) -> Range<usize> {
        match self {
            Self::From(stairs, first) => 0..stairs.cap(first + place) - first,
            Self::Downwards(stairs) => {
                let rank = (stairs.fixed + stairs.orbits * stairs.order) as usize;
                rank - stairs.cap(stairs.level as usize - 1 - place)..rank
            }
        }
    }
}

/// Numbers the slices for a symmetry whose order divides `order`, and counts the full orbits.
pub(super) fn number_slices(symmetry: Symmetry, order: u32, slices: &mut [u32]) -> usize {
    let mut full = 0;
    slices.fill(u32::MAX);
    for least in 0..slices.len() as u32 {
        if slices[least as usize] == u32::MAX {
            let is_full = symmetry.orbit(least).count() == order as usize;
            for (column, slice) in symmetry.orbit(least).zip(1..) {
                slices[column as usize] = if is_full { slice } else { 0 };
            }
            full += usize::from(is_full);
        }
    }
    full
}
