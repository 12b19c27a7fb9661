//! Every spelling of a field element.

use super::formula::{self, Base, Grammar, Leaf, Step};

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

/// `generator` is a name that the file gives to the field's generator.
pub fn is_element(text: &str, generator: Option<&str>) -> bool {
    number(text).is_some() || bases(text, generator, &mut |_| {})
}

/// Passes on the named elements in an entry such as `2*a^2 + a + 1`, and says whether it is one.
pub fn bases<'a>(text: &'a str, generator: Option<&str>, visit: &mut dyn FnMut(Base<'a>)) -> bool {
    // A sum of bare integers is more likely a date or a row of signs than an element.
    let mut has_base = false;
    let is_formula = formula::parse(text, Grammar::Element(generator), &mut |step| {
        if let Step::Leaf(Leaf::Base(base)) = step {
            has_base = true;
            visit(base);
        }
    });
    is_formula && has_base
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
