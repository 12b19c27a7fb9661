//! From spelt entries to field elements: which field the file means, and what each entry is in it.

use std::collections::{HashMap, HashSet};
use std::format;
use std::string::{String, ToString};

use super::declarations::Declarations;
use super::element::{self, Base};
use super::error::{ReadError, Result, quote};
use super::polynomial::{Modulus, field_of, matlab_modulus, modulus_text, spell};
use crate::Field;
use crate::symmetry::gcd;

/// The spellings that are remembered, so that each is parsed once.
const REMEMBERED: usize = 1 << 17;

#[derive(Clone, Copy, Debug)]
pub(super) enum Value<'a> {
    Text(&'a str),
    Integer(i64),
    /// A power of the root of the modulus.
    Power(i64),
}

impl Value<'_> {
    /// The integer that it is, if it is a number. One that is not whole is an error.
    pub fn integer(self) -> Result<Option<i64>> {
        match self {
            Self::Integer(value) => Ok(Some(value)),
            Self::Power(_) => Ok(None),
            Self::Text(text) => match element::number(text) {
                Some(value) if value as i64 as f64 == value || value.abs() > 1e18 => {
                    Ok(Some(value as i64))
                }
                Some(_) => Err(ReadError::new(format!("{} is not an integer", quote(text)))),
                None => Ok(None),
            },
        }
    }

    fn quoted(self) -> String {
        match self {
            Self::Text(text) => quote(text),
            Self::Integer(value) | Self::Power(value) => value.to_string(),
        }
    }
}

/// What the entries reveal about their field. Each finding has its first line.
#[derive(Default)]
pub(super) struct Survey<'a> {
    generator: Option<&'a str>,
    beyond_binary: Option<(Value<'a>, usize)>,
    symbol: Option<(&'a str, usize)>,
    /// The least field that holds every `Z(q)`.
    conway: Option<(Field, usize)>,
    /// The greatest integer.
    pub greatest: i64,
    seen: HashSet<&'a str>,
}

impl<'a> Survey<'a> {
    pub fn new(generator: Option<&'a str>) -> Self {
        Self { generator, ..Self::default() }
    }

    pub fn is_gap(&self) -> bool {
        self.conway.is_some()
    }

    #[inline]
    pub fn note(&mut self, value: Value<'a>, line: usize) -> Result<()> {
        match (value.integer()?, value) {
            (Some(0 | 1), _) => {}
            (Some(integer), _) => {
                self.greatest = self.greatest.max(integer);
                self.beyond_binary.get_or_insert((value, line));
            }
            (None, Value::Text(text)) if !self.seen.contains(text) => {
                self.seen.extend((self.seen.len() < REMEMBERED).then_some(text));
                let mut outcome = Ok(());
                let is_element = element::terms(text, self.generator, |term| {
                    if let (Some((base, _)), true) = (term.power, outcome.is_ok()) {
                        outcome = self.note_base(base, text, line);
                    }
                });
                return if is_element { outcome } else { Err(not_an_element(text)) };
            }
            (None, _) => {}
        }
        Ok(())
    }

    fn note_base(&mut self, base: Base<'a>, text: &'a str, line: usize) -> Result<()> {
        match base {
            Base::Symbol(name) => match *self.symbol.get_or_insert((name, line)) {
                (first, _) if first != name => {
                    let (first, name) = (quote(first), quote(name));
                    Err(ReadError::new(format!(
                        "{first} and {name} are both used as the generator; write every entry with one of them"
                    )))
                }
                _ => Ok(()),
            },
            Base::Subfield { .. } => {
                self.symbol.get_or_insert((text, line));
                Ok(())
            }
            Base::Conway { order } => {
                let field = field_of(order)?;
                let (known, first_line) = self.conway.unwrap_or((field, line));
                if known.characteristic() != field.characteristic() {
                    return Err(ReadError::new(format!(
                        "{} is in {field}, but earlier entries are in {known}",
                        quote(text)
                    )));
                }
                let degree = known.degree() / gcd(known.degree(), field.degree()) * field.degree();
                self.conway = Some((
                    field_of(u64::from(field.characteristic()).saturating_pow(degree))?,
                    first_line,
                ));
                Ok(())
            }
        }
    }
}

fn not_an_element(text: &str) -> ReadError {
    ReadError::new(format!("{} is not a field element", quote(text)))
}

fn contains(large: Field, small: Field) -> bool {
    large.characteristic() == small.characteristic()
        && large.degree().is_multiple_of(small.degree())
}

/// Turns entries into elements of the matrix's field.
pub(super) struct Evaluator<'a> {
    /// The field that the entries are written in.
    written: Field,
    /// The field of the matrix, which a flag may have made larger.
    pub field: Field,
    /// The root there of the modulus of `written`.
    root: u16,
    generator: Option<&'a str>,
    known: HashMap<&'a str, u16>,
}

