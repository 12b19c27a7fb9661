//! Polynomials, and the names of fields, as people write them.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::scanner::Scanner;
use crate::message::setting;

/// The exponent and integer coefficient of each term of the polynomial that the text starts with.
/// Any one letter may be the variable.
pub fn integer_terms(scanner: &mut Scanner) -> Option<Vec<(i64, i64)>> {
    let (mut terms, mut sign) = (Vec::new(), scanner.sign().unwrap_or(1));
    loop {
        let coefficient = scanner.integer();
        let is_product = coefficient.is_some() && scanner.eat("*");
        let mut ahead = Scanner(scanner.0);
        let is_glued = coefficient.is_none() || is_product || !scanner.0.starts_with(' ');
        let exponent = if ahead.eat("$.1")
            || (is_glued && ahead.take(char::is_alphabetic).chars().count() == 1)
        {
            *scanner = ahead;
            scanner.exponent().filter(|&exponent| exponent >= 0)?
        } else {
            coefficient.filter(|_| !is_product).map(|_| 0)?
        };
        terms.push((exponent, sign * coefficient.unwrap_or(1)));
        match scanner.sign() {
            Some(next) => sign = next,
            None => return Some(terms),
        }
    }
}

/// A modulus before its field is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Modulus {
    Conway,
    Matlab,
    /// Base-p digits.
    Integer(u64),
    Terms(Vec<(i64, i64)>),
}

/// MATLAB's default moduli, where they are not Conway's.
const MATLAB: [(u32, u32); 7] =
    [(6, 67), (7, 137), (10, 1033), (12, 4179), (14, 17475), (15, 32771), (16, 69643)];

pub fn matlab_modulus(field: Field) -> Option<u32> {
    MATLAB.into_iter().find(|&(degree, _)| 1 << degree == field.order()).map(|(_, modulus)| modulus)
}

impl Modulus {
    /// Reads one from the start of the text.
    pub fn scan(scanner: &mut Scanner) -> Option<Self> {
        if let Some((_, named)) = [("conway", Self::Conway), ("matlab", Self::Matlab)]
            .into_iter()
            .find(|(name, _)| scanner.eat(name))
        {
            return Some(named);
        }
        if let Some((_, radix)) =
            [("0x", 16), ("0b", 2)].into_iter().find(|(prefix, _)| scanner.eat(prefix))
        {
            return u64::from_str_radix(scanner.take(|c| c.is_ascii_hexdigit()), radix)
                .ok()
                .map(Self::Integer);
        }
        match integer_terms(scanner)?[..] {
            [(0, value)] => u64::try_from(value).ok().map(Self::Integer),
            ref terms => Some(Self::Terms(terms.to_vec())),
        }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let lower = text.to_lowercase();
        let mut scanner = Scanner(&lower);
        Self::scan(&mut scanner).filter(|_| scanner.is_done()).ok_or_else(|| {
            ReadError::new(format!(
                "{} {} is not of the form x^3+x+1, 11, 0xb, conway or matlab",
                setting("modulus"),
                quote(text)
            ))
        })
    }

    pub fn degree(&self) -> Option<u32> {
        match self {
            Self::Terms(terms) => terms.iter().map(|&(exponent, _)| exponent.min(64) as u32).max(),
            _ => None,
        }
    }

    /// The field of the same order as `conway`, with this modulus.
    pub fn apply(&self, conway: Field) -> Result<Field> {
        let (order, p) = (conway.order(), i64::from(conway.characteristic()));
        let wrong_degree = || {
            ReadError::new(format!("{conway} needs a monic modulus of degree {}", conway.degree()))
        };
        let modulus = match self {
            Self::Conway => return Ok(conway),
            Self::Matlab if p != 2 => {
                let matlab = setting("modulus").to("matlab");
                return Err(ReadError::new(format!("{matlab} is for fields of characteristic 2")));
            }
            Self::Matlab => match matlab_modulus(conway) {
                Some(modulus) => modulus,
                None => return Ok(conway),
            },
            Self::Integer(modulus) => u32::try_from(*modulus).map_err(|_| wrong_degree())?,
            Self::Terms(_) if self.degree() != Some(conway.degree()) => return Err(wrong_degree()),
            Self::Terms(terms) => {
                if let Some((_, coefficient)) =
                    terms.iter().find(|(_, coefficient)| coefficient.abs() >= p)
                {
                    return Err(ReadError::new(format!(
                        "the modulus has the coefficient {coefficient}, which is not in GF({p})"
                    )));
                }
                let digit = |place: i64| {
                    terms
                        .iter()
                        .filter(|term| term.0 == place)
                        .map(|term| term.1)
                        .sum::<i64>()
                        .rem_euclid(p)
                };
                (0..=conway.degree()).rev().fold(0, |value, place| value * p + digit(place.into()))
                    as u32
            }
        };
        Field::with_modulus(order, modulus).map_err(|error| match error {
            crate::FieldError::Reducible { factor, .. } => {
                let [modulus, factor] = [modulus, factor].map(|value| spell(value, p as u32, "x"));
                ReadError::new(format!("the modulus {modulus} is reducible: {factor} divides it"))
            }
            _ => wrong_degree(),
        })
    }
}

/// The polynomial whose coefficients are the base-p digits of a number.
pub fn spell(value: u32, p: u32, variable: &str) -> String {
    let term = |place: u32| {
        let power = match place {
            0 => return (value % p).to_string(),
            1 => variable.to_string(),
            _ => format!("{variable}^{place}"),
        };
        match value / p.pow(place) % p {
            1 => power,
            digit => format!("{digit}*{power}"),
        }
    };
    let places = (0..=value.max(1).ilog(p))
        .rev()
        .filter(|&place| value == 0 || !(value / p.pow(place)).is_multiple_of(p));
    places.map(term).collect::<Vec<_>>().join("+")
}

/// The modulus of an extension field, written like `x^3+x+1`.
pub fn modulus_text(field: Field) -> Option<String> {
    field.modulus().map(|modulus| spell(modulus, field.characteristic(), "x"))
}

/// The field of an order, with Conway's modulus.
pub fn field_of(order: u64) -> Result<Field> {
    let too_large = |_| ReadError::limit("the field is past the limit of 65536 elements");
    Field::new(u32::try_from(order).map_err(too_large)?).map_err(ReadError::new)
}

/// Reads `8`, `2^3` or `GF(8)`.
pub fn parse_field(text: &str) -> Result<Field> {
    let lower = text.to_lowercase();
    let mut scanner = Scanner(&lower);
    let is_open = (scanner.eat("gf") || scanner.eat("f")) && scanner.eat("(");
    let order = scanner.order().filter(|_| (!is_open || scanner.eat(")")) && scanner.is_done());
    field_of(order.ok_or_else(|| {
        ReadError::new(format!(
            "{} {} is not of the form 8, 2^3 or GF(8)",
            setting("field"),
            quote(text)
        ))
    })?)
}
