//! From a fuzzer's bytes to fields and matrices. Bytes that run out count as zeros.

use mindist::{Backend, Field, Matrix, Role};
use mindist_kernels::{Arena, Kernels};
use mindist_reference::{Dice, Gf, Rows, compress};

pub struct Bytes<'a>(pub &'a [u8]);

impl Bytes<'_> {
    /// A number below `bound`, which is at most 65,536.
    pub fn below(&mut self, bound: usize) -> usize {
        let (taken, rest) = self.0.split_at(self.0.len().min(if bound > 256 { 2 } else { 1 }));
        self.0 = rest;
        taken.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)) % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// GF(2) or GF(2^m) with any modulus, or an odd field of any family.
    pub fn field(&mut self) -> (Field, Gf) {
        let order = match self.below(4) {
            0 => 2,
            1 => self.pick(&[3, 5, 7, 9, 11, 25, 27, 49, 127, 131, 2187]),
            2 => 4 << self.below(7),
            _ => self.pick(&[
                4, 8, 8, 16, 16, 256, 512, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536,
            ]),
        };
        let modulus = order + self.below(order as usize) as u32;
        let field = Field::with_modulus(order, modulus).or(Field::new(order)).unwrap();
        (field, Gf::new(order, field.modulus()))
    }

    /// A seeded matrix, which reaches large sizes from few bytes, with entries then overwritten.
    pub fn rows(&mut self, gf: &Gf, rows: usize, columns: usize) -> Rows {
        let mut matrix = Dice(self.below(1 << 16) as u64).awkward_matrix(gf, rows, columns);
        let (start, count) = (self.below(1 << 16), self.0.len().min(rows * columns));
        for at in (start..start + count).map(|at| at % (rows * columns)) {
            matrix[at / columns][at % columns] = self.below(gf.q as usize) as u16;
        }
        matrix
    }

    /// The starts, indices and values of a sparse matrix over GF(q), with up to two of them spoilt.
    pub fn compressed_rows(&mut self, columns: usize, q: u32) -> [Vec<u32>; 3] {
        let (count, mut dice) = (self.below(8), Dice(self.below(1 << 16) as u64));
        let mut arrays = compress(&dice.matrix(q, count, columns));
        for _ in 0..self.below(8).saturating_sub(5) {
            let (array, at) = (&mut arrays[self.below(3)], self.below(256));
            let value = self.pick(&[0, 1, 2, at as u32, columns as u32, q, 1 << 16, u32::MAX]);
            if let Some(at) = at.checked_rem(array.len()) {
                array[at] = value;
            }
        }
        arrays
    }

    /// A size whose reference RREF is quick, on both sides of the edges of words and strips.
    pub fn size(&mut self, field: Field) -> (usize, usize) {
        let (rows, columns) = if field.order() == 2 { (140, 700) } else { (12, 300) };
        (1 + self.below(rows), 1 + self.below(columns))
    }
}

/// Runs a check on the kernels of every back end.
pub fn on_each_backend(field: Field, mut check: impl FnMut(&Kernels)) {
    let mut workspace = vec![u64::MAX; Arena::OVERHEAD + Kernels::words(field)];
    Backend::available()
        .for_each(|backend| check(&Kernels::new(field, backend, &mut Arena::new(&mut workspace))));
}

pub fn pack(field: Field, rows: &Rows, columns: usize) -> mindist_kernels::Matrix<Vec<u64>> {
    let storage = vec![u64::MAX; mindist_kernels::Matrix::words(field, rows.len(), columns)];
    let mut matrix = mindist_kernels::Matrix::zeros(field, rows.len(), columns, storage);
    for (row, entries) in rows.iter().enumerate() {
        entries.iter().enumerate().for_each(|(column, &entry)| matrix.set(row, column, entry));
    }
    matrix
}

/// A code that is small enough for brute force, by G or by H, perhaps less a subcode.
pub struct SmallCode {
    pub gf: Gf,
    pub generator: Rows,
    pub excluded: Rows,
    pub distance: Option<u32>,
    matrix: Matrix<Vec<u64>>,
    role: Role,
    subcode: Matrix<Vec<u64>>,
}

impl SmallCode {
    pub fn new(bytes: &mut Bytes) -> Self {
        let (q, most) = bytes.pick(&[
            (2, 10),
            (2, 10),
            (3, 6),
            (4, 5),
            (5, 4),
            (8, 3),
            (9, 3),
            (32, 2),
            (257, 1),
        ]);
        let field = Field::new(q).unwrap();
        let gf = Gf::new(q, field.modulus());
        let (k, longest) = (1 + bytes.below(most), bytes.pick(&[12, 24, 40, 140]));
        let (n, spared) = (1 + bytes.below(longest), bytes.below(2 * k).saturating_sub(k));
        let role = if n > 40 {
            Role::Generator
        } else {
            bytes.pick(&[Role::Generator, Role::ParityCheck])
        };
        let generator = bytes.rows(&gf, k, n);
        let excluded = generator[..spared].to_vec();
        let matrix = |rows: &Rows| {
            if rows.is_empty() {
                Matrix::zeros(field, 0, n)
            } else {
                Matrix::from_rows(field, rows)
            }
            .unwrap()
        };
        Self {
            distance: gf.distance(&generator, &excluded),
            matrix: matrix(&if role == Role::Generator {
                generator.clone()
            } else {
                gf.kernel(&generator, n)
            }),
            subcode: matrix(&excluded),
            role,
            gf,
            generator,
            excluded,
        }
    }

    pub fn problem(&self) -> mindist::Problem<'_> {
        mindist::Problem::new(&self.matrix, self.role).outside(&self.subcode)
    }

    /// The weight of a word, which must be in the code and outside the subcode.
    pub fn weigh(&self, word: &[u16]) -> u32 {
        assert!(self.gf.spans(&self.generator, word) && !self.gf.spans(&self.excluded, word));
        mindist_reference::weight(word)
    }
}
