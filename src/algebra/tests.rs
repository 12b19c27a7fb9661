use std::vec;
use std::vec::Vec;

use mindist_reference::{Dice, Gf, Rows, weight};

use super::certificate::Certificate;
use super::structure::Structure;
use crate::testing::{gf, with_code};
use crate::{AnyMatrix, Field, Matrix, Role};

fn any(q: u32, rows: &Rows) -> AnyMatrix {
    Matrix::from_rows(Field::new(q).unwrap(), rows).unwrap().into()
}

/// The structure, which must be the same to both roles in its bound, and pass the separate check.
fn study(field: &Gf, basis: &Rows) -> Option<Structure> {
    let checks = field.kernel(basis, basis[0].len());
    let [first, second] =
        [(basis, Role::Generator), (&checks, Role::ParityCheck)].map(|(rows, role)| {
            let structure = with_code(field.q, rows, role, None, Structure::of)?;
            assert_eq!(structure.certificate.check(&any(field.q, rows), role), Ok(()), "{basis:?}");
            Some(structure)
        });
    let bound = |one: &Option<Structure>| one.as_ref().map(|one| one.certificate.bound());
    assert_eq!(bound(&first), bound(&second), "{basis:?}");
    first
}

/// The quotient by a monic polynomial, if nothing is left over.
fn divide(field: &Gf, terms: &[u16], divisor: &[u16]) -> Option<Vec<u16>> {
    let mut rest = terms.to_vec();
    let mut quotient = vec![0; terms.len().checked_sub(divisor.len())? + 1];
    for shift in (0..quotient.len()).rev() {
        quotient[shift] = rest[shift + divisor.len() - 1];
        for (power, &term) in divisor.iter().enumerate() {
            let product = field.mul(field.neg(quotient[shift]), term);
            rest[shift + power] = field.add(rest[shift + power], product);
        }
    }
    (weight(&rest) == 0).then_some(quotient)
}

/// The generator of every constacyclic code of this length whose dimension is at most `most`.
fn generators(field: &Gf, n: usize, constant: u16, most: usize) -> Vec<Vec<u16>> {
    let whole = [vec![field.neg(constant)], vec![0; n - 1], vec![1]].concat();
    let check = |k: usize, number: u32| -> Vec<u16> {
        (0..k)
            .map(|power| (number / field.q.pow(power as u32) % field.q) as u16)
            .chain([1])
            .collect()
    };
    let checks = (2..=most.min(n - 2))
        .flat_map(|k| (0..field.q.pow(k as u32)).map(move |number| check(k, number)));
    checks.filter_map(|check| divide(field, &whole, &check)).collect()
}

fn shifts(generator: &[u16], n: usize) -> Rows {
    let k = n + 1 - generator.len();
    (0..k).map(|shift| [&vec![0; shift], generator, &vec![0; k - 1 - shift]].concat()).collect()
}

fn extended(field: &Gf, rows: &Rows, column: usize) -> Rows {
    let mut rows = rows.clone();
    for row in &mut rows {
        row.insert(column, field.neg(field.dot(row, &vec![1; row.len()])));
    }
    rows
}

#[test]
fn no_bound_exceeds_the_distance_of_any_short_constacyclic_code() {
    let (mut codes, mut bounded, mut met, mut doubled) = (0, 0, 0, 0);
    for (q, longest, most) in
        [(2, 45, 12), (3, 20, 6), (4, 17, 4), (5, 13, 4), (8, 9, 3), (9, 10, 2)]
    {
        let field = gf(q);
        for (n, constant) in (4..=longest).flat_map(|n| (1..q.min(4) as u16).map(move |a| (n, a))) {
            for generator in generators(&field, n, constant, most) {
                let rows = shifts(&generator, n);
                let [first, last] = [0, n].map(|column| extended(&field, &rows, column));
                for rows in [rows, first, last, shifts(&generator, n - 1)] {
                    codes += 1;
                    let Some(Structure { certificate, word }) = study(&field, &rows) else {
                        continue;
                    };
                    let distance = field.distance(&rows, &[]).unwrap();
                    assert!(certificate.bound() <= distance, "{certificate:?} of {rows:?}");
                    assert!(word.is_none_or(|(word, _)| field.spans(&rows, &word)));
                    bounded += 1;
                    met += usize::from(certificate.bound() == distance);
                    doubled += usize::from(certificate.name().contains("Hartmann"));
                }
            }
        }
    }
    assert!(
        bounded > 1000 && 2 * met > bounded && doubled > 20,
        "{codes} {bounded} {met} {doubled}"
    );
}

