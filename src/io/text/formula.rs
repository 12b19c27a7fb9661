//! The one parser of field elements, moduli and generator polynomials.
//!
//! It passes on a formula as steps in postfix order, so that it allocates nothing and knows no field.

use super::scanner::{Scanner, is_listed};

/// An element with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base<'a> {
    /// A name for the root of the modulus: `a`, `w`, `$.1`, `\alpha`.
    Symbol(&'a str),
    /// GAP's `Z(q)`.
    Conway { order: u64 },
    /// Sage's `z2`: the same, in whatever characteristic.
    Subfield { degree: u32 },
    /// PARI's `Mod(1, 3)`.
    Residue { value: i64, modulus: u64 },
}

/// What a formula is built from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf<'a> {
    Integer(i64),
    Base(Base<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step<'a> {
    Leaf(Leaf<'a>),
    Variable,
    Negate,
    Power(i64),
    /// The bar of GF(4).
    Conjugate,
    Add,
    Multiply,
}

/// What letters stand for.
#[derive(Clone, Copy, Debug)]
pub enum Grammar<'n> {
    /// An element, with the name that the file gives to the generator.
    Element(Option<&'n str>),
    /// A polynomial in this letter, of either case, whose coefficients are elements.
    Polynomial(char),
    /// A polynomial in any one letter, with integer coefficients. Prose may follow it.
    Modulus,
}

const GREEK: &str = "alpha beta gamma zeta eta theta xi omega lambda";
/// Letters that are likelier to be a mistyped digit than a generator.
const DIGIT_TWINS: &str = "OolI";
/// Calls whose arguments are an integer and its modulus, in PARI and GAP.
pub const RESIDUE_CALLS: [&str; 3] = ["Mod", "ZmodnZObj", "ZmodpZObj"];
pub const BARS: [&str; 2] = ["\\bar", "\\overline"];
/// A combining macron or overline.
const BARS_AFTER: [&str; 2] = ["\u{304}", "\u{305}"];
/// Brackets nested more deeply are no formula, so that the stack cannot overflow.
const DEEPEST: usize = 16;

/// Whether the whole text is a formula.
pub fn parse<'a>(text: &'a str, grammar: Grammar, visit: &mut dyn FnMut(Step<'a>)) -> bool {
    let mut scanner = Scanner(text);
    scan(&mut scanner, grammar, visit) && scanner.is_done()
}

/// Reads the formula that comes next, and says whether there is one.
pub fn scan<'a>(
    scanner: &mut Scanner<'a>,
    grammar: Grammar,
    visit: &mut dyn FnMut(Step<'a>),
) -> bool {
    let mut parser = Parser { scanner: *scanner, grammar, visit, letter: None, depth: 0 };
    let is_formula = parser.sum().is_some();
    *scanner = parser.scanner;
    is_formula
}

struct Parser<'a, 'n, 'v> {
    scanner: Scanner<'a>,
    grammar: Grammar<'n>,
    visit: &'v mut dyn FnMut(Step<'a>),
    /// The variable of a modulus, once it has been seen.
    letter: Option<&'a str>,
    depth: usize,
}

impl<'a> Parser<'a, '_, '_> {
    fn sum(&mut self) -> Option<()> {
        let sign = self.scanner.sign().unwrap_or(1);
        self.term(sign)?;
        while let Some(sign) = self.scanner.sign() {
            self.term(sign)?;
            (self.visit)(Step::Add);
        }
        Some(())
    }

    fn term(&mut self, sign: i64) -> Option<()> {
        self.product()?;
        if sign < 0 {
            (self.visit)(Step::Negate);
        }
        Some(())
    }

    fn product(&mut self) -> Option<()> {
        let mut follows_integer = self.factor()?;
        while self.scanner.eat_any(&["*", "·", "×", "\\cdot"])
            || self.is_juxtaposed(follows_integer)
        {
            follows_integer = self.factor()?;
            (self.visit)(Step::Multiply);
        }
        Some(())
    }

    /// Whether another factor follows with no sign between, as in `2a` and `(x+1)(x+2)`.
    fn is_juxtaposed(&self, follows_integer: bool) -> bool {
        let mut ahead = self.scanner;
        let is_name =
            ahead.0.trim_start().starts_with(|c: char| c.is_alphabetic() || "\\$".contains(c));
        match self.grammar {
            // `ww` is an unspaced row.
            Grammar::Element(_) => follows_integer && is_name,
            Grammar::Polynomial(_) => is_name || ahead.sees("("),
            Grammar::Modulus => {
                let is_glued = !ahead.0.starts_with(' ');
                let name = ahead.take(char::is_alphabetic);
                follows_integer && (Some(name) == self.letter || is_glued && is_letter(name))
            }
        }
    }

