//! The checkpoint on disk.

use std::fmt::Display;
use std::format;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::string::ToString;
use std::time::{Duration, Instant};
use std::vec::Vec;

use crate::host::{Checkpoint, Progress};
use crate::message::Message;
use crate::record::text::safe;

const INTERVAL: Duration = Duration::from_secs(5);

pub(super) struct CheckpointFile {
    path: PathBuf,
    temporary: PathBuf,
    /// What this run last found or put there.
    contents: Vec<u8>,
    last_attempt: Option<Instant>,
    is_failing: bool,
}

impl CheckpointFile {
    /// `index` is the shard's.
    pub fn new(path: &Path, index: u32) -> Self {
        let index = index.to_string();
        let path = path
            .to_str()
            .map_or(path.into(), |text| PathBuf::from(text.replace("{shard}", &index)));
        // Renaming onto a symbolic link would replace the link.
        let path = path.canonicalize().unwrap_or(path);
        let mut temporary = path.clone().into_os_string();
        temporary.push(format!(".mindist-new-{index}"));
        Self {
            path,
            temporary: temporary.into(),
            contents: Vec::new(),
            last_attempt: None,
            is_failing: false,
        }
    }

    /// The saved state, unless there is no file yet.
    pub fn load(&mut self) -> Result<Option<Checkpoint>, Message> {
        if !self.path.is_file() {
            return Ok(None);
        }
        self.contents = fs::read(&self.path).map_err(|error| self.refusal(error))?;
        Checkpoint::from_bytes(&self.contents).map(Some).map_err(|error| self.refusal(error))
    }

    pub fn refusal(&self, cause: impl Display) -> Message {
        let advice = "it was left untouched, so move it or name another file";
        Message::new(format!("{cause}; {advice}")).within(safe(self.path.display()))
    }

    /// Saves at the start, at intervals and at the end. A failure never ends the run: it gives a
    /// warning, unless it only continues one.
    pub fn update(&mut self, progress: &Progress) -> Option<Message> {
        if !progress.is_last() && self.last_attempt.is_some_and(|last| last.elapsed() < INTERVAL) {
            return None;
        }
        self.last_attempt = Some(Instant::now());
        let error = self.replace(progress.checkpoint().to_bytes()).err();
        let was_failing = std::mem::replace(&mut self.is_failing, error.is_some());
        let error = error.filter(|_| !was_failing || progress.is_last())?;
        Some(Message::new(format!(
            "the checkpoint could not be saved to {}: {error}; the run is not affected",
            safe(self.path.display())
        )))
    }

    /// The old file stays whole until the new one is on disk.
    fn replace(&mut self, bytes: Vec<u8>) -> io::Result<()> {
        if self.path.exists() && !self.path.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let _ = fs::remove_file(&self.temporary);
        let written = File::create_new(&self.temporary).and_then(|mut file| {
            file.write_all(&bytes)?;
            file.sync_all()?;
            if fs::read(&self.path).is_ok_and(|found| found != self.contents) {
                return Err(io::Error::other(
                    "another run is using it (shards need {shard} in the name)",
                ));
            }
            fs::rename(&self.temporary, &self.path)
        });
        written.inspect_err(|_| drop(fs::remove_file(&self.temporary)))?;
        self.contents = bytes;
        Ok(())
    }
}
