# The minimum distance of a linear code, from the program mindist, which must be on the PATH.
#
#   Read("mindist.g");
#   Mindist(C);                                  a linear code of GUAVA
#   Mindist(G, rec(prove := true));              a generator matrix
#   Mindist(H, rec(parity_check := true));       a parity-check matrix
#   MindistCSS(Hx, Hz, rec(time := 60));         a quantum CSS code
#
# The result is a record with the fields of the program's JSON. See docs/gap.md.

MINDIST := rec(folder := fail);

# The base-p digits of the program's integers are the coefficients of a polynomial in Z(q).
MINDIST.Element := {integer, q} ->
    0 * Z(q) + ValuePol(CoefficientsQadic(integer, Characteristic(Z(q))), Z(q));
MINDIST.Integer := {element, q} ->
    ValuePol(List(Coefficients(CanonicalBasis(GF(q)), element), IntFFE), Characteristic(Z(q)));

# Writes rows as a Matrix Market file, and returns its path.
MINDIST.Write := function(name, rows, length, q)
    local known, text, count, row, column, entry, place, path;
    known := [];
    text := "";
    count := 0;
    for row in [1 .. Length(rows)] do
        for column in [1 .. length] do
            entry := rows[row][column];
            if not IsZero(entry) then
                place := LogFFE(entry, Z(q)) + 1;
                if not IsBound(known[place]) then
                    known[place] := String(MINDIST.Integer(entry, q));
                fi;
                Append(text, Concatenation(String(row), " ", String(column), " ", known[place], "\n"));
                count := count + 1;
            fi;
        od;
    od;
    if MINDIST.folder = fail then
        MINDIST.folder := DirectoryTemporary();
    fi;
    path := Filename(MINDIST.folder, name);
    if FileString(path, Concatenation("%%MatrixMarket matrix coordinate integer general\n",
        JoinStringsWithSeparator([Length(rows), length, count], " "), "\n", text)) = fail then
        ErrorNoReturn("mindist: cannot write ", path);
    fi;
    return path;
end;

# The value of the program's JSON, which has no blanks outside strings. null becomes fail.
MINDIST.ParseJson := function(text)
    local at, ReadText, ReadItems, ReadValue;
    at := 1;
    ReadText := function()
        local found;
        found := "";
        at := at + 1;
        while text[at] <> '"' do
            if text[at] = '\\' and text[at + 1] in "\"\\" then
                at := at + 1;
            fi;
            Add(found, text[at]);
            at := at + 1;
        od;
        at := at + 1;
        return found;
    end;
    ReadItems := function(closing, ReadItem)
        at := at + 1;
        while text[at] <> closing do
            ReadItem();
            if text[at] = ',' then
                at := at + 1;
            fi;
        od;
        at := at + 1;
    end;
    ReadValue := function()
        local found, start;
        if text[at] = '"' then
            return ReadText();
        elif text[at] = '[' then
            found := [];
            ReadItems(']', function() Add(found, ReadValue()); end);
            return found;
        elif text[at] = '{' then
            found := rec();
            ReadItems('}', function()
                local name;
                name := ReadText();
                at := at + 1;
                found.(name) := ReadValue();
            end);
            return found;
        fi;
        start := at;
        while not text[at] in ",]}" do
            at := at + 1;
        od;
        found := text{[start .. at - 1]};
        if found = "null" then
            return fail;
        elif found in ["true", "false"] then
            return found = "true";
        elif ForAny(found, letter -> letter in ".eE") then
            return Float(found);
        fi;
        return Int(found);
    end;
    return ReadValue();
end;

# Gives a result GAP's field elements and positions, and a distance only if that is proven.
MINDIST.Translate := function(result, ToWord)
    local side;
    result.distance := fail;
    if result.exact then
        result.distance := result.upper_bound;
    fi;
    if result.codeword <> fail then
        result.codeword := ToWord(result.codeword);
        result.support := result.support + 1;
    fi;
    if IsBound(result.words) then
        result.words := List(result.words, ToWord);
        result.supports := List(result.supports, support -> support + 1);
    fi;
    for side in Intersection(RecNames(result), ["x", "z"]) do
        MINDIST.Translate(result.(side), ToWord);
    od;
end;

# Each option is a flag: rec(at_least := 8, prove := true) is --at-least=8 --prove.
MINDIST.Flags := function(options)
    local flags, name, flag;
    flags := [];
    for name in Difference(RecNames(options), ["field", "program"]) do
        flag := Concatenation("--", ReplacedString(name, "_", "-"));
        if options.(name) = true then
            Add(flags, flag);
        elif options.(name) <> false then
            Add(flags, Concatenation(flag, "=", String(options.(name))));
        fi;
    od;
    return flags;
end;

