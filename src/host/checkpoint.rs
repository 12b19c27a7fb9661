//! The state of a run, as a file.
//!
//! It is a line `mindist checkpoint FORMAT CHECKSUM`, then the JSON of [`Saved`].

use core::fmt;
use std::format;
use std::vec::Vec;

use super::saved::Saved;
use crate::random::mix;

const MAGIC: &str = "mindist checkpoint ";
const FORMAT: u32 = 2;

/// The state of a run, from [`Progress::checkpoint`](super::Progress::checkpoint).
#[derive(Clone, Debug)]
pub struct Checkpoint(pub(super) Saved);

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
            Ok(1..=FORMAT) if sum == format!("{:016x}", checksum(body.as_bytes())) => {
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
