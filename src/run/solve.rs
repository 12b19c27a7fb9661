//! Reduces a subject, solves it, and puts the outcomes in the user's terms.

use core::ops::ControlFlow;
use std::collections::BTreeSet;
use std::path::Path;
use std::string::ToString;
use std::vec::Vec;
use std::{format, vec};

use super::checkpoint_file::CheckpointFile;
use super::floor::{Floor, relaxed_checkpoint};
use super::settings::{Settings, Side};
use super::update::Update;
use crate::error::Error;
use crate::host::problem::Problem;
use crate::host::progress::Progress;
use crate::host::{Outcome, Solver, Stop};
use crate::message::{Message, setting};
use crate::record::fields::{Distance, FORMAT, Fields, Record, Runs, Shard};
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::subject::Subject;
use crate::subject::reduction::Reduction;

type Observer<'a> = &'a (dyn Fn(&Update) -> ControlFlow<()> + Sync);

/// For each run, an outcome for each part.
type Outcomes = Vec<Vec<Outcome>>;

const WITHOUT_DENSE_FORM: &str = "(no dense form was built, for its size: windows stand in for the walk, and there is no collision search or enumeration)";
const RESTARTED: &str = "(the stage of the proof that the checkpoint had in progress began again, since this run divides the work in another way)";

struct Job<'a> {
    settings: &'a Settings,
    solver: Solver,
    reduction: &'a dyn Reduction,
    parts: &'static [Part],
    /// What was read and assumed.
    account: Vec<Message>,
}

impl Settings {
    /// Finds the distance of a subject.
    ///
    /// The observer can show progress, and can end the run with `Break`, after which the record
    /// holds the best result so far. With `runs`, it is called from several threads.
    ///
    /// ```
    /// use core::ops::ControlFlow;
    /// use mindist::{Field, Matrix, Role, Settings, Subject};
    ///
    /// let rows = [[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]];
    /// let hamming = Subject::linear(Matrix::from_rows(Field::GF2, &rows)?.into(), Role::ParityCheck);
    /// let mut settings = Settings::default();
    /// settings.prove = true;
    /// let record = settings.run(&hamming, &|_| ControlFlow::Continue(()))?;
    /// assert_eq!(record.conclusion(), "d = 3");
    /// assert!(hamming.verify(&record)?.is_verified);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run(&self, subject: &Subject, observer: Observer) -> Result<Record, Message> {
        let reduction = &*subject.reduction;
        let mut solver = self.solver(reduction.scale())?;
        solver.time = solver.time.map(|time| time.saturating_sub(subject.take_setup_time()));
        let is_countable =
            matches!(reduction.kind(), Kind::Linear | Kind::Css) && reduction.is_direct();
        if let Some(count) = self.count_setting().filter(|_| !is_countable) {
            let (count, noun) = (setting(count), reduction.kind().noun());
            return Err(Message::new(format!(
                "{count} is for linear codes, and CSS codes given by their two matrices of checks, not for {noun}"
            )));
        }
        let parts = match (reduction.parts(), self.side) {
            ([_], Some(_)) => {
                return Err(Message::new(format!("{} is for CSS codes", setting("side"))));
            }
            (_, Some(Side::X)) => &[Part::X],
            (_, Some(Side::Z)) => &[Part::Z],
            (all, Some(Side::Both) | None) => all,
        };
        let account = subject.account().to_vec();
        let mut job = Job { settings: self, solver, reduction, parts, account };
        let mut runs = match self.runs {
            Some(count) => job.repeat(count, observer)?,
            None => vec![job.solve(observer)?],
        };
        for outcome in runs.iter_mut().flatten() {
            scale_down(outcome, reduction.scale());
        }
        let is_by_cycles =
            |one: &Outcome| one.proof.iter().any(|proof| proof.cycle_length.is_some());
        if runs.iter().flatten().any(|outcome| !outcome.has_dense_form && !is_by_cycles(outcome)) {
            job.account.push(Message::new(WITHOUT_DENSE_FORM));
        }
        if runs.iter().flatten().flat_map(|outcome| &outcome.proof).any(|proof| proof.has_restarted)
        {
            job.account.push(Message::new(RESTARTED));
        }
        job.record(&runs)
    }
}

