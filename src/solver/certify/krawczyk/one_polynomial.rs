//! Krawczyk's test for one polynomial over the Gaussian rationals.
//!
//! If the ball D holds f′ on a disc around z, and f(z)/D is shorter than the radius of that disc,
//! then the disc has just one root, which lies in z − f(z)/D. Horner's rule in fixed point gives
//! both values, at a small share of the cost of arithmetic on balls.

use num_traits::Zero;

use super::square::Certificate;
use crate::enclosure::ball::{ExactComplex, Gaussian, LongBall};
use crate::enclosure::roots::IntegerPolynomial;
use crate::field::{FinitePrecisionField, Norm};
use crate::poly::Sparse;
use crate::scalars::LongReals;

/// The disc that is tried is 2 to this power wider than the ball that is known to hold the root.
const INFLATION_BITS: i64 = 2;

/// The bits of f(z) beyond those that cancel. They cover the square of the degree.
const GUARD_BITS: u32 = 48;

/// The bits of a coefficient that a condition number needs.
const BITS_OF_A_NORM: u32 = 64;

pub struct OnePolynomial {
    f: IntegerPolynomial,
    derivative: IntegerPolynomial,
    /// The exponents of the terms of f, with the norms of their coefficients.
    norms: Vec<(i64, Norm)>,
}

impl OnePolynomial {
    /// If the `equations` are one such polynomial, in one unknown, with no term that is zero.
    pub fn new(equations: &[Sparse<ExactComplex>]) -> Option<Self> {
        let [equation] = equations else {
            return None;
        };
        let gaussian = equation.try_map(|c| match c {
            ExactComplex::Gaussian(c) => Ok(c.clone()),
            _ => Err(()),
        });
        let coefficients = gaussian.ok()?.to_dense(Gaussian::default());
        let f = IntegerPolynomial::clearing_denominators(&coefficients);
        let mut norms = Vec::new();
        for (monomial, _) in &equation.0 {
            let k = monomial.degree();
            let integer = Gaussian {
                re: f.re[k].clone().into(),
                im: f.im.get(k).cloned().unwrap_or_default().into(),
            };
            let ball = LongBall::enclosing(&LongReals(BITS_OF_A_NORM), &integer)?;
            norms.push((k as i64, ball.midpoint.norm()));
        }
        Some(Self {
            derivative: f.derivative(),
            f,
            norms,
        })
    }

    /// The test around the midpoint of a ball that holds a root, for a result of about so many
    /// `bits`.
    pub fn certify(&self, ball: &LongBall, bits: u32) -> Option<Certificate> {
        let length = ball.midpoint.norm();
        if length == Norm::ZERO {
            // Zero is a simple root just if the lowest term is that of x.
            let (lowest, _) = self.norms[0];
            return (lowest == 1 && ball.is_zero()).then(|| Certificate {
                balls: vec![LongBall::zero()],
                condition: Norm::ONE,
            });
        }
        let centre = LongBall::point(ball.midpoint.clone());
        let least = length.times_two_to(-i64::from(bits));
        let radius = ball.radius().max(least).times_two_to(INFLATION_BITS);
        let slopes = self.derivative.value(&centre.clone().widened(radius), bits);
        if slopes.may_be_zero() {
            return None;
        }
        let condition = self.condition(length, slopes.midpoint.norm());
        let working = bits + condition.log(2.0).ceil() as u32 + GUARD_BITS;
        let step = self.f.value(&centre, working) * slopes.inverse()?;
        if step.upper_bound() >= radius {
            return None;
        }
        Some(Certificate {
            balls: vec![centre.in_field(&LongReals(working)) - step.in_field(&LongReals(working))],
            condition,
        })
    }

    /// The largest term of f at a root x of this `length`, over x·f′(x).
    fn condition(&self, length: Norm, slope: Norm) -> Norm {
        let terms = self.norms.iter().map(|&(k, c)| c * length.powi(k - 1));
        (terms.fold(Norm::ZERO, Norm::max) / slope).max(Norm::ONE)
    }
}
