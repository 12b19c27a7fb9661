//! Stairs must hold a rotation of every combination, and every plan must make exactly those on them.

use std::collections::{BTreeMap, BTreeSet};
use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows, weight};

use super::Enumerator;
use super::receiver::{Receiver, Windows};
use super::rotation::Stairs;
use super::sets::Sets;
use super::stage::LevelStage;
use super::tests::{group, rank};
use crate::code::symmetry;
use crate::information_set::tableau::Tableau;
use crate::prove::shard::Shard;
use crate::testing::{gf, rotating_code, with_code};
use crate::{Code, Role};

const TABLES: usize = 1 << 15;

#[test]
fn some_rotation_of_every_support_is_on_the_stairs() {
    for (fixed, orbits, order) in
        [(0, 1, 13), (0, 4, 3), (1, 2, 6), (3, 1, 8), (5, 2, 4), (7, 1, 3)]
    {
        let (rank, mut kept) = (fixed + orbits * order, 0);
        for support in 1u32..1 << rank {
            let stairs = Stairs { fixed, orbits, order, level: support.count_ones() };
            let is_on_stairs = |turns: &u32| {
                let turn = |row| match row < fixed {
                    true => row,
                    false => fixed + (row - fixed + turns * orbits) % (orbits * order),
                };
                let rows = (0..rank).filter(|row| support >> row & 1 == 1);
                let rows: BTreeSet<u32> = rows.map(turn).collect();
                rows.iter().enumerate().all(|(place, &row)| (row as usize) < stairs.cap(place))
            };
            assert!((0..order).any(|turns| is_on_stairs(&turns)), "{support:b} {stairs:?}");
            kept += u32::from(is_on_stairs(&0));
        }
        assert!(fixed > 0 || kept * order < 3 << (rank - 1), "{kept} of order {order}");
    }
}

/// Keeps every word that it is offered in its first zero window, if it is light enough.
struct Collector<'a> {
    code: &'a Code<'a>,
    ceiling: u32,
    words: Rows,
}

impl Receiver for Collector<'_> {
    fn ceiling(&self) -> u32 {
        self.ceiling
    }

    fn is_final(&self) -> bool {
        false
    }

    fn offer_sum(&mut self, tableau: &Tableau, terms: &[(usize, u16)], windows: Windows) {
        let mut word = vec![0; self.code.length()];
        tableau.write_word(&self.code.kernels, terms, &mut word);
        let is_first = windows.is_first_zero(|slot| word[tableau.redundant()[slot] as usize]);
        if is_first && weight(&word) <= self.ceiling {
            self.words.push(word);
        }
    }
}

/// The words that some shards meet in a stage, each by a plan of its own and in several jobs.
fn met(code: &Code, sets: &Sets, (set, level): (usize, u8), ceiling: u32, dice: &mut Dice) -> Rows {
    let (mut levels, count) = (sets.start(), dice.pick(&[1, 1, 3]));
    levels[set] = level;
    let mut collector = Collector { code, ceiling, words: Rows::new() };
    for shard in (0..count).map(|index| Shard { index, count }) {
        let mut plans = Vec::new();
        LevelStage::candidates(sets, &levels, set, ceiling, shard, |stage| {
            plans.extend(stage.is_valid(sets.size, shard, TABLES).then_some(stage))
        });
        let (stage, memory) = (dice.pick(&plans), &mut vec![u64::MAX; 2 * TABLES]);
        let mut arena = Arena::new(memory);
        let mut enumerator = Enumerator::new(code, sets.clone(), shard, &mut arena);
        let units = stage.units(sets.size);
        for window in 0..stage.windows {
            for first in (0..units).step_by(units.div_ceil(3) as usize) {
                enumerator.begin(&stage, window, first..units.min(first + units.div_ceil(3)));
                while enumerator.step(&mut collector, &mut arena.scope()) {}
            }
        }
    }
    collector.words
}

#[test]
fn every_plan_meets_the_light_words_on_the_stairs_once() {
    let (mut dice, mut kinds) = (Dice(1), BTreeMap::<&str, u32>::new());
    for _ in 0..150 {
        let (q, rows) = rotating_code(&mut dice);
        let (field, n) = (gf(q), rows[0].len());
        with_code(q, &rows, Role::Generator, None, |code| {
            let memory = &mut vec![u64::MAX; Arena::OVERHEAD + Sets::words(code.size())];
            let mut arena = Arena::new(memory);
            let symmetries = symmetry::proven(code, &mut arena);
            let sets = Sets::choose(code, &symmetries, &symmetries, &mut arena);
            let Some(rotation) = sets.rotation else { return };
            let set = rotation.first_set + dice.below(sets.ranks.len() - rotation.first_set);
            let mut columns: Vec<usize> = group(&sets, set).collect();
            assert_eq!(rank(&field, &rows, columns.iter().copied()), sets.ranks[set] as usize);
            columns.sort_by_key(|&column| sets.row_key(set, column));
            // The rotation keeps the fixed rows among themselves, and moves on by one slice.
            let Stairs { fixed, orbits, order, .. } = sets.stairs(set, 1).unwrap();
            let slice = |row: usize| (row as u32).checked_sub(fixed).map(|row| row / orbits);
            for (row, &column) in columns.iter().enumerate() {
                let image = rotation.symmetry.apply(column as u32) as usize;
                let image = columns.iter().position(|&other| other == image).unwrap();
                assert_eq!(slice(image), slice(row).map(|slice| (slice + 1) % order));
            }

            let (family, mut light) = (sets.families[sets.families.len() - 1], Rows::new());
            let ceiling = field.distance(&rows, &[]).unwrap() + dice.below(4) as u32;
            field.each_word(&field.basis(&rows), n, &mut |word| {
                if word.iter().find(|&&x| x != 0) == Some(&1) && weight(word) <= ceiling {
                    light.push(word.to_vec());
                }
            });
            let on_group = |word: &[u16]| -> Vec<usize> {
                (0..columns.len()).filter(|&row| word[columns[row]] != 0).collect()
            };
            for level in 1..=ceiling.min(sets.ranks[set]).min(7) as usize {
                let stairs = sets.stairs(set, level).unwrap();
                let is_due = |word: &&Vec<u16>| {
                    let rows = on_group(word);
                    rows.len() == level && (0..level).all(|place| rows[place] < stairs.cap(place))
                };
                let mut expected: Rows = light.iter().filter(is_due).cloned().collect();
                let mut words = met(code, &sets, (set, level as u8), ceiling, &mut dice);
                for word in &mut words {
                    let scale = field.inv(*word.iter().find(|&&x| x != 0).unwrap());
                    word.iter_mut().for_each(|x| *x = field.mul(*x, scale));
                }
                expected.sort();
                words.sort();
                assert_eq!(words, expected, "GF({q}) level {level} {rows:?}");
                *kinds.entry("words").or_default() += words.len() as u32;
            }
            for (kind, holds) in [
                ("fixed", fixed > 0),
                ("free", sets.free(set) > 0),
                ("disjoint", family.whole == 1),
                ("alone", family.whole > 1),
                ("larger field", q > 2),
            ] {
                *kinds.entry(kind).or_default() += u32::from(holds);
            }
        });
    }
    assert!(kinds.values().all(|&times| times >= 5) && kinds["words"] > 1000, "{kinds:?}");
}
