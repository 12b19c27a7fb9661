use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows, weight};

use super::{Plan, Round, voting_plan};
use crate::information_set::tableau::Tableau;
use crate::random::stream;
use crate::search::collector::Collector;
use crate::testing::{gf, with_code};
use crate::{Code, Role};

const LENGTH: usize = 400;
const DIMENSION: usize = 48;

/// A random binary code whose first rows have these weights.
fn planted(weights: &[usize], dice: &mut Dice) -> Rows {
    let mut rows = dice.matrix(2, DIMENSION, LENGTH);
    for (row, &weight) in rows.iter_mut().zip(weights) {
        row.fill(0);
        dice.permutation(LENGTH)[..weight].iter().for_each(|&column| row[column] = 1);
    }
    rows
}

/// The best plan that votes, with enough exchanges to make its rounds independent.
fn plan(code: &Code, weight: usize) -> Plan {
    let (mut best, size) = (Plan::default(), code.size());
    let rows_alone = Plan::best(size, weight as u32, 0);
    voting_plan::each_plan(rows_alone, size, weight, usize::MAX, |plan| {
        if best.work == 0 || plan.chance / plan.work as f64 > best.chance / best.work as f64 {
            best = plan;
        }
    });
    Plan { exchanges: 8 * DIMENSION as u64, ..best }
}

/// The lightest word of each round, which runs in exactly the memory that its plan states.
fn lightest_words(code: &Code, plan: Plan, rounds: usize) -> Vec<Vec<u16>> {
    let (size, mut rng) = (code.size(), stream(1, 0));
    let mut memory = vec![0; 1 << 14];
    let arena = &mut Arena::new(&mut memory);
    let (mut tableau, mut collector) =
        (Tableau::new(size, arena), Collector::new(LENGTH, 1, arena));
    let mut tables = vec![u64::MAX; Arena::OVERHEAD + plan.voting.unwrap().words(size)];
    tableau.copy_from(&code.base);
    let round = |_| {
        let (mut round, kernels) = (Round::new(plan, false), &code.kernels);
        collector.begin_job(u32::MAX);
        let mut tables = Arena::new(&mut tables);
        while round.step(kernels, &mut tableau, &mut rng, &mut collector, &mut tables.scope()) {}
        assert_eq!(collector.tally.weight, Some(weight(collector.report().codewords)));
        collector.report().codewords.to_vec()
    };
    (0..rounds).map(round).collect()
}

#[test]
fn a_round_that_votes_finds_a_word_as_often_as_its_plan_says() {
    const ROUNDS: usize = 1000;
    for weight in [20, 45] {
        let rows = planted(&[weight], &mut Dice(1));
        with_code(2, &rows, Role::Generator, None, |code| {
            let plan = plan(code, weight);
            let words = lightest_words(code, plan, ROUNDS);
            let found = words.iter().filter(|word| **word == rows[0]).count() as f64;
            let expected = plan.chance * ROUNDS as f64;
            assert!(expected > 50.0 && (found / expected - 1.0).abs() < 0.3, "{found}, {plan:?}");
        });
    }
}

#[test]
fn a_round_that_votes_passes_over_the_subcode() {
    let rows = planted(&[12, 20], &mut Dice(2));
    let subcode = rows[..1].to_vec();
    with_code(2, &rows, Role::Generator, Some(&subcode), |code| {
        let words = lightest_words(code, plan(code, 20), 50);
        assert!(words.iter().all(|word| gf(2).spans(&rows, word) && *word != rows[0]));
        assert!(words.iter().filter(|word| **word == rows[1]).count() > 10);
    });
}
