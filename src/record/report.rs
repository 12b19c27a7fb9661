//! A record in plain words.

use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use super::fields::{Distance, Fields, Proof, Record, Runs};
use super::kind::Part;
use super::text::{bounds, counted, duration, grouped, joined, safe};
use super::word::Word;
use crate::message::{Message, setting};

/// Longer words are shown by their positions.
const LONGEST_IN_FULL: usize = 400;
const HEADING_WIDTH: usize = 10;
const HISTOGRAM_WIDTH: usize = 30;

impl Record {
    /// The code and the method, such as "[7, 4] code over GF(2), method auto".
    pub fn title(&self) -> String {
        format!("{}, method {}", self.code(), safe(&self.0.method))
    }

    /// The code alone, such as "[7, 4] code over GF(2)".
    pub fn code(&self) -> String {
        self.0.kind.title(self.0.n, self.0.k, self.0.q)
    }

    /// The bounds on one line, such as "d = 3" or "dX = 12, dZ <= 12, d <= 12".
    pub fn conclusion(&self) -> String {
        let mut parts = self.0.parts();
        if self.0.has_sides() {
            parts.push((Part::Whole, &self.0.distance));
        }
        let each = parts.iter().map(|(part, one)| {
            bounds(part.symbol(), one.lower_bound, one.upper_bound) + &one.count.in_brief()
        });
        joined(each, ", ")
    }

    /// What was read, the bounds, the words, and how far to trust them. Each line ends in a newline.
    pub fn report(&self) -> Message {
        let (record, mut page) = (&self.0, Page::default());
        page.section("Read", record.input.iter().map(safe).collect());
        page.section("Code", vec![record.kind.title(record.n, record.k, record.q)]);
        if record.distance.upper_bound.is_none() {
            page.section("Distance", vec![format!("undefined: {}", record.kind.without_word())]);
            return Message::new(page.0);
        }
        for (part, distance) in record.parts() {
            if record.has_sides() {
                page.0.push('\n');
            }
            page.section("Distance", vec![sentence(part, distance)]);
            page.section(record.kind.word_heading(), words(record, distance));
            page.section("Count", distance.count.report(record.q));
            page.section("Search", search(record, distance));
            if let Some(facts) = &distance.proof {
                page.section("Proof", proof(record, facts, distance));
            }
            page.section(
                "Claim",
                distance.claim.iter().map(|claim| safe(&claim.finding)).collect(),
            );
        }
        if record.has_sides() {
            let mut lines = vec![sentence(Part::Whole, &record.distance)];
            if record.parts().len() == 1 {
                lines.push("The other side was not searched.".into());
            }
            page.0.push('\n');
            page.section("Minimum", lines);
        }
        if let Some(bound) = record.at_least {
            page.section("At least", vec![answer(record, bound)]);
        }
        if let Some(runs) = &record.runs {
            page.section("Runs", histogram(runs));
        }
        Message::new(page.0)
    }
}

#[derive(Default)]
struct Page(String);

impl Page {
    fn section(&mut self, mut heading: &str, lines: Vec<String>) {
        for line in lines {
            self.0 += &format!("{heading:HEADING_WIDTH$}{line}\n");
            heading = "";
        }
    }
}

fn sentence(part: Part, distance: &Distance) -> String {
    let bounds = bounds(part.symbol(), distance.lower_bound, distance.upper_bound);
    match distance.upper_bound {
        Some(upper) if !distance.exact => {
            format!("{bounds}. {upper} is an upper bound: a lighter word may exist.")
        }
        _ => format!("{bounds}, proven."),
    }
}

/// Whether the least of the distances that were searched reaches `bound`.
fn answer(record: &Fields, bound: u32) -> String {
    let (part, distance) = match record.parts()[..] {
        [only] => only,
        _ => (Part::Whole, &record.distance),
    };
    let claim = format!("{} >= {bound}", part.symbol());
    match distance.upper_bound {
        Some(weight) if weight < bound => {
            format!("No: {claim} is false, since there is a word of weight {weight}.")
        }
        _ if distance.lower_bound >= Some(bound) => format!("Yes: {claim} is proven."),
        _ => format!("Undecided: {claim} is not proven, and no lighter word was found."),
    }
}

fn words(record: &Fields, distance: &Distance) -> Vec<String> {
    let weight = distance.upper_bound.unwrap_or(0);
    let (mut summary, listed) = match distance.list() {
        Some(list) => {
            let count = counted(list.len() as u64, "word");
            let are_all = distance.count.are_all(weight, list.len(), record.q);
            let more = if are_all { "there are no more" } else { "there may be more" };
            (format!("{count} of weight {weight}, distinct up to scalars ({more})"), list)
        }
        None => (format!("weight {weight}"), Vec::from_iter(distance.word())),
    };
    summary += match record.merged {
        Some(_) => "; `mindist verify` checks it against the matrix",
        None => ", checked against the matrix",
    };
    let notation = Notation::of(record, distance);
    summary += notation.legend();
    let mut lines = vec![summary];
    lines.extend(listed.iter().map(|word| notation.write(word, record.q)));
    lines.extend(distance.explanation.iter().map(safe));
    lines
}

