//! Random matrices, written in each spelling by code that shares nothing with the reader.

use mindist::io::{Format, Reader, write};
use mindist::{Field, Problem, Role, Solver};
use mindist_reference::{Dice, Gf, Rows};

use crate::{field, pack, unpack};

const ORDERS: [u32; 11] = [2, 3, 4, 5, 8, 9, 16, 27, 127, 256, 625];

struct Speller {
    gf: Gf,
    p: u16,
    logarithms: Vec<u32>,
}

impl Speller {
    fn new(q: u32) -> Self {
        let (field, gf) = field(q);
        let mut logarithms = vec![0; q as usize];
        (0..q - 1).for_each(|exponent| {
            logarithms[usize::from(gf.pow(field.primitive_element(), exponent))] = exponent
        });
        Self { gf, p: field.characteristic() as u16, logarithms }
    }

    fn power(&self, x: u16, open: &str, close: &str) -> String {
        if x < self.p {
            x.to_string()
        } else {
            format!("{open}{}{close}", self.logarithms[usize::from(x)])
        }
    }

    /// As GAP prints it: in the least subfield that holds it.
    fn gap(&self, x: u16) -> String {
        let (p, q, logarithm) = (u32::from(self.p), self.gf.q, self.logarithms[usize::from(x)]);
        let fits = |&m: &u32| {
            (q - 1).is_multiple_of(p.pow(m) - 1)
                && logarithm.is_multiple_of((q - 1) / (p.pow(m) - 1))
        };
        let m = (1..).find(fits).unwrap();
        if x == 0 {
            format!("0*Z({p})")
        } else {
            format!("Z({p}^{m})^{}", logarithm / ((q - 1) / (p.pow(m) - 1)))
        }
    }

    fn sage(&self, x: u16) -> String {
        let digits = (0..16)
            .map_while(|place| Some((place, x / self.p.checked_pow(place)? % self.p)))
            .filter(|&(_, digit)| digit != 0);
        let mut terms: Vec<String> = digits
            .map(|term| match term {
                (0, digit) => digit.to_string(),
                (1, 1) => "a".into(),
                (place, 1) => format!("a^{place}"),
                (place, digit) => format!("{digit}*a^{place}"),
            })
            .collect();
        terms.reverse();
        if x == 0 { "0".into() } else { terms.join(" + ") }
    }
}

fn join(
    rows: &Rows,
    spell: impl Fn(u16) -> String,
    [open, between, close, after]: [&str; 4],
) -> String {
    let row = |row: &Vec<u16>| {
        format!("{open}{}{close}", row.iter().map(|&x| spell(x)).collect::<Vec<_>>().join(between))
    };
    rows.iter().map(row).collect::<Vec<_>>().join(after)
}

/// Breaks lines at spaces, as a terminal-minded program does.
fn wrap(text: &str, dice: &mut Dice) -> String {
    text.split(' ')
        .map(|word| format!("{word}{}", if dice.below(5) == 0 { "\n   " } else { " " }))
        .collect()
}

