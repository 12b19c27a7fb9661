//! Detector error models, against brute force over all sets of faults.

use std::collections::BTreeSet;
use std::path::Path;

use mindist::io::Reader;
use mindist::{Record, Settings, Subject};
use mindist_reference::{Dice, Rows};
use serde_json::{Value, json};

use crate::{field, pack, proof_alone, run};

fn read(text: &str) -> Result<Subject, String> {
    let subject = Subject::read(&Reader::new(), Path::new("model"), text.as_bytes());
    subject.map_err(|error| error.to_string())
}

/// A fault's detectors in the low bits, and its observables above them.
type Symptom = u32;
const DETECTORS: u32 = 10;

/// The fewest faults that flip an observable alone, by a breadth-first search of all symptoms.
fn brute_force(faults: &[Symptom]) -> Option<u64> {
    let (mut seen, mut layer) = (BTreeSet::from([0]), vec![0]);
    for count in 1..=faults.len() as u64 {
        let sums = layer.iter().flat_map(|sum| faults.iter().map(move |fault| sum ^ fault));
        layer = sums.filter(|&sum| seen.insert(sum)).collect();
        if layer.iter().any(|sum| sum % (1 << DETECTORS) == 0) {
            return Some(count);
        }
    }
    None
}

fn line(fault: Symptom, probability: f64) -> String {
    let target = |bit: u32| match bit.checked_sub(DETECTORS) {
        Some(observable) => format!(" L{observable}"),
        None => format!(" D{bit}"),
    };
    let targets: String = (0..32).filter(|bit| fault >> bit & 1 == 1).map(target).collect();
    format!("error({probability}){targets}\n")
}

/// Faults of two bases, which take the even and the odd detectors, and sums of one of each. Some of
/// the first are left out, so that a basis alone may have too low a distance.
fn two_bases(dice: &mut Dice) -> Vec<Symptom> {
    let observed = 1 + dice.below(2);
    let bases = [0, 1].map(|basis| {
        let detector =
            |place: usize| if place % 6 == 5 { 0 } else { 1 << (2 * (place % 6) + basis) };
        let mut faults: Vec<Symptom> =
            (0..6).map(|place| detector(place) ^ detector(place + 1)).collect();
        faults[0] |= u32::from(basis < observed) << (DETECTORS + basis as u32);
        for _ in 0..dice.below(3) {
            let fault = faults[dice.below(6)] ^ faults[dice.below(6)] ^ faults[dice.below(6)];
            faults.push(fault);
        }
        faults
    });
    let (mut faults, gaps) = (bases.concat(), dice.below(3));
    (0..gaps).for_each(|_| _ = faults.swap_remove(dice.below(faults.len())));
    faults.extend((0..dice.below(50)).map(|_| dice.pick(&bases[0]) ^ dice.pick(&bases[1])));
    faults
}

#[test]
fn models_equal_brute_force_whether_or_not_a_basis_is_exact() {
    let (mut dice, mut inexact, mut undefined) = (Dice(1), 0, 0);
    for case in 0..300 {
        let mut faults = two_bases(&mut dice);
        if case % 4 == 0 {
            let mut symptom = || (0..3).fold(0, |sum, _| sum ^ 1 << dice.below(12));
            faults = (0..14).map(|_| symptom()).collect();
        }
        faults.push(dice.pick(&faults));
        let impossible = line(1 << DETECTORS, 0.0);
        let lines = (2..).zip(&faults).map(|(place, &fault)| line(fault, 1.0 / f64::from(place)));
        let text = impossible + &lines.collect::<String>();
        let (subject, distance) = (read(&text).unwrap(), brute_force(&faults));
        let searching = (case % 5 == 1).then(Settings::default);
        for settings in searching.into_iter().chain([proof_alone()]) {
            let result = run(&subject, &settings);
            let bounds = ["lower_bound", "upper_bound"].map(|name| result[name].as_u64());
            assert_eq!((bounds, &result["n"]), ([distance; 2], &json!(faults.len() + 1)), "{text}");
            let support = result["support"].as_array().into_iter().flatten();
            let sum = support.fold(0, |sum, at| sum ^ faults[at.as_u64().unwrap() as usize - 1]);
            assert_eq!((sum % (1 << DETECTORS), sum != 0), (0, distance.is_some()), "{text}");
            inexact += usize::from(result["input"].to_string().contains("only gives a lower"));
        }
        undefined += usize::from(distance.is_none());
    }
    assert!(inexact > 25 && undefined > 2, "{inexact} {undefined}");
}

/// Rounds of the checks 1 + x + x^3 of the Hamming code, whose measurements may fail.
fn hamming_memory(rounds: usize) -> String {
    let data = |bit: usize| {
        let checks = (0..7).filter(|check| [0, 2, 3, 4].contains(&((7 + bit - check) % 7)));
        let targets: String = checks.map(|check| format!(" D{check}")).collect();
        format!("error(0.01){targets}{}\n", if bit == 0 { " L0" } else { "" })
    };
    let data: String = (0..7).map(data).collect();
    let measurements: String =
        (0..7).map(|at| format!("error(0.01) D{at} D{}\n", at + 7)).collect();
    format!("repeat {rounds} {{\n{data}{measurements}shift_detectors 7\n}}\n{data}")
}

