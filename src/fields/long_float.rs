//! Binary floats of any length.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::{BitTest, Sign, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_traits::{One, Zero};

use crate::field::{Archimedean, Field, FinitePrecisionField, FloatField, Norm, Rational};

/// A result with a larger exponent, of either sign, is no number. Two of them add without overflow.
const LARGEST_EXPONENT: i64 = 1 << 60;

/// The bits of a quotient or a root of constants that have met no field.
const BITS_WITHOUT_FIELD: u32 = 128;

/// mantissa·2^exponent. An operation errs by at most 2^(2 − bits) of its result.
#[derive(Clone, Debug)]
pub struct LongFloat {
    mantissa: IBig,
    exponent: i64,
    /// 0 for an exact constant that has met no field. Sums and products of those are exact.
    bits: u32,
}

/// R, with so many bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LongReals(pub(crate) u32);

impl LongFloat {
    /// What a division by zero gives. Every operation on it gives it again.
    const NOT_A_NUMBER: Self = Self {
        mantissa: IBig::ONE,
        exponent: i64::MAX,
        bits: 0,
    };

    /// The constant `mantissa`·2^`exponent`, which belongs to no field.
    pub(crate) fn exact(mantissa: IBig, exponent: i64) -> Self {
        Self::new(mantissa, exponent, 0)
    }

    /// The mantissa and the exponent, unless this is no number.
    pub(crate) fn to_exact(&self) -> Option<(IBig, i64)> {
        self.is_number()
            .then(|| (self.mantissa.clone(), self.exponent))
    }

    /// This number in `field`: rounded, or unchanged if the field is long enough.
    pub(crate) fn in_field(&self, field: &LongReals) -> Self {
        Self::new(self.mantissa.clone(), self.exponent, field.0)
    }

    /// The bits of its field, or 0 if it has none.
    pub(crate) fn bits(&self) -> u32 {
        self.bits
    }

    /// Rounds to nearest.
    fn new(mut mantissa: IBig, mut exponent: i64, bits: u32) -> Self {
        if mantissa.is_zero() {
            exponent = 0;
        } else if exponent.abs() > LARGEST_EXPONENT {
            return Self::NOT_A_NUMBER;
        }
        let excess = mantissa.bit_len().saturating_sub(bits as usize);
        if bits > 0 && excess > 0 {
            mantissa = ((mantissa >> (excess - 1)) + IBig::ONE) >> 1;
            exponent += excess as i64;
        }
        Self {
            mantissa,
            exponent,
            bits,
        }
    }

    fn is_number(&self) -> bool {
        self.exponent != i64::MAX
    }

    /// The magnitude is below 2 to this power, and at least half that.
    fn top(&self) -> i64 {
        self.exponent + self.mantissa.bit_len() as i64
    }

    fn bits_for_inexact_result(bits: u32) -> u32 {
        if bits == 0 { BITS_WITHOUT_FIELD } else { bits }
    }
}

impl Add for LongFloat {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if !self.is_number() || !other.is_number() {
            return Self::NOT_A_NUMBER;
        }
        let bits = self.bits.max(other.bits);
        let is_lost = |small: &Self, large: &Self| {
            let is_far_below = bits > 0 && small.top() + i64::from(bits) + 2 < large.top();
            small.is_zero() || (is_far_below && !large.is_zero())
        };
        if is_lost(&other, &self) {
            return Self::new(self.mantissa, self.exponent, bits);
        }
        if is_lost(&self, &other) {
            return Self::new(other.mantissa, other.exponent, bits);
        }
        let exponent = self.exponent.min(other.exponent);
        let a = self.mantissa << (self.exponent - exponent) as usize;
        let b = other.mantissa << (other.exponent - exponent) as usize;
        Self::new(a + b, exponent, bits)
    }
}

impl Sub for LongFloat {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for LongFloat {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            mantissa: -self.mantissa,
            ..self
        }
    }
}

impl Mul for LongFloat {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if !self.is_number() || !other.is_number() {
            return Self::NOT_A_NUMBER;
        }
        let bits = self.bits.max(other.bits);
        Self::new(
            self.mantissa * other.mantissa,
            self.exponent + other.exponent,
            bits,
        )
    }
}

impl Div for LongFloat {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        if !self.is_number() || !other.is_number() || other.is_zero() {
            return Self::NOT_A_NUMBER;
        }
        let bits = self.bits.max(other.bits);
        let wanted = Self::bits_for_inexact_result(bits) as usize + 2;
        let shift = (wanted + other.mantissa.bit_len()).saturating_sub(self.mantissa.bit_len());
        let quotient = (self.mantissa << shift) / other.mantissa;
        Self::new(
            quotient,
            self.exponent - other.exponent - shift as i64,
            bits,
        )
    }
}

impl Zero for LongFloat {
    fn zero() -> Self {
        Self::exact(IBig::ZERO, 0)
    }

    fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }
}

impl One for LongFloat {
    fn one() -> Self {
        Self::exact(IBig::ONE, 0)
    }
}

impl PartialEq for LongFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for LongFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let difference = self.clone() - other.clone();
        difference
            .is_number()
            .then(|| difference.mantissa.cmp(&IBig::ZERO))
    }
}

impl fmt::Display for LongFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e}", self.to_f64())
    }
}

impl fmt::Display for LongReals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "R{}", self.0)
    }
}

impl Field for LongReals {
    type Element = LongFloat;

    fn rational(&self, value: &Rational) -> Option<LongFloat> {
        if value.is_int() {
            return Some(LongFloat::new(value.numerator().clone(), 0, self.0));
        }
        let numerator = LongFloat {
            bits: self.0,
            ..LongFloat::exact(value.numerator().clone(), 0)
        };
        Some(numerator / LongFloat::exact(value.denominator().clone().into(), 0))
    }
}

impl FinitePrecisionField for LongFloat {
    type Context = LongReals;
    type Geometry = Archimedean;

    fn context(&self) -> Option<LongReals> {
        (self.bits > 0).then_some(LongReals(self.bits))
    }

    fn norm(&self) -> Norm {
        if !self.is_number() {
            return Norm::INFINITY;
        }
        let (_, words) = self.mantissa.as_sign_words();
        let dropped = words.len().saturating_sub(2);
        let mut leading = 0.0;
        for &word in words[dropped..].iter().rev() {
            leading = leading * (dashu_int::Word::MAX as f64 + 1.0) + word as f64;
        }
        let dropped_bits = dropped as i64 * i64::from(dashu_int::Word::BITS);
        Norm::new(leading).times_two_to(self.exponent + dropped_bits)
    }
}

impl FloatField for LongFloat {
    fn significant_bits(field: &LongReals) -> u32 {
        field.0
    }

    fn sqrt(&self) -> Self {
        if !self.is_number() || self.mantissa.sign() == Sign::Negative {
            return Self::NOT_A_NUMBER;
        }
        let wanted = i64::from(Self::bits_for_inexact_result(self.bits)) + 2;
        let shift = 2 * wanted + self.exponent.rem_euclid(2);
        let root: UBig = ((&self.mantissa).unsigned_abs() << shift as usize).sqrt();
        Self::new(root.into(), (self.exponent - shift) / 2, self.bits)
    }

    fn times_power_of_two(&self, _: &LongReals, exponent: i64) -> Self {
        Self::new(
            self.mantissa.clone(),
            self.exponent.saturating_add(exponent),
            self.bits,
        )
    }
}