fn spellings(speller: &Speller, rows: &Rows, dice: &mut Dice) -> Vec<String> {
    let (q, k, n) = (speller.gf.q, rows.len(), rows[0].len());
    let integer = |x: u16| x.to_string();
    let power = |name: &'static str| move |x| speller.power(x, name, "");
    let indexed: Rows = (0..).zip(rows).map(|(index, row)| [&[index], &row[..]].concat()).collect();
    let header = (0..n).map(|column| format!(",{column}")).collect::<String>();
    let blocks = (0..n).step_by(4).map(|first| {
        let part: Rows = rows.iter().map(|row| row[first..n.min(first + 4)].to_vec()).collect();
        format!(
            "  Columns {} through {}\n\n{}\n\n",
            first + 1,
            n.min(first + 4),
            join(&part, integer, ["  ", "   ", "", "\n"])
        )
    });
    let display = join(
        rows,
        |x| if x == 0 { ".".into() } else { speller.power(x, "z^", "") },
        [" ", " ", "", "\n"],
    );
    let entries = (0..n).flat_map(|column| (0..k).map(move |row| (row, column)));
    let listed: Vec<String> = entries
        .clone()
        .filter(|&(i, j)| rows[i][j] != 0)
        .map(|(i, j)| format!("{} {} {}\n", i + 1, j + 1, rows[i][j]))
        .collect();
    let mut texts = vec![
        join(rows, integer, ["", " ", "", "\n"]),
        format!(
            "A small code\n\n{}\n# the end",
            join(rows, power("w^"), ["\t", "\t", " ", "\r\n\r\n"])
        ),
        join(rows, |x| format!("{x},0"), ["", ";", "", "\r"]),
        join(rows, |x| format!("\"{x}\""), ["", ",", ",", "\n"]),
        join(rows, |x| format!("{:.18e}", f64::from(x)), ["", " ", "", "\n"]),
        format!("{header}\n{}", join(&indexed, integer, ["", ",", "", "\n"])),
        wrap(&format!("[{}]", join(rows, |x| format!("{x}."), ["[", " ", "]", "\n "])), dice),
        wrap(
            &format!("array([{}], dtype=uint16)", join(rows, integer, ["[", ", ", "]", ", "])),
            dice,
        ),
        format!("G = [{}];", join(rows, integer, ["", " ...\n ", "", "; "])),
        format!("G = [\n{}\n];", join(rows, integer, [" ", ", ", "", "\n"])),
        format!("G =\n\n{}", blocks.collect::<String>()),
        wrap(&format!("[ {} ]", join(rows, |x| speller.gap(x), ["[ ", ", ", " ]", ", "])), dice),
        format!(
            "z = Z({q})\n{}",
            display
                .chars()
                .map(|c| if dice.below(20) == 0 && c != '\n' {
                    format!("\\\n{c}")
                } else {
                    c.into()
                })
                .collect::<String>()
        ),
        format!(
            "[{n}, {k}, 1] Linear Code over GF({q})\nGenerator matrix:\n{}",
            wrap(&join(rows, power("$.1^"), ["[", " ", "]", "\n"]), dice)
        ),
        format!(
            "F<om> := GF({q});\nG := Matrix(F, {k}, {n}, [F | {}]);",
            join(rows, power("om^"), ["", ", ", "", ",\n"])
        ),
        join(rows, |x| speller.sage(x), ["[", " ", "]", "\n"]),
        format!(
            "sage: G = matrix(GF({q}, 'a'), [{}])",
            join(rows, |x| speller.sage(x), ["[", ", ", "]", ", "])
        ),
        format!(
            "$G = \\left(\\begin{{array}}{{*{{{n}}}{{c}}}}\n{}\n\\end{{array}}\\right)$",
            join(rows, |x| speller.power(x, "\\alpha^{", "}"), ["", " &\n", "", " \\\\ "])
        ),
        format!(
            "%%MatrixMarket matrix coordinate integer general\n{k} {n} {}\n{}",
            listed.len(),
            listed.concat()
        ),
        format!(
            "%%MatrixMarket matrix array real general\n{k} {n}\n{}",
            entries.map(|(i, j)| format!("{}.0\n", rows[i][j])).collect::<String>()
        ),
    ];
    if q <= 9 {
        texts.extend([
            join(rows, integer, ["", "", "", "\n"]),
            join(rows, power("w^"), ["", "", "", "\n"]),
        ]);
    }
    texts
}

