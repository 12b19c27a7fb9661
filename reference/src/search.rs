//! Lee and Brickell's search, for codes too large for brute force.
//! It uses nothing from the library, so it cannot share a blind spot with the prover.

use crate::{Dice, Gf, Rows, weight};

/// The tests count how often so many fail to meet the proven weight.
const INFORMATION_SETS: usize = 60;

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

/// The least weight among the combinations of one or two rows in some random systematic forms.
pub fn lightest(gf: &Gf, rows: &Rows, dice: &mut Dice) -> Option<u32> {
    let (arithmetic, mut basis, mut least) = (Arithmetic::new(gf), rows.clone(), u32::MAX);
    for _ in 0..INFORMATION_SETS {
        make_systematic(gf, &arithmetic, &mut basis, dice);
        for (place, row) in basis.iter().enumerate() {
            least = least.min(weight(row));
            for products in &arithmetic.products[1..] {
                let multiple: Vec<u16> = row.iter().map(|&a| products[usize::from(a)]).collect();
                for other in &basis[..place] {
                    let difference = multiple.iter().zip(other).filter(|(a, b)| a != b);
                    least = least.min(difference.count() as u32);
                }
            }
        }
    }
    (!basis.is_empty()).then_some(least)
}

/// Whether a word is a combination of the rows. On large codes it is far quicker than
/// [`Gf::spans`].
pub fn spans(gf: &Gf, rows: &Rows, word: &[u16], dice: &mut Dice) -> bool {
    let arithmetic = Arithmetic::new(gf);
    let [without, with] =
        [rows.clone(), [rows.clone(), vec![word.to_vec()]].concat()].map(|mut rows| {
            make_systematic(gf, &arithmetic, &mut rows, dice);
            rows.len()
        });
    without == with
}

/// Gives each row a random pivot, which it clears in the others, and drops rows that become zero.
fn make_systematic(gf: &Gf, arithmetic: &Arithmetic, basis: &mut Rows, dice: &mut Dice) {
    for place in 0..basis.len() {
        let row = basis[place].clone();
        let support: Vec<usize> = (0..row.len()).filter(|&column| row[column] != 0).collect();
        if support.is_empty() {
            continue;
        }
        let pivot = dice.pick(&support);
        let clearing = &arithmetic.products[usize::from(gf.neg(gf.inv(row[pivot])))];
        for (index, other) in basis.iter_mut().enumerate() {
            if index != place && other[pivot] != 0 {
                let factor = clearing[usize::from(other[pivot])];
                arithmetic.add_multiple(other, factor, &row);
            }
        }
    }
    basis.retain(|row| weight(row) > 0);
}
