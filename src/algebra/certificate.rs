//! The facts from which an algebraic bound follows. These types are part of the result's JSON.

use std::vec::Vec;

use serde::{Deserialize, Serialize};

/// The most elements in the table of a root's powers, which bounds the work of finding and checking.
pub(super) const MAX_POWER_TABLE: usize = 1 << 22;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Certificate {
    Zeros(Zeros),
    ReedSolomon(ReedSolomon),
}

/// Every codeword, read as a polynomial, vanishes at some powers of a root of unity.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Zeros {
    /// The root is a polynomial modulo a monic one. Both are over the code's field, lowest term first.
    pub modulus: Vec<u16>,
    pub root: Vec<u16>,
    pub order: u32,
    pub pattern: Pattern,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub extension: Option<Extension>,
}

/// The exponents `first + i * step + j * stride`, for i below `run` and j below `runs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pattern {
    pub first: u32,
    pub step: u32,
    pub run: u32,
    pub stride: u32,
    pub runs: u32,
}

/// A column that is no part of the polynomial, and holds `factor` times the sum of the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Extension {
    pub column: usize,
    pub factor: u16,
    /// The zeros of the words that are zero in this column.
    pub pattern: Pattern,
}

/// Every codeword c has Σ c_j multiplier_j point_j^t = 0, for each t below `checks`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ReedSolomon {
    pub checks: u32,
    /// `None` is the point at infinity, whose power is one for the last t and zero for the others.
    pub points: Vec<Option<u16>>,
    pub multipliers: Vec<u16>,
}

impl Pattern {
    /// The BCH bound if there is one run, and otherwise that of Hartmann and Tzeng.
    pub fn bound(&self) -> u32 {
        self.run.saturating_add(self.runs)
    }
}

impl Certificate {
    /// The lower bound on the weight of every nonzero codeword, if the facts are true.
    pub fn bound(&self) -> u32 {
        match self {
            Self::ReedSolomon(code) => code.checks.saturating_add(1),
            Self::Zeros(Zeros { pattern, extension: None, .. }) => pattern.bound(),
            Self::Zeros(Zeros { pattern, extension: Some(extension), .. }) => {
                pattern.bound().saturating_add(1).min(extension.pattern.bound())
            }
        }
    }

    /// Such as "the BCH bound".
    pub fn name(&self) -> &'static str {
        match self {
            Self::ReedSolomon(_) => "the distance of a generalised Reed-Solomon code",
            Self::Zeros(Zeros { pattern, extension, .. }) => {
                match pattern.runs.max(extension.map_or(1, |extension| extension.pattern.runs)) {
                    1 => "the BCH bound",
                    _ => "the Hartmann-Tzeng bound",
                }
            }
        }
    }
}
