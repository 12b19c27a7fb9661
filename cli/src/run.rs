//! The main job: search, prove, and report.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::ControlFlow;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use mindist::{Error, GeneticOptions, Outcome, Problem, Solver};

use crate::args::{Method, Run, Side};
use crate::checkpoint::CheckpointFile;
use crate::input::{self, Part, Subject, explain};
use crate::interrupt::{self, Interrupt};
use crate::progress::Bar;
use crate::result::{self, Distance, Record, Runs, Tally};
use crate::{claim, plot, report, terminal};

pub fn run(args: &Run, out: &mut impl Write) -> Result<ExitCode> {
    let method = method(args)?;
    let loaded = input::load(&args.input)?;
    let subject = &loaded.subject;
    let parts: &[Part] = match (subject, args.side) {
        (Subject::Classical { .. }, None) => &[Part::Whole],
        (Subject::Classical { .. }, Some(_)) => bail!("--side is for CSS codes"),
        (_, Some(Side::X)) => &[Part::X],
        (_, Some(Side::Z)) => &[Part::Z],
        (_, Some(Side::Both) | None) => &[Part::X, Part::Z],
    };
    let problems: Vec<Problem> = parts.iter().map(|&part| subject.problem(part)).collect();

    let interrupt = Interrupt::catch()?;
    let flow = || interrupt.poll();
    let mut account = loaded.account.clone();
    let runs = solve(args, &solver(args, method), parts, &problems, &mut account, flow)?;

    let weight =
        |outcomes: &[Outcome]| outcomes.iter().filter_map(|outcome| outcome.upper_bound).min();
    let best = runs.iter().min_by_key(|outcomes| weight(outcomes)).context("no run was made")?;
    let mut record = Record {
        format: result::FORMAT,
        n: subject.length(),
        k: best[0].dimension,
        q: subject.field().order(),
        modulus: subject.field().modulus(),
        method: method.to_possible_value().map_or(String::new(), |value| value.get_name().into()),
        seed: args.seed,
        backend: args.backend.name().into(),
        threads: best.iter().map(|outcome| outcome.threads).max().unwrap_or(1),
        input: account,
        shard: args.shard,
        runs: args.runs.map(|_| distribution(&runs)),
        ..Record::default()
    };
    let distance = |(index, &part): (usize, &Part)| {
        // Of several runs, each side shows its own best, with the work of all.
        let outcomes = runs.iter().map(|outcomes| &outcomes[index]);
        let best = outcomes
            .clone()
            .min_by_key(|outcome| (outcome.upper_bound, outcome.distance().is_none()))
            .unwrap_or(&best[index]);
        let distance = Distance {
            evaluations: outcomes.clone().map(|outcome| outcome.evaluations).sum(),
            seconds: outcomes.map(|outcome| outcome.elapsed.as_secs_f64()).sum(),
            claim: claim::check(subject, part),
            ..Distance::new(best, args.words.is_some())
        };
        (part, distance)
    };
    record.set_parts(parts.iter().enumerate().map(distance));

    let printed = report::print(&record, &args.output, out).and_then(|()| out.flush());
    if let Some(path) = &args.plot
        && let Err(error) = plot::draw(path, &record, parts.iter().copied().zip(best))
    {
        terminal::warn(format_args!(
            "the plot could not be written to {}: {error}",
            path.display()
        ));
    }
    printed?;
    Ok(if flow().is_break() { ExitCode::from(interrupt::STATUS) } else { ExitCode::SUCCESS })
}

/// The outcomes of each run: one, unless `--runs` asks for more.
fn solve(
    args: &Run,
    solver: &Solver,
    parts: &[Part],
    problems: &[Problem],
    account: &mut Vec<String>,
    flow: impl Fn() -> ControlFlow<()> + Sync,
) -> Result<Vec<Vec<Outcome>>> {
    let bar = Bar::new(args.output.quiet);
    if let Some(runs) = args.runs {
        let observer = |finished| {
            bar.show_runs(finished, runs);
            flow()
        };
        return solver
            .repeat(problems, runs as u32, observer)
            .map_err(|error| explain(error, parts[0]));
    }
    let mut file = args.checkpoint.as_deref().map(|path| CheckpointFile::new(path, args.shard));
    let resume = file.as_mut().map(CheckpointFile::load).transpose()?.flatten();
    account.extend(
        resume.is_some().then(|| "(resumed from the checkpoint, whose work counts below)".into()),
    );
    let outcomes = solver.run(problems, resume.as_ref(), |progress| {
        bar.show(parts, progress);
        if let Some(warning) = file.as_mut().and_then(|file| file.update(progress)) {
            bar.warn(warning);
        }
        flow()
    });
    match (outcomes, file) {
        (Err(error @ Error::ForeignCheckpoint(_)), Some(file)) => Err(file.refusal(error)),
        (outcomes, _) => Ok(vec![outcomes.map_err(|error| explain(error, parts[0]))?]),
    }
}

