//! Stabilizer and subsystem codes. `docs/quantum.md` has the arguments.

mod group;

use std::string::String;
use std::vec::Vec;
use std::{format, vec};

use self::group::{Group, half};
use super::algebra::{Sparse, kernel_basis};
use super::reduction::{Inspection, Reduced, Reduction, elements, explain};
use super::simplex::Simplex;
use crate::matrix::symplectic::anticommuting_pair;
use crate::message::{Message, setting};
use crate::record::kind::{Kind, Part};
use crate::record::word::Word;
use crate::{AnyMatrix, Error, Field, Role};

/// Checks are sparse if on average they have no more entries than this, and act on no more than
/// this share of the qudits. Heavier ones make clusters branch more widely than enumeration does.
const SPARSE_ENTRIES: usize = 24;
const SPARSE_SHARE: usize = 4;
/// Past this many qudits the dense methods are too slow to matter.
const MOST_DENSE_QUDITS: usize = 4096;
/// Past this order a qudit is no symbol of a field, and a proof on the images gets nowhere.
const LARGEST_DENSE_FIELD: u32 = 256;

/// A linear code with the same distance, up to a scale.
#[derive(Debug)]
enum Form {
    /// For dX and for dZ: the checks, and the operators that do not count.
    Css([(AnyMatrix, AnyMatrix); 2]),
    /// The images of the operators that commute with the centre, and of those that do not count.
    Images { simplex: Simplex, generator: AnyMatrix, subcode: Option<AnyMatrix> },
    /// A column for each Pauli operator on one qudit, up to scalars.
    Paulis { simplex: Simplex, checks: AnyMatrix, subcode: AnyMatrix },
}

#[derive(Debug)]
pub(super) struct Stabilizer {
    given: AnyMatrix,
    kind: Kind,
    group: Group,
    form: Form,
}

impl Stabilizer {
    /// The rows are [X | Z]. Unless they are gauge operators, they must commute.
    pub fn new(given: AnyMatrix, is_gauge: bool) -> Result<Self, Message> {
        if given.columns() == 0 || given.columns() % 2 == 1 {
            let columns = given.columns();
            return Err(Message::new(format!("[X | Z] cannot have {columns} columns")));
        }
        let generators = given.to_sparse().map_err(explain)?;
        let pair = anticommuting_pair(&generators);
        if let (Some((first, second)), false) = (pair, is_gauge) {
            return Err(Message::new(format!(
                "generators {} and {} do not commute (they count from 1); if these generate the \
                 gauge group of a subsystem code, give {}",
                first + 1,
                second + 1,
                setting("gauge")
            )));
        }
        let group = Group::new(generators, pair.is_none()).map_err(explain)?;
        let columns = given.field().order() + 1;
        let form = Form::of(&group).map_err(|error| {
            explain(error).within(format_args!("with {columns} columns for each qudit"))
        })?;
        let kind = if is_gauge { Kind::Subsystem } else { Kind::Stabilizer };
        Ok(Self { given, kind, group, form })
    }

    /// How the distance is found.
    pub fn account(&self) -> Vec<Message> {
        let method = match &self.form {
            Form::Css(_) => "it is a CSS code, so X and Z are solved apart".into(),
            Form::Paulis { .. } => "each Pauli error on one qudit is a column".into(),
            Form::Images { simplex, .. } => format!(
                "each qudit becomes {} columns, which multiplies weights by {}",
                simplex.scale() + 1,
                simplex.scale()
            ),
        };
        let definition = match (self.group.is_state(), self.group.is_abelian) {
            (true, _) => Some("k = 0, so the distance is the least weight in the stabilizer"),
            (_, false) => Some("the distance is the dressed one"),
            _ => None,
        };
        definition.map(String::from).into_iter().chain([method]).map(Message::new).collect()
    }

    fn word(&self, entries: &[u16]) -> Word {
        let n = self.length();
        let letter = |(x, z): (&u16, &u16)| ['I', 'X', 'Z', 'Y'][usize::from(x + 2 * z)];
        let is_binary = self.field() == Field::GF2;
        let operator = is_binary.then(|| entries.iter().zip(&entries[n..]).map(letter).collect());
        Word { operator, ..Word::new(entries, n) }
    }

