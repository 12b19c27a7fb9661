//! One problem's search and proof, and the bounds that they give together.
//!
//! `policy` says whose turn it is and when to stop, `outcome` reports, and `restore` saves and resumes.

mod counting;
mod history;
mod outcome;
mod policy;
mod restore;
mod structure;

use std::time::{Duration, Instant};
use std::vec;
use std::vec::Vec;

use super::budget::Budget;
use super::duality::Duality;
use super::outcome::Stop;
use super::prepare::is_sparse;
use super::problem::Problem;
use super::proof_run::ProofRun;
use super::search_run::{SearchRun, View};
use super::solver::Solver;
use crate::algebra::structure::Structure;
use crate::code::forms::Forms;
use crate::prove::shard::Shard;
use crate::{Error, SearchOptions};
use counting::Counting;
use history::History;

/// The work of the search's first turn, and the least of any turn.
const FIRST_TURN: u64 = 300_000;

pub(super) struct Session<'a> {
    problem: Problem<'a>,
    forms: Forms<'a>,
    solver: &'a Solver,
    budget: Budget,
    fingerprint: u64,
    search: SearchRun<'a>,
    proof: Option<ProofRun<'a>>,
    proof_memory: Option<&'a mut [u64]>,
    /// Whether it takes turns with the session of another problem.
    pub has_company: bool,
    /// Whether it does no work, since a duality gives it the results of the other side.
    pub is_idle: bool,
    is_proving: bool,
    /// The search's work when it was resumed, and the work up to which it may now go.
    resumed_work: u64,
    allowance: u64,
    /// The lightest row of the echelon form, for when nothing else has given a word yet.
    first_word: Option<(Vec<u16>, u32)>,
    structure: Option<Structure>,
    has_studied: bool,
    counting: Counting<'a>,
    elapsed: Duration,
    history: History,
    pub stop: Option<Stop>,
}

impl<'a> Session<'a> {
    /// `resumed` counts the evaluations of the runs that this one is to resume.
    pub fn new(
        (problem, forms): (Problem<'a>, Forms<'a>),
        solver: &'a Solver,
        options: SearchOptions,
        resumed: u64,
        budget: Budget,
        memory: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (start, fingerprint) = (Instant::now(), problem.fingerprint());
        let (count_memory, memory) = memory.split_at_mut(budget.count);
        let (search_memory, proof_memory) =
            memory.split_at_mut(budget.search.words(budget.threads));
        let mut word = vec![0; forms.size().length];
        let first_word = forms.first_word(&mut word).then(|| {
            let weight = word.iter().filter(|&&entry| entry != 0).count() as u32;
            (word, weight)
        });
        let mut session = Self {
            problem,
            forms,
            solver,
            budget,
            fingerprint,
            search: SearchRun::new(forms, solver, options, resumed, budget.search, search_memory)?,
            proof: None,
            proof_memory: Some(proof_memory),
            has_company: false,
            is_idle: false,
            is_proving: false,
            resumed_work: 0,
            allowance: FIRST_TURN,
            stop: first_word.is_none().then_some(Stop::Proven),
            first_word,
            structure: None,
            has_studied: false,
            counting: Counting::new(count_memory),
            elapsed: Duration::ZERO,
            history: History::default(),
        };
        session.elapsed += start.elapsed();
        session.note_bounds();
        Ok(session)
    }

    /// Leaves the work on two sides that a duality exchanges to one of them.
    ///
    /// A checkpoint may hold work on both. The side that got further goes on, with the lighter word.
    /// Shards must all take the same side.
    pub fn share_work([first, second]: &mut [Self; 2], duality: &Duality) -> Result<(), Error> {
        let is_second_ahead = first.solver.shard.is_whole() && second.lower() > first.lower();
        let (working, idle) = if is_second_ahead { (second, first) } else { (first, second) };
        (working.has_company, idle.is_idle) = (false, true);
        let known = working.upper(View::Folded).unwrap_or(u32::MAX);
        if let Some((words, weight)) = idle.lightest(View::Folded).filter(|found| found.1 < known) {
            let word = duality.carry(&words[..idle.forms.size().length], working.forms)?;
            working.start_prover(working.solver.shard);
            if let Some(proof) = &mut working.proof {
                proof.planner_mut().offer(&word, weight);
            }
        }
        Ok(())
    }

    fn start_prover(&mut self, shard: Shard) {
        if self.is_settled_by_structure() {
            return;
        }
        if let (Some(part), Some(memory)) = (self.budget.proof, self.proof_memory.take()) {
            // Some methods give dense checks a graph too, which must not change the sets.
            let rotates = self.forms.sparse().is_none()
                || (self.forms.dense().is_some() && !is_sparse(self.problem.matrix));
            let mut proof = ProofRun::new(self.forms, shard, rotates, part, memory);
            proof.planner_mut().at_least = self.solver.at_least;
            proof.planner_mut().state.floor = self.floor();
            if let Some((word, weight)) = self.structure.as_ref().and_then(Structure::word) {
                proof.planner_mut().offer(word, weight);
            }
            self.proof = Some(proof);
            self.offer_to_prover();
        }
    }

    fn offer_to_prover(&mut self) {
        let (codewords, tally) = self.search.findings(View::Folded);
        if let (Some(proof), Some(weight)) = (&mut self.proof, tally.weight) {
            proof.planner_mut().offer(&codewords[..self.forms.size().length], weight);
        }
    }

    /// The lightest words, end to end, and their weight.
    fn lightest(&self, view: View) -> Option<(&[u16], u32)> {
        let (codewords, tally) = self.search.findings(view);
        let searched = tally.weight.map(|weight| (codewords, weight));
        let proven = self.proof.as_ref().and_then(ProofRun::lightest);
        let built = self.structure.as_ref().and_then(Structure::word);
        let proven = built.into_iter().chain(proven).min_by_key(|&(_, weight)| weight);
        match (searched, proven) {
            (Some(searched), Some(proven)) if proven.1 < searched.1 => Some(proven),
            (None, None) => self.first_word.as_ref().map(|(word, weight)| (&word[..], *weight)),
            _ => searched.or(proven),
        }
    }

    fn lower(&self) -> u32 {
        if self.search.is_exhaustive() {
            u32::MAX
        } else {
            self.proof.as_ref().map_or(1, ProofRun::lower).max(self.floor())
        }
    }

    fn note_bounds(&mut self) {
        // The paper's methods know no word until their first evaluation.
        let is_blank =
            self.search.findings(View::Latest).1.weight.is_none() && self.proof.is_none();
        if let Some(upper) = self.upper(View::Latest).filter(|_| !is_blank) {
            self.history.note_bounds(self.elapsed, self.lower().min(upper), upper);
        }
    }

    fn upper(&self, view: View) -> Option<u32> {
        self.lightest(view).map(|(_, weight)| weight)
    }
}
