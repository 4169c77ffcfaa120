//! The geometry of R and C.

use num_traits::{One, Zero};

use super::{
    Archimedean, ArchimedeanField, Branches, Field, FinitePrecisionField, FloatField, Geometry,
    Norm,
};
use crate::random::Rng;

/// Below this size a sum of squares may have lost terms to underflow, in a type as narrow as `f32`.
const TINY: f64 = -60.0;

impl<F: ArchimedeanField> Geometry<F> for Archimedean {
    const ULTRAMETRIC: bool = false;

    fn branch<B: Branches<F>>(work: B) -> B::Output {
        work.archimedean()
    }

    #[inline]
    fn size(x: &F) -> f64 {
        let size = x.abs_sum().norm().rough_log2();
        if size < f64::INFINITY {
            size
        } else {
            size_past_overflow(x)
        }
    }

    #[inline(always)]
    fn vector_size(xs: &[F]) -> f64 {
        let size = sum_of_squares(xs).norm().rough_log2() / 2.0;
        if size < TINY {
            size.max(largest_size_by_entries(xs))
        } else {
            size
        }
    }

    fn largest_size(xs: &[F]) -> f64 {
        let mut lanes: [Maximum<F::Real>; 8] = std::array::from_fn(|_| Maximum::new());
        let (chunks, rest) = xs.as_chunks::<8>();
        for chunk in chunks {
            for (lane, x) in lanes.iter_mut().zip(chunk) {
                lane.include(x.abs_sum());
            }
        }
        for (lane, x) in lanes.iter_mut().zip(rest) {
            lane.include(x.abs_sum());
        }
        let size = lanes
            .iter()
            .map(Maximum::size)
            .fold(f64::NEG_INFINITY, f64::max);
        if size < f64::INFINITY {
            size
        } else {
            largest_size_by_entries(xs)
        }
    }

    fn vector_norm(xs: &[F]) -> Norm {
        let largest = xs.iter().map(F::norm).fold(Norm::ZERO, Norm::max);
        if largest == Norm::ZERO {
            return largest;
        }
        let squares = xs.iter().map(|x| (x.norm() / largest).to_f64().powi(2));
        largest * Norm::new(squares.sum()).sqrt()
    }

    fn largest_bare_size(xs: &[F], _: &F::Context, _: i64) -> f64 {
        Self::largest_size(xs)
    }

    fn scale_exponent(size: f64, _: i64) -> i64 {
        if size.is_finite() {
            -size.floor() as i64
        } else {
            0
        }
    }

    fn is_integral(_: &F) -> bool {
        false
    }

    fn digits(_: &F) -> Option<i64> {
        None
    }

    #[inline]
    fn scaled(x: &F, field: &F::Context, exponent: i64) -> F {
        let reals = F::reals(field);
        x.map_parts(|part| part.times_power_of_two(&reals, -exponent))
    }

    #[inline]
    fn at(x: F, field: &F::Context, _: i64) -> F {
        let reals = F::reals(field);
        x.map_parts(|part| lengthened(part, &reals))
    }

    fn bytes_of_significand(field: &F::Context) -> usize {
        let parts = if F::IS_REAL { 1 } else { 2 };
        let bytes = parts * F::Real::significant_bits(&F::reals(field)) as usize / 8;
        if bytes > size_of::<F>() / 2 && std::mem::needs_drop::<F>() {
            bytes
        } else {
            0
        }
    }

    fn field_precision(field: &F::Context) -> i64 {
        F::Real::significant_bits(&F::reals(field)).into()
    }

    fn epsilon(field: &F::Context) -> Norm {
        Norm::ONE.times_two_to(1 - field.precision())
    }

    fn has_intervals(field: &F::Context) -> bool {
        if F::Real::WIDENS {
            return false;
        }
        let third = field.integer(1) / field.integer(3);
        !(third.clone() - third).is_zero()
    }

    fn field_at(field: &F::Context, _: i64) -> F::Context {
        field.clone()
    }

    fn rounding(field: &F::Context) -> f64 {
        1.0 - f64::from(F::Real::significant_bits(&F::reals(field)))
    }

    fn error_size(noise: f64, _: i64) -> f64 {
        noise
    }

    fn tolerated_loss(bits: f64) -> f64 {
        bits
    }

    fn exponent_for_common_error(exponent: i64, _: i64, _: i64) -> i64 {
        exponent
    }

    #[inline]
    fn conjugate(x: &F) -> F {
        x.conj()
    }

    fn real_part(x: F) -> F {
        F::from_real(x.parts().re)
    }

    fn unit_part(x: &F, _: &F::Context) -> F {
        let length = x.parts().abs();
        x.map_parts(|part| part / length.clone())
    }

