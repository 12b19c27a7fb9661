//! MAT-files of level 5, which MATLAB writes up to `-v7`, and Octave and SciPy too.
//!
//! A file is a header and a list of tagged elements. A matrix is such a list in turn: its flags, its
//! dimensions, its name and its numbers. Only zlib comes from a library, since the crates for this
//! format read no sparse matrix and put no limit on what they inflate.

use std::borrow::Cow;
use std::string::String;
use std::vec::Vec;

use flate2::read::ZlibDecoder;

use super::budget::{Budget, damaged};
use super::members::{Body, Member, Members, expand_starts, names_order};
use crate::io::error::{Result, quote};
use crate::io::format::Format;
use crate::io::layouts::array::{Dense, Kind, Numbers, Triples};

const HEADER_BYTES: usize = 128;
const TAG_BYTES: usize = 8;
/// The types of elements, and the classes and flags of arrays, from "MAT-File Format" by MathWorks.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const SPARSE_CLASS: i64 = 5;
const NUMERIC_CLASSES: core::ops::RangeInclusive<i64> = 6..=15;
const OPAQUE_CLASS: i64 = 17;
const COMPLEX_FLAG: i64 = 0x800;
const LOGICAL_FLAG: i64 = 0x200;

/// The header ends with the version 0x0100 and the letters MI, both in the file's byte order.
pub fn is_mat(bytes: &[u8]) -> bool {
    matches!(bytes.get(HEADER_BYTES - 4..HEADER_BYTES), Some(b"\x00\x01IM" | b"\x01\x00MI"))
        && bytes.starts_with(b"MATLAB")
}

/// A list of elements.
struct Elements<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Elements<'a> {
    fn word(&self, at: usize) -> Option<u32> {
        let bytes = *self.bytes.get(at..)?.first_chunk()?;
        Some(if self.is_big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The type and the data of the next element.
    fn element(&mut self) -> Result<(u32, &'a [u8])> {
        let truncated = || damaged("it ends within a variable");
        let tag = self.word(0).ok_or_else(truncated)?;
        // Up to four bytes of data share the tag, and their count is in its upper half.
        let (start, length) = match tag >> 16 {
            0 => (TAG_BYTES, self.word(4).ok_or_else(truncated)? as usize),
            length => (4, length as usize),
        };
        let data =
            self.bytes.get(start..).and_then(|rest| rest.get(..length)).ok_or_else(truncated)?;
        let end = if tag == COMPRESSED {
            start + length
        } else {
            (start + length).next_multiple_of(TAG_BYTES)
        };
        self.bytes = self.bytes.get(end..).unwrap_or(&[]);
        Ok((tag & 0xffff, data))
    }

    fn numbers(&mut self) -> Result<Numbers<'a>> {
        let (kind, data) = self.element()?;
        let (kind, width) = match kind {
            1 => (Kind::Signed, 1),
            2 => (Kind::Unsigned, 1),
            3 => (Kind::Signed, 2),
            4 => (Kind::Unsigned, 2),
            5 => (Kind::Signed, 4),
            6 => (Kind::Unsigned, 4),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(damaged("a variable has an unknown type of number")),
        };
        Ok(Numbers { bytes: data.into(), kind, width, is_big_endian: self.is_big_endian })
    }

    fn integers(&mut self, budget: &mut Budget) -> Result<Vec<i64>> {
        let numbers = self.numbers()?;
        budget.spend(numbers.iter().len().saturating_mul(size_of::<i64>()))?;
        numbers.iter().collect()
    }
}

struct Reader {
    members: Members,
    /// Rows and columns, which count only in a file with no other matrix.
    vectors: Vec<Member>,
    budget: Budget,
}

pub fn read(bytes: &[u8]) -> Result<Members> {
    let is_big_endian = bytes[HEADER_BYTES - 1] == b'I';
    let members = Members::new(Format::Mat);
    let mut reader = Reader { members, vectors: Vec::new(), budget: Budget::new() };
    let mut file = Elements { bytes: &bytes[HEADER_BYTES..], is_big_endian };
    while !file.bytes.is_empty() {
        let (mut kind, mut bytes) = file.element()?;
        let inflated;
        if kind == COMPRESSED {
            inflated = reader.budget.unpack(ZlibDecoder::new(bytes))?;
            (kind, bytes) = Elements { bytes: &inflated, is_big_endian }.element()?;
        }
        if kind == MATRIX && !bytes.is_empty() {
            reader.variable(Elements { bytes, is_big_endian })?;
        }
    }
    let Reader { mut members, vectors, .. } = reader;
    if members.matrices.is_empty() {
        members.matrices = vectors;
    } else {
        members.others.extend(vectors.into_iter().map(|vector| vector.name));
    }
    Ok(members)
}

impl Reader {
    fn variable(&mut self, mut parts: Elements) -> Result<()> {
        let flags = parts.integers(&mut self.budget)?.first().copied().unwrap_or(0);
        let class = flags & 0xff;
        let sides =
            if class == OPAQUE_CLASS { Vec::new() } else { parts.integers(&mut self.budget)? };
        let name = String::from_utf8_lossy(parts.element()?.1).into_owned();
        let is_real = flags & COMPLEX_FLAG == 0
            && (class == SPARSE_CLASS || NUMERIC_CLASSES.contains(&class));
        let shape = match sides[..] {
            // The store of MATLAB's objects has no name.
            _ if name.is_empty() => return Ok(()),
            [1, 1] if is_real && names_order(&name) => {
                self.members.order = parts.integers(&mut self.budget)?.first().copied();
                return Ok(());
            }
            [rows @ (0..), columns @ (1..)] if is_real && (rows, columns) != (1, 1) => {
                [rows as u64, columns as u64]
            }
            _ => {
                self.members.others.push(name);
                return Ok(());
            }
        };
        let body = if class == SPARSE_CLASS {
            self.sparse(parts, shape, flags)
        } else {
            dense(parts, shape)
        };
        let member = Member { body: body.map_err(|error| error.within(quote(&name)))?, name };
        if shape.contains(&1) { &mut self.vectors } else { &mut self.members.matrices }
            .push(member);
        Ok(())
    }

    /// Compressed columns.
    fn sparse(&mut self, mut parts: Elements, shape: [u64; 2], flags: i64) -> Result<Body> {
        let rows = parts.integers(&mut self.budget)?;
        let columns = expand_starts(&parts.integers(&mut self.budget)?, shape[1], rows.len());
        let columns = columns
            .ok_or_else(|| damaged("the columns of a sparse matrix do not fit its entries"))?;
        let mut values = parts.numbers()?;
        // MATLAB stores logical values in bytes, whatever type it says.
        if flags & LOGICAL_FLAG != 0 && values.iter().len() < columns.len() {
            (values.kind, values.width) = (Kind::Unsigned, 1);
        }
        if values.iter().len() < columns.len() {
            return Err(damaged("a sparse matrix has too few values"));
        }
        let entries = rows
            .into_iter()
            .zip(columns)
            .zip(values.iter())
            .map(|((row, column), value)| Ok((row, column, value?)));
        Ok(Body::Sparse(Triples::new(shape, entries.collect::<Result<_>>()?)?))
    }
}

fn dense(mut parts: Elements, shape: [u64; 2]) -> Result<Body> {
    let Numbers { bytes, kind, width, is_big_endian } = parts.numbers()?;
    let numbers = Numbers { bytes: Cow::Owned(bytes.into_owned()), kind, width, is_big_endian };
    Ok(Body::Dense(Dense::new(numbers, &shape, true)?))
}