    /// It says whether the factor is an integer.
    fn factor(&mut self) -> Option<bool> {
        let integer = self.scanner.integer();
        match integer {
            Some(integer) => (self.visit)(Step::Leaf(Leaf::Integer(integer))),
            None => self.primary()?,
        }
        match self.scanner.exponent()? {
            1 => {}
            exponent => (self.visit)(Step::Power(exponent)),
        }
        Some(integer.is_some())
    }

    fn primary(&mut self) -> Option<()> {
        if self.scanner.eat("(") {
            return self.group(")");
        }
        if self.scanner.eat_any(&BARS) {
            if self.scanner.eat("{") {
                self.group("}")?
            } else {
                self.named()?
            }
            (self.visit)(Step::Conjugate);
            return Some(());
        }
        self.named()?;
        if self.scanner.eat_any(&BARS_AFTER) {
            (self.visit)(Step::Conjugate);
        }
        Some(())
    }

    fn group(&mut self, close: &str) -> Option<()> {
        if self.depth == DEEPEST {
            return None;
        }
        self.depth += 1;
        self.sum()?;
        self.depth -= 1;
        self.scanner.eat(close).then_some(())
    }

    fn named(&mut self) -> Option<()> {
        match self.grammar {
            Grammar::Element(generator) => self.base(generator, None),
            Grammar::Polynomial(variable) => {
                let Some(rest) = self
                    .scanner
                    .0
                    .trim_start()
                    .strip_prefix(|c: char| c.eq_ignore_ascii_case(&variable))
                else {
                    return self.base(None, Some(variable));
                };
                // GAP calls its variable x_1.
                self.scanner = Scanner(rest.strip_prefix("_1").unwrap_or(rest));
                (self.visit)(Step::Variable);
                Some(())
            }
            Grammar::Modulus => {
                if !self.scanner.eat("$.1") {
                    let name = self.scanner.take(char::is_alphabetic);
                    (is_letter(name) && *self.letter.get_or_insert(name) == name).then_some(())?;
                }
                (self.visit)(Step::Variable);
                Some(())
            }
        }
    }

    fn base(&mut self, generator: Option<&str>, variable: Option<char>) -> Option<()> {
        if let Some(base) = call(&mut self.scanner) {
            (self.visit)(Step::Leaf(Leaf::Base(base)));
            return Some(());
        }
        let is_variable =
            |c: char| variable.is_some_and(|variable| variable.eq_ignore_ascii_case(&c));
        let name =
            self.scanner.take(|c| (c.is_alphanumeric() || "$\\_.".contains(c)) && !is_variable(c));
        let unbarred = name.strip_suffix("bar").map(|name| name.trim_end_matches('_'));
        let unbarred =
            unbarred.filter(|&stem| Some(name) != generator && is_listed(stem, "w omega"));
        let name = unbarred.unwrap_or(name);
        let base = match is_symbol(name) || Some(name) == generator {
            true => Base::Symbol(name.trim_start_matches('\\')),
            false => Base::Subfield { degree: subfield_degree(name, &mut self.scanner)? },
        };
        (self.visit)(Step::Leaf(Leaf::Base(base)));
        if unbarred.is_some() {
            (self.visit)(Step::Conjugate);
        }
        Some(())
    }
}

fn is_letter(name: &str) -> bool {
    name.chars().count() == 1 && name.starts_with(char::is_alphabetic)
}

fn is_symbol(name: &str) -> bool {
    // Magma's `$.1` and `F.1`.
    let is_owner = |owner: &str| {
        owner.len() <= 3 && owner.starts_with(|c: char| c == '$' || c.is_alphabetic())
    };
    (is_letter(name) && !DIGIT_TWINS.contains(name))
        || is_listed(name.trim_start_matches('\\'), GREEK)
        || name.strip_suffix(".1").is_some_and(is_owner)
}

/// `Z(8)`, `Z(2, 3)` or `Mod(1, 3)`, if one comes next.
fn call<'a>(scanner: &mut Scanner<'a>) -> Option<Base<'a>> {
    let mut ahead = *scanner;
    let base = if ahead.eat_any(&["Z(", "z("]) {
        Base::Conway { order: ahead.order_arguments()? }
    } else if ahead.eat_any(&RESIDUE_CALLS) && ahead.eat("(") {
        let value =
            ahead.sign().unwrap_or(1) * ahead.integer().filter(|&value| value < i64::MAX)?;
        Base::Residue { value, modulus: ahead.eat(",").then(|| ahead.order())?? }
    } else {
        return None;
    };
    ahead.eat(")").then(|| *scanner = ahead)?;
    Some(base)
}

/// The 2 of Sage's `z2`, which its LaTeX spells `z_{2}`.
fn subfield_degree(name: &str, scanner: &mut Scanner) -> Option<u32> {
    let digits = name.strip_prefix(['z', 'Z'])?;
    let degree = if digits == "_" && scanner.eat("{") {
        scanner.integer().filter(|_| scanner.eat("}"))?
    } else {
        digits.trim_start_matches('_').parse().ok()?
    };
    (2..=16).contains(&degree).then_some(degree as u32)
}
