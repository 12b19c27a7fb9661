//! The kernels that compare binary sums as bit planes.

use mindist_kernels::{
    Arena, CHUNK_BITS, Field, Layout, MAX_BOUNDED_LIMIT, MAX_PLANE_LIMIT, Packing, Poll, RowPair,
    Sums, Votes, bounded_chunks,
};
use mindist_reference::Dice;

use crate::sums::{matches, table};
use crate::{every_backend, is_emulated};

fn words(count: usize, dice: &mut Dice) -> Vec<u64> {
    (0..count).map(|_| (0..8).fold(0, |word, _| word << 8 | dice.below(256) as u64)).collect()
}

fn distance(a: &[u64], b: &[u64]) -> u32 {
    a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum()
}

/// Flips so many bits of a sketch: anywhere, all at its front, or where a bound sees every one.
fn flip(sketch: &mut [u64], count: usize, dice: &mut Dice) {
    let columns = match dice.below(3) {
        0 => dice.permutation(64 * sketch.len()),
        1 => dice.permutation(count + 3),
        _ => {
            let mut three =
                |chunk: usize| dice.permutation(5)[..3].iter().map(|at| 5 * chunk + at).collect();
            let chunks = bounded_chunks(count as u32).min(64 * sketch.len() / 5);
            let columns = (0..chunks).map(&mut three).collect::<Vec<Vec<_>>>().concat();
            dice.permutation(columns.len()).into_iter().map(|at| columns[at]).collect()
        }
    };
    columns[..count].iter().for_each(|column| sketch[column / 64] ^= 1 << (column % 64));
}

/// Stored sums, probes and their offset. Each probe is at the limit from a sum, or just past it.
fn lists(
    sketch: usize,
    [stored, probes]: [usize; 2],
    limit: u32,
    dice: &mut Dice,
) -> [Vec<u64>; 3] {
    let stride = 1 + sketch;
    let (entries, offset) = (words(stored * stride, dice), words(stride, dice));
    let probe = |index: usize| {
        // The last sum comes first, then the first, and the others in turn.
        let near = entries[(index + stored - 1) % stored * stride..].iter().zip(&offset);
        let mut probe: Vec<u64> = near.map(|(word, offset)| word ^ offset).collect();
        flip(&mut probe[1..], limit as usize + usize::from(dice.below(4) == 0), dice);
        probe
    };
    let probes = (0..probes).flat_map(probe).collect();
    [entries, probes, offset]
}

/// Each pair of sizes with each limit up to `most`. An emulator gets a third, with some of each.
fn cases(sizes: &[[usize; 2]], most: u32) -> impl Iterator<Item = ([usize; 2], u32)> {
    let all = sizes.iter().flat_map(move |&sizes| (0..=most).map(move |limit| (sizes, limit)));
    all.step_by(if is_emulated() { 3 } else { 1 })
}

fn one_bucket(slots: usize, sketch: usize) -> Layout {
    Layout { slots, sketch, bucket_bits: 0, key_bits: 0, lossy: false }
}

#[test]
fn a_long_binary_bucket_reports_exactly_the_close_pairs_once_each() {
    let mut dice = Dice(1);
    // Both sides of the least sizes, and of a word, a plane, a batch and a group of probes.
    let edges =
        [[31, 40], [32, 31], [32, 32], [33, 63], [34, 64], [35, 65], [255, 260], [256, 260]];
    let long = [[257, 260], [513, 520], [40, 1024], [260, 1025], [33, 2049]];
    for (sizes, limit) in cases(&[&edges[..], &long].concat(), MAX_BOUNDED_LIMIT + 1) {
        let sketch = 1 + dice.below(3);
        let ([stored, probes, offset], stride) =
            (lists(sketch, sizes, limit, &mut dice), 1 + sketch);
        let mut close = Vec::new();
        for (index, probe) in probes.chunks(stride).enumerate() {
            let sum: Vec<u64> = probe.iter().zip(&offset).map(|(a, b)| a ^ b).collect();
            let near = (0..).zip(stored.chunks(stride));
            let near = near.filter(|(_, entry)| distance(&entry[1..], &sum[1..]) <= limit);
            close.extend(near.map(|(id, _)| (index, id)));
        }
        assert!(close.len() > sizes[1] / 3);
        let (packing, layout) = (Packing::new(Field::GF2), one_bucket(sizes[0], sketch));
        let mut results = every_backend().map(|backend| {
            let sums = Sums { entries: &stored, stride, offset: &[0; 4] };
            let table = table(packing, backend, layout, sums);
            matches(&table, Sums { entries: &probes, stride, offset: &offset }, limit)
        });
        let mut first = results.next().unwrap();
        assert!(results.all(|found| found == first), "{sizes:?} within {limit}");
        first.sort();
        assert!(first == close, "{sizes:?} within {limit}, {sketch} words");
    }
}

