//! The `mindist` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    mindist_cli::main(std::env::args_os().collect()).into()
}
