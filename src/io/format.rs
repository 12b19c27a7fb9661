//! The names of the formats.

use core::fmt;
use core::str::FromStr;
use std::format;
use std::vec::Vec;

use super::error::{ReadError, quote};

/// A way of writing a matrix. `docs/formats.md` has an example of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A row on each line, and no header.
    Plain,
    /// A row on each line, perhaps with a header and an index.
    Csv,
    /// What NumPy or Python prints.
    Numpy,
    /// NumPy's binary `.npy`.
    Npy,
    /// A MATLAB literal or display.
    Matlab,
    /// What GAP prints or displays.
    Gap,
    /// What Magma or codetables.de prints, or a Magma literal.
    Magma,
    /// What Sage prints, or a Sage literal.
    Sage,
    /// A LaTeX `array` or `matrix` environment.
    Latex,
    /// MacKay's alist.
    Alist,
    /// A q-ary alist whose values are exponents.
    AlistPowers,
    /// A q-ary alist whose values are integers.
    AlistIntegers,
    /// Matrix Market.
    MatrixMarket,
    /// An instance from decodingchallenge.org.
    Challenge,
    /// The JSON of the qldpc-challenge.
    Qldpc,
    /// Pauli strings.
    Pauli,
    /// A detector error model of Stim.
    Dem,
    /// A table of shifts under the line `columns rows Z`, as in AFF3CT.
    Qc,
    /// A sparse matrix as SciPy, MATLAB or Octave prints it.
    Coordinates,
    /// NumPy's or SciPy's `.npz`, or another zip archive.
    Npz,
    /// MATLAB's binary `.mat`, up to version 7.
    Mat,
    /// An Excel workbook.
    Xlsx,
}

/// Each format's own name comes before its aliases.
const NAMES: [(&str, Format); 26] = [
    ("plain", Format::Plain),
    ("csv", Format::Csv),
    ("numpy", Format::Numpy),
    ("npy", Format::Npy),
    ("matlab", Format::Matlab),
    ("gap", Format::Gap),
    ("magma", Format::Magma),
    ("sage", Format::Sage),
    ("latex", Format::Latex),
    ("alist", Format::Alist),
    ("alist-powers", Format::AlistPowers),
    ("alist-integers", Format::AlistIntegers),
    ("mtx", Format::MatrixMarket),
    ("challenge", Format::Challenge),
    ("qldpc", Format::Qldpc),
    ("pauli", Format::Pauli),
    ("dem", Format::Dem),
    ("qc", Format::Qc),
    ("coordinates", Format::Coordinates),
    ("npz", Format::Npz),
    ("mat", Format::Mat),
    ("xlsx", Format::Xlsx),
    ("matrix-market", Format::MatrixMarket),
    ("matrixmarket", Format::MatrixMarket),
    ("mm", Format::MatrixMarket),
    ("codetables", Format::Magma),
];

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(NAMES.iter().find(|(_, format)| format == self).map_or("", |(name, _)| name))
    }
}

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        NAMES
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(text))
            .map(|&(_, format)| format)
            .ok_or_else(|| {
                let own = NAMES.iter().filter(|(name, format)| format!("{format}") == *name);
                ReadError::new(format!(
                    "{} is not a format; these are: {}",
                    quote(text),
                    own.map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
                ))
            })
    }
}
