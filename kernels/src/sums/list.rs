//! The lists of sums that are stored and probed.

/// The longest sketch.
pub const MAX_SKETCH_WORDS: usize = 64;

/// A list of sums: every entry plus one common offset.
#[derive(Clone, Copy, Debug)]
pub struct Sums<'a> {
    /// A whole number of entries, each starting with its key and sketch.
    pub entries: &'a [u64],
    /// Words from one entry to the next.
    pub stride: usize,
    /// A key and a sketch.
    pub offset: &'a [u64],
}

/// Receives the index of a probing sum and the id of a stored one, and returns the limit for the
/// rest of the probe.
pub type OnMatch<'a> = dyn FnMut(usize, u32) -> u32 + 'a;
