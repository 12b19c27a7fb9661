//! Cluster search alone against brute force, with every subset of its cuts.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows, weight};

use super::cuts::Cuts;
use super::forecast::Forecast;
use super::grower::Grower;
use super::positions::POSITIONS;
use super::prepared::Clusters;
use super::tree::Tree;
use crate::code::sparse::SparseCode;
use crate::prove::graph::Graph;
use crate::prove::samples::{Sample, closure, scaled};
use crate::prove::shard::Shard;
use crate::testing::gf;

const KEEPING_ALL: Cuts = Cuts { ties: false, symmetry: false, images: false, ..Cuts::ALL };

fn subsets() -> impl Iterator<Item = Cuts> {
    (0..64).map(|bits: u32| {
        let [cover, lookup, half, ties, symmetry, images] =
            core::array::from_fn(|i| bits >> i & 1 == 1);
        Cuts { cover, lookup, half, ties, symmetry, images }
    })
}

/// Prepares the search in exactly the memory that it asks for, and lends it with room for a tree.
fn with_clusters<T>(
    code: &SparseCode,
    cuts: Cuts,
    work: impl FnOnce(Clusters, &mut Arena) -> T,
) -> T {
    let graph = Graph::of_sparse(code);
    let mut own = vec![0; Arena::OVERHEAD + Clusters::useful_words(&graph).unwrap()];
    let mut each = vec![u64::MAX; Arena::OVERHEAD + Grower::words(&graph)];
    work(Clusters::new(graph, cuts, &mut Arena::new(&mut own)), &mut Arena::new(&mut each))
}

/// The words that a grower meets at some positions, in order and beginning with a one.
fn grow(
    grower: &mut Grower,
    code: &SparseCode,
    limit: u32,
    positions: core::ops::Range<u64>,
) -> Rows {
    let (field, mut words) = (gf(code.field().order()), Rows::new());
    grower.begin(limit, positions);
    while grower.step(&mut |entries| {
        let mut word = vec![0; code.length()];
        entries.iter().for_each(|&(column, value)| word[column as usize] = value);
        assert!(code.check(&word).is_ok_and(|weight| weight <= limit));
        words.push(scaled(&field, &word));
    }) {}
    words
}

fn whole(clusters: &Clusters, arena: &mut Arena, code: &SparseCode, limit: u32) -> Rows {
    grow(&mut Grower::new(clusters, Shard::WHOLE, &mut arena.scope()), code, limit, 0..POSITIONS)
}

/// Checks that the words met stand for all the lightest words, in the sense that the cuts promise.
fn assert_kept(sample: &Sample, cuts: Cuts, lightest: &Rows, mut met: Rows) {
    let field = gf(sample.q);
    met.retain(|word| weight(word) == weight(&lightest[0]));
    assert_eq!(BTreeSet::from_iter(&met).len(), met.len(), "a word came twice");
    if cuts.symmetry || cuts.images {
        met = closure(met, &sample.generators).iter().map(|word| scaled(&field, word)).collect();
    }
    // Breaking ties keeps a word of every class modulo the subcode.
    let class = sample.classes();
    let class = |word: &Vec<u16>| if cuts.ties { class(word) } else { word.clone() };
    let [met, wanted] = [&met, lightest].map(|words| BTreeSet::from_iter(words.iter().map(class)));
    assert_eq!(met, wanted, "{cuts:?} {sample:?}");
}

/// Codes with their lightest words.
fn samples(dice: &mut Dice) -> impl Iterator<Item = (Sample, Rows)> {
    core::iter::repeat_with(move || {
        let sample = match dice.below(4) {
            0 => Sample::random_bicycle(dice),
            _ => Sample::symmetric(dice)?,
        };
        let sample = sample.disguised(1, 0, dice);
        // Most random codes have a very light word, and a few of those are enough. Over a larger
        // field, the tree without its cuts is large.
        let is_wanted = |words: &Rows| match weight(&words[0]) {
            ..=2 => dice.below(6) == 0,
            distance => distance <= 2 + 12 / sample.q,
        };
        sample.lightest().filter(is_wanted).map(|lightest| (sample, lightest))
    })
    .flatten()
}

#[test]
fn every_subset_of_the_cuts_keeps_the_lightest_words_that_it_promises() {
    let (mut dice, mut heavy, mut with_all) = (Dice(1), 0, 0);
    for (sample, lightest) in samples(&mut Dice(2)).take(2000) {
        let distance = weight(&lightest[0]);
        heavy += usize::from(distance >= 5);
        sample.with_code(|code| {
            for cuts in subsets() {
                with_clusters(code, cuts, |mut clusters, arena| {
                    // Otherwise this is another subset again.
                    if clusters.cuts == cuts {
                        with_all += usize::from(cuts == Cuts::ALL);
                        clusters.rows.take_if(|_| dice.below(2) == 0);
                        let limit = distance + dice.pick(&[0, 0, 0, 1]);
                        assert_kept(&sample, cuts, &lightest, whole(&clusters, arena, code, limit));
                    }
                });
            }
        });
    }
    assert!(heavy > 250 && with_all > 700, "{heavy} {with_all}");
}

