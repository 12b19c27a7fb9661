//! Collision search, after Lee and Brickell, Stern and Dumer.
//!
//! A round takes two random halves of the rows and lists the sums of one or two rows from each.
//! A sum from one list minus a sum from the other is likely to be light if the two agree on a
//! *window* of columns, and a hash table finds those pairs. Outside GF(2), each sum is scaled to
//! be one in the last column of A. That removes a factor of q - 1 from the lists, and makes every
//! pair agree on that column as well.

mod filter;
mod plan;
#[cfg(test)]
mod tests;
mod voting;
mod voting_plan;

use core::ops::Range;

use mindist_kernels::{Arena, Buckets, Kernels, Packing, Sums};

use super::collector::Collector;
use crate::DefaultRng;
use crate::information_set::multiples::Multiples;
use crate::information_set::tableau::Tableau;
use crate::random::shuffle;
use crate::schedule::work;
pub(super) use plan::Plan;
use voting::{Halves, Voting};

/// A step lists or probes with about this many sums.
const STEP_SUMS: u32 = 4096;
/// The buckets that vote in a step.
const STEP_BUCKETS: usize = 4;

/// The progress of one round. Its tables are laid over the same arena at every step.
#[derive(Debug)]
pub(super) struct Round {
    plan: Plan,
    phase: Phase,
    /// In each half, how many rows at its front are zero in the scaling column.
    zeros: [usize; 2],
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    /// So many exchanges are still to come.
    Mixing(u64),
    Storing {
        window: usize,
        group: u32,
    },
    Probing {
        window: usize,
        group: u32,
    },
}

struct Tables<'a> {
    /// The rows of the first half, then of the second.
    rows: &'a mut [u32],
    zero: &'a mut [u64],
    multiples: Multiples<'a>,
    buckets: Buckets<'a>,
}

/// The sums `a * first + c * second` for one first row, and every second row in a range.
/// Rows are numbered as in [`Tables::rows`].
struct Group {
    first: Option<(usize, u16)>,
    seconds: Range<usize>,
    scalar: u16,
}

impl Round {
    /// A round that starts with the plan's exchanges, unless the information set is new anyway.
    pub fn new(plan: Plan, is_fresh: bool) -> Self {
        Self {
            plan,
            phase: Phase::Mixing(if is_fresh { 0 } else { plan.exchanges }),
            zeros: [0; 2],
        }
    }

    /// Does bounded work, and says whether the round goes on.
    pub fn step(
        &mut self,
        kernels: &Kernels,
        tableau: &mut Tableau,
        rng: &mut DefaultRng,
        collector: &mut Collector,
        arena: &mut Arena,
    ) -> bool {
        let plan = self.plan;
        if let Phase::Mixing(exchanges) = self.phase {
            let now = exchanges.min(work::exchanges_per_step(tableau.size));
            (0..8 * now)
                .filter(|_| tableau.try_random_exchange(kernels, rng))
                .take(now as usize)
                .count();
            self.phase = Phase::Mixing(exchanges - now);
            if now < exchanges {
                return true;
            }
            collector.begin_trial();
            collector.tally.evaluations += 1;
            collector.tally.work += plan.work;
            collector.offer_rows(kernels, tableau);
            if plan.depth == 0 {
                return false;
            }
        }
        if let Some(halves) = plan.voting {
            return self.vote(kernels, tableau, halves, rng, collector, arena);
        }
        let tables = &mut self.tables(kernels, tableau, arena);
        let groups = self.groups(tables);
        let run = |group: u32| group..groups.min(group + 1 + STEP_SUMS / plan.half as u32);
        self.phase = match self.phase {
            Phase::Mixing(_) => {
                self.pack(kernels, tableau, rng, tables);
                Phase::Storing { window: 0, group: 0 }
            }
            Phase::Storing { window, group } => {
                if group == 0 {
                    self.set_keys(tableau, window, &mut tables.multiples);
                    tables.buckets.clear();
                }
                for index in run(group) {
                    let group = self.group(kernels, 0, index);
                    let first_id = index * plan.half as u32 + group.seconds.start as u32;
                    tables.buckets.insert(sums(&tables.multiples, tables.zero, &group), first_id);
                }
                match run(group).end {
                    group if group < groups => Phase::Storing { window, group },
                    _ => Phase::Probing { window, group: 0 },
                }
            }
            Phase::Probing { window, group } => {
                run(group).for_each(|index| self.probe(kernels, tableau, tables, index, collector));
                match run(group).end {
                    group if group < groups => Phase::Probing { window, group },
                    _ if window + 1 < plan.windows => {
                        Phase::Storing { window: window + 1, group: 0 }
                    }
                    _ => return false,
                }
            }
        };
        true
    }

