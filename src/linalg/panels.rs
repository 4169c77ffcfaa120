//! QR with pivots that are only nearly the largest, which lets reflections be applied in blocks.
//!
//! A reflection never makes the rest of a column longer. So while a panel of the largest columns
//! has one about as large as the others were, those others can wait.

use std::ops::Range;

use super::isometry::Schedule;
use super::qr::{Pivoting, WorkingQr};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE};
use crate::lists::Listed;

/// A panel has so many candidates for each pivot that it gives.
const CANDIDATES: usize = 3;

/// A pivot may be smaller than the largest column by so many bits.
const SLACK_BITS: f64 = 1.0;

impl<E: Clone + Send + Sync> WorkingQr<E> {
    /// Factors `a` up to its rank, with pivots of at least half the largest norm.
    pub fn by_panels<A: Arithmetic<Elem = E>>(ring: &A, a: Mat<E>) -> Self {
        if const { Schedule::of::<A>().is_by_largest_entry } {
            // The largest pivots come in blocks as it is.
            return Self::up_to_rank(ring, a, Pivoting::Largest, NEGLIGIBLE);
        }
        let Mat { rows, cols, .. } = a;
        let steps = rows.min(cols);
        let block = Schedule::of::<A>().widest;
        let mut this = Self::unreduced(a);
        while this.rank < steps {
            let start = this.rank;
            let end = cols.min(start + CANDIDATES * block);
            let waiting = this.gather_largest(ring, start..end);
            let most = steps.min(start + block);
            this.reduce_panel(ring, end, most, waiting - SLACK_BITS);
            if this.rank == start {
                break;
            }
            this.reduce_columns(ring, start, end..cols);
        }
        this
    }

    /// Fills the `panel` with the largest columns that are left. Returns the size of the next.
    fn gather_largest<A: Arithmetic<Elem = E>>(&mut self, ring: &A, panel: Range<usize>) -> f64 {
        let left = panel.start..self.r.cols;
        let mut sizes = left.map(|j| self.size_left(ring, j)).listed();
        for place in 0..panel.len() {
            let best = place + largest(&sizes[place..]).0;
            sizes.swap(place, best);
            self.swap(panel.start + place, panel.start + best);
        }
        largest(&sizes[panel.len()..]).1
    }

    /// Takes pivots from the columns before `end`, while they have the `least` size, up to the rank
    /// `most`.
    fn reduce_panel<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        end: usize,
        most: usize,
        least: f64,
    ) {
        while self.rank < most {
            let next = self.rank;
            let (best, size) = self.best_column(ring, end, f64::INFINITY);
            if size == NEGLIGIBLE || size < least {
                return;
            }
            self.swap(next, best);
            self.q.push(ring, self.r.col_mut(next));
            self.rank += 1;
            self.reduce_columns(ring, next, next + 1..end);
        }
    }

    /// Applies the isometries from `first` on to some `columns`.
    fn reduce_columns<A: Arithmetic<Elem = E>>(
        &mut self,
        ring: &A,
        first: usize,
        columns: Range<usize>,
    ) {
        if !columns.is_empty() {
            let block = self.r.block_mut(0..self.r.rows, columns);
            self.q.reduce(ring, first, block);
        }
    }
}

/// The place of the first of the largest `sizes`, and that size.
fn largest(sizes: &[f64]) -> (usize, f64) {
    let mut best = (0, NEGLIGIBLE);
    for (place, &size) in sizes.iter().enumerate() {
        if size > best.1 {
            best = (place, size);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;
    use crate::kernel::Plain;
    use crate::scalars::Reals;

    #[test]
    fn each_pivot_is_nearly_the_largest() {
        let mut rng = fastrand::Rng::with_seed(0);
        for (rows, cols, rank) in [(5, 3, 3), (90, 300, 90), (150, 140, 140), (70, 200, 50)] {
            // The columns differ in size, and the rows past the rank are zero.
            let a = DMatrix::from_fn(rows, cols, |i, j| {
                let is_zero = i >= rank && rank < cols;
                (rng.f64() - 0.5) * 0.9f64.powi(j as i32 * 7 % 60) * f64::from(!is_zero)
            });
            let working = Mat::from_fn(rows, cols, |i, j| a[(i, j)]);
            let factors = WorkingQr::by_panels(&Plain::<f64>::new(&Reals), working);
            assert_eq!(factors.rank, rank);

            // Rᵀ·R = Aᵀ·A just if R is the image of A under an isometry.
            let r = DMatrix::from_vec(rows, cols, factors.r.data);
            let a = a.select_columns(&factors.columns);
            assert!((r.tr_mul(&r) - a.tr_mul(&a)).amax() < 1e-12);
            assert_eq!(r, r.upper_triangle());
            for (i, j) in (0..rank).flat_map(|i| (i..cols).map(move |j| (i, j))) {
                assert!(r.view_range(i.., j).norm() <= 2.2 * r[(i, i)].abs());
            }
        }
    }
}
