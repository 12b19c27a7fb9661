//! Obvious, slow implementations that the tests and fuzz targets compare `mindist` with.
//!
//! This crate depends on nothing, so it can share no fault with the code under test.

pub mod search;

/// A matrix, as rows of equal length.
pub type Rows = Vec<Vec<u16>>;

/// A finite field, with elements as integers of base-p digits.
#[derive(Clone, Debug)]
pub struct Gf {
    /// The order.
    pub q: u32,
    p: u64,
    /// The modulus without its leading one, lowest coefficient first.
    modulus: Vec<u64>,
}

impl Gf {
    /// The field of order `q`; a prime field has no modulus.
    pub fn new(q: u32, modulus: Option<u32>) -> Self {
        let p = (2..=q).find(|p| q.is_multiple_of(*p)).expect("an order is at least 2");
        let mut field = Self { q, p: p.into(), modulus: vec![0; q.ilog(p) as usize] };
        field.modulus = field.digits(modulus.unwrap_or(0))[..field.modulus.len()].to_vec();
        field
    }

    fn digits(&self, mut value: u32) -> [u64; 16] {
        let mut digits = [0; 16];
        for digit in &mut digits[..self.modulus.len()] {
            *digit = u64::from(value % self.p as u32);
            value /= self.p as u32;
        }
        digits
    }

    fn number(&self, digits: &[u64]) -> u16 {
        let digits = digits[..self.modulus.len()].iter().rev();
        digits.fold(0, |value, digit| value * self.p + digit % self.p) as u16
    }

    /// `a + b`.
    pub fn add(&self, a: u16, b: u16) -> u16 {
        if self.p == 2 {
            return a ^ b;
        }
        let (a, b) = (self.digits(a.into()), self.digits(b.into()));
        self.number(&std::array::from_fn::<_, 16, _>(|i| a[i] + b[i]))
    }

    /// `-a`.
    pub fn neg(&self, a: u16) -> u16 {
        self.mul(self.p as u16 - 1, a)
    }

    /// `a * b`.
    pub fn mul(&self, a: u16, b: u16) -> u16 {
        if a <= 1 || b <= 1 {
            return a * b;
        }
        let m = self.modulus.len();
        let (a, b) = (self.digits(a.into()), self.digits(b.into()));
        let mut product = [0; 32];
        for i in 0..m {
            for j in 0..m {
                product[i + j] += a[i] * b[j];
            }
        }
        for top in (m..2 * m - 1).rev() {
            let negated = self.p - product[top] % self.p;
            for (i, coefficient) in self.modulus.iter().enumerate() {
                product[top - m + i] += negated * coefficient;
            }
        }
        self.number(&product)
    }

    /// `a` to the power `exponent`.
    pub fn pow(&self, a: u16, exponent: u32) -> u16 {
        match exponent {
            0 => 1,
            _ if exponent % 2 == 1 => self.mul(a, self.pow(a, exponent - 1)),
            _ => self.pow(self.mul(a, a), exponent / 2),
        }
    }

    /// `1 / a`.
    pub fn inv(&self, a: u16) -> u16 {
        self.pow(a, self.q - 2)
    }

    /// `a + factor * b`.
    pub fn add_multiple(&self, a: &[u16], factor: u16, b: &[u16]) -> Vec<u16> {
        a.iter().zip(b).map(|(&a, &b)| self.add(a, self.mul(factor, b))).collect()
    }

    /// The inner product.
    pub fn dot(&self, a: &[u16], b: &[u16]) -> u16 {
        a.iter().zip(b).fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// The reduced row echelon form, with its zero rows, and its pivot columns.
    pub fn rref(&self, rows: &[Vec<u16>]) -> (Rows, Vec<usize>) {
        let mut rows = rows.to_vec();
        let mut pivots = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            let rank = pivots.len();
            let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else {
                continue;
            };
            rows.swap(rank, found);
            let inverse = self.inv(rows[rank][column]);
            let pivot: Vec<u16> = rows[rank].iter().map(|&x| self.mul(x, inverse)).collect();
            for row in rows.iter_mut().filter(|row| row[column] != 0) {
                *row = self.add_multiple(row, self.neg(row[column]), &pivot);
            }
            rows[rank] = pivot;
            pivots.push(column);
        }
        (rows, pivots)
    }

    /// A basis of the row space.
    pub fn basis(&self, rows: &[Vec<u16>]) -> Rows {
        let (mut rows, pivots) = self.rref(rows);
        rows.truncate(pivots.len());
        rows
    }

