//! Weights that count blocks of coordinates, as Hamming weights.
//!
//! Each block of b coordinates over GF(q) is replaced by its dot products with all the *points* of
//! the projective space. That is a word of the simplex code, whose nonzero words all have weight
//! q^(b-1). For a qubit it writes (x, z) as (x, z, x + z).

use std::vec;
use std::vec::Vec;

use super::algebra::{Sparse, map_rows};
use crate::matrix::check_sparse_limits;
use crate::sorting::sort_by_number;
use crate::{AnyMatrix, Error, Field, Matrix};

/// A vector of `blocks` blocks has coordinate j of block i at `j * blocks + i`, as [X | Z] has.
/// Its image has the points of each block side by side.
#[derive(Debug)]
pub(super) struct Simplex {
    field: Field,
    blocks: usize,
    /// The vectors whose first nonzero coordinate is one, with the unit vectors first.
    points: Vec<Vec<u16>>,
}

impl Simplex {
    /// The field has at most 65,536 elements, and either `size` is 2 or the same holds for a block.
    pub fn new(field: Field, size: usize, blocks: usize) -> Result<Self, Error> {
        let q = field.order();
        let mut points = Vec::new();
        for first in 0..size {
            for rest in 0..q.pow((size - 1 - first) as u32) {
                let digits = (0..).map(|place| (rest / q.pow(place) % q) as u16);
                let point = vec![0; first].into_iter().chain([1]).chain(digits);
                points.push(point.take(size).collect::<Vec<_>>());
            }
        }
        let is_unit = |point: &[u16]| point.iter().filter(|&&entry| entry != 0).count() <= 1;
        sort_by_number(&mut points, |point| u64::from(!is_unit(point)));
        check_sparse_limits(0, blocks.saturating_mul(points.len()), 0)?;
        Ok(Self { field, blocks, points })
    }

    /// The coordinates of a block.
    pub fn size(&self) -> usize {
        self.points[0].len()
    }

    /// The weight of the image of a nonzero block.
    pub fn scale(&self) -> u32 {
        self.field.order().pow(self.size() as u32 - 1)
    }

    fn length(&self) -> usize {
        self.blocks * self.points.len()
    }

    /// The image of each row.
    pub fn encode(&self, rows: &Sparse) -> Result<Sparse, Error> {
        map_rows(rows, self.length(), |row| rows.row(row).flat_map(|entry| self.terms(entry)))
    }

    /// The same in packed form. It is refused before any work if it is too large.
    pub fn encode_densely(&self, rows: &Sparse) -> Result<AnyMatrix, Error> {
        let mut image = Matrix::zeros(self.field, rows.rows(), self.length())?;
        for row in 0..rows.rows() {
            for (column, value) in rows.row(row).flat_map(|entry| self.terms(entry)) {
                image.0.set(row, column, self.field.add(image.0.get(row, column), value));
            }
        }
        Ok(image.into())
    }

    /// What one coordinate adds to the image.
    fn terms(&self, (column, value): (usize, u16)) -> impl Iterator<Item = (usize, u16)> {
        let (coordinate, block) = (column / self.blocks, column % self.blocks);
        let products =
            self.points.iter().map(move |point| self.field.mul(value, point[coordinate]));
        (block * self.points.len()..).zip(products).filter(|&(_, product)| product != 0)
    }

    /// The vector of which this is the image.
    pub fn decode(&self, image: &[u16]) -> Vec<u16> {
        let coordinate = |j| image.iter().skip(j).step_by(self.points.len()).copied();
        (0..self.size()).flat_map(coordinate).collect()
    }

    /// The vector that is the sum of the points with these coefficients.
    ///
    /// It is orthogonal to a row exactly if the coefficients are orthogonal to the row's image.
    pub fn sum(&self, coefficients: &[u16]) -> Vec<u16> {
        let mut vector = vec![0; self.size() * self.blocks];
        for (column, &factor) in coefficients.iter().enumerate().filter(|entry| *entry.1 != 0) {
            let (block, point) = (column / self.points.len(), column % self.points.len());
            for (entry, &term) in
                vector[block..].iter_mut().step_by(self.blocks).zip(&self.points[point])
            {
                *entry = self.field.add(*entry, self.field.mul(factor, term));
            }
        }
        vector
    }

    /// Rows that span the coefficients whose [`Simplex::sum`] is in the span of `rows`, for blocks
    /// of two. Each of `rows` takes one point in each of its blocks, and so stays as light.
    pub fn preimage(&self, rows: &Sparse) -> Result<Sparse, Error> {
        let (field, count) = (self.field, self.points.len());
        let mut entries = Vec::new();
        for row in 0..rows.rows() {
            let mut placed: Vec<_> =
                rows.row(row).map(|(at, v)| (at % self.blocks, at, v)).collect();
            sort_by_number(&mut placed, |&(block, ..)| block as u64);
            for block in placed.chunk_by(|a, b| a.0 == b.0) {
                let (index, column, value) = block[0];
                // The point (1, a) is at place a + 1.
                let ratio = |z| field.mul(z, field.inv(value).unwrap_or(0));
                let point =
                    block.get(1).map_or(column / self.blocks, |z| 1 + usize::from(ratio(z.2)));
                entries.push((row, index * count + point, value));
            }
        }
        let relations =
            (0..self.blocks).flat_map(|block| (2..count).map(move |point| (block, point)));
        for (row, (block, point)) in (rows.rows()..).zip(relations) {
            let terms = [(0, 1), (1, self.points[point][1]), (point, field.sub(0, 1))];
            entries.extend(terms.map(|(point, value)| (row, block * count + point, value)));
        }
        Sparse::from_entries(field, rows.rows() + self.blocks * (count - 2), self.length(), entries)
    }
}
