//! Roots as solutions in the caller's floats, in a form that does not depend on how they were found.

use super::roots::{Refinement, Root, residual};
use super::tolerance::epsilon;
use crate::field::{ArchimedeanField, Cx, FieldExt, FloatField, Norm, rounded};
use crate::request::{Attempt, Need};
use crate::solver::newton::length;
use crate::solver::solutions::{Estimates, Solution, Space};

/// The low bits of an `f64` that the order of solutions ignores, so that equal coordinates tie. It
/// leaves six digits.
const IGNORED_BITS: u32 = 30;

impl<T: FloatField> Refinement<'_, T> {
    /// The roots that lie in `field`, rounded to it and sorted.
    pub fn present<F: ArchimedeanField>(
        &self,
        roots: Vec<Root<T>>,
        field: &F::Context,
        space: Space,
    ) -> Attempt<Vec<Solution<F>>> {
        let mut solutions = Vec::new();
        for root in roots {
            if F::IS_REAL && !root.point.iter().all(|x| x.im.is_zero()) {
                continue;
            }
            let mut solution = self.solution(&root, field)?;
            if space == Space::Projective {
                normalize(&mut solution)?;
            }
            solutions.push(solution);
        }
        sort(&mut solutions);
        Ok(solutions)
    }

    fn solution<F: ArchimedeanField>(
        &self,
        root: &Root<T>,
        field: &F::Context,
    ) -> Attempt<Solution<F>> {
        let complexes = Cx::<T>::field(&self.reals);
        let mut point = Vec::new();
        let mut as_given = Vec::new();
        let mut errors = Vec::new();
        for (x, error) in root.point.iter().zip(&root.errors) {
            let x: F = rounded(x, field)?;
            errors.push(error.max(epsilon::<F>(field) * x.norm()));
            as_given.push(rounded(&x.parts(), &complexes)?);
            point.push(x);
        }
        // The residual is that of the point as it is given, not as it was found.
        let residual = residual(&self.equations, &self.reals, &as_given, &errors);
        Ok(Solution {
            condition: root.condition,
            estimates: Some(Estimates::new(residual, &errors)),
            ..Solution::new(point, root.multiplicity, root.status)
        })
    }
}

/// Scales a projective point so that its first coordinate of largest norm is 1.
fn normalize<F: ArchimedeanField>(solution: &mut Solution<F>) -> Attempt<()> {
    let largest = length(&solution.point);
    let errors = solution.error_norms().unwrap_or_default().to_vec();
    let total_error = errors.iter().copied().fold(Norm::ZERO, Norm::plus);
    // Coordinates that are equal but for their errors tie.
    let slack = (2.0 * (total_error / largest).to_f64()).min(0.5);
    let threshold = largest * Norm::new(1.0 - slack);
    let first = solution
        .point
        .iter()
        .position(|x| x.is_nonzero() && x.norm() >= threshold);
    let Some(first) = first else {
        return Need::Digits.request("no coordinate of a projective point can be told from zero");
    };
    let scale = solution.point[first].clone();
    for x in &mut solution.point {
        *x = x.clone() / scale.clone();
    }
    solution.point[first] = F::one();
    if let Some(estimates) = &mut solution.estimates {
        let scaled = errors
            .iter()
            .map(|error| error.plus(errors[first]) / scale.norm());
        *estimates = Estimates::new(estimates.residual, &scaled.collect::<Vec<_>>());
    }
    Ok(())
}

/// Real solutions come first. Those that agree to six digits keep their order.
pub fn sort<F: ArchimedeanField>(solutions: &mut [Solution<F>]) {
    solutions.sort_by_cached_key(sort_key);
}

fn sort_key<F: ArchimedeanField>(solution: &Solution<F>) -> (bool, Vec<[i64; 2]>) {
    let mut parts = Vec::new();
    for x in &solution.point {
        let Cx { re, im } = x.parts();
        parts.push([coarse(re.to_f64()), coarse(im.to_f64())]);
    }
    (parts.iter().any(|&[_, im]| im != 0), parts)
}

/// An increasing function of `x` rounded.
fn coarse(x: f64) -> i64 {
    let half = 1 << (IGNORED_BITS - 1);
    let magnitude = ((x.abs().to_bits() + half) >> IGNORED_BITS) as i64;
    if x < 0.0 { -magnitude } else { magnitude }
}
