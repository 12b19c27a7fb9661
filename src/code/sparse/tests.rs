use std::vec;
use std::vec::Vec;

use mindist_reference::{Dice, Rows, weight};

use super::*;
use crate::testing::{gf, sparse, with_sparse_code};

/// Sparse checks with some dependent rows, and of a size that needs several passes.
fn checks(dice: &mut Dice, q: u32) -> Rows {
    let (rows, n) = dice.pick(&[(3, 5), (9, 8), (12, 30), (90, 100), (150, 220)]);
    let density = 1 + dice.below(rows.min(9));
    let mut matrix = dice.sparse_matrix(q, rows, n, density);
    for _ in 0..dice.pick(&[0, 2, rows]) {
        let (a, b) = (dice.below(rows), dice.below(rows));
        matrix.push(gf(q).add_multiple(&matrix[a], dice.nonzero(q), &matrix[b]));
    }
    matrix
}

fn random_sum(dice: &mut Dice, q: u32, rows: &Rows, n: usize) -> Vec<u16> {
    let mut sum = vec![0; n];
    for _ in 0..rows.len().min(3) {
        sum = gf(q).add_multiple(&sum, dice.nonzero(q), &rows[dice.below(rows.len())]);
    }
    sum
}

#[test]
fn rank_tags_and_checks_agree_with_the_reference() {
    let dice = &mut Dice(1);
    for case in 0..150 {
        let q = dice.pick(&[2, 2, 2, 3, 4, 9]);
        let (field, checks) = (gf(q), checks(dice, q));
        let n = checks[0].len();
        let kernel = field.kernel(&checks, n);
        let some = 1 + dice.below(kernel.len() + 1);
        let subcode: Rows = (0..some).map(|_| random_sum(dice, q, &kernel, n)).collect();
        let count = dice.pick(&[1, 5, 70]);
        let mut observables = dice.sparse_matrix(q, count, n, 1);
        observables.push(checks[0].clone());
        let unobserved = field.kernel(&[checks.clone(), observables.clone()].concat(), n);
        let (subcode_matrix, observables) = (sparse(q, &subcode, n), sparse(q, &observables, n));
        let (excluded, ignored) = match case % 3 {
            0 => (Excluded::Nothing, vec![]),
            1 => (Excluded::Subcode(subcode_matrix.view()), field.basis(&subcode)),
            _ => (Excluded::Unobserved(observables.view()), unobserved),
        };
        with_sparse_code(q, &checks, excluded, |code| {
            assert_eq!(code.dimension(), kernel.len() - ignored.len(), "case {case}");
            assert_eq!(code.check(code.first_word).is_ok(), code.dimension() > 0);
            for source in [&kernel, &ignored, &kernel, &checks] {
                let word = random_sum(dice, q, source, n);
                let expected = match weight(&word) {
                    0 => Err(Error::ZeroWord),
                    _ if checks.iter().any(|row| field.dot(row, &word) != 0) => {
                        Err(Error::NotInCode)
                    }
                    _ if field.spans(&ignored, &word) => Err(Error::InSubcode),
                    weight => Ok(weight),
                };
                assert_eq!(code.check(&word), expected, "case {case}");
            }
        });
    }
}

#[test]
fn a_subcode_must_pass_the_checks() {
    let checks = sparse(2, &vec![vec![1, 1, 0], vec![0, 1, 1]], 3);
    let subcode = sparse(2, &vec![vec![1, 1, 1], vec![1, 1, 0]], 3);
    let refusal = SparseCode::outside(&checks, &subcode, Backend::default(), &mut [0; 999]).err();
    assert_eq!(refusal, Some(Error::NotSubcode { row: 1, check: Some(1) }));
}

#[test]
fn only_symmetries_of_the_graph_and_of_the_words_that_count_are_taken() {
    // Two repetition codes side by side.
    let checks = vec![vec![1, 1, 0, 0], vec![0, 0, 1, 1]];
    let (first, both) = (sparse(2, &vec![vec![1, 1, 0, 0]], 4), sparse(2, &vec![vec![1; 4]], 4));
    let one_observable = sparse(2, &vec![vec![1, 0, 0, 0]], 4);
    let two_observables = sparse(2, &vec![vec![1, 0, 0, 0], vec![0, 0, 0, 1]], 4);
    let (within, across) = ([1, 0, 2, 3], [2, 3, 0, 1]);
    for (excluded, images, holds) in [
        (Excluded::Nothing, across, true),
        (Excluded::Nothing, [0, 2, 1, 3], false),
        (Excluded::Nothing, [0, 1, 0, 1], false),
        (Excluded::Nothing, [0, 1, 2, 4], false),
        (Excluded::Subcode(first.view()), within, true),
        (Excluded::Subcode(first.view()), across, false),
        (Excluded::Subcode(both.view()), across, true),
        (Excluded::Unobserved(one_observable.view()), within, true),
        (Excluded::Unobserved(one_observable.view()), across, false),
        (Excluded::Unobserved(two_observables.view()), across, true),
    ] {
        let refusal = with_sparse_code(2, &checks, excluded, |code| {
            code.with_symmetries(&images, &mut [0; 9]).err()
        });
        assert_eq!(refusal, (!holds).then_some(Error::NotSymmetry { generator: 0 }), "{images:?}");
    }
}
