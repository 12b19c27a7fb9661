//! The engine allocates nothing, by any method. This is a program of its own because it replaces
//! the allocator.

use std::alloc::System;

use mindist::*;
use mindist_reference::{Dice, compress};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The test harness allocates on other threads, so this runs without it.
fn main() {
    for q in [2, 3, 8, 9, 1024, 131] {
        let field = Field::new(q).unwrap();
        dense_methods(field);
        sparse_methods(field);
    }
    println!("allocation: 1 passed, 0 failed");
}

fn assert_no_allocation(field: Field, work: impl FnOnce()) {
    let region = Region::new(ALLOCATOR);
    work();
    assert_eq!((region.change().allocations, region.change().reallocations), (0, 0), "{field}");

    drop(std::hint::black_box(vec![0u8]));
    assert_eq!(region.change().allocations, 1, "the allocator is not counting");
}

fn finish_search(mut search: Search) {
    while search.step() {}
    assert!(search.codeword().unwrap().is_some());
}

fn finish_proof(mut prover: Prover) {
    while prover.step() {}
    assert!(prover.codeword().unwrap().is_some());
    assert_eq!(prover.lower_bound(), prover.upper_bound());
}

fn dense_methods(field: Field) {
    let q = field.order();
    let rows = Dice(1).matrix(q, if q < 10 { 10 } else { 3 }, 24);
    let (matrix, subcode) =
        (Matrix::from_rows(field, &rows).unwrap(), Matrix::from_rows(field, &rows[..1]).unwrap());
    let [mut first, mut second, mut workspace] = [(); 3].map(|()| vec![0; 1 << 16]);

    assert_no_allocation(field, || {
        let code = Code::new(&matrix, Role::Generator, Backend::default(), &mut first).unwrap();
        let code = code.outside(&subcode, &mut second).unwrap();
        let mut genetic =
            Genetic::new(&code, &GeneticOptions::new().generations(20), 1, &mut workspace).unwrap();
        while genetic.step() {}
        assert!(genetic.codeword().unwrap().is_some());
        for strategy in [Strategy::Auto, Strategy::Walk, Strategy::Collision] {
            let options = SearchOptions::new().strategy(strategy).evaluations(2000);
            finish_search(Search::new(&code, &options, &mut workspace).unwrap());
        }
        finish_proof(Prover::new(&code, &mut workspace).unwrap());
    });
}

/// The size of the circulants of the sparse codes.
const BLOCK: usize = 7;

/// Circulants side by side, each the sum of some powers of the shift with signs in turn.
fn circulants(field: Field, powers: [&[usize]; 2]) -> SparseMatrix<Vec<u32>> {
    let mut rows = vec![vec![0; 2 * BLOCK]; BLOCK];
    for (shift, row) in rows.iter_mut().enumerate() {
        for (block, powers) in row.chunks_mut(BLOCK).zip(powers) {
            for (&power, sign) in powers.iter().zip([1, field.sub(0, 1)].into_iter().cycle()) {
                block[(power + shift) % BLOCK] = sign;
            }
        }
    }
    let [starts, indices, values] = compress(&rows);
    SparseMatrix::new(field, 2 * BLOCK, starts, indices, values).unwrap()
}

fn sparse_methods(field: Field) {
    // A toric code, proved by shortest cycles, and columns of weight three, proved by clusters.
    let toric = circulants(field, [&[0, 1], &[0, 2]]);
    let faces = circulants(field, [&[0, BLOCK - 2], &[BLOCK - 1, 0]]);
    let (heavier, observables) =
        (circulants(field, [&[0, 1, 3], &[0, 2]]), circulants(field, [&[0], &[]]));
    let shift: Vec<u32> = (0..2 * BLOCK)
        .map(|column| (column / BLOCK * BLOCK + (column + 1) % BLOCK) as u32)
        .collect();
    let [mut first, mut second, mut third, mut workspace] = [(); 4].map(|()| vec![0; 1 << 19]);
    // On a sparse code, a walk runs in windows.
    let strategies = [Strategy::Auto, Strategy::Walk, Strategy::Beam, Strategy::Impulse];
    let strategies = if field.order() == 2 { &strategies } else { &strategies[..2] };

    assert_no_allocation(field, || {
        let codes = [
            SparseCode::new(&heavier, Backend::default(), &mut first),
            SparseCode::outside(&toric, &faces, Backend::default(), &mut second),
            SparseCode::observed(&heavier, &observables, Backend::default(), &mut third),
        ];
        for code in codes {
            let code = code.unwrap().with_symmetries(&shift, &mut workspace).unwrap();
            for &strategy in strategies {
                let options = SearchOptions::new().strategy(strategy).evaluations(500);
                finish_search(Search::sparse(&code, &options, &mut workspace).unwrap());
            }
            finish_proof(Prover::sparse(&code, &mut workspace).unwrap());
        }
    });
}
