//! Codes given by polynomials, as tables and papers give them.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::builder::Builder;
use super::error::{ReadError, Result, quote};
use super::field::declarations::Declarations;
use super::field::evaluator::Evaluator;
use super::field::modulus::prefixed_digits;
use super::field::polynomial::Polynomial;
use super::field::settle::Evidence;
use super::field::survey::Survey;
use super::field::value::Value;
use super::settings::{Coefficients, Settings};
use super::text::decode::decode;
use super::text::element;
use super::text::formula::{self, Grammar, Leaf, Step};
use super::text::scanner::Scanner;
use crate::matrix::check_sparse_limits;
use crate::message::setting;
use crate::{AnyMatrix, Field};

/// A sparse entry takes 32 bits, so a binary matrix with fewer than one in 32 is smaller so.
const SPARSE_RATIO: usize = 32;

/// One polynomial as it is written.
enum Spelling {
    Formula(String),
    /// Its coefficients, lowest first.
    List(Vec<String>),
}

/// The polynomials of one generator, which commas outside brackets divide.
fn blocks(generator: &str, order: Option<Coefficients>) -> Vec<&str> {
    let mut depth = 0;
    let is_divider = |character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == ',' && depth == 0
    };
    let blocks: Vec<&str> = generator.split(is_divider).map(str::trim).collect();
    let is_coefficient =
        |block: &&str| block.chars().count() == 1 && !matches!(*block, "x" | "X" | "D");
    if order.is_some() && blocks.iter().all(is_coefficient) { vec![generator] } else { blocks }
}

/// x, or else the D of convolutional codes, or in a prime field whatever letter is there.
fn variable(generators: &[String], field: Option<Field>) -> char {
    let text = generators.concat().replace("0x", "").replace("0X", "").replace("Z(", "");
    let letters: Vec<char> = text.chars().filter(char::is_ascii_alphabetic).collect();
    match letters[..] {
        _ if text.contains(['x', 'X']) => 'x',
        _ if letters.contains(&'D') => 'D',
        [first, ..]
            if field.is_none_or(|field| field.degree() == 1)
                && letters.iter().all(|&letter| letter == first) =>
        {
            first
        }
        _ => 'x',
    }
}

fn spelling(text: &str, variable: char, order: Option<Coefficients>) -> Result<Spelling> {
    let mut number = Scanner(text);
    if let Some((digits, radix)) =
        prefixed_digits(&mut number).filter(|(digits, _)| !digits.is_empty() && number.is_done())
    {
        let values = digits.chars().rev().filter_map(|digit| digit.to_digit(radix));
        let bits = values
            .flat_map(|value| (0..radix.ilog2()).map(move |bit| (value >> bit & 1).to_string()));
        return Ok(Spelling::List(bits.collect()));
    }
    let inside = text.trim_matches(['[', ']', '(', ')', ' ']);
    let mut entries: Vec<&str> =
        inside.split([' ', ',']).filter(|entry| !entry.is_empty()).collect();
    let has_variable = text.contains(|c: char| c.eq_ignore_ascii_case(&variable));
    if let [digits] = entries[..]
        && element::is_unspaced(digits)
        && !digits.contains('^')
    {
        entries = element::unspaced(digits).collect();
    }
    if has_variable
        || entries.len() < 2
        || !entries.iter().all(|entry| element::is_element(entry, None))
    {
        return Ok(Spelling::Formula(text.into()));
    }
    match order {
        Some(Coefficients::Ascending) => {}
        Some(Coefficients::Descending) => entries.reverse(),
        None => return Err(needs_order(text)),
    }
    Ok(Spelling::List(entries.into_iter().map(String::from).collect()))
}

fn needs_order(text: &str) -> ReadError {
    let [ascending, descending] =
        ["ascending", "descending"].map(|order| setting("coefficients").to(order));
    ReadError::new(format!(
        "{} has no x; write a polynomial like x^3+x+1, 0xb or 0o13, not its coefficients, or name \
         their order with {ascending} or {descending}",
        quote(text)
    ))
}

