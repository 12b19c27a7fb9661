use core::cell::Cell;
use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_reference::Dice;

use super::*;
use crate::{Field, SparseMatrix};

type Sparse = SparseMatrix<Vec<u32>>;

fn binary(columns: usize, rows: &[Vec<usize>]) -> Sparse {
    let entries = rows.iter().enumerate().flat_map(|(r, row)| row.iter().map(move |&c| (r, c, 1)));
    Sparse::from_entries(Field::GF2, rows.len(), columns, entries).unwrap()
}

fn row_set(matrix: &Sparse, permutation: &[u32]) -> BTreeSet<BTreeSet<(u32, u16)>> {
    let image = |row| matrix.row(row).map(|(c, value)| (permutation[c], value)).collect();
    (0..matrix.rows()).map(image).filter(|row: &BTreeSet<_>| !row.is_empty()).collect()
}

fn identity(length: usize) -> Vec<u32> {
    (0..length as u32).collect()
}

fn maps(permutation: &[u32], from: &Sparse, to: &Sparse) -> bool {
    let is_permutation = permutation.iter().collect::<BTreeSet<_>>().len() == from.columns();
    is_permutation && row_set(from, permutation) == row_set(to, &identity(to.columns()))
}

fn group_of(matrices: &[&Sparse]) -> Group {
    let views: Vec<_> = matrices.iter().map(|matrix| matrix.view()).collect();
    let group = automorphisms(&views, usual_budget(&views), &|| false);
    for generator in &group.generators {
        assert!(matrices.iter().all(|matrix| maps(generator, matrix, matrix)));
    }
    group
}

fn duality_of(hx: &Sparse, hz: &Sparse) -> Option<Vec<u32>> {
    let found = duality(hx.view(), hz.view(), usual_budget(&[hx.view(), hz.view()]), &|| false)?;
    assert!(maps(&found, hx, hz) && maps(&found, hz, hx));
    Some(found)
}

fn closure(length: usize, generators: &[Vec<u32>]) -> BTreeSet<Vec<u32>> {
    let (mut elements, mut pending) = (BTreeSet::new(), vec![identity(length)]);
    while let Some(element) = pending.pop() {
        if elements.insert(element.clone()) {
            let times = |g: &Vec<u32>| element.iter().map(|&c| g[c as usize]).collect();
            pending.extend(generators.iter().map(times));
        }
    }
    elements
}

fn all_permutations(length: usize) -> BTreeSet<Vec<u32>> {
    let (mut swap, mut turn) = (identity(length), identity(length));
    swap.swap(0, length - 1);
    turn.rotate_left(1);
    closure(length, &[swap, turn])
}

/// A few random rows with their images under a random permutation, so that symmetry is common.
fn small_matrix(dice: &mut Dice, q: u32, turn: &[usize]) -> Sparse {
    let (mut entries, mut rows) = (Vec::new(), 0);
    for _ in 0..dice.below(3) {
        let mut row: Vec<_> =
            (0..dice.below(4)).map(|_| (dice.below(turn.len()), dice.nonzero(q))).collect();
        for _ in 0..dice.pick(&[1, 2, 6, 12]) {
            entries.extend(row.iter().map(|&(column, value)| (rows, column, value)));
            row.iter_mut().for_each(|entry| entry.0 = turn[entry.0]);
            rows += 1;
        }
    }
    Sparse::from_entries(Field::new(q).unwrap(), rows, turn.len(), entries).unwrap()
}

#[test]
fn small_groups_and_dualities_match_brute_force() {
    let (mut dice, mut dualities) = (Dice(1), 0);
    for case in 0..600 {
        let (length, q) = (1 + case % 6, dice.pick(&[2, 2, 3, 4]));
        let turn = dice.permutation(length);
        let [hx, hz] = [(); 2].map(|()| small_matrix(&mut dice, q, &turn));
        let all = all_permutations(length);
        let kept = all.iter().filter(|p| maps(p, &hx, &hx) && maps(p, &hz, &hz));
        let column = |c: usize| {
            let entry = |m: &Sparse, r| m.row(r).find(|entry| entry.0 == c).map(|entry| entry.1);
            [&hx, &hz].map(|m| (0..m.rows()).map(|r| entry(m, r)).collect::<Vec<_>>())
        };
        let keeps_twins_in_order = |p: &&Vec<u32>| {
            (0..length).all(|b| (0..b).all(|a| column(a) != column(b) || p[a] < p[b]))
        };
        let expected: BTreeSet<_> = kept.filter(keeps_twins_in_order).cloned().collect();

        let group = group_of(&[&hx, &hz]);
        assert_eq!(closure(length, &group.generators), expected, "case {case}");
        assert_eq!(group.order, Some(expected.len() as u64), "case {case}");
        let is_dual = all.iter().any(|p| maps(p, &hx, &hz) && maps(p, &hz, &hx));
        assert_eq!(duality_of(&hx, &hz).is_some(), is_dual, "case {case}");
        dualities += usize::from(is_dual && hx != hz);
    }
    assert!(dualities > 20);
}

