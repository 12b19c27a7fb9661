//! The limit on what one file may unpack to.

use std::format;
use std::io::Read;
use std::string::ToString;
use std::vec::Vec;

use crate::io::error::{ReadError, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::message::inert;

/// The bytes that may still be unpacked.
pub struct Budget(u64);

impl Budget {
    pub fn new() -> Self {
        Self(MAX_FILE_BYTES)
    }

    /// Refuses a size that a header claims. The claim is not trusted any further.
    pub fn check(&self, bytes: u64) -> Result<()> {
        if bytes > self.0 {
            return Err(ReadError::limit("unpacked, the file is past the limit of 1 GiB"));
        }
        Ok(())
    }

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.check(bytes as u64)?;
        self.0 -= bytes as u64;
        Ok(())
    }

    /// Reads to the end, and stops as soon as that is too far.
    pub fn unpack(&mut self, source: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        source.take(self.0 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        self.spend(bytes.len())?;
        Ok(bytes)
    }
}

pub fn damaged(cause: impl core::fmt::Display) -> ReadError {
    ReadError::new(format!("the file is damaged: {}", inert(&cause.to_string())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_without_end_is_stopped_where_the_budget_ends() {
        let mut budget = Budget(100);
        assert_eq!(budget.unpack(&[7; 60][..]).unwrap().len(), 60);
        assert!(budget.unpack(std::io::repeat(0)).unwrap_err().is_limit);
    }
}
