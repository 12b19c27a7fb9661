//! Stim's detector error models, in the grammar of Stim 1.16.

use std::format;
use std::vec::Vec;

use crate::io::error::{ReadError, Result, quote};
use crate::io::error_model::{ErrorModel, Instruction, Target};
use crate::limits::MAX_SPARSE_LENGTH;
use crate::matrix::check_sparse_limits;

/// The instructions that only a model has. A circuit has `detector` and `repeat` too.
const OF_MODELS: [&str; 3] = ["error", "logical_observable", "shift_detectors"];
/// Instructions of circuits that no title of a matrix starts with.
const OF_CIRCUITS: [&str; 8] = [
    "qubit_coords",
    "observable_include",
    "depolarize1",
    "depolarize2",
    "x_error",
    "z_error",
    "cx",
    "cnot",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StimFile {
    Model,
    Circuit,
}

/// Which of Stim's files this is, if it starts like one.
pub fn recognise(text: &str) -> Option<StimFile> {
    let mut is_model_so_far = true;
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    for line in lines.filter(|line| !line.starts_with(['#', '}'])) {
        let (name, rest) = split_name(line);
        let is_in = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        let is_instruction = rest.is_empty() || rest.starts_with(['(', '[', ' ', '\t']);
        if !name.starts_with(char::is_alphabetic) || !is_instruction {
            return None;
        }
        let has_operand = rest.starts_with(['(', '[']) || rest.split_whitespace().count() == 1;
        if is_model_so_far && is_in(&OF_MODELS) && has_operand {
            return Some(StimFile::Model);
        }
        let has_qubit = rest.trim_start().starts_with(|c: char| c == '(' || c.is_ascii_digit());
        if (is_in(&OF_CIRCUITS) && has_qubit) || rest.contains(" rec[-") {
            return Some(StimFile::Circuit);
        }
        is_model_so_far &= is_in(&["detector", "repeat"]);
    }
    // A circuit without noise has a model of detectors alone.
    let has_detector = |line: &str| line.trim_start().starts_with("detector");
    (is_model_so_far && text.lines().any(has_detector)).then_some(StimFile::Model)
}

fn split_name(line: &str) -> (&str, &str) {
    line.split_at(line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len()))
}

/// How much of the flattened model precedes a place, in the first pass of the blocks around it.
#[derive(Clone, Copy, Default)]
struct Extent {
    faults: u64,
    targets: u64,
    shift: u64,
}

/// A `repeat` block that has not been closed.
struct Block {
    line: usize,
    passes: u64,
    first_instruction: usize,
    before: Extent,
}

#[derive(Default)]
struct Parser {
    model: ErrorModel,
    blocks: Vec<Block>,
    /// How many of those have no pass at all.
    skipped: usize,
    extent: Extent,
}

pub fn read(text: &str) -> Result<ErrorModel> {
    let mut parser = Parser::default();
    for (line, mut rest) in (1..).zip(text.lines()) {
        // A brace may have an instruction after it.
        while !rest.trim_start().is_empty() {
            rest = parser.instruction(rest.trim_start(), line).map_err(|error| error.on(line))?;
        }
    }
    match parser.blocks.last() {
        Some(block) => Err(ReadError::at(block.line, "this repeat block is never closed")),
        None => Ok(ErrorModel { faults: parser.extent.faults as usize, ..parser.model }),
    }
}

