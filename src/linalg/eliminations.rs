//! The isometries of a valuation: a swap that brings the largest entry up, then the Gauss transform
//! I − (v − e₁)·e₁ᵀ, whose multipliers are integral.

use std::borrow::Cow;

use super::triangular::{Half, substitute};
use crate::kernel::{Arithmetic, Mat, NEGLIGIBLE, Sign, ViewMut, share_columns};

/// Overwrites `x` with the v of its transform. Returns the place of the pivot, and the pivot.
#[inline]
pub fn gauss_transform<A: Arithmetic>(ring: &A, x: &mut [A::Elem]) -> (usize, A::Elem) {
    let (place, size) = ring.largest(x);
    x.swap(0, place);
    let pivot = std::mem::replace(&mut x[0], ring.one());
    if size == NEGLIGIBLE {
        x[1..].fill(ring.zero());
    } else {
        ring.divide(&mut x[1..], &pivot);
    }
    (place, pivot)
}

/// A product Q = Pᵀ·V of such isometries. Each swap is applied to the earlier vectors too, which
/// keeps V triangular.
#[derive(Clone, Debug)]
pub struct Eliminations<E> {
    vectors: Mat<E>,
    /// The pairs of rows that P swaps, in order. The first of a pair is the step that swapped it.
    swaps: Vec<(usize, usize)>,
    capacity: usize,
}

impl<E: Clone + Send + Sync> Eliminations<E> {
    pub fn new(rows: usize, capacity: usize) -> Self {
        Self {
            vectors: Mat::with_rows(rows),
            swaps: Vec::new(),
            capacity,
        }
    }

    pub fn len(&self) -> usize {
        self.vectors.cols
    }

    /// How many of the isometries have the determinant −1.
    pub fn flips(&self) -> usize {
        self.swaps.len()
    }

    /// Adds the isometry that clears `column` below the row [`len`](Self::len), and clears it.
    pub fn push<A: Arithmetic<Elem = E>>(&mut self, ring: &A, column: &mut [E]) {
        let j = self.len();
        let vector = &mut self.vectors.push_filled(ring.zero(), self.capacity)[j..];
        vector.swap_with_slice(&mut column[j..]);
        let (place, pivot) = gauss_transform(ring, vector);
        column[j] = pivot;
        if place > 0 {
            for earlier in 0..j {
                self.vectors.col_mut(earlier).swap(j, j + place);
            }
            self.swaps.push((j, j + place));
        }
    }

    /// Applies the isometries from `first` on to C.
    pub fn reduce<A: Arithmetic<Elem = E>>(&self, ring: &A, first: usize, c: ViewMut<'_, E>) {
        let end = self.len();
        let rows = c.rows;
        let top = self.vectors.block(first..end, first..end);
        let bottom = self.vectors.block(end..rows, first..end);
        let swaps = swaps_from(&self.swaps, first);
        share_columns(c, ring.cost(rows - first, end - first), &|mut c, _| {
            for j in 0..c.cols {
                let column = c.col_mut(j);
                for &(a, b) in swaps {
                    column.swap(a, b);
                }
            }
            substitute(ring, Half::Lower, top, c.rows_mut(first..end));
            if end < rows {
                let solved = c.rows_mut(first..end).view().to_mat();
                ring.product(c.rows_mut(end..rows), Sign::Minus, bottom, solved.view());
            }
        });
    }

    /// Q·C.
    pub fn apply<A: Arithmetic<Elem = E>>(&self, ring: &A, mut c: Mat<E>) -> Mat<E> {
        let top = c.block(0..self.len(), 0..c.cols).to_mat();
        for j in 0..c.cols {
            c.col_mut(j)[..self.len()].fill(ring.zero());
        }
        ring.accumulate(c.view_mut(), Sign::Plus, self.vectors.view(), top.view());
        for j in 0..c.cols {
            let column = c.col_mut(j);
            for &(a, b) in self.swaps.iter().rev() {
                column.swap(a, b);
            }
        }
        c
    }

    /// A·Q.
    pub fn on_right_of<A: Arithmetic<Elem = E>>(&self, ring: &A, a: &Mat<E>) -> Mat<E> {
        let mixing = self.apply(ring, ring.unit_vectors(a.cols, 0..self.len()));
        let mut product = ring.multiply(a.view(), mixing.view());
        // Past its last transform, Q only moves columns.
        for &j in &permutation(&self.swaps, a.cols)[self.len()..] {
            product.push_col(a.col(j));
        }
        product
    }

    /// Extends a first isometry to the Q of A·Q = Q·H, and returns H. A column of Q⁻¹·A·Q is formed
    /// only when its turn comes, so that each entry is reduced modulo π^N once.
    pub fn hessenberg<A: Arithmetic<Elem = E>>(&mut self, ring: &A, a: Cow<'_, Mat<E>>) -> Mat<E> {
        let n = a.rows;
        let mut h = Mat::with_rows(n);
        h.data.reserve(n * n);
        for j in 0..n {
            let basis_vector = self.apply(ring, ring.unit_vectors(n, j..j + 1));
            let mut column = ring.multiply(a.view(), basis_vector.view());
            self.reduce(ring, 0, column.view_mut());
            if j + 1 < n {
                self.push(ring, &mut column.data);
            }
            h.append(column);
        }
        h
    }
}

/// The swaps of the steps from `first` on.
fn swaps_from(swaps: &[(usize, usize)], first: usize) -> &[(usize, usize)] {
    &swaps[swaps.partition_point(|&(step, _)| step < first)..]
}

/// The order in which `swaps` leave so many items.
fn permutation(swaps: &[(usize, usize)], count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    for &(a, b) in swaps {
        order.swap(a, b);
    }
    order
}
