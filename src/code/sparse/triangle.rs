//! The triangular part of a sparse matrix, which needs no elimination.

use mindist_kernels::Arena;

use super::lanes::Lanes;
use super::tanner::Tanner;
use crate::matrix::SparseView;

/// Columns in up to so many open rows wait in a stack for each count. Heavier ones are taken in
/// order, which costs a few more rows in the gap and no memory.
const STACKS: usize = 3;

/// What an echelon form makes of a column.
pub(super) mod status {
    pub const FREE: u8 = 0;
    pub const PIVOT: u8 = 1;
    /// Left out of the matrix.
    pub const ABSENT: u8 = 2;
}

/// Pivots such that no pivot's row holds an earlier pivot's column, and the other rows: the *gap*.
///
/// This is the approximate triangular form of Richardson and Urbanke. The gap of a random (3, 6)
/// code is about 2% of its length, and that of a repeat-accumulate code is empty.
#[derive(Debug)]
pub(super) struct Triangle<'a> {
    matrix: SparseView<'a>,
    /// The row of each pivot, and the number of its entry in the matrix.
    rows: &'a [u32],
    entries: &'a [u32],
    pub gap: &'a [u32],
}

/// The columns that are in the fewest rows still open.
struct Queue<'a> {
    /// The open rows of each column.
    degrees: &'a mut [u32],
    stacks: [(&'a mut [u32], usize); STACKS],
    /// No column before this one has an open row, unless it is in a stack.
    cursor: usize,
}

impl Queue<'_> {
    fn set(&mut self, column: usize, degree: u32) {
        self.degrees[column] = degree;
        if let Some((stack, height)) = self.stacks.get_mut((degree as usize).wrapping_sub(1)) {
            stack[*height] = column as u32;
            *height += 1;
        }
    }

    fn pop(&mut self) -> Option<usize> {
        for (stack, height) in &mut self.stacks {
            while *height > 0 {
                *height -= 1;
                if self.degrees[stack[*height] as usize] > 0 {
                    return Some(stack[*height] as usize);
                }
            }
        }
        self.cursor += self.degrees[self.cursor..].iter().position(|&degree| degree > 0)?;
        Some(self.cursor)
    }
}

impl<'a> Triangle<'a> {
    pub const fn arena_words(rows: usize) -> usize {
        2 * Arena::words::<u32>(rows)
    }

    /// The words that [`Triangle::new`] borrows besides.
    pub const fn scratch_words(rows: usize, columns: usize) -> usize {
        Arena::words::<u8>(rows) + (STACKS + 1) * Arena::words::<u32>(columns)
    }

    /// Chooses pivots among the free columns, and marks them.
    pub fn new(graph: &Tanner<'a>, columns: &mut [u8], arena: &mut Arena<'a>) -> Self {
        let (m, n, matrix) = (graph.checks(), graph.length(), graph.rows);
        // The pivots' rows fill `rows` from the front, and the gap fills it from the back.
        let (rows, entries) = (arena.take::<u32>(m), arena.take::<u32>(m));
        let (mut pivots, mut gap_start) = (0, m);
        let scratch = &mut arena.scope();
        let is_open = scratch.take::<u8>(m);
        is_open.fill(1);
        let stacks = core::array::from_fn(|_| (scratch.take(n), 0));
        let mut queue = Queue { degrees: scratch.take(n), stacks, cursor: 0 };
        for (column, &status) in columns.iter().enumerate() {
            let degree = if status == status::FREE { graph.columns.span(column).len() } else { 0 };
            queue.set(column, degree as u32);
        }
        while let Some(column) = queue.pop() {
            for &row in graph.columns.support(column) {
                if core::mem::take(&mut is_open[row as usize]) == 0 {
                    continue;
                }
                let support = matrix.support(row as usize);
                if queue.degrees[column] == 1 {
                    let place = support.partition_point(|&other| (other as usize) < column);
                    rows[pivots] = row;
                    entries[pivots] = (matrix.span(row as usize).start + place) as u32;
                    pivots += 1;
                    columns[column] = status::PIVOT;
                } else {
                    gap_start -= 1;
                    rows[gap_start] = row;
                }
                for &other in support {
                    if let Some(degree) = queue.degrees[other as usize].checked_sub(1) {
                        queue.set(other as usize, degree);
                    }
                }
            }
        }
        // The rows still open are zero in every free column, and add nothing to the rank.
        Self { matrix, rows: &rows[..pivots], entries: &entries[..pivots], gap: &rows[gap_start..] }
    }

    pub fn pivots(&self) -> usize {
        self.rows.len()
    }

    /// Adds multiples of the pivots' rows to vectors, until they are zero in the pivots' columns.
    pub fn reduce(&self, lanes: &Lanes, vectors: &mut [u64]) {
        for (&row, &entry) in self.rows.iter().zip(self.entries) {
            let (column, value) = self.matrix.entry(entry as usize);
            if vectors[column] != 0 {
                self.add_row(lanes, row, lanes.cancelling(vectors[column], value), vectors);
            }
        }
    }

    /// Sets vectors in the pivots' columns so that they pass the pivots' rows.
    pub fn solve(&self, lanes: &Lanes, vectors: &mut [u64]) {
        for (&row, &entry) in self.rows.iter().zip(self.entries).rev() {
            let (column, value) = self.matrix.entry(entry as usize);
            vectors[column] = 0;
            vectors[column] = lanes.cancelling(self.syndrome(lanes, row, vectors), value);
        }
    }

    /// Adds to each vector its own multiple of a row.
    pub fn add_row(&self, lanes: &Lanes, row: u32, factors: u64, vectors: &mut [u64]) {
        for (column, value) in self.matrix.row(row as usize) {
            vectors[column] = lanes.add_multiple(vectors[column], value, factors);
        }
    }

    /// The product of a row with each vector.
    pub fn syndrome(&self, lanes: &Lanes, row: u32, vectors: &[u64]) -> u64 {
        let mut sum = 0;
        for (column, value) in self.matrix.row(row as usize) {
            sum = lanes.add_multiple(sum, value, vectors[column]);
        }
        sum
    }
}
