//! Finds groups of independent columns, one set at a time.

use mindist_kernels::Arena;

use super::sets::{MAX_SETS, SetFamily};
use super::spread::Spread;
use super::symbols::SymbolSize;
use crate::Code;
use crate::information_set::pivoter::{Gene, Pivoter, identity, random_order};
use crate::information_set::tableau::Tableau;
use crate::random::stream;
use crate::schedule::work;

/// The most words on the free columns of a set. With more, overlapping sets are the cheaper way.
pub(super) const MAX_SPAN: u64 = 4096;
/// The work that may go into trying partitions.
const TRIAL_WORK: u64 = 20_000_000;
/// The tries at a set whose blocks have all their coordinates in it. Each succeeds about one time in
/// three for qubits.
const BLOCK_TRIES: usize = 12;
/// An information set may take one block in so many more than it would if all were full.
const SPARE_BLOCKS: usize = 4;

pub(super) struct Chooser<'a, 'g> {
    pub code: &'a Code<'a>,
    pub size: SymbolSize,
    pub tableau: Tableau<'a>,
    pivoter: Pivoter<'a>,
    pub order: &'a mut [Gene],
    /// The columns in the random order that breaks ties.
    pub shuffled: &'a mut [Gene],
    pub groups: &'g mut [u32],
    /// Where symbols are blocks: the pivots in each.
    pivots: &'g mut [u32],
    pub ranks: heapless::Vec<u32, MAX_SETS>,
}

impl<'a, 'g> Chooser<'a, 'g> {
    pub fn new<'m: 'a>(
        code: &'a Code<'a>,
        size: SymbolSize,
        groups: &'g mut [u32],
        pivots: &'g mut [u32],
        arena: &mut Arena<'m>,
    ) -> Self {
        let mut tableau = Tableau::new(code.size(), arena);
        tableau.copy_from(&code.base);
        let (pivoter, ranks) = (Pivoter::new(code.size(), arena), heapless::Vec::new());
        let (order, shuffled) = (arena.take(code.length()), arena.take(size.length));
        Self { code, size, tableau, pivoter, order, shuffled, groups, pivots, ranks }
    }

    /// The symbols to enumerate by. Blocks are no use if many of their coordinates are dependent,
    /// since the combinations of a block's rows then repeat. `scratch` is as long as the code.
    pub fn symbols(code: &Code, scratch: &mut [u32], arena: &mut Arena) -> SymbolSize {
        let size = SymbolSize::of(code);
        if size.is_linear() || size.dimension == 0 {
            return size;
        }
        let (groups, pivots) = scratch.split_at_mut(size.length);
        let mut chooser = Chooser::new(code, size, groups, pivots, &mut arena.scope());
        // The first set of the first partition repeats these tries, and so has this rank.
        chooser.shuffle(0);
        chooser.order[..size.length].copy_from_slice(chooser.shuffled);
        match chooser.settle_on_blocks(&|_| true) {
            dimension if dimension > size.dimension + size.dimension / SPARE_BLOCKS => {
                SymbolSize::linear(code.size())
            }
            dimension => SymbolSize { dimension, ..size },
        }
    }

    pub fn pivot(&mut self) {
        self.pivoter.begin(&self.tableau, self.order);
        self.pivoter.advance(&self.code.kernels, &mut self.tableau, self.order, u64::MAX);
    }

    /// Finds the greedy information set for `order`. Its symbols that are open, by the groups that
    /// hold them, make a group; they are put at the front of `order`, and counted.
    fn settle(&mut self, is_open: &dyn Fn(u32) -> bool) -> usize {
        let (linear, blocks) = if self.size.is_linear() {
            self.pivot();
            (self.tableau.information(), 0)
        } else {
            self.settle_on_blocks(is_open);
            (&[][..], self.size.length)
        };
        let information = linear.iter().map(|&column| column as usize);
        let information = information.chain((0..blocks).filter(|&at| self.pivots[at] > 0));
        let members = information.filter(|&symbol| is_open(self.groups[symbol]));
        self.order.iter_mut().zip(members).map(|(gene, symbol)| *gene = symbol as Gene).count()
    }

