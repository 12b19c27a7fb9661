//! Chooses information sets that cover the columns once, twice, and more times over.
//!
//! Disjoint sets waste the n mod k columns that are left over. Seven sets that hold each column at
//! most four times lose almost nothing at rate 5/9, where two disjoint ones do not even fit.

use mindist_kernels::Arena;

use super::sets::{MAX_SETS, SetFamily, Sets};
use crate::code::symmetry::{Symmetry, label_orbits};
use crate::information_set::pivoter::{Gene, Pivoter, identity};
use crate::information_set::tableau::Tableau;
use crate::random::{shuffle, stream};
use crate::schedule::work;
use crate::{Code, Size};

/// The most words on the free columns of a set. With more, overlapping sets are the cheaper way.
pub(super) const MAX_SPAN: u64 = 4096;
/// The work that may go into trying partitions, and into sets beyond the partition.
const TRIAL_WORK: u64 = 20_000_000;
const OVERLAP_WORK: u64 = 400_000_000;
/// A family is not worth bettering once it uses this share of the columns.
const AMPLE: f64 = 0.98;

struct Chooser<'a, 'g> {
    code: &'a Code<'a>,
    tableau: Tableau<'a>,
    pivoter: Pivoter<'a>,
    order: &'a mut [Gene],
    /// The columns in the random order that breaks ties.
    shuffled: &'a mut [Gene],
    groups: &'g mut [u32],
    ranks: heapless::Vec<u32, MAX_SETS>,
}

impl<'a> Sets<'a> {
    pub const fn words(size: Size) -> usize {
        Arena::words::<u32>(size.length)
    }

    /// The arena words that [`Sets::choose`] borrows.
    pub const fn scratch_words(size: Size) -> usize {
        Arena::sum(&[
            Tableau::words(size),
            Pivoter::words(size),
            2 * Arena::words::<Gene>(size.length),
            3 * Arena::words::<u32>(size.length),
        ])
    }

    /// Chooses the sets, in the same way on every run. `symmetries` must be proven ones.
    pub fn choose(
        code: &Code,
        symmetries: &[Symmetry],
        groups: &'a mut [u32],
        arena: &mut Arena,
    ) -> Self {
        let (size, n) = (code.size(), code.length());
        let mut families = heapless::Vec::new();
        if size.dimension == 0 {
            groups.fill(0);
            return Self { size, groups, redundancy: 0, ranks: heapless::Vec::new(), families };
        }
        let mut tableau = Tableau::new(size, arena);
        tableau.copy_from(&code.base);
        let (pivoter, order, shuffled) = (Pivoter::new(size, arena), arena.take(n), arena.take(n));
        let ranks = heapless::Vec::new();
        let mut chooser = Chooser { code, tableau, pivoter, order, shuffled, groups, ranks };

        let mut family = chooser.best_partition();
        families.extend([family]);
        // The best rise of the bound for one level of every set, where no set has free columns.
        let mut pace = f64::from(chooser.full_sets(family).count_ones());
        if let Some(symmetric) = chooser.spread_over_orbits(symmetries, arena) {
            pace = pace.max(f64::from(symmetric.whole) / f64::from(symmetric.part));
            families.extend([symmetric]);
        }
        let most = (OVERLAP_WORK / work::restart(size)).min(MAX_SETS as u64) as usize;
        while chooser.ranks.len() < most
            && !families.is_full()
            && pace < AMPLE * n as f64 / size.dimension as f64
        {
            family = chooser.fill(chooser.full_sets(family), family.part + 1, most);
            let pace_of = |sets: u32| f64::from(sets.count_ones()) / f64::from(family.part);
            families.extend((pace_of(family.sets) > pace).then_some(family));
            pace = pace.max(pace_of(chooser.full_sets(family)));
        }
        let redundancy =
            (0..size.redundancy()).filter(|&slot| !code.base.is_zero_column(slot)).count();
        Self { size, groups: chooser.groups, redundancy, ranks: chooser.ranks, families }
    }
}

impl Chooser<'_, '_> {
    fn settle(&mut self) {
        self.pivoter.begin(&self.tableau, self.order);
        self.pivoter.advance(&self.code.kernels, &mut self.tableau, self.order, u64::MAX);
    }

    fn is_usable(&self, rank: usize) -> bool {
        let size = self.code.size();
        let span = u64::from(size.field.order()).saturating_pow((size.dimension - rank) as u32);
        rank > 0 && span <= MAX_SPAN
    }

