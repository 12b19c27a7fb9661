//! What a search works out about a code before its first job. Every worker shares it.

use mindist_kernels::Arena;

use super::beam::{self, chains::Chains};
use super::impulse::{self, Walks};
use super::job::Kind;
use super::options::Strategy;
use super::subcode::family::{SubcodeFamily, WindowShape};
use super::subcode::folding::{Folding, shape_for, with_digests};
use super::subcode::group::{Group, largest_orbit};
use crate::code::forms::Forms;
use crate::code::sparse::SparseCode;
use crate::code::{symmetry, twist};
use crate::error::Error;
use crate::information_set::size::Size;

/// The sizes of windows. The largest is eliminated in about a tenth of a second over GF(2).
const WINDOWS: [usize; 3] = [256, 1024, 4096];
/// A given window is narrow if the widest is this many times as wide: one round of a circuit, not two.
const NARROW: usize = 3;

/// Past so many entries, a batch of belief propagation is too slow for `Auto` to wait for.
const MAX_IMPULSE_ENTRIES: usize = 1 << 17;

/// The five plain methods and eight kinds of window.
pub(super) const MAX_METHODS: usize = 13;
type Kinds = heapless::Vec<Kind, MAX_METHODS>;

#[derive(Clone, Debug)]
pub(crate) struct Structure<'a> {
    pub(super) forms: Forms<'a>,
    pub(super) group: Group<'a>,
    largest_orbit: u32,
    pub(super) chains: Option<Chains<'a>>,
}

/// The work of drawing a subcode, for each column of the code.
const DENSE_DRAW_WORK: u64 = 300;
const SPARSE_DRAW_WORK: u64 = 20;

pub(super) fn draw_work(forms: Forms) -> u64 {
    let each = if forms.sparse().is_some() { SPARSE_DRAW_WORK } else { DENSE_DRAW_WORK };
    each * forms.size().length as u64
}

/// The sparse form, if beam and impulse can use it.
fn binary_graph(forms: Forms<'_>) -> Option<&SparseCode<'_>> {
    forms.sparse().filter(|code| code.field().order() == 2)
}

/// The most columns in a window.
pub(super) fn widest_window(code: &SparseCode) -> usize {
    // An element of a larger field takes eight times the room of a bit.
    let usual = if code.field().order() == 2 { WINDOWS[2] } else { WINDOWS[1] };
    code.length().min(usual.max(widest_given(code)))
}

fn given_widths<'a>(code: &SparseCode<'a>) -> impl Iterator<Item = usize> + use<'a> {
    code.windows.into_iter().flat_map(|list| (0..list.rows()).map(move |row| list.span(row).len()))
}

fn widest_given(code: &SparseCode) -> usize {
    given_widths(code).max().unwrap_or(0)
}

/// The code's own windows. The narrow ones are a family of their own, or else the wide ones would
/// take nearly all the work.
fn given_windows(code: &SparseCode) -> impl Iterator<Item = SubcodeFamily> + use<> {
    let widest = widest_given(code);
    let narrow = given_widths(code).filter(|width| NARROW * width <= widest).max().unwrap_or(0);
    let sizes = [narrow, widest].into_iter().filter(|&columns| columns > 0);
    sizes
        .map(|columns| SubcodeFamily::Window { shape: WindowShape::Given, columns: columns as u32 })
}

/// The size of a tableau that can hold the code if it has a dense form, or else any window.
pub(super) fn tableau_size(forms: Forms) -> Size {
    match (forms.dense(), forms.sparse()) {
        (None, Some(code)) => {
            let columns = widest_window(code);
            shape_for(with_digests(code.size()), columns, columns)
        }
        _ => forms.size(),
    }
}

/// The likely shape of the elimination for a member of a family.
pub(super) fn folding_shape(forms: Forms, family: SubcodeFamily) -> Size {
    let size = forms.size();
    let shrinkage = family.shrinkage(size.length);
    let classes = size.length / shrinkage;
    match (forms.sparse(), family) {
        (None, _) => shape_for(size, classes, size.redundancy()),
        (Some(code), SubcodeFamily::Window { columns, .. }) => {
            // A window meets more than its share of the checks, at its border.
            let checks = code.checks.checks().min(2 * code.checks.checks() / shrinkage);
            shape_for(with_digests(size), columns as usize, checks)
        }
        (Some(code), _) => shape_for(with_digests(size), classes, code.checks.checks()),
    }
}

