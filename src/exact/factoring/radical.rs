//! What the shadow tells of one polynomial in one variable: which terms are zero, and the degree of
//! its radical.

use crate::error::Result;
use crate::exact::equations::ExactEquations;
use crate::exact::expression::Expression;
use crate::exact::separability::separability;
use crate::exact::shadower::{Shadower, in_shadow};
use crate::kernel::Residues;
use crate::poly::{Dense, Sparse};
use crate::random::Rng;
use crate::shadow::{Multiplicities, with_finite};

pub fn drop_zero_terms(written: &mut ExactEquations, rng: &mut Rng) -> Result<()> {
    let binding = &written.binding;
    let polynomial = &mut written.list[0].polynomial;
    *polynomial = in_shadow(binding, rng, |shadow, _| {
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
pub fn radical_degree(written: &ExactEquations, rng: &mut Rng) -> Result<usize> {
    let binding = &written.binding;
    let polynomial = &written.list[0].polynomial;
    let multiplicities = in_shadow(binding, rng, |shadow, _| {
        with_finite!(shadow, |finite| {
            let monic = monic_image(&Shadower::new(shadow, finite, binding), polynomial);
            Ok(monic.map(|monic| Multiplicities::of(finite, &monic)))
        })
    })?;
    let in_jets = |shadower: &Shadower<_>| Ok(monic_image(shadower, polynomial));
    Ok(separability(binding, &multiplicities, rng, &in_jets)?.radical_degree)
}

/// `None` if the shadow is plainly unlucky.
fn monic_image<S: Residues>(
    shadower: &Shadower<S>,
    polynomial: &Sparse<Expression>,
) -> Option<Vec<S::Elem>> {
    let ring = &shadower.field.ring;
    let monic = Dense(ring).monic(shadower.polynomial(polynomial)?.to_dense(ring.zero()));
    (monic.len() > polynomial.degree()).then_some(monic)
}
