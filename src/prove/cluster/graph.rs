//! The Tanner graph of a sparse parity-check matrix.

use mindist_kernels::{Arena, BLOCK};

use crate::code::symmetry::{Symmetry, label_orbits};
use crate::{Code, Role};

/// Denser checks branch too widely for cluster search to beat enumeration.
const MAX_CHECK_WEIGHT: usize = 40;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Graph<'a> {
    /// The columns of check c are `columns[check_starts[c]..check_starts[c + 1]]`.
    check_starts: &'a [u32],
    columns: &'a [u32],
    /// Likewise the checks of each column, with the matrix's entries.
    column_starts: &'a [u32],
    checks: &'a [u32],
    entries: &'a [u16],
    pub check_weight: usize,
    pub column_weight: usize,
    /// The least column of each column's orbit, and the list of those, from which clusters grow.
    pub orbits: &'a [u32],
    pub roots: &'a [u32],
    /// Each column's place in the code's base tableau.
    pub places: &'a [u32],
}

/// The number of nonzero entries, if the code is given by sparse checks.
fn edges(code: &Code) -> Option<usize> {
    let weight = |row| code.kernels.weight(code.matrix.row(row), code.length()) as usize;
    let sparse = |row| Some(weight(row)).filter(|&weight| weight <= MAX_CHECK_WEIGHT);
    let edges: Option<usize> = (0..code.matrix.rows()).map(sparse).sum();
    edges.filter(|&edges| {
        code.role == Role::ParityCheck && edges < 1 << 30 && code.matrix.rows() < 1 << 30
    })
}

fn support<'a>(code: &'a Code, row: usize) -> impl Iterator<Item = usize> + 'a {
    (0..code.length().div_ceil(BLOCK)).flat_map(move |block| {
        let nonzero = |bits: u64| Some(bits).filter(|&bits| bits != 0);
        let first = nonzero(code.kernels.support(code.matrix.row(row), block));
        core::iter::successors(first, move |bits| nonzero(bits & (bits - 1)))
            .map(move |bits| block * BLOCK + bits.trailing_zeros() as usize)
    })
}

impl<'a> Graph<'a> {
    /// The arena words that the graph takes, if the code has one.
    pub fn words(code: &Code) -> Option<usize> {
        let (edges, n) = (edges(code)?, code.length());
        let lists = [code.matrix.rows() + 1, edges, n + 2, edges, n, n, n].map(Arena::words::<u32>);
        Some(Arena::sum(&lists).saturating_add(Arena::words::<u16>(edges)))
    }

    /// `symmetries` must be proven ones.
    pub fn new(code: &Code, symmetries: &[Symmetry], arena: &mut Arena<'a>) -> Option<Self> {
        let (edges, rows, n) = (edges(code)?, code.matrix.rows(), code.length());
        let [check_starts, columns, column_starts, checks, orbits, roots, places] =
            [rows + 1, edges, n + 2, edges, n, n, n].map(|length| arena.take::<u32>(length));
        let entries = arena.take(edges);
        column_starts.fill(0);
        check_starts[0] = 0;
        for row in 0..rows {
            let mut edge = check_starts[row];
            for column in support(code, row) {
                columns[edge as usize] = column as u32;
                column_starts[column + 2] += 1;
                edge += 1;
            }
            check_starts[row + 1] = edge;
        }
        let column_weight = column_starts.iter().copied().max().unwrap_or(0) as usize;
        // A counting sort: the start of column c + 1 serves as the cursor of column c.
        (2..n + 2).for_each(|column| column_starts[column] += column_starts[column - 1]);
        for row in 0..rows {
            for column in support(code, row) {
                let edge = column_starts[column + 1] as usize;
                (checks[edge], entries[edge]) = (row as u32, code.matrix.get(row, column));
                column_starts[column + 1] += 1;
            }
        }
        label_orbits(symmetries, orbits);
        let least = (0..n as u32).filter(|&column| orbits[column as usize] == column);
        let count = roots.iter_mut().zip(least).map(|(root, column)| *root = column).count();
        code.base.invert_columns(places);
        let check_weight =
            check_starts.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(0) as usize;
        let roots = &roots[..count];
        Some(Self {
            check_starts,
            columns,
            column_starts,
            checks,
            entries,
            check_weight,
            column_weight,
            orbits,
            roots,
            places,
        })
    }

    pub fn check_count(&self) -> usize {
        self.check_starts.len() - 1
    }

    #[inline]
    pub fn columns_of(&self, check: u32) -> &'a [u32] {
        &self.columns[self.check_starts[check as usize] as usize
            ..self.check_starts[check as usize + 1] as usize]
    }

    /// The checks of a column, with its entry in each.
    #[inline]
    pub fn checks_of(&self, column: u32) -> impl Iterator<Item = (u32, u16)> + use<'a> {
        let edges = self.column_starts[column as usize] as usize
            ..self.column_starts[column as usize + 1] as usize;
        self.checks[edges.clone()].iter().copied().zip(self.entries[edges].iter().copied())
    }
}
