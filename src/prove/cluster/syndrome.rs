//! The checks that a partial word fails.

use mindist_kernels::Arena;

use crate::prove::graph::{Entry, Graph};

#[derive(Debug)]
pub(super) struct Syndrome<'a> {
    /// The value of each check.
    sums: &'a mut [u16],
    /// The checks that are not zero. Their order depends on the way here, so nothing may rest on it.
    failed: &'a mut [u32],
    count: usize,
}

impl<'a> Syndrome<'a> {
    pub const fn words(checks: usize) -> usize {
        Arena::words::<u16>(checks) + Arena::words::<u32>(checks + 1)
    }

    pub fn new(checks: usize, arena: &mut Arena<'a>) -> Self {
        let sums = arena.take(checks);
        sums.fill(0);
        Self { sums, failed: arena.take(checks + 1), count: 0 }
    }

    #[inline(always)]
    pub fn failed(&self) -> &[u32] {
        &self.failed[..self.count]
    }

    #[inline(always)]
    pub fn fails(&self, check: u32) -> bool {
        self.sums[check as usize] != 0
    }

    /// Adds a multiple of a column. The loops have no branch that depends on the sums.
    #[inline(always)]
    pub fn add(&mut self, graph: &Graph, (column, value): Entry) {
        let mut listed = self.count;
        let mut update = |check: usize, change: &dyn Fn(u16) -> u16| {
            self.failed[listed] = check as u32;
            listed += usize::from(self.sums[check] == 0);
            self.sums[check] = change(self.sums[check]);
        };
        if graph.is_binary() {
            graph
                .checks_of(column)
                .iter()
                .for_each(|&check| update(check as usize, &|sum| sum ^ 1));
        } else {
            let tables = graph.kernels.tables();
            for (check, entry) in graph.checks.columns.row(column as usize) {
                update(check, &|sum| tables.add(sum, tables.mul(entry, value)));
            }
        }
        let (list, mut count) = (&mut self.failed[..listed], 0);
        for place in 0..listed {
            let check = list[place];
            list[count] = check;
            count += usize::from(self.sums[check as usize] != 0);
        }
        self.count = count;
    }

    #[inline(always)]
    pub fn subtract(&mut self, graph: &Graph, (column, value): Entry) {
        let negative = if graph.is_binary() { 1 } else { graph.kernels.tables().neg(value) };
        self.add(graph, (column, negative));
    }
}
