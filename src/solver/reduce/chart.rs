//! Charts of projective space that hold every solution of an exact system.

use crate::error::{ErrorKind, Position, Result};
use crate::field::Rational;
use crate::input::{Binding, Equation, ExactEquations, Expression, Term};
use crate::modular::shadow::Shadow;
use crate::options::Options;
use crate::poly::Sparse;
use crate::quotient::require_homogeneous;
use crate::random::Rng;

/// A random chart misses a given point about once in a thousand times.
const MOST_CHARTS: usize = 32;

/// In R and C a short weight is divided by this power of two, to have a norm of about 1.
const UNIT_SCALE: i64 = 512;

/// How long the weights of a random linear form are.
#[derive(Clone, Copy)]
pub enum Weights {
    /// About ten bits, for a chart, whose weights the solver must carry.
    Short,
    /// About sixty, so that the form vanishes at a given point as seldom as the shadow errs.
    Long,
}

impl Weights {
    /// A bound on an integer weight.
    fn bound(self) -> i64 {
        match self {
            Self::Short => 1000,
            Self::Long => 1000i64.pow(6),
        }
    }

    /// The terms of a weight that is a polynomial in t, each of which has at least a bit.
    fn terms(self) -> i32 {
        match self {
            Self::Short => 12,
            Self::Long => 72,
        }
    }
}

/// Adds to homogeneous equations ℓ = 1, for a random linear form ℓ that vanishes at no solution,
/// and gives the shadow.
pub fn choose_chart(
    equations: &mut ExactEquations,
    options: &Options,
    shadow_rng: &mut Rng,
) -> Result<Box<dyn Shadow>> {
    let mut polynomials: Vec<_> = equations.polynomials().cloned().collect();
    polynomials.truncate(polynomials.len() - equations.conditions);
    for polynomial in &mut polynomials {
        polynomial
            .0
            .retain(|(_, c)| !equations.binding.field.is_rational_zero(c));
    }
    require_homogeneous(&polynomials)?;

    let homogeneous = equations.clone();
    let mut rng = options.rng();
    for _ in 0..MOST_CHARTS {
        *equations = homogeneous.clone();
        let chart = random_form(equations, Weights::Short, &mut rng);
        let without_chart = equations.clone();
        equations.list.push(hyperplane(-1, &chart));
        // This refuses a curve, which meets every hyperplane.
        let shadow = equations.reduce_to_shadow(None, options, shadow_rng)?;
        // The leading forms are the equations and ℓ, so a regular shadow has shown it already.
        if shadow.is_regular() || misses(without_chart, &chart, options, &mut rng, shadow_rng) {
            return Ok(shadow);
        }
    }
    ErrorKind::Limit.refuse("no random chart held every solution; try another seed")
}

/// Whether no projective solution lies where a linear form vanishes.
fn misses(
    mut homogeneous: ExactEquations,
    form: &[Expression],
    options: &Options,
    rng: &mut Rng,
    shadow_rng: &mut Rng,
) -> bool {
    let chart = random_form(&mut homogeneous, Weights::Long, rng);
    homogeneous.list.push(hyperplane(0, form));
    homogeneous.list.push(hyperplane(-1, &chart));
    match homogeneous.reduce_to_shadow(None, options, shadow_rng) {
        Ok(shadow) => shadow.basis().is_ok_and(<[_]>::is_empty),
        Err(_) => false,
    }
}

fn hyperplane(constant: i64, weights: &[Expression]) -> Equation {
    Equation {
        polynomial: Sparse::linear(Expression::number(constant.into()), weights.to_vec()),
        position: Position { line: 1, column: 1 },
    }
}

/// The weights of a random linear form.
fn random_form(equations: &mut ExactEquations, weights: Weights, rng: &mut Rng) -> Vec<Expression> {
    let count = equations.variables.len() - equations.conditions;
    let mut form = random_weights(&mut equations.binding, count, weights, rng);
    form.resize(equations.variables.len(), Expression::default());
    form
}

/// A small characteristic has few constants, so there they are polynomials in t, which gets a name
/// in the `binding`.
pub fn random_weights(
    binding: &mut Binding,
    count: usize,
    weights: Weights,
    rng: &mut Rng,
) -> Vec<Expression> {
    let field = &binding.field;
    let denominator = if field.is_archimedean { UNIT_SCALE } else { 1 };
    let t = field.polynomials.iter().position(Option::is_none);
    let t = t.filter(|_| field.characteristic > 0);
    let name = binding.add_name(t);
    let terms = if t.is_some() { weights.terms() } else { 1 };

    let mut list = Vec::new();
    for _ in 0..count {
        let mut weight = Expression::default();
        for exponent in 0..terms {
            let numerator = rng.integer(1 - weights.bound()..weights.bound());
            weight.numerator.terms.push(Term {
                powers: (exponent > 0)
                    .then_some((name, exponent))
                    .into_iter()
                    .collect(),
                coefficient: Rational::from(numerator) / Rational::from(denominator),
            });
        }
        list.push(weight);
    }
    list
}
