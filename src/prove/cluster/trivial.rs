//! Light *trivial* words of a binary code: codewords that do not count.
//!
//! They are the rows of the subcode, and whatever words of up to four columns a short search finds.
//! A circuit has no list of its stabilizers, but many such words. Any list of trivial words is
//! sound, so the search stops where its memory or its work runs out.

use mindist_kernels::{Arena, Field};

use super::cuts::MAX_WEIGHT;
use super::lookup::Lookup;
use crate::code::sparse::tanner::Tanner;
use crate::matrix::SparseView;
use crate::prove::graph::Graph;

const FOUND_WEIGHT: usize = 4;
/// Limits on the entries of the words found. Circuits of colour codes have 42 for each column.
const ENTRIES_PER_COLUMN: usize = 64;
const MOST_ENTRIES: usize = 1 << 22;
/// The lookups that the search may make: about a tenth of a second.
const MOST_LOOKUPS: usize = 1 << 25;

/// Sorted supports, end to end.
struct List<'a> {
    starts: &'a mut [u32],
    columns: &'a mut [u32],
    count: usize,
}

impl List<'_> {
    /// Adds a word, unless the list is full.
    fn push(&mut self, support: &[u32]) -> Option<()> {
        let start = self.starts[self.count] as usize;
        let slots = self.columns.get_mut(start..start + support.len())?;
        *self.starts.get_mut(self.count + 1)? = (start + support.len()) as u32;
        slots.copy_from_slice(support);
        slots.sort_unstable();
        self.count += 1;
        Some(())
    }
}

/// The rows of the subcode of which a cluster can hold half.
fn given_words<'a>(graph: &Graph<'a>) -> impl Iterator<Item = &'a [u32]> {
    let rows = graph.subcode.into_iter();
    let supports = rows.flat_map(|rows| (0..rows.rows()).map(move |row| rows.support(row)));
    supports.filter(|support| (1..=2 * MAX_WEIGHT).contains(&support.len()))
}

/// The most words and entries in the list, with or without the search.
pub(super) fn capacity(graph: &Graph, is_searched: bool) -> (usize, usize) {
    let found = usize::from(is_searched) * MOST_ENTRIES.min(ENTRIES_PER_COLUMN * graph.length());
    let given = given_words(graph).map(<[u32]>::len);
    given.fold((found / 3, found), |(words, entries), weight| (words + 1, entries + weight))
}

pub(super) fn words(graph: &Graph, is_searched: bool) -> usize {
    let (words, entries) = capacity(graph, is_searched);
    Arena::words::<u32>(words + 1)
        + Arena::words::<u32>(entries)
        + Tanner::arena_words(2, graph.length(), entries)
}

/// The list, with a row for each word. The search is made if there is a `lookup`.
pub(super) fn list<'a>(graph: &Graph, lookup: Option<Lookup>, arena: &mut Arena<'a>) -> Tanner<'a> {
    let (words, entries) = capacity(graph, lookup.is_some());
    let mut list = List { starts: arena.take(words + 1), columns: arena.take(entries), count: 0 };
    list.starts[0] = 0;
    // Given words are light or heavy, so that those which the search finds again can be left out.
    let is_heavy = |support: &&[u32]| support.len() > FOUND_WEIGHT;
    given_words(graph).filter(is_heavy).for_each(|support| _ = list.push(support));
    let found = lookup.and_then(|lookup| {
        let mut search = Search { graph, lookup, list: &mut list, lookups: MOST_LOOKUPS };
        (0..graph.length() as u32).try_for_each(|column| search.words_from(column))
    });
    if found.is_none() {
        given_words(graph).filter(|word| !is_heavy(word)).for_each(|word| _ = list.push(word));
    }
    let List { starts, columns, count } = list;
    let (starts, columns) = (&starts[..=count], &columns[..starts[count] as usize]);
    Tanner::new(SparseView::trusted(Field::GF2, graph.length(), starts, columns, &[]), arena)
}

struct Search<'s, 'a> {
    graph: &'s Graph<'s>,
    lookup: Lookup<'s>,
    list: &'s mut List<'a>,
    lookups: usize,
}

impl Search<'_, '_> {
    /// Lists the trivial words whose least column is `a`. `None` if it had to stop.
    fn words_from(&mut self, a: u32) -> Option<()> {
        let Some(&check) = self.graph.checks_of(a).first() else {
            return Some(());
        };
        let row = self.graph.columns_of(check);
        for &b in row.iter().filter(|&&b| b > a) {
            // A word with several more columns in that check is listed under the least of them.
            let may_follow = |c: u32| c > a && (c > b || row.binary_search(&c).is_err());
            self.extend(&[a, b], &may_follow)?;
        }
        Some(())
    }

    /// Lists the trivial words that extend `word` by columns which `may_follow`.
    fn extend(&mut self, word: &[u32], may_follow: &impl Fn(u32) -> bool) -> Option<()> {
        let Some(check) = self.failed_check(word) else {
            let is_trivial = !self.graph.is_outside(word.iter().map(|&column| (column, 1)));
            return if is_trivial { self.list.push(word) } else { Some(()) };
        };
        if word.len() == FOUND_WEIGHT {
            return Some(());
        }
        let row = self.graph.columns_of(check);
        self.lookups = self.lookups.checked_sub(row.len() + self.graph.checks.heaviest_column)?;
        let hash = word.iter().fold(0, |hash, &column| hash ^ self.lookup.hash(column));
        let mut longer = [0; FOUND_WEIGHT];
        longer[..word.len()].copy_from_slice(word);
        for &column in row {
            let hash = hash ^ self.lookup.hash(column);
            let may_end = match word.len() + 1 {
                FOUND_WEIGHT => hash == 0,
                _ => self.lookup.may_take_one_column(hash),
            };
            if may_end && may_follow(column) && !word.contains(&column) {
                longer[word.len()] = column;
                self.extend(&longer[..=word.len()], may_follow)?;
            }
        }
        Some(())
    }

    /// A check that holds an odd number of these columns.
    fn failed_check(&self, word: &[u32]) -> Option<u32> {
        let checks = |column: &u32| self.graph.checks_of(*column);
        let holding = |check| word.iter().filter(move |c| checks(c).binary_search(check).is_ok());
        word.iter().flat_map(checks).find(|&check| holding(check).count() % 2 == 1).copied()
    }
}