/// How the words of a report are written.
#[derive(Clone, Copy)]
enum Notation {
    Entries,
    Paulis,
    /// The columns of a long binary word, and those of any other long word with its entries.
    Columns,
    ColumnsAndEntries,
    /// The positions of a long Pauli string, each after its letter.
    SparsePaulis,
    /// The support of a word that has no entries.
    Indices,
}

impl Notation {
    fn of(record: &Fields, distance: &Distance) -> Self {
        let is_long = record.n > LONGEST_IN_FULL;
        match (&distance.operator, &distance.codeword) {
            (Some(_), _) if is_long => Self::SparsePaulis,
            (Some(_), _) => Self::Paulis,
            (None, None) => Self::Indices,
            _ if !is_long => Self::Entries,
            _ if record.q == 2 => Self::Columns,
            _ => Self::ColumnsAndEntries,
        }
    }

    fn legend(self) -> &'static str {
        match self {
            Self::Entries | Self::Paulis => "",
            Self::Columns => "; its columns, from 1:",
            Self::ColumnsAndEntries => "; column:entry, with columns from 1:",
            Self::SparsePaulis => "; its qubits count from 0:",
            Self::Indices => "; its indices, from 0:",
        }
    }

    fn write(self, word: &Word, q: u32) -> String {
        let entries = word.entries.as_deref().unwrap_or_default();
        let nonzero = (1usize..).zip(entries).filter(|&(_, &entry)| entry != 0);
        let paulis = word.operator.as_deref().unwrap_or_default();
        match self {
            Self::Entries => joined(entries, if q == 2 { "" } else { " " }),
            Self::Paulis => safe(paulis),
            Self::Columns => joined(nonzero.map(|(column, _)| column), " "),
            Self::ColumnsAndEntries => {
                joined(nonzero.map(|(column, entry)| format!("{column}:{entry}")), " ")
            }
            Self::SparsePaulis => {
                let letters = paulis.chars().enumerate().filter(|&(_, c)| matches!(c, 'X'..='Z'));
                joined(letters.map(|(qubit, letter)| format!("{letter}{qubit}")), "*")
            }
            Self::Indices => joined(&word.support, " "),
        }
    }
}

fn search(record: &Fields, distance: &Distance) -> Vec<String> {
    let evaluations = counted(distance.evaluations, "evaluation");
    let work = format!("{evaluations} in {}", duration(distance.seconds));
    if let Some(merged) = &record.merged {
        let results = counted(merged.results as u64, "result");
        return vec![format!("{results} merged: {work} in all.")];
    }
    let threads = counted(record.threads as u64, "thread");
    let means = match (&record.runs, record.shard) {
        (Some(runs), _) => counted(runs.count as u64, "run"),
        (_, Some(shard)) => format!("{threads}, shard {}/{}", shard.index, shard.count),
        _ => threads,
    };
    let (method, backend) = (safe(&record.method), safe(&record.backend));
    let mut lines = vec![format!("{method}, seed {}, {backend}, {means}: {work}.", record.seed)];
    if record.runs.is_none() {
        lines.push(appearance(distance));
        if !distance.exact {
            lines.extend(outlook(distance));
            lines.extend(distance.miss_chance_estimate.map(miss_chance));
        }
        lines.extend(stop_reason(&distance.stop).map(|reason| format!("Stopped {reason}.")));
    }
    lines
}

fn appearance(distance: &Distance) -> String {
    let when = match (distance.best_evaluation.unwrap_or(0), distance.best_generation) {
        (0, _) => "before any evaluation".into(),
        (at, Some(generation)) => {
            format!("in generation {generation}, at evaluation {}", grouped(at))
        }
        (at, None) => format!("at evaluation {}", grouped(at)),
    };
    format!("The word appeared after {}, {when}.", duration(distance.best_seconds.unwrap_or(0.0)))
}

/// What the search has seen since the word appeared, if it went on.
fn outlook(distance: &Distance) -> Option<String> {
    let since = distance.evaluations.saturating_sub(distance.best_evaluation.unwrap_or(0));
    let evaluations = counted(since, "evaluation");
    (since > 0).then(|| match distance.repeats {
        Some(repeats) => {
            format!(
                "In {evaluations} since, that weight was met {} more.",
                counted(repeats, "time")
            )
        }
        None => format!("Nothing lighter turned up in {evaluations} since."),
    })
}

