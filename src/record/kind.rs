//! The kinds of problem and their distances, as a record names them.

use std::format;
use std::string::String;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    #[default]
    Linear,
    Css,
    Stabilizer,
    Subsystem,
    Additive,
    Circuit,
}

/// One of the distances of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Whole,
    X,
    Z,
}

impl Kind {
    /// Such as "a CSS code".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Linear => "a linear code",
            Self::Css => "a CSS code",
            Self::Stabilizer => "a stabilizer code",
            Self::Subsystem => "a subsystem code",
            Self::Additive => "an additive code",
            Self::Circuit => "a circuit",
        }
    }

    pub fn title(self, n: usize, k: usize, q: u32) -> String {
        match self {
            Self::Linear => format!("[{n}, {k}] code over GF({q})"),
            Self::Css => format!("[[{n}, {k}]] CSS code over GF({q})"),
            Self::Stabilizer => format!("[[{n}, {k}]] stabilizer code over GF({q})"),
            Self::Subsystem => format!("[[{n}, {k}]] subsystem code over GF({q})"),
            Self::Additive => format!("additive code of length {n} and dimension {k} over GF({q})"),
            Self::Circuit => format!("circuit with n = {n} errors and k = {k} observables"),
        }
    }

    /// The report's heading for a word.
    pub fn word_heading(self) -> &'static str {
        match self {
            Self::Linear | Self::Additive => "Codeword",
            Self::Css | Self::Stabilizer | Self::Subsystem => "Operator",
            Self::Circuit => "Faults",
        }
    }

    /// Why there is no distance.
    pub fn without_word(self) -> &'static str {
        match self {
            Self::Linear | Self::Additive => "the code has no nonzero word",
            Self::Css | Self::Stabilizer | Self::Subsystem => "the code has no logical operator",
            Self::Circuit => "no set of faults flips an observable and no detector",
        }
    }

    /// Whether there is a word exactly when k is not zero.
    pub fn k_decides_on_words(self) -> bool {
        matches!(self, Self::Linear | Self::Css | Self::Additive)
    }

    /// The entries of a codeword for each position: two for [X | Z], none if it is only a support.
    pub fn entries_per_position(self) -> usize {
        match self {
            Self::Linear | Self::Css | Self::Additive => 1,
            Self::Stabilizer | Self::Subsystem => 2,
            Self::Circuit => 0,
        }
    }
}

impl Part {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Whole => "d",
            Self::X => "dX",
            Self::Z => "dZ",
        }
    }
}
