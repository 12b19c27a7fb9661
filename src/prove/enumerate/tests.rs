//! Every plan that the cost model could choose must find a planted word, at the very limit of what
//! the pigeonhole argument allows, and exactly one shard must find it.

use std::vec;
use std::vec::Vec;

use mindist_kernels::{Arena, MAX_BOUNDED_LIMIT};
use mindist_reference::{Dice, Gf, Rows, weight};

use super::Enumerator;
use super::sets::{Levels, SetFamily, Sets};
use super::stage::LevelStage;
use super::symbols::SymbolSize;
use crate::code::forms::Forms;
use crate::prove::shard::Shard;
use crate::prove::weights::Weights;
use crate::prove::witness::Witness;
use crate::testing::{gf, with_code};
use crate::{Code, Role};

const K: usize = 8;
const TABLES: usize = 1 << 16;

/// A code with two groups and `spare` columns left over. Its first row has so many entries in each.
/// Those left over are spread evenly, with `gap` bare columns somewhere, to tax the windows.
fn plant(q: u32, ranks: [usize; 2], spare: usize, split: [usize; 3], dice: &mut Dice) -> Rows {
    let gf = gf(q);
    let n = ranks[0] + ranks[1] + spare;
    loop {
        let mut word = vec![0; n];
        for (start, rank, count) in [(0, ranks[0], split[0]), (ranks[0], ranks[1], split[1])] {
            dice.permutation(rank)[..count]
                .iter()
                .for_each(|place| word[start + place] = dice.nonzero(q));
        }
        let (width, bare) = (spare / (split[2] + 1), dice.below(split[2] + 1));
        for block in (0..=split[2]).filter(|&block| block != bare) {
            word[n - spare + block * width + dice.below(width.min(3))] = dice.nonzero(q);
        }
        let mut rows = dice.matrix(q, K, n);
        rows[0] = word;
        if rank(&gf, &rows, 0..K) == K && rank(&gf, &rows, K..K + ranks[1]) == ranks[1] {
            return rows;
        }
    }
}

pub(super) fn rank(gf: &Gf, rows: &Rows, columns: impl Iterator<Item = usize> + Clone) -> usize {
    let part: Rows = rows.iter().map(|row| columns.clone().map(|at| row[at]).collect()).collect();
    gf.rref(&part).1.len()
}

pub(super) fn group<'a>(sets: &'a Sets, set: usize) -> impl Iterator<Item = usize> + Clone + 'a {
    (0..sets.groups.len()).filter(move |&column| sets.groups[column] >> set & 1 == 1)
}

/// The levels at which every set is as far on as it can be without having seen the word.
fn levels_before(sets: &Sets, word: &[u16]) -> Levels {
    core::array::from_fn(|set| group(sets, set).filter(|&column| word[column] != 0).count() as u8)
}

/// Runs a stage in jobs of a few units, and says whether it came upon the word.
fn finds(
    code: &Code,
    sets: &Sets,
    stage: &LevelStage,
    shard: Shard,
    word: &[u16],
    memory: &mut [u64],
) -> bool {
    let mut arena = Arena::new(memory);
    let mut enumerator = Enumerator::new(code, sets.clone(), shard, &mut arena);
    let mut witness = Witness::new(Forms::Dense(code), Weights::multiples_of(1), &mut arena);
    witness.begin(weight(word) + 1, 0);
    let units = stage.units(sets.size);
    for window in 0..stage.windows {
        for first in (0..units).step_by(units.div_ceil(3) as usize) {
            enumerator.begin(stage, window, first..units.min(first + units.div_ceil(3)));
            while enumerator.step(&mut witness, &mut arena.scope()) {}
        }
    }
    let found = witness.report().codewords;
    assert!(found.is_empty() || found.iter().map(|&x| x != 0).eq(word.iter().map(|&x| x != 0)));
    !found.is_empty()
}

/// Checks a sample of the plans for the stage of a set that must find the word, and returns them.
fn check(code: &Code, sets: &Sets, set: usize, word: &[u16], dice: &mut Dice) -> Vec<LevelStage> {
    let (levels, memory) = (levels_before(sets, word), &mut vec![0; 2 * TABLES]);
    let plans = |shard, ceiling| {
        let mut plans = Vec::new();
        LevelStage::candidates(sets, &levels, set, ceiling, shard, |stage| {
            plans.extend(stage.is_valid(sets.size, shard, TABLES).then_some(stage))
        });
        plans
    };
    let whole = plans(Shard::WHOLE, weight(word));
    let sample: Vec<LevelStage> = (0..6).map(|_| dice.pick(&whole)).collect();
    for stage in &sample {
        assert!(finds(code, sets, stage, Shard::WHOLE, word, memory), "{stage:?}");
    }
    // Shards know different upper bounds and choose different plans.
    let finders = (0..3).map(|index| Shard { index, count: 3 }).filter(|&shard| {
        let stage = dice.pick(&plans(shard, weight(word) + shard.index));
        finds(code, sets, &stage, shard, word, memory)
    });
    assert_eq!(finders.count(), 1);
    sample
}

