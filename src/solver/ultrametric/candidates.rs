//! The point of a component: rough, for Newton's iteration, or as the balls that the matrices
//! prove.

use super::components::{Combination, Components, inseparable};
use crate::eigen::{Eigenspace, cluster_point, eigenvector_digits};
use crate::field::ResidueField;
use crate::linalg::{balanced, minus_scalar};
use crate::lists::Listed;
use crate::poly::{Disc, isolate, taylor};
use crate::request::Attempt;

/// A point of a component.
pub struct Candidate<F> {
    /// The place of the component in its list.
    pub component: usize,
    /// Of a simple solution, a start for Newton's iteration; of any other, proven balls.
    pub point: Vec<F>,
}

impl<F: ResidueField> Components<F> {
    /// One for each component whose point lies in the field.
    pub fn candidates(&self) -> Attempt<Vec<Candidate<F>>> {
        let combination = &self.combination;
        let mut candidates = Vec::new();
        for (index, component) in self.list.iter().enumerate() {
            let eigenspace = &component.eigenspace;
            let point = if eigenspace.disc.multiplicity > 1 {
                Some(combination.cluster(&eigenspace.disc)?)
            } else if component.multiplicity == 1 && self.frobenius == 1 {
                Some(combination.point(eigenspace, combination.most_digits())?)
            } else {
                self.proven_point(eigenspace)?
            };
            if let Some(point) = point {
                candidates.push(Candidate {
                    component: index,
                    point,
                });
            }
        }
        Ok(candidates)
    }

    /// The balls that the eigenvector of a simple eigenvalue proves, unless the point is
    /// inseparable over the field.
    pub fn proven_point(&self, eigenspace: &Eigenspace<F>) -> Attempt<Option<Vec<F>>> {
        let combination = &self.combination;
        let field = &combination.form.field;
        let most = combination.most_digits();
        let digits = match combination.matrix.nrows() {
            1 => most,
            _ => most.min(eigenvector_digits(&combination.matrix, eigenspace)?),
        };
        let mut point = Vec::new();
        for power in combination.point(eigenspace, digits)? {
            let power = power.truncated(field, power.precision().unwrap_or(most));
            match frobenius_root(field, power, self.frobenius) {
                Some(root) => point.push(root),
                None => return Ok(None),
            }
        }
        Ok(Some(point))
    }
}

/// The q-th root of a ball, q a power of the characteristic, unless it lies outside the field.
fn frobenius_root<F: ResidueField>(field: &F::Context, power: F, q: u64) -> Option<F> {
    if q == 1 {
        return Some(power);
    }
    let degree = q as usize;
    let digits = power.precision()?.abs() + 1;
    let mut polynomial = vec![F::zero(); degree + 1];
    polynomial[0] = -power;
    polynomial[degree] = F::one();
    let mut expand = |centre: &F, count| taylor(&polynomial, centre, count);
    let (mut discs, _) = isolate(field, degree, digits, &mut expand);
    Some(discs.pop()?.ball)
}

impl<F: ResidueField> Combination<F> {
    /// More digits than any entry of the matrices has.
    fn most_digits(&self) -> i64 {
        2 * self.form.digits
    }

    /// The point of a simple eigenvalue, taking its vector to have `digits` digits. The vector
    /// holds the values of the basis monomials there, up to a factor.
    fn point(&self, eigenspace: &Eigenspace<F>, digits: i64) -> Attempt<Vec<F>> {
        let field = &self.form.field;
        let vector = eigenspace.vectors.as_slice();
        let unit = vector.iter().position(|x| x.valuation() == Some(0));
        let Some(unit) = unit.filter(|_| digits > 0) else {
            return Err(inseparable());
        };
        let mut values = Vec::with_capacity(vector.len());
        for (x, &exponent) in vector.iter().zip(&self.exponents) {
            values.push(x.with_precision(field, digits).shifted(field, exponent));
        }
        let products = self.form.pairings(&values, unit).into_iter();
        Ok(products.map(|x| x / values[unit].clone()).listed())
    }

    /// The balls of a cluster: each coordinate's eigenvalues on the subspace that belongs to it.
    fn cluster(&self, disc: &Disc<F>) -> Attempt<Vec<F>> {
        let form = &self.form;
        let mut family = vec![minus_scalar(&self.matrix, &disc.centre)];
        for variable in 0..form.variables {
            family.push(balanced(
                form.variable(variable),
                &form.field,
                &self.exponents,
            ));
        }
        cluster_point(family, disc.multiplicity)?.ok_or_else(inseparable)
    }
}
