//! Counts by meeting in the middle, one weight at a time.

use std::boxed::Box;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::census::{Census, Counter, Piece, Request};
use super::harvest::Harvest;
use crate::code::Code;
use crate::prove::description::Description;
use crate::prove::graph::Entry;
use crate::prove::middle::matcher::{Matcher, can_anchor};
use crate::prove::middle::plan::MiddleStage;
use crate::prove::weights::Weights;

pub(super) struct Halves<'a> {
    code: &'a Code<'a>,
    request: Request,
    stages: Vec<MiddleStage>,
}

impl<'a> Halves<'a> {
    /// `None` if some weight is out of reach.
    pub fn new(
        code: &'a Code<'a>,
        request: Request,
        weights: Weights,
        arena: &mut Arena,
    ) -> Option<Self> {
        let Request { distance, top, shard, tables, listed } = request;
        let is_anchored = listed == 0 && can_anchor(code, arena);
        let possible = (distance..=top).filter(|&weight| weights.round_up(weight) == weight);
        let stages =
            possible.map(|w| MiddleStage::plan(code.size(), w, is_anchored, shard, tables));
        Some(Self { code, request, stages: stages.collect::<Option<_>>()? })
    }
}

impl<'a> Census<'a> for Halves<'a> {
    fn pieces(&self) -> Vec<Piece> {
        let piece = |(index, stage): (usize, &MiddleStage)| {
            Piece::whole(index, stage.units(self.code.size()), stage.work)
        };
        self.stages.iter().enumerate().map(piece).collect()
    }

    fn describe(&self) -> Description {
        let (size, shard) = (self.code.size(), self.request.shard);
        let stages = self.stages.iter().map(|stage| stage.describe(size, shard).digest);
        Description::new("meet-in-the-middle".into()).with("stages", stages)
    }

    fn counter_words(&self) -> usize {
        Matcher::words(self.code.size()) + self.request.tables
    }

    fn counter(&self, mut arena: Arena<'a>) -> Box<dyn Counter + 'a> {
        Box::new(HalfCounter {
            matcher: Matcher::new(self.code, self.request.shard, &mut arena),
            stages: self.stages.clone(),
            length: self.code.length() as u32,
            tables: arena,
        })
    }
}

struct HalfCounter<'a> {
    matcher: Matcher<'a>,
    stages: Vec<MiddleStage>,
    length: u32,
    tables: Arena<'a>,
}

impl Counter for HalfCounter<'_> {
    fn begin(&mut self, piece: &Piece) {
        self.matcher.begin(&self.stages[piece.stage], piece.units());
    }

    fn step(&mut self, harvest: &mut Harvest) -> bool {
        let (is_anchored, length) = (self.stages[0].is_anchored, self.length);
        // An anchored word stands for all its shifts that fit.
        let shifts = |word: &[Entry]| if is_anchored { length - word[word.len() - 1].0 } else { 1 };
        let meet = &mut |word: &[Entry]| harvest.meet(word, shifts(word).into(), 1);
        self.matcher.step(meet, &mut self.tables.scope())
    }
}
