//! From the outcomes of runs to the fields of a record.

use std::collections::BTreeMap;
use std::format;
use std::vec::Vec;

use super::counts::CountFields;
use super::fields::{Distance, FinishedStage, InformationSet, Proof, Runs, Share, Tally};
use crate::host::outcome::{Milestone, Outcome, Stop};
use crate::prove::weights::Weights;

/// JSON has no infinity, so this many seconds stand for it.
const NEVER: f64 = 1e30;

impl Distance {
    /// Everything but the words, which only the subject can put in the user's terms.
    pub fn new(outcome: &Outcome) -> Self {
        let evolution = outcome.evolution.as_ref();
        let exact = outcome.lower_bound == outcome.upper_bound;
        let seconds = outcome.elapsed.as_secs_f64();
        let mut history = outcome.history.clone();
        if let Some(&last) = history.last() {
            history.push(Milestone { seconds, ..last });
        }
        Self {
            lower_bound: outcome.lower_bound,
            upper_bound: outcome.upper_bound,
            exact,
            evaluations: outcome.evaluations,
            seconds,
            stop: stop_name(outcome.stop).into(),
            best_evaluation: Some(outcome.best_evaluation),
            best_seconds: Some(outcome.best_elapsed.as_secs_f64()),
            repeats: outcome.repeats,
            miss_chance_estimate: outcome.miss_chance.filter(|_| !exact),
            generation: evolution.map(|evolution| evolution.generation),
            best_generation: evolution.map(|evolution| evolution.best_generation),
            permutation: evolution.map(|evolution| evolution.permutation.clone()),
            count: outcome.counted.as_ref().map(CountFields::new).unwrap_or_default(),
            proof: Proof::with_certificate(outcome),
            fingerprint: Some(format!("{:016x}", outcome.fingerprint)),
            history,
            ..Self::default()
        }
    }
}

impl Proof {
    /// The proof is named after the code's structure, unless its stages have got further.
    fn with_certificate(outcome: &Outcome) -> Option<Self> {
        let proof = Self { certificate: outcome.certificate.clone(), ..Self::new(outcome)? };
        let weights = Weights { divisor: proof.divisor, odd_residue: proof.odd_weights_mod_4 };
        let bound = outcome.proof.as_ref().and_then(|proof| proof.structure_bound);
        if proof.share.is_some()
            || bound.is_none_or(|bound| Some(weights.round_up(bound)) < outcome.lower_bound)
        {
            return Some(proof);
        }
        Some(Self {
            method: "structure".into(),
            divisor: proof.divisor,
            odd_weights_mod_4: proof.odd_weights_mod_4,
            certificate: proof.certificate,
            by_duality: proof.by_duality,
            predicted_seconds_left: proof.predicted_seconds_left,
            ..Self::default()
        })
    }

    fn new(outcome: &Outcome) -> Option<Self> {
        if outcome.exhaustive {
            return Some(Self { method: "enumeration".into(), divisor: 1, ..Self::default() });
        }
        let proof = outcome.proof.as_ref()?;
        let stages = proof.finished.iter().map(|stage| FinishedStage {
            stage: stage.name.clone(),
            digest: format!("{:016x}", stage.digest),
            bound: stage.bound,
        });
        let common = Self {
            divisor: proof.divisor,
            odd_weights_mod_4: proof.odd_residue,
            by_duality: proof.by_duality,
            share: proof.share.map(|share| Share {
                bound: share.bound,
                progress: share.progress,
                scheme: format!("{:016x}", share.scheme),
                stages: Some(stages.collect()),
            }),
            predicted_seconds_left: Some(proof.seconds_left.min(NEVER)).filter(|&left| left > 0.0),
            ..Self::default()
        };
        if let middle_weight @ Some(_) = proof.middle_weight {
            let method = "meet-in-the-middle".into();
            return Some(Self { method, middle_weight, anchored: proof.is_anchored, ..common });
        }
        if proof.cluster_weight.is_some() {
            let cluster_weight = proof.cluster_weight;
            let cuts = proof.cuts.iter().map(|&cut| cut.into()).collect();
            return Some(Self { method: "clusters".into(), cluster_weight, cuts, ..common });
        }
        if let cycle_length @ Some(_) = proof.cycle_length {
            return Some(Self { method: "cycles".into(), cycle_length, ..common });
        }
        let sets = proof.sets.iter().map(|set| InformationSet { rank: set.rank, level: set.level });
        Some(Self {
            method: "brouwer-zimmermann".into(),
            information_sets: sets.collect(),
            overlap: Some(proof.overlap),
            orbit_density: proof.orbit_density,
            ..common
        })
    }
}

impl Runs {
    /// The distribution of the weights at which runs ended. Each has an outcome for each side.
    pub fn new(runs: &[Vec<Outcome>]) -> Self {
        let mut by_weight = BTreeMap::<u32, Vec<&Outcome>>::new();
        for sides in runs {
            if let Some(lightest) = sides.iter().min_by_key(|outcome| outcome.upper_bound)
                && let Some(weight) = lightest.upper_bound
            {
                by_weight.entry(weight).or_default().push(lightest);
            }
        }
        let tallies = by_weight.iter().map(|(&weight, outcomes)| Tally::new(weight, outcomes));
        Self { count: runs.len(), distribution: tallies.collect() }
    }
}

impl Tally {
    fn new(weight: u32, outcomes: &[&Outcome]) -> Self {
        let mean = |value: fn(&Outcome) -> f64| {
            outcomes.iter().map(|outcome| value(outcome)).sum::<f64>() / outcomes.len() as f64
        };
        let generation = |outcome: &Outcome| {
            outcome.evolution.as_ref().map_or(0.0, |evolution| evolution.best_generation as f64)
        };
        let has_generations = outcomes.iter().all(|outcome| outcome.evolution.is_some());
        Self {
            weight,
            runs: outcomes.len(),
            mean_generation: has_generations.then(|| mean(generation)),
            mean_evaluation: mean(|outcome| outcome.best_evaluation as f64),
            mean_seconds: mean(|outcome| outcome.best_elapsed.as_secs_f64()),
        }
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
        Stop::AtLeast => "at-least",
        Stop::Lighter => "lighter",
    }
}
