//! Checks a record against its subject.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::Subject;
use super::reduction::{Inspection, Reduced};
use crate::message::{Message, setting};
use crate::record::fields::{Distance, Fields, Record};
use crate::record::kind::Part;
use crate::record::word::Word;

/// What [`Subject::verify`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the record's words bear out its upper bounds.
    pub is_verified: bool,
    /// What holds, or what does not.
    pub finding: Message,
}

/// What holds, or what does not.
type Finding<T> = Result<T, String>;

impl Subject {
    /// Checks every word of a record, and that its bounds fit them. A lower bound is checked as far
    /// as it has a certificate, and not proven again.
    ///
    /// The error is for a subject that is not a code, such as checks that do not commute.
    pub fn verify(&self, record: &Record) -> Result<Verdict, Message> {
        let finding = self.judge(&record.0)?;
        let (Ok(text) | Err(text)) = &finding;
        Ok(Verdict { is_verified: finding.is_ok(), finding: Message::new(format!("{text}.")) })
    }

    fn judge(&self, record: &Fields) -> Result<Finding<String>, Message> {
        if let Err(fault) = self.compare_headers(record) {
            return Ok(Err(fault));
        }
        let mut bounds = Vec::new();
        for (part, distance) in record.parts() {
            let mut words = Vec::from_iter(distance.word());
            words.extend(distance.list().unwrap_or_default());
            let inspection = self.reduction.inspect(part, &words)?;
            match judge_distance(record, distance, &words, inspection) {
                Ok(Some(weight)) => bounds.push(format!("{} <= {weight}", part.symbol())),
                Ok(None) => {}
                Err(fault) if part == Part::Whole => return Ok(Err(fault)),
                Err(fault) => return Ok(Err(format!("for {}, {fault}", part.symbol()))),
            }
        }
        if !is_minimum_of_sides(record) {
            return Ok(Err(
                "the bounds and the word of the minimum are not those of its sides".into()
            ));
        }
        if bounds.is_empty() {
            let reason =
                if record.k == 0 { "the dimension is 0" } else { record.kind.without_word() };
            return Ok(Ok(format!("{reason}, so there is no distance")));
        }
        let mut finding = format!("{}, by a word of that weight in the code", bounds.join(" and "));
        let mut is_unchecked = false;
        for (part, distance) in record.parts() {
            let mut checked = 1;
            if let Some(certificate) =
                distance.proof.iter().find_map(|one| one.certificate.as_ref())
            {
                let Reduced { matrix, role, .. } = self.reduction.reduce(part);
                if let Err(fault) = certificate.check(matrix, role) {
                    return Ok(Err(format!(
                        "the certificate of the lower bound is false: {fault}"
                    )));
                }
                checked = certificate.bound().div_ceil(self.reduction.scale());
                finding += &format!("; {} >= {checked}, by {}", part.symbol(), certificate.name());
            }
            is_unchecked |= distance.lower_bound > Some(checked);
        }
        if is_unchecked {
            finding += &format!(
                ". A lower bound that has no short certificate was not checked; a run with {} repeats its proof",
                setting("prove")
            );
        }
        if record.parts().iter().any(|(_, distance)| distance.count.counts.is_some()) {
            finding += ". The counts were not checked";
        }
        Ok(Ok(finding))
    }

    fn compare_headers(&self, record: &Fields) -> Finding<()> {
        let (kind, field, n) =
            (self.reduction.kind(), self.reduction.field(), self.reduction.length());
        if record.kind != kind {
            let (theirs, ours) = (record.kind.noun(), kind.noun());
            return Err(format!("the result is for {theirs}, and the input is {ours}"));
        }
        if record.parts().iter().any(|(part, _)| !self.reduction.parts().contains(part)) {
            return Err(
                "one of the result and the input has two sides, and the other has not".into()
            );
        }
        if (record.n, record.q) != (n, field.order()) {
            return Err(format!(
                "the result has length {} over GF({}), and the matrix {n} over {field}",
                record.n, record.q
            ));
        }
        if record.modulus != field.modulus() {
            let [theirs, ours] = [record.modulus, field.modulus()]
                .map(|modulus| modulus.map_or("none".into(), |value| value.to_string()));
            return Err(format!(
                "the result's modulus is {theirs}, and the matrix was read with {ours}; see {}",
                setting("modulus")
            ));
        }
        Ok(())
    }
}

/// The upper bound that holds, or `None` if there is rightly no word.
fn judge_distance(
    record: &Fields,
    distance: &Distance,
    words: &[Word],
    inspection: Inspection,
) -> Finding<Option<u32>> {
    if inspection.dimension != record.k {
        return Err(format!(
            "the result has dimension {}, and the matrix gives {}; see {} and {}",
            record.k,
            inspection.dimension,
            setting("generator"),
            setting("parity_check")
        ));
    }
    let upper = match (distance.upper_bound, &distance.support) {
        (None, None) if !inspection.has_word && distance.lower_bound.is_none() => return Ok(None),
        (Some(upper), Some(_)) => upper,
        _ => return Err("the result lacks a codeword or its weight".into()),
    };
    for (word, weight) in words.iter().zip(inspection.weights) {
        let weight = weight?;
        if weight != upper {
            return Err(format!("the word has weight {weight}, not {upper}"));
        }
        if !word.is_consistent(record.kind, record.n) {
            return Err("the support is not that of the word".into());
        }
    }
    if distance.lower_bound > Some(upper) || (distance.exact && distance.lower_bound != Some(upper))
    {
        return Err("the lower bound does not fit the upper bound".into());
    }
    Ok(Some(upper))
}

fn is_minimum_of_sides(record: &Fields) -> bool {
    let Some(minimum) = record.minimum() else {
        return true;
    };
    let stated = &record.distance;
    let bounds = |one: &Distance| (one.lower_bound, one.upper_bound, one.exact);
    let has_word =
        |side: &Distance| side.upper_bound == stated.upper_bound && side.word() == stated.word();
    bounds(&minimum) == bounds(stated) && record.parts().iter().any(|(_, side)| has_word(side))
}
