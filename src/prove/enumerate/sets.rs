//! The information sets of the Brouwer-Zimmermann method, and the bound that they give.
//!
//! The columns are split into disjoint independent *groups*. A group of rank k is an information
//! set. A smaller one is completed to one with as many other columns as its *deficit*.

use mindist_kernels::Arena;

use super::counting::Combinations;
use crate::greedy::{Gene, Greedy, identity};
use crate::random::{shuffle, stream};
use crate::symmetry::{Symmetry, label_orbits};
use crate::tableau::Tableau;
use crate::{Code, Size, work};

pub(crate) const MAX_SETS: usize = 32;
/// The group of the columns that are in no other.
pub(crate) const LEFT_OVER: u8 = u8::MAX;

/// For each set, the greatest w such that every combination of up to w rows has been examined.
pub(crate) type Levels = [u8; MAX_SETS];

#[derive(Clone, Debug)]
pub(crate) struct Sets<'a> {
    pub size: Size,
    /// The group of each column.
    pub groups: &'a [u8],
    pub ranks: heapless::Vec<u32, MAX_SETS>,
    /// With symmetry there is one set, which holds at most `.0` of every `.1` columns of an orbit.
    pub density: Option<(u32, u32)>,
}

/// The memory that choosing the sets borrows.
struct Chooser<'a> {
    code: &'a Code<'a>,
    tableau: Tableau<'a>,
    greedy: Greedy<'a>,
    order: &'a mut [Gene],
}

impl<'a> Sets<'a> {
    pub const fn words(size: Size) -> usize {
        Arena::words::<u8>(size.length)
    }

    /// The arena words that [`Sets::choose`] borrows.
    pub const fn scratch_words(size: Size) -> usize {
        Arena::sum(&[
            Tableau::words(size),
            Greedy::words(size),
            Arena::words::<Gene>(size.length),
            Arena::words::<u8>(size.length),
            3 * Arena::words::<u32>(size.length),
        ])
    }

    /// Chooses the sets, in the same way on every run. `symmetries` must be proven ones.
    pub fn choose(
        code: &Code,
        symmetries: &[Symmetry],
        groups: &'a mut [u8],
        arena: &mut Arena,
    ) -> Self {
        let (size, n) = (code.size(), code.length());
        let mut tableau = Tableau::new(size, arena);
        tableau.copy_from(&code.base);
        let mut chooser =
            Chooser { code, tableau, greedy: Greedy::new(size, arena), order: arena.take(n) };
        let trial = arena.take(n);
        let mut ranks = heapless::Vec::<u32, MAX_SETS>::new();
        let ideal = n.min(MAX_SETS * size.dimension) as u32;
        let trial_work = work::restart(size) * (n / size.dimension.max(1) + 1).min(MAX_SETS) as u64;
        for attempt in 0..(20_000_000 / trial_work.max(1)).clamp(1, 50) {
            let found = chooser.partition(attempt, trial);
            if attempt == 0 || found > ranks {
                ranks = found;
                groups.copy_from_slice(trial);
            }
            let full = ranks.iter().rev().skip(1).all(|&rank| rank as usize == size.dimension);
            if full && ranks.iter().sum::<u32>() == ideal {
                break;
            }
        }
        let mut density = None;
        if !symmetries.is_empty() {
            let (part, whole) = chooser.spread_over_orbits(symmetries, arena);
            // The bound grows this many times as fast as the level, with symmetry and without.
            let useful = ranks.iter().filter(|&&rank| 4 * rank as usize >= 3 * size.dimension);
            let without = f64::from(useful.sum::<u32>()) / size.dimension as f64;
            if whole > part && f64::from(whole) / f64::from(part) >= 0.9 * without {
                groups.fill(LEFT_OVER);
                chooser
                    .tableau
                    .information()
                    .iter()
                    .for_each(|&column| groups[column as usize] = 0);
                ranks.truncate(1);
                density = Some((part, whole));
            }
        }
        Self { size, groups, ranks, density }
    }

    pub fn deficit(&self, set: usize) -> u32 {
        self.size.dimension as u32 - self.ranks[set]
    }

