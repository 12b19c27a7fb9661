//! Outright enumeration of a tiny code.

use mindist_kernels::{Arena, BLOCK, Kernels};

use super::collector::Collector;
use crate::Size;
use crate::information_set::tableau::Tableau;
use crate::matrix::{block, matrix_words};

/// The most words times blocks that count as tiny: about a third of a millisecond.
const TINY: u64 = 1 << 14;
const MAX_DIMENSION: usize = TINY.ilog2() as usize + 1;

pub(super) const fn scratch_words(size: Size) -> usize {
    matrix_words(size.field, 1, size.width())
}

/// The words times the blocks of each.
fn extent(size: Size) -> u64 {
    let words =
        u64::from(size.field.order()).saturating_pow(size.dimension.saturating_sub(1) as u32);
    words.saturating_mul(size.width().div_ceil(BLOCK).max(1) as u64)
}

pub(super) fn is_tiny(size: Size) -> bool {
    size.dimension <= 1 || extent(size) <= TINY
}

pub(super) fn work(size: Size) -> u64 {
    60 * extent(size)
}

/// Offers every codeword whose last nonzero message symbol is one.
pub(super) fn enumerate(
    kernels: &Kernels,
    tableau: &Tableau,
    collector: &mut Collector,
    arena: &mut Arena,
) {
    let (size, tables) = (tableau.size, kernels.tables());
    let mut sum = block(size.field, 1, size.width(), arena);
    for last in 0..size.dimension {
        let mut message: heapless::Vec<(usize, u16), MAX_DIMENSION> =
            (0..=last).map(|row| (row, u16::from(row == last))).collect();
        sum.reset(1, size.width());
        kernels.add_multiple(&mut sum, 0, 1, tableau.matrix.row(last));
        loop {
            let symbols = message.iter().filter(|(_, symbol)| *symbol != 0).count() as u32;
            let weight = symbols + kernels.weight(sum.row(0), size.redundancy());
            if weight <= collector.limit() && tableau.is_outside(kernels, sum.row(0)) {
                collector.offer(kernels, tableau, &message, weight);
            }
            let counted = message[..last].iter_mut().any(|(row, symbol)| {
                let next = ((u32::from(*symbol) + 1) % size.field.order()) as u16;
                let change = tables.add(next, tables.neg(*symbol));
                kernels.add_multiple(&mut sum, 0, change, tableau.matrix.row(*row));
                *symbol = next;
                next != 0
            });
            if !counted {
                break;
            }
        }
    }
}
