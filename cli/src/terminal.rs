//! Standard output and standard error.

use std::fmt::Display;
use std::io::{self, Write};

use mindist::Message;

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

/// A setting of the library as a flag: `parity_check` is `--parity-check`.
pub fn flag(name: &str, value: Option<&str>) -> String {
    let flag = format!("--{}", name.replace('_', "-"));
    match value {
        Some(value) => format!("{flag} {value}"),
        None => flag,
    }
}

/// Writes a line to standard error, if it can.
pub fn warn(message: impl Display) {
    let _ = writeln!(io::stderr(), "mindist: {message}");
}

/// The same for a message of the library, in which users' text is already safe for a terminal.
pub fn relay(message: &Message) {
    warn(message.spell(flag));
}