impl Spelling {
    fn survey<'a>(&'a self, variable: char, survey: &mut Survey<'a>) -> Result<()> {
        let text = match self {
            Self::List(entries) => {
                return entries.iter().try_for_each(|entry| survey.note(Value::Text(entry), 0));
            }
            Self::Formula(text) => text,
        };
        let mut leaves = Vec::new();
        let mut visit =
            |step| leaves.extend(if let Step::Leaf(leaf) = step { Some(leaf) } else { None });
        if !formula::parse(text, Grammar::Polynomial(variable), &mut visit) {
            return Err(ReadError::new(format!(
                "{} is not a polynomial in x, such as x^3 + a*x + 1",
                quote(text)
            )));
        }
        leaves.into_iter().try_for_each(|leaf| match leaf {
            Leaf::Integer(integer) => survey.note(Value::Integer(integer), 0),
            Leaf::Base(base) => survey.note_base(base, text, 0),
        })
    }

    fn evaluate<'a>(&'a self, variable: char, evaluator: &mut Evaluator<'a>) -> Result<Polynomial> {
        let entries = match self {
            Self::Formula(text) => return evaluator.polynomial(text, variable),
            Self::List(entries) => entries,
        };
        let mut polynomial = Polynomial::default();
        for (exponent, entry) in entries.iter().enumerate() {
            polynomial.add_term(exponent, evaluator.evaluate(Value::Text(entry))?, evaluator.field);
        }
        Ok(polynomial)
    }
}

/// The polynomials modulo `x^length - twist`.
struct Ring {
    field: Field,
    length: usize,
    twist: u16,
}

impl Ring {
    /// Whether a polynomial of degree at most the length divides `x^length - twist`.
    fn is_divided_by(&self, divisor: &Polynomial) -> bool {
        let (field, Some(degree)) = (self.field, divisor.degree()) else { return false };
        let inverse = field.inv(divisor.coefficient(degree)).unwrap_or(0);
        let terms: Vec<(usize, u16)> = divisor.terms().collect();
        let mut remainder = vec![0; self.length + 1];
        remainder[0] = field.sub(0, self.twist);
        remainder[self.length] = 1;
        for shift in (0..=self.length - degree).rev() {
            let factor = field.mul(remainder[shift + degree], inverse);
            if factor == 0 {
                continue;
            }
            for &(place, value) in &terms {
                remainder[shift + place] =
                    field.sub(remainder[shift + place], field.mul(factor, value));
            }
        }
        remainder.iter().all(|&value| value == 0)
    }

    fn reduce(&self, polynomial: &Polynomial) -> Polynomial {
        let mut reduced = Polynomial::default();
        for (exponent, value) in polynomial.terms() {
            let turns = exponent / self.length % (self.field.order() as usize - 1);
            let value = self.field.mul(value, self.field.pow(self.twist, turns as u32));
            reduced.add_term(exponent % self.length, value, self.field);
        }
        reduced
    }

    /// So many shifts of each generator, which is `blocks` of the polynomials.
    fn matrix(
        &self,
        polynomials: &[Polynomial],
        blocks: usize,
        shifts: usize,
    ) -> Result<AnyMatrix> {
        let (field, length, generators) = (self.field, self.length, polynomials.len() / blocks);
        let (rows, columns) = (shifts.saturating_mul(generators), length * blocks);
        let terms: usize = polynomials.iter().map(|polynomial| polynomial.terms().len()).sum();
        let mut builder = match terms * SPARSE_RATIO <= columns * generators {
            true => Builder::sparse(field, rows, columns, terms.saturating_mul(shifts))?,
            false => Builder::dense(field, rows, columns)?,
        };
        for (index, polynomial) in polynomials.iter().enumerate() {
            let (first_row, first_column) = (index / blocks * shifts, index % blocks * length);
            for (place, value) in polynomial.terms() {
                for shift in 0..shifts {
                    let value =
                        if place + shift < length { value } else { field.mul(self.twist, value) };
                    builder.set(
                        first_row + shift,
                        first_column + (place + shift) % length,
                        value,
                    )?;
                }
            }
        }
        builder.finish()
    }
}

