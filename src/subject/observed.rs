//! The words of a linear code on which some observable is nonzero.

use std::format;

use super::describe::field_text;
use super::reduction::{Inspection, Reduced, Reduction, explain};
use crate::message::{Message, setting};
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Field, Role};

#[derive(Debug)]
pub(super) struct Observed {
    pub checks: AnyMatrix,
    pub observables: AnyMatrix,
}

impl Observed {
    pub fn new(checks: AnyMatrix, observables: AnyMatrix) -> Result<Self, Message> {
        let fault = if checks.columns() != observables.columns() {
            let (ours, theirs) = (checks.columns(), observables.columns());
            format!("the checks have {ours} columns, but the observables have {theirs}")
        } else if checks.field() != observables.field() {
            format!(
                "the checks are over {} but the observables over {}; give one field for both with {}",
                field_text(checks.field()),
                field_text(observables.field()),
                setting("field")
            )
        } else {
            return Ok(Self { checks, observables });
        };
        Err(Message::new(fault))
    }
}

impl Reduction for Observed {
    fn kind(&self) -> Kind {
        Kind::Linear
    }

    fn field(&self) -> Field {
        self.checks.field()
    }

    fn length(&self) -> usize {
        self.checks.columns()
    }

    fn reduce(&self, _part: Part) -> Reduced<'_> {
        let code = Reduced::new(&self.checks, Role::ParityCheck);
        Reduced { observables: Some(&self.observables), ..code }
    }

    fn inspect(&self, part: Part, words: &[Word]) -> Result<Inspection, Message> {
        self.reduce(part).inspect(words).map_err(explain)
    }

    fn is_direct(&self) -> bool {
        true
    }
}
