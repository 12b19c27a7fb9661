//! The prover with the search turned off, so that nothing hides a word that it would miss.

use mindist::*;
use mindist_reference::{Dice, Gf, Rows, search};

use crate::{cyclic, field, pack, planted, prove, residue_rows, small_field};

fn tables(dice: &mut Dice) -> usize {
    dice.pick(&[0, 60, 400, 3000, 1 << 16])
}

#[test]
fn thousands_of_small_codes_of_every_rate_equal_brute_force() {
    let mut dice = Dice(1);
    for _ in 0..4000 {
        let (field, gf, k) = small_field(&mut dice);
        let n = k + dice.pick(&[1, 3, 8, 16, 30, 45]);
        let n = k + dice.below(n - k + 1);
        let rows = if dice.below(2) == 0 {
            dice.matrix(gf.q, k, n)
        } else {
            dice.awkward_matrix(&gf, k, n)
        };
        let proven =
            prove(Problem::new(&pack(field, &rows, n), Role::Generator), tables(&mut dice));
        assert_eq!(proven, gf.distance(&rows, &[]), "{field} {rows:?}");
    }
}

#[test]
fn long_rows_equal_brute_force() {
    let mut dice = Dice(2);
    for length in [64, 128, 256, 512, 4200].repeat(30) {
        let (field, gf, k) = small_field(&mut dice);
        let (k, n) = (if length > 1000 { k.div_ceil(2) } else { k }, length + dice.below(24));
        let rows = dice.awkward_matrix(&gf, k, n);
        let proven =
            prove(Problem::new(&pack(field, &rows, n), Role::Generator), tables(&mut dice));
        assert_eq!(proven, gf.distance(&rows, &[]), "{field} [{n}, {k}]");
    }
}

#[test]
fn a_planted_word_is_found_in_codes_too_large_for_brute_force() {
    let mut dice = Dice(3);
    let cases = [
        (2, 100, 40, 11),
        (2, 90, 45, 7),
        (2, 110, 70, 6),
        (2, 300, 40, 28),
        (2, 600, 50, 36),
        (3, 60, 24, 10),
        (4, 50, 20, 11),
        (9, 36, 14, 9),
        (64, 24, 10, 6),
        (65536, 12, 6, 4),
    ];
    for (q, n, k, weight) in cases.repeat(4) {
        let (field, gf) = field(q);
        let matrix = pack(field, &planted(&gf, n, k, weight, &mut dice), n);
        assert_eq!(
            prove(Problem::new(&matrix, Role::Generator), 1 << 18),
            Some(weight as u32),
            "{field} [{n}, {k}]"
        );
    }
}

fn proof(matrix: &crate::Owned, role: Role) -> (Option<u32>, Proof) {
    let outcome =
        Solver::new().prove(true).evaluations(0).solve(Problem::new(matrix, role)).unwrap();
    (outcome.distance(), outcome.proof.unwrap())
}

#[test]
fn a_divisor_is_used_exactly_when_it_divides_every_weight() {
    let mut dice = Dice(4);
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..1500 {
        let (q, divisor) = dice.pick(&[(2, 2), (2, 4), (3, 3), (4, 2)]);
        let ((field, gf), n) = (field(q), 8 + dice.below(12));
        // Rows of divisible weight, whose sums may or may not be.
        let mut rows = dice.matrix(q, 40, n);
        rows.retain(|row| {
            mindist_reference::weight(row).is_multiple_of(divisor) && row.contains(&1)
        });
        rows.truncate(2 + dice.below(2));
        let mut divisors = if q == 2 { vec![4, 2, 1] } else { vec![divisor, 1] };
        gf.each_word(&rows, n, &mut |word| {
            divisors.retain(|&divisor| mindist_reference::weight(word).is_multiple_of(divisor))
        });
        let outcome = Solver::new()
            .prove(true)
            .evaluations(0)
            .solve(Problem::new(&pack(field, &rows, n), Role::Generator))
            .unwrap();
        assert_eq!(outcome.distance(), gf.distance(&rows, &[]));
        if let Some(proof) = outcome.proof {
            assert_eq!(proof.divisor, divisors[0], "{field} {rows:?}");
            seen.insert((q, proof.divisor));
        }
    }
    assert_eq!(seen.len(), 6);
}

