//! What the shadow tells of one polynomial in one variable: which terms are zero, and the degree of
//! its radical.

use dashu_int::IBig;

use crate::error::Result;
use crate::exact::binding::polynomials_of;
use crate::exact::equations::ExactEquations;
use crate::exact::expression::Expression;
use crate::exact::shadower::{Shadower, in_shadow};
use crate::field::{Field, Rational};
use crate::kernel::Residues;
use crate::poly::{Dense, Sparse};
use crate::random::Rng;
use crate::shadow::with_finite;

pub fn drop_zero_terms<K: Field>(
    field: &K,
    written: &mut ExactEquations,
    rng: &mut Rng,
) -> Result<()> {
    let binding = &written.binding;
    let polynomial = &mut written.list[0].polynomial;
    *polynomial = in_shadow(field, binding, rng, |shadow, _| {
        with_finite!(shadow, |finite| {
            Ok(nonzero_terms(
                &Shadower::new(shadow, finite, binding),
                polynomial,
            ))
        })
    })?;
    Ok(())
}

/// `None` if the shadow is plainly unlucky.
fn nonzero_terms<S: Residues>(
    shadower: &Shadower<S>,
    polynomial: &Sparse<Expression>,
) -> Option<Sparse<Expression>> {
    let mut terms = Vec::new();
    for term @ (_, coefficient) in &polynomial.0 {
        if !shadower.field.ring.is_zero(&shadower.value(coefficient)?) {
            terms.push(term.clone());
        }
    }
    Some(Sparse(terms))
}

/// The degree of the product of the distinct irreducible factors.
pub fn radical_degree<K: Field>(
    field: &K,
    written: &ExactEquations,
    rng: &mut Rng,
) -> Result<usize> {
    let binding = &written.binding;
    let polynomials = polynomials_of(field);
    let is_t = |&name: &u32| {
        binding
            .symbol(name)
            .is_some_and(|s| polynomials[s].is_none())
    };
    let name_of_t = (0..binding.meanings.len() as u32).find(is_t);
    in_shadow(field, binding, rng, |shadow, _| {
        with_finite!(shadow, |finite| {
            let shadower = Shadower::new(shadow, finite, binding);
            Ok(radical_degree_by(
                &shadower,
                &written.list[0].polynomial,
                name_of_t,
            ))
        })
    })
}

/// In characteristic p, a root that counts p times may be a simple root of an inseparable factor.
/// Then the derivative in t does not vanish there. In general the multiplicity of the factor is the
/// order of the first derivative in x or t that does not.
fn radical_degree_by<S: Residues>(
    shadower: &Shadower<S>,
    polynomial: &Sparse<Expression>,
    name_of_t: Option<u32>,
) -> Option<usize> {
    let finite = &shadower.field;
    let ring = &finite.ring;
    let polynomials = Dense(ring);
    let derivative = |order: usize| {
        let mut image = vec![ring.zero(); polynomial.degree() + 1];
        for (monomial, c) in &polynomial.0 {
            image[monomial.degree()] = shadower.value(&hasse_derivative(c, name_of_t, order))?;
        }
        Some(image)
    };

    let image = polynomials.monic(derivative(0)?);
    if image.len() <= polynomial.degree() {
        return None;
    }
    let mut degree = 0;
    for (mut roots, count) in finite.square_free_factors(&image) {
        if (count as u64).is_multiple_of(finite.prime) {
            for order in (1..count).filter(|order| count.is_multiple_of(*order)) {
                let vanishing = polynomials.gcd(&derivative(order)?, &roots);
                degree += (roots.len() - vanishing.len()) * count / order;
                roots = vanishing;
            }
        }
        degree += roots.len() - 1;
    }
    Some(degree)
}

/// The coefficient of ε^`order` in the numerator of `c` at t + ε. All coefficients of an equation
/// have the same denominator.
fn hasse_derivative(c: &Expression, name_of_t: Option<u32>, order: usize) -> Expression {
    let mut derivative = c.clone();
    for term in &mut derivative.numerator.terms {
        let mut exponent = 0;
        for (name, power) in &mut term.powers {
            if Some(*name) == name_of_t {
                exponent = *power;
                *power -= order as i32;
            }
        }
        let mut binomial = IBig::ONE;
        for k in 0..order as i32 {
            binomial = binomial * (exponent - k) / (k + 1);
        }
        term.coefficient *= Rational::from(binomial);
    }
    derivative
}
