//! The kinds of stage that a proof is made of.

use super::enumerate::stage::LevelStage;
use super::middle::plan::MiddleStage;

/// A piece of a proof. Once all its units are done, its engine's bound may rise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    Level(LevelStage),
    Middle(MiddleStage),
    /// The search for a lightest word, if it has up to `weight` columns. It needs no earlier stage.
    Clusters {
        weight: u32,
        work: f64,
    },
    /// The search for a shortest cycle, which is a whole proof.
    Cycles {
        work: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Enumeration,
    Middle,
    Clusters,
    Cycles,
}

impl Stage {
    pub fn engine(&self) -> Engine {
        match self {
            Self::Level(_) => Engine::Enumeration,
            Self::Middle(_) => Engine::Middle,
            Self::Clusters { .. } => Engine::Clusters,
            Self::Cycles { .. } => Engine::Cycles,
        }
    }

    /// The predicted work of one shard.
    pub fn work(&self) -> f64 {
        match *self {
            Self::Level(stage) => stage.work,
            Self::Middle(stage) => stage.work,
            Self::Clusters { work, .. } | Self::Cycles { work } => work,
        }
    }

    pub fn windows(&self) -> u32 {
        match self {
            Self::Level(stage) => stage.windows,
            Self::Middle(_) | Self::Clusters { .. } | Self::Cycles { .. } => 1,
        }
    }
}
