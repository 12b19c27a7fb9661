//! Takes the part A of a systematic form out of an echelon form.

use mindist_kernels::{BLOCK, Kernels, ON_HOST};

use super::Role;
use crate::information_set::tableau::Tableau;
use crate::matrix::View;

/// Fills `base` from a reduced `[I | A]`, or from a reduced `[I | -A^T]` with its columns reversed.
pub(super) fn fill(base: &mut Tableau, kernels: &Kernels, reduced: &View, role: Role) {
    // Firmware has short codes, and no flash to spare.
    let by_words = kernels.field().order() == 2 && ON_HOST;
    match role {
        Role::Generator if by_words => gather_bits(base, kernels, reduced),
        Role::ParityCheck if by_words => transpose_bits(base, kernels, reduced),
        _ => copy_entries(base, kernels, reduced, role),
    }
}

fn copy_entries(base: &mut Tableau, kernels: &Kernels, reduced: &View, role: Role) {
    let (k, r) = (base.size.dimension, base.size.redundancy());
    for row in 0..k {
        for slot in 0..r {
            let entry = match role {
                Role::Generator => reduced.get(row, base.redundant()[slot] as usize),
                Role::ParityCheck => kernels
                    .tables()
                    .neg(reduced.get(r - 1 - slot, base.information()[row] as usize)),
            };
            base.matrix.set(row, slot, entry);
        }
    }
}

fn gather_bits(base: &mut Tableau, kernels: &Kernels, reduced: &View) {
    let (k, n) = (base.size.dimension, base.size.length);
    for row in 0..k {
        let source = reduced.row(row);
        for (block, columns) in base.columns[k..n].chunks(BLOCK).enumerate() {
            let mut bits = 0;
            for (place, &column) in columns.iter().enumerate() {
                let word = kernels.support(source, column as usize / BLOCK);
                bits |= (word >> (column as usize % BLOCK) & 1) << place;
            }
            base.matrix.set_bits(row, block, bits);
        }
    }
}

fn transpose_bits(base: &mut Tableau, kernels: &Kernels, reduced: &View) {
    let (k, r) = (base.size.dimension, base.size.redundancy());
    for block in 0..r.div_ceil(BLOCK) {
        // The information set is in order, so each square of the echelon form is loaded once.
        let (mut square, mut loaded) = ([0; BLOCK], None);
        for row in 0..k {
            let column = base.columns[row] as usize;
            if loaded != Some(column / BLOCK) {
                square.fill(0);
                for (word, slot) in square.iter_mut().zip(block * BLOCK..r) {
                    *word = kernels.support(reduced.row(r - 1 - slot), column / BLOCK);
                }
                transpose(&mut square);
                loaded = Some(column / BLOCK);
            }
            base.matrix.set_bits(row, block, square[column % BLOCK]);
        }
    }
}

/// Swaps the two quarters off the diagonal, and then those within each quarter, down to single bits.
fn transpose(square: &mut [u64; BLOCK]) {
    let (mut width, mut low_halves) = (BLOCK / 2, u64::from(u32::MAX));
    while width > 0 {
        for upper in (0..BLOCK).filter(|row| row & width == 0) {
            let difference = (square[upper] >> width ^ square[upper + width]) & low_halves;
            square[upper] ^= difference << width;
            square[upper + width] ^= difference;
        }
        width /= 2;
        low_halves ^= low_halves << width;
    }
}

#[cfg(test)]
mod tests {
    use std::vec;

    use mindist_kernels::{Arena, Backend, Field};

    use super::*;
    use crate::random::{below, stream};
    use crate::{Code, Matrix};

    #[test]
    fn whole_words_give_what_single_entries_do() {
        let rng = &mut stream(1, 0);
        for (rows, columns) in [(1, 1), (3, 64), (63, 129), (64, 128), (65, 200), (140, 150)] {
            let mut matrix = Matrix::zeros(Field::GF2, rows, columns).unwrap();
            // So few ones leave gaps between the pivots.
            for _ in 0..2 * columns {
                matrix.set(below(rng, rows), below(rng, columns), 1).unwrap();
            }
            for role in [Role::Generator, Role::ParityCheck] {
                let memory = &mut vec![0; Code::workspace_words(Field::GF2, role, rows, columns)];
                let code = Code::new(&matrix, role, Backend::default(), memory).unwrap();
                let memory = &mut vec![0; Arena::OVERHEAD + Tableau::words(code.size())];
                let mut slow = Tableau::new(code.size(), &mut Arena::new(memory));
                slow.columns.copy_from_slice(code.base.columns());
                copy_entries(&mut slow, &code.kernels, &code.reduced, role);
                assert_eq!(slow.matrix.packed(), code.base.matrix.packed(), "{rows} x {columns}");
            }
        }
    }
}
