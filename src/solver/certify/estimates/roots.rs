//! From a candidate to a root: Newton's iteration, an estimate of the errors, and their checks.

use crate::eigen::Status;
use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FieldExt, FinitePrecisionField, FloatField, Norm};
use crate::poly::Sparse;
use crate::precision::tolerance;
use crate::request::{Attempt, Need, Stop};
use crate::solver::newton::{Equations, Iterate, length};
use crate::solver::reduce::Problem;

/// The rounding errors that evaluating an equation is taken to make, in units of its largest term.
const ROUNDINGS: f64 = 16.0;

pub fn failed(check: &str) -> Stop {
    Need::Digits.because(format!(
        "the result failed a check, as {check}; the system is too ill-conditioned for these floats"
    ))
}

/// About |a − b|.
pub fn distance<T: FloatField>(a: &Cx<T>, b: &Cx<T>) -> Norm {
    (a.clone() - b.clone()).abs_sum().norm()
}

/// A rough point in C.
#[derive(Clone)]
pub struct Estimate<T> {
    pub point: Vec<Cx<T>>,
    pub multiplicity: usize,
    /// How far two ways of finding it disagree.
    pub discrepancy: Norm,
}

/// A solution in C, or a cluster.
#[derive(Clone)]
pub struct Root<T> {
    pub point: Vec<Cx<T>>,
    /// One for each coordinate.
    pub errors: Vec<Norm>,
    pub multiplicity: usize,
    pub status: Status,
    pub condition: Option<Norm>,
}

/// The equations in C, and what is asked of their roots.
pub struct Refinement<T: FloatField> {
    pub reals: T::Context,
    pub equations: Equations<Cx<T>>,
    /// Then each root must be accurate, and apart from the others. Otherwise those that their
    /// errors do not tell apart are a cluster.
    pub is_exact: bool,
    /// Whether the coefficients are, so that the roots come in conjugate pairs.
    pub is_real: bool,
    /// The relative error that a root of exact input may have.
    pub tolerance: Norm,
}

impl<T: FloatField> Root<T> {
    /// Whether no condition g ≠ 0 may fail. The unknowns past those that are `shown` are 1/g.
    pub fn is_told_from_poles(&self, shown: usize) -> bool {
        let mut reciprocals = self.point.iter().zip(&self.errors).skip(shown);
        reciprocals.all(|(u, error)| u.norm() > error.times_two_to(1))
    }
}

impl<T: FloatField> Refinement<T> {
    pub fn new<F: ArchimedeanField<Real = T>>(problem: &Problem<F>) -> Result<Self> {
        let equations = problem.equations(0)?;
        let mut coefficients = equations.iter().flat_map(Sparse::coefficients);
        let reals = F::reals(problem.field);
        let complexes = Cx::<T>::field(&reals);
        Ok(Self {
            equations: Equations::new(&complexes, problem.variables(), &equations, F::parts),
            reals,
            is_exact: problem.exact().is_some(),
            is_real: coefficients.all(|c| c.parts().im.is_zero()),
            tolerance: tolerance::<F>(problem.field),
        })
    }

    /// The root, if it passes the checks that concern it alone.
    pub fn refine(&self, candidate: &Estimate<T>) -> Attempt<Root<T>> {
        let is_simple = candidate.multiplicity == 1;
        if is_simple && let Some(iterate) = self.equations.newton(&candidate.point, 0) {
            return self.checked(self.refined(&iterate));
        }
        if is_simple && self.is_exact {
            return Err(failed("Newton's iteration met a singular Jacobian"));
        }
        self.checked(self.unrefined(candidate))
    }

    /// The errors are those of first order: what rounding moves, and twice the step that is left.
    pub(super) fn refined(&self, iterate: &Iterate<Cx<T>>) -> Root<T> {
        let rounding = Norm::new(ROUNDINGS) * self.reals.epsilon();
        let mut errors = Vec::new();
        for (sensitivity, step) in iterate.sensitivities().into_iter().zip(&iterate.step) {
            errors.push((sensitivity * rounding).plus(step.norm().times_two_to(1)));
        }
        Root {
            point: iterate.point.clone(),
            errors,
            multiplicity: 1,
            status: Status::Simple,
            condition: Some(iterate.condition()),
        }
    }

    fn unrefined(&self, candidate: &Estimate<T>) -> Root<T> {
        let mut rounding = self.reals.epsilon();
        // A simple eigenvalue with a singular Jacobian is one of a pair at least.
        if candidate.multiplicity == 1 {
            rounding = rounding.sqrt();
        }
        let error = candidate
            .discrepancy
            .plus(rounding * length(&candidate.point));
        Root {
            point: candidate.point.clone(),
            errors: vec![Norm::new(ROUNDINGS) * error; candidate.point.len()],
            multiplicity: candidate.multiplicity,
            status: Status::of(candidate.multiplicity, Status::Multiple),
            condition: None,
        }
    }

    fn checked(&self, root: Root<T>) -> Attempt<Root<T>> {
        let length = length(&root.point);
        if length < Norm::INFINITY && length.to_f64().is_infinite() {
            let message = "a solution is out of the range of floats; scale the variables";
            return Err(ErrorKind::Limit.because(message).into());
        }
        let allowed = if self.is_exact {
            self.tolerance * length.max(self.tolerance)
        } else {
            Norm::new(f64::MAX)
        };
        let is_accurate = root.errors.iter().all(|&error| error <= allowed);
        let residual = residual(&self.equations, &self.reals, &root.point, &root.errors);
        if length == Norm::INFINITY || !is_accurate || residual > self.tolerance.sqrt() {
            return Err(failed("a solution is not accurate"));
        }
        Ok(root)
    }
}

/// The largest value of an equation over its largest term. Where terms vanish, as at a zero
/// coordinate, their size at the point's own scale takes their place.
pub fn residual<T: FloatField>(
    equations: &Equations<Cx<T>>,
    reals: &T::Context,
    point: &[Cx<T>],
    errors: &[Norm],
) -> Norm {
    let scale = T::from_f64(reals, length(point).to_f64().clamp(1.0, f64::MAX));
    let mut raised = point.to_vec();
    for (x, &error) in raised.iter_mut().zip(errors) {
        if x.norm() <= error {
            *x = Cx::real(scale.clone());
        }
    }
    let mut evaluation = equations.at(point);
    if raised != point {
        evaluation.largest_terms = equations.at(&raised).largest_terms;
    }
    let mut residual = Norm::ZERO;
    for (value, largest_term) in evaluation.values.iter().zip(evaluation.largest_terms) {
        if value.is_nonzero() {
            residual = residual.max(value.norm() / largest_term);
        }
    }
    residual
}
