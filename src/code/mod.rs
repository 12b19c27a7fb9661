//! A linear code: the user's matrix, and a systematic form of it.

mod check;
pub(crate) mod forms;
pub(crate) mod orbits;
mod quotient;
pub(crate) mod shifts;
pub(crate) mod sparse;
pub(crate) mod symmetry;
mod systematic;
pub(crate) mod twist;

use mindist_kernels::{Arena, Backend, Field, Kernels};

use crate::information_set::size::Size;
use crate::information_set::tableau::Tableau;
use crate::matrix::{View, block, matrix_words};
use crate::{Error, Matrix};

/// What a matrix says about its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The code is the row space.
    Generator,
    /// The code is the kernel.
    ParityCheck,
}

/// A linear code, ready for searches and proofs, which share it and never change it.
#[derive(Debug)]
pub struct Code<'a> {
    pub(crate) kernels: Kernels<'a>,
    pub(crate) base: Tableau<'a>,
    pub(crate) matrix: View<'a>,
    pub(crate) role: Role,
    /// The matrix after [`Kernels::rref_with_transform`], and the origins of its rows.
    reduced: View<'a>,
    origins: &'a [u32],
    pub(crate) subcode: Option<View<'a>>,
    subcode_dimension: usize,
    /// If this b is above one, every codeword is a row of words of the simplex code of dimension b,
    /// each of which starts with its b coordinates.
    pub(crate) block: usize,
}

impl<'a> Code<'a> {
    /// The `u64` words of workspace that [`Code::new`] needs for a matrix of any rank.
    pub const fn workspace_words(field: Field, role: Role, rows: usize, columns: usize) -> usize {
        let mut tableau = 0;
        let mut rank = 0;
        while rank <= rows && rank <= Size::new(field, columns, 0).length {
            let words = Tableau::words(Self::size_for(field, role, rank, columns));
            tableau = if words > tableau { words } else { tableau };
            rank += 1;
        }
        Arena::sum(&[
            Arena::OVERHEAD,
            Kernels::words(field),
            matrix_words(field, rows, columns),
            Arena::words::<u32>(rows),
            tableau,
        ])
    }

    pub(crate) const fn size_for(field: Field, role: Role, rank: usize, columns: usize) -> Size {
        match role {
            Role::Generator => Size::new(field, columns, rank),
            Role::ParityCheck => Size::new(field, columns, columns - rank),
        }
    }

    /// The code of a matrix, whose rows may be dependent or zero.
    pub fn new<S: AsRef<[u64]>>(
        matrix: &'a Matrix<S>,
        role: Role,
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        Self::of_view(matrix.0.view(), role, backend, workspace)
    }

    pub(crate) fn of_view(
        matrix: View<'a>,
        role: Role,
        backend: Backend,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (field, rows, n) = (matrix.field(), matrix.rows(), matrix.columns());
        Error::unless_room(Self::workspace_words(field, role, rows, n), workspace.len())?;
        let arena = &mut Arena::new(workspace);
        let kernels = Kernels::new(field, backend, arena);
        let mut reduced = block(field, rows, n, arena);
        reduced.copy_from(&matrix);
        let (columns, origins) = (arena.take(n), arena.take(rows));
        let rank = kernels.rref_with_transform(&mut reduced, columns, origins);
        append_free_columns(columns, rank);
        if role == Role::ParityCheck {
            columns.reverse();
        }
        let mut base = Tableau::with_columns(Self::size_for(field, role, rank, n), columns, arena);
        let reduced = reduced.freeze();
        systematic::fill(&mut base, &kernels, &reduced, role);
        Ok(Self {
            kernels,
            base,
            matrix,
            role,
            reduced,
            origins,
            subcode: None,
            subcode_dimension: 0,
            block: 1,
        })
    }

    /// The field.
    pub fn field(&self) -> Field {
        self.base.field()
    }

    /// The length, n.
    pub fn length(&self) -> usize {
        self.base.size.length
    }

    /// The dimension, less that of the excluded subcode: k of a classical or of a CSS code.
    ///
    /// If it is zero there is no word to find, and no distance.
    pub fn dimension(&self) -> usize {
        self.base.size.dimension - self.subcode_dimension
    }

    /// The parameters that the workspace of a search or a proof depends on.
    pub fn size(&self) -> Size {
        self.base.size
    }
}

/// Follows the `rank` increasing pivots at the front with every other column, in order.
fn append_free_columns(columns: &mut [u32], rank: usize) {
    let length = columns.len() as u32;
    let (pivots, free) = columns.split_at_mut(rank);
    let mut pivots = pivots.iter().peekable();
    let others = (0..length).filter(|column| pivots.next_if_eq(&column).is_none());
    free.iter_mut().zip(others).for_each(|(slot, column)| *slot = column);
}
