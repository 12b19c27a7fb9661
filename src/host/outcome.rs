//! What a [`Solver`](super::Solver) reports.

use std::string::String;
use std::time::Duration;
use std::vec::Vec;

use crate::algebra::certificate::Certificate;
use crate::count::enumerator::Counts;
use crate::count::harvest::Portion;

/// The result of solving one problem. Every word in it was checked against the user's matrix.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The dimension, less that of the excluded subcode. If it is zero there are no bounds.
    pub dimension: usize,
    /// A proven lower bound on the distance.
    pub lower_bound: Option<u32>,
    /// The weight of the lightest word found.
    pub upper_bound: Option<u32>,
    /// Words of that weight in the matrix's column order, distinct up to scalars.
    pub words: Vec<Vec<u16>>,
    /// Why the run ended.
    pub stop: Stop,
    /// The information sets that the search examined.
    pub evaluations: u64,
    /// The time spent on search and proof, with that of the runs it resumed.
    pub elapsed: Duration,
    /// The evaluation at which the first word appeared; 0 for a row of the echelon form.
    pub best_evaluation: u64,
    /// The time at which it appeared.
    pub best_elapsed: Duration,
    /// How many later, independent trials met its weight again. Not counted for the paper's methods.
    pub repeats: Option<u64>,
    /// An **estimate**, and no bound, of the chance that a lighter word would have been missed.
    /// `None` for methods that have no unguided rounds to base it on.
    pub miss_chance: Option<f64>,
    /// What the paper's methods add.
    pub evolution: Option<Evolution>,
    /// How the lower bound was reached, if a prover ran.
    pub proof: Option<Proof>,
    /// The algebraic facts behind a lower bound, if any were found.
    pub(crate) certificate: Option<Certificate>,
    /// The numbers of light words, if they were asked for.
    pub(crate) counted: Option<Counted>,
    /// Whether the search examined every codeword.
    pub exhaustive: bool,
    /// The bounds whenever one changed.
    pub history: Vec<Milestone>,
    /// The most threads that were at work.
    pub threads: usize,
    /// A hash of the field, the role and the matrices, the same in every release.
    pub fingerprint: u64,
    pub(crate) has_dense_form: bool,
}

impl Outcome {
    /// The first of the words.
    pub fn codeword(&self) -> Option<&[u16]> {
        self.words.first().map(Vec::as_slice)
    }

    /// The distance, if the bounds have met.
    pub fn distance(&self) -> Option<u32> {
        self.upper_bound.filter(|_| self.lower_bound == self.upper_bound)
    }
}

/// The state of one problem during a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The proven lower bound.
    pub lower_bound: Option<u32>,
    /// The least weight so far.
    pub upper_bound: Option<u32>,
    /// The information sets examined.
    pub evaluations: u64,
    /// The current generation of the paper's methods.
    pub generation: Option<u64>,
    /// The predicted seconds until a proof that is under way ends. It may be infinite.
    pub proof_seconds: Option<f64>,
    /// The same for a count.
    pub(crate) count_seconds: Option<f64>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The bounds met, or there is no word.
    Proven,
    /// A word reached the target weight.
    Target,
    /// The time ran out.
    Time,
    /// The evaluations ran out.
    Evaluations,
    /// The last generation was reached.
    Generations,
    /// The estimated chance of a lighter word became negligible.
    Confident,
    /// This shard's share of the proof is complete.
    Share,
    /// The observer asked to stop.
    Interrupted,
    /// The distance is proven to be at least the bound that was asked about.
    AtLeast,
    /// A word is lighter than the bound that was asked about.
    Lighter,
}

/// The state of the genetic algorithm at the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evolution {
    /// The last generation begun. The initial population is generation 0.
    pub generation: u64,
    /// The generation in which its best chromosome appeared.
    pub best_generation: u64,
    /// That chromosome: the columns, from 0, in their permuted order.
    pub permutation: Vec<usize>,
}

/// The facts from which the lower bound follows. `docs/proofs.md` shows how.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Proof {
    /// It divides the weight of every codeword.
    pub divisor: u32,
    /// If present, every weight is 0 or this modulo 4.
    pub odd_residue: Option<u32>,
    /// If meeting in the middle gave the bound: no word has up to this weight.
    pub middle_weight: Option<u32>,
    /// Whether it sought only the words that begin in the first column.
    pub(crate) is_anchored: bool,
    /// The information sets of the Brouwer-Zimmermann enumeration.
    pub sets: Vec<InformationSet>,
    /// No column counts for more than so many of the sets.
    pub overlap: u32,
    /// If symmetry was used: the one set holds at most `.0` of every `.1` columns of each orbit.
    pub orbit_density: Option<(u32, u32)>,
    /// If cluster search gave the bound: it covered all words up to this weight.
    pub cluster_weight: Option<u32>,
    /// The names of the cuts that it used.
    pub cuts: Vec<&'static str>,
    /// If shortest cycles gave the bound: none that counts is shorter than this.
    pub cycle_length: Option<u32>,
    /// Whether this is the proof of the other side of a CSS code, which a permutation of the columns
    /// turns into this one.
    pub by_duality: bool,
    /// The bound from the code's algebraic structure, if it has any. See `docs/algebraic.md`.
    pub structure_bound: Option<u32>,
    /// Present if only one shard's share of all that was done.
    pub share: Option<Share>,
    /// The predicted time that the rest of the proof would take. It may be infinite.
    pub seconds_left: f64,
    /// The stages of which a shard has done its share.
    pub(crate) finished: Vec<FinishedStage>,
    /// Whether the stage that a checkpoint had in progress began again.
    pub(crate) has_restarted: bool,
}

/// A stage of which a shard has done its share.
///
/// If every shard lists the same digest, the distance is at least the least of their bounds for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FinishedStage {
    pub name: String,
    /// Of the stage's description, and of those of the stages that it rests on.
    pub digest: u64,
    pub bound: u32,
}

/// One information set of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InformationSet {
    /// The number of its columns that count for it. A word may be anything on the others.
    pub rank: u32,
    /// Every word with up to so many nonzero entries on those columns was covered.
    pub level: u32,
}

/// One shard's share of a proof.
///
/// If every shard is present, all were run by one release and all have the same `scheme`, the
/// distance is at least the least of their `bound`s. That holds even if they knew different upper
/// bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Share {
    /// The bound, on condition that the other shards got as far.
    pub bound: u32,
    /// It grows with each stage. All shards have finished the stages of the one with the least.
    pub progress: u32,
    /// A hash of the way that the work was divided.
    pub scheme: u64,
}

/// The bounds at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Milestone {
    /// Seconds since the start.
    pub seconds: f64,
    /// The lower bound.
    pub lower_bound: u32,
    /// The upper bound.
    pub upper_bound: u32,
}

impl Milestone {
    /// The bounds after so many seconds.
    pub fn new(seconds: f64, lower_bound: u32, upper_bound: u32) -> Self {
        Self { seconds, lower_bound, upper_bound }
    }
}

/// The numbers of light words, with all their multiples.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Counted {
    /// Empty if no count began, and "none" if none could.
    pub method: String,
    /// The greatest weight that was asked for, if that was not the distance.
    pub top: Option<u32>,
    /// Lower bounds, unless the count is complete.
    pub counts: Counts,
    pub is_complete: bool,
    /// The counts of all weights, if they came with little more work.
    pub enumerator: Option<Counts>,
    pub share: Option<CountShare>,
    pub seconds_left: Option<f64>,
}

/// One shard's share of a count.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct CountShare {
    pub digest: u64,
    pub is_finished: bool,
    pub portions: Vec<Portion>,
}
