//! What the text around a matrix says about its field and its role.

use std::vec::Vec;

use super::modulus::Modulus;
use crate::io::text::scanner::Scanner;
use crate::{Field, Role};

/// Declarations are short. Only so much of a longer line's start and end is searched.
const REACH: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub struct NamedField {
    pub order: u64,
    pub line: usize,
    /// Whether it is only mentioned in a comment, where it may be some other code's field.
    pub is_aside: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Declarations<'a> {
    pub fields: Vec<NamedField>,
    /// Each with its line; `None` if it is announced but cannot be read.
    pub moduli: Vec<(Option<Modulus>, usize)>,
    /// Other polynomials in the text, with their lines. One of them may be meant as the modulus.
    pub polynomials: Vec<(Modulus, usize)>,
    /// A line that names a field in a way that cannot be read, such as `GF(q)`.
    pub unreadable_field: Option<usize>,
    /// A line that names the integers modulo a number that is not prime, and that number.
    pub ring: Option<(usize, u64)>,
    /// The n and k of the last header like `[7, 4, 3] Linear Code`.
    pub parameters: Option<(i64, i64)>,
    /// The `w` of Magma's `F<w>` or Sage's `F.<w>`.
    pub generator: Option<&'a str>,
    /// From the `role:` comment that `convert` writes.
    pub role: Option<Role>,
    pub mentions_generator: bool,
    pub mentions_checks: bool,
    /// Whether a check matrix comes up in passing, as in "derived from the check matrix".
    pub alludes_to_checks: bool,
    /// Whether the integers of a sparse format are exponents, if the file says.
    pub exponents: Option<bool>,
    pub is_magma: bool,
}

/// The text after each occurrence of a keyword that does not end a longer word.
fn after<'t>(text: &'t str, keyword: &'t str) -> impl Iterator<Item = Scanner<'t>> {
    let starts = text.match_indices(keyword).map(|(start, _)| start);
    starts
        .filter(|&start| !text[..start].ends_with(char::is_alphabetic))
        .map(|start| Scanner(&text[start + keyword.len()..]))
}

fn is_prime(number: u64) -> bool {
    number < 1 << 16 && (2..=number.isqrt()).all(|factor| !number.is_multiple_of(factor))
}

