//! A run of pivot exchanges against one full RREF, on every back end.

#![no_main]

use mindist_fuzz::{Bytes, on_each_backend, pack};
use mindist_reference::Rows;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let (field, gf) = bytes.field();
    let (k, r) = bytes.size(field);
    let moves = [(); 6].map(|()| (bytes.below(k), bytes.below(r)));
    let rows = bytes.rows(&gf, k, r);
    let mut expected = None;
    on_each_backend(field, |kernels| {
        let (mut matrix, mut columns) = (pack(field, &rows, r), (0..k + r).collect::<Vec<_>>());
        for (row, column) in moves {
            if matrix.get(row, column) != 0 {
                kernels.exchange(&mut matrix, row, column);
                columns.swap(row, k + column);
            }
        }
        let expected = expected.get_or_insert_with(|| {
            let entry = |row: usize, column: usize| {
                column.checked_sub(k).map_or(u16::from(column == row), |slot| rows[row][slot])
            };
            let permuted: Rows = (0..k)
                .map(|row| columns.iter().map(|&column| entry(row, column)).collect())
                .collect();
            pack(field, &gf.rref(&permuted).0.iter().map(|row| row[k..].to_vec()).collect(), r)
        });
        assert!(matrix.packed() == expected.packed(), "{kernels:?}");
    });
});
