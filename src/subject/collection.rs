//! A file that holds several codes.

use core::fmt;
use std::path::{Path, PathBuf};
use std::string::String;
use std::vec::Vec;

use super::Subject;
use super::files::{is_standard_input, name};
use crate::io::{Parts, ReadError, Reader};
use crate::message::Message;

/// The codes of one file, for [`Settings::run_each`](crate::Settings::run_each).
///
/// Each is read only when it is solved, so that a bad one does not lose the rest.
pub struct Collection {
    parts: Parts,
    path: PathBuf,
    pub(crate) names: Vec<String>,
}

impl Collection {
    /// Finds the codes in a file. The path `-` is standard input.
    pub fn open(reader: &Reader, path: &Path) -> Result<Self, Message> {
        Self::new(reader.open_parts((!is_standard_input(path)).then_some(path)), path)
    }

    /// The same for the contents of a file. `name` stands for the file in messages.
    pub fn read(reader: &Reader, name: &Path, bytes: &[u8]) -> Result<Self, Message> {
        Self::new(reader.parts(bytes), name)
    }

    fn new(parts: Result<Parts, ReadError>, path: &Path) -> Result<Self, Message> {
        let parts = parts.map_err(|error| error.message().within(name(path)))?;
        Ok(Self { names: parts.names(), parts, path: path.into() })
    }

    /// Each code, or why it cannot be read.
    pub fn subjects(&self) -> impl ExactSizeIterator<Item = Result<Subject, Message>> {
        (0..self.names.len()).map(|index| self.subject(index))
    }

    pub(crate) fn subject(&self, index: usize) -> Result<Subject, Message> {
        Subject::of_file(self.parts.parse(index)?, &self.path)
    }
}

impl fmt::Debug for Collection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Collection").field("names", &self.names).finish_non_exhaustive()
    }
}
