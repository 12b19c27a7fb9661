//! Recognises a code whose words are the multiples of one polynomial.
//!
//! Cyclic and constacyclic codes are such codes, and so are their shortenings, such as a CRC's.

use core::ops::Range;

use mindist_kernels::Arena;

use super::Code;
use crate::matrix::block;
#[cfg(feature = "std")]
use crate::{information_set::size::Size, matrix::matrix_words};

/// A code that is spanned by the shifts of one word, none of which wraps around.
#[derive(Debug)]
pub(crate) struct Shifts<'a> {
    /// The columns along which the word moves: all, or all but the first or the last.
    pub columns: Range<usize>,
    /// The word as a polynomial, lowest term first. Its first and last terms are nonzero.
    pub generator: &'a [u16],
    /// The column that stays, if there is one, and the word's entry there.
    pub extension: Option<(usize, u16)>,
}

impl<'a> Shifts<'a> {
    /// The arena words that [`Shifts::find`] needs.
    #[cfg(feature = "std")]
    pub const fn words(size: Size) -> usize {
        let lists = Arena::words::<u16>(size.length) + 2 * Arena::words::<u32>(size.length);
        lists + matrix_words(size.field, 1, size.width())
    }

    /// This test is exact. A code without the structure usually fails it at the first shift.
    pub fn find(code: &Code, arena: &mut Arena<'a>) -> Option<Self> {
        let (n, k) = (code.length(), code.size().dimension);
        if k < 2 || n < k + 2 {
            return None;
        }
        let word = arena.take::<u16>(n);
        // The base's information set is the leftmost or the rightmost, so the word is an end row.
        for row in [k - 1, 0] {
            code.base.write_word(&code.kernels, &[(row, 1)], word);
            for (columns, fixed) in [(0..n, None), (0..n - 1, Some(n - 1)), (1..n, Some(0))] {
                let extension = fixed.map(|column| (column, word[column]));
                let Some(span) = span(word, columns.clone()) else {
                    continue;
                };
                let generator = &word[span.clone()];
                let trial = Shifts { columns: columns.clone(), generator, extension };
                if span.len() + k == columns.len() + 1 && trial.lie_in(code, &mut arena.scope()) {
                    return Some(Self { columns, generator: &word[span], extension });
                }
            }
        }
        None
    }

    /// Whether all k shifts are codewords. Being independent, they then span the code.
    fn lie_in(&self, code: &Code, arena: &mut Arena) -> bool {
        let (base, size) = (&code.base, code.size());
        let mut syndrome = block(size.field, 1, size.width(), arena);
        let (places, powers) = (arena.take::<u32>(size.length), arena.take::<u32>(size.length));
        base.invert_columns(places);
        let nonzero = (0..self.generator.len()).filter(|&power| self.generator[power] != 0);
        let count = nonzero.zip(&mut *powers).map(|(power, slot)| *slot = power as u32).count();
        self.columns.clone().take(size.dimension).all(|first| {
            syndrome.reset(1, size.width());
            let terms = powers[..count].iter().map(|&power| power as usize);
            let entries = terms.map(|power| (first + power, self.generator[power]));
            for (column, value) in entries.chain(self.extension) {
                base.add_syndrome(&code.kernels, &mut syndrome, 0, places[column] as usize, value);
            }
            code.kernels.weight(syndrome.row(0), size.redundancy()) == 0
        })
    }
}

/// From the first to the last nonzero entry among some columns.
fn span(word: &[u16], columns: Range<usize>) -> Option<Range<usize>> {
    let mut nonzero = columns.filter(|&column| word[column] != 0);
    let first = nonzero.next()?;
    Some(first..nonzero.next_back().unwrap_or(first) + 1)
}
