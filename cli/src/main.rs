//! The `mindist` program: arguments, progress and reports. The mathematics is in the library.

#![forbid(unsafe_code)]

mod args;
mod commands;
mod input;
mod interrupt;
mod plot;
mod progress;
mod terminal;
mod values;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};
use mindist::Message;

use args::{Cli, Command};

fn main() -> ExitCode {
    let matches =
        Cli::command().override_help(args::HELP).arg_required_else_help(true).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let out = &mut BufWriter::new(terminal::Stdout(io::stdout().lock()));
    let status = execute(cli, out).and_then(|status| Ok(out.flush().map(|()| status)?));
    status.unwrap_or_else(|error| {
        match error.downcast_ref::<Message>() {
            Some(message) => terminal::relay(message),
            None => terminal::warn(error),
        }
        ExitCode::from(2)
    })
}

fn execute(cli: Cli, out: &mut impl Write) -> Result<ExitCode> {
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
    Ok(ExitCode::SUCCESS)
}