impl<'a> Evaluator<'a> {
    pub fn for_field(field: Field) -> Self {
        Self { written: field, field, root: 0, generator: None, known: HashMap::new() }
    }

    /// Settles the field from the flags, the declarations and the entries.
    pub fn new(
        flag: Option<Field>,
        modulus_flag: Option<&Modulus>,
        declared: &Declarations,
        last_line: usize,
        survey: &Survey<'a>,
    ) -> Result<Self> {
        let (named, line) = match named_field(flag, declared, last_line, survey)? {
            Some(named) => named,
            None => (flag.map_or_else(|| binary_by_default(survey, modulus_flag), Ok)?, 0),
        };
        let conway = flag.unwrap_or(named);
        if !contains(conway, named) {
            return Err(ReadError::at(
                line,
                format!("the file is over {named}, which contradicts --field {}", conway.order()),
            ));
        }
        let flagged = modulus_flag.map(|modulus| modulus.apply(conway)).transpose()?;
        let stated = stated_modulus(named, declared, flagged.is_some())?
            .or(survey.conway.map(|(_, line)| (named, line)));
        let written = match (stated, flagged.filter(|_| named == conway)) {
            (Some((stated, line)), Some(flagged)) if stated != flagged => {
                let modulus = modulus_text(stated).unwrap_or_default();
                return Err(ReadError::at(
                    line,
                    format!("the file's modulus is {modulus}, which contradicts --modulus"),
                ));
            }
            (Some((field, _)), _) | (None, Some(field)) => field,
            (None, None) => default_modulus(named, survey)?,
        };
        let field = if named == conway { written } else { flagged.unwrap_or(conway) };
        Ok(Self {
            written,
            root: root_in(field, written),
            generator: survey.generator,
            ..Self::for_field(field)
        })
    }

    #[inline]
    pub fn evaluate(&mut self, value: Value<'a>) -> Result<u16> {
        let field = self.written;
        let element = match (value.integer()?, value) {
            (Some(integer @ (0 | 1)), _) => return Ok(integer as u16),
            (Some(integer), _) => self.integer(integer, field.order()).ok_or_else(|| {
                let (value, last) = (value.quoted(), field.order() - 1);
                ReadError::new(format!("{value} is not an element of {field}, whose integers are 0 to {last}; check --field"))
            })?,
            (None, Value::Text(text)) => match self.known.get(text) {
                Some(&element) => element,
                None => {
                    let element = self.sum(text)?;
                    self.known.extend((self.known.len() < REMEMBERED).then_some((text, element)));
                    element
                }
            },
            (None, Value::Power(exponent) | Value::Integer(exponent)) => self.power(Base::Symbol("x"), exponent)?,
        };
        Ok(if self.field == field { element } else { embed(self.field, self.root, element.into()) })
    }

    /// An integer below `bound`, or the negative of one in the prime field.
    fn integer(&self, integer: i64, bound: u32) -> Option<u16> {
        let p = i64::from(self.written.characteristic());
        (1 - p..i64::from(bound)).contains(&integer).then_some(if integer < 0 {
            p + integer
        } else {
            integer
        } as u16)
    }

    fn sum(&self, text: &str) -> Result<u16> {
        let (field, mut sum) = (self.written, Ok(0));
        let is_element = element::terms(text, self.generator, |term| {
            sum = sum.clone().and_then(|sum| {
                let coefficient =
                    self.integer(term.coefficient, field.characteristic()).ok_or_else(|| {
                        ReadError::new(format!(
                            "{} has a coefficient outside GF({})",
                            quote(text),
                            field.characteristic()
                        ))
                    })?;
                let power =
                    term.power.map_or(Ok(1), |(base, exponent)| self.power(base, exponent))?;
                Ok(field.add(sum, field.mul(coefficient, power)))
            });
        });
        if is_element { sum } else { Err(not_an_element(text)) }
    }

    fn power(&self, base: Base, exponent: i64) -> Result<u16> {
        let (field, p) = (self.written, self.written.characteristic());
        let subfield = match base {
            Base::Symbol(name) if field.degree() == 1 => {
                return Err(ReadError::new(format!(
                    "{} means nothing in the prime field {field}; check --field",
                    quote(name)
                )));
            }
            Base::Symbol(_) => field,
            Base::Conway { order } => field_of(order)?,
            Base::Subfield { degree } => field_of(u64::from(p).saturating_pow(degree))?,
        };
        // Only Conway's moduli say which element of a field generates each subfield.
        if !contains(field, subfield)
            || (subfield.order() != field.order()
                && subfield.degree() > 1
                && Field::new(field.order()) != Ok(field))
        {
            return Err(ReadError::new(format!(
                "an entry lies in {subfield}, which does not fit {field}; check --field and --modulus"
            )));
        }
        let generator = match subfield.degree() {
            1 => subfield.primitive_element(),
            _ => field.pow(p as u16, (field.order() - 1) / (subfield.order() - 1)),
        };
        Ok(field.pow(generator, exponent.rem_euclid(i64::from(field.order() - 1)) as u32))
    }
}

