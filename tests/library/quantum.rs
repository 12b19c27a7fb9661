//! The lightest word outside a subcode, on CSS codes.

use mindist::*;
use mindist_reference::{Dice, Gf, Rows};

use crate::{example, field, methods, pack, prove, search, small_field};

/// Checks k and [dX, dZ] by every method, and by the prover alone.
fn assert_css(q: u32, [hx, hz]: [&Rows; 2], n: usize, k: usize, distances: [Option<u32>; 2]) {
    let [hx, hz] = [hx, hz].map(|rows| pack(field(q).0, rows, n));
    for ((checks, stabilisers), distance) in [(&hz, &hx), (&hx, &hz)].into_iter().zip(distances) {
        let problem = Problem::new(checks, Role::ParityCheck).outside(stabilisers);
        for method in methods() {
            let outcome = search(problem, method, distance);
            assert_eq!((outcome.dimension, outcome.upper_bound), (k, distance), "{method:?}");
        }
        assert_eq!(prove(problem, 1 << 16), distance);
    }
}

fn supports(n: usize, supports: &[&[usize]]) -> Rows {
    supports
        .iter()
        .map(|support| (0..n).map(|qubit| u16::from(support.contains(&qubit))).collect())
        .collect()
}

/// The hypergraph product of two classical codes.
pub fn product(gf: &Gf, a: &Rows, b: &Rows) -> [Rows; 2] {
    let identity =
        |n: usize| (0..n).map(|i| (0..n).map(|j| u16::from(i == j)).collect()).collect::<Rows>();
    let transposed = |m: &Rows, sign: u16| {
        (0..m[0].len())
            .map(|j| m.iter().map(|row| gf.mul(sign, row[j])).collect())
            .collect::<Rows>()
    };
    let kronecker = |x: &Rows, y: &Rows| {
        let row = |u: &Vec<u16>, v: &Vec<u16>| {
            u.iter().flat_map(|&s| v.iter().map(move |&t| gf.mul(s, t))).collect()
        };
        x.iter().flat_map(|u| y.iter().map(move |v| row(u, v))).collect::<Rows>()
    };
    let beside = |x: Rows, y: Rows| x.into_iter().zip(y).map(|(x, y)| [x, y].concat()).collect();
    [
        beside(
            kronecker(a, &identity(b[0].len())),
            kronecker(&identity(a.len()), &transposed(b, 1)),
        ),
        beside(
            kronecker(&identity(a[0].len()), b),
            kronecker(&transposed(a, gf.neg(1)), &identity(b.len())),
        ),
    ]
}

/// The checks of a repetition code, on a line or on a ring.
pub fn chain(gf: &Gf, n: usize, is_ring: bool) -> Rows {
    let entry = |row: usize, column: usize| {
        if column == row {
            1
        } else if column == (row + 1) % n {
            gf.neg(1)
        } else {
            0
        }
    };
    (0..n - usize::from(!is_ring))
        .map(|row| (0..n).map(|column| entry(row, column)).collect())
        .collect()
}

#[test]
fn steane_and_shor() {
    let hamming = supports(7, &[&[0, 2, 4, 6], &[1, 2, 5, 6], &[3, 4, 5, 6]]);
    assert_css(2, [&hamming, &hamming], 7, 1, [Some(3); 2]);
    // Shor's Z stabilisers have weight 2, below the distance.
    let hx = supports(9, &[&[0, 1, 2, 3, 4, 5], &[3, 4, 5, 6, 7, 8]]);
    let hz = supports(9, &[&[0, 1], &[1, 2], &[3, 4], &[4, 5], &[6, 7], &[7, 8], &[0, 2]]);
    assert_css(2, [&hx, &hz], 9, 1, [Some(3); 2]);
    assert_css(2, [&Rows::new(), &hamming], 7, 4, [Some(3), Some(1)]);
    let pair = supports(2, &[&[0, 1]]);
    assert_css(2, [&pair, &pair], 2, 0, [None; 2]);
}

#[test]
fn toric_and_surface_codes_over_several_fields() {
    for q in [2, 3, 4] {
        let gf = field(q).1;
        for side in [3, 6] {
            let [hx, hz] = product(&gf, &chain(&gf, side, true), &chain(&gf, side, true));
            assert_css(q, [&hx, &hz], 2 * side * side, 2, [Some(side as u32); 2]);
        }
        let [hx, hz] = product(&gf, &chain(&gf, 7, false), &chain(&gf, 3, false));
        assert_css(q, [&hx, &hz], 33, 1, [Some(3), Some(7)]);
    }
}

