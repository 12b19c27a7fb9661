//! A sparse code against its dense form, and its searches and proofs against brute force.

#![no_main]

use mindist::{
    Backend, Code, Error, Field, Matrix, Prover, Role, Search, SearchOptions, SparseCode,
    SparseMatrix, Strategy,
};
use mindist_fuzz::Bytes;
use mindist_reference::{Dice, Gf, Rows, compress};

/// The most words that brute force lists.
const MOST_WORDS: f64 = 600.0;
/// The most steps of a search or a proof.
const STEPS: usize = 30;

/// Arrays are valid exactly if they are the compression of the matrix that they spell.
fn validate(bytes: &mut Bytes, field: Field) {
    let columns = bytes.below(12);
    let mut arrays = bytes.compressed_rows(columns, field.order());
    if let Some(array) = arrays.get_mut(bytes.below(16)) {
        array.truncate(bytes.below(4));
    }
    let [starts, indices, values] = arrays.each_ref().map(Vec::as_slice);
    let matrix = SparseMatrix::new(field, columns, starts, indices, values);

    let ones = vec![1; indices.len()];
    let values = if values.is_empty() { &ones } else { values };
    let mut rows = vec![vec![0; columns]; starts.len().saturating_sub(1)];
    for (row, span) in rows.iter_mut().zip(starts.windows(2)) {
        let entries = indices.iter().zip(values).take(span[1] as usize).skip(span[0] as usize);
        for (&column, &value) in entries.filter(|&(&column, _)| (column as usize) < columns) {
            row[column as usize] = (value % field.order()) as u16;
        }
    }
    assert_eq!(matrix.is_ok(), compress(&rows) == [starts, indices, values]);
    for (index, row) in rows.iter().enumerate() {
        let entries = row.iter().copied().enumerate().filter(|&(_, value)| value != 0);
        assert!(matrix.iter().all(|matrix| matrix.row(index).eq(entries.clone())));
    }
}

fn sparse(field: Field, rows: &Rows, n: usize) -> SparseMatrix<Vec<u32>> {
    let [starts, indices, values] = compress(rows);
    SparseMatrix::new(field, n, starts, indices, values).unwrap()
}

fn dense(field: Field, rows: &Rows, n: usize) -> Matrix<Vec<u64>> {
    // The zero row keeps the length when there is no other.
    Matrix::from_rows(field, &[rows, &[vec![0; n]][..]].concat()).unwrap()
}

/// Rows of up to `weight` entries.
fn light_rows(dice: &mut Dice, q: u32, count: usize, n: usize, weight: usize) -> Rows {
    let mut rows = vec![vec![0; n]; count];
    for row in &mut rows {
        (0..weight).for_each(|_| row[dice.below(n)] = dice.nonzero(q));
    }
    rows
}

fn combination(gf: &Gf, dice: &mut Dice, rows: &Rows, n: usize) -> Vec<u16> {
    let add = |sum: Vec<u16>, row| gf.add_multiple(&sum, dice.below(gf.q as usize) as u16, row);
    rows.iter().map(Vec::as_slice).fold(vec![0; n], add)
}

/// Runs a strategy for a few steps, in the least memory or with tables. Gives its word.
fn search(bytes: &mut Bytes, code: &SparseCode, strategy: Strategy) -> Option<Vec<u16>> {
    let options = SearchOptions::new().strategy(strategy).seed(bytes.below(256) as u64);
    let options = options.evaluations(bytes.below(40) as u64);
    let tables = bytes.pick(&[0, 1, 500, 1 << 15]);
    let mut workspace = vec![u64::MAX; Search::sparse_words(code, &options) + tables];
    let mut search = Search::sparse(code, &options, &mut workspace).unwrap();
    (0..STEPS).all(|_| search.step());
    let word = search.codeword().unwrap().map(<[u16]>::to_vec);
    assert_eq!(word.as_deref().map(mindist_reference::weight), search.weight());
    word
}

