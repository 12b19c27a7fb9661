//! A detector error model, with its `repeat` blocks still rolled up.

use core::fmt;
use core::ops::Range;
use std::vec::Vec;

use crate::matrix::AnyMatrix;
use crate::sorting::sort_by_number;

/// A detector, an observable, or Stim's `^`. They sort in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Target(u64);

impl Target {
    /// Every detector's number is below this, also once shifted.
    pub const DETECTORS: u64 = 1 << 62;
    pub const SEPARATOR: Self = Self(u64::MAX);

    pub fn detector(number: u64) -> Self {
        Self(number)
    }

    pub fn observable(number: u32) -> Self {
        Self(Self::DETECTORS + u64::from(number))
    }

    pub fn is_detector(self) -> bool {
        self.0 < Self::DETECTORS
    }

    /// Its number among the detectors, or among the observables.
    pub fn number(self) -> u64 {
        self.0 % Self::DETECTORS
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SEPARATOR => f.write_str("^"),
            target if target.is_detector() => write!(f, "D{}", target.number()),
            target => write!(f, "L{}", target.number()),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) enum Instruction {
    /// Its targets are shifted as in the first pass through every block around it.
    Error { line: u32, probability: f64, targets: Range<u32> },
    /// It has at least two passes and one fault, so the limit on faults also limits the nesting.
    Repeat { body: Vec<Instruction>, passes: u32, faults_per_pass: u32, shift_per_pass: u64 },
}

impl Instruction {
    fn faults(&self) -> usize {
        match *self {
            Self::Error { .. } => 1,
            Self::Repeat { passes, faults_per_pass, .. } => (passes * faults_per_pass) as usize,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ErrorModel {
    pub(super) instructions: Vec<Instruction>,
    pub(super) targets: Vec<Target>,
    /// The `error` instructions of the flattened model.
    pub faults: usize,
    /// One more than the greatest observable that is named.
    pub observables: usize,
}

/// One `error` instruction of the flattened model.
#[derive(Clone, Copy)]
pub(crate) struct Fault<'a> {
    /// Its line in the file, or 0 for a column of a matrix.
    pub line: u32,
    pub probability: f64,
    targets: &'a [Target],
    shift: u64,
}

impl Fault<'_> {
    fn written(&self) -> impl Iterator<Item = Target> {
        let shifted = |target: &Target| Target(target.0 + self.shift);
        self.targets.iter().map(move |t| if t.is_detector() { shifted(t) } else { *t })
    }

    /// What it flips. A target that comes twice is flipped back.
    pub fn targets(&self) -> impl Iterator<Item = Target> {
        self.written().filter(|&target| target != Target::SEPARATOR)
    }

    pub fn can_happen(&self) -> bool {
        self.probability > 0.0
    }
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.probability) {
            (0, _) => f.write_str("flips")?,
            (_, small @ ..1e-6) => write!(f, "error({small:e})")?,
            (_, probability) => write!(f, "error({probability})")?,
        }
        self.written().try_for_each(|target| write!(f, " {target}"))
    }
}

impl ErrorModel {
    /// A fault for each column of two binary matrices of the same length.
    pub fn of_matrices(detectors: &AnyMatrix, observables: &AnyMatrix) -> Self {
        let mut entries = Vec::new();
        let mut add = |matrix: &AnyMatrix, target: fn(usize) -> Target| {
            for row in 0..matrix.rows() {
                entries.extend(matrix.row(row).iter().map(|&(column, _)| (column, target(row))));
            }
        };
        add(detectors, |row| Target::detector(row as u64));
        add(observables, |row| Target::observable(row as u32));
        sort_by_number(&mut entries, |&(column, _)| column as u64);
        let start = |column| entries.partition_point(|entry| entry.0 < column) as u32;
        let fault = |column| {
            let targets = start(column)..start(column + 1);
            Instruction::Error { line: 0, probability: 1.0, targets }
        };
        Self {
            instructions: (0..detectors.columns()).map(fault).collect(),
            targets: entries.iter().map(|entry| entry.1).collect(),
            faults: detectors.columns(),
            observables: observables.rows(),
        }
    }

    /// Visits the faults of the flattened model, in order.
    pub fn each_fault(&self, mut visit: impl FnMut(Fault)) {
        self.walk(&self.instructions, 0, &mut visit);
    }

    fn walk(&self, instructions: &[Instruction], shift: u64, visit: &mut impl FnMut(Fault)) {
        for instruction in instructions {
            match *instruction {
                Instruction::Error { line, probability, ref targets } => {
                    visit(Fault { line, probability, targets: self.targets(targets), shift });
                }
                Instruction::Repeat { ref body, passes, shift_per_pass, .. } => {
                    for pass in 0..u64::from(passes) {
                        self.walk(body, shift + pass * shift_per_pass, visit);
                    }
                }
            }
        }
    }

    /// The fault with this index in the flattened model.
    pub fn fault(&self, mut index: usize) -> Option<Fault<'_>> {
        let (mut instructions, mut shift) = (self.instructions.iter(), 0);
        loop {
            let instruction = instructions.next()?;
            match *instruction {
                _ if index >= instruction.faults() => index -= instruction.faults(),
                Instruction::Error { line, probability, ref targets } => {
                    return Some(Fault {
                        line,
                        probability,
                        targets: self.targets(targets),
                        shift,
                    });
                }
                Instruction::Repeat { ref body, faults_per_pass, shift_per_pass, .. } => {
                    shift += (index / faults_per_pass as usize) as u64 * shift_per_pass;
                    (instructions, index) = (body.iter(), index % faults_per_pass as usize);
                }
            }
        }
    }

    fn targets(&self, range: &Range<u32>) -> &[Target] {
        &self.targets[range.start as usize..range.end as usize]
    }
}
