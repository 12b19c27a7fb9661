//! Faults as the columns of one binary matrix, whose rows are detectors and then observables.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::vec;
use std::vec::Vec;

use crate::io::{ErrorModel, Target};
use crate::random::mix;
use crate::subject::algebra::Sparse;
use crate::{Error, Field};

/// The hash of a set of rows. That of a sum is the exclusive or of the hashes.
pub(super) fn hash(rows: &[u32]) -> u64 {
    rows.iter().fold(0, |hash, &row| hash ^ mix(0, row.into()))
}

/// A map whose keys are already hashes.
pub(super) type ByHash<T> = HashMap<u64, T, BuildHasherDefault<Unchanged>>;

#[derive(Default)]
pub(super) struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| mix(hash, byte.into()));
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = hash;
    }
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// The rows below this are detectors, in their order in the model.
    pub detectors: u32,
    pub rows: u32,
    starts: Vec<u32>,
    /// Rising within each column.
    entries: Vec<u32>,
    /// For each column, a fault of the flattened model that is exactly that, if there is one.
    pub faults: Vec<Option<u32>>,
}

impl Columns {
    fn new(detectors: u32, rows: u32) -> Self {
        Self { detectors, rows, starts: vec![0], entries: Vec::new(), faults: Vec::new() }
    }

    /// The faults that can happen and that flip something.
    pub fn of_model(model: &ErrorModel) -> Self {
        let numbering = Numbering::of(model);
        let mut columns = Self::new(numbering.detectors, numbering.rows);
        columns.entries.reserve_exact(numbering.entries);
        let (mut rows, mut index) = (Vec::new(), 0);
        model.each_fault(|fault| {
            rows.clear();
            rows.extend(fault.targets().map(|target| numbering.row(target)));
            cancel_pairs(&mut rows);
            if fault.can_happen() && !rows.is_empty() {
                columns.push(&rows, Some(index));
            }
            index += 1;
        });
        columns
    }

    fn push(&mut self, rows: &[u32], fault: Option<u32>) {
        self.entries.extend_from_slice(rows);
        self.starts.push(self.entries.len() as u32);
        self.faults.push(fault);
    }

    pub fn len(&self) -> usize {
        self.faults.len()
    }

