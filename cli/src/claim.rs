//! What an input file claims about its distance.

use crate::input::{Part, Subject};
use crate::result::Claim;
use crate::verify::weigh;

/// Checks the witness that the input file offers for one side. It never reaches the search.
pub fn check(subject: &Subject, part: Part) -> Option<Claim> {
    let Subject::Css { claims, .. } = subject else { return None };
    let claim = claims[usize::from(part == Part::Z)].as_ref()?;
    let weight =
        claim.support.as_ref().ok_or("it gives no witness".to_string()).and_then(|support| {
            let mut word = vec![0; subject.length()];
            for &qubit in support {
                *word.get_mut(qubit as usize).ok_or(format!("there is no qubit {qubit}"))? ^= 1;
            }
            subject
                .problem(part)
                .with_code(|code| weigh(code, &word))
                .map_err(|error| error.to_string())?
        });
    let claimed =
        claim.weight.map_or("a bound".into(), |weight| format!("{} <= {weight}", part.symbol()));
    let valid =
        weight.as_ref().is_ok_and(|&weight| claim.weight.is_none_or(|claimed| weight <= claimed));
    let finding = match weight {
        Ok(weight) if valid => format!(
            "The file claims {claimed}; its witness is a logical operator of weight {weight}."
        ),
        Ok(weight) => format!("The file claims {claimed}, but its witness has weight {weight}."),
        Err(fault) => format!("The file claims {claimed}, but that is not borne out: {fault}."),
    };
    Some(Claim { weight: claim.weight, valid, finding })
}
