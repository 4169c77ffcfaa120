//! The floats whose rounding errors are known well enough for a proof.

use dashu_base::FloatEncoding;
use num_traits::Zero;

use super::radius::Radius;
use crate::field::{Field, FinitePrecisionField, FloatField, Norm};
use crate::scalars::{DoubleDouble, DoubleDoubles, LongFloat, LongReals, Reals};

/// A float for which, with u the [`roundoff`](Self::roundoff) of an operand and apart from
/// underflow, a sum errs by at most u·(|a| + |b|), a product by u·|a·b|, and [`Field::rational`] by
/// u·|a|.
pub trait Midpoint: FloatField {
    type Radius: Radius;

    fn roundoff(&self) -> Self::Radius;

    /// At least the absolute value.
    fn magnitude(&self) -> Self::Radius;

    /// The same number exactly, as a constant of no field.
    fn to_long(&self) -> LongFloat;

    /// A number near `value`, which may be out of range.
    fn from_long(field: &Self::Context, value: &LongFloat) -> Self;
}

impl Midpoint for f64 {
    type Radius = f64;

    #[inline]
    fn roundoff(&self) -> f64 {
        f64::EPSILON / 2.0
    }

    #[inline]
    fn magnitude(&self) -> f64 {
        self.abs()
    }

    fn to_long(&self) -> LongFloat {
        match self.decode() {
            Ok((mantissa, exponent)) => LongFloat::exact(mantissa.into(), exponent.into()),
            Err(_) => LongReals(f64::MANTISSA_DIGITS).integer(1) / LongFloat::zero(),
        }
    }

    fn from_long(_: &Reals, value: &LongFloat) -> Self {
        value.to_f64()
    }
}

impl Midpoint for DoubleDouble {
    type Radius = f64;

    /// 2⁻¹⁰². Joldes, Muller and Popescu, *Tight and rigorous error bounds for basic building
    /// blocks of double-word arithmetic*, prove 3·2⁻¹⁰⁶ for this sum and 7·2⁻¹⁰⁶ for this product.
    #[inline]
    fn roundoff(&self) -> f64 {
        4.0 * f64::EPSILON * f64::EPSILON
    }

    #[inline]
    fn magnitude(&self) -> f64 {
        let [high, low] = self.halves();
        high.abs().sum(low.abs())
    }

    fn to_long(&self) -> LongFloat {
        let [high, low] = self.halves();
        high.to_long() + low.to_long()
    }

    fn from_long(field: &DoubleDoubles, value: &LongFloat) -> Self {
        let high = value.to_f64();
        let low = (value.clone() - high.to_long()).to_f64();
        Self::from_f64(field, high) + Self::from_f64(field, low)
    }
}

impl Midpoint for LongFloat {
    type Radius = Norm;

    fn roundoff(&self) -> Norm {
        match self.bits() {
            0 => Norm::ZERO,
            bits => Norm::ONE.times_two_to(2 - i64::from(bits)),
        }
    }

    fn magnitude(&self) -> Norm {
        self.norm().product(Norm::ONE)
    }

    fn to_long(&self) -> LongFloat {
        match self.to_exact() {
            Some((mantissa, exponent)) => Self::exact(mantissa, exponent),
            None => self.clone(),
        }
    }

    fn from_long(field: &LongReals, value: &LongFloat) -> Self {
        value.in_field(field)
    }
}
