//! Reading rows: entries, supports and weights. These need the number of planes and no arithmetic.

use super::arithmetic::Planes;
use crate::ON_HOST;
use crate::isa::Isa;
use crate::matrix::{BLOCK, Line, Row, Shape, byte};
use crate::operations::{Hit, Scan};

/// The stored form of an entry of the row that `row` starts with.
#[inline(always)]
pub(super) fn stored(planes: usize, row: &[Line], column: usize) -> usize {
    let line = column / BLOCK * planes;
    let low = usize::from(byte(&row[line], column));
    if planes == 1 { low } else { low | usize::from(byte(&row[line + 1], column)) << 8 }
}

/// One vector of the row that `row` starts with.
#[inline(always)]
pub(super) fn load<I: Isa>(isa: I, planes: usize, row: &[Line], vector: usize) -> Planes<I> {
    let (line, at) = (vector / I::PARTS * planes, vector % I::PARTS * I::LANES);
    [isa.load(&row[line], at), isa.load(&row[line + planes - 1], at)]
}

pub(super) fn pivot_row<const PLANES: usize>(
    shape: &Shape,
    lines: &[Line],
    column: usize,
    among: &[u64],
) -> Option<usize> {
    for (chunk, &candidates) in among.iter().enumerate() {
        let mut rest = candidates;
        while rest != 0 {
            let row = chunk * 64 + rest.trailing_zeros() as usize;
            if stored(PLANES, &lines[row * shape.stride..], column) != 0 {
                return Some(row);
            }
            rest &= rest - 1;
        }
    }
    None
}

pub(super) fn support<I: Isa, const PLANES: usize>(isa: I, row: Row, block: usize) -> u64 {
    isa.run(
        #[inline(always)]
        || differing::<I, PLANES, false>(isa, &row.lines[block * PLANES..], &[]),
    )
}

pub(super) fn scan<I: Isa, const PLANES: usize>(
    isa: I,
    shape: &Shape,
    lines: &[Line],
    request: &Scan,
) -> Option<Hit> {
    isa.run(
        #[inline(always)]
        || match (request.offset, ON_HOST && shape.blocks() == 1 && request.weighed > 0) {
            (Some(_), true) => scan_rows::<I, PLANES, true, true>(isa, shape, lines, request),
            (Some(_), false) => scan_rows::<I, PLANES, true, false>(isa, shape, lines, request),
            (None, true) => scan_rows::<I, PLANES, false, true>(isa, shape, lines, request),
            (None, false) => scan_rows::<I, PLANES, false, false>(isa, shape, lines, request),
        },
    )
}

/// A bit for each column where the first blocks of two rows differ, or where one is nonzero.
#[inline(always)]
fn differing<I: Isa, const PLANES: usize, const OFFSET: bool>(
    isa: I,
    row: &[Line],
    offset: &[Line],
) -> u64 {
    let zero = isa.splat(0);
    let mut columns = 0;
    for part in 0..I::PARTS {
        let a = load(isa, PLANES, row, part);
        let b = if OFFSET { load(isa, PLANES, offset, part) } else { [zero; 2] };
        let bytes = match PLANES {
            1 => isa.differing_bytes(a[0], b[0]),
            _ => isa.differing_bytes(isa.or(isa.xor(a[0], b[0]), isa.xor(a[1], b[1])), zero),
        };
        columns |= bytes << (part * 8 * I::LANES);
    }
    columns
}

/// `SINGLE` says that a row is one weighed block, the common case for codes from tables.
#[inline(always)]
fn scan_rows<I: Isa, const PLANES: usize, const OFFSET: bool, const SINGLE: bool>(
    isa: I,
    shape: &Shape,
    lines: &[Line],
    request: &Scan,
) -> Option<Hit> {
    let (weighed, blocks, stride) = match SINGLE {
        true => (1, 1, PLANES),
        false => (request.weighed.div_ceil(BLOCK), shape.blocks(), shape.stride),
    };
    let offset = match request.offset {
        Some(row) => &row.lines[..stride],
        None => lines.get(..stride)?,
    };
    let rows = lines.get(request.rows.start * stride..request.rows.end * stride)?;
    for (row, entries) in request.rows.clone().zip(rows.chunks_exact(stride)) {
        let mut weight = 0;
        for block in 0..weighed {
            let at = block * PLANES;
            weight +=
                differing::<I, PLANES, OFFSET>(isa, &entries[at..], &offset[at..]).count_ones();
        }
        if weight <= request.limit {
            // Where there are no tags, every row counts.
            let mut tags = u64::from(weighed == blocks);
            for block in weighed..blocks {
                let at = block * PLANES;
                tags |= differing::<I, PLANES, OFFSET>(isa, &entries[at..], &offset[at..]);
            }
            if tags != 0 {
                return Some(Hit { row, weight });
            }
        }
    }
    None
}
