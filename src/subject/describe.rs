//! Matrices and fields, in words.

use std::format;
use std::string::{String, ToString};

use crate::io::{ErrorModel, modulus_text};
use crate::record::text::counted;
use crate::{AnyMatrix, Field, Role};

/// Such as "4 x 7 generator matrix over GF(2)".
pub(super) fn matrix_text(matrix: &AnyMatrix, role: Role) -> String {
    let role = if role == Role::Generator { "generator" } else { "parity-check" };
    let (rows, columns) = (matrix.rows(), matrix.columns());
    format!("{rows} x {columns} {role} matrix over {}", field_text(matrix.field()))
}

pub(super) fn checks_text(hx: &AnyMatrix, hz: &AnyMatrix) -> String {
    let noun = if hx.field().order() == 2 { "qubits" } else { "qudits" };
    format!("{} X checks and {} Z checks on {} {noun}", hx.rows(), hz.rows(), hx.columns())
}

pub(super) fn paulis_text(generators: &AnyMatrix, is_gauge: bool) -> String {
    let noun = if is_gauge { "gauge generator" } else { "stabilizer generator" };
    let (rows, n) = (counted(generators.rows() as u64, noun), generators.columns() as u64 / 2);
    match generators.field() {
        Field::GF2 => format!("{rows} on {}", counted(n, "qubit")),
        field => format!("{rows} on {} over {}", counted(n, "qudit"), field_text(field)),
    }
}

pub(super) fn model_text(model: &ErrorModel) -> String {
    let observables = counted(model.observables as u64, "observable");
    format!("{} and {observables}", counted(model.faults as u64, "error"))
}

pub(super) fn field_text(field: Field) -> String {
    match modulus_text(field) {
        Some(modulus) => format!("{field} with modulus {modulus}"),
        None => field.to_string(),
    }
}
