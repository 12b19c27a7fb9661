//! Spreadsheets, prints and the tables of LDPC codes.

use super::{SMALL, assert_read, assert_refused};

#[test]
fn headers_and_prints_give_the_matrix() {
    let texts = [
        "2 3\n1 0 1\n0 1 1",
        "3 2\n101\n011",
        "n,k,d\n3,2,2\n1,0,1\n0,1,1",
        "Column 1,Column 2,Column 3\n1,0,1\n0,1,1",
        "Tiny code, generator matrix\n1,0,1\n0,1,1",
        "Tiny, binary, even, cyclic\n1,0,1\n0,1,1",
        "row,c1,c2,c3\nr1,1,0,1\nr2,0,1,1",
        "\\begin{tabular}{ccc}\n\\toprule\n$c_1$ & $c_2$ & $c_3$ \\\\\n\\midrule\n1 & 0 & 1 \\\\\n0 & 1 & 1\n\\end{tabular}",
        "101;011",
        "\u{1b}[1;32m1 0 1\u{1b}[0m\n0 1 1",
        "⎡1  0  1⎤\n⎢       ⎥\n⎣0  1  1⎦",
        "[1  0  1]\n[       ]\n[0  1  1]",
        "2×3 SparseMatrixCSC{Int64, Int64} with 4 stored entries:\n 1  ⋅  1\n ⋅  1  1",
        "2×3 BitMatrix:\n 1  0  1\n 0  1  1",
        "\\begin{tabular}{ccc}\n\\toprule\n1 & 0 & 1 \\\\\n\\cmidrule(lr){1-2}\n0 & 1 & 1 \\\\\n\\bottomrule[1pt]\n\\end{tabular}",
        "  (0, 0)\t1\n  (0, 2)\t1.0\n  (1, 1)\tTrue\n  (1, 2)\t1",
        "G =\n\n   (1,1)        1\n   (2,2)        1\n   (1,3)        1\n   (2,3)        1\n",
        "Compressed Column Sparse (rows = 2, cols = 3, nnz = 4 [67%])\n\n  (1, 1) -> 1\n  (2, 2) -> 1\n  (1, 3) -> 1\n  (2, 3) -> 1",
        "# name: G\n# type: sparse matrix\n# nnz: 4\n# rows: 2\n# columns: 3\n1 1 1\n2 2 1\n1 3 1\n2 3 1\n",
        "# name: G\n# type: matrix\n# rows: 2\n# columns: 3\n 1 0 1\n 0 1 1\n",
        "1 0 1 # first\n\n0 1 1 #2\n",
        "##########\n1 0 1\n0 1 1\n#TODO more",
    ];
    assert_read(&texts.map(|text| ("", text, SMALL)));
    assert_read(&[
        ("", "4 2 2\n1 0 1 0\n0 1 0 1", "GF(2) G 1 0 1 0; 0 1 0 1"),
        ("", "[4,2,2]\n1 0 1 0\n0 1 0 1", "GF(2) G 1 0 1 0; 0 1 0 1"),
        ("", "2 4\n[1 0 1 0]\n[0 1 0 1]", "GF(2) G 1 0 1 0; 0 1 0 1"),
        ("", "[4, 2]\n[1 0 1 0]\n[0 1 0 1]", "GF(2) G 1 0 1 0; 0 1 0 1"),
        ("field=3", "4 2 3\n1 0 1 1\n0 1 1 -1", "GF(3) G 1 0 1 1; 0 1 1 2"),
        ("checks", "3 1\n1 0 1\n0 1 1", "GF(2) H 1 0 1; 0 1 1"),
        ("field=4", "[1   0   o]", "GF(4) G 1 0 2"),
        ("field=4", "ω ω̄ ω²", "GF(4) G 2 3 3"),
        ("field=4", "\\omega \\bar\\omega \\bar \\omega", "GF(4) G 2 3 3"),
        ("field=4", "w wbar w_bar \\bar{w}", "GF(4) G 2 3 3 3"),
    ]);
}

#[test]
fn a_gap_is_no_question_if_the_rows_can_only_be_one_matrix() {
    const STAIRS: &str = "GF(2) G 1 1 0 0 0; 0 1 1 0 0; 0 0 1 1 0; 0 0 0 1 1";
    const MIXED: &str = "GF(2) G 0 0 1 1 0; 0 0 0 1 1; 1 1 0 0 0; 0 1 1 0 0";
    assert_read(&[
        ("", "11000\n01100\n\n00110\n00011", STAIRS),
        ("", "[1 1 0 0 0]\n[0 1 1 0 0]\n\n[0 0 1 1 0]\n[0 0 0 1 1]", STAIRS),
        ("", "4 5\n00110\n00011\n\n11000\n01100", MIXED),
        ("", "A [5,4] code\n00110\n00011\n\n11000\n01100", MIXED),
    ]);
    assert_refused(&[("", "Two [5,2] codes\n00110\n00011\n\n11000\n01100", "--each")]);
}

