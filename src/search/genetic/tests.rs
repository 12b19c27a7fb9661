//! Each operator against its definition in the paper, by watching whole generations.

use std::collections::BTreeSet;
use std::vec;
use std::vec::Vec;

use mindist_reference::{Dice, Gf, Rows, weight};

use super::population::ordering;
use super::*;
use crate::Role;
use crate::testing::{gf, with_code};

type Chromosome = Vec<Gene>;

/// The paper's fitness, from its definition.
fn fitness(gf: &Gf, rows: &Rows, chromosome: &[Gene]) -> u32 {
    let permuted: Rows = rows
        .iter()
        .map(|row| chromosome.iter().map(|&column| row[column as usize]).collect())
        .collect();
    gf.basis(&permuted).iter().map(|row| weight(row)).min().unwrap()
}

fn with_search(
    gf: &Gf,
    rows: &Rows,
    options: GeneticOptions,
    seed: u64,
    work: impl FnOnce(&mut Genetic),
) {
    with_code(gf.q, rows, Role::Generator, None, |code| {
        let mut workspace = vec![u64::MAX; Genetic::workspace_words(code.size(), &options)];
        work(&mut Genetic::new(code, &options, seed, &mut workspace).unwrap());
    });
}

fn members(search: &Genetic) -> Vec<Chromosome> {
    (0..search.options.population as usize)
        .map(|member| search.population.member(member).to_vec())
        .collect()
}

/// One call of Procedure 1: the population before, its groups, the population after.
struct Generation {
    before: Vec<Chromosome>,
    groups: Vec<Vec<usize>>,
    after: Vec<Chromosome>,
    evaluations: u64,
}

const K: usize = 6;

fn generations(
    options: GeneticOptions,
    mut check: impl FnMut(&Generation, &dyn Fn(&Chromosome) -> u32),
) {
    let (gf, rows) = (gf(8), Dice(1).matrix(8, K, 24));
    with_search(&gf, &rows, options, 1, |search| {
        while search.generation() == 0 {
            search.step();
        }
        for generation in 1..40 {
            let seats: Vec<usize> = (0..options.population as usize)
                .map(|seat| search.population.seated(seat))
                .collect();
            let groups =
                seats.chunks_exact(options.parents as usize).map(<[usize]>::to_vec).collect();
            let (before, spent) = (members(search), search.evaluations());
            while search.generation() == generation {
                search.step();
            }
            let seen = Generation {
                before,
                groups,
                after: members(search),
                evaluations: search.evaluations() - spent,
            };
            let fitness = |chromosome: &Chromosome| fitness(&gf, &rows, chromosome);
            assert!(seen.after.iter().map(fitness).eq(search.population.fitness.iter().copied()));
            check(&seen, &fitness);
        }
    });
}

impl Generation {
    fn elite(&self, fitness: &dyn Fn(&Chromosome) -> u32) -> &Chromosome {
        self.before.iter().min_by_key(|chromosome| fitness(chromosome)).unwrap()
    }
}

fn compositions(group: &[&Chromosome]) -> Vec<Chromosome> {
    let [_, _, ..] = group else { return vec![group[0].clone()] };
    let with_first = |first: usize| {
        let rest = [&group[..first], &group[first + 1..]].concat();
        compositions(&rest)
            .into_iter()
            .map(move |inner| inner.iter().map(|&i| group[first][i as usize]).collect())
    };
    (0..group.len()).flat_map(with_first).collect()
}

#[test]
fn fitness_is_the_lightest_row_of_the_true_rref() {
    let mut dice = Dice(2);
    for (q, k, n) in [
        (2, 5, 9),
        (2, 70, 140),
        (2, 66, 70),
        (3, 9, 30),
        (8, 20, 90),
        (9, 7, 8),
        (512, 6, 70),
        (131, 5, 9),
    ]
    .repeat(4)
    {
        let gf = gf(q);
        let mut rows = dice.awkward_matrix(&gf, k, n);
        rows[0][0] = 1;
        with_search(&gf, &rows, GeneticOptions::new().population(6).generations(1), 3, |search| {
            while search.step() {}
            for (chromosome, &found) in members(search).iter().zip(&*search.population.fitness) {
                assert_eq!(found, fitness(&gf, &rows, chromosome), "GF({q})");
            }
            let order: Vec<usize> = search.permutation().collect();
            let permute =
                |word: &[u16]| order.iter().map(|&column| word[column]).collect::<Vec<_>>();
            let reduced = gf.basis(&rows.iter().map(|row| permute(row)).collect::<Rows>());
            let first_lightest = reduced.iter().min_by_key(|row| weight(row)).unwrap();
            assert_eq!(&permute(search.codeword().unwrap().unwrap()), first_lightest);
        });
    }
}