    /// A basis of the vectors of length `n` that are orthogonal to every row.
    pub fn kernel(&self, rows: &[Vec<u16>], n: usize) -> Rows {
        let (rows, pivots) = self.rref(rows);
        let vector = |free: usize| {
            let mut vector = vec![0; n];
            vector[free] = 1;
            for (row, &pivot) in rows.iter().zip(&pivots) {
                vector[pivot] = self.neg(row[free]);
            }
            vector
        };
        (0..n).filter(|column| !pivots.contains(column)).map(vector).collect()
    }

    /// Whether a word lies in the row space.
    pub fn spans(&self, rows: &[Vec<u16>], word: &[u16]) -> bool {
        self.basis(&[rows, &[word.to_vec()]].concat()).len() == self.basis(rows).len()
    }

    /// Calls `visit` with every word of the row space.
    pub fn each_word(&self, rows: &[Vec<u16>], n: usize, visit: &mut impl FnMut(&[u16])) {
        fn extend(field: &Gf, multiples: &[Rows], sum: &[u16], visit: &mut impl FnMut(&[u16])) {
            let Some((first, rest)) = multiples.split_first() else {
                return visit(sum);
            };
            for multiple in first {
                extend(field, rest, &field.add_multiple(sum, 1, multiple), visit);
            }
        }
        let zero = vec![0; n];
        let multiples =
            |row| (0..self.q).map(|c| self.add_multiple(&zero, c as u16, row)).collect();
        let basis = self.basis(rows);
        extend(self, &basis.iter().map(|row| multiples(row)).collect::<Vec<_>>(), &zero, visit);
    }

    /// The least weight of a word in the span of `rows` and outside the span of `subcode`.
    pub fn distance(&self, rows: &[Vec<u16>], subcode: &[Vec<u16>]) -> Option<u32> {
        let n = rows.first()?.len();
        let mut least = None;
        self.each_word(rows, n, &mut |word| {
            if least.is_none_or(|least| weight(word) < least) && !self.spans(subcode, word) {
                least = Some(weight(word));
            }
        });
        least
    }
}

/// The starts of the rows, and the columns and the values of their nonzero entries.
pub fn compress(rows: &[Vec<u16>]) -> [Vec<u32>; 3] {
    let (mut starts, mut indices, mut values) = (vec![0], Vec::new(), Vec::new());
    for row in rows {
        for (column, &value) in row.iter().enumerate().filter(|&(_, &value)| value != 0) {
            indices.push(column as u32);
            values.push(value.into());
        }
        starts.push(indices.len() as u32);
    }
    [starts, indices, values]
}

/// The number of nonzero entries.
pub fn weight(word: &[u16]) -> u32 {
    word.iter().filter(|&&entry| entry != 0).count() as u32
}

/// A seeded source of test data (SplitMix64).
#[derive(Clone, Debug)]
pub struct Dice(pub u64);

impl Dice {
    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    /// One of the choices.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// A nonzero element of GF(q).
    pub fn nonzero(&mut self, q: u32) -> u16 {
        1 + self.below(q as usize - 1) as u16
    }

    /// The numbers below `count`, in random order.
    pub fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        for last in 1..count {
            order.swap(last, self.below(last + 1));
        }
        order
    }

    /// A uniformly random matrix over GF(q).
    pub fn matrix(&mut self, q: u32, rows: usize, columns: usize) -> Rows {
        (0..rows).map(|_| (0..columns).map(|_| self.below(q as usize) as u16).collect()).collect()
    }

    /// A random matrix with `weight` nonzero entries in each column.
    pub fn sparse_matrix(&mut self, q: u32, rows: usize, columns: usize, weight: usize) -> Rows {
        let mut matrix = vec![vec![0; columns]; rows];
        (0..columns).for_each(|column| {
            for &row in &self.permutation(rows)[..weight] {
                matrix[row][column] = self.nonzero(q);
            }
        });
        matrix
    }

    /// A random matrix that may be sparse, and may have zero, repeated or dependent lines.
    pub fn awkward_matrix(&mut self, field: &Gf, rows: usize, columns: usize) -> Rows {
        let mut matrix = self.matrix(field.q, rows, columns);
        if rows == 0 || columns == 0 {
            return matrix;
        }
        let thinning = self.pick(&[1, 1, 2, 8]);
        for entry in matrix.iter_mut().flatten() {
            *entry *= u16::from(self.below(thinning) == 0);
        }
        for _ in 0..self.pick(&[0, 0, 1, columns / 3]) {
            let (to, from) = (self.below(columns), self.below(columns));
            let factor = self.below(field.q as usize) as u16;
            matrix.iter_mut().for_each(|row| row[to] = field.mul(factor, row[from]));
        }
        for _ in 0..self.pick(&[0, 0, 1, rows / 2]) {
            let [to, a, b] = [(); 3].map(|()| self.below(rows));
            matrix[to] = field.add_multiple(&matrix[a], self.nonzero(field.q), &matrix[b]);
        }
        matrix
    }
}
