//! The state of the genetic algorithm in a checkpoint.

use std::vec::Vec;

use serde::{Deserialize, Serialize};

use super::{Genetic, Phase};
use crate::Error;

/// Part of checkpoint format 1.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SavedGenetic {
    generation: u64,
    best_generation: u64,
    best_permutation: Vec<u32>,
    /// The chromosomes end to end. Empty until the initial population is whole.
    genes: Vec<u32>,
    fitness: Vec<u32>,
}

impl Genetic<'_> {
    pub(crate) fn save(&self) -> SavedGenetic {
        let whole = !matches!(self.phase, Phase::Random { .. }) && self.weight().is_some();
        SavedGenetic {
            generation: self.generation,
            best_generation: self.best.generation,
            best_permutation: self.permutation().map(|column| column as u32).collect(),
            genes: if whole { self.population.genes.to_vec() } else { Vec::new() },
            fitness: if whole { self.population.fitness.to_vec() } else { Vec::new() },
        }
    }

    /// Goes on from the end of the saved generation, with a checked word and its evaluation.
    pub(crate) fn restore(
        &mut self,
        saved: &SavedGenetic,
        evaluations: u64,
        best: Option<(&[u16], u32, u64)>,
    ) -> Result<(), Error> {
        let n = self.code.length();
        let is_permutation = |genes: &[u32]| {
            let mut sorted = genes.to_vec();
            sorted.sort_unstable();
            sorted.into_iter().eq(0..n as u32)
        };
        (self.generation, self.evaluations) = (saved.generation, evaluations);
        if let Some((word, weight, evaluation)) =
            best.filter(|_| is_permutation(&saved.best_permutation))
        {
            self.best.word.copy_from_slice(word);
            self.best.permutation.copy_from_slice(&saved.best_permutation);
            self.best.weight = weight;
            (self.best.generation, self.best.evaluation) = (saved.best_generation, evaluation);
        }
        if saved.genes.is_empty() || self.phase == Phase::Finished {
            return Ok(());
        }
        if saved.genes.len() != self.population.genes.len()
            || saved.fitness.len() != self.population.fitness.len()
            || !saved.genes.chunks(n).all(is_permutation)
        {
            return Err(Error::ForeignCheckpoint("population"));
        }
        self.population.genes.copy_from_slice(&saved.genes);
        self.population.fitness.copy_from_slice(&saved.fitness);
        self.next_generation();
        Ok(())
    }

    /// The word, unchecked.
    pub(crate) fn word(&self) -> &[u16] {
        self.best.word
    }
}
