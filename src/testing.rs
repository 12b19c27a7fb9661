//! From the reference's matrices to codes, for the unit tests.

use std::vec;
use std::vec::Vec;

use mindist_reference::{Dice, Gf, Rows};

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

/// A field and the rows of a cyclic, extended cyclic or quasi-cyclic code. It is large enough for a
/// rotation to be looked for, and small enough for brute force.
pub(crate) fn rotating_code(dice: &mut Dice) -> (u32, Rows) {
    let cyclic = [(2, 31), (2, 45), (2, 51), (2, 63), (2, 73), (3, 23), (3, 26), (3, 40), (4, 35)];
    let blocks = [(2, 15, 1), (2, 5, 3), (2, 8, 2), (3, 10, 1), (3, 5, 2), (4, 8, 1), (5, 7, 1)];
    loop {
        let (q, cycle, words) = match dice.below(3) {
            0 => {
                let (q, cycle, generators) = dice.pick(&blocks);
                let length = cycle * (2 * generators + dice.below(2));
                (q, cycle, dice.matrix(q, generators, length))
            }
            _ => {
                // Whatever is constant on the cyclotomic cosets spans a code of any dimension.
                let (q, n) = dice.pick(&cyclic);
                let (values, step) = (dice.matrix(q, 1, n).remove(0), q as usize);
                let least =
                    |at: usize| (0..n).fold((at, at), |(low, x), _| (x.min(low), x * step % n)).0;
                (q, n, vec![(0..n).map(|at| values[least(at)]).collect()])
            }
        };
        let shift = |word: &[u16], by: usize| -> Vec<u16> {
            word.chunks(cycle).flat_map(|block| [&block[by..], &block[..by]].concat()).collect()
        };
        let shifts = words.iter().flat_map(|word| (0..cycle).map(move |by| shift(word, by)));
        let (field, mut rows): (_, Rows) = (gf(q), shifts.collect());
        if dice.below(3) == 0 {
            rows.iter_mut().for_each(|row| row.push(row.iter().fold(0, |a, &b| field.add(a, b))));
        }
        let rows = field.basis(&rows);
        if (30_000..300_000).contains(&u64::from(q).saturating_pow(rows.len() as u32)) {
            return (q, rows);
        }
    }
}
