//! The two geometries. By Ostrowski's theorem an absolute value is archimedean or ultrametric, and
//! all that the algorithms need to know of the difference is in this file.

use num_traits::{One, Zero};

use super::{
    ArchimedeanField, Cx, Field, FinitePrecisionField, FloatField, Rational, ResidueField,
};
use crate::random::Rng;

/// The geometry of R and C: isometries are unitary, and results carry rounding errors.
#[derive(Clone, Copy, Debug)]
pub enum Archimedean {}

/// The geometry of a valuation: isometries are the invertible integral matrices, and results carry
/// proven precisions.
#[derive(Clone, Copy, Debug)]
pub enum Ultrametric {}

/// Work that differs between the geometries, each half bounded by the trait that it needs.
pub trait Branches<F: FinitePrecisionField> {
    /// What both halves return.
    type Output;

    /// The half for R and C.
    fn archimedean(self) -> Self::Output
    where
        F: ArchimedeanField;

    /// The half for a valuation.
    fn ultrametric(self) -> Self::Output
    where
        F: ResidueField;
}

/// What a geometry gives the algorithms. Over R and C, ½ stands in for the uniformizer π.
pub trait Geometry<F: FinitePrecisionField> {
    /// Which of the two this is.
    const ULTRAMETRIC: bool;

    /// Runs this geometry's half of `work`.
    fn branch<B: Branches<F>>(work: B) -> B::Output;

    /// About the logarithm of the norm to the base 1/|π|; −∞ if `x` cannot be told from zero.
    fn size(x: &F) -> f64;

    /// The size of the norm of a vector: Euclidean, or the largest entry's.
    fn vector_size(xs: &[F]) -> f64;

    /// The size of the largest entry; +∞ if one is no finite number.
    fn largest_size(xs: &[F]) -> f64;

    /// The absolute precision of `x`, if it has one.
    fn digits(x: &F) -> Option<i64>;

    /// `x`·π^`exponent`.
    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F;

    /// `x` truncated or lifted to `digits`. A float is left alone.
    fn at(x: F, field: &F::Context, digits: i64) -> F;

    /// The same field, making its elements with `digits`. A float field is left alone.
    fn field_at(field: &F::Context, digits: i64) -> F::Context;

    /// The size of one rounding error in a number of size 0; −∞ where there is no rounding.
    fn rounding(field: &F::Context) -> f64;

    /// The complex conjugate, or `x` itself.
    fn conjugate(x: &F) -> F;

    /// Finds the Householder reflection I − τ·v·vᴴ that sends `x` to β·e₁: overwrites `x` with v,
    /// whose first entry is 1, and returns (τ, β). `None` where isometries are Gauss transforms.
    fn reflector(x: &mut [F], field: &F::Context) -> Option<(F, F)>;

    /// A random element of norm at most 1, with about `digits` random digits if digits are kept.
    fn random(field: &F::Context, digits: i64, rng: &mut Rng) -> F;
}

impl<F: ArchimedeanField> Geometry<F> for Archimedean {
    const ULTRAMETRIC: bool = false;

    fn branch<B: Branches<F>>(work: B) -> B::Output {
        work.archimedean()
    }

    #[inline]
    fn size(x: &F) -> f64 {
        x.abs_sum().norm().rough_log2()
    }

    #[inline(always)]
    fn vector_size(xs: &[F]) -> f64 {
        sum_of_squares(xs).norm().rough_log2() / 2.0
    }

    #[inline]
    fn largest_size(xs: &[F]) -> f64 {
        let larger = |a: F::Real, b: F::Real| if b > a { b } else { a };
        // Separate maxima, and a sum that only a NaN can spoil, as no comparison would show one.
        let mut lanes: [_; 8] = std::array::from_fn(|_| (F::Real::zero(), F::Real::zero()));
        let mut add = |xs: &[F]| {
            for ((largest, sum), x) in lanes.iter_mut().zip(xs) {
                (*largest, *sum) = (
                    larger(largest.clone(), x.abs_sum()),
                    sum.clone() + x.abs_sum(),
                );
            }
        };
        let (chunks, rest) = xs.as_chunks::<8>();
        chunks.iter().for_each(|chunk| add(chunk));
        add(rest);
        let size = |(largest, sum): (F::Real, F::Real)| match sum.partial_cmp(&largest) {
            Some(_) => largest.norm().rough_log2(),
            None => f64::INFINITY,
        };
        lanes
            .into_iter()
            .map(size)
            .fold(f64::NEG_INFINITY, f64::max)
    }

