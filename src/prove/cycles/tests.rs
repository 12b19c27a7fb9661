//! Shortest cycles alone against brute force.

use std::vec;
use std::vec::Vec;

use mindist_kernels::Arena;
use mindist_reference::{Dice, Rows, weight};

use super::network::Network;
use super::search::{CycleSearch, Cycles};
use crate::code::sparse::SparseCode;
use crate::prove::graph::{Entry, Graph};
use crate::prove::samples::Sample;
use crate::prove::shard::Shard;
use crate::testing::gf;

/// Checks each cycle that it is given.
struct Referee<'a> {
    code: &'a SparseCode<'a>,
    upper: u32,
}

impl Cycles for Referee<'_> {
    fn upper(&self) -> u32 {
        self.upper
    }

    fn take(&mut self, length: u32, entries: &mut dyn Iterator<Item = Entry>) {
        let mut word = vec![0; self.code.length()];
        entries.for_each(|(column, value)| word[column as usize] = value);
        assert_eq!(self.code.check(&word), Ok(length));
        self.upper = length;
    }
}

/// The shortest cycle that some shards find, each with its own upper bound of more than `distance`.
/// `None` if the code is no network.
fn shortest(code: &SparseCode, distance: u32, dice: &mut Dice) -> Option<u32> {
    let graph = Graph::of_sparse(code);
    let mut own = vec![u64::MAX; Arena::OVERHEAD + Network::words(&graph)];
    let mut each = vec![u64::MAX; Arena::OVERHEAD + CycleSearch::words(&graph)];
    let (network, count) = (Network::new(graph, &mut Arena::new(&mut own))?, dice.pick(&[1, 3]));
    let lengths = (0..count).map(|index| {
        let arena = &mut Arena::new(&mut each);
        let mut search = CycleSearch::new(network.clone(), Shard { index, count }, arena);
        let mut referee = Referee { code, upper: distance + dice.pick(&[1, 2, 1000]) };
        let middle = dice.below(search.unit_count() as usize) as u64;
        for units in [middle..search.unit_count(), 0..middle] {
            search.begin(units);
            while search.step(&mut referee) {}
        }
        referee.upper
    });
    lengths.min()
}

/// The checks of a random graph with scaled rows and columns, in which most vertices lie on a path.
fn network(q: u32, vertices: usize, edges: usize, dice: &mut Dice) -> Rows {
    let (field, mut checks) = (gf(q), vec![vec![0; edges]; vertices]);
    let scales: Vec<u16> = (0..vertices).map(|_| dice.nonzero(q)).collect();
    // Ends past the last vertex are at the boundary.
    let ends = vertices + dice.pick(&[0, 0, 1, 3]);
    for (edge, column) in dice.permutation(edges).into_iter().enumerate() {
        let (value, is_path) = (dice.nonzero(q), edge < vertices && dice.below(12) > 0);
        let pair = if is_path { [edge, edge + 1] } else { [dice.below(ends), dice.below(ends)] };
        for (end, value) in pair.into_iter().zip([value, field.neg(value)]) {
            if let Some(check) = checks.get_mut(end) {
                check[column] = field.add(check[column], field.mul(scales[end], value));
            }
        }
    }
    checks
}

#[test]
fn the_shortest_cycle_that_counts_is_the_lightest_word() {
    let (mut dice, mut long, mut short) = (Dice(1), 0, 0);
    for _ in 0..3000 {
        let (q, most_cycles) = dice.pick(&[(2, 9), (2, 9), (3, 6), (4, 5), (5, 4), (9, 3)]);
        let vertices = 1 + dice.below(24);
        let checks = network(q, vertices, vertices + dice.below(most_cycles), &mut dice);
        let mut sample =
            Sample { q, checks, subcode: vec![], is_observed: false, generators: vec![] };
        for _ in 0..dice.below(most_cycles) {
            sample.subcode.extend(sample.lightest().map(|words| dice.pick(&words)));
        }
        sample.is_observed = dice.below(2) == 0;
        let Some(distance) = sample.lightest().map(|words| weight(&words[0])) else {
            continue;
        };
        let found = sample.with_code(|code| shortest(code, distance, &mut dice));
        assert_eq!(found, Some(distance), "{sample:?}");
        (long, short) = (long + usize::from(distance > 5), short + usize::from(distance < 3));
    }
    assert!(long > 250 && short > 300, "{long} {short}");
}

#[test]
fn a_cycle_that_only_the_last_block_of_tags_sees_is_found() {
    for (q, rings) in [(2, 70), (3, 6)] {
        for shortest_ring in [0, rings / 2, rings - 1] {
            let lengths: Vec<usize> =
                (0..rings).map(|ring| 4 - usize::from(ring == shortest_ring)).collect();
            let (n, mut checks) = (lengths.iter().sum(), Rows::new());
            for length in lengths {
                let first = checks.len();
                for step in 0..length {
                    checks.push(vec![0; n]);
                    checks[first + step][first + step] = 1;
                    checks[first + step][first + (step + 1) % length] = gf(q).neg(1);
                }
            }
            let sample =
                Sample { q, checks, subcode: vec![], is_observed: true, generators: vec![] };
            assert_eq!(sample.with_code(|code| shortest(code, 3, &mut Dice(2))), Some(3));
        }
    }
}

#[test]
fn checks_that_no_scaling_balances_are_no_network() {
    // The columns are a triangle and a double edge, neither of which holds a codeword by itself.
    let checks = vec![vec![1, 0, 1, 1], vec![1, 1, 0, 2], vec![0, 1, 1, 0]];
    let sample = Sample { q: 3, checks, subcode: vec![], is_observed: false, generators: vec![] };
    assert_eq!(sample.with_code(|code| shortest(code, 4, &mut Dice(3))), None);
}
