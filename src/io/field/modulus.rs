//! Moduli, and the orders of fields, as people write them.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::polynomial::Polynomial;
use crate::Field;
use crate::io::error::{ReadError, Result, quote};
use crate::io::text::decode::decode;
use crate::io::text::formula::{self, Grammar, Leaf, Step};
use crate::io::text::scanner::Scanner;
use crate::message::setting;

/// A modulus before its field is known.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Modulus {
    Conway,
    Matlab,
    /// Base-p digits.
    Integer(u64),
    /// `reduces` says whether its coefficients may lie outside the prime field.
    Formula {
        text: String,
        degree: u32,
        reduces: bool,
    },
}

/// MATLAB's default moduli, where they are not Conway's.
const MATLAB: [(u32, u32); 7] =
    [(6, 67), (7, 137), (10, 1033), (12, 4179), (14, 17475), (15, 32771), (16, 69643)];

pub fn matlab_modulus(field: Field) -> Option<u32> {
    MATLAB.into_iter().find(|&(degree, _)| 1 << degree == field.order()).map(|(_, modulus)| modulus)
}

impl Modulus {
    pub fn parse(text: &str) -> Result<Self> {
        let lower = decode(text.as_bytes())?.to_lowercase();
        let mut scanner = Scanner(&lower);
        Self::scan(&mut scanner).filter(|_| scanner.is_done()).ok_or_else(|| {
            let given = format!("{} {}", setting("modulus"), quote(text));
            ReadError::new(format!("{given} is not of the form x^3+x+1, 11, 0xb, conway or matlab"))
        })
    }

    fn scan(scanner: &mut Scanner) -> Option<Self> {
        if scanner.eat("conway") {
            return Some(Self::Conway);
        } else if scanner.eat("matlab") {
            return Some(Self::Matlab);
        } else if let Some((digits, radix)) = prefixed_digits(scanner) {
            return u64::from_str_radix(digits, radix).ok().map(Self::Integer);
        }
        let (start, mut steps) = (scanner.0, Vec::new());
        if !formula::scan(scanner, Grammar::Modulus, &mut |step| steps.push(step)) {
            return None;
        }
        if let [Step::Leaf(Leaf::Integer(value))] = steps[..] {
            return Some(Self::Integer(value as u64));
        }
        let text = start[..start.len() - scanner.0.len()].to_string();
        Some(Self::Formula { text, degree: formal_degree(&steps), reduces: false })
    }

    /// Reads one from a file, where a lone letter is the name of a polynomial and not one itself.
    pub fn scan_stated(scanner: &mut Scanner) -> Option<Self> {
        Self::scan(scanner).filter(|modulus| modulus.degree().is_none_or(|degree| degree > 1))
    }

    /// Reads a polynomial, or the difference of the sides of `a^3 = a + 1`.
    pub fn scan_relation(mut scanner: Scanner) -> Option<Self> {
        let start = scanner.0;
        let polynomial = Self::scan_stated(&mut scanner)?;
        let (left, middle) = (&start[..start.len() - scanner.0.len()], scanner);
        if !scanner.eat("=") || Self::scan(&mut scanner).is_none() {
            return Some(polynomial);
        }
        let right = middle.0[..middle.0.len() - scanner.0.len()].trim_start_matches([' ', '=']);
        Self::scan_stated(&mut Scanner(&format!("{left} - ({right})")))
    }

    /// The same, with its coefficients taken modulo p.
    pub fn reducing(mut self) -> Self {
        if let Self::Formula { reduces, .. } = &mut self {
            *reduces = true;
        }
        self
    }

    pub fn degree(&self) -> Option<u32> {
        match self {
            Self::Formula { degree, .. } => Some(*degree),
            _ => None,
        }
    }

    /// The field of the same order as `conway`, with this modulus.
    pub fn apply(&self, conway: Field) -> Result<Field> {
        let p = conway.characteristic();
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
                Some(modulus) => modulus.into(),
                None => return Ok(conway),
            },
            Self::Integer(modulus) => *modulus,
            Self::Formula { degree, .. } if *degree != conway.degree() => {
                return Err(wrong_degree());
            }
            Self::Formula { text, reduces, .. } => digits(text, p, *reduces)?,
        };
        let modulus = u32::try_from(modulus).map_err(|_| wrong_degree())?;
        Field::with_modulus(conway.order(), modulus).map_err(|error| match error {
            crate::FieldError::Reducible { factor, .. } => {
                let [modulus, factor] = [modulus, factor].map(|value| spell(value, p, "x"));
                ReadError::new(format!("the modulus {modulus} is reducible: {factor} divides it"))
            }
            _ => wrong_degree(),
        })
    }
}

/// The digits and the radix of `0x1b`, `0o33` or `0b11011`, if one comes next.
pub fn prefixed_digits<'a>(scanner: &mut Scanner<'a>) -> Option<(&'a str, u32)> {
    let prefixes = [("0x", 16), ("0X", 16), ("0o", 8), ("0b", 2)];
    let (_, radix) = prefixes.into_iter().find(|(prefix, _)| scanner.eat(prefix))?;
    Some((scanner.take(|c| c.is_digit(radix)), radix))
}

/// The degree of a formula if nothing cancels.
fn formal_degree(steps: &[Step]) -> u32 {
    let mut stack: Vec<u32> = Vec::new();
    for step in steps {
        let mut pop = || stack.pop().unwrap_or(0);
        let degree = match *step {
            Step::Leaf(_) => 0,
            Step::Variable => 1,
            Step::Negate | Step::Conjugate => pop(),
            Step::Power(exponent) => {
                pop().saturating_mul(u32::try_from(exponent).unwrap_or(u32::MAX))
            }
            Step::Add => pop().max(pop()),
            Step::Multiply => pop().saturating_add(pop()),
        };
        stack.push(degree);
    }
    stack.pop().unwrap_or(0)
}

/// The number whose base-p digits are the coefficients of a polynomial of low degree.
fn digits(text: &str, p: u32, reduces: bool) -> Result<u64> {
    let leaf = |leaf: Leaf| match leaf {
        Leaf::Integer(value) if reduces || value < i64::from(p) => {
            Ok((value % i64::from(p)) as u16)
        }
        _ => Err(ReadError::new(format!(
            "the modulus {} has a coefficient that is not in GF({p})",
            quote(text)
        ))),
    };
    let polynomial = Polynomial::evaluate(text, Grammar::Modulus, field_of(p.into())?, &leaf)?;
    let place = |exponent: usize| u64::from(p).pow(exponent as u32);
    Ok(polynomial.terms().map(|(exponent, digit)| u64::from(digit) * place(exponent)).sum())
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
    let is_open = scanner.eat_any(&["gf", "f_", "f"]) && scanner.eat("(");
    let order = scanner.order().filter(|_| (!is_open || scanner.eat(")")) && scanner.is_done());
    field_of(order.ok_or_else(|| {
        ReadError::new(format!(
            "{} {} is not of the form 8, 2^3 or GF(8)",
            setting("field"),
            quote(text)
        ))
    })?)
}
