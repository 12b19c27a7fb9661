//! The prover, with no search and any amount of memory, against brute force.

#![no_main]

use mindist::{Backend, Field, Prover, SparseCode, SparseMatrix};
use mindist_fuzz::{Bytes, SmallCode};
use mindist_reference::{Gf, Rows, weight};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = &mut Bytes(data);
    let spare = bytes.below(1 << 13);
    if bytes.below(3) == 0 { dense(bytes, spare) } else { sparse(bytes, 8 * spare) }
});

/// The word that ends a proof whose bounds are right all the way.
fn finish(prover: &mut Prover, distance: Option<u32>) -> Option<Vec<u16>> {
    while prover.step() {
        assert!(prover.lower_bound() <= distance);
    }
    assert_eq!(prover.lower_bound(), distance);
    prover.codeword().unwrap().map(<[u16]>::to_vec)
}

fn dense(bytes: &mut Bytes, spare: usize) {
    let small = SmallCode::new(bytes);
    let proof = small.problem().with_code(|code| {
        let mut workspace = vec![u64::MAX; Prover::workspace_words(code.size()) + spare];
        finish(&mut Prover::new(code, &mut workspace).unwrap(), small.distance)
    });
    assert_eq!(proof.unwrap().map(|word| small.weigh(&word)), small.distance);
}

/// Clusters and cycles, on a code that a shift and perhaps a reflection keep, in blocks of columns.
fn sparse(bytes: &mut Bytes, spare: usize) {
    let (q, most_dimension) = bytes.pick(&[(2, 10), (2, 10), (2, 10), (3, 5), (4, 4), (5, 3)]);
    let (field, cycle) = (Field::new(q).unwrap(), 1 + bytes.below(7));
    let (gf, n) = (Gf::new(q, field.modulus()), cycle * (1 + bytes.below(26 / cycle)));
    let map = |image: &dyn Fn(usize) -> usize| -> Vec<usize> {
        (0..n).map(|column| column / cycle * cycle + image(column % cycle) % cycle).collect()
    };
    let generators = [map(&|x| x + 1), map(&|x| cycle - x)];
    let generators = &generators[..1 + bytes.below(2)];
    let mut checks = vec![vec![0; n]];
    while gf.basis(&checks).len() + most_dimension < n || bytes.below(4) > 0 {
        let mut row = vec![0; n];
        (0..2 + bytes.below(6)).for_each(|_| row[bytes.below(n)] = bytes.below(q as usize) as u16);
        if bytes.0.is_empty() {
            return;
        }
        add_orbit(&mut checks, row, generators);
    }
    let (basis, mut words, mut subcode) = (gf.kernel(&checks, n), Rows::new(), Rows::new());
    gf.each_word(&basis, n, &mut |word| words.push(word.to_vec()));
    words.sort_by_cached_key(|word| weight(word));
    for _ in 0..bytes.below(5) {
        add_orbit(&mut subcode, words[bytes.below(words.len().min(32))].clone(), generators);
    }
    let distance = gf.distance(&basis, &subcode);

    let [h, excluded, observables] = [&checks, &subcode, &gf.kernel(&subcode, n)].map(|rows| {
        let entries = (0..rows.len() * n).map(|at| (at / n, at % n, rows[at / n][at % n]));
        SparseMatrix::from_entries(field, rows.len(), n, entries).unwrap()
    });
    let mut memory = vec![0; 1 << 15];
    let code = match bytes.below(2) {
        0 => SparseCode::observed(&h, &observables, Backend::default(), &mut memory),
        _ if subcode.is_empty() => SparseCode::new(&h, Backend::default(), &mut memory),
        _ => SparseCode::outside(&h, &excluded, Backend::default(), &mut memory),
    };
    let images: Vec<u32> = generators.iter().flatten().map(|&image| image as u32).collect();
    let code = code.unwrap().with_symmetries(&images, &mut [0; 1 << 10]).unwrap();
    let mut workspace = vec![u64::MAX; Prover::sparse_words(&code) + spare];
    let word = finish(&mut Prover::sparse(&code, &mut workspace).unwrap(), distance);
    assert!(word.iter().all(|word| gf.spans(&basis, word) && !gf.spans(&subcode, word)));
    assert_eq!(word.map(|word| weight(&word)), distance);
}

fn add_orbit(rows: &mut Rows, row: Vec<u16>, generators: &[Vec<usize>]) {
    if !rows.contains(&row) {
        rows.push(row.clone());
        for images in generators {
            add_orbit(rows, images.iter().map(|&image| row[image]).collect(), generators);
        }
    }
}
