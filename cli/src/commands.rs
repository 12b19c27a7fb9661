//! What each command does: it calls the library and prints the answer.

use std::io::{self, Write};

use anyhow::Result;
use clap::ValueEnum;
use mindist::{Record, Settings};

use crate::args::{Convert, Merge, Output, Run, Side, Verify};
use crate::interrupt::Interrupt;
use crate::progress::Bar;
use crate::terminal::{self, flag};
use crate::{each, input, plot, status};

pub fn run(args: &Run, out: &mut dyn Write) -> Result<u8> {
    if args.each {
        return each::run(args, &settings(args), out);
    }
    let subject = input::load(&args.input)?;
    subject.warnings().iter().for_each(terminal::relay);
    let interrupt = Interrupt::catch()?;
    let bar = Bar::new(args.output.quiet);
    let record = settings(args).run(&subject, &|update| {
        bar.show(update);
        interrupt.answer(update)
    })?;
    drop(bar);
    let printed = print(&record, &args.output, out).and_then(|()| out.flush());
    if let Some(path) = &args.plot
        && let Err(error) = plot::draw(path, &record)
    {
        terminal::warn(format_args!("the plot could not be written to {path:?}: {error}"));
    }
    printed?;
    Ok(if interrupt.poll().is_break() { status::INTERRUPTED } else { status::ANSWER })
}

fn settings(args: &Run) -> Settings {
    let mut settings = Settings::default();
    settings.side = args.side.map(|side| match side {
        Side::X => mindist::Side::X,
        Side::Z => mindist::Side::Z,
        Side::Both => mindist::Side::Both,
    });
    let method = args.method.and_then(|method| method.to_possible_value());
    settings.method = method.map(|method| method.get_name().into());
    settings.prove = args.prove;
    settings.count = args.count;
    settings.count_to = args.count_to;
    settings.seed = Some(args.seed);
    settings.threads = args.threads;
    settings.memory = Some(args.memory);
    settings.backend = args.backend;
    settings.time = args.time;
    settings.evaluations = args.evaluations;
    settings.target = args.target;
    settings.at_least = args.at_least;
    settings.population = args.paper.population;
    settings.generations = args.paper.generations;
    settings.parents = args.paper.parents;
    settings.crossover = args.paper.crossover;
    settings.mutation = args.paper.mutation;
    settings.runs = args.runs.map(|runs| runs as u32);
    settings.words = args.words;
    settings.checkpoint = args.checkpoint.clone();
    settings.shard = args.shard;
    settings.spelling = Some(flag);
    settings
}

pub fn verify(args: &Verify, out: &mut dyn Write) -> Result<u8> {
    let subject = input::load(&args.input)?;
    subject.warnings().iter().for_each(terminal::relay);
    let verdict = subject.verify(&Record::open(&args.result)?)?;
    let (is_verified, finding) = (verdict.is_verified, verdict.finding.spell(flag));
    if args.output.json {
        let answer =
            serde_json::json!({ "format": 1, "verified": is_verified, "finding": finding });
        writeln!(out, "{answer}")?;
    } else {
        if !args.output.quiet {
            for line in subject.account() {
                writeln!(out, "Read {}", line.spell(flag))?;
            }
        }
        writeln!(out, "{}: {finding}", if is_verified { "Verified" } else { "Not verified" })?;
    }
    Ok(if is_verified { status::ANSWER } else { status::NOT_VERIFIED })
}

pub fn merge(args: &Merge, out: &mut dyn Write) -> Result<()> {
    let mut results = Vec::new();
    for path in &args.results {
        results.push((path.display().to_string(), Record::open(path)?));
    }
    let (record, warnings) = Record::merge(&results)?;
    warnings.iter().for_each(terminal::relay);
    Ok(print(&record, &args.output, out)?)
}

pub fn convert(args: &Convert, out: &mut dyn Write) -> Result<()> {
    let notes = input::load(&args.input)?.write(args.to, out)?;
    notes.iter().for_each(terminal::relay);
    Ok(())
}

fn print(record: &Record, output: &Output, out: &mut dyn Write) -> io::Result<()> {
    if output.json {
        writeln!(out, "{}", record.to_json())
    } else if output.quiet {
        writeln!(out, "{}", record.conclusion())
    } else {
        write!(out, "{}", record.report().spell(flag))
    }
}
