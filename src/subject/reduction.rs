//! What a kind of problem must provide. `docs/architecture.md` shows how to add one.

use core::fmt::Debug;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use crate::code::forms::Forms;
use crate::matrix::SparseView;
use crate::message::{Message, setting};
use crate::record::fields::Claim;
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Error, Field, Problem, Role};

/// A user's problem, reduced to the lightest word of a linear code outside a subcode.
pub(crate) trait Reduction: Debug + Send + Sync {
    fn kind(&self) -> Kind;

    fn field(&self) -> Field;

    /// The record's n: the positions that a word's weight counts.
    fn length(&self) -> usize;

    /// The record's k, given the dimension of the reduced problem.
    fn dimension(&self, reduced: usize) -> usize {
        reduced
    }

    /// The whole distance, or the two sides whose minimum it is.
    fn parts(&self) -> &'static [Part] {
        &[Part::Whole]
    }

    /// The problem whose distance is `scale` times that of a part.
    fn reduce(&self, part: Part) -> Reduced<'_>;

    /// For a problem of one part, the cheapest first.
    fn relaxations(&self) -> Vec<Relaxation<'_>> {
        Vec::new()
    }

    fn scale(&self) -> u32 {
        1
    }

    /// The way back from a word of the reduced problem.
    fn lift(&self, _part: Part, word: &[u16]) -> Word {
        Word::new(word, self.length())
    }

    /// Checks words against what the user gave, without relying on the reduction. The error is for
    /// input that is no problem of this kind.
    fn inspect(&self, part: Part, words: &[Word]) -> Result<Inspection, Message>;

    /// Whether the reduced problem is the user's own matrices, against which the solver has already
    /// checked its words. Otherwise a run inspects every word that it lifts.
    fn is_direct(&self) -> bool {
        false
    }

    /// Lines that the report shows below a word.
    fn explain_word(&self, _word: &Word) -> Vec<String> {
        Vec::new()
    }

    /// Puts an error about a part's reduced problem in the user's terms.
    fn explain_error(&self, _part: Part, error: Error) -> Message {
        explain(error)
    }

    /// What the input claims about a part, checked.
    fn claim(&self, _part: Part) -> Option<Claim> {
        None
    }

    /// The one matrix that is the whole input, if there is one.
    fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        None
    }
}

/// A code, and perhaps a subcode whose words do not count.
#[derive(Clone, Copy)]
pub(crate) struct Reduced<'a> {
    pub matrix: &'a AnyMatrix,
    pub role: Role,
    pub subcode: Option<&'a AnyMatrix>,
    /// With parity checks: only the words on which one of these rows is nonzero count.
    pub observables: Option<&'a AnyMatrix>,
    /// Sets of columns in which light words are likely, one to a row.
    pub windows: Option<SparseView<'a>>,
    /// Above one if the code is the image of a [`Simplex`](super::simplex::Simplex) of this size.
    pub block: usize,
}

/// A smaller problem, whose distance is a lower bound.
pub(crate) struct Relaxation<'a> {
    pub reduced: Reduced<'a>,
    /// Such as "one basis".
    pub name: &'static str,
    /// Whether its distance is likely to be the same, so that it deserves a whole proof.
    pub is_close: bool,
}

/// What the user's input says about itself and about some words.
pub(crate) struct Inspection {
    /// The record's k.
    pub dimension: usize,
    /// Whether any word counts, so that the distance is defined.
    pub has_word: bool,
    /// The weight of each word, or why it does not count.
    pub weights: Vec<Result<u32, String>>,
}

pub(crate) fn explain(error: Error) -> Message {
    match error {
        Error::Workspace { .. } => {
            Message::new(format!("{error}; raise the limit with {}", setting("memory")))
        }
        _ => Message::new(error),
    }
}

impl<'a> Reduced<'a> {
    pub fn new(matrix: &'a AnyMatrix, role: Role) -> Self {
        Self { matrix, role, subcode: None, observables: None, windows: None, block: 1 }
    }

    pub fn problem(self) -> Problem<'a> {
        let problem = Problem::of_any(self.matrix, self.role).in_blocks(self.block);
        let problem = self.subcode.map_or(problem, |subcode| problem.outside_any(subcode));
        let problem = self.observables.map_or(problem, |rows| problem.observed_by(rows));
        self.windows.map_or(problem, |windows| problem.with_windows(windows))
    }

    /// The inspection for a reduction that is direct.
    pub fn inspect(self, words: &[Word]) -> Result<Inspection, Error> {
        let inspect = |code: Forms| Inspection {
            dimension: code.dimension(),
            has_word: code.dimension() > 0,
            weights: words.iter().map(|word| weigh(code, word)).collect(),
        };
        self.problem().with_any_form(inspect)
    }
}

fn weigh(code: Forms, word: &Word) -> Result<u32, String> {
    let entries = elements(word, code.size().field)?;
    code.check(&entries, &mut vec![0; entries.len()]).map_err(|error| match error {
        Error::InSubcode => "the word is a stabiliser, not a logical operator".into(),
        other => other.to_string(),
    })
}

/// The entries of a word, if it has them and they are elements of the field.
pub(crate) fn elements(word: &Word, field: Field) -> Result<Vec<u16>, String> {
    let element = |&entry: &i64| {
        let value = u16::try_from(entry).ok().filter(|&value| u32::from(value) < field.order());
        value.ok_or_else(|| format!("{entry} is not an element of {field}"))
    };
    word.entries.as_ref().ok_or("the result lacks a codeword")?.iter().map(element).collect()
}
