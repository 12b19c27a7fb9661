//! Combines the results of shards, or of separate runs on one code.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::Path;

use anyhow::{Result, bail};

use crate::args::Merge;
use crate::input::Part;
use crate::result::{Distance, Merged, Proof, Record, Share};
use crate::{report, terminal};

type Named<'a> = (&'a Path, Record);

pub fn merge(args: &Merge, out: &mut impl Write) -> Result<()> {
    let results = args
        .results
        .iter()
        .map(|path| Ok((path.as_path(), Record::read(path)?)))
        .collect::<Result<Vec<Named>>>()?;
    results.iter().try_for_each(check_words)?;
    agree(&results, "covers other sides of a CSS code than", |record| {
        record.is_css().then_some((record.x.is_some(), record.z.is_some()))
    })?;
    agree(&results, "is the result for another code than", |record| {
        let fingerprints: Vec<_> = record
            .parts()
            .iter()
            .map(|(part, distance)| (*part, distance.fingerprint.clone()))
            .collect();
        Some((record.n, record.k, record.q, record.modulus, fingerprints))
    })?;
    agree(&results, "is one of another number of shards than", |record| {
        record.shard.map(|shard| shard.count)
    })?;

    let count = results.iter().find_map(|(_, record)| record.shard).map_or(0, |shard| shard.count);
    let mut owners = BTreeMap::<u32, Vec<String>>::new();
    for (path, record) in &results {
        if let Some(shard) = record.shard {
            owners.entry(shard.index).or_default().push(path.display().to_string());
        }
    }
    let missing: Vec<u32> =
        (0..count).filter(|index| !owners.contains_key(index)).take(10_000).collect();
    if !missing.is_empty() {
        let list = missing.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
        terminal::warn(format_args!(
            "of {count} shards, these are missing: {list}; without them the shares of a proof raise no lower bound"
        ));
    }
    owners.retain(|_, paths| paths.len() > 1);
    for (index, paths) in &owners {
        terminal::warn(format_args!(
            "shard {index} is repeated, in {}; it counts once in the proof",
            paths.join(" and ")
        ));
    }

    let first = &results[0].1;
    let parts = (0..first.parts().len())
        .map(|place| combine(&results, place, count))
        .collect::<Result<Vec<_>>>()?;
    let merged = Merged { results: results.len(), missing, repeated: owners.into_keys().collect() };
    let mut record = Record { shard: None, runs: None, merged: Some(merged), ..first.clone() };
    record.set_parts(parts);
    Ok(report::print(&record, &args.output, out)?)
}

/// Refuses results that differ in a property, and names those that differ from most.
fn agree<T: PartialEq>(
    results: &[Named],
    fault: &str,
    property: impl Fn(&Record) -> Option<T>,
) -> Result<()> {
    let values: Vec<(&Path, T)> =
        results.iter().filter_map(|(path, record)| Some((*path, property(record)?))).collect();
    let votes =
        |(_, value): &&(&Path, T)| values.iter().filter(|(_, other)| other == value).count();
    let Some((usual_path, usual)) = values.iter().rev().max_by_key(votes) else {
        return Ok(());
    };
    let foreign: Vec<String> = values
        .iter()
        .filter(|(_, value)| value != usual)
        .map(|(path, _)| path.display().to_string())
        .collect();
    if !foreign.is_empty() {
        bail!("foreign results: {} {fault} {}", foreign.join(", "), usual_path.display());
    }
    Ok(())
}

/// Without the matrix, only a word's length and weight can be checked.
fn check_words((path, record): &Named) -> Result<()> {
    for (_, distance) in record.parts() {
        let weight = distance
            .codeword
            .as_ref()
            .filter(|word| word.len() == record.n)
            .map(|word| word.iter().filter(|&&entry| entry != 0).count() as u32);
        let is_sharded = record.shard.is_some_and(|shard| shard.index < shard.count);
        let has_share = distance.proof.as_ref().is_some_and(|proof| proof.share.is_some());
        if weight != distance.upper_bound
            || weight.is_none() != (record.k == 0)
            || distance.lower_bound > weight
            || (has_share && !is_sharded)
        {
            bail!(
                "{}: the result is damaged: its word, its bounds and its shard do not fit together",
                path.display()
            );
        }
    }
    Ok(())
}

fn combine(results: &[Named], place: usize, count: u32) -> Result<(Part, Distance)> {
    let share = |record: &'_ Record| -> Option<(Share, Proof)> {
        let proof = record.parts()[place].1.proof.clone()?;
        Some((proof.share.clone()?, Proof { share: None, ..proof }))
    };
    agree(results, "divides the proof in another way than", |record| {
        Some(share(record)?.0.scheme)
    })?;
    // A shard that ran twice counts as far as it got.
    let mut shares = BTreeMap::<u32, (Share, Proof)>::new();
    for (_, record) in results {
        if let (Some(shard), Some((share, proof))) = (record.shard, share(record))
            && shares.get(&shard.index).is_none_or(|(old, _)| old.bound < share.bound)
        {
            shares.insert(shard.index, (share, proof));
        }
    }
    let unproven = results
        .iter()
        .filter(|(_, record)| record.shard.is_some_and(|shard| !shares.contains_key(&shard.index)));
    for (path, _) in
        unproven.filter(|(_, record)| !shares.is_empty() && !record.parts()[place].1.exact)
    {
        terminal::warn(format_args!(
            "{} has no share of the proof, so that shard is missing from it",
            path.display()
        ));
    }
    let is_complete = shares.len() == count as usize;
    let bound = shares.values().map(|(share, _)| share.bound).min().filter(|_| is_complete);
    let slowest = shares.into_values().min_by_key(|(share, _)| share.progress);
    let together = bound.zip(slowest.map(|(_, proof)| proof));

    let distances = results.iter().map(|(_, record)| record.parts()[place].1);
    let (part, first) = results[0].1.parts()[place];
    let lightest = distances.clone().min_by_key(|distance| distance.upper_bound).unwrap_or(first);
    let own_proof =
        |distance: &Distance| distance.proof.clone().filter(|proof| proof.share.is_none());
    let alone = distances.clone().map(|distance| (distance.lower_bound, own_proof(distance)));
    let bounds = alone.chain(together.map(|(bound, proof)| (Some(bound), Some(proof))));
    let (lower_bound, proof) = bounds.max_by_key(|(bound, _)| *bound).unwrap_or_default();
    if lower_bound > lightest.upper_bound {
        bail!(
            "the results contradict each other: one has a word lighter than the lower bound of the others"
        );
    }
    let exact = lower_bound == lightest.upper_bound;
    let lists = distances.clone().filter(|distance| distance.upper_bound == lightest.upper_bound);
    let mut seen = BTreeSet::new();
    let words =
        lists.flat_map(|distance| distance.words.iter().flatten().chain(&distance.codeword));
    let words: Vec<_> = words.filter(|&word| seen.insert(word)).cloned().collect();
    let distance = Distance {
        lower_bound,
        upper_bound: lightest.upper_bound,
        exact,
        codeword: lightest.codeword.clone(),
        words: distances.clone().any(|distance| distance.words.is_some()).then_some(words),
        claim: first.claim.clone(),
        evaluations: distances
            .clone()
            .fold(0, |sum, distance| sum.saturating_add(distance.evaluations)),
        seconds: distances.map(|distance| distance.seconds).sum(),
        stop: if exact { "proven" } else { "merged" }.into(),
        proof: proof.map(|proof| Proof { predicted_seconds_left: None, ..proof }),
        fingerprint: first.fingerprint.clone(),
        ..Distance::default()
    };
    Ok((part, distance))
}
