//! `--each`, and the warnings that reach standard error.

use serde_json::Value;

use crate::{Folder, assert_says, root};

/// Each code of a text as `n k q d`, or as its error.
fn each(text: &str, status: i32) -> Vec<String> {
    let folder = Folder::new();
    folder.write("codes", text);
    let describe = |(index, line): (usize, &str)| {
        let result: Value = serde_json::from_str(line).unwrap();
        assert_eq!(result["index"], index);
        match result["error"].as_str() {
            Some(error) => error.into(),
            None => ["n", "k", "q", "upper_bound"].map(|key| result[key].to_string()).join(" "),
        }
    };
    folder
        .run(status, "codes --each --json --threads 3")
        .0
        .lines()
        .enumerate()
        .map(describe)
        .collect()
}

#[test]
fn codes_are_found_however_they_are_set_apart() {
    for text in [
        "110\n011\n\n1111\n",
        "first\n1 1 0\n0 1 1\nsecond\n1 1 1 1\n",
        "2 3\n1 1 0\n0 1 1\n1 4\n1 1 1 1\n",
        "CODE 1\n[1 1 0]\n[0 1 1]\n\nCODE 2\n[1 1 1 1]\n",
        "[[1,1,0],[0,1,1]]\n[[1,1,1,1]]\n",
        "codes = [\n [[1,1,0],[0,1,1]],\n [[1,1,1,1]],\n]\n",
        "A = [1 1 0; 0 1 1]; B = [1 1 1 1];",
        "110;011\n1111;1111",
        "A =\n\n  1 1 0\n  0 1 1\n\nB =\n\n Columns 1 through 3\n\n 1 1 1\n\n Column 4\n\n 1\n",
        "$\\begin{pmatrix}1&1&0\\\\0&1&1\\end{pmatrix}$ and\n$\\begin{pmatrix}1&1&1&1\\end{pmatrix}$",
        "3 1\n1 3\n1\n1\n1\n\n4 3\n2 2\n1\n1 2\n2 3\n3\n",
        "F := GF(2);\nA := Matrix(F, 2, 3,\n [1,1,0,0,1,1]\n);\nC := LinearCode(A);\nB := Matrix(F, [[1,1,1,1]]);\nMinimumWeight(C);",
    ] {
        assert_eq!(each(text, 0), ["3 2 2 2", "4 1 2 4"], "{text}");
    }
    let css = r#"{"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": [[0, 1, 2, 3]]}}"#;
    for text in
        [format!("{css}\n{css}\n"), format!("[{css}, {css}]"), "XXXX\nZZZZ\n\nXXXX\nYYYY".into()]
    {
        assert_eq!(each(&text, 0), ["4 2 2 2"; 2], "{text}");
    }
}

#[test]
fn each_code_has_its_own_field_and_role() {
    let rows = "1 1 0\n0 1 1\n1 0 1\n";
    assert_eq!(each(&format!("# q = 3\nA\n{rows}\nB\n{rows}"), 0), ["3 3 3 1"; 2]);
    assert_eq!(
        each(&format!("over GF(3)\n{rows}\nCheck matrix over GF(2)\n{rows}"), 0),
        ["3 3 3 1", "3 1 2 3"]
    );
    assert_says(&each(&format!("Ternary codes\n{rows}\nNext\n{rows}"), 2)[1], &["--field"]);
    let script = "A = [[1,1,0]]\nB = [[1,1,0]]\nprint(LinearCode(A).dual_code())";
    let results = each(script, 2);
    assert_says(&results[0], &["line 3", "dual_code"]);
    assert_eq!(results[1], "3 1 2 2");
}

#[test]
fn a_bad_code_does_not_lose_the_rest() {
    let results = each("1 1 0\n0 1 1\n\n1 0 1 1\n1 ? 0 1\n0 1 1 1\n\n1 1\n1\n\n1 1 1\n0 0 0\n", 2);
    assert_eq!([&results[0], &results[3]], ["3 2 2 2", "3 1 2 3"]);
    assert_says(&results[1], &["line 5"]);
    assert_says(&results[2], &["line 9"]);

    let folder = Folder::new();
    folder.write("book", std::fs::read(root().join("tests/inputs/three_sheets.xlsx")).unwrap());
    let (table, errors) = folder.run(2, "book --each");
    let rows: Vec<&str> = table.lines().collect();
    assert_says(rows[1], &["simplex", "[7, 3]", "d = 4"]);
    assert_says(rows[2], &["broken", "#REF!"]);
    assert_says(rows[3], &["hamming", "[7, 4]", "d = 3"]);
    assert_says(&errors, &["code 2 (broken)"]);
    assert_eq!(errors.matches("taken as a generator").count(), 1);
}

#[test]
fn an_assumed_role_is_one_line_on_standard_error() {
    let folder = Folder::new();
    folder.write("dense.txt", "110\n011\n");
    for options in ["--prove", "--quiet", "--json"] {
        let errors = folder.run(0, &format!("dense.txt {options}")).1;
        assert_says(&errors, &["taken as a generator matrix"]);
        assert!(errors.lines().count() == 1 && !errors.contains("--parity-check"), "{errors}");
    }
    assert_eq!(folder.run(0, "dense.txt --generator").1, "");
    folder.write("named.txt", "G =\n110\n011\n");
    assert_eq!(folder.run(0, "named.txt").1, "");

    let row = |row: usize| format!("{}11{}\n", "0".repeat(row), "0".repeat(18 - row));
    folder.write("light.txt", (0..19).map(row).collect::<String>());
    assert_says(&folder.run(0, "light.txt --quiet").1, &["sparse checks", "--parity-check"]);
    folder.write("sized.txt", "Generator of a [3, 1] code\n110\n011\n111\n");
    assert_says(&folder.run(0, "sized.txt --quiet").1, &["line 1 says [3, 1]"]);
}

#[test]
fn an_archive_that_claims_too_much_is_refused_without_being_unpacked() {
    let mut bytes = std::fs::read(root().join("tests/inputs/dense.npz")).unwrap();
    // The unpacked size in the central directory.
    let size = bytes.windows(4).rposition(|magic| magic == b"PK\x01\x02").unwrap() + 24;
    bytes[size..size + 4].copy_from_slice(&(3u32 << 29).to_le_bytes());
    let folder = Folder::new();
    folder.write("bomb.npz", bytes);
    assert_says(&folder.run(2, "bomb.npz").1, &["limit of 1 GiB"]);
}
