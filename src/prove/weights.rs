//! The weights that codewords can have.

use mindist_kernels::Arena;

use crate::code::Code;
use crate::matrix::block;

/// The multiples of a divisor, or else the weights with one of two residues modulo 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Weights {
    /// It divides every weight.
    pub divisor: u32,
    /// If present, every weight is 0 or this modulo 4, and the divisor is one.
    pub odd_residue: Option<u32>,
}

impl Weights {
    pub const fn multiples_of(divisor: u32) -> Self {
        Self { divisor, odd_residue: None }
    }

    /// What the basis proves.
    ///
    /// Weight modulo 2 is linear over GF(2). In the other cases the weight is a quadratic form over
    /// the prime field, which vanishes everywhere if it does on a basis and on the sums of two. Odd
    /// weights are all 3 or all 1 modulo 4 if one or three parity bits make the code doubly even.
    pub fn of(code: &Code, arena: &mut Arena) -> Self {
        let (kernels, matrix, size) = (&code.kernels, &code.base.matrix, code.size());
        let (k, r, q) = (size.dimension, size.redundancy(), size.field.order());
        let mut sum = block(size.field, 1, size.width(), &mut arena.scope());
        let on_rows =
            |weights: Self| (0..k).all(|row| weights.allow(1 + kernels.weight(matrix.row(row), r)));
        let mut on_pairs = |weights: Self| {
            let pairs = (0..k).flat_map(|a| (0..a).map(move |b| (a, b)));
            let mut sums = pairs.flat_map(|(a, b)| (1..q as u16).map(move |c| [(a, 1), (b, c)]));
            sums.all(|terms| weights.allow(code.base.weigh_sum(kernels, &terms, &mut sum)))
        };
        let odd = |residue| Self { divisor: 1, odd_residue: Some(residue) };
        let candidates: &[Self] = match q {
            2 => &[Self::multiples_of(4), Self::multiples_of(2), odd(3), odd(1)],
            3 => &[Self::multiples_of(3)],
            4 => &[Self::multiples_of(2)],
            _ => &[],
        };
        let holds = |&weights: &Self| {
            on_rows(weights) && (weights.divisor == q && q == 2 || on_pairs(weights))
        };
        candidates.iter().copied().find(holds).unwrap_or(Self::multiples_of(1))
    }

    pub fn allow(self, weight: u32) -> bool {
        match self.odd_residue {
            Some(residue) => [0, residue].contains(&(weight % 4)),
            None => weight.is_multiple_of(self.divisor),
        }
    }

    /// The least possible weight that is at least `bound`.
    pub fn round_up(self, bound: u32) -> u32 {
        (bound..=u32::MAX).find(|&weight| self.allow(weight)).unwrap_or(u32::MAX)
    }

    /// The greatest possible weight that is less than `upper`, or zero.
    pub fn below(self, upper: u32) -> u32 {
        (0..upper).rfind(|&weight| self.allow(weight)).unwrap_or(0)
    }
}
