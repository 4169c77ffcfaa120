//! The two geometries. By Ostrowski's theorem an absolute value is archimedean or ultrametric. This
//! file says what the algorithms need of either, and each has a file with its answers.

use super::{ArchimedeanField, FinitePrecisionField, Norm, ResidueField};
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

    /// The norm that isometries preserve: Euclidean, or the largest entry's.
    fn vector_norm(xs: &[F]) -> Norm;

    /// The size of the largest of those entries that carry no precision, taken to `digits`.
    fn largest_bare_size(xs: &[F], field: &F::Context, digits: i64) -> f64;

    /// The power of π to take out of a matrix of this `size` that is known to `digits`.
    fn scale_exponent(size: f64, digits: i64) -> i64;

    /// Whether `x` lies in a ring of integers, in which sums and products cost no digit.
    fn is_integral(x: &F) -> bool;

    /// The absolute precision of `x`, if it has one.
    fn digits(x: &F) -> Option<i64>;

    /// `x`·π^`exponent`.
    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F;

    /// `x` truncated or lifted to `digits`. A float keeps its value, and adopts `field`.
    fn at(x: F, field: &F::Context, digits: i64) -> F;

    /// The bytes of a float that is too long to lie in its element.
    fn bytes_of_significand(_field: &F::Context) -> usize {
        0
    }

    /// See [`Field::precision`](super::Field::precision).
    fn field_precision(field: &F::Context) -> i64;

    /// See [`Field::epsilon`](super::Field::epsilon).
    fn epsilon(field: &F::Context) -> Norm;

    /// Whether `field` computes with intervals, on which no rank or convergence can be judged.
    fn has_intervals(_field: &F::Context) -> bool {
        false
    }

    /// The same field, making its elements with `digits`. A float field is left alone.
    fn field_at(field: &F::Context, digits: i64) -> F::Context;

    /// The size of one rounding error in a number of size 0; −∞ where there is no rounding.
    fn rounding(field: &F::Context) -> f64;

    /// The size of the error in a matrix of size 0: the `noise` of its rounding, or π^`digits`.
    fn error_size(noise: f64, digits: i64) -> f64;

    /// A loss that is not worth another random choice: a few `bits` of a float, but no digit.
    fn tolerated_loss(bits: f64) -> f64;

    /// The power of π to take out of one of several matrices, of this `exponent` and absolute
    /// `precision`, so that all have the same error: that of a rounding, or π^`digits`.
    fn exponent_for_common_error(exponent: i64, precision: i64, digits: i64) -> i64;

    /// The complex conjugate, or `x` itself.
    fn conjugate(x: &F) -> F;

    /// The real part, or `x` itself.
    fn real_part(x: F) -> F;

    /// A nonzero `x` over its absolute value, or over its power of π.
    fn unit_part(x: &F, field: &F::Context) -> F;

    /// Divides a vector whose largest entry has a norm near 1 by what is left of its length.
    fn normalize(xs: &mut [F], field: &F::Context);

    /// The integral q, to `digits`, that leaves `x` − q·π^v no digit from the `pivot` π^v on.
    /// `None` where no such step is an isometry.
    fn integral_quotient(x: &F, pivot: &F, field: &F::Context, digits: i64) -> Option<F>;

    /// Finds the Householder reflection I − τ·v·vᴴ that sends `x` to β·e₁: overwrites `x` with v,
    /// whose first entry is 1, and returns (τ, β). `None` where isometries are Gauss transforms.
    fn reflector(x: &mut [F], field: &F::Context) -> Option<(F, F)>;

    /// A random element of norm at most 1, with about `digits` random digits if digits are kept.
    fn random(field: &F::Context, digits: i64, rng: &mut Rng) -> F;
}
