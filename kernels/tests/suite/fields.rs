use mindist_kernels::{Field, FieldError};
use mindist_reference::{Dice, Gf};

use crate::{backends, fields};

#[test]
fn scalar_arithmetic_equals_the_reference() {
    let mut dice = Dice(1);
    for (field, gf) in fields() {
        let kernels = backends(field)[0];
        let tables = kernels.tables();
        for _ in 0..500 {
            let [a, b] = [(); 2].map(|()| dice.below(gf.q as usize) as u16);
            assert_eq!([field.add(a, b), tables.add(a, b)], [gf.add(a, b); 2], "{field:?}");
            assert_eq!([field.mul(a, b), tables.mul(a, b)], [gf.mul(a, b); 2], "{field:?}");
            assert_eq!([field.sub(0, a), tables.neg(a)], [gf.neg(a); 2], "{field:?}");
            assert_eq!(tables.add(a, gf.neg(a)), 0);
            if a != 0 {
                assert_eq!([field.inv(a).unwrap(), tables.inv(a)], [gf.inv(a); 2], "{field:?}");
            }
        }
    }
}

#[test]
fn default_moduli_and_generators_are_gaps() {
    let listed = include_str!("gap_fields.txt").lines().filter(|line| !line.starts_with('#'));
    let mut extensions = 0;
    for line in listed {
        let numbers: Vec<u32> = line.split(' ').map(|number| number.parse().unwrap()).collect();
        let field = Field::new(numbers[0]).unwrap();
        if let Some(modulus) = field.modulus() {
            assert_eq!(modulus, numbers[1]);
            assert_eq!(u32::from(field.primitive_element()), field.characteristic());
            assert_eq!(Field::with_modulus(numbers[0], modulus), Ok(field));
            extensions += 1;
        } else {
            assert_eq!(u32::from(field.primitive_element()), numbers[1]);
        }
    }
    let all = (0..=65536).filter_map(|order| Field::new(order).ok()?.modulus());
    assert_eq!(extensions, all.count());
}

#[test]
fn a_modulus_is_accepted_exactly_when_it_has_no_zero_divisors() {
    for q in [4, 8, 16, 64, 9, 27, 81, 25] {
        for modulus in q..2 * q {
            let ring = Gf::new(q, Some(modulus));
            let is_field = (1..q as u16).all(|a| (1..q as u16).all(|b| ring.mul(a, b) != 0));
            assert_eq!(Field::with_modulus(q, modulus).is_ok(), is_field, "{q} {modulus}");
        }
    }
}

#[test]
fn bad_fields_name_their_fault() {
    for order in [0, 1, 6, 10, 65535] {
        assert_eq!(Field::new(order), Err(FieldError::NotPrimePower(order)));
    }
    assert_eq!(Field::new(65537), Err(FieldError::TooLarge(65537)));
    assert_eq!(Field::with_modulus(8, 9), Err(FieldError::Reducible { modulus: 9, factor: 3 }));
    assert_eq!(Field::with_modulus(8, 19), Err(FieldError::WrongDegree { modulus: 19, degree: 3 }));
}
