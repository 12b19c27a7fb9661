//! One field inside another.

use crate::Field;

pub fn contains(large: Field, small: Field) -> bool {
    large.characteristic() == small.characteristic()
        && large.degree().is_multiple_of(small.degree())
}

/// The value at `root` of the polynomial whose coefficients are the digits of `polynomial`.
pub fn embed(field: Field, root: u16, polynomial: u32) -> u16 {
    let p = field.characteristic();
    let places = (0..=polynomial.max(1).ilog(p)).rev();
    places.fold(0, |value, place| {
        field.add(field.mul(value, root), (polynomial / p.pow(place) % p) as u16)
    })
}

/// A root in `large` of the modulus of its subfield `small`: Conway's choice if both are his.
pub fn root_in(large: Field, small: Field) -> u16 {
    let Some(modulus) = small.modulus().filter(|_| large != small) else {
        return small.characteristic() as u16;
    };
    let generator = large.pow(large.primitive_element(), (large.order() - 1) / (small.order() - 1));
    let mut subfield =
        core::iter::successors(Some(generator), |&power| Some(large.mul(power, generator)));
    subfield.find(|&candidate| embed(large, candidate, modulus) == 0).unwrap_or(0)
}

/// Whether the root of the modulus generates the field, so that elements are powers of it.
pub fn has_primitive_root(field: Field) -> bool {
    field.degree() > 1 && u32::from(field.primitive_element()) == field.characteristic()
}
