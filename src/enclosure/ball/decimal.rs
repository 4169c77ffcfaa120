//! The balls that users see: decimal, so that what is printed is exactly what is proven.

use std::fmt;

use dashu_base::{Abs, DivEuclid, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::complex_ball::LongBall;
use super::midpoint::Midpoint;
use crate::field::{Norm, Rational};
use crate::scalars::LongFloat;
use crate::scalars::printing::{positional, scientific};

/// A number has an exponent in print if it would else have more zeros than this before or after it.
const MOST_ZEROS: i64 = 5;

/// An interval that is proven to hold a real number. It prints as in Arb: `[1.41421356237 +/-
/// 3.1e-12]`, `[+/- 1e-30]` or, if it is exact, `1.5`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RealBall {
    /// The midpoint and the radius, in units of 10^`exponent`.
    pub(super) midpoint: IBig,
    pub(super) radius: UBig,
    pub(super) exponent: i64,
}

/// A box that is proven to hold a number of R or C.
///
/// ```
/// use ostrowski::{Options, Reals, System};
///
/// let system: System = "x^2 = 2".parse()?;
/// let solutions = system.solve_with(&Reals, &Options::new().digits(30))?;
/// let root = &solutions[1].balls().unwrap()[0];
/// assert!(root.is_real());
/// assert!(root.to_string().starts_with("[1.41421356237309504880168872420"));
/// # Ok::<(), ostrowski::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Ball {
    re: RealBall,
    im: RealBall,
}

impl RealBall {
    const ZERO: Self = Self {
        midpoint: IBig::ZERO,
        radius: UBig::ZERO,
        exponent: 0,
    };

    /// The centre.
    pub fn midpoint(&self) -> Rational {
        Rational::from(self.midpoint.clone()) * power_of_ten(self.exponent)
    }

    /// Half the length. It is zero if the number is known exactly.
    pub fn radius(&self) -> Rational {
        Rational::from(self.radius.clone()) * power_of_ten(self.exponent)
    }

    /// Whether `value` lies in the interval.
    pub fn contains(&self, value: &Rational) -> bool {
        (self.midpoint() - value).abs() <= self.radius()
    }

    /// An interval that holds the finite one given, and is at most a fifth longer.
    fn enclosing(midpoint: &LongFloat, radius: Norm) -> Option<Self> {
        let (mantissa, twos) = midpoint.to_exact()?;
        if radius == Norm::ZERO {
            // 2⁻ᵏ is 5ᵏ·10⁻ᵏ.
            let exponent = twos.min(0);
            let (midpoint, _) = in_units(mantissa, twos, exponent);
            return Some(
                Self {
                    midpoint,
                    radius: UBig::ZERO,
                    exponent,
                }
                .without_trailing_zeros(),
            );
        }
        let (radius_mantissa, radius_twos) = exact_radius(radius)?;
        // The radius has two digits, so that the unit which rounding adds to it is little.
        let exponent = radius.log(10.0).floor() as i64 - 1;
        let (numerator, denominator) = in_units(mantissa, twos, exponent);
        let midpoint = (numerator * 2u8 + &denominator).div_euclid(denominator * 2u8);
        let (numerator, denominator) = in_units(radius_mantissa, radius_twos, exponent);
        let units = (numerator * 2u8 + &denominator).div_euclid(denominator * 2u8) + IBig::ONE;
        Some(Self {
            midpoint,
            radius: units.unsigned_abs(),
            exponent,
        })
    }

    fn without_trailing_zeros(mut self) -> Self {
        if self.midpoint.is_zero() {
            return Self::ZERO;
        }
        while (&self.midpoint % 10i8) == 0 {
            self.midpoint /= 10i8;
            self.exponent += 1;
        }
        self
    }
}

impl Ball {
    /// The real part.
    pub fn re(&self) -> &RealBall {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &RealBall {
        &self.im
    }

    /// Whether the number is proven to be real.
    pub fn is_real(&self) -> bool {
        self.im == RealBall::ZERO
    }

    /// `None` if the ball has overflowed.
    pub(crate) fn enclosing(ball: &LongBall) -> Option<Self> {
        Some(Self {
            re: RealBall::enclosing(&ball.midpoint.re, ball.radius())?,
            im: RealBall::enclosing(&ball.midpoint.im, ball.radius())?,
        })
    }

    /// The same for a number that is proven to be real.
    pub(crate) fn enclosing_real(ball: &LongBall) -> Option<Self> {
        Some(Self {
            re: RealBall::enclosing(&ball.midpoint.re, ball.radius())?,
            im: RealBall::ZERO,
        })
    }
}

fn power_of_ten(exponent: i64) -> Rational {
    let power = Rational::from(UBig::from(10u8).pow(exponent.unsigned_abs() as usize));
    if exponent < 0 {
        Rational::ONE / power
    } else {
        power
    }
}

/// The mantissa and the exponent of a finite norm.
fn exact_radius(radius: Norm) -> Option<(IBig, i64)> {
    if radius == Norm::INFINITY {
        return None;
    }
    let scale = radius.log(2.0) as i64;
    let (mantissa, exponent) = radius.times_two_to(-scale).to_f64().to_long().to_exact()?;
    Some((mantissa, exponent + scale))
}

/// `mantissa`·2^`twos` over 10^`tens`, as a numerator and a denominator. They may have a common
/// factor, which would be dear to find.
fn in_units(mantissa: IBig, twos: i64, tens: i64) -> (IBig, IBig) {
    let fives = IBig::from(5).pow(tens.unsigned_abs() as usize);
    let (numerator, denominator) = if tens < 0 {
        (mantissa * fives, IBig::ONE)
    } else {
        (mantissa, fives)
    };
    let shift = (twos - tens).unsigned_abs() as usize;
    if twos >= tens {
        (numerator << shift, denominator)
    } else {
        (numerator, denominator << shift)
    }
}

/// `units`·10^`exponent`, with every digit of `units`.
pub(super) fn decimal(units: &IBig, exponent: i64) -> String {
    let sign = if *units < IBig::ZERO { "-" } else { "" };
    let digits = units.unsigned_abs().to_string();
    let before_point = digits.len() as i64 + exponent;
    if exponent > 0 || before_point < -MOST_ZEROS {
        return format!("{sign}{}", scientific(&digits, exponent));
    }
    format!("{sign}{}", positional(&digits, exponent))
}

impl fmt::Display for RealBall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.radius.is_zero() && (0..=MOST_ZEROS).contains(&self.exponent) {
            let zeros = "0".repeat(self.exponent as usize);
            return write!(f, "{}{zeros}", self.midpoint);
        }
        let midpoint = decimal(&self.midpoint, self.exponent);
        let radius = scientific(&self.radius.to_string(), self.exponent);
        if self.radius.is_zero() {
            f.write_str(&midpoint)
        } else if self.midpoint.is_zero() {
            write!(f, "[+/- {radius}]")
        } else {
            write!(f, "[{midpoint} +/- {radius}]")
        }
    }
}

impl fmt::Display for Ball {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_real() {
            self.re.fmt(f)
        } else {
            write!(f, "{} + {}*i", self.re, self.im)
        }
    }
}
