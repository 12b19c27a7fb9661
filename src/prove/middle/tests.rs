use std::vec;
use std::vec::Vec;

use mindist_kernels::{Arena, Packing};
use mindist_reference::{Dice, Rows, weight};

use super::matcher::Matcher;
use super::plan::MiddleStage;
use crate::prove::shard::Shard;
use crate::testing::{gf, with_code};
use crate::{Code, Role};

/// The words that all shards meet, in jobs of random lengths.
fn meet_all(code: &Code, stage: &MiddleStage, shards: u32, dice: &mut Dice) -> Rows {
    let (mut words, units) = (Rows::new(), stage.units(code.size()));
    for index in 0..shards {
        let mut memory = vec![u64::MAX; 1 << 12];
        let mut arena = Arena::new(&mut memory);
        let mut matcher = Matcher::new(code, Shard { index, count: shards }, &mut arena);
        let mut meet = |entries: &[(u32, u16)]| {
            let mut word = vec![0; code.length()];
            entries.iter().for_each(|&(column, value)| word[column as usize] = value);
            words.push(word);
        };
        let mut first = 0;
        while first < units {
            let end = units.min(first + 1 + dice.below(units as usize) as u64);
            matcher.begin(stage, first..end);
            while matcher.step(&mut meet, &mut arena.scope()) {}
            first = end;
        }
    }
    words.sort();
    words
}

fn sparse_rows(q: u32, k: usize, n: usize, dice: &mut Dice) -> Rows {
    let columns = dice.sparse_matrix(q, n, k, 2);
    (0..k).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

#[test]
fn every_cut_meets_each_word_of_its_weight_once() {
    let (mut dice, mut total) = (Dice(1), 0);
    for _ in 0..600 {
        let (q, most) = dice.pick(&[(2, 11), (2, 11), (3, 6), (4, 5), (5, 4), (9, 3)]);
        let (field, k) = (gf(q), 1 + dice.below(most));
        // Long codes have more checks than fit a key, and only sparse rows give them light words.
        let n = if dice.below(8) == 0 { 80 } else { k + 1 + dice.below(6) };
        let rows = if n == 80 { sparse_rows(q, k, n, &mut dice) } else { dice.matrix(q, k, n) };
        let subcode = rows[..dice.below(field.basis(&rows).len().clamp(1, 2))].to_vec();
        let target = 1 + dice.below(if n == 80 { 3 } else { 6 });
        let (tabled, is_anchored) = (dice.below(target), dice.below(3) == 0);
        let mut expected = Vec::new();
        field.each_word(&field.basis(&rows), n, &mut |word| {
            let is_normalised = word.iter().find(|&&entry| entry != 0) == Some(&1);
            let is_sought = weight(word) as usize == target && (word[0] != 0 || !is_anchored);
            if is_normalised && is_sought && !field.spans(&subcode, word) {
                expected.push(word.to_vec());
            }
        });
        expected.sort();
        let mut stage =
            MiddleStage { weight: target as u32, is_anchored, tabled, ..MiddleStage::default() };
        stage.slot_bits = 4 + dice.below(6) as u32;
        let subcode = Some(&subcode).filter(|rows| !rows.is_empty());
        let met = with_code(q, &rows, Role::Generator, subcode, |code| {
            if tabled > 0 && stage.probing() > 0 {
                let most = 6 / Packing::new(code.field()).symbol_bits() as usize;
                stage.class_symbols = dice.below(most + 1) as u32;
            }
            meet_all(code, &stage, dice.pick(&[1, 1, 2, 5]), &mut dice)
        });
        assert_eq!(met, expected, "{stage:?} on {rows:?} outside {subcode:?}");
        total += met.len();
    }
    assert!(total > 2000);
}