#[test]
fn more_logical_qubits_than_a_word_holds() {
    let gf = field(2).1;
    let hamming: Rows =
        (0..4).map(|bit| (1..16).map(|column| column >> bit & 1).collect()).collect();
    let [hx, hz] = product(&gf, &hamming, &hamming);
    assert_css(2, [&hx, &hz], 241, 121, [Some(3); 2]);
}

#[test]
fn random_css_codes_equal_brute_force() {
    let mut dice = Dice(1);
    for _ in 0..500 {
        let (field, gf, most) = small_field(&mut dice);
        let n = 1 + dice.below(2 * most);
        // Both kernels must stay small enough to enumerate.
        let kernel_of_x = dice.awkward_matrix(&gf, most, n);
        let hx = gf.kernel(&kernel_of_x, n);
        let hz = kernel_of_x[..dice.below(most + 1)].to_vec();
        let k = gf.basis(&kernel_of_x).len() - gf.basis(&hz).len();
        let (checks, stabilisers) = (pack(field, &hx, n), pack(field, &hz, n));
        let (problem, distance) = (
            Problem::new(&checks, Role::ParityCheck).outside(&stabilisers),
            gf.distance(&kernel_of_x, &hz),
        );
        for method in methods() {
            let outcome = search(problem, method, distance);
            assert_eq!((outcome.dimension, outcome.upper_bound), (k, distance));
        }
        assert_eq!(prove(problem, dice.pick(&[0, 1 << 14])), distance);
    }
}

#[test]
fn a_symmetry_of_the_code_that_moves_the_subcode_is_not_used() {
    let (field, gf) = field(2);
    let golay = crate::unpack(&crate::cyclic(2, 23, "x^11+x^9+x^7+x^6+x^5+x+1"));
    let (generator, subcode) = (pack(field, &golay, 23), pack(field, &golay[..11].to_vec(), 23));
    let outcome = Solver::new()
        .prove(true)
        .evaluations(0)
        .solve(Problem::new(&generator, Role::Generator).outside(&subcode))
        .unwrap();
    assert_eq!(outcome.distance(), gf.distance(&golay, &golay[..11]));
    assert_eq!(outcome.proof.unwrap().orbit_density, None);
}

#[test]
fn the_gross_code_is_proven_whatever_the_order_of_its_qubits() {
    let [hx, hz] =
        ["x", "z"].map(|side| crate::unpack(&example(&format!("bicycle_144_h{side}.mtx"), 2)));
    let mut cluster_weights = Vec::new();
    for order in [(0..144).collect(), Dice(2).permutation(144)] {
        let [hx, hz] = [&hx, &hz].map(|rows| {
            pack(
                Field::GF2,
                &rows.iter().map(|row| order.iter().map(|&qubit| row[qubit]).collect()).collect(),
                144,
            )
        });
        let outcome = Solver::new()
            .prove(true)
            .evaluations(0)
            .solve(Problem::new(&hx, Role::ParityCheck).outside(&hz))
            .unwrap();
        assert_eq!((outcome.dimension, outcome.distance()), (12, Some(12)));
        cluster_weights.push(outcome.proof.unwrap().cluster_weight);
    }
    // With its symmetry in sight, cluster search is by far the cheaper method.
    assert_eq!(cluster_weights[0], Some(10));
}

#[test]
fn checks_that_do_not_commute_or_do_not_match_are_errors() {
    let hx = pack(Field::GF2, &supports(4, &[&[0, 1, 2, 3], &[0, 1]]), 4);
    let solve = |hz: &crate::Owned| {
        Solver::new().solve(Problem::new(&hx, Role::ParityCheck).outside(hz)).unwrap_err()
    };
    assert_eq!(
        solve(&pack(Field::GF2, &supports(4, &[&[0, 1], &[2, 3], &[1, 2]]), 4)),
        Error::NotSubcode { row: 2, check: Some(1) }
    );
    assert_eq!(solve(&pack(Field::GF2, &Rows::new(), 5)), Error::Length { expected: 4, found: 5 });
    assert!(matches!(solve(&pack(field(3).0, &Rows::new(), 4)), Error::DifferentFields { .. }));
}
