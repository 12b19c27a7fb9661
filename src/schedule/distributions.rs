//! The distributions that the cost models need.

use libm::{exp, lgamma, log};

pub(crate) fn ln_choose(n: usize, k: usize) -> f64 {
    if k > n {
        return f64::NEG_INFINITY;
    }
    lgamma(n as f64 + 1.0) - lgamma(k as f64 + 1.0) - lgamma((n - k) as f64 + 1.0)
}

/// The running sums of terms that start at `exp(first)` and then grow by `ratio(index)`.
///
/// The first terms may underflow, so they go by logarithms until they are large enough not to.
fn cumulative(first: f64, ratio: impl Fn(usize) -> f64) -> impl Iterator<Item = f64> {
    let (mut ln_term, mut term, mut sum) = (first, exp(first), 0.0);
    (0..).map(move |index| {
        sum += term;
        if sum > 1e-200 {
            term *= ratio(index);
        } else {
            ln_term += log(ratio(index));
            term = exp(ln_term);
        }
        sum.min(1.0)
    })
}

/// The chances that so many random elements of GF(q) have at most 0, 1, 2... nonzero ones.
pub(crate) fn random_weight(columns: usize, q: u32) -> impl Iterator<Item = f64> {
    let ratio = move |weight: usize| {
        columns.saturating_sub(weight) as f64 / (weight + 1) as f64 * f64::from(q - 1)
    };
    cumulative(-(columns as f64) * log(q.into()), ratio)
}

/// The chances that a sample of the columns of a word holds at most 0, 1, 2... of its support.
pub(crate) fn sampled_weight(
    sample: usize,
    length: usize,
    weight: usize,
) -> impl Iterator<Item = f64> {
    let (least, rest) = ((weight + sample).saturating_sub(length), length - sample);
    let first =
        ln_choose(sample, least) + ln_choose(rest, weight - least) - ln_choose(length, weight);
    let ratio = move |step: usize| {
        let held = least + step;
        let ways = sample.saturating_sub(held) as f64 * weight.saturating_sub(held) as f64;
        ways / ((held + 1) as f64 * (rest + held + 1 - weight) as f64)
    };
    core::iter::repeat_n(0.0, least).chain(cumulative(first, ratio))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_distributions_have_their_known_values() {
        let close = |found: &mut dyn Iterator<Item = f64>, expected: [f64; 4]| {
            found.zip(expected).all(|(a, b)| (a - b).abs() < 1e-9)
        };
        assert!(close(&mut random_weight(2, 3), [1.0 / 9.0, 5.0 / 9.0, 1.0, 1.0]));
        assert!(close(&mut sampled_weight(3, 5, 3), [0.0, 0.3, 0.9, 1.0]));
        assert!((random_weight(4001, 2).nth(2000).unwrap() - 0.5).abs() < 1e-6);
    }
}