impl Parser {
    /// Reads one instruction or closing brace, and returns the rest of the line.
    fn instruction<'a>(&mut self, text: &'a str, line: usize) -> Result<&'a str> {
        if text.starts_with('#') {
            return Ok("");
        }
        if let Some(rest) = text.strip_prefix('}') {
            return self.close().map(|()| rest);
        }
        let (name, rest) = split_name(text);
        let (_tag, rest) = enclosed(rest, '[', ']')?;
        let (arguments, rest) = enclosed(rest, '(', ')')?;
        let operands = rest.split_once('#').map_or(rest, |(operands, _)| operands);
        let is = |known: &str| name.eq_ignore_ascii_case(known);
        if is("error") {
            self.error(arguments, operands, line)?;
        } else if is("detector") {
            expect(target(operands.trim())?.is_detector(), operands, "a detector")?;
        } else if is("logical_observable") {
            let observable = self.note(target(operands.trim())?);
            expect(!observable.is_detector(), operands, "an observable")?;
        } else if is("shift_detectors") {
            self.extent.shift = shifted(self.extent.shift, number(operands.trim())?)?;
        } else if is("repeat") {
            let brace = operands.find('{').ok_or(ReadError::new("repeat needs a { on its line"))?;
            self.open(number(operands[..brace].trim())?, line);
            return Ok(&rest[brace + 1..]);
        } else {
            expect(false, text, "an instruction of a detector error model")?;
        }
        Ok("")
    }

    fn error(&mut self, arguments: &str, operands: &str, line: usize) -> Result<()> {
        let probability = arguments.trim().parse().unwrap_or(f64::NAN);
        expect((0.0..=1.0).contains(&probability), arguments, "a probability from 0 to 1")?;
        let first = self.model.targets.len();
        for word in operands.split_ascii_whitespace() {
            let target = match word {
                "^" => Target::SEPARATOR,
                _ => self.note(target(word)?),
            };
            self.model.targets.push(match target.is_detector() {
                true => Target::detector(shifted(target.number(), self.extent.shift)?),
                false => target,
            });
        }
        let written = &self.model.targets[first..];
        if !written.is_empty() && written.split(|&t| t == Target::SEPARATOR).any(<[_]>::is_empty) {
            return Err(ReadError::new("a ^ must stand between two targets"));
        }
        if self.skipped > 0 {
            self.model.targets.truncate(first);
            return Ok(());
        }
        self.extent.faults += 1;
        self.extent.targets += written.len() as u64;
        let targets = first as u32..self.model.targets.len() as u32;
        self.model.instructions.push(Instruction::Error {
            line: line as u32,
            probability,
            targets,
        });
        self.check_limits()
    }

    fn note(&mut self, target: Target) -> Target {
        if !target.is_detector() {
            let count = usize::try_from(target.number() + 1).unwrap_or(usize::MAX);
            self.model.observables = self.model.observables.max(count);
        }
        target
    }

    fn open(&mut self, passes: u64, line: usize) {
        let first_instruction = self.model.instructions.len();
        self.blocks.push(Block { line, passes, first_instruction, before: self.extent });
        self.skipped += usize::from(passes == 0);
    }

    fn close(&mut self) -> Result<()> {
        let block = self.blocks.pop().ok_or(ReadError::new("this } closes no repeat block"))?;
        let Block { line, passes, before, .. } = block;
        self.skipped -= usize::from(passes == 0);
        let (faults, shift) =
            (self.extent.faults - before.faults, self.extent.shift - before.shift);
        let unrolled = |before: u64, each: u64| before.saturating_add(each.saturating_mul(passes));
        self.extent = Extent {
            faults: unrolled(before.faults, faults),
            targets: unrolled(before.targets, self.extent.targets - before.targets),
            shift: unrolled(before.shift, shift),
        };
        self.check_limits().and(shifted(self.extent.shift, 0)).map_err(|error| error.on(line))?;
        if passes > 1 && faults > 0 {
            let body = self.model.instructions.split_off(block.first_instruction);
            self.model.instructions.push(Instruction::Repeat {
                body,
                passes: passes as u32,
                faults_per_pass: faults as u32,
                shift_per_pass: shift,
            });
        }
        Ok(())
    }

    fn check_limits(&self) -> Result<()> {
        let targets = usize::try_from(self.extent.targets).unwrap_or(usize::MAX);
        if self.extent.faults > MAX_SPARSE_LENGTH as u64 {
            let fault = format!("the model unrolls past the limit of {MAX_SPARSE_LENGTH} errors");
            return Err(ReadError::limit(fault));
        }
        check_sparse_limits(0, 0, targets)
            .map_err(|_| ReadError::limit("the model unrolls past the limit of 2 GiB of targets"))
    }
}

/// What is between two brackets at the start of a text, if they are there, and what follows.
fn enclosed(text: &str, open: char, close: char) -> Result<(&str, &str)> {
    match text.strip_prefix(open) {
        Some(rest) => {
            rest.split_once(close).ok_or_else(|| ReadError::new(format!("a {close} is missing")))
        }
        None => Ok(("", text)),
    }
}

fn target(word: &str) -> Result<Target> {
    let target = match word.split_at_checked(1) {
        Some(("D" | "d", digits)) => {
            number(digits).ok().filter(|&id| id < Target::DETECTORS).map(Target::detector)
        }
        Some(("L" | "l", digits)) => {
            number(digits).ok().and_then(|id| id.try_into().ok()).map(Target::observable)
        }
        _ => None,
    };
    target.ok_or_else(|| is_not(word, "a target such as D3 or L0"))
}

fn number(text: &str) -> Result<u64> {
    let parsed = text.parse().ok().filter(|_| !text.starts_with('+'));
    parsed.ok_or_else(|| is_not(text, "a whole number below 2^64"))
}

/// A written detector and the total shift each stay below half the range, so their sum fits.
fn shifted(number: u64, shift: u64) -> Result<u64> {
    let sum = number.checked_add(shift).filter(|&sum| sum < Target::DETECTORS / 2);
    sum.ok_or_else(|| ReadError::limit("a detector's number is past the limit of 2^61"))
}

fn expect(holds: bool, text: &str, wanted: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(is_not(text, wanted)) }
}

fn is_not(text: &str, wanted: &str) -> ReadError {
    ReadError::new(format!("{} is not {wanted}", quote(text.trim())))
}