/// The shifts of random words, in blocks or interleaved, perhaps with one entry spoilt.
fn quasi_cyclic(gf: &Gf, cycle: usize, blocks: usize, dice: &mut Dice) -> Rows {
    let (n, is_interleaved) = (cycle * blocks, dice.below(2) == 0);
    let word = dice.awkward_matrix(gf, 1, n).remove(0);
    let source = |column: usize, shift: usize| match is_interleaved {
        true => (column + shift * blocks) % n,
        false => column / cycle * cycle + (column + shift) % cycle,
    };
    let mut rows: Rows = (0..cycle)
        .map(|shift| (0..n).map(|column| word[source(column, shift)]).collect())
        .collect();
    match dice.below(4) {
        0 => rows[0][dice.below(n)] = dice.nonzero(gf.q),
        1 => rows.iter_mut().for_each(|row| row.push(1)),
        _ => {}
    }
    rows
}

#[test]
fn symmetry_is_used_only_where_it_holds() {
    let (mut dice, mut used) = (Dice(5), 0);
    for _ in 0..1000 {
        let (field, gf, k) = small_field(&mut dice);
        let rows = quasi_cyclic(&gf, k, 1 + dice.below(5), &mut dice);
        if let Some(distance) = gf.distance(&rows, &[]).filter(|&distance| distance > 1) {
            let (proven, proof) = proof(&pack(field, &rows, rows[0].len()), Role::Generator);
            assert_eq!(proven, Some(distance), "{field} {rows:?}");
            used += usize::from(proof.orbit_density.is_some());
        }
    }
    assert!(used > 80, "{used}");
    let residue = cyclic(2, 47, "x^23+x^19+x^18+x^14+x^13+x^12+x^10+x^9+x^7+x^6+x^5+x^3+x^2+x+1");
    let (distance, proof) = proof(&residue, Role::Generator);
    assert_eq!((distance, proof.orbit_density, proof.sets[0].level), (Some(11), Some((23, 47)), 3));
}

#[test]
fn residue_codes_and_their_extensions_are_proven_on_a_set_that_a_multiplier_preserves() {
    for (p, distance) in [(79, 15), (89, 17), (97, 15), (103, 19), (113, 15), (127, 19)] {
        let mut rows = residue_rows(p);
        for distance in [distance, distance + 1] {
            let (proven, proof) = proof(&pack(Field::GF2, &rows, rows[0].len()), Role::Generator);
            assert_eq!(proven, Some(distance), "{p}");
            assert_eq!(proof.orbit_density, Some((p as u32 / 2, p as u32)));
            rows.iter_mut().for_each(|row| row.push(row.iter().sum::<u16>() % 2));
        }
    }
}

#[test]
fn orbits_that_are_repeated_make_no_group() {
    let mut rows = residue_rows(79);
    let rank = |rows: &Rows| {
        let (_, proof) = proof(&pack(Field::GF2, rows, rows[0].len()), Role::Generator);
        proof.sets[0].rank
    };
    assert_eq!(rank(&rows), 39);
    rows.iter_mut().for_each(|row| row.extend(row.clone()));
    assert_eq!(rank(&rows), 40);
}

#[test]
fn a_rotation_keeps_the_words_outside_a_subcode() {
    // The even words of a residue code are its dual, so the quantum distance is the code's own.
    for (p, distance) in [(47, 11), (71, 11), (79, 15)] {
        let rows = residue_rows(p);
        let sums = rows.windows(2).map(|two| field(2).1.add_multiple(&two[0], 1, &two[1]));
        let even = pack(Field::GF2, &sums.collect(), p);
        let problem = Problem::new(&even, Role::ParityCheck).outside(&even);
        let outcome = Solver::new().prove(true).evaluations(0).solve(problem).unwrap();
        assert_eq!(outcome.distance(), Some(distance));
        assert_eq!(outcome.proof.unwrap().orbit_density, Some((p as u32 / 2, p as u32)));
    }
}

/// Checks a proof against a search that shares no code with it: the word must be in the code, and
/// the search must find none lighter. Also says whether the search met the same weight, which shows
/// that it would have found a lighter one.
fn checked_proof(q: u32, rows: &Rows, dice: &mut Dice) -> (Outcome, bool) {
    let (field, gf) = field(q);
    let matrix = pack(field, rows, rows[0].len());
    let solver = Solver::new().prove(true).evaluations(0);
    let outcome = solver.solve(Problem::new(&matrix, Role::Generator)).unwrap();
    let (word, searched) = (outcome.codeword(), search::lightest(&gf, rows, dice));
    assert!(word.is_none_or(|word| search::spans(&gf, rows, word, dice)));
    assert_eq!(word.map(mindist_reference::weight), outcome.distance());
    assert!(outcome.distance() <= searched, "GF({q}) {rows:?}");
    let is_met = outcome.distance() == searched;
    (outcome, is_met)
}

