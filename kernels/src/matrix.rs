//! Packed matrices.
//!
//! Storage is a run of 64-byte *lines*, and columns come in *blocks* of 64.
//!
//! ```text
//! GF(2): eight rows make a tile, and a line holds one block of each, so that one vector
//! instruction serves eight rows. Column c is bit c % 64 of block c / 64.
//!
//!     tile 0:  | block 0 of rows 0..8  | block 1 of rows 0..8  | ... `stride` lines
//!     tile 1:  | block 0 of rows 8..16 | block 1 of rows 8..16 | ...
//!
//! Other fields: a line holds one byte of each element in one block of one row.
//!
//!     row 0:   | block 0 | block 1 | ...                                one plane
//!     row 0:   | block 0, low bytes | block 0, high bytes | ...         two planes
//! ```
//!
//! Spare rows, columns and lines are always zero.

use crate::field::{Encoding, Field};

/// The number of columns in a block.
pub const BLOCK: usize = 64;

/// The number of rows in a tile, and of words in a line.
pub(crate) const TILE: usize = 8;

pub(crate) type Line = [u64; TILE];

/// A matrix in storage `S`, such as `&mut [u64]` or `Vec<u64>`.
///
/// Indices out of range panic; so may entries outside the field, later. `mindist` checks both.
#[derive(Clone, Copy, Debug)]
pub struct Matrix<S> {
    storage: S,
    shape: Shape,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub field: Field,
    pub encoding: Encoding,
    pub rows: usize,
    pub columns: usize,
    /// Lines from one tile, or one row, to the next.
    pub stride: usize,
}

/// One row of a matrix.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(crate) lines: &'a [Line],
    /// The row's place in its tile, for GF(2).
    pub(crate) lane: usize,
}

impl Shape {
    const fn new(field: Field, rows: usize, columns: usize) -> Self {
        let encoding = field.encoding();
        let lines = columns.div_ceil(BLOCK) * encoding.planes();
        Self {
            field,
            encoding,
            rows,
            columns,
            // A stride of a large power of two would put a whole column in a few cache sets.
            stride: if lines.is_multiple_of(16) { lines + 1 } else { lines },
        }
    }

    const fn lines(&self) -> usize {
        match self.encoding {
            Encoding::Binary => self.rows.div_ceil(TILE),
            _ => self.rows,
        }
        .saturating_mul(self.stride)
    }

    /// The same storage with more columns, within the same blocks.
    pub fn widened(&self, columns: usize) -> Self {
        Self { columns: self.columns + columns, ..*self }
    }

    #[inline]
    pub fn blocks(&self) -> usize {
        self.columns.div_ceil(BLOCK)
    }

    /// The first line of a row, and its lane.
    #[inline]
    fn locate(&self, row: usize) -> (usize, usize) {
        assert!(row < self.rows);
        match self.encoding {
            Encoding::Binary => (row / TILE * self.stride, row % TILE),
            _ => (row * self.stride, 0),
        }
    }

    #[inline]
    pub fn row<'a>(&self, lines: &'a [Line], row: usize) -> Row<'a> {
        let (first, lane) = self.locate(row);
        Row { lines: &lines[first..][..self.stride], lane }
    }

    #[inline]
    pub fn get(&self, lines: &[Line], row: usize, column: usize) -> u16 {
        assert!(column < self.columns);
        let (first, lane) = self.locate(row);
        let (line, place) = (first + column / BLOCK * self.encoding.planes(), column % BLOCK);
        if self.encoding == Encoding::Binary {
            return (lines[line][lane] >> place) as u16 & 1;
        }
        let mut stored = u16::from(byte(&lines[line], place));
        if self.encoding.planes() == 2 {
            stored |= u16::from(byte(&lines[line + 1], place)) << 8;
        }
        decode(self.field, stored)
    }

    #[inline]
    pub fn set(&self, lines: &mut [Line], row: usize, column: usize, value: u16) {
        assert!(column < self.columns);
        let (first, lane) = self.locate(row);
        let (line, place) = (first + column / BLOCK * self.encoding.planes(), column % BLOCK);
        if self.encoding == Encoding::Binary {
            let word = &mut lines[line][lane];
            *word = *word & !(1 << place) | u64::from(value & 1) << place;
            return;
        }
        let [low, high] = encode(self.field, value).to_le_bytes();
        set_byte(&mut lines[line], place, low);
        if self.encoding.planes() == 2 {
            set_byte(&mut lines[line + 1], place, high);
        }
    }

    #[inline]
    pub fn swap_rows(&self, lines: &mut [Line], a: usize, b: usize) {
        let ((a, a_lane), (b, b_lane)) = (self.locate(a), self.locate(b));
        for line in 0..self.blocks() * self.encoding.planes() {
            if self.encoding == Encoding::Binary {
                let words = lines.as_flattened_mut();
                words.swap((a + line) * TILE + a_lane, (b + line) * TILE + b_lane);
            } else {
                lines.swap(a + line, b + line);
            }
        }
    }
}

