//! Combines the results of shards, or of separate runs on one code.

use std::collections::{BTreeMap, BTreeSet};
use std::format;
use std::string::String;
use std::vec::Vec;

use super::counts::{Contribution, CountFields, Whole};
use super::fields::{Distance, Fields, Merged, Proof, Record};
use super::shares::Shares;
use super::text::{joined, safe};
use super::word::Word;
use crate::message::Message;

/// No more missing shards than this are listed.
const MOST_MISSING: usize = 10_000;

struct Merger<'a> {
    /// Each with its name. There is at least one.
    results: Vec<(String, &'a Fields)>,
    /// The number of shards, or zero if no result is a shard's.
    count: u32,
    warnings: Vec<Message>,
}

impl Record {
    /// The lightest word and the best lower bound of several results for one code, and warnings.
    ///
    /// The shares of a proof raise the lower bound only as far as every shard has finished the same
    /// stages. Each result comes with a name, such as its file's, for the messages.
    pub fn merge(results: &[(String, Self)]) -> Result<(Self, Vec<Message>), Message> {
        let Some((_, Self(first))) = results.first() else {
            return Err(Message::new("there are no results to merge"));
        };
        let shard = results.iter().find_map(|(_, record)| record.0.shard);
        let mut merger = Merger {
            results: results.iter().map(|(name, record)| (safe(name), &record.0)).collect(),
            count: shard.map_or(0, |shard| shard.count),
            warnings: Vec::new(),
        };
        merger.check()?;
        let merged = Some(merger.take_attendance());
        let mut fields = Fields { shard: None, runs: None, merged, ..first.clone() };
        for (place, (part, _)) in first.parts().into_iter().enumerate() {
            fields.set_part(part, merger.combine(place)?);
        }
        Ok((Self(fields), merger.warnings))
    }
}

impl<'a> Merger<'a> {
    fn check(&self) -> Result<(), Message> {
        if let Some((name, _)) = self.results.iter().find(|(_, fields)| !is_intact(fields)) {
            let fault = "its word, its bounds and its shard do not fit together";
            return Err(Message::new(format!("{name}: the result is damaged: {fault}")));
        }
        self.agree("covers other sides of a CSS code than", |fields| {
            fields.has_sides().then_some((fields.x.is_some(), fields.z.is_some()))
        })?;
        self.agree("is the result for another code than", |fields| {
            let parts = fields.parts().into_iter();
            let fingerprints: Vec<_> =
                parts.map(|(part, side)| (part, &side.fingerprint)).collect();
            Some((fields.kind, fields.n, fields.k, fields.q, fields.modulus, fingerprints))
        })?;
        self.agree("is one of another number of shards than", |fields| Some(fields.shard?.count))
    }

