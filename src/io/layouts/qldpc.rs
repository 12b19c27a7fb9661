//! The JSON of the qldpc-challenge: the supports of a binary CSS code's checks.

use std::format;
use std::string::String;
use std::vec::Vec;

use serde::Deserialize;

use super::check_claim;
use crate::io::error::{ReadError, Result, quote};
use crate::io::{Claim, CssFile};
use crate::{Field, Matrix};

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
pub(in crate::io) fn is_likely(text: &str) -> bool {
    text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
}

pub(in crate::io) fn read(text: &str) -> Result<CssFile> {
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
    let matrix = |name: &str, supports: &[Vec<u64>]| {
        let (rows, n) = check_claim(supports.len() as u64, document.n, 0)?;
        let mut matrix = Matrix::zeros(Field::GF2, rows, n)?;
        for (row, support) in supports.iter().enumerate() {
            for &qubit in support {
                match usize::try_from(qubit).ok().and_then(|column| matrix.get(row, column)) {
                    Some(0) => matrix.set(row, qubit as usize, 1)?,
                    Some(_) => {
                        return Err(ReadError::new(format!(
                            "checks.{name}[{row}] lists qubit {qubit} twice"
                        )));
                    }
                    None => {
                        return Err(ReadError::new(format!(
                            "checks.{name}[{row}] has qubit {qubit}, but n is {n} and they count from 0"
                        )));
                    }
                }
            }
        }
        Ok(matrix)
    };
    let (hx, hz) = (matrix("X", &document.checks.x)?, matrix("Z", &document.checks.z)?);
    let claim = |claimed: Option<Claimed>| {
        claimed.map(|Claimed { value, witness }| Claim { weight: value, support: witness })
    };
    let (x_claim, z_claim) =
        document.distance.map_or((None, None), |sides| (claim(sides.x), claim(sides.z)));
    Ok(CssFile { hx, hz, x_claim, z_claim })
}
