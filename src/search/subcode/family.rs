//! The families of subcodes, and how a job draws a member of one.

use mindist_kernels::Arena;

use super::classes::Classes;
use super::group::Group;
use super::window;
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::code::symmetry::{divisors, gcd};
use crate::random::{DefaultRng, below};

/// A family of subcodes. Each job draws one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SubcodeFamily {
    /// Fixed by a block shift of this order.
    Fixed { order: u32 },
    /// Fixed up to a constant by a constacyclic or quasi-twisted shift of this order.
    Twisted { order: u32 },
    /// Fixed by a subgroup whose largest orbit has from `least` up to `beyond` columns.
    Subgroup { least: u32, beyond: u32 },
    /// Supported on one of so many consecutive blocks.
    Block { parts: u32 },
    /// Supported on one residue class of the column numbers.
    Interleaved { parts: u32 },
    /// Supported on a random choice of one in so many orbits of the symmetries.
    Orbits { one_in: u32 },
    /// Supported on a window of so many columns.
    Window { shape: WindowShape, columns: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WindowShape {
    /// Consecutive columns.
    Stretch,
    /// The nearest columns to one, in the Tanner graph.
    Neighbourhood,
    /// One of the code's own windows, such as a round of a circuit.
    Given,
}

/// The most families that the symmetries and the numbering of the columns give.
pub(crate) const MAX_STRUCTURED: usize = 24;

/// Each size is about half as large again as the last, so that subgroups of different orders
/// seldom share a family.
const ORBIT_SIZES: [u32; 13] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 72, 128, u32::MAX];

/// The work of drawing one element of a group, for each column.
const ELEMENT_WORK: u64 = 60;

impl SubcodeFamily {
    /// The families that the symmetries and the numbering of the columns suggest.
    pub fn structured(
        length: usize,
        group: &Group,
        largest_orbit: u32,
    ) -> impl Iterator<Item = Self> {
        let n = length as u32;
        let has_graph = !group.listed.is_empty();
        let is_order = move |&order: &u32| {
            let rest =
                group.shifts.iter().fold(order, |rest, shift| rest / gcd(rest, shift.order()));
            rest == 1 && !has_graph
        };
        let fixed = (2..=(n / 3).min(1024)).filter(is_order).map(|order| Self::Fixed { order });
        let twisted = group.twisted.into_iter().flat_map(|shift| divisors(shift.cycle));
        let twisted = twisted.filter(move |&order| (2..=n / 3).contains(&order));
        let subgroups = ORBIT_SIZES
            .windows(2)
            .filter(move |sizes| has_graph && sizes[0] <= largest_orbit.min(n / 6))
            .map(|sizes| Self::Subgroup { least: sizes[0], beyond: sizes[1] });
        let parts = divisors(n).filter(move |&parts| parts > 1 && 4 * parts <= n).take(3);
        let supports = parts.flat_map(|parts| [Self::Block { parts }, Self::Interleaved { parts }]);
        let half = (!group.is_trivial()).then_some(Self::Orbits { one_in: 2 });
        let few = (has_graph && 4 * largest_orbit <= n).then_some(Self::Orbits { one_in: 4 });
        let symmetric = subgroups.chain(twisted.map(|order| Self::Twisted { order })).chain(fixed);
        supports.chain(half).chain(few).chain(symmetric).take(MAX_STRUCTURED)
    }

    /// About how many times shorter than the code its members are.
    pub fn shrinkage(self, length: usize) -> usize {
        match self {
            Self::Fixed { order } | Self::Twisted { order } => order as usize,
            Self::Subgroup { least, .. } => least as usize,
            Self::Block { parts } | Self::Interleaved { parts } => parts as usize,
            Self::Orbits { one_in } => one_in as usize,
            Self::Window { columns, .. } => length.div_ceil(columns as usize),
        }
    }

    pub fn is_window(self) -> bool {
        matches!(self, Self::Window { .. })
    }

    /// Whether, in a dense code, a member is worth searching only if it is larger than chance would make it.
    ///
    /// Any code has subcodes on part of its columns, and most are no sign of structure.
    pub fn needs_excess(self) -> bool {
        matches!(self, Self::Block { .. } | Self::Interleaved { .. } | Self::Orbits { .. })
    }

    /// The arena words that [`SubcodeFamily::draw`] borrows.
    pub fn scratch_words(forms: Forms) -> usize {
        let list = Arena::words::<u32>(forms.size().length);
        forms.sparse().map_or(list, |code| 3 * list + Arena::words::<u32>(code.checks.checks()))
    }

    /// Draws a member into `classes`, and returns the work beyond what every draw takes.
    pub fn draw(
        self,
        forms: Forms,
        group: &Group,
        rng: &mut DefaultRng,
        classes: &mut Classes,
        arena: &mut Arena,
    ) -> u64 {
        let n = forms.size().length;
        let (columns, scratch) = (0..n as u32, arena.take::<u32>(n));
        match self {
            Self::Fixed { order } => group.draw_cyclic(order, rng, classes, scratch),
            Self::Twisted { order } => group.draw_twisted(order, forms.kernels(), rng, classes),
            Self::Subgroup { least, beyond } => {
                let scratch = [scratch, arena.take(n), arena.take(n)];
                let draws = group.draw_subgroup(least..beyond, rng, classes, scratch);
                return ELEMENT_WORK * (draws * n) as u64;
            }
            Self::Block { parts } => {
                let chosen = below(rng, parts as usize) as u32;
                classes.restrict_to(columns.filter(|column| column / (n as u32 / parts) == chosen));
            }
            Self::Interleaved { parts } => {
                let chosen = below(rng, parts as usize) as u32;
                classes.restrict_to(columns.filter(|column| column % parts == chosen));
            }
            Self::Orbits { one_in } => {
                let lots = scratch;
                group.label_orbits(lots);
                // An orbit's label is its least column, so it draws its lot before its other members.
                for column in 0..n {
                    let least = lots[column] as usize;
                    lots[column] = if least == column {
                        below(rng, one_in as usize) as u32
                    } else {
                        lots[least]
                    };
                }
                classes.restrict_to(columns.filter(|&column| lots[column as usize] == 1));
            }
            Self::Window { shape, columns } => match forms.sparse() {
                Some(code) => {
                    shape.draw(code, rng, &mut scratch[..columns as usize], classes, arena)
                }
                None => classes.clear(),
            },
        }
        0
    }
}

impl WindowShape {
    /// Draws a window of at most as many columns as `list` holds.
    fn draw(
        self,
        code: &SparseCode,
        rng: &mut DefaultRng,
        list: &mut [u32],
        classes: &mut Classes,
        arena: &mut Arena,
    ) {
        let (graph, n) = (&code.checks, code.length());
        let counts = arena.take(graph.checks());
        let length = match (self, code.windows) {
            (Self::Given, Some(windows)) => {
                let all = (0..windows.rows()).map(|row| windows.support(row));
                let mut fitting = all.filter(|columns| columns.len() <= list.len());
                let choice = below(rng, fitting.clone().count());
                let columns = fitting.nth(choice).unwrap_or(&[]);
                list[..columns.len()].copy_from_slice(columns);
                columns.len()
            }
            (Self::Neighbourhood, _) => {
                window::neighbourhood(graph, below(rng, n), list, classes.labels, counts)
            }
            _ => {
                // Stretches run round the end, so that every column is in as many as any other.
                let start = below(rng, n);
                (start..).zip(&mut *list).for_each(|(column, slot)| *slot = (column % n) as u32);
                list.len()
            }
        };
        window::open(graph, &mut list[..length], counts, classes);
    }
}