/// The paper's options imply its algorithm, and are refused with any other.
fn method(args: &Run) -> Result<Method> {
    let paper = &args.paper;
    let has_operators =
        paper.parents.is_some() || paper.crossover.is_some() || paper.mutation.is_some();
    let is_paper = has_operators || paper.population.is_some() || paper.generations.is_some();
    let method = args.method.unwrap_or(if is_paper { Method::Ga } else { Method::Auto });
    match method {
        Method::Ga | Method::Random if args.words.is_some_and(|words| words > 1) => {
            bail!(
                "--words needs --method auto, walk or collision: the paper's methods keep one word"
            )
        }
        Method::Auto | Method::Walk | Method::Collision if is_paper => {
            bail!(
                "--population, --generations, --parents, --crossover and --mutation are for --method ga or random"
            )
        }
        _ => Ok(method),
    }
}

fn solver(args: &Run, method: Method) -> Solver {
    let paper = &args.paper;
    // Algorithm 1 runs for a number of generations or for a time.
    let unlimited = (args.time.is_some() || args.evaluations.is_some()).then_some(u64::MAX);
    let mut genetic = GeneticOptions::new().random_baseline(method == Method::Random);
    genetic = paper.population.into_iter().fold(genetic, GeneticOptions::population);
    genetic =
        paper.generations.or(unlimited).into_iter().fold(genetic, GeneticOptions::generations);
    genetic = paper.parents.into_iter().fold(genetic, GeneticOptions::parents);
    genetic = paper.crossover.into_iter().fold(genetic, GeneticOptions::crossover);
    genetic = paper.mutation.into_iter().fold(genetic, GeneticOptions::mutation);
    let mut solver = Solver::new()
        .prove(args.prove)
        .seed(args.seed)
        .memory(args.memory)
        .backend(args.backend)
        .method(match method {
            Method::Auto => mindist::Method::Auto,
            Method::Walk => mindist::Method::Walk,
            Method::Collision => mindist::Method::Collision,
            Method::Ga | Method::Random => mindist::Method::Genetic(genetic),
        });
    solver = args.threads.into_iter().fold(solver, Solver::threads);
    solver = args.time.into_iter().fold(solver, Solver::time);
    solver = args.evaluations.into_iter().fold(solver, Solver::evaluations);
    solver = args.target.into_iter().fold(solver, Solver::target);
    solver = args.words.into_iter().fold(solver, Solver::words);
    args.shard.into_iter().fold(solver, |solver, shard| solver.shard(shard.index, shard.count))
}

fn distribution(runs: &[Vec<Outcome>]) -> Runs {
    let mut by_weight = BTreeMap::<u32, Vec<&Outcome>>::new();
    for lightest in
        runs.iter().filter_map(|outcomes| outcomes.iter().min_by_key(|outcome| outcome.upper_bound))
    {
        if let Some(weight) = lightest.upper_bound {
            by_weight.entry(weight).or_default().push(lightest);
        }
    }
    let tally = |(weight, outcomes): (u32, Vec<&Outcome>)| {
        let count = outcomes.len() as f64;
        let generations =
            outcomes.iter().map(|outcome| Some(outcome.evolution.as_ref()?.best_generation as f64));
        Tally {
            weight,
            runs: outcomes.len(),
            mean_generation: generations.sum::<Option<f64>>().map(|sum| sum / count),
            mean_evaluation: outcomes
                .iter()
                .map(|outcome| outcome.best_evaluation as f64)
                .sum::<f64>()
                / count,
            mean_seconds: outcomes
                .iter()
                .map(|outcome| outcome.best_elapsed.as_secs_f64())
                .sum::<f64>()
                / count,
        }
    };
    Runs { count: runs.len(), distribution: by_weight.into_iter().map(tally).collect() }
}
