//! Floating-point fields, real and complex.

use std::any::Any;
use std::borrow::Cow;

use dashu_base::BitTest;
use dashu_int::{IBig, UBig};

use super::{Archimedean, Cx, Field, FinitePrecisionField, Norm, Rational};
use crate::compiled::Routines;
use crate::error::{ErrorKind, Result};

/// The bits that are read from a float at a time. An `f64` holds them, and an `f32` their range.
const BITS_OF_A_PIECE: u32 = 48;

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
        let mut product = self.clone();
        let mut rest = exponent;
        loop {
            let step = rest.clamp(-60, 60);
            product = product * Self::from_f64(field, 2f64.powi(step as i32));
            rest -= step;
            if rest == 0 {
                return product;
            }
        }
    }

    /// Whether exact data that this type cannot handle should go to wider floats and be rounded
    /// back. Off by default, so that a type shows its own behaviour.
    const WIDENS: bool = false;

    /// The [`Field::ROUTINES`] of the complex numbers over this type.
    #[doc(hidden)]
    const COMPLEX_ROUTINES: Routines<Cx<Self>> = Routines::GENERIC;

    /// The name of the complex numbers over `field`.
    #[doc(hidden)]
    fn complex_name(field: &Self::Context) -> String {
        format!("{field}[i]")
    }

    /// A mantissa and an exponent of two that give all significant bits, if this is finite.
    #[doc(hidden)]
    fn to_binary(&self) -> Option<(IBig, i64)> {
        let norm = self.norm();
        if norm == Norm::INFINITY {
            return None;
        }
        if norm == Norm::ZERO {
            return Some((IBig::ZERO, 0));
        }
        let Some(field) = self.context() else {
            return self.to_f64().to_binary();
        };
        let mut exponent = norm.log(2.0).ceil() as i64;
        let mut mantissa = IBig::ZERO;
        let mut rest = self.times_power_of_two(&field, -exponent);
        for _ in 0..=Self::significant_bits(&field).div_ceil(BITS_OF_A_PIECE) {
            rest = rest.times_power_of_two(&field, BITS_OF_A_PIECE.into());
            let piece = rest.to_f64().round();
            rest = rest - Self::from_f64(&field, piece);
            mantissa = (mantissa << BITS_OF_A_PIECE as usize) + piece as i64;
            exponent -= i64::from(BITS_OF_A_PIECE);
        }
        Some((mantissa, exponent))
    }

    /// A float of any type, rounded to `field`.
    #[doc(hidden)]
    fn from_float(field: &Self::Context, value: &impl FloatField) -> Self {
        if let Some(same) = (value as &dyn Any).downcast_ref::<Self>() {
            return same.clone();
        }
        let Some((mantissa, exponent)) = value.to_binary() else {
            return Self::from_f64(field, value.to_f64());
        };
        // The mantissa alone may be out of range.
        let length = mantissa.bit_len();
        let fraction = Rational::from_parts(mantissa, UBig::ONE << length);
        let near_one = field.rational(&fraction).unwrap_or_else(Self::zero);
        near_one.times_power_of_two(field, exponent + length as i64)
    }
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
    let reals = F::reals(field);
    let narrow = Cx {
        re: F::Real::from_float(&reals, &x.re),
        im: F::Real::from_float(&reals, &x.im),
    };
    // This is quicker than a norm, and seldom leaves a doubt.
    let is_in_range = narrow.abs_sum().to_f64().is_normal() || (x.re.is_zero() && x.im.is_zero());
    if !is_in_range
        && (narrow.norm() == Norm::INFINITY
            || (narrow.norm() == Norm::ZERO) != (x.norm() == Norm::ZERO))
    {
        let what = format!("a result of about {}", x.norm());
        return Err(ErrorKind::Limit.out_of_range(&what, field));
    }
    Ok(F::from_parts(narrow))
}
