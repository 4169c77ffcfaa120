//! Charts of projective space: where a system has no solution at infinity, and no large one.

use fastrand::Rng;

use super::bound::{Bound, shadow_of, vanishes};
use super::expression::{Expression, Term};
use crate::error::{ErrorKind, Position, Result};
use crate::field::{Field, FieldExt, Rational, ResidueField};
use crate::fields::Qp;
use crate::options::Options;
use crate::poly::Sparse;
use crate::solver::{Shadow, is_inconsistent_modulo, require_homogeneous};

fn plane(constant: i64, weights: &[Expression]) -> (Sparse<Expression>, Position) {
    (Sparse::linear(Expression::number(constant.into()), weights.to_vec()), Position { line: 1, column: 1 })
}

/// Bézout's number, the product of the degrees.
pub fn bezout(bound: &Bound) -> f64 {
    bound.equations.iter().map(|(f, _)| f.degree() as f64).product()
}

fn is_unsolvable<K: Field>(field: &K, bound: &mut Bound, options: &Options, rng: &mut Rng) -> bool {
    shadow_of(field, bound, None, options, rng).is_ok_and(|shadow| shadow.basis().is_ok_and(<[_]>::is_empty))
}

/// Whether the equations can be reduced modulo the field's p, and may have a solution there.
fn is_solvable_modulo_p<K: Field>(field: &K, bound: &Bound, options: &Options) -> bool {
    let Some((prime, Ok(residues))) = field.prime().map(|prime| (prime, Qp::new(prime, 1))) else { return false };
    let reduce = |(f, _): &(Sparse<Expression>, Position)| {
        let residue = |c: &Expression| residues.rational(&c.as_rational()?)?.residue(&residues);
        let terms = f.0.iter().map(|(monomial, c)| Some((monomial.clone(), residue(c)?)));
        terms.filter(|term| !matches!(term, Some((_, 0)))).collect::<Option<_>>().map(Sparse)
    };
    let Some(equations) = bound.equations.iter().map(reduce).collect() else { return false };
    !is_inconsistent_modulo(prime, bound.variables.len(), equations, options)
}

/// Whether a costly square system has all of Bézout's solutions, and some seem to be large: at infinity modulo p.
pub fn has_large_solutions<K: Field>(field: &K, affine: &Bound, options: &Options) -> bool {
    let (variables, mut rng) = (affine.variables.len(), options.rng());
    // Asking pays only where the normal form, which would show them too, is most of a long run.
    if field.prime().is_none() || variables < 6 || !(512.0..=8192.0).contains(&bezout(affine)) {
        return false;
    }
    let number = |value: i64| Expression::number(value.into());
    let last: Vec<_> = (0..=variables).map(|i| number((i == variables).into())).collect();
    // Weights this long miss a point at infinity as seldom as the shadow errs.
    let other: Vec<_> = (0..=variables).map(|_| number(rng.i64(1..))).collect();
    let mut infinity = affine.homogenized();
    infinity.equations.extend([plane(0, &last), plane(-1, &other)]);
    is_unsolvable(field, &mut infinity, options, &mut rng) && is_solvable_modulo_p(field, &infinity, options)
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
    require_homogeneous(&bound.equations.iter().map(|(f, _)| nonzero(f)).collect::<Vec<_>>())?;

    // A small characteristic has few constants, so there the weights are polynomials in t.
    let t = field
        .symbols()
        .iter()
        .position(|symbol| symbol.minimal_polynomial.is_none())
        .filter(|_| field.characteristic() > 0);
    bound.binding.push(t);
    let (name, variables, mut rng) = (bound.binding.len() as u32 - 1, bound.variables.len(), options.rng());
    let unit = Rational::ONE / Rational::from(if K::Element::ULTRAMETRIC { 1 } else { 512 });
    let mut term = |exponent: i32| Term {
        powers: (exponent > 0).then_some((name, exponent)).into_iter().collect(),
        coefficient: &unit * Rational::from(rng.i64(-999..1000)),
    };
    let mut weight = || {
        let mut weight = Expression::default();
        weight.numerator.terms.extend((0..if t.is_some() { 12 } else { 1 }).map(&mut term));
        weight
    };
    let equations = bound.equations.clone();
    for _ in 0..32 {
        let [chart, other] = [(); 2].map(|()| (0..variables).map(|_| weight()).collect::<Vec<_>>());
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
