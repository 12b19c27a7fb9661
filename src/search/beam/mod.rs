//! Beam search on syndromes, over GF(2).
//!
//! Partial words grow from a root, a column at a time, and each level keeps those that look
//! cheapest to finish: a *score* of their weight plus a *price* for each failed check. Two that
//! fail the same checks add up to a codeword. Nothing here costs more in a longer code.
//!
//! Failed checks that are close on one of the [`Chains`] are joined at once, for less than their
//! price. In a code without chains the score comes down to the number of failed checks.

pub(crate) mod chains;
mod shortlist;
mod tree;

use mindist_kernels::Arena;
use rand_core::Rng;

use super::collector::Collector;
use crate::code::sparse::SparseCode;
use crate::random::{DefaultRng, below, mix};
use crate::schedule::work;
use chains::{COLUMN_BITS, Chains};
use shortlist::Shortlist;
use tree::{MAX_DEPTH, Node, Tree};

/// The widths that roots draw from. A root is twice as likely to get the next narrower one.
const NARROWEST: usize = 16;
const WIDEST: usize = 512;
/// The failed checks that the states of a level have room for, on average.
const CHECKS_PER_STATE: usize = 48;
/// The highest price of a failed check, in links.
const MAX_PRICE: u32 = 32;
/// Gains are stored on top of a floor that rises by this for each state, in place of clearing them.
const FLOOR_STEP: u32 = 1 << 16;

/// The work of weighing one entry, and of making one state; from profiles of LDPC standards.
const ENTRY_WORK: u64 = 6;
const STATE_WORK: u64 = 500;

/// The progress of one job. Its arrays are laid over the same arena at every step.
#[derive(Debug)]
pub(super) struct Beam {
    widest: usize,
    /// Partial words as heavy as this are dropped.
    ceiling: u32,
    floor: u32,
    root: Option<Root>,
}

/// The search from one column.
#[derive(Debug)]
struct Root {
    width: usize,
    price: u32,
    /// How far along a chain a new column's check may be from the failed one that it mends.
    reach: u32,
    salt: u64,
    depth: usize,
    max_depth: usize,
    nodes: u32,
    /// The states of this level, and how many of them have offered their moves.
    states: usize,
    expanded: usize,
    shortlist: Shortlist,
}

/// The states of one level.
struct Level<'a> {
    /// Each has its node, its weight, and the range of `failed` that is its own.
    states: &'a mut [[u32; 4]],
    /// The positions of failed checks, in order for each state.
    failed: &'a mut [u32],
}

struct Arrays<'a> {
    /// What each column would save the state at hand, on top of the floor.
    gains: &'a mut [u32],
    moves: &'a mut [u64],
    this: Level<'a>,
    next: Level<'a>,
    tree: Tree<'a>,
}

const fn node_count(width: usize, depth: usize) -> usize {
    width * depth + 2
}

/// The table words of a beam no wider than this.
const fn words_at(length: usize, width: usize) -> usize {
    Arena::sum(&[
        Arena::words::<u32>(length),
        Arena::words::<u64>(Shortlist::room(width)),
        2 * Arena::words::<u32>(4 * width),
        2 * Arena::words::<u32>(CHECKS_PER_STATE * width),
        Tree::arena_words(node_count(width, MAX_DEPTH)),
    ])
}

/// The table words that it needs, and those beyond which it gains nothing.
pub(super) const fn least_words(length: usize) -> usize {
    words_at(length, NARROWEST)
}

#[cfg(feature = "std")]
pub(super) const fn useful_words(length: usize) -> usize {
    words_at(length, WIDEST)
}

/// About the work of one root.
pub(super) const ROOT_WORK: u64 = 50 * NARROWEST as u64 * STATE_WORK;

impl Beam {
    /// Starts a job that looks for words of at most this weight.
    pub fn begin(length: usize, ceiling: u32, arena: &mut Arena) -> Self {
        let mut widest = WIDEST;
        while words_at(length, widest) > arena.capacity() {
            widest /= 2;
        }
        arena.take::<u32>(length).fill(0);
        Self { widest, ceiling, floor: 0, root: None }
    }

    /// Whether the last root is done with, so that the job may end.
    pub fn is_between_roots(&self) -> bool {
        self.root.is_none()
    }

