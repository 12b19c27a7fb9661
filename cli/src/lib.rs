//! The `mindist` program: arguments, progress and reports. The mathematics is in the library.
//!
//! This is a library only so that the Python package can hold the same program. It makes no promise
//! of stability.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod each;
mod input;
mod interrupt;
pub mod plot;
mod progress;
mod status;
mod terminal;
pub mod values;

use std::ffi::OsString;
use std::io::{self, BufWriter, Write};

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};
use mindist::Message;

use args::{Cli, Command};

/// Runs the program, whose name is the first argument, and gives its exit status. It takes over the
/// process's signals, and may end the process.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let command = Cli::command().override_help(args::HELP).arg_required_else_help(true);
    let matches = command.get_matches_from(arguments);
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let out = &mut BufWriter::new(terminal::Stdout(io::stdout().lock()));
    let status = execute(cli, out).and_then(|status| Ok(out.flush().map(|()| status)?));
    status.unwrap_or_else(|error| {
        match error.downcast_ref::<Message>() {
            Some(message) => terminal::relay(message),
            None => terminal::warn(error),
        }
        status::BAD_INPUT
    })
}

fn execute(cli: Cli, out: &mut impl Write) -> Result<u8> {
    match cli.command {
        None if cli.help_all => write!(out, "{}", Cli::command().render_help())?,
        None => return commands::run(&cli.run, out),
        Some(Command::Verify(args)) => return commands::verify(&args, out),
        Some(Command::Merge(args)) => commands::merge(&args, out)?,
        Some(Command::Convert(args)) => commands::convert(&args, out)?,
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "mindist", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(status::ANSWER)
}
