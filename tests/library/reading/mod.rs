//! Particular files: the right matrix, or an error that names the cause.

mod polynomials;
mod source;
mod tables;
mod titles;

use mindist::Role;
use mindist::io::{Contents, MatrixFile, ReadError, Reader};

use crate::unpack;

/// `options` are words such as `field=8` and `transpose`.
fn read(options: &str, text: &str) -> Result<MatrixFile, ReadError> {
    let mut reader = Reader::new();
    for option in options.split_whitespace() {
        reader = match option.split_once('=').unwrap_or((option, "")) {
            ("field", value) => reader.field(value)?,
            ("modulus", value) => reader.modulus(value)?,
            ("format", value) => reader.format(value.parse()?),
            ("circulant", value) => reader.circulant(value.parse().unwrap()),
            ("checks", _) => reader.role(Role::ParityCheck),
            ("generator", _) => reader.role(Role::Generator),
            ("transpose", _) => reader.transpose(true),
            other => panic!("{other:?}"),
        };
    }
    reader.read(text.as_bytes())?.into_matrix()
}

fn flag(name: &str, value: Option<&str>) -> String {
    let value = value.map_or(String::new(), |value| format!(" {value}"));
    format!("--{}{value}", name.replace('_', "-"))
}

/// Like `GF(4) G 1 2; 0 3`.
fn summary(file: &MatrixFile) -> String {
    let rows = unpack(&file.matrix)
        .iter()
        .map(|row| row.iter().map(u16::to_string).collect::<Vec<_>>().join(" "))
        .collect::<Vec<_>>();
    format!(
        "{} {} {}",
        file.matrix.field(),
        if file.role == Role::Generator { "G" } else { "H" },
        rows.join("; ")
    )
}

const SMALL: &str = "GF(2) G 1 0 1; 0 1 1";

