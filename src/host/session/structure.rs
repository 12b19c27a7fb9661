//! The bound and the word that a code's algebraic structure gives a session.

use super::Session;
use crate::algebra::structure::Structure;
use crate::host::outcome::Proof;
use crate::host::search_run::View;

impl Session<'_> {
    /// Looks for structure the first time, and says whether that leaves nothing to prove.
    pub(super) fn is_settled_by_structure(&mut self) -> bool {
        if !core::mem::replace(&mut self.has_studied, true) && self.solver.uses_structure {
            self.structure = self.forms.dense().and_then(Structure::of);
            if let Some((word, weight)) = self.structure.as_ref().and_then(Structure::word) {
                self.search.offer(word, weight);
            }
        }
        let goal = self.upper(View::Folded).into_iter().chain(self.solver.at_least).min();
        self.structure_bound().is_some_and(|bound| Some(bound) >= goal)
    }

    pub(super) fn structure_bound(&self) -> Option<u32> {
        self.structure.as_ref().map(|structure| structure.certificate.bound())
    }

    /// The bound that holds before any stage.
    pub(super) fn floor(&self) -> u32 {
        self.solver.floor.max(self.structure_bound().unwrap_or(1))
    }

    /// Adds the bound from structure to the account of a prover, which may not have been needed.
    pub(super) fn with_structure(&self, proof: Option<Proof>) -> Option<Proof> {
        let structure_bound = self.structure_bound();
        let blank = structure_bound.map(|_| Proof { divisor: 1, overlap: 1, ..Proof::default() });
        proof.or(blank).map(|proof| Proof { structure_bound, ..proof })
    }
}