    pub fn get(&self, column: usize) -> &[u32] {
        &self.entries[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    /// A column's detectors, and its observables.
    pub fn split(&self, column: usize) -> (&[u32], &[u32]) {
        let rows = self.get(column);
        rows.split_at(rows.partition_point(|&row| row < self.detectors))
    }

    pub fn is_graphlike(&self) -> bool {
        (0..self.len()).all(|column| self.split(column).0.len() <= 2)
    }

    /// The distinct nonzero parts into which the columns are cut by classes of rows. Rows of no
    /// class are dropped, and so are rows that are then zero.
    pub fn project(&self, class: impl Fn(u32) -> Option<u32>) -> Self {
        let (mut merger, mut classed, mut rows) = (Merger::new(self), Vec::new(), Vec::new());
        for column in 0..self.len() {
            classed.clear();
            classed.extend(self.get(column).iter().filter_map(|&row| Some((class(row)?, row))));
            classed.sort_unstable();
            for part in classed.chunk_by(|a, b| a.0 == b.0) {
                rows.clear();
                rows.extend(part.iter().map(|entry| entry.1));
                let is_whole = rows.len() == self.get(column).len();
                merger.add(&rows, self.faults[column].filter(|_| is_whole));
            }
        }
        merger.finish()
    }

    /// The distinct nonzero columns that are left when each detector is added to `image` of it.
    pub fn fold(&self, image: impl Fn(u32) -> u32) -> Self {
        let (mut merger, mut rows) = (Merger::new(self), Vec::new());
        for (detectors, observables) in (0..self.len()).map(|column| self.split(column)) {
            rows.clear();
            rows.extend(detectors.iter().map(|&row| image(row)).chain(observables.iter().copied()));
            cancel_pairs(&mut rows);
            if !rows.is_empty() {
                merger.add(&rows, None);
            }
        }
        merger.finish()
    }

    /// The matrix of the detectors, and that of the observables. They have at least one column.
    pub fn matrices(&self) -> Result<[Sparse; 2], Error> {
        let matrix = |rows: core::ops::Range<u32>| {
            let entries = (0..self.len()).flat_map(|column| {
                let inside = self.get(column).iter().filter(|row| rows.contains(row));
                inside.map(move |row| ((row - rows.start) as usize, column, 1))
            });
            Sparse::from_entries(Field::GF2, rows.len(), self.len().max(1), entries)
        };
        Ok([matrix(0..self.detectors)?, matrix(self.detectors..self.rows)?])
    }
}

/// Sorts a list, and leaves one of each number that it has an odd number of times.
fn cancel_pairs(rows: &mut Vec<u32>) {
    rows.sort_unstable();
    let mut kept = 0;
    for index in 0..rows.len() {
        if kept > 0 && rows[kept - 1] == rows[index] {
            kept -= 1;
        } else {
            rows[kept] = rows[index];
            kept += 1;
        }
    }
    rows.truncate(kept);
}

/// Collects distinct columns.
struct Merger {
    columns: Columns,
    places: ByHash<u32>,
}

impl Merger {
    fn new(like: &Columns) -> Self {
        Self { columns: Columns::new(like.detectors, like.rows), places: ByHash::default() }
    }

    fn add(&mut self, rows: &[u32], fault: Option<u32>) {
        let mut key = hash(rows);
        loop {
            let place = *self.places.entry(key).or_insert(self.columns.len() as u32) as usize;
            if place == self.columns.len() {
                return self.columns.push(rows, fault);
            }
            if self.columns.get(place) == rows {
                self.columns.faults[place] = self.columns.faults[place].or(fault);
                return;
            }
            key = mix(key, 1);
        }
    }

    /// Closes the gaps that zero rows leave.
    fn finish(self) -> Columns {
        let mut columns = self.columns;
        let mut below = vec![0; columns.rows as usize + 1];
        columns.entries.iter().for_each(|&row| below[row as usize + 1] = 1);
        (0..columns.rows as usize).for_each(|row| below[row + 1] += below[row]);
        for row in columns.entries.iter_mut().chain([&mut columns.detectors, &mut columns.rows]) {
            *row = below[*row as usize];
        }
        columns
    }
}

/// Gives each target a row, in order.
struct Numbering {
    detectors: u32,
    rows: u32,
    entries: usize,
    /// Every target, if their own numbers are too far apart to serve.
    listed: Option<Vec<Target>>,
}

impl Numbering {
    fn of(model: &ErrorModel) -> Self {
        let (mut counts, mut entries) = ([0; 2], 0);
        model.each_fault(|fault| {
            for target in fault.targets() {
                let count = &mut counts[usize::from(!target.is_detector())];
                (*count, entries) = (u64::max(*count, target.number() + 1), entries + 1);
            }
        });
        if counts[0] + counts[1] <= entries as u64 {
            let (detectors, rows) = (counts[0] as u32, (counts[0] + counts[1]) as u32);
            return Self { detectors, rows, entries, listed: None };
        }
        let mut listed = Vec::with_capacity(entries);
        model.each_fault(|fault| listed.extend(fault.targets()));
        listed.sort_unstable();
        listed.dedup();
        let detectors = listed.partition_point(|target| target.is_detector()) as u32;
        Self { detectors, rows: listed.len() as u32, entries, listed: Some(listed) }
    }

    fn row(&self, target: Target) -> u32 {
        match &self.listed {
            Some(listed) => listed.partition_point(|&other| other < target) as u32,
            None if target.is_detector() => target.number() as u32,
            None => self.detectors + target.number() as u32,
        }
    }
}
