//! Text for people.

use std::fmt::Display;
use std::io::{self, Write};

/// Standard output. A reader that has seen enough, such as `head`, is no fault, and does not change
/// the exit status.
pub struct Stdout(pub io::StdoutLock<'static>);

fn unless_closed<T>(result: io::Result<T>, dropped: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(dropped),
        other => other,
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

/// Text from outside, such as a file name, with nothing left that a terminal would obey.
pub fn safe(text: impl Display) -> String {
    let is_directional = |c: char| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let escape = |c: char| {
        if c.is_control() || is_directional(c) {
            c.escape_default().to_string()
        } else {
            c.to_string()
        }
    };
    text.to_string().chars().map(escape).collect()
}

/// Writes a line to standard error, if it can.
pub fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "mindist: {}", safe(message));
}

/// `1,234,567`.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// `1 thread`, `2 threads`.
pub fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

/// A time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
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
pub fn bounds(name: &str, lower: Option<u32>, upper: Option<u32>) -> String {
    match (lower.unwrap_or(1), upper) {
        (_, None) => format!("{name} is undefined"),
        (lower, Some(upper)) if lower == upper => format!("{name} = {upper}"),
        (1, Some(upper)) => format!("{name} <= {upper}"),
        (lower, Some(upper)) => format!("{lower} <= {name} <= {upper}"),
    }
}
