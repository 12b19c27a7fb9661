//! What a run prints, and how it ends.

use std::process::Stdio;

use serde_json::json;

use crate::{Folder, assert_says, root, texts};

#[test]
fn the_json_has_the_fields_that_scripts_rely_on() {
    let mut result = Folder::new().json(
        "@paper_example.txt --field 8 --method ga --generations 3 --seed 5 --backend portable",
    );
    let object = result.as_object_mut().unwrap();
    assert!(
        object["seconds"].is_f64()
            && object["codeword"].as_array().unwrap().len() == 6
            && object["permutation"].is_array()
    );
    let expected = json!({
        "format": 1, "kind": "linear", "n": 6, "k": 3, "q": 8, "modulus": 11, "lower_bound": 1, "upper_bound": 3, "exact": false,
        "method": "ga", "seed": 5, "backend": "portable", "evaluations": 60, "stop": "generations", "best_generation": 0,
    });
    object.retain(|key, _| expected.get(key).is_some());
    assert_eq!(result, expected);
}

#[test]
fn the_report_says_what_was_read_and_how_far_to_trust_it() {
    let folder = Folder::new();
    let sample = std::fs::read_to_string(root().join("examples/codes/table1/gf8_90_50_hard.txt"));
    folder.write("untitled.txt", sample.unwrap().split_once('\n').unwrap().1);
    let (report, errors) = folder.run(0, "untitled.txt --field 8 --evaluations 2000");
    assert_says(
        &report,
        &[
            "50 x 90 generator matrix over GF(8) with modulus x^3+x+1",
            "is an upper bound",
            "checked against the matrix",
            "an estimate, not a bound",
        ],
    );
    assert_says(&errors, &["taken as a generator matrix"]);
    assert_eq!(errors.lines().count(), 1, "progress is for terminals only");
    assert_says(
        &folder.run(0, "@table1/gf8_30_14.txt --field 8 --prove").0,
        &["d = 12, proven.", "Brouwer-Zimmermann"],
    );
}

#[test]
fn every_word_has_its_support_and_a_long_one_is_shown_by_it() {
    let folder = Folder::new();
    folder.write("long.txt", format!("01{}1\n", "0".repeat(997)));
    assert_says(&folder.run(0, "long.txt").0, &["its columns, from 1:\n          2 1000\n"]);
    let result = folder.json("long.txt --words 5");
    assert_eq!([&result["support"], &result["supports"]], [&json!([1, 999]), &json!([[1, 999]])]);
    folder.write("hx.txt", "110\n011\n");
    folder.write("hz.txt", "");
    let css = folder.json("--hx hx.txt --hz hz.txt");
    assert_eq!([&css["kind"], &css["z"]["support"]], [&json!("css"), &json!([0, 1, 2])]);
    assert_eq!(css["support"], css["x"]["support"]);
}

#[test]
fn at_least_answers_for_the_minimum_over_the_sides() {
    let folder = Folder::new();
    let gross = "--hx @bicycle_144_hx.mtx --hz @bicycle_144_hz.mtx";
    let yes = folder.json(&format!("{gross} --at-least 8"));
    assert_eq!([&yes["stop"], &yes["lower_bound"]], [&json!("at-least"), &json!(8)]);
    let no = folder.json(&format!("{gross} --at-least 14"));
    assert_eq!([&no["stop"], &no["upper_bound"]], [&json!("lighter"), &json!(12)]);
    // dX is 1 and dZ is 3.
    folder.write("hx.txt", "110\n011\n");
    folder.write("hz.txt", "");
    for (line, answer) in [
        ("--hx hx.txt --hz hz.txt --at-least 2", "No: d >= 2 is false"),
        ("--hx hx.txt --hz hz.txt --at-least 2 --side z", "Yes: dZ >= 2 is proven"),
        ("@bch_255_139.txt --at-least 31 --time 0", "Undecided"),
    ] {
        assert_says(&folder.run(0, line).0, &[answer]);
    }
}

#[test]
fn runs_give_a_histogram_and_a_plot() {
    let (folder, line) =
        (Folder::new(), "@table1/gf8_90_50.txt --field 8 --generations 5 --runs 30");
    let tallies = folder.json(line)["runs"]["distribution"].as_array().unwrap().clone();
    assert!(
        tallies.len() > 1
            && tallies.iter().map(|tally| tally["runs"].as_u64().unwrap()).sum::<u64>() == 30
    );
    assert_says(&folder.run(0, &format!("{line} --plot runs.svg")).0, &["mean generation", "####"]);
    assert_says(
        &String::from_utf8(folder.read("runs.svg")).unwrap(),
        &["<svg", "30 runs", "least weight found"],
    );
    folder.write("zero.txt", "0 0\n");
    for source in ["@table1/gf8_30_14.txt --field 8", "zero.txt", "zero.txt --runs 2"] {
        assert_eq!(folder.run(0, &format!("{source} --generator --plot bounds.svg")).1, "");
        assert_says(&String::from_utf8(folder.read("bounds.svg")).unwrap(), &["</svg>"]);
    }
    let (report, errors) = folder.run(0, "zero.txt --plot no/such/folder.svg");
    assert_says(&(report + &errors), &["undefined", "the plot could not be written"]);
}

#[test]
fn bad_usage_is_status_2_and_names_the_option() {
    let folder = Folder::new();
    let cases = [
        ("--time soon", "--time"),
        ("--threads 0", "--threads"),
        ("--shard 4/4", "below N"),
        ("--backend mmx", "portable"),
        ("--memory 1K", "--memory"),
        ("--crossover 1.5", "from 0 to 1"),
        ("--method walk --population 5", "--method ga"),
        ("--side x", "CSS"),
        ("--plot code.txt", ".svg"),
        ("--generator --parity-check", "--parity-check"),
    ];
    for (options, cause) in cases {
        assert_says(&folder.run(2, &format!("@paper_example.txt --field 8 {options}")).1, &[cause]);
    }
    assert_says(&folder.run(2, "no\u{1b}[2Jfile").1, &["no\\u{1b}[2Jfile"]);
    assert!(folder.run(0, "--help").0.starts_with("Examples:"));
    assert_says(&folder.run(0, "--help-all").0, &["--checkpoint <FILE>"]);
    assert_says(&folder.run(0, "completions bash").0, &["--parity-check"]);
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_same_status() {
    let folder = Folder::new();
    folder.save("other.json", "@paper_example.txt --field 8");
    for (status, line) in [
        (0, "@paper_example.txt --field 8 --generator"),
        (0, "@paper_example.txt --field 8 --generator --json"),
        (0, "convert @bch_255_139.txt --to gap"),
        (0, "completions zsh"),
        (1, "verify @bch_255_139.txt --generator --result other.json"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let child = folder.command(line).stdout(writer).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(texts(status, child.wait_with_output().unwrap()).1, "");
    }
}
