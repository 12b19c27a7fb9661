//! Result format 1: the fields of a record's JSON.
//!
//! Fields may be added, never changed or removed. One that is added needs a default, so that the
//! results of earlier releases still open.

use std::string::String;
use std::vec;
use std::vec::Vec;

use serde::{Deserialize, Serialize};

use super::counts::CountFields;
use super::kind::{Kind, Part};
use super::word::Word;
use crate::algebra::certificate::Certificate;
use crate::host::outcome::Milestone;

/// The result of a run: its bounds, its words, and how they were reached.
///
/// [`Record::to_json`] gives every field, and `docs/command-line.md` lists them.
#[derive(Clone, Debug)]
pub struct Record(pub(crate) Fields);

pub(crate) const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Fields {
    pub format: u32,
    #[serde(default)]
    pub kind: Kind,
    pub n: usize,
    pub k: usize,
    pub q: u32,
    pub modulus: Option<u32>,
    /// For a CSS code, that of min(dX, dZ).
    #[serde(flatten)]
    pub distance: Distance,
    #[serde(default)]
    pub method: String,
    #[serde(default)]
    pub seed: u64,
    #[serde(default)]
    pub backend: String,
    #[serde(default)]
    pub threads: usize,
    /// What was read and assumed, in words.
    #[serde(default)]
    pub input: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<Distance>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<Distance>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<Runs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merged: Option<Merged>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Distance {
    pub lower_bound: Option<u32>,
    pub upper_bound: Option<u32>,
    pub exact: bool,
    /// These three are the fields of a [`Word`].
    pub codeword: Option<Vec<i64>>,
    pub support: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operator: Option<String>,
    /// What the report adds to the word, such as the lines of a circuit's faults.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub explanation: Vec<String>,
    pub evaluations: u64,
    pub seconds: f64,
    pub stop: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_evaluation: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeats: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub miss_chance_estimate: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub generation: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub best_generation: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub permutation: Option<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub words: Option<Vec<Vec<i64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub supports: Option<Vec<Vec<usize>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub operators: Option<Vec<String>>,
    #[serde(flatten)]
    pub count: CountFields,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<Claim>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    #[serde(skip)]
    pub history: Vec<Milestone>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Proof {
    /// `enumeration`, `structure`, `meet-in-the-middle`, `brouwer-zimmermann`, `clusters` or `cycles`.
    pub method: String,
    pub divisor: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub odd_weights_mod_4: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub middle_weight: Option<u32>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    pub anchored: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub information_sets: Vec<InformationSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overlap: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orbit_density: Option<(u32, u32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster_weight: Option<u32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cuts: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycle_length: Option<u32>,
    #[serde(skip_serializing_if = "core::ops::Not::not")]
    pub by_duality: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<Share>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predicted_seconds_left: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct InformationSet {
    pub rank: u32,
    pub level: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Share {
    pub bound: u32,
    pub progress: u32,
    pub scheme: String,
    /// The stages of which the shard has done its share. Release 0.1.0 did not list them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stages: Option<Vec<FinishedStage>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FinishedStage {
    pub stage: String,
    /// Equal in two shards only if they cover the same words and divide them alike.
    pub digest: String,
    /// It holds if every shard has finished this stage.
    pub bound: u32,
}

/// What the input file claims, and whether its witness bears that out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Claim {
    pub weight: Option<u32>,
    pub valid: bool,
    pub finding: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: u32,
    pub count: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Runs {
    pub count: usize,
    pub distribution: Vec<Tally>,
}

/// The runs that ended at one weight, and when on average they reached it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub weight: u32,
    pub runs: usize,
    pub mean_generation: Option<f64>,
    pub mean_evaluation: f64,
    pub mean_seconds: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Merged {
    pub results: usize,
    pub missing: Vec<u32>,
    pub repeated: Vec<u32>,
}

impl Record {
    /// The proven lower bound on the distance; for a CSS code, on min(dX, dZ). `None` if the
    /// distance is undefined.
    pub fn lower_bound(&self) -> Option<u32> {
        self.0.distance.lower_bound
    }

    /// The weight of the lightest word.
    pub fn upper_bound(&self) -> Option<u32> {
        self.0.distance.upper_bound
    }

    /// The bounds over time of each distance, under its symbol: `d`, `dX` or `dZ`. The last milestone
    /// is the end of the run. JSON does not hold them, so a record that was read has no milestones.
    pub fn histories(&self) -> Vec<(&str, &[Milestone])> {
        let parts = self.0.parts().into_iter();
        parts.map(|(part, distance)| (part.symbol(), &distance.history[..])).collect()
    }

    /// For repeated runs: each weight at which some ended, rising, and how many did.
    pub fn distribution(&self) -> Option<Vec<(u32, usize)>> {
        let tallies = &self.0.runs.as_ref()?.distribution;
        Some(tallies.iter().map(|tally| (tally.weight, tally.runs)).collect())
    }
}

impl Fields {
    /// The distances that were searched.
    pub fn parts(&self) -> Vec<(Part, &Distance)> {
        match (&self.x, &self.z) {
            (Some(x), Some(z)) => vec![(Part::X, x), (Part::Z, z)],
            (Some(x), None) => vec![(Part::X, x)],
            (None, Some(z)) => vec![(Part::Z, z)],
            (None, None) => vec![(Part::Whole, &self.distance)],
        }
    }

    pub fn has_sides(&self) -> bool {
        self.x.is_some() || self.z.is_some()
    }

    /// Stores a distance. After a side, `distance` is the minimum over the sides.
    pub fn set_part(&mut self, part: Part, distance: Distance) {
        match part {
            Part::Whole => self.distance = distance,
            Part::X => self.x = Some(distance),
            Part::Z => self.z = Some(distance),
        }
        if let Some(minimum) = self.minimum() {
            self.distance = minimum;
        }
    }

    /// What the sides say about min(dX, dZ), if there are sides.
    pub fn minimum(&self) -> Option<Distance> {
        let sides: Vec<&Distance> = self.x.iter().chain(&self.z).collect();
        let lightest = sides.iter().min_by_key(|side| side.upper_bound)?;
        // A side that was not searched could have any distance.
        let lower =
            |side: &Option<Distance>| side.as_ref().and_then(|side| side.lower_bound).unwrap_or(1);
        let lower_bound = lightest.upper_bound.map(|_| lower(&self.x).min(lower(&self.z)));
        let exact = lower_bound == lightest.upper_bound;
        let stops: Vec<&str> = sides.iter().map(|side| &side.stop[..]).collect();
        let stop = match stops.iter().find(|stop| !["proven", "at-least"].contains(stop)) {
            Some(unfinished) => unfinished,
            None if exact => "proven",
            None if self.at_least > lightest.upper_bound => "lighter",
            None if stops.contains(&"at-least") => "at-least",
            None => "side",
        };
        let mut minimum = Distance {
            lower_bound,
            upper_bound: lightest.upper_bound,
            exact,
            stop: stop.into(),
            ..Distance::default()
        };
        minimum.set_word(lightest.word());
        minimum.add_work(&sides);
        Some(minimum)
    }
}

impl Distance {
    /// The lightest word.
    pub fn word(&self) -> Option<Word> {
        let (entries, operator) = (self.codeword.clone(), self.operator.clone());
        Some(Word { entries, support: self.support.clone()?, operator })
    }

    pub fn set_word(&mut self, word: Option<Word>) {
        (self.codeword, self.support, self.operator) = match word {
            Some(word) => (word.entries, Some(word.support), word.operator),
            None => (None, None, None),
        };
    }

    /// The list of words of that weight, if one was asked for. What a word lacks is left empty.
    pub fn list(&self) -> Option<Vec<Word>> {
        fn item<T: Clone>(list: &Option<Vec<T>>, index: usize) -> Option<T> {
            list.as_ref()?.get(index).cloned()
        }
        let count = self.supports.as_ref()?.len().max(self.words.as_ref().map_or(0, Vec::len));
        let word = |index| Word {
            entries: item(&self.words, index),
            support: item(&self.supports, index).unwrap_or_default(),
            operator: item(&self.operators, index),
        };
        Some((0..count).map(word).collect())
    }

    pub fn set_list(&mut self, list: &[Word]) {
        self.words = list.iter().map(|word| word.entries.clone()).collect();
        self.supports = Some(list.iter().map(|word| word.support.clone()).collect());
        let operators: Option<Vec<_>> = list.iter().map(|word| word.operator.clone()).collect();
        self.operators = operators.filter(|operators| !operators.is_empty());
    }

    /// Counts the evaluations and the time of others as its own.
    pub fn add_work(&mut self, others: &[&Self]) {
        for other in others {
            self.evaluations = self.evaluations.saturating_add(other.evaluations);
            self.seconds += other.seconds;
        }
    }
}
