//! Roots as solutions in the caller's floats, in a form that does not depend on how they were
//! found.

use std::cmp::Ordering;

use super::roots::{Refinement, Root, residual};
use crate::field::{ArchimedeanField, Cx, Field, FieldExt, FloatField, Norm, rounded};
use crate::lists::{Arrange, Listed};
use crate::request::Attempt;
use crate::solver::newton::length;
use crate::solver::reduce::Point;
use crate::solver::solutions::{Estimates, Solution};

/// The bits that the order of solutions looks at, so that equal coordinates tie: six digits.
const SORTED_BITS: i32 = 22;

impl<T: FloatField> Refinement<T> {
    /// The roots that lie in `field`, rounded to it.
    pub fn in_field<F: ArchimedeanField>(
        &self,
        roots: &[Root<T>],
        field: &F::Context,
    ) -> Attempt<Vec<Solution<F>>> {
        let lies_in_field =
            |root: &&Root<T>| !F::IS_REAL || root.point.iter().all(|x| x.im.is_zero());
        let listed = roots.iter().filter(lies_in_field);
        listed.map(|root| self.solution(root, field)).collect()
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
            errors.push(error.max(field.epsilon() * x.norm()));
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

/// A point of floats, with the estimates of its errors.
impl<F: ArchimedeanField> Point for Solution<F> {
    type Coordinate = F;

    fn coordinates(&mut self) -> &mut Vec<F> {
        &mut self.point
    }

    /// Coordinates that are equal but for their errors tie.
    fn first_of_largest_norm(&self) -> Option<usize> {
        let largest = length(&self.point);
        let errors = self.error_norms()?.iter().copied();
        let total_error = errors.fold(Norm::ZERO, Norm::plus);
        let slack = (2.0 * (total_error / largest).to_f64()).min(0.5);
        let threshold = largest * Norm::new(1.0 - slack);
        self.point.iter().position(|x| x.norm() >= threshold)
    }

    fn divide_by(&mut self, place: usize) -> Option<()> {
        let scale = Some(self.point[place].clone()).filter(F::is_nonzero)?;
        for x in &mut self.point {
            *x = x.clone() / scale.clone();
        }
        let errors = self.error_norms()?;
        let scaled = errors.iter().map(|e| e.plus(errors[place]) / scale.norm());
        self.estimates = Some(Estimates::new(self.residual_norm()?, &scaled.listed()));
        Some(())
    }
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
