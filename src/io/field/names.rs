//! The many ways in which a line of text names a field or a ring.

use std::vec::Vec;

use crate::io::text::scanner::{Scanner, after, is_listed, is_name_character, names};

/// How surely a name is that of the matrix's field. A higher rank hides the lower ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// `q = 3`, which may be a parameter of the construction.
    Parameter,
    /// In a comment or in passing, where it may be some other code's field.
    Remark,
    /// In a title, a statement or a `field:` line.
    Stated,
    /// In a call that is applied to the matrix.
    Applied,
}

#[derive(Clone, Copy, Debug)]
pub struct NamedField {
    pub order: u64,
    pub line: usize,
    pub rank: Rank,
}

impl NamedField {
    /// Whether a setting overrides it, where it would contradict a higher rank.
    pub fn is_aside(&self) -> bool {
        self.rank < Rank::Stated
    }
}

/// What the lines of a file say about its alphabet.
#[derive(Clone, Debug, Default)]
pub struct Names {
    pub fields: Vec<NamedField>,
    /// Rings that are no fields. The order is 0 if it is not known.
    pub rings: Vec<NamedField>,
    /// A line that names a field in a way that cannot be read, such as `GF(p^m)`.
    pub unreadable: Option<usize>,
    /// A line with a prime that may or may not be the field's: `p = 3`, `mod 3`.
    pub hint: Option<usize>,
    /// A line that calls something binary.
    pub binary: Option<usize>,
    /// The latest values of the variables `p` and `q`.
    variables: [Option<u64>; 2],
}

const FIELD_CALLS: &str = "gf ff finitefield finite_field galoisfield galois_field";
/// Calls for the integers modulo their argument.
const RING_CALLS: &str =
    "zmod zmodnz zmodpz integers integermodring integerring residueclassring residue_ring";
const ADJECTIVES: [(&str, u64); 4] =
    [("ternary", 3), ("quaternary", 4), ("quinary", 5), ("septenary", 7)];
/// Words before `mod 3` that make it speak of the entries, not of indices or shifts.
const MODULAR_SUBJECTS: &str = "integers entries arithmetic over code matrix";
const OTHER_RINGS: [&str; 7] =
    ["over the ring", "over a ring", "over ring", "galois ring", "galoisring(", "over gr(", "uf_2"];

pub fn is_prime(number: u64) -> bool {
    (2..1 << 16).contains(&number)
        && (2..=number.isqrt()).all(|factor| !number.is_multiple_of(factor))
}

pub fn is_prime_power(number: u64) -> bool {
    (1..=16).any(|degree| {
        let root = libm::round(libm::pow(number as f64, 1.0 / f64::from(degree))) as u64;
        is_prime(root) && root.checked_pow(degree) == Some(number)
    })
}

/// Whether a call makes a finite field, or the integers modulo a number.
pub fn is_field_call(name: &str) -> bool {
    is_listed(name, FIELD_CALLS) || is_listed(name, RING_CALLS)
}

/// One line, as it is written and in lower case.
pub struct Line<'t> {
    pub original: &'t str,
    pub text: &'t str,
    /// The part of `original` before its comment.
    pub code: &'t str,
    pub number: usize,
}

impl Line<'_> {
    fn place(&self, scanner: Scanner) -> usize {
        self.text.len() - scanner.0.len()
    }

    /// The field of an order that ends where the scanner is.
    fn named(&self, order: u64, scanner: Scanner) -> NamedField {
        let is_remark = self.place(scanner) > self.code.len() && !self.text.contains("field:");
        NamedField {
            order,
            line: self.number,
            rank: if is_remark { Rank::Remark } else { Rank::Stated },
        }
    }

    fn is_one_name(&self) -> bool {
        names(self.text).count() == 1 && !self.text.contains('=')
    }

    /// Whether a letter is numbered from 1, as the labels `F_1, F_2, F_3` are.
    fn has_series(&self, stem: &str) -> bool {
        after(self.text, stem).any(|mut rest| {
            rest.eat_any(&["_{", "_"]);
            rest.integer() == Some(1)
        })
    }
}

