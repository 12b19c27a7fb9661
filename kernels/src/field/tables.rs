//! Fast scalar arithmetic by logarithms.

use super::Field;
use crate::Arena;

/// Stands for the logarithm of zero. Real ones are at most 65,534.
const NO_LOG: u16 = u16::MAX;

/// Logarithm tables of one field. Arguments must be elements of it.
#[derive(Clone, Copy, Debug)]
pub struct Tables<'a> {
    field: Field,
    log: &'a [u16],
    exp: &'a [u16],
    /// `log(1 + g^i)`, for odd extension fields, where adding digit by digit is slow.
    zech: &'a [u16],
}

impl<'a> Tables<'a> {
    pub(crate) const fn words(field: Field) -> usize {
        2 * Arena::words::<u16>(field.order() as usize) + Arena::words::<u16>(zech_length(field))
    }

    pub(crate) fn new(field: Field, arena: &mut Arena<'a>) -> Self {
        let order = field.order() as usize;
        let (log, exp) = (arena.take(order), arena.take(order - 1));
        let generator = field.primitive_element();
        let mut power = 1;
        log[0] = NO_LOG;
        for (exponent, slot) in exp.iter_mut().enumerate() {
            *slot = power;
            log[usize::from(power)] = exponent as u16;
            power = field.mul(power, generator);
        }
        let zech = arena.take(zech_length(field));
        for (slot, &power) in zech.iter_mut().zip(&*exp) {
            *slot = log[usize::from(field.add(power, 1))];
        }
        Self { field, log, exp, zech }
    }

    /// The field.
    #[inline]
    pub fn field(&self) -> Field {
        self.field
    }

    /// `a + b`.
    #[inline(always)]
    pub fn add(&self, a: u16, b: u16) -> u16 {
        let p = self.field.characteristic();
        if p == 2 {
            return a ^ b;
        }
        if self.zech.is_empty() {
            let sum = u32::from(a) + u32::from(b);
            return sum.min(sum.wrapping_sub(p)) as u16;
        }
        if a == 0 || b == 0 {
            return a | b;
        }
        match self.zech[self.wrap(self.log(b) + self.exp.len() - self.log(a))] {
            NO_LOG => 0,
            log => self.exp[self.wrap(self.log(a) + usize::from(log))],
        }
    }

    /// `-a`.
    #[inline]
    pub fn neg(&self, a: u16) -> u16 {
        match self.field.characteristic() {
            2 => a,
            p => self.mul(a, p as u16 - 1),
        }
    }

    /// `a * b`.
    #[inline]
    pub fn mul(&self, a: u16, b: u16) -> u16 {
        if a == 0 || b == 0 {
            return 0;
        }
        self.exp[self.wrap(self.log(a) + self.log(b))]
    }

    /// `1 / a`, for a nonzero `a`.
    #[inline]
    pub fn inv(&self, a: u16) -> u16 {
        self.exp[self.wrap(self.exp.len() - self.log(a))]
    }

    #[inline]
    fn log(&self, a: u16) -> usize {
        usize::from(self.log[usize::from(a)])
    }

    #[inline]
    fn wrap(&self, exponent: usize) -> usize {
        exponent.min(exponent.wrapping_sub(self.exp.len()))
    }
}

const fn zech_length(field: Field) -> usize {
    if field.characteristic() != 2 && field.degree() > 1 { field.order() as usize - 1 } else { 0 }
}
