//! What a stage covers and how it is divided, in a form that another run can compare.

use std::string::String;

use crate::random::mix;

/// Two runs that describe a stage alike cover the same words, and give each to the same shard.
///
/// A stage lists whatever decides that, and nothing that shards may differ in: not the seed, the
/// memory or the best word. Parameters alone would miss a change to the code that reads them, so a
/// stage also lists what that code returns on a sample, such as the owners of some units.
#[derive(Clone, Debug)]
pub(crate) struct Description {
    /// For people, such as "level 3 of set 0". The digest includes it.
    pub name: String,
    pub digest: u64,
    /// Whether the stage proves its bound even if no other stage was done.
    pub stands_alone: bool,
}

impl Description {
    /// A stage that rests on all stages before it.
    pub fn new(name: String) -> Self {
        let digest = digest(0, name.bytes());
        Self { name, digest, stands_alone: false }
    }

    pub fn standing_alone(self) -> Self {
        Self { stands_alone: true, ..self }
    }

    /// Adds a list of values under a label.
    pub fn with<T: Into<u64>>(self, label: &str, values: impl IntoIterator<Item = T>) -> Self {
        Self { digest: digest(digest(self.digest, label.bytes()), values), ..self }
    }
}

/// The count goes in last, so that two lists cannot pass for their concatenation.
fn digest<T: Into<u64>>(mut hash: u64, values: impl IntoIterator<Item = T>) -> u64 {
    let mut count = 0;
    for value in values {
        hash = mix(hash, value.into());
        count += 1;
    }
    mix(hash, count)
}