impl Names {
    pub fn of(fields: Vec<NamedField>) -> Self {
        Self { fields, ..Self::default() }
    }

    pub fn read(&mut self, line: &Line) {
        self.read_variables(line);
        self.read_calls(line);
        self.read_phrases(line);
        self.read_subscripts(line);
        self.read_adjectives(line);
        self.read_hints(line);
        // The Gray image of a code over a ring is binary.
        if !line.text.contains("gray") && !line.text.contains("binary") {
            self.read_residue_rings(line);
            self.read_moduli(line);
        }
    }

    fn add(&mut self, named: NamedField) {
        if named.order > 1 {
            self.fields.push(named);
        }
    }

    /// The integers modulo a prime are a field, and modulo any other number they are not.
    pub fn add_residues(&mut self, named: NamedField) {
        match named.order {
            0 | 1 => {}
            order if is_prime(order) => self.fields.push(named),
            _ => self.rings.push(named),
        }
    }

    /// `q = 3` and `p = 3`.
    fn read_variables(&mut self, line: &Line) {
        for (index, name) in ["p", "q"].into_iter().enumerate() {
            for mut rest in after(line.text, name) {
                // In a web address, `?q=` starts a query.
                let is_whole_name = !line.text[..line.place(rest) - 1]
                    .ends_with(|c| is_name_character(c) || "?&".contains(c));
                if !is_whole_name || !rest.eat_any(&[":=", "=", ":", "\":"]) {
                    continue;
                }
                let value = rest.order().filter(|_| ends_number(rest));
                self.variables[index] = value;
                match value {
                    Some(order) if name == "q" && is_prime_power(order) => {
                        self.add(NamedField { order, line: line.number, rank: Rank::Parameter });
                    }
                    Some(order @ 3..) if is_prime(order) => {
                        self.hint = self.hint.or(Some(line.number))
                    }
                    _ => {}
                }
            }
        }
    }

    /// `GF(8)`, `finite_field(2, 3)`, `Zmod(3)`.
    fn read_calls(&mut self, line: &Line) {
        for (open, _) in line.text.match_indices('(') {
            let before = line.text[..open].trim_end().trim_end_matches('}');
            let name = &before[before.trim_end_matches(is_name_character).len()..];
            let is_ring = is_listed(name, RING_CALLS) && !line.text[..open].ends_with(' ');
            if !is_ring && !is_listed(name, FIELD_CALLS) {
                continue;
            }
            let mut rest = Scanner(&line.text[open + 1..]);
            rest.eat_any(&["zz,", "{"]);
            let named = line.named(0, rest);
            match self.argument(rest) {
                Some(order) if is_ring => self.add_residues(NamedField { order, ..named }),
                Some(order @ 2..) => self.add(NamedField { order, ..named }),
                // `GF([[1, 0]])` wraps a matrix.
                _ if named.is_aside() || rest.is_done() || rest.eat_any(&["[", ")"]) => {}
                _ => self.unreadable = self.unreadable.or(Some(line.number)),
            }
        }
    }

    /// The order in a call: numbers, or a variable whose value is known.
    fn argument(&self, mut ahead: Scanner) -> Option<u64> {
        let order = match ahead.take(char::is_alphabetic) {
            "" => ahead.order_arguments(),
            "p" => self.variables[0],
            "q" => self.variables[1],
            _ => None,
        };
        // The degree may be a variable too, as in `GF(2, m)`.
        let is_whole = ends_number(ahead);
        let has_degree = ahead.eat(",")
            && ({ ahead }.integer().is_some() || is_listed(ahead.name(), "m d e k n r s"));
        order.filter(|_| is_whole && !has_degree)
    }