#[test]
fn a_falling_limit_ends_on_the_least_distance_by_the_same_pairs() {
    let mut dice = Dice(2);
    for least in 0..MAX_BOUNDED_LIMIT {
        let (stored, mut probes) = (words(3 * 700, &mut dice), Vec::new());
        for wanted in (least..=MAX_BOUNDED_LIMIT).rev().flat_map(|wanted| [wanted; 40]) {
            let mut probe = stored[3 * dice.below(700)..][..3].to_vec();
            flip(&mut probe[1..], wanted as usize, &mut dice);
            probes.extend(probe);
        }
        let sums = |entries| Sums { entries, stride: 3, offset: &[0; 3] };
        let mut results = every_backend().map(|backend| {
            let table = table(Packing::new(Field::GF2), backend, one_bucket(700, 2), sums(&stored));
            let mut found = Vec::new();
            table.probe(sums(&probes), MAX_BOUNDED_LIMIT, &mut |index, id| {
                let apart = distance(&probes[3 * index..][1..3], &stored[3 * id as usize..][1..3]);
                found.push((apart, index, id));
                apart.saturating_sub(1)
            });
            found
        });
        let first = results.next().unwrap();
        assert!(results.all(|found| found == first));
        assert!(first.windows(2).all(|pair| pair[1].0 < pair[0].0.max(1)));
        assert_eq!(first.last().unwrap().0, least);
    }
}

/// The chunks in which most bits of a sum are set.
fn votes_against(sum: &[u64]) -> u32 {
    let chunks = (0..64 / CHUNK_BITS).map(|chunk| chunk * CHUNK_BITS);
    let ones = chunks.flat_map(|first| sum[..4].iter().map(move |word| word >> first & 31));
    ones.filter(|bits| bits.count_ones() >= 3).count() as u32
}

#[test]
fn a_poll_reports_exactly_the_light_sums_that_pass_the_vote() {
    const ROWS: usize = 50;
    let (mut dice, mut reported) = (Dice(3), 0);
    let sizes = [[0, 5], [5, 0], [1, 1], [3, 31], [4, 32], [5, 33], [255, 70], [256, 70]];
    for (sizes, threshold) in cases(&sizes, MAX_PLANE_LIMIT) {
        let columns = dice.pick(&[256, 320, 512, 576]);
        // Sparse rows reach the low thresholds.
        let mut row = |_| {
            let mut row = words(columns / 64, &mut dice);
            for _ in 0..(26 - threshold.min(26)) / 6 {
                row.iter_mut().zip(words(9, &mut dice)).for_each(|(word, mask)| *word &= mask);
            }
            row
        };
        let rows: Vec<Vec<u64>> = (0..ROWS).map(&mut row).collect();
        let [stored, probing]: [Vec<RowPair>; 2] = sizes
            .map(|count| (0..count).map(|_| [0; 2].map(|_| dice.below(ROWS) as u16)).collect());
        let mut passing = Vec::new();
        for (&a, &b) in stored.iter().flat_map(|a| probing.iter().map(move |b| (a, b))) {
            let word = |at| a.iter().chain(&b).fold(0, |sum, &row| sum ^ rows[row as usize][at]);
            let sum: Vec<u64> = (0..columns / 64).map(word).collect();
            let weight = sum.iter().map(|word| word.count_ones()).sum::<u32>();
            passing.extend((votes_against(&sum) <= threshold).then_some((weight, a, b)));
        }
        passing.sort();
        let (weighed, limit) =
            (passing.len(), passing.get(passing.len() / 2).map_or(0, |sum| sum.0));
        passing.retain(|sum| sum.0 <= limit);
        let mut results = every_backend().map(|backend| {
            let mut workspace = vec![u64::MAX; Arena::OVERHEAD + Votes::words(ROWS, columns)];
            let mut votes = Votes::over(backend, ROWS, columns, &mut Arena::new(&mut workspace));
            for (index, row) in rows.iter().enumerate() {
                votes.set_row(index, &mut row.iter().copied());
            }
            let (poll, mut found) =
                (Poll { stored: &stored, probing: &probing, threshold, limit }, Vec::new());
            let count = votes.poll(poll, &mut |a, b, weight| {
                found.push((weight, a, b));
                limit
            });
            assert_eq!(count, weighed as u64, "{backend:?}");
            found
        });
        let mut first = results.next().unwrap();
        assert!(results.all(|found| found == first), "{sizes:?} within {threshold}");
        first.sort();
        assert!(first == passing, "{sizes:?} within {threshold}");
        reported += first.len();
    }
    assert!(reported > if is_emulated() { 3000 } else { 10_000 });
}
