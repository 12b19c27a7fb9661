//! `verify`, `merge`, and the files that earlier releases wrote.

use serde_json::{Value, json};

use crate::{Folder, assert_says};

const GROSS: &str = "--hx @bicycle_144_hx.mtx --hz @bicycle_144_hz.mtx";

#[test]
fn verify_accepts_a_result_and_rejects_each_kind_of_tampering() {
    let (folder, code) = (Folder::new(), "@paper_example.txt --field 8");
    let result = folder.save("good.json", code);
    assert_says(
        &folder.run(0, &format!("verify {code} --result good.json")).0,
        &["Verified: d <= 3", "was not checked"],
    );
    let changes = [
        ("codeword", json!([1, 1, 1, 0, 0, 0]), "not in the code"),
        ("codeword", json!([0, 0, 0, 0, 0, 0]), "zero"),
        ("codeword", json!([70000, 0, 0, 0, 0, 0]), "not an element"),
        ("codeword", json!([1]), "length"),
        ("codeword", Value::Null, "lacks"),
        ("support", json!([0]), "support"),
        ("kind", json!("circuit"), "for a circuit"),
        ("upper_bound", json!(2), "weight 3, not 2"),
        ("lower_bound", json!(4), "lower bound"),
        ("k", json!(2), "dimension"),
        ("modulus", json!(13), "modulus"),
        ("n", json!(7), "length"),
    ];
    for (key, value, fault) in changes {
        let mut changed = result.clone();
        changed[key] = value;
        folder.write("bad.json", changed.to_string());
        assert_says(
            &folder.run(1, &format!("verify {code} --result bad.json")).0,
            &["Not verified", fault],
        );
    }
    folder.write("bad.json", "{\"format\": 2}");
    assert_says(&folder.run(2, &format!("verify {code} --result bad.json")).1, &["later release"]);
}

#[test]
fn verify_tells_logical_operators_from_stabilisers() {
    let folder = Folder::new();
    folder.write("h.txt", "1111\n");
    let mut result = folder.save("r.json", "--hx h.txt --hz h.txt");
    assert_says(
        &folder.run(0, "verify --hx h.txt --hz h.txt --result r.json").0,
        &["dX <= 2 and dZ <= 2"],
    );
    result["z"]["codeword"] = json!([1, 1, 1, 1]);
    folder.write("r.json", result.to_string());
    assert_says(
        &folder.run(1, "verify --hx h.txt --hz h.txt --result r.json").0,
        &["dZ", "stabiliser"],
    );
}

#[test]
fn shards_merge_into_a_proof_only_when_all_are_present() {
    let folder = Folder::new();
    folder.plant("code.txt", 100, 40, 11);
    for (code, distance) in [("code.txt", 11), (GROSS, 12)] {
        // Without a search, only the shard that owns the lightest word knows it.
        let shards = [0, 1, 2].map(|index| {
            folder.save(
                &format!("{index}"),
                &format!("{code} --prove --evaluations 0 --shard {index}/3"),
            )
        });
        assert!(shards.iter().all(|shard| shard["exact"] == false && shard["stop"] == "share"));
        let merged = folder.save("all", "merge 2 0 1");
        assert_eq!([&merged["lower_bound"], &merged["upper_bound"]], [distance; 2]);
        folder.run(0, &format!("verify {code} --result all"));

        let (text, warnings) = folder.run(0, "merge 0 2 2 --json");
        let partial: Value = serde_json::from_str(&text).unwrap();
        assert_says(&warnings, &["of 3 shards, these are missing: 1;", "shard 2 is repeated"]);
        assert_eq!(
            (&partial["lower_bound"], &partial["exact"]),
            (&shards[0]["lower_bound"], &json!(false))
        );
    }
    folder.save("other", "code.txt --prove --shard 1/3");
    assert_says(
        &folder.run(2, "merge other 0 2").1,
        &["foreign results: other is the result for another code"],
    );
    folder.save("halves", &format!("{GROSS} --prove --shard 1/2"));
    assert_says(
        &folder.run(2, "merge 0 halves 2").1,
        &["halves is one of another number of shards"],
    );
}

