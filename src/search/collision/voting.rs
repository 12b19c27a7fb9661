//! The rounds of a long binary code, whose buckets are large enough for [`Votes`].
//!
//! Both lists are sorted by key, as pairs of rows, and each bucket then meets its counterpart.
//! Each half starts with a zero row, so its pairs include the single rows.

use core::ops::Range;

use mindist_kernels::{Arena, BLOCK, Kernels, PLANE_SLOTS, Poll, RowPair, Votes};

use crate::information_set::tableau::Tableau;
use crate::random::shuffle;
use crate::search::collector::Collector;
use crate::{DefaultRng, Size};

/// The pairs in a cache line.
const LINE_PAIRS: usize = 16;

/// The dimensions of a round's lists.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Halves {
    /// The places in the stored and the probing half, each with its zero row.
    pub places: [usize; 2],
    /// The room in a bucket of probes. What overflows is dropped.
    pub probes: usize,
    /// The columns of a key.
    pub window: usize,
}

impl Halves {
    pub fn total(&self) -> usize {
        self.places[0] + self.places[1]
    }

    pub fn buckets(&self) -> usize {
        1 << self.window
    }

    fn room(&self, side: usize) -> usize {
        [PLANE_SLOTS, self.probes][side]
    }

    /// The pairs from one bucket to the next. An odd number of lines spreads them over the cache.
    fn pitch(&self, side: usize) -> usize {
        (self.room(side).div_ceil(LINE_PAIRS) | 1) * LINE_PAIRS
    }

    /// The arena words of a [`Voting`].
    pub fn words(&self, size: Size) -> usize {
        let list = |side| {
            Arena::words::<u16>(2 * self.pitch(side) * self.buckets())
                + Arena::words::<u16>(self.buckets())
        };
        Arena::sum(&[
            Arena::words::<u32>(size.dimension),
            Arena::words::<u16>(self.total()),
            Votes::words(self.total(), size.redundancy()),
            list(0),
            list(1),
        ])
    }
}

struct List<'a> {
    pairs: &'a mut [RowPair],
    fills: &'a mut [u16],
}

/// Laid over the same arena at every step.
pub(super) struct Voting<'a> {
    halves: Halves,
    /// The tableau's rows in a random order, and the key at each place.
    rows: &'a mut [u32],
    keys: &'a mut [u16],
    votes: Votes<'a>,
    lists: [List<'a>; 2],
}

impl<'a> Voting<'a> {
    pub fn over(kernels: &Kernels, size: Size, halves: Halves, arena: &mut Arena<'a>) -> Self {
        Self {
            halves,
            rows: arena.take(size.dimension),
            keys: arena.take(halves.total()),
            votes: Votes::over(kernels.backend(), halves.total(), size.redundancy(), arena),
            lists: [0, 1].map(|side| List {
                pairs: arena.take(2 * halves.pitch(side) * halves.buckets()).as_chunks_mut().0,
                fills: arena.take(halves.buckets()),
            }),
        }
    }

    /// Draws the halves and packs their rows.
    pub fn pack(&mut self, kernels: &Kernels, tableau: &Tableau, rng: &mut DefaultRng) {
        (0..).zip(&mut *self.rows).for_each(|(row, slot)| *slot = row);
        shuffle(rng, self.rows);
        let blocks = tableau.size.redundancy().div_ceil(BLOCK);
        for place in 0..self.halves.total() {
            let row = row_at(self.halves, self.rows, place).map(|row| tableau.matrix.row(row));
            let mut words =
                (0..blocks).map(|block| row.map_or(0, |row| kernels.support(row, block)));
            self.votes.set_row(place, &mut words);
        }
    }

    /// Empties the lists, and cuts the keys from a window. Windows follow the columns that vote.
    pub fn begin_window(&mut self, window: usize) {
        let start = Votes::COLUMNS + window * self.halves.window;
        for (place, key) in self.keys.iter_mut().enumerate() {
            let words = &self.votes.row(place)[start / BLOCK..];
            let both = u128::from(words[0]) | u128::from(*words.get(1).unwrap_or(&0)) << BLOCK;
            *key = ((both >> (start % BLOCK)) as usize % self.halves.buckets()) as u16;
        }
        self.lists.iter_mut().for_each(|list| list.fills.fill(0));
    }

    /// Lists the pairs of some places with each later one of their half.
    pub fn list(&mut self, firsts: Range<usize>) {
        for first in firsts {
            let side = usize::from(first >= self.halves.places[0]);
            let end = [self.halves.places[0], self.halves.total()][side];
            let (room, pitch) = (self.halves.room(side) as u16, self.halves.pitch(side));
            let (List { pairs, fills }, key) = (&mut self.lists[side], self.keys[first]);
            for (second, &other) in (first + 1..).zip(&self.keys[first + 1..end]) {
                let bucket = usize::from(key ^ other);
                // A full bucket has its last pair replaced, which needs no branch.
                let fill = room.min(fills[bucket] + 1);
                fills[bucket] = fill;
                pairs[bucket * pitch + usize::from(fill) - 1] = [first as u16, second as u16];
            }
        }
    }

    /// Offers the light sums from one bucket of each list, and returns how many were weighed.
    pub fn poll(
        &mut self,
        kernels: &Kernels,
        tableau: &Tableau,
        bucket: usize,
        threshold: u32,
        collector: &mut Collector,
    ) -> u64 {
        let (halves, rows, size) = (self.halves, &*self.rows, tableau.size);
        let [stored, probing] = [0, 1].map(|side| {
            let List { pairs, fills } = &self.lists[side];
            &pairs[bucket * halves.pitch(side)..][..usize::from(fills[bucket])]
        });
        // A sum has at least two entries in the information set.
        let limit = |collector: &Collector| collector.limit().saturating_sub(2);
        let poll = Poll { stored, probing, threshold, limit: limit(collector) };
        self.votes.poll(poll, &mut |[a, b], [c, d], weight| {
            let terms = [a, b, c, d].into_iter().filter_map(|at| row_at(halves, rows, at.into()));
            let terms: heapless::Vec<_, 4> = terms.map(|row| (row, 1)).collect();
            let is_tagged = |block| {
                let tags =
                    |&(row, _): &(usize, u16)| kernels.support(tableau.matrix.row(row), block);
                terms.iter().map(tags).fold(0, |sum, tags| sum ^ tags) != 0
            };
            let mut blocks = size.first_tag() / BLOCK..size.width().div_ceil(BLOCK);
            if size.tags == 0 || blocks.any(is_tagged) {
                collector.offer(kernels, tableau, &terms, weight + terms.len() as u32);
            }
            limit(collector)
        })
    }
}

/// The tableau's row at a place, unless that holds a zero row.
fn row_at(halves: Halves, rows: &[u32], place: usize) -> Option<usize> {
    let zeros = 1 + usize::from(place > halves.places[0]);
    (place != 0 && place != halves.places[0]).then(|| rows[place - zeros] as usize)
}
