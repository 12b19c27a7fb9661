//! How the columns of a subcode stand for those of the code.

use mindist_kernels::{Arena, Kernels};

/// The class of a column on which the subcode is zero.
pub(crate) const OUTSIDE: u32 = u32::MAX;

/// A word of the subcode has one entry for each class. In a column of the code, it is that entry
/// times the column's scale.
#[derive(Debug)]
pub(crate) struct Classes<'a> {
    /// The class of each column, or [`OUTSIDE`].
    pub labels: &'a mut [u32],
    pub count: usize,
    /// Whether each class is a single column, so that a word weighs the same in the code.
    pub are_single: bool,
    /// The scale of each column, if `is_scaled`. Otherwise they are all one.
    pub scales: &'a mut [u16],
    pub is_scaled: bool,
}

impl<'a> Classes<'a> {
    pub const fn arena_words(length: usize) -> usize {
        Arena::words::<u32>(length) + Arena::words::<u16>(length)
    }

    pub fn new(length: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            labels: arena.take(length),
            count: 0,
            are_single: false,
            scales: arena.take(length),
            is_scaled: false,
        }
    }

    /// Puts every column outside.
    pub fn clear(&mut self) {
        self.labels.fill(OUTSIDE);
        (self.count, self.are_single, self.is_scaled) = (0, false, false);
    }

    /// Starts a class with this column.
    pub fn begin_class(&mut self, column: usize) {
        self.labels[column] = self.count as u32;
        self.count += 1;
    }

    /// Gives each of these columns a class of its own, in this order, and leaves out the others.
    pub fn restrict_to(&mut self, columns: impl Iterator<Item = u32>) {
        self.clear();
        self.are_single = true;
        columns.for_each(|column| self.begin_class(column as usize));
    }

    /// The class and the scale of a column, unless it is outside.
    #[inline]
    pub fn get(&self, column: usize) -> Option<(usize, u16)> {
        let label = self.labels[column];
        let scale = if self.is_scaled { self.scales[column] } else { 1 };
        (label != OUTSIDE).then_some((label as usize, scale))
    }

    /// Writes a word of the subcode as a word of the code.
    pub fn lift(&self, kernels: &Kernels, short: &[u16], word: &mut [u16]) {
        for (column, entry) in word.iter_mut().enumerate() {
            *entry = match self.get(column) {
                None => 0,
                Some((class, 1)) => short[class],
                Some((class, scale)) => kernels.tables().mul(scale, short[class]),
            };
        }
    }
}
