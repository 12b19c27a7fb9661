//! Recognises a container by its first bytes.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::members::Members;
use super::zip::Archive;
use super::{mat, npz, xlsx};
use crate::io::error::{ReadError, Result};

/// The unpacked stream, if the bytes are gzip.
pub fn gunzip(bytes: &[u8]) -> Option<impl Read> {
    bytes.starts_with(b"\x1f\x8b").then(|| MultiGzDecoder::new(bytes))
}

/// What the bytes hold, if they are a container.
pub fn unpack(bytes: &[u8]) -> Result<Option<Members>> {
    if mat::is_mat(bytes) {
        return mat::read(bytes).map(Some);
    } else if !bytes.starts_with(b"PK\x03\x04") {
        return Ok(None);
    }
    let mut archive = Archive::new(bytes)?;
    if archive.has(xlsx::WORKBOOK) {
        xlsx::read(&mut archive).map(Some)
    } else if archive.has("[Content_Types].xml") || archive.has("mimetype") {
        Err(ReadError::new("the file is an office document; save the sheet as .xlsx or CSV"))
    } else {
        npz::read(&mut archive).map(Some)
    }
}
