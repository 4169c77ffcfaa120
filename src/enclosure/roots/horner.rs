//! Horner's rule in fixed point, with one bound on all its roundings.
//!
//! A real polynomial is divided by the real polynomial x² − t·x − q that vanishes at z, which takes
//! half the products of a division by x − z (Knuth, *Seminumerical Algorithms*, 4.6.4):
//!
//! bₖ = cₖ + t·bₖ₊₁ + q·bₖ₊₂, and p(z) = b₀ + (z − t)·b₁.
//!
//! An error in bₖ is one in cₖ, so it changes the value by zᵏ times as much.

use std::mem;

use dashu_int::IBig;

use super::digits::{Columns, DIGIT_BITS, Digits, ERROR_BITS, MOST_PRODUCTS};
use super::point::{Point, shifted};

/// Up to so many bits in z, the digits of t and q together fit a column, with a few to spare.
/// Beyond them, Karatsuba's products are no slower.
const LONGEST_IN_DIGITS: usize = (MOST_PRODUCTS / 3 - 4) * DIGIT_BITS as usize;

/// A little more than log₂ of a number that is within a few roundings of 2^`log`.
pub fn above(log: f64) -> f64 {
    log + 1e-12 * (1.0 + log.abs())
}

/// Within 2^`tolerance` of Σ cₖ·zᵏ.
pub fn value_within(coefficients: &[IBig], z: &Point, tolerance: i64) -> Point {
    if coefficients.len() < 2 || z.is_zero() {
        let constant = coefficients.first().cloned().unwrap_or_default();
        return Point::real(constant, 0);
    }
    let division = Division::new(z, tolerance - 1 - i64::from(coefficients.len().ilog2()));
    let [b0, b1] = if z.bits() <= LONGEST_IN_DIGITS {
        division.in_digits(coefficients)
    } else {
        division.in_integers(coefficients)
    };
    let factor = z - &Point::real(division.t, z.exponent);
    &b0 + &(&factor * &b1)
}

/// The recurrence for the bₖ.
struct Division {
    /// t/2^exponent.
    t: IBig,
    /// q/4^exponent.
    q: IBig,
    exponent: i64,
    /// At least log₂|z|.
    growth: f64,
    /// Each step may change the value by 2 to this power.
    share: i64,
}

impl Division {
    fn new(z: &Point, share: i64) -> Self {
        let mut division = Self {
            t: z.re.clone(),
            q: IBig::ZERO,
            exponent: z.exponent,
            growth: above(z.norm().log(2.0)),
            share,
        };
        if !z.im.is_zero() {
            division.t <<= 1;
            division.q -= z.re.sqr() + z.im.sqr();
        }
        division
    }

    /// bₖ may err by 2 to this power.
    #[inline]
    fn tolerance(&self, k: usize) -> i64 {
        // The cast rounds towards zero, and is far quicker than a call of `ceil`.
        self.share - (k as f64 * self.growth) as i64 - 1
    }

    /// b₀ and b₁, with no allocation for a step.
    fn in_digits(&self, coefficients: &[IBig]) -> [Point; 2] {
        let t = Digits::new(&self.t, self.exponent);
        let q = Digits::new(&self.q, 2 * self.exponent);
        let mut last = Digits::default();
        let mut before_last = Digits::default();
        let mut columns = Columns::default();
        for (k, coefficient) in coefficients.iter().enumerate().rev() {
            // With last places of −k·exponent modulo a digit, no product needs a shift.
            let highest = self.tolerance(k) - ERROR_BITS;
            columns.start(highest - (highest + k as i64 * self.exponent).rem_euclid(DIGIT_BITS));
            columns.add_integer(coefficient);
            columns.add_product(&t, &last);
            columns.add_product(&q, &before_last);
            columns.carry_into(&mut before_last);
            mem::swap(&mut last, &mut before_last);
        }
        [last, before_last].map(|b| Point::real(b.mantissa(), b.exponent))
    }

    /// b₀ and b₁, with the fast products of long integers.
    fn in_integers(&self, coefficients: &[IBig]) -> [Point; 2] {
        let mut last = Point::default();
        let mut before_last = Point::default();
        for (k, coefficient) in coefficients.iter().enumerate().rev() {
            // Each of the three terms errs by less than a unit.
            let unit = self.tolerance(k) - 2;
            let mut sum = shifted(coefficient, -unit);
            sum += shifted(&(&self.t * &last.re), self.exponent + last.exponent - unit);
            let exponent = 2 * self.exponent + before_last.exponent;
            sum += shifted(&(&self.q * &before_last.re), exponent - unit);
            before_last = mem::replace(&mut last, Point::real(sum, unit));
        }
        [last, before_last]
    }
}