    /// `field: 3`, `field of order 9`, `over F3`, `order=2^3`.
    fn read_phrases(&mut self, line: &Line) {
        let fillers =
            ["_", "-", ":=", ":", "=", "\"", "$", "of", "with", "is", "size", "order", "q"];
        for keyword in ["field", "alphabet"] {
            for mut rest in after(line.text, keyword).filter(|_| !line.has_series(keyword)) {
                while rest.eat_any(&fillers) {}
                if let Some(order) = rest.order() {
                    self.add(line.named(order, rest));
                } else if let Some(order) = described_order(line, rest) {
                    // Any field before it on the line is the one underneath.
                    self.fields.retain(|named| named.line != line.number);
                    self.add(line.named(order, rest));
                }
            }
        }
        for keyword in ["over", "field:", "field =", "field"] {
            for mut rest in after(line.text, keyword) {
                let is_named = rest.eat_any(&["f(", "f_", "gf_", "gf", "f"]);
                if let Some(order) = rest.order().filter(|_| is_named) {
                    self.add(line.named(order, rest));
                }
            }
        }
        // `galois` prints its arrays so, and Sage its fields.
        let is_of_field = line.text.contains("field");
        for mut rest in
            after(line.text, "order=").chain(after(line.text, "of size ").filter(|_| is_of_field))
        {
            if let Some(order) = rest.order() {
                self.add(line.named(order, rest));
            }
        }
    }

    /// `F_3`, `\mathbb{F}_{2^3}`, `GF3` and `[7, 4, 3]_2`.
    fn read_subscripts(&mut self, line: &Line) {
        let has_context = line.text.contains("over") || line.text.contains("field");
        for keyword in ["f_", "f}_", "gf_", "gf[", "gf", "f"] {
            // Elsewhere than alone, `F3` may be any label.
            let is_tried = keyword != "f" || line.is_one_name();
            for mut rest in after(line.text, keyword).filter(|_| is_tried && !line.has_series("f"))
            {
                let start = line.place(rest) - keyword.len();
                let is_field = has_context
                    || keyword.starts_with('g')
                    || line.original[start..].starts_with('F');
                // A power that stands outside the braces makes a vector space.
                let is_space = !line.text[..start].trim_end().ends_with("over");
                if let Some(order) = subscript(&mut rest, is_space)
                    .filter(|&order| is_field && is_prime_power(order))
                {
                    let named = line.named(order, rest);
                    self.add(NamedField {
                        rank: if has_context { named.rank } else { Rank::Remark },
                        ..named
                    });
                }
            }
        }
        for (at, _) in line.text.match_indices("]_") {
            let mut rest = Scanner(&line.text[at + 2..]);
            if let Some(order) =
                subscript(&mut rest, false).filter(|_| line.text[..at].contains(','))
            {
                self.add(line.named(order, rest));
            }
        }
    }

    /// `base 3`, `characteristic p`, `[7,4,3;3]`, and `[7,4,3]3` with its subscript lost in pasting.
    fn read_hints(&mut self, line: &Line) {
        let is_order = |mut rest: Scanner| {
            rest.order().is_some_and(|order| order > 2 && is_prime_power(order))
        };
        let has_order = |(at, _): (usize, &str)| {
            let mut rest = Scanner(&line.text[at + 1..]);
            (0..2).all(|_| rest.integer().is_some() && rest.eat(","))
                && rest.integer().is_some()
                && rest.eat_any(&["]", ";"])
                && !rest.0.starts_with(' ')
                && is_order(rest)
                && !rest.0.split(']').next().is_some_and(|row| row.contains(','))
        };
        let is_of_field = line.text.contains("field");
        let is_assigned = |mut rest: Scanner| rest.eat_any(&["=", ":="]) && is_order(rest);
        if after(line.text, "base ").any(is_order)
            || ["prime", "mod", "char"].iter().any(|name| after(line.text, name).any(is_assigned))
            || after(line.text, "characteristic ")
                .any(|mut rest| is_order(rest) || (is_of_field && !rest.eat("2")))
            || (line.text.contains("code") || line.code.is_empty())
                && line.text.match_indices('[').any(has_order)
        {
            self.hint = self.hint.or(Some(line.number));
        }
    }

