//! Cluster search alone against brute force, however its tree is cut into units and shards.

use std::vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows};

use super::{Grower, Stage};
use crate::prove::shard::Shard;
use crate::prove::state::ProofState;
use crate::prove::witness::Witness;
use crate::testing::{gf, with_code};
use crate::{Code, Role};

/// The least weight that the shards of one stage find, and whether symmetry spared any roots.
fn lightest(code: &Code, weight: u32, dice: &mut Dice) -> (Option<u32>, bool) {
    let [mut own, mut memory] = [(); 2].map(|()| vec![u64::MAX; 1 << 13]);
    let graph = ProofState::new(code, Shard::WHOLE, 1 << 12, Arena::new(&mut own)).graph.unwrap();
    let most_depth = if code.field().order() > 4 { 2 } else { 4 };
    let stage =
        Stage { weight, depth: dice.below(weight.min(most_depth) as usize) as u32, work: 0.0 };
    let (units, count) = (stage.units(code, &graph), dice.pick(&[1, 3]));
    let mut arena = Arena::new(&mut memory);
    let mut witness = Witness::new(code, 1, &mut arena);
    witness.begin(u32::MAX, 0);
    for index in 0..count {
        let (mut grower, middle) =
            (Grower::new(code, graph, Shard { index, count }), dice.below(units as usize) as u64);
        for range in [middle..units, 0..middle] {
            grower.begin(&stage, range);
            while grower.step(&mut witness, &mut arena) {}
        }
    }
    let report = witness.report();
    if let Some(found) = report.tally.weight {
        assert_eq!(code.check(report.words, &mut vec![0; code.length()]), Ok(found));
    }
    (report.tally.weight, graph.roots.len() < code.length())
}

/// Every shift of sparse checks, within blocks of `cycle` columns.
fn circulant(checks: &Rows, cycle: usize) -> Rows {
    let shifted = |row: &[u16], shift: usize| {
        (0..row.len())
            .map(|column| row[column / cycle * cycle + (column + shift) % cycle])
            .collect()
    };
    checks.iter().flat_map(|row| (0..cycle).map(move |shift| shifted(row, shift))).collect()
}

#[test]
fn a_stage_finds_the_lightest_word_exactly_when_it_is_within_its_weight() {
    let (mut dice, mut symmetric, mut heavy) = (Dice(1), 0, 0);
    for _ in 0..2500 {
        let (q, most) = dice.pick(&[(2, 9), (2, 9), (3, 5), (4, 4), (5, 4), (9, 3)]);
        let (gf, cycle) = (gf(q), dice.pick(&[1, 1, 3, 4]));
        let rows = (4 + dice.below(12)) / cycle;
        let n = (rows * cycle + 1 + dice.below(most)).next_multiple_of(cycle);
        let column_weight = (2 + dice.below(3)).min(rows);
        let mut checks = dice.sparse_matrix(q, rows, n, column_weight);
        checks.iter_mut().flatten().for_each(|entry| *entry *= u16::from(dice.below(cycle) == 0));
        let checks = circulant(&checks, cycle);
        let words = gf.kernel(&checks, n);
        if words.len() > most + 1 {
            continue;
        }
        let subcode = circulant(&words[..dice.below(2)].to_vec(), dice.pick(&[1, cycle]));
        let Some(distance) =
            gf.distance(&words, &subcode).filter(|&distance| distance <= 18 / q + 3)
        else {
            continue;
        };
        with_code(q, &checks, Role::ParityCheck, Some(&subcode), |code| {
            let (found, is_symmetric) = lightest(code, distance, &mut dice);
            assert_eq!(found, Some(distance), "GF({q}) {checks:?}");
            if distance > 1 {
                assert_eq!(lightest(code, distance - 1, &mut dice).0, None);
            }
            symmetric += usize::from(is_symmetric);
            heavy += usize::from(distance >= 5);
        });
    }
    assert!(symmetric > 200 && heavy > 200, "{symmetric} {heavy}");
}
