//! The question whether d >= D, with the search turned off.

use std::ops::ControlFlow;

use mindist::*;
use mindist_reference::Dice;

use crate::{field, pack, planted, small_field};

fn ask(bound: u32) -> Solver {
    Solver::new().at_least(bound).evaluations(0).method(Method::Walk).threads(1)
}

#[test]
fn the_answer_equals_brute_force_for_bounds_around_the_distance() {
    let (mut dice, mut stops) = (Dice(1), Vec::new());
    for _ in 0..600 {
        let (field, gf, k) = small_field(&mut dice);
        let n = k + dice.below(40);
        let (matrix, role, distance) = if dice.below(3) > 0 {
            let rows = dice.matrix(gf.q, k, n);
            (pack(field, &rows, n), Role::Generator, gf.distance(&rows, &[]))
        } else {
            let checks = dice.sparse_matrix(gf.q, n + 3 - k, n + 3, 3);
            let basis = gf.kernel(&checks, n + 3);
            let distance = (basis.len() <= k + 1).then(|| gf.distance(&basis, &[])).flatten();
            (pack(field, &checks, n + 3), Role::ParityCheck, distance)
        };
        let Some(distance) = distance else { continue };
        for bound in [0, distance / 2, distance - 1, distance, distance + 1, u32::MAX] {
            let outcome = ask(bound).solve(Problem::new(&matrix, role)).unwrap();
            let (lower, upper) = (outcome.lower_bound.unwrap(), outcome.upper_bound.unwrap());
            assert!(lower <= distance && distance <= upper, "{matrix:?} {bound}");
            assert!(if bound <= distance { lower >= bound } else { upper < bound }, "{matrix:?}");
            stops.push(outcome.stop);
        }
    }
    for stop in [Stop::AtLeast, Stop::Lighter, Stop::Proven] {
        assert!(stops.iter().filter(|&&other| other == stop).count() > 100, "{stop:?}");
    }
}

/// Stages that aim low skip heavier words, so a run that aims higher must not build on them.
#[test]
fn it_proves_no_more_than_was_asked_and_its_checkpoint_hides_no_word() {
    let mut dice = Dice(2);
    for (q, n, k, weight) in [(2, 120, 44, 14), (3, 70, 24, 12)].repeat(8) {
        let matrix = pack(field(q).0, &planted(&field(q).1, n, k, weight, &mut dice), n);
        let (problems, weight) = ([Problem::new(&matrix, Role::Generator)], weight as u32);
        let mut saved = None;
        let asked = ask(weight - 1).run(&problems, None, |progress| {
            saved = Some(progress.checkpoint().to_bytes());
            ControlFlow::Continue(())
        });
        assert_eq!(asked.unwrap()[0].lower_bound, Some(weight - 1));
        let checkpoint = Checkpoint::from_bytes(&saved.unwrap()).unwrap();
        let resumed =
            ask(weight + 1).run(&problems, Some(&checkpoint), |_| ControlFlow::Continue(()));
        assert_eq!(resumed.unwrap()[0].upper_bound, Some(weight));
    }
}
