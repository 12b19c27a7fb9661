//! The best BCH or Hartmann-Tzeng pattern in a set of residues.

use std::vec;
use std::vec::Vec;

use super::certificate::Pattern;
use crate::code::symmetry::gcd;
use crate::sorting::sort_by_number;

/// The pairs of zeros that are tried as the starts of two runs. It takes a few milliseconds, and
/// covers all pairs up to a length of about 255.
const MAX_PAIRS: usize = 1 << 21;

/// Residues modulo the length of `is_zero`. Some of them are zeros, but not all.
struct Residues<'a> {
    is_zero: &'a [bool],
    zeros: Vec<u32>,
    /// For the step in hand, the length of the run of zeros from each residue.
    runs: Vec<u32>,
}

/// `conjugate` is a unit by which multiplication keeps the zeros, up to a shift.
pub(super) fn best_pattern(is_zero: &[bool], conjugate: u32) -> Option<Pattern> {
    let period = is_zero.len() as u32;
    let zeros: Vec<u32> = (0..period).filter(|&residue| is_zero[residue as usize]).collect();
    if zeros.len() == is_zero.len() {
        return None;
    }
    let mut residues = Residues { is_zero, zeros, runs: vec![0; is_zero.len()] };
    let singles = steps(period, conjugate).into_iter().map(|step| residues.longest_run(step));
    let mut singles: Vec<Pattern> = singles.collect::<Option<_>>()?;
    sort_by_number(&mut singles, |pattern| longest_first(pattern.run));
    let (mut best, mut pairs) = (*singles.first()?, 0);
    for single in singles {
        if pairs < MAX_PAIRS {
            residues.longest_run(single.step);
            pairs += residues.improve(single.step, &mut best);
        }
    }
    Some(best)
}

/// One unit from each class of those that give the same runs.
fn steps(period: u32, conjugate: u32) -> Vec<u32> {
    let (mut is_seen, mut steps) = (vec![false; period as usize], Vec::new());
    for step in 1..period {
        if !is_seen[step as usize] && gcd(step, period) == 1 {
            steps.push(step);
            let mut next = step as usize;
            while !is_seen[next] {
                (is_seen[next], is_seen[period as usize - next]) = (true, true);
                next = (next as u64 * u64::from(conjugate) % u64::from(period)) as usize;
            }
        }
    }
    steps
}

impl Residues<'_> {
    fn period(&self) -> u32 {
        self.is_zero.len() as u32
    }

    fn add(&self, a: u32, b: u32) -> u32 {
        (a + b).checked_sub(self.period()).unwrap_or(a + b)
    }

    /// Measures all runs with this step. `None` if there are no zeros.
    fn longest_run(&mut self, step: u32) -> Option<Pattern> {
        for &last in &self.zeros {
            if !self.is_zero[self.add(last, step) as usize] {
                let (mut at, mut run) = (last, 1);
                while self.is_zero[at as usize] {
                    self.runs[at as usize] = run;
                    (at, run) = (self.add(at, self.period() - step), run + 1);
                }
            }
        }
        let first = *self.zeros.iter().rev().max_by_key(|&&zero| self.runs[zero as usize])?;
        Some(Pattern { first, step, run: self.runs[first as usize], stride: 0, runs: 1 })
    }

    /// Tries equally spaced runs of the step that was last measured, and returns the pairs tried.
    fn improve(&self, step: u32, best: &mut Pattern) -> usize {
        // Runs of one zero make a single run in the direction of their stride.
        let mut starts = self.zeros.clone();
        starts.retain(|&zero| self.runs[zero as usize] > 1);
        sort_by_number(&mut starts, |&zero| longest_first(self.runs[zero as usize]));
        starts.truncate(MAX_PAIRS.isqrt());
        for &first in &starts {
            for &second in starts.iter().filter(|&&second| second != first) {
                let stride = self.add(second, self.period() - first);
                let mut pattern =
                    Pattern { first, step, run: self.runs[first as usize], stride, runs: 1 };
                let mut at = second;
                while at != first && self.runs[at as usize] > 1 {
                    pattern.run = pattern.run.min(self.runs[at as usize]);
                    pattern.runs += 1;
                    if pattern.bound() > best.bound() && gcd(stride, self.period()) <= pattern.run {
                        *best = pattern;
                    }
                    at = self.add(at, stride);
                }
            }
        }
        starts.len().pow(2)
    }
}

fn longest_first(run: u32) -> u64 {
    (u32::MAX - run).into()
}
