//! Every search's word and bounds against brute force.

#![no_main]

use mindist::{Error, GeneticOptions, Method, Solver};
use mindist_fuzz::{Bytes, SmallCode};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let genetic = GeneticOptions::new()
        .parents(2 + bytes.below(3) as u32)
        .population(4 + bytes.below(6) as u32);
    let method = bytes.pick(&[
        Method::Auto,
        Method::Walk,
        Method::Collision,
        Method::Genetic(genetic),
        Method::Genetic(genetic.random_baseline(true)),
    ]);
    let solver = Solver::new()
        .method(method)
        .threads(1)
        .seed(bytes.below(256) as u64)
        .words(1 + bytes.below(3));
    let solver = solver.evaluations(bytes.below(60) as u64).memory(1 << (15 + bytes.below(8)));
    let code = SmallCode::new(bytes);
    let outcome = match solver.solve(code.problem()) {
        Err(Error::Workspace { needed, given }) => return assert!(needed > given),
        outcome => outcome.unwrap(),
    };
    assert!(outcome.lower_bound <= code.distance && code.distance <= outcome.upper_bound);
    assert_eq!(outcome.words.is_empty(), code.distance.is_none());
    assert!(outcome.words.iter().all(|word| Some(code.weigh(word)) == outcome.upper_bound));
});
