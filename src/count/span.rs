//! Counts by weighing every word of a small code, or of a small dual.

use std::boxed::Box;
use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use mindist_kernels::{Arena, Backend, Packing, Task};

use super::census::{Census, Counter, Piece, Request, Scope};
use super::enumerator::reach;
use super::harvest::{Harvest, Portion};
use crate::code::Code;
use crate::prove::description::Description;
use crate::prove::middle::terms::pack;
use crate::schedule::work;

/// The work on a codeword, and more for each of its packed words.
const WORD_WORK: u64 = 6;
const PACKED_WORK: u64 = 3;
/// The work of MacWilliams' identity, for each weight of the code and each of the dual.
const TERM_WORK: f64 = 1000.0;
/// That identity cannot be interrupted, so it must not take longer than this.
const MAX_IDENTITY_WORK: f64 = 3.0 * work::SECOND as f64;

/// Stage i has the words that are row i plus a combination of the earlier rows.
#[derive(Clone)]
pub(super) struct Span<'a> {
    code: &'a Code<'a>,
    is_dual: bool,
    rows: usize,
    /// The packed words of a codeword.
    width: usize,
    /// Each row times each power of x below the field's degree: a basis over the prime field.
    basis: Arc<Vec<u64>>,
}

impl<'a> Span<'a> {
    /// `None` if there is a subcode, or there are too many words to number.
    pub fn new(code: &'a Code<'a>, request: &Request) -> Option<Self> {
        let (size, packing) = (code.size(), Packing::new(code.field()));
        let is_dual = size.redundancy() < size.dimension;
        let rows = size.dimension.min(size.redundancy());
        let words = u64::from(size.field.order()).checked_pow(rows as u32)?;
        let weights = words.min(size.length as u64) as f64;
        let is_solvable = |reach| TERM_WORK * weights * f64::from(reach) <= MAX_IDENTITY_WORK;
        if size.tags > 0 || (is_dual && !reach(size, request.top).is_some_and(is_solvable)) {
            return None;
        }
        // The columns of the identity come first, and the dual's signs do not change its weights.
        let entry = |row: usize, place: usize| match place.checked_sub(rows) {
            None => u16::from(place == row),
            Some(other) if is_dual => code.base.matrix.get(other, row),
            Some(other) => code.base.matrix.get(row, other),
        };
        let (field, tables, mut basis) = (size.field, code.kernels.tables(), Vec::new());
        for (row, power) in (0..rows).flat_map(|row| (0..field.degree()).map(move |at| (row, at))) {
            let scalar = field.characteristic().pow(power) as u16;
            for first in (0..size.length).step_by(packing.per_word()) {
                let places = first..size.length.min(first + packing.per_word());
                basis.push(pack(
                    &packing,
                    places.map(|place| tables.mul(scalar, entry(row, place))),
                ));
            }
        }
        let width = size.length.div_ceil(packing.per_word());
        Some(Self { code, is_dual, rows, width, basis: Arc::new(basis) })
    }

    fn word_work(&self) -> u64 {
        WORD_WORK + PACKED_WORK * self.width as u64
    }
}

impl<'a> Census<'a> for Span<'a> {
    fn pieces(&self) -> Vec<Piece> {
        let piece = |row: usize| {
            let words = u64::from(self.code.field().order()).pow(row as u32);
            Piece::whole(row, words, words as f64 * self.word_work() as f64)
        };
        (0..self.rows).map(piece).collect()
    }

    fn describe(&self) -> Description {
        Description::new(if self.is_dual { "macwilliams" } else { "enumeration" }.into())
    }

    fn scope(&self) -> Scope {
        if self.is_dual { Scope::Dual } else { Scope::Code }
    }

    fn counter_words(&self) -> usize {
        Arena::words::<u64>(self.width) + Arena::words::<u64>(self.code.length() + 1)
    }

    fn counter(&self, mut arena: Arena<'a>) -> Box<dyn Counter + 'a> {
        Box::new(Walker {
            packing: Packing::new(self.code.field()),
            word: arena.take(self.width),
            sums: arena.take(self.code.length() + 1),
            span: self.clone(),
            digits: Vec::new(),
            left: 0,
        })
    }
}

/// Goes through a Gray code: when a digit of the word's number rises, its basis word is added.
struct Walker<'a> {
    span: Span<'a>,
    packing: Packing,
    word: &'a mut [u64],
    /// The piece's words so far, by weight.
    sums: &'a mut [u64],
    /// The word's number in base p, lowest digit first, with a spare digit on top.
    digits: Vec<u32>,
    left: u64,
}

impl Walker<'_> {
    #[inline(always)]
    fn add(&mut self, index: usize) {
        let terms = &self.span.basis[index * self.word.len()..];
        for (word, &term) in self.word.iter_mut().zip(terms) {
            *word = self.packing.add(*word, term);
        }
    }
}

impl Counter for Walker<'_> {
    fn begin(&mut self, piece: &Piece) {
        let field = self.span.code.field();
        let (p, leading) = (field.characteristic(), piece.stage * field.degree() as usize);
        self.digits = vec![0; leading + 1];
        let mut number = piece.first;
        for digit in &mut self.digits {
            (*digit, number) = ((number % u64::from(p)) as u32, number / u64::from(p));
        }
        self.word.fill(0);
        self.add(leading);
        for place in 0..leading {
            let times = (self.digits[place] + p - self.digits[place + 1]) % p;
            (0..times).for_each(|_| self.add(place));
        }
        self.sums.fill(0);
        self.left = piece.end - piece.first;
    }

    fn step(&mut self, harvest: &mut Harvest) -> bool {
        let backend: Backend = self.span.code.kernels.backend();
        backend.run(&mut *self);
        if self.left == 0 {
            for (weight, &sum) in (0..).zip(&*self.sums).filter(|&(_, &sum)| sum > 0) {
                harvest.add(Portion { weight, divisor: 1, sum });
            }
        }
        self.left > 0
    }
}

impl Task for &mut Walker<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self) {
        let p = self.span.code.field().characteristic();
        let words = self.left.min((4 * work::STEP).div_ceil(self.span.word_work()));
        for _ in 0..words {
            let weight: u32 = self.word.iter().map(|&word| self.packing.distance(word, 0)).sum();
            self.sums[weight as usize] += 1;
            let mut place = 0;
            while self.digits[place] + 1 == p {
                (self.digits[place], place) = (0, place + 1);
            }
            self.digits[place] += 1;
            self.add(place);
        }
        self.left -= words;
    }
}
