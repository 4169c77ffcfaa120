//! A series of characteristic p on the q-th powers, for q a power of p.

use crate::field::{ResidueField, power};

/// c^q·π^`exponent`, for c a lift of the `root`.
pub struct PowerTerm<F: ResidueField> {
    pub exponent: i64,
    pub root: F::Residue,
    pub value: F,
}

/// Terms of rising exponents whose sum is the ball `x`. `None` if a residue has no q-th root, which
/// in a finite field each has.
pub fn power_terms<F: ResidueField>(
    field: &F::Context,
    x: &F,
    q: u64,
) -> Option<Vec<PowerTerm<F>>> {
    let mut terms = Vec::new();
    let mut rest = x.clone();
    while let (Some(exponent), Some(digits)) = (rest.valuation(), rest.precision()) {
        let root = residue_root(field, &rest.shifted(field, -exponent), q)?;
        let lift = lift_to::<F>(field, &root, digits - exponent);
        let value = power(&lift, q).shifted(field, exponent);
        rest = rest - value.clone();
        terms.push(PowerTerm {
            exponent,
            root,
            value,
        });
    }
    Some(terms)
}

/// A lift of a `residue` with so many `digits`, and at least one.
pub fn lift_to<F: ResidueField>(field: &F::Context, residue: &F::Residue, digits: i64) -> F {
    F::lift(&F::field_with_precision(field, digits.max(1)), residue)
}

/// The q-th root of the residue of a `unit`.
fn residue_root<F: ResidueField>(field: &F::Context, unit: &F, q: u64) -> Option<F::Residue> {
    let mut polynomial = vec![F::zero().residue(field)?; q as usize + 1];
    polynomial[0] = (-unit.clone()).residue(field)?;
    polynomial[q as usize] = F::one().residue(field)?;
    F::residue_roots(field, &polynomial).pop()
}
