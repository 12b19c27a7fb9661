//! Source code around a matrix: understood in full, or refused with its line.

use super::{SMALL, assert_read, assert_refused};

const CHECKS: &str = "GF(2) H 1 0 1; 0 1 1";
const TERNARY: &str = "GF(3) G 1 0 1; 0 1 1";

#[test]
fn scripts_that_leave_the_matrix_alone_are_read() {
    let scripts = [
        "import numpy as np\n\nG = np.array([[1,0,1],[0,1,1]], dtype=np.uint8)\nk, n = G.shape\nprint(f\"n = {n}, rank {np.linalg.matrix_rank(G)}\")\nprint(G)",
        "G = np.array([[1,0,1],[0,1,1]]) % 2\nfor row in G:\n    print(row)\nassert len(G[0]) == 3",
        "def generator():\n    return np.array([[1,0,1],[0,1,1]])\n\nprint(generator().shape)",
        "import galois\nGF = galois.GF(2)\nG = GF([[1,0,1],[0,1,1]])\nprint(G @ G.T)",
        "self.G = np.array([[1,0,1],[0,1,1]]).astype(int)\nnp.savetxt('g.txt', self.G, fmt='%d')",
        "Matrix([\n[1, 0, 1],\n[0, 1, 1]])",
        "{\"name\": \"tiny\", \"G\": [[1,0,1],[0,1,1]]}",
        "```python\nG = [[1,0,1],[0,1,1]]\n```",
        "G = [\"101\", \"011\"]",
        "G = [101, 011]",
        "G = ((1, 0, 1), (0, 1, 1))",
        "G = Matrix{Int}([1 0 1\n0 1 1])",
        "S = matrix_space(GF(2), 2, 3)\nG = S([1 0 1; 0 1 1])",
        "const int G[2][3] = {{1,0,1},{0,1,1}};",
        "clear; clc;\nG = [1 0 1; 0 1 1];\n[k, n] = size(G);\nd = gfweight(G)\ndisp(G)\nH = gen2par(G);",
        "G = mod([1 0 1; 0 1 1], 2);\nG = logical(G);",
        ">> G = [1 0 1; 0 1 1];\n>> rank(G)",
        "LoadPackage(\"guava\");;\nG := [[1,0,1],[0,1,1]];;\nG := G * Z(2);;\nC := GeneratorMatCode(G, \"tiny\", GF(2));;\nPrint(MinimumDistance(C), \"\\n\");\nIsSelfDualCode(C);\nH := CheckMat(C);;",
        "gap> M := Z(2)^0 * [[1,0,1],[0,1,1]];;\ngap> Display(M);",
        "C := GeneratorMatCode(Z(2)*[[1,0,1],[0,1,1]], GF(2));",
        "> G := Matrix(GF(2), 2, 3, [1,0,1, 0,1,1]);\n> C := LinearCode(G);\n> time MinimumWeight(C);\n> H := ParityCheckMatrix(C);\n> #C;",
        "M := KMatrixSpace(GF(2), 2, 3);\nG := M ! [1,0,1,0,1,1];",
        "V := VectorSpace(GF(2), 3);\nS := sub<V | [1,0,1], [0,1,1]>;\nC := LinearCode(S);",
        "sage: MS = MatrixSpace(GF(2), 2, 3)\nsage: G = MS([1,0,1,0,1,1])\nsage: C = codes.LinearCode(G); C\nsage: C.minimum_distance()",
        "G = MatrixSpace(GF(2), 2, 3)([[1,0,1],[0,1,1]])\nH = G.right_kernel_matrix()",
        "M = matrix(GF(2), [[3,0,1],[2,-1,1]])\nC = LinearCode(M)\nprint(C.parity_check_matrix())",
        "using Oscar\nF = GF(2)\nG = F[1 0 1; 0 1 1]",
        "julia> G = Int[1 0 1\n0 1 1]",
        "? G = [1,0,1;0,1,1]*Mod(1,2);",
        "\\\\ a tiny code\nG = Mod([1,0,1;0,1,1], 2);\nmatrank(G)",
        "%1 = \n[1 0 1]\n\n[0 1 1]\n",
        "%3 = [1, 0, 1; 0, 1, 1]",
        "G = Mat([1,0,1;0,1,1]);\nG = G * Mod(1, 2);",
        "G = [1 0 1; 0 1 1];\nwords = mod(messages * G, 2);\ndisp(['d = ' num2str(gfweight(G))]);",
        "G = np.array([[1,0,1],[0,1,1]])\nc = np.dot(m, G) % 2\nprint(compute_min_dist(G))",
        "V := VectorSpace(GF(2), 3);\nC := LinearCode(sub<V | V![1,0,1], V ! [0,1,1]>);",
        "V := VectorSpace(GF(2), 3);\nG := Matrix([V![1,0,1], V![0,1,1]]);",
        "n := 3; k := 2; // sizes\nG := Matrix(GF(2), k, n, [1,0,1, 0,1,1]);",
        "G := Matrix(GF(2), 3, [1,0,1, 0,1,1]);",
        "G = matrix(GF(2), 2, [1,0,1, 0,1,1])",
        "G = np.matrix('1 0 1; 0 1 1', dtype=int)",
        "G = matrix(ZZ, [[1,0,1],[0,1,1]])",
        "The generator matrix is [[1,0,1],[0,1,1]].\nNote that G has rank two (see below).",
    ];
    assert_read(&scripts.map(|script| ("", script, SMALL)));
}