#[test]
fn merging_keeps_every_lightest_word_and_refuses_different_sides() {
    let folder = Folder::new();
    let lists = [1, 2].map(|seed| {
        let line = format!("@bch_255_139.txt --words 2 --target 31 --seed {seed}");
        folder.save(&seed.to_string(), &line)["words"].as_array().unwrap().clone()
    });
    assert_eq!(folder.json("merge 1 2 1")["words"], json!(lists.concat()));
    assert_eq!(folder.save("x", &format!("{GROSS} --side x"))["stop"], "side");
    folder.save("z", &format!("{GROSS} --side z"));
    assert_says(&folder.run(2, "merge x z").1, &["other sides"]);
}

#[test]
fn a_shard_that_stopped_early_holds_the_bound_back() {
    let folder = Folder::new();
    folder.plant("code.txt", 100, 40, 11);
    folder.save("0", "code.txt --prove --shard 0/2");
    folder.save("1", "code.txt --prove --shard 1/2 --time 0");
    let merged = folder.json("merge 0 1");
    assert!(merged["upper_bound"] == 11 && merged["lower_bound"].as_u64() < Some(11));
}

#[test]
fn shares_add_up_only_over_the_stages_that_all_divided_alike() {
    let folder = Folder::with_fixtures("format-1");
    folder.save("0", "code.txt --prove --shard 0/2");
    let mut other = folder.save("1", "code.txt --prove --shard 1/2 --memory 8M --seed 2");
    assert_eq!(folder.json("merge 0 1")["lower_bound"], 17);
    assert_says(&folder.run(2, "merge 0 shard-1.json").1, &["another release"]);

    // A release that cuts the last stages in another way describes them differently.
    let stages = other["proof"]["share"]["stages"].as_array_mut().unwrap();
    let common = stages.iter().position(|stage| stage["bound"] == 14).unwrap();
    for stage in &mut stages[common + 1..] {
        stage["digest"] = json!(format!("other {}", stage["stage"]));
    }
    folder.write("1", other.to_string());
    let (conclusion, warning) = folder.run(0, "merge 0 1 --quiet");
    assert_eq!(conclusion, "14 <= d <= 17\n");
    assert_says(&warning, &["only those in common count"]);
}

#[test]
fn shards_that_began_in_format_1_merge_with_new_ones() {
    let folder = Folder::with_fixtures("format-1");
    for index in 0..2 {
        let line = format!("code.txt --prove --shard {index}/2");
        folder.save(&format!("new-{index}"), &line);
        let line = line + " --checkpoint shard-{shard}.checkpoint";
        // The first was saved on the way, and the second at its end.
        let reopened = folder.json(&format!("{line} --time 0"));
        assert!(reopened["proof"]["share"]["bound"].as_u64() >= Some([14, 17][index]));
        folder.save(&format!("old-{index}"), &line);
    }
    for pair in ["old-0 old-1", "old-0 new-1", "new-0 old-1"] {
        assert_eq!(folder.json(&format!("merge {pair}"))["lower_bound"], 17);
    }
}

/// Release 0.1.0 had no sets that a multiplier preserves.
#[test]
fn shards_of_a_residue_code_go_on_as_they_began_in_format_1() {
    let folder = Folder::with_fixtures("format-1");
    for index in 0..2 {
        let line = format!("qr_103.txt --prove --shard {index}/2");
        folder.save(&format!("new-{index}"), &line);
        // The first had reached 16, and the second its end.
        let line = line + " --checkpoint qr-shard-{shard}.checkpoint";
        folder.save(&format!("reopened-{index}"), &format!("{line} --time 0"));
        folder.save(&format!("old-{index}"), &line);
    }
    for (pair, bound, rank, level) in [
        ("reopened-0 reopened-1", 16, 52, 7),
        ("old-0 reopened-1", 19, 52, 8),
        ("new-0 new-1", 19, 51, 7),
    ] {
        let merged = folder.json(&format!("merge {pair}"));
        assert_eq!(merged["lower_bound"], bound);
        assert_eq!(merged["proof"]["information_sets"], json!([{"rank": rank, "level": level}]));
    }
    // Halves of different stages are no whole.
    assert_says(&folder.run(2, "merge new-0 old-1").1, &["divides the proof in another way"]);
}

