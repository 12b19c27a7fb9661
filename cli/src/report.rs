//! A result in plain words.

use std::io::{self, Write};

use crate::args::Output;
use crate::input::Part;
use crate::result::{Distance, Proof, Record, Runs};
use crate::terminal::{bounds, counted, duration, grouped, safe};

/// Longer words are shown by their support.
const LONGEST_DENSE: usize = 400;
const HISTOGRAM_WIDTH: usize = 30;

pub fn print(record: &Record, output: &Output, out: &mut impl Write) -> io::Result<()> {
    if output.json {
        serde_json::to_writer(&mut *out, record)?;
        return writeln!(out);
    }
    let mut conclusions: Vec<_> = record.parts().into_iter().collect();
    conclusions.extend(record.is_css().then_some((Part::Whole, &record.distance)));
    if output.quiet {
        let lines = conclusions.iter().map(|(part, distance)| {
            bounds(part.symbol(), distance.lower_bound, distance.upper_bound)
        });
        return writeln!(out, "{}", lines.collect::<Vec<_>>().join(", "));
    }
    section(out, "Read", record.input.clone())?;
    let (n, k, q) = (record.n, record.k, record.q);
    let code =
        if record.is_css() { format!("[[{n}, {k}]] CSS code") } else { format!("[{n}, {k}] code") };
    section(out, "Code", vec![format!("{code} over GF({q})")])?;
    if record.distance.upper_bound.is_none() {
        let missing = if record.is_css() { "logical operator" } else { "nonzero word" };
        return section(out, "Distance", vec![format!("undefined: the code has no {missing}")]);
    }
    for (part, distance) in record.parts() {
        if record.is_css() {
            writeln!(out)?;
        }
        section(out, "Distance", vec![conclusion(part.symbol(), distance)])?;
        section(
            out,
            if record.is_css() { "Operator" } else { "Codeword" },
            words(record, distance),
        )?;
        section(out, "Search", search(record, distance))?;
        section(
            out,
            "Proof",
            distance.proof.as_ref().map_or(Vec::new(), |record| proof(record, distance)),
        )?;
        section(out, "Claim", distance.claim.iter().map(|claim| claim.finding.clone()).collect())?;
    }
    if record.is_css() {
        let unsearched =
            (record.parts().len() == 1).then(|| "The other side was not searched.".to_string());
        writeln!(out)?;
        section(
            out,
            "Minimum",
            [conclusion("d", &record.distance)].into_iter().chain(unsearched).collect(),
        )?;
    }
    section(out, "Runs", record.runs.as_ref().map_or(Vec::new(), histogram))
}

fn section(out: &mut impl Write, heading: &str, lines: Vec<String>) -> io::Result<()> {
    let headings = [heading].into_iter().chain(std::iter::repeat(""));
    headings.zip(lines).try_for_each(|(heading, line)| writeln!(out, "{heading:10}{}", safe(line)))
}

fn conclusion(name: &str, distance: &Distance) -> String {
    let bounds = bounds(name, distance.lower_bound, distance.upper_bound);
    match distance.upper_bound {
        Some(upper) if !distance.exact => {
            format!("{bounds}. {upper} is an upper bound: a lighter word may exist.")
        }
        _ => format!("{bounds}, proven."),
    }
}

fn words(record: &Record, distance: &Distance) -> Vec<String> {
    let listed = distance.words.as_deref().unwrap_or(distance.codeword.as_slice());
    let weight = distance.upper_bound.unwrap_or(0);
    let mut summary = match distance.words {
        Some(_) => format!(
            "{} of weight {weight}, distinct up to scalars (there may be more)",
            counted(listed.len() as u64, "word")
        ),
        None => format!("weight {weight}"),
    };
    summary += if record.merged.is_some() {
        "; `mindist verify` checks it against the matrix"
    } else {
        ", checked against the matrix"
    };
    if record.n > LONGEST_DENSE {
        summary += if record.q == 2 {
            "; its columns, from 1:"
        } else {
            "; column:entry, with columns from 1:"
        };
    }
    let spell = |word: &Vec<i64>| {
        let entries = (1..).zip(word).filter_map(|(column, entry): (usize, _)| match entry {
            _ if record.n <= LONGEST_DENSE => Some(entry.to_string()),
            0 => None,
            _ if record.q == 2 => Some(column.to_string()),
            _ => Some(format!("{column}:{entry}")),
        });
        entries.collect::<Vec<_>>().join(if record.q == 2 && record.n <= LONGEST_DENSE {
            ""
        } else {
            " "
        })
    };
    [summary].into_iter().chain(listed.iter().map(spell)).collect()
}

