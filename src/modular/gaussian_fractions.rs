//! Exact results in Q(i), and their balls.

use dashu_base::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::primes::GaussianInteger;
use super::reconstruction::Fractions;
use crate::enclosure::ball::{Gaussian, LongBall, Midpoint, Radius};
use crate::field::{Cx, Norm};
use crate::poly::{Monomial, Sparse};
use crate::scalars::LongFloat;

/// Not in lowest terms.
pub type GaussianFractions = Fractions<GaussianInteger>;

impl GaussianFractions {
    pub(super) fn over(mut numerators: Vec<GaussianInteger>, divisor: GaussianInteger) -> Self {
        // A factor that makes the divisor positive: its sign if it is real, or else its conjugate.
        let [re, im] = match divisor.im.is_zero() {
            true => [divisor.re.signum(), IBig::ZERO],
            false => [divisor.re.clone(), -&divisor.im],
        };
        for x in &mut numerators {
            *x = Cx {
                re: &x.re * &re - &x.im * &im,
                im: &x.im * &re + &x.re * &im,
            };
        }
        Self {
            numerators,
            denominator: (divisor.re * re - divisor.im * im).unsigned_abs(),
        }
    }

    /// The polynomial with these coefficients, times their denominator.
    pub fn polynomial(&self) -> Sparse<Gaussian> {
        let terms = self.numerators.iter().zip(0..).map(|(c, k)| {
            let [re, im] = [&c.re, &c.im].map(|part| part.clone().into());
            (Monomial([k][..].into()), Gaussian { re, im })
        });
        Sparse(terms.collect())
    }

    /// Each with a radius of at most 2^−`bits` of its value, and with none if so many bits hold it.
    pub fn balls(&self, bits: u32) -> Vec<LongBall> {
        let mut balls = Vec::with_capacity(self.numerators.len());
        for numerator in &self.numerators {
            let (re, re_error) = quotient(&numerator.re, &self.denominator, bits);
            let (im, im_error) = quotient(&numerator.im, &self.denominator, bits);
            balls.push(LongBall::around(Cx { re, im }, re_error.sum(im_error)));
        }
        balls
    }
}

/// A quotient to more than `bits` + 2 bits, and a bound on its error.
fn quotient(numerator: &IBig, denominator: &UBig, bits: u32) -> (LongFloat, Norm) {
    let size = numerator.bit_len() as i64 - denominator.bit_len() as i64;
    let exponent = size - i64::from(bits) - 4;
    let shift = exponent.unsigned_abs() as usize;
    let (mantissa, remainder) = if exponent < 0 {
        (numerator << shift).div_rem(denominator)
    } else {
        numerator.div_rem(denominator << shift)
    };
    let error = if remainder.is_zero() {
        Norm::ZERO
    } else {
        Norm::ONE.times_two_to(exponent)
    };
    (LongFloat::exact(mantissa, exponent), error)
}

/// At least the absolute value.
pub(super) fn norm_of(x: &IBig) -> Norm {
    LongFloat::exact(x.clone(), 0).magnitude()
}

/// An exponent for which the power of 2 exceeds a finite `bound`.
pub(super) fn bits_above(bound: Norm) -> usize {
    bound.log(2.0) as usize + 2
}
