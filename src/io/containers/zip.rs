//! The files of a zip archive, unpacked one at a time within a budget.

use std::collections::BTreeMap;
use std::format;
use std::string::String;
use std::vec::Vec;

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::budget::{Budget, damaged};
use crate::io::error::{ReadError, Result, quote};

pub struct Archive<'a> {
    zip: ZipSliceArchive<&'a [u8]>,
    /// In the order of the archive.
    pub names: Vec<String>,
    files: BTreeMap<String, (ZipArchiveEntryWayfinder, CompressionMethod)>,
    pub budget: Budget,
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        let zip = ZipArchive::from_slice(bytes).map_err(damaged)?;
        let (mut names, mut files) = (Vec::new(), BTreeMap::new());
        let mut entries = zip.entries();
        while let Some(entry) = entries.next_entry().map_err(damaged)? {
            let name = String::from_utf8_lossy(entry.file_path().as_bytes()).into_owned();
            if entry.is_dir() || name.starts_with("__MACOSX/") {
                continue;
            }
            if files.insert(name.clone(), (entry.wayfinder(), entry.compression_method())).is_some()
            {
                return Err(damaged(format_args!("it has {} twice", quote(&name))));
            }
            names.push(name);
        }
        Ok(Self { zip, names, files, budget: Budget::new() })
    }

    pub fn has(&self, name: &str) -> bool {
        self.files.contains_key(name)
    }

    pub fn read(&mut self, name: &str) -> Result<Vec<u8>> {
        let &(place, method) = self
            .files
            .get(name)
            .ok_or_else(|| damaged(format_args!("it has no {}", quote(name))))?;
        self.budget.check(place.uncompressed_size_hint())?;
        let entry = self.zip.get_entry(place).map_err(damaged)?;
        match method {
            CompressionMethod::STORE => self.budget.unpack(entry.verifying_reader(entry.data())),
            CompressionMethod::DEFLATE => {
                self.budget.unpack(entry.verifying_reader(DeflateDecoder::new(entry.data())))
            }
            _ => Err(ReadError::new(format!(
                "{} is not compressed with deflate; unpack it first",
                quote(name)
            ))),
        }
    }
}
