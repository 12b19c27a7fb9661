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
        let packing = self.packing;
        self.span_word(kernels.field().characteristic(), row, word, |scalar| {
            pack(kernels, &packing, scalar, buffer[..count].iter().copied())
        });
    }

    /// Sets one word of every multiple of a row, in characteristic `p`. Only those by the powers
    /// of x are asked for: any other scalar is a smaller one plus such a power.
    pub fn span_word(&mut self, p: u32, row: usize, word: usize, by_power: impl Fn(u16) -> u64) {
        let mut power = 1;
        for scalar in 1..=self.scalars {
            if u32::from(scalar) == u32::from(power) * p {
                power = scalar;
            }
            let packed = if scalar == power {
                by_power(scalar)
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
    join(packing, entries.map(|entry| if scalar == 1 { entry } else { tables.mul(scalar, entry) }))
}

/// A word of entries.
pub(crate) fn join(packing: &Packing, entries: impl Iterator<Item = u16>) -> u64 {
    let shifts = (0..64).step_by(packing.symbol_bits() as usize);
    entries.zip(shifts).fold(0, |word, (entry, shift)| word | packing.symbol(entry) << shift)
}