/// The table words without which this strategy cannot run on the sparse form.
pub(super) fn least_sparse_tables(forms: Forms, strategy: Strategy) -> usize {
    let Some(code) = forms.sparse() else { return 0 };
    let columns = code.length().min(WINDOWS[0]);
    let window = folding_words(forms, shape_for(with_digests(code.size()), columns, columns));
    match strategy {
        Strategy::Beam => beam::least_words(code.length()),
        Strategy::Impulse => impulse::table_words(&code.checks) + window,
        _ => window,
    }
}

/// The table words beyond which collisions gain little: they outgrow the cache.
#[cfg(feature = "std")]
pub(crate) const COLLISION_TABLES: usize = 1 << 18;

/// The table words beyond which a search gains little.
#[cfg(feature = "std")]
pub(crate) fn useful_tables(forms: Forms, strategy: Strategy) -> usize {
    let size = forms.size();
    // The longest subcodes are those that an involution fixes, with a few columns that it does not move.
    let classes = size.length / 2 + size.length / 16;
    let checks = forms.sparse().map_or(size.redundancy(), |code| code.checks.checks());
    let half = forms.dense().map_or(0, |_| folding_words(forms, shape_for(size, classes, checks)));
    COLLISION_TABLES.max(half).max(useful_sparse_tables(forms, strategy))
}

#[cfg(feature = "std")]
fn useful_sparse_tables(forms: Forms, strategy: Strategy) -> usize {
    let Some(code) = forms.sparse() else { return 0 };
    let columns = widest_window(code);
    let checks = code.checks.checks().min(2 * columns);
    let window = folding_words(forms, shape_for(with_digests(code.size()), columns, checks));
    let has_impulse = strategy == Strategy::Impulse || suits_impulse(forms);
    let impulse = if has_impulse { impulse::table_words(&code.checks) } else { 0 };
    beam::useful_words(code.length()).max(impulse + window)
}

fn suits_impulse(forms: Forms) -> bool {
    binary_graph(forms).is_some_and(|code| code.checks.rows.entries() <= MAX_IMPULSE_ENTRIES)
}

/// The table words for drawing a subcode and for eliminating a matrix of this shape.
fn folding_words(forms: Forms, shape: Size) -> usize {
    let slots = forms.sparse().map_or(0, |code| Arena::words::<u32>(code.checks.checks()));
    SubcodeFamily::scratch_words(forms).max(slots + Folding::arena_words(shape))
}

/// Refuses a strategy that cannot work on the forms at hand.
pub(crate) fn check_strategy(forms: Forms, strategy: Strategy) -> Result<(), Error> {
    match strategy {
        Strategy::Beam | Strategy::Impulse if binary_graph(forms).is_none() => {
            Err(Error::Option("beam and impulse need the parity checks of a binary code"))
        }
        Strategy::Collision if forms.dense().is_none() => {
            Err(Error::Option("collision search needs a dense matrix"))
        }
        _ => Ok(()),
    }
}

impl<'a> Structure<'a> {
    /// The arena words that it borrows for a dense code.
    pub const fn dense_words(size: Size) -> usize {
        symmetry::scratch_words(size)
    }

    /// The arena words that it keeps or borrows.
    pub fn arena_words(forms: Forms) -> usize {
        let dense = forms.dense().map_or(0, |code| Self::dense_words(code.size()));
        let chains = binary_graph(forms).map_or(0, |code| Chains::arena_words(&code.checks));
        let orbits = forms.sparse().map_or(0, |code| 2 * Arena::words::<u32>(code.length()));
        Arena::sum(&[dense, chains, orbits])
    }

