//! The prime of the residue field, and Teichmüller's lift.

use super::digits::{field_and_precision, first_digit};
use crate::error::{ErrorKind, Result};
use crate::field::{Field, ResidueField, Valuation, power};
use crate::limits;

/// If a field does not name the prime of its residue field, it is sought up to here.
const LARGEST_UNNAMED_PRIME: u64 = 1 << 16;

/// The characteristic of the residue field, or `None` if that is 0.
pub(super) fn residue_prime<F: Valuation>(field: &F::Context) -> Result<Option<u64>> {
    if F::Context::RATIONAL_COEFFICIENTS {
        return Ok(None);
    }
    let characteristic = Some(field.characteristic()).filter(|&prime| prime > 0);
    if let Some(prime) = characteristic.or(field.prime()) {
        return Ok(Some(prime));
    }
    let residues = F::field_with_precision(field, 1);
    let is_unit = |n: u64| residues.integer(n as i64).valuation() == Some(0);
    match (2..LARGEST_UNNAMED_PRIME).find(|&n| !is_unit(n)) {
        Some(prime) => Ok(Some(prime)),
        None => ErrorKind::Field.refuse(format!(
            "the residue characteristic of {field} is not known; `Field::prime` can name it"
        )),
    }
}

/// The degree over F_p of the class of a unit: the least f with x^(p^f) ≡ x.
fn residue_degree<F: Valuation>(unit: &F, field: &F::Context, prime: u64) -> Result<u32> {
    let class = unit.truncated(field, 1);
    let mut conjugate = class.clone();
    for degree in 1..=limits::EXTENSION_DEGREE {
        conjugate = power(&conjugate, prime);
        if conjugate.agrees_with(&class) {
            return Ok(degree);
        }
    }
    ErrorKind::Limit.refuse(format!(
        "the class {class} has a degree past the limit of {} over F{prime}",
        limits::EXTENSION_DEGREE
    ))
}

/// The multiplicative lift of the first digit of an integral `x`, at the precision of `x`: the
/// root of ω^q = ω that is congruent to it, which is 0 unless `x` is a unit. In a field of series
/// it is the constant term.
///
/// ```
/// use ostrowski::{Field, Qp, numbers};
///
/// let omega = numbers::teichmuller(&Qp::new(7, 3)?.integer(2))?;
/// assert_eq!(omega.to_string(), "2 + 4*7 + 6*7^2 + O(7^3)");
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn teichmuller<F: ResidueField>(x: &F) -> Result<F> {
    if x.is_zero() || x.is_one() {
        return Ok(x.clone());
    }
    let (field, precision) = field_and_precision(x)?;
    if x.valuation().is_some_and(|valuation| valuation < 0) {
        return ErrorKind::Field.refuse(format!("{x} is not integral, so it has no residue"));
    }
    let class = first_digit(x, &field)?;
    if x.valuation() != Some(0) {
        return Ok(F::zero().with_precision(&field, precision));
    }
    let Some(prime) = residue_prime::<F>(&field)? else {
        return Ok(F::lift(&field, &class).with_precision(&field, precision));
    };
    let degree = residue_degree(x, &field, prime)?;

    // Newton's iteration on y^q − y, whose derivative at the root is the unit q − 1.
    let mut lift = x.truncated(&field, 1);
    let mut known = 1;
    while known < precision {
        known = precision.min(2 * known);
        lift = lift.with_precision(&field, known);
        let mut frobenius = lift.clone();
        for _ in 0..degree {
            frobenius = power(&frobenius, prime);
        }
        let p = F::field_with_precision(&field, known).integer(prime as i64);
        let derivative = power(&p, degree.into()) - F::one();
        lift = lift.clone() - (frobenius - lift) / derivative;
    }
    Ok(lift)
}
