//! The chromosomes, and the paper's operators on them.

use mindist_kernels::Arena;
use rand_core::Rng;

use super::options::MAX_PARENTS;
use crate::information_set::pivoter::{Gene, identity, random_order};
use crate::random::{below, shuffle};

/// An order in which to compose the members of a group.
pub(super) type Ordering = heapless::Vec<u8, MAX_PARENTS>;

/// A chromosome lists the columns in their new order, so `(a ∘ b)[i] = a[b[i]]`.
#[derive(Debug)]
pub(super) struct Population<'a> {
    length: usize,
    pub genes: &'a mut [Gene],
    pub fitness: &'a mut [u32],
    /// The members in this generation's order: each run of r is a group.
    seating: &'a mut [u32],
    /// Room for r children. The first is also the chromosome under evaluation.
    children: &'a mut [Gene],
    /// The best of the last generation.
    elite: &'a mut [Gene],
    elite_fitness: u32,
}

impl<'a> Population<'a> {
    pub const fn words(length: usize, members: usize, parents: usize) -> usize {
        Arena::sum(&[
            Arena::words::<Gene>(length.saturating_mul(members)),
            Arena::words::<u32>(members).saturating_mul(2),
            Arena::words::<Gene>(length.saturating_mul(parents)),
            Arena::words::<Gene>(length),
        ])
    }

    pub fn new(length: usize, members: usize, parents: usize, arena: &mut Arena<'a>) -> Self {
        Self {
            length,
            genes: arena.take(length * members),
            fitness: arena.take(members),
            seating: arena.take(members),
            children: arena.take(length * parents),
            elite: arena.take(length),
            elite_fitness: u32::MAX,
        }
    }

    pub fn member(&self, member: usize) -> &[Gene] {
        &self.genes[member * self.length..][..self.length]
    }

    pub fn candidate(&self) -> &[Gene] {
        &self.children[..self.length]
    }

    /// The member in a seat.
    pub fn seated(&self, seat: usize) -> usize {
        self.seating[seat] as usize
    }

    /// Makes the candidate a uniformly random permutation.
    pub fn randomise(&mut self, rng: &mut impl Rng) {
        random_order(rng, &mut self.children[..self.length]);
    }

    /// Makes the candidate `member ∘ (t1 t2)`, with t1 among the first k places and t2 after them.
    pub fn mutate(&mut self, member: usize, k: usize, rng: &mut impl Rng) {
        let candidate = &mut self.children[..self.length];
        candidate.copy_from_slice(&self.genes[member * self.length..][..self.length]);
        candidate.swap(below(rng, k), k + below(rng, self.length - k));
    }

    /// Makes a child the composition of the group that starts at a seat.
    pub fn compose(&mut self, child: usize, seat: usize, ordering: &[u8]) {
        let child = &mut self.children[child * self.length..][..self.length];
        identity(child);
        for &place in ordering.iter().rev() {
            let member = self.seating[seat + usize::from(place)] as usize;
            let parent = &self.genes[member * self.length..][..self.length];
            child.iter_mut().for_each(|gene| *gene = parent[*gene as usize]);
        }
    }

    /// Replaces a member with a child.
    pub fn adopt(&mut self, member: usize, child: usize, fitness: u32) {
        let child = &self.children[child * self.length..][..self.length];
        self.genes[member * self.length..][..self.length].copy_from_slice(child);
        self.fitness[member] = fitness;
    }

    /// Remembers the best member, and splits the population into random groups.
    pub fn begin_generation(&mut self, rng: &mut impl Rng) {
        let mut best = 0;
        for (member, seat) in self.seating.iter_mut().enumerate() {
            *seat = member as u32;
            if self.fitness[member] < self.fitness[best] {
                best = member;
            }
        }
        self.elite.copy_from_slice(&self.genes[best * self.length..][..self.length]);
        self.elite_fitness = self.fitness[best];
        shuffle(rng, self.seating);
    }

    /// Replaces the worst member with the old best, unless that is still present.
    pub fn end_generation(&mut self) {
        let mut worst = 0;
        for (member, &fitness) in self.fitness.iter().enumerate() {
            if fitness == self.elite_fitness && self.member(member) == self.elite {
                return;
            }
            if fitness > self.fitness[worst] {
                worst = member;
            }
        }
        self.genes[worst * self.length..][..self.length].copy_from_slice(self.elite);
        self.fitness[worst] = self.elite_fitness;
    }
}

/// The ordering of `parents` members that has this rank, below `parents!`.
pub(super) fn ordering(parents: u32, mut rank: u32) -> Ordering {
    let mut ordering: Ordering = (0..parents as u8).collect();
    for last in 1..parents {
        ordering.swap(last as usize, (rank % (last + 1)) as usize);
        rank /= last + 1;
    }
    ordering
}