    /// `ternary` and `7-ary`.
    fn read_adjectives(&mut self, line: &Line) {
        let remark = |order| NamedField { order, line: line.number, rank: Rank::Remark };
        for (word, order) in ADJECTIVES {
            if after(line.text, word).next().is_some() {
                self.add(remark(order));
            }
        }
        for (at, _) in line.text.match_indices("-ary") {
            let word = line.text[..at].rsplit([' ', '$', '#', '%']).find(|word| !word.is_empty());
            if let Some(order) = word.and_then(|word| Scanner(word).order()) {
                self.add(remark(order));
            }
        }
        if after(line.text, "binary").next().is_some() && !line.text.contains("non-binary") {
            self.binary = self.binary.or(Some(line.number));
        }
    }

    /// `over Z_4`, `Z4-linear`, `over \mathbb{Z}/3\mathbb{Z}`.
    fn read_residue_rings(&mut self, line: &Line) {
        let mut is_numbered = false;
        for mut rest in after(line.text, "z").chain(after(line.text, "zz")) {
            let before =
                names(&line.text[..line.place(rest)]).rev().skip(1).find(|&word| word != "mathbb");
            rest.eat("}");
            let has_mark = rest.eat_any(&["_", "/"]) || !rest.0.starts_with(' ');
            let Some(order) = subscript(&mut rest, true).filter(|_| has_mark) else { continue };
            while rest.eat_any(&["\\mathbb{z}", "z", "$", "-"]) {}
            // A product of such is the group of a construction.
            let is_group = rest.sees("x ") || rest.sees("×") || rest.sees("\\times");
            let is_alphabet = before
                .is_some_and(|word| is_listed(word, "over ring field alphabet"))
                || rest.eat_any(&["linear", "code"])
                || line.is_one_name();
            if is_alphabet && !is_group {
                is_numbered = true;
                self.add_residues(line.named(order, rest));
            }
        }
        for phrase in OTHER_RINGS.into_iter().filter(|_| !is_numbered) {
            for rest in after(line.text, phrase).filter(|rest| !rest.sees("of integers")) {
                self.rings.push(line.named(0, rest));
            }
        }
    }

    /// `entries mod 3`, `integers modulo 4`, and Mathematica's `Modulus -> 3`.
    fn read_moduli(&mut self, line: &Line) {
        for keyword in ["mod ", "modulo ", "modulus ->", "pmod{", "bmod "] {
            for mut rest in after(line.text, keyword) {
                let subject = names(&line.text[..line.place(rest) - keyword.len()]).next_back();
                let Some(order @ 3..) = rest.order() else { continue };
                if keyword.ends_with('>')
                    || subject.is_none_or(|word| is_listed(word, MODULAR_SUBJECTS))
                {
                    self.add_residues(NamedField { order, line: line.number, rank: Rank::Remark });
                } else if is_prime(order) {
                    self.hint = self.hint.or(Some(line.number));
                }
            }
        }
    }
}

/// Whether a number stands alone, and does not go on as `0.5` or `3 * m` do.
fn ends_number(rest: Scanner) -> bool {
    let is_decimal =
        rest.0.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    !is_decimal
        && !rest.0.starts_with(is_name_character)
        && !rest.0.trim_start().starts_with(['*', '+', '^', '-', '<'])
}

/// `3`, `{2^3}`, or `2^3` unless that is a vector space.
fn subscript(rest: &mut Scanner, is_space: bool) -> Option<u64> {
    if rest.eat("{") || !is_space {
        return rest.order();
    }
    rest.integer().map(|order| order as u64)
}

/// Oscar's `Prime field of characteristic 3` and `Finite field of degree 2 and characteristic 2`.
fn described_order(line: &Line, mut rest: Scanner) -> Option<u64> {
    if rest.eat("characteristic") {
        return rest.order().filter(|_| {
            line.text.contains("prime field") || line.text.contains("galois field with")
        });
    }
    let degree = rest.eat("degree").then(|| rest.integer())??;
    rest.eat_any(&["and characteristic", "over gf(", "over f_"]);
    Some(rest.order()?.saturating_pow(u32::try_from(degree).ok()?))
}
