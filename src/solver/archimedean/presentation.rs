//! Roots as solutions in the caller's floats, in a form that does not depend on how they were
//! found.

use std::cmp::Ordering;

use super::roots::{Refinement, Root, residual};
use crate::field::{ArchimedeanField, Cx, FieldExt, FloatField, Norm, rounded};
use crate::lists::{Arrange, Listed};
use crate::request::{Attempt, Need};
use crate::solver::newton::length;
use crate::solver::solutions::{Estimates, Solution, Space};

/// The bits that the order of solutions looks at, so that equal coordinates tie: six digits.
const SORTED_BITS: i32 = 22;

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
            errors.push(error.max(F::epsilon(field) * x.norm()));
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
        *estimates = Estimates::new(estimates.residual, &scaled.listed());
    }
    Ok(())
}

/// Real solutions come first. Those that agree to six digits keep their order.
pub fn sort<F: ArchimedeanField>(solutions: &mut [Solution<F>]) {
    solutions.arrange_by_key(sort_key);
}

fn sort_key<F: ArchimedeanField>(solution: &Solution<F>) -> (bool, Vec<[(Ordering, i64); 2]>) {
    let mut parts = Vec::new();
    for x in &solution.point {
        let Cx { re, im } = x.parts();
        parts.push([coarse(&re), coarse(&im)]);
    }
    (parts.iter().any(|&[_, (sign, _)]| sign.is_ne()), parts)
}

/// An increasing function of `x` rounded: its sign, and a logarithm with that sign.
fn coarse<T: FloatField>(x: &T) -> (Ordering, i64) {
    let size = (x.norm().rough_log2() * 2f64.powi(SORTED_BITS)).round();
    match x.partial_cmp(&T::zero()) {
        Some(Ordering::Less) => (Ordering::Less, -size as i64),
        Some(Ordering::Greater) => (Ordering::Greater, size as i64),
        _ => (Ordering::Equal, 0),
    }
}
