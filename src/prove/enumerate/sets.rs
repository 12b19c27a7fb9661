//! The information sets of the Brouwer-Zimmermann method, and the bound that they give.
//!
//! A set's *group* is its own independent columns. A group of rank k is the whole set. A smaller
//! one is completed with *free* columns, on which a word may be anything.
//!
//! Columns and ranks count symbols here, where those are blocks. Bounds count weight.

use super::rotation::{Rotation, Stairs};
use super::symbols::SymbolSize;
use crate::information_set::pivoter::Gene;

pub(crate) const MAX_SETS: usize = u32::BITS as usize;
/// The last is kept for the sets of a rotation.
pub(super) const MAX_FAMILIES: usize = 11;

/// For each set, the lowest level that is still to do. A word that no finished stage has covered
/// has at least that weight on the set's group.
pub(crate) type Levels = [u8; MAX_SETS];

/// Sets whose levels add up to a bound: a word's weights on their groups sum to at most
/// `part / whole` times its weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SetFamily {
    /// A bit for each set.
    pub sets: u32,
    pub part: u32,
    /// If it is one, no column lies in more than `part` of the groups. Otherwise there is one set,
    /// and the inequality holds for some image of the word under a symmetry.
    pub whole: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Sets<'a> {
    pub size: SymbolSize,
    /// For each column, a bit for each group that holds it.
    pub groups: &'a [u32],
    /// The columns outside an information set that are not zero in every word.
    pub redundancy: usize,
    pub ranks: heapless::Vec<u32, MAX_SETS>,
    /// The first is the *partition*: the first few sets, with disjoint groups. Set 0 has rank k.
    pub families: heapless::Vec<SetFamily, MAX_FAMILIES>,
    pub rotation: Option<Rotation<'a>>,
}

impl SetFamily {
    pub fn members(self) -> impl Iterator<Item = usize> {
        (0..MAX_SETS).filter(move |set| self.sets >> set & 1 == 1)
    }

    pub fn sum(self, levels: &Levels) -> u64 {
        self.members().map(|set| u64::from(levels[set])).sum()
    }
}

impl<'a> Sets<'a> {
    /// The rotation that preserves a set's group.
    pub fn rotation_of(&self, set: usize) -> Option<Rotation<'a>> {
        self.rotation.filter(|rotation| set >= rotation.first_set)
    }

    /// The combinations that do for all of a level, if they are fewer.
    pub fn stairs(&self, set: usize, level: usize) -> Option<Stairs> {
        let Rotation { order, orbits, .. } = self.rotation_of(set).filter(|_| level > 0)?;
        Some(Stairs { fixed: self.ranks[set] - order * orbits, orbits, order, level: level as u32 })
    }

    /// The sets that there would be without a rotation.
    #[cfg(feature = "std")]
    pub fn without_rotation(&self) -> Self {
        let mut plain = self.clone();
        if let Some(rotation) = plain.rotation.take() {
            plain.ranks.truncate(rotation.first_set);
            plain.families.pop();
        }
        plain
    }

    /// `groups`, without the bits of sets that have been left out.
    #[cfg(feature = "std")]
    pub fn holders(&self) -> impl Iterator<Item = u32> {
        let kept = ((1u64 << self.ranks.len()) - 1) as u32;
        self.groups.iter().map(move |&groups| groups & kept)
    }

    pub fn free(&self, set: usize) -> usize {
        self.size.dimension - self.ranks[set] as usize
    }

    /// The number of sets in the partition.
    pub fn disjoint(&self) -> usize {
        self.families.first().map_or(0, |family| family.sets.count_ones() as usize)
    }

    /// The set of the partition whose group holds a column, or [`MAX_SETS`].
    pub fn owner(&self, column: usize) -> usize {
        let partition = self.families.first().map_or(0, |family| family.sets);
        (self.groups[column] & partition).trailing_zeros() as usize
    }

    /// The levels before any work. Only the zero word is zero on a group of rank k.
    pub fn start(&self) -> Levels {
        core::array::from_fn(|set| u8::from(set < self.ranks.len() && self.free(set) == 0))
    }

    /// The least weight of a word that the levels have not covered, nor any image of it.
    pub fn bound(&self, levels: &Levels) -> u32 {
        self.best_family(levels).map_or(1, |family| self.size.scale * self.bound_by(family, levels))
    }

    /// The first of the families that give the highest bound. `None` if the dimension is zero.
    pub fn best_family(&self, levels: &Levels) -> Option<SetFamily> {
        self.families.iter().copied().rev().max_by_key(|&family| self.bound_by(family, levels))
    }

    fn bound_by(&self, family: SetFamily, levels: &Levels) -> u32 {
        if family.members().any(|set| u32::from(levels[set]) > self.ranks[set]) {
            return self.size.length as u32 + 1;
        }
        (family.sum(levels) * u64::from(family.whole)).div_ceil(u64::from(family.part)) as u32
    }

    /// Sorts a set's rows by their pivot columns: those of the group by slice and in rising order,
    /// then free ones.
    pub fn row_key(&self, set: usize, column: usize) -> (bool, u32, usize) {
        let slice = self.rotation_of(set).map_or(0, |rotation| rotation.slices[column]);
        (self.groups[column] >> set & 1 == 0, slice, column)
    }

    /// Lists the columns of a set's group, then those of set 0, which complete it, then the others.
    pub fn order(&self, set: usize, order: &mut [Gene]) {
        let tier = |groups: u32| if groups >> set & 1 == 1 { 0 } else { 2 - (groups & 1) };
        let columns =
            |wanted| (0..self.groups.len()).filter(move |&at| tier(self.groups[at]) == wanted);
        for (gene, column) in order.iter_mut().zip((0..3).flat_map(columns)) {
            *gene = column as Gene;
        }
        self.size.expand(order);
    }
}
