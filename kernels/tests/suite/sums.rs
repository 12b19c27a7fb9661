use mindist_kernels::{Arena, Backend, Buckets, Field, Layout, Packing, Sums};
use mindist_reference::{Dice, Rows};

use crate::{every_backend, fields};

fn packed(packing: &Packing, rows: &Rows) -> Vec<u64> {
    let word = |symbols: &[u16]| {
        symbols.iter().rev().fold(0, |word, &x| word << packing.symbol_bits() | packing.symbol(x))
    };
    rows.iter().flat_map(|row| row.chunks(packing.per_word()).map(word)).collect()
}

/// A table of the sums, with ids from zero, in a workspace whose stale words are all zero.
pub fn table(packing: Packing, backend: Backend, layout: Layout, sums: Sums) -> Buckets<'static> {
    let workspace = vec![0; Arena::OVERHEAD + layout.words()].leak();
    let mut table = Buckets::over(packing, backend, layout, &mut Arena::new(workspace));
    table.clear();
    if !layout.lossy {
        table.count(sums);
        table.allot();
    }
    table.insert(sums, 0);
    table
}

/// What a probe with a fixed limit reports, in order.
pub fn matches(table: &Buckets, sums: Sums, limit: u32) -> Vec<(usize, u32)> {
    let mut found = Vec::new();
    table.probe(sums, limit, &mut |index, id| {
        found.push((index, id));
        limit
    });
    found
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
                let results: Vec<_> = every_backend()
                    .map(|backend| {
                        matches(&table(packing, backend, layout, sums(1)), sums(0), limit)
                    })
                    .collect();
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

#[test]
fn a_full_lossy_bucket_replaces_its_last_sum_and_spares_its_neighbours() {
    let layout = Layout { slots: 4 * 3, sketch: 1, bucket_bits: 2, key_bits: 2, lossy: true };
    // Each key is its own bucket, with room for three. Keys 1 and 3 overflow, and 2 is not full.
    let keys = [2, 1, 1, 0, 1, 1, 3, 3, 1, 0, 3, 0, 3];
    let kept = [&[3, 9, 11][..], &[1, 2, 8], &[0], &[6, 7, 12]];
    let entries: Vec<u64> = (0..).zip(keys).flat_map(|(id, key)| [key, id]).collect();
    let sums = |entries| Sums { entries, stride: 2, offset: &[0, 0] };
    for backend in every_backend() {
        let table = table(Packing::new(Field::GF2), backend, layout, sums(&entries));
        // Each sum has a sketch of its own, so one that was kept matches only itself.
        let selves: Vec<_> = (0..keys.len())
            .filter(|&id| kept[keys[id] as usize].contains(&id))
            .map(|id| (id, id as u32))
            .collect();
        assert_eq!(matches(&table, sums(&entries), 0), selves, "{backend:?}");
        let found = matches(&table, sums(&[0, 0, 1, 0, 2, 0, 3, 0]), 64);
        let ids: Vec<usize> = found.iter().map(|&(_, id)| id as usize).collect();
        assert_eq!(ids, kept.concat(), "{backend:?}");
    }
}

/// Whole runs of 512 slots with a sketch of one or two words have a loop of their own.
#[test]
fn a_lone_match_is_found_in_every_slot_of_a_long_bucket() {
    const STORED: usize = 2 * 512 + 11;
    for (order, sketch, lossy) in
        [(2, 1, true), (2, 2, true), (2, 2, false), (4, 1, false), (3, 2, true)]
    {
        let packing = Packing::new(Field::new(order).unwrap());
        // Only the last word of a sketch tells the sums apart. It spells the id, a bit to a symbol.
        let mut entries = vec![0; STORED * (1 + sketch)];
        for (id, entry) in (0..).zip(entries.chunks_mut(1 + sketch)) {
            entry[sketch] =
                (0..11).map(|bit| (id >> bit & 1) << (bit * packing.symbol_bits())).sum();
        }
        let sums = Sums { entries: &entries, stride: 1 + sketch, offset: &[0; 3] };
        let layout = Layout { slots: STORED, sketch, bucket_bits: 0, key_bits: 0, lossy };
        let selves: Vec<_> = (0..STORED).map(|id| (id, id as u32)).collect();
        for backend in every_backend() {
            let mut found = matches(&table(packing, backend, layout, sums), sums, 0);
            found.sort();
            assert!(found == selves, "{backend:?}, GF({order}), {sketch} words");
        }
    }
}

#[test]
fn a_lowered_limit_holds_from_the_next_slot_to_the_end_of_the_probe() {
    // Two sums at each weight from 9 down: side by side, then across runs and across windows.
    let mut entries = [0, u64::MAX].repeat(5000);
    let slots = [0, 1, 2, 3, 511, 512, 2047, 2048, 4200, 4999];
    for (rank, slot) in slots.into_iter().enumerate() {
        entries[2 * slot + 1] = (1 << (9 - rank / 2)) - 1;
    }
    let layout = Layout { slots: 5000, sketch: 1, bucket_bits: 0, key_bits: 0, lossy: false };
    let sums = |entries| Sums { entries, stride: 2, offset: &[0, 0] };
    for backend in every_backend() {
        let table = table(Packing::new(Field::GF2), backend, layout, sums(&entries));
        let mut found = Vec::new();
        table.probe(sums(&[0, 0]), 20, &mut |_, id| {
            found.push(id);
            entries[2 * id as usize + 1].count_ones() - 1
        });
        assert_eq!(found, [0, 2, 511, 2047, 4200], "{backend:?}");
    }
}
