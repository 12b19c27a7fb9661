//! The fewest faults that flip an observable and no detector. `docs/circuits.md` has the arguments.

mod bases;
mod columns;
mod rounds;

use std::collections::BTreeSet;
use std::format;
use std::string::String;
use std::vec::Vec;

use self::bases::{exact_bases, likely_bases};
use self::columns::Columns;
use self::rounds::Rounds;
use super::algebra::Sparse;
use super::reduction::{Inspection, Reduced, Reduction, Relaxation, explain};
use crate::io::ErrorModel;
use crate::message::Message;
use crate::record::kind::{Kind, Part};
use crate::record::text::{counted, grouped};
use crate::record::word::Word;
use crate::{AnyMatrix, Error, Field, Role};

/// A model that only gives a bound is worth solving if it has no more than one column in so many.
/// Under depolarizing noise a basis has one in seven, and folding ten rounds leaves one in twenty.
const BASIS_GAIN: usize = 3;
const FOLD_GAIN: usize = 8;
/// The report lists no more faults than this.
const MOST_LISTED: usize = 200;

/// The detectors and the observables of some columns.
#[derive(Debug)]
struct Matrices([AnyMatrix; 2]);

impl Matrices {
    fn of(columns: &Columns) -> Result<Self, Error> {
        Ok(Self(columns.matrices()?.map(AnyMatrix::from)))
    }

    fn reduced(&self) -> Reduced<'_> {
        Reduced { observables: Some(&self.0[1]), ..Reduced::new(&self.0[0], Role::ParityCheck) }
    }
}

#[derive(Debug)]
pub(super) struct Circuit {
    model: ErrorModel,
    /// A model with the same distance, and for each of its columns the fault that it is.
    exact: Matrices,
    faults: Vec<u32>,
    windows: Option<Sparse>,
    /// Smaller models, whose distances are no greater: one basis, and one with time folded.
    basis: Option<Matrices>,
    folded: Option<Matrices>,
    pub account: Vec<Message>,
}

impl Circuit {
    pub fn new(model: ErrorModel) -> Result<Self, Error> {
        let (exact, is_split, mut account) = reduce_exactly(&model);
        let faults = exact.faults.iter().flatten().copied().collect();
        let (windows, basis, folded) = (None, None, None);
        let mut circuit = Self {
            model,
            exact: Matrices::of(&exact)?,
            faults,
            windows,
            basis,
            folded,
            account: Vec::new(),
        };
        // Shortest cycles leave nothing to gain on a graph.
        if !exact.is_graphlike() {
            account.extend(circuit.find_windows(&exact)?);
            let basis = (!is_split).then(|| circuit.likely_basis(&exact)).flatten();
            account.extend(circuit.relax(&exact, basis)?);
        }
        Ok(Self { account, ..circuit })
    }

    fn find_windows(&mut self, exact: &Columns) -> Result<Option<Message>, Error> {
        let rounds = Rounds::of(exact);
        let windows = rounds.windows();
        if windows.is_empty() {
            return Ok(None);
        }
        let entries = windows
            .iter()
            .enumerate()
            .flat_map(|(row, window)| window.iter().map(move |&column| (row, column as usize, 1)));
        self.windows = Some(Sparse::from_entries(Field::GF2, windows.len(), exact.len(), entries)?);
        let windows = counted(windows.len() as u64, "distinct window");
        Ok(Some(Message::new(format!("{} rounds give {windows}", rounds.count()))))
    }

    /// The observables' bases alone, where that is not exact.
    fn likely_basis(&self, exact: &Columns) -> Option<Columns> {
        let mut probabilities = Vec::with_capacity(self.model.faults);
        self.model.each_fault(|fault| probabilities.push(fault.probability as f32));
        let bases = likely_bases(exact, |column| probabilities[self.faults[column] as usize]);
        let basis = Some(exact.project(|row| bases[row as usize]));
        basis.filter(|basis| BASIS_GAIN * basis.len() <= exact.len())
    }

    fn relax(&mut self, exact: &Columns, basis: Option<Columns>) -> Result<Option<Message>, Error> {
        let smallest = basis.as_ref().unwrap_or(exact);
        let folded = (!smallest.is_graphlike()).then(|| Rounds::of(smallest).folded());
        let folded = folded.filter(|folded| FOLD_GAIN * folded.len() <= smallest.len());
        self.folded = folded.as_ref().map(Matrices::of).transpose()?;
        self.basis = basis.as_ref().map(Matrices::of).transpose()?;
        Ok(basis.map(|basis| {
            let fault = "not all of which are errors of the model, so it only gives a lower bound";
            Message::new(format!("one basis has {}, {fault}", size(&basis)))
        }))
    }