    fn digits(_: &F) -> Option<i64> {
        None
    }

    #[inline]
    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F {
        let (Cx { re, im }, reals) = (x.parts(), F::reals(field));
        let im = if F::IS_REAL {
            im
        } else {
            im.times_power_of_two(&reals, -exponent)
        };
        F::from_parts(Cx {
            re: re.times_power_of_two(&reals, -exponent),
            im,
        })
    }

    #[inline]
    fn at(x: F, _: &F::Context, _: i64) -> F {
        x
    }

    fn field_at(field: &F::Context, _: i64) -> F::Context {
        field.clone()
    }

    fn rounding(field: &F::Context) -> f64 {
        1.0 - f64::from(F::Real::significant_bits(&F::reals(field)))
    }

    #[inline]
    fn conjugate(x: &F) -> F {
        x.conj()
    }

    #[inline(always)]
    fn reflector(x: &mut [F], field: &F::Context) -> Option<(F, F)> {
        let tail = sum_of_squares(&x[1..]);
        Some(if tail.norm().rough_log2() < -60.0 {
            tiny_reflector(x, field)
        } else {
            reflector(x, tail)
        })
    }

    fn random(field: &F::Context, _: i64, rng: &mut Rng) -> F {
        F::from_real(F::Real::from_f64(
            &F::reals(field),
            2.0 * rng.fraction() - 1.0,
        ))
    }
}

/// [`Geometry::reflector`], given the sum of the squares of all entries but the first.
#[inline(always)]
fn reflector<F: ArchimedeanField>(x: &mut [F], tail: F::Real) -> (F, F) {
    let head = std::mem::replace(&mut x[0], F::one());
    let (length, head_length) = ((head.abs_squared() + tail).sqrt(), head.parts().abs());
    let phase = if head_length.is_zero() {
        F::one()
    } else {
        head / F::from_real(head_length.clone())
    };
    let gap = head_length + length.clone();
    let factor = phase.conj().times_real(&(F::Real::one() / gap.clone()));
    x[1..]
        .iter_mut()
        .for_each(|x| *x = x.clone() * factor.clone());
    (
        F::from_real(gap / length.clone()),
        -phase.times_real(&length),
    )
}

/// The same where those squares may have underflowed.
#[cold]
fn tiny_reflector<F: ArchimedeanField>(x: &mut [F], field: &F::Context) -> (F, F) {
    if x[1..].iter().all(Zero::is_zero) {
        return (F::zero(), std::mem::replace(&mut x[0], F::one()));
    }
    let exponent = x.iter().map(Archimedean::size).fold(f64::MIN, f64::max) as i64;
    x.iter_mut()
        .for_each(|x| *x = Archimedean::scaled(x, field, exponent));
    let (tau, image) = reflector(x, sum_of_squares(&x[1..]));
    (tau, Archimedean::scaled(&image, field, -exponent))
}

#[inline(always)]
fn sum_of_squares<F: ArchimedeanField>(xs: &[F]) -> F::Real {
    let sum = |xs: &[F]| {
        xs.iter()
            .fold(F::Real::zero(), |sum, x| sum + x.abs_squared())
    };
    let (chunks, rest) = xs.as_chunks::<16>();
    if chunks.is_empty() {
        return sum(rest);
    }
    // Separate sums, which the compiler can keep in vector registers.
    let mut lanes: [F::Real; 16] = std::array::from_fn(|_| Zero::zero());
    for chunk in chunks {
        for (lane, x) in lanes.iter_mut().zip(chunk) {
            *lane = lane.clone() + x.abs_squared();
        }
    }
    lanes.into_iter().fold(sum(rest), |sum, lane| sum + lane)
}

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

    fn largest_size(xs: &[F]) -> f64 {
        xs.iter().map(Self::size).fold(f64::NEG_INFINITY, f64::max)
    }

    fn digits(x: &F) -> Option<i64> {
        x.precision()
    }

    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F {
        x.shifted(field, exponent)
    }

    fn at(x: F, field: &F::Context, digits: i64) -> F {
        if x.precision() == Some(digits) {
            x
        } else {
            x.with_precision(field, digits)
        }
    }

    fn field_at(field: &F::Context, digits: i64) -> F::Context {
        F::field_with_precision(field, digits)
    }

    fn rounding(_: &F::Context) -> f64 {
        f64::NEG_INFINITY
    }

    fn conjugate(x: &F) -> F {
        x.clone()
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