impl<'a> Declarations<'a> {
    pub fn find(text: &'a str) -> Self {
        let mut found = Self::default();
        for (line, text) in (1..).zip(text.lines()) {
            let boundary = |at: usize| {
                (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
            };
            let (head, rest) = text.split_at(boundary(REACH));
            let tail =
                &text[boundary(text.len().saturating_sub(REACH)).max(text.len() - rest.len())..];
            for part in [head, tail] {
                let has_word = part
                    .as_bytes()
                    .windows(2)
                    .any(|pair| pair[1] == b'=' || pair.iter().all(u8::is_ascii_alphabetic));
                if has_word && found.fields.len() + found.moduli.len() < 1000 {
                    found.read_line(part, line);
                }
            }
        }
        found
    }

    fn read_line(&mut self, original: &'a str, line: usize) {
        let text = &original.to_ascii_lowercase();
        let comment =
            ["#", "%", "//"].iter().filter_map(|mark| text.find(mark)).min().unwrap_or(text.len());
        let is_labelled = text.contains("field:");
        let is_aside = |scanner: &Scanner| text.len() - scanner.0.len() > comment && !is_labelled;
        self.read_fields(text, line, is_aside);
        if let Some(order) =
            text.trim().strip_prefix("z = z(").and_then(|rest| Scanner(rest).order())
        {
            self.fields.push(NamedField { order, line, is_aside: false });
            self.moduli.push((Some(Modulus::Conway), line));
        }
        self.read_modulus(text, line);
        if let Some((_, rest)) = original[..comment].split_once('<') {
            let name = rest.split_once('>').filter(|(_, rest)| {
                rest.contains("GF") || rest.contains("Field") || rest.contains("ext")
            });
            self.generator = name
                .map(|(name, _)| name.trim())
                .filter(|_| !text.contains("polynomialring"))
                .or(self.generator);
        }
        for (label, role) in
            [("role: generator", Role::Generator), ("role: parity-check", Role::ParityCheck)]
        {
            self.role = self.role.or(text.contains(label).then_some(role));
        }
        for (label, exponents) in [
            ("format: vectorint", false),
            ("format: powerint", true),
            ("alist values: integers", false),
        ] {
            self.exponents = self.exponents.or(text.contains(label).then_some(exponents));
        }
        self.mentions_generator |= text.contains("generator") || text.contains("generating matrix");
        let phrases = ["check matrix", "check_matrix", "check-matrix", "checkmat"];
        if let Some(at) = phrases.iter().filter_map(|phrase| text.find(phrase)).min() {
            let links = ["from", "of", "for", "with", "by", "using", "to", "not", "see", "dual"];
            self.mentions_checks = true;
            self.alludes_to_checks |= text[..at].split(' ').any(|word| links.contains(&word));
        }
        self.is_magma |= text.contains("linear code over")
            || text.contains("> :=")
            || text.contains("matrix(") && text.contains(":=");
    }

    fn read_fields(&mut self, text: &str, line: usize, is_aside: impl Fn(&Scanner) -> bool) {
        let calls = [
            "gf(",
            "gf (",
            "finitefield(",
            "galoisfield(",
            "zmod(",
            "integers(",
            "integermodring(",
        ];
        let phrases =
            [("order=", "order="), ("of size ", "field"), ("f_", "over"), ("f}_", "over")];
        let phrases = phrases
            .into_iter()
            .filter(|(_, context)| text.contains(context))
            .map(|(phrase, _)| phrase);
        for keyword in calls.into_iter().chain(phrases) {
            for mut scanner in after(text, keyword) {
                let (is_aside, is_call) = (is_aside(&scanner), keyword.ends_with('('));
                scanner.eat("{");
                // The integers modulo a prime power are no field.
                let is_ring = |&order: &u64| keyword.starts_with(['z', 'i']) && !is_prime(order);
                let order = scanner.order().filter(|&order| order > 1);
                if let Some(order) = order.filter(is_ring) {
                    self.ring = self.ring.or((!is_aside).then_some((line, order)));
                } else if let Some(order) = order {
                    // Magma and Sage also write GF(p, m).
                    let degree = (is_call && scanner.eat(","))
                        .then(|| scanner.integer())
                        .flatten()
                        .unwrap_or(1);
                    self.fields.push(NamedField {
                        order: order.saturating_pow(degree.min(64) as u32),
                        line,
                        is_aside,
                    });
                } else if is_call && !is_aside && !scanner.eat("[") && !scanner.is_done() {
                    self.unreadable_field.get_or_insert(line);
                }
            }
        }
        for (_, order) in [("ternary", 3), ("quaternary", 4)]
            .into_iter()
            .filter(|(word, _)| after(text, word).next().is_some())
        {
            self.fields.push(NamedField { order, line, is_aside: true });
        }
        if let Some((head, _)) = text.split_once("linear code over") {
            let mut scanner = Scanner(head.rsplit('[').next().unwrap_or(""));
            self.parameters = scanner
                .integer()
                .filter(|_| scanner.eat(","))
                .and_then(|n| Some((n, scanner.integer()?)));
        }
    }

    fn read_modulus(&mut self, text: &str, line: usize) {
        for (caret, _) in text.match_indices('^').take(20usize.min(1000 - self.polynomials.len())) {
            let from_variable = text
                .get(caret.saturating_sub(1)..)
                .filter(|rest| rest.starts_with(char::is_alphabetic));
            self.polynomials.extend(
                from_variable
                    .and_then(|rest| Modulus::scan(&mut Scanner(rest)))
                    .map(|modulus| (modulus, line)),
            );
        }
        for keyword in
            ["modulus", "primitive polynomial", "primitivep(x)", "irreducible_poly", "root("]
        {
            for mut scanner in after(text, keyword) {
                let is_announced = scanner.eat("=") || scanner.eat(":");
                let _ = scanner.eat("'") || scanner.eat("\"");
                // In prose, only a whole polynomial counts: "modulus 3 of the list" does not.
                let modulus = Modulus::scan(&mut scanner)
                    .filter(|modulus| is_announced || modulus.degree() > Some(1));
                if modulus.is_some() || is_announced {
                    self.moduli.push((modulus, line));
                }
            }
        }
        for Scanner(inside) in after(text, "ext<").chain(after(text, "extensionfield<")) {
            let modulus =
                inside.split_once('|').and_then(|(_, rest)| Modulus::scan(&mut Scanner(rest)));
            let degree = match &modulus {
                Some(Modulus::Integer(degree)) => Some((*degree).min(64) as u32),
                other => other.as_ref().and_then(Modulus::degree),
            };
            // The field under it is the last one named. Only a prime one makes this the modulus.
            let base = self.fields.last().map(|base| base.order).filter(|&p| is_prime(p));
            let order = base.zip(degree).map(|(p, degree)| p.saturating_pow(degree));
            self.fields.extend(order.map(|order| NamedField { order, line, is_aside: false }));
            match modulus {
                Some(Modulus::Integer(_)) if order.is_some() => {}
                modulus => self.moduli.push((modulus.filter(|_| order.is_some()), line)),
            }
        }
    }

    /// The field of a matrix that ends on this line, with comments as a last resort.
    ///
    /// A page of several codes names it last before the matrix. In source code it is the largest,
    /// since its prime field is often named on the way.
    pub fn field(&self, last_line: usize) -> Option<NamedField> {
        [false, true].into_iter().find_map(|is_aside| {
            let named = self.fields.iter().filter(|field| field.is_aside == is_aside);
            let last = named
                .clone()
                .rfind(|field| field.line <= last_line)
                .filter(|_| self.parameters.is_some());
            last.or(named.max_by_key(|field| field.order)).copied()
        })
    }

    /// The field's order as far as it is known before the entries are read.
    pub fn likely_order(&self, given: Option<Field>) -> u64 {
        let named = || self.field(usize::MAX).map_or(2, |named| named.order);
        given.map_or_else(named, |field| field.order().into())
    }

    /// Whether some other field than this one, or its prime field, could as well be meant.
    pub fn has_rival(&self, chosen: NamedField) -> bool {
        let is_its_base =
            |order| is_prime(order) && chosen.order.is_multiple_of(order) && !chosen.is_aside;
        let mut peers = self.fields.iter().filter(|other| other.is_aside == chosen.is_aside);
        self.parameters.is_none()
            && peers.any(|other| other.order != chosen.order && !is_its_base(other.order))
    }
}
