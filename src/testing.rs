//! From the reference's matrices to codes, for the unit tests.

use std::vec;
use std::vec::Vec;

use mindist_reference::{Gf, Rows};

use crate::{Backend, Code, Field, Matrix, Role, matrix_words};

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