/// The binary narrow-sense BCH code of length 2^m - 1.
fn bch(m: u32, designed: u32) -> Rows {
    let (field, n) = (gf(1 << m), (1 << m) - 1);
    let row = |power, bit| (0..n).map(|at| field.pow(2, power * at % n) >> bit & 1).collect();
    let checks: Rows =
        (1..designed).flat_map(|power| (0..m).map(move |bit| row(power, bit))).collect();
    gf(2).kernel(&checks, n as usize)
}

#[test]
fn bch_codes_get_their_designed_distance_and_a_word_that_meets_it() {
    let field = gf(2);
    for (m, designed) in [(6, 9), (6, 15), (7, 31), (8, 17), (8, 63)] {
        let rows = bch(m, designed);
        for (rows, distance) in [(extended(&field, &rows, 0), designed + 1), (rows, designed)] {
            let Structure { certificate, word } = study(&field, &rows).unwrap();
            assert_eq!((certificate.bound(), word.unwrap().1), (distance, distance));
        }
    }
}

/// Evaluations of polynomials at distinct random points of the projective line, scaled at random.
fn reed_solomon(field: &Gf, dice: &mut Dice, n: usize, k: usize) -> Rows {
    let points = dice.permutation(field.q as usize + 1);
    let scales: Vec<u16> = (0..n).map(|_| dice.nonzero(field.q)).collect();
    let entry = |power: usize, column: usize| match points[column] == field.q as usize {
        true => scales[column] * u16::from(power + 1 == k),
        false => field.mul(scales[column], field.pow(points[column] as u16, power as u32)),
    };
    (0..k).map(|power| (0..n).map(|column| entry(power, column)).collect()).collect()
}

#[test]
fn reed_solomon_codes_are_recognised_and_their_neighbours_are_not_overrated() {
    let mut dice = Dice(1);
    for _ in 0..400 {
        let field = gf(dice.pick(&[4, 5, 7, 8, 9, 16]));
        let n = 4 + dice.below(field.q as usize - 2);
        let k = 2 + dice.below(n - 3);
        let mut rows = reed_solomon(&field, &mut dice, n, k);
        assert_eq!(study(&field, &rows).unwrap().certificate.bound() as usize, n - k + 1);
        rows[dice.below(k)][dice.below(n)] = dice.below(field.q as usize) as u16;
        if let Some(structure) = study(&field, &rows).filter(|_| k <= 4) {
            assert!(Some(structure.certificate.bound()) <= field.distance(&rows, &[]));
        }
    }
}

/// Changes one number of a certificate at random.
fn forge(certificate: &Certificate, dice: &mut Dice) -> Certificate {
    let mut forged = certificate.clone();
    let value = [dice.below(8), dice.below(70), usize::MAX][dice.below(3)];
    match &mut forged {
        Certificate::ReedSolomon(code) => match dice.below(3) {
            0 => code.checks = value as u32,
            1 => code.points[dice.below(5)] = Some(value as u16),
            _ => code.multipliers.fill(value as u16),
        },
        Certificate::Zeros(zeros) => {
            let pattern = match &mut zeros.extension {
                Some(extension) if dice.below(2) == 0 => &mut extension.pattern,
                _ => &mut zeros.pattern,
            };
            match dice.below(8) {
                0 => pattern.first = value as u32,
                1 => pattern.step = value as u32,
                2 => pattern.run = value as u32,
                3 => pattern.stride = value as u32,
                4 => pattern.runs = value as u32,
                5 => zeros.order = value as u32,
                6 => zeros.root = vec![value as u16],
                _ => zeros.modulus.truncate(value),
            }
        }
    }
    forged
}

#[test]
fn no_forged_certificate_passes_for_more_than_the_distance() {
    let mut dice = Dice(2);
    let (binary, cyclic) = (gf(2), bch(4, 5));
    let even = extended(&binary, &cyclic, 15);
    let mds = reed_solomon(&gf(8), &mut dice, 9, 4);
    for (field, rows, distance) in [(gf(2), cyclic, 5), (binary, even, 6), (gf(8), mds, 6)] {
        let (honest, matrix) = (study(&field, &rows).unwrap().certificate, any(field.q, &rows));
        let mut refused = 0;
        for _ in 0..5000 {
            let forged = (0..=dice.below(3)).fold(honest.clone(), |one, _| forge(&one, &mut dice));
            match forged.check(&matrix, Role::Generator) {
                Ok(()) => assert!(forged.bound() <= distance, "{forged:?}"),
                Err(_) => refused += 1,
            }
        }
        assert!(refused > 2500);
    }
}