    /// The number of faults, if together they flip an observable and no detector of the model as
    /// it was written.
    fn weigh(&self, word: &Word) -> Result<u32, String> {
        let mut flipped = BTreeSet::new();
        for &index in &word.support {
            let fault = self.model.fault(index).ok_or(format!("there is no error {index}"))?;
            if !fault.can_happen() {
                return Err(format!("error {index} has probability 0"));
            }
            for target in fault.targets() {
                if !flipped.insert(target) {
                    flipped.remove(&target);
                }
            }
        }
        match flipped.first() {
            Some(target) if target.is_detector() => Err(format!("the faults flip {target}")),
            Some(_) => Ok(word.weight()),
            None => Err("the faults flip no observable".into()),
        }
    }
}

/// The smallest model that is verified to have the same distance, whether its bases were told
/// apart, and what was done.
fn reduce_exactly(model: &ErrorModel) -> (Columns, bool, Vec<Message>) {
    let all = Columns::of_model(model);
    let bases = exact_bases(&all);
    let split = Some(all.project(|row| bases[row as usize]));
    let exact = split.filter(|split| split.faults.iter().all(Option::is_some));
    let is_split = exact.is_some() && is_divided(&bases);
    let exact = exact.unwrap_or_else(|| all.project(|_| Some(0)));

    let mut lines = Vec::new();
    if let idle @ 1.. = model.faults - all.len() {
        let idle = grouped(idle as u64);
        lines.push(format!("errors left out, as they have p = 0 or flip nothing: {idle}"));
    }
    lines.push(match is_split {
        true => format!(
            "reduced exactly to {}: equal errors are merged, and each observable keeps its basis",
            size(&exact)
        ),
        false => format!("reduced exactly to {}: equal errors are merged", size(&exact)),
    });
    (exact, is_split, lines.into_iter().map(Message::new).collect())
}

/// Whether no one observed basis has nearly all the rows, as it has if a fault joins X and Z.
fn is_divided(bases: &[Option<u32>]) -> bool {
    let last = bases.last().copied().flatten();
    10 * bases.iter().filter(|&&basis| basis == last).count() < 9 * bases.len()
}

fn size(columns: &Columns) -> String {
    let detectors = counted(columns.detectors.into(), "detector");
    format!("{} on {detectors}", counted(columns.len() as u64, "column"))
}

impl Reduction for Circuit {
    fn kind(&self) -> Kind {
        Kind::Circuit
    }

    fn field(&self) -> Field {
        Field::GF2
    }

    fn length(&self) -> usize {
        self.model.faults
    }

    fn dimension(&self, _reduced: usize) -> usize {
        self.model.observables
    }

    fn reduce(&self, _part: Part) -> Reduced<'_> {
        Reduced { windows: self.windows.as_ref().map(Sparse::view), ..self.exact.reduced() }
    }

    fn relaxations(&self) -> Vec<Relaxation<'_>> {
        let all = [(&self.folded, "time folded", false), (&self.basis, "one basis", true)];
        let present = all.into_iter().filter_map(|(matrices, name, is_close)| {
            Some(Relaxation { reduced: matrices.as_ref()?.reduced(), name, is_close })
        });
        present.collect()
    }

    fn lift(&self, _part: Part, word: &[u16]) -> Word {
        let used = self.faults.iter().zip(word).filter(|&(_, &entry)| entry != 0);
        let mut faults: Vec<u32> = used.map(|(&fault, _)| fault).collect();
        faults.sort_unstable();
        Word { support: faults.iter().map(|&fault| fault as usize).collect(), ..Word::default() }
    }

    fn inspect(&self, _part: Part, words: &[Word]) -> Result<Inspection, Message> {
        let weights: Vec<_> = words.iter().map(|word| self.weigh(word)).collect();
        let has_word = weights.iter().any(Result::is_ok)
            || self.exact.reduced().inspect(&[]).map_err(explain)?.has_word;
        Ok(Inspection { dimension: self.model.observables, has_word, weights })
    }

    fn explain_word(&self, word: &Word) -> Vec<String> {
        let line = |&index: &usize| {
            let fault = self.model.fault(index)?;
            Some(match fault.line {
                0 => format!("{index}: {fault}"),
                line => format!("{index}: {fault}  # line {line}"),
            })
        };
        let mut lines: Vec<_> = word.support.iter().take(MOST_LISTED).filter_map(line).collect();
        let rest = word.support.len().saturating_sub(MOST_LISTED);
        lines.extend((rest > 0).then(|| format!("and {rest} more")));
        lines
    }
}
