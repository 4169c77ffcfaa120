//! The geometry of a valuation.

use super::{Branches, Field, Geometry, Norm, Rational, ResidueField, Ultrametric};
use crate::random::Rng;

impl<F: ResidueField> Geometry<F> for Ultrametric {
    const ULTRAMETRIC: bool = true;

    fn branch<B: Branches<F>>(work: B) -> B::Output {
        work.ultrametric()
    }

    fn size(x: &F) -> f64 {
        x.valuation()
            .map_or(f64::NEG_INFINITY, |valuation| -valuation as f64)
    }

    fn vector_size(xs: &[F]) -> f64 {
        Self::largest_size(xs)
    }

    #[inline(never)]
    fn largest_size(xs: &[F]) -> f64 {
        xs.iter().map(Self::size).fold(f64::NEG_INFINITY, f64::max)
    }

    #[inline(never)]
    fn vector_norm(xs: &[F]) -> Norm {
        xs.iter().map(F::norm).fold(Norm::ZERO, Norm::max)
    }

    fn largest_bare_size(xs: &[F], field: &F::Context, digits: i64) -> f64 {
        let mut size = f64::NEG_INFINITY;
        for x in xs {
            if x.precision().is_none() && !x.is_zero() {
                size = size.max(Self::size(&x.with_precision(field, digits)));
            }
        }
        size
    }

    fn scale_exponent(size: f64, digits: i64) -> i64 {
        // A matrix that cannot be told from zero still needs one digit to work with.
        (-size).min(digits as f64 - 1.0) as i64
    }

    fn is_integral(x: &F) -> bool {
        Self::size(x) <= 0.0
    }

    fn digits(x: &F) -> Option<i64> {
        x.precision()
    }

    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F {
        x.shifted(field, exponent)
    }

    #[inline(never)]
    fn at(x: F, field: &F::Context, digits: i64) -> F {
        if x.precision() == Some(digits) {
            x
        } else {
            x.with_precision(field, digits)
        }
    }

    fn field_precision(field: &F::Context) -> i64 {
        F::field_precision(field)
    }

    fn epsilon(field: &F::Context) -> Norm {
        let one = F::one().with_precision(field, 1);
        one.shifted(field, 1).norm().powi(field.precision())
    }

    fn field_at(field: &F::Context, digits: i64) -> F::Context {
        F::field_with_precision(field, digits)
    }

    fn rounding(_: &F::Context) -> f64 {
        f64::NEG_INFINITY
    }

    fn error_size(_: f64, digits: i64) -> f64 {
        -digits as f64
    }

    fn tolerated_loss(_: f64) -> f64 {
        0.0
    }

    fn exponent_for_common_error(_: i64, precision: i64, digits: i64) -> i64 {
        precision - digits
    }

    fn conjugate(x: &F) -> F {
        x.clone()
    }

    fn real_part(x: F) -> F {
        x
    }

    fn unit_part(x: &F, field: &F::Context) -> F {
        x.shifted(field, -x.valuation().unwrap_or(0))
    }

    fn normalize(_: &mut [F], _: &F::Context) {}

    fn integral_quotient(x: &F, pivot: &F, field: &F::Context, digits: i64) -> Option<F> {
        let remainder = x.with_precision(field, pivot.valuation()?);
        let multiple = x.clone() - remainder.with_precision(field, digits);
        Some((multiple / pivot.clone()).with_precision(field, digits))
    }

    fn reflector(_: &mut [F], _: &F::Context) -> Option<(F, F)> {
        None
    }

    fn random(field: &F::Context, digits: i64, rng: &mut Rng) -> F {
        // Small digits, as those of Q((t)) grow with every product.
        let bound = field
            .prime()
            .unwrap_or(field.characteristic())
            .clamp(16, 1 << 40);
        (0..digits).fold(F::zero(), |sum, place| {
            let digit = field
                .rational(&Rational::from(rng.below(bound)))
                .unwrap_or_else(F::zero);
            sum + digit.shifted(field, place)
        })
    }
}
