//! Codes of known distance, degenerate ones, and the checks on a user's input.

use mindist::*;
use mindist_reference::{Dice, Rows, weight};

use crate::{Owned, cyclic, example, field, methods, pack, prove, search, small_field};

fn assert_distance(matrix: &Owned, role: Role, k: usize, distance: Option<u32>) {
    let problem = Problem::new(matrix, role);
    for method in methods() {
        let outcome = search(problem, method, distance);
        assert_eq!((outcome.dimension, outcome.upper_bound), (k, distance), "{method:?}");
        assert_eq!(outcome.codeword().map(weight), distance);
    }
    let proven = Solver::new().prove(true).solve(problem).unwrap();
    assert_eq!(
        (proven.lower_bound, proven.upper_bound, proven.stop),
        (distance, distance, Stop::Proven)
    );
}

#[test]
fn hamming_and_golay_codes() {
    let hamming: Rows =
        (0..5).map(|bit| (1..32).map(|column| column >> bit & 1).collect()).collect();
    assert_distance(&pack(Field::GF2, &hamming, 31), Role::ParityCheck, 26, Some(3));
    assert_distance(&pack(Field::GF2, &hamming, 31), Role::Generator, 5, Some(16));
    let golay = cyclic(2, 23, "x^11+x^9+x^7+x^6+x^5+x+1");
    assert_distance(&golay, Role::Generator, 12, Some(7));
    assert_distance(&golay, Role::ParityCheck, 11, Some(8));
    assert_distance(&cyclic(3, 11, "x^5+x^4-x^3+x^2-1"), Role::Generator, 6, Some(5));
}

#[test]
fn reed_solomon_codes_meet_the_singleton_bound() {
    for (q, n, k) in [
        (8, 7, 3),
        (9, 8, 4),
        (13, 12, 5),
        (16, 15, 5),
        (49, 12, 3),
        (243, 9, 3),
        (256, 12, 3),
        (1024, 7, 2),
        (65521, 6, 2),
        (65536, 6, 2),
    ] {
        let (field, gf) = field(q);
        let rows: Rows =
            (0..k).map(|power| (1..=n).map(|point| gf.pow(point, power)).collect()).collect();
        assert_distance(
            &pack(field, &rows, n.into()),
            Role::Generator,
            k as usize,
            Some(u32::from(n) - k + 1),
        );
    }
}

#[test]
fn the_papers_codes() {
    assert_distance(&example("paper_example.txt", 8), Role::Generator, 3, Some(3));
    assert_distance(&example("table1/gf8_30_14.txt", 8), Role::Generator, 14, Some(12));
    let residue = example("table1/qr_223_112.txt", 2);
    for method in methods() {
        assert_eq!(
            search(Problem::new(&residue, Role::Generator), method, Some(31)).upper_bound,
            Some(31)
        );
    }
}

#[test]
fn degenerate_codes() {
    for q in [2, 3, 4, 512] {
        let matrix = |rows: &[&[u16]]| Matrix::from_rows(field(q).0, rows).unwrap();
        assert_distance(&matrix(&[&[0, 0, 0]]), Role::Generator, 0, None);
        assert_distance(&matrix(&[&[0, 0, 0]]), Role::ParityCheck, 3, Some(1));
        assert_distance(&matrix(&[&[1, 0], &[0, 1], &[1, 1]]), Role::Generator, 2, Some(1));
        assert_distance(&matrix(&[&[1, 0], &[0, 1]]), Role::ParityCheck, 0, None);
        assert_distance(
            &matrix(&[&[0, 1, 1, 0], &[0, 0, 0, 0], &[0, 1, 1, 0]]),
            Role::Generator,
            1,
            Some(2),
        );
        assert_distance(&matrix(&[&[1]]), Role::Generator, 1, Some(1));
        assert_distance(&Matrix::zeros(field(q).0, 0, 4).unwrap(), Role::Generator, 0, None);
        assert_distance(&Matrix::zeros(field(q).0, 0, 0).unwrap(), Role::ParityCheck, 0, None);
    }
}

#[test]
fn lengths_and_weights_past_65535() {
    let n = 70_000;
    let rows: Rows = vec![
        (0..n).map(|column| u16::from(column < 68_000)).collect(),
        (0..n).map(|column| u16::from(column % 50 != 0)).collect(),
    ];
    for q in [2, 4] {
        assert_distance(
            &pack(field(q).0, &rows[..1].to_vec(), n),
            Role::Generator,
            1,
            Some(68_000),
        );
        assert_distance(&pack(field(q).0, &rows, n), Role::Generator, 2, Some(1360 + 1960));
    }
    assert_distance(&pack(Field::GF2, &vec![vec![1; n]], n), Role::ParityCheck, n - 1, Some(2));
}

