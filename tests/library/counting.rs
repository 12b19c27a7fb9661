//! Counts, through threads, checkpoints, shards and JSON.

use core::ops::ControlFlow;
use std::collections::BTreeSet;
use std::time::Duration;

use mindist::{Record, Role, Settings, Subject};
use mindist_reference::{Dice, Rows, weight};
use serde_json::{Value, json};

use crate::{field, pack, planted, proof_alone, residues, small_field};

fn run(subject: &Subject, change: impl FnOnce(&mut Settings)) -> Record {
    let mut settings = Settings::default();
    (settings.count, settings.threads) = (true, Some(1));
    change(&mut settings);
    settings.run(subject, &|_| ControlFlow::Continue(())).unwrap()
}

fn parsed(record: &Record) -> Value {
    serde_json::from_str(&record.to_json()).unwrap()
}

fn exactly(counts: &[(usize, u64)]) -> Value {
    counts
        .iter()
        .map(|(weight, words)| json!({"weight": weight, "words": words, "exact": true}))
        .collect()
}

#[test]
fn counts_and_lists_are_those_of_brute_force() {
    let mut dice = Dice(1);
    for _ in 0..150 {
        let (field, gf, k) = small_field(&mut dice);
        let n = k + dice.below(10);
        let rows = dice.awkward_matrix(&gf, k, n);
        let mut words = Rows::new();
        gf.each_word(&gf.basis(&rows), n, &mut |word| words.push(word.to_vec()));
        let count =
            |of: usize| words.iter().filter(|word| weight(word) as usize == of).count() as u64;
        let all: Vec<_> =
            (1..=n).map(|of| (of, count(of))).filter(|&(_, words)| words > 0).collect();
        let subject = Subject::linear(pack(field, &rows, n).into(), Role::Generator);
        let (top, lists) = (dice.below(n + 2), dice.below(2) == 0);
        let up_to = all.partition_point(|&(of, _)| of <= top);
        for (count_to, expected) in
            [(None, &all[..all.len().min(1)]), (Some(top as u32), &all[..up_to])]
        {
            let record = run(&subject, |settings| {
                (settings.count_to, settings.words) = (count_to, lists.then_some(1 << 20));
            });
            let json = parsed(&record);
            assert_eq!(json["counts"], exactly(expected), "{rows:?} over {field} to {count_to:?}");
            assert!(subject.verify(&record).unwrap().is_verified);
            match expected.first() {
                Some(&(_, least)) if lists => {
                    let listed = json["words"].as_array().unwrap().iter().map(Value::to_string);
                    let listed = listed.collect::<BTreeSet<_>>().len() as u64;
                    assert_eq!(listed * u64::from(gf.q - 1), least);
                }
                Some(_) => {
                    assert_eq!(json["weight_enumerator"], exactly(&[&[(0, 1)], &all[..]].concat()))
                }
                None => {}
            }
        }
    }
}

#[test]
fn numbers_past_64_bits_survive_json() {
    let hamming = Subject::crc("x^7+x+1", 120).unwrap();
    let json = run(&hamming, |settings| settings.count_to = Some(63)).to_json();
    // A_63 = (C(127, 63) + 127 C(63, 31)) / 128
    assert!(
        json.contains(r#"{"weight":63,"words":93559164226281574604995522172224803,"exact":true}"#)
    );
    assert_eq!(Record::from_json(&json).unwrap().to_json(), json);
}

#[test]
fn shards_add_up_and_a_missing_one_leaves_a_lower_bound() {
    let crc = Subject::crc("0x104C11DB7", 300).unwrap();
    for (subject, top) in [(residues(71), 12), (crc, 6)] {
        let whole =
            run(&subject, |settings| (settings.count_to, settings.threads) = (Some(top), Some(3)));
        let share = |index: u32| {
            let record = run(&subject, |settings| {
                (settings.count_to, settings.shard) = (Some(top), Some((index, 3)));
                settings.memory = Some(64 << 20 << index);
            });
            (index.to_string(), Record::from_json(&record.to_json()).unwrap())
        };
        let shares = [0, 1, 2, 1].map(share);
        let (merged, _) = Record::merge(&shares).unwrap();
        assert_eq!(merged.conclusion(), whole.conclusion());
        assert!(!merged.conclusion().contains(">="));
        let (partial, warnings) = Record::merge(&shares[1..]).unwrap();
        assert_eq!(parsed(&partial)["counts"][0]["exact"], false);
        assert!(warnings.iter().any(|warning| warning.to_string().contains("2 of 3 shares")));
    }
}

#[test]
fn no_shard_calls_a_weight_the_least_when_it_has_counted_a_lighter_word() {
    let (field, gf) = field(2);
    let (mut dice, mut lacked_the_word) = (Dice(1), 0);
    for _ in 0..3 {
        // So small a code is counted whole by every shard, while its proof is divided.
        let rows = planted(&gf, 90, 22, 20, &mut dice);
        let subject = Subject::linear(pack(field, &rows, 90).into(), Role::Generator);
        let whole = crate::run(&subject, &proof_alone());
        for index in 0..4 {
            let mut settings = proof_alone();
            (settings.count, settings.shard) = (true, Some((index, 4)));
            let json = crate::run(&subject, &settings);
            assert_eq!(json["counts"][0]["weight"], whole["upper_bound"]);
            lacked_the_word += usize::from(json["upper_bound"] != whole["upper_bound"]);
        }
    }
    assert!(lacked_the_word > 0);
}

#[test]
fn a_count_that_is_cut_short_again_and_again_ends_with_the_same_numbers() {
    let path = std::env::temp_dir().join(format!("mindist-count-{}", std::process::id()));
    let (subject, mut time) = (residues(71), Duration::from_millis(5));
    let record = loop {
        let record = run(&subject, |settings| {
            (settings.count_to, settings.words) = (Some(15), Some(1000));
            (settings.checkpoint, settings.time) = (Some(path.clone()), Some(time));
        });
        if parsed(&record)["counting"]["complete"] == true {
            break record;
        }
        time += time / 2;
    };
    std::fs::remove_file(path).unwrap();
    assert_eq!(record.conclusion(), "d = 11 (A_11 = 497, A_12 = 2485, A_15 = 47570)");
    assert!(record.report().to_string().contains("497 words of weight 11"));
}

#[test]
fn a_quantum_count_is_of_operators() {
    let rows =
        vec![vec![1, 0, 1, 0, 1, 0, 1], vec![0, 1, 1, 0, 0, 1, 1], vec![0, 0, 0, 1, 1, 1, 1]];
    let checks = || pack(field(2).0, &rows, 7).into();
    let steane = Subject::css(checks(), checks()).unwrap();
    let json = parsed(&run(&steane, |settings| settings.count_to = Some(7)));
    assert_eq!([&json["x"]["counts"], &json["z"]["counts"]], [&exactly(&[(3, 7), (7, 1)]); 2]);
    // An enumerator would count the identity, which is no logical operator.
    assert_eq!(json["z"].get("weight_enumerator"), None);
}
