//! Every plan that the cost model could choose must find a planted word, at the very limit of what
//! the pigeonhole argument allows, and exactly one shard must find it.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows, weight};

use super::Enumerator;
use super::sets::{LEFT_OVER, Levels, Sets};
use super::stage::Stage;
use crate::prove::shard::Shard;
use crate::prove::witness::Witness;
use crate::testing::{gf, with_code};
use crate::{Code, Role};

const K: usize = 8;
const TABLES: usize = 1 << 16;

struct Planted {
    q: u32,
    rows: Rows,
    groups: Vec<u8>,
    ranks: [usize; 2],
    word: Vec<u16>,
    /// The word's weight on each of the two information sets.
    inside: [usize; 2],
}

/// A code with two groups and `spare` columns left over, and a word with so many entries in each.
/// Those left over are spread evenly, with `gap` bare columns somewhere, to tax the windows.
fn plant(q: u32, ranks: [usize; 2], spare: usize, split: [usize; 3], dice: &mut Dice) -> Planted {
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
        rows[0] = word.clone();
        let second: Vec<usize> = (ranks[0]..ranks[0] + ranks[1]).chain(0..ranks[0]).collect();
        let pivots = |order: &[usize]| {
            gf.rref(
                &rows.iter().map(|row| order.iter().map(|&c| row[c]).collect()).collect::<Vec<_>>(),
            )
            .1
        };
        let second_set = pivots(&second);
        if pivots(&(0..K).collect::<Vec<_>>()).len() < K
            || !second_set.starts_with(&(0..ranks[1]).collect::<Vec<_>>())
        {
            continue;
        }
        let groups = [vec![0; ranks[0]], vec![1; ranks[1]], vec![LEFT_OVER; spare]].concat();
        let inside =
            [split[0], second_set.iter().filter(|&&place| word[second[place]] != 0).count()];
        return Planted { q, rows, groups, ranks, word, inside };
    }
}

/// Runs a stage in jobs of a few units, and says whether it came upon the word.
fn finds(
    code: &Code,
    sets: &Sets,
    stage: &Stage,
    shard: Shard,
    word: &[u16],
    memory: &mut [u64],
) -> bool {
    let mut arena = Arena::new(memory);
    let mut enumerator = Enumerator::new(code, sets.clone(), shard, &mut arena);
    let mut witness = Witness::new(code, 1, &mut arena);
    witness.begin(weight(word) + 1, 0);
    let units = stage.units(code.size());
    for window in 0..stage.windows {
        for first in (0..units).step_by(units.div_ceil(3) as usize) {
            enumerator.begin(stage, window, first..units.min(first + units.div_ceil(3)));
            while enumerator.step(&mut witness, &mut arena.scope()) {}
        }
    }
    let found = witness.report().words;
    assert!(found.is_empty() || found.iter().map(|&x| x != 0).eq(word.iter().map(|&x| x != 0)));
    !found.is_empty()
}

/// Checks a sample of the plans for the stage that must find the word, and counts those with windows.
fn check(code: &Code, planted: &Planted, set: usize, dice: &mut Dice, memory: &mut [u64]) -> usize {
    let ranks = planted.ranks.iter().map(|&rank| rank as u32).collect();
    let sets = Sets { size: code.size(), groups: &planted.groups, ranks, density: None };
    // Every set is as far on as it can be without having seen the word.
    let mut levels = Levels::default();
    levels[..2].copy_from_slice(&planted.inside.map(|inside| inside as u8 - 1));
    let plans = |shard, ceiling| {
        let mut plans = Vec::new();
        Stage::candidates(&sets, &levels, set, ceiling, shard, |stage| {
            plans.extend(stage.is_valid(code.size(), shard, TABLES).then_some(stage))
        });
        plans
    };
    let (whole, mut windowed) = (plans(Shard::WHOLE, weight(&planted.word)), 0);
    for _ in 0..6 {
        let stage = dice.pick(&whole);
        windowed += usize::from(stage.window > 0);
        assert!(finds(code, &sets, &stage, Shard::WHOLE, &planted.word, memory), "{stage:?}");
    }
    // Shards know different upper bounds and choose different plans.
    let finders = (0..3).map(|index| Shard { index, count: 3 }).filter(|&shard| {
        let stage = dice.pick(&plans(shard, weight(&planted.word) + shard.index));
        finds(code, &sets, &stage, shard, &planted.word, memory)
    });
    assert_eq!(finders.count(), 1);
    windowed
}

#[test]
fn every_plan_finds_a_planted_word_at_every_split_of_its_weight() {
    let (mut dice, mut memory, mut windowed) = (Dice(1), vec![0; 2 * TABLES], 0);
    for (q, most, spare) in [
        (2, 6, 70),
        (2, 6, 270),
        (2, 3, 530),
        (3, 5, 50),
        (4, 4, 40),
        (8, 3, 30),
        (9, 3, 30),
        (257, 2, 12),
    ] {
        for second_rank in [K, K - 2] {
            for first in 1..=most {
                for second in 1..=most.min(second_rank) {
                    for left_over in [0, 1, 3] {
                        let planted = plant(
                            q,
                            [K, second_rank],
                            spare,
                            [first, second, left_over],
                            &mut dice,
                        );
                        for set in (0..2).filter(|&set| planted.inside[set] <= most) {
                            windowed += with_code(
                                planted.q,
                                &planted.rows,
                                Role::Generator,
                                None,
                                |code| check(code, &planted, set, &mut dice, &mut memory),
                            );
                        }
                    }
                }
            }
        }
    }
    assert!(windowed > 5000, "{windowed}");
}
