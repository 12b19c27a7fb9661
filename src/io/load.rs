//! From a path or a stream to what it holds, through any container, within the limit on size.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::vec::Vec;

#[cfg(feature = "containers")]
use super::containers;
use super::contents::Parsed;
use super::error::{ReadError, Result};
use super::parse::{check_limits, parse};
use super::settings::Settings;
use crate::limits::MAX_FILE_BYTES;

/// A longer file is first read this far, so that one past the limits is refused cheaply. It holds
/// a row of the greatest length in NumPy's longest spelling.
const PREVIEW_BYTES: u64 = 27 << 20;

fn check_size(bytes: u64) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        return Err(ReadError::limit("the file is past the limit of 1 GiB"));
    }
    Ok(())
}

pub fn read_path(settings: &Settings, path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(ReadError::new)?;
    check_size(file.metadata().map_or(0, |metadata| metadata.len()))?;
    read_stream(settings, file)
}

pub fn read_stream(settings: &Settings, mut source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.by_ref().take(PREVIEW_BYTES).read_to_end(&mut bytes).map_err(ReadError::new)?;
    if bytes.len() as u64 == PREVIEW_BYTES {
        check_limits(settings, &bytes)?;
        let mut rest = source.take(MAX_FILE_BYTES + 1 - PREVIEW_BYTES);
        rest.read_to_end(&mut bytes).map_err(ReadError::new)?;
    }
    check_size(bytes.len() as u64)?;
    Ok(bytes)
}

/// The bytes, or what they unpack to if they are gzip.
#[cfg_attr(not(feature = "containers"), expect(unused_variables))]
pub fn inflated<'b>(settings: &Settings, bytes: &'b [u8]) -> Result<Cow<'b, [u8]>> {
    check_size(bytes.len() as u64)?;
    #[cfg(feature = "containers")]
    if let Some(stream) = containers::gunzip(bytes) {
        return read_stream(settings, stream)
            .map(Cow::Owned)
            .map_err(|error| error.within("unpacking gzip"));
    }
    Ok(Cow::Borrowed(bytes))
}

pub fn load(settings: &Settings, bytes: &[u8]) -> Result<Parsed> {
    let bytes = inflated(settings, bytes)?;
    #[cfg(feature = "containers")]
    if let Some(members) = containers::unpack(&bytes)? {
        return members.parse(settings);
    }
    parse(settings, &bytes)
}
