//! A quantum CSS code. Each side is the kernel of one matrix, outside the row space of the other.

use std::string::{String, ToString};
use std::{format, vec};

use super::describe::field_text;
use super::reduction::{Inspection, Reduced, Reduction, explain};
use crate::message::{Message, setting};
use crate::record::fields::Claim;
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Error, Field, Role, io};

#[derive(Debug)]
pub(super) struct Css {
    hx: AnyMatrix,
    hz: AnyMatrix,
    /// What the input file claims about dX and dZ. Its witnesses never reach the search.
    pub claims: [Option<io::Claim>; 2],
}

impl Css {
    /// `names` are those of the two matrices, for the messages.
    pub fn new(hx: AnyMatrix, hz: AnyMatrix, names: [&str; 2]) -> Result<Self, Message> {
        if hx.columns() != hz.columns() {
            return Err(Message::new(format!(
                "Hx and Hz have different lengths: {} has {} columns and {} has {}",
                names[0],
                hx.columns(),
                names[1],
                hz.columns()
            )));
        }
        if hx.field() != hz.field() {
            return Err(Message::new(format!(
                "Hx is over {} but Hz is over {}; give one field for both with {}",
                field_text(hx.field()),
                field_text(hz.field()),
                setting("field")
            )));
        }
        Ok(Self { hx, hz, claims: [None, None] })
    }

    /// The weight of a claim's witness, or why it is no logical operator.
    fn weigh_witness(&self, part: Part, claim: &io::Claim) -> Result<u32, String> {
        let mut entries = vec![0; self.length()];
        for &qubit in claim.support.as_ref().ok_or("it gives no witness")? {
            let entry = usize::try_from(qubit).ok().and_then(|qubit| entries.get_mut(qubit));
            *entry.ok_or_else(|| format!("there is no qubit {qubit}"))? ^= 1;
        }
        let inspection = self.reduce(part).inspect(&[Word::new(&entries, self.length())]);
        inspection.map_err(|error| error.to_string())?.weights.swap_remove(0)
    }
}

impl Reduction for Css {
    fn kind(&self) -> Kind {
        Kind::Css
    }

    fn field(&self) -> Field {
        self.hx.field()
    }

    fn length(&self) -> usize {
        self.hx.columns()
    }

    fn parts(&self) -> &'static [Part] {
        &[Part::X, Part::Z]
    }

    fn reduce(&self, part: Part) -> Reduced<'_> {
        let (checks, stabilizers) =
            if part == Part::X { (&self.hz, &self.hx) } else { (&self.hx, &self.hz) };
        Reduced { subcode: Some(stabilizers), ..Reduced::new(checks, Role::ParityCheck) }
    }

    fn inspect(&self, part: Part, words: &[Word]) -> Result<Inspection, Message> {
        self.reduce(part).inspect(words).map_err(|error| self.explain_error(part, error))
    }

    fn is_direct(&self) -> bool {
        true
    }

    fn explain_error(&self, part: Part, error: Error) -> Message {
        let Error::NotSubcode { row, check: Some(check) } = error else {
            return explain(error);
        };
        let (x, z) = if part == Part::X { (row + 1, check + 1) } else { (check + 1, row + 1) };
        Message::new(format!("row {x} of Hx and row {z} of Hz do not commute (rows count from 1)"))
    }

    fn claim(&self, part: Part) -> Option<Claim> {
        let claim = self.claims[usize::from(part == Part::Z)].as_ref()?;
        let claimed = match claim.weight {
            Some(weight) => format!("The file claims {} <= {weight}", part.symbol()),
            None => "The file claims a bound".into(),
        };
        let (valid, finding) = match self.weigh_witness(part, claim) {
            Ok(weight) if claim.weight.is_none_or(|claimed| weight <= claimed) => {
                (true, format!("{claimed}; its witness is a logical operator of weight {weight}."))
            }
            Ok(weight) => (false, format!("{claimed}, but its witness has weight {weight}.")),
            Err(fault) => (false, format!("{claimed}, but that is not borne out: {fault}.")),
        };
        Some(Claim { weight: claim.weight, valid, finding })
    }
}
