//! Approximate inverses of the triangular factors of a matrix.
//!
//! No proof rests on their accuracy, only on their being triangular. That gives them a known
//! determinant, which a product of rounded reflections does not have.

use std::ops::Range;

use super::floats::{ShortFloat, product};
use crate::kernel::{Arithmetic, Mat, Plain, View};

/// So many columns are eliminated one by one before the others are updated by a product.
const PANEL: usize = 32;

/// `lower`·P·A·`upper` ≈ I.
pub struct InverseFactors<W> {
    /// Lower triangular, with ones on its diagonal.
    pub lower: Mat<W>,
    /// Upper triangular.
    pub upper: Mat<W>,
    /// The rows of A, in the order that P puts them.
    pub rows: Vec<usize>,
}

impl<W: ShortFloat> InverseFactors<W> {
    /// `None` if a pivot vanishes.
    pub fn new(a: &Mat<W>) -> Option<Self> {
        let n = a.rows;
        let mut elimination = Elimination {
            ring: Plain::new(&W::FIELD),
            lu: a.clone(),
            rows: (0..n).collect(),
        };
        for start in (0..n).step_by(PANEL) {
            let panel = start..n.min(start + PANEL);
            for k in panel.clone() {
                elimination.clear_column(k, panel.end)?;
            }
            elimination.update_right_of(panel);
        }
        let mut lu = elimination.lu;
        let upper = lower_inverse(lu.transpose().view()).transpose();
        for k in 0..n {
            lu[(k, k)] = W::one();
        }
        Some(Self {
            lower: lower_inverse(lu.view()),
            upper,
            rows: elimination.rows,
        })
    }

    /// About A⁻¹.
    pub fn inverse(&self) -> Mat<W> {
        let of_permuted = product(self.upper.view(), self.lower.view());
        let mut inverse = of_permuted.clone();
        for (k, &row) in self.rows.iter().enumerate() {
            inverse.col_mut(row).clone_from_slice(of_permuted.col(k));
        }
        inverse
    }
}

/// Gaussian elimination with partial pivoting, which leaves L below the diagonal and U above.
struct Elimination<W: ShortFloat> {
    ring: Plain<W>,
    lu: Mat<W>,
    rows: Vec<usize>,
}

impl<W: ShortFloat> Elimination<W> {
    /// Takes a pivot in column `k`, and eliminates with it in the columns before `end`.
    fn clear_column(&mut self, k: usize, end: usize) -> Option<()> {
        let row = k + self.ring.largest(&self.lu.col(k)[k..]).0;
        if row != k {
            for j in 0..self.lu.cols {
                self.lu.col_mut(j).swap(k, row);
            }
            self.rows.swap(k, row);
        }
        let pivot = Some(self.lu[(k, k)].clone()).filter(|pivot| !pivot.is_zero())?;
        self.ring.divide(&mut self.lu.col_mut(k)[k + 1..], &pivot);
        self.eliminate(k, k + 1..self.lu.rows, k + 1..end);
        Some(())
    }

    /// Subtracts multiples of row `k` in a block.
    fn eliminate(&mut self, k: usize, rows: Range<usize>, cols: Range<usize>) {
        let multipliers = self.lu.col(k)[rows.clone()].to_vec();
        for j in cols {
            let weight = -self.lu[(k, j)].clone();
            let column = &mut self.lu.col_mut(j)[rows.clone()];
            self.ring.axpy(column, &weight, &multipliers);
        }
    }

    fn update_right_of(&mut self, panel: Range<usize>) {
        let rest = panel.end..self.lu.rows;
        if rest.is_empty() {
            return;
        }
        for k in panel.clone() {
            self.eliminate(k, k + 1..panel.end, rest.clone());
        }
        let multipliers = self.lu.block(rest.clone(), panel.clone());
        let update = product(multipliers, self.lu.block(panel, rest.clone()));
        for j in 0..update.cols {
            let column = &mut self.lu.col_mut(rest.start + j)[rest.clone()];
            self.ring.axpy(column, &-W::one(), update.col(j));
        }
    }
}

/// The inverse of the lower triangle of a matrix, by halves.
fn lower_inverse<W: ShortFloat>(l: View<'_, W>) -> Mat<W> {
    let n = l.rows;
    if n == 1 {
        return Mat::filled(1, 1, W::one() / l[(0, 0)].clone());
    }
    let half = n / 2;
    let first = lower_inverse(l.block(0..half, 0..half));
    let last = lower_inverse(l.block(half..n, half..n));
    let coupling = product(l.block(half..n, 0..half), first.view());
    let coupling = product(last.view(), coupling.view());
    Mat::from_fn(n, n, |i, j| match (i < half, j < half) {
        (true, true) => first[(i, j)].clone(),
        (true, false) => W::zero(),
        (false, true) => -coupling[(i - half, j)].clone(),
        (false, false) => last[(i - half, j - half)].clone(),
    })
}
