//! The sample files in `tests/inputs`, and input that is not a file.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{Folder, assert_says, root, texts};

#[test]
fn every_sample_gives_its_value_or_its_error() {
    let (folder, inputs) = (Folder::new(), root().join("tests/inputs"));
    let table = std::fs::read_to_string(inputs.join("cases.tsv")).unwrap();
    for case in table.lines().skip(1) {
        let [file, flags, expected] = case.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let mut command = folder.command("--json");
        let output = command
            .arg(inputs.join(file))
            .args(flags.split(' ').filter(|&flag| flag != "-"))
            .output()
            .unwrap();
        if let Some(cause) = expected.strip_prefix("error: ") {
            assert_says(&texts(2, output).1.to_lowercase(), &[cause]);
            continue;
        }
        let result: Value = serde_json::from_str(&texts(0, output).0).unwrap();
        let found = format!(
            "n={} k={} q={} d={}",
            result["n"], result["k"], result["q"], result["upper_bound"]
        );
        assert_eq!(
            (found.replace("null", "none").as_str(), &result["exact"]),
            (expected, &json!(true)),
            "{case}"
        );
    }
    assert!(table.lines().count() > 60);
}

#[test]
fn standard_input_polynomials_and_shifts_are_codes() {
    let folder = Folder::new();
    let mut child =
        folder.command("- --quiet").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"110\n011\n").unwrap();
    assert_eq!(texts(0, child.wait_with_output().unwrap()).0, "d = 2\n");
    assert_eq!(
        folder.run(0, "--length 23 --polynomial x^11+x^9+x^7+x^6+x^5+x+1 --quiet").0,
        "d = 7\n"
    );
    assert_eq!(
        folder.run(0, "--length 4 --constant -1 --polynomial x^2+x-1 --field 3 --quiet").0,
        "d = 3\n"
    );
    assert_says(&folder.run(2, "--length 8 --polynomial x^3+x+1").1, &["does not divide"]);
    folder.write("tanner.txt", "1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28\n");
    let tanner = folder.json("tanner.txt --circulant 31 --target 20");
    assert_eq!([&tanner["n"], &tanner["k"], &tanner["upper_bound"]], [155, 64, 20]);
}

#[test]
fn converting_keeps_the_code() {
    let folder = Folder::new();
    let plain = folder.run(0, "convert @paper_example.txt --field 8 --to plain").0;
    for format in ["alist", "mtx", "gap", "magma"] {
        folder.write(
            "out",
            folder.run(0, &format!("convert @paper_example.txt --field 8 --to {format}")).0,
        );
        assert_eq!(folder.run(0, "convert out --to plain").0, plain, "{format}");
    }
    assert_says(&folder.run(2, "convert out --to latex").1, &["plain, alist, mtx, gap and magma"]);
}

#[test]
fn converting_keeps_the_kind_of_code() {
    let folder = Folder::new();
    for source in ["@cyclic_13.txt", "@bacon_shor_25.txt --gauge", "@dodecacode.txt --additive"] {
        let original = folder.json(&format!("{source} --prove"));
        for format in ["plain", "alist", "mtx", "gap", "magma"] {
            folder.write("out", folder.run(0, &format!("convert {source} --to {format}")).0);
            let again = folder.json("out --prove");
            for key in ["kind", "n", "k", "upper_bound"] {
                assert_eq!(again[key], original[key], "{source} as {format}");
            }
        }
    }
}

#[test]
fn doubts_that_change_the_answer_are_warned_of_even_when_quiet() {
    let folder = Folder::new();
    folder.write("from-one", "X1 X2 X3 X4\nZ1 Z2 Z3 Z4\n");
    folder.write("halves", "1 1 1 1|0 0 0 0\n0 0 0 0|1 1 1 1\n");
    for (line, doubt) in [
        ("--crc 0x1021 --data-bits 64", "0x11021"),
        ("--crc 0xA001 --data-bits 64", "0x18005"),
        ("from-one", "qubit 0"),
        ("halves", "--stabilizer"),
    ] {
        assert_says(&folder.run(0, &format!("{line} --quiet")).1, &[doubt]);
    }
}

