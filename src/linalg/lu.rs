//! Gaussian elimination with partial pivoting, which with a valuation is the QR decomposition.

use nalgebra::DMatrix;

use super::matrices::{multiply, require_square};
use super::nullspace::Rank;
use super::qr::{Pivoting, Qr};
use super::solution::{LinearSolution, require_same_rows};
use super::solve::solve;
use super::storage::{AnyMatrix, AnyStorage, dense};
use crate::error::Result;
use crate::field::{FieldExt, FinitePrecisionField, Norm, Truth};
use crate::kernel::{Arithmetic, Frame, NEGLIGIBLE, Plain};

/// P·A = L·U for a square A, where each pivot is the largest entry that is left in its column.
///
/// With a valuation Pᵀ·L is an isometry, so this is [`Qr`] and nothing grows. In R and C it is not,
/// and the errors follow the [growth factor](Self::growth_factor), which can be 2ⁿ⁻¹.
///
/// ```
/// use ostrowski::prelude::*;
///
/// // Wilkinson's matrix.
/// let a = DMatrix::from_fn(9, 9, |i, j| if j == i || j == 8 { 1 } else { -i64::from(j < i) });
/// assert_eq!(Lu::new(&a.map(|x| Reals.integer(x)))?.growth_factor(), 256.0);
/// let q7 = Qp::new(7, 10)?;
/// assert_eq!(Lu::new(&a.map(|x| q7.integer(x)))?.growth_factor(), 1.0);
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lu<F: FinitePrecisionField> {
    /// L and U, as the Q and the R of P·A.
    pub(crate) factors: Qr<F>,
    pub(crate) rows: Vec<usize>,
    pub(crate) growth_factor: Norm,
}

impl<F: FinitePrecisionField> Lu<F> {
    /// The decomposition, which a singular matrix has too.
    pub fn new(a: &AnyMatrix<F, impl AnyStorage<F>>) -> Result<Self> {
        Self::of(&dense(a))
    }

    fn of(a: &DMatrix<F>) -> Result<Self> {
        require_square(a, "an LU decomposition")?;
        let mut factors = if const { F::ULTRAMETRIC } || a.is_empty() {
            Qr::new(a)?
        } else {
            let frame = Frame::of(a.as_slice())?;
            let ring = Plain::new(&frame.field).by_gauss();
            Qr::in_ring(&ring, &frame, a, Pivoting::None)?.0
        };
        let rows = rows_of_pivots(&factors.q);
        factors.q = factors.q.select_rows(&rows);

        let largest = |a: &DMatrix<F>| a.iter().map(F::norm).fold(Norm::ZERO, Norm::max);
        let growth_factor = match largest(&factors.r) {
            Norm::ZERO => Norm::ONE,
            grown => grown / largest(a),
        };
        Ok(Self {
            factors,
            rows,
            growth_factor,
        })
    }

    /// L: lower triangular, with ones on its diagonal and no entry above 1, or above √2 in C.
    pub fn l(&self) -> &DMatrix<F> {
        &self.factors.q
    }

    /// U: upper triangular.
    pub fn u(&self) -> &DMatrix<F> {
        &self.factors.r
    }

    /// P, as the rows of A in the order in which they equal L·U.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The largest entry of U over that of A.
    pub fn growth_factor(&self) -> Norm {
        self.growth_factor
    }

    /// Solves A·X = B, in O(n²) steps for each column. X is a vector if B is one.
    ///
    /// With a valuation it has the digits of [`Qr::solve`]. In R and C it is what substitution
    /// gives, with whatever the growth costs; if a pivot is mere rounding, [`solve`] judges the rank.
    pub fn solve<S: AnyStorage<F>>(
        &self,
        b: &AnyMatrix<F, S>,
    ) -> Result<LinearSolution<F, S::Columns>> {
        let solution = self.solve_dense(&dense(b))?;
        Ok(solution.with_columns(b.shape_generic().1))
    }

    fn solve_dense(&self, b: &DMatrix<F>) -> Result<LinearSolution<F>> {
        let n = self.rows.len();
        require_same_rows(n, b.nrows())?;
        let mut x = b.select_rows(&self.rows);
        if const { F::ULTRAMETRIC } || x.is_empty() {
            return self.factors.solve(&x);
        }
        let [frame, _] = Frame::pair(self.u().as_slice(), x.as_slice())?;
        if (0..n).any(|j| self.has_cancelled(j, frame.noise(n))) {
            return solve(&multiply(self.l(), self.u())?, &x);
        }
        let ring = Plain::new(&frame.field);
        for column in x.as_mut_slice().chunks_mut(n) {
            self.substitute(&ring, column);
        }
        frame.require_in_range("the solution", x.as_slice())?;
        Ok(LinearSolution {
            x,
            rank: Rank::Exactly(n),
            consistent: Truth::Yes,
            fits: true,
            residual: None,
        })
    }

    /// Whether the pivot `j` is within the `noise` of the terms that it is the sum of.
    fn has_cancelled(&self, j: usize, noise: f64) -> bool {
        let terms = (0..j).map(|k| self.l()[(j, k)].size() + self.u()[(k, j)].size());
        self.u()[(j, j)].size() <= terms.fold(NEGLIGIBLE, f64::max) + noise
    }

    /// x ← U⁻¹·L⁻¹·x.
    fn substitute(&self, ring: &Plain<F>, x: &mut [F]) {
        let n = x.len();
        for (j, l) in self.l().as_slice().chunks(n).enumerate() {
            let weight = -x[j].clone();
            ring.axpy(&mut x[j + 1..], &weight, &l[j + 1..]);
        }
        for (j, u) in self.u().as_slice().chunks(n).enumerate().rev() {
            x[j] = x[j].clone() / u[j].clone();
            let weight = -x[j].clone();
            ring.axpy(&mut x[..j], &weight, &u[..j]);
        }
    }
}

/// The P of a Q = Pᵀ·L. Each column of Q has one row that is not zero and that no later one has.
fn rows_of_pivots<F: FinitePrecisionField>(q: &DMatrix<F>) -> Vec<usize> {
    let mut rows: Vec<_> = (0..q.nrows()).collect();
    for j in (0..q.ncols()).rev() {
        let place = rows[..=j].iter().position(|&i| q[(i, j)].is_nonzero());
        rows.swap(place.unwrap_or(j), j);
    }
    rows
}
