//! The stepped searches.

use mindist::*;
use mindist_reference::{Dice, weight};

use crate::{example, field, methods, pack, planted, search};

#[test]
fn words_planted_in_random_codes_are_found_over_small_and_large_fields() {
    let mut dice = Dice(1);
    let cases = [
        (2, 200, 100, 12),
        (2, 700, 100, 40),
        (3, 90, 45, 10),
        (4, 80, 40, 11),
        (8, 70, 35, 11),
        (9, 60, 30, 10),
        (17, 60, 30, 10),
        (27, 40, 20, 9),
        (49, 50, 25, 10),
        (256, 50, 25, 11),
        (4096, 50, 25, 11),
        (65521, 30, 15, 9),
    ];
    for (q, n, k, weight) in cases {
        let (field, gf) = field(q);
        let matrix = pack(field, &planted(&gf, n, k, weight, &mut dice), n);
        for method in methods() {
            let outcome =
                search(Problem::new(&matrix, Role::Generator), method, Some(weight as u32));
            assert_eq!(outcome.upper_bound, Some(weight as u32), "{field} {method:?}");
        }
    }
}

/// Whole rounds of collisions find a word far more often than their rows alone would.
#[test]
fn collisions_beat_the_rows_of_the_same_information_sets() {
    let mut dice = Dice(2);
    for (q, n, k, weight) in
        [(2, 200, 100, 18), (3, 100, 50, 16), (8, 80, 40, 16), (9, 70, 35, 15), (256, 60, 30, 15)]
    {
        let (field, gf) = field(q);
        let matrix = pack(field, &planted(&gf, n, k, weight, &mut dice), n);
        let evaluations = |method| {
            (1..=5)
                .map(|seed| {
                    let solver = Solver::new()
                        .method(method)
                        .seed(seed)
                        .target(weight as u32)
                        .evaluations(50_000);
                    solver.solve(Problem::new(&matrix, Role::Generator)).unwrap().evaluations
                })
                .sum::<u64>()
        };
        let (colliding, plain) = (evaluations(Method::Collision), evaluations(methods()[4]));
        assert!(5 * colliding < plain, "{field}: {colliding} against {plain}");
    }
}

fn stepped(code: &Code, options: SearchOptions, tables: usize) -> (Vec<u16>, u64, u64) {
    let mut workspace = vec![u64::MAX; Search::workspace_words(code.size(), &options) + tables];
    let mut search = Search::new(code, &options, &mut workspace).unwrap();
    let mut least = search.weight();
    while search.step() {
        assert!(search.weight() <= least);
        least = search.weight();
    }
    (search.codeword().unwrap().unwrap().to_vec(), search.evaluations(), search.best_evaluation())
}

#[test]
fn a_limit_on_evaluations_cuts_the_same_search_short_on_any_threads() {
    let matrix = pack(Field::GF2, &Dice(8).matrix(2, 200, 400), 400);
    let solve = |evaluations, threads, words| {
        let solver = Solver::new().threads(threads).words(words).evaluations(evaluations);
        let outcome = solver.solve(Problem::new(&matrix, Role::Generator)).unwrap();
        assert_eq!(outcome.evaluations, evaluations);
        let bounds = (outcome.lower_bound, outcome.upper_bound);
        (outcome.words, outcome.best_evaluation, outcome.repeats, outcome.miss_chance, bounds)
    };
    let (mut limit, mut gains) = (30_000, 0);
    while limit > 0 {
        let long = solve(limit, 1, 1);
        assert_eq!(long, solve(limit, 3, 1));
        assert_eq!(solve(limit, 1, 2), solve(limit, 4, 2));
        // The limit falls inside the job that found the word: just after it, and just before.
        let (after, before) = (solve(long.1, 3, 1), solve(long.1.saturating_sub(1), 3, 1));
        assert_eq!((&after.0, after.1), (&long.0, long.1));
        assert!(long.1 == 0 || before.4.1 > long.4.1);
        (limit, gains) = (long.1.saturating_sub(1), gains + 1);
    }
    assert!(gains > 4, "{gains}");
}

#[test]
fn every_back_end_and_thread_count_gives_the_same_word() {
    let mut dice = Dice(3);
    for (q, n, k) in [(2, 300, 150), (3, 90, 40), (8, 80, 40), (9, 50, 25), (1024, 40, 20)] {
        let matrix = pack(field(q).0, &dice.matrix(q, k, n), n);
        for (method, evaluations) in methods().into_iter().zip([5000, 5000, 40, 300, 300]) {
            // Each varies by itself, so a machine with one back end still tries every thread count.
            let solvers = Backend::available()
                .map(|backend| Solver::new().backend(backend).threads(1))
                .chain([2, 3, 7].map(|threads| Solver::new().threads(threads)));
            let outcomes = solvers.map(|solver| {
                solver
                    .method(method)
                    .seed(7)
                    .evaluations(evaluations)
                    .solve(Problem::new(&matrix, Role::Generator))
                    .unwrap()
            });
            let summaries: Vec<_> = outcomes
                .map(|outcome| {
                    (
                        outcome.words,
                        outcome.evaluations,
                        outcome.best_evaluation,
                        outcome.repeats,
                        outcome.stop,
                    )
                })
                .collect();
            assert!(summaries[0].1 == evaluations || summaries[0].4 == Stop::Proven);
            assert!(summaries.iter().all(|summary| *summary == summaries[0]), "GF({q}) {method:?}");
        }
    }
}