    /// Does bounded work.
    pub fn step(
        &mut self,
        code: &SparseCode,
        chains: &Chains,
        rng: &mut DefaultRng,
        collector: &mut Collector,
        arena: &mut Arena,
    ) {
        let is_new = self.root.is_none();
        let mut root = self.root.take().unwrap_or_else(|| self.draw_root(chains, rng));
        let mut arrays = root.lay_out(code.length(), arena);
        if is_new {
            collector.begin_trial();
            collector.tally.evaluations += 1;
            collector.tally.work += node_count(root.width, root.max_depth) as u64;
            let Some(column) = chains.draw_column(&code.checks, rng) else { return };
            root.plant(column, &mut arrays);
        }
        let end = collector.tally.work + work::STEP;
        while root.expanded < root.states && collector.tally.work < end {
            if self.floor > u32::MAX - 2 * FLOOR_STEP {
                arrays.gains.fill(0);
                self.floor = 0;
            }
            self.floor += FLOOR_STEP;
            collector.tally.work += ENTRY_WORK * root.expand(self.floor, chains, &mut arrays);
        }
        if root.expanded == root.states {
            self.ceiling = self.ceiling.min(collector.tally.weight.unwrap_or(u32::MAX));
            root.descend(code, chains, self.ceiling, collector, &mut arrays);
            collector.tally.work += STATE_WORK * root.states as u64;
        }
        self.root = Some(root).filter(|root| root.states > 0 && root.depth < root.max_depth);
    }

    fn draw_root(&self, chains: &Chains, rng: &mut DefaultRng) -> Root {
        let width = (NARROWEST << rng.next_u32().trailing_zeros().min(8)).min(self.widest);
        // A third to an eighth of the best weight did best on the accumulators of LDPC standards.
        let price = (self.ceiling / (3 + below(rng, 6) as u32)).clamp(2, MAX_PRICE);
        let salt = rng.next_u64();
        Root {
            width,
            price: if chains.has_links() { price } else { 1 },
            reach: if chains.has_links() { price + price / 2 } else { 0 },
            salt,
            depth: 0,
            max_depth: MAX_DEPTH.min(self.ceiling as usize),
            nodes: 1,
            states: 1,
            expanded: 1,
            shortlist: Shortlist::new(width, salt),
        }
    }
}