    /// A step of a round that votes. Its groups are first the places, and then the buckets.
    fn vote(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        halves: Halves,
        rng: &mut DefaultRng,
        collector: &mut Collector,
        arena: &mut Arena,
    ) -> bool {
        let (plan, places) = (self.plan, halves.total() as u32);
        let mut voting = Voting::over(kernels, tableau.size, halves, arena);
        self.phase = match self.phase {
            Phase::Mixing(_) => {
                voting.pack(kernels, tableau, rng);
                Phase::Storing { window: 0, group: 0 }
            }
            Phase::Storing { window, group } => {
                if group == 0 {
                    voting.begin_window(window);
                }
                let end = places.min(group + 1 + 4 * STEP_SUMS / places);
                voting.list(group as usize..end as usize);
                match end {
                    group if group < places => Phase::Storing { window, group },
                    _ => Phase::Probing { window, group: 0 },
                }
            }
            Phase::Probing { window, group } => {
                let end = halves.buckets().min(group as usize + STEP_BUCKETS);
                let expected = voting_plan::most_weighed(halves, plan.threshold);
                for bucket in group as usize..end {
                    let weighed = voting.poll(kernels, tableau, bucket, plan.threshold, collector);
                    // Sparse codes have far more, and the schedule must see that they cost.
                    collector.tally.work +=
                        voting_plan::weighing_work(tableau.size) * weighed.saturating_sub(expected);
                }
                match end {
                    end if end < halves.buckets() => Phase::Probing { window, group: end as u32 },
                    _ if window + 1 < plan.windows => {
                        Phase::Storing { window: window + 1, group: 0 }
                    }
                    _ => return false,
                }
            }
        };
        true
    }

