//! Floats of any width and any exponent: the last rungs above `f64`.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, UnsignedAbs};
use dashu_float::FBig;
use dashu_float::round::mode::Zero as Truncate;
use num_traits::{One, Zero};

use crate::field::{Archimedean, Field, FinitePrecisionField, FloatField, Norm, Rational};

/// A binary float that rounds to the wider of its operands.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct WideFloat(FBig<Truncate>);

/// The field of [`WideFloat`], with this many bits.
#[derive(Clone, Copy, Debug)]
pub struct WideFloats(pub u32);

impl WideFloats {
    /// Tolerances are `f64`, and that of a wider float would underflow.
    pub const WIDEST: Self = Self(960);
}

impl WideFloat {
    /// Exact constants have no width, but a quotient or root of them needs one.
    fn with_some_width(self) -> FBig<Truncate> {
        if self.0.precision() == 0 { self.0.with_precision(WideFloats::WIDEST.0 as usize).value() } else { self.0 }
    }
}

macro_rules! forward {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for WideFloat {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self($operator::$method(self.0, other.0))
            }
        }
    )*};
}
forward!(Add add, Sub sub, Mul mul);

impl Div for WideFloat {
    type Output = Self;

    /// There is no infinity, so a division by zero gives what no check accepts.
    fn div(self, other: Self) -> Self {
        match other.0.precision() {
            _ if other.is_zero() => Self(self.0 << (1 << 16)),
            0 => Self(self.with_some_width() / other.0),
            _ => Self(self.0 / other.0),
        }
    }
}

impl Neg for WideFloat {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Zero for WideFloat {
    fn zero() -> Self {
        Self(FBig::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.0.repr().significand().is_zero()
    }
}

impl One for WideFloat {
    fn one() -> Self {
        Self(FBig::ONE)
    }
}

impl fmt::Display for WideFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e}", self.to_f64())
    }
}

impl fmt::Display for WideFloats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-bit floats", self.0)
    }
}

impl Field for WideFloats {
    type Element = WideFloat;

    fn rational(&self, value: &Rational) -> Option<WideFloat> {
        let rounded = |integer| FBig::<Truncate>::from_parts(integer, 0).with_precision(self.0 as usize).value();
        Some(WideFloat(rounded(value.numerator().clone()) / rounded(value.denominator().clone().into())))
    }
}

impl FinitePrecisionField for WideFloat {
    type Context = WideFloats;
    type Geometry = Archimedean;

    fn context(&self) -> Option<WideFloats> {
        (self.0.precision() > 0).then(|| WideFloats(self.0.precision() as u32))
    }

    fn norm(&self) -> Norm {
        let magnitude = self.0.repr().significand().unsigned_abs();
        let dropped = magnitude.bit_len().saturating_sub(64);
        Norm::new((magnitude >> dropped).to_f64().value())
            .times_two_to(self.0.repr().exponent() as i64 + dropped as i64)
    }
}

impl FloatField for WideFloat {
    fn significant_bits(field: &WideFloats) -> u32 {
        field.0 - 1
    }

    fn sqrt(&self) -> Self {
        if *self > Self::zero() { Self(self.clone().with_some_width().sqrt()) } else { Self::zero() }
    }

    fn times_power_of_two(&self, _: &WideFloats, exponent: i64) -> Self {
        Self(self.0.clone() << exponent as isize)
    }
}
