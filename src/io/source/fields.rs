//! The fields that source code applies to the matrix.

use core::ops::Range;
use std::collections::HashMap;

use super::calls::{Effect, effect, is_space};
use super::statements::Statement;
use super::surroundings::Surroundings;
use crate::io::field::declarations::{Declarations, Integers};
use crate::io::field::modulus::Modulus;
use crate::io::field::names::{NamedField, Rank, is_field_call, is_prime_power};
use crate::io::text::lexer::Token;
use crate::io::text::scanner::{Scanner, is_listed};

/// A field or a space of matrices that has been given a name.
#[derive(Clone, Copy)]
struct Definition {
    /// That of the field, if it can be read.
    order: Option<u64>,
    is_space: bool,
}

pub struct Fields<'f, 'a> {
    declared: &'f mut Declarations<'a>,
    definitions: HashMap<&'a str, Definition>,
    /// Each variable, with its value if it is only ever given one number.
    numbers: HashMap<&'a str, Option<u64>>,
    /// Names such as the `o` of `o := Z(4)^0`, with the order of the field if it can be read.
    units: HashMap<&'a str, Option<u64>>,
    /// Unlike the algebra systems, Python's `galois` takes integers for polynomials.
    is_galois: bool,
}

impl<'f, 'a> Fields<'f, 'a> {
    pub fn new(declared: &'f mut Declarations<'a>, around: &Surroundings) -> Self {
        Self {
            declared,
            definitions: HashMap::new(),
            numbers: HashMap::new(),
            units: HashMap::new(),
            is_galois: around.before().contains("galois"),
        }
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    /// Takes note of a statement that does not assign the matrix, such as `F := GF(4)`.
    pub fn define(&mut self, statement: &Statement<'a>) {
        let (Some(assignment), Some(&target)) =
            (statement.assignment(), statement.targets().last())
        else {
            return;
        };
        let value = assignment + 1..statement.items.len();
        let number = statement.spelling(value.clone()).parse().ok().filter(|_| assignment == 1);
        for target in statement.targets() {
            self.numbers.entry(target).and_modify(|known| *known = None).or_insert(number);
        }
        match self.unit(statement, value.start).filter(|&(end, _)| end == value.end) {
            Some((_, order)) => self.units.insert(target, order),
            None => self.units.remove(target),
        };
        let call = value
            .clone()
            .find(|&at| statement.has_mark(at + 1, "(<"))
            .and_then(|at| statement.word(at));
        match call.filter(|&call| is_field_call(call) || is_space(call) || call.starts_with("ext"))
        {
            Some(call) => {
                let order = self.order_in(statement, value);
                self.definitions.insert(target, Definition { order, is_space: is_space(call) })
            }
            None => self.definitions.remove(target),
        };
    }

    /// The order of the field that some tokens spell out or name.
    fn order_in(&self, statement: &Statement, tokens: Range<usize>) -> Option<u64> {
        let spelt = Declarations::find(statement.spelling(tokens.clone()));
        if spelt.names.unreadable.is_some() {
            return None;
        }
        let named =
            || tokens.filter_map(|at| self.definitions.get(statement.word(at)?)?.order).next();
        spelt.field(usize::MAX).map(|field| field.order).or_else(named)
    }

    /// A field among the arguments of a call, as in `Matrix(F, ...)`, takes in the integers.
    pub fn read_argument(&mut self, statement: &Statement, tokens: Range<usize>) {
        let is_field = |name: &str| is_field_call(name) || self.is_defined(name);
        let Some(first) = tokens.clone().find(|&at| statement.word(at).is_some_and(is_field))
        else {
            // The usual name of a field, which the file does not define.
            if let Some(at) = tokens.clone().find(|&at| statement.word(at) == Some("F")) {
                self.declared.names.unreadable = Some(statement.items[at].line);
            }
            return;
        };
        if let Some(order) = self.order_in(statement, tokens) {
            self.declared.add_field(order, statement.items[first].line, Rank::Applied);
        }
        if !self.is_galois {
            self.declared.integers = Some(Integers::Residues);
        }
    }

    pub fn read_arguments(&mut self, statement: &Statement, arguments: &[Range<usize>; 2]) {
        for tokens in arguments {
            self.read_argument(statement, tokens.clone());
        }
    }

    /// A call that keeps the matrix. It says whether the call gives it a size.
    pub fn read_call(
        &mut self,
        statement: &Statement,
        at: usize,
        arguments: &[Range<usize>; 2],
    ) -> bool {
        let (name, line) = (statement.word(at).unwrap_or(""), statement.items[at].line);
        match self.definitions.get(name).copied() {
            Some(Definition { is_space: true, .. }) => {
                self.read_argument(statement, at..at + 1);
                return true;
            }
            Some(Definition { order: Some(order), .. }) => {
                self.declared.add_field(order, line, Rank::Applied)
            }
            None if name == "gf" => {
                self.read_matlab_field(statement.spelling(arguments[1].clone()), line)
            }
            None if !is_field_call(name) => self.read_arguments(statement, arguments),
            _ => {}
        }
        let earlier = arguments[0].clone();
        let commas = earlier.clone().filter(|&comma| {
            statement.has_mark(comma, ",") && statement.items[comma].parent == Some(at + 1)
        });
        let follows_number =
            earlier.len() > 2 && matches!(statement.token(earlier.end - 2), Some(Token::Entry(_)));
        let is_matrix = name.to_ascii_lowercase().contains("matrix");
        if is_matrix && earlier.len() > 2 && self.is_unknown_ring(statement, at + 2) {
            self.declared.names.unreadable = Some(line);
        }
        is_matrix && (commas.count() > 1 || follows_number)
    }

    /// Whether the first argument of `Matrix(R, ...)` is neither a known field nor a size.
    fn is_unknown_ring(&self, statement: &Statement, at: usize) -> bool {
        statement.word(at).is_some_and(|name| {
            let is_known = is_field_call(name)
                || self.is_defined(name)
                || self.number(name).is_some()
                || (is_listed(name, "zz qq") && statement.has_mark(at + 1, ","));
            !is_known
                && statement.has_mark(at + 1, ",.")
                && !statement.word(at + 2).is_some_and(|call| effect(call) == Effect::Keeps)
        })
    }

    /// The `, m)` or `, m, modulus)` of MATLAB's `gf(G, m)`.
    fn read_matlab_field(&mut self, arguments: &str, line: usize) {
        let mut rest = Scanner(arguments);
        let degree = if rest.eat(",") {
            rest.integer().filter(|_| rest.sees(",") || rest.sees(")"))
        } else {
            Some(1)
        };
        match degree.and_then(|degree| u32::try_from(degree).ok()) {
            Some(degree) => {
                self.declared.add_field(2u64.saturating_pow(degree), line, Rank::Applied)
            }
            None => self.declared.names.unreadable = Some(line),
        }
        let modulus = match arguments.split(',').nth(2) {
            Some(third) => Modulus::parse(third.trim_matches([' ', ')', '\'']))
                .ok()
                .filter(|modulus| modulus.degree() != Some(1)),
            None => Some(Modulus::Matlab),
        };
        self.declared.moduli.push((modulus, line));
    }

    /// The `, 2)` of `mod(G, 2)`. It says whether that is a number or a variable.
    pub fn read_remainder(
        &mut self,
        statement: &Statement,
        [before, after]: &[Range<usize>; 2],
    ) -> bool {
        before.len() == 1 && after.len() == 3 && self.reduce(statement, after.start + 1)
    }

    /// The 3 of `min_distance(G, 3)` or of `mod(m * G, 3)` may be the order of the field.
    pub fn read_hint(&mut self, statement: &Statement, arguments: Range<usize>) {
        for at in arguments {
            let text = statement.spelling(at..at + 1);
            let number = text.parse().ok().or(self.number(text));
            if number.is_some_and(|number| number > 2 && is_prime_power(number)) {
                self.declared.names.hint.get_or_insert(statement.items[at].line);
            }
        }
    }

    fn number(&self, name: &str) -> Option<u64> {
        *self.numbers.get(name)?
    }

    fn reduce(&mut self, statement: &Statement, at: usize) -> bool {
        let order = match statement.token(at) {
            Some(Token::Entry(digits)) => digits.parse().ok(),
            Some(Token::Word(name)) if !statement.has_mark(at + 1, ".([") => self.number(name),
            _ => return false,
        };
        let line = statement.items[at].line;
        match order {
            Some(order @ 2..) => {
                self.declared.names.add_residues(NamedField { order, line, rank: Rank::Applied })
            }
            Some(_) => return false,
            None => self.declared.names.unreadable = Some(line),
        }
        self.declared.integers = Some(Integers::Residues);
        true
    }

    /// The end of `% 2`, `mod 2` or `* Z(2)`, if that starts at a token.
    pub fn read_suffix(&mut self, statement: &Statement, at: usize) -> Option<usize> {
        if statement.has_mark(at, "%") || statement.word(at) == Some("mod") {
            return self.reduce(statement, at + 1).then_some(at + 2);
        }
        statement.has_mark(at, "*").then(|| self.read_factor(statement, at + 1))?
    }

    /// The start of the `Z(2)` before a `*`.
    pub fn read_prefix(&mut self, statement: &Statement, star: usize) -> Option<usize> {
        let close = if statement.has_mark(star.checked_sub(2)?, "^") {
            star.checked_sub(3)?
        } else {
            star - 1
        };
        let start = statement.items[close].partner?.checked_sub(1)?;
        (self.read_factor(statement, start)? == star).then_some(start)
    }

    /// The end of a factor that takes the integers into its field, and leaves the code as it is.
    fn read_factor(&mut self, statement: &Statement, at: usize) -> Option<usize> {
        if statement.has_mark(at + 5, ")") && statement.spelling(at..at + 3) == "Mod(1" {
            return self.reduce(statement, at + 4).then_some(at + 6);
        }
        let (end, order) = self.unit(statement, at)?;
        let line = statement.items[at].line;
        match order {
            Some(order) => self.declared.add_field(order, line, Rank::Applied),
            None => self.declared.names.unreadable = Some(line),
        }
        self.declared.integers = Some(Integers::Residues);
        Some(end)
    }

    /// The end of GAP's `Z(q)`, `Z(q)^e`, `One(F)` or a name for one, and the order of its field.
    fn unit(&self, statement: &Statement, at: usize) -> Option<(usize, Option<u64>)> {
        let name = statement.word(at)?;
        if !statement.has_mark(at + 1, "(") {
            return Some((at + 1, *self.units.get(name)?));
        }
        let end = statement.past_group(at + 1);
        let order = match name {
            "Z" => Some(Scanner(statement.spelling(at + 2..end)).order_arguments()?),
            "One" | "one" => self.order_in(statement, at + 1..end),
            _ => return None,
        };
        let has_exponent = statement.has_mark(end, "^")
            && matches!(statement.token(end + 1), Some(Token::Entry(_)));
        Some((if has_exponent { end + 2 } else { end }, order))
    }
}
