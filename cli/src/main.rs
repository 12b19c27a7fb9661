//! The `mindist` program: arguments, progress and reports. The mathematics is in the library.

#![forbid(unsafe_code)]

mod args;
mod checkpoint;
mod claim;
mod input;
mod interrupt;
mod merge;
mod plot;
mod progress;
mod report;
mod result;
mod run;
mod terminal;
mod values;
mod verify;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use anyhow::{Result, bail};
use clap::{CommandFactory, FromArgMatches};
use mindist::Role;
use mindist::io::{Format, ReadError};

use args::{Cli, Command};
use input::Subject;

fn main() -> ExitCode {
    let matches =
        Cli::command().override_help(args::HELP).arg_required_else_help(true).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let out = &mut BufWriter::new(terminal::Stdout(io::stdout().lock()));
    let status = execute(cli, out).and_then(|status| Ok(out.flush().map(|()| status)?));
    status.unwrap_or_else(|error| {
        let causes = error.chain().map(|cause| match cause.downcast_ref::<ReadError>() {
            Some(error) => error.message().spell(flag),
            None => cause.to_string(),
        });
        terminal::warn(causes.collect::<Vec<_>>().join(": "));
        ExitCode::from(2)
    })
}

fn flag(name: &str, value: Option<&str>) -> String {
    let value = value.map_or(String::new(), |value| format!(" {value}"));
    format!("--{}{value}", name.replace('_', "-"))
}

fn execute(cli: Cli, out: &mut impl Write) -> Result<ExitCode> {
    match cli.command {
        None if cli.help_all => write!(out, "{}", Cli::command().render_help())?,
        None => return run::run(&cli.run, out),
        Some(Command::Verify(args)) => return verify::verify(&args, out),
        Some(Command::Merge(args)) => merge::merge(&args, out)?,
        Some(Command::Convert(args)) => convert(&args, out)?,
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "mindist", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn convert(args: &args::Convert, out: &mut impl Write) -> Result<()> {
    let loaded = input::load(&args.input)?;
    let Subject::Classical { matrix, role } = loaded.subject else {
        bail!("convert takes one matrix, not a CSS code");
    };
    // The first line only describes the matrix; the others say what was left out or assumed.
    loaded.account.iter().skip(1).for_each(terminal::warn);
    mindist::io::write(&matrix, role, args.to, out)?;
    if args.to == Format::Alist && role == Role::Generator {
        terminal::warn(
            "this alist holds a generator matrix, as its comment says; other programs expect parity checks",
        );
    }
    if args.to == Format::Gap && mindist::Field::new(matrix.field().order()) != Ok(matrix.field()) {
        terminal::warn(
            "GAP has only Conway's modulus, so this is an isomorphic code with the same weights",
        );
    }
    Ok(())
}
