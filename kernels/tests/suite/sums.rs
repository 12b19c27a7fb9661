use mindist_kernels::{Arena, Backend, Buckets, Layout, Packing, Sums};
use mindist_reference::{Dice, Rows};

use crate::fields;

fn packed(packing: &Packing, rows: &Rows) -> Vec<u64> {
    let word = |symbols: &[u16]| {
        symbols.iter().rev().fold(0, |word, &x| word << packing.symbol_bits() | packing.symbol(x))
    };
    rows.iter().flat_map(|row| row.chunks(packing.per_word()).map(word)).collect()
}

#[test]
fn a_probe_reports_every_close_pair_with_equal_keys_and_no_far_one() {
    let mut dice = Dice(1);
    let mut reported = 0;
    for (field, gf) in fields() {
        let packing = Packing::new(field);
        let per_word = packing.per_word();
        for (sketch, bucket_bits, stored) in
            [(1, 0, 300), (2, 1, 9), (3, 5, 40), (4, 2, 17), (7, 3, 33), (30, 0, 150)]
        {
            let mut list = |count| {
                let mut rows = dice.matrix(gf.q, count, (1 + sketch) * per_word);
                for row in &mut rows {
                    row[0] %= 2;
                    row[1..per_word].fill(0);
                }
                rows
            };
            let (left, right, offset) = (list(12), list(stored), list(1));
            let distance = |(a, b): (usize, u32)| {
                let sum = gf.add_multiple(&right[b as usize], 1, &offset[0]);
                let other = gf.add_multiple(&left[a], 1, &offset[0]);
                (per_word..sum.len()).filter(|&i| sum[i] != other[i]).count() as u32
            };
            let limit = distance((0, 0));
            let pairs = (0..left.len()).flat_map(|a| (0..stored as u32).map(move |b| (a, b)));
            let close: Vec<_> = pairs.filter(|&pair| distance(pair) <= limit).collect();
            let words = [&left, &right, &offset].map(|rows| packed(&packing, rows));
            let sums =
                |side: usize| Sums { entries: &words[side], stride: 1 + sketch, offset: &words[2] };
            for lossy in [false, true] {
                let slots = if lossy { stored << bucket_bits } else { stored };
                let layout =
                    Layout { slots, sketch, bucket_bits, key_bits: packing.symbol_bits(), lossy };
                let results = Backend::available().map(|backend| {
                    let mut workspace = vec![0; Arena::OVERHEAD + layout.words()];
                    let mut table =
                        Buckets::over(packing, backend, layout, &mut Arena::new(&mut workspace));
                    table.clear();
                    if !lossy {
                        table.count(sums(1));
                        table.allot();
                    }
                    table.insert(sums(1), 0);
                    let mut found = Vec::new();
                    table.probe(sums(0), limit, &mut |index, id| {
                        found.push((index, id));
                        limit
                    });
                    found
                });
                let results: Vec<_> = results.collect();
                assert!(results.iter().all(|found| *found == results[0]), "{field}");
                assert!(results[0].iter().all(|pair| close.contains(pair)), "{field}");
                for pair in close.iter().filter(|(a, b)| left[*a][0] == right[*b as usize][0]) {
                    assert!(results[0].contains(pair), "{field}");
                    reported += 1;
                }
            }
        }
    }
    assert!(reported > 10_000);
}
