//! The orbits of the symbols under all symmetries, and the share of each that a group holds.

use mindist_kernels::Arena;

use super::symbols::SymbolSize;
use crate::code::symmetry::{Generators, Symmetry, label_orbits};
use crate::information_set::pivoter::Gene;

pub(super) struct Spread<'a> {
    /// For each symbol, the least of its orbit; and for that one, the orbit's size.
    pub labels: &'a [u32],
    pub sizes: &'a [u32],
    /// Scratch, with an entry for each symbol.
    pub counts: &'a mut [u32],
}

impl<'a> Spread<'a> {
    pub fn new(size: SymbolSize, symmetries: &[Symmetry], arena: &mut Arena<'a>) -> Self {
        let SymbolSize { length: n, width, .. } = size;
        let symmetries: Generators =
            symmetries.iter().copied().filter(|&symmetry| size.is_kept_by(symmetry)).collect();
        let (labels, sizes) = (arena.take::<u32>(n * width), arena.take::<u32>(n));
        label_orbits(&symmetries, labels);
        sizes.fill(0);
        for symbol in 0..n {
            let least = labels[symbol * width..][..width].iter().min();
            labels[symbol] = least.map_or(0, |&column| column / width as u32);
            sizes[labels[symbol] as usize] += 1;
        }
        Self { labels: &labels[..n], sizes, counts: arena.take(n) }
    }

    /// Sorts all symbols so that any first few take about the same share of each orbit.
    pub fn sort_evenly(&mut self, symbols: &mut [Gene]) {
        let Self { labels, sizes, counts } = self;
        // An orbit's least symbol counts its members, and is itself the first.
        for (symbol, &label) in labels.iter().enumerate() {
            counts[label as usize] =
                if symbol == label as usize { 1 } else { counts[label as usize] + 1 };
            counts[symbol] = counts[label as usize];
        }
        labels.iter().for_each(|&label| counts[label as usize] = 1);
        symbols.sort_unstable_by_key(|&symbol| {
            let symbol = symbol as usize;
            ((u64::from(counts[symbol]) << 40) / u64::from(sizes[labels[symbol] as usize]), symbol)
        });
    }

    /// The greatest share of an orbit that some symbols hold, as a part and a whole.
    pub fn density(&mut self, symbols: &[Gene]) -> (u32, u32) {
        self.counts.fill(0);
        symbols.iter().for_each(|&symbol| self.counts[self.labels[symbol as usize] as usize] += 1);
        let denser = |a: (u32, u32), b: (u32, u32)| {
            u64::from(a.0) * u64::from(b.1) > u64::from(b.0) * u64::from(a.1)
        };
        let orbits = self.counts.iter().copied().zip(self.sizes.iter().copied());
        orbits.fold((0, 1), |most, orbit| if denser(orbit, most) { orbit } else { most })
    }
}
