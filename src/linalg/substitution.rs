//! Substitution in the factors of a matrix, and in a diagonal one.

use nalgebra::DMatrix;

use super::factored::{Factored, Substitution};
use super::qr::{Pivoting, Tolerance, WorkingQr, noise_of_pivots};
use crate::field::{FieldExt, FinitePrecisionField, Geometry, precompiled};
use crate::kernel::{Carries, Frame, Mat, NEGLIGIBLE, in_frame};

/// The factors with pivoting of a matrix that is not empty, and is held in `frame`.
pub fn factored<F: FinitePrecisionField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> Box<dyn Factored<F>> {
    precompiled!(F, factored(frame, a, tolerance))
}

pub(crate) fn compute_factored<F: FinitePrecisionField>(
    frame: &Frame<F>,
    a: &DMatrix<F>,
    tolerance: Tolerance,
) -> Box<dyn Factored<F>> {
    in_frame!(F, frame, |ring| {
        Box::new(Elimination::new(ring, frame, a, tolerance))
    })
}

/// A·P = Q·D·U in a working arithmetic, where U has ones on its diagonal.
struct Elimination<F: FinitePrecisionField, R: Carries<F>> {
    ring: R,
    frame: Frame<F>,
    factors: WorkingQr<R::Elem>,
    unit_rows: Mat<R::Elem>,
    /// See [`Substitution::loss`].
    loss: i64,
    /// π^loss over each pivot. These are integral, so π^loss·X can be found within the integers.
    weights: Vec<R::Elem>,
}

impl<F: FinitePrecisionField, R: Carries<F>> Elimination<F, R> {
    fn new(ring: &R, frame: &Frame<F>, a: &DMatrix<F>, tolerance: Tolerance) -> Self {
        let field = &frame.field;
        let a = frame.load(ring, a);
        let noise = noise_of_pivots(ring, &a, tolerance);
        let factors = WorkingQr::new(ring, a, Pivoting::Largest, noise);

        let lifts = Frame::<F>::integral(field, 2 * frame.digits());
        let pivots = lifts.store_all(ring, &factors.diagonal()[..factors.rank]);
        let loss = pivots.last().map_or(0, |pivot| -pivot.size() as i64);
        let mut weights = Vec::with_capacity(factors.rank);
        for pivot in pivots {
            weights.push(lifts.load_one(ring, &(F::one() / pivot).scaled(field, loss)));
        }
        Self {
            ring: ring.clone(),
            frame: frame.clone(),
            unit_rows: factors.unit_rows(ring, factors.rank),
            factors,
            loss,
            weights,
        }
    }
}

impl<F: FinitePrecisionField, R: Carries<F>> Factored<F> for Elimination<F, R> {
    fn substitute(&self, right: &Frame<F>, b: &DMatrix<F>) -> Substitution<F> {
        let Self { ring, factors, .. } = self;
        let rank = factors.rank;
        let mut y = right.load(ring, b);
        let x = factors.solve_by_weights(ring, &self.unit_rows, &self.weights, &mut y);
        let mut residual = NEGLIGIBLE;
        for j in 0..y.cols {
            residual = residual.max(ring.vector_size(&y.col(j)[rank..]));
        }

        let exponent = right.exponent - self.frame.exponent - self.loss;
        let frame = Frame::<F> {
            field: self.frame.field.clone(),
            exponent,
            precision: exponent + self.frame.digits(),
        };
        Substitution {
            x: frame.store(ring, &x),
            rank,
            loss: self.loss,
            residual,
        }
    }
}

/// A diagonal matrix, which needs no factors.
pub struct Diagonal<F: FinitePrecisionField> {
    pub frame: Frame<F>,
    pub columns: usize,
    /// The entries within the rank, largest first.
    pub pivots: Vec<F>,
}

impl<F: FinitePrecisionField> Factored<F> for Diagonal<F> {
    fn substitute(&self, right: &Frame<F>, b: &DMatrix<F>) -> Substitution<F> {
        let rank = self.pivots.len();
        let mut residual = NEGLIGIBLE;
        for column in b.as_slice().chunks(b.nrows()) {
            residual = residual.max(F::Geometry::vector_size(&column[rank..]));
        }
        let x = DMatrix::from_fn(self.columns, b.ncols(), |i, j| match self.pivots.get(i) {
            Some(pivot) => b[(i, j)].clone() / pivot.clone(),
            None => F::zero(),
        });
        let valuation = |pivot: &F| -pivot.size() as i64 - self.frame.exponent;
        Substitution {
            x,
            rank,
            loss: self.pivots.last().map_or(0, valuation),
            residual: residual + right.exponent as f64,
        }
    }
}
