//! Charts of projective space: where a system has no solution at infinity, and no large one.

use super::bound::{Bound, shadow_of, vanishes};
use super::expression::{Expression, Term};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FieldExt, Rational};
use crate::options::Options;
use crate::poly::Sparse;
use crate::random::Rng;
use crate::shadow::Shadow;
use crate::solver::require_homogeneous;

fn plane(constant: i64, weights: &[Expression]) -> (Sparse<Expression>, Position) {
    (
        Sparse::linear(Expression::number(constant.into()), weights.to_vec()),
        Position { line: 1, column: 1 },
    )
}

fn is_unsolvable<K: Field>(field: &K, bound: &mut Bound, options: &Options, rng: &mut Rng) -> bool {
    shadow_of(field, bound, None, options, rng)
        .is_ok_and(|shadow| shadow.basis().is_ok_and(<[_]>::is_empty))
}

/// Whether an affine system has no solution at infinity.
pub fn has_none_at_infinity<K: Field>(field: &K, affine: &Bound, options: &Options) -> bool {
    let (variables, mut rng) = (affine.variables.len(), options.rng());
    let last: Vec<_> = (0..=variables)
        .map(|i| Expression::number(u8::from(i == variables).into()))
        .collect();
    let mut infinity = affine.homogenized();
    // Weights this long miss a point at infinity as seldom as the shadow errs.
    let other = random_form(field, &mut infinity, &mut rng, 6);
    infinity
        .equations
        .extend([plane(0, &last), plane(-1, &other)]);
    is_unsolvable(field, &mut infinity, options, &mut rng)
}

/// The weights of a random linear form, each with about ten bits for each of `length`. A small
/// characteristic has few constants, so there they are polynomials in t, which gets a name in `bound`.
fn random_form<K: Field>(
    field: &K,
    bound: &mut Bound,
    rng: &mut Rng,
    length: u32,
) -> Vec<Expression> {
    let t = field
        .symbols()
        .iter()
        .position(|symbol| symbol.minimal_polynomial.is_none());
    let t = t.filter(|_| field.characteristic() > 0);
    bound.binding.push(t);
    let (name, unit) = (
        bound.binding.len() as u32 - 1,
        if K::Element::ULTRAMETRIC { 1 } else { 512 },
    );
    let mut term = |exponent: i32| Term {
        powers: (exponent > 0)
            .then_some((name, exponent))
            .into_iter()
            .collect(),
        coefficient: Rational::from(rng.integer(1 - 1000i64.pow(length)..1000i64.pow(length)))
            / Rational::from(unit),
    };
    let mut weight = || {
        let mut weight = Expression::default();
        weight
            .numerator
            .terms
            .extend((0..if t.is_some() { 12 * length as i32 } else { 1 }).map(&mut term));
        weight
    };
    bound.variables.iter().map(|_| weight()).collect()
}

/// Adds to homogeneous equations ℓ = 1, for a random linear form ℓ that vanishes at no solution, and
/// gives the shadow.
pub fn choose_chart<K: Field>(
    field: &K,
    bound: &mut Bound,
    options: &Options,
    shadow_rng: &mut Rng,
) -> Result<Box<dyn Shadow>> {
    let nonzero = |f: &Sparse<Expression>| {
        Sparse(
            f.0.iter()
                .filter(|(_, c)| !c.as_rational().is_some_and(|value| vanishes(field, &value)))
                .cloned()
                .collect(),
        )
    };
    require_homogeneous(
        &bound
            .equations
            .iter()
            .map(|(f, _)| nonzero(f))
            .collect::<Vec<_>>(),
    )?;

    let (equations, mut rng) = (bound.equations.clone(), options.rng());
    for _ in 0..32 {
        let [chart, other] = [1, 6].map(|length| random_form(field, bound, &mut rng, length));
        bound.equations = [&equations[..], &[plane(0, &chart), plane(-1, &other)]].concat();
        let misses = is_unsolvable(field, bound, options, shadow_rng);
        bound.equations = [&equations[..], &[plane(-1, &chart)]].concat();
        let shadow = shadow_of(field, bound, None, options, shadow_rng)?;
        if misses {
            return Ok(shadow);
        }
    }
    ErrorKind::Limit.refuse("no random chart held every solution; try another seed")
}