impl Root {
    fn lay_out<'a>(&self, length: usize, arena: &mut Arena<'a>) -> Arrays<'a> {
        let (gains, moves) = (arena.take(length), arena.take(Shortlist::room(self.width)));
        let [even, odd] = core::array::from_fn(|_| Level {
            states: arena.take(4 * self.width).as_chunks_mut().0,
            failed: arena.take(CHECKS_PER_STATE * self.width),
        });
        let (this, next) = if self.depth.is_multiple_of(2) { (even, odd) } else { (odd, even) };
        let tree = Tree::lay_out(node_count(self.width, self.max_depth), arena);
        Arrays { gains, moves, this, next, tree }
    }

    /// Makes the first level the empty word, with one move.
    fn plant(&mut self, column: u32, arrays: &mut Arrays) {
        arrays.tree.clear();
        arrays.this.states[0] = [0; 4];
        self.shortlist.offer(arrays.moves, 0, 0, column);
    }

    /// Offers the moves of the next state, and returns how many entries it weighed.
    fn expand(&mut self, floor: u32, chains: &Chains, arrays: &mut Arrays) -> u64 {
        let (state, price) = (self.expanded, self.price);
        self.expanded += 1;
        let [node, weight, start, end] = arrays.this.states[state];
        // Its own columns get a gain so great that their scores wrap round past any cut.
        for column in arrays.tree.columns_of(node) {
            arrays.gains[column as usize] = floor + FLOOR_STEP / 2;
        }
        let base = floor.wrapping_add(weight + 1 + price * (end - start));
        let (mut weighed, mut cut) = (0, self.shortlist.cut());
        for &failed in &arrays.this.failed[start as usize..end as usize] {
            for position in chains.around(failed, self.reach) {
                // Joining this check to the failed one saves the price of both, less the links.
                let saving = 2 * price - position.abs_diff(failed);
                let entries = chains.entries_at(position);
                weighed += entries.len() as u64 + 1;
                for &entry in entries {
                    let column = entry % (1 << COLUMN_BITS);
                    let gain = &mut arrays.gains[column as usize];
                    *gain = (*gain).max(floor).wrapping_add(saving);
                    let score =
                        base.wrapping_add(price * (entry >> COLUMN_BITS)).wrapping_sub(*gain);
                    if score <= cut {
                        self.shortlist.offer(arrays.moves, score, state, column);
                        cut = self.shortlist.cut();
                    }
                }
            }
        }
        weighed
    }

    /// Makes the best moves, which fill the next level.
    fn descend(
        &mut self,
        code: &SparseCode,
        chains: &Chains,
        ceiling: u32,
        collector: &mut Collector,
        arrays: &mut Arrays,
    ) {
        let Arrays { moves, this, next, tree, .. } = arrays;
        let (mut states, mut used) = (0, 0);
        for (state, column) in self.shortlist.best(moves) {
            let [parent, weight, start, end] = this.states[state];
            let before = &this.failed[start as usize..end as usize];
            let checks = code.checks.columns.support(column as usize);
            let Some(room) = next.failed.get_mut(used..used + before.len() + checks.len()) else {
                continue;
            };
            let count = toggle(before, checks.iter().map(|&check| chains.position(check)), room);
            let (failed, links) = self.join_near(chains, &mut room[..count]);
            let weight = weight + 1 + links;
            if weight > ceiling {
                continue;
            }
            let node = Node {
                parent,
                column,
                syndrome: failed.iter().fold(0, |hash, &position| hash ^ mix(0, position.into())),
                tag: tree.node(parent).tag ^ tag_of(code, column, self.salt),
            };
            if let Some(other) = tree.insert(self.nodes, node) {
                if tree.node(other).tag != node.tag {
                    tree.offer_sum([self.nodes, other], &code.checks, chains, collector);
                }
                continue;
            }
            if links_to_finish(chains, failed)
                .is_some_and(|rest| weight + rest <= collector.limit())
            {
                tree.offer_sum([self.nodes, 0], &code.checks, chains, collector);
            }
            next.states[states] = [self.nodes, weight, used as u32, (used + failed.len()) as u32];
            (self.nodes, states, used) = (self.nodes + 1, states + 1, used + failed.len());
            if states == self.width {
                break;
            }
        }
        (self.depth, self.states, self.expanded) = (self.depth + 1, states, 0);
        self.shortlist = Shortlist::new(self.width, self.salt ^ self.depth as u64);
    }

    /// Joins the neighbours that links mend for less than their price. Returns the checks that
    /// stay failed, and the links spent.
    fn join_near<'f>(&self, chains: &Chains, failed: &'f mut [u32]) -> (&'f [u32], u32) {
        if self.reach == 0 {
            return (failed, 0);
        }
        let (mut kept, mut links, mut index) = (0, 0, 0);
        while index < failed.len() {
            let gap_after = |index: usize| {
                let path = failed.get(index + 1).and_then(|&to| chains.between(failed[index], to));
                path.map_or(u32::MAX, |path| path.len() as u32)
            };
            let gap = gap_after(index);
            if gap < 2 * self.price && gap <= gap_after(index + 1) {
                (links, index) = (links + gap, index + 2);
            } else {
                failed[kept] = failed[index];
                (kept, index) = (kept + 1, index + 1);
            }
        }
        (&failed[..kept], links)
    }
}

/// Writes the positions that are in just one of two sets, in order, and counts them.
fn toggle(sorted: &[u32], others: impl Iterator<Item = u32>, room: &mut [u32]) -> usize {
    let mut length = sorted.len();
    room[..length].copy_from_slice(sorted);
    for position in others {
        match room[..length].binary_search(&position) {
            Ok(index) => {
                room.copy_within(index + 1..length, index);
                length -= 1;
            }
            Err(index) => {
                room.copy_within(index..length, index + 1);
                room[index] = position;
                length += 1;
            }
        }
    }
    length
}

/// The links that would mend all of these failed checks, if any would.
fn links_to_finish(chains: &Chains, failed: &[u32]) -> Option<u32> {
    let (pairs, []) = failed.as_chunks() else { return None };
    pairs.iter().map(|&[from, to]| Some(chains.between(from, to)?.len() as u32)).sum()
}

fn tag_of(code: &SparseCode, column: u32, salt: u64) -> u64 {
    match code.tags.count() {
        0 => mix(salt, column.into()),
        _ => code.tags.digest(column as usize, salt),
    }
}
