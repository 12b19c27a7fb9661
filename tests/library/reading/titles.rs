//! What names, titles and comments say about the role, the field and the size.

use super::{SMALL, assert_read, assert_refused};

fn titled<const N: usize>(titles: [&str; N]) -> [String; N] {
    titles.map(|title| format!("{title}\n1 0 1\n0 1 1"))
}

#[test]
fn any_sign_of_checks_is_a_question() {
    let texts = titled([
        "H_matrix =",
        "parityCheck:",
        "pcm",
        "# name: H\n# type: matrix",
        ">>> code.H",
        ">>> G = code.G\n>>> code.hx.toarray()",
        "julia> H\n2×3 Matrix{Int64}:",
        "Matrix H",
        "# H (2 x 3)",
        "The checks of a tiny code",
        "An LDPC code",
        "Kontrollmatrix",
        "Paritätsmatrix",
        "Hsparse =",
        "Проверочная матрица",
        "# the code is the kernel of",
        "Hcheck =",
        "Matrice de contrôle",
        "# generator polynomial x+1\nH:",
        "H = GF(2) array.\nArray elements =",
        "# parity-check matrix\nG =",
        "G^T =",
        "The [3, 1, 3] code",
        "3 1",
    ]);
    assert_refused(&texts.each_ref().map(|text| ("", text.as_str(), "--parity-check")));
    assert_refused(&[
        ("", "1 0 1\n0 1 1\n# parity checks", "--parity-check"),
        ("", "{\"H\": [[1,0,1],[0,1,1]]}", "--parity-check"),
        ("", "G = [1 0 1]; % parity check matrix", "--parity-check"),
        ("", "H_x = np.array([[1,0,1],[0,1,1]])", "--parity-check"),
        ("", "A = [[1,0,1],[0,1,1]]\nH = np.array(A)", "--parity-check"),
        ("", "H := Matrix(GF(2), [[1,0,1]]);\nC := LinearCode(H);", "--parity-check"),
        ("", "G := [[1,0,1]]*Z(2);\nC := CheckMatCode(G, GF(2));", "--parity-check"),
        ("", "$\\mathbf{H}_1 = \\begin{bmatrix} 1&1&0 \\end{bmatrix}$", "--parity-check"),
        ("", "# generator matrix\n3 1\n1 3\n1\n1\n1\n", "--generator"),
    ]);
}

#[test]
fn titles_without_such_a_sign_leave_a_generator() {
    let texts = titled([
        "Hamming code",
        "Hamming =",
        "Tiny, binary, even, cyclic",
        "Table 1, Table 2",
        "# the code F3 of the table",
        "Generator matrix of a single parity check code",
        "Generator matrix of the dual of an LDPC code",
        "# from H. Janwa's table, checked twice",
        "(i) A self-dual code :(",
        "===== G =====",
        "# the Gray image of a code over Z_4",
        "# a quasi-cyclic code on Z_12 x Z_6, with p = 0.1",
        "# binary, q = 2, arithmetic mod 2",
        "F_1,F_2,F_3",
        "# see https://example.org/?q=7",
        "G = [I | A] =",
        "field1,field2,field3",
        "A subspace of F_2^3",
        "A [3,2,2]_2 code",
    ]);
    assert_read(&texts.each_ref().map(|text| ("", text.as_str(), SMALL)));
}

#[test]
fn a_field_counts_however_it_is_named() {
    let texts = titled([
        "# q=3",
        "# q: 3",
        "# n = 3, k = 2, q = 3",
        "Field: 3",
        "field size = 3",
        "# alphabet size 3",
        "A code over F3",
        "A code over F(3)",
        "A code over GF3",
        "# GF 3",
        "# GF[3]",
        "# F3",
        "# Z_3",
        "$\\mathrm{GF}(3)$",
        "# F_{3}",
        "A code over 𝔽₃",
        "A code in $\\mathbb{F}_3^3$",
        "A [3,2,2]_3 code",
        "[3,2]_{3}",
        "A 3-ary code",
        "A code over Z_3",
        "A code over $\\mathbb{Z}/3\\mathbb{Z}$",
        "# entries modulo 3",
        "# mod 3",
        "over the field with 3 elements",
        "Matrix over Finite Field of size 3",
        "Matrix over Ring of integers modulo 3",
        "Matrix over Prime field of characteristic 3",
    ]);
    assert_read(&texts.each_ref().map(|text| ("", text.as_str(), "GF(3) G 1 0 1; 0 1 1")));
    let texts = titled(["# q = 2^2", "over F_{2^2}", "Finite field of degree 2 over GF(2)"]);
    assert_read(&texts.each_ref().map(|text| ("", text.as_str(), "GF(4) G 1 0 1; 0 1 1")));
}

#[test]
fn a_field_in_doubt_is_a_question_and_a_ring_is_refused() {
    let texts = titled([
        "# p = 3",
        "# base 3",
        "# characteristic 3",
        "# [3,2,2]3",
        "# [3,2,2;3]",
        "# indices are taken mod 3",
        "A binary BCH code from GF(16)",
        "The GF(2) subcode of a code over GF(4)",
    ]);
    assert_refused(&texts.each_ref().map(|text| ("", text.as_str(), "--field")));
    assert_read(
        &texts[..7].iter().map(|text| ("field=2", text.as_str(), SMALL)).collect::<Vec<_>>(),
    );
    let texts = titled([
        "A Z4-linear code",
        "# over Z/4Z",
        "# Z_4",
        "over ℤ₄",
        "A code over $\\mathbb{Z}_{8}$",
        "# integers mod 6",
        "A code over the ring F_2 + uF_2",
        "Linear Code over IntegerRing(4)",
    ]);
    assert_refused(&texts.each_ref().map(|text| ("", text.as_str(), "rings")));
    assert_refused(&[("field=4", "# over Z_4\n1 2 3", "rings")]);
}