    /// Refuses results that differ in a property, and names those that differ from most.
    fn agree<T: PartialEq>(
        &self,
        fault: &str,
        property: impl Fn(&'a Fields) -> Option<T>,
    ) -> Result<(), Message> {
        let named = self.results.iter();
        let values: Vec<_> =
            named.filter_map(|(name, fields)| Some((name, property(fields)?))).collect();
        let votes = |value: &T| values.iter().filter(|(_, other)| other == value).count();
        let Some((usual_name, usual)) = values.iter().rev().max_by_key(|(_, value)| votes(value))
        else {
            return Ok(());
        };
        if votes(usual) == values.len() {
            return Ok(());
        }
        let foreign = values.iter().filter(|(_, value)| value != usual).map(|(name, _)| name);
        Err(Message::new(format!(
            "foreign results: {} {fault} {usual_name}",
            joined(foreign, ", ")
        )))
    }

    /// Finds the shards that are missing or repeated, and warns of them.
    fn take_attendance(&mut self) -> Merged {
        let mut names = BTreeMap::<u32, Vec<&str>>::new();
        for (name, fields) in &self.results {
            if let Some(shard) = fields.shard {
                names.entry(shard.index).or_default().push(name);
            }
        }
        let missing = (0..self.count).filter(|index| !names.contains_key(index));
        let missing: Vec<u32> = missing.take(MOST_MISSING).collect();
        if !missing.is_empty() {
            self.warnings.push(Message::new(format!(
                "of {} shards, these are missing: {}; without them the shares of a proof raise no lower bound",
                self.count,
                joined(&missing, ", ")
            )));
        }
        names.retain(|_, names| names.len() > 1);
        for (index, names) in &names {
            self.warnings.push(Message::new(format!(
                "shard {index} is repeated, in {}; it counts once in the proof",
                names.join(" and ")
            )));
        }
        Merged { results: self.results.len(), missing, repeated: names.into_keys().collect() }
    }

    /// Merges the distance at one place of every result's parts.
    fn combine(&mut self, place: usize) -> Result<Distance, Message> {
        let distances: Vec<&Distance> =
            self.results.iter().map(|(_, fields)| fields.parts()[place].1).collect();
        let first = distances[0];
        let lightest = distances.iter().min_by_key(|one| one.upper_bound).unwrap_or(&first);
        let own_proof = |one: &Distance| one.proof.clone().filter(|proof| proof.share.is_none());
        let alone = distances.iter().map(|one| (one.lower_bound, own_proof(one)));
        let together = self.shared_bound(place)?.map(|(bound, proof)| (Some(bound), proof));
        let (lower_bound, proof) =
            alone.chain(together).max_by_key(|(bound, _)| *bound).unwrap_or_default();
        if lower_bound > lightest.upper_bound {
            return Err(Message::new(
                "the results contradict each other: one has a word lighter than the lower bound of the others",
            ));
        }
        let exact = lower_bound == lightest.upper_bound;
        let mut merged = Distance {
            lower_bound,
            upper_bound: lightest.upper_bound,
            exact,
            explanation: lightest.explanation.clone(),
            claim: first.claim.clone(),
            stop: if exact { "proven" } else { "merged" }.into(),
            proof: proof.map(|proof| Proof { predicted_seconds_left: None, ..proof }),
            fingerprint: first.fingerprint.clone(),
            ..Distance::default()
        };
        merged.count = self.merge_counts(place, &merged);
        merged.set_word(lightest.word());
        merged.add_work(&distances);
        if distances.iter().any(|one| one.supports.is_some()) {
            merged.set_list(&distinct_words(&distances, lightest.upper_bound));
        }
        Ok(merged)
    }

    fn merge_counts(&mut self, place: usize, merged: &Distance) -> CountFields {
        let contribution = |&(_, fields): &(String, &'a Fields)| {
            let (Distance { count, upper_bound, .. }, shard) =
                (fields.parts()[place].1, fields.shard);
            Contribution {
                fields: count,
                upper_bound: *upper_bound,
                shard: shard.map(|one| one.index),
            }
        };
        let results: Vec<Contribution> = self.results.iter().map(contribution).collect();
        let Distance { lower_bound, upper_bound, .. } = *merged;
        let whole = Whole { q: self.results[0].1.q, shards: self.count, lower_bound, upper_bound };
        CountFields::merge(&results, whole, &mut self.warnings)
    }

    /// What the shares of a proof give together, if every shard has one.
    fn shared_bound(&mut self, place: usize) -> Result<Option<(u32, Option<Proof>)>, Message> {
        let proof = |fields: &'a Fields| fields.parts()[place].1.proof.as_ref();
        self.agree(
            "divides the proof in another way, or is from another release, than",
            |fields| Some(&proof(fields)?.share.as_ref()?.scheme),
        )?;
        let mut shares = Shares::default();
        for (_, fields) in &self.results {
            if let (Some(shard), Some(proof)) = (fields.shard, proof(fields)) {
                shares.add(shard.index, proof);
            }
        }
        if shares.shards() == 0 {
            return Ok(None);
        }
        for (name, fields) in &self.results {
            let lacks_share = fields.shard.is_some_and(|shard| !shares.has(shard.index));
            if lacks_share && !fields.parts()[place].1.exact {
                self.warnings.push(Message::new(format!(
                    "{name} has no share of the proof, so that shard is missing from it"
                )));
            }
        }
        if shares.shards() < self.count as usize {
            return Ok(None);
        }
        let (proven, claimed) = (shares.proven_bound(), shares.claimed_bound());
        // Before any stage, a share's bound is the one that each shard has by itself.
        let alone = self.results.iter().filter_map(|(_, one)| one.parts()[place].1.lower_bound);
        let known = alone.max().unwrap_or(0);
        if proven < claimed && known < claimed {
            self.warnings.push(Message::new(
                "the shards did not all divide the same stages alike, so only those in common count; run them with one release",
            ));
        }
        Ok(Some((proven, shares.common_proof().filter(|_| proven >= claimed)))
            .filter(|_| proven >= known))
    }
}

/// Without the matrix, only a word's length and weight can be checked.
fn is_intact(fields: &Fields) -> bool {
    let is_shard = fields.shard.is_some_and(|shard| shard.index < shard.count);
    fields.parts().into_iter().all(|(_, distance)| {
        let word = distance.word().filter(|word| word.is_consistent(fields.kind, fields.n));
        let weight = word.as_ref().map(Word::weight);
        let has_share = distance.proof.as_ref().is_some_and(|proof| proof.share.is_some());
        weight == distance.upper_bound
            && (!fields.kind.k_decides_on_words() || weight.is_none() == (fields.k == 0))
            && distance.lower_bound <= weight
            && (is_shard || !has_share)
    })
}

/// Each word of one weight once, in the order of the results.
fn distinct_words(distances: &[&Distance], weight: Option<u32>) -> Vec<Word> {
    let mut words = Vec::new();
    for distance in distances.iter().filter(|distance| distance.upper_bound == weight) {
        words.extend(distance.list().unwrap_or_default());
        words.extend(distance.word());
    }
    let mut seen = BTreeSet::new();
    words.retain(|word| seen.insert(word.clone()));
    words
}
