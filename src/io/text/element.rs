//! Every spelling of a field element.

use super::scanner::Scanner;

/// What a term is a power of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base<'a> {
    /// A name for the root of the modulus: `a`, `w`, `$.1`, `\alpha`.
    Symbol(&'a str),
    /// GAP's `Z(q)`.
    Conway { order: u64 },
    /// Sage's `z2`: the same, in whatever characteristic.
    Subfield { degree: u32 },
}

/// `coefficient * base^exponent`, or a bare integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term<'a> {
    pub coefficient: i64,
    pub power: Option<(Base<'a>, i64)>,
}

const GREEK: [&str; 9] =
    ["alpha", "beta", "gamma", "zeta", "eta", "theta", "xi", "omega", "lambda"];

/// Letters that are likelier to be a mistyped digit than a generator.
const DIGIT_TWINS: &str = "OolI";

/// Whether it names a type of number as NumPy 2 does in a list: `np.int64`.
pub fn is_numpy_type(name: &[u8]) -> bool {
    let kinds = [&b"np.int"[..], b"np.uint", b"np.float"];
    kinds
        .iter()
        .filter_map(|kind| name.strip_prefix(*kind))
        .any(|bits| bits.iter().all(u8::is_ascii_digit))
}

/// The value of `1`, `-1`, `1.`, `1.000e+00`, `1,0`, `0x1b`, `True`, `np.int64(1)` or GAP's `.`,
/// whole or not.
pub fn number(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [digit @ b'0'..=b'9'] => Some(f64::from(digit - b'0')),
        b"." => Some(0.0),
        [b'0', b'x' | b'X', _, ..] => u32::from_str_radix(&text[2..], 16).ok().map(f64::from),
        [b'0'..=b'9', ..] | [b'-' | b'+' | b'.', b'0'..=b'9' | b'.', ..] => {
            match text.contains(',') {
                true => text.replacen(',', ".", 1).parse().ok(),
                false => text.parse().ok(),
            }
        }
        b"np.False_" => Some(0.0),
        b"np.True_" => Some(1.0),
        [b'n', b'p', b'.', .., b')'] => {
            let (kind, value) = text[..text.len() - 1].split_once('(')?;
            value.parse().ok().filter(|_| is_numpy_type(kind.as_bytes()))
        }
        _ => ["false", "true"]
            .iter()
            .position(|word| text.eq_ignore_ascii_case(word))
            .map(|value| value as f64),
    }
}

pub fn is_element(text: &str, declared: Option<&str>) -> bool {
    number(text).is_some() || terms(text, declared, |_| {})
}

/// Passes on the terms of a sum such as `2*a^2 + a + 1`, and says whether the text is one.
/// `declared` is a name that the file gives to the generator.
pub fn terms<'a>(text: &'a str, declared: Option<&str>, mut visit: impl FnMut(Term<'a>)) -> bool {
    let mut scanner = Scanner(text);
    let mut has_power = false;
    let mut sign = scanner.sign().unwrap_or(1);
    loop {
        let factor = scanner.integer();
        let starred = factor.is_some() && scanner.eat("*");
        let power = scanner.base(declared).map(|base| Some((base, scanner.exponent()?)));
        if power == Some(None) || (power.is_none() && (starred || factor.is_none())) {
            return false;
        }
        has_power |= power.is_some();
        visit(Term { coefficient: sign * factor.unwrap_or(1), power: power.flatten() });
        match scanner.sign() {
            Some(next) => sign = next,
            // A sum of bare integers is more likely a date or a row of signs than an element.
            None => return has_power && scanner.is_done(),
        }
    }
}

/// The entries of an unspaced row such as `10w1w^2`, where each exponent is one digit.
pub fn unspaced(text: &str) -> impl Iterator<Item = &str> + Clone {
    let mut rest = text;
    core::iter::from_fn(move || {
        let first = rest.chars().next()?;
        let length = first.len_utf8();
        let is_power =
            first.is_alphabetic() && matches!(rest.as_bytes()[length..], [b'^', b'0'..=b'9', ..]);
        let (entry, later) = rest.split_at(length + if is_power { 2 } else { 0 });
        rest = later;
        Some(entry)
    })
}

/// Whether a word that is no element could be such a row.
pub fn is_unspaced(text: &str) -> bool {
    let is_entry =
        |entry: &str| entry.starts_with(|c: char| c.is_ascii_digit() || "awzAWZαω.".contains(c));
    text.len() > 1 && unspaced(text).all(is_entry)
}

impl<'a> Scanner<'a> {
    fn base(&mut self, declared: Option<&str>) -> Option<Base<'a>> {
        let start = self.0.trim_start();
        let mut ahead = Scanner(start);
        let base = if ahead.eat("Z(") || ahead.eat("z(") {
            let order = ahead.order()?;
            let order = if ahead.eat(",") {
                order.saturating_pow(ahead.integer()?.try_into().ok()?)
            } else {
                order
            };
            ahead.eat(")").then_some(Base::Conway { order })?
        } else {
            let name = ahead.take(|c| c.is_alphanumeric() || "$\\_.".contains(c));
            let bare = name.trim_start_matches('\\');
            let degree = match name.strip_prefix(['z', 'Z']) {
                // Sage's LaTeX spells it `z_{2}`.
                Some("_") if ahead.eat("{") => ahead
                    .integer()
                    .filter(|_| ahead.eat("}"))
                    .and_then(|degree| degree.try_into().ok()),
                digits => digits.and_then(|digits| digits.trim_start_matches('_').parse().ok()),
            };
            let is_symbol = Some(name) == declared
                || (name.chars().count() == 1
                    && name.starts_with(char::is_alphabetic)
                    && !DIGIT_TWINS.contains(name))
                || GREEK.iter().any(|letter| bare.eq_ignore_ascii_case(letter))
                || name.strip_suffix(".1").is_some_and(|owner| {
                    owner.len() <= 3 && owner.starts_with(|c: char| c == '$' || c.is_alphabetic())
                });
            match degree {
                _ if is_symbol => Base::Symbol(bare),
                Some(degree @ 2..=16) => Base::Subfield { degree },
                _ => return None,
            }
        };
        self.0 = ahead.0;
        Some(base)
    }
}
