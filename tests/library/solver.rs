//! The host front: stopping, lists of words, repeated runs and checkpoints.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::time::Duration;

use mindist::*;
use mindist_reference::Dice;

use crate::{cyclic, example, field, methods, pack, planted};

#[test]
fn each_limit_ends_a_run_and_is_named() {
    let hard = pack(Field::GF2, &Dice(1).matrix(2, 200, 400), 400);
    let stop = |solver: Solver| solver.solve(Problem::new(&hard, Role::Generator)).unwrap().stop;
    for method in methods() {
        assert_eq!(stop(Solver::new().method(method).time(Duration::ZERO)), Stop::Time);
        assert_eq!(stop(Solver::new().method(method).evaluations(0)), Stop::Evaluations);
        assert_eq!(stop(Solver::new().method(method).target(80)), Stop::Target);
    }
    assert_eq!(
        stop(Solver::new().method(Method::Genetic(GeneticOptions::new().generations(2)))),
        Stop::Generations
    );
    let interrupted = Solver::new()
        .prove(true)
        .run(&[Problem::new(&hard, Role::Generator)], None, |_| ControlFlow::Break(()))
        .unwrap();
    assert!(
        interrupted[0].stop == Stop::Interrupted
            && interrupted[0].lower_bound < interrupted[0].upper_bound
    );

    let easy = pack(Field::GF2, &planted(&field(2).1, 100, 50, 6, &mut Dice(1)), 100);
    let outcome = Solver::new()
        .method(Method::Collision)
        .solve(Problem::new(&easy, Role::Generator))
        .unwrap();
    assert_eq!(
        (outcome.stop, outcome.lower_bound, outcome.upper_bound),
        (Stop::Confident, Some(1), Some(6))
    );
    assert_eq!(
        Solver::new().solve(Problem::new(&easy, Role::Generator)).unwrap().distance(),
        Some(6)
    );
}

#[test]
fn the_lightest_words_are_listed_once_each_up_to_scalars() {
    let binary = cyclic(2, 23, "x^11+x^9+x^7+x^6+x^5+x+1");
    let ternary = cyclic(3, 11, "x^5+x^4-x^3+x^2-1");
    let hamming = cyclic(2, 31, "x^5+x^2+1");
    for (matrix, weight, count) in [(&binary, 7, 253), (&ternary, 5, 66), (&hamming, 3, 155)] {
        for (wanted, listed) in [(10, 10), (1000, count)] {
            let outcome =
                Solver::new().words(wanted).solve(Problem::new(matrix, Role::Generator)).unwrap();
            let supports: BTreeSet<Vec<bool>> = outcome
                .words
                .iter()
                .map(|word| word.iter().map(|&entry| entry != 0).collect())
                .collect();
            assert_eq!(
                (outcome.distance(), outcome.words.len(), supports.len()),
                (Some(weight), listed, listed)
            );
        }
    }
}

#[test]
fn repeated_runs_differ_from_each_other_but_not_with_the_threads() {
    let matrix = example("table1/gf8_90_50.txt", 8);
    let problem = Problem::new(&matrix, Role::Generator);
    let solver = Solver::new().method(Method::Genetic(GeneticOptions::new().generations(5)));
    let words = |threads| -> Vec<_> {
        let runs = solver
            .clone()
            .threads(threads)
            .repeat(&[problem], 8, |_| ControlFlow::Continue(()))
            .unwrap();
        runs.into_iter().map(|mut outcomes| outcomes.remove(0).words).collect()
    };
    let alone = words(1);
    assert_eq!(alone, words(3));
    assert_eq!(alone[0], solver.solve(problem).unwrap().words);
    assert_eq!(alone.iter().collect::<BTreeSet<_>>().len(), 8);
}

fn run_saving(
    solver: &Solver,
    problem: Problem,
    resume: Option<&Checkpoint>,
) -> Result<(Outcome, Checkpoint), Error> {
    let mut bytes = Vec::new();
    let outcomes = solver.run(&[problem], resume, |progress| {
        bytes = progress.checkpoint().to_bytes();
        ControlFlow::Continue(())
    });
    Ok((outcomes?.remove(0), Checkpoint::from_bytes(&bytes).unwrap()))
}

