//! An ordered partition of the vertices, which can be refined and taken back.
//!
//! Nothing that it decides depends on the numbers of the vertices, so an automorphism maps the
//! steps of one refinement onto those of another. A cell is named by the place where it starts.

use std::collections::VecDeque;
use std::vec;
use std::vec::Vec;

use super::graph::{Colour, Graph};
use crate::random::mix;
use crate::sorting::sort_by_number;

/// The work between two calls of `stop`: well under a millisecond.
const POLL_INTERVAL: u64 = 1 << 14;

/// Counts work against a budget, and against a limit for the attempt in hand.
pub(super) struct Meter<'a> {
    pub spent: u64,
    pub budget: u64,
    limit: u64,
    next_poll: u64,
    stop: &'a dyn Fn() -> bool,
}

impl<'a> Meter<'a> {
    pub fn new(budget: u64, stop: &'a dyn Fn() -> bool) -> Self {
        Self { spent: 0, budget, limit: budget, next_poll: POLL_INTERVAL, stop }
    }

    pub fn allow(&mut self, work: u64) {
        self.limit = self.budget.min(self.spent.saturating_add(work));
    }

    pub fn spend(&mut self, work: usize) {
        self.spent += work as u64;
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + POLL_INTERVAL;
            if (self.stop)() {
                (self.budget, self.limit) = (0, 0);
            }
        }
    }

    pub fn is_out(&self) -> bool {
        self.spent >= self.limit
    }
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    place: u32,
    cell: u32,
    /// The sum of the colours of its edges into the splitting cell.
    sum: u64,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    length: u32,
    /// How many of its vertices have an edge into the splitting cell. They are at its end.
    touched: u32,
    is_queued: bool,
}

pub(super) struct Partition<'a> {
    graph: &'a Graph,
    order: Vec<u32>,
    vertices: Vec<Vertex>,
    cells: Vec<Cell>,
    /// Every cell, oldest first. Each later one was cut from the end of the one on its left.
    trail: Vec<u32>,
    queue: VecDeque<u32>,
    touched_cells: Vec<u32>,
    splitter: Vec<u32>,
}

impl<'a> Partition<'a> {
    /// The vertices by colour, not yet refined.
    pub fn new(graph: &'a Graph, colours: &[Colour]) -> Self {
        let count = graph.vertices();
        let mut order: Vec<u32> = (0..count as u32).collect();
        sort_by_number(&mut order, |&vertex| colours[vertex as usize].number());
        let (mut vertices, mut cells) =
            (vec![Vertex::default(); count], vec![Cell::default(); count]);
        let (mut trail, mut cell) = (Vec::new(), 0);
        for members in order.chunk_by(|&a, &b| colours[a as usize] == colours[b as usize]) {
            for (place, &vertex) in (cell..).zip(members) {
                vertices[vertex as usize] = Vertex { place, cell, sum: 0 };
            }
            let length = members.len() as u32;
            cells[cell as usize] = Cell { length, touched: 0, is_queued: true };
            trail.push(cell);
            cell += length;
        }
        let queue = trail.iter().copied().collect();
        let (touched_cells, splitter) = (Vec::new(), Vec::new());
        Self { graph, order, vertices, cells, trail, queue, touched_cells, splitter }
    }

