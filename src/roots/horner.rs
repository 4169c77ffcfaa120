//! Horner's rule in fixed point, with one bound on all its roundings.

use dashu_int::IBig;

use super::point::{Point, shifted};

/// A little more than log₂ of a number that is within a few roundings of 2^`log`.
pub fn above(log: f64) -> f64 {
    log + 1e-12 * (1.0 + log.abs())
}

/// Within 2^`tolerance` of Σ (reₖ + i·imₖ)·zᵏ. `im` may be empty.
pub fn value_within(re: &[IBig], im: &[IBig], z: &Point, tolerance: i64) -> Point {
    let count = if z.is_zero() { 1 } else { re.len() };
    let growth = above(z.norm().log(2.0));
    // A step errs by less than 4 units, and the k steps after it multiply that by zᵏ.
    let last_unit = tolerance - 3 - i64::from(count.max(1).ilog2());
    let mut sum = Point::default();
    for k in (0..count).rev() {
        let unit = last_unit - (k as f64 * growth).ceil() as i64;
        let product = Point {
            re: &sum.re * &z.re - &sum.im * &z.im,
            im: &sum.re * &z.im + &sum.im * &z.re,
            exponent: sum.exponent + z.exponent,
        };
        sum = product.at(unit);
        if let Some(coefficient) = re.get(k) {
            sum.re += shifted(coefficient, -unit);
        }
        if let Some(coefficient) = im.get(k) {
            sum.im += shifted(coefficient, -unit);
        }
    }
    sum
}
