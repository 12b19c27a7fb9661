//! Numbers and names, written for people.

use core::fmt::Display;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

/// Text from outside, such as a file's name, with nothing left that a terminal would obey or that
/// a message would take for a setting. Unlike `inert`, it keeps accents and other combining marks.
pub(crate) fn safe(text: impl Display) -> String {
    let mut safe = String::new();
    for c in text.to_string().chars() {
        let is_directional = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || is_directional {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// The items with a separator between them.
pub(crate) fn joined(items: impl IntoIterator<Item: Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// `1,234,567`.
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 thread`, `2 threads`.
pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A time in the unit that suits it.
pub(crate) fn duration(seconds: f64) -> String {
    const YEAR: f64 = 365.25 * 86400.0;
    let (value, unit) = match seconds {
        ..1e-3 => (seconds * 1e6, "µs"),
        ..1.0 => (seconds * 1e3, "ms"),
        ..120.0 => (seconds, "s"),
        ..7200.0 => (seconds / 60.0, "minutes"),
        ..172_800.0 => (seconds / 3600.0, "hours"),
        _ if seconds < 2.0 * YEAR => (seconds / 86400.0, "days"),
        _ if seconds < 1000.0 * YEAR => (seconds / YEAR, "years"),
        _ => return "more than 1,000 years".into(),
    };
    format!("{value:.*} {unit}", usize::from(value < 10.0))
}

/// `d = 7`, `d <= 7` or `5 <= d <= 7`.
pub(crate) fn bounds(name: &str, lower: Option<u32>, upper: Option<u32>) -> String {
    match (lower.unwrap_or(1), upper) {
        (_, None) => format!("{name} is undefined"),
        (lower, Some(upper)) if lower == upper => format!("{name} = {upper}"),
        (1, Some(upper)) => format!("{name} <= {upper}"),
        (lower, Some(upper)) => format!("{lower} <= {name} <= {upper}"),
    }
}
