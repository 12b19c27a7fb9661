//! A number that divides the weight of every codeword.

use mindist_kernels::Arena;

use crate::Code;
use crate::matrix::block;

/// The divisor that the basis proves: 4 or 2 over GF(2), 3 over GF(3), 2 over GF(4), or else 1.
///
/// Weight modulo 2 is linear over GF(2). In the other cases the weight is a quadratic form over
/// the prime field, which vanishes everywhere if it does on a basis and on the sums of two.
pub(super) fn divisor(code: &Code, arena: &mut Arena) -> u32 {
    let (kernels, matrix, size) = (&code.kernels, &code.base.matrix, code.size());
    let (k, r, q) = (size.dimension, size.redundancy(), size.field.order());
    let mut sum = block(size.field, 1, size.width(), &mut arena.scope());
    let on_rows = |divisor: u32| {
        (0..k).all(|row| (1 + kernels.weight(matrix.row(row), r)).is_multiple_of(divisor))
    };
    let mut on_pairs = |divisor: u32| {
        let pairs = (0..k).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs.flat_map(|pair| (1..q as u16).map(move |scalar| (pair, scalar))).all(
            |((a, b), scalar)| {
                sum.reset(1, size.width());
                kernels.add_multiple(&mut sum, 0, 1, matrix.row(a));
                kernels.add_multiple(&mut sum, 0, scalar, matrix.row(b));
                (2 + kernels.weight(sum.row(0), r)).is_multiple_of(divisor)
            },
        )
    };
    match q {
        2 if on_rows(4) && on_pairs(4) => 4,
        2 if on_rows(2) => 2,
        3 if on_rows(3) && on_pairs(3) => 3,
        4 if on_rows(2) && on_pairs(2) => 2,
        _ => 1,
    }
}
