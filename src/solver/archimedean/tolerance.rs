//! How accurate floats are, and how accurate a result in them must be.

use crate::field::{ArchimedeanField, Norm};

/// The share of its digits that a result keeps: ten of the sixteen of `f64`. The rest is room for
/// the condition of an ordinary problem.
const SHARE_OF_DIGITS_KEPT: f64 = 0.64;

/// The relative error that a result in this field may have.
pub fn tolerance<F: ArchimedeanField>(field: &F::Context) -> Norm {
    let exponent = SHARE_OF_DIGITS_KEPT * F::epsilon(field).log(2.0);
    Norm::from_log2(exponent)
}