#[test]
fn stepping_by_hand_gives_what_threads_give() {
    let matrix = example("bch_255_139.txt", 2);
    let problem = Problem::new(&matrix, Role::Generator);
    for (strategy, method) in [
        (Strategy::Auto, Method::Auto),
        (Strategy::Walk, Method::Walk),
        (Strategy::Collision, Method::Collision),
    ] {
        let options = SearchOptions::new().strategy(strategy).seed(4).target(31);
        let (word, evaluations, found_at) =
            problem.with_code(|code| stepped(code, options, 1 << 18)).unwrap();
        let outcome =
            Solver::new().method(method).seed(4).target(31).threads(3).solve(problem).unwrap();
        assert_eq!(
            (weight(&word), &word, evaluations, found_at),
            (31, &outcome.words[0], outcome.evaluations, outcome.best_evaluation)
        );
    }
}

#[test]
fn a_search_works_in_exactly_the_workspace_it_states_and_in_any_more() {
    let mut dice = Dice(4);
    for q in [2, 5, 16, 64] {
        let (field, gf) = field(q);
        let matrix = pack(field, &planted(&gf, 60, 30, 5, &mut dice), 60);
        let solved = Problem::new(&matrix, Role::Generator).with_code(|code| {
            for strategy in [Strategy::Auto, Strategy::Walk, Strategy::Collision] {
                let options = SearchOptions::new().strategy(strategy).evaluations(3000);
                for tables in [0, 9, 100, 500, 3000] {
                    assert_eq!(weight(&stepped(code, options, tables).0), 5);
                }
                let needed = Search::workspace_words(code.size(), &options);
                assert_eq!(
                    Search::new(code, &options, &mut vec![0; needed - 1]).err(),
                    Some(Error::Workspace { needed, given: needed - 1 })
                );
            }
        });
        solved.unwrap();
    }
}

#[test]
fn words_that_hide_in_structured_subcodes_are_found() {
    let mut dice = Dice(5);
    let (field, gf) = field(2);
    // Two circulant blocks of 210 columns, with a word that repeats every 30 columns.
    let mut periodic = [0; 60];
    dice.permutation(60)[..4].iter().for_each(|&place| periodic[place] = 1);
    let periodic: Vec<u16> =
        (0..420).map(|column| periodic[column / 210 * 30 + column % 30]).collect();
    let shifts = |word: Vec<u16>, count| {
        (0..count).map(move |shift| {
            (0..420)
                .map(|column| word[column / 210 * 210 + (column + shift) % 210])
                .collect::<Vec<u16>>()
        })
    };
    let rows: Vec<_> =
        shifts(dice.matrix(2, 1, 420).remove(0), 210).chain(shifts(periodic, 30)).collect();
    let symmetric = pack(field, &gf.basis(&rows), 420);
    for (matrix, weight) in [(symmetric, 28), (example("table1/gf8_130_75_hard.txt", 8), 28)] {
        let outcome = Solver::new()
            .target(weight)
            .evaluations(30_000)
            .solve(Problem::new(&matrix, Role::Generator))
            .unwrap();
        assert!(outcome.upper_bound <= Some(weight), "{:?}", outcome.upper_bound);
    }
}

/// Of the codes that hold one planted word, the share on which it is missed must match the estimate.
#[test]
fn the_chance_of_a_miss_is_calibrated() {
    let mut dice = Dice(6);
    for (q, n, k, weight, rounds) in [(2, 120, 60, 12, 8), (4, 60, 30, 11, 3)] {
        let (field, gf) = field(q);
        let (mut expected, mut missed, trials) = (0.0, 0, 300);
        for seed in 0..trials {
            // A second word, heavier by one, makes the estimate one about the first.
            let mut rows = planted(&gf, n, k - 1, weight, &mut dice);
            rows.push((0..n).map(|column| u16::from(column >= n - weight - 1)).collect());
            let solver =
                Solver::new().method(Method::Collision).threads(1).seed(seed).evaluations(rounds);
            let outcome =
                solver.solve(Problem::new(&pack(field, &rows, n), Role::Generator)).unwrap();
            missed += u32::from(outcome.upper_bound > Some(weight as u32));
            expected += outcome.miss_chance.unwrap();
        }
        assert!(
            missed > 20 && (f64::from(missed) - expected).abs() < 30.0,
            "{field}: {missed} missed, {expected} expected"
        );
    }
}

#[test]
fn the_fixed_front_runs_the_same_code() {
    const OPTIONS: GeneticOptions = GeneticOptions::new().population(5).generations(50);
    const GF8: Field = match Field::new(8) {
        Ok(field) => field,
        Err(_) => panic!(),
    };
    const WORDS: usize = fixed_words(GF8, Role::Generator, 30, 60, &OPTIONS);
    let matrix = example("table1/gf8_60_30.txt", 8);
    let entry = |row, column| matrix.get(row, column).unwrap();
    let hosted = Solver::new()
        .method(Method::Genetic(OPTIONS))
        .seed(9)
        .solve(Problem::new(&matrix, Role::Generator))
        .unwrap();
    assert_eq!(
        Fixed::<60, WORDS>::new().genetic(GF8, Role::Generator, (30, 60), entry, &OPTIONS, 9),
        Ok(hosted.codeword())
    );
    let refusal =
        Fixed::<60, 10>::new().genetic(GF8, Role::Generator, (30, 60), entry, &OPTIONS, 9).err();
    assert_eq!(refusal, Some(Error::Workspace { needed: WORDS, given: 10 }));
}