#[test]
fn calls_give_the_role_and_the_field() {
    assert_read(&[
        ("", "A = matrix(GF(2), [1 0 1; 0 1 1])\nC = LinearCode(A, true)", CHECKS),
        ("", "A = [1 0 1; 0 1 1];\nd = gfweight(A, 'par')", CHECKS),
        ("", "M := [[1,0,1],[0,1,1]]*Z(2);\nC := CheckMatCode(M, GF(2));", CHECKS),
        ("", "A = matrix(GF(2), [[1,0,1],[0,1,1]])\nC = codes.from_parity_check_matrix(A)", CHECKS),
        (
            "",
            "H = np.array([[1,0,1],[0,1,1]])\nprint(ldpc.code_util.compute_exact_code_distance(H))",
            CHECKS,
        ),
        (
            "checks",
            "M = matrix(GF(2), [[1,0,1],[0,1,1]])\nprint(LinearCode(M).dual_code().minimum_distance())",
            CHECKS,
        ),
        ("checks", "H = np.array([[1,0,1],[0,1,1]])\ns = H @ e % 2", CHECKS),
        ("generator", "G = [1 0 1; 0 1 1];\nP = G(:, 3);\nH = [P' eye(1)];", SMALL),
        ("generator", "G = [1 0 1; 0 1 1];\nword = mod(m * G, 2);", SMALL),
        ("", "G = np.array([[1,0,1],[0,1,1]]) % 3", TERNARY),
        ("", "p = 3\nG = np.array([[1,0,1],[0,1,4]])\nG = G % p", TERNARY),
        ("", "G = np.array([[1,0,1],[0,1,4]])\nG = (G\n     % 3)", TERNARY),
        ("field=3", "G = np.array([[1,0,1],[0,1,4]]) % order", TERNARY),
        ("", "p = 3;\nG = mod([1 0 1; 0 1 4], p);", TERNARY),
        ("", "K := GF(9); F := GF(3);\nG := [[1,0,1],[0,1,4]] * One(F);", TERNARY),
        ("", "o := Z(3)^0;;\nG := [[1,0,1],[0,1,4]] * o;;", TERNARY),
        ("", "q = 3\nF = GF(q)\nG = matrix(F, [[1,0,1],[0,1,1]])", TERNARY),
        ("", "p := 3;\nG := Matrix(GF(p), [[1,0,1],[0,1,4]]);", TERNARY),
        ("", "G := [[1,0,1],[0,1,1]];\nC := GeneratorMatCode(G * One(GF(3)), GF(3));", TERNARY),
        ("", "R, _ = residue_ring(ZZ, 3)\nG = matrix(R, [1 0 1; 0 1 1])", TERNARY),
        ("", "F := GF(2);\nK<w> := GF(4);\nG := Matrix(F, [[1,0,1],[0,1,1]]);", SMALL),
        ("", "G = [1 5];\nG = gf(G, 3, 13);", "GF(8) G 1 5"),
        ("", "import galois\nGF = galois.GF(2**2)\nG = GF([[1, 3]])", "GF(4) G 1 3"),
        ("", "[Mod(2, 5), Mod(-1, 5), 7]", "GF(5) G 2 4 2"),
    ]);
}