#[test]
fn every_method_and_role_equals_brute_force() {
    let mut dice = Dice(1);
    for _ in 0..300 {
        let (field, gf, k) = small_field(&mut dice);
        let n = 1 + dice.below(2 * k + 8);
        let rows = dice.awkward_matrix(&gf, k, n);
        let (rank, distance) = (gf.basis(&rows).len(), gf.distance(&rows, &[]));
        assert_distance(&pack(field, &rows, n), Role::Generator, rank, distance);
        let checks = pack(field, &gf.kernel(&rows, n), n);
        assert_distance(&checks, Role::ParityCheck, rank, distance);
        assert_eq!(prove(Problem::new(&checks, Role::ParityCheck), 0), distance);
    }
}

#[test]
fn the_check_accepts_exactly_the_words_outside_the_subcode() {
    let mut dice = Dice(2);
    let mut verdicts = [0; 4];
    for _ in 0..400 {
        let (field, gf, k) = small_field(&mut dice);
        let n = k + dice.below(3);
        let rows = dice.awkward_matrix(&gf, k, n);
        let subcode = rows[..dice.below(k + 1)].to_vec();
        let (generator, checks, excluded) =
            (pack(field, &rows, n), pack(field, &gf.kernel(&rows, n), n), pack(field, &subcode, n));
        for word in dice.matrix(gf.q, 5, n).into_iter().chain(rows.clone()) {
            let (verdict, expected) = match () {
                _ if weight(&word) == 0 => (0, Err(Error::ZeroWord)),
                _ if !gf.spans(&rows, &word) => (1, Err(Error::NotInCode)),
                _ if gf.spans(&subcode, &word) => (2, Err(Error::InSubcode)),
                _ => (3, Ok(weight(&word))),
            };
            verdicts[verdict] += 1;
            for problem in [
                Problem::new(&generator, Role::Generator),
                Problem::new(&checks, Role::ParityCheck),
            ] {
                assert_eq!(
                    problem.outside(&excluded).with_code(|code| code.check(&word, &mut vec![0; n])),
                    Ok(expected)
                );
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn bad_arguments_are_errors_that_carry_their_numbers() {
    let gf8 = field(8).0;
    assert_eq!(
        Matrix::from_rows(gf8, &[[1, 8]]),
        Err(Error::Entry { row: 0, column: 1, value: 8, field: gf8 })
    );
    assert_eq!(
        Matrix::from_rows(gf8, &[&[1, 2][..], &[1]]),
        Err(Error::Length { expected: 2, found: 1 })
    );
    for (rows, columns) in
        [(1, (1 << 20) + 1), (1 << 20, 1 << 20), (usize::MAX, usize::MAX), (usize::MAX, 0)]
    {
        assert_eq!(Matrix::zeros(gf8, rows, columns), Err(Error::TooLarge { rows, columns }));
    }
    assert_eq!(Code::workspace_words(gf8, Role::ParityCheck, usize::MAX, usize::MAX), usize::MAX);

    let matrix = example("paper_example.txt", 8);
    let needed = Code::workspace_words(gf8, Role::Generator, 3, 6);
    let mut short = vec![0; needed - 1];
    let refusal = Code::new(&matrix, Role::Generator, Backend::default(), &mut short).unwrap_err();
    assert_eq!(refusal, Error::Workspace { needed, given: needed - 1 });
    let options = GeneticOptions::new();
    let problem = Problem::new(&matrix, Role::Generator);
    for bad in [
        options.parents(1),
        options.parents(9),
        options.population(1),
        options.generations(0),
        options.crossover(1.5),
        options.mutation(f64::NAN),
        options.mutation(-0.1),
    ] {
        assert!(matches!(
            Solver::new().method(Method::Genetic(bad)).solve(problem),
            Err(Error::Option(_))
        ));
    }
    for solver in [
        Solver::new().memory(100),
        Solver::new().words(usize::MAX),
        Solver::new().method(Method::Genetic(options.population(u32::MAX))),
    ] {
        assert!(matches!(solver.solve(problem), Err(Error::Workspace { .. })));
    }
}