#[test]
fn a_proof_that_is_stopped_again_and_again_still_finds_its_planted_word() {
    let mut dice = Dice(2);
    let dense =
        (pack(Field::GF2, &planted(&field(2).1, 120, 50, 14, &mut dice), 120), Role::Generator);
    let sparse = (pack(Field::GF2, &dice.sparse_matrix(2, 130, 200, 3), 200), Role::ParityCheck);
    for (matrix, role) in [dense, sparse] {
        let (problem, solver) =
            (Problem::new(&matrix, role), Solver::new().prove(true).evaluations(0));
        let distance = solver.solve(problem).unwrap().distance();
        let (mut saved, mut lower) = (None, None);
        for turn in 0.. {
            let solver = solver
                .clone()
                .time(Duration::from_micros(300 * turn))
                .threads(1 + turn as usize % 3)
                .memory(dice.pick(&[256 << 20, 256 << 20, 8 << 20]));
            let (outcome, checkpoint) = run_saving(&solver, problem, saved.as_ref()).unwrap();
            assert!(lower <= outcome.lower_bound && outcome.lower_bound <= distance);
            (saved, lower) = (Some(checkpoint), outcome.lower_bound);
            if outcome.stop == Stop::Proven {
                assert!(outcome.distance() == distance && turn > 0);
                break;
            }
        }
    }
}

#[test]
fn work_counts_carry_on_and_foreign_checkpoints_are_refused() {
    let (matrix, other) =
        (example("table1/gf8_90_50.txt", 8), example("table1/gf8_90_50_hard.txt", 8));
    let problem = Problem::new(&matrix, Role::Generator);
    for method in methods() {
        let solver = Solver::new().method(method);
        let (first, saved) = run_saving(&solver.clone().evaluations(50), problem, None).unwrap();
        let (same, _) = run_saving(&solver.clone().evaluations(50), problem, Some(&saved)).unwrap();
        assert_eq!(
            (&same.words, same.evaluations, same.best_evaluation),
            (&first.words, 50, first.best_evaluation)
        );
        let (more, _) = run_saving(&solver.clone().evaluations(90), problem, Some(&saved)).unwrap();
        assert!(
            more.evaluations == 90
                && more.upper_bound <= first.upper_bound
                && more.elapsed > first.elapsed
        );

        let refusal = |solver: Solver, problem| {
            run_saving(&solver.evaluations(60), problem, Some(&saved)).err()
        };
        assert_eq!(
            refusal(solver.clone(), Problem::new(&other, Role::Generator)),
            Some(Error::ForeignCheckpoint("code"))
        );
        assert_eq!(
            refusal(solver.clone(), Problem::new(&matrix, Role::ParityCheck)),
            Some(Error::ForeignCheckpoint("code"))
        );
        assert_eq!(
            refusal(solver.clone().shard(1, 2), problem),
            Some(Error::ForeignCheckpoint("shard"))
        );

        let bytes = saved.to_bytes();
        for place in (0..bytes.len()).step_by(7) {
            let mut damaged = bytes.clone();
            damaged[place] ^= 1;
            assert!(
                Checkpoint::from_bytes(&damaged).is_err()
                    && Checkpoint::from_bytes(&bytes[..place]).is_err()
            );
        }
    }
}

/// An observer may hand its view of a run to another thread, as it could in the first release.
#[test]
fn progress_can_be_read_from_another_thread() {
    let matrix = pack(Field::GF2, &Dice(1).matrix(2, 4, 8), 8);
    let mut seen = 0;
    let observe = |progress: &Progress| {
        seen =
            std::thread::scope(|scope| scope.spawn(|| progress.statuses().len()).join().unwrap());
        core::ops::ControlFlow::Continue(())
    };
    Solver::new().run(&[Problem::new(&matrix, Role::Generator)], None, observe).unwrap();
    assert_eq!(seen, 1);
}