    fn normalize(xs: &mut [F], field: &F::Context) {
        let length = lengthened(sum_of_squares(xs), &F::reals(field)).sqrt();
        for x in xs {
            *x = x.map_parts(|part| part / length.clone());
        }
    }

    fn integral_quotient(_: &F, _: &F, _: &F::Context, _: i64) -> Option<F> {
        None
    }

    #[inline(always)]
    fn reflector(x: &mut [F], field: &F::Context) -> Option<(F, F)> {
        let tail = sum_of_squares(&x[1..]);
        Some(if tail.norm().rough_log2() < TINY {
            tiny_reflector(x, field)
        } else {
            reflector(x, tail)
        })
    }

    fn random(field: &F::Context, _: i64, rng: &mut Rng) -> F {
        let value = 2.0 * rng.fraction() - 1.0;
        F::from_real(F::Real::from_f64(&F::reals(field), value))
    }
}

/// A constant or a shorter float with the bits of `field`, so that its square root has them too.
#[inline]
fn lengthened<T: FloatField>(x: T, field: &T::Context) -> T {
    let bits = x.context().map_or(0, |own| T::significant_bits(&own));
    if bits < T::significant_bits(field) && !x.is_zero() {
        x * field.integer(1)
    } else {
        x
    }
}

/// The size of a number whose |re| + |im| is not finite, although both parts may be.
#[cold]
fn size_past_overflow<F: ArchimedeanField>(x: &F) -> f64 {
    x.norm().rough_log2()
}

#[cold]
fn largest_size_by_entries<F: ArchimedeanField>(xs: &[F]) -> f64 {
    let mut largest = f64::NEG_INFINITY;
    for x in xs {
        largest = largest.max(Archimedean::size(x));
    }
    largest
}

/// The largest of some absolute values. Several side by side fill a vector register.
struct Maximum<T> {
    largest: T,
    /// No comparison would show a NaN, but it spoils a sum.
    sum: T,
}

impl<T: FloatField> Maximum<T> {
    fn new() -> Self {
        Self {
            largest: T::zero(),
            sum: T::zero(),
        }
    }

    #[inline]
    fn include(&mut self, value: T) {
        self.sum = self.sum.clone() + value.clone();
        self.largest = if value > self.largest {
            value
        } else {
            self.largest.clone()
        };
    }

    fn size(&self) -> f64 {
        match self.sum.partial_cmp(&self.largest) {
            Some(_) => self.largest.norm().rough_log2(),
            None => f64::INFINITY,
        }
    }
}

/// [`Geometry::reflector`], given the sum of the squares of all entries but the first.
#[inline(always)]
fn reflector<F: ArchimedeanField>(x: &mut [F], tail: F::Real) -> (F, F) {
    let head = std::mem::replace(&mut x[0], F::one());
    let length = (head.abs_squared() + tail).sqrt();
    let head_length = head.parts().abs();
    let phase = if head_length.is_zero() {
        F::one()
    } else {
        head.map_parts(|part| part / head_length.clone())
    };
    let gap = head_length + length.clone();
    let factor = phase.conj().times_real(&(F::Real::one() / gap.clone()));
    for x in &mut x[1..] {
        *x = x.clone() * factor.clone();
    }
    let tau = F::from_real(gap / length.clone());
    (tau, -phase.times_real(&length))
}

/// The same where those squares may have underflowed.
#[cold]
fn tiny_reflector<F: ArchimedeanField>(x: &mut [F], field: &F::Context) -> (F, F) {
    if x[1..].iter().all(|x| x.norm() == Norm::ZERO) {
        return (F::zero(), std::mem::replace(&mut x[0], F::one()));
    }
    let exponent = largest_size_by_entries(x) as i64;
    for x in x.iter_mut() {
        *x = Archimedean::scaled(x, field, exponent);
    }
    let (tau, image) = reflector(x, sum_of_squares(&x[1..]));
    (tau, Archimedean::scaled(&image, field, -exponent))
}

#[inline(always)]
fn sum_of_squares<F: ArchimedeanField>(xs: &[F]) -> F::Real {
    let (chunks, rest) = xs.as_chunks::<16>();
    let mut sum = F::Real::zero();
    for x in rest {
        sum = sum + x.abs_squared();
    }
    if chunks.is_empty() {
        return sum;
    }
    // Separate sums, which the compiler can keep in vector registers.
    let mut lanes: [F::Real; 16] = std::array::from_fn(|_| Zero::zero());
    for chunk in chunks {
        for (lane, x) in lanes.iter_mut().zip(chunk) {
            *lane = lane.clone() + x.abs_squared();
        }
    }
    lanes.into_iter().fold(sum, |sum, lane| sum + lane)
}
