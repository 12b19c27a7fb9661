//! Finite fields, by schoolbook polynomial arithmetic.
//!
//! This arithmetic is slow and obvious on purpose: it checks what the fast paths find.

mod conway;
mod tables;

use core::fmt;

pub use tables::Tables;

pub(crate) const ODD_FIELDS: bool = cfg!(feature = "odd-fields");
pub(crate) const WIDE_FIELDS: bool = cfg!(feature = "wide-fields");

const MAX_ORDER: u32 = 1 << 16;

/// A finite field GF(p^m) of at most 65,536 elements.
///
/// An element is an integer below the order whose base-p digits are the coefficients of a
/// polynomial, lowest first. A modulus is written the same way: x^3 + x + 1 over GF(2) is 11.
/// Arithmetic on integers outside the field gives a meaningless element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    order: u32,
    modulus: u32,
    characteristic: u16,
    degree: u8,
}

/// Why a field could not be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldError {
    /// No field has this order.
    NotPrimePower(u32),
    /// The order is above 65,536.
    TooLarge(u32),
    /// The Cargo feature for fields of this order is off.
    NotBuilt(u32),
    /// The modulus is not monic of the field's degree.
    WrongDegree {
        /// The modulus given.
        modulus: u32,
        /// The field's degree.
        degree: u32,
    },
    /// The modulus has a proper factor.
    Reducible {
        /// The modulus given.
        modulus: u32,
        /// Its least factor.
        factor: u32,
    },
}

impl Field {
    /// GF(2).
    pub const GF2: Self = Self { order: 2, modulus: 0, characteristic: 2, degree: 1 };

    /// The field of this order, with the Conway polynomial as its modulus.
    pub const fn new(order: u32) -> Result<Self, FieldError> {
        if order > MAX_ORDER {
            return Err(FieldError::TooLarge(order));
        }
        if order < 2 {
            return Err(FieldError::NotPrimePower(order));
        }
        let characteristic = least_prime_factor(order);
        let (mut rest, mut degree) = (order, 0);
        while rest.is_multiple_of(characteristic) {
            rest /= characteristic;
            degree += 1;
        }
        if rest != 1 {
            return Err(FieldError::NotPrimePower(order));
        }
        let built = match characteristic {
            2 => WIDE_FIELDS || degree <= 8,
            _ => ODD_FIELDS,
        };
        if !built {
            return Err(FieldError::NotBuilt(order));
        }
        Ok(Self {
            order,
            modulus: if degree == 1 { 0 } else { conway::modulus(order) },
            characteristic: characteristic as u16,
            degree,
        })
    }

    /// The field of this order with any monic irreducible modulus, primitive or not.
    pub const fn with_modulus(order: u32, modulus: u32) -> Result<Self, FieldError> {
        let field = match Self::new(order) {
            Ok(field) => field,
            error => return error,
        };
        let (p, degree) = (field.characteristic(), field.degree());
        if modulus / order != 1 {
            return Err(FieldError::WrongDegree { modulus, degree });
        }
        if degree == 1 {
            return Ok(field);
        }
        let mut leading = p;
        while leading * leading <= order {
            let mut factor = leading;
            while factor < 2 * leading {
                if field.remainder(modulus, order, factor, leading) == 0 {
                    return Err(FieldError::Reducible { modulus, factor });
                }
                factor += 1;
            }
            leading *= p;
        }
        Ok(Self { modulus, ..field })
    }

    /// The number of elements, q.
    pub const fn order(self) -> u32 {
        self.order
    }

    /// The prime p of GF(p^m).
    pub const fn characteristic(self) -> u32 {
        if ODD_FIELDS { self.characteristic as u32 } else { 2 }
    }

    /// The exponent m of GF(p^m).
    pub const fn degree(self) -> u32 {
        self.degree as u32
    }

    /// The modulus, or `None` for a prime field.
    pub const fn modulus(self) -> Option<u32> {
        if self.degree == 1 { None } else { Some(self.modulus) }
    }

    /// `a + b`.
    pub const fn add(self, a: u16, b: u16) -> u16 {
        self.add_multiple(a as u32, 1, b as u32) as u16
    }

    /// `a - b`.
    pub const fn sub(self, a: u16, b: u16) -> u16 {
        self.add_multiple(a as u32, self.characteristic() - 1, b as u32) as u16
    }

