//! Excluding a subcode, as the distance of a quantum code does.

use mindist_kernels::Arena;

use super::{Code, Role, Size, append_free_columns};
use crate::information_set::tableau::Tableau;
use crate::matrix::{Block, View, block, matrix_words, nonzero_columns};
use crate::{Error, Matrix};

impl<'a> Code<'a> {
    /// The `u64` words of workspace that [`Code::outside`] needs for a subcode of so many rows.
    pub const fn outside_words(size: Size, subcode_rows: usize) -> usize {
        Arena::sum(&[
            Arena::OVERHEAD,
            matrix_words(size.field, 1, size.width()),
            matrix_words(size.field, subcode_rows, size.dimension),
            Arena::words::<u32>(size.length),
            Tableau::words(size.outside(1)),
        ])
    }

    /// Excludes the row space of `subcode`: from here on, only words outside it count.
    ///
    /// For a CSS code, dZ is the distance of the kernel of Hx outside the row space of Hz.
    pub fn outside<S: AsRef<[u64]>>(
        self,
        subcode: &'a Matrix<S>,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        self.outside_view(subcode.0.view(), workspace)
    }

    pub(crate) fn outside_view(
        self,
        subcode: View<'a>,
        workspace: &'a mut [u64],
    ) -> Result<Self, Error> {
        let (size, field) = (self.size(), self.field());
        if self.subcode.is_some() {
            return Err(Error::Option("only one subcode can be excluded"));
        }
        if subcode.field() != field {
            return Err(Error::DifferentFields { code: field, subcode: subcode.field() });
        }
        Error::unless_length(size.length, subcode.columns())?;
        Error::unless_room(Self::outside_words(size, subcode.rows()), workspace.len())?;
        let arena = &mut Arena::new(workspace);
        let mut sum = block(field, 1, size.width(), arena);
        let mut messages = block(field, subcode.rows(), size.dimension, arena);
        let places = arena.take(size.length);
        self.base.invert_columns(places);
        for row in 0..subcode.rows() {
            let word = |column| subcode.get(row, column);
            sum.reset(1, size.width());
            for column in nonzero_columns(&self.kernels, &subcode, row) {
                let place = places[column] as usize;
                self.base.add_syndrome(&self.kernels, &mut sum, 0, place, word(column));
                if place < size.dimension {
                    messages.set(row, place, word(column));
                }
            }
            if self.kernels.weight(sum.row(0), size.redundancy()) != 0 {
                let by_checks = self.role == Role::ParityCheck;
                let check = by_checks.then(|| self.failed_check(word)).flatten();
                return Err(Error::NotSubcode { row, check });
            }
        }
        let order = &mut places[..size.dimension];
        let rank = self.kernels.rref(&mut messages, order);
        append_free_columns(order, rank);
        let base = self.tagged(size.outside(rank), &messages, order.split_at(rank), arena);
        Ok(Self { base, subcode: Some(subcode), subcode_dimension: rank, ..self })
    }

    /// The base with tags: a basis of the functionals that vanish on the reduced `messages`.
    fn tagged(
        &self,
        size: Size,
        messages: &Block,
        (pivots, free): (&[u32], &[u32]),
        arena: &mut Arena<'a>,
    ) -> Tableau<'a> {
        let mut base = Tableau::new(size, arena);
        base.reset(size).copy_from_slice(self.base.columns());
        for row in 0..size.dimension {
            for slot in nonzero_columns(&self.kernels, &self.base.matrix, row) {
                base.matrix.set(row, slot, self.base.matrix.get(row, slot));
            }
        }
        for (column, &free) in (size.first_tag()..).zip(&free[..size.tags]) {
            base.matrix.set(free as usize, column, 1);
            for (row, &pivot) in pivots.iter().enumerate() {
                let entry = self.kernels.tables().neg(messages.get(row, free as usize));
                base.matrix.set(pivot as usize, column, entry);
            }
        }
        base
    }
}
