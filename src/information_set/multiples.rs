//! Rows of a tableau times every scalar, packed for [`mindist_kernels::Buckets`].

use mindist_kernels::{Kernels, Packing};

/// Packed multiples of some rows. Those by one scalar lie side by side, so they make a list.
#[derive(Debug)]
pub(crate) struct Multiples<'a> {
    pub packing: Packing,
    pub words: &'a mut [u64],
    pub rows: usize,
    /// The scalars are the elements from 1 to this.
    pub scalars: u16,
    /// The words of one multiple.
    pub stride: usize,
}

impl Multiples<'_> {
    fn start(&self, row: usize, scalar: u16) -> usize {
        (usize::from(scalar - 1) * self.rows + row) * self.stride
    }

    pub fn get(&self, row: usize, scalar: u16) -> &[u64] {
        &self.words[self.start(row, scalar)..][..self.stride]
    }

    /// The multiples of a run of rows by one scalar.
    pub fn list(&self, rows: core::ops::Range<usize>, scalar: u16) -> &[u64] {
        &self.words[self.start(rows.start, scalar)..self.start(rows.end, scalar)]
    }

    /// Sets one word of every multiple of a row, from the entries that it packs.
    pub fn set_word(
        &mut self,
        kernels: &Kernels,
        row: usize,
        word: usize,
        entries: impl Iterator<Item = u16>,
    ) {
        let mut buffer = [0; 64];
        let count = buffer[..self.packing.per_word()]
            .iter_mut()
            .zip(entries)
            .map(|(slot, entry)| *slot = entry)
            .count();
        // Only powers of x need multiplying. Any other scalar is a smaller one plus such a power.
        let (p, mut power) = (kernels.field().characteristic(), 1);
        for scalar in 1..=self.scalars {
            if u32::from(scalar) == u32::from(power) * p {
                power = scalar;
            }
            let packed = if scalar == power {
                pack(kernels, &self.packing, scalar, buffer[..count].iter().copied())
            } else {
                self.packing.add(self.get(row, scalar - power)[word], self.get(row, power)[word])
            };
            self.words[self.start(row, scalar) + word] = packed;
        }
    }
}

/// A word of entries, each times a scalar.
pub(crate) fn pack(
    kernels: &Kernels,
    packing: &Packing,
    scalar: u16,
    entries: impl Iterator<Item = u16>,
) -> u64 {
    let tables = kernels.tables();
    entries.zip((0..64).step_by(packing.symbol_bits() as usize)).fold(0, |word, (entry, shift)| {
        word | packing.symbol(if scalar == 1 { entry } else { tables.mul(scalar, entry) }) << shift
    })
}
