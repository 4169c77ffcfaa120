//! Linear systems by a decomposition that is at hand.

use nalgebra::DMatrix;

use super::factored::Solver;
use super::matrices::{adjoint, multiply, with_rows_restored};
use super::nullspace::Rank;
use super::qr::Qr;
use super::scaling::{Scaling, is_even};
use super::solution::{LinearSolution, require_same_rows, solve_factored};
use super::solve::{inverse, solve};
use super::storage::{AnyMatrix, AnyStorage, dense};
use super::substitution::{Diagonal, factored};
use super::svd::Svd;
use crate::error::Result;
use crate::field::{Branches, FieldExt, FinitePrecisionField, Geometry};
use crate::kernel::Frame;

impl<F: FinitePrecisionField> Qr<F> {
    /// Solves A·X = B as [`solve`] does, with as many digits. X is a vector if B is one.
    ///
    /// The first call finds the rank of R and, with a valuation, Q⁻¹. Each further one takes O(n²)
    /// steps for a column.
    ///
    /// ```
    /// use nalgebra::{DVector, Matrix2};
    /// use ostrowski::{Field, Qp, Qr};
    ///
    /// let q7 = Qp::new(7, 10)?;
    /// let qr = Qr::new(&Matrix2::new(2, 1, 1, 3).map(|x| q7.integer(x)))?;
    /// let b = vec![q7.integer(4), q7.integer(7)];
    /// let x: DVector<_> = qr.solve(&DVector::from_vec(b))?.unpack();
    /// assert_eq!(x.as_slice(), [q7.integer(1), q7.integer(2)]);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn solve<S: AnyStorage<F>>(
        &self,
        b: &AnyMatrix<F, S>,
    ) -> Result<LinearSolution<F, S::Columns>> {
        Ok(self
            .solve_dense(&dense(b))?
            .with_columns(b.shape_generic().1))
    }

    fn solve_dense(&self, b: &DMatrix<F>) -> Result<LinearSolution<F>> {
        if self.r.is_empty() {
            return solve(&self.r, b);
        }
        let solver = self.solver.get(|| {
            let field = &Frame::of(self.r.as_slice())?.field;
            // Each column of floats has errors of its own size. The rows have not.
            let (rows, cols) = self.r.shape();
            let is_scaled = !(F::ULTRAMETRIC || is_even(&self.r));
            let mut scaling = Scaling::none((rows, cols));
            if is_scaled {
                scaling = Scaling::of_columns(&self.r, &scaling.rows);
            }
            let r = scaling.apply(&self.r, field);
            let frame = Frame::of(r.as_slice())?;
            scaling.rows = vec![0; cols];
            Ok(Solver {
                left: inverse_of_isometry(&self.q)?,
                middle: factored(&frame, &r, None),
                frame,
                right: is_scaled.then(|| scaling.apply(&DMatrix::identity(cols, cols), field)),
                greatest_rank: self.r.nrows().min(self.r.ncols()),
            })
        })?;
        let mut solution = solver.solve(b)?;
        solution.x = with_rows_restored(&solution.x, &self.columns);
        Ok(solution)
    }
}

impl<F: FinitePrecisionField> Svd<F> {
    /// Solves A·X = B as [`solve`] does, with as many digits, but for the X of least norm. It is a
    /// vector if B is one.
    ///
    /// With a valuation the first call inverts U and V. Each further one takes O(n²) steps for a
    /// column.
    ///
    /// ```
    /// use nalgebra::{RowVector2, Vector1, Vector2};
    /// use ostrowski::Svd;
    ///
    /// let x = Svd::new(&RowVector2::new(3.0, 4.0))?.solve(&Vector1::new(25.0))?.unpack();
    /// assert!((x - Vector2::new(3.0, 4.0)).amax() < 1e-14);
    /// # Ok::<(), ostrowski::Error>(())
    /// ```
    pub fn solve<S: AnyStorage<F>>(
        &self,
        b: &AnyMatrix<F, S>,
    ) -> Result<LinearSolution<F, S::Columns>> {
        Ok(self
            .solve_dense(&dense(b))?
            .with_columns(b.shape_generic().1))
    }

    fn solve_dense(&self, b: &DMatrix<F>) -> Result<LinearSolution<F>> {
        let values = self.singular_values.as_slice();
        if values.is_empty() {
            return solve(&DMatrix::zeros(self.u.nrows(), self.v.nrows()), b);
        }
        let solver = self.solver.get(|| {
            let frame = Frame::of(values)?;
            let middle = Diagonal {
                frame: frame.clone(),
                columns: self.v.nrows(),
                pivots: values[..self.rank.count()].to_vec(),
            };
            Ok(Solver {
                left: inverse_of_isometry(&self.u)?,
                middle: Box::new(middle),
                frame,
                right: Some(inverse_of_isometry(&adjoint(&self.v))?),
                greatest_rank: match self.rank {
                    Rank::Exactly(rank) => rank,
                    Rank::AtLeast(_) => values.len(),
                },
            })
        })?;
        solver.solve(b)
    }
}

fn inverse_of_isometry<F: FinitePrecisionField>(q: &DMatrix<F>) -> Result<DMatrix<F>> {
    F::Geometry::branch(InverseOfIsometry(q))
}

struct InverseOfIsometry<'a, F>(&'a DMatrix<F>);

impl<F: FinitePrecisionField> Branches<F> for InverseOfIsometry<'_, F> {
    type Output = Result<DMatrix<F>>;

    fn archimedean(self) -> Self::Output {
        Ok(adjoint(self.0))
    }

    fn ultrametric(self) -> Self::Output {
        inverse(self.0)
    }
}

impl<F: FinitePrecisionField> Solver<F> {
    fn solve(&self, b: &DMatrix<F>) -> Result<LinearSolution<F>> {
        require_same_rows(self.left.nrows(), b.nrows())?;
        let y = multiply(&self.left, b)?;
        let frames = [
            &self.frame,
            &Frame::within(y.as_slice(), Some(&self.frame))?,
        ];
        let mut solution = solve_factored(&*self.middle, frames, &y, self.greatest_rank)?;
        if let Some(right) = &self.right {
            solution.x = multiply(right, &solution.x)?;
        }
        Ok(solution)
    }
}
