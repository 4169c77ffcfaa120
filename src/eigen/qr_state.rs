//! A Hessenberg matrix under QR steps, which with Gauss transforms are Rutishauser's LR steps.
//!
//! The step and the test for a split serve every field. The shifts belong to each geometry.

use std::ops::Range;

use crate::error::{ErrorKind, Result};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE};
use crate::linalg::{Reduction, Rotation};
use crate::options::Options;

/// Within a column each rotation waits for the last, but several columns overlap in the processor.
const COLUMNS_SIDE_BY_SIDE: usize = 8;

/// A block that has not split after so many steps has stalled.
const STALLING_STEPS: usize = 20;

/// No entry is 2¹⁶ times the largest that the matrix began with. So an entry that is so many bits
/// above the rounding of the matrix is not lost in that of its neighbours either.
const MAX_GROWTH_BITS: f64 = 16.0;

/// A·V = V·H, on the way to a Schur form. Its blocks are finished from the bottom up.
pub struct QrState<E> {
    pub h: Mat<E>,
    /// V, if it is wanted. Without it only the diagonal blocks of H are kept right.
    pub v: Option<Mat<E>>,
    /// The size of the smallest subdiagonal entry of the active block, after each step.
    pub history: Vec<f64>,
    /// The diagonal blocks that are final, bottom to top.
    finished: Vec<Range<usize>>,
}

/// What a subdiagonal entry must be lost in the rounding of, to count as zero.
#[derive(Clone, Copy)]
enum Beside {
    Neighbours,
    Matrix,
}

impl<E: Clone + Send + Sync> QrState<E> {
    pub fn new(h: Mat<E>, v: Option<Mat<E>>) -> Self {
        Self {
            h,
            v,
            history: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// Starts from the Hessenberg form of `a`, and keeps V.
    pub fn with_basis<A: Arithmetic<Elem = E>>(ring: &A, a: Mat<E>) -> Self {
        let n = a.rows;
        let Reduction { q, h } = Reduction::consuming(ring, a);
        Self::new(h, Some(q.columns(ring, 0..n)))
    }

    /// The rows and columns that a step on `block` must update.
    pub fn reach(&self, block: &Range<usize>) -> Range<usize> {
        match self.v {
            Some(_) => 0..self.h.rows,
            None => block.clone(),
        }
    }

    /// The paper's step on a diagonal block: H − shift = Q·R, H ← R·Q + shift, V ← V·Q.
    pub fn step<A: Arithmetic<Elem = E>>(&mut self, ring: &A, block: Range<usize>, shift: &E) {
        let reach = self.reach(&block);
        for i in block.clone() {
            self.h[(i, i)] = ring.sub(&self.h[(i, i)], shift);
        }

        // R = Q⁻¹·H, a few columns at a time. Each column of the block adds a rotation to Q.
        let mut rotations: Vec<Rotation<E>> = Vec::with_capacity(block.len());
        let rows = self.h.rows;
        for first in (block.start..reach.end).step_by(COLUMNS_SIDE_BY_SIDE) {
            let last = reach.end.min(first + COLUMNS_SIDE_BY_SIDE);
            let group = &mut self.h.data[first * rows..last * rows];
            for row in block.start..last.min(block.end - 1) {
                // The columns before this row's diagonal entry are final.
                let mut columns = group[row.saturating_sub(first) * rows..].chunks_exact_mut(rows);
                if row >= first
                    && let Some(column) = columns.next()
                {
                    rotations.push(Rotation::clearing(ring, &mut column[row..row + 2]));
                }
                let rotation = &rotations[row - block.start];
                for column in columns {
                    rotation.on_rows(ring, &mut column[row..row + 2]);
                }
            }
        }

        // R·Q and V·Q.
        for (j, rotation) in block.clone().zip(&rotations) {
            let rows = reach.start..j + 2;
            let [left, right] = self.h.cols_mut(j);
            rotation.on_columns(ring, &mut left[rows.clone()], &mut right[rows]);
            if let Some(v) = &mut self.v {
                let [left, right] = v.cols_mut(j);
                rotation.on_columns(ring, left, right);
            }
        }

        for i in block {
            self.h[(i, i)] = ring.add(&self.h[(i, i)], shift);
        }
    }

    /// The lowest unreduced block that is not final. One of size 1 is final as it is.
    pub fn active_block<A: Arithmetic<Elem = E>>(&mut self, ring: &A) -> Option<Range<usize>> {
        while self.rows_left() > 0 {
            let end = self.rows_left();
            let block = self.block_start(ring, end, Beside::Neighbours)..end;
            if block.len() > 1 {
                return Some(block);
            }
            self.accept(block);
        }
        None
    }

    /// Takes the active block as final.
    pub fn accept(&mut self, block: Range<usize>) {
        self.finished.push(block);
    }

    /// Whether the last step split the active `block`, which had so many `steps` before it.
    /// The step goes into the history.
    pub fn has_split<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        block: &Range<usize>,
        steps: usize,
    ) -> bool {
        let beside = if steps > STALLING_STEPS {
            Beside::Matrix
        } else {
            Beside::Neighbours
        };
        if self.block_start(ring, block.end, beside) > block.start {
            self.history.push(NEGLIGIBLE);
            return true;
        }
        let sizes = (block.start + 1..block.end).map(|i| ring.size(&self.h[(i, i - 1)]));
        self.history.push(sizes.fold(f64::INFINITY, f64::min));
        false
    }

    /// Where the unreduced block that ends at `end` starts. The entry before it is set to zero.
    fn block_start<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        end: usize,
        beside: Beside,
    ) -> usize {
        let rounding = ring.rounding();
        let least_scale = match beside {
            Beside::Neighbours => rounding,
            Beside::Matrix => 0.0,
        };
        for i in (1..end).rev() {
            let size = ring.size(&self.h[(i, i - 1)]);
            if size > NEGLIGIBLE && size >= rounding + MAX_GROWTH_BITS {
                continue;
            }
            let above = ring.size(&self.h[(i - 1, i - 1)]);
            let right = ring.size(&self.h[(i, i)]);
            if size == NEGLIGIBLE || size <= rounding + above.max(right).max(least_scale) {
                self.h[(i, i - 1)] = ring.zero();
                return i;
            }
        }
        0
    }

    /// How many rows lie above the final blocks.
    fn rows_left(&self) -> usize {
        let top = self.finished.last();
        top.map_or(self.h.rows, |block| block.start)
    }

    /// The final blocks, top to bottom.
    pub fn blocks(&self) -> impl Iterator<Item = &Range<usize>> {
        self.finished.iter().rev()
    }

    /// A copy of a diagonal block of H.
    pub fn diagonal_block(&self, block: &Range<usize>) -> Mat<E> {
        self.h.block(block.clone(), block.clone()).to_mat()
    }

    /// Tells the caller how many rows are final.
    pub fn report(&self, options: &Options) -> Result<()> {
        let n = self.h.rows;
        options.report("QR iteration", n - self.rows_left(), Some(n))
    }
}

/// The refusal of a block that did not split.
pub fn no_convergence<T>(block: &Range<usize>, steps: usize) -> Result<T> {
    ErrorKind::NoConvergence.refuse(format!(
        "QR iteration did not split a block of size {} in {steps} steps; try another method",
        block.len()
    ))
}
