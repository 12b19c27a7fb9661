//! What a file declares about its field and its entries.

use std::vec::Vec;

use super::modulus::Modulus;
use super::names::{Line, NamedField, Names, Rank, is_prime};
use crate::io::text::lexer::without_comment;
use crate::io::text::scanner::{Scanner, after};
use crate::{Field, Role};

/// Declarations are short. Only so many bytes of a longer line's start and end are searched.
const REACH: usize = 2000;
/// No file declares more. The rest of one that seems to is not searched.
const MOST_DECLARATIONS: usize = 1000;
/// The powers on one line that are tried as the start of a polynomial.
const MOST_POWERS: usize = 20;
/// A modulus follows each of these.
const MODULUS_KEYWORDS: [&str; 9] = [
    "modulus",
    "primitive polynomial",
    "primitivep(x)",
    "irreducible_poly",
    "root(",
    "prim_poly",
    "primpoly",
    "primitive_polynomial",
    "field polynomial",
];

/// What the integers of a file stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integers {
    /// Polynomials in base-p digits, or the negatives of 1 to p - 1.
    #[default]
    Digits,
    /// The same, but every negative one is taken modulo p: QDistRnd's `VectorInt`.
    Vectors,
    /// Multiples of one, so all are taken modulo p.
    Residues,
    /// Exponents of the root of the modulus.
    Exponents,
}

#[derive(Clone, Debug, Default)]
pub struct Declarations<'a> {
    pub names: Names,
    /// Each with its line; `None` if it is announced but cannot be read.
    pub moduli: Vec<(Option<Modulus>, usize)>,
    /// Other polynomials in the text, with their lines. One of them may be meant as the modulus.
    pub polynomials: Vec<(Modulus, usize)>,
    /// The `w` of Magma's `F<w>` or Sage's `F.<w>`.
    pub generator: Option<&'a str>,
    /// From the `role:` comment that `convert` writes.
    pub role: Option<Role>,
    /// What the integers are, if the file says.
    pub integers: Option<Integers>,
    /// Whether there is a header like `[7, 4, 3] Linear Code over GF(2)`.
    pub has_magma_header: bool,
    pub is_magma: bool,
}

/// The start and the end of a line, which for a short line are all of it and nothing.
pub fn ends_of(line: &str) -> [&str; 2] {
    let boundary = |from: usize| {
        (from..line.len()).find(|&at| line.is_char_boundary(at)).unwrap_or(line.len())
    };
    let head = boundary(REACH);
    [&line[..head], &line[boundary(line.len().saturating_sub(REACH)).max(head)..]]
}

/// Whether a text is more than a row of entries could be, which is quick to see.
fn has_words(text: &str) -> bool {
    let is_wordy =
        |pair: &[u8]| b"=_:".contains(&pair[1]) || pair.iter().all(u8::is_ascii_alphabetic);
    text.starts_with(['#', '%', 'F']) || text.as_bytes().windows(2).any(is_wordy)
}

