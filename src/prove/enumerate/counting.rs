//! Counts and orders of row combinations.
//!
//! A *combination* is a set of rows with a nonzero scalar each. It is *normalised* if its lowest
//! row has the scalar one, which picks one word out of each set of multiples.

use libm::pow;

use super::chooser::MAX_SPAN;
use super::rotation::Flight;

/// The most rows in a combination. No computer will finish the level before this one.
pub(super) const MAX_LEVEL: usize = 48;

/// There is room for free rows too.
pub(super) type Terms = heapless::Vec<(usize, u16), { MAX_LEVEL + MAX_SPAN.ilog2() as usize }>;

/// The nonzero terms of the combination of rows from `first` on whose scalars are the base-q digits
/// of `index`.
pub(super) fn digits(first: usize, mut index: u32, q: u32) -> impl Iterator<Item = (usize, u16)> {
    let digit = move |row| {
        let (left, scalar) = (index, index % q);
        index /= q;
        (left > 0).then_some((row, scalar as u16))
    };
    (first..).map_while(digit).filter(|&(_, scalar)| scalar != 0)
}

/// The combinations of `depth` out of some rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Combinations {
    pub depth: usize,
    /// The nonzero elements of the field.
    pub scalars: u16,
    pub normalised: bool,
    /// If there is one, only the combinations that it allows. Place 0 has the lowest row.
    pub flight: Option<Flight>,
}

impl Combinations {
    /// Their number, saturating.
    pub fn count(self, rows: usize) -> u64 {
        if self.depth > rows {
            return 0;
        }
        if let Some(flight) = self.flight {
            return self.with_scalars(self.supports_among(flight, rows));
        }
        let mut count = 1u64;
        for taken in 0..self.depth.min(rows - self.depth) as u64 {
            count = match count.checked_mul(rows as u64 - taken) {
                Some(product) => product / (taken + 1),
                None => return u64::MAX,
            };
        }
        self.with_scalars(count.into())
    }

    /// Kept out of line, since its arrays would slow the count without a flight.
    #[inline(never)]
    fn supports_among(self, flight: Flight, rows: usize) -> u128 {
        self.supports(flight).nth(rows).unwrap_or(0)
    }

    /// The sets of rows that a flight allows among no rows, among one, and so on.
    fn supports(self, flight: Flight) -> impl Iterator<Item = u128> {
        let allowed: heapless::Vec<_, MAX_LEVEL> =
            (0..self.depth).map(|place| flight.rows(place)).collect();
        // Pascal's triangle, without the steps that put a row in a wrong place.
        let mut counts = [0u128; MAX_LEVEL + 1];
        counts[0] = 1;
        (0..).map(move |row| {
            let below = counts[self.depth];
            for place in (0..self.depth).rev().filter(|&place| allowed[place].contains(&row)) {
                counts[place + 1] = counts[place + 1].saturating_add(counts[place]);
            }
            below
        })
    }

    /// The rows whose scalar may be any.
    fn scaled(self) -> usize {
        self.depth.saturating_sub(usize::from(self.normalised))
    }

    fn with_scalars(self, supports: u128) -> u64 {
        let each = u64::from(self.scalars).saturating_pow(self.scaled() as u32);
        u64::try_from(supports).unwrap_or(u64::MAX).saturating_mul(each)
    }

    /// Whether a row may be the highest.
    pub fn may_end_in(self, row: usize) -> bool {
        self.flight.is_none_or(|flight| flight.rows(self.depth - 1).contains(&row))
    }

    /// Their number, roughly but for any size.
    pub fn estimate(self, rows: usize) -> f64 {
        let scalars = f64::from(self.scalars);
        if let Some(flight) = self.flight {
            return self.supports_among(flight, rows) as f64 * pow(scalars, self.scaled() as f64);
        }
        let count = (0..self.depth).fold(1.0, |count, taken| {
            count * scalars * rows.saturating_sub(taken) as f64 / (taken + 1) as f64
        });
        if self.normalised && self.depth > 0 { count / scalars } else { count }
    }