    /// Looks for a group whose blocks and free rows fit in the dimension, and returns the least room
    /// that a try took. If none fits, blocks that are not all pivots count as free, which does.
    fn settle_on_blocks(&mut self, is_open: &dyn Fn(u32) -> bool) -> usize {
        let (size, mut least) = (self.size, usize::MAX);
        let is_partial = |pivots: u32| (1..size.block as u32).contains(&pivots);
        for _ in 0..BLOCK_TRIES {
            size.expand(self.order);
            self.pivot();
            size.contract(self.order);
            self.pivots.fill(0);
            let information = self.tableau.information();
            information.iter().for_each(|&column| self.pivots[column as usize / size.width] += 1);
            let open = (0..size.length).filter(|&at| is_open(self.groups[at]));
            let pivots = open.map(|symbol| self.pivots[symbol] as usize).filter(|&count| count > 0);
            let free = information.len() - pivots.clone().sum::<usize>();
            least = least.min(pivots.count() + free.div_ceil(size.block));
            if least <= size.dimension {
                return least;
            }
            let order = &mut self.order[..size.length];
            for place in (0..size.length).rev() {
                if is_partial(self.pivots[order[place] as usize]) {
                    order[place..].rotate_left(1);
                }
            }
        }
        self.pivots.iter_mut().filter(|count| is_partial(**count)).for_each(|count| *count = 0);
        least
    }

    /// Makes a set of the group that was last settled on, and returns its bit.
    pub fn add_set(&mut self, rank: usize) -> u32 {
        let bit = 1 << self.ranks.len();
        self.order[..rank].iter().for_each(|&symbol| self.groups[symbol as usize] |= bit);
        self.ranks.extend([rank as u32]);
        bit
    }

    pub fn shuffle(&mut self, attempt: u64) {
        random_order(&mut stream(0, attempt), self.shuffled);
    }

    fn is_usable(&self, rank: usize) -> bool {
        let size = self.size;
        let span = u64::from(size.field.order()).saturating_pow((size.dimension - rank) as u32);
        rank > 0 && span <= MAX_SPAN
    }

    /// The sets of a family that have no free columns.
    pub fn full_sets(&self, family: SetFamily) -> u32 {
        let full = family.members().filter(|&set| self.ranks[set] as usize == self.size.dimension);
        full.fold(0, |sets, set| sets | 1 << set)
    }

    /// The partition with the best ranks, over some random orders of the columns.
    pub fn best_partition(&mut self) -> SetFamily {
        let size = self.size;
        let (n, k) = (size.length, size.dimension);
        // One place stays open for a symmetric set.
        let most = MAX_SETS - 1;
        let ideal = core::iter::repeat_n(k, n / k).chain(self.is_usable(n % k).then_some(n % k));
        let ideal: heapless::Vec<u32, MAX_SETS> =
            ideal.take(most).map(|rank| rank as u32).collect();
        let attempts =
            (TRIAL_WORK / work::restart(self.code.size()) / (ideal.len() as u64 + 1)).clamp(1, 50);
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
        self.shuffle(attempt);
        self.groups.fill(0);
        self.ranks.clear();
        self.fill(0, 1, most)
    }

    /// Adds new sets to `sets`, each from the columns that those hold least often, for as long as
    /// no column lies in more than `overlap` of them and there are fewer than `most` in all.
    pub fn fill(&mut self, mut sets: u32, overlap: u32, most: usize) -> SetFamily {
        while self.ranks.len() < most {
            let count = |groups: u32| (groups & sets).count_ones();
            let (groups, shuffled) = (&*self.groups, &*self.shuffled);
            let open = groups.iter().filter(|&&groups| count(groups) < overlap).count();
            if !self.is_usable(open.min(self.size.dimension)) {
                break;
            }
            let held =
                |times| shuffled.iter().filter(move |&&at| count(groups[at as usize]) == times);
            for (gene, &column) in self.order.iter_mut().zip((0..=overlap).flat_map(held)) {
                *gene = column;
            }
            let rank = self.settle(&|groups| count(groups) < overlap);
            if !self.is_usable(rank) {
                break;
            }
            sets |= self.add_set(rank);
        }
        SetFamily { sets, part: overlap, whole: 1 }
    }

    /// Adds a set that takes evenly from the orbits, unless it holds the whole of one.
    pub fn spread_over_orbits(&mut self, spread: &mut Spread) -> Option<SetFamily> {
        let n = self.size.length;
        if spread.sizes.iter().all(|&size| size == 1) {
            return None;
        }
        identity(self.order);
        spread.sort_evenly(&mut self.order[..n]);
        let rank = self.settle(&|_| true);
        let (part, whole) = spread.density(&self.order[..rank]);
        let is_useful = part < whole && self.is_usable(rank);
        is_useful.then(|| SetFamily { sets: self.add_set(rank), part, whole })
    }
}