impl Job<'_> {
    fn problems(&self) -> Vec<Problem<'_>> {
        self.parts.iter().map(|&part| self.reduction.reduce(part).problem()).collect()
    }

    /// The first part is the first to be built, so any error about the input is about that one.
    fn explain(&self, error: Error) -> Message {
        self.reduction.explain_error(self.parts[0], error)
    }

    fn repeat(&self, runs: u32, observer: Observer) -> Result<Outcomes, Message> {
        let observer = |finished| observer(&Update::of_runs(finished, runs));
        self.solver.repeat(&self.problems(), runs, observer).map_err(|error| self.explain(error))
    }

    fn solve(&mut self, observer: Observer) -> Result<Vec<Outcome>, Message> {
        let checkpoint = self.settings.checkpoint.as_deref();
        let mut floor = Floor::new(self.solver.clone());
        for relaxation in self.reduction.relaxations() {
            if let Some(solver) = floor.solver_for(&relaxation) {
                let path = checkpoint.filter(|_| relaxation.is_close).map(relaxed_checkpoint);
                // A word of a relaxation need not be one of the problem.
                let relaxed =
                    |update: &Update| observer(&Update { upper_bound: None, ..update.clone() });
                let run =
                    self.run(&solver, &[relaxation.reduced.problem()], path.as_deref(), &relaxed)?;
                floor.raise(&relaxation, &run.0[0]);
            }
        }
        let (mut outcomes, was_resumed) =
            self.run(&floor.final_solver(), &self.problems(), checkpoint, observer)?;
        self.account.extend(floor.credit(&mut outcomes[0]));
        let note = "(resumed from the checkpoint, whose work counts below)";
        self.account.extend(was_resumed.then(|| Message::new(note)));
        Ok(outcomes)
    }

    /// The outcomes, and whether they go on from a checkpoint.
    fn run(
        &self,
        solver: &Solver,
        problems: &[Problem],
        checkpoint: Option<&Path>,
        observer: Observer,
    ) -> Result<(Vec<Outcome>, bool), Message> {
        let mut file = checkpoint.map(|path| CheckpointFile::new(path, self.solver.shard.index));
        let resume = file.as_mut().map(CheckpointFile::load).transpose()?.flatten();
        let mut watch = |progress: &Progress| {
            let mut update = Update::of_run(self.parts, self.reduction.scale(), progress);
            update.warning = file.as_mut().and_then(|file| file.update(progress));
            observer(&update)
        };
        let is_cancelled = || observer(&Update::of_setup()).is_break();
        let outcomes = solver.run_observed(problems, resume.as_ref(), &mut watch, &is_cancelled);
        let outcomes = outcomes.map_err(|error| match (error, &file) {
            (Error::ForeignCheckpoint(_), Some(file)) => file.refusal(error),
            _ => self.explain(error),
        })?;
        Ok((outcomes, resume.is_some()))
    }

    fn record(&self, runs: &Outcomes) -> Result<Record, Message> {
        let (settings, field) = (self.settings, self.reduction.field());
        let weight = |run: &&Vec<Outcome>| run.iter().filter_map(|one| one.upper_bound).min();
        let Some(best) = runs.iter().min_by_key(weight) else {
            return Err(Message::new(format!("{} must be at least 1", setting("runs"))));
        };
        let spell = |line: &Message| match settings.spelling {
            Some(spelling) => line.spell(spelling),
            None => line.to_string(),
        };
        let mut fields = Fields {
            format: FORMAT,
            kind: self.reduction.kind(),
            n: self.reduction.length(),
            k: self.reduction.dimension(best[0].dimension),
            q: field.order(),
            modulus: field.modulus(),
            method: settings.method_name().into(),
            seed: self.solver.seed,
            backend: settings.backend.name().into(),
            threads: best.iter().map(|outcome| outcome.threads).max().unwrap_or(1),
            input: self.account.iter().map(spell).collect(),
            at_least: settings.at_least,
            shard: settings.shard.map(|(index, count)| Shard { index, count }),
            runs: settings.runs.map(|_| Runs::new(runs)),
            ..Fields::default()
        };
        for (place, &part) in self.parts.iter().enumerate() {
            let outcomes: Vec<&Outcome> = runs.iter().map(|run| &run[place]).collect();
            fields.set_part(part, self.distance(part, &outcomes)?);
        }
        Ok(Record(fields))
    }

    /// The best of a part's outcomes, of which there is at least one, with the work of all.
    fn distance(&self, part: Part, outcomes: &[&Outcome]) -> Result<Distance, Message> {
        let rank = |outcome: &&&Outcome| (outcome.upper_bound, outcome.distance().is_none());
        let best = outcomes.iter().min_by_key(rank).unwrap_or(&outcomes[0]);
        let words = self.lift(part, best)?;
        let best = &Outcome { upper_bound: words.first().map(Word::weight), ..(*best).clone() };
        let mut distance = Distance {
            evaluations: outcomes.iter().map(|outcome| outcome.evaluations).sum(),
            seconds: outcomes.iter().map(|outcome| outcome.elapsed.as_secs_f64()).sum(),
            explanation: words.first().map_or(Vec::new(), |word| self.reduction.explain_word(word)),
            claim: self.reduction.claim(part),
            ..Distance::new(best)
        };
        distance.set_word(words.first().cloned());
        if self.settings.words.is_some() {
            distance.set_list(&words);
        }
        Ok(distance)
    }

    /// An outcome's words in the user's terms, checked against what the user gave.
    fn lift(&self, part: Part, outcome: &Outcome) -> Result<Vec<Word>, Message> {
        let lifted = outcome.words.iter().map(|word| self.reduction.lift(part, word));
        let mut words: Vec<Word> = lifted.collect();
        if !self.reduction.is_direct() {
            // A word that is not a lightest one may lose weight on the way back.
            let least = words.iter().map(Word::weight).min();
            let mut seen = BTreeSet::new();
            words.retain(|word| Some(word.weight()) == least && seen.insert(word.clone()));
            let inspection = self.reduction.inspect(part, &words)?;
            let mut weights = inspection.weights.into_iter().map(Result::ok);
            if inspection.has_word == words.is_empty()
                || weights.any(|weight| weight != least)
                || !(outcome.lower_bound..=outcome.upper_bound).contains(&least)
            {
                return Err(Message::new(Error::Unverified));
            }
        }
        Ok(words)
    }
}

/// Turns the bounds of a reduced problem, whose weights are all multiples of `scale`, into the user's.
fn scale_down(outcome: &mut Outcome, scale: u32) {
    let mut bounds: Vec<&mut u32> =
        outcome.lower_bound.iter_mut().chain(&mut outcome.upper_bound).collect();
    for milestone in &mut outcome.history {
        bounds.extend([&mut milestone.lower_bound, &mut milestone.upper_bound]);
    }
    if let Some(proof) = &mut outcome.proof {
        bounds.push(&mut proof.divisor);
        bounds.extend(proof.share.as_mut().map(|share| &mut share.bound));
        bounds.extend(proof.finished.iter_mut().map(|stage| &mut stage.bound));
    }
    for bound in bounds {
        *bound = bound.div_ceil(scale);
    }
    if outcome.distance().is_some() && outcome.stop != Stop::Interrupted {
        outcome.stop = Stop::Proven;
    }
}
