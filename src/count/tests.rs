use std::collections::BTreeMap;
use std::string::String;
use std::vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Gf, Rows, weight};

use super::census::{Census, Piece, Request, Scope};
use super::choice::light_candidates;
use super::enumerator::{Counts, from_dual, of_separable};
use super::harvest::Harvest;
use super::levels::Enumeration;
use super::span::Span;
use crate::code::forms::Forms;
use crate::code::sparse::Excluded;
use crate::prove::shard::Shard;
use crate::prove::weights::Weights;
use crate::testing::{gf, rotating_code, sparse, with_code, with_sparse_code};
use crate::{Field, Role, Size};

fn brute_force(field: &Gf, basis: &Rows, subcode: &Rows, n: usize) -> Counts {
    let mut counts = Counts::new();
    field.each_word(basis, n, &mut |word| *counts.entry(weight(word)).or_default() += 1u8);
    field.each_word(&field.basis(subcode), n, &mut |word| {
        *counts.entry(weight(word)).or_default() -= 1u8
    });
    counts.retain(|&weight, words| weight > 0 && *words != 0u8.into());
    counts
}

/// Runs every piece, in jobs of random lengths.
fn reap<'a>(
    census: &dyn Census<'a>,
    memory: &'a mut [u64],
    harvest: &mut Harvest,
    dice: &mut Dice,
) {
    let mut counter =
        census.counter(Arena::new(&mut memory[..Arena::OVERHEAD + census.counter_words()]));
    for piece in census.pieces() {
        let cut = piece.first + dice.below(1 << 20) as u64 % (piece.end - piece.first);
        for (first, end) in
            [(piece.first, cut), (cut, piece.end)].into_iter().filter(|(a, b)| a < b)
        {
            counter.begin(&Piece { first, end, ..piece });
            while counter.step(harvest) {}
        }
    }
}

/// Checks that are random, sparse, or circulant blocks, and so symmetric.
fn random_checks(q: u32, most: usize, dice: &mut Dice) -> Rows {
    let (k, r) = (2 + dice.below(most - 1), 2 + dice.below(2 * most));
    match dice.below(4) {
        0 => dice.matrix(q, r, k + r),
        1 => dice.sparse_matrix(q, r, k + r, r.min(3)),
        2 => {
            let row = [dice.matrix(q, 1, k).remove(0), vec![1]].concat();
            (0..r)
                .map(|shift| [vec![0; shift], row.clone(), vec![0; r - 1 - shift]].concat())
                .collect()
        }
        _ => {
            let first = dice.matrix(q, 2, k);
            let shifted = |row: &[u16], shift| [&row[shift..], &row[..shift]].concat();
            (0..k).map(|shift| first.iter().flat_map(|row| shifted(row, shift)).collect()).collect()
        }
    }
}

#[test]
fn every_way_counts_as_brute_force_does() {
    let (mut dice, mut uses) = (Dice(1), BTreeMap::<String, u32>::new());
    for _ in 0..200 {
        let (q, most) = dice.pick(&[(2, 12), (2, 12), (3, 7), (4, 5), (5, 4), (9, 3)]);
        let (field, checks) = (gf(q), random_checks(q, most, &mut dice));
        let (n, basis) = (checks[0].len(), field.kernel(&checks, checks[0].len()));
        let subcode = basis[..dice.below(2) * dice.below(basis.len())].to_vec();
        if basis.len() > most + 1 {
            continue;
        }
        let mut expected = brute_force(&field, &basis, &subcode, n);
        let distance = *expected.keys().next().unwrap();
        let top = (distance + dice.pick(&[0, 0, 1, 2, 5])).min(n as u32);
        expected.retain(|&weight, _| weight <= top);
        let (listed, shards) = (dice.pick(&[0, 0, usize::MAX]), dice.pick(&[1, 1, 3]));
        let rows = sparse(q, &subcode, n);
        let excluded =
            if subcode.is_empty() { Excluded::Nothing } else { Excluded::Subcode(rows.view()) };
        let mut harvests = BTreeMap::<(usize, String), Harvest>::new();
        with_sparse_code(q, &checks, excluded, |graph| {
            let subcode = Some(&subcode).filter(|rows| !rows.is_empty());
            with_code(q, &checks, Role::ParityCheck, subcode, |dense| {
                let code = Forms::Both(dense, &graph);
                for index in 0..shards {
                    let (shard, tables) =
                        (Shard { index, count: shards }, dice.pick(&[1 << 11, 1 << 15]));
                    let request = Request { top, distance, listed, shard, tables };
                    let mut own = vec![u64::MAX; 1 << 16];
                    let mut memories = vec![vec![u64::MAX; 1 << 16]; 5];
                    let all = light_candidates(code, request, Arena::new(&mut own));
                    for (way, ((work, census), memory)) in
                        all.into_iter().zip(&mut memories).enumerate()
                    {
                        let Some(census) = census.filter(|_| work < 5e6) else { continue };
                        let harvest = harvests.entry((way, census.describe().name));
                        let harvest = harvest.or_insert(Harvest::listing(distance, listed));
                        reap(&*census, memory, harvest, &mut dice);
                        // Weight zero tallies the shards that took part.
                        harvest.meet(&[], 1, 1);
                    }
                }
            })
        });
        for ((_, name), harvest) in harvests {
            let mut counts = harvest.counts(q);
            if counts.remove(&0) != Some((shards * (q - 1)).into()) {
                continue;
            }
            assert_eq!(
                counts, expected,
                "{name}, {shards} shards, to {top}: {checks:?} {subcode:?}"
            );
            assert!(harvest.is_whole());
            assert!(
                listed == 0
                    || expected[&distance] == (harvest.words.len() * (q as usize - 1)).into()
            );
            let has_orbits = harvest.portions().any(|portion| portion.divisor > 1);
            *uses.entry(name + if has_orbits { " by orbits" } else { "" }).or_default() += 1;
        }
    }
    assert!(uses.len() >= 4 && uses.values().all(|&times| times >= 5), "{uses:?}");
}

