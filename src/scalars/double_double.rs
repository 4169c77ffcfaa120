//! Sums of two `f64`: 104 bits for a few times the cost, with no allocation.
//!
//! Products use Dekker's splitting, not a fused multiply-add, which would be a library call in a
//! build for any CPU and would keep the loops from being vectorized.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::Reals;
use crate::field::{Archimedean, Field, FinitePrecisionField, FloatField, Norm, Rational};

/// A rounded value, and what the rounding left out.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct DoubleDouble(f64, f64);

/// The field of [`DoubleDouble`].
#[derive(Clone, Copy, Debug)]
pub struct DoubleDoubles;

impl DoubleDouble {
    /// The two numbers whose sum this is, the larger first.
    pub(crate) fn halves(&self) -> [f64; 2] {
        [self.0, self.1]
    }
}

#[inline(always)]
fn exact_sum(a: f64, b: f64) -> DoubleDouble {
    let sum = a + b;
    let taken = sum - a;
    DoubleDouble(sum, (a - (sum - taken)) + (b - taken))
}

#[inline(always)]
fn normalized(large: f64, small: f64) -> DoubleDouble {
    let sum = large + small;
    DoubleDouble(sum, small - (sum - large))
}

#[inline(always)]
fn exact_product(a: f64, b: f64) -> DoubleDouble {
    let halves = |x: f64| {
        let spread = x * 134_217_729.0;
        let high = spread - (spread - x);
        (high, x - high)
    };
    let product = a * b;
    let (a1, a0) = halves(a);
    let (b1, b0) = halves(b);
    DoubleDouble(product, ((a1 * b1 - product) + a1 * b0 + a0 * b1) + a0 * b0)
}

impl Add for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let high = exact_sum(self.0, other.0);
        let low = exact_sum(self.1, other.1);
        let first = normalized(high.0, high.1 + low.0);
        normalized(first.0, first.1 + low.1)
    }
}

impl Neg for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Sub for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = exact_product(self.0, other.0);
        normalized(product.0, product.1 + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for DoubleDouble {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let estimate = self.0 / other.0;
        normalized(estimate, (self - other * Self(estimate, 0.0)).0 / other.0)
    }
}

impl Zero for DoubleDouble {
    #[inline]
    fn zero() -> Self {
        Self(0.0, 0.0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0.0
    }
}

impl One for DoubleDouble {
    #[inline]
    fn one() -> Self {
        Self(1.0, 0.0)
    }
}

impl fmt::Display for DoubleDouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e} + {:e}", self.0, self.1)
    }
}

impl fmt::Display for DoubleDoubles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("double-double")
    }
}

impl Field for DoubleDoubles {
    type Element = DoubleDouble;

    fn rational(&self, value: &Rational) -> Option<DoubleDouble> {
        // Near the ends of the range the splitting overflows, or the low half underflows.
        let high = Reals
            .rational(value)
            .filter(|high| *high == 0.0 || high.abs().log10().abs() < 270.0)?;
        Some(DoubleDouble(
            high,
            (value - Rational::try_from(high).ok()?).to_f64().value(),
        ))
    }
}

impl FinitePrecisionField for DoubleDouble {
    type Context = DoubleDoubles;
    type Geometry = Archimedean;

    fn context(&self) -> Option<DoubleDoubles> {
        Some(DoubleDoubles)
    }

    #[inline]
    fn norm(&self) -> Norm {
        Norm::new(self.0)
    }
}

impl FloatField for DoubleDouble {
    fn significant_bits(_: &DoubleDoubles) -> u32 {
        104
    }

    fn sqrt(&self) -> Self {
        let root = self.0.sqrt();
        if root == 0.0 {
            Self::zero()
        } else {
            normalized(root, (*self - exact_product(root, root)).0 / (2.0 * root))
        }
    }

    fn from_f64(_: &DoubleDoubles, value: f64) -> Self {
        Self(value, 0.0)
    }

    fn times_power_of_two(&self, _: &DoubleDoubles, exponent: i64) -> Self {
        Self(
            self.0.times_power_of_two(&Reals, exponent),
            self.1.times_power_of_two(&Reals, exponent),
        )
    }
}
