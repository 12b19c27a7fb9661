//! Counts by Brouwer-Zimmermann enumeration. A word counts where it is first met.

use std::boxed::Box;
use std::sync::Arc;
use std::vec::Vec;

use mindist_kernels::{Arena, BLOCK};

use super::census::{Census, Counter, Piece, Request};
use super::harvest::Harvest;
use super::images::{Group, Images};
use super::rotations::stands_for;
use crate::code::Code;
use crate::code::symmetry;
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, block, matrix_words};
use crate::prove::description::Description;
use crate::prove::enumerate::Enumerator;
use crate::prove::enumerate::receiver::{Receiver, Windows};
use crate::prove::enumerate::sets::{Levels, MAX_SETS, Sets};
use crate::prove::enumerate::stage::LevelStage;
use crate::prove::graph::Entry;
use crate::prove::weights::Weights;

#[derive(Clone)]
pub(super) struct Enumeration<'a> {
    code: &'a Code<'a>,
    request: Request,
    sets: Sets<'a>,
    /// Each stage, with the levels before it.
    stages: Vec<(LevelStage, Levels)>,
    /// If there is one set, and a word stands for its orbit.
    images: Option<Arc<Images>>,
}

impl<'a> Enumeration<'a> {
    /// The ways with and without symmetry that can be numbered. The arena has the words of a proof.
    pub fn all(
        code: &'a Code<'a>,
        request: Request,
        weights: Weights,
        arena: &mut Arena<'a>,
    ) -> Vec<Self> {
        let symmetries = (request.listed == 0).then(|| symmetry::proven(code, arena));
        let symmetries = symmetries.unwrap_or_default();
        let group = Group::new(&symmetries, code.length());
        let mut sets = Sets::choose(code, &group.generators, &symmetries, arena);
        let symmetric: Vec<_> =
            sets.families.iter().copied().filter(|family| family.whole > 1).collect();
        sets.families.retain(|family| family.whole == 1);
        let request = Request { top: weights.below(request.top + 1), ..request };
        let start = Self { code, request, sets, stages: Vec::new(), images: None };

        let by_orbits = symmetric.into_iter().filter_map(|family| {
            let (set, sets) = (family.members().next()?, &start.sets);
            let images =
                group.images(code.length(), |column| sets.groups[column as usize] >> set & 1 == 1);
            let last = u64::from(request.top) * u64::from(family.part) / u64::from(family.whole);
            let last = last.min(sets.ranks[set].into());
            let census = Self { images: Some(Arc::new(images)), ..start.clone() };
            census.planned(|_, levels| (u64::from(levels[set]) <= last).then_some(set))
        });
        let plain = start.clone().planned(|sets, levels| {
            let bound = weights.round_up(sets.bound(levels));
            (bound <= request.top).then(|| sets.next(levels, bound))
        });
        plain.into_iter().chain(by_orbits).collect()
    }

    /// Adds the next level of the set that `next` names, for as long as it names one.
    fn planned(mut self, next: impl Fn(&Sets, &Levels) -> Option<usize>) -> Option<Self> {
        let (mut levels, Request { top, shard, tables, .. }) = (self.sets.start(), self.request);
        while let Some(set) = next(&self.sets, &levels) {
            self.stages
                .push((LevelStage::plan(&self.sets, &levels, set, top, shard, tables)?, levels));
            levels[set] += 1;
        }
        Some(self)
    }

    /// The same stages, planned for other memory.
    pub fn with_tables(mut self, tables: usize) -> Option<Self> {
        let Request { top, shard, .. } = self.request;
        for (stage, levels) in &mut self.stages {
            *stage = LevelStage::plan(&self.sets, levels, stage.set, top, shard, tables)?;
        }
        self.request.tables = tables;
        Some(self)
    }

    #[cfg(test)]
    pub fn is_on_stairs(&self) -> bool {
        self.stages.iter().any(|(stage, _)| stage.stairs.is_some())
    }

    /// Counts a word of a stage's class, unless an earlier stage has counted it.
    fn count(&self, stage: usize, word: &[Entry], harvest: &mut Harvest) {
        let (stage, levels) = &self.stages[stage];
        if let Some(images) = &self.images {
            if let Some(ties) = images.ties(word, stage.level) {
                harvest.meet(word, images.order() as u64, ties);
            }
        } else if self.is_new(word, levels) {
            harvest.meet(word, 1, 1);
        }
    }

    /// Whether a word is in the class of no earlier stage.
    fn is_new(&self, word: &[Entry], levels: &Levels) -> bool {
        let mut weights = [0u32; MAX_SETS];
        for &(column, _) in word {
            let mut sets = self.sets.groups[column as usize];
            while sets != 0 {
                weights[sets.trailing_zeros() as usize] += 1;
                sets &= sets - 1;
            }
        }
        weights.iter().zip(levels).all(|(&weight, &level)| weight >= level.into())
    }
}

