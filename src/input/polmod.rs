//! The modulus of PARI's `Mod(a, a^2 + 1)`, compared exactly with a minimal polynomial.

use std::collections::BTreeMap;

use super::expression::{Expression, Term};
use crate::field::Rational;

/// Whether `modulus`, a polynomial in one symbol, is `minimal` times a unit of the prime field.
///
/// A coefficient with an O(…) need only hold the right value in its ball, which is `prime`-adic.
pub fn is_minimal_polynomial(
    modulus: &Expression,
    minimal: &[i64],
    characteristic: u64,
    prime: Option<u64>,
) -> bool {
    if modulus.denominator.is_some() {
        return false;
    }
    let mut coefficients = BTreeMap::<i64, Rational>::new();
    for term in &modulus.numerator.terms {
        *coefficients.entry(degree(term)).or_default() += &term.coefficient;
    }

    let top = minimal.len() as i64 - 1;
    let leading = coefficients.get(&top).cloned().unwrap_or_default();
    let exists = characteristic == 0 || is_integral(&leading, characteristic);
    if !exists || is_zero(modulus, top, &leading, characteristic, prime) {
        return false;
    }
    for (k, &wanted) in (0..).zip(minimal) {
        *coefficients.entry(k).or_default() -= &leading * Rational::from(wanted);
    }
    coefficients
        .iter()
        .all(|(&k, excess)| is_zero(modulus, k, excess, characteristic, prime))
}

/// Whether `value` cannot be told from zero, as the coefficient of degree `k` in `modulus`.
fn is_zero(
    modulus: &Expression,
    k: i64,
    value: &Rational,
    characteristic: u64,
    prime: Option<u64>,
) -> bool {
    match (characteristic, prime) {
        (0, None) => value.is_zero(),
        (0, Some(p)) => value.is_zero() || is_within_error(modulus, k, value, p),
        (p, _) => is_integral(&(value / Rational::from(p)), p),
    }
}

fn degree(term: &Term) -> i64 {
    term.powers.iter().map(|power| i64::from(power.1)).sum()
}

/// Whether `value` is in Z_p.
fn is_integral(value: &Rational, p: u64) -> bool {
    value.denominator() % p != 0
}

/// Whether an O(…) on the coefficient of degree `k` holds `value`.
fn is_within_error(modulus: &Expression, k: i64, value: &Rational, p: u64) -> bool {
    modulus.numerator.errors.iter().any(|error| {
        let radius = &error.coefficient;
        degree(error) == k && !radius.is_zero() && is_integral(&(value / radius), p)
    })
}