#[test]
fn stages_on_stairs_count_as_brute_force_does() {
    let (mut dice, mut on_stairs) = (Dice(3), [0; 2]);
    for _ in 0..60 {
        let (q, rows) = rotating_code(&mut dice);
        let mut expected = brute_force(&gf(q), &rows, &Rows::new(), rows[0].len());
        let distance = *expected.keys().next().unwrap();
        let (top, shards) = (distance + dice.pick(&[0, 2, 4]), dice.pick(&[1, 1, 3]));
        expected.retain(|&weight, _| weight <= top);
        let mut harvests = BTreeMap::<usize, Harvest>::new();
        with_code(q, &rows, Role::Generator, None, |code| {
            for shard in (0..shards).map(|index| Shard { index, count: shards }) {
                let request = Request { top, distance, listed: 0, shard, tables: 1 << 14 };
                let (mut own, mut memories) = (vec![0; 1 << 14], vec![vec![0; 1 << 15]; 3]);
                let weights = Weights::multiples_of(1);
                let all = Enumeration::all(code, request, weights, &mut Arena::new(&mut own));
                for (way, (census, memory)) in all.iter().zip(&mut memories).enumerate() {
                    if census.is_on_stairs() {
                        reap(census, memory, harvests.entry(way).or_default(), &mut dice);
                    }
                }
            }
        });
        for (way, harvest) in harvests {
            assert_eq!(harvest.counts(q), expected, "GF({q}), {shards} shards, to {top}: {rows:?}");
            assert!(harvest.is_whole());
            on_stairs[way.min(1)] += 1;
        }
    }
    assert!(on_stairs.iter().all(|&times| times >= 5), "{on_stairs:?}");
}

#[test]
fn a_small_code_or_dual_gives_the_whole_enumerator() {
    let mut dice = Dice(2);
    for _ in 0..200 {
        let (q, most) = dice.pick(&[(2, 12), (3, 7), (4, 6), (7, 4), (8, 4), (9, 4), (25, 3)]);
        let (field, k) = (gf(q), 1 + dice.below(most));
        let n = k + dice.pick(&[0, 1, 2, 3, 70]);
        let rows = dice.matrix(q, k, n);
        let counts = with_code(q, &rows, Role::Generator, None, |code| {
            let request =
                Request { top: 1, distance: 1, listed: 0, shard: Shard::WHOLE, tables: 0 };
            let (mut memory, mut harvest) = (vec![u64::MAX; 1 << 10], Harvest::default());
            let span = Span::new(code, &request).unwrap();
            reap(&span, &mut memory, &mut harvest, &mut dice);
            match span.scope() {
                Scope::Dual => from_dual(code.size(), &harvest.counts(q), n as u32),
                _ => harvest.counts(q),
            }
        });
        assert_eq!(counts, brute_force(&field, &field.basis(&rows), &Rows::new(), n), "{rows:?}");
    }
}

#[test]
fn the_formula_for_separable_codes_is_that_of_reed_solomon_codes() {
    for (q, n, k) in [(8, 8, 3), (7, 7, 4), (5, 4, 4), (4, 4, 1), (9, 6, 4)] {
        let field = gf(q);
        let rows: Rows =
            (0..k).map(|power| (0..n).map(|x| field.pow(x, power)).collect()).collect();
        let size = Size::new(Field::new(q).unwrap(), n.into(), k as usize);
        assert_eq!(
            of_separable(size, n.into()),
            brute_force(&field, &rows, &Rows::new(), n.into())
        );
    }
}
