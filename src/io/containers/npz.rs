//! NumPy's `savez`, SciPy's `save_npz`, and any other zip archive of matrix files.

use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use super::budget::damaged;
use super::members::{Body, Member, Members, expand_starts, names_order};
use super::zip::Archive;
use crate::io::error::{ReadError, Result, quote};
use crate::io::format::Format;
use crate::io::layouts::array::Triples;
use crate::io::layouts::npy::{self, Npy};

pub fn read(archive: &mut Archive) -> Result<Members> {
    let mut members = Members::new(Format::Npz);
    if ["format.npy", "shape.npy", "data.npy"].iter().all(|name| archive.has(name)) {
        members.matrices.push(Member { name: String::new(), body: Body::Sparse(sparse(archive)?) });
        return Ok(members);
    }
    for path in archive.names.clone() {
        let file = path.rsplit('/').next().unwrap_or("");
        let name = String::from(file.rsplit_once('.').map_or(file, |(stem, _)| stem));
        let bytes = archive.read(&path)?;
        if bytes.starts_with(npy::MAGIC) {
            let array = Npy::new(&bytes)?;
            if array.shape.iter().all(|&side| side == 1) && names_order(&name) {
                members.order =
                    array.numbers().ok().and_then(|numbers| numbers.iter().next()?.ok());
                continue;
            } else if array.shape.len() < 2 {
                members.others.push(name);
                continue;
            }
        }
        members.matrices.push(Member { name, body: Body::File(bytes) });
    }
    Ok(members)
}

fn integers(archive: &mut Archive, name: &str) -> Result<Vec<i64>> {
    let bytes = archive.read(&format!("{name}.npy"))?;
    let numbers = Npy::new(&bytes)?.numbers()?;
    archive.budget.spend(numbers.iter().len().saturating_mul(size_of::<i64>()))?;
    numbers.iter().collect()
}

fn sparse(archive: &mut Archive) -> Result<Triples> {
    // The name is in bytes or in UTF-32.
    let format = archive.read("format.npy")?;
    let format: String = Npy::new(&format)?
        .data
        .iter()
        .filter(|&&byte| byte != 0)
        .map(|&byte| char::from(byte))
        .collect();
    let [rows @ (0..), columns @ (0..)] = integers(archive, "shape")?[..] else {
        return Err(ReadError::new("the sparse array does not have two dimensions"));
    };
    let values = integers(archive, "data")?;
    let mut compressed = |count| -> Result<Vec<Vec<i64>>> {
        let indices = integers(archive, "indices")?;
        let owners = expand_starts(&integers(archive, "indptr")?, count as u64, indices.len());
        Ok(vec![owners.ok_or_else(|| damaged("its indptr does not fit its indices"))?, indices])
    };
    let places = match format.as_str() {
        "csr" => compressed(rows)?,
        "csc" => compressed(columns)?.into_iter().rev().collect(),
        "coo" if archive.has("coords.npy") => {
            integers(archive, "coords")?.chunks(values.len().max(1)).map(<[i64]>::to_vec).collect()
        }
        "coo" => vec![integers(archive, "row")?, integers(archive, "col")?],
        _ => {
            return Err(ReadError::new(format!(
                "the sparse format is {}; save it after .tocsr()",
                quote(&format)
            )));
        }
    };
    match &places[..] {
        [] if values.is_empty() => Triples::new([rows as u64, columns as u64], Vec::new()),
        [row, column] if row.len() == values.len() && column.len() == values.len() => {
            let entries = (0..values.len()).map(|index| (row[index], column[index], values[index]));
            Triples::new([rows as u64, columns as u64], entries.collect())
        }
        _ => Err(damaged("it has not as many indices as values")),
    }
}
