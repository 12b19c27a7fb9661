//! The counts of a record: their fields, their report, and the merging of shards' shares.

use std::collections::{BTreeMap, BTreeSet};
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::natural::Natural;
use super::text::{duration, joined, safe};
use crate::count::enumerator::Counts;
use crate::count::harvest::{Harvest, Portion};
use crate::host::outcome::Counted;
use crate::message::{Message, setting};

/// The report leaves a longer weight enumerator to the JSON.
const MOST_SHOWN: usize = 40;

/// The fields that a count adds to a distance.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct CountFields {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counts: Option<Vec<Count>>,
    /// For each weight that some word has, from zero up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight_enumerator: Option<Vec<Count>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counting: Option<Counting>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Count {
    pub weight: u32,
    pub words: Natural,
    pub exact: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Counting {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub method: String,
    /// The greatest weight that was asked for, if that was not the distance.
    pub to: Option<u32>,
    /// Whether every count is exact, and every weight that is not listed has no words.
    pub complete: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub share: Option<Share>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predicted_seconds_left: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Share {
    /// Equal in two shards only if they count the same words and divide them alike.
    pub digest: String,
    pub finished: bool,
    pub portions: Vec<Portion>,
}

/// One of the results that are merged.
pub(super) struct Contribution<'a> {
    pub fields: &'a CountFields,
    pub upper_bound: Option<u32>,
    pub shard: Option<u32>,
}

/// What is known of the merged result.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    pub q: u32,
    pub shards: u32,
    pub lower_bound: Option<u32>,
    pub upper_bound: Option<u32>,
}

fn listed(counts: Counts, exact: bool) -> Vec<Count> {
    let count = |(weight, words)| Count { weight, words: Natural(words), exact };
    counts.into_iter().map(count).collect()
}

impl CountFields {
    pub fn new(counted: &Counted) -> Self {
        let Counted { method, top, counts, is_complete, enumerator, share, seconds_left } =
            counted.clone();
        let with_zero = |mut counts: Counts| {
            counts.insert(0, 1u8.into());
            listed(counts, true)
        };
        let share = share.map(|share| Share {
            digest: format!("{:016x}", share.digest),
            finished: share.is_finished,
            portions: share.portions,
        });
        let counting = Counting {
            method,
            to: top,
            complete: is_complete,
            share,
            predicted_seconds_left: seconds_left,
        };
        Self {
            counts: Some(listed(counts, is_complete)),
            weight_enumerator: enumerator.map(with_zero),
            counting: Some(counting),
        }
    }

    /// Whether so many words of a weight, distinct up to scalars, are all that there are.
    pub fn are_all(&self, weight: u32, words: usize, q: u32) -> bool {
        let multiples = BigUint::from(words) * q.saturating_sub(1);
        let mut counts = self.counts.iter().flatten();
        counts.any(|count| count.exact && count.weight == weight && count.words.0 == multiples)
    }

    /// Such as " (A_3 = 7, A_4 >= 2)", or nothing.
    pub(super) fn in_brief(&self) -> String {
        let item = |Count { weight, words, exact }: &Count| {
            format!("A_{weight} {} {}", if *exact { "=" } else { ">=" }, words.0)
        };
        let counts = self.counts.as_ref().filter(|counts| !counts.is_empty());
        counts
            .map_or(String::new(), |counts| format!(" ({})", joined(counts.iter().map(item), ", ")))
    }

    pub(super) fn report(&self, q: u32) -> Vec<String> {
        let (Some(counts), Some(counting)) = (&self.counts, &self.counting) else {
            return Vec::new();
        };
        let line = |count: &Count| {
            let bound = if count.exact { "" } else { "at least " };
            format!("weight {}: {bound}{}", count.weight, count.words.0)
        };
        let mut lines = vec![counting.summary(q)];
        lines.extend(counts.iter().map(line));
        lines.extend(counts.is_empty().then(|| "none".into()));
        lines.extend(counting.outlook());
        lines.extend(self.weight_enumerator.as_ref().map(|all| match all.len() {
            ..=MOST_SHOWN => {
                let terms = all.iter().map(|count| format!("{}:{}", count.weight, count.words.0));
                format!("Weight enumerator, as weight:words: {}", joined(terms, " "))
            }
            _ => "The JSON has the whole weight enumerator.".into(),
        }));
        lines
    }

