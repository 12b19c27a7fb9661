//! Signals and checkpoints.

#![cfg(unix)]

use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use mindist_reference::Dice;
use serde_json::Value;

use crate::{Folder, assert_says, texts};

fn start(folder: &Folder, line: &str) -> Child {
    folder.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_signal_prints_the_best_result_and_saves_the_run() {
    for signal in ["-INT", "-TERM"] {
        let (folder, line) = (Folder::new(), "code.txt --prove --checkpoint run --json");
        folder.plant("code.txt", 255, 139, 31);
        let child = start(&folder, line);
        // The first checkpoint shows that the run is under way.
        while !folder.path("run").exists() {
            sleep(Duration::from_millis(5));
        }
        let kill = format!("kill {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let result: Value =
            serde_json::from_str(&texts(130, child.wait_with_output().unwrap()).0).unwrap();
        let resumed = folder.json("code.txt --prove --checkpoint run --time 0");
        assert!(result["stop"] == "interrupted" && result["codeword"].is_array());
        assert!(
            resumed["evaluations"].as_u64() >= result["evaluations"].as_u64()
                && resumed["upper_bound"].as_u64() <= result["upper_bound"].as_u64()
        );
    }
}

/// The stages that a checkpoint's proof has finished, and its place in the next.
fn place(folder: &Folder, name: &str) -> [u64; 3] {
    let text = String::from_utf8(folder.read(name)).unwrap();
    let saved: Value = serde_json::from_str(text.lines().nth(1).unwrap()).unwrap();
    let proof = &saved["problems"][0]["proof"];
    let levels = proof["levels"].as_array().into_iter().flatten().filter_map(Value::as_u64);
    let done = |key: &str| proof["done"][key].as_u64().unwrap_or(0);
    [levels.sum(), done("window"), done("unit")]
}

#[test]
fn a_proof_that_is_killed_at_random_moments_loses_no_saved_work() {
    let (folder, line) = (Folder::new(), "code.txt --prove --evaluations 0 --checkpoint run");
    folder.plant("code.txt", 150, 64, 19);
    let whole = folder.json("code.txt --prove --evaluations 0");
    assert_eq!(folder.json(&format!("{line} --time 0"))["exact"], false);
    let (mut dice, mut reached) = (Dice(1), place(&folder, "run")[0]);
    for _ in 0..8 {
        let mut child = start(&folder, line);
        sleep(Duration::from_millis(dice.below(120) as u64));
        child.kill().unwrap();
        child.wait().unwrap();
        let stages = place(&folder, "run")[0];
        assert!(stages >= reached);
        reached = stages;
    }
    assert_eq!(folder.json(line)["codeword"], whole["codeword"]);
    // With no time to work, only the checkpoint can give the bound.
    let reopened = folder.json(&format!("{line} --time 0"));
    assert_eq!([&reopened["lower_bound"], &reopened["upper_bound"]], [19, 19]);
}

#[test]
fn a_proof_resumes_in_the_middle_of_its_stage() {
    let folder = Folder::with_fixtures("format-1");
    let saved = place(&folder, "proof.checkpoint");
    assert!(saved[2] > 0);
    // The second time, the file has today's format.
    for _ in 0..2 {
        folder.json("code.txt --prove --checkpoint proof.checkpoint --time 0");
        assert!(place(&folder, "proof.checkpoint") >= saved);
    }
}

#[test]
fn a_proof_from_before_rotations_keeps_its_bound_and_ends_on_one() {
    let (folder, line) =
        (Folder::with_fixtures("format-1"), "qr_103.txt --prove --checkpoint qr.checkpoint");
    // The second time, the file has today's format.
    for _ in 0..2 {
        assert_eq!(folder.json(&format!("{line} --time 0"))["lower_bound"], 16);
    }
    let ended = folder.json(line);
    assert_eq!([&ended["lower_bound"], &ended["proof"]["orbit_density"][0]], [19, 51]);
}

#[test]
fn a_proof_on_a_rotation_resumes_with_a_method_that_builds_a_graph() {
    let folder = Folder::with_fixtures("format-1");
    let line = "qr_103.txt --parity-check --prove --checkpoint run";
    assert_eq!(folder.json(line)["proof"]["orbit_density"][0], 51);
    assert_eq!(folder.json(&format!("{line} --method beam --time 0"))["lower_bound"], 20);
}

#[test]
fn a_run_does_not_overwrite_the_checkpoint_of_another_that_shares_its_path() {
    let folder = Folder::new();
    folder.plant("code.txt", 255, 139, 31);
    let child = start(&folder, "code.txt --prove --checkpoint run --quiet");
    while !folder.path("run").exists() {
        sleep(Duration::from_millis(5));
    }
    folder.write("run", "the work of another shard");
    let kill = format!("kill {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    assert_says(&texts(130, child.wait_with_output().unwrap()).1, &["another run is using it"]);
    assert_eq!(folder.read("run"), b"the work of another shard");
}

#[test]
fn a_damaged_or_foreign_checkpoint_is_refused_and_left_untouched() {
    let folder = Folder::new();
    folder.json("@paper_example.txt --field 8 --checkpoint good");
    let good = folder.read("good");
    let cases = [
        (&good[..good.len() - 9], "@paper_example.txt --field 8", "damaged"),
        (b"my notes", "@paper_example.txt --field 8", "not a mindist checkpoint"),
        (&good, "@paper_example.txt --field 16", "another code"),
        (&good, "@paper_example.txt --field 8 --method ga", "another method"),
    ];
    for (contents, line, cause) in cases {
        folder.write("run", contents);
        assert_says(
            &folder.run(2, &format!("{line} --checkpoint run")).1,
            &[cause, "left untouched"],
        );
        assert_eq!(folder.read("run"), contents);
    }
}

#[test]
fn a_checkpoint_that_cannot_be_written_costs_neither_the_result_nor_the_old_file() {
    let (folder, line) = (Folder::new(), "@paper_example.txt --field 8 --quiet --checkpoint");
    for path in ["no/such/folder", "."] {
        let (report, warning) = folder.run(0, &format!("{line} {path}"));
        assert_says(&(report + &warning), &["d = 3", "could not be saved"]);
    }
    folder.run(0, &format!("{line} run"));
    let before = folder.read("run");
    // A limit on file size fails a write as a full disk does.
    let program = folder.command(&format!("{line} run"));
    let mut limited = Command::new("sh");
    limited
        .args(["-c", "trap '' XFSZ; ulimit -f 0; exec \"$@\"", "sh"])
        .arg(program.get_program())
        .args(program.get_args());
    let (report, warning) = texts(0, limited.current_dir(folder.0.path()).output().unwrap());
    assert_says(&(report + &warning), &["d = 3", "could not be saved"]);
    assert_eq!(
        (folder.read("run"), std::fs::read_dir(folder.0.path()).unwrap().count()),
        (before, 1)
    );
}
