//! The shadow of approximate equations: that of a random member of their balls.

use super::field::{ShadowField, with_finite};
use super::system::{Shadow, system_shadow};
use crate::error::Result;
use crate::field::Rational;
use crate::kernel::Residues;
use crate::options::Options;
use crate::poly::{FiniteField, Sparse};
use crate::random::Rng;

/// The shadow of equations whose coefficients are exact rationals or, where `None`, unknown. It has
/// the ranks of almost every such system, and none has larger ones.
///
/// The prime is drawn from the exact coefficients as well as from `rng`, so that no input can be
/// made to suit the prime of a seed.
///
/// # Errors
/// If almost every such system has infinitely many solutions.
pub fn generic_shadow(
    characteristic: u64,
    variables: usize,
    equations: &[Sparse<Option<Rational>>],
    options: &Options,
    rng: &mut Rng,
) -> Result<Box<dyn Shadow>> {
    let mut rng = stirred(rng, equations);
    let shadow = ShadowField::new(characteristic, &[], &mut rng)?;
    with_finite!(shadow, |field| {
        let member = random_member(field, equations, &mut rng);
        system_shadow(field.clone(), variables, member, None, options)
    })
}

/// A stream that depends on `rng` and on every bit of the exact coefficients.
fn stirred(rng: &mut Rng, equations: &[Sparse<Option<Rational>>]) -> Rng {
    let mut state = rng.below(u64::MAX);
    for value in equations.iter().flat_map(Sparse::coefficients).flatten() {
        let numerator = value.numerator().to_le_bytes();
        let denominator = value.denominator().to_le_bytes();
        for &byte in numerator.iter().chain(&denominator) {
            state = Rng::with_seed(state ^ u64::from(byte)).below(u64::MAX);
        }
    }
    Rng::with_seed(state)
}

fn random_member<S: Residues>(
    field: &FiniteField<S>,
    equations: &[Sparse<Option<Rational>>],
    rng: &mut Rng,
) -> Vec<Sparse<S::Elem>> {
    let mut member = Vec::new();
    for f in equations {
        member.push(f.map(|coefficient| {
            let image = coefficient.as_ref().and_then(|value| field.rational(value));
            image.unwrap_or_else(|| field.random(rng))
        }));
    }
    member
}
