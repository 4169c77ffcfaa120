//! From a solution of what remained of a system after a substitution, back to one of the input.

use super::newton::Equations;
use super::polynomials::{Polynomials, Ring};
use crate::field::{FieldExt, FinitePrecisionField, Norm};
use crate::lists::Listed;
use crate::poly::Sparse;

/// The unknowns of the input, as polynomials in those that were solved for.
pub struct Restoration<R>(Polynomials<R>);

impl<R: Ring> Restoration<R> {
    /// Each of the `values` has a term.
    pub fn new(values: &[Sparse<R>]) -> Self {
        let Sparse(terms) = &values[0];
        let (monomial, _) = &terms[0];
        Self(Polynomials::new(monomial.0.len(), values, R::clone))
    }

    /// Coordinates past those that the values use are ignored.
    pub fn of(&self, point: &[R]) -> Vec<R> {
        self.0.values(point)
    }
}

/// The condition number of each point on the `input`, unless so many `digits` do not show it.
pub fn conditions<F: FinitePrecisionField>(
    field: &F::Context,
    input: &[Sparse<F>],
    points: &[&[F]],
    digits: i64,
) -> Vec<Option<Norm>> {
    let equations = Equations::new(field, input.len(), input, F::clone);
    let mut conditions = Vec::new();
    for point in points {
        let lift = point.iter().map(|x| x.clone().at(field, digits)).listed();
        let iterate = equations.step_from(lift, digits);
        conditions.push(iterate.map(|iterate| iterate.condition()));
    }
    conditions
}