    /// The sets of a family that have no free columns.
    fn full_sets(&self, family: SetFamily) -> u32 {
        let full =
            family.members().filter(|&set| self.ranks[set] as usize == self.tableau.size.dimension);
        full.fold(0, |sets, set| sets | 1 << set)
    }

    /// The partition with the best ranks, over some random orders of the columns.
    fn best_partition(&mut self) -> SetFamily {
        let size = self.code.size();
        let (n, k) = (size.length, size.dimension);
        // One place stays open for a symmetric set.
        let most = MAX_SETS - 1;
        let ideal = core::iter::repeat_n(k, n / k).chain(self.is_usable(n % k).then_some(n % k));
        let ideal: heapless::Vec<u32, MAX_SETS> =
            ideal.take(most).map(|rank| rank as u32).collect();
        let attempts = (TRIAL_WORK / work::restart(size) / (ideal.len() as u64 + 1)).clamp(1, 50);
        let mut best = (heapless::Vec::<u32, MAX_SETS>::new(), 0);
        for attempt in 0..attempts {
            let family = self.partition(attempt, most);
            if self.ranks > best.0 {
                best = (self.ranks.clone(), attempt);
            }
            if best.1 == attempt && (self.ranks == ideal || attempt + 1 == attempts) {
                return family;
            }
        }
        self.partition(best.1, most)
    }

    fn partition(&mut self, attempt: u64, most: usize) -> SetFamily {
        identity(self.shuffled);
        shuffle(&mut stream(0, attempt), self.shuffled);
        self.groups.fill(0);
        self.ranks.clear();
        self.fill(0, 1, most)
    }

    /// Adds new sets to `sets`, each from the columns that those hold least often, for as long as
    /// no column lies in more than `overlap` of them and there are fewer than `most` in all.
    fn fill(&mut self, mut sets: u32, overlap: u32, most: usize) -> SetFamily {
        while self.ranks.len() < most {
            let count = |groups: u32| (groups & sets).count_ones();
            let (groups, shuffled) = (&*self.groups, &*self.shuffled);
            let open = groups.iter().filter(|&&groups| count(groups) < overlap).count();
            if !self.is_usable(open.min(self.tableau.size.dimension)) {
                break;
            }
            let held =
                |times| shuffled.iter().filter(move |&&at| count(groups[at as usize]) == times);
            for (gene, &column) in self.order.iter_mut().zip((0..=overlap).flat_map(held)) {
                *gene = column;
            }
            self.settle();
            let columns = self.tableau.information().iter().map(|&column| column as usize);
            let rank = columns.clone().filter(|&at| count(self.groups[at]) < overlap).count();
            if !self.is_usable(rank) {
                break;
            }
            let bit = 1 << self.ranks.len();
            for column in columns {
                if count(self.groups[column]) < overlap {
                    self.groups[column] |= bit;
                }
            }
            self.ranks.extend([rank as u32]);
            sets |= bit;
        }
        SetFamily { sets, part: overlap, whole: 1 }
    }

    /// Adds a set that takes evenly from the orbits, unless it holds the whole of one.
    fn spread_over_orbits(
        &mut self,
        symmetries: &[Symmetry],
        arena: &mut Arena,
    ) -> Option<SetFamily> {
        if symmetries.is_empty() {
            return None;
        }
        let n = self.order.len();
        let (labels, sizes, counts) =
            (arena.take::<u32>(n), arena.take::<u32>(n), arena.take::<u32>(n));
        label_orbits(symmetries, labels);
        sizes.fill(0);
        for (count, &label) in counts.iter_mut().zip(&*labels) {
            sizes[label as usize] += 1;
            *count = sizes[label as usize];
        }
        identity(self.order);
        self.order.sort_unstable_by_key(|&column| {
            let column = column as usize;
            ((u64::from(counts[column]) << 40) / u64::from(sizes[labels[column] as usize]), column)
        });
        self.settle();
        let information = self.tableau.information();
        counts.fill(0);
        information.iter().for_each(|&column| counts[labels[column as usize] as usize] += 1);
        let denser = |a: (u32, u32), b: (u32, u32)| {
            u64::from(a.0) * u64::from(b.1) > u64::from(b.0) * u64::from(a.1)
        };
        let orbits = counts.iter().copied().zip(sizes.iter().copied());
        let (part, whole) =
            orbits.fold((0, 1), |most, orbit| if denser(orbit, most) { orbit } else { most });
        (part < whole).then(|| {
            let sets = 1 << self.ranks.len();
            information.iter().for_each(|&column| self.groups[column as usize] |= sets);
            self.ranks.extend([information.len() as u32]);
            SetFamily { sets, part, whole }
        })
    }
}
