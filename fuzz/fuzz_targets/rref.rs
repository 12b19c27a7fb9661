//! The invariants of the RREF, on every back end.

#![no_main]

use mindist_fuzz::{Bytes, on_each_backend, pack};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let (field, gf) = bytes.field();
    let (height, width) = bytes.size(field);
    let rows = bytes.rows(&gf, height, width);
    let (expected, expected_pivots) = gf.rref(&rows);
    let expected = pack(field, &expected, width);
    on_each_backend(field, |kernels| {
        let (mut matrix, mut pivots) = (pack(field, &rows, width), vec![0; height.min(width)]);
        // The second round checks idempotence.
        for _ in 0..2 {
            let rank = kernels.rref(&mut matrix, &mut pivots);
            assert_eq!(rank, expected_pivots.len(), "{kernels:?}: rank");
            assert!(pivots[..rank].is_sorted_by(|a, b| a < b), "{kernels:?}: echelon shape");
            for (row, &pivot) in pivots[..rank].iter().enumerate() {
                let pivot = pivot as usize;
                assert!(
                    (0..pivot).all(|column| matrix.get(row, column) == 0),
                    "{kernels:?}: echelon shape"
                );
                assert!(
                    (0..height).all(|other| matrix.get(other, pivot) == u16::from(other == row)),
                    "{kernels:?}: unit column"
                );
            }
            // A row space has one RREF, and the packed words include the padding.
            assert!(matrix.packed() == expected.packed(), "{kernels:?}: row space or padding");
        }
    });
});
