//! `--each`: a line of JSON for every code in a file, or a table of them all.

use std::collections::HashSet;
use std::io::{self, Write};

use anyhow::Result;
use mindist::{Answer, Settings};

use crate::args::Run;
use crate::interrupt::Interrupt;
use crate::progress::Bar;
use crate::terminal::{self, flag};
use crate::{input, status};

/// A longer name is cut, so that the table stays narrow.
const LONGEST_NAME: usize = 32;

pub fn run(args: &Run, settings: &Settings, out: &mut dyn Write) -> Result<u8> {
    let codes = input::load_each(&args.input)?;
    let interrupt = Interrupt::catch()?;
    let bar = Bar::new(args.output.quiet);
    let (mut rows, mut warned, mut failures, mut printed) = (Vec::new(), HashSet::new(), 0, Ok(()));
    let observer = |update: &_| {
        bar.show(update);
        interrupt.poll()
    };
    settings.run_each(&codes, &observer, &mut |answer| {
        let mut report = || {
            for warning in
                answer.warnings.iter().filter(|warning| warned.insert(warning.to_string()))
            {
                terminal::relay(warning);
            }
            if let Err(error) = &answer.result {
                terminal::warn(format_args!(
                    "code {} ({}): {}",
                    answer.index + 1,
                    answer.name,
                    error.spell(flag)
                ));
                failures += 1;
            }
            if args.output.json && printed.is_ok() {
                printed = writeln!(out, "{}", answer.to_json(flag)).and_then(|()| out.flush());
            }
        };
        bar.suspend(&mut report);
        rows.push(row(&answer));
    })?;
    drop(bar);
    printed?;
    match (args.output.json, args.output.quiet) {
        (true, _) => {}
        (_, true) => rows.iter().try_for_each(|[.., conclusion]| writeln!(out, "{conclusion}"))?,
        _ => table(&rows, out)?,
    }
    Ok(match failures {
        _ if interrupt.poll().is_break() => status::INTERRUPTED,
        0 => status::ANSWER,
        _ => status::BAD_INPUT,
    })
}

fn row(answer: &Answer) -> [String; 4] {
    let (code, conclusion) = match &answer.result {
        Ok(record) => (record.code(), record.conclusion()),
        Err(error) => ("-".into(), format!("error: {}", error.spell(flag).replace('\n', " "))),
    };
    [
        (answer.index + 1).to_string(),
        answer.name.chars().take(LONGEST_NAME).collect(),
        code,
        conclusion,
    ]
}

fn table(rows: &[[String; 4]], out: &mut dyn Write) -> io::Result<()> {
    let heading = ["#", "Name", "Code", "Distance"].map(String::from);
    let rows = || [&heading].into_iter().chain(rows);
    let [numbers, names, codes] =
        [0, 1, 2].map(|column| rows().map(|row| row[column].chars().count()).max().unwrap_or(0));
    for [number, name, code, conclusion] in rows() {
        writeln!(out, "{number:>numbers$}  {name:names$}  {code:codes$}  {conclusion}")?;
    }
    Ok(())
}