#[test]
fn every_plan_finds_a_planted_word_at_every_split_of_its_weight() {
    let (mut dice, mut tried) = (Dice(1), Vec::new());
    for (q, most, spare, free) in [
        (2, 6, 70, 3),
        (2, 6, 270, 2),
        (2, 3, 530, 1),
        (3, 5, 50, 2),
        (4, 4, 40, 2),
        (8, 3, 30, 2),
        (9, 3, 30, 2),
        (257, 1, 12, 1),
        (257, 2, 12, 0),
    ] {
        for ranks in [[K, K], [K, K - free]] {
            let groups = [vec![1; K], vec![2; ranks[1]], vec![0; spare]].concat();
            let family = SetFamily { sets: 3, part: 1, whole: 1 };
            let splits = (1..=most).flat_map(|first| {
                let seconds = usize::from(ranks[1] == K)..=most.min(ranks[1]);
                seconds.flat_map(move |second| [0, 1, 3].map(|rest| [first, second, rest]))
            });
            for split in splits {
                let rows = plant(q, ranks, spare, split, &mut dice);
                with_code(q, &rows, Role::Generator, None, |code| {
                    let sets = Sets {
                        size: SymbolSize::of(code),
                        groups: &groups,
                        redundancy: (0..code.size().redundancy())
                            .filter(|&slot| !code.base.is_zero_column(slot))
                            .count(),
                        ranks: ranks.iter().map(|&rank| rank as u32).collect(),
                        families: [family].into(),
                        rotation: None,
                    };
                    (0..2)
                        .for_each(|set| tried.extend(check(code, &sets, set, &rows[0], &mut dice)));
                });
            }
        }
    }
    let count = |is: fn(&LevelStage) -> bool| tried.iter().filter(|stage| is(stage)).count();
    assert!(count(|stage| stage.window > 0) > 5000);
    assert!(count(|stage| stage.level == 0) > 100);
    assert!(count(|stage| stage.window > 0 && (1..stage.free).contains(&stage.tabled)) > 300);
}

fn with_sets<R>(q: u32, rows: &Rows, work: impl FnOnce(&Code, &Sets) -> R) -> R {
    with_code(q, rows, Role::Generator, None, |code| {
        let mut memory = vec![0; Arena::OVERHEAD + Sets::words(code.size())];
        work(code, &Sets::choose(code, &[], &[], &mut Arena::new(&mut memory)))
    })
}

/// The codes above are too small for the lists that are compared as bit planes.
#[test]
fn long_lists_find_a_planted_word_at_every_limit_of_the_planes() {
    const ROWS: usize = 22;
    let (mut dice, memory) = (Dice(5), &mut vec![0; 2 * TABLES]);
    for (limit, level) in (0..=MAX_BOUNDED_LIMIT + 1).flat_map(|limit| [(limit, 6), (limit, 7)]) {
        let mut rows = dice.matrix(2, ROWS, ROWS + 190);
        for (index, row) in rows.iter_mut().enumerate() {
            row[..ROWS].fill(0);
            row[index] = 1;
        }
        // A sketch starts from the last columns, where a bound sees all of the word's weight.
        let (inside, mut word) = (dice.permutation(ROWS), vec![0; ROWS + 190]);
        inside[..level].iter().for_each(|&column| word[column] = 1);
        (0..limit as usize).for_each(|one| word[ROWS + 189 - 2 * one] = 1);
        rows[inside[0]] = word.clone();
        with_code(2, &rows, Role::Generator, None, |code| {
            let sets = Sets {
                size: SymbolSize::of(code),
                groups: &[vec![1; ROWS], vec![0; 190]].concat(),
                redundancy: 190,
                ranks: [ROWS as u32].into(),
                families: [SetFamily { sets: 1, part: 1, whole: 1 }].into(),
                rotation: None,
            };
            let mut plans = Vec::new();
            let levels = levels_before(&sets, &word);
            LevelStage::candidates(&sets, &levels, 0, weight(&word), Shard::WHOLE, |stage| {
                let is_long = stage.head >= 2 && stage.tail >= 2 && stage.window == 0;
                let is_valid = stage.is_valid(sets.size, Shard::WHOLE, TABLES);
                plans.extend((is_long && is_valid).then_some(stage));
            });
            assert!(plans.len() >= 3);
            for stage in &plans {
                assert!(finds(code, &sets, stage, Shard::WHOLE, &word, memory), "{stage:?}");
            }
        });
    }
}

