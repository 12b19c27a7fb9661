//! The lower bound that the shares of all shards prove together. `docs/long-runs.md` says why.

use std::collections::BTreeMap;
use std::vec::Vec;

use super::fields::{Proof, Share};

/// The shares of one distance's proof, by the shard's index. A shard may have run more than once.
#[derive(Default)]
pub(super) struct Shares<'a>(BTreeMap<u32, Vec<(&'a Share, &'a Proof)>>);

impl<'a> Shares<'a> {
    pub fn add(&mut self, index: u32, proof: &'a Proof) {
        if let Some(share) = &proof.share {
            self.0.entry(index).or_default().push((share, proof));
        }
    }

    pub fn has(&self, index: u32) -> bool {
        self.0.contains_key(&index)
    }

    pub fn shards(&self) -> usize {
        self.0.len()
    }

    /// The furthest run of each shard.
    fn furthest(&self) -> impl Iterator<Item = &(&'a Share, &'a Proof)> {
        self.0.values().filter_map(|runs| runs.iter().rev().max_by_key(|(share, _)| share.bound))
    }

    /// The bound that holds if all shards did the same stages in the same way.
    pub fn claimed_bound(&self) -> u32 {
        self.furthest().map(|(share, _)| share.bound).min().unwrap_or(0)
    }

    /// The bound that holds if every shard is here and all have one `scheme`.
    pub fn proven_bound(&self) -> u32 {
        // Release 0.1.0 listed no stages. It had one way to divide a proof, which `scheme` names.
        if self.0.values().flatten().all(|(share, _)| share.stages.is_none()) {
            return self.claimed_bound();
        }
        let finished: Vec<_> = self.0.values().map(|runs| finished_stages(runs)).collect();
        let mut best = 0;
        for digest in finished[0].keys() {
            // A shard that lacks the stage gives `None`, which is least.
            let least = finished.iter().map(|stages| stages.get(digest).copied()).min();
            best = best.max(least.flatten().unwrap_or(0));
        }
        best
    }

    /// The proof of the shard that got least far, which all have therefore done.
    pub fn common_proof(&self) -> Option<Proof> {
        let (_, proof) = self.furthest().min_by_key(|(share, _)| share.progress)?;
        Some(Proof { share: None, ..(*proof).clone() })
    }
}

/// The bound of each stage that some run of one shard has finished, by its digest.
fn finished_stages<'a>(runs: &[(&'a Share, &Proof)]) -> BTreeMap<&'a str, u32> {
    let mut bounds = BTreeMap::new();
    for stage in runs.iter().flat_map(|(share, _)| share.stages.iter().flatten()) {
        let bound = bounds.entry(&stage.digest[..]).or_default();
        *bound = stage.bound.max(*bound);
    }
    bounds
}
