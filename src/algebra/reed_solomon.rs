//! Recognises a generalised Reed-Solomon code, in any order and scaling of its columns.
//!
//! `[I | A]` generates one exactly if A is a Cauchy matrix: there are pairwise independent vectors
//! of the plane, P_i for the rows and Q_j for the columns, with A_ij det(P_i, Q_j) = 1.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_kernels::Tables;

use super::certificate::{Certificate, ReedSolomon};
use crate::code::Code;

type Vector = [u16; 2];

pub(super) fn recognise(code: &Code) -> Option<Certificate> {
    let (size, tables, field) = (code.size(), code.kernels.tables(), code.field());
    let (n, k, r) = (size.length, size.dimension, size.redundancy());
    if k < 2 || r < 2 || n > field.order() as usize + 1 {
        return None;
    }
    let vectors = cauchy_vectors(code)?;
    let (mut points, mut multipliers) = (vec![None; n], vec![0; n]);
    for (place, (&column, &[x, y])) in code.base.columns().iter().zip(&vectors).enumerate() {
        let others = (k..n).filter(|&other| other != place);
        let product = others
            .fold(1, |product, other| tables.mul(product, det(tables, [x, y], vectors[other])));
        let inverse = inverse(tables, if place < k { product } else { tables.neg(product) })?;
        points[column as usize] = (y != 0).then(|| tables.mul(x, tables.inv(y)));
        let scale = field.pow(if y == 0 { x } else { y }, r as u32 - 1);
        multipliers[column as usize] = tables.mul(inverse, scale);
    }
    let is_distinct = points.iter().collect::<BTreeSet<_>>().len() == n;
    is_distinct.then_some(Certificate::ReedSolomon(ReedSolomon {
        checks: r as u32,
        points,
        multipliers,
    }))
}

/// The P_i and then the Q_j, if they exist, though perhaps not pairwise independent.
fn cauchy_vectors(code: &Code) -> Option<Vec<Vector>> {
    let (size, tables, matrix) = (code.size(), code.kernels.tables(), &code.base.matrix);
    let reciprocal = |row, slot| inverse(tables, matrix.get(row, slot));
    // Any two rows may be taken for a basis of the plane, and then two columns fix the other rows.
    let columns =
        (0..size.redundancy()).map(|slot| Some([reciprocal(0, slot)?, reciprocal(1, slot)?]));
    let columns: Vec<Vector> = columns.collect::<Option<_>>()?;
    let scale = inverse(tables, det(tables, columns[0], columns[1]))?;
    let mut vectors = Vec::new();
    for row in 0..size.dimension {
        let targets = [reciprocal(row, 0)?, reciprocal(row, 1)?];
        let vector = [0, 1].map(|axis| {
            tables.mul(scale, det(tables, [columns[0][axis], columns[1][axis]], targets))
        });
        let fits =
            |slot| tables.mul(matrix.get(row, slot), det(tables, vector, columns[slot])) == 1;
        if !(0..columns.len()).all(fits) {
            return None;
        }
        vectors.push(vector);
    }
    vectors.extend(columns);
    Some(vectors)
}

fn det(tables: &Tables, a: Vector, b: Vector) -> u16 {
    tables.add(tables.mul(a[0], b[1]), tables.neg(tables.mul(a[1], b[0])))
}

fn inverse(tables: &Tables, element: u16) -> Option<u16> {
    (element != 0).then(|| tables.inv(element))
}