#[test]
fn bit_planes_of_every_size_and_counters_make_the_same_tree() {
    let (mut dice, mut shapes) = (Dice(3), BTreeSet::new());
    for (sample, lightest) in samples(&mut Dice(4)).take(100) {
        let sample =
            sample.disguised(dice.pick(&[1, 1, 2, 4]), dice.pick(&[0, 257, 513]), &mut dice);
        let distance = weight(&lightest[0]);
        Sample { is_observed: false, ..sample }.with_code(|code| {
            with_clusters(code, KEEPING_ALL, |mut clusters, arena| {
                shapes.insert(
                    clusters.rows.map(|rows| (rows.width, code.checks.heaviest_column < 4)),
                );
                let met = whole(&clusters, arena, code, distance + 1);
                assert_eq!(
                    met.iter().filter(|word| weight(word) == distance).count(),
                    lightest.len()
                );
                clusters.rows = None;
                assert_eq!(whole(&clusters, arena, code, distance + 1), met);
            });
        });
    }
    assert_eq!(shapes.len(), 7, "{shapes:?}");
}

#[test]
fn jobs_in_any_order_and_shards_meet_the_words_of_the_whole_tree() {
    let mut dice = Dice(5);
    for (sample, lightest) in samples(&mut Dice(6)).take(400) {
        let (limit, count) = (weight(&lightest[0]) + 1, dice.pick(&[1, 1, 2, 5]));
        let cuts = dice.pick(&[Cuts::ALL, Cuts::ALL, KEEPING_ALL]);
        // Powers of two are the edges of cells, and often of spans.
        let mut ends = vec![0, 1, POSITIONS >> dice.below(6), POSITIONS - 1, POSITIONS];
        ends.extend((0..8).map(|_| (dice.below(1 << 26) << 26 | dice.below(1 << 26)) as u64));
        let ends = Vec::from_iter(BTreeSet::from_iter(ends));
        sample.with_code(|code| {
            with_clusters(code, cuts, |clusters, arena| {
                let mut met = BTreeSet::new();
                for index in 0..count {
                    let mut grower =
                        Grower::new(&clusters, Shard { index, count }, &mut arena.scope());
                    for job in dice.permutation(ends.len() - 1) {
                        met.extend(grow(&mut grower, code, limit, ends[job]..ends[job + 1]));
                    }
                }
                assert_eq!(met, BTreeSet::from_iter(whole(&clusters, arena, code, limit)));
            });
        });
    }
}

/// The [[144,12,12]] code of Bravyi and others.
fn gross_code() -> Sample {
    Sample::bicycle(12, 6, [&[(3, 0), (0, 1), (0, 2)], &[(0, 3), (1, 0), (2, 0)]])
}

#[test]
fn the_cuts_keep_the_lightest_operators_of_the_gross_code() {
    let sample = gross_code();
    sample.with_code(|code| {
        let met =
            |cuts, limit| with_clusters(code, cuts, |one, arena| whole(&one, arena, code, limit));
        let lightest = met(KEEPING_ALL, 12);
        assert_eq!(lightest.len(), 1884);
        for cuts in subsets().filter(|cuts| cuts.cover && cuts.lookup && cuts.half && cuts.symmetry)
        {
            assert_kept(&sample, cuts, &lightest, met(cuts, 12));
        }
        assert_eq!(met(Cuts::ALL, 11), Rows::new());
    });
}

#[test]
fn each_cut_saves_work_and_the_forecast_knows_how_much_is_left() {
    let work = |code: &SparseCode, cuts, limit| {
        with_clusters(code, cuts, |clusters, arena| {
            let forecast = Forecast::new(&mut Tree::new(&clusters, &mut arena.scope()), limit, 1e9);
            let mut grower = Grower::new(&clusters, Shard::WHOLE, &mut arena.scope());
            grow(&mut grower, code, limit, forecast.position_after(0.1)..POSITIONS);
            let ratio = 0.9 * forecast.work() / grower.work() as f64;
            assert!((0.33..3.0).contains(&ratio), "{cuts:?} {ratio}");
            grow(&mut grower, code, limit, 0..POSITIONS);
            grower.work()
        })
    };
    gross_code().with_code(|code| {
        let all = Cuts::ALL;
        let least = work(code, all, 12);
        for cuts in [
            Cuts { cover: false, ..all },
            Cuts { ties: false, ..all },
            Cuts { images: false, ..all },
            Cuts { symmetry: false, ..all },
        ] {
            assert!(work(code, cuts, 12) > least + least / 10, "{cuts:?} {least}");
        }
    });
}

/// Shards and checkpoints of two releases fit together only if both grow the same tree. If this
/// fails, raise `TREE_VERSION` in `stages.rs` along with the numbers.
#[test]
fn the_trees_are_those_of_their_version() {
    let work = gross_code().with_code(|code| {
        [9, 11, 12].map(|limit| {
            with_clusters(code, Cuts::ALL, |clusters, arena| {
                let mut grower = Grower::new(&clusters, Shard::WHOLE, &mut arena.scope());
                grow(&mut grower, code, limit, 0..POSITIONS);
                grower.work()
            })
        })
    });
    assert_eq!(work, [150_661, 941_946, 2_462_806]);
}
