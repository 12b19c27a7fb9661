//! The rows and entries of a tableau, for a code whose symbols are blocks of columns.

use mindist_kernels::Kernels;

use super::counting::{Terms, digits};
use super::receiver::{Receiver, Windows};
use super::sets::{MAX_SETS, Sets};
use super::symbols::SymbolSize;
use crate::information_set::pivoter::Gene;
use crate::information_set::tableau::Tableau;

/// Stands for a coordinate that is no pivot. Its row is taken to be zero.
const NO_ROW: u32 = u32::MAX;

/// The rows of the tableau in a combination. A stage with more has too many units to number.
type RowTerms = heapless::Vec<(usize, u16), 128>;

/// A tableau that has settled on a set, read by symbols.
pub(super) struct Blocks<'a> {
    pub size: SymbolSize,
    pub tableau: &'a Tableau<'a>,
    /// As [`Blocks::locate`] leaves them.
    pub places: &'a [u32],
}

impl Blocks<'_> {
    /// Lists the tableau's row for each coordinate of the group, then the free rows, and then the
    /// tableau's place for each coordinate of the other symbols, by falling group.
    pub fn locate(
        sets: &Sets,
        set: usize,
        tableau: &Tableau,
        inverse: &mut [Gene],
        places: &mut [u32],
    ) {
        let (size, k) = (sets.size, tableau.size.dimension);
        for (place, &column) in tableau.columns().iter().enumerate() {
            inverse[column as usize] = place as Gene;
        }
        let coordinates = |symbol: usize| {
            inverse[symbol * size.width..][..size.block].iter().map(|&place| place as usize)
        };
        let is_inside = |symbol: &usize| sets.groups[*symbol] >> set & 1 == 1;
        let outside = (0..size.length).filter(|symbol| !is_inside(symbol));
        let inside = (0..size.length).filter(is_inside).flat_map(coordinates);
        let mut pivots = inside.chain(outside.clone().flat_map(coordinates).filter(|&at| at < k));
        let (rows, slots) = places.split_at_mut(size.dimension * size.block);
        for row in rows {
            *row = pivots.next().filter(|&place| place < k).map_or(NO_ROW, |place| place as u32);
        }
        assert!(pivots.next().is_none(), "a set has room for its free rows");
        let owned_by = |owner| outside.clone().filter(move |&symbol| sets.owner(symbol) == owner);
        let others = (0..=MAX_SETS).rev().flat_map(owned_by).flat_map(coordinates);
        slots.iter_mut().zip(others).for_each(|(slot, place)| *slot = place as u32);
    }

    /// The rows of the tableau that make up a multiple of a row.
    fn rows(&self, row: usize, scalar: u16) -> impl Iterator<Item = (usize, u16)> {
        let terms = digits(row * self.size.block, scalar.into(), self.tableau.field().order());
        let present = terms.filter(|&(digit, _)| self.places[digit] != NO_ROW);
        present.map(|(digit, factor)| (self.places[digit] as usize, factor))
    }

    /// Weighs a combination. It is apart so that its list is not on the stack of a linear code.
    #[inline(never)]
    pub fn offer(&self, terms: &Terms, receiver: &mut dyn Receiver) {
        let rows: RowTerms =
            terms.iter().flat_map(|&(row, scalar)| self.rows(row, scalar)).collect();
        if !rows.is_empty() {
            receiver.offer_sum(self.tableau, &rows, Windows::default());
        }
    }

    /// A symbol outside the set, of a multiple of a row.
    pub fn entry(&self, kernels: &Kernels, row: usize, scalar: u16, slot: usize) -> u16 {
        let (k, tables) = (self.tableau.size.dimension, kernels.tables());
        let coordinate = |place: usize| {
            self.rows(row, scalar).fold(0, |sum, (row, factor)| {
                let entry = match place.checked_sub(k) {
                    Some(column) => self.tableau.matrix.get(row, column),
                    None => (place == row).into(),
                };
                tables.add(sum, tables.mul(factor, entry))
            })
        };
        let places =
            &self.places[(self.size.dimension + slot) * self.size.block..][..self.size.block];
        let q = self.tableau.field().order();
        places.iter().rev().fold(0, |sum, &at| sum * q + u32::from(coordinate(at as usize))) as u16
    }
}