fn prove(bytes: &mut Bytes, code: &SparseCode, distance: Option<u32>) {
    let tables = bytes.pick(&[0, 1, 500, 1 << 15]);
    let mut workspace = vec![u64::MAX; Prover::sparse_words(code) + tables];
    let mut prover = Prover::sparse(code, &mut workspace).unwrap();
    (0..STEPS).all(|_| prover.step());
    assert!(prover.lower_bound() <= distance && distance <= prover.upper_bound());
    assert_eq!(prover.codeword().unwrap().map(mindist_reference::weight), prover.upper_bound());
}

fn compare(bytes: &mut Bytes, field: Field, gf: &Gf) {
    let (q, dice) = (gf.q, &mut Dice(bytes.below(1 << 16) as u64));
    let n = 1 + bytes.below(if q == 2 { 90 } else { 24 });
    let checks = light_rows(dice, q, bytes.below(n + 3), n, bytes.pick(&[2, 3, 4, 6, n]));
    let basis = gf.kernel(&checks, n);
    let (kind, count) = (bytes.below(3), bytes.below(n.min(basis.len() + 2)));
    // The second matrix, and a basis of the words that do not count.
    let (other, excluded) = match kind {
        0 => (Vec::new(), Vec::new()),
        1 => {
            let rows: Rows = (0..count).map(|_| combination(gf, dice, &basis, n)).collect();
            (rows.clone(), rows)
        }
        _ => {
            let rows = light_rows(dice, q, count, n, 3);
            (rows.clone(), gf.kernel(&[&checks[..], &rows].concat(), n))
        }
    };

    let (matrix, subcode) = (dense(field, &checks, n), dense(field, &excluded, n));
    let mut first =
        vec![u64::MAX; Code::workspace_words(field, Role::ParityCheck, matrix.rows(), n)];
    let whole = Code::new(&matrix, Role::ParityCheck, Backend::default(), &mut first).unwrap();
    let mut second = vec![u64::MAX; Code::outside_words(whole.size(), subcode.rows())];
    let expected = whole.outside(&subcode, &mut second).unwrap();

    let (checks, other) = (sparse(field, &checks, n), sparse(field, &other, n));
    let backend = bytes.pick(&Backend::available().collect::<Vec<_>>());
    let mut workspace = Vec::new();
    let code = loop {
        let built = match kind {
            0 => SparseCode::new(&checks, backend, &mut workspace),
            1 => SparseCode::outside(&checks, &other, backend, &mut workspace),
            _ => SparseCode::observed(&checks, &other, backend, &mut workspace),
        };
        let Err(Error::Workspace { needed, given }) = built else { break built.unwrap() };
        assert!(needed > given);
        workspace = vec![u64::MAX; needed];
    };
    assert_eq!(code.dimension(), expected.dimension());

    let judge = |word: &[u16]| expected.check(word, &mut vec![0; n]);
    for rows in [&basis, &excluded, &dice.matrix(q, 1, n)] {
        let word = combination(gf, dice, rows, n);
        assert_eq!(code.check(&word), judge(&word));
    }
    let strategies = [Strategy::Auto, Strategy::Walk, Strategy::Beam, Strategy::Impulse];
    for &strategy in if q == 2 { &strategies } else { &strategies[..2] } {
        let word = search(bytes, &code, strategy);
        assert_eq!(word.is_some(), code.dimension() > 0);
        assert!(word.is_none_or(|word| judge(&word).is_ok()));
    }
    if f64::from(q).powi(basis.len() as i32) <= MOST_WORDS {
        prove(bytes, &code, gf.distance(&basis, &excluded));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let field = Field::new(bytes.pick(&[2, 2, 2, 3, 4, 5, 8, 9, 131, 256, 512])).unwrap();
    if bytes.below(4) == 3 {
        validate(bytes, field);
    } else {
        compare(bytes, field, &Gf::new(field.order(), field.modulus()));
    }
});