/// Each case is the options, the text, and the summary of its matrix.
fn assert_read(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(options, text, expected)| {
        let found =
            read(options, text).map(|file| summary(&file)).map_err(|error| error.to_string());
        (found.as_deref() != Ok(expected)).then(|| format!("{text:?}: {found:?}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

/// Each case is the options, the text, and a part of its error.
fn assert_refused(cases: &[(&str, &str, &str)]) {
    let wrong = cases.iter().filter_map(|&(options, text, expected)| {
        let found = read(options, text)
            .map(|file| summary(&file))
            .map_err(|error| error.message().spell(flag));
        let is_named = found.as_ref().is_err_and(|message| message.contains(expected));
        (!is_named).then(|| format!("{:?}: {found:?}\n", text.get(..120).unwrap_or(text)))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

#[test]
fn files_give_the_matrix_they_mean() {
    let cases = [
        ("", "Generator matrix of the [3,2,2] code\n1 0 1\n0 1 1", SMALL),
        ("", "G\n1 0 1\n0 1 1\nmade by hand", SMALL),
        ("", "G =\n 1 0 1 % first\n 0 1 1 // second", SMALL),
        ("", "sep=;\n1;0;1\n;;\n0;1;1", SMALL),
        ("", "0,1,2\n1,0,1\n0,1,1", SMALL),
        ("", "a,b,c\n1,0,1\n0,1,1", SMALL),
        ("", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,0,1\n\"2\",0,1,1", SMALL),
        ("", "   0  1  2\n0  1  0  1\n1  0  1  1", SMALL),
        ("", "1,0\t0,0\t1,0\n0,0\t1,0\t1,0", SMALL),
        ("", "\"1,0\",\"0,0\",\"1,0\"\n\"0,0\",\"1,0\",\"1,0\"", SMALL),
        ("", "1 0 1; 0 1 1", SMALL),
        ("", "| 1 | 0 | 1 |\n|---|---|---|\n| 0 | 1 | 1 |", SMALL),
        ("", "1 0 | 1\n0 1 | 1", SMALL),
        ("", "1\u{a0}0\u{a0}1\n０ １ １\n\u{1a}", SMALL),
        ("", "[[ True False  True]\n [FALSE  TRUE  true]]", SMALL),
        ("", "Out[3]:\narray([[1, 0, 1],\n  [0, 1, 1]], shape=(2, 3))", SMALL),
        ("", "[[np.int64(1), 0, np.True_], [np.uint8(0), np.float64(1.0), np.int32(1)]]", SMALL),
        ("", "{{1, 0, 1}, {0, 1, 1}}", SMALL),
        ("", "G = [[1, 0, 1], [0, 1, 1]]\nG = matrix(GF(2), G)\nC = LinearCode(G)", SMALL),
        ("", "[(1, 0, 1), (0, 1, 1)]", SMALL),
        ("", "(1 0 1)\n(0 1 1)", SMALL),
        ("", "[1 0|1]\n[---+-]\n[0 1|1]", SMALL),
        ("", "[101]\n[011]", SMALL),
        ("", "[[1,0,1],[0,1,1]]*Z(2);", SMALL),
        ("", "C := LinearCode<GF(2), 3 | [1,0,1], [0,1,1]>;", SMALL),
        ("", "G := KMatrixSpace(GF(2), 2, 3) ! [1,0,1,0,1,1];", SMALL),
        ("", "2×3 Matrix{Int64}:\n 1  0  1\n 0  1  1", SMALL),
        ("transpose", "G = [1 0; 0 1; 1 1]';", SMALL),
        ("", "Parity check matrix:\n1 1 1", "GF(2) H 1 1 1"),
        ("", "1 0\n0 1\n1 1", "GF(2) G 1 0; 0 1; 1 1"),
        ("field=4", "2 1\n1 2\n3 3", "GF(4) G 2 1; 1 2; 3 3"),
        ("", "[[1,2]]*Z(3)", "GF(3) G 2 1"),
        ("", "[[1,2]] * One(GF(3))", "GF(3) G 1 2"),
        ("", "# over GF(3)\n1 1 0", "GF(3) G 1 1 0"),
        ("field=5", "# like the one over GF(3)\n1 \u{2212}1 0", "GF(5) G 1 4 0"),
        ("field=8", "α⁵ 0 α", "GF(8) G 7 0 2"),
        ("field=8", "W^5 0 W^-1", "GF(8) G 7 0 5"),
        ("field=9", "[2*z2 + 1 -z2 z2 - 1]", "GF(9) G 7 6 5"),
        ("field=16", "[[Z(4), Z(2)^0]]", "GF(16) G 6 1"),
        ("field=16", "[2, 1] Linear Code over GF(2^2)\n[w 1]", "GF(16) G 6 1"),
        ("", "[[Z(4), Z(8)]]", "GF(64) G 14 53"),
        ("", "F<w> := ext<GF(3) | x^2 + 1>;\nMatrix(F, 1, 2, [w^2, w]);", "GF(9) G 2 3"),
        ("", "F.<a> = GF(8, modulus=x^3+x^2+1)\nmatrix(F, 1, 2, [a^3, 1])", "GF(8) G 5 1"),
        ("", "GF([[1, 7]], order=2^3)", "GF(8) G 1 7"),
        ("", "G = gf([1 2; 32 3], 6);", "GF(64) G 1 2; 32 3"),
        ("field=64 modulus=matlab", "a^6 2", "GF(64) G 3 2"),
        ("field=64", "a^6 1", "GF(64) G 27 1"),
        ("field=8 format=plain", "0,1,2\n1,1,1", "GF(8) G 0 1 2; 1 1 1"),
        ("", "3 1\n1 3\n1\n1\n1\n", "GF(2) H 1 1 1"),
        ("", "A tiny code\n3 2\n2 2\n1 0 2\n2 1\n1\n\n1 2\n1 3\n3\n", "GF(2) H 1 0 1; 0 0 1"),
        ("format=alist-powers", "2 1 4\n1 2\n1 1\n2\n1 0\n1 2\n1 0 2 2", "GF(4) H 1 3"),
        ("format=alist-integers", "2 1 4\n1 2\n1 1\n2\n1 1\n1 2\n1 1 2 2", "GF(4) H 1 2"),
        ("checks", "%%MatrixMarket matrix coordinate pattern general\n0 3 0", "GF(2) H "),
        (
            "checks",
            "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n1\n0",
            "GF(2) H 1 1; 1 0",
        ),
        (
            "checks",
            "%%MatrixMarket matrix coordinate integer general\n% Field: GF(5)\n1 2 2\n1 1 -1\n1 2 2",
            "GF(5) H 4 2",
        ),
        (
            "checks",
            "%%MatrixMarket matrix coordinate integer general\n% Field: GF(2^2)\n1 2 2\n1 1 -1\n1 2 0",
            "GF(4) H 0 1",
        ),
        (
            "",
            "# n\n4\n# seed\n0\n# H^transpose (each line...)\n11\n01\n",
            "GF(2) H 1 0 1 0; 0 1 1 1",
        ),
        ("field=9", "\\begin{array}{rr}1 & 2 a + 1 \\\\\n2 a & 0\\end{array}", "GF(9) G 1 7; 6 0"),
        ("field=9", "\\begin{array}{rr}2 z_{2} & 1\\end{array}", "GF(9) G 6 1"),
        ("", "sage: C.parity_check_matrix()\n[1 1 1]", "GF(2) H 1 1 1"),
        ("", "# Parity check matrix, generated by MATLAB\n1 1 1", "GF(2) H 1 1 1"),
        ("", "# G, from the check matrix\nG = [1 0 1\n%{\n1 1 1\n%}\n0 1 1];", SMALL),
        ("", "   0  1  2\n0  1  0  1\n1  0  1  1\n\n[2 rows x 3 columns]", SMALL),
        ("", "G = np.array([[1, 0, 1], [0, 1, 1]], dtype=int)  # a code", SMALL),
        ("", "A matrix over $\\mathbb{F}_3$\n1 1 0", "GF(3) G 1 1 0"),
        ("", "matrix(Zmod(3), [[1, 1, 0]])", "GF(3) G 1 1 0"),
        ("", "A ternary code\n1 1 0", "GF(3) G 1 1 0"),
        ("circulant=3", "1 -1", "GF(2) H 0 1 0 0 0 0; 0 0 1 0 0 0; 1 0 0 0 0 0"),
    ];
    assert_read(&cases);
}

#[test]
fn doubtful_files_are_refused_with_the_line_and_the_cause() {
    let (nested, long_row) = ("[".repeat(1_000_000), "1".repeat((1 << 20) + 1));
    let cases = [
        ("", "1 0 1 1\n1 0 ?? 1\n0 1 1 0", "line 2: this line might be a row"),
        ("", "1 0 1 1\n0 1 1 0\n1 NaN 0 1", "line 3: this line might be a row"),
        ("", "1O11O10\n0110011", "line 1: this line might be a row"),
        ("", "row1: 1 0 1\nrow2: 0 1 1", "line 1: this line might be a row"),
        ("", "[1 0 1]\n0 1 1", "line 2: this line might be a row"),
        ("", "1 0 1\nand its dual\n1 1 1", "line 2: the text `and` lies between rows"),
        ("", "G = [1 0 1];\nH = [1 1 1; 0 1 0];", "line 2: a second matrix"),
        ("", "1,,1\n,1,1", "line 1: this row has empty cells"),
        ("", "1\t\t1\t1\n1\t1\t\t1", "line 2: this row has empty cells"),
        ("", "2 5\n1 0 1 1\n0 1 1 0", "header"),
        ("", "1 0.5 1", "line 1: `0.5` is not an integer"),
        ("", "1 0 1\n0 1 1\n...", "line 3: `...`"),
        ("", "[[1 0 1]\n [0 1", "line 2: the file ends"),
        ("", "[[1 0 1]\n [0 1]]", "line 2: this row has 2 entries"),
        ("", "[1 0 1\n 0 1 1]", "--format matlab"),
        ("", "G = [1 0; 0 1; 1 1]';", "--transpose"),
        ("", "H = [1 1 1];", "--parity-check"),
        ("", "Matrix(GF(2), 2, 3, [1,0,1,0,1,1,1,1,1])", "declared as 2 x 3"),
        ("", " Columns 3 through 4\n1 0\n0 1", "line 1: this block starts at column 3"),
        ("", "1 -1 0", "--field"),
        ("field=8", "0,1,2\n1,1,1", "--format plain"),
        ("field=8", "id,x1,x2\n0,1,1\n1,5,1\n2,1,4", "first column counts"),
        ("field=4", "1 w W", "`w` and `W`"),
        ("field=5", "1 w 0", "prime field"),
        ("field=16", "12\n11", "put spaces"),
        ("field=3", "[[Z(4)]]", "contradicts --field"),
        ("field=8 modulus=13", "[[Z(8)]]", "contradicts --modulus"),
        ("", "[[Z(4), Z(3)]]", "earlier entries"),
        ("", "[[1,2]]*Z(4)", "GAP would reduce"),
        ("", "F = GF(8, modulus='random')\n[1 a]", "--modulus"),
        ("field=1024", "1 2", "--modulus matlab (x^10+x^3+1)"),
        ("field=65537", "1", "limit"),
        ("", "2 1 4\n1 2\n1 1\n2\n1 1\n1 2\n1 1 2 2", "--format alist-powers"),
        ("", "3 2\n1 2\n1 1 1\n2 1\n1\n1\n2\n1 3\n2", "disagree"),
        ("", "3 2\n1 2\n1 1 1\n2 1\n1\n1\n7\n1 2\n3", "line 7: there is no row 7"),
        ("", "4000000000 4000000000\n3 3\n1 2 3", "limit"),
        (
            "checks",
            "%%MatrixMarket matrix coordinate integer general\n1 2 2\n1 1 1",
            "line 3: the file ends after 1 of the 2",
        ),
        (
            "checks",
            "%%MatrixMarket matrix coordinate integer symmetric\n2 2 2\n2 1 1\n1 2 1",
            "line 4: a duplicate",
        ),
        ("checks", "%%MatrixMarket matrix coordinate complex hermitian\n1 1 0", "not supported"),
        ("", "# n\n5\n# H^transpose\n11\n01\n", "ends after 4"),
        ("", "$H = \\begin{pmatrix} 1&1&0 \\end{pmatrix}$", "--parity-check"),
        ("", "gap> H := [[1,1,0]]*Z(2);", "--parity-check"),
        ("", "Hx = [1 1 0; 0 1 1]", "--parity-check"),
        ("", "# GF(8), made with x^3+x^2+1\n1 0 a^3", "--modulus x^3+x^2+1"),
        ("", "F.<a> = GF(4)\nK.<b> = GF(16)\n[1 0 a]", "several fields"),
        ("", "G := Matrix(GF(q), [[1,1,0]]);", "--field"),
        ("field=4", "matrix(Zmod(4), [[1,1,0]])", "rings are not supported"),
        ("", "G := [[1,1,0]]*Z(2);\nC := DualCode(GeneratorMatCode(G, GF(2)));", "DualCode"),
        ("", "G = matrix(GF(2), [[1,1,0]])\nC = LinearCode(G).dual_code()", "dual_code"),
        ("", "G = [1 0 1; 0 1 1]; G(:,3) = [];", "part of an expression"),
        ("", "G = [1 0 1; 0 1 1];\nG = G';", "part of an expression"),
        ("", "G = np.array([[1, 0, 1]])\nG = G[:, :-1]", "part of an expression"),
        ("", "[0,1,1],\n[1,1,0], 1,0,0", "entries follow"),
        ("", "G = 1,0,0,0\n0,1,1,1\n0,0,1,1", "line 1: this line might be a row"),
        ("", "1\t0\t0\t0]\n0\t1\t1\t1\n0\t0\t1\t1", "line 1: this line might be a row"),
        ("", "# derived from the parity-check matrix\n1 0 1", "--generator"),
        ("", ">>> print(H)\n[[1 1 1]]", "--parity-check"),
        ("", "In [4]: H\nOut[4]: array([[1, 1, 1]])", "--parity-check"),
        ("", "H1 = [1 1 1];", "--parity-check"),
        ("", "[ <an immutable GF2 vector of length 7> ]", "Display"),
        ("", "G = [eye(2), [1 1; 0 1]];", "part of an expression"),
        ("", "P = [1 1 0; 0 1 1];\nG = [eye(2) P];", "part of an expression"),
        ("", "G = np.hstack([np.eye(2), np.array([[1,1,0],[0,1,1]])])", "part of an expression"),
        ("", "G = np.array([1,0,1,0,1,1], dtype=int).reshape(2,3)", "part of an expression"),
        ("", "G = [1 0 1; 0 1 1] + 1", "part of an expression"),
        ("", "G = np.array([[1,1,0],[0,1,1]], dtype=int).T", "--transpose"),
        ("", "G = gf([1 1 0; 0 1 1]', 1)", "line 1"),
        ("", "\\begin{pmatrix} 1&1&0 \\end{pmatrix}^T", "--transpose"),
        (
            "",
            "G = \\left( I_2 \\mid \\begin{matrix} 1&1\\\\ 0&1 \\end{matrix}\\right)",
            "part of an expression",
        ),
        ("", "G := Matrix(GF(2), k, n, [1,0,1,0,1,1]);", "flat list"),
        ("", "G := M![1,0,1,0,1,1];", "flat list"),
        ("", "[[1,1,0]*Z(4),[0,1,1]]", "only some of the rows"),
        ("", "G = [[1 0], [1 1]; [0 1], [1 0]]", "blocks"),
        ("", "1 0 1 1 0 1\n0 1 1 0 1 1\n1 1 ?", "line 3: this line might be a row"),
        ("", "1011010\n0110101\n1l0?1x0", "line 3: this line might be a row"),
        ("field=4", "w,w,W\n1,1,0", "`w` and `W`"),
        ("field=4", "1 0 O\n1 1 0", "line 1: this line might be a row"),
        ("", "1,,1\n1,,0", "empty cells"),
        ("circulant=3", "0 -2", "line 1: `-2` is neither a shift"),
        ("circulant=4000000000", "0 1", "limit"),
        ("", "1 0\n\u{1b}[2J1 1\n0 1", "\\u{1b}"),
        ("", &nested, "nested too deeply"),
        ("", &long_row, "limit"),
        ("", "%PDF-1.7", "a PDF"),
    ];
    assert_refused(&cases);
}

#[test]
fn what_was_skipped_or_assumed_is_reported() {
    for (text, note) in [
        ("A title\n1 0 1\n0 1 1", "line 1 is text, not a row"),
        ("1 0 1\n0 1 1\n\n1 1 1", "gap before line 4"),
        ("# over GF(3)\n1 1 0", "from the remark on line 1"),
        (
            "The [7, 4, 3] code\n# here\n1 0 1\n0 1 1\n",
            "says [7, 4], but the matrix gives a [3, 2] code",
        ),
        ("# n = 3, k = 2\n1 1 0\n1 1 0\n0 0 0\n1 1 0\n# generator", "gives a [3, 1] code"),
        ("1,0,\n0,1,", "ends in an empty cell"),
        ("  (0, 0)\t1\n  (1, 2)\t1", "make it 2 x 3"),
        ("2 1 5\n-1 3\n1 0", "line 3 punctures 5 columns"),
    ] {
        let notes = read("", text).unwrap().notes;
        assert!(notes.last().is_some_and(|last| last.contains(note)), "{notes:?}");
    }
    assert_eq!(read("", "1 0 1\n\n0 1 1\n\n1 1 1\n").unwrap().notes, [""; 0]);
}

#[test]
fn the_challenge_json_gives_both_matrices_and_the_claims() {
    let read = |text: &str| Reader::new().read(text.as_bytes());
    let text = r#"{"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": []}, "distance": {"d": 2, "Z": {"value": 2, "witness": [0, 1]}}}"#;
    let Ok(Contents::Css(file)) = read(text) else { panic!("{:?}", read(text)) };
    assert_eq!((unpack(&file.hx), file.hz.rows(), file.hz.columns()), (vec![vec![1; 4]], 0, 4));
    assert_eq!((file.x_claim, file.z_claim.unwrap().support), (None, Some(vec![0, 1])));
    for (from, to, cause) in [
        ("2, 3]", "2, 4]", "qubit 4"),
        ("2, 3]", "2, 2]", "twice"),
        ("\"n\": 4", "\"n\": 99999999999", "limit"),
        ("\"n\"", "\"m\"", "missing field"),
    ] {
        assert!(read(&text.replace(from, to)).unwrap_err().to_string().contains(cause), "{cause}");
    }
}