#[test]
fn equal_rounds_make_one_window_and_fold_into_a_bound() {
    let subject = read(&hamming_memory(20)).unwrap();
    let result = run(&subject, &proof_alone());
    assert_eq!((&result["n"], &result["lower_bound"]), (&json!(287), &json!(3)));
    let account = result["input"].to_string();
    assert!(account.contains("21 rounds give 3 distinct windows"), "{account}");
    assert!(account.contains("time folded"), "{account}");
}

#[test]
fn blocks_shifts_tags_and_separators_are_read_as_stim_reads_them() {
    let text = "detector(1, 2) D0\nerror[#{](.1) D0 l2 # }\nREPEAT[x] 2 { repeat 0 {\nerror(1) L5\n\
                shift_detectors 7\n} repeat 2{\n\terror(1e-3) D0 D9 ^ d9 D1\nshift_detectors(0, 1) 1\n}\n\
                } repeat 1000000000000 {\nshift_detectors 0\n}\nerror(0.5)\nerror(0.5) D0";
    let result = run(&read(text).unwrap(), &proof_alone());
    assert_eq!([&result["n"], &result["k"]], [7, 6]);
    assert_eq!(result["support"], json!([0, 1, 2, 3, 4, 6]));
    assert_eq!(result["explanation"][4], "4: error(0.001) D3 D12 ^ D12 D4  # line 7");

    let far = "error(0.1) D1000000000000000 L4000000000\nerror(0.1) D1000000000000000";
    assert_eq!(run(&read(far).unwrap(), &proof_alone())["upper_bound"], 2);
    assert_eq!(run(&read("detector D0").unwrap(), &proof_alone())["upper_bound"], Value::Null);
}

#[test]
fn faults_in_a_model_are_named() {
    let endless = "repeat 5000 {\nrepeat 5000 {\nerror(0.1) D0\n}\n}";
    for (text, phrase) in [
        ("error(1.5) D0", "line 1: `1.5` is not a probability"),
        ("error(0.1) D0\nerror D0", "line 2: `` is not a probability"),
        ("error(0.1) D0 ^", "between two targets"),
        ("error(0.1) D0^D1", "`D0^D1` is not a target"),
        ("error(0.1) D-1", "not a target"),
        ("error(0.1 D0", ") is missing"),
        ("error(0.1) D0\nmeasure 1", "line 2: `measure 1` is not an instruction"),
        ("error(0.1) D0\ndetector L0", "not a detector"),
        ("repeat 2 {\nerror(0.1) D0", "line 1: this repeat block is never closed"),
        ("error(0.1) D0\n}", "closes no repeat"),
        (endless, "line 1: the model unrolls past the limit"),
        ("repeat 9999999999 {\nshift_detectors 9999999999\n}", "limit"),
        ("H 0\nM 0\nDETECTOR rec[-1]", "stim analyze_errors"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.contains(phrase), "{error}");
    }
}

#[test]
fn verify_refuses_faults_that_are_seen_or_cannot_happen() {
    let subject =
        read("error(0.1) D0 L0\nerror(0.1) D0\nerror(0) D0\nerror(0.1) D1\nerror(0.1) D0").unwrap();
    let mut result = run(&subject, &proof_alone());
    for (support, phrase) in [
        ([0, 2], "probability 0"),
        ([0, 3], "flip D0"),
        ([1, 4], "no observable"),
        ([0, 5], "no error 5"),
    ] {
        result["support"] = json!(support);
        let verdict = subject.verify(&Record::from_json(&result.to_string()).unwrap()).unwrap();
        assert!(
            !verdict.is_verified && verdict.finding.to_string().contains(phrase),
            "{verdict:?}"
        );
    }
}

#[test]
fn observables_beside_checks_equal_brute_force_over_any_field() {
    let mut dice = Dice(2);
    for _ in 0..200 {
        let ((field, gf), n) = (field(dice.pick(&[2, 2, 3, 4])), 4 + dice.below(6));
        let (checks, observables) =
            (dice.sparse_matrix(gf.q, n - 2, n, 2), dice.sparse_matrix(gf.q, 2, n, 1));
        let unseen: Rows = gf.kernel(&[&checks[..], &observables].concat(), n);
        let distance = gf.distance(&gf.kernel(&checks, n), &unseen).map(u64::from);
        let subject =
            Subject::observed(pack(field, &checks, n).into(), pack(field, &observables, n).into());
        let result = run(&subject.unwrap(), &proof_alone());
        assert_eq!(["lower_bound", "upper_bound"].map(|name| result[name].as_u64()), [distance; 2]);
    }
}
