//! Result format 1: what `--json` prints and what `verify` and `merge` read.
//!
//! Fields may be added, never changed or removed. One that is added needs a default, so that the
//! results of earlier releases still open.

use std::path::Path;

use anyhow::{Context, Result, bail};
use mindist::{Outcome, Stop};
use serde::{Deserialize, Serialize};

use crate::input::Part;

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Record {
    pub format: u32,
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
    pub shard: Option<Shard>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub runs: Option<Runs>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merged: Option<Merged>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Distance {
    pub lower_bound: Option<u32>,
    pub upper_bound: Option<u32>,
    pub exact: bool,
    /// Wider than an element, so that `verify` can read a wrong one and say no.
    pub codeword: Option<Vec<i64>>,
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
    pub proof: Option<Proof>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<Claim>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Proof {
    /// `enumeration`, `brouwer-zimmermann` or `clusters`.
    pub method: String,
    pub divisor: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub information_sets: Vec<InformationSet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overlap: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub orbit_density: Option<(u32, u32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cluster_weight: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<Share>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predicted_seconds_left: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct InformationSet {
    pub rank: u32,
    pub level: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Share {
    pub bound: u32,
    pub progress: u32,
    pub scheme: String,
}

/// What the input file claims, and whether its witness bears that out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Claim {
    pub weight: Option<u32>,
    pub valid: bool,
    pub finding: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shard {
    pub index: u32,
    pub count: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Runs {
    pub count: usize,
    pub distribution: Vec<Tally>,
}

/// The runs that ended at one weight, and when on average they reached it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Tally {
    pub weight: u32,
    pub runs: usize,
    pub mean_generation: Option<f64>,
    pub mean_evaluation: f64,
    pub mean_seconds: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Merged {
    pub results: usize,
    pub missing: Vec<u32>,
    pub repeated: Vec<u32>,
}

impl Record {
    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let read = || {
            let bytes = std::fs::read(path)?;
            let text = mindist::io::decode_text(&bytes)?;
            let Version { format } =
                serde_json::from_str(&text).context("this is not a result of mindist --json")?;
            if format != FORMAT {
                bail!("result format {format} needs a later release of mindist");
            }
            serde_json::from_str(&text).context("the result is damaged")
        };
        read().with_context(|| path.display().to_string())
    }

    /// The distances that were searched.
    pub fn parts(&self) -> Vec<(Part, &Distance)> {
        let sides = [(Part::X, &self.x), (Part::Z, &self.z)].into_iter();
        let sides: Vec<_> =
            sides.filter_map(|(part, distance)| Some((part, distance.as_ref()?))).collect();
        if sides.is_empty() { vec![(Part::Whole, &self.distance)] } else { sides }
    }

    pub fn is_css(&self) -> bool {
        self.x.is_some() || self.z.is_some()
    }

    /// Stores distances and, for a CSS code, derives the bounds of their minimum.
    pub fn set_parts(&mut self, parts: impl IntoIterator<Item = (Part, Distance)>) {
        for (part, distance) in parts {
            match part {
                Part::Whole => self.distance = distance,
                Part::X => self.x = Some(distance),
                Part::Z => self.z = Some(distance),
            }
        }
        let sides = [&self.x, &self.z].into_iter().flatten();
        if let Some(lightest) = sides.clone().min_by_key(|side| side.upper_bound) {
            // A side that was not searched could have any distance.
            let lower = |side: &Option<Distance>| {
                side.as_ref().and_then(|side| side.lower_bound).unwrap_or(1)
            };
            let lower_bound = lightest.upper_bound.map(|_| lower(&self.x).min(lower(&self.z)));
            let exact = lower_bound == lightest.upper_bound;
            let unfinished =
                sides.clone().map(|side| &side.stop[..]).find(|&stop| stop != "proven");
            self.distance = Distance {
                lower_bound,
                upper_bound: lightest.upper_bound,
                exact,
                codeword: lightest.codeword.clone(),
                evaluations: sides
                    .clone()
                    .fold(0, |sum, side| sum.saturating_add(side.evaluations)),
                seconds: sides.map(|side| side.seconds).sum(),
                stop: unfinished.unwrap_or(if exact { "proven" } else { "side" }).into(),
                ..Distance::default()
            };
        }
    }
}

impl Distance {
    pub fn new(outcome: &Outcome, lists_words: bool) -> Self {
        let widen = |word: &[u16]| word.iter().map(|&entry| entry.into()).collect();
        let (evolution, is_exact) =
            (outcome.evolution.as_ref(), outcome.lower_bound == outcome.upper_bound);
        Self {
            lower_bound: outcome.lower_bound,
            upper_bound: outcome.upper_bound,
            exact: is_exact,
            codeword: outcome.codeword().map(widen),
            evaluations: outcome.evaluations,
            seconds: outcome.elapsed.as_secs_f64(),
            stop: stop_name(outcome.stop).into(),
            best_evaluation: Some(outcome.best_evaluation),
            best_seconds: Some(outcome.best_elapsed.as_secs_f64()),
            repeats: outcome.repeats,
            miss_chance_estimate: outcome.miss_chance.filter(|_| !is_exact),
            generation: evolution.map(|evolution| evolution.generation),
            best_generation: evolution.map(|evolution| evolution.best_generation),
            permutation: evolution.map(|evolution| evolution.permutation.clone()),
            words: lists_words.then(|| outcome.words.iter().map(|word| widen(word)).collect()),
            proof: Proof::new(outcome),
            claim: None,
            fingerprint: Some(format!("{:016x}", outcome.fingerprint)),
        }
    }
}

impl Proof {
    fn new(outcome: &Outcome) -> Option<Self> {
        if outcome.exhaustive {
            return Some(Self { method: "enumeration".into(), divisor: 1, ..Self::default() });
        }
        let proof = outcome.proof.as_ref()?;
        let by_sets = proof.cluster_weight.is_none();
        let sets = proof
            .sets
            .iter()
            .filter(|_| by_sets)
            .map(|set| InformationSet { rank: set.rank, level: set.level });
        Some(Self {
            method: if by_sets { "brouwer-zimmermann" } else { "clusters" }.into(),
            divisor: proof.divisor,
            information_sets: sets.collect(),
            overlap: by_sets.then_some(proof.overlap),
            orbit_density: proof.orbit_density.filter(|_| by_sets),
            cluster_weight: proof.cluster_weight,
            share: proof.share.map(|share| Share {
                bound: share.bound,
                progress: share.progress,
                scheme: format!("{:016x}", share.scheme),
            }),
            // JSON has no infinity.
            predicted_seconds_left: Some(proof.seconds_left.min(1e30))
                .filter(|&seconds| seconds > 0.0),
        })
    }
}

fn stop_name(stop: Stop) -> &'static str {
    match stop {
        Stop::Proven => "proven",
        Stop::Target => "target",
        Stop::Time => "time",
        Stop::Evaluations => "evaluations",
        Stop::Generations => "generations",
        Stop::Confident => "confident",
        Stop::Share => "share",
        Stop::Interrupted => "interrupted",
        _ => "other",
    }
}
