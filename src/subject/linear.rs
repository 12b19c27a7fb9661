//! A classical linear code, which is its own reduction.

use super::reduction::{Inspection, Reduced, Reduction, explain};
use crate::message::Message;
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Field, Role};

#[derive(Debug)]
pub(super) struct Linear {
    pub matrix: AnyMatrix,
    pub role: Role,
}

impl Reduction for Linear {
    fn kind(&self) -> Kind {
        Kind::Linear
    }

    fn field(&self) -> Field {
        self.matrix.field()
    }

    fn length(&self) -> usize {
        self.matrix.columns()
    }

    fn reduce(&self, _part: Part) -> Reduced<'_> {
        Reduced::new(&self.matrix, self.role)
    }

    fn inspect(&self, part: Part, words: &[Word]) -> Result<Inspection, Message> {
        self.reduce(part).inspect(words).map_err(explain)
    }

    fn is_direct(&self) -> bool {
        true
    }

    fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        Some((&self.matrix, self.role))
    }
}
