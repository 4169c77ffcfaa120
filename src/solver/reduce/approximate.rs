//! An approximate system as affine equations, and who decides its ranks.

use std::rc::Rc;

use super::way_back::Reductions;
use crate::error::Result;
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry};
use crate::input::{ApproximateSystem, Space};
use crate::modular::shadow::{Shadow, generic_shadow};
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::{Order, require_homogeneous};
use crate::random::Rng;

/// The random digits of each weight of a chart. More would tell no solutions apart that these do
/// not.
const RANDOM_DIGITS: i64 = 32;

/// Working digits beyond twice the input's, for the divisions of the elimination.
const GUARD_DIGITS: i64 = 8;

/// The system itself if it is affine, and otherwise with ℓ = 1 for a random linear form ℓ.
pub struct Approximate<F: FinitePrecisionField> {
    system: Rc<ApproximateSystem<F>>,
    pub equations: Vec<Sparse<F>>,
    pub reductions: Reductions,
    pub groebner: Option<Order>,
    /// If the equations are no more than the variables, a shadow with a random number for each ball
    /// has the ranks of almost every system in the balls. Otherwise almost no such system has a
    /// solution, and the field's own zero test must decide.
    pub shadow: Option<Box<dyn Shadow>>,
    /// What the next chart is drawn from.
    rng: Rng,
}

impl<F: FinitePrecisionField> Approximate<F> {
    pub(super) fn new(
        system: Rc<ApproximateSystem<F>>,
        options: &Options,
        mut rng: Rng,
    ) -> Result<Self> {
        let variables = system.variables.len();
        let mut equations = system.equations.clone();
        let mut exact_values = system.exact_values.clone();
        let mut groebner = system.groebner.map(Order::Given);
        if system.space == Space::Projective {
            require_homogeneous(&equations)?;
            equations.push(Sparse::linear(-F::one(), random_weights(&system, &mut rng)));
            exact_values.push(Sparse::linear(None, vec![None; variables]));
            groebner = None;
        }
        let mut shadow = None;
        if equations.len() <= variables && groebner.is_none() {
            let characteristic = system.field.characteristic();
            shadow = Some(generic_shadow(
                characteristic,
                variables,
                &exact_values,
                options,
                &mut rng,
            )?);
        }
        Ok(Self {
            reductions: Reductions::new(&system.variables, system.space),
            system,
            equations,
            groebner,
            shadow,
            rng,
        })
    }

    pub(super) fn in_another_chart(&self, options: &Options) -> Result<Self> {
        Self::new(Rc::clone(&self.system), options, self.rng.clone())
    }

    /// Of a projective system, the equations with ℓ = 0 in place of its chart.
    pub fn outside_chart(&self) -> Vec<Sparse<F>> {
        let mut equations = self.equations.clone();
        if let Some(chart) = equations.last_mut() {
            chart.0.retain(|(monomial, _)| monomial.degree() > 0);
        }
        equations
    }

    pub fn variables(&self) -> usize {
        self.system.variables.len()
    }

    pub fn working_digits(&self) -> i64 {
        working_digits(&self.system.equations)
    }
}

fn random_weights<F: FinitePrecisionField>(system: &ApproximateSystem<F>, rng: &mut Rng) -> Vec<F> {
    let digits = working_digits(&system.equations);
    let field = F::Geometry::field_at(&system.field, digits);
    let mut weights = Vec::new();
    for _ in &system.variables {
        weights.push(F::Geometry::random(&field, RANDOM_DIGITS, rng).at(&field, digits));
    }
    weights
}

/// Enough significant digits that the working arithmetic loses none of the input's.
pub fn working_digits<F: FinitePrecisionField>(equations: &[Sparse<F>]) -> i64 {
    let mut most = 1;
    for coefficient in equations.iter().flat_map(Sparse::coefficients) {
        if let Some(digits) = coefficient.digits() {
            most = most.max(digits + coefficient.size().max(0.0) as i64);
        }
    }
    2 * most + GUARD_DIGITS
}
