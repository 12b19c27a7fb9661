# Compares mindist.g with GUAVA. scripts/against-gap runs it, with the program on the PATH.

Read("gap/mindist.g");
LoadPackage("guava", false);
source := RandomSource(IsMersenneTwister, 1);
passed := 0;

Check := function(what, holds)
    if not holds then
        Print("failed: ", what, "\n");
        QuitGap(1);
    fi;
    passed := passed + 1;
end;

Refuses := function(arguments...)
    local saved, outcome;
    saved := [BreakOnError, SilentNonInteractiveErrors];
    BreakOnError := false;
    SilentNonInteractiveErrors := true;
    outcome := CALL_WITH_CATCH(Mindist, arguments);
    BreakOnError := saved[1];
    SilentNonInteractiveErrors := saved[2];
    return not outcome[1];
end;

CheckCode := function(code)
    local result;
    result := Mindist(code, rec(prove := true));
    Check(code, result.k = Dimension(code) and result.codeword in code
        and Support(result.codeword) = result.support and Length(result.support) = result.distance
        and result.distance = MinimumDistance(code));
end;

RandomRows := {rows, columns, q} ->
    List([1 .. rows], row -> List([1 .. columns], column -> Random(source, GF(q))));

Perform([BinaryGolayCode(), TernaryGolayCode(), HammingCode(3, GF(4)), ReedSolomonCode(7, 5),
    BCHCode(31, 11, GF(2)), WholeSpaceCode(4, GF(3)), RepetitionCode(1, GF(11))], CheckCode);
for q in [2, 3, 4, 5, 8, 9, 16, 27] do
    CheckCode(GeneratorMatCode(RandomRows(3, 9, q), GF(q)));
    CheckCode(CheckMatCode(RandomRows(5, 8, q), GF(q)));
od;

# The three columns are dependent only if every entry keeps its meaning.
for q in [25, 128, 243, 65521, 65536] do
    checks := RandomRows(4, 6, q);
    Perform(checks, function(row) row[6] := Z(q) * row[1] + Z(q) ^ 5 * row[2]; end);
    result := Mindist(checks, rec(parity_check := true, field := q));
    Check(q, result.support = [1, 2, 6] and IsZero(checks * result.codeword));
od;

hamming := CheckMat(HammingCode(3, GF(2)));
Check("a bare matrix generates", Mindist(hamming).distance = 4);
Check("a matrix object", Mindist(Matrix(IsPlistMatrixRep, GF(2), List(hamming, Unpack))).k = 3);
Check("a larger field", Mindist(hamming, rec(field := GF(4))).q = 4);
result := Mindist(hamming, rec(words := 7));
Check("words", Length(result.words) = 7 and ForAll(result.words, word -> word in VectorSpace(GF(2), hamming)));
Check("no word", Mindist(NullCode(5, GF(2))).distance = fail);
result := Mindist(RandomRows(100, 200, 2), rec(evaluations := 3));
Check("an upper bound", result.distance = fail and result.lower_bound < result.upper_bound);
result := MindistCSS([], [[1, 1, 0], [0, 1, 1]] * Z(2));
Check("CSS", [result.distance, result.z.distance] = [1, 1] and result.x.codeword = [1, 1, 1] * Z(2));

Check("integers", Refuses([[1, 0]]));
Check("ragged rows", Refuses([[1, 0], [1]] * Z(2)));
Check("too small a field", Refuses([[Z(4)]], rec(field := 2)));
Check("a code that is not linear", Refuses(NordstromRobinsonCode()));
Check("a missing program", Refuses(hamming, rec(program := "missing")));

Print("mindist.g: ", passed, " passed, 0 failed\n");
QuitGap(0);