MINDIST.Run := function(arguments, q, options, Wrap)
    local program, output, status, result;
    program := Filename(DirectoriesSystemPrograms(), "mindist");
    if IsBound(options.program) then
        program := options.program;
    fi;
    if program = fail or IsExecutableFile(program) <> true then
        ErrorNoReturn("mindist: the program was not found; put it on the PATH, or give its path ",
            "as the option program");
    fi;
    arguments := Concatenation(arguments, ["--json", "--field", String(q), "--modulus", "conway"],
        MINDIST.Flags(options));
    output := "";
    status := Process(DirectoryCurrent(), program, InputTextNone(), OutputTextString(output, true),
        arguments);
    # 130 is an interrupt, after which the best result so far is still printed.
    if not status in [0, 130] or output = "" then
        ErrorNoReturn("mindist: the program ended with status ", status, ", as it explains above");
    fi;
    result := MINDIST.ParseJson(output);
    MINDIST.Translate(result, word -> Wrap(List(word, integer -> MINDIST.Element(integer, q))));
    return result;
end;

MINDIST.Options := function(optional)
    if optional = [] then
        return rec();
    elif Length(optional) > 1 or not IsRecord(optional[1]) then
        ErrorNoReturn("mindist: the options must be one record, such as rec(prove := true)");
    fi;
    return ShallowCopy(optional[1]);
end;

MINDIST.Rows := function(matrix)
    if IsMatrixObj(matrix) and not IsList(matrix) then
        return Unpack(matrix);
    elif not IsList(matrix) or not ForAll(matrix, IsList) then
        ErrorNoReturn("mindist: a matrix or a linear code is needed");
    fi;
    return matrix;
end;

# The length of some rows, and the order of their field: the least one, or that of the options.
MINDIST.Survey := function(rows, options)
    local lengths, entries, field;
    lengths := Set(rows, Length);
    if Length(lengths) <> 1 or lengths = [0] then
        ErrorNoReturn("mindist: there must be rows, all of one length");
    fi;
    entries := Union(List(rows, Set));
    if not ForAll(entries, IsFFE) or Length(Set(entries, Characteristic)) > 1 then
        ErrorNoReturn("mindist: the entries must lie in one finite field; multiply integers by One(GF(p))");
    fi;
    field := DefaultField(entries);
    if IsBound(options.field) then
        field := options.field;
        if IsInt(field) then
            field := GF(field);
        fi;
    fi;
    if not ForAll(entries, entry -> entry in field) then
        ErrorNoReturn("mindist: the entries do not lie in ", field);
    elif Size(field) > 65536 then
        ErrorNoReturn("mindist: the field is past the limit of 65536 elements");
    fi;
    return rec(length := lengths[1], q := Size(field));
end;

# GUAVA's functions are looked up late, so that this file loads without it.
MINDIST.OfCode := function(code, options)
    local Guava, field, rows, role, path;
    Guava := name -> ValueGlobal(name)(code);
    if not Guava("IsLinearCode") then
        ErrorNoReturn("mindist: the code is not linear");
    elif Intersection(RecNames(options), ["field", "generator", "parity_check"]) <> [] then
        ErrorNoReturn("mindist: field, generator and parity_check are for a matrix, not a code");
    fi;
    field := LeftActingDomain(code);
    if Guava("HasCheckMat") and not Guava("HasGeneratorMat") then
        rows := Guava("CheckMat");
        role := "--parity-check";
    else
        rows := Guava("GeneratorMat");
        role := "--generator";
    fi;
    path := MINDIST.Write("code.mtx", rows, Guava("WordLength"), Size(field));
    return MINDIST.Run([path, role], Size(field), options,
        word -> ValueGlobal("Codeword")(word, field));
end;

Mindist := function(input, optional...)
    local options, rows, size, path;
    options := MINDIST.Options(optional);
    if IsBoundGlobal("IsCode") and ValueGlobal("IsCode")(input) then
        return MINDIST.OfCode(input, options);
    fi;
    rows := MINDIST.Rows(input);
    size := MINDIST.Survey(rows, options);
    if not IsBound(options.generator) then
        options.generator := not (IsBound(options.parity_check) and options.parity_check);
    fi;
    path := MINDIST.Write("code.mtx", rows, size.length, size.q);
    return MINDIST.Run([path], size.q, options, IdFunc);
end;

MindistCSS := function(hx, hz, optional...)
    local options, size;
    options := MINDIST.Options(optional);
    hx := MINDIST.Rows(hx);
    hz := MINDIST.Rows(hz);
    size := MINDIST.Survey(Concatenation(hx, hz), options);
    return MINDIST.Run(["--hx", MINDIST.Write("hx.mtx", hx, size.length, size.q),
        "--hz", MINDIST.Write("hz.mtx", hz, size.length, size.q)], size.q, options, IdFunc);
end;