#[test]
fn no_row_or_column_vanishes() {
    assert_refused(&[
        ("", "1,0,#N/A\n0,1,#N/A", "#N/A"),
        ("", "1;0;#DIV/0!\n0;1;#DIV/0!", "#DIV/0!"),
        ("", "1\t0\n#WERT!\t1\n0\t1", "#WERT!"),
        ("", "1;0\n#ССЫЛКА!;1\n0;1", "line 2"),
        ("", "1,0\n#N/D,1\n0,1", "#N/D"),
        ("", "1,0,#¡REF!\n0,1,#¡REF!", "line 1"),
        ("", "1,0\n####,1\n0,1", "####"),
        ("", "a,b,c,d\n1,0,1\n0,1,1", "header"),
        ("", "x1,x2\n1,0,1\n0,1,1", "header"),
        ("", "0,1,2,3\n1,0,1,\n0,1,1,", "header"),
        ("", "id,x1,x2\n0,1,1\n1,0,1", "first column counts"),
        ("", "x1,x2\n1,\n0,", "header"),
        ("", "2 4 3\n1 0 1 1\n0 1 1 0", "--field"),
        ("", "2 1 3\n2 -1\n0 2", "line 3: this is one row more"),
        ("", "3 4\n1 0 1 1\n0 1 1 0", "header"),
        ("", "1 0 1\n0 1 1\n\n1 1 1\n0 0 1", "--each"),
        ("", "1 0 1\n0 1 1\n# another\n1 1 1\n0 0 1", "--each"),
        ("", "1 0 1\n0 1 1\n\n1 1\n0 1", "--each"),
        ("", "[1 0 1]\n[0 1 1]\n\n[1 1 1]\n[0 0 1]", "--each"),
        ("", "[1 0 1]\n\n[0 1 1]\n\n\n[1 1 1]\n\n[0 0 1]", "--each"),
        ("", "[[[1, 0], [0, 1]], [[1, 1], [0, 1]]]", "--each"),
        ("", "  (0, 0)\t1\n  :\t:\n  (9, 9)\t1", "line 2"),
        ("", "with 3 stored elements and shape (2, 3)>\n  (0, 0)\t1\n  (1, 2)\t1", "3 entries"),
        ("", "  (0, 0)\t1\n  (0, 0)\t1", "duplicate"),
        ("field=8", "1 \\bar{w}", "only in GF(4)"),
    ]);
}

#[test]
fn tables_of_shifts_and_non_binary_lists_give_their_checks() {
    const TURNED: &str = "GF(2) H 0 0 1 0 0 0; 1 0 0 0 0 0; 0 1 0 0 0 0";
    assert_read(&[
        ("", "2 1 3\n2 -1", TURNED),
        ("", "2 1 3\n\n2 -\n\n1 1", TURNED),
        ("circulant=3", "2 1 3\n2 -1", TURNED),
        ("circulant=3", "5 -", TURNED),
        ("circulant=3", "B = [5 -1];", TURNED),
        ("circulant=2", "1 - 0", "GF(2) H 0 1 0 0 1 0; 1 0 0 0 0 1"),
        ("format=qc", "2 1 2\n1 0", "GF(2) H 0 1 1 0; 1 0 0 1"),
        ("format=alist-powers", "3 1 4\n1 1 1\n3\n1 0 2 1 3 2", "GF(4) H 1 2 3"),
        ("format=alist-integers", "3 1 4\n1 3\n1 1 1\n3\n1 1 2 2 3 3", "GF(4) H 1 2 3"),
        ("format=alist", "1 2\n2 1\n2\n1 1\n1 2\n1\n1", "GF(2) H 1; 1"),
        ("", "# an array code with q = 3\n3 1\n1 3\n1\n1\n1\n", "GF(2) H 1 1 1"),
    ]);
    assert_refused(&[
        ("", "4 2 3\n0 1 2 0\n1 0 2 2", "--format qc"),
        ("circulant=4", "2 1 3\n2 -1", "contradicts --circulant 4"),
        ("", "3 1 4\n1 1 1\n3\n1 0 2 1 3 2", "--format alist-powers"),
        ("format=alist-powers", "3 1 4\n1 1 1\n3\n1 0 2 1 2 2", "line"),
        ("checks", "1 2\n2 1\n2\n1 1\n1 2\n1\n1", "--transpose"),
    ]);
}

#[test]
fn qdistrnd_lines_mean_what_its_manual_says() {
    let file = |line: &str, values: [i32; 2]| {
        let [first, second] = values;
        format!(
            "%%MatrixMarket matrix coordinate integer general\n% {line}\n1 2 2\n1 1 {first}\n1 2 {second}"
        )
    };
    assert_read(&[
        ("checks", &file("Field: GF(7)", [13, -8]), "GF(7) H 6 6"),
        ("checks", &file("Field: GF(2)", [-1, 2]), "GF(2) H 1 0"),
        ("checks", &file("Field: GF(7) Format: PowerInt", [0, 2]), "GF(7) H 1 2"),
        ("checks", &file("Field: GF(9)   Format:  AdditiveInt", [4, -1]), "GF(9) H 1 2"),
        ("checks", &file("Field: GF(9) Format: VectorInt", [4, -4]), "GF(9) H 4 2"),
        ("checks", &file("Field: GF(64) Format: VectorInt", [4, 63]), "GF(64) H 4 63"),
        ("checks", &file("Field: GF(25) PrimitiveP(x): x^2-x+7", [2, 25]), "GF(25) H 8 5"),
    ]);
    assert_refused(&[(
        "checks",
        &file("Field: GF(9) PrimitiveP(x): x^2+1", [1, 2]),
        "not primitive",
    )]);
}
