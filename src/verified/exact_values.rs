//! Exact results: their balls, and the square-free factors of a polynomial.

use dashu_base::{BitTest, DivRem};
use dashu_int::IBig;

use super::remainders::{GaussianInteger, Primes, Reduction};
use crate::ball::{Gaussian, LongBall, Midpoint, Radius};
use crate::error::Result;
use crate::field::{Cx, Norm};
use crate::fields::LongFloat;
use crate::kernel::{Arithmetic, Residues};

/// Gaussian integers over one integer, not in lowest terms.
pub struct Fractions {
    pub(super) numerators: Vec<GaussianInteger>,
    pub(super) denominator: IBig,
}

impl Fractions {
    pub(super) fn with_complex_denominator(
        mut numerators: Vec<GaussianInteger>,
        Cx { re, im }: GaussianInteger,
    ) -> Self {
        if im.is_zero() {
            return Self {
                numerators,
                denominator: re,
            };
        }
        for x in &mut numerators {
            *x = Cx {
                re: &x.re * &re + &x.im * &im,
                im: &x.im * &re - &x.re * &im,
            };
        }
        Self {
            numerators,
            denominator: &re * &re + &im * &im,
        }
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
fn quotient(numerator: &IBig, denominator: &IBig, bits: u32) -> (LongFloat, Norm) {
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

/// A monic polynomial as a product of powers of coprime square-free factors, each up to a constant
/// and with its exponent.
///
/// That there is no multiple root is proven. Otherwise the exponents are those modulo every one of
/// several random primes.
pub fn square_free_factors(
    f: &Fractions,
    primes: &mut Primes,
) -> Result<Vec<(Vec<Gaussian>, usize)>> {
    let shape = primes.first_lucky(|reduction| Some(shape_of(&factors_modulo(f, reduction)?)))?;
    if let [(_, 1)] = shape[..] {
        return Ok(vec![(f.numerators.iter().map(gaussian).collect(), 1)]);
    }

    // By Gauss's lemma a monic factor times the denominator is integral, and by Mignotte's bound
    // it is at most 2^degree times as long as the numerator.
    let mut length = Norm::ZERO;
    for Cx { re, im } in &f.numerators {
        length = length.hypotenuse(norm_of(re)).hypotenuse(norm_of(im));
    }
    let count = shape.iter().map(|(terms, _)| terms).sum();
    let coefficients = primes.reconstruct(count, bits_above(length) + count, &|reduction| {
        let ring = &reduction.field.ring;
        let factors = factors_modulo(f, reduction).filter(|found| shape_of(found) == shape)?;
        let mut images: Vec<_> = factors.into_iter().flat_map(|(factor, _)| factor).collect();
        ring.scale(&mut images, &ring.long_integer(&f.denominator));
        Some(images)
    })?;
    let mut coefficients = coefficients.iter().map(gaussian);
    let mut factors = Vec::new();
    for (terms, exponent) in shape {
        factors.push((coefficients.by_ref().take(terms).collect(), exponent));
    }
    Ok(factors)
}

/// Monic, and by rising exponent. `None` if the denominator vanishes.
fn factors_modulo(f: &Fractions, reduction: &Reduction) -> Option<Vec<(Vec<u64>, usize)>> {
    let ring = &reduction.field.ring;
    let denominator = Some(ring.long_integer(&f.denominator)).filter(|&image| image != 0)?;
    let mut monic: Vec<_> = f.numerators.iter().map(|c| reduction.image(c)).collect();
    ring.divide(&mut monic, &denominator);
    Some(reduction.field.square_free_factors(&monic))
}

/// The number of terms and the exponent of each factor.
fn shape_of(factors: &[(Vec<u64>, usize)]) -> Vec<(usize, usize)> {
    let shape = factors.iter().map(|(factor, power)| (factor.len(), *power));
    shape.collect()
}

fn gaussian(x: &GaussianInteger) -> Gaussian {
    Gaussian {
        re: x.re.clone().into(),
        im: x.im.clone().into(),
    }
}