#[test]
fn a_symbol_that_is_defined_as_the_root_is_read() {
    const ROW: &str = "GF(8) G 1 2 3";
    assert_read(&[
        ("", "w := Z(8);;\nG := [[w^0, w, w^3]];;", ROW),
        ("", "F := GF(8);\nw := F.1;\nG := Matrix(F, [[1, w, w^3]]);", ROW),
        ("", "F := GF(2, 3);\nw := PrimitiveElement(F);\nG := Matrix(F, [[1, w, w^3]]);", ROW),
        ("", "F = GF(8, 'a')\na = F.gen()\nG = matrix(F, [[1, a, a**3]])", ROW),
        ("", "F, o = finite_field(2, 3, \"o\")\nG = matrix(F, [1 o o^3;])", ROW),
        ("", "F, prim = finite_field(2, 3)\nG = matrix(F, [1 prim prim*prim^2;])", ROW),
        ("field=8", "# a = a primitive element, a^3 = a + 1\n1 a a^3", ROW),
        ("field=8 modulus=13", "a = ffgen(8, 'a);\nG = [1, a, a^3];", "GF(8) G 1 2 5"),
        (
            "field=8 modulus=13",
            "f = x^3 + x^2 + 1\nF.<a> = GF(8, modulus=f)\nG = matrix(F, [[1, a, a^3]])",
            "GF(8) G 1 2 5",
        ),
        (
            "",
            "F.<a> = GF(2).extension(x^3 + x^2 + 1)\nG = matrix(F, [[1, a, a^3]])",
            "GF(8) G 1 2 5",
        ),
        ("field=4", "Let w be a primitive cube root of unity\n1 w 0", "GF(4) G 1 2 0"),
        ("field=16", "w := Z(4);;\nG := [[1, w]];;", "GF(16) G 1 6"),
    ]);
}

#[test]
fn a_symbol_or_a_modulus_that_may_be_another_is_refused() {
    assert_refused(&[
        ("", "F.<a> = GF(16)\nw = a^5\nG = matrix(F, [[1, w]])", "line 2"),
        ("", "F := GF(16); w := PrimitiveElement(F)^5;\nG := Matrix(F, [[1, w]]);", "line 1"),
        ("", "F = GF(16, 'a')\nw = F.gen()**5\nG = matrix(F, [[1, w]])", "line 2"),
        ("", "F.<a> = GF(16)\nw, v = a^5, a^10\nG = matrix(F, [[1, w]])", "line 2"),
        ("", "F := GF(16);\nw := RootOfUnity(3, F);\nG := Matrix(F, [[1, w]]);", "line 2"),
        ("", "F<w> := GF(4);\nK := GF(16);\nG := Matrix(K, [[1, w]]);", "line 1"),
        ("", "P<x> := PolynomialRing(GF(4));\nG := Matrix(P, [[1, x]]);", "line 1"),
        (
            "",
            "F = GF(9, 'a', modulus=x^2+1)\nw = F.multiplicative_generator()\nG = matrix(F, [[1, w]])",
            "line 2",
        ),
        ("field=16", "1 w w^2\nwhere w = a^5", "line 2"),
        ("field=8", "# a^3 = a^2 + 1\n1 a a^3", "--modulus x^3+x^2+1"),
        ("field=8", "with $\\alpha^3 + \\alpha^2 + 1 = 0$\n1 a a^3", "--modulus x^3+x^2+1"),
        ("", "f = x^3 + x^2 + 1\nF.<a> = GF(8, modulus=f)\nG = matrix(F, [[1, a]])", "--modulus"),
        ("", "F = GF(8, 'a', f)\nG = matrix(F, [[1, a]])", "--modulus"),
        ("", "K := GF(2);\nF<a> := ext<K | f>;\nG := Matrix(F, [[1, a]]);", "--field"),
        ("field=8", "G = [1 5];\nG = gf(G, 3, p);", "--modulus"),
        ("field=64 modulus=conway", "G = [1 5];\nG = gf(G, 6);", "contradicts --modulus"),
        ("", "q = 2\nG = matrix(GF(q^2), [[1, 1]])", "--field"),
        ("", "G = matrix(GF(2, m), [[1, 1]])", "--field"),
        ("", "F := GF(16);\nfor w in F do\nG := Matrix(F, [[1, w]]);\nend for;", "line 2"),
        ("", "F = GF(16)\ndef g(w):\n    return matrix(F, [[1, w], [0, 1]])", "line 2"),
        ("", "F.<a> = GF(16)\na **= 5\nG = matrix(F, [[1, a]])", "line 2"),
        ("field=16", "Let w be a primitive cube root of unity\n1 w 0", "line 1"),
        ("", "prime = 3\nG = [[1, 1]]", "--field"),
        ("", "G = [[1, 1]]\nprint(minimum_distance(G, 3))", "--field"),
        ("", "G = [1 1; 0 1];\nwords = mod(m * G, 3);", "--field"),
        ("", "G := [[1, 2]] * One(GF(4));", "would reduce"),
        ("", "G := One(GF(4)) * [[1, 2]];", "would reduce"),
        ("", "G := [[1, 1]] * One(F);", "--field"),
        ("", "o := 0 * Z(3);\nG := [[1, 1, 1]] * o;", "line 2"),
        ("", "C := LinearCode<F, 3 | [1,0,1], [0,1,1]>;", "--field"),
        ("", "G := Matrix(F, [[1, 1]]);", "--field"),
        ("", "G = matrix(ZZ.quotient(4), [[1, 1]])", "--field"),
        ("", "G = np.array([[1, 1]])\nG = G % p", "--field"),
        ("", "p = 2\np += 1\nG = np.array([[1, 1]]) % p", "--field"),
        ("", "F.<a> = GF(16)\nw = F.gen() // a\nG = matrix(F, [[1, w]])", "line 2"),
        ("field=2", "k = n // 2; F = GF(3)\nG = [[1, 1, 1, 1]]", "contradicts --field"),
        ("field=2", "print('#'); F = GF(3)\nG = [[1, 1]]", "contradicts --field"),
        ("", "G = matrix(GF(4), [[1, 2, 3]])", "would reduce"),
        ("", "G := Matrix(Integers(4), [[1, 1]]);", "rings"),
        ("", "G = mod([1 1; 0 1], 4)", "rings"),
        ("", "[Mod(1, 4), Mod(0, 4)]", "rings"),
    ]);
}

