//! From the reference's matrices to codes, for the unit tests.

use std::vec;
use std::vec::Vec;

use mindist_reference::{Gf, Rows};

use crate::code::sparse::Excluded;
use crate::matrix::SparseView;
use crate::{Backend, Code, Error, Field, Matrix, Role, SparseCode, SparseMatrix, matrix_words};

pub(crate) fn gf(q: u32) -> Gf {
    Gf::new(q, Field::new(q).unwrap().modulus())
}

fn pack(field: Field, rows: &Rows, columns: usize) -> Matrix<Vec<u64>> {
    let storage = vec![0; matrix_words(field, rows.len(), columns)];
    let mut matrix = Matrix::new_in(field, rows.len(), columns, storage).unwrap();
    for (row, entries) in rows.iter().enumerate() {
        entries
            .iter()
            .enumerate()
            .for_each(|(column, &entry)| matrix.set(row, column, entry).unwrap());
    }
    matrix
}

pub(crate) fn with_code<T>(
    q: u32,
    rows: &Rows,
    role: Role,
    subcode: Option<&Rows>,
    work: impl FnOnce(&Code) -> T,
) -> T {
    let (field, n) = (Field::new(q).unwrap(), rows[0].len());
    let matrix = pack(field, rows, n);
    let mut workspace = vec![u64::MAX; Code::workspace_words(field, role, rows.len(), n)];
    let code = Code::new(&matrix, role, Backend::default(), &mut workspace).unwrap();
    let Some(subcode) = subcode.map(|subcode| pack(field, subcode, n)) else {
        return work(&code);
    };
    let mut workspace = vec![u64::MAX; Code::outside_words(code.size(), subcode.rows())];
    work(&code.outside(&subcode, &mut workspace).unwrap())
}

pub(crate) fn sparse(q: u32, rows: &Rows, columns: usize) -> SparseMatrix<Vec<u32>> {
    let (mut starts, mut indices, mut values) = (vec![0], vec![], vec![]);
    for row in rows {
        for (column, &value) in (0..).zip(row).filter(|&(_, &value)| value != 0) {
            indices.push(column);
            values.push(value.into());
        }
        starts.push(indices.len() as u32);
    }
    SparseMatrix::new(Field::new(q).unwrap(), columns, starts, indices, values).unwrap()
}

/// Builds the code in exactly the workspace that it asks for.
pub(crate) fn with_sparse_code<T>(
    q: u32,
    checks: &Rows,
    excluded: Excluded<SparseView>,
    work: impl FnOnce(SparseCode) -> T,
) -> T {
    let checks = sparse(q, checks, checks[0].len());
    let mut words = SparseCode::least_words(checks.view(), excluded);
    loop {
        let workspace = &mut vec![u64::MAX; words];
        match SparseCode::build(checks.view(), excluded, Backend::default(), workspace, &|| false) {
            Err(Error::Workspace { needed, .. }) if needed > words => words = needed,
            built => return work(built.unwrap()),
        }
    }
}