#[test]
fn shards_of_cluster_search_keep_the_stages_that_they_finished_in_format_1() {
    let folder = Folder::with_fixtures("format-1");
    for index in 0..2 {
        let line = format!("{GROSS} --side z --prove --shard {index}/2");
        folder.save(&format!("new-{index}"), &line);
        let line = line + " --checkpoint cluster-shard-{shard}.checkpoint";
        // The first had finished 8 columns, and the second all 10.
        let reopened = folder.save(&format!("reopened-{index}"), &format!("{line} --time 0"));
        let stages = reopened["z"]["proof"]["share"]["stages"].as_array().unwrap();
        assert_eq!(stages.last().unwrap()["bound"], [10, 12][index]);
    }
    let bound = |pair: &str| folder.json(&format!("merge {pair}"))["z"]["lower_bound"].clone();
    assert_eq!(bound("reopened-0 reopened-1"), 10);
    // Halves of two different trees are no whole.
    assert!(bound("new-0 reopened-1").as_u64() < Some(10));
    for index in 0..2 {
        let line = format!("{GROSS} --side z --prove --shard {index}/2");
        let line = line + " --checkpoint cluster-shard-{shard}.checkpoint";
        folder.save(&format!("resumed-{index}"), &line);
    }
    assert_eq!(bound("resumed-0 resumed-1"), 12);
    assert_eq!(bound("new-0 resumed-1"), 12);
}

#[test]
fn shards_that_aimed_at_a_bound_prove_that_and_no_more() {
    let folder = Folder::with_fixtures("format-1");
    folder.save("0", "code.txt --at-least 13 --shard 0/2");
    folder.save("1", "code.txt --prove --shard 1/2");
    assert_eq!(folder.json("merge 1 0")["lower_bound"], 13);
}

/// These files were written by the first release. They must never be regenerated.
#[test]
fn results_and_checkpoints_of_format_1_open_whole() {
    let folder = Folder::with_fixtures("format-1");
    folder.run(0, "verify code.txt --result result.json");
    folder.run(0, &format!("verify {GROSS} --result css.json"));
    assert_eq!(folder.json("merge shard-0.json shard-1.json")["exact"], true);

    let stopped: Value = serde_json::from_slice(&folder.read("result.json")).unwrap();
    let reopened = folder.json("code.txt --prove --checkpoint proof.checkpoint --time 0");
    for key in ["codeword", "lower_bound", "upper_bound", "best_evaluation", "fingerprint"] {
        assert_eq!(reopened[key], stopped[key], "{key}");
    }
    assert_says(&reopened["input"].to_string(), &["resumed from the checkpoint"]);
    assert!(
        stopped["exact"] == false
            && reopened["evaluations"].as_u64() >= stopped["evaluations"].as_u64()
    );
    assert_eq!(
        folder.json("code.txt --prove --checkpoint proof.checkpoint")["lower_bound"],
        stopped["upper_bound"]
    );
    let evolved =
        folder.json("code.txt --population 4 --generations 12 --checkpoint genetic.checkpoint");
    assert_eq!([&evolved["generation"], &evolved["evaluations"]], [11, 48]);
    // Its stage for 8 columns is finished, and that for 10 was in progress on the tree of 0.1.0.
    let line = format!("{GROSS} --prove --checkpoint clusters.checkpoint");
    let opened = folder.json(&format!("{line} --time 0"));
    assert_eq!([&opened["x"]["lower_bound"], &opened["x"]["upper_bound"]], [10, 12]);
    assert!(opened["input"].to_string().contains("began again"));
    assert_eq!(folder.json(&line)["lower_bound"], 12);
}

/// These were written with the first checkpoints of format 2, and must never be regenerated either.
#[test]
fn checkpoints_of_format_2_and_shares_with_stages_open_whole() {
    let folder = Folder::with_fixtures("format-2");
    assert_eq!(folder.json("merge shard-0.json shard-1.json")["lower_bound"], 17);
    folder.save("0", "code.txt --prove --shard 0/2 --checkpoint shard-0.checkpoint --time 0");
    assert_eq!(folder.json("merge 0 shard-1.json")["lower_bound"], 17);

    let line = "code.txt --checkpoint at-least.checkpoint --time 0";
    assert_eq!(folder.json(&format!("{line} --at-least 15"))["lower_bound"], 15);
    assert!(folder.json(&format!("{line} --prove"))["lower_bound"].as_u64() < Some(15));
}

#[test]
fn a_count_of_format_2_opens_with_its_sums_and_goes_on() {
    let folder = Folder::with_fixtures("format-2");
    let line = format!("{GROSS} --side z --count-to 14 --checkpoint count.checkpoint --quiet");
    assert_says(&folder.run(0, &format!("{line} --time 0")).0, &["A_12 >= 924, A_14 >= 8188"]);
    assert_says(&folder.run(0, &line).0, &["A_12 = 1884, A_14 = 19728"]);
}
