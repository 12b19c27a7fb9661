//! What the text around a matrix says about its field and its role.

use std::vec::Vec;

use super::element::Scanner;
use super::polynomial::Modulus;
use crate::Role;

/// Declarations are short. Only so much of a longer line's start and end is searched.
const REACH: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub(super) struct NamedField {
    pub order: u64,
    pub line: usize,
    /// Whether it is only mentioned in a comment, where it may be some other code's field.
    pub is_aside: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Declarations<'a> {
    pub fields: Vec<NamedField>,
    /// Each with its line; `None` if it is announced but cannot be read.
    pub moduli: Vec<(Option<Modulus>, usize)>,
    /// The `w` of Magma's `F<w>` or Sage's `F.<w>`.
    pub generator: Option<&'a str>,
    /// From the `role:` comment that `convert` writes.
    pub role: Option<Role>,
    pub mentions_generator: bool,
    pub mentions_checks: bool,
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
        for keyword in ["gf(", "finitefield(", "galoisfield(", "order=", "of size "] {
            for mut scanner in
                after(text, keyword).filter(|_| keyword != "of size " || text.contains("field"))
            {
                let is_aside = is_aside(&scanner);
                if let Some(order) = scanner.order() {
                    // Magma and Sage also write GF(p, m).
                    let degree = scanner.eat(",").then(|| scanner.integer()).flatten().unwrap_or(1);
                    self.fields.push(NamedField {
                        order: order.saturating_pow(degree.min(64) as u32),
                        line,
                        is_aside,
                    });
                }
            }
        }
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
        self.mentions_generator |= text.contains("generat");
        self.mentions_checks |= text.contains("check matrix") || text.contains("checkmatcode");
        self.is_magma |= text.contains("linear code over")
            || text.contains("> :=")
            || text.contains("matrix(") && text.contains(":=");
    }

    fn read_modulus(&mut self, text: &str, line: usize) {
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
            let base = self
                .fields
                .last()
                .map(|base| base.order)
                .filter(|&p| p < 1 << 16 && (2..p).all(|factor| p % factor != 0));
            let order = base.zip(degree).map(|(p, degree)| p.saturating_pow(degree));
            self.fields.extend(order.map(|order| NamedField { order, line, is_aside: false }));
            match modulus {
                Some(Modulus::Integer(_)) if order.is_some() => {}
                modulus => self.moduli.push((modulus.filter(|_| order.is_some()), line)),
            }
        }
    }

    /// The field of a matrix that ends on this line: the last one named up to there, or else the
    /// first one after, with comments as a last resort.
    pub fn field(&self, last_line: usize) -> Option<NamedField> {
        [false, true].into_iter().find_map(|is_aside| {
            let mut named = self.fields.iter().filter(|field| field.is_aside == is_aside);
            named.clone().rfind(|field| field.line <= last_line).or(named.next()).copied()
        })
    }
}