fn search(record: &Record, distance: &Distance) -> Vec<String> {
    let work = format!(
        "{} in {}",
        counted(distance.evaluations, "evaluation"),
        duration(distance.seconds)
    );
    if let Some(merged) = &record.merged {
        return vec![format!(
            "{} merged: {work} in all.",
            counted(merged.results as u64, "result")
        )];
    }
    let means = match (&record.runs, record.shard) {
        (Some(runs), _) => counted(runs.count as u64, "run"),
        (_, Some(shard)) => format!(
            "{}, shard {}/{}",
            counted(record.threads as u64, "thread"),
            shard.index,
            shard.count
        ),
        _ => counted(record.threads as u64, "thread"),
    };
    let mut lines = vec![format!(
        "{}, seed {}, {}, {means}: {work}.",
        record.method, record.seed, record.backend
    )];
    if record.runs.is_some() {
        return lines;
    }
    let (found_at, found_after) =
        (distance.best_evaluation.unwrap_or(0), duration(distance.best_seconds.unwrap_or(0.0)));
    lines.push(match (found_at, distance.best_generation) {
        (0, _) => format!("The word appeared after {found_after}, before any evaluation."),
        (_, Some(generation)) => format!(
            "The word appeared after {found_after}, in generation {generation}, at evaluation {}.",
            grouped(found_at)
        ),
        _ => format!("The word appeared after {found_after}, at evaluation {}.", grouped(found_at)),
    });
    if !distance.exact {
        let since = counted(distance.evaluations.saturating_sub(found_at), "evaluation");
        let outlook = match distance.repeats {
            Some(repeats) => {
                format!("In {since} since, that weight was met {} more.", counted(repeats, "time"))
            }
            None => format!("Nothing lighter turned up in {since} since."),
        };
        lines.extend((distance.evaluations > found_at).then_some(outlook));
        lines.extend(distance.miss_chance_estimate.map(|chance| {
            let chance = match chance {
                0.995.. => "over 99%".to_string(),
                0.01.. => format!("{:.0}%", 100.0 * chance),
                _ => format!("{:.0e}", chance.max(1e-99)),
            };
            format!("Chance that a lighter word would have been missed: {chance} (an estimate, not a bound).")
        }));
    }
    lines.extend(stop_reason(&distance.stop).map(|reason| format!("Stopped {reason}.")));
    lines
}

fn stop_reason(stop: &str) -> Option<&'static str> {
    Some(match stop {
        "target" => "at the target",
        "time" => "at the time limit, which --time sets",
        "evaluations" => "at the limit on evaluations",
        "generations" => "after the last generation",
        "confident" => "because that chance is negligible",
        "share" => "with this shard's share of the proof complete",
        "interrupted" => "by a signal",
        _ => return None,
    })
}

fn proof(proof: &Proof, distance: &Distance) -> Vec<String> {
    let sets = &proof.information_sets;
    let mut lines = vec![match (proof.method.as_str(), proof.cluster_weight) {
        ("enumeration", _) => "Every codeword was examined.".to_string(),
        (_, Some(weight)) => {
            format!("Every connected cluster of up to {weight} columns was examined.")
        }
        _ => {
            let list = |value: fn(&crate::result::InformationSet) -> u32| {
                sets.iter().map(|set| value(set).to_string()).collect::<Vec<_>>().join(", ")
            };
            let (ranks, levels) = (list(|set| set.rank), list(|set| set.level));
            format!(
                "Brouwer-Zimmermann on {}: rank {ranks}; level {levels}.",
                counted(sets.len() as u64, "information set")
            )
        }
    }];
    lines.extend(proof.overlap.filter(|&overlap| overlap > 1).map(|overlap| {
        format!("The sets overlap: no column counts for more than {overlap} of them.")
    }));
    lines.extend(proof.orbit_density.map(|(part, whole)| {
        format!("By symmetry: the set holds at most {part}/{whole} of any orbit of columns.")
    }));
    lines.extend(
        (proof.divisor > 1).then(|| format!("Every weight is divisible by {}.", proof.divisor)),
    );
    lines.extend(proof.share.as_ref().map(|share| {
        format!("That is one shard's share, which alone proves nothing. If all the others get as far and none finds a lighter word, `mindist merge` gives {}.", share.bound)
    }));
    let left = proof.predicted_seconds_left.filter(|_| !distance.exact);
    lines.extend(left.map(|seconds| {
        format!("Predicted time to the end of the proof (--prove): {}.", duration(seconds))
    }));
    lines
}

fn histogram(runs: &Runs) -> Vec<String> {
    let most = runs.distribution.iter().map(|tally| tally.runs).max().unwrap_or(1);
    let has_generations = runs.distribution.iter().any(|tally| tally.mean_generation.is_some());
    let when = if has_generations { "mean generation" } else { "mean evaluation" };
    let header = format!("weight   runs  {:HISTOGRAM_WIDTH$}  {when}  mean time", "");
    let rows = runs.distribution.iter().map(|tally| {
        let bar = "#".repeat((tally.runs * HISTOGRAM_WIDTH).div_ceil(most));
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
