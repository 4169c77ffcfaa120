//! The point of a component: rough, for Newton's iteration, or as the balls that the matrices
//! prove.

use std::cell::Cell;

use super::components::{Combination, Components, Shortcuts};
use crate::eigen::{Eigenspace, cluster_point, eigenvector_digits};
use crate::field::ResidueField;
use crate::linalg::minus_scalar;
use crate::lists::Listed;
use crate::modular::shadow::Shadow;
use crate::options::Options;
use crate::poly::{Disc, isolate, taylor};
use crate::quotient::NormalForm;
use crate::request::Attempt;
use crate::solver::certify::hensel::{Candidate, Region, inseparable};
use crate::solver::routes::solve_qp_system::Eigensolver;

/// One for each solution in the field, or each cluster.
pub struct Candidates<F: ResidueField> {
    pub list: Vec<Candidate<F>>,
    /// If they come from eigenvectors: the components of each part of the quotient.
    parts: Vec<Components<F>>,
    /// Then, for each candidate, the place of its part and that of its component.
    places: Vec<(usize, usize)>,
}

impl<F: ResidueField> Default for Candidates<F> {
    fn default() -> Self {
        Self::in_balls(Vec::new())
    }
}

impl<F: ResidueField> Candidates<F> {
    /// Those whose points are proven balls.
    pub fn in_balls(list: Vec<Candidate<F>>) -> Self {
        Self {
            list,
            parts: Vec::new(),
            places: Vec::new(),
        }
    }

    /// Balls that hold the solution of a candidate, for one that has no certificate.
    pub fn balls(&self, index: usize) -> Attempt<Vec<F>> {
        match self.places.get(index) {
            Some(&(part, component)) if self.list[index].multiplicity == 1 => {
                let components = &self.parts[part];
                let point = components.proven_point(&components.list[component].eigenspace)?;
                point.ok_or_else(inseparable)
            }
            _ => Ok(self.list[index].point.clone()),
        }
    }
}

/// The eigensolver of a field with a valuation.
pub struct EigenvaluesInField<'a> {
    /// That of exact input. Without it, what the digits cannot separate stays a cluster.
    pub shadow: Option<&'a dyn Shadow>,
    /// Set once a multiple solution is met, so that later attempts go straight to the radical.
    pub needs_radical: &'a Cell<bool>,
    pub shortcuts: Shortcuts,
    pub options: &'a Options,
}

impl<F: ResidueField> Eigensolver<F> for EigenvaluesInField<'_> {
    /// Those of each part of the quotient.
    type Components = Vec<Components<F>>;
    type Candidates = Candidates<F>;

    fn components(&self, form: &NormalForm<F>, weights: &[F]) -> Attempt<Self::Components> {
        let (shortcuts, options) = (self.shortcuts, self.options);
        let Some(shadow) = self.shadow else {
            return Ok(vec![Components::with_clusters(form, weights, options)?]);
        };
        if !self.needs_radical.get() {
            if shortcuts == Shortcuts::Allowed
                && let Some(parts) = Components::of_parts(form, weights, shadow, options)?
            {
                return Ok(parts);
            }
            if let Some(whole) = Components::if_simple(form, weights, shadow, shortcuts, options)? {
                return Ok(vec![whole]);
            }
        }
        self.needs_radical.set(true);
        let repeats = shadow.multiplicities()?;
        let whole = Components::of_radical(form, weights, repeats, shortcuts, options)?;
        Ok(vec![whole])
    }

    /// Newton's iteration may run from one of these to a solution of another part. Then two
    /// solutions end in balls that meet, and are refused with them.
    fn points(&self, parts: Self::Components) -> Attempt<Candidates<F>> {
        let mut candidates = Candidates::default();
        for (part, components) in parts.iter().enumerate() {
            for component in 0..components.list.len() {
                if let Some(candidate) = components.candidate(component)? {
                    candidates.list.push(candidate);
                    candidates.places.push((part, component));
                }
            }
        }
        candidates.parts = parts;
        Ok(candidates)
    }
}

impl<F: ResidueField> Components<F> {
    /// That of one component, if its point lies in the field.
    fn candidate(&self, index: usize) -> Attempt<Option<Candidate<F>>> {
        let combination = &self.combination;
        let multiplicity = self.list[index].multiplicity;
        let eigenspace = &self.list[index].eigenspace;
        let point = if eigenspace.disc.multiplicity > 1 {
            Some(combination.cluster(&eigenspace.disc)?)
        } else if multiplicity == 1 && self.frobenius == 1 {
            Some(combination.point(eigenspace, combination.most_digits())?)
        } else {
            self.proven_point(eigenspace)?
        };
        Ok(point.map(|point| Candidate {
            point,
            multiplicity,
            region: Region::Form {
                weights: combination.weights.clone(),
                frobenius: self.frobenius,
                value: eigenspace.disc.ball.clone(),
            },
            isolation: eigenspace.disc.isolation,
        }))
    }

    /// The balls that the eigenvector of a simple eigenvalue proves, unless the point is
    /// inseparable over the field.
    fn proven_point(&self, eigenspace: &Eigenspace<F>) -> Attempt<Option<Vec<F>>> {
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
        let mut family = vec![minus_scalar(&self.matrix, &disc.centre)];
        family.extend((0..self.form.variables).map(|index| self.variable(index)));
        cluster_point(family, disc.multiplicity)?.ok_or_else(inseparable)
    }
}
