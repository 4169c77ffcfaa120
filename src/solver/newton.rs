//! Newton's iteration on the input equations.

use nalgebra::DMatrix;

use crate::field::{FieldExt, FinitePrecisionField, Geometry, Norm};
use crate::kernel::NEGLIGIBLE;
use crate::linalg::{Scaling, flat_solution};
use crate::lists::Listed;
use crate::poly::{Polynomials, Sparse, image};

/// Enough for the linear convergence towards a multiple root to reach the rounding.
const MOST_STEPS: usize = 100;

/// How many steps may fail to be the shortest so far, before the iteration is taken to have ended.
const MOST_STALLS: usize = 3;

/// A step below this power of the rounding is the last: the error after it is its square.
const LAST_STEP_POWER: f64 = 0.75;

/// Equations over a field.
pub struct Equations<F: FinitePrecisionField> {
    field: F::Context,
    pub polynomials: Polynomials<F>,
}

/// The equations at a point.
pub struct Evaluation<F> {
    pub values: Vec<F>,
    /// The norm of each equation's largest term.
    pub largest_terms: Vec<Norm>,
}

/// Where Newton's iteration ended.
pub struct Iterate<F: FinitePrecisionField> {
    pub point: Vec<F>,
    pub evaluation: Evaluation<F>,
    /// A left inverse of the Jacobian.
    pub inverse: DMatrix<F>,
    /// The step that would come next.
    pub step: Vec<F>,
}

/// The largest norm of a coordinate.
pub fn length<F: FinitePrecisionField>(point: &[F]) -> Norm {
    point.iter().map(F::norm).fold(Norm::ZERO, Norm::max)
}

fn largest_size<F: FinitePrecisionField>(xs: &[F]) -> f64 {
    xs.iter().map(F::size).fold(NEGLIGIBLE, f64::max)
}

impl<F: FinitePrecisionField> Equations<F> {
    /// The equations whose coefficients are those of `equations`, converted.
    pub fn new<C>(
        field: &F::Context,
        variables: usize,
        equations: &[Sparse<C>],
        convert: impl Fn(&C) -> F,
    ) -> Self {
        Self {
            field: field.clone(),
            polynomials: Polynomials::new(variables, equations, convert),
        }
    }

    pub fn at(&self, point: &[F]) -> Evaluation<F> {
        let mut largest = vec![(NEGLIGIBLE, F::zero()); self.polynomials.count()];
        let values = self.polynomials.values_observing(point, |row, term| {
            // A size is far cheaper than a norm.
            let size = term.size();
            if size > largest[row].0 {
                largest[row] = (size, term.clone());
            }
        });
        let largest_terms = largest.iter().map(|(_, term)| term.norm()).listed();
        Evaluation {
            values,
            largest_terms,
        }
    }

    /// The `point`, with 1/g for each further equation, which is u·g = 1 for a condition g ≠ 0.
    /// `None` if some g cannot be told from zero.
    pub fn with_reciprocals(&self, point: &[F]) -> Option<Vec<F>> {
        let mut longer = point.to_vec();
        if point.len() >= self.polynomials.count() {
            return Some(longer);
        }
        longer.resize(self.polynomials.count(), F::one());
        let values = self.at(&longer).values;
        for (unknown, value) in longer.iter_mut().zip(values).skip(point.len()) {
            *unknown = F::one() / Some(value + F::one()).filter(F::is_nonzero)?;
        }
        Some(longer)
    }

    /// Newton's iteration, on lifts to `digits`, until it gains nothing more. `None` if it meets a
    /// singular Jacobian.
    pub fn newton(&self, start: &[F], digits: i64) -> Option<Iterate<F>> {
        let field = &self.field;
        let start = start.iter().map(|x| x.clone().at(field, digits)).listed();
        let mut iterate = self.step_from(start, digits)?;
        let mut shortest = f64::INFINITY;
        let mut stalls = 0;
        for _ in 0..=MOST_STEPS {
            let size = largest_size(&iterate.step);
            if size >= shortest {
                stalls += 1;
            }
            if size == NEGLIGIBLE || stalls > MOST_STALLS {
                break;
            }
            shortest = shortest.min(size);
            let floor =
                largest_size(&iterate.point) + LAST_STEP_POWER * F::Geometry::rounding(field);
            let moves = iterate.point.into_iter().zip(iterate.step);
            let next = moves.map(|(x, step)| (x - step).at(field, digits));
            iterate = self.step_from(next.listed(), digits)?;
            if size <= floor {
                break;
            }
        }
        Some(iterate)
    }

    /// The step that the iteration would take from a point, unless the Jacobian is singular there.
    pub fn step_from(&self, point: Vec<F>, digits: i64) -> Option<Iterate<F>> {
        let evaluation = self.at(&point);
        let inverse = self.left_inverse(&self.polynomials.jacobian(&point), digits)?;
        let step = image(&inverse, &evaluation.values);
        Some(Iterate {
            point,
            evaluation,
            inverse,
            step,
        })
    }

    /// A left inverse of the Jacobian, found with its rows and columns scaled alike.
    fn left_inverse(&self, jacobian: &DMatrix<F>, digits: i64) -> Option<DMatrix<F>> {
        let field = &self.field;
        let (rows, cols) = jacobian.shape();
        let scaling = Scaling::of_rows_then_columns(jacobian);
        let scaled = scaling.apply(jacobian, field).map(|x| x.at(field, digits));
        let solution = flat_solution(&scaled, &DMatrix::identity(rows, rows), None).ok()?;
        if solution.rank().count() < cols {
            return None;
        }
        let inverse = solution.unpack().map(|x| x.at(field, digits));
        Some(scaling.transposed().apply(&inverse, field))
    }
}

impl<F: FinitePrecisionField> Iterate<F> {
    /// How far each coordinate moves if each equation changes by its largest term.
    pub fn sensitivities(&self) -> Vec<Norm> {
        let mut sensitivities = vec![Norm::ZERO; self.point.len()];
        for (i, sensitivity) in sensitivities.iter_mut().enumerate() {
            for (j, &term) in self.evaluation.largest_terms.iter().enumerate() {
                *sensitivity = sensitivity.max(self.inverse[(i, j)].norm() * term);
            }
        }
        sensitivities
    }

    /// The relative change of the point for a relative change of the coefficients, and at least 1.
    pub fn condition(&self) -> Norm {
        let length = length(&self.point);
        if length == Norm::ZERO {
            return Norm::ONE;
        }
        let change = self.sensitivities().into_iter().fold(Norm::ZERO, Norm::max);
        (change / length).max(Norm::ONE)
    }
}
