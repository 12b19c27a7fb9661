//! The data in a checkpoint. These types are the file format: no field is renamed or changes its
//! meaning, and a new one needs a default.
//!
//! They hold only what a later release can still use: words, counts and the finished parts of the
//! proof. How a search shares its work is learnt anew. Format 2 added the fields that say so.

use std::string::String;
use std::vec::Vec;

use serde::{Deserialize, Serialize};

use crate::count::harvest::Portion;
use crate::search::genetic::SavedGenetic;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Saved {
    pub shard: [u32; 2],
    pub problems: Vec<SavedSession>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedSession {
    pub fingerprint: u64,
    pub seconds: f64,
    pub history: Vec<SavedMilestone>,
    pub search: SavedSearch,
    pub proof: Option<SavedProof>,
    /// Format 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub count: Option<SavedCount>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct SavedMilestone {
    pub seconds: f64,
    pub lower_bound: u32,
    pub upper_bound: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedSearch {
    pub words: Vec<Vec<u16>>,
    pub evaluations: u64,
    pub best_evaluation: u64,
    pub hits: u64,
    pub work: u64,
    pub exposure: f64,
    /// The random streams that are used up.
    pub jobs: u64,
    pub genetic: Option<SavedGenetic>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedProof {
    pub word: Option<Vec<u16>>,
    pub shards: u32,
    /// Format 1 only: a hash of the information sets, or of the orbits for a shard of cluster search.
    #[serde(default, skip_serializing)]
    pub scheme: Option<u64>,
    /// For each column, a bit for each group that holds it. They give `levels` its meaning.
    pub groups: Vec<u32>,
    /// The lowest level of each set that is still to do.
    pub levels: Vec<u8>,
    /// Format 2: meeting in the middle has left no word of up to this weight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub middle_weight: Option<u32>,
    pub cluster_weight: u32,
    /// Format 2: no cycle that counts is shorter than this.
    pub cycle_length: Option<u32>,
    pub stage: Option<SavedStage>,
    pub done: SavedCursor,
    /// Format 2: the digest of the description of `stage`.
    pub stage_digest: Option<u64>,
    /// Format 2: what a shard has finished.
    pub finished: Option<Vec<SavedFinished>>,
    /// Format 2: the stages have skipped words of this weight and more.
    pub skipped_from: Option<u32>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum SavedStage {
    Level(SavedLevel),
    Middle { weight: u32 },
    Clusters { weight: u32, work: f64 },
    Cycles { work: f64 },
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct SavedLevel {
    pub set: usize,
    pub level: usize,
    pub head: usize,
    pub tail: usize,
    pub free: usize,
    pub tabled: usize,
    pub windows: u32,
    pub window: usize,
    pub sketch: usize,
    pub bucket_bits: u32,
    pub work: f64,
    pub preparation: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct SavedCursor {
    pub window: u32,
    pub unit: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedFinished {
    pub stage: String,
    pub digest: u64,
    pub bound: u32,
}

/// A count, of which everything before a unit of a piece is done.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct SavedCount {
    /// A hash of all that gives the pieces and the units their meaning.
    pub layout: u64,
    pub piece: usize,
    pub unit: u64,
    pub portions: Vec<Portion>,
    /// The columns and values of the words that are to be listed.
    pub words: Vec<Vec<(u32, u16)>>,
}
