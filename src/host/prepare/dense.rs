//! Builds the dense form of a problem on the heap.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Backend;

use crate::code::{Code, Role};
use crate::error::Error;
use crate::host::memory::Memory;
use crate::host::problem::{Given, Problem};
use crate::matrix::{Matrix, View, check_limits, matrix_words};

type Packed = Matrix<Vec<u64>>;

#[derive(Default)]
pub(super) struct DenseStorage {
    /// Matrices that did not come dense.
    matrix: Option<Packed>,
    subcode: Option<Packed>,
    code: Vec<u64>,
    quotient: Vec<u64>,
}

/// About the words of the dense form, or `usize::MAX` if it is past the limits.
pub(super) fn arena_words(problem: &Problem) -> usize {
    let (field, (rows, columns)) = (problem.matrix.field(), problem.matrix.shape());
    let others = problem
        .other
        .map_or(0, |other| if problem.is_observed { columns } else { other.shape().0 });
    match check_limits(field, rows.max(others), columns) {
        // Each matrix, its echelon form, and a systematic form that is no larger than either.
        Ok(()) => matrix_words(field, rows + others, columns).saturating_mul(3),
        Err(_) => usize::MAX,
    }
}

/// About the work of building it: a pass over the entries, and an elimination.
pub(super) fn work(problem: &Problem) -> u64 {
    /// The entries that one unit of work eliminates over GF(2), and the work of moving an entry.
    const BINARY_ENTRIES: u64 = 1024;
    const ENTRY_WORK: u64 = 6;
    let (rows, columns) = problem.matrix.shape();
    let per_unit =
        if problem.matrix.field().order() == 2 { BINARY_ENTRIES } else { BINARY_ENTRIES / 32 };
    // A matrix with few rows has a tall systematic form.
    let entries = rows.max(columns / 8) as u64 * columns as u64;
    entries.saturating_mul(ENTRY_WORK + rows as u64 / per_unit)
}

impl DenseStorage {
    pub fn build<'s>(
        &'s mut self,
        problem: &Problem<'s>,
        backend: Backend,
        memory: &mut Memory,
    ) -> Result<Code<'s>, Error> {
        let matrix = view(problem.matrix, &mut self.matrix, memory)?;
        let mut code = build_code(matrix, problem.role, backend, &mut self.code, memory)?;
        code.block = problem.block;
        let subcode = match problem.other {
            None => return Ok(code),
            Some(other) if problem.is_observed => {
                self.subcode.insert(kernel(&[problem.matrix, other], backend, memory)?).0.view()
            }
            Some(other) => view(other, &mut self.subcode, memory)?,
        };
        self.quotient = memory.allocate(Code::outside_words(code.size(), subcode.rows()))?;
        code.outside_view(subcode, &mut self.quotient)
    }
}

fn build_code<'s>(
    matrix: View<'s>,
    role: Role,
    backend: Backend,
    workspace: &'s mut Vec<u64>,
    memory: &mut Memory,
) -> Result<Code<'s>, Error> {
    *workspace = memory.allocate(Code::workspace_words(
        matrix.field(),
        role,
        matrix.rows(),
        matrix.columns(),
    ))?;
    Code::of_view(matrix, role, backend, workspace)
}

fn view<'s>(
    matrix: Given<'s>,
    copy: &'s mut Option<Packed>,
    memory: &mut Memory,
) -> Result<View<'s>, Error> {
    match matrix {
        Given::Dense(matrix) => Ok(matrix),
        Given::Sparse(_) => Ok(copy.insert(stack(&[matrix], memory)?).0.view()),
    }
}

fn zeros(like: Given, rows: usize, memory: &mut Memory) -> Result<Packed, Error> {
    let (field, columns) = (like.field(), like.shape().1);
    check_limits(field, rows, columns)?;
    memory.charge(matrix_words(field, rows, columns))?;
    Matrix::zeros(field, rows, columns)
}

/// The rows of matrices of one field and length, in one packed matrix.
fn stack(matrices: &[Given], memory: &mut Memory) -> Result<Packed, Error> {
    let mut packed =
        zeros(matrices[0], matrices.iter().map(|matrix| matrix.shape().0).sum(), memory)?;
    let rows =
        matrices.iter().flat_map(|&matrix| (0..matrix.shape().0).map(move |row| (matrix, row)));
    for (place, (matrix, row)) in rows.enumerate() {
        matrix.visit_row(row, |column, value| packed.0.set(place, column, value));
    }
    Ok(packed)
}

/// A basis of the vectors that pass every row of some matrices.
fn kernel(matrices: &[Given], backend: Backend, memory: &mut Memory) -> Result<Packed, Error> {
    let (mut borrowed, mut workspace) = (*memory, Vec::new());
    let checks = stack(matrices, &mut borrowed)?;
    let code =
        build_code(checks.0.view(), Role::ParityCheck, backend, &mut workspace, &mut borrowed)?;
    let (mut basis, mut word) =
        (zeros(matrices[0], code.dimension(), memory)?, vec![0; code.length()]);
    for row in 0..code.dimension() {
        code.base.write_word(&code.kernels, &[(row, 1)], &mut word);
        word.iter().enumerate().for_each(|(column, &value)| basis.0.set(row, column, value));
    }
    Ok(basis)
}