#[test]
fn every_spelling_reads_back_in_every_encoding() {
    let mut dice = Dice(1);
    for q in ORDERS {
        let (speller, reader) =
            (Speller::new(q), Reader::new().field(&q.to_string()).unwrap().role(Role::Generator));
        for _ in 0..25 {
            let (k, n) = (1 + dice.below(5), 4 + dice.below(12));
            let rows = dice.matrix(q, k, n);
            for text in spellings(&speller, &rows, &mut dice) {
                let bytes = match dice.below(6) {
                    0 => format!("\u{feff}{text}").into_bytes(),
                    1 => format!("\u{feff}{text}")
                        .encode_utf16()
                        .flat_map(u16::to_le_bytes)
                        .collect(),
                    2 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                    _ => text.clone().into_bytes(),
                };
                let read = reader.read(&bytes).and_then(|contents| contents.into_matrix());
                assert_eq!(
                    read.map(|file| unpack(&file.matrix)).as_ref(),
                    Ok(&rows),
                    "GF({q})\n{text}"
                );
            }
        }
    }
}

#[test]
fn what_is_written_reads_back_equal_with_no_options() {
    let mut dice = Dice(2);
    let fields = ORDERS.map(Field::new).into_iter().chain([
        Field::new(64),
        Field::with_modulus(256, 0x11b),
        Field::with_modulus(9, 10),
        Field::with_modulus(64, 67),
    ]);
    for field in fields.map(Result::unwrap) {
        let gf = Gf::new(field.order(), field.modulus());
        for _ in 0..60 {
            let (k, n) = (1 + dice.below(4), 1 + dice.below(6));
            let (matrix, role) = (
                pack(field, &dice.awkward_matrix(&gf, k, n), n),
                dice.pick(&[Role::Generator, Role::ParityCheck]),
            );
            for format in
                [Format::Plain, Format::Alist, Format::MatrixMarket, Format::Gap, Format::Magma]
            {
                let mut text = Vec::new();
                write(&matrix, role, format, &mut text).unwrap();
                let shown = String::from_utf8_lossy(&text);
                let file = Reader::new()
                    .read(&text)
                    .and_then(|contents| contents.into_matrix())
                    .unwrap_or_else(|error| panic!("{error}\n{shown}"));
                assert_eq!(file.role, role, "{shown}");
                if format == Format::Gap && Field::new(field.order()) != Ok(field) {
                    let distance = |matrix| {
                        Solver::new()
                            .method(mindist::Method::Walk)
                            .evaluations(200)
                            .solve(Problem::new(matrix, role))
                            .unwrap()
                            .upper_bound
                    };
                    assert_eq!(distance(&file.matrix), distance(&matrix));
                } else {
                    assert_eq!(file.matrix, matrix, "{shown}");
                }
            }
        }
    }
}

#[test]
fn npy_arrays_of_every_type_and_order_read_back() {
    let rows = Dice(3).matrix(5, 3, 4);
    type Encoder = fn(u16) -> Vec<u8>;
    let encoders: [(&str, Encoder); 5] = [
        ("|u1", |x| vec![x as u8]),
        (">u2", |x| x.to_be_bytes().to_vec()),
        ("<i8", |x| (if x == 4 { -1 } else { i64::from(x) }).to_le_bytes().to_vec()),
        ("<f4", |x| f32::from(x).to_le_bytes().to_vec()),
        (">f8", |x| f64::from(x).to_be_bytes().to_vec()),
    ];
    for ((descriptor, encode), order) in
        encoders.into_iter().flat_map(|encoder| [(encoder, "False"), (encoder, "True")])
    {
        let header =
            format!("{{'descr': '{descriptor}', 'fortran_order': {order}, 'shape': (3, 4), }}\n");
        let entries = (0..12).map(|index| {
            if order == "True" { rows[index % 3][index / 3] } else { rows[index / 4][index % 4] }
        });
        let bytes = [
            b"\x93NUMPY\x01\x00",
            &[header.len() as u8, 0][..],
            header.as_bytes(),
            &entries.flat_map(encode).collect::<Vec<_>>(),
        ]
        .concat();
        let reader = Reader::new().field("5").unwrap();
        assert_eq!(unpack(&reader.read(&bytes).unwrap().into_matrix().unwrap().matrix), rows);
        assert!(reader.read(&bytes[..bytes.len() - 1]).is_err());
    }
}