#[test]
fn pauli_strings_are_never_a_matrix_over_a_larger_field() {
    let folder = Folder::new();
    folder.write("code", "XXXX\nZZZZ\n");
    for flags in ["--field 3", "--field 4", "--field 9 --stabilizer"] {
        assert_says(&folder.run(2, &format!("code {flags}")).1, &["Pauli strings", "--field"]);
    }
}

#[test]
fn generators_may_be_named_but_logical_operators_are_refused() {
    let folder = Folder::new();
    let generators = "g1 = XZZXI\ng2 = IXZZX\nS_3: XIXZZ\nM4 = ZXIXZ\n";
    folder.write("code", generators);
    assert_eq!(folder.json("code --prove")["upper_bound"], 3);
    folder.write("code", format!("{generators}X_L = XXXXX\n"));
    assert_says(&folder.run(2, "code").1, &["line 5"]);
}

#[test]
fn a_graphlike_code_is_counted_past_twice_its_distance() {
    let folder = Folder::new();
    // Four triangles with nothing in common, so that any of them add up to a word.
    let check = |row: usize| {
        let ends = [row, row / 3 * 3 + (row + 1) % 3];
        (0..12).map(|column| if ends.contains(&column) { '1' } else { '0' }).collect::<String>()
    };
    folder.write("checks", (0..12).map(|row| check(row) + "\n").collect::<String>());
    let said = folder.run(0, "checks --parity-check --count-to 12 --quiet").0;
    assert_says(&said, &["A_3 = 4, A_6 = 6, A_9 = 4, A_12 = 1"]);
}

#[test]
fn css_codes_report_both_sides_and_never_pass_one_off_as_the_minimum() {
    let folder = Folder::new();
    // The bit-flip code: dX = 3 and dZ = 1.
    folder.write("none.txt", "");
    folder.write("z.txt", "110\n011\n");
    let both = folder.json("--hx none.txt --hz z.txt");
    assert_eq!(
        [&both["k"], &both["x"]["upper_bound"], &both["z"]["upper_bound"], &both["upper_bound"]],
        [1, 3, 1, 1]
    );
    let one = folder.json("--hx none.txt --hz z.txt --side x");
    assert_eq!(
        json!([one["x"]["exact"], one["exact"], one["lower_bound"], one["z"]]),
        json!([true, false, 1, null])
    );

    folder.write("x.txt", "111\n100\n");
    for side in ["x", "z"] {
        assert_says(
            &folder.run(2, &format!("--hx x.txt --hz z.txt --side {side}")).1,
            &["row 2 of Hx and row 1 of Hz do not commute"],
        );
    }
    folder.write("x.txt", "1111\n");
    assert_says(&folder.run(2, "--hx x.txt --hz z.txt").1, &["different lengths"]);
}

#[test]
fn a_files_claim_is_checked_and_kept_apart_from_the_result() {
    let folder = Folder::new();
    let claims =
        json!({ "X": { "value": 2, "witness": [0, 1] }, "Z": { "value": 1, "witness": [2] } });
    folder.write("code.json", json!({ "n": 4, "checks": { "X": [[0, 1, 2, 3]], "Z": [[0, 1, 2, 3]] }, "distance": claims }).to_string());
    let result = folder.json("code.json");
    assert_eq!(
        json!([
            result["x"]["claim"]["valid"],
            result["z"]["claim"]["valid"],
            result["upper_bound"]
        ]),
        json!([true, false, 2])
    );
}

#[test]
fn a_file_past_the_limits_is_refused_without_being_read() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge")).unwrap().set_len((1 << 30) + 1).unwrap();
    assert_says(&folder.run(2, "huge").1, &["huge", "limit of 1 GiB"]);
    // A stream without end, whose first row is too long.
    let mut child =
        folder.command("-").stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let written =
        (0..100).take_while(|_| pipe.write_all("1 ".repeat(1 << 19).as_bytes()).is_ok()).count();
    drop(pipe);
    assert_says(&texts(2, child.wait_with_output().unwrap()).1, &["line 1", "limit"]);
    assert!(written < 30);
}
