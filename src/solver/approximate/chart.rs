//! An approximate system as affine equations, and who decides its ranks.

use super::system::ApproximateSystem;
use crate::error::Result;
use crate::field::{Field, FieldExt, FinitePrecisionField, Geometry};
use crate::options::{Construction, Options};
use crate::poly::Sparse;
use crate::quotient::{Order, require_homogeneous};
use crate::random::Rng;
use crate::request::{Attempt, Need};
use crate::shadow::{Shadow, generic_shadow};
use crate::solver::construction::{LargeRules, Ranks, Recipe, has_only_the_origin};
use crate::solver::solutions::Space;
use crate::solver::solve_qp_system::WorkingSystem;

/// The random digits of each weight of a chart. More would tell no solutions apart that these do
/// not.
const RANDOM_DIGITS: i64 = 32;

/// Working digits beyond twice the input's, for the divisions of the elimination.
const GUARD_DIGITS: i64 = 8;

/// The system itself if it is affine, and otherwise with ℓ = 1 for a random linear form ℓ.
pub struct Chart<'a, F: FinitePrecisionField> {
    pub system: &'a ApproximateSystem<F>,
    pub equations: Vec<Sparse<F>>,
    groebner: Option<Order>,
    /// If the equations are no more than the variables, a shadow with a random number for each ball
    /// has the ranks of almost every system in the balls. Otherwise almost no such system has a
    /// solution, and the field's own zero test must decide.
    shadow: Option<Box<dyn Shadow>>,
    options: &'a Options,
}

/// One way to a basis of the quotient.
#[derive(Clone, Copy)]
pub enum Basis {
    /// With the ranks of the shadow, if there is one.
    Generic(Construction),
    /// With numerical ranks.
    Numerical,
}

impl<'a, F: FinitePrecisionField> Chart<'a, F> {
    pub fn random(
        system: &'a ApproximateSystem<F>,
        options: &'a Options,
        rng: &mut Rng,
    ) -> Result<Self> {
        let variables = system.variables.len();
        let mut equations = system.equations.clone();
        let mut exact_values = system.exact_values.clone();
        let mut groebner = system.groebner.map(Order::Given);
        if system.space == Space::Projective {
            require_homogeneous(&equations)?;
            equations.push(Sparse::linear(-F::one(), random_weights(system, rng)));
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
                rng,
            )?);
        }
        Ok(Self {
            system,
            equations,
            groebner,
            shadow,
            options,
        })
    }

    pub fn has_shadow(&self) -> bool {
        self.shadow.is_some()
    }

    /// The basis that the options ask for.
    pub fn usual_basis(&self) -> Basis {
        Basis::Generic(self.options.construction)
    }

    pub fn working_system(&self, basis: Basis) -> WorkingSystem<'_, F> {
        let (ranks, construction) = match (basis, &self.shadow) {
            (Basis::Generic(construction), Some(shadow)) => {
                (Ranks::Generic(&**shadow), construction)
            }
            _ => (Ranks::Numerical, self.options.construction),
        };
        WorkingSystem {
            field: &self.system.field,
            equations: &self.equations,
            digits: working_digits(&self.system.equations),
            recipe: Recipe {
                variables: self.system.variables.len(),
                ranks,
                groebner: self.groebner.as_ref(),
                construction,
                large_rules: LargeRules::Accept,
                rival: None,
                options: self.options,
            },
        }
    }

    /// Checks that no projective solution lies on ℓ = 0, outside the chart. Generic ranks prove it,
    /// as they count the solutions in a generic chart. Numerical ones would just lose the point.
    pub fn require_every_point(&self, working: &WorkingSystem<F>) -> Attempt<()> {
        let Recipe {
            variables, ranks, ..
        } = working.recipe;
        if self.system.space == Space::Affine || !matches!(ranks, Ranks::Numerical) {
            return Ok(());
        }
        let mut at_infinity = self.equations.clone();
        if let Some(chart) = at_infinity.last_mut() {
            chart.0.retain(|(monomial, _)| monomial.degree() > 0);
        }
        if has_only_the_origin(
            working.field,
            &at_infinity,
            working.digits,
            variables,
            self.options,
        )? {
            return Ok(());
        }
        Need::Chart
            .request("the digits cannot show that a chart holds every solution; give more digits")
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
fn working_digits<F: FinitePrecisionField>(equations: &[Sparse<F>]) -> i64 {
    let mut most = 1;
    for coefficient in equations.iter().flat_map(Sparse::coefficients) {
        if let Some(digits) = coefficient.digits() {
            most = most.max(digits + coefficient.size().max(0.0) as i64);
        }
    }
    2 * most + GUARD_DIGITS
}