#[test]
fn overlapping_sets_and_free_columns_give_the_weight_that_a_search_finds() {
    let (mut dice, mut overlapping, mut partial, mut missed) = (Dice(6), 0, 0, 0);
    for (q, n) in [(2, 90), (2, 70), (3, 54), (4, 44), (9, 28), (64, 17)].repeat(50) {
        let k = n * (35 + dice.below(40)) / 100;
        let (outcome, is_met) = checked_proof(q, &dice.matrix(q, k, n), &mut dice);
        let (proven, proof) = (outcome.distance(), outcome.proof.unwrap());
        missed += usize::from(!is_met);
        // The result's own figures must give the bound, as the manual says.
        let sum: u32 = proof.sets.iter().map(|set| set.level + 1).sum();
        let by_halves = proof.middle_weight.map_or(0, |weight| weight + 1);
        assert!(Some(sum.div_ceil(proof.overlap).max(by_halves)) >= proven, "{proof:?}");
        overlapping += usize::from(proof.overlap > 1);
        partial += usize::from(proof.sets.iter().any(|set| set.rank < k as u32));
    }
    assert!(overlapping > 40 && partial > 40 && missed < 15, "{overlapping} {partial} {missed}");
}

#[test]
fn larger_symmetric_codes_give_the_weight_that_a_search_finds() {
    let (mut dice, mut used, mut missed) = (Dice(9), 0, 0);
    for (q, cycle, blocks) in
        [(2, 31, 2), (2, 24, 3), (3, 17, 2), (4, 13, 3), (8, 11, 2)].repeat(30)
    {
        let rows = quasi_cyclic(&field(q).1, cycle, blocks, &mut dice);
        let (outcome, is_met) = checked_proof(q, &rows, &mut dice);
        used += usize::from(outcome.proof.is_some_and(|proof| proof.orbit_density.is_some()));
        missed += usize::from(!is_met);
    }
    assert!(used > 40 && missed < 8, "{used} {missed}");
}

#[test]
fn shards_with_different_memory_and_upper_bounds_prove_the_distance_together() {
    let mut dice = Dice(7);
    let mut cases = Vec::new();
    for (q, n, k, weight) in [(2, 80, 32, 9), (3, 50, 20, 8), (8, 28, 11, 8)].repeat(4) {
        cases.push((
            pack(field(q).0, &planted(&field(q).1, n, k, weight, &mut dice), n),
            Role::Generator,
        ));
        cases.push((pack(Field::GF2, &dice.sparse_matrix(2, 70, 120, 3), 120), Role::ParityCheck));
    }
    let mut differed = 0;
    for (matrix, role) in &cases {
        let problem = Problem::new(matrix, *role);
        let shard = |index| {
            Solver::new()
                .prove(true)
                .evaluations(0)
                .memory(dice.pick(&[200 << 10, 1 << 20, 256 << 20]))
                .shard(index, 5)
                .solve(problem)
                .unwrap()
        };
        let outcomes: Vec<Outcome> = (0..5).map(shard).collect();
        let shares: Vec<Share> =
            outcomes.iter().map(|outcome| outcome.proof.as_ref().unwrap().share.unwrap()).collect();
        let distance = prove(problem, 1 << 18);
        assert!(shares.iter().all(|share| share.scheme == shares[0].scheme));
        assert_eq!(shares.iter().map(|share| share.bound).min(), distance);
        assert_eq!(outcomes.iter().map(|outcome| outcome.upper_bound).min(), Some(distance));
        assert!(outcomes.iter().all(|outcome| outcome.lower_bound <= distance));
        differed += usize::from(outcomes.iter().any(|outcome| outcome.upper_bound != distance));
    }
    assert!(differed > 8, "{differed}");
}

/// A shard's checkpoint of format 1 does not say how its levels were divided. If this fails, they
/// can no longer be taken for today's: remove `list_format_1_levels`, and then pin the new value.
#[test]
fn levels_are_ordered_and_divided_as_in_format_1() {
    let mut dice = Dice(8);
    let mut cases = Vec::new();
    for (q, n, k, weight) in
        [(2, 100, 44, 11), (2, 110, 50, 12), (2, 84, 50, 6), (3, 60, 24, 10), (8, 36, 14, 9)]
            .repeat(2)
    {
        cases.push((
            pack(field(q).0, &planted(&field(q).1, n, k, weight, &mut dice), n),
            Role::Generator,
        ));
    }
    let mut hash = 0u64;
    for (matrix, role) in &cases {
        for index in 0..7 {
            let solver = Solver::new().prove(true).evaluations(0).shard(index, 7);
            let outcome = solver.solve(Problem::new(matrix, *role)).unwrap();
            let share = outcome.proof.unwrap().share.unwrap();
            for value in [share.scheme, share.progress.into(), outcome.upper_bound.unwrap().into()]
            {
                hash = hash.wrapping_mul(31).wrapping_add(value);
            }
        }
    }
    assert_eq!(hash, 9_982_519_933_154_209_827);
}
