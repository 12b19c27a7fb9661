//! The code of a cyclic redundancy check.

use std::format;
use std::string::String;
use std::vec::Vec;

use mindist_kernels::Field;

use super::error::{ReadError, Result, quote};
use super::field::polynomial::Polynomial;
use super::text::formula::{Grammar, Leaf};
use crate::matrix::Matrix;

/// A polynomial over GF(2), with bit i for x^i. It has a constant term and a higher one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crc(u128);

impl Crc {
    /// Reads `x^16+x^12+x^5+1`, or a number that includes the highest term.
    pub fn parse(text: &str) -> Result<Self> {
        let bits = number(text.trim()).map_or_else(|| spelled_out(text), Ok)?;
        if bits < 2 {
            return Err(ReadError::new(format!("{} has no term in x", quote(text))));
        }
        if bits.is_multiple_of(2) {
            let width = bits.ilog2() + 1;
            let [koopman, reversed] = [bits << 1 | 1, reflect(bits, width) | 2 << (width - 1)];
            return Err(ReadError::new(format!(
                "{} has no constant term, so it is in another notation: give {koopman:#X} if it is Koopman's, or {reversed:#X} if its bits are reversed",
                quote(text)
            )));
        }
        Ok(Self(bits))
    }

    fn degree(self) -> u32 {
        self.0.ilog2()
    }

    /// The polynomial, and its number in each common notation.
    pub fn describe(self) -> String {
        let (bits, degree) = (self.0, self.degree());
        let term = |power: u32| match power {
            0 => "1".into(),
            1 => "x".into(),
            _ => format!("x^{power}"),
        };
        let terms: Vec<String> =
            (0..=degree).rev().filter(|at| bits >> at & 1 == 1).map(term).collect();
        let normal = bits ^ 1 << degree;
        let reversed = reflect(normal, degree);
        format!(
            "the {degree}-bit CRC {} ({bits:#X} in full, {normal:#X} normal, {reversed:#X} reversed, {:#X} in Koopman's notation)",
            terms.join("+"),
            bits >> 1
        )
    }

    /// What else a number may have meant, unless the CRC fills whole bytes.
    pub fn doubt(self, text: &str) -> Option<String> {
        let width = self.degree().next_multiple_of(u8::BITS);
        let normal = 1u128.checked_shl(width).filter(|_| width != self.degree())? | self.0;
        number(text.trim())?;
        let mut doubt = format!(
            "a number includes the highest term, so this CRC has {} bits; for {width} bits in normal notation, give {normal:#X}",
            self.degree()
        );
        if self.degree() + 1 == width {
            let reversed = reflect(self.0, width) | 1 << width;
            doubt +=
                &format!("; in Koopman's, {:#X}; and if reversed, {reversed:#X}", self.0 << 1 | 1);
        }
        Some(doubt)
    }

    /// The parity checks of the messages with their CRC. Column j is the remainder of x^j.
    pub fn checks(self, data_bits: usize) -> Result<Matrix<Vec<u64>>> {
        let degree = self.degree() as usize;
        if data_bits == 0 {
            return Err(ReadError::new("a message must have at least one data bit"));
        }
        let mut checks = Matrix::zeros(Field::GF2, degree, data_bits.saturating_add(degree))?;
        let mut remainder = 1u128;
        for column in 0..checks.columns() {
            for row in 0..degree {
                checks.0.set(row, column, (remainder >> row & 1) as u16);
            }
            remainder <<= 1;
            remainder ^= self.0 * (remainder >> degree);
        }
        Ok(checks)
    }
}

/// The lowest `width` bits, backwards.
fn reflect(bits: u128, width: u32) -> u128 {
    bits.reverse_bits() >> (u128::BITS - width)
}

fn number(text: &str) -> Option<u128> {
    let text = text.replace('_', "").to_ascii_lowercase();
    let prefixed = |(prefix, radix)| Some((text.strip_prefix(prefix)?, radix));
    let (digits, radix) =
        [("0x", 16), ("0b", 2), ("0o", 8), ("", 10)].into_iter().find_map(prefixed)?;
    // Bare digits after a zero are octal, hexadecimal or binary, and only the user knows which.
    let is_ambiguous = radix == 10 && digits.len() > 1 && digits.starts_with('0');
    u128::from_str_radix(digits, radix).ok().filter(|_| !is_ambiguous)
}

fn spelled_out(text: &str) -> Result<u128> {
    let bit = |leaf: Leaf| match leaf {
        Leaf::Integer(bit @ (0 | 1)) => Ok(bit as u16),
        _ => Err(ReadError::new("the coefficient is not binary")),
    };
    let polynomial = Polynomial::evaluate(text, Grammar::Polynomial('x'), Field::GF2, &bit).ok();
    let fitting = polynomial.filter(|polynomial| polynomial.degree() < Some(u128::BITS as usize));
    fitting.map(|polynomial| polynomial.terms().map(|(power, _)| 1 << power).sum()).ok_or_else(|| {
        ReadError::new(format!(
            "{} is not a CRC polynomial of degree up to 127, such as 0x11021 or x^16+x^12+x^5+1",
            quote(text)
        ))
    })
}
