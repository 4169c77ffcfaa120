//! Hensel's lemma for every member of approximate equations, at a solution of their centre.

use super::{ALONE, Candidate, Hensel, Region};
use crate::error::Result;
use crate::field::ResidueField;
use crate::input::{ApproximateSystem, Space};
use crate::options::Options;
use crate::poly::{Monomial, Sparse};
use crate::request::if_proven;
use crate::solver::newton::Equations;
use crate::solver::reduce::{Point, Reductions, working_digits};
use crate::solver::solutions::Solution;

/// As many equations as `variables`, of which the last may stand for conditions, or one fewer in
/// projective space.
pub struct BallEquations<'a, F: ResidueField> {
    pub field: &'a F::Context,
    pub equations: &'a [Sparse<F>],
    pub variables: &'a [String],
    pub space: Space,
    pub options: &'a Options,
}

impl<'a, F: ResidueField> BallEquations<'a, F> {
    pub fn of(system: &'a ApproximateSystem<F>, options: &'a Options) -> Self {
        Self {
            field: &system.field,
            equations: &system.equations,
            variables: &system.variables,
            space: system.space,
            options,
        }
    }

    /// The solution that every member has at `point`, if that can be proven. The point's balls hold
    /// one solution of some member, in the unknowns of the input.
    pub fn certify(&self, point: &[F]) -> Result<Option<Solution<F>>> {
        let count = self.variables.len();
        let mut equations = self.equations.to_vec();
        if self.space == Space::Projective {
            // The point is scaled so that this coordinate is 1, and no chart loses fewer digits.
            let Some(largest) = point.to_vec().first_of_largest_norm() else {
                return Ok(None);
            };
            let one = Monomial::one(count);
            let coordinate = (one.times_variable(largest), F::one());
            equations.push(Sparse(vec![(one, -F::one()), coordinate]));
        }
        let members = Equations::new(self.field, count, &equations, F::clone);
        let Some(point) = members.with_reciprocals(point) else {
            return Ok(None);
        };

        let known = point.iter().filter_map(F::precision).max();
        let hensel = Hensel {
            field: self.field,
            equations: &|_| Ok(equations.clone()),
            working_digits: working_digits(&equations).max(known.unwrap_or(0)),
            wanted: None,
            options: self.options,
        };
        let candidate = Candidate {
            point,
            multiplicity: 1,
            region: Region::Balls,
            isolation: ALONE,
        };
        let certificates = if_proven(hensel.certificates(&[candidate]));
        let certificates = certificates.map_err(|stop| stop.into_error())?;
        let Some(mut certificate) = certificates.and_then(|mut list| list.remove(0)) else {
            return Ok(None);
        };
        let way_back = Reductions::new(self.variables, self.space).way_back(|_| Ok(Vec::new()))?;
        let is_restored = way_back.restore(&mut certificate.balls).is_ok();
        Ok(is_restored.then(|| Solution::certified(certificate.balls, certificate.condition)))
    }
}
