//! An additive code: the span of some rows over the prime field.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::algebra::Sparse;
use super::reduction::{Inspection, Reduced, Reduction, elements, explain};
use super::simplex::Simplex;
use crate::message::Message;
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Error, Field, Role};

#[derive(Debug)]
pub(super) struct Additive {
    generators: AnyMatrix,
    /// The generators over the prime field: all the first digits, then all the second, and so on.
    digits: AnyMatrix,
    simplex: Simplex,
    image: AnyMatrix,
}

impl Additive {
    pub fn new(generators: AnyMatrix) -> Result<Self, Message> {
        let field = generators.field();
        let columns = (field.order() - 1) / (field.characteristic() - 1);
        let place =
            format!("an additive code over {field} takes {columns} columns for each position");
        Self::build(generators).map_err(|error| Message::new(error).within(place))
    }

    fn build(generators: AnyMatrix) -> Result<Self, Error> {
        let (field, rows, n) = (generators.field(), generators.rows(), generators.columns());
        let (prime, degree) = (Field::new(field.characteristic())?, field.degree() as usize);
        let entries = (0..rows).flat_map(|row| {
            generators.row(row).into_iter().flat_map(move |(column, value)| {
                (0..degree).map(move |place| (row, place * n + column, digit(field, value, place)))
            })
        });
        let digits = Sparse::from_entries(prime, rows, degree * n, entries)?;
        let simplex = Simplex::new(prime, degree, n)?;
        let image = simplex.encode_densely(&digits)?;
        Ok(Self { generators, digits: digits.into(), simplex, image })
    }

    fn to_digits(&self, word: &Word) -> Result<Word, String> {
        let (field, entries) = (self.field(), elements(word, self.field())?);
        Error::unless_length(self.length(), entries.len()).map_err(|error| error.to_string())?;
        let place = |place| entries.iter().map(move |&value| digit(field, value, place));
        let digits: Vec<u16> = (0..field.degree() as usize).flat_map(place).collect();
        Ok(Word::new(&digits, self.length()))
    }
}

fn digit(field: Field, value: u16, place: usize) -> u16 {
    let p = field.characteristic();
    (u32::from(value) / p.pow(place as u32) % p) as u16
}

impl Reduction for Additive {
    fn kind(&self) -> Kind {
        Kind::Additive
    }

    fn field(&self) -> Field {
        self.generators.field()
    }

    fn length(&self) -> usize {
        self.generators.columns()
    }

    fn reduce(&self, _part: Part) -> Reduced<'_> {
        Reduced { block: self.simplex.size(), ..Reduced::new(&self.image, Role::Generator) }
    }

    fn scale(&self) -> u32 {
        self.simplex.scale()
    }

    fn lift(&self, _part: Part, word: &[u16]) -> Word {
        let (digits, n, p) =
            (self.simplex.decode(word), self.length(), self.field().characteristic());
        let element = |position| {
            let digits = digits[position..].iter().step_by(n).rev();
            digits.fold(0, |value, &digit| value * p + u32::from(digit)) as u16
        };
        Word::new(&(0..n).map(element).collect::<Vec<_>>(), n)
    }

    fn inspect(&self, _part: Part, words: &[Word]) -> Result<Inspection, Message> {
        let digits: Vec<_> = words.iter().map(|word| self.to_digits(word)).collect();
        let readable: Vec<_> = digits.iter().map(|word| word.clone().unwrap_or_default()).collect();
        let span =
            Reduced::new(&self.digits, Role::Generator).inspect(&readable).map_err(explain)?;
        let weigh = |(word, membership): (Result<Word, String>, Result<u32, String>)| {
            word.and_then(|word| membership.map(|_| word.weight()))
        };
        Ok(Inspection {
            weights: digits.into_iter().zip(span.weights).map(weigh).collect(),
            ..span
        })
    }

    fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        Some((&self.generators, Role::Generator))
    }
}
