//! The packed lists and the hash table of one window of a stage.

use mindist_kernels::{Arena, Buckets, Kernels, Packing, Sums};

use super::counting::Combinations;
use super::stage::LevelStage;
use super::symbols::SymbolSize;
use crate::information_set::multiples::{Multiples, join};

/// Laid over the same arena at every step.
pub(super) struct Lists<'a> {
    pub multiples: Multiples<'a>,
    /// A zero, the sums of the first one, two, and more terms of the middle, and that plus a coset.
    pub partials: &'a mut [u64],
    pub heads: &'a mut [u64],
    /// The number of heads below each row.
    pub heads_below: &'a mut [u32],
    /// Each rest with every combination of the tabled free rows.
    rests: &'a mut [u64],
    pub tails: Buckets<'a>,
}

impl<'a> Lists<'a> {
    pub fn over(
        kernels: &Kernels,
        size: SymbolSize,
        stage: &LevelStage,
        arena: &mut Arena<'a>,
    ) -> Self {
        let (packing, stride) = (Packing::new(size.field), 1 + stage.sketch);
        let [words, partials, heads, rests] =
            stage.list_lengths(size).map(|entries| arena.take(entries * stride));
        let scalars = (size.field.order() - 1) as u16;
        Self {
            multiples: Multiples { packing, words, rows: size.dimension, scalars, stride },
            partials,
            heads,
            heads_below: arena.take(size.dimension + 1),
            rests,
            tails: Buckets::over(packing, kernels.backend(), stage.layout(size), arena),
        }
    }

    /// Fills the lists, and sizes the table but leaves it empty. `entry(row, scalar, place)` reads
    /// a multiple of the tableau, with its rows and its `redundancy` nonzero columns in the order of
    /// the proof.
    pub fn prepare(
        &mut self,
        (size, redundancy): (SymbolSize, usize),
        stage: &LevelStage,
        window: u32,
        entry: impl Fn(usize, u16, usize) -> u16,
    ) {
        let (k, per_word) = (size.dimension, self.multiples.packing.per_word());
        let key = window as usize * stage.window..(window as usize + 1) * stage.window;
        // The last columns are those of other groups: being independent, they tell words apart.
        // The window comes last in the sketch, since pairs in one bucket mostly agree on it.
        let sketched = (0..key.start).chain(key.end..redundancy).rev().chain(key.clone());
        let (packing, p) = (self.multiples.packing, size.field.characteristic());
        for (row, word) in (0..k).flat_map(|row| (0..=stage.sketch).map(move |word| (row, word))) {
            self.multiples.span_word(p, row, word, |scalar| {
                let symbol = |place| entry(row, scalar, place);
                match word.checked_sub(1) {
                    None => join(&packing, key.clone().map(symbol)),
                    Some(word) => join(
                        &packing,
                        sketched.clone().skip(word * per_word).take(per_word).map(symbol),
                    ),
                }
            });
        }
        self.partials[..self.multiples.stride].fill(0);
        let (heads, rests) = (stage.heads(size), stage.rests(size));
        let (multiples, rank, span) =
            (&self.multiples, stage.rank(size), stage.span(size) as usize);
        let mut entries = self.heads.chunks_exact_mut(multiples.stride);
        each_rising(
            multiples,
            &|row| row,
            heads,
            stage.head_rows(size),
            self.partials,
            &mut |sum| {
                entries.next().expect("the list has room for every head").copy_from_slice(sum)
            },
        );
        let below_top = stage.tail_rows(size).saturating_sub(1);
        let mut spans = self.rests.chunks_exact_mut(multiples.stride * span);
        each_rising(
            multiples,
            &|row| rank - 1 - row,
            rests,
            below_top,
            self.partials,
            &mut |sum| {
                let out = spans.next().expect("the list has room for every rest");
                write_span(multiples, rank..rank + stage.tabled, sum, out)
            },
        );
        for (row, count) in self.heads_below[..=stage.head_rows(size)].iter_mut().enumerate() {
            *count = heads.count(row) as u32;
        }
        self.tails.clear();
        self.each_run(size, stage, 0..stage.tail_rows(size), |tails, sums, _| tails.count(sums));
        self.tails.allot();
    }

    /// Adds the tails whose lowest row is one of these, counted down from the top.
    pub fn insert(&mut self, size: SymbolSize, stage: &LevelStage, rows: core::ops::Range<usize>) {
        self.each_run(size, stage, rows, Buckets::insert);
    }

    /// Visits runs of table entries, with the id of each run's first: its tail's index in the
    /// rising order, times the span.
    fn each_run(
        &mut self,
        size: SymbolSize,
        stage: &LevelStage,
        rows: core::ops::Range<usize>,
        visit: impl Fn(&mut Buckets<'a>, Sums, u32),
    ) {
        let (stride, span) = (self.multiples.stride, stage.span(size));
        if stage.tail == 0 {
            // The one empty tail goes in with the first call.
            if rows.start == 0 {
                let zero = &self.partials[..stride];
                visit(&mut self.tails, Sums { entries: self.rests, stride, offset: zero }, 0);
            }
            return;
        }
        for row in rows.filter(|&row| stage.tails(size).may_end_in(row)) {
            let (first, count) = (stage.tails(size).count(row), stage.rests(size).count(row));
            let entries = &self.rests[..(count * span) as usize * stride];
            for scalar in 1..=self.multiples.scalars {
                let offset = self.multiples.get(stage.rank(size) - 1 - row, scalar);
                visit(
                    &mut self.tails,
                    Sums { entries, stride, offset },
                    ((first + u64::from(scalar - 1) * count) * span) as u32,
                );
            }
        }
    }
}

/// Writes `sum` plus each combination of some rows, in the order of [`super::counting::digits`].
fn write_span(multiples: &Multiples, rows: core::ops::Range<usize>, sum: &[u64], out: &mut [u64]) {
    let (stride, mut written) = (multiples.stride, multiples.stride);
    out[..stride].copy_from_slice(sum);
    for row in rows {
        let (lower, higher) = out.split_at_mut(written);
        for (scalar, copy) in (1..=multiples.scalars).zip(higher.chunks_exact_mut(written)) {
            for (entry, old) in copy.chunks_exact_mut(stride).zip(lower.chunks_exact(stride)) {
                add(&multiples.packing, entry, old, multiples.get(row, scalar));
            }
        }
        written *= usize::from(multiples.scalars) + 1;
    }
}

/// Visits every combination of the first `rows` rows, plus the first entry of `partials`.
fn each_rising(
    multiples: &Multiples,
    row_of: &dyn Fn(usize) -> usize,
    combinations: Combinations,
    rows: usize,
    partials: &mut [u64],
    visit: &mut impl FnMut(&[u64]),
) {
    let (sum, deeper) = partials.split_at_mut(multiples.stride);
    if combinations.depth == 0 {
        return visit(sum);
    }
    for row in (combinations.depth - 1..rows).filter(|&row| combinations.may_end_in(row)) {
        for scalar in 1..=combinations.last_scalar() {
            add(&multiples.packing, deeper, sum, multiples.get(row_of(row), scalar));
            each_rising(multiples, row_of, combinations.rest(), row, deeper, visit);
        }
    }
}

pub(super) fn add(packing: &Packing, sum: &mut [u64], a: &[u64], b: &[u64]) {
    for ((sum, &a), &b) in sum.iter_mut().zip(a).zip(b) {
        *sum = packing.add(a, b);
    }
}