    /// The least weight, on a set's own group, of a word that its levels have not covered.
    pub fn contribution(&self, set: usize, levels: &Levels) -> u32 {
        (u32::from(levels[set]) + 1).saturating_sub(self.deficit(set))
    }

    /// The least weight of a word that the levels have not covered, nor any image of it.
    pub fn bound(&self, levels: &Levels) -> u32 {
        if levels.iter().any(|&level| usize::from(level) >= self.size.dimension) {
            return self.size.length as u32 + 1;
        }
        match self.density {
            Some((part, whole)) => ((u32::from(levels[0]) + 1) * whole).div_ceil(part),
            None => (0..self.ranks.len()).map(|set| self.contribution(set, levels)).sum(),
        }
    }

    /// The set whose next level is the cheapest way to raise the bound.
    ///
    /// Shards must agree on this order, so it depends on the code alone.
    pub fn next(&self, levels: &Levels) -> usize {
        let (k, scalars) = (self.size.dimension, (self.size.field.order() - 1) as u16);
        let words = |from: u32, to: u32| -> f64 {
            let depths = from as usize..=(to as usize).min(from as usize + 64);
            depths.map(|depth| Combinations { depth, scalars, normalised: true }.estimate(k)).sum()
        };
        let (mut spent, mut cheapest) = (0.0, (0, f64::INFINITY));
        for (set, &level) in levels[..self.ranks.len()].iter().enumerate() {
            let level = u32::from(level);
            spent += words(1, level);
            let cost = words(level + 1, (level + 1).max(self.deficit(set)));
            if cost < cheapest.1 {
                cheapest = (set, cost);
            }
        }
        // Once the other sets have cost as much as all that is left of the first, finish that.
        let finish = k <= 64 && spent + cheapest.1 >= words(u32::from(levels[0]) + 1, k as u32);
        if finish { 0 } else { cheapest.0 }
    }

    /// Lists the columns of a set's group, then the others, each in increasing order.
    pub fn order(&self, set: usize, order: &mut [Gene]) {
        let columns = |own: bool| {
            (0..self.groups.len())
                .filter(move |&column| (usize::from(self.groups[column]) == set) == own)
        };
        order
            .iter_mut()
            .zip(columns(true).chain(columns(false)))
            .for_each(|(gene, column)| *gene = column as Gene);
    }
}

impl Chooser<'_> {
    fn settle(&mut self) {
        self.greedy.begin(&self.tableau, self.order);
        self.greedy.advance(&self.code.kernels, &mut self.tableau, self.order, u64::MAX);
    }

    /// Takes groups greedily from the columns in a random order, and returns their ranks.
    fn partition(&mut self, attempt: u64, groups: &mut [u8]) -> heapless::Vec<u32, MAX_SETS> {
        identity(self.order);
        shuffle(&mut stream(0, attempt), self.order);
        groups.fill(LEFT_OVER);
        let mut ranks = heapless::Vec::new();
        let mut free = groups.len();
        for set in 0..MAX_SETS as u8 {
            self.settle();
            let mut rank = 0;
            for &column in self.tableau.information() {
                if groups[column as usize] == LEFT_OVER {
                    groups[column as usize] = set;
                    rank += 1;
                }
            }
            if rank == 0 {
                break;
            }
            ranks.extend([rank]);
            // The columns still free move to the front.
            for place in (0..free).rev() {
                if groups[self.order[place] as usize] != LEFT_OVER {
                    free -= 1;
                    self.order.swap(place, free);
                }
            }
        }
        ranks
    }

    /// Moves to an information set that takes evenly from the orbits, and returns its density.
    fn spread_over_orbits(&mut self, symmetries: &[Symmetry], arena: &mut Arena) -> (u32, u32) {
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
        counts.fill(0);
        self.tableau
            .information()
            .iter()
            .for_each(|&column| counts[labels[column as usize] as usize] += 1);
        let denser = |a: (u32, u32), b: (u32, u32)| {
            u64::from(a.0) * u64::from(b.1) > u64::from(b.0) * u64::from(a.1)
        };
        let orbits = counts.iter().copied().zip(sizes.iter().copied());
        orbits.fold((0, 1), |most, orbit| if denser(orbit, most) { orbit } else { most })
    }
}
