//! Lee and Brickell's search on the reference's arithmetic, for codes too large for brute force.
//! It uses nothing from the library, so it cannot share a blind spot with the prover.

use mindist_reference::{Dice, Gf, Rows, weight};

/// Enough for nine in ten of the hardest codes that the tests give it.
const INFORMATION_SETS: usize = 100;

/// Tables of a field of up to 256 elements.
struct Arithmetic {
    sums: Vec<Vec<u16>>,
    products: Vec<Vec<u16>>,
}

impl Arithmetic {
    fn new(gf: &Gf) -> Self {
        let elements = || 0..gf.q as u16;
        let table = |operation: fn(&Gf, u16, u16) -> u16| {
            elements().map(|a| elements().map(|b| operation(gf, a, b)).collect()).collect()
        };
        Self { sums: table(Gf::add), products: table(Gf::mul) }
    }

    fn add_multiple(&self, row: &mut [u16], factor: u16, other: &[u16]) {
        let products = &self.products[usize::from(factor)];
        for (entry, &term) in row.iter_mut().zip(other) {
            *entry = self.sums[usize::from(*entry)][usize::from(products[usize::from(term)])];
        }
    }
}

/// The least weight among the sums of one or two rows in some random systematic forms.
pub fn lightest(gf: &Gf, rows: &Rows, dice: &mut Dice) -> Option<u32> {
    let (arithmetic, mut basis) = (Arithmetic::new(gf), gf.basis(rows));
    let mut least = basis.iter().map(|row| weight(row)).min()?;
    let mut sum = basis[0].clone();
    for _ in 0..INFORMATION_SETS {
        make_systematic(gf, &arithmetic, &mut basis, dice);
        for (place, row) in basis.iter().enumerate() {
            least = least.min(weight(row));
            for other in &basis[..place] {
                for factor in 1..gf.q as u16 {
                    sum.copy_from_slice(row);
                    arithmetic.add_multiple(&mut sum, factor, other);
                    least = least.min(weight(&sum));
                }
            }
        }
    }
    Some(least)
}

/// Gives each row a random pivot, which it clears in the others.
fn make_systematic(gf: &Gf, arithmetic: &Arithmetic, basis: &mut Rows, dice: &mut Dice) {
    for place in 0..basis.len() {
        let row = basis[place].clone();
        let support: Vec<usize> = (0..row.len()).filter(|&column| row[column] != 0).collect();
        let pivot = dice.pick(&support);
        let clearing = &arithmetic.products[usize::from(gf.neg(gf.inv(row[pivot])))];
        for (index, other) in basis.iter_mut().enumerate() {
            if index != place && other[pivot] != 0 {
                let factor = clearing[usize::from(other[pivot])];
                arithmetic.add_multiple(other, factor, &row);
            }
        }
    }
}
