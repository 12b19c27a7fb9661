//! Every back end that this CPU can run, and the model of AVX-512, against the reference.

mod fields;
mod planes;
mod rows;
mod sums;
mod tasks;

use mindist_kernels::{Arena, Backend, Field, Kernels, Matrix};
use mindist_reference::{Gf, Rows};

/// GF(2^m) for every m, odd fields of every encoding, and moduli that are not primitive.
fn fields() -> impl Iterator<Item = (Field, Gf)> {
    let odd = [3, 5, 7, 13, 17, 127, 9, 25, 49, 27, 121, 131, 59049, 65521];
    let conway = (1..=16).map(|m| 1 << m).chain(odd).map(Field::new);
    let others = [(256, 0x11b), (16, 31), (9, 10), (512, 515)];
    let fields = conway.chain(others.map(|(q, modulus)| Field::with_modulus(q, modulus)));
    fields.map(Result::unwrap).map(|field| (field, Gf::new(field.order(), field.modulus())))
}

/// The model comes last, and on every CPU.
fn every_backend() -> impl Iterator<Item = Backend> {
    Backend::available().chain((!is_emulated()).then(Backend::avx512_model))
}

/// An emulator is far slower, and is there for one back end. The host's run covers the rest.
fn is_emulated() -> bool {
    std::env::var_os("MINDIST_EMULATED").is_some()
}

/// The kernels of each back end, in exactly the workspace they ask for.
fn backends(field: Field) -> Vec<Kernels<'static>> {
    let build = |backend| {
        let workspace = vec![u64::MAX; Arena::OVERHEAD + Kernels::words(field)].leak();
        Kernels::new(field, backend, &mut Arena::new(workspace))
    };
    every_backend().map(build).collect()
}

fn pack(field: Field, rows: &Rows, columns: usize) -> Matrix<Vec<u64>> {
    let storage = vec![u64::MAX; Matrix::words(field, rows.len(), columns)];
    let mut matrix = Matrix::zeros(field, rows.len(), columns, storage);
    for (i, row) in rows.iter().enumerate() {
        row.iter().enumerate().for_each(|(j, &entry)| matrix.set(i, j, entry));
    }
    matrix
}

/// `MINDIST_EXPECT_BACKEND` lets a CI job insist that its back end was not skipped.
#[test]
fn back_ends_that_are_skipped_say_so() {
    use std::io::Write;
    for name in ["portable", "ssse3", "avx2", "avx512", "neon"] {
        match name.parse::<Backend>() {
            Ok(backend) => assert_eq!(backend.name(), name),
            // Written directly, because the test harness hides `eprintln!`.
            Err(error) => writeln!(std::io::stderr(), "SKIPPED: {error}").unwrap(),
        }
    }
    assert_eq!(Backend::available().last(), Some(Backend::default()));
    if let Ok(expected) = std::env::var("MINDIST_EXPECT_BACKEND") {
        assert_eq!(Backend::default().name(), expected);
    }
}
