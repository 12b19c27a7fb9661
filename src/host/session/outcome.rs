//! What a session reports, while it runs and at its end.

use std::vec;
use std::vec::Vec;

use super::Session;
use crate::Error;
use crate::host::count_run::CountRun;
use crate::host::outcome::{Outcome, Status, Stop};
use crate::host::proof_run::ProofRun;
use crate::host::search_run::View;

impl Session<'_> {
    pub fn status(&mut self) -> Status {
        let is_proving = self.is_proof_to_finish() || self.solver.must_prove();
        let upper_bound = self.upper(View::Latest);
        Status {
            lower_bound: upper_bound.map(|upper| upper.min(self.lower())),
            upper_bound,
            evaluations: self.search.findings(View::Latest).1.evaluations,
            generation: self.search.generation(),
            proof_seconds: self
                .proof
                .as_mut()
                .filter(|_| is_proving)
                .map(ProofRun::remaining_seconds),
            count_seconds: self.counting.run.as_ref().map(CountRun::remaining_seconds),
        }
    }

    /// `stop` is why the whole run ended.
    pub fn outcome(&mut self, stop: Stop) -> Result<Outcome, Error> {
        let proof = self.proof.as_mut().map(ProofRun::describe);
        let is_cut_short = self.stop.is_none() && matches!(stop, Stop::Time | Stop::Interrupted);
        let view = if is_cut_short { View::Latest } else { View::Folded };
        let (_, tally) = self.search.findings(view);
        let upper_bound = self.upper(view);
        let lower_bound = upper_bound.map(|upper| upper.min(self.lower()));
        let is_proven = lower_bound == upper_bound && stop != Stop::Interrupted;
        let is_from_search = tally.weight == upper_bound;
        let evolution = self.search.evolution();
        Ok(Outcome {
            dimension: self.forms.dimension(),
            lower_bound,
            upper_bound,
            words: self.confirmed_codewords(view)?,
            stop: if is_proven { Stop::Proven } else { self.stop.unwrap_or(stop) },
            evaluations: tally.evaluations,
            elapsed: self.elapsed,
            best_evaluation: if is_from_search { tally.found_at } else { tally.evaluations },
            best_elapsed: self.history.first_time(upper_bound.unwrap_or(0)),
            repeats: evolution.is_none().then_some(tally.hits.saturating_sub(1)),
            miss_chance: self.search.miss_chance().filter(|_| upper_bound.is_some()),
            evolution,
            proof: self.with_structure(proof),
            certificate: self.structure.as_ref().map(|structure| structure.certificate.clone()),
            counted: self.counted(upper_bound),
            exhaustive: self.search.is_exhaustive(),
            history: self.history.down_to(upper_bound.unwrap_or(0)),
            threads: self
                .search
                .workers()
                .max(self.proof.as_ref().map_or(1, ProofRun::workers))
                .max(self.counting.run.as_ref().map_or(1, CountRun::workers)),
            fingerprint: self.fingerprint,
            has_dense_form: self.forms.dense().is_some(),
        })
    }

    /// The lightest words, each checked against the user's matrix.
    fn confirmed_codewords(&self, view: View) -> Result<Vec<Vec<u16>>, Error> {
        let counted = self.counted_words()?;
        if !counted.is_empty() {
            return Ok(counted);
        }
        let Some((codewords, weight)) = self.lightest(view) else {
            return Ok(Vec::new());
        };
        let mut scratch = vec![0; self.forms.size().length];
        let confirm = |word| Ok(self.forms.confirm(word, weight, &mut scratch)?.to_vec());
        codewords.chunks(self.forms.size().length).map(confirm).collect()
    }
}
