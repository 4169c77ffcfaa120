//! How accurate floats are, and how accurate a result in them must be.

use crate::field::{ArchimedeanField, FloatField, Norm};

/// The share of its digits that a result keeps: ten of the sixteen of `f64`. The rest is room for
/// the condition of an ordinary problem.
const SHARE_OF_DIGITS_KEPT: f64 = 0.64;

/// The distance from 1 to the next float.
pub fn epsilon<F: ArchimedeanField>(field: &F::Context) -> Norm {
    let bits = F::Real::significant_bits(&F::reals(field));
    Norm::ONE.times_two_to(1 - i64::from(bits))
}

/// The relative error that a result in this field may have.
pub fn tolerance<F: ArchimedeanField>(field: &F::Context) -> Norm {
    let exponent = SHARE_OF_DIGITS_KEPT * epsilon::<F>(field).log(2.0);
    Norm::new(exponent.fract().exp2()).times_two_to(exponent as i64)
}