/// The stars and the plaquettes of a torus, with shuffled edges.
fn toric(size: usize) -> [Sparse; 2] {
    let places = Dice(2).permutation(2 * size * size);
    let edge = |kind, x: usize, y: usize| places[(kind * size + x % size) * size + y % size];
    [[0, 1, size - 1], [1, 0, 1]].map(|[a, b, step]| {
        let row =
            |(x, y)| vec![edge(a, x, y), edge(a, x + step, y), edge(b, x, y), edge(b, x, y + step)];
        let rows: Vec<_> = (0..size * size).map(|site| row((site / size, site % size))).collect();
        binary(places.len(), &rows)
    })
}

#[test]
fn a_shuffled_torus_has_its_translations_reflections_and_duality() {
    let [hx, hz] = toric(12);
    assert_eq!(group_of(&[&hx, &hz]).order, Some(12 * 12 * 8));
    assert!(duality_of(&hx, &hz).is_some());
}

#[test]
fn graphs_that_refinement_cannot_tell_apart_get_their_orders() {
    let lines: Vec<_> = (0..21).map(|i| [0, 1, 4, 14, 16].map(|d| (i + d) % 21).to_vec()).collect();
    assert_eq!(group_of(&[&binary(21, &lines)]).order, Some(120_960), "the plane of order 4");

    // Shrikhande's graph and the rook's graph have the same parameters.
    let cayley = |steps: [(usize, usize); 3], offset: usize| {
        let edge =
            move |v: usize, (x, y)| vec![offset + v, offset + (v / 4 + x) % 4 * 4 + (v + y) % 4];
        (0..16).flat_map(move |v| steps.map(|step| edge(v, step)))
    };
    let shrikhande = cayley([(0, 1), (1, 0), (1, 1)], 0);
    let rook = cayley([(0, 1), (1, 0), (0, 2)], 16).chain(cayley([(2, 0); 3], 16));
    let both = binary(32, &shrikhande.chain(rook).collect::<Vec<_>>());
    assert_eq!(group_of(&[&both]).order, Some(192 * 1152));
}

#[test]
fn many_equal_parts_take_few_generators() {
    let parts = 2000;
    let path = |part: usize| [vec![3 * part, 3 * part + 1], vec![3 * part + 1, 3 * part + 2]];
    let rows: Vec<_> = (0..2 * parts).flat_map(|part| path(part % parts)).collect();
    let group = group_of(&[&binary(4 * parts, &rows)]);
    assert!(group.generators.len() < 40 && group.order.is_none());
    let (mut orbit, mut pending) = (BTreeSet::new(), vec![0]);
    while let Some(column) = pending.pop() {
        if orbit.insert(column) {
            pending.extend(group.generators.iter().map(|generator| generator[column as usize]));
        }
    }
    assert_eq!(orbit.len(), 2 * parts);
}

#[test]
fn a_budget_or_a_stop_leaves_a_subgroup() {
    let [hx, hz] = toric(40);
    let views = [hx.view(), hz.view()];
    let mut sizes = BTreeSet::new();
    for budget in (0..12).map(|step| step * 40_000) {
        let group = automorphisms(&views, budget, &|| false);
        assert!(group.generators.iter().all(|generator| maps(generator, &hx, &hx)));
        assert!(group.order.is_none_or(|order| order == 40 * 40 * 8));
        sizes.insert(group.generators.len());
    }
    assert!(sizes.len() > 2);

    let polls = Cell::new(0);
    let stop = || polls.replace(polls.get() + 1) >= 6;
    assert_eq!(automorphisms(&views, u64::MAX, &stop).order, None);
    assert!(polls.get() <= 8);
}
