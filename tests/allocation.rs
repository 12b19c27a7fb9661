//! The engine allocates nothing, by any method. This is a program of its own because it replaces
//! the allocator.

use std::alloc::System;

use mindist::*;
use mindist_reference::Dice;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// The test harness allocates on other threads, so this runs without it.
fn main() {
    for q in [2, 3, 8, 9, 1024, 131] {
        let field = Field::new(q).unwrap();
        let rows = Dice(1).matrix(q, if q < 10 { 10 } else { 3 }, 24);
        let (matrix, subcode) = (
            Matrix::from_rows(field, &rows).unwrap(),
            Matrix::from_rows(field, &rows[..1]).unwrap(),
        );
        let [mut first, mut second, mut workspace] = [(); 3].map(|()| vec![0; 1 << 16]);

        let region = Region::new(ALLOCATOR);
        let code = Code::new(&matrix, Role::Generator, Backend::default(), &mut first).unwrap();
        let code = code.outside(&subcode, &mut second).unwrap();
        let mut genetic =
            Genetic::new(&code, &GeneticOptions::new().generations(20), 1, &mut workspace).unwrap();
        while genetic.step() {}
        assert!(genetic.codeword().unwrap().is_some());
        for strategy in [Strategy::Auto, Strategy::Walk, Strategy::Collision] {
            let options = SearchOptions::new().strategy(strategy).evaluations(2000);
            let mut search = Search::new(&code, &options, &mut workspace).unwrap();
            while search.step() {}
            assert!(search.codeword().unwrap().is_some());
        }
        let mut prover = Prover::new(&code, &mut workspace).unwrap();
        while prover.step() {}
        assert!(prover.codeword().unwrap().is_some());
        assert_eq!((region.change().allocations, region.change().reallocations), (0, 0), "{field}");

        drop(std::hint::black_box(vec![0u8]));
        assert_eq!(region.change().allocations, 1, "the allocator is not counting");
    }
    println!("allocation: 1 passed, 0 failed");
}
