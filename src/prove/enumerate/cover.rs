//! Chooses information sets that cover the columns once, twice, and more times over.
//!
//! Disjoint sets waste the n mod k columns that are left over. Seven sets that hold each column at
//! most four times lose almost nothing at rate 5/9, where two disjoint ones do not even fit.

use mindist_kernels::Arena;

use super::chooser::Chooser;
use super::sets::{MAX_FAMILIES, MAX_SETS, Sets};
use super::spread::Spread;
use crate::code::symmetry::Symmetry;
use crate::information_set::pivoter::{Gene, Pivoter};
use crate::information_set::tableau::Tableau;
use crate::schedule::work;
use crate::{Code, Size};

/// The work that may go into sets beyond the partition.
const OVERLAP_WORK: u64 = 400_000_000;
/// A family is not worth bettering once it uses this share of the columns.
const AMPLE: f64 = 0.98;

impl<'a> Sets<'a> {
    /// The arena words for [`Sets::choose`], which keeps two lists of columns and borrows the rest.
    pub const fn words(size: Size) -> usize {
        Arena::sum(&[
            Tableau::words(size),
            Pivoter::words(size),
            2 * Arena::words::<Gene>(size.length),
            5 * Arena::words::<u32>(size.length),
        ])
    }

    /// Chooses the sets, in the same way on every run. `symmetries` and `rotations` must be proven ones.
    pub fn choose(
        code: &Code,
        symmetries: &[Symmetry],
        rotations: &[Symmetry],
        arena: &mut Arena<'a>,
    ) -> Self {
        let (groups, slices) = (arena.take(code.length()), arena.take(code.length()));
        let arena = &mut arena.scope();
        let size = Chooser::symbols(code, groups, arena);
        let (n, mut families) = (size.length, heapless::Vec::new());
        let (groups, pivots) = groups.split_at_mut(n);
        groups.fill(0);
        if size.dimension == 0 {
            let ranks = heapless::Vec::new();
            return Self { size, groups, redundancy: 0, ranks, families, rotation: None };
        }
        let mut chooser = Chooser::new(code, size, groups, pivots, arena);

        let mut family = chooser.best_partition();
        families.extend([family]);
        // The best rise of the bound for one level of every set, where no set has free columns.
        let mut pace = f64::from(chooser.full_sets(family).count_ones());
        let mut spread = Spread::new(size, symmetries, arena);
        if let Some(symmetric) = chooser.spread_over_orbits(&mut spread) {
            pace = pace.max(f64::from(symmetric.whole) / f64::from(symmetric.part));
            families.extend([symmetric]);
        }
        let most = (OVERLAP_WORK / work::restart(code.size())).min(MAX_SETS as u64) as usize;
        while chooser.ranks.len() < most
            && families.len() < MAX_FAMILIES - 1
            && pace < AMPLE * n as f64 / size.dimension as f64
        {
            let known = chooser.ranks.len();
            family = chooser.fill(chooser.full_sets(family), family.part + 1, most);
            // Blocks may give no usable set, and a greater overlap would only repeat these tries.
            if chooser.ranks.len() == known {
                break;
            }
            let pace_of = |sets: u32| f64::from(sets.count_ones()) / f64::from(family.part);
            families.extend((pace_of(family.sets) > pace).then_some(family));
            pace = pace.max(pace_of(chooser.full_sets(family)));
        }
        let preserved = chooser.add_preserved(rotations, &families, &mut spread, slices);
        let (rotation, family) = preserved.unzip();
        families.extend(family);
        let is_telling = |&slot: &usize| !size.is_linear() || !code.base.is_zero_column(slot);
        let redundancy = (0..size.redundancy()).filter(is_telling).count();
        Self { size, groups: chooser.groups, redundancy, ranks: chooser.ranks, families, rotation }
    }
}