#[test]
fn chosen_groups_are_independent_and_no_family_proves_more_than_a_word_weighs() {
    let (mut dice, mut overlapping) = (Dice(2), 0);
    for _ in 0..400 {
        let (gf, k) = (gf(dice.pick(&[2, 2, 3, 8, 257])), 2 + dice.below(20));
        let n = k + dice.below(3 * k);
        let rows = match dice.below(2) {
            0 => dice.matrix(gf.q, k, n),
            _ => dice.awkward_matrix(&gf, k, n),
        };
        with_sets(gf.q, &rows, |_, sets| {
            for (set, &claimed) in sets.ranks.iter().enumerate() {
                let columns = group(sets, set);
                assert_eq!(
                    [columns.clone().count(), rank(&gf, &rows, columns)],
                    [claimed as usize; 2]
                );
            }
            for family in &sets.families {
                let holders = sets.groups.iter().map(|groups| (groups & family.sets).count_ones());
                assert!(holders.max() <= Some(family.part) && family.whole == 1);
                overlapping += usize::from(family.part > 1);
            }
            for word in gf.rref(&rows).0.iter().chain(&rows).filter(|word| weight(word) > 0) {
                assert!(sets.bound(&levels_before(sets, word)) <= weight(word));
            }
        });
    }
    assert!(overlapping > 400, "{overlapping}");
}

#[test]
fn each_of_the_chosen_sets_finds_a_planted_word() {
    let (mut dice, mut partial) = (Dice(3), 0);
    for (q, n, k, light) in
        [(2, 88, 34, 6), (2, 100, 58, 4), (3, 56, 21, 5), (8, 27, 11, 4)].repeat(3)
    {
        let mut rows = dice.matrix(q, k, n);
        rows[0].fill(0);
        dice.permutation(n)[..light].iter().for_each(|&column| rows[0][column] = dice.nonzero(q));
        // Zero columns must shift no window.
        let at = dice.below(n);
        rows.iter_mut().for_each(|row| drop(row.splice(at..at, [0; 9])));
        with_sets(q, &rows, |code, sets| {
            let levels = levels_before(sets, &rows[0]);
            for set in (0..sets.ranks.len()).filter(|&set| levels[set] <= 3) {
                check(code, sets, set, &rows[0], &mut dice);
                partial += usize::from(sets.free(set) > 0);
            }
        });
    }
    assert!(partial > 10, "{partial}");
}

/// Each pair of coordinates (x, z) as the dot products with (1, 0), (0, 1) and every (1, a).
fn in_blocks(gf: &Gf, pairs: &[u16]) -> Vec<u16> {
    let block = |pair: &[u16]| {
        let others = (1..gf.q as u16).map(|a| gf.add(pair[0], gf.mul(a, pair[1])));
        pair.iter().copied().chain(others).collect::<Vec<_>>()
    };
    pairs.chunks(2).flat_map(block).collect()
}

#[test]
fn each_set_of_blocks_finds_a_planted_word() {
    let (mut dice, mut tried) = (Dice(4), Vec::new());
    for (q, n, k, light) in
        [(2, 40, 33, 5), (2, 45, 50, 4), (3, 24, 17, 4), (4, 16, 12, 3)].repeat(2)
    {
        let (gf, mut pairs) = (gf(q), dice.matrix(q, k, 2 * n));
        pairs[0].fill(0);
        for &block in &dice.permutation(n)[..light] {
            let value = dice.nonzero(q * q);
            pairs[0][2 * block..][..2].copy_from_slice(&[value % q as u16, value / q as u16]);
        }
        // Some blocks have only one coordinate that is ever nonzero.
        for block in 0..dice.below(4) {
            pairs.iter_mut().for_each(|row| row[2 * block + block % 2] = 0);
        }
        let rows: Rows = pairs.iter().map(|row| in_blocks(&gf, row)).collect();
        with_code(q, &rows, Role::Generator, None, |code| {
            let mut workspace =
                vec![0; Code::workspace_words(code.field(), Role::Generator, k, code.length())];
            let mut code =
                Code::of_view(code.matrix, Role::Generator, Default::default(), &mut workspace)
                    .unwrap();
            code.block = 2;
            let mut memory = vec![0; Arena::OVERHEAD + Sets::words(code.size())];
            let sets = Sets::choose(&code, &[], &[], &mut Arena::new(&mut memory));
            let symbols: Vec<u16> = pairs[0].chunks(2).map(|pair| pair[0] | pair[1]).collect();
            let levels = levels_before(&sets, &symbols);
            assert!(sets.bound(&levels) <= weight(&rows[0]));
            for set in (0..sets.ranks.len()).filter(|&set| levels[set] <= 2).take(8) {
                let (memory, mut plans) = (&mut vec![0; 2 * TABLES], Vec::new());
                LevelStage::candidates(
                    &sets,
                    &levels,
                    set,
                    weight(&rows[0]),
                    Shard::WHOLE,
                    |stage| {
                        plans.extend(
                            stage.is_valid(sets.size, Shard::WHOLE, TABLES).then_some(stage),
                        )
                    },
                );
                for stage in [(); 3].map(|()| dice.pick(&plans)) {
                    assert!(
                        finds(&code, &sets, &stage, Shard::WHOLE, &rows[0], memory),
                        "{stage:?}"
                    );
                    tried.push(stage);
                }
            }
        });
    }
    assert!(tried.iter().filter(|stage| stage.window > 0).count() > 50);
    assert!(tried.iter().filter(|stage| stage.free > 0).count() > 10);
}