impl<'a> Declarations<'a> {
    pub fn find(text: &'a str) -> Self {
        let mut found = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            for part in ends_of(line).into_iter().filter(|part| has_words(part)) {
                if found.names.fields.len() + found.names.rings.len() + found.moduli.len()
                    < MOST_DECLARATIONS
                {
                    found.read_line(part, number);
                }
            }
        }
        // Oscar calls its generator `o`, which on its own would be taken for a mistyped zero.
        if found.generator.is_none() && text.contains('o') {
            let is_oscar = ["o + 1", "o^"].iter().any(|entry| after(text, entry).next().is_some())
                || text.lines().any(|line| {
                    line.starts_with('[') && (line.contains("   o ") || line.ends_with("   o]"))
                });
            found.generator = is_oscar.then_some("o");
        }
        found
    }

    fn read_line(&mut self, original: &'a str, number: usize) {
        let text = &original.to_ascii_lowercase();
        let code = without_comment(original);
        let line = &Line { original, text, code, number };
        self.names.read(line);
        self.read_gap_generator(line);
        self.read_polynomials(line);
        self.read_moduli(line);
        self.read_extensions(line);
        self.read_labels(text);
        self.generator = generator_name(code).or(self.generator);
        self.has_magma_header |= text.contains("linear code over") && text.contains(']');
        self.is_magma |= text.contains("linear code over")
            || text.contains("> :=")
            || text.contains("matrix(") && text.contains(":=");
    }

    pub fn add_field(&mut self, order: u64, line: usize, rank: Rank) {
        self.names.fields.push(NamedField { order, line, rank });
    }

    /// GAP's `z = Z(16)` and `w := Z(4);`.
    fn read_gap_generator(&mut self, line: &Line) {
        let mut rest = Scanner(line.text);
        rest.eat("gap>");
        let is_assigned = !rest.name().is_empty() && rest.eat_any(&[":=", "="]) && rest.eat("z(");
        if let Some(order) = rest
            .order_arguments()
            .filter(|_| is_assigned && rest.eat(")") && (rest.is_done() || rest.eat(";")))
        {
            self.add_field(order, line.number, Rank::Stated);
            self.moduli.push((Some(Modulus::Conway), line.number));
        }
    }

    fn read_labels(&mut self, text: &str) {
        for mut rest in after(text, "role:") {
            if rest.eat("generator") {
                self.role = self.role.or(Some(Role::Generator));
            } else if rest.eat("parity-check") {
                self.role = self.role.or(Some(Role::ParityCheck));
            }
        }
        for mut rest in after(text, "format:").chain(after(text, "alist values:")) {
            self.integers = self.integers.or(match rest.name() {
                "integers" if text.contains("alist values:") => Some(Integers::Digits),
                "vectorint" => Some(Integers::Vectors),
                "additiveint" => Some(Integers::Residues),
                "powerint" => Some(Integers::Exponents),
                _ => None,
            });
        }
    }

    /// Any polynomial, or a relation such as `a^3 = a + 1`.
    fn read_polynomials(&mut self, line: &Line) {
        let text = line
            .text
            .replace("\\alpha", "a")
            .replace("alpha", "a")
            .replace("\\omega", "w")
            .replace("omega", "w");
        let carets = text.match_indices('^').chain(text.match_indices("**"));
        for (caret, _) in carets.take(MOST_POWERS) {
            let Some((start, letter)) = text[..caret].char_indices().next_back() else { continue };
            if letter.is_alphabetic() && self.polynomials.len() < MOST_DECLARATIONS {
                let polynomial = Modulus::scan_relation(Scanner(&text[start..]));
                self.polynomials.extend(polynomial.map(|polynomial| (polynomial, line.number)));
            }
        }
    }

    fn read_moduli(&mut self, line: &Line) {
        for keyword in MODULUS_KEYWORDS {
            for mut rest in after(line.text, keyword) {
                let is_announced = rest.eat_any(&[":=", "=", ":"]);
                rest.eat_any(&["'", "\""]);
                // In prose, only a whole polynomial counts: "modulus 3 of the list" does not.
                let modulus = Modulus::scan_stated(&mut rest)
                    .filter(|modulus| is_announced || modulus.degree().is_some());
                let modulus = modulus.map(|modulus| {
                    if keyword == "primitivep(x)" { modulus.reducing() } else { modulus }
                });
                if modulus.is_some() || is_announced {
                    self.moduli.push((modulus, line.number));
                }
            }
        }
        // PARI chooses its own modulus, and the third argument of Sage's `GF` is one.
        let has_third_argument = |rest: Scanner| {
            let arguments = rest.0.split(')').next().unwrap_or("");
            matches!(arguments.splitn(4, ',').collect::<Vec<_>>()[..], [_, name, third, ..] if name.contains(['\'', '"']) && !third.contains(['=', '^']))
        };
        if after(line.text, "ffgen(").chain(after(line.text, "ffinit(")).next().is_some()
            || after(line.text, "gf(").any(has_third_argument)
        {
            self.moduli.push((None, line.number));
        }
    }

    /// Magma's `ext<GF(3) | x^2 + 1>` and `ext<GF(3) | 2>`, and Sage's `.extension(x^2 + 1)`.
    fn read_extensions(&mut self, line: &Line) {
        let magma = after(line.text, "ext<").chain(after(line.text, "extensionfield<"));
        let magma =
            magma.map(|inside| Scanner(inside.0.split_once('|').map_or("", |(_, rest)| rest)));
        for mut rest in magma.chain(after(line.text, "extension(")) {
            let modulus = Modulus::scan_stated(&mut rest);
            let degree = match &modulus {
                Some(Modulus::Integer(degree)) => u32::try_from(*degree).ok(),
                other => other.as_ref().and_then(Modulus::degree),
            };
            // The field under it is the last one named. Only a prime one makes this the modulus.
            let base = self.names.fields.last().map(|base| base.order).filter(|&p| is_prime(p));
            let Some((p, degree)) = base.zip(degree) else {
                // What was named so far is only the field underneath.
                self.names.fields.clear();
                self.names.unreadable = Some(line.number);
                self.moduli.push((None, line.number));
                continue;
            };
            self.add_field(p.saturating_pow(degree), line.number, Rank::Stated);
            if !matches!(modulus, Some(Modulus::Integer(_))) {
                self.moduli.push((modulus, line.number));
            }
        }
    }

    /// The fields of the highest rank that any has.
    pub fn candidates(&self) -> impl DoubleEndedIterator<Item = NamedField> + Clone {
        let highest = self.names.fields.iter().map(|named| named.rank).max();
        self.names.fields.iter().copied().filter(move |named| Some(named.rank) == highest)
    }

    /// The field of a matrix that ends on this line.
    ///
    /// A page of several codes names it last before the matrix. In source code it is the largest,
    /// since its prime field is often named on the way.
    pub fn field(&self, last_line: usize) -> Option<NamedField> {
        let last = self.candidates().rfind(|named| named.line <= last_line);
        last.filter(|_| self.has_magma_header).or(self.candidates().max_by_key(|named| named.order))
    }

    /// The field's order as far as it is known before the entries are read.
    pub fn likely_order(&self, given: Option<Field>) -> u64 {
        let named = || self.field(usize::MAX).map_or(2, |named| named.order);
        given.map_or_else(named, |field| field.order().into())
    }
}

/// The name in `F<w> := GF(4)`, `F.<w> = GF(4)` or `F, w = finite_field(2, 2)`.
fn generator_name(code: &str) -> Option<&str> {
    let (target, _) = code
        .split(';')
        .rev()
        .filter_map(|statement| statement.split_once('='))
        .find(|(target, value)| {
            target.contains(['<', ','])
                && !value.contains("PolynomialRing")
                && ["GF", "Field", "ext", "finite_field"].iter().any(|call| value.contains(call))
        })?;
    let (_, name) = target.split_once(['<', ','])?;
    Some(Scanner(name).name()).filter(|name| name.starts_with(char::is_alphabetic))
}
