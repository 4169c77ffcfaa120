//! Functions of one number, for every field with a valuation. [`sqrt`] and [`pow`] serve R and C
//! too.
//!
//! They ask only for the traits, so they serve a user's own field too. A built-in element has each
//! as a method, such as [`Local::sqrt`](crate::Local::sqrt).
//!
//! A result is a ball that holds the value at every member of the argument's ball. Where there is
//! no value in the field the refusal is [`ErrorKind::Field`], and where more digits would tell it
//! is [`ErrorKind::Precision`].
//!
//! ```
//! use ostrowski::{Field, Qp, ResidueField, Result, numbers};
//!
//! fn golden_ratio<K: Field<Element: ResidueField>>(field: &K) -> Result<K::Element> {
//!     let root = numbers::sqrt(&field.integer(5))?;
//!     Ok((field.integer(1) + root) / field.integer(2))
//! }
//! assert_eq!(golden_ratio(&Qp::new(11, 3)?)?.to_string(), "8 + 7*11 + 10*11^2 + O(11^3)");
//! assert!(golden_ratio(&Qp::new(7, 3)?).is_err());
//! # Ok::<(), ostrowski::Error>(())
//! ```

mod digits;
mod exponential;
pub(crate) mod frobenius;
mod radicals;
pub(crate) mod random;
mod residues;

pub use digits::digits;
pub use exponential::{exp, log};
pub use radicals::{nth_root, sqrt};
pub use residues::teichmuller;

#[cfg(doc)]
use crate::ErrorKind;
use crate::field::{FinitePrecisionField, power};

/// `x` to the power `exponent`, with the significant digits of `x`. The power 0 is the exact 1.
///
/// # Panics
/// Where `/` does, if the exponent is negative.
///
/// ```
/// assert_eq!(ostrowski::numbers::pow(&2.0, -3), 0.125);
/// ```
pub fn pow<F: FinitePrecisionField>(x: &F, exponent: i64) -> F {
    let product = power(x, exponent.unsigned_abs());
    if exponent < 0 {
        F::one() / product
    } else {
        product
    }
}
