//! Weight enumerators from formulas, in exact integers.

use std::collections::BTreeMap;
use std::vec;

use num_bigint::{BigInt, BigUint};

use crate::information_set::size::Size;

/// The number of nonzero words of each weight that has any.
pub(crate) type Counts = BTreeMap<u32, BigUint>;

/// A longer code's enumerator takes megabytes, and is given only as far as it is asked for.
const MAX_WHOLE_LENGTH: usize = 1024;
/// The most bits in all the numbers of one enumerator. Writing them takes about a second.
const MAX_BITS: f64 = 3e7;

/// The weight up to which a formula is to be used, unless its numbers would be too long.
pub(crate) fn reach(size: Size, top: u32) -> Option<u32> {
    let (n, q) = (size.length as f64, f64::from(size.field.order()));
    let reach = if size.length <= MAX_WHOLE_LENGTH { size.length as u32 } else { top };
    let bits = (f64::from(reach) * (n * q).log2()).min(n * q.log2());
    (f64::from(reach) * bits <= MAX_BITS).then_some(reach)
}

/// MacWilliams' identity, up to a weight: A_j = Σ B_x K_j(x) / q^(n - k), for Krawtchouk's K.
pub(crate) fn from_dual(size: Size, dual: &Counts, reach: u32) -> Counts {
    let (n, q) = (size.length as i64, i64::from(size.field.order()));
    let mut sums = vec![BigInt::ZERO; reach as usize + 1];
    for (&x, words) in dual.iter().chain([(&0, &BigUint::from(1u8))]) {
        let (mut before, mut term) = (BigInt::ZERO, BigInt::from(words.clone()));
        for (j, sum) in (0..).zip(&mut sums) {
            *sum += &term;
            let next = &term * ((n - j) * (q - 1) + j - q * i64::from(x))
                - before * ((q - 1) * (n - j + 1));
            (before, term) = (term, next / (j + 1));
        }
    }
    let words = BigUint::from(size.field.order()).pow(size.redundancy() as u32);
    let counts = (0..).zip(sums).skip(1).map(|(weight, sum)| (weight, sum.magnitude() / &words));
    counts.filter(|(_, words)| *words != BigUint::ZERO).collect()
}

/// The enumerator of every code whose distance is n - k + 1, up to a weight.
///
/// A_w = (q - 1) C(n, w) T_w, where T_w is the sum of (-1)^j C(w - 1, j) q^(w - d - j) up to j = w - d.
pub(super) fn of_separable(size: Size, reach: u32) -> Counts {
    let (n, q, d) = (size.length as u32, size.field.order(), size.redundancy() as u32 + 1);
    let mut supports =
        (0..d).fold(BigUint::from(1u8), |count, taken| count * (n - taken) / (taken + 1));
    // T_w, and its last term.
    let (mut sum, mut last) = (BigInt::from(1), BigInt::from(1));
    let mut counts = Counts::new();
    for w in d..=reach {
        counts.insert(w, &supports * sum.magnitude() * (q - 1));
        let next = -&last * w / (w - d + 1);
        sum = sum * (q - 1) + &next + last;
        (last, supports) = (next, supports * (n - w) / (w + 1));
    }
    counts.retain(|_, words| *words != BigUint::ZERO);
    counts
}