    fn tables<'a>(
        &self,
        kernels: &Kernels,
        tableau: &Tableau,
        arena: &mut Arena<'a>,
    ) -> Tables<'a> {
        let (plan, size, packing) = (&self.plan, tableau.size, Packing::new(tableau.field()));
        let stride = Plan::stride(size);
        Tables {
            rows: arena.take(size.dimension),
            zero: arena.take(stride),
            multiples: Multiples {
                packing,
                words: arena.take(plan.multiples_words(size)),
                rows: 2 * plan.half,
                scalars: plan.scalars(size),
                stride,
            },
            buckets: Buckets::over(packing, kernels.backend(), plan.layout(&packing), arena),
        }
    }

    /// What a row is multiplied by to make it one in the scaling column, or `None` if it is zero there.
    fn scale(kernels: &Kernels, tableau: &Tableau, row: u32) -> Option<u16> {
        match tableau.field().order() {
            2 => Some(1),
            _ => Some(tableau.matrix.get(row as usize, tableau.size.redundancy() - 1))
                .filter(|&entry| entry != 0)
                .map(|entry| kernels.tables().inv(entry)),
        }
    }

    /// Draws the halves and packs their scaled rows.
    fn pack(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        rng: &mut DefaultRng,
        tables: &mut Tables,
    ) {
        let (size, multiples) = (tableau.size, &mut tables.multiples);
        tables.zero.fill(0);
        (0..).zip(&mut *tables.rows).for_each(|(row, slot)| *slot = row);
        shuffle(rng, tables.rows);
        for (half, zeros) in tables.rows.chunks_mut(self.plan.half).zip(&mut self.zeros) {
            *zeros = 0;
            for place in 0..half.len() {
                if Self::scale(kernels, tableau, half[place]).is_none() {
                    half.swap(*zeros, place);
                    *zeros += 1;
                }
            }
        }
        let per_word = multiples.packing.per_word();
        let split = |columns: Range<usize>| {
            columns
                .clone()
                .step_by(per_word)
                .map(move |start| start..columns.end.min(start + per_word))
        };
        for (place, &row) in tables.rows[..multiples.rows].iter().enumerate() {
            let scale = Self::scale(kernels, tableau, row).unwrap_or(1);
            let chunks = split(0..size.redundancy())
                .chain(split(size.first_tag()..size.first_tag() + size.tags));
            for (word, columns) in (1..).zip(chunks) {
                if size.field.order() == 2 {
                    let packed = kernels.support(tableau.matrix.row(row as usize), word - 1);
                    multiples.words[place * multiples.stride + word] = packed;
                } else {
                    let entry = |column| {
                        kernels.tables().mul(scale, tableau.matrix.get(row as usize, column))
                    };
                    multiples.set_word(kernels, place, word, columns.map(entry));
                }
            }
        }
    }

    /// Copies a window into every key. Windows count from the end of A, away from the sketch.
    fn set_keys(&self, tableau: &Tableau, window: usize, multiples: &mut Multiples) {
        let (per_word, bits) =
            (multiples.packing.per_word(), multiples.packing.symbol_bits() as usize);
        let end = tableau.size.redundancy() - usize::from(tableau.field().order() > 2);
        let start = end - (window + 1) * self.plan.window;
        let (word, skipped) = (1 + start / per_word, start % per_word * bits);
        let mask = u64::MAX.checked_shr(64 - (self.plan.window * bits) as u32).unwrap_or(0);
        for entry in multiples.words.chunks_exact_mut(multiples.stride) {
            let at = |word: usize| u128::from(entry.get(word).copied().unwrap_or(0));
            entry[0] = ((at(word) | at(word + 1) << (per_word * bits)) >> skipped) as u64 & mask;
        }
    }

    /// The groups in each half's list: the single rows, then one for each multiple of each row.
    fn groups(&self, tables: &Tables) -> u32 {
        let firsts = if self.plan.depth == 2 { self.plan.half as u32 } else { 0 };
        1 + firsts * u32::from(tables.multiples.scalars)
    }

    #[inline]
    fn group(&self, kernels: &Kernels, side: usize, index: u32) -> Group {
        let (base, zeros, half) = (side * self.plan.half, self.zeros[side], self.plan.half);
        let Some(index) = index.checked_sub(1) else {
            return Group { first: None, seconds: base + zeros..base + half, scalar: 1 };
        };
        let (row, a) = ((index % half as u32) as usize, (index / half as u32) as u16 + 1);
        let tables = kernels.tables();
        let scalar = match kernels.field().order() == 2 || row < zeros {
            true => 1,
            false => tables.add(1, tables.neg(a)),
        };
        let start = if scalar == 0 { half } else { zeros.max(row + 1) };
        Group {
            first: Some((base + row, a)),
            seconds: base + start..base + half,
            scalar: scalar.max(1),
        }
    }

    fn probe(
        &self,
        kernels: &Kernels,
        tableau: &Tableau,
        tables: &Tables,
        index: u32,
        collector: &mut Collector,
    ) {
        let (multiples, half) = (&tables.multiples, self.plan.half as u32);
        let packing = multiples.packing;
        let weighed = 1 + tableau.size.redundancy().div_ceil(packing.per_word());
        let packed = |term: Option<(usize, u16)>| {
            term.map_or(&*tables.zero, |(row, c)| multiples.get(row, c))
        };
        let (right, follow_up) =
            (self.group(kernels, 1, index), plan::follow_up_work(multiples.stride));
        let mut follow_ups = 0;
        tables.buckets.probe(
            sums(multiples, tables.zero, &right),
            self.plan.threshold,
            &mut |place, id| {
                follow_ups += 1;
                let left = self.group(kernels, 0, id / half);
                let terms = [
                    left.first,
                    Some(((id % half) as usize, left.scalar)),
                    right.first,
                    Some((right.seconds.start + place, right.scalar)),
                ];
                let [a, b, c, d] = terms.map(packed);
                let distance = |word: usize| {
                    packing.distance(packing.add(a[word], b[word]), packing.add(c[word], d[word]))
                };
                if weighed == multiples.stride
                    || (weighed..multiples.stride).any(|word| distance(word) > 0)
                {
                    let weight = terms.iter().flatten().count() as u32
                        + (1..weighed).map(distance).sum::<u32>();
                    if weight <= collector.limit() {
                        collector.offer(
                            kernels,
                            tableau,
                            &Self::unscaled(kernels, tableau, tables.rows, terms),
                            weight,
                        );
                    }
                }
                u32::MAX
            },
        );
        // The plan expects few. Sparse codes have many, and the schedule must see that they cost.
        collector.tally.work +=
            follow_up * u64::saturating_sub(follow_ups, right.seconds.len() as u64 / 4);
    }

    /// The first two terms minus the last two, as multiples of the tableau's own rows.
    fn unscaled(
        kernels: &Kernels,
        tableau: &Tableau,
        rows: &[u32],
        terms: [Option<(usize, u16)>; 4],
    ) -> heapless::Vec<(usize, u16), 4> {
        let tables = kernels.tables();
        let unscale = |(index, term): (usize, Option<(usize, u16)>)| {
            let (place, scalar) = term?;
            let factor =
                tables.mul(scalar, Self::scale(kernels, tableau, rows[place]).unwrap_or(1));
            Some((rows[place] as usize, if index < 2 { factor } else { tables.neg(factor) }))
        };
        terms.into_iter().enumerate().filter_map(unscale).collect()
    }
}

fn sums<'a>(multiples: &'a Multiples, zero: &'a [u64], group: &Group) -> Sums<'a> {
    Sums {
        entries: multiples.list(group.seconds.clone(), group.scalar),
        stride: multiples.stride,
        offset: group.first.map_or(zero, |(row, scalar)| multiples.get(row, scalar)),
    }
}
