//! Small sparse codes with awkward features, and their lightest words by brute force.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_reference::{Dice, Gf, Rows, weight};

use crate::code::sparse::{Excluded, SparseCode};
use crate::testing::{gf, sparse, with_sparse_code};

/// Brute force looks at no more words than this.
const MOST_WORDS: u64 = 1 << 12;

pub(super) type Permutation = Vec<usize>;

#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub q: u32,
    pub checks: Rows,
    /// It has no rows if the code is classical.
    pub subcode: Rows,
    /// Whether the prover is given observables in place of the subcode.
    pub is_observed: bool,
    pub generators: Vec<Permutation>,
}

pub(super) fn moved(word: &[u16], images: &[usize]) -> Vec<u16> {
    let mut image = vec![0; word.len()];
    word.iter().zip(images).for_each(|(&value, &column)| image[column] = value);
    image
}

/// All images of some words.
pub(super) fn closure(words: Rows, generators: &[Permutation]) -> Rows {
    let (mut all, mut waiting) = (BTreeSet::new(), words);
    while let Some(word) = waiting.pop() {
        if !all.contains(&word) {
            waiting.extend(generators.iter().map(|images| moved(&word, images)));
            all.insert(word);
        }
    }
    all.into_iter().collect()
}

/// The maps x + 1 and ax modulo p, acting on blocks of columns. The group is not abelian if a > 1.
fn affine_group(dice: &mut Dice, most_columns: usize) -> Vec<Permutation> {
    // Each is p, a, and the order of a.
    let groups =
        [(1, 1, 1), (2, 1, 1), (3, 1, 1), (5, 1, 1), (3, 2, 2), (4, 3, 2), (5, 4, 2), (7, 2, 3)];
    let (p, a, order) = dice.pick(&groups);
    let (mut shift, mut scale) = (Vec::new(), Vec::new());
    while shift.len() < most_columns {
        // The group acts on itself, on the residues, on the powers of a, or on a fixed point.
        let (residues, powers) =
            dice.pick(&[(p, order), (p, order), (p, 1), (p, 1), (1, order), (1, 1)]);
        let first = shift.len();
        for (power, x) in (0..powers).flat_map(|power| (0..residues).map(move |x| (power, x))) {
            shift.push(first + power * residues + (x + 1) % residues);
            scale.push(first + (power + 1) % powers * residues + a * x % residues);
        }
    }
    vec![shift, scale]
}

impl Sample {
    pub fn length(&self) -> usize {
        self.checks[0].len()
    }

    /// Orbits of random checks, and of some light codewords as the subcode.
    pub fn symmetric(dice: &mut Dice) -> Option<Self> {
        let (q, most) =
            dice.pick(&[(2, 26), (2, 26), (2, 26), (2, 16), (3, 16), (4, 12), (5, 10), (9, 8)]);
        let columns = most / 2 + dice.below(most / 2);
        let (field, generators) = (gf(q), affine_group(dice, columns));
        let (n, mut checks) = (generators[0].len(), Rows::new());
        let rank = n * (50 + dice.below(25)) / 100;
        for _ in 0..n {
            let mut row = vec![0; n];
            (0..4 + dice.below(6)).for_each(|_| row[dice.below(n)] = dice.nonzero(q));
            checks.extend(closure(vec![row], &generators));
            if checks.len() > rank && field.basis(&checks).len() > rank {
                break;
            }
        }
        let (mut subcode, words) = (Rows::new(), all_words(&field, &checks)?);
        let dimension = field.kernel(&checks, n).len();
        for word in words.iter().take(dice.pick(&[0, 3, 8, 20])) {
            if dice.below(5) > 0 && !subcode.contains(word) {
                let larger = [&subcode[..], &closure(vec![word.clone()], &generators)].concat();
                if field.basis(&larger).len() == dimension {
                    break;
                }
                subcode = larger;
            }
        }
        Some(Self { q, checks, subcode, is_observed: dice.below(3) == 0, generators })
    }

    /// A bicycle code on an `l` by `m` torus, with the two shifts as its symmetries.
    pub fn bicycle(l: usize, m: usize, terms: [&[(usize, usize)]; 2]) -> Self {
        let size = l * m;
        let shift = |dx: usize, dy: usize| -> Permutation {
            let image = |c: usize| c / size * size + (c % size / m + dx) % l * m + (c + dy) % m;
            (0..2 * size).map(image).collect()
        };
        let (mut check, mut stabilizer) = (vec![0; 2 * size], vec![0; 2 * size]);
        for (block, terms) in terms.into_iter().enumerate() {
            for &(x, y) in terms {
                check[block * size + x % l * m + y % m] ^= 1;
                stabilizer[(1 - block) * size + (l - x % l) % l * m + (m - y % m) % m] ^= 1;
            }
        }
        let generators = vec![shift(1, 0), shift(0, 1)];
        let [checks, subcode] = [check, stabilizer].map(|row| closure(vec![row], &generators));
        Self { q: 2, checks, subcode, is_observed: false, generators }
    }

