//! The prover, with no search and any amount of memory, against brute force.

#![no_main]

use mindist::Prover;
use mindist_fuzz::{Bytes, SmallCode};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let tables = bytes.below(1 << 13);
    let small = SmallCode::new(bytes);
    let proof = small.problem().with_code(|code| {
        let mut workspace = vec![u64::MAX; Prover::workspace_words(code.size()) + tables];
        let mut prover = Prover::new(code, &mut workspace).unwrap();
        while prover.step() {
            assert!(prover.lower_bound() <= small.distance);
        }
        assert_eq!(prover.lower_bound(), small.distance);
        assert_eq!(prover.codeword().unwrap().map(|word| small.weigh(word)), small.distance);
    });
    proof.unwrap();
});
