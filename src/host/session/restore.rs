//! A session's way into a checkpoint and back.

use std::time::Instant;
use std::vec;
use std::vec::Vec;

use super::Session;
use super::history::{History, duration};
use crate::Error;
use crate::host::proof_run::ProofRun;
use crate::host::saved::{SavedProof, SavedSession};
use crate::prove::shard::Shard;
use crate::schedule::lightest::normalise;

const FOREIGN: Error = Error::ForeignCheckpoint("code");

impl Session<'_> {
    pub fn save(&self) -> SavedSession {
        SavedSession {
            fingerprint: self.fingerprint,
            seconds: self.elapsed.as_secs_f64(),
            history: self.history.save(),
            search: self.search.save(),
            proof: self.proof.as_ref().map(ProofRun::save),
            count: self.counting.save(),
        }
    }

    /// Makes a new session go on from a saved one. Every saved word is checked again.
    pub fn restore(&mut self, saved: &SavedSession) -> Result<(), Error> {
        let start = Instant::now();
        if saved.fingerprint != self.fingerprint && !self.problem.had_fingerprint(saved.fingerprint)
        {
            return Err(FOREIGN);
        }
        let weights = saved.search.words.iter().map(|word| self.weigh(word));
        let weights = weights.collect::<Result<Vec<_>, _>>()?;
        if weights.iter().any(|&weight| weight != weights[0]) {
            return Err(FOREIGN);
        }
        self.search.restore(&saved.search, weights.first().copied())?;
        if let Some(proof) = &saved.proof {
            self.restore_proof(proof)?;
        }
        self.elapsed += duration(saved.seconds) + start.elapsed();
        self.counting.saved = saved.count.clone();
        self.history = History::restore(&saved.history);
        self.resumed_work = self.search.work();
        self.allowance = self.resumed_work;
        self.note_bounds();
        Ok(())
    }

    fn restore_proof(&mut self, saved: &SavedProof) -> Result<(), Error> {
        let shard = if saved.shards == 1 { Shard::WHOLE } else { self.solver.shard };
        // A token proof of the whole code gives way to a share of the real one.
        if shard != self.solver.shard && self.solver.must_prove() {
            return Ok(());
        }
        let weight = saved.word.as_ref().map(|word| self.weigh(word)).transpose()?;
        self.start_prover(shard);
        let Some(proof) = &mut self.proof else {
            return Ok(());
        };
        if let (Some(mut word), Some(weight)) = (saved.word.clone(), weight) {
            normalise(self.forms.kernels(), &mut word);
            proof.planner_mut().offer(&word, weight);
        }
        proof.restore(saved)
    }

    fn weigh(&self, word: &[u16]) -> Result<u32, Error> {
        self.forms.check(word, &mut vec![0; self.forms.size().length]).map_err(|_| FOREIGN)
    }
}