#[test]
fn a_later_statement_that_may_make_another_code_is_refused() {
    let statements = [
        "D = LinearCode(M).dual_code()",
        "print(f\"d = {LinearCode(M).dual_code().minimum_distance()}\")",
        "print(LinearCode(M).extended_code().minimum_distance())",
        "MinimumDistance(PuncturedCode(GeneratorMatCode(M, GF(2))));",
        "MinimumWeight(LinearCode(Transpose(M)));",
        "C2 := LinearCode(M) meet D;",
        "N = M[:, 1:]",
        "N = M.T",
        "N = np.kron(M, M)",
        "K = null(M);",
        "print('%d' % LinearCode(M).dual_code().minimum_distance())",
        "print(my_distance(M))",
        "d = gfweight([eye(2) M])",
        "C = LinearCode(LinearCode(M).parity_check_matrix())",
        "S := sub<V | M, v>;",
    ];
    let edits = [
        "M.swap_rows(0, 1)",
        "M.pop()",
        "del M[0]",
        "M[0][1] = 1",
        "M += 1",
        "M(1,:) = [];",
        "for i=1:2, M(i,1) = 0; end",
        "Add(M, v);",
        "RemoveColumn(~M, 1);",
        "M = other()",
        "M.shape = (3, 2)",
        "G = np.hstack((I, M))",
    ];
    let script = |statement: &str| format!("M = [[1,0,1],[0,1,1]];\n{statement}");
    let (statements, edits) = (statements.map(script), edits.map(script));
    let cases = statements.iter().chain(&edits).map(|text| ("", text.as_str(), "line 2"));
    assert_refused(&cases.collect::<Vec<_>>());
    // No role settles an edit.
    assert_refused(&edits.each_ref().map(|text| ("generator", text.as_str(), "line 2")));
    assert_refused(&[
        ("", "A = [[1,0,1],[0,1,1]]\nB = A\nC = B.copy()\nC.append(v)", "line 4"),
        ("", "def f():\n    return [[1,0,1],[0,1,1]]\nG = f()[1:]", "line 3"),
        ("", "sage: matrix(GF(2), [[1,0,1],[0,1,1]])\nsage: LinearCode(_).dual_code()", "line 2"),
        ("", "G =\n  1 0 1\n  0 1 1\n>> G(:,1) = []", "line 4"),
        ("", "L = [1,0,1,0,1,1]\nG = matrix(GF(2), 2, 3, L)", "flat list"),
        ("generator", "G = null([1 0 1; 0 1 1]);", "null"),
        ("", "G = -[1 0 1; 0 1 1] + J;", "line 1"),
        ("", "G = [1 0 1; 0 1 1] * A;", "line 1"),
        ("", "G = [1 0 1; 0 1 1];\nB = S * G;", "line 2"),
        ("", "G = [[1,0,1],[0,1,1]]\nprint(dual_distance(G))", "line 2"),
        ("", "G = matrix(GF(2), k, 3, [1,0,1,0,1,1])", "single size"),
        ("", "G = matrix(GF(2), 4, [1,0,1,0,1,1])", "declared as 4 x 1"),
        ("", "k = 3; n = 2\nk, n = n, k\nG = matrix(GF(2), k, n, [1,0,1,0,1,1])", "flat list"),
        ("", "G = S * [1 0 1; 0 1 1];", "line 1"),
        ("", "G = [1,0,1;0,1,1]~", "--transpose"),
        ("", "G = [I | P], where P is\n1 0 1\n0 1 1", "line 1"),
        ("", "% G = [eye(2) A]\nA = [1 0 1; 0 1 1];", "line 1"),
        (
            "",
            "$G = (I_2 \\mid A)$ with\n$A = \\begin{pmatrix} 1&1\\\\ 0&1 \\end{pmatrix}$",
            "line 1",
        ),
    ]);
}

