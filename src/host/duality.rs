//! A permutation of the columns that exchanges Hx and Hz, so that one side's proof serves both.
//!
//! It maps the kernel of either matrix onto that of the other, and likewise the row spaces. So it
//! turns the words that count on one side into those of the other, and keeps their weights.

use std::vec;
use std::vec::Vec;

use super::automorphisms::{duality, usual_budget};
use super::outcome::{Counted, Outcome, Proof};
use super::prepare::is_other_side;
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::error::Error;
use crate::random::mix;
use crate::schedule::lightest::normalise;

/// The image of each column.
pub(super) struct Duality(Vec<u32>);

impl Duality {
    /// `None` if these are not the two sides of one code, or no duality was found in time.
    pub fn find(sides: [Forms; 2], is_late: &dyn Fn() -> bool) -> Option<Self> {
        let (one, other) = (sides[0].sparse()?, sides[1].sparse()?);
        if one.dimension() == 0 || !is_other_side(one, other) {
            return None;
        }
        let matrices = [one.checks.rows, other.checks.rows];
        let images = duality(matrices[0], matrices[1], usual_budget(&matrices), is_late)?;
        Self::verify(images, one, other)
    }

    /// Checks every entry of both matrices, by code that the finder does not use.
    fn verify(images: Vec<u32>, one: &SparseCode, other: &SparseCode) -> Option<Self> {
        let mut sorted = images.clone();
        sorted.sort_unstable();
        let scratch = &mut vec![0; one.length()];
        (sorted.into_iter().eq(0..one.length() as u32)
            && one.checks.maps_into(&other.checks, &images, scratch)
            && other.checks.maps_into(&one.checks, &images, scratch))
        .then_some(Self(images))
    }

    /// Turns a word of the other side into one of `side`, and checks it there.
    pub fn carry(&self, word: &[u16], side: Forms) -> Result<Vec<u16>, Error> {
        let mut image = vec![0; word.len()];
        word.iter().zip(&self.0).for_each(|(&value, &column)| image[column as usize] = value);
        let weight = normalise(side.kernels(), &mut image);
        side.confirm(&image, weight, &mut vec![0; word.len()])?;
        Ok(image)
    }

    /// The outcome of an idle side, given that of the side that did the work. The counts of work
    /// stay its own, so that the two add up to the work of the run.
    pub fn reflect(&self, worked: &Outcome, idle: &Outcome, side: Forms) -> Result<Outcome, Error> {
        let words = worked.words.iter().map(|word| self.carry(word, side));
        Ok(Outcome {
            words: words.collect::<Result<_, _>>()?,
            proof: worked.proof.clone().map(reflect_proof),
            // It speaks of the other side's matrix.
            certificate: None,
            counted: worked.counted.clone().map(reflect_count),
            evaluations: idle.evaluations,
            elapsed: idle.elapsed,
            best_evaluation: idle.evaluations,
            best_elapsed: idle.elapsed,
            fingerprint: idle.fingerprint,
            has_dense_form: idle.has_dense_form,
            ..worked.clone()
        })
    }
}

/// A share of the other side's stages must never pass for a share of this side's own.
fn reflect_proof(mut proof: Proof) -> Proof {
    let schemes = proof.share.iter_mut().map(|share| &mut share.scheme);
    for hash in schemes.chain(proof.finished.iter_mut().map(|stage| &mut stage.digest)) {
        *hash = mix(*hash, 1);
    }
    Proof { by_duality: true, has_restarted: false, ..proof }
}

fn reflect_count(mut counted: Counted) -> Counted {
    counted.share.iter_mut().for_each(|share| share.digest = mix(share.digest, 1));
    counted
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::sparse::Excluded;
    use crate::testing::{sparse, with_sparse_code};

    #[test]
    fn only_a_permutation_that_maps_each_matrix_to_the_other_passes() {
        let (hx, hz) = (vec![vec![1, 1, 0, 0, 0, 0]], vec![vec![0, 0, 1, 1, 0, 0]]);
        let (x, z) = (sparse(2, &hx, 6), sparse(2, &hz, 6));
        with_sparse_code(2, &hx, Excluded::Subcode(z.view()), |one| {
            with_sparse_code(2, &hz, Excluded::Subcode(x.view()), |other| {
                let passes =
                    |images: &[u32]| Duality::verify(images.to_vec(), &one, &other).is_some();
                assert!(passes(&[2, 3, 1, 0, 4, 5]));
                for wrong in [
                    &[2, 3, 4, 5, 0, 1][..],
                    &[4, 5, 0, 1, 2, 3],
                    &[2, 3, 0, 1, 4, 4],
                    &[2, 3, 0, 1],
                ] {
                    assert!(!passes(wrong), "{wrong:?}");
                }
            });
        });
    }
}
