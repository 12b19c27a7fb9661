//! What the structure of a code says about its distance.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;

use super::certificate::Certificate;
use super::{cyclic, reed_solomon};
use crate::code::Code;
use crate::code::shifts::Shifts;
use crate::schedule::lightest::normalise;

#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub certificate: Certificate,
    /// The lightest word that a construction gave, checked and normalised, and its weight.
    pub word: Option<(Vec<u16>, u32)>,
}

impl Structure {
    pub fn word(&self) -> Option<(&[u16], u32)> {
        self.word.as_ref().map(|(word, weight)| (&word[..], *weight))
    }

    /// `None` if no structure is found. The answer depends on the code alone.
    pub fn of(code: &Code) -> Option<Self> {
        if let Some(certificate) = reed_solomon::recognise(code) {
            // Every row of a systematic form meets this bound.
            return Some(Self { certificate, word: None });
        }
        let mut memory = vec![0; Arena::OVERHEAD + Shifts::words(code.size())];
        let shifts = Shifts::find(code, &mut Arena::new(&mut memory))?;
        let (certificate, words) = cyclic::study(code.kernels.tables(), &shifts)?;
        let mut scratch = vec![0; code.length()];
        let counted = words.into_iter().filter_map(|mut word| {
            let weight = normalise(&code.kernels, &mut word);
            code.check(&word, &mut scratch).is_ok().then_some((word, weight))
        });
        Some(Self { certificate, word: counted.min_by_key(|(_, weight)| *weight) })
    }
}