fn miss_chance(chance: f64) -> String {
    let chance = match chance {
        0.995.. => "over 99%".to_string(),
        0.01.. => format!("{:.0}%", 100.0 * chance),
        _ => format!("{:.0e}", chance.max(1e-99)),
    };
    format!(
        "Chance that a lighter word would have been missed: {chance} (an estimate, not a bound)."
    )
}

fn stop_reason(stop: &str) -> Option<String> {
    Some(match stop {
        "target" => "at the target".into(),
        "time" => format!("at the time limit, which {} sets", setting("time")),
        "evaluations" => "at the limit on evaluations".into(),
        "generations" => "after the last generation".into(),
        "confident" => "because that chance is negligible".into(),
        "share" => "with this shard's share of the proof complete".into(),
        "interrupted" => "by a signal".into(),
        "at-least" => format!("with the bound of {} proven", setting("at_least")),
        "lighter" => format!("at a word below the bound of {}", setting("at_least")),
        _ => return None,
    })
}

fn proof(record: &Fields, proof: &Proof, distance: &Distance) -> Vec<String> {
    let sets = &proof.information_sets;
    let mut lines = vec![match (proof.method.as_str(), proof.cluster_weight) {
        ("meet-in-the-middle", _) => format!(
            "Meeting in the middle{} left no word of weight up to {}.",
            if proof.anchored { ", with each word shifted to the first column," } else { "" },
            proof.middle_weight.unwrap_or(0)
        ),
        ("structure", _) => "From the code's algebraic structure.".to_string(),
        ("enumeration", _) => "Every codeword was examined.".to_string(),
        ("cycles", _) => format!(
            "The checks form a graph, with no cycle that counts of fewer than {} columns.",
            proof.cycle_length.unwrap_or(1)
        ),
        (_, Some(weight)) if proof.cuts.is_empty() => {
            format!("Every connected cluster of up to {weight} columns was examined.")
        }
        (_, Some(weight)) => format!(
            "Every connected cluster of up to {weight} columns was examined or cut ({}).",
            safe(joined(&proof.cuts, ", "))
        ),
        _ => format!(
            "Brouwer-Zimmermann on {}: rank {}; level {}.",
            counted(sets.len() as u64, "information set"),
            joined(sets.iter().map(|set| set.rank), ", "),
            joined(sets.iter().map(|set| set.level), ", ")
        ),
    }];
    if let Some(certificate) = &proof.certificate {
        lines.push(format!(
            "Every weight is at least {}, by {}; `mindist verify` checks the certificate.",
            certificate.bound(),
            certificate.name()
        ));
    }
    if proof.by_duality {
        lines.push("That was done on the other side: a permutation exchanges Hx and Hz.".into());
    }
    if let Some(overlap @ 2..) = proof.overlap {
        lines.push(format!("The sets overlap: no column counts for more than {overlap} of them."));
    }
    if let Some((part, whole)) = proof.orbit_density {
        lines.push(format!(
            "By symmetry: the set holds at most {part}/{whole} of any orbit of columns."
        ));
    }
    if let Some(residue) = proof.odd_weights_mod_4 {
        lines.push(format!("Every weight is 0 or {residue} modulo 4."));
    }
    if proof.divisor > 1 {
        lines.push(format!("Every weight is divisible by {}.", proof.divisor));
    }
    if let Some(share) = &proof.share {
        lines.push(format!(
            "That is one shard's share, which alone proves nothing. If all the others get as far and none finds a lighter word, `mindist merge` gives {}.",
            share.bound
        ));
    }
    if let Some(seconds) = proof.predicted_seconds_left.filter(|_| !distance.exact) {
        let goal = setting(if record.at_least.is_some() { "at_least" } else { "prove" });
        lines.push(format!(
            "Predicted time to the end of the proof ({goal}): {}.",
            duration(seconds)
        ));
    }
    lines
}

fn histogram(runs: &Runs) -> Vec<String> {
    let most = runs.distribution.iter().map(|tally| tally.runs).max().unwrap_or(1);
    let has_generations = runs.distribution.iter().any(|tally| tally.mean_generation.is_some());
    let when = if has_generations { "mean generation" } else { "mean evaluation" };
    let header = format!("weight   runs  {:HISTOGRAM_WIDTH$}  {when}  mean time", "");
    let rows = runs.distribution.iter().map(|tally| {
        let bar = "#".repeat(tally.runs.saturating_mul(HISTOGRAM_WIDTH).div_ceil(most.max(1)));
        let when = tally.mean_generation.unwrap_or(tally.mean_evaluation);
        format!(
            "{:6} {:6}  {bar:HISTOGRAM_WIDTH$}  {when:15.1}  {:>9}",
            tally.weight,
            tally.runs,
            duration(tally.mean_seconds)
        )
    });
    [header].into_iter().chain(rows).collect()
}
