//! R and C as the machine's floats.

use std::fmt;

use dashu_base::DivRem;
use num_complex::Complex;

use crate::compiled::{self, Routines};
use crate::field::{
    Archimedean, ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Norm, Rational,
    Symbol,
};

/// R, as `f64`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reals;

/// R, as `f32`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reals32;

/// C, as `Complex<f64>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Complexes;

/// A decimal with few places as `bits` times a `unit` ±2⁻ᵏ. The bits are more than a float holds,
/// and the last is set if any follow, so they round as the decimal does.
fn leading_bits(mantissa: i64, exponent: i16) -> Option<(u128, f64)> {
    let places = u32::try_from(-i32::from(exponent)).ok()?;
    let divisor = u128::from(5u64.checked_pow(places)?);
    let magnitude = u128::from(mantissa.unsigned_abs());
    let shift = (magnitude | 1).leading_zeros();
    let (quotient, remainder) = (magnitude << shift).div_rem(divisor);
    let sign = mantissa.signum() as f64;
    let unit = sign.times_power_of_two(&Reals, -i64::from(shift + places));
    Some((quotient | u128::from(remainder != 0), unit))
}

macro_rules! machine_float {
    ($float:ident, $field:ident, $name:literal, $convert:ident, $routines:path, $($own:item)*) => {
        impl fmt::Display for $field {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str($name)
            }
        }

        impl Field for $field {
            type Element = $float;
            const ROUTINES: Routines<$float> = $routines;

            fn rational(&self, value: &Rational) -> Option<$float> {
                Some(value.$convert().value())
                    .filter(|rounded| rounded.is_normal() || value.is_zero())
            }

            fn decimal(&self, mantissa: i64, exponent: i16) -> Option<$float> {
                let rounded = if exponent == 0 {
                    mantissa as $float
                } else if let Some((bits, unit)) = leading_bits(mantissa, exponent) {
                    (f64::from(bits as $float) * unit) as $float
                } else {
                    format!("{mantissa}e{exponent}").parse().ok()?
                };
                Some(rounded).filter(|rounded| rounded.is_normal())
            }

            #[inline]
            fn integer(&self, value: i64) -> $float {
                value as $float
            }
        }

        impl FinitePrecisionField for $float {
            type Context = $field;
            type Geometry = Archimedean;

            fn context(&self) -> Option<$field> {
                Some($field)
            }

            #[inline]
            fn norm(&self) -> Norm {
                Norm::new(FloatField::to_f64(self))
            }

            $($own)*
        }

        impl FloatField for $float {
            const WIDENS: bool = true;

            fn significant_bits(_: &$field) -> u32 {
                $float::MANTISSA_DIGITS
            }

            #[inline]
            fn sqrt(&self) -> Self {
                $float::sqrt(*self)
            }

            #[inline]
            fn to_f64(&self) -> f64 {
                (*self).into()
            }

            #[inline]
            fn from_f64(_: &$field, value: f64) -> Self {
                value as $float
            }

            #[inline]
            fn from_float(_: &$field, value: &impl FloatField) -> Self {
                value.to_f64() as $float
            }

            #[inline]
            fn times_power_of_two(&self, _: &$field, exponent: i64) -> Self {
                let power = |exponent: i64| {
                    f64::from_bits(((exponent.clamp(-1022, 1023) + 1023) as u64) << 52)
                };
                (FloatField::to_f64(self) * power(exponent / 2) * power(exponent - exponent / 2))
                    as $float
            }
        }
    };
}

machine_float! {
    f64, Reals, "R", to_f64, compiled::REAL,

    fn as_doubles(elements: &[f64]) -> Option<&[f64]> {
        Some(elements)
    }

    fn as_doubles_mut(elements: &mut [f64]) -> Option<&mut [f64]> {
        Some(elements)
    }
}
machine_float!(f32, Reals32, "R32", to_f32, compiled::REAL_32,);

impl fmt::Display for Complexes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("C")
    }
}

impl Field for Complexes {
    type Element = Complex<f64>;
    const ROUTINES: Routines<Complex<f64>> = compiled::COMPLEX;

    fn rational(&self, value: &Rational) -> Option<Complex<f64>> {
        Reals.rational(value).map(Complex::from)
    }

    fn symbols(&self) -> Vec<Symbol<Complex<f64>>> {
        vec![Symbol::algebraic("i", Complex::I, &[1, 0, 1]).alias("I")]
    }
}

impl FinitePrecisionField for Complex<f64> {
    type Context = Complexes;
    type Geometry = Archimedean;

    fn context(&self) -> Option<Complexes> {
        Some(Complexes)
    }

    fn norm(&self) -> Norm {
        self.parts().norm()
    }
}

impl ArchimedeanField for Complex<f64> {
    type Real = f64;
    const IS_REAL: bool = false;

    fn reals(_: &Complexes) -> Reals {
        Reals
    }

    #[inline]
    fn parts(&self) -> Cx<f64> {
        Cx {
            re: self.re,
            im: self.im,
        }
    }

    #[inline]
    fn from_parts(Cx { re, im }: Cx<f64>) -> Self {
        Self { re, im }
    }
}