    /// The counts of the first result that has any, with all that the others add to them.
    pub(super) fn merge(
        results: &[Contribution],
        whole: Whole,
        warnings: &mut Vec<Message>,
    ) -> Self {
        let Some(to) = results.iter().find_map(|one| Some(one.fields.counting.as_ref()?.to)) else {
            return Self::default();
        };
        let is_alike = |one: &&Contribution| {
            one.fields.counting.as_ref().is_some_and(|counting| counting.to == to)
                && one.upper_bound == whole.upper_bound
        };
        let alike: Vec<&Contribution> = results.iter().filter(is_alike).collect();
        let countings =
            || alike.iter().filter_map(|one| Some((one, one.fields.counting.as_ref()?)));
        if let Some((one, _)) = countings().find(|(_, counting)| counting.complete) {
            return one.fields.clone();
        }
        let shares =
            countings().filter_map(|(one, counting)| Some((one.shard?, counting.share.as_ref()?)));
        let (harvest, finished) = add_shares(shares.collect());
        let has_all = finished == whole.shards && finished > 0 && harvest.is_whole();
        let complete = (has_all && whole.lower_bound == whole.upper_bound)
            || to.is_some_and(|to| whole.lower_bound > Some(to));
        let mut counts = harvest.counts(whole.q);
        for count in
            alike.iter().flat_map(|one| one.fields.counts.iter().flatten()).filter(|_| !complete)
        {
            let words = counts.entry(count.weight).or_default();
            *words = count.words.0.clone().max(words.clone());
        }
        if !complete && whole.shards > 0 {
            warnings.push(Message::new(format!(
                "the count is only a lower bound: it needs the distance proven and all shares finished with the same settings and lightest weight, and has {finished} of {} shares",
                whole.shards
            )));
            let lacks_word = |&shard: &u32| {
                let mut runs = results.iter().filter(|one| one.shard == Some(shard));
                runs.all(|one| one.upper_bound != whole.upper_bound)
            };
            let shards: BTreeSet<u32> = results.iter().filter_map(|one| one.shard).collect();
            warnings.extend(shards.into_iter().filter(lacks_word).map(|shard| {
                Message::new(format!(
                    "shard {shard} counted before it had met a lightest word; run it again with another {}, and without its checkpoint",
                    setting("seed")
                ))
            }));
        }
        let method = countings().next().map(|(_, counting)| counting.method.clone());
        let counting =
            Counting { method: method.unwrap_or_default(), to, complete, ..Counting::default() };
        Self {
            counts: Some(listed(counts, complete)),
            weight_enumerator: None,
            counting: Some(counting),
        }
    }
}

/// The sum of the shares that divide the count as the first does, with each shard's once, and the
/// number of those that are finished.
fn add_shares(shares: Vec<(u32, &Share)>) -> (Harvest, u32) {
    let mut by_shard = BTreeMap::<u32, &Share>::new();
    for &(shard, share) in shares.iter().filter(|(_, share)| share.digest == shares[0].1.digest) {
        if by_shard.get(&shard).is_none_or(|kept| !kept.finished) {
            by_shard.insert(shard, share);
        }
    }
    let mut harvest = Harvest::default();
    by_shard.values().flat_map(|share| &share.portions).for_each(|&portion| harvest.add(portion));
    (harvest, by_shard.values().filter(|share| share.finished).count() as u32)
}

impl Counting {
    fn summary(&self, q: u32) -> String {
        let mut summary = match self.to {
            Some(top) => format!("The words of each weight up to {top} that has any"),
            None => "The words of the least weight".to_string(),
        };
        if q > 2 {
            summary += ", with all their multiples";
        }
        if !["", "none"].contains(&&self.method[..]) {
            summary += &format!(" (method {})", safe(&self.method));
        }
        summary + if self.complete { ", exactly:" } else { ", as far as they were met:" }
    }

    fn outlook(&self) -> Option<String> {
        match (self.predicted_seconds_left, &self.share) {
            (Some(seconds), _) => {
                Some(format!("Predicted time to the end of the count: {}.", duration(seconds)))
            }
            (_, Some(_)) => Some("That is one shard's share; `mindist merge` adds them up.".into()),
            _ if self.complete => None,
            _ if self.method == "none" => Some(format!(
                "No way of counting reaches this weight on this code, within {}.",
                setting("memory")
            )),
            _ => {
                Some("A count is exact only once the distance is proven and all is counted.".into())
            }
        }
    }
}