    /// The vertices, cell by cell.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    pub fn cell_count(&self) -> usize {
        self.trail.len()
    }

    pub fn is_discrete(&self) -> bool {
        self.trail.len() == self.order.len()
    }

    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..][..self.cells[cell as usize].length as usize]
    }

    /// Whether a cell of several vertices starts at this place.
    pub fn can_split(&self, place: u32) -> bool {
        self.vertices[self.order[place as usize] as usize].cell == place
            && self.cells[place as usize].length > 1
    }

    /// The cells from `first` on, from left to right.
    pub fn cells_from(&self, first: u32) -> impl Iterator<Item = u32> {
        let next = |&cell: &u32| Some(cell + self.cells.get(cell as usize)?.length);
        core::iter::successors(Some(first), next).filter(|&cell| (cell as usize) < self.order.len())
    }

    /// Gives a vertex, which shares its cell, a cell of its own.
    pub fn individualise(&mut self, vertex: u32) {
        let cell = self.vertices[vertex as usize].cell;
        let last = cell + self.cells[cell as usize].length - 1;
        self.move_to(vertex, last);
        self.cut(cell, last);
        self.vertices[vertex as usize].cell = last;
        self.enqueue(last);
    }

    /// Merges the newest cells back until `cell_count` are left.
    pub fn undo(&mut self, cell_count: usize) {
        for cell in self.trail.drain(cell_count..).rev() {
            let left = self.vertices[self.order[cell as usize - 1] as usize].cell;
            let length = self.cells[cell as usize].length;
            for &vertex in &self.order[cell as usize..][..length as usize] {
                self.vertices[vertex as usize].cell = left;
            }
            self.cells[left as usize].length += length;
        }
    }

    /// Splits cells until the vertices of each have the same edges into every other.
    ///
    /// `accept` sees a hash of each step. The result is false, and the refinement unfinished, if it
    /// refuses one or the work runs out.
    pub fn refine(&mut self, meter: &mut Meter, mut accept: impl FnMut(u32) -> bool) -> bool {
        let mut is_going = !meter.is_out();
        while let Some(splitter) = self.queue.pop_front() {
            self.cells[splitter as usize].is_queued = false;
            if is_going && !self.is_discrete() {
                meter.spend(self.touch_neighbours(splitter));
                is_going = accept(self.split_touched_cells()) && !meter.is_out();
            }
        }
        is_going
    }

    /// Returns the work done.
    fn touch_neighbours(&mut self, splitter: u32) -> usize {
        let mut members = core::mem::take(&mut self.splitter);
        members.clear();
        members.extend_from_slice(self.members(splitter));
        let (graph, mut work) = (self.graph, 0);
        for &member in &members {
            let edges = graph.edges(member);
            work += 1 + edges.len();
            for edge in edges {
                let Vertex { cell, sum, .. } = self.vertices[edge.to as usize];
                let Cell { length, touched, .. } = self.cells[cell as usize];
                if length == 1 {
                    continue;
                }
                self.vertices[edge.to as usize].sum += u64::from(edge.colour);
                if sum == 0 {
                    if touched == 0 {
                        self.touched_cells.push(cell);
                    }
                    self.cells[cell as usize].touched += 1;
                    self.move_to(edge.to, cell + length - 1 - touched);
                }
            }
        }
        self.splitter = members;
        work
    }

    fn split_touched_cells(&mut self) -> u32 {
        let mut cells = core::mem::take(&mut self.touched_cells);
        cells.sort_unstable();
        let hash = cells.drain(..).fold(0, |hash, cell| self.split(cell, hash));
        self.touched_cells = cells;
        hash as u32
    }

    /// Cuts a cell into runs of equal sums, and folds them into the hash.
    fn split(&mut self, cell: u32, mut hash: u64) -> u64 {
        let Cell { length, touched, is_queued } = self.cells[cell as usize];
        let (first_touched, end) = (cell + length - touched, cell + length);
        self.cells[cell as usize].touched = 0;
        self.sort_by_sum(first_touched, end);

        let (oldest_part, mut part, mut previous) = (self.trail.len(), cell, 0);
        for place in first_touched..end {
            let vertex = self.order[place as usize] as usize;
            let sum = core::mem::take(&mut self.vertices[vertex].sum);
            if sum != previous {
                hash = mix(hash.wrapping_add(sum), u64::from(place) << 36);
                if place != cell {
                    self.cut(part, place);
                }
                (part, previous) = (place, sum);
            }
            self.vertices[vertex].cell = part;
        }

        // Hopcroft: the edges into one part follow from those into the others and the whole.
        let parts = self.trail[oldest_part..].iter().copied().chain([cell]);
        let largest = parts.max_by_key(|&part| self.cells[part as usize].length);
        let spared = if is_queued { Some(cell) } else { largest };
        for index in oldest_part..=self.trail.len() {
            let part = self.trail.get(index).copied().unwrap_or(cell);
            if Some(part) != spared {
                self.enqueue(part);
            }
        }
        hash
    }

    fn sort_by_sum(&mut self, start: u32, end: u32) {
        let members = &mut self.order[start as usize..end as usize];
        let sum = |vertex: &u32| self.vertices[*vertex as usize].sum;
        if !members.is_sorted_by_key(sum) {
            members.sort_unstable_by_key(sum);
            for (place, &vertex) in (start..).zip(&*members) {
                self.vertices[vertex as usize].place = place;
            }
        }
    }

    /// Ends a cell at `place`, where a new one starts. The caller tells the vertices.
    fn cut(&mut self, cell: u32, place: u32) {
        self.cells[place as usize].length = self.cells[cell as usize].length - (place - cell);
        self.cells[cell as usize].length = place - cell;
        self.trail.push(place);
    }

    fn enqueue(&mut self, cell: u32) {
        self.cells[cell as usize].is_queued = true;
        self.queue.push_back(cell);
    }

    #[inline]
    fn move_to(&mut self, vertex: u32, place: u32) {
        let (from, other) = (self.vertices[vertex as usize].place, self.order[place as usize]);
        self.order.swap(from as usize, place as usize);
        self.vertices[other as usize].place = from;
        self.vertices[vertex as usize].place = place;
    }
}