    pub fn new(forms: Forms<'a>, strategy: Strategy, arena: &mut Arena<'a>) -> Self {
        let (mut group, mut largest, n) = (Group::default(), 1, forms.size().length);
        let has_beam = matches!(strategy, Strategy::Auto | Strategy::Beam);
        let chains = binary_graph(forms).filter(|_| has_beam).map(|code| Chains::new(code, arena));
        if let (Strategy::Auto, Some(code)) = (strategy, forms.dense()) {
            let checks = forms.sparse().map(|sparse| sparse.checks.rows);
            group.shifts = symmetry::detect(code, checks, arena);
            group.twisted = twist::detect(code, arena);
        }
        if let (Strategy::Auto, Some(code)) = (strategy, forms.sparse()) {
            group.listed = code.generators;
            let scratch = &mut arena.scope();
            let labels = scratch.take(n);
            group.label_orbits(labels);
            largest = largest_orbit(labels, scratch.take(n));
        }
        Self { forms, group, largest_orbit: largest, chains }
    }

    /// The methods that search the whole code under this strategy, in so many table words.
    pub(super) fn methods(&self, strategy: Strategy, tables: usize) -> Kinds {
        let forms = self.forms;
        let wants = |own: Strategy| strategy == own || strategy == Strategy::Auto;
        let fits = |own: Strategy| least_sparse_tables(forms, own) <= tables;
        let has_dense_form = forms.dense().is_some();
        let mut kinds = Kinds::new();
        if wants(Strategy::Beam) && self.chains.is_some() && fits(Strategy::Beam) {
            kinds.extend([Kind::Beam]);
        }
        if wants(Strategy::Walk) && has_dense_form {
            kinds.extend([Kind::Walk]);
        }
        if wants(Strategy::Collision) && has_dense_form {
            kinds.extend([Kind::Collision]);
        }
        let wants_impulse =
            strategy == Strategy::Impulse || (strategy == Strategy::Auto && suits_impulse(forms));
        if wants_impulse && fits(Strategy::Impulse) {
            kinds.extend([Kind::Impulse(Walks::Few), Kind::Impulse(Walks::Many)]);
        }
        if let Some(code) = forms.sparse().filter(|_| wants(Strategy::Walk)) {
            // Without a dense form, windows stand in for the walk.
            if !has_dense_form {
                kinds.extend(self.windows(tables).into_iter().map(Kind::Subcodes));
            }
            kinds.extend(given_windows(code).map(Kind::Subcodes));
        }
        kinds
    }

    /// The families of subcodes that `Auto` tries besides.
    pub(super) fn subcodes(&self, tables: usize) -> impl Iterator<Item = Kind> {
        let (forms, n) = (self.forms, self.forms.size().length);
        let fits = move |&family: &SubcodeFamily| {
            let shape = folding_shape(forms, family);
            folding_words(forms, shape) <= tables && shape.dimension <= self.most_classes()
        };
        let structured = SubcodeFamily::structured(n, &self.group, self.largest_orbit).filter(fits);
        let is_part =
            move |family: &SubcodeFamily| forms.dense().is_some() && family.shrinkage(n) > 3;
        structured.chain(self.windows(tables).into_iter().filter(is_part)).map(Kind::Subcodes)
    }

    /// The length of the longest subcode that a worker's tableau holds.
    pub(super) fn most_classes(&self) -> usize {
        match (self.forms.dense(), self.forms.sparse()) {
            (None, Some(code)) => widest_window(code),
            _ => self.forms.size().length,
        }
    }

    /// The windows whose elimination fits the tables. The smallest always do.
    fn windows(&self, tables: usize) -> heapless::Vec<SubcodeFamily, { 2 * WINDOWS.len() }> {
        let (forms, widest) = (self.forms, self.forms.sparse().map_or(0, widest_window));
        let mut families = heapless::Vec::new();
        let mut previous = 0;
        for size in WINDOWS {
            if previous >= widest {
                break;
            }
            for shape in [WindowShape::Neighbourhood, WindowShape::Stretch] {
                let family = SubcodeFamily::Window { shape, columns: size.min(widest) as u32 };
                if previous == 0 || folding_words(forms, folding_shape(forms, family)) <= tables {
                    families.extend([family]);
                }
            }
            previous = size;
        }
        families
    }
}