    /// The combinations of one row fewer.
    pub fn rest(self) -> Self {
        Self { depth: self.depth - 1, ..self }
    }

    /// The greatest scalar of the row that is chosen first.
    pub fn last_scalar(self) -> u16 {
        if self.normalised && self.depth == 1 { 1 } else { self.scalars }
    }

    /// The terms at an index of the *rising* order: by highest row, its scalar, and so on down.
    /// In it, the combinations of the first t rows come before all others.
    pub fn rising(mut self, rows: usize, mut index: u64, mut emit: impl FnMut(usize, u16)) {
        let mut above = rows;
        while self.depth > 0 {
            let row = self.highest_row(above, index);
            index -= self.count(row);
            let each = self.rest().count(row);
            emit(row, (index / each) as u16 + 1);
            (self, index, above) = (self.rest(), index % each, row);
        }
    }

    /// The highest row of the combination at an index of the rising order.
    fn highest_row(self, mut above: usize, index: u64) -> usize {
        if let Some(flight) = self.flight {
            let counts =
                self.supports(flight).take(above).map(|supports| self.with_scalars(supports));
            return counts.take_while(|&count| count <= index).count() - 1;
        }
        let mut row = self.depth - 1;
        while above - row > 1 {
            let middle = row.midpoint(above);
            if self.count(middle) <= index { row = middle } else { above = middle }
        }
        row
    }
}

/// A place in the *falling* order, which is the rising order backwards.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Odometer {
    /// Highest row first. Empty once past the end.
    pub terms: Terms,
}

impl Odometer {
    pub fn at(combinations: Combinations, rows: usize, index: u64) -> Self {
        let mut terms = Terms::new();
        if let Some(rising) = combinations.count(rows).checked_sub(index + 1) {
            combinations.rising(rows, rising, |row, scalar| terms.extend([(row, scalar)]));
        }
        Self { terms }
    }

    pub fn is_before(&self, other: &Self) -> bool {
        self.terms > other.terms
    }

    /// Moves to the next combination that differs at `place` or earlier, and returns where it does.
    /// A flight must be one of caps alone.
    pub fn advance(&mut self, combinations: Combinations, mut place: usize) -> usize {
        let depth = self.terms.len();
        let last_scalar =
            |place| Combinations { depth: depth - place, ..combinations }.last_scalar();
        loop {
            let (row, scalar) = self.terms[place];
            if scalar > 1 {
                self.terms[place].1 -= 1;
                break;
            } else if row > depth - 1 - place {
                self.terms[place] = (row - 1, last_scalar(place));
                break;
            } else if place == 0 {
                self.terms.clear();
                return 0;
            }
            place -= 1;
        }
        for later in place + 1..depth {
            let cap = combinations.flight.map_or(usize::MAX, |one| one.rows(depth - 1 - later).end);
            self.terms[later] = (self.terms[later - 1].0.min(cap) - 1, last_scalar(later));
        }
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_odometer_visits_each_combination_once_in_the_order_of_its_index() {
        for (rows, depth, scalars, normalised) in
            [(6, 3, 1, false), (5, 2, 3, false), (5, 3, 2, true), (4, 4, 2, true), (3, 1, 4, true)]
        {
            let combinations = Combinations { depth, scalars, normalised, flight: None };
            let mut odometer = Odometer::at(combinations, rows, 0);
            for index in 1..=combinations.count(rows) {
                assert!(odometer.terms.windows(2).all(|pair| pair[0].0 > pair[1].0));
                assert!(
                    odometer.terms.iter().all(|&(row, c)| row < rows && (1..=scalars).contains(&c))
                );
                assert!(!normalised || odometer.terms[depth - 1].1 == 1);
                let before = odometer.clone();
                odometer.advance(combinations, depth - 1);
                assert!(before.is_before(&odometer));
                assert_eq!(odometer, Odometer::at(combinations, rows, index));
            }
            assert!(odometer.terms.is_empty());
            assert_eq!(combinations.count(rows), combinations.estimate(rows).round() as u64);
        }
    }
}
