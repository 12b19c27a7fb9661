//! Clusters, cycles and duality through the solver, with the search turned off.

use std::ops::ControlFlow;

use mindist::*;
use mindist_reference::{Dice, Rows, weight};
use serde_json::{Value, json};

use crate::quantum::{chain, product};
use crate::{example, field, pack, proof_alone, prove, run, unpack};

fn css(q: u32, [hx, hz]: &[Rows; 2]) -> Subject {
    let [hx, hz] = [hx, hz].map(|rows| pack(field(q).0, rows, rows[0].len()).into());
    Subject::css(hx, hz).unwrap()
}

fn gross_code() -> [Rows; 2] {
    ["x", "z"].map(|side| unpack(&example(&format!("bicycle_144_h{side}.mtx"), 2)))
}

fn bounds(result: &Value) -> Value {
    json!(["x", "z"].map(|side| [&result[side]["lower_bound"], &result[side]["upper_bound"]]))
}

fn record(subject: &Subject, settings: &Settings) -> Record {
    settings.run(subject, &|_| ControlFlow::Continue(())).unwrap()
}

/// The checks of a quasi-cyclic code, with three rows of permutation blocks.
fn quasi_cyclic(q: u32, cycle: usize, blocks: usize, dice: &mut Dice) -> Rows {
    let mut checks = vec![vec![0; cycle * blocks]; 3 * cycle];
    for (band, block) in (0..3).flat_map(|band| (0..blocks).map(move |block| (band, block))) {
        let (shift, value) = (dice.below(cycle), dice.nonzero(q));
        for row in 0..cycle {
            checks[band * cycle + row][block * cycle + (row + shift) % cycle] = value;
        }
    }
    checks
}

#[test]
fn clusters_in_any_memory_agree_with_enumeration_on_codes_too_large_for_brute_force() {
    let mut dice = Dice(1);
    for (q, cycle, blocks) in [(2, 13, 5), (2, 12, 5), (2, 11, 6), (3, 7, 5), (4, 5, 5)].repeat(8) {
        let ((field, gf), n) = (field(q), cycle * blocks);
        let checks = quasi_cyclic(q, cycle, blocks, &mut dice);
        let generator = pack(field, &gf.kernel(&checks, n), n);
        let distance = prove(Problem::new(&generator, Role::Generator), 1 << 16);

        let entries = checks.iter().enumerate().flat_map(|(row, entries)| {
            entries.iter().enumerate().map(move |(column, &value)| (row, column, value))
        });
        let matrix = SparseMatrix::from_entries(field, checks.len(), n, entries).unwrap();
        let shift: Vec<u32> =
            (0..n).map(|c| (c / cycle * cycle + (c + 1) % cycle) as u32).collect();
        let mut memory = vec![0; 1 << 14];
        let code = SparseCode::new(&matrix, Backend::default(), &mut memory).unwrap();
        let code = code.with_symmetries(&shift, &mut [0; 1 << 10]).unwrap();
        let least = Prover::sparse_words(&code);
        assert!(Prover::sparse(&code, &mut vec![0; least - 1]).is_err());
        let mut workspace = vec![u64::MAX; least + dice.pick(&[0, 150, 500, 1 << 18])];
        let mut prover = Prover::sparse(&code, &mut workspace).unwrap();
        while prover.step() {
            assert!(prover.lower_bound() <= distance);
        }
        assert_eq!(prover.lower_bound(), distance);
        assert_eq!(prover.codeword().unwrap().map(weight), distance);
    }
}

#[test]
fn toric_and_planar_codes_are_proven_by_cycles() {
    for (q, is_ring, expected) in
        [(2, true, [7, 7]), (3, true, [7, 7]), (2, false, [10, 7]), (4, false, [10, 7])]
    {
        let gf = field(q).1;
        let code = product(&gf, &chain(&gf, 7, is_ring), &chain(&gf, 10, is_ring));
        let result = run(&css(q, &code), &proof_alone());
        assert_eq!(bounds(&result), json!(expected.map(|distance| [distance; 2])));
        assert_eq!(
            [&result["x"]["proof"]["method"], &result["z"]["proof"]["method"]],
            ["cycles"; 2]
        );
        assert!(is_ring || result["z"]["proof"]["by_duality"].is_null());
    }
}

#[test]
fn a_duality_proves_one_side_for_both_in_any_order_of_the_qubits() {
    let order = Dice(2).permutation(144);
    let shuffle = |row: &Vec<u16>| order.iter().map(|&qubit| row[qubit]).collect();
    let code = gross_code().map(|rows| rows.iter().map(shuffle).collect());
    let result = run(&css(2, &code), &proof_alone());
    assert_eq!(bounds(&result), json!([[12, 12], [12, 12]]));
    let [x, z] = ["x", "z"].map(|side| &result[side]["proof"]);
    assert_eq!([&x["by_duality"], &z["by_duality"]], [&Value::Null, &json!(true)]);
    assert_eq!(x["cuts"], json!(["cover", "lookup", "half", "ties", "symmetry", "images"]));
}

#[test]
fn shards_with_different_upper_bounds_prove_a_quantum_code_together() {
    let gf = field(2).1;
    let toric = product(&gf, &chain(&gf, 8, true), &chain(&gf, 8, true));
    for (code, distance) in [(gross_code(), 12), (toric, 8)] {
        let subject = css(2, &code);
        let shard = |index| {
            let mut settings = proof_alone();
            (settings.shard, settings.evaluations) =
                (Some((index, 3)), Some(u64::from(index) * 500));
            (index.to_string(), record(&subject, &settings))
        };
        let merged = |shards: &[(String, Record)]| -> Value {
            let (merged, _) = Record::merge(shards).unwrap();
            assert!(subject.verify(&merged).unwrap().is_verified);
            serde_json::from_str(&merged.to_json()).unwrap()
        };
        let shards = [0, 1, 2].map(shard);
        assert_eq!(bounds(&merged(&shards)), json!([[distance, distance], [distance, distance]]));
        assert!(merged(&shards[1..])["lower_bound"].as_u64() < Some(distance));
    }
}

/// With no search, the prover lowers its own upper bound and gives up stages for that.
#[test]
fn threads_and_back_ends_do_not_change_the_word_that_a_proof_finds() {
    let mut dice = Dice(3);
    for _ in 0..4 {
        let checks = pack(Field::GF2, &dice.sparse_matrix(2, 110, 170, 3), 170);
        let solver = Solver::new().prove(true).evaluations(0);
        let words =
            |solver: Solver| solver.solve(Problem::new(&checks, Role::ParityCheck)).unwrap().words;
        let alone = words(solver.clone().threads(1));
        assert_eq!(words(solver.threads(3).backend("portable".parse().unwrap())), alone);
    }
}
