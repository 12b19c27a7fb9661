//! Builds the sparse form of a problem on the heap, and finds its symmetries.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Backend;

use crate::code::sparse::lanes::lane_count;
use crate::code::sparse::{Excluded, SparseCode};
use crate::error::Error;
use crate::host::automorphisms::{automorphisms, usual_budget};
use crate::host::memory::{Memory, zeros};
use crate::host::problem::{Given, Problem};
use crate::matrix::{SparseMatrix, SparseView, check_sparse_limits, matrix_words};

/// A workspace is tried again at most once for each part whose size is not known beforehand: two
/// cores, the tags, and the last scratch.
const ATTEMPTS: usize = 6;
/// The first attempt has room for a core of one in so many checks. A random (3, 6) code needs half that.
const GAP_FRACTION: usize = 12;

#[derive(Default)]
pub(super) struct SparseStorage {
    /// Matrices that did not come sparse.
    matrices: [Option<SparseMatrix<Vec<u32>>>; 2],
    workspaces: [Vec<u64>; ATTEMPTS],
    generators: Vec<u32>,
}

impl SparseStorage {
    /// The code, and a place for its symmetries.
    pub fn build<'s>(
        &'s mut self,
        problem: &Problem<'s>,
        backend: Backend,
        memory: &mut Memory,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<(SparseCode<'s>, &'s mut Vec<u32>), Error> {
        let [first, second] = &mut self.matrices;
        let checks = view(problem.matrix, first, memory)?;
        let excluded = match problem.other.map(|other| view(other, second, memory)).transpose()? {
            None => Excluded::Nothing,
            Some(observables) if problem.is_observed => Excluded::Unobserved(observables),
            Some(subcode) => Excluded::Subcode(subcode),
        };
        let mut needed = SparseCode::least_words(checks, excluded);
        let spare = likely_extra(checks, excluded);
        for workspace in &mut self.workspaces {
            if needed > memory.free {
                break;
            }
            let words = needed + spare.min((memory.free - needed) / 4);
            *workspace = zeros(words)?;
            match SparseCode::build(checks, excluded, backend, workspace, is_cancelled) {
                Err(Error::Workspace { needed: more, .. }) => needed = more,
                built => {
                    memory.charge(words)?;
                    let mut code = built?;
                    code.windows = problem.windows;
                    return Ok((code, &mut self.generators));
                }
            }
        }
        Err(memory.shortage(needed))
    }
}

/// A guess at the words beyond the least, so that one attempt is usually enough.
fn likely_extra(checks: SparseView, excluded: Excluded<SparseView>) -> usize {
    let (field, n, gap) = (checks.field(), checks.columns(), checks.rows() / GAP_FRACTION + 64);
    let tags = match excluded {
        Excluded::Nothing => 0,
        Excluded::Subcode(subcode) => n.saturating_sub(checks.rows() + subcode.rows()) + 64,
        Excluded::Unobserved(observables) => 2 * observables.rows() + 64,
    };
    matrix_words(field, 2 * gap, 2 * gap)
        .saturating_add(n.saturating_mul(tags.div_ceil(lane_count(field))))
}

fn view<'s>(
    matrix: Given<'s>,
    copy: &'s mut Option<SparseMatrix<Vec<u32>>>,
    memory: &mut Memory,
) -> Result<SparseView<'s>, Error> {
    if let Given::Sparse(matrix) = matrix {
        return Ok(matrix);
    }
    let (field, (rows, columns)) = (matrix.field(), matrix.shape());
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in 0..rows {
        let before = indices.len() + values.len();
        matrix.visit_row(row, |column, value| {
            indices.push(column as u32);
            if field.order() > 2 {
                values.push(value.into());
            }
        });
        check_sparse_limits(rows, columns, indices.len())?;
        memory.charge((indices.len() + values.len() - before) / 2 + 1)?;
        starts.push(indices.len() as u32);
    }
    Ok(copy.insert(SparseMatrix::trusted(field, columns, starts, indices, values)).view())
}

/// Gives the code those automorphisms of its graph that it verifies.
///
/// The two sides of a CSS code have one group, so the second takes the generators of its `sibling`.
pub(super) fn with_symmetries<'s>(
    mut code: SparseCode<'s>,
    sibling: Option<&SparseCode>,
    generators: &'s mut Vec<u32>,
    is_late: &dyn Fn() -> bool,
) -> SparseCode<'s> {
    let found = match sibling.filter(|sibling| is_other_side(&code, sibling)) {
        Some(sibling) => sibling.generators().map(<[u32]>::to_vec).collect(),
        None => {
            let subcode = code.subcode().map(|subcode| subcode.rows);
            let matrices: Vec<SparseView> = [code.checks.rows].into_iter().chain(subcode).collect();
            automorphisms(&matrices, usual_budget(&matrices), is_late).generators
        }
    };
    let mut scratch = vec![0; code.symmetry_words()];
    for images in &found {
        if images.len() == code.length() && code.is_symmetry(images, &mut scratch) {
            generators.extend(images);
        }
    }
    code.generators = generators;
    code
}

/// Whether each code's checks are the other's subcode, as on the two sides of a CSS code.
pub(in crate::host) fn is_other_side(code: &SparseCode, other: &SparseCode) -> bool {
    let has_as_subcode = |a: &SparseCode, b: &SparseCode| {
        a.subcode().is_some_and(|subcode| subcode.rows == b.checks.rows)
    };
    has_as_subcode(code, other) && has_as_subcode(other, code)
}