const MAGMA: &str = "G := Matrix(GF(2), 2, 3, [1,0,1, 0,1,1]);\nC := LinearCode(G);\n";
const SAGE: &str = "G = matrix(GF(2), [[1,0,1],[0,1,1]])\nC = LinearCode(G)\n";

#[test]
fn operators_that_look_like_comments_hide_nothing() {
    let scripts = [
        (MAGMA, "n := #C; C := Dual(C);"),
        (MAGMA, "n := # C; C := Dual(C);"),
        (MAGMA, "#C; C := Dual(C);"),
        (MAGMA, "> #C; MinimumWeight(Dual(C));"),
        (MAGMA, "print 1, #C; C := Dual(C);"),
        (MAGMA, "if #C gt 2 then C := Dual(C); end if;"),
        (MAGMA, "for i in [1..#S] do G[1, i] := 0; end for;"),
        (SAGE, "k = n // 2; C = C.dual_code()"),
        (SAGE, "k = G.shape[1]//m; C = C.dual_code()"),
        (SAGE, "if n // 2 > k: C = C.dual_code()"),
        (SAGE, "n //= 2; C = C.dual_code()"),
        (SAGE, "k = n % m; C = C.dual_code()"),
        (SAGE, "G = G // 2"),
        (SAGE, "G //= 2"),
        (SAGE, "G %= 3"),
        (SAGE, "G = G % F.order()"),
        (SAGE, "G = G[:, :n // 2]"),
    ];
    for (start, line) in scripts {
        assert_refused(&[("", &format!("{start}{line}"), "line 3")]);
    }
    assert_refused(&[
        ("", "G = np.array([[1,0,1]])\nG = (G\n     // 2)", "line 2"),
        ("", "G = np.array([[1,0,1]])\nG = (\n    G\n    // 2\n)", "line 3"),
        ("", "G = np.array([[2,0,2],\n[0,2,2]]) // 2", "line 2"),
        ("", "G = [[1, 0, 1],\n[0, 1, 2 // 2],\n]]", "line 2"),
    ]);
}

#[test]
fn harmless_operators_and_real_comments_are_read() {
    let scripts = [
        (MAGMA, "n := #C; print n;"),
        (MAGMA, "for i in [1..#C] do\nprint i;\nend for;"),
        (MAGMA, "// C := Dual(C);"),
        (MAGMA, "d := MinimumWeight(C); // slow; C := Dual(C);"),
        (MAGMA, "#C := Dual(C); C := Dual(C);"),
        (MAGMA, "n := 3; # not this; C := Dual(C);"),
        (SAGE, "k = n // 2; print(C)"),
        (SAGE, "k = n // 2  # half; C = C.dual_code()"),
        (SAGE, "#print(G); C = C.dual_code()"),
        ("", "G = gf([1 0 1; 0 1 1], 1) % generator"),
        ("", "G = [1 0 1; 0 1 1];\nG = logical(G) % convert\n% 1) done"),
        ("", "G := Matrix(GF(2), [[1,0,1],[0,1,1]]\n// done\n);"),
        ("", "#n;k;d\n1 0 1 // 1\n0 1 1 // last; d = 2"),
        ("", "G = [1,0,1 // first\n0,1,1] // generator"),
        ("", "G = [ # rows; two\n[1,0,1], #first\n[0,1,1] // second\n]"),
        ("", "(1 0 1) // first\n(0 1 1) // second"),
    ];
    for (start, line) in scripts {
        assert_read(&[("", &format!("{start}{line}"), SMALL)]);
    }
}