/// The stored form of an element.
#[inline]
pub(crate) fn encode(field: Field, value: u16) -> u16 {
    let p = field.characteristic() as u16;
    match field.encoding() {
        Encoding::Square => (value % p) | (value / p) << 4,
        _ => value,
    }
}

#[inline]
pub(crate) fn decode(field: Field, stored: u16) -> u16 {
    match field.encoding() {
        Encoding::Square => (stored & 15) + (stored >> 4) * field.characteristic() as u16,
        _ => stored,
    }
}

#[inline(always)]
pub(crate) fn byte(line: &Line, place: usize) -> u8 {
    crate::arena::bytes_of(line)[(place % BLOCK) ^ if cfg!(target_endian = "big") { 7 } else { 0 }]
}

#[inline(always)]
fn set_byte(line: &mut Line, place: usize, value: u8) {
    let (word, shift) = (&mut line[place / 8 % TILE], place % 8 * 8);
    *word = *word & !(0xff << shift) | u64::from(value) << shift;
}

impl Matrix<()> {
    /// The words of storage that a matrix needs, saturating at `usize::MAX`.
    pub const fn words(field: Field, rows: usize, columns: usize) -> usize {
        Shape::new(field, rows, columns).lines().saturating_mul(TILE)
    }
}

impl<S: AsRef<[u64]>> Matrix<S> {
    /// A matrix over storage that is all zero, or that held a matrix of this shape.
    #[inline]
    pub fn over(field: Field, rows: usize, columns: usize, storage: S) -> Self {
        assert!(storage.as_ref().len() >= Matrix::words(field, rows, columns));
        Self { storage, shape: Shape::new(field, rows, columns) }
    }

    /// The field of the entries.
    #[inline]
    pub fn field(&self) -> Field {
        self.shape.field
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.shape.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.shape.columns
    }

    /// One entry.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> u16 {
        self.shape.get(self.lines(), row, column)
    }

    /// One row.
    #[inline]
    pub fn row(&self, row: usize) -> Row<'_> {
        self.shape.row(self.lines(), row)
    }

    /// The same matrix, borrowed.
    #[inline]
    pub fn view(&self) -> Matrix<&[u64]> {
        Matrix { storage: self.storage.as_ref(), shape: self.shape }
    }

    /// The packed words, spare ones included.
    #[inline]
    pub fn packed(&self) -> &[u64] {
        &self.storage.as_ref()[..self.shape.lines() * TILE]
    }

    #[inline]
    pub(crate) fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline]
    pub(crate) fn lines(&self) -> &[Line] {
        self.storage.as_ref().as_chunks().0
    }
}

impl<S: AsRef<[u64]> + AsMut<[u64]>> Matrix<S> {
    /// The zero matrix, in storage that may hold anything.
    #[inline]
    pub fn zeros(field: Field, rows: usize, columns: usize, storage: S) -> Self {
        let mut matrix = Self::over(field, rows, columns, storage);
        matrix.reset(rows, columns);
        matrix
    }

    /// Becomes the zero matrix of another size that fits the storage.
    #[inline]
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.shape = Shape::new(self.shape.field, rows, columns);
        self.storage.as_mut()[..self.shape.lines() * TILE].fill(0);
    }

    /// Becomes a copy of a matrix that fits the storage.
    #[inline]
    pub fn copy_from(&mut self, source: &Matrix<impl AsRef<[u64]>>) {
        let packed = source.packed();
        self.storage.as_mut()[..packed.len()].copy_from_slice(packed);
        self.shape = source.shape;
    }

    /// Sets one entry.
    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: u16) {
        let (shape, lines) = self.parts();
        shape.set(lines, row, column, value);
    }

    /// Sets one block of a row of a binary matrix. The bits past its last column must be zero.
    #[inline]
    pub fn set_bits(&mut self, row: usize, block: usize, bits: u64) {
        let (shape, lines) = self.parts();
        assert!(shape.encoding == Encoding::Binary && block < shape.blocks());
        let (first, lane) = shape.locate(row);
        lines[first + block][lane] = bits;
    }

    #[inline]
    pub(crate) fn parts(&mut self) -> (&Shape, &mut [Line]) {
        let lines = self.storage.as_mut().as_chunks_mut().0;
        (&self.shape, &mut lines[..self.shape.lines()])
    }
}

impl<'a> Matrix<&'a mut [u64]> {
    /// Gives up the right to change the matrix.
    pub fn freeze(self) -> Matrix<&'a [u64]> {
        Matrix { storage: self.storage, shape: self.shape }
    }
}
