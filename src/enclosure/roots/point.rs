//! Exact complex numbers whose denominator is a power of two.

use std::ops::{Add, Mul, Sub};

use dashu_base::BitTest;
use dashu_int::IBig;
use num_complex::Complex64;

use super::scaled::Scaled;
use crate::enclosure::ball::Midpoint;
use crate::field::{Cx, Norm};
use crate::scalars::LongFloat;

/// (re + i·im)·2^exponent.
#[derive(Clone, Debug, Default)]
pub struct Point {
    pub re: IBig,
    pub im: IBig,
    pub exponent: i64,
}

/// An exponent whose power of two is below `norm`, by a factor of 4 at most.
pub fn exponent_below(norm: Norm) -> i64 {
    (norm.log(2.0) - 0.5).floor() as i64
}

pub fn power_of_two(exponent: i64) -> Norm {
    Norm::ONE.times_two_to(exponent)
}

/// `integer`·2^`shift`, rounded down.
pub fn shifted(integer: &IBig, shift: i64) -> IBig {
    if shift >= 0 {
        integer << shift as usize
    } else {
        integer >> shift.unsigned_abs() as usize
    }
}

impl Point {
    pub fn real(re: IBig, exponent: i64) -> Self {
        Self {
            re,
            im: IBig::ZERO,
            exponent,
        }
    }

    pub fn times_i(self) -> Self {
        Self {
            re: -self.im,
            im: self.re,
            exponent: self.exponent,
        }
    }

    /// Within 2^(`exponent` + 1) of `x`, unless that is no number.
    pub fn near(x: &Cx<LongFloat>, exponent: i64) -> Option<Self> {
        let (re, re_exponent) = x.re.to_exact()?;
        let (im, im_exponent) = x.im.to_exact()?;
        let point = Self {
            re: shifted(&re, re_exponent - exponent),
            im: shifted(&im, im_exponent - exponent),
            exponent,
        };
        Some(point.in_lowest_terms())
    }

    /// Within 2^(`exponent` + 1) of this point.
    pub fn rounded(&self, exponent: i64) -> Self {
        self.at(exponent.max(self.exponent)).in_lowest_terms()
    }

    /// Exactly `x`, but for the digits of its smaller part that are far below its precision.
    pub fn from_scaled(x: Scaled) -> Self {
        if x.is_zero() {
            return Self::default();
        }
        let parts = Cx {
            re: x.mantissa.re.to_long(),
            im: x.mantissa.im.to_long(),
        };
        let last_place = exponent_below(Norm::new(x.mantissa.l1_norm())) - 56;
        let mut point = Self::near(&parts, last_place).unwrap_or_default();
        point.exponent += x.exponent;
        point
    }

    /// Within 2⁻⁵² of the modulus.
    pub fn to_scaled(&self) -> Scaled {
        let dropped = (self.bits() as i64 - 64).max(0);
        let [re, im] = [&self.re, &self.im].map(|part| shifted(part, -dropped).to_f64().value());
        Scaled::normalized(Complex64::new(re, im), self.exponent + dropped)
    }

    /// The same number, as a constant of no field.
    pub fn to_long(&self) -> Cx<LongFloat> {
        Cx {
            re: LongFloat::exact(self.re.clone(), self.exponent),
            im: LongFloat::exact(self.im.clone(), self.exponent),
        }
    }

    pub fn norm(&self) -> Norm {
        self.to_scaled().norm()
    }

    /// The length of the longer mantissa.
    pub fn bits(&self) -> usize {
        self.re.bit_len().max(self.im.bit_len())
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    /// Written with another exponent, and rounded down if that is higher.
    pub fn at(&self, exponent: i64) -> Self {
        Self {
            re: shifted(&self.re, self.exponent - exponent),
            im: shifted(&self.im, self.exponent - exponent),
            exponent,
        }
    }

    fn in_lowest_terms(self) -> Self {
        let zeros = [self.re.trailing_zeros(), self.im.trailing_zeros()];
        match zeros.into_iter().flatten().min() {
            Some(zeros) => self.at(self.exponent + zeros as i64),
            None => Self::default(),
        }
    }
}

impl Add for &Point {
    type Output = Point;

    fn add(self, other: Self) -> Point {
        // The exponent of zero means nothing, and must not lengthen the other.
        if self.is_zero() {
            return other.clone();
        }
        if other.is_zero() {
            return self.clone();
        }
        let exponent = self.exponent.min(other.exponent);
        let a = self.at(exponent);
        let b = other.at(exponent);
        Point {
            re: a.re + b.re,
            im: a.im + b.im,
            exponent,
        }
    }
}

impl Sub for &Point {
    type Output = Point;

    fn sub(self, other: Self) -> Point {
        let opposite = Point {
            re: -&other.re,
            im: -&other.im,
            exponent: other.exponent,
        };
        self + &opposite
    }
}

impl Mul for &Point {
    type Output = Point;

    fn mul(self, other: Self) -> Point {
        Point {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
            exponent: self.exponent + other.exponent,
        }
    }
}