    /// Its stabilizers weigh 4, 5 or 6, and its lightest words often hold half of one.
    pub fn random_bicycle(dice: &mut Dice) -> Self {
        let (l, m) = dice.pick(&[(3, 3), (9, 1), (10, 1), (11, 1), (5, 2), (7, 1), (8, 1), (4, 2)]);
        let terms = [(); 2].map(|()| -> Vec<_> {
            let count = dice.pick(&[2, 2, 3]);
            dice.permutation(l * m)[..count].iter().map(|&term| (term / m, term % m)).collect()
        });
        Self { is_observed: dice.below(3) == 0, ..Self::bicycle(l, m, [&terms[0], &terms[1]]) }
    }

    /// The same code with each check so many times, and with columns that no codeword uses, up to a
    /// length. The columns are shuffled.
    pub fn disguised(&self, repeats: usize, length: usize, dice: &mut Dice) -> Self {
        let (n, length) = (self.length(), length.max(self.length()));
        let order = dice.permutation(length);
        let spread = |row: &Vec<u16>| moved(&[&row[..], &vec![0; length - n]].concat(), &order);
        let mut checks: Rows = (0..repeats).flat_map(|_| self.checks.iter().map(spread)).collect();
        checks.extend(
            order[n..].iter().map(|&own| (0..length).map(|c| u16::from(c == own)).collect()),
        );
        let generators = self.generators.iter().map(|images| {
            let mut shuffled: Permutation = (0..length).collect();
            (0..n).for_each(|column| shuffled[order[column]] = order[images[column]]);
            shuffled
        });
        let subcode = self.subcode.iter().map(spread).collect();
        Self { checks, subcode, generators: generators.collect(), ..*self }
    }

    /// The lightest words that count, unless there are none or brute force would take too long.
    pub fn lightest(&self) -> Option<Rows> {
        let (field, class) = (gf(self.q), self.classes());
        let dimension = field.kernel(&self.checks, self.length()).len();
        if dimension == field.basis(&self.subcode).len() {
            return None;
        }
        let words = all_words(&field, &self.checks)?.into_iter();
        let mut outside = words.filter(|word| weight(&class(word)) > 0).peekable();
        let least = weight(outside.peek()?);
        Some(outside.take_while(|word| weight(word) == least).collect())
    }

    /// A map that is the same on two words exactly if they differ by a word of the subcode.
    pub fn classes(&self) -> impl Fn(&[u16]) -> Vec<u16> {
        let field = gf(self.q);
        let (basis, pivots) = field.rref(&self.subcode);
        move |word| {
            let rows = basis.iter().zip(&pivots).filter(|&(_, &pivot)| word[pivot] != 0);
            rows.fold(word.to_vec(), |rest, (row, &at)| {
                field.add_multiple(&rest, field.neg(word[at]), row)
            })
        }
    }

    pub fn with_code<T>(&self, work: impl FnOnce(&SparseCode) -> T) -> T {
        let n = self.length();
        let rows = if self.is_observed {
            gf(self.q).kernel(&self.subcode, n)
        } else {
            self.subcode.clone()
        };
        let other = sparse(self.q, &rows, n);
        let excluded = match (self.is_observed, self.subcode.is_empty()) {
            (true, _) => Excluded::Unobserved(other.view()),
            (false, true) => Excluded::Nothing,
            (false, false) => Excluded::Subcode(other.view()),
        };
        let generators: Vec<u32> = self.generators.iter().flatten().map(|&c| c as u32).collect();
        with_sparse_code(self.q, &self.checks, excluded, |code| {
            let scratch = &mut vec![0; code.symmetry_words()];
            work(&code.with_symmetries(&generators, scratch).unwrap())
        })
    }
}

/// The nonzero codewords that begin with a one, lightest first, unless there are too many.
fn all_words(field: &Gf, checks: &Rows) -> Option<Rows> {
    let n = checks[0].len();
    let (basis, mut words) = (field.kernel(checks, n), Rows::new());
    u64::from(field.q).checked_pow(basis.len() as u32).filter(|&count| count <= MOST_WORDS)?;
    field.each_word(&basis, n, &mut |word| {
        if word.iter().find(|&&value| value != 0) == Some(&1) {
            words.push(word.to_vec());
        }
    });
    words.sort_by_cached_key(|word| weight(word));
    Some(words)
}

/// The multiple of a nonzero word that begins with a one.
pub(super) fn scaled(field: &Gf, word: &[u16]) -> Vec<u16> {
    let factor = field.inv(*word.iter().find(|&&value| value != 0).unwrap());
    word.iter().map(|&value| field.mul(factor, value)).collect()
}
