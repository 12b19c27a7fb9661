//! What searches and proofs share: jobs, the measure of their work, and the words they bring back.

pub(crate) mod distributions;
pub(crate) mod jobs;
pub(crate) mod lightest;
pub(crate) mod work;
