//! Checks a saved result against the matrices.

use std::io::Write;
use std::process::ExitCode;

use anyhow::Result;
use mindist::Code;

use crate::args::Verify;
use crate::input::{self, Part, Subject, explain};
use crate::result::{Distance, FORMAT, Record};
use crate::terminal::safe;

pub fn verify(args: &Verify, out: &mut impl Write) -> Result<ExitCode> {
    let loaded = input::load(&args.input)?;
    let record = Record::read(&args.result)?;
    let verdict = judge(&loaded.subject, &record)?;
    let (Ok(finding) | Err(finding)) = &verdict;
    if args.output.json {
        writeln!(
            out,
            "{}",
            serde_json::json!({ "format": FORMAT, "verified": verdict.is_ok(), "finding": finding })
        )?;
    } else {
        for line in loaded.account.iter().filter(|_| !args.output.quiet) {
            writeln!(out, "Read {}", safe(line))?;
        }
        writeln!(out, "{}: {finding}", if verdict.is_ok() { "Verified" } else { "Not verified" })?;
    }
    Ok(ExitCode::from(u8::from(verdict.is_err())))
}

/// What holds, or what does not. The outer error is for input that cannot be judged.
fn judge(subject: &Subject, record: &Record) -> Result<Result<String, String>> {
    let field = subject.field();
    if matches!(subject, Subject::Css { .. }) != record.is_css() {
        return Ok(Err(
            "one of the result and the input is a CSS code, and the other is not.".into()
        ));
    }
    if (record.n, record.q) != (subject.length(), field.order()) {
        return Ok(Err(format!(
            "the result has length {} over GF({}), and the matrix {} over {field}.",
            record.n,
            record.q,
            subject.length()
        )));
    }
    if record.modulus != field.modulus() {
        let [theirs, ours] = [record.modulus, field.modulus()]
            .map(|modulus| modulus.map_or("none".into(), |value| value.to_string()));
        return Ok(Err(format!(
            "the result's modulus is {theirs}, and the matrix was read with {ours}; see --modulus."
        )));
    }
    let mut findings = Vec::new();
    for (part, distance) in record.parts() {
        let finding =
            subject.problem(part).with_code(|code| judge_distance(code, record.k, distance));
        match finding.map_err(|error| explain(error, part))? {
            Ok(Some(weight)) => findings.push(format!("{} <= {weight}", part.symbol())),
            Ok(None) => return Ok(Ok("the dimension is 0, so there is no distance.".into())),
            Err(fault) if part == Part::Whole => return Ok(Err(format!("{fault}."))),
            Err(fault) => return Ok(Err(format!("for {}, {fault}.", part.symbol()))),
        }
    }
    let mut derived = record.clone();
    derived.set_parts([]);
    let summary = |record: &Record| {
        (record.distance.lower_bound, record.distance.upper_bound, record.distance.exact)
    };
    let is_a_side = record.parts().iter().any(|(_, side)| {
        (&side.codeword, side.upper_bound)
            == (&record.distance.codeword, record.distance.upper_bound)
    });
    if summary(&derived) != summary(record) || !is_a_side {
        return Ok(
            Err("the bounds and the word of the minimum are not those of its sides.".into()),
        );
    }
    let has_lower = record.parts().iter().any(|(_, distance)| distance.lower_bound > Some(1));
    let caveat = if has_lower {
        " A lower bound has no short certificate and was not checked; `mindist FILE --prove` repeats its proof."
    } else {
        ""
    };
    Ok(Ok(format!("{}, by a word of that weight in the code.{caveat}", findings.join(" and "))))
}

fn judge_distance(code: &Code, k: usize, distance: &Distance) -> Result<Option<u32>, String> {
    if code.dimension() != k {
        return Err(format!(
            "the result has dimension {k}, and the matrix gives {}; see --generator and --parity-check",
            code.dimension()
        ));
    }
    let (upper, codeword) = match (distance.upper_bound, &distance.codeword) {
        (None, None) if k == 0 && distance.lower_bound.is_none() => return Ok(None),
        (Some(upper), Some(codeword)) => (upper, codeword),
        _ => return Err("the result lacks a codeword or its weight".into()),
    };
    for word in [codeword].into_iter().chain(distance.words.iter().flatten()) {
        let weight = weigh(code, word)?;
        if weight != upper {
            return Err(format!("the word has weight {weight}, not {upper}"));
        }
    }
    if distance.lower_bound > Some(upper) || (distance.exact && distance.lower_bound != Some(upper))
    {
        return Err("the lower bound does not fit the upper bound".into());
    }
    Ok(Some(upper))
}

pub fn weigh(code: &Code, word: &[i64]) -> Result<u32, String> {
    let element = |&entry: &i64| {
        u16::try_from(entry).map_err(|_| format!("{entry} is not an element of {}", code.field()))
    };
    let word = word.iter().map(element).collect::<Result<Vec<_>, _>>()?;
    code.check(&word, &mut vec![0; word.len()]).map_err(|error| match error {
        mindist::Error::InSubcode => "the word is a stabiliser, not a logical operator".into(),
        other => other.to_string(),
    })
}
