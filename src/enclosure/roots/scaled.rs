//! Complex numbers with the digits of an `f64` and an exponent that does not run out.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::field::Norm;

/// A mantissa stays between 2^−`RANGE` and 2^`RANGE`, so that a product of four is in range.
const RANGE: i64 = 200;

/// A term whose exponent is so much lower than another's does not show in their sum.
const NEGLIGIBLE: i64 = 3 * RANGE;

/// The exponent of zero, which is negligible beside any other.
const LOWEST: i64 = i64::MIN / 4;

/// mantissa·2^exponent. An operation errs by a few times 2⁻⁵³ of the modulus of its result.
///
/// The exponent changes only when the mantissa leaves its range, so it is mostly 0.
#[derive(Clone, Copy, Debug)]
pub struct Scaled {
    pub mantissa: Complex64,
    pub exponent: i64,
}

/// For an exponent within the range of an `f64`.
#[inline]
pub const fn two_to(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl Scaled {
    pub const ZERO: Self = Self {
        mantissa: Complex64::ZERO,
        exponent: LOWEST,
    };
    pub const ONE: Self = Self {
        mantissa: Complex64::ONE,
        exponent: 0,
    };

    /// Of a finite mantissa.
    #[inline]
    pub fn new(mantissa: Complex64, exponent: i64) -> Self {
        let size = mantissa.l1_norm();
        if (two_to(-RANGE)..two_to(RANGE)).contains(&size) {
            Self { mantissa, exponent }
        } else {
            Self::normalized(mantissa, exponent)
        }
    }

    /// With the exponent 0 if that can be, and otherwise with a mantissa near 1.
    #[cold]
    pub fn normalized(mantissa: Complex64, exponent: i64) -> Self {
        let size = mantissa.l1_norm();
        if size == 0.0 {
            return Self::ZERO;
        }
        let log = (size.to_bits() >> 52) as i64 - 1023;
        let is_ordinary = (exponent + log).abs() < RANGE;
        let shift = if is_ordinary { exponent } else { -log };
        Self {
            mantissa: mantissa * two_to(shift / 2) * two_to(shift - shift / 2),
            exponent: exponent - shift,
        }
    }

    /// The number whose modulus is 2^`log`, and whose argument is `angle`.
    pub fn polar(log: f64, angle: f64) -> Self {
        let modulus = (log - log.floor()).exp2();
        Self::normalized(Complex64::from_polar(modulus, angle), log.floor() as i64)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.exponent == LOWEST
    }

    #[inline]
    pub fn norm(self) -> Norm {
        Norm::new(self.mantissa.norm_sqr().sqrt()).times_two_to(self.exponent)
    }

    /// Whether its modulus is the smaller.
    #[inline]
    pub fn is_below(self, other: Self) -> bool {
        if self.exponent == other.exponent {
            self.mantissa.norm_sqr() < other.mantissa.norm_sqr()
        } else {
            self.norm() < other.norm()
        }
    }

    /// Zero if it is tiny, and no number if it is huge.
    pub fn to_machine(self) -> Complex64 {
        let normal = Self::normalized(self.mantissa, self.exponent);
        match normal.exponent {
            0 => normal.mantissa,
            ..0 => Complex64::ZERO,
            1.. => f64::NAN.into(),
        }
    }

    /// |re| + |im|, which is about the modulus, and can be summed cheaply.
    #[inline]
    pub fn size(self) -> Self {
        Self {
            mantissa: self.mantissa.l1_norm().into(),
            exponent: self.exponent,
        }
    }

    /// Zero for zero, so that a sum leaves out the pole that it is evaluated at.
    #[inline]
    pub fn inverse(self) -> Self {
        if self.is_zero() {
            return self;
        }
        let mantissa = self.mantissa.conj() * self.mantissa.norm_sqr().recip();
        Self::new(mantissa, -self.exponent)
    }

    /// The mantissa that goes with an exponent that is no lower.
    #[inline]
    fn mantissa_at(self, exponent: i64) -> Complex64 {
        if exponent - self.exponent > NEGLIGIBLE {
            return Complex64::ZERO;
        }
        self.mantissa * two_to(self.exponent - exponent)
    }
}

impl Add for Scaled {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.exponent == other.exponent {
            return Self::new(self.mantissa + other.mantissa, self.exponent);
        }
        let exponent = self.exponent.max(other.exponent);
        let sum = self.mantissa_at(exponent) + other.mantissa_at(exponent);
        Self::new(sum, exponent)
    }
}

impl Neg for Scaled {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            exponent: self.exponent,
        }
    }
}

impl Sub for Scaled {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Scaled {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(
            self.mantissa * other.mantissa,
            self.exponent + other.exponent,
        )
    }
}

impl Div for Scaled {
    type Output = Self;

    #[inline]
    #[allow(clippy::suspicious_arithmetic_impl)]
    fn div(self, other: Self) -> Self {
        self * other.inverse()
    }
}
