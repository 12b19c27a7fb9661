//! The JSON of the qldpc-challenge: the supports of a binary CSS code's checks.

use std::format;
use std::string::String;
use std::vec::Vec;

use serde::Deserialize;

use super::layout::check_sparse_claim;
use crate::io::contents::{Claim, ParsedCss};
use crate::io::error::{ReadError, Result, quote};
use crate::io::format::Format;
use crate::{AnyMatrix, Field, SparseMatrix};

#[derive(Deserialize)]
struct Document {
    n: u64,
    code_type: Option<String>,
    checks: Sides<Vec<Vec<u64>>>,
    distance: Option<Sides<Option<Claimed>>>,
}

#[derive(Deserialize)]
struct Sides<T> {
    #[serde(rename = "X", alias = "x")]
    x: T,
    #[serde(rename = "Z", alias = "z")]
    z: T,
}

#[derive(Deserialize)]
struct Claimed {
    value: Option<u32>,
    witness: Option<Vec<u64>>,
}

/// A JSON object, unlike Mathematica's `{{1, 0}, {0, 1}}`, starts with a key.
pub fn is_likely(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
        && text.contains("\"checks\"")
}

pub fn read(text: &str) -> Result<ParsedCss> {
    let document: Document = serde_json::from_str(text).map_err(|error| {
        let cause: String = format!("{error}")
            .chars()
            .take(200)
            .flat_map(char::escape_debug)
            .filter(|&c| c != '\\')
            .collect();
        ReadError::at(
            error.line(),
            format!("this is not the JSON of a qldpc-challenge code: {cause}"),
        )
    })?;
    if let Some(kind) = document.code_type.filter(|kind| !kind.eq_ignore_ascii_case("css")) {
        return Err(ReadError::new(format!(
            "the code's type is {}, and only CSS codes are supported",
            quote(&kind)
        )));
    }
    let hx = matrix("X", document.checks.x, document.n)?;
    let hz = matrix("Z", document.checks.z, document.n)?;
    let claim = |claimed: Option<Claimed>| {
        claimed.map(|Claimed { value, witness }| Claim { weight: value, support: witness })
    };
    let (x_claim, z_claim) =
        document.distance.map_or((None, None), |sides| (claim(sides.x), claim(sides.z)));
    Ok(ParsedCss { hx, hz, format: Format::Qldpc, notes: Vec::new(), x_claim, z_claim })
}

fn matrix(name: &str, mut supports: Vec<Vec<u64>>, n: u64) -> Result<AnyMatrix> {
    let (rows, columns) = check_sparse_claim(supports.len() as u64, n, 0)?;
    for (row, support) in supports.iter_mut().enumerate() {
        support.sort_unstable();
        let fault = |what: String| Err(ReadError::new(format!("checks.{name}[{row}] {what}")));
        if let Some(qubit) = support.last().filter(|&&qubit| qubit >= n) {
            return fault(format!("has qubit {qubit}, but n is {n} and they count from 0"));
        }
        if let Some(pair) = support.windows(2).find(|pair| pair[0] == pair[1]) {
            return fault(format!("lists qubit {} twice", pair[0]));
        }
    }
    let entries = supports
        .iter()
        .enumerate()
        .flat_map(|(row, support)| support.iter().map(move |&qubit| (row, qubit as usize, 1)));
    Ok(SparseMatrix::from_entries(Field::GF2, rows, columns, entries)?.into())
}
