//! The count that follows a session's proof.

use std::string::String;
use std::time::Instant;
use std::vec;
use std::vec::Vec;

use super::Session;
use crate::count::census::{Request, Scope};
use crate::count::choice::by_formula;
use crate::count::enumerator::{Counts, from_dual, reach};
use crate::error::Error;
use crate::host::count_run::CountRun;
use crate::host::outcome::{CountShare, Counted, Stop};
use crate::host::pool::Threads;
use crate::host::saved::SavedCount;
use crate::host::search_run::View;
use crate::schedule::lightest::normalise;

#[derive(Default)]
pub(super) struct Counting<'a> {
    memory: &'a mut [u64],
    /// What a checkpoint held, until the count begins again.
    pub saved: Option<SavedCount>,
    /// Why the proof ended, once it has.
    reason: Option<Stop>,
    /// The counts that a formula gave, and the weight up to which they go.
    formula: Option<(Counts, u32)>,
    pub run: Option<CountRun<'a>>,
}

impl<'a> Counting<'a> {
    pub fn new(memory: &'a mut [u64]) -> Self {
        Self { memory, ..Self::default() }
    }

    pub fn save(&self) -> Option<SavedCount> {
        self.run.as_ref().map(CountRun::save).or_else(|| self.saved.clone())
    }
}

impl Session<'_> {
    fn request(&self) -> Option<Request> {
        let (goal, distance) = (self.solver.count?, self.upper(View::Folded)?);
        let length = self.forms.size().length;
        Some(Request {
            top: goal.top.unwrap_or(distance).min(length as u32),
            distance,
            listed: goal.listed.min(self.solver.memory / size_of::<u16>() / length),
            shard: self.solver.shard,
            tables: self.budget.proof.map_or(0, |part| part.tables),
        })
    }

    /// Takes back a stop at the end of the proof, if there is a count to make.
    pub(super) fn begin_count(&mut self) {
        let is_due = matches!(self.stop, Some(Stop::Proven | Stop::Share));
        let Some(request) = self.request().filter(|_| is_due) else {
            return;
        };
        let is_proven = self.lower() >= request.distance;
        let counting = &mut self.counting;
        counting.reason = self.stop;
        counting.formula = by_formula(self.forms, &request).filter(|_| is_proven);
        if counting.formula.is_none() && request.top >= request.distance {
            counting.run =
                CountRun::new(self.forms, request, core::mem::take(&mut counting.memory));
        }
        if let Some(run) = &mut counting.run {
            counting.saved.take().inspect(|saved| run.restore(saved));
            self.stop = None;
        }
    }

    /// Counts until the deadline, and says whether a count was under way.
    pub(super) fn advance_count(
        &mut self,
        workers: usize,
        threads: &Threads,
        deadline: Instant,
    ) -> bool {
        let Some(run) = &mut self.counting.run else {
            return false;
        };
        run.run(workers, threads, deadline);
        self.stop = self.counting.reason.filter(|_| run.is_finished());
        true
    }

    /// The words that the count has listed, each checked against the user's matrix.
    pub(super) fn counted_words(&self) -> Result<Vec<Vec<u16>>, Error> {
        let mut scratch = vec![0; self.forms.size().length];
        let listed = self.counting.run.iter().flat_map(|run| &run.harvest().words);
        let confirm = |entries: &Vec<(u32, u16)>| {
            let mut word = vec![0; scratch.len()];
            for &(column, value) in entries {
                *word.get_mut(column as usize).ok_or(Error::Unverified)? = value;
            }
            self.forms.confirm(&word, entries.len() as u32, &mut scratch)?;
            normalise(self.forms.kernels(), &mut word);
            Ok(word)
        };
        listed.map(confirm).collect()
    }

    /// `upper` is the weight of the word in the outcome.
    pub(super) fn counted(&self, upper: Option<u32>) -> Option<Counted> {
        let (goal, size) = (self.solver.count?, self.forms.size());
        let mut counted = Counted { top: goal.top, ..Counted::default() };
        let (Some(upper), Some(request)) = (upper, self.request()) else {
            return Some(Counted { is_complete: true, ..counted });
        };
        // The weight up to which the counts are exact.
        let mut exact_to = self.lower().min(upper) - 1;
        if let Some((counts, reach)) = &self.counting.formula {
            (counted.counts, exact_to, counted.method) = (counts.clone(), *reach, "formula".into());
        } else if let Some(run) = &self.counting.run {
            exact_to = exact_to.max(self.read_run(run, &request, &mut counted));
        } else if self.counting.reason.is_some() && request.top >= upper {
            counted.method = String::from("none");
        }
        let is_classical = self.forms.dimension() == size.dimension;
        let is_short = is_classical && reach(size, 0) == Some(size.length as u32);
        counted.enumerator =
            (is_short && exact_to as usize == size.length).then(|| counted.counts.clone());
        // A shard may have counted words that are lighter than any that it holds.
        let least = counted.counts.keys().next().map_or(upper, |&weight| weight.min(upper));
        let top = goal.top.map_or(least, |_| request.top);
        counted.is_complete = exact_to >= top;
        counted.counts.entry(upper).or_insert((size.field.order() - 1).into());
        counted.counts.retain(|&weight, _| weight == top || (weight < top && goal.top.is_some()));
        Some(counted)
    }

    /// Fills in what a run has found, and returns the weight up to which that is exact.
    fn read_run(&self, run: &CountRun, request: &Request, counted: &mut Counted) -> u32 {
        let (size, harvest) = (self.forms.size(), run.harvest());
        let (counts, is_finished) = (harvest.counts(size.field.order()), run.is_finished());
        counted.method = run.description.name.clone();
        counted.seconds_left = (!is_finished).then(|| run.remaining_seconds());
        let exact_to = match run.census.scope() {
            Scope::Dual => {
                let reach = reach(size, request.top).filter(|_| is_finished);
                counted.counts =
                    reach.map_or(Counts::new(), |reach| from_dual(size, &counts, reach));
                return reach.unwrap_or(0);
            }
            Scope::Code => size.length as u32,
            Scope::Light if request.shard.is_whole() => request.top,
            Scope::Light => {
                let (digest, portions) = (run.description.digest, harvest.portions().collect());
                counted.share = Some(CountShare { digest, is_finished, portions });
                0
            }
        };
        counted.counts = counts;
        if is_finished && harvest.is_whole() { exact_to } else { 0 }
    }
}