impl<'a> Census<'a> for Enumeration<'a> {
    fn pieces(&self) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (index, (stage, _)) in self.stages.iter().enumerate() {
            let (units, work) =
                (stage.units(self.sets.size), stage.work / f64::from(stage.windows));
            let whole = Piece::whole(index, units, work);
            pieces.extend((0..stage.windows).map(|window| Piece { window, ..whole }));
        }
        pieces
    }

    fn describe(&self) -> Description {
        let stages = self.stages.iter();
        let stages =
            stages.map(|(stage, levels)| stage.describe(&self.sets, levels, self.request.shard));
        Description::new("brouwer-zimmermann".into())
            .with("stages", stages.map(|stage| stage.digest))
            .with("group", self.images.iter().map(|images| images.order() as u64))
    }

    fn layout(&self) -> Vec<u64> {
        let cut =
            |stage: &LevelStage| [stage.head, stage.tail, stage.windows as usize, stage.window];
        self.stages.iter().flat_map(|(stage, _)| cut(stage)).map(|value| value as u64).collect()
    }

    fn counter_words(&self) -> usize {
        let size = self.code.size();
        Enumerator::words(size) + matrix_words(size.field, 1, size.width()) + self.request.tables
    }

    fn counter(&self, mut arena: Arena<'a>) -> Box<dyn Counter + 'a> {
        let size = self.code.size();
        Box::new(LevelCounter {
            enumerator: Enumerator::new(
                self.code,
                self.sets.clone(),
                self.request.shard,
                &mut arena,
            ),
            sum: block(size.field, 1, size.width(), &mut arena),
            census: self.clone(),
            stage: 0,
            tables: arena,
        })
    }
}

struct LevelCounter<'a> {
    census: Enumeration<'a>,
    enumerator: Enumerator<'a>,
    stage: usize,
    sum: Block<'a>,
    tables: Arena<'a>,
}

impl Counter for LevelCounter<'_> {
    fn begin(&mut self, piece: &Piece) {
        self.stage = piece.stage;
        self.enumerator.begin(&self.census.stages[piece.stage].0, piece.window, piece.units());
    }

    fn step(&mut self, harvest: &mut Harvest) -> bool {
        let Self { census, stage, sum, .. } = self;
        let mut sieve = Sieve { census, stage: *stage, sum, word: Vec::new(), harvest };
        self.enumerator.step(&mut sieve, &mut self.tables.scope())
    }
}

/// Lets through the words that no other window, stage or scalar gives.
struct Sieve<'s, 'a> {
    census: &'s Enumeration<'a>,
    stage: usize,
    sum: &'s mut Block<'a>,
    word: Vec<Entry>,
    harvest: &'s mut Harvest,
}

impl Receiver for Sieve<'_, '_> {
    fn ceiling(&self) -> u32 {
        self.census.request.top
    }

    fn is_final(&self) -> bool {
        false
    }

    fn offer_sum(&mut self, tableau: &Tableau, terms: &[(usize, u16)], windows: Windows) {
        let (kernels, (stage, _)) = (&self.census.code.kernels, &self.census.stages[self.stage]);
        let weight = tableau.weigh_sum(kernels, terms, self.sum);
        // Level 0 alone goes through every multiple of its words.
        let is_multiple = stage.level == 0 && terms[0].1 != 1;
        if weight > self.ceiling()
            || is_multiple
            || !windows.is_first_zero(|slot| self.sum.get(0, slot))
            || !tableau.is_outside(kernels, self.sum.row(0))
        {
            return;
        }
        self.write_word(tableau, terms);
        if stage.stairs.is_some() {
            let words = stands_for(&self.word, kernels, &self.census.sets, stage);
            words.iter().for_each(|word| self.census.count(self.stage, word, self.harvest));
        } else {
            self.census.count(self.stage, &self.word, self.harvest);
        }
    }
}

impl Sieve<'_, '_> {
    fn write_word(&mut self, tableau: &Tableau, terms: &[(usize, u16)]) {
        self.word.clear();
        self.word.extend(terms.iter().map(|&(row, scalar)| (tableau.information()[row], scalar)));
        for (index, columns) in tableau.redundant().chunks(BLOCK).enumerate() {
            let mut support = self.census.code.kernels.support(self.sum.row(0), index);
            while support != 0 {
                let place = support.trailing_zeros() as usize;
                self.word.push((columns[place], self.sum.get(0, index * BLOCK + place)));
                support &= support - 1;
            }
        }
    }
}
