//! Stabilizer, subsystem and additive codes, against brute force over all Pauli operators.

use std::path::Path;

use mindist::io::Reader;
use mindist::{Settings, Subject};
use mindist_reference::{Dice, Gf, Rows, weight};
use serde_json::Value;

use crate::{field, pack, proof_alone, run};

fn twisted(gf: &Gf, operator: &[u16]) -> Vec<u16> {
    let (x, z) = operator.split_at(operator.len() / 2);
    z.iter().copied().chain(x.iter().map(|&entry| gf.neg(entry))).collect()
}

/// A basis of the operators that commute with all of these.
fn commutant(gf: &Gf, rows: &Rows, n: usize) -> Rows {
    gf.kernel(&rows.iter().map(|row| twisted(gf, row)).collect::<Rows>(), 2 * n)
}

fn qudit_weight(operator: &[u16]) -> u32 {
    let (x, z) = operator.split_at(operator.len() / 2);
    x.iter().zip(z).filter(|&(&x, &z)| (x, z) != (0, 0)).count() as u32
}

fn combination(gf: &Gf, rows: &Rows, length: usize, dice: &mut Dice) -> Vec<u16> {
    let add = |sum: Vec<u16>, row| gf.add_multiple(&sum, dice.below(gf.q as usize) as u16, row);
    rows.iter().map(Vec::as_slice).fold(vec![0; length], add)
}

/// Random generators that commute, and may be dependent. For a CSS code each is all X or all Z.
fn commuting(gf: &Gf, n: usize, count: usize, is_css: bool, dice: &mut Dice) -> Rows {
    let mut rows = Rows::new();
    for _ in 0..count {
        let mut row = combination(gf, &commutant(gf, &rows, n), 2 * n, dice);
        if is_css {
            row[dice.below(2) * n..][..n].fill(0);
        }
        rows.push(row);
    }
    rows
}

/// k and the distance of the group of any generators, from their definitions.
fn brute_force(gf: &Gf, rows: &Rows, n: usize) -> (usize, Option<u32>) {
    // What commutes with the centre is spanned by the group and by what commutes with all of it.
    let bare = commutant(gf, rows, n);
    let dressed = gf.basis(&[&bare[..], rows].concat());
    let k = (dressed.len() - gf.basis(rows).len()) / 2;
    let is_state = k == 0 && bare.len() == dressed.len();
    let mut least = None;
    gf.each_word(&dressed, 2 * n, &mut |operator| {
        let weight = qudit_weight(operator);
        if weight > 0
            && least.is_none_or(|least| weight < least)
            && (is_state || !gf.spans(rows, operator))
        {
            least = Some(weight);
        }
    });
    (k, least)
}

/// Solves with the search off and on, and returns the latter's result.
fn assert_solved(subject: &Subject, (k, distance): (usize, Option<u32>), rows: &Rows) -> Value {
    let mut searching = Settings::default();
    (searching.prove, searching.threads) = (true, Some(1));
    let [_, result] = [proof_alone(), searching].map(|settings| {
        let result = run(subject, &settings);
        let found = ["k", "lower_bound", "upper_bound"].map(|name| result[name].as_u64());
        let distance = distance.map(u64::from);
        assert_eq!(found, [Some(k as u64), distance, distance], "{rows:?}");
        result
    });
    result
}

