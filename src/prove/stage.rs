//! The kinds of stage that a proof is made of.

use super::cluster;
use super::enumerate::stage::LevelStage;

/// A piece of a proof. Once all its units are done, its engine's bound may rise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stage {
    Level(LevelStage),
    Clusters(cluster::Stage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Engine {
    Enumeration,
    Clusters,
}

impl Stage {
    pub fn engine(&self) -> Engine {
        match self {
            Self::Level(_) => Engine::Enumeration,
            Self::Clusters(_) => Engine::Clusters,
        }
    }

    pub fn work(&self) -> f64 {
        match self {
            Self::Level(stage) => stage.work,
            Self::Clusters(stage) => stage.work,
        }
    }

    pub fn windows(&self) -> u32 {
        match self {
            Self::Level(stage) => stage.windows,
            Self::Clusters(_) => 1,
        }
    }
}
