//! Polynomials over the Gaussian integers, and their values in balls.

use dashu_base::BitTest;
use dashu_int::IBig;
use num_traits::Zero;

use super::horner::{above, value_within};
use super::point::{Point, exponent_below, power_of_two};
use crate::enclosure::ball::{Gaussian, LongBall, Radius};
use crate::field::Norm;
use crate::poly::{common_denominator, numerator_over};
use crate::scalars::LongReals;

/// Coefficients are Gaussian integers, constant term first; `im` is empty if they are real.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct IntegerPolynomial {
    pub re: Vec<IBig>,
    pub im: Vec<IBig>,
}

impl IntegerPolynomial {
    /// Drops `im` if it is all zeros.
    pub fn new(re: Vec<IBig>, mut im: Vec<IBig>) -> Self {
        if im.iter().all(IBig::is_zero) {
            im.clear();
        }
        Self { re, im }
    }

    /// The polynomial with these coefficients, times their least common denominator.
    pub fn clearing_denominators(coefficients: &[Gaussian]) -> Self {
        let common = common_denominator(coefficients.iter().flat_map(|c| [&c.re, &c.im]));
        let re = coefficients.iter().map(|c| numerator_over(&c.re, &common));
        let im = coefficients.iter().map(|c| numerator_over(&c.im, &common));
        Self::new(re.collect(), im.collect())
    }

    /// A ball that holds the value at every member of `x`, computed with about `bits` bits: its
    /// radius is relative to the largest term. Its arithmetic has as many bits.
    pub fn value(&self, x: &LongBall, bits: u32) -> LongBall {
        let field = LongReals(bits.max(2));
        let reach = x.upper_bound();
        if reach == Norm::ZERO {
            return LongBall::point(self.coefficient(0).to_long()).in_field(&field);
        }
        let unknown = LongBall::zero().widened(Norm::INFINITY);
        if reach == Norm::INFINITY {
            return unknown;
        }
        let last_place = exponent_below(reach) - i64::from(bits);
        let Some(point) = Point::near(&x.midpoint, last_place) else {
            return unknown;
        };
        let radius = x.radius().sum(power_of_two(last_place + 1));
        let reach = point.norm().sum(radius);
        let Some(largest) = self.largest_term(reach) else {
            return LongBall::zero();
        };
        // Σ k·|cₖ|·reachᵏ⁻¹ bounds the derivative, and Σ k is at most degree².
        let degree = Norm::new(self.degree() as f64);
        let slope = degree
            .product(degree)
            .product(power_of_two(largest) / reach);
        let centre = self.ball_at(&point, largest - i64::from(bits));
        centre.widened(slope.product(radius)).in_field(&field)
    }

    /// The value at `z`, with the radius 2^`tolerance`.
    pub(super) fn ball_at(&self, z: &Point, tolerance: i64) -> LongBall {
        let value = self.value_within(z, tolerance);
        LongBall::around(value.to_long(), power_of_two(tolerance))
    }

    /// Within 2^`tolerance` of the value at `z`.
    pub(super) fn value_within(&self, z: &Point, tolerance: i64) -> Point {
        let re = value_within(&self.re, z, tolerance - 1);
        let im = value_within(&self.im, z, tolerance - 1);
        &re + &im.times_i()
    }

    /// An exponent whose power of two exceeds every |cₖ|·`reach`ᵏ, unless all are zero.
    pub(super) fn largest_term(&self, reach: Norm) -> Option<i64> {
        let growth = above(reach.log(2.0));
        let mut largest = None;
        for part in [&self.re, &self.im] {
            for (k, c) in part.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                let log = c.bit_len() as i64 + 1 + (k as f64 * growth).ceil() as i64;
                largest = largest.max(Some(log));
            }
        }
        largest
    }

    /// At least the degree, and equal to it once the polynomial is [`trimmed`](Self::trimmed).
    pub(super) fn degree(&self) -> usize {
        self.re.len().max(self.im.len()).saturating_sub(1)
    }

    pub(super) fn coefficient(&self, k: usize) -> Point {
        Point {
            re: self.re.get(k).cloned().unwrap_or_default(),
            im: self.im.get(k).cloned().unwrap_or_default(),
            exponent: 0,
        }
    }

    /// The bits of the longest coefficient.
    pub(super) fn height(&self) -> usize {
        let parts = self.re.iter().chain(&self.im);
        parts.map(IBig::bit_len).max().unwrap_or(0)
    }

    pub fn derivative(&self) -> Self {
        let [re, im] = [&self.re, &self.im].map(|part| {
            let terms = part.iter().enumerate().skip(1);
            terms.map(|(k, c)| c * k).collect()
        });
        Self { re, im }
    }

    /// Without zeros at either end, and with the power of the variable that was divided out.
    /// `None` for the zero polynomial.
    pub(super) fn trimmed(&self) -> Option<(Self, usize)> {
        let support = (0..=self.degree()).filter(|&k| !self.coefficient(k).is_zero());
        let lowest = support.clone().next()?;
        let highest = support.clone().next_back()?;
        let coefficients = (lowest..=highest).map(|k| self.coefficient(k));
        let (re, im) = coefficients.map(|c| (c.re, c.im)).unzip();
        Some((Self::new(re, im), lowest))
    }
}