#[test]
fn theorem_1_holds_over_all_permutations_of_the_papers_example() {
    let (gf, rows) =
        (gf(8), vec![vec![7, 0, 7, 5, 2, 0], vec![6, 2, 1, 0, 2, 4], vec![7, 6, 5, 6, 4, 1]]);
    let all: BTreeSet<Chromosome> = (0..720)
        .map(|rank| ordering(6, rank).iter().map(|&place| place.into()).collect())
        .collect();
    assert_eq!(all.len(), 720);
    with_search(&gf, &rows, GeneticOptions::new(), 1, |search| {
        let fast = all.iter().map(|chromosome| {
            search.pivoter.begin(&search.tableau, chromosome);
            assert!(search.pivoter.advance(
                &search.code.kernels,
                &mut search.tableau,
                chromosome,
                u64::MAX
            ));
            let found = search.tableau.lightest_row(&search.code.kernels, u32::MAX).unwrap().weight;
            assert_eq!(found, fitness(&gf, &rows, chromosome));
            found
        });
        assert_eq!(fast.min(), Some(3));
    });
    assert_eq!(gf.distance(&rows, &[]), Some(3));
}

#[test]
fn crossover_keeps_the_fittest_r_compositions_and_passes_left_overs_on() {
    for (parents, orders) in [(2, 2), (3, 6), (4, 24), (5, 120)] {
        let options =
            GeneticOptions::new().parents(parents).population(2 * parents + 1).crossover(1.0);
        generations(options, |seen, fitness| {
            assert_eq!(seen.evaluations, 2 * orders);
            let mut replaced = 0;
            for group in &seen.groups {
                let all = compositions(
                    &group.iter().map(|&member| &seen.before[member]).collect::<Vec<_>>(),
                );
                let mut fittest: Vec<u32> = all.iter().map(fitness).collect();
                fittest.sort_unstable();
                for (&member, expected) in group.iter().zip(fittest) {
                    let child = &seen.after[member];
                    if !all.contains(child) || fitness(child) != expected {
                        assert_eq!(child, seen.elite(fitness));
                        replaced += 1;
                    }
                }
            }
            let left_over = (0..seen.before.len())
                .find(|member| !seen.groups.concat().contains(member))
                .unwrap();
            if seen.after[left_over] != seen.before[left_over] {
                assert_eq!(&seen.after[left_over], seen.elite(fitness));
                replaced += 1;
            }
            assert!(replaced <= 1);
        });
    }
}

#[test]
fn mutation_swaps_one_of_the_first_k_places_with_a_later_one() {
    let mut places = BTreeSet::new();
    generations(GeneticOptions::new().population(8).crossover(0.0), |seen, fitness| {
        assert_eq!(seen.evaluations, 8);
        for (before, after) in
            seen.before.iter().zip(&seen.after).filter(|(_, after)| *after != seen.elite(fitness))
        {
            let moved: Vec<usize> =
                (0..before.len()).filter(|&place| before[place] != after[place]).collect();
            assert!(matches!(moved[..], [early, late] if early < K && late >= K), "{moved:?}");
            places.extend(moved);
        }
    });
    assert_eq!(places.len(), 24);
}

#[test]
fn the_old_best_replaces_the_worst_only_if_it_is_absent() {
    let (mut kept, mut restored) = (0, 0);
    generations(
        GeneticOptions::new().population(4).crossover(0.0).mutation(0.5),
        |seen, fitness| {
            let elite = seen.elite(fitness);
            let copies = |population: &[Chromosome]| {
                population.iter().filter(|member| *member == elite).count()
            };
            let changed = seen
                .before
                .iter()
                .zip(&seen.after)
                .filter(|(before, after)| before != after)
                .count() as u64;
            assert!((1..=copies(&seen.before)).contains(&copies(&seen.after)));
            let stayed = seen
                .before
                .iter()
                .zip(&seen.after)
                .any(|(before, after)| before == elite && after == elite);
            kept += usize::from(stayed && changed == seen.evaluations);
            restored += usize::from(!stayed);
        },
    );
    assert!(kept > 5 && restored > 5, "{kept} {restored}");

    let mut memory = [0; 256];
    let mut population = Population::new(2, 3, 2, &mut Arena::new(&mut memory));
    population.genes.copy_from_slice(&[0, 1, 1, 0, 0, 1]);
    population.fitness.copy_from_slice(&[5, 4, 5]);
    population.begin_generation(&mut DefaultRng::seed_from_u64(0));
    population.genes.copy_from_slice(&[0, 1, 0, 1, 0, 1]);
    population.fitness.copy_from_slice(&[6, 3, 7]);
    population.end_generation();
    assert_eq!(
        (&*population.genes, &*population.fitness),
        (&[0, 1, 0, 1, 1, 0][..], &[6, 3, 4][..])
    );
}

#[test]
fn the_probabilities_and_the_generation_count_are_the_papers() {
    let (gf, rows) = (gf(2), Dice(3).matrix(2, 10, 30));
    let evaluations = |options: GeneticOptions| {
        let mut total = 0;
        with_search(&gf, &rows, options, 5, |search| {
            while search.step() {}
            total = search.evaluations();
        });
        total
    };
    // P(0) and 999 more, each of 20 evaluations whether its pairs are crossed or mutated.
    assert_eq!(evaluations(GeneticOptions::new()), 20_000);
    assert_eq!(evaluations(GeneticOptions::new().population(5).random_baseline(true)), 5000);
    assert_eq!(evaluations(GeneticOptions::new().crossover(0.0).mutation(0.0)), 20);
    let share = |options| (evaluations(options) - 20) as f64 / (999.0 * 20.0);
    assert!((share(GeneticOptions::new().mutation(0.0)) - 0.7).abs() < 0.02);
    assert!((share(GeneticOptions::new().crossover(0.5).mutation(0.2)) - 0.6).abs() < 0.02);
}
