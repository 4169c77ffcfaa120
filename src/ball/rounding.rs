//! From a midpoint to the caller's floats.

use dashu_int::UBig;
use num_traits::Zero;

use crate::error::{ErrorKind, Result};
use crate::field::{ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Rational};
use crate::fields::{LongFloat, LongReals};

/// The nearest number of `field`, with no detour through `f64`.
///
/// # Errors
/// If it is out of the field's range. A part that the other hides may underflow.
pub fn nearest<F: ArchimedeanField>(x: &Cx<LongFloat>, field: &F::Context) -> Result<F> {
    let reals = F::reals(field);
    let bits = F::Real::significant_bits(&reals);
    let hidden = x.norm().times_two_to(-i64::from(bits));
    let mut parts = [F::Real::zero(), F::Real::zero()];
    for (near, part) in parts.iter_mut().zip([&x.re, &x.im]) {
        let value = to_rational(&part.in_field(&LongReals(bits)));
        match value.and_then(|value| reals.rational(&value)) {
            Some(rounded) => *near = rounded,
            None if part.norm() < hidden => {}
            None => {
                return ErrorKind::Limit.refuse(format!(
                    "a result of about {} is out of the range of {field}; scale the input, or use \
                     longer floats",
                    x.norm()
                ));
            }
        }
    }
    let [re, im] = parts;
    Ok(F::from_parts(Cx { re, im }))
}

fn to_rational(x: &LongFloat) -> Option<Rational> {
    let (mantissa, exponent) = x.to_exact()?;
    let shift = exponent.unsigned_abs() as usize;
    if exponent >= 0 {
        return Some((mantissa << shift).into());
    }
    Some(Rational::from_parts(mantissa, UBig::ONE << shift))
}