#[test]
fn stabilizer_and_subsystem_codes_equal_brute_force() {
    let (mut dice, mut seen) = (Dice(1), [0; 4]);
    for case in 0..500 {
        let (q, most) = dice.pick(&[(2, 9), (2, 9), (2, 9), (3, 6), (4, 5), (5, 4), (9, 3)]);
        let ((field, gf), n) = (field(q), most - dice.below(2));
        let count = n - 2 + dice.below(5);
        let mut rows = commuting(&gf, n, count, case % 4 == 0, &mut dice);
        if case % 8 == 0 {
            rows = (0..count + 2).map(|_| combination(&gf, &rows, 2 * n, &mut dice)).collect();
        }
        let subject = if case % 3 == 0 {
            let others = commutant(&gf, &rows, n);
            rows.extend((0..2).map(|_| combination(&gf, &others, 2 * n, &mut dice)));
            Subject::subsystem(pack(field, &rows, 2 * n).into())
        } else {
            Subject::stabilizer(pack(field, &rows, 2 * n).into())
        };
        if f64::from(q).powi(2 * n as i32 - gf.basis(&rows).len() as i32) > 2e4 {
            continue;
        }
        let expected = brute_force(&gf, &rows, n);
        let result = assert_solved(&subject.unwrap(), expected, &rows);
        let kinds =
            [expected.0 == 0, result["x"].is_object(), expected.1 > Some(2), expected.1.is_none()];
        seen.iter_mut().zip(kinds).for_each(|(count, is_seen)| *count += usize::from(is_seen));
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn a_code_whose_blocks_give_no_further_information_set_is_proven() {
    let (field, gf) = field(5);
    let digits = [
        "10004004000000",
        "01000140000040",
        "00402002033200",
        "00000000004000",
        "00001011000100",
        "00000000100040",
    ];
    let rows: Rows = digits
        .iter()
        .map(|row| row.bytes().map(|digit| u16::from(digit - b'0')).collect())
        .collect();
    let subject = Subject::stabilizer(pack(field, &rows, 14).into()).unwrap();
    assert_solved(&subject, brute_force(&gf, &rows, 7), &rows);
}

/// Generators X Z Z X on a ring, each qudit turned by a random symplectic map.
fn ring(gf: &Gf, n: usize, reach: usize, dice: &mut Dice) -> Rows {
    let shears = dice.matrix(gf.q, n, 2);
    let generator = |shift: usize| {
        let mut row = vec![0; 2 * n];
        let minus = gf.neg(1);
        for (offset, x, z) in [(0, 1, 0), (1, 0, 1), (reach, 0, minus), (reach + 1, minus, 0)] {
            let qudit = (shift + offset) % n;
            let x = gf.add(x, gf.mul(shears[qudit][0], z));
            (row[qudit], row[n + qudit]) = (x, gf.add(z, gf.mul(shears[qudit][1], x)));
        }
        row
    };
    (0..n).map(generator).collect()
}

#[test]
fn sparse_checks_give_the_distance_that_their_dense_sums_give() {
    let mut dice = Dice(2);
    for (q, n, reach) in [(2, 33, 7), (2, 35, 4), (3, 33, 10), (4, 33, 10)] {
        let (field, gf) = field(q);
        let mut rows = ring(&gf, n, reach, &mut dice);
        for is_state in [false, true] {
            if is_state {
                let logical =
                    commutant(&gf, &rows, n).into_iter().find(|row| !gf.spans(&rows, row));
                rows.extend(logical);
            }
            let sums = (0..2 * n).map(|_| combination(&gf, &rows, 2 * n, &mut dice)).collect();
            let [sparse, dense] = [&rows, &sums].map(|rows| {
                let mut settings = Settings::default();
                settings.prove = true;
                run(&Subject::stabilizer(pack(field, rows, 2 * n).into()).unwrap(), &settings)
            });
            assert!(is_state || sparse["input"].to_string().contains("each Pauli error"));
            assert!(!dense["input"].to_string().contains("each Pauli error"));
            assert!(sparse["exact"] == true && dense["exact"] == true);
            assert_eq!(
                [&sparse["k"], &sparse["upper_bound"]],
                [&dense["k"], &dense["upper_bound"]]
            );
        }
    }
}

#[test]
fn additive_codes_equal_brute_force() {
    let mut dice = Dice(3);
    for case in 0..400 {
        let (q, p, most) =
            dice.pick(&[(4, 2, 11), (4, 2, 11), (8, 2, 10), (9, 3, 6), (16, 2, 9), (5, 5, 3)]);
        let ((field, gf), count, n) = (field(q), 1 + dice.below(most), 1 + dice.below(24));
        let rows = match case % 4 {
            0 => dice.awkward_matrix(&gf, count, n),
            1 => dice.sparse_matrix(q, count, n, count.div_ceil(2)),
            _ => dice.matrix(q, count, n),
        };
        let mut words = std::collections::BTreeSet::from([vec![0; n]]);
        for row in &rows {
            let multiples =
                |word: &Vec<u16>| (0..p).map(|c| gf.add_multiple(word, c, row)).collect::<Rows>();
            words = words.iter().flat_map(multiples).collect();
        }
        let distance = words.iter().map(|word| weight(word)).filter(|&weight| weight > 0).min();
        let subject = Subject::additive(pack(field, &rows, n).into()).unwrap();
        assert_solved(&subject, (words.len().ilog(p.into()) as usize, distance), &rows);
    }
}

/// A graph state has the generators X at a vertex times Z at its neighbours.
#[test]
fn cyclic_graph_states_are_proven_with_their_symmetry() {
    let (mut dice, (field, gf), mut symmetric) = (Dice(5), field(2), 0);
    for n in (10..=14).cycle().take(30) {
        let steps = dice.matrix(2, 1, n).remove(0);
        let is_edge =
            |a: usize, b: usize| a != b && steps[a.abs_diff(b).min(n - a.abs_diff(b))] == 1;
        let entry =
            |row, at: usize| u16::from(if at < n { at == row } else { is_edge(row, at - n) });
        let rows: Rows = (0..n).map(|row| (0..2 * n).map(|at| entry(row, at)).collect()).collect();
        let subject = Subject::stabilizer(pack(field, &rows, 2 * n).into()).unwrap();
        assert_solved(&subject, brute_force(&gf, &rows, n), &rows);
        symmetric +=
            usize::from(run(&subject, &proof_alone())["proof"]["orbit_density"].is_array());
    }
    assert!(symmetric > 5, "{symmetric}");
}

fn read(reader: &Reader, text: &str) -> Result<Subject, String> {
    Subject::read(reader, Path::new("code"), text.as_bytes()).map_err(|error| error.to_string())
}

#[test]
fn every_spelling_of_the_five_qubit_code_is_read() {
    let plain = Reader::new;
    let halves = "[1 0 0 1 0|0 1 1 0 0]\n[0 1 0 0 1|0 0 1 1 0]\n[1 0 1 0 0|0 0 0 1 1]\n[0 1 0 1 0|1 0 0 0 1]";
    let spellings = [
        (plain(), "+XZZX_\n-_XZZX\n+iX_XZZ\n-ZX_XZ # the last"),
        (plain(), "The perfect code\nx z z x i\ni x z z x\nx i x z z\nz x i x z"),
        (plain(), "X0*Z1*Z2*X3\nX1 Z2 Z3 X4\n-X_0 X_2 Z_3 Z_4\nZ0*Y1*Z1*X3*Z4"),
        (plain(), "['XZZXI', 'IXZZX',\n stim.PauliString(\"+X_XZZ\"), \"ZXIXZ\"]"),
        (plain(), &format!("stabilizer matrix:\n\n{halves}")),
        (plain().stabilizer(true), halves),
        (plain().stabilizer(true), "10010|01100\n01001|00110\n10100|00011\n01010|10001"),
        (plain(), "# a [[5,1,3]] quantum code\n1001001100\n0100100110\n1010000011\n0101010001"),
        (plain().interleaved(true), "1001011000\n0010010110\n1000100101\n0110001001"),
        (
            plain(),
            "[[5, 1, 3]] Quantum code over GF(2^2), stabilized by:\n[ 1 w w 1 0]\n[ 0 1 w w 1]\n\
             [ 1 0 1 w w]\n[ w 1 0 1 w]",
        ),
    ];
    for (reader, text) in spellings {
        let result = run(&read(&reader, text).unwrap(), &proof_alone());
        let found = ["n", "k", "q", "upper_bound"].map(|name| result[name].as_u64().unwrap());
        assert_eq!((found, &result["kind"]), ([5, 1, 2, 3], &"stabilizer".into()), "{text}");
    }
    let classical = run(&read(&plain(), halves).unwrap(), &proof_alone());
    assert!(classical["n"] == 10 && classical["input"].to_string().contains("`stabilizer`"));
}

#[test]
fn magma_codes_over_larger_fields_keep_their_distance() {
    let mut dice = Dice(4);
    for (q, n) in [(3, 5), (4, 4)].repeat(5) {
        let ((_, small), (_, large)) = (field(q), field(q * q));
        let rows = commuting(&small, n, n - 1, false, &mut dice);
        // Conway's generator of the subfield is w^(q + 1).
        let w = if q == 3 { 3 } else { 2 };
        let exponent = |gf: &Gf, value| (0..gf.q).find(|&power| gf.pow(w, power) == value);
        let embed = |value| match q {
            3 => value,
            _ => exponent(&small, value).map_or(0, |power| large.pow(w, power * (q + 1))),
        };
        let mut text = format!("[[{n}, 1]] Quantum code over GF({}), stabilised by:\n", q * q);
        for row in &rows {
            let entries =
                (0..n).map(|at| large.add(embed(row[at]), large.mul(w, embed(row[n + at]))));
            let spelled = entries
                .map(|value| exponent(&large, value).map_or("0".into(), |e| format!("w^{e}")));
            text += &format!("[{}]\n", spelled.collect::<Vec<_>>().join(" "));
        }
        assert_solved(&read(&Reader::new(), &text).unwrap(), brute_force(&small, &rows, n), &rows);
    }
}

#[test]
fn faults_in_the_input_are_named() {
    let plain = Reader::new;
    for (reader, text, phrase) in [
        (plain(), "ZZII\nXXXX\nIIIZ", "generators 2 and 3 do not commute"),
        (plain(), "XZZXI\nIXZZ\nXIXZZ", "line 2: this string has 4 qubits"),
        (plain(), "XZZXI\nIXZQX\nXIXZZ", "line 2: `IXZQX` is not a Pauli string"),
        (plain(), "XXXX ZZZZ", "one Pauli string or several"),
        (plain(), "XXXX\nZ0*Z7", "qubit 7"),
        (plain(), "X0*X99999999999999999999", "limit"),
        (plain().field("3").unwrap(), "XXXX\nZZZZ", "does not apply"),
        (plain().stabilizer(true), "1 0 1", "two columns for each qudit"),
        (plain(), "[2, 0.5 : 1] GF(2)-Additive Code over GF(2^2)\n[1 w]", "`additive`"),
    ] {
        let error = read(&reader, text).unwrap_err();
        assert!(error.contains(phrase), "{error}");
    }
    let from_one = read(&plain(), "X1*X2*X3*X4\nZ1*Z2*Z3*Z4").unwrap();
    assert!(from_one.account().iter().any(|line| line.to_string().contains("on qubit 0")));
}