    /// `a * b`.
    pub const fn mul(self, a: u16, b: u16) -> u16 {
        let p = self.characteristic();
        if self.degree == 1 {
            return (a as u32 * b as u32 % p) as u16;
        }
        let (mut product, mut shifted, mut digits) = (0, a as u32, b as u32);
        if shifted >= self.order {
            return 0;
        }
        while digits != 0 {
            if p == 2 {
                product ^= shifted * (digits & 1);
                shifted = (shifted << 1) ^ ((shifted >> (self.degree - 1)) * self.modulus);
                digits >>= 1;
            } else {
                product = self.add_multiple(product, digits % p, shifted);
                shifted =
                    self.add_multiple(shifted * p, p - shifted * p / self.order, self.modulus);
                digits /= p;
            }
        }
        product as u16
    }

    /// `base` to the power `exponent`.
    pub const fn pow(self, mut base: u16, mut exponent: u32) -> u16 {
        let mut power = 1;
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// `1 / a`, or `None` for zero.
    pub const fn inv(self, a: u16) -> Option<u16> {
        if a == 0 { None } else { Some(self.pow(a, self.order - 2)) }
    }

    /// The least generator of the multiplicative group. With the Conway modulus it is GAP's `Z(q)`.
    pub const fn primitive_element(self) -> u16 {
        let mut candidate = 1;
        while !self.is_primitive(candidate) {
            candidate += 1;
        }
        candidate
    }

    const fn is_primitive(self, element: u16) -> bool {
        let mut rest = self.order - 1;
        while rest > 1 {
            let prime = least_prime_factor(rest);
            if self.pow(element, (self.order - 1) / prime) == 1 {
                return false;
            }
            rest /= prime;
        }
        true
    }

    /// `a + scalar * b` for polynomials over GF(p).
    const fn add_multiple(self, mut a: u32, scalar: u32, mut b: u32) -> u32 {
        let p = self.characteristic();
        if p == 2 {
            return a ^ (b * (scalar & 1));
        }
        let (mut sum, mut place) = (0u32, 1u32);
        while a != 0 || b != 0 {
            sum = sum.wrapping_add(((a % p + scalar * (b % p)) % p).wrapping_mul(place));
            (a, b, place) = (a / p, b / p, place.wrapping_mul(p));
        }
        sum
    }

    /// `a` modulo the monic `b`; `a_place` and `b_place` are the values of their leading digits.
    const fn remainder(self, mut a: u32, mut a_place: u32, b: u32, b_place: u32) -> u32 {
        let p = self.characteristic();
        while a_place >= b_place {
            a = self.add_multiple(a, p - a / a_place, b * (a_place / b_place));
            a_place /= p;
        }
        a
    }

    pub(crate) const fn encoding(self) -> Encoding {
        match (self.characteristic(), self.degree) {
            (2, 1) => Encoding::Binary,
            (2, 9..) if WIDE_FIELDS => Encoding::Wide,
            (2, _) => Encoding::Narrow,
            (..8, 1) => Encoding::SmallPrime,
            (..128, 1) => Encoding::Prime,
            (..8, 2) => Encoding::Square,
            _ => Encoding::General,
        }
    }
}

/// How the elements of a field are stored in a row, which also decides the row arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// GF(2): a bit per element.
    Binary,
    /// GF(4) to GF(256): a byte.
    Narrow,
    /// GF(2^9) to GF(2^16): a byte in each of two planes.
    Wide,
    /// GF(3), GF(5) and GF(7): a byte, whose low nibble holds any sum.
    SmallPrime,
    /// Other primes below 128: a byte, in which a sum cannot overflow.
    Prime,
    /// GF(9), GF(25) and GF(49): a digit in each nibble of a byte.
    Square,
    /// Every other field: two planes, and scalar arithmetic by logarithms.
    General,
}

impl Encoding {
    /// The bytes of one element, for every encoding but `Binary`.
    pub(crate) const fn planes(self) -> usize {
        match self {
            Self::Wide | Self::General => 2,
            _ => 1,
        }
    }
}

const fn least_prime_factor(number: u32) -> u32 {
    let mut factor = 2;
    while factor * factor <= number {
        if number.is_multiple_of(factor) {
            return factor;
        }
        factor += 1;
    }
    number
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order)
    }
}

impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotPrimePower(order) => {
                write!(f, "no field has {order} elements: the order must be a prime power")
            }
            Self::TooLarge(order) => {
                write!(f, "GF({order}) is past the limit of {MAX_ORDER} elements")
            }
            Self::NotBuilt(order) => {
                let feature = if order % 2 == 0 { "wide" } else { "odd" };
                write!(f, "GF({order}) needs the Cargo feature `{feature}-fields`")
            }
            Self::WrongDegree { modulus, degree } => {
                write!(f, "the modulus {modulus} is not a monic polynomial of degree {degree}")
            }
            Self::Reducible { modulus, factor } => {
                write!(f, "the modulus {modulus} is reducible: the polynomial {factor} divides it")
            }
        }
    }
}

impl core::error::Error for FieldError {}
