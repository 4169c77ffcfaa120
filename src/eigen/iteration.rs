//! QR iteration, which with Gauss transforms is Rutishauser's LR iteration.

use std::ops::Range;

use crate::error::Result;
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE};
use crate::linalg::Rotation;

/// A·V = V·H, on the way to a Schur form.
pub struct Iterate<E> {
    pub h: Mat<E>,
    /// V, if it is wanted. Without it only the diagonal blocks of H are kept right.
    pub v: Option<Mat<E>>,
    /// The size of the smallest subdiagonal entry of the active block, after each step.
    pub history: Vec<f64>,
}

impl<E: Clone> Iterate<E> {
    pub fn new(h: Mat<E>, v: Option<Mat<E>>) -> Self {
        Self {
            h,
            v,
            history: Vec::new(),
        }
    }

    /// The rows and columns that a step on `block` must update.
    pub fn reach(&self, block: &Range<usize>) -> Range<usize> {
        if self.v.is_some() {
            0..self.h.rows
        } else {
            block.clone()
        }
    }

    /// The paper's step on a diagonal block: H − shift = Q·R, H ← R·Q + shift, V ← V·Q.
    pub fn step<A: Arithmetic<Elem = E>>(&mut self, ring: &A, block: Range<usize>, shift: &E) {
        let (reach, mut rotations) = (
            self.reach(&block),
            Vec::<Rotation<E>>::with_capacity(block.len()),
        );
        block
            .clone()
            .for_each(|i| self.h[(i, i)] = ring.sub(&self.h[(i, i)], shift));
        for j in block.start..reach.end {
            let column = &mut self.h.col_mut(j)[block.start..];
            rotations
                .iter()
                .enumerate()
                .for_each(|(i, rotation)| rotation.on_rows(ring, &mut column[i..i + 2]));
            if j + 1 < block.end {
                rotations.push(Rotation::clearing(
                    ring,
                    &mut column[j - block.start..][..2],
                ));
            }
        }
        for (j, rotation) in block.clone().zip(&rotations) {
            let [left, right] = self.h.cols_mut(j);
            rotation.on_columns(
                ring,
                &mut left[reach.start..j + 2],
                &mut right[reach.start..j + 2],
            );
            if let Some([left, right]) = self.v.as_mut().map(|v| v.cols_mut(j)) {
                rotation.on_columns(ring, left, right);
            }
        }
        block.for_each(|i| self.h[(i, i)] = ring.add(&self.h[(i, i)], shift));
    }

    /// Where the unreduced block that ends at `end` starts. A subdiagonal entry counts as zero if it
    /// is lost in the rounding of its neighbours or, once the iteration has stalled, of the matrix.
    fn block_start<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        end: usize,
        stalled: bool,
    ) -> usize {
        let rounding = ring.rounding();
        let floor = if stalled { 0.0 } else { rounding };
        for i in (1..end).rev() {
            let size = ring.size(&self.h[(i, i - 1)]);
            let neighbours = || {
                ring.size(&self.h[(i, i)])
                    .max(ring.size(&self.h[(i - 1, i - 1)]))
                    .max(floor)
            };
            if size == NEGLIGIBLE || (size < rounding + 16.0 && size <= rounding + neighbours()) {
                self.h[(i, i - 1)] = ring.zero();
                return i;
            }
        }
        0
    }

    /// Iterates on the last unreduced block until `advance` leaves it be, then on the one above.
    /// `advance` is told how many steps the block has had, and returns whether it made another.
    /// The result is the sizes of the blocks, top to bottom.
    pub fn deflate<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        mut advance: impl FnMut(&mut Self, Range<usize>, usize) -> Result<bool>,
    ) -> Result<Vec<usize>> {
        let (mut sizes, mut end) = (Vec::new(), self.h.rows);
        while end > 0 {
            let (mut start, mut steps) = (self.block_start(ring, end, false), 0);
            while end - start > 1 && advance(self, start..end, steps)? {
                let next = self.block_start(ring, end, steps > 20);
                let size = |i: usize| ring.size(&self.h[(i, i - 1)]);
                self.history.push(if next > start {
                    NEGLIGIBLE
                } else {
                    (start + 1..end).map(size).fold(f64::INFINITY, f64::min)
                });
                (start, steps) = (next, if next == start { steps + 1 } else { 0 });
            }
            sizes.push(end - start);
            end = start;
        }
        sizes.reverse();
        Ok(sizes)
    }
}
