//! A partial word, and the columns that are banned from it.
//!
//! Every ban says the same thing: *no lightest word extends the partial word of that moment and is
//! nonzero in this column*, unless the stage meets a lightest word elsewhere. So a ban holds until
//! a column of that partial word is taken back.

use mindist_kernels::Arena;

use super::cuts::MAX_WEIGHT;
use super::stack::{Item, Stack};
use crate::matrix::SparseView;
use crate::prove::graph::{Entry, Graph};

/// The status of a column is `FREE`, or `MEMBER` plus the weight of the word before it joined, or
/// the weight of the word when it was banned.
const FREE: u8 = u8::MAX;
const MEMBER: u8 = 128;
const _: () = assert!(MAX_WEIGHT < MEMBER as usize - 1);

/// The words of the set of free columns are padded to the widest vector that reads them.
pub(super) const WIDEST: usize = 16;

/// How large a tree to expect from adding a column, by its weight. Each check that it breaks makes
/// the tree about 1.6 times smaller, as measured on quantum codes with uneven columns.
const APPEAL: [u8; 14] = [255, 255, 161, 102, 64, 41, 26, 16, 10, 6, 4, 3, 2, 1];

#[inline(always)]
pub(super) fn appeal(column_weight: usize) -> u32 {
    APPEAL[column_weight.min(APPEAL.len() - 1)].into()
}

impl Item<2> for Entry {
    #[inline(always)]
    fn pack(self) -> [u64; 2] {
        [self.0.into(), self.1.into()]
    }

    #[inline(always)]
    fn unpack([column, value]: [u64; 2]) -> Self {
        (column as u32, value as u16)
    }
}

#[derive(Debug)]
pub(super) struct Partial<'a> {
    /// The checks of each column.
    columns: SparseView<'a>,
    entries: Stack<'a, Entry, 2>,
    status: &'a mut [u8],
    /// The free columns again, as bits.
    free: &'a mut [u64],
    /// For each check, the total appeal of its free columns. It is zero if there are none.
    appeals: &'a mut [u32],
    /// The banned columns, oldest first.
    bans: &'a mut [u32],
    banned: usize,
}

impl<'a> Partial<'a> {
    const fn free_words(length: usize) -> usize {
        length.div_ceil(64).next_multiple_of(WIDEST)
    }

    pub const fn words(checks: usize, length: usize) -> usize {
        Stack::<Entry, 2>::WORDS
            + Arena::words::<u8>(length)
            + Arena::words::<u64>(Self::free_words(length))
            + Arena::words::<u32>(checks)
            + Arena::words::<u32>(length)
    }

    /// The empty word, with every column free.
    pub fn new(graph: &Graph<'a>, arena: &mut Arena<'a>) -> Self {
        let n = graph.length();
        let mut partial = Self {
            columns: graph.checks.columns,
            entries: Stack::new(arena),
            status: arena.take(n),
            free: arena.take(Self::free_words(n)),
            appeals: arena.take(graph.checks.checks()),
            bans: arena.take(n),
            banned: 0,
        };
        partial.free.fill(0);
        partial.appeals.fill(0);
        (0..n as u32).for_each(|column| partial.open(column));
        partial
    }

    #[inline(always)]
    pub fn entries(&self) -> impl Iterator<Item = Entry> + Clone {
        self.entries.iter()
    }

    #[inline(always)]
    pub fn weight(&self) -> usize {
        self.entries.height()
    }

    #[inline(always)]
    pub fn is_free(&self, column: u32) -> bool {
        self.status[column as usize] == FREE
    }

    #[inline(always)]
    pub fn is_member(&self, column: u32) -> bool {
        (MEMBER..FREE).contains(&self.status[column as usize])
    }

    #[inline(always)]
    pub fn free_columns(&self) -> &[u64] {
        self.free
    }

    #[inline(always)]
    pub fn appeal_of_check(&self, check: u32) -> u32 {
        self.appeals[check as usize]
    }

    /// Whether one of these columns was banned before any of them had joined the word.
    /// At least one must have joined.
    #[inline(always)]
    pub fn was_banned_first(&self, columns: &[u32]) -> bool {
        let (mut first_ban, mut first_member) = (FREE, FREE);
        for &column in columns {
            let status = self.status[column as usize];
            first_ban = first_ban.min(status);
            // This maps the members below all other columns.
            first_member = first_member.min(status ^ MEMBER);
        }
        first_ban <= first_member
    }

    /// Adds an entry in a free column to a word of less than [`MAX_WEIGHT`].
    #[inline(always)]
    pub fn push(&mut self, entry: Entry) {
        self.close(entry.0, MEMBER + self.weight() as u8);
        self.entries.push(entry);
    }

    /// Takes back the last entry, with every ban made since it was added.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Entry> {
        self.lift_bans();
        self.entries.pop().inspect(|&(column, _)| self.open(column))
    }

    /// Lifts the bans that were made at the present weight.
    #[inline(always)]
    pub fn lift_bans(&mut self) {
        while let Some(&column) = self.bans[..self.banned].last()
            && usize::from(self.status[column as usize]) == self.weight()
        {
            self.open(column);
            self.banned -= 1;
        }
    }

    /// Bans a column, if it is free.
    #[inline(always)]
    pub fn ban(&mut self, column: u32) {
        if self.is_free(column) {
            self.close(column, self.weight() as u8);
            self.bans[self.banned] = column;
            self.banned += 1;
        }
    }

    #[inline(always)]
    fn close(&mut self, column: u32, status: u8) {
        self.status[column as usize] = status;
        self.free[column as usize / 64] &= !(1 << (column % 64));
        let checks = self.columns.support(column as usize);
        checks.iter().for_each(|&check| self.appeals[check as usize] -= appeal(checks.len()));
    }

    #[inline(always)]
    fn open(&mut self, column: u32) {
        self.status[column as usize] = FREE;
        self.free[column as usize / 64] |= 1 << (column % 64);
        let checks = self.columns.support(column as usize);
        checks.iter().for_each(|&check| self.appeals[check as usize] += appeal(checks.len()));
    }
}