/// The field that the file names or that its `Z(q)` need, with the line that says so.
fn named_field(
    flag: Option<Field>,
    declared: &Declarations,
    last_line: usize,
    survey: &Survey,
) -> Result<Option<(Field, usize)>> {
    let named = declared
        .field(last_line)
        .filter(|named| !named.is_aside || (flag.is_none() && survey.conway.is_none()));
    let Some(named) = named else {
        // A flag that holds every Z(q) also gives meaning to any integers and symbols beside them.
        return Ok(survey.conway.map(|(least, line)| {
            (
                flag.filter(|&flag| contains(flag, least) && survey.symbol.is_some())
                    .unwrap_or(least),
                line,
            )
        }));
    };
    if named.is_aside && declared.fields.iter().any(|other| other.order != named.order) {
        return Err(ReadError::at(
            named.line,
            "the comments mention several fields; choose one with --field",
        ));
    }
    let field = field_of(named.order).map_err(|error| error.on(named.line))?;
    match survey.conway {
        Some((least, line)) if !contains(field, least) => Err(ReadError::at(
            line,
            format!("the entries need {least}, but line {} names {field}", named.line),
        )),
        _ => Ok(Some((field, named.line))),
    }
}

fn binary_by_default(survey: &Survey, modulus_flag: Option<&Modulus>) -> Result<Field> {
    let symbol = survey.symbol.map(|(name, line)| (Value::Text(name), line));
    match [survey.beyond_binary, symbol].into_iter().flatten().min_by_key(|&(_, line)| line) {
        Some((value, line)) => Err(ReadError::at(
            line,
            format!(
                "{} is neither 0 nor 1, and the file names no field; give it with --field",
                value.quoted()
            ),
        )),
        None if modulus_flag.is_some() => {
            Err(ReadError::new("--modulus needs --field, since the file names no field"))
        }
        None => Ok(Field::GF2),
    }
}

/// The field with the modulus that the file states, and the line.
fn stated_modulus(
    conway: Field,
    declared: &Declarations,
    has_flag: bool,
) -> Result<Option<(Field, usize)>> {
    let mut stated: Option<(Field, usize)> = None;
    for (modulus, line) in declared.moduli.iter().filter(|_| conway.degree() > 1) {
        let field = match modulus {
            Some(modulus) => modulus.apply(conway).map_err(|error| error.on(*line))?,
            None if has_flag => continue,
            None => {
                return Err(ReadError::at(
                    *line,
                    "the modulus here cannot be read; give it with --modulus",
                ));
            }
        };
        if stated.get_or_insert((field, *line)).0 != field {
            return Err(ReadError::at(*line, "this modulus differs from one named earlier"));
        }
    }
    Ok(stated)
}

/// Conway's, unless bare integers could as well be meant with MATLAB's.
fn default_modulus(conway: Field, survey: &Survey) -> Result<Field> {
    match (matlab_modulus(conway), survey.beyond_binary) {
        (Some(matlab), Some((_, line))) => {
            let (ours, theirs) = (modulus_text(conway).unwrap_or_default(), spell(matlab, 2, "x"));
            let choices = format!(
                "--modulus conway ({ours}: GAP, Magma, Sage, galois) or --modulus matlab ({theirs})"
            );
            Err(ReadError::at(
                line,
                format!(
                    "integers in {conway} depend on the modulus, and so may the distance; choose {choices}"
                ),
            ))
        }
        _ => Ok(conway),
    }
}

/// The value at `root` of the polynomial whose coefficients are the digits of `polynomial`.
pub(super) fn embed(field: Field, root: u16, polynomial: u32) -> u16 {
    let p = field.characteristic();
    let places = (0..=polynomial.max(1).ilog(p)).rev();
    places.fold(0, |value, place| {
        field.add(field.mul(value, root), (polynomial / p.pow(place) % p) as u16)
    })
}

/// A root in `large` of the modulus of its subfield `small`: Conway's choice if both are his.
pub(super) fn root_in(large: Field, small: Field) -> u16 {
    let Some(modulus) = small.modulus().filter(|_| large != small) else {
        return small.characteristic() as u16;
    };
    let generator = large.pow(large.primitive_element(), (large.order() - 1) / (small.order() - 1));
    let mut subfield =
        core::iter::successors(Some(generator), |&power| Some(large.mul(power, generator)));
    subfield.find(|&candidate| embed(large, candidate, modulus) == 0).unwrap_or(0)
}
