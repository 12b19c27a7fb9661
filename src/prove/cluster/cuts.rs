//! The rules by which cluster search leaves out parts of its tree.

/// The heaviest words that cluster search looks for.
pub(crate) const MAX_WEIGHT: usize = 96;

/// The cuts in use. Every subset of them is sound; `docs/proofs.md` has the argument.
///
/// With `cover`, `lookup` and `half` alone, the tree holds every lightest word exactly once, up to
/// a scalar. `symmetry` and `images` keep one of each orbit, and `ties` keeps only some word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cuts {
    /// A failed check is priced by the columns that can mend it, not by the heaviest of all.
    pub cover: bool,
    /// The last two columns of a word are looked up by their syndrome.
    pub lookup: bool,
    /// A lightest word holds at most half of a codeword that does not count.
    pub half: bool,
    /// Of two words that differ by exchanging such halves, only the earlier is sought.
    pub ties: bool,
    /// Clusters grow from one column of each orbit.
    pub symmetry: bool,
    /// No image of a small finished cluster is grown again.
    pub images: bool,
}

impl Cuts {
    pub const ALL: Self =
        Self { cover: true, lookup: true, half: true, ties: true, symmetry: true, images: true };

    /// The names of those in use, as a result gives them.
    #[cfg(feature = "std")]
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let Self { cover, lookup, half, ties, symmetry, images } = self;
        let all = [
            (cover, "cover"),
            (lookup, "lookup"),
            (half, "half"),
            (ties, "ties"),
            (symmetry, "symmetry"),
            (images, "images"),
        ];
        all.into_iter().filter_map(|(is_used, name)| is_used.then_some(name))
    }
}
