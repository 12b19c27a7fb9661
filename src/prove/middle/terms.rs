//! The multiples of the columns of a parity-check matrix, sorted into classes.

use core::ops::Range;

use mindist_kernels::{Arena, Packing};

use crate::code::Code;
use crate::information_set::size::Size;
use crate::prove::graph::Entry;
use crate::random::mix;

const MAX_TERMS: usize = 1 << 24;

/// A *term* is a column with a nonzero scalar, numbered by column and then by scalar. Its *key* is a
/// linear image of its syndrome in one word, so the keys of a codeword's terms add up to zero.
///
/// Laid over the same arena at every step.
pub(super) struct Terms<'a> {
    pub packing: Packing,
    pub scalars: u32,
    pub index_bits: u32,
    pub keys: &'a mut [u64],
    /// The terms and their keys, by the class of the key's negative, and then falling.
    pub sorted: &'a mut [u32],
    pub sorted_keys: &'a mut [u64],
    starts: &'a mut [u32],
    /// The bits of a key that are its class.
    mask: u64,
    /// Each column's place in the code's base.
    pub places: &'a mut [u32],
}

fn count(size: Size) -> usize {
    size.length.saturating_mul(size.field.order() as usize - 1)
}

fn class_bits(size: Size, class_symbols: u32) -> u32 {
    class_symbols * Packing::new(size.field).symbol_bits()
}

impl<'a> Terms<'a> {
    /// The bits in a term's number. `None` if there are too many terms.
    pub fn index_bits(size: Size) -> Option<u32> {
        (count(size) <= MAX_TERMS).then(|| count(size).next_power_of_two().ilog2())
    }

    pub fn words(size: Size, class_symbols: u32) -> usize {
        let lengths = [count(size), (1 << class_bits(size, class_symbols)) + 1, size.length];
        2 * Arena::words::<u64>(count(size)) + Arena::sum(&lengths.map(Arena::words::<u32>))
    }

    pub fn over(size: Size, class_symbols: u32, arena: &mut Arena<'a>) -> Self {
        let classes = 1 << class_bits(size, class_symbols);
        Self {
            packing: Packing::new(size.field),
            scalars: size.field.order() - 1,
            index_bits: Self::index_bits(size).unwrap_or(0),
            keys: arena.take(count(size)),
            sorted: arena.take(count(size)),
            sorted_keys: arena.take(count(size)),
            starts: arena.take(classes + 1),
            mask: classes as u64 - 1,
            places: arena.take(size.length),
        }
    }

    pub fn fill(&mut self, code: &Code) {
        code.base.invert_columns(self.places);
        for column in 0..code.length() {
            self.fill_keys(code, column);
        }
        // A counting sort, which fills each class from its end.
        self.starts.fill(0);
        let terms = 0..self.keys.len() as u32;
        for term in terms.clone() {
            self.starts[self.class_of_negative(code, term)] += 1;
        }
        for class in 1..self.starts.len() {
            self.starts[class] += self.starts[class - 1];
        }
        for term in terms {
            let class = self.class_of_negative(code, term);
            self.starts[class] -= 1;
            let place = self.starts[class] as usize;
            (self.sorted[place], self.sorted_keys[place]) = (term, self.keys[term as usize]);
        }
    }

    /// The checks past the first wordful are each added to a random few of those.
    fn fill_keys(&mut self, code: &Code, column: usize) {
        let (size, tables, per_word) =
            (code.size(), code.kernels.tables(), self.packing.per_word());
        let (place, mut folded) = (self.places[column] as usize, [0u16; u64::BITS as usize]);
        for slot in 0..size.redundancy() {
            let entry = match place.checked_sub(size.dimension) {
                None => code.base.matrix.get(place, slot),
                Some(own) => tables.neg((own == slot).into()),
            };
            let mut targets = 1 << (slot % per_word);
            if slot >= per_word && entry != 0 {
                targets |= mix(0, slot as u64) >> (u64::BITS as usize - per_word);
            }
            while targets != 0 && entry != 0 {
                let symbol = &mut folded[targets.trailing_zeros() as usize];
                (*symbol, targets) = (tables.add(*symbol, entry), targets & (targets - 1));
            }
        }
        for scalar in 1..=self.scalars as u16 {
            let symbols = folded[..per_word].iter().map(|&entry| tables.mul(scalar, entry));
            self.keys[self.term((column as u32, scalar)) as usize] = pack(&self.packing, symbols);
        }
    }

    fn class_of_negative(&self, code: &Code, term: u32) -> usize {
        let (column, scalar) = self.entry(term);
        let negative = self.term((column, code.kernels.tables().neg(scalar)));
        (self.keys[negative as usize] & self.mask) as usize
    }

    pub fn term(&self, (column, scalar): Entry) -> u32 {
        column * self.scalars + u32::from(scalar) - 1
    }

    pub fn entry(&self, term: u32) -> Entry {
        (term / self.scalars, (term % self.scalars + 1) as u16)
    }

    /// The terms in the code of a sum of so many.
    #[inline(always)]
    pub fn decode(&self, code: u64, count: usize) -> impl DoubleEndedIterator<Item = u32> + use<> {
        let bits = self.index_bits;
        (0..count as u32).map(move |place| (code >> (place * bits) & ((1 << bits) - 1)) as u32)
    }

    /// The first term of the next column.
    #[inline(always)]
    pub fn after(&self, term: u32) -> u32 {
        if self.scalars == 1 { term + 1 } else { (term + 1).next_multiple_of(self.scalars) }
    }

    /// The places in `sorted` of the terms that bring a key to class zero.
    #[inline(always)]
    pub fn cancelling(&self, key: u64) -> Range<usize> {
        let class = (key & self.mask) as usize;
        self.starts[class] as usize..self.starts[class + 1] as usize
    }
}

/// The word with these elements as its symbols.
pub(crate) fn pack(packing: &Packing, elements: impl Iterator<Item = u16>) -> u64 {
    let shifts = (0..).map(|place| place * packing.symbol_bits());
    elements.zip(shifts).fold(0, |word, (element, shift)| word | packing.symbol(element) << shift)
}
