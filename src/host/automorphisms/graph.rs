//! The Tanner graph of some matrices, with equal rows and equal columns merged.

use std::vec;
use std::vec::Vec;

use crate::matrix::SparseView;
use crate::random::mix;
use crate::sorting::{pair, sort_by_number};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Edge {
    pub to: u32,
    /// Positive, and different for each element of the field.
    pub colour: u32,
}

impl Edge {
    fn new(to: usize, value: u16) -> Self {
        // The scrambled upper half keeps the sums of different colours apart.
        let colour = mix(0, value.into()) as u32 & 0xffff_0000 | u32::from(value);
        Self { to: to as u32, colour }
    }
}

/// The edges of each vertex.
struct Lists {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl Lists {
    fn new() -> Self {
        Self { starts: vec![0], edges: Vec::new() }
    }

    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn get(&self, vertex: usize) -> &[Edge] {
        &self.edges[self.starts[vertex]..self.starts[vertex + 1]]
    }

    fn push(&mut self, edges: impl Iterator<Item = Edge>) {
        self.edges.extend(edges);
        self.starts.push(self.edges.len());
    }

    /// The same edges, listed at their other ends, of which there are `count`.
    fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        self.edges.iter().for_each(|edge| starts[edge.to as usize + 1] += 1);
        (0..count).for_each(|vertex| starts[vertex + 1] += starts[vertex]);
        let (mut next, mut edges) = (starts.clone(), vec![Edge::default(); self.edges.len()]);
        for from in 0..self.len() {
            for &Edge { to, colour } in self.get(from) {
                edges[next[to as usize]] = Edge { to: from as u32, colour };
                next[to as usize] += 1;
            }
        }
        Self { starts, edges }
    }

    /// For each list, the first that equals it.
    fn first_equals(&self) -> Vec<u32> {
        let hash = |list: &[Edge]| {
            list.iter().fold(0, |hash, e| mix(hash, u64::from(e.to) << 32 | u64::from(e.colour)))
        };
        let mut keys: Vec<_> = (0..self.len()).map(|v| (hash(self.get(v)), v as u32)).collect();
        let list = |key: &(u64, u32)| self.get(key.1 as usize);
        keys.sort_unstable();
        let mut firsts = vec![0; self.len()];
        for equal in keys.chunk_by(|a, b| a.0 == b.0 && list(a) == list(b)) {
            equal.iter().for_each(|key| firsts[key.1 as usize] = equal[0].1);
        }
        firsts
    }
}

/// What an automorphism must keep of a vertex, apart from its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Colour {
    Column { copies: u32 },
    Row { matrix: u32 },
}

impl Colour {
    pub fn number(self) -> u64 {
        match self {
            Self::Column { copies } => pair(0, copies),
            Self::Row { matrix } => pair(1, matrix),
        }
    }
}

/// The first vertices are the classes of equal columns, and the others the distinct rows.
pub(super) struct Graph {
    lists: Lists,
    pub colours: Vec<Colour>,
    /// The columns, class by class.
    members: Vec<u32>,
    /// Where each class starts in `members`, and where the last ends.
    class_starts: Vec<u32>,
}

impl Graph {
    /// `None` if it was stopped.
    pub fn new(matrices: &[SparseView], stop: &dyn Fn() -> bool) -> Option<Self> {
        let go_on = || (!stop()).then_some(());
        let length = matrices.first().map_or(0, SparseView::columns);
        let (rows, row_colours) = distinct_rows(matrices);
        go_on()?;
        let columns = rows.transposed(length);
        drop(rows);
        let firsts = columns.first_equals();
        go_on()?;

        let mut members: Vec<u32> = (0..length as u32).collect();
        sort_by_number(&mut members, |&column| firsts[column as usize].into());
        let (mut lists, mut colours, mut class_starts) = (Lists::new(), Vec::new(), vec![0]);
        for class in members.chunk_by(|&a, &b| firsts[a as usize] == firsts[b as usize]) {
            lists.push(columns.get(class[0] as usize).iter().copied());
            class_starts.push(class_starts[colours.len()] + class.len() as u32);
            colours.push(Colour::Column { copies: class.len() as u32 });
        }
        drop(columns);
        let rows = lists.transposed(row_colours.len());
        lists.edges.iter_mut().for_each(|edge| edge.to += colours.len() as u32);
        (0..rows.len()).for_each(|row| lists.push(rows.get(row).iter().copied()));
        colours.extend(row_colours);
        go_on()?;
        Some(Self { lists, colours, members, class_starts })
    }

    pub fn vertices(&self) -> usize {
        self.colours.len()
    }

    #[inline]
    pub fn edges(&self, vertex: u32) -> &[Edge] {
        self.lists.get(vertex as usize)
    }

    /// The work of `is_kept_by` and `on_columns`.
    pub fn size(&self) -> usize {
        self.lists.edges.len() + self.members.len()
    }

    /// For a graph of two matrices. `None` if they differ in their numbers of rows.
    pub fn colours_with_matrices_exchanged(&self) -> Option<Vec<Colour>> {
        let rows = |matrix| self.colours.iter().filter(|&&c| c == Colour::Row { matrix }).count();
        let exchanged = self.colours.iter().map(|&colour| match colour {
            Colour::Row { matrix } => Colour::Row { matrix: 1 - matrix },
            column => column,
        });
        (rows(0) == rows(1)).then(|| exchanged.collect())
    }

    /// Whether a permutation of the vertices keeps every edge, and turns the graph's own colours
    /// into `colours`.
    pub fn is_kept_by(&self, images: &[u32], colours: &[Colour]) -> bool {
        let classes = self.class_starts.len() - 1;
        let mut marks = vec![Edge { to: u32::MAX, colour: 0 }; classes];
        let row_is_kept = |row: u32| {
            let (edges, wanted) = (self.edges(row), self.edges(images[row as usize]));
            wanted.iter().for_each(|edge| marks[edge.to as usize] = Edge { to: row, ..*edge });
            let is_marked =
                |edge: &Edge| marks[images[edge.to as usize] as usize] == Edge { to: row, ..*edge };
            edges.len() == wanted.len() && edges.iter().all(is_marked)
        };
        images.iter().zip(&self.colours).all(|(&image, &colour)| colours[image as usize] == colour)
            && (classes as u32..self.vertices() as u32).all(row_is_kept)
    }

    /// What an automorphism does to the columns of the matrices.
    pub fn on_columns(&self, images: &[u32]) -> Vec<u32> {
        let class = |class: usize| {
            &self.members[self.class_starts[class] as usize..self.class_starts[class + 1] as usize]
        };
        let mut permutation = vec![0; self.members.len()];
        for (from, &to) in images[..self.class_starts.len() - 1].iter().enumerate() {
            for (&column, &image) in class(from).iter().zip(class(to as usize)) {
                permutation[column as usize] = image;
            }
        }
        permutation
    }
}

/// The nonzero rows of each matrix, once each, and their colours.
fn distinct_rows(matrices: &[SparseView]) -> (Lists, Vec<Colour>) {
    let (mut distinct, mut colours) = (Lists::new(), Vec::new());
    for (index, matrix) in matrices.iter().enumerate() {
        let mut rows = Lists::new();
        for row in 0..matrix.rows() {
            rows.push(matrix.row(row).map(|(column, value)| Edge::new(column, value)));
        }
        for (row, first) in rows.first_equals().into_iter().enumerate() {
            if first as usize == row && !rows.get(row).is_empty() {
                distinct.push(rows.get(row).iter().copied());
                colours.push(Colour::Row { matrix: index as u32 });
            }
        }
    }
    (distinct, colours)
}
