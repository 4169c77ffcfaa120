//! The digits of a ball.

use crate::error::{ErrorKind, Result};
use crate::field::{ResidueField, Valuation};
use crate::limits;

/// The field and the absolute precision of `x`, which a function needs to make its answer.
pub(super) fn field_and_precision<F: Valuation>(x: &F) -> Result<(F::Context, i64)> {
    let Some((field, precision)) = x.context().zip(x.precision()) else {
        return ErrorKind::Field.refuse(format!(
            "the exact constant {x} has met no field; make it with `Field::rational`"
        ));
    };
    if precision < -limits::VALUATION {
        return ErrorKind::Precision.refuse(format!("nothing is known of {x}"));
    }
    Ok((field, precision))
}

/// The class of an integral `x` that is known to one digit.
pub(super) fn first_digit<F: ResidueField>(x: &F, field: &F::Context) -> Result<F::Residue> {
    x.residue(field).ok_or_else(|| {
        ErrorKind::Precision.because(format!("{x} is not known modulo the uniformizer"))
    })
}

/// The digits of `x` from `place` on, as a number: (`x` − its lower digits)/π^`place`.
pub(super) fn digits_from<F: Valuation>(x: &F, field: &F::Context, place: i64) -> F {
    let precision = x.precision().unwrap_or(place);
    let lower = x.truncated(field, place).with_precision(field, precision);
    (x.clone() - lower).shifted(field, -place)
}

/// The known digits c₀, c₁, … of `x` = π^v·Σ cₖ·πᵏ, where v is its valuation. There are none if
/// `x` cannot be told from zero.
///
/// ```
/// use ostrowski::{Field, Qp, numbers};
///
/// assert_eq!(numbers::digits(&Qp::new(7, 4)?.integer(63))?, [2, 1, 0]);
/// # Ok::<(), ostrowski::Error>(())
/// ```
pub fn digits<F: ResidueField>(x: &F) -> Result<Vec<F::Residue>> {
    let mut digits = Vec::new();
    let Some(valuation) = x.valuation() else {
        return Ok(digits);
    };
    let (field, precision) = field_and_precision(x)?;
    // By halves, the lower on top of the stack, so that a long number stays quick.
    let mut pending = vec![(x.shifted(&field, -valuation), precision - valuation)];
    while let Some((part, count)) = pending.pop() {
        if count == 1 {
            digits.push(first_digit(&part, &field)?);
            continue;
        }
        let half = count / 2;
        pending.push((digits_from(&part, &field, half), count - half));
        pending.push((part.truncated(&field, half), half));
    }
    Ok(digits)
}
