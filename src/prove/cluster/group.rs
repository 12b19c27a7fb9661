//! Elements of the group of symmetries, written out as permutations.
//!
//! Each is a product of proven generators, so it is a symmetry. A large group is listed in part,
//! which weakens the cut that uses it and leaves it sound.

use mindist_kernels::Arena;

use super::orbits::Orbits;
use crate::prove::graph::Graph;
use crate::random::mix;

/// Limits on the list: its elements, and its entries (16 MiB).
const MOST_ELEMENTS: usize = 4096;
const MOST_ENTRIES: usize = 1 << 22;
/// Two elements that agree on so many columns are taken to be the same.
const PROBES: usize = 32;
/// The most elements that are noted for taking one column to its root.
const TO_ROOT: usize = 16;
const NO_ELEMENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Group<'a> {
    /// The permutations, end to end.
    pub entries: &'a [u32],
    /// For each column, the number of an element that takes its root to it.
    from_root: &'a [u32],
    /// For each column, the numbers of elements that take it to its root.
    to_root: &'a [[u32; TO_ROOT]],
}

impl<'a> Group<'a> {
    fn most_elements(graph: &Graph) -> usize {
        match graph.generators.len() {
            0 => 0,
            _ => MOST_ELEMENTS.min(MOST_ENTRIES / graph.length()),
        }
    }

    /// The arena words for a list of up to so many elements, with what making it borrows.
    fn words(length: usize, elements: usize) -> usize {
        Arena::words::<u32>(length)
            + Arena::words::<u32>(length * TO_ROOT)
            + Arena::words::<u32>(length * elements)
            + Arena::words::<u64>(2 * elements)
    }

    /// The arena words beyond which the list grows no longer.
    pub fn useful_words(graph: &Graph) -> usize {
        match Self::most_elements(graph) {
            0 | 1 => 0,
            elements => Self::words(graph.length(), elements),
        }
    }

    /// Lists as many elements as fit. `None` if that is the identity alone.
    pub fn new(graph: &Graph, orbits: &Orbits, arena: &mut Arena<'a>) -> Option<Self> {
        let (n, mut most) = (graph.length(), Self::most_elements(graph));
        while most > 0 && Self::words(n, most) > arena.capacity() {
            most /= 2;
        }
        if most < 2 {
            return None;
        }
        let count = {
            let mut trial = arena.scope();
            list_elements(graph, trial.take(n * most), trial.take(2 * most))
        };
        if count < 2 {
            return None;
        }
        let (entries, from_root) = (&*arena.take::<u32>(n * count), arena.take::<u32>(n));
        let (to_root, _) = arena.take::<u32>(n * TO_ROOT).as_chunks_mut::<TO_ROOT>();
        from_root.fill(NO_ELEMENT);
        to_root.fill([NO_ELEMENT; TO_ROOT]);
        for (element, images) in (0..).zip(entries.chunks_exact(n)) {
            for (column, (&image, &root)) in images.iter().zip(orbits.roots).enumerate() {
                if column == root as usize && from_root[image as usize] == NO_ELEMENT {
                    from_root[image as usize] = element;
                }
                if image == root
                    && let Some(slot) = to_root[column].iter_mut().find(|slot| **slot == NO_ELEMENT)
                {
                    *slot = element;
                }
            }
        }
        Some(Self { entries, from_root, to_root })
    }

    #[inline(always)]
    fn element(&self, number: u32) -> Option<&'a [u32]> {
        let n = self.from_root.len();
        (number != NO_ELEMENT).then(|| &self.entries[number as usize * n..][..n])
    }

    /// An element that takes the root of a column to that column, if one is listed.
    #[inline(always)]
    pub fn carrying_root_to(&self, column: u32) -> Option<&'a [u32]> {
        self.element(self.from_root[column as usize])
    }

    /// Some elements that take a column to its root.
    pub fn carrying_to_root(self, column: u32) -> impl Iterator<Item = &'a [u32]> {
        self.to_root[column as usize].iter().map_while(move |&number| self.element(number))
    }
}

/// Fills `entries` with products of the generators, shortest first, and returns how many there are.
/// `seen` is a hash table with twice as many slots as `entries` has room for elements.
fn list_elements(graph: &Graph, entries: &mut [u32], seen: &mut [u64]) -> usize {
    let n = graph.length();
    let probes = || (0..n).step_by(n.div_ceil(PROBES));
    seen.fill(0);
    insert(seen, probes().fold(0, |hash, column| mix(hash, column as u64)));
    (0..).zip(&mut entries[..n]).for_each(|(column, image)| *image = column);
    let (mut next, mut count) = (0, 1);
    while next < count {
        for generator in graph.generators.clone() {
            let (listed, free) = entries.split_at_mut(count * n);
            let Some(product) = free.get_mut(..n) else {
                return count;
            };
            let element = &listed[next * n..][..n];
            let image = |column: usize| generator[element[column] as usize];
            if insert(seen, probes().fold(0, |hash, column| mix(hash, image(column).into()))) {
                product.iter_mut().enumerate().for_each(|(column, slot)| *slot = image(column));
                count += 1;
            }
        }
        next += 1;
    }
    count
}

/// Adds a hash to a table that has an empty slot, and says whether it is new.
fn insert(table: &mut [u64], hash: u64) -> bool {
    let (mut slot, key) = ((hash >> 32) as usize % table.len(), hash | 1);
    while table[slot] != 0 && table[slot] != key {
        slot = (slot + 1) % table.len();
    }
    core::mem::replace(&mut table[slot], key) == 0
}
