//! The state of a run, as a file.
//!
//! Format 1 is a line `mindist checkpoint 1 CHECKSUM`, then JSON. It holds only what a later
//! release can still use: words, counts and the finished parts of the proof. How a search shares
//! its work is learnt anew.

use core::fmt;
use std::format;
use std::vec::Vec;

use serde::{Deserialize, Serialize};

use super::outcome::Milestone;
use crate::prove::ladder::Stage;
use crate::prove::planner::Cursor;
use crate::random::mix;
use crate::search::genetic::SavedGenetic;

const MAGIC: &str = "mindist checkpoint ";
const FORMAT: u32 = 1;

/// The state of a run, from [`Progress::checkpoint`](super::Progress::checkpoint).
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(super) Saved);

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
}

/// The public type may gain fields; this one is the file format.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct SavedMilestone {
    seconds: f64,
    lower_bound: u32,
    upper_bound: u32,
}

impl SavedMilestone {
    pub fn new(&Milestone { seconds, lower_bound, upper_bound }: &Milestone) -> Self {
        Self { seconds, lower_bound, upper_bound }
    }

    pub fn restore(&self) -> Milestone {
        let Self { seconds, lower_bound, upper_bound } = *self;
        Milestone { seconds, lower_bound, upper_bound }
    }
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
    pub scheme: u64,
    pub orbits: u64,
    /// A bit for each group that holds a column, so that a release that chooses other sets can
    /// still read `levels`.
    pub groups: Vec<u32>,
    /// The lowest level of each set that is still to do.
    pub levels: Vec<u8>,
    pub cluster_weight: u32,
    pub stage: Option<Stage>,
    pub done: Cursor,
}

/// Why bytes are not a checkpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CheckpointError {
    /// They are some other kind of file.
    NotACheckpoint,
    /// They have a format that a later release introduced.
    Format(u32),
    /// They were cut short or altered.
    Damaged,
}

fn checksum(body: &[u8]) -> u64 {
    body.iter().fold(0, |hash, &byte| mix(hash, byte.into()))
}

impl Checkpoint {
    /// The contents of a checkpoint file.
    pub fn to_bytes(&self) -> Vec<u8> {
        // These types have no maps and no fallible fields, so writing them cannot fail.
        let mut body = serde_json::to_vec(&self.0).unwrap_or_default();
        body.push(b'\n');
        [format!("{MAGIC}{FORMAT} {:016x}\n", checksum(&body)).into_bytes(), body].concat()
    }

    /// Reads a file of this or any earlier release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let rest = bytes.strip_prefix(MAGIC.as_bytes()).ok_or(CheckpointError::NotACheckpoint)?;
        let (header, body) = str::from_utf8(rest)
            .ok()
            .and_then(|text| text.split_once('\n'))
            .ok_or(CheckpointError::Damaged)?;
        let (format, sum) = header.split_once(' ').ok_or(CheckpointError::Damaged)?;
        match format.parse() {
            Ok(FORMAT) if sum == format!("{:016x}", checksum(body.as_bytes())) => {
                serde_json::from_str(body).map(Self).map_err(|_| CheckpointError::Damaged)
            }
            Ok(later) if later > FORMAT => Err(CheckpointError::Format(later)),
            _ => Err(CheckpointError::Damaged),
        }
    }
}

impl fmt::Display for CheckpointError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotACheckpoint => {
                f.write_str("this is not a mindist checkpoint, or its start is damaged")
            }
            Self::Format(format) => {
                write!(f, "checkpoint format {format} needs a later release of mindist")
            }
            Self::Damaged => {
                f.write_str("the checkpoint is damaged: its contents do not match its checksum")
            }
        }
    }
}

impl core::error::Error for CheckpointError {}
