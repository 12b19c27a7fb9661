//! Circuits and stabilizer codes, with every command and option that takes a code.

use serde_json::json;

use crate::{Folder, assert_says};

#[test]
fn each_kind_is_sharded_merged_resumed_listed_plotted_and_verified() {
    for (input, kind, distance) in [
        ("@surface_3.dem", "circuit", 3),
        ("@cyclic_13.txt", "stabilizer", 5),
        ("@qutrit_5.txt --stabilizer --field 3", "stabilizer", 3),
        ("@bacon_shor_25.txt --gauge", "subsystem", 5),
        ("@dodecacode.txt --additive", "additive", 6),
    ] {
        let folder = Folder::new();
        for index in 0..2 {
            let line = format!("{input} --prove --evaluations 0 --shard {index}/2");
            folder.save(&format!("{index}.json"), &line);
        }
        let merged = folder.save("merged.json", "merge 0.json 1.json");
        let found = ["kind", "lower_bound", "upper_bound"].map(|name| &merged[name]);
        assert_eq!(found, [&json!(kind), &json!(distance), &json!(distance)], "{input}");
        folder.run(0, &format!("verify {input} --result merged.json"));

        folder.run(0, &format!("{input} --evaluations 1 --checkpoint state"));
        let line = format!("{input} --prove --words 2 --checkpoint state --plot bounds.svg");
        let resumed = folder.save("resumed.json", &line);
        assert_says(&resumed["input"].to_string(), &["resumed"]);
        assert_eq!(resumed["lower_bound"], distance, "{input}");
        let listing = resumed.get("z").unwrap_or(&resumed);
        assert!(listing["supports"].is_array() && folder.read("bounds.svg").starts_with(b"<svg"));
        folder.run(0, &format!("verify {input} --result resumed.json"));
    }
}

#[test]
fn verify_refuses_a_pauli_string_that_is_not_the_word() {
    let folder = Folder::new();
    let mut result = folder.json("@cyclic_13.txt");
    result["operator"] = json!("XXXXXIIIIIIII");
    folder.write("result.json", result.to_string());
    let (out, err) = folder.run(1, "verify @cyclic_13.txt --result result.json");
    assert_says(&(out + &err), &["Pauli string"]);
}

#[test]
fn observables_come_from_a_second_file() {
    let folder = Folder::new();
    folder.write("checks.txt", "11000\n01100\n00011");
    folder.write("logicals.txt", "10000");
    let result = folder.json("checks.txt --observables logicals.txt");
    assert_eq!((&result["support"], &result["k"]), (&json!([0, 1, 2]), &json!(1)));
    folder.write("short.txt", "100");
    assert_says(&folder.run(2, "checks.txt --observables short.txt").1, &["5 columns", "have 3"]);
}