    /// The entries of a word that has the right shape for a part.
    fn entries(&self, part: Part, word: &Word) -> Result<Vec<u16>, String> {
        let entries = elements(word, self.field())?;
        if entries.len() != 2 * self.length() {
            return Err(format!(
                "[X | Z] has {} entries, not {}",
                2 * self.length(),
                entries.len()
            ));
        }
        let (x, z) = entries.split_at(self.length());
        let forbidden = match part {
            Part::X => z,
            Part::Z => x,
            Part::Whole => &[],
        };
        if forbidden.iter().any(|&entry| entry != 0) {
            return Err("the operator is not of that side's type".into());
        }
        if word.operator.is_some() && word.operator != self.word(&entries).operator {
            return Err("the Pauli string is not that of the word".into());
        }
        Ok(entries)
    }
}

impl Form {
    fn of(group: &Group) -> Result<Self, Error> {
        let (n, Group { generators, checks, .. }) = (group.qudits(), group);
        if group.logical > 0 && group.is_css()? {
            let side = |which| -> Result<_, Error> {
                Ok((half(checks, which)?.into(), half(generators, which)?.into()))
            };
            return Ok(Self::Css([side(0)?, side(1)?]));
        }
        let simplex = Simplex::new(generators.field(), 2, n)?;
        let trivial = (!group.is_state()).then_some(generators);
        let most_entries = checks.rows() * SPARSE_ENTRIES.min(n / SPARSE_SHARE);
        let is_large = n > MOST_DENSE_QUDITS || generators.field().order() > LARGEST_DENSE_FIELD;
        if checks.entries() <= most_entries || is_large {
            let nothing = Sparse::from_entries(generators.field(), 0, 2 * n, [])?;
            let subcode = simplex.preimage(trivial.unwrap_or(&nothing))?.into();
            return Ok(Self::Paulis { checks: simplex.encode(checks)?.into(), subcode, simplex });
        }
        let generator = simplex.encode_densely(&kernel_basis(checks.clone())?)?;
        let subcode = trivial.map(|rows| simplex.encode_densely(rows)).transpose()?;
        Ok(Self::Images { simplex, generator, subcode })
    }
}

impl Reduction for Stabilizer {
    fn kind(&self) -> Kind {
        self.kind
    }

    fn field(&self) -> Field {
        self.given.field()
    }

    fn length(&self) -> usize {
        self.group.qudits()
    }

    fn dimension(&self, _reduced: usize) -> usize {
        self.group.logical
    }

    fn parts(&self) -> &'static [Part] {
        if matches!(self.form, Form::Css(_)) { &[Part::X, Part::Z] } else { &[Part::Whole] }
    }

    fn reduce(&self, part: Part) -> Reduced<'_> {
        let (checks, subcode) = match &self.form {
            Form::Images { generator, subcode, .. } => {
                let whole = Reduced::new(generator, Role::Generator);
                return Reduced { subcode: subcode.as_ref(), block: 2, ..whole };
            }
            Form::Paulis { checks, subcode, .. } => (checks, subcode),
            Form::Css(sides) => {
                let (checks, subcode) = &sides[usize::from(part == Part::Z)];
                (checks, subcode)
            }
        };
        Reduced { subcode: Some(subcode), ..Reduced::new(checks, Role::ParityCheck) }
    }

    fn scale(&self) -> u32 {
        if let Form::Images { simplex, .. } = &self.form { simplex.scale() } else { 1 }
    }

    fn lift(&self, part: Part, word: &[u16]) -> Word {
        self.word(&match &self.form {
            Form::Css(_) if part == Part::X => [word, &vec![0; word.len()]].concat(),
            Form::Css(_) => [&vec![0; word.len()], word].concat(),
            Form::Images { simplex, .. } => simplex.decode(word),
            Form::Paulis { simplex, .. } => simplex.sum(word),
        })
    }

    fn inspect(&self, part: Part, words: &[Word]) -> Result<Inspection, Message> {
        let shaped: Vec<_> = words.iter().map(|word| self.entries(part, word)).collect();
        let operators: Vec<_> = shaped.iter().map(|one| one.clone().unwrap_or_default()).collect();
        let verdicts = self.group.check(&operators).map_err(explain)?;
        let weights = shaped.into_iter().zip(verdicts).map(|(entries, verdict)| {
            entries.and_then(|entries| verdict.map(|()| self.word(&entries).weight()))
        });
        Ok(Inspection {
            dimension: self.group.logical,
            has_word: self.group.logical > 0 || self.group.is_state(),
            weights: weights.collect(),
        })
    }

    fn matrix(&self) -> Option<(&AnyMatrix, Role)> {
        Some((&self.given, Role::Generator))
    }
}
