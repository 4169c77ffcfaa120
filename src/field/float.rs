//! Floating-point fields, real and complex.

use std::borrow::Cow;

use super::{Archimedean, Cx, Field, FinitePrecisionField, Norm, Rational};
use crate::error::{ErrorKind, Result};

/// A real floating-point number: what the [`Archimedean`] geometry asks of a field.
pub trait FloatField: FinitePrecisionField<Geometry = Archimedean> + PartialOrd {
    /// The bits of the significand, 53 for `f64`. Every tolerance follows from it.
    fn significant_bits(field: &Self::Context) -> u32;

    /// The square root of a number that is not negative.
    fn sqrt(&self) -> Self;

    /// The nearest `f64`.
    fn to_f64(&self) -> f64 {
        if *self < Self::zero() {
            -self.norm().to_f64()
        } else {
            self.norm().to_f64()
        }
    }

    /// The nearest element to a finite `value`.
    fn from_f64(field: &Self::Context, value: f64) -> Self {
        Rational::try_from(value)
            .ok()
            .and_then(|value| field.rational(&value))
            .unwrap_or_else(Self::zero)
    }

    /// The product with 2^`exponent`.
    fn times_power_of_two(&self, field: &Self::Context, exponent: i64) -> Self {
        // In steps, as the factor alone may be out of range where the product is not.
        let step = exponent.clamp(-60, 60);
        let product = self.clone() * Self::from_f64(field, 2f64.powi(step as i32));
        if step == exponent {
            product
        } else {
            product.times_power_of_two(field, exponent - step)
        }
    }

    /// Whether exact data that this type cannot handle should go to wider floats and be rounded
    /// back through `f64`. Off by default, so that a type shows its own behaviour.
    const WIDENS: bool = false;
}

/// R or C over a [`FloatField`].
pub trait ArchimedeanField: FinitePrecisionField {
    /// The type of the parts.
    type Real: FloatField;
    /// Whether the imaginary part is always zero.
    const IS_REAL: bool;

    /// The field of the parts.
    fn reals(field: &Self::Context) -> <Self::Real as FinitePrecisionField>::Context;
    /// The real and imaginary parts.
    fn parts(&self) -> Cx<Self::Real>;
    /// The element with these parts. A real field drops the imaginary one.
    fn from_parts(parts: Cx<Self::Real>) -> Self;

    /// The element with this real part.
    #[inline]
    fn from_real(re: Self::Real) -> Self {
        Self::from_parts(Cx::real(re))
    }

    /// The element whose parts are the images of this one's.
    #[inline]
    fn map_parts(&self, map: impl Fn(Self::Real) -> Self::Real) -> Self {
        let Cx { re, im } = self.parts();
        Self::from_parts(Cx {
            re: map(re),
            im: map(im),
        })
    }

    /// The complex conjugate.
    #[inline]
    fn conj(&self) -> Self {
        let Cx { re, im } = self.parts();
        Self::from_parts(Cx { re, im: -im })
    }

    /// The conjugates of some elements.
    fn conjugates(xs: &[Self]) -> Cow<'_, [Self]> {
        xs.iter().map(Self::conj).collect()
    }

    /// The square of the absolute value.
    #[inline]
    fn abs_squared(&self) -> Self::Real {
        let Cx { re, im } = self.parts();
        re.clone() * re + im.clone() * im
    }

    /// |re| + |im|, which is within √2 of the absolute value and squares nothing.
    #[inline]
    fn abs_sum(&self) -> Self::Real {
        let Cx { re, im } = self.parts();
        re.abs_sum() + im.abs_sum()
    }

    /// The product with a real number.
    #[inline]
    fn times_real(&self, factor: &Self::Real) -> Self {
        self.map_parts(|part| part * factor.clone())
    }

    /// The distance from 1 to the next number.
    fn epsilon(field: &Self::Context) -> f64 {
        2f64.powi(1 - Self::Real::significant_bits(&Self::reals(field)).min(1000) as i32)
    }
}

impl<T: FloatField> ArchimedeanField for T {
    type Real = T;
    const IS_REAL: bool = true;

    fn reals(field: &T::Context) -> T::Context {
        field.clone()
    }

    #[inline]
    fn parts(&self) -> Cx<T> {
        Cx::real(self.clone())
    }

    #[inline]
    fn from_parts(parts: Cx<T>) -> T {
        parts.re
    }

    #[inline]
    fn map_parts(&self, map: impl Fn(T) -> T) -> T {
        map(self.clone())
    }

    #[inline]
    fn conj(&self) -> T {
        self.clone()
    }

    fn conjugates(xs: &[T]) -> Cow<'_, [T]> {
        Cow::Borrowed(xs)
    }

    #[inline]
    fn abs_squared(&self) -> T {
        self.clone() * self.clone()
    }

    #[inline]
    fn abs_sum(&self) -> T {
        if *self < T::zero() {
            -self.clone()
        } else {
            self.clone()
        }
    }
}

/// A complex number of any width, rounded to the field of `F`.
pub fn rounded<F: ArchimedeanField>(x: &Cx<impl FloatField>, field: &F::Context) -> Result<F> {
    // A number that has the type already must keep the digits that `f64` lacks.
    if let Some(same) = (x as &dyn std::any::Any).downcast_ref::<Cx<F::Real>>() {
        return Ok(F::from_parts(same.clone()));
    }
    let narrow = Cx::<F::Real>::from_f64(&F::reals(field), x.to_f64());
    if narrow.norm() == Norm::INFINITY || (narrow.norm() == Norm::ZERO) != (x.norm() == Norm::ZERO)
    {
        return ErrorKind::Limit.refuse(format!(
            "a result of about {} is out of the range of {field}; scale the input",
            x.norm()
        ));
    }
    Ok(F::from_parts(narrow))
}