pub fn from_polynomials(
    settings: &Settings,
    length: usize,
    constant: &str,
    generators: &[&str],
) -> Result<AnyMatrix> {
    let plain = |text: &&str| Ok(decode(text.replace('⋅', "*").as_bytes())?.into_owned());
    let texts = generators.iter().map(plain).collect::<Result<Vec<String>>>()?;
    let (variable, order) = (variable(&texts, settings.field), settings.coefficients);
    let rows: Vec<Vec<&str>> = texts.iter().map(|text| blocks(text, order)).collect();
    let blocks = rows.first().map_or(0, Vec::len);
    if length == 0 || blocks == 0 || rows.iter().any(|row| row.len() != blocks) {
        return Err(ReadError::new(
            "give a length of at least 1, and the same number of polynomials in every generator",
        ));
    }
    if order.is_none()
        && blocks > 1
        && rows.iter().flatten().all(|block| block.len() == 1 && element::number(block).is_some())
    {
        return Err(needs_order(generators[0]));
    }
    check_sparse_limits(1, length.saturating_mul(blocks), 0)?;
    let spellings = rows
        .iter()
        .flatten()
        .map(|text| spelling(text, variable, order))
        .collect::<Result<Vec<_>>>()?;
    let (ring, mut polynomials) = evaluate(settings, &spellings, variable, length, constant)?;

    let is_cyclic = polynomials.len() == 1;
    for (polynomial, text) in polynomials.iter_mut().zip(rows.iter().flatten()) {
        // Tables give a block as a product g(x) f(x), which is meant in the ring.
        if !is_cyclic && text.contains(')') {
            *polynomial = ring.reduce(polynomial);
        }
        if let Some(degree) =
            polynomial.degree().filter(|&degree| degree >= length + usize::from(is_cyclic))
        {
            return Err(ReadError::new(format!(
                "x^{degree} is too high a power for the length {length}"
            )));
        }
    }
    if !is_cyclic {
        return ring.matrix(&polynomials, blocks, length);
    }
    // The matrix comes first, since it refuses what is past the limits.
    let matrix = ring.matrix(&polynomials, 1, length - polynomials[0].degree().unwrap_or(0))?;
    if !ring.is_divided_by(&polynomials[0]) {
        let modulus = format!("x^{length} - {}", quote(constant).trim_matches('`'));
        return Err(ReadError::new(format!(
            "{} does not divide {modulus} over {}",
            quote(generators[0]),
            ring.field
        )));
    }
    Ok(matrix)
}

/// Settles the field from all the coefficients, and gives them their values.
fn evaluate(
    settings: &Settings,
    spellings: &[Spelling],
    variable: char,
    length: usize,
    constant: &str,
) -> Result<(Ring, Vec<Polynomial>)> {
    let mut survey = Survey::new(None);
    spellings.iter().try_for_each(|spelling| spelling.survey(variable, &mut survey))?;
    survey.note(Value::Text(constant), 0)?;
    let (field, modulus, declared) =
        (settings.field, settings.modulus.as_ref(), &Declarations::default());
    let mut evaluator = Evaluator::new(
        &Evidence { field, modulus, declared, last_line: 0, survey: &survey },
        None,
    )?;
    let twist = evaluator.evaluate(Value::Text(constant))?;
    if twist == 0 {
        return Err(ReadError::new("the constant of x^n - a must not be zero"));
    }
    let polynomials = spellings
        .iter()
        .map(|spelling| spelling.evaluate(variable, &mut evaluator))
        .collect::<Result<_>>()?;
    Ok((Ring { field: evaluator.field, length, twist }, polynomials))
}
